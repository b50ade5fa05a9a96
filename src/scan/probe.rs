//! Checks along a horizontal line that edges lead into and out of ink by turns.

use fearless_simd::{f32x8, i32x8, prelude::*};

use super::{
    Bounds, Pieces,
    piece::{max, min},
    pieces::{Eight, LANES, set_bits, solve},
};

/// The most pieces that a line may meet, since every two are compared.
const MOST_MET: usize = 64;
/// Pieces to a word of bits.
const WORD: usize = 64;
/// Lengths below this share of the path's are too small to trust in single precision.
const PRECISION: f32 = 1e-4;

#[derive(Debug, Default)]
pub(super) struct Probe {
    /// A bit for each piece that some line has met.
    seen: Vec<u64>,
    met: Pieces,
    /// Whether the leftmost piece rises, as it must on every line or none.
    first_rises: Option<bool>,
    margin: [f32; 2],
}

impl Probe {
    #[inline(always)]
    pub fn begin(
        &mut self,
        pieces: &Pieces,
        Bounds {
            min: low,
            max: high,
        }: Bounds,
    ) {
        self.seen.clear();
        self.seen.resize(pieces.len().div_ceil(WORD), 0);
        self.first_rises = None;
        for axis in 0..2 {
            let reach = max(high[axis], -low[axis]);
            self.margin[axis] = PRECISION * (high[axis] - low[axis] + reach / 64.0);
        }
    }

    /// Whether a line has met any of these pieces, of which there is at least one.
    #[inline(always)]
    pub fn has_met(&self, pieces: std::ops::Range<usize>) -> bool {
        let last = pieces.end - 1;
        let (from_first, to_last) = (
            u64::MAX << (pieces.start % WORD),
            u64::MAX >> (WORD - 1 - last % WORD),
        );
        match &self.seen[pieces.start / WORD..last / WORD + 1] {
            [only] => only & from_first & to_last != 0,
            [first, between @ .., last] => {
                (first & from_first) | (last & to_last) != 0
                    || between.iter().any(|&bits| bits != 0)
            }
            [] => false,
        }
    }

    /// Whether the pieces just above `height`, or with a `side` of -1 just below it, provably rise
    /// and fall by turns. They may meet each other only at their ends.
    #[inline(always)]
    pub fn alternates<S: Simd>(
        &mut self,
        simd: S,
        pieces: &Pieces,
        height: f32,
        side: f32,
    ) -> bool {
        let height = height * side;
        let room = self.collect(simd, pieces, height, side) - height;
        match self.met.len() {
            0 => true,
            ..=MOST_MET if room > self.margin[1] => {
                self.check_order(simd, height + room / 2.0, side < 0.0)
            }
            _ => false,
        }
    }

    /// Keeps the pieces that go on above `height` once y is multiplied by `side`, and returns the
    /// lowest of their tops.
    #[inline(always)]
    fn collect<S: Simd>(&mut self, simd: S, pieces: &Pieces, height: f32, side: f32) -> f32 {
        let mut lowest = f32::MAX;
        self.met.clear();
        for (word, seen) in self.seen.iter_mut().enumerate() {
            let (count, mut met) = ((pieces.len() - word * WORD).min(WORD), 0);
            for number in 0..count.div_ceil(LANES) {
                let [from, _, to] = pieces.batch(simd, word * (WORD / LANES) + number).y;
                let is_met = (from * side).simd_gt(height) ^ (to * side).simd_gt(height);
                met |= is_met.to_bitmask() << (number * LANES);
            }
            met &= u64::MAX >> (WORD - count);
            *seen |= met;
            for bit in set_bits(met) {
                let piece = pieces.get(word * WORD + bit).map(|[x, y]| [x, y * side]);
                lowest = min(lowest, piece.span(1).1);
                self.met.push(piece);
            }
        }
        lowest
    }

    /// Ranks the pieces from the left. Two that are too close get the same rank, which lowers the sum.
    #[inline(always)]
    fn check_order<S: Simd>(&mut self, simd: S, height: f32, is_upside_down: bool) -> bool {
        let (mut places, mut rising) = ([[0.0; LANES]; MOST_MET / LANES], [0; MOST_MET / LANES]);
        let batches = self.met.batch_count().min(MOST_MET / LANES);
        for number in 0..batches {
            let Eight { x, y } = self.met.batch(simd, number);
            let (slope, run) = ((y[1] - y[0]).abs(), x[1] - x[0]);
            let t = solve(slope, (y[2] - y[1]).abs() - slope, (height - y[0]).abs());
            places[number] = (x[0] + t * (t * (x[2] - x[1] - run) + (run + run))).to_array();
            rising[number] = y[0].simd_lt(y[2]).to_bitmask();
        }
        let (count, mut apart, mut rises, mut falls) = (self.met.len(), 0, 0, 0);
        for number in 0..batches {
            let (own, mut ranks) = (
                f32x8::load_array(simd, places[number]) - self.margin[0],
                i32x8::splat(simd, 0),
            );
            for &other in &places.as_flattened()[..count] {
                ranks += own
                    .simd_gt(other)
                    .select(i32x8::splat(simd, 1), i32x8::splat(simd, 0));
            }
            let is_present = self.met.is_present(simd, number);
            let present = is_present.to_bitmask();
            let first_would_rise = rising[number] ^ (ranks & 1).simd_eq(1).to_bitmask();
            rises |= first_would_rise & present;
            falls |= !first_would_rise & present;

            apart += is_present.select(ranks, i32x8::splat(simd, 0)).reduce_sum() as usize;
        }
        let first_rises = (rises != 0) != is_upside_down;
        2 * apart == count * (count - 1)
            && (rises == 0 || falls == 0)
            && *self.first_rises.get_or_insert(first_rises) == first_rises
    }
}
