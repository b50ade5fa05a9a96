//! Rules 1 and 2 for small glyphs, with a word of bits for each row and no sorting.
//!
//! A crossing changes the winding number of every centre after it, which is one sum on the number's
//! bit planes. A dropout needs a crossing between two dark centres, so only the scan lines that
//! have one are left for the plain way. Bit n + 1 stands for pixel n, as crossings start at -1.

use fearless_simd::{f32x8, i32x8, prelude::*};

use super::{UNIT, centres_within, fixed};
use crate::scan::{
    Curve, Pieces,
    pieces::{Eight, LANE_INDICES, LANES, low_bits, set_bits, solve},
};

pub(super) const MAX_SIDE: u32 = 62;
/// With fewer crossings in a row, four bits hold every winding number.
const MAX_CROSSINGS: u32 = 32;
const WAITING: usize = 128;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Row {
    winding: [u64; 4],
    /// The centres that lie on an edge.
    touched: u64,
    /// The centres that have a crossing between them and the next.
    crossed: u64,
    crossings: u32,
}

#[derive(Debug)]
pub(super) struct Bits {
    /// For each crossing that waits, the rows of its piece's [`Eight`], and its scan line.
    queue: [[f32; WAITING + LANES]; 7],
    len: usize,
    /// What those come to: their bits, their scan lines and their turns.
    crossings: [[i32; WAITING + LANES]; 3],
    rows: [Row; 64],
    /// By row, from -1.
    lit: [u64; 65],
    doubtful_columns: u64,
}

impl Default for Bits {
    fn default() -> Self {
        Self {
            queue: [[0.0; WAITING + LANES]; 7],
            len: 0,
            crossings: [[0; WAITING + LANES]; 3],
            rows: [Row::default(); 64],
            lit: [0; 65],
            doubtful_columns: 0,
        }
    }
}

impl Bits {
    /// Sets the pixels whose centres are in ink, with `corner` as the lowest on the left. Returns
    /// the rows that may have dropouts, or nothing if a row is crossed too often.
    #[inline(always)]
    pub fn light<S: Simd>(
        &mut self,
        simd: S,
        pieces: &Pieces,
        corner: [f32; 2],
        [width, height]: [usize; 2],
        pixels: &mut Vec<u8>,
    ) -> Option<u64> {
        self.rows[..height].fill(Row::default());
        self.cross::<S, true>(simd, pieces, corner, height);
        let (mut doubtful, mut most, inside) = (0, 0, low_bits(width) << 1);
        // Eight pixels are stored at a time, so the last row may overrun.
        pixels.resize(width * height + LANES, 0);
        self.lit = [0; 65];
        for (index, row) in self.rows[..height].iter().enumerate().rev() {
            let lit = row.winding.iter().fold(row.touched, |all, bits| all | bits) & inside;
            self.lit[index + 1] = lit;
            doubtful |= u64::from(row.crossed & !(lit | lit >> 1) != 0) << index;
            most = row.crossings.max(most);
            for column in (0..width).step_by(LANES) {
                let start = (height - 1 - index) * width + column;
                pixels[start..start + LANES].copy_from_slice(&spread((lit >> (column + 1)) as u8));
            }
        }
        pixels.truncate(width * height);
        (most < MAX_CROSSINGS).then_some(doubtful)
    }

    /// After [`Self::light`], the columns that may have dropouts.
    #[inline(always)]
    pub fn doubtful_columns<S: Simd>(
        &mut self,
        simd: S,
        pieces: &Pieces,
        corner: [f32; 2],
        width: usize,
    ) -> u64 {
        self.doubtful_columns = 0;
        self.cross::<S, false>(simd, pieces, corner, width);
        self.doubtful_columns >> 1
    }

    #[inline(always)]
    fn cross<S: Simd, const ROWS: bool>(
        &mut self,
        simd: S,
        pieces: &Pieces,
        [left, bottom]: [f32; 2],
        lines: usize,
    ) {
        for number in 0..pieces.batch_count() {
            let Eight { x, y } = pieces.batch(simd, number);
            let x = [x[0] - left, x[1] - left, x[2] - left];
            let y = [y[0] - bottom, y[1] - bottom, y[2] - bottom];
            let (x, y) = if ROWS { (x, y) } else { (y, x) };
            let low = y[0].min(y[2]).ceil().max(0.0);
            let high = y[0].max(y[2]).floor().min(lines as i32 as f32 - 1.0);
            let counts = (high - low + 1.0).to_int::<i32x8<S>>();
            let met = (pieces.is_present(simd, number) & low.simd_le(high)).to_bitmask();
            let level = y[0].simd_eq(y[2]).to_bitmask();
            for lane in set_bits(if ROWS { met & level } else { 0 }) {
                let [first, last] = centres_within([x[0][lane], x[2][lane]]);
                let from = |pixel: i32| u64::MAX << (pixel + 1).clamp(0, 63);
                self.rows[low[lane] as usize].touched |= from(first) & !from(last + 1);
            }
            let values = [x[0], x[1], x[2], y[0], y[1], y[2]];
            for lane in set_bits(met & !level).map(|lane| lane % LANES) {
                let mut lines = f32x8::load_array(simd, LANE_INDICES) + low[lane];
                let mut left = counts[lane] as u32 as usize;
                loop {
                    let at = self.len % WAITING;
                    for (row, values) in self.queue.iter_mut().zip(&values) {
                        row[at..at + LANES].fill(values[lane]);
                    }
                    lines.store_slice(&mut self.queue[6][at..at + LANES]);
                    self.len += left.min(LANES);
                    if self.len >= WAITING {
                        self.carry_out::<S, ROWS>(simd);
                    }
                    if left <= LANES {
                        break;
                    }
                    (lines, left) = (lines + LANES as f32, left - LANES);
                }
            }
        }
        self.carry_out::<S, ROWS>(simd);
    }

    #[inline(always)]
    fn carry_out<S: Simd, const ROWS: bool>(&mut self, simd: S) {
        let len = std::mem::take(&mut self.len).min(WAITING + LANES);
        let [bits, lines, turns] = &mut self.crossings;
        for first in (0..len).step_by(LANES) {
            let [pieces @ .., line] = &self.queue;
            let batch @ Eight { x, y } = Eight::load(simd, pieces, first);
            let line = f32x8::from_slice(simd, &line[first..first + LANES]);
            let (slope, run) = ((y[1] - y[0]).abs() + 1e-12, x[1] - x[0]);
            let t = solve(slope, (y[2] - y[1]).abs() - slope, (line - y[0]).abs()).min(1.0);
            let place = x[0] + t * (t * (x[2] - x[1] - run) + (run + run));
            let lanes = first..first + LANES;
            (place.floor() + 1.0)
                .max(0.0)
                .min(63.0)
                .to_int::<i32x8<S>>()
                .store_slice(&mut bits[lanes.clone()]);
            line.to_int::<i32x8<S>>()
                .store_slice(&mut lines[lanes.clone()]);
            // A piece leaves the line at its top to the next, so that it is counted once.
            let turn = f32x8::splat(simd, 1.0).copysign(y[2] - y[0]);
            let turn = line
                .simd_lt(y[0].max(y[2]))
                .select(turn, f32x8::splat(simd, 0.0));
            turn.to_int::<i32x8<S>>().store_slice(&mut turns[lanes]);

            // Single precision strays by a thousandth of a piece's width where it grazes a line.
            let error = (x[2] - x[0]).abs() * 4e-3 + 1e-4;
            let is_near_centre = (place - place.round_ties_even()).abs().simd_lt(error);
            for lane in set_bits(is_near_centre.to_bitmask() & low_bits((len - first).min(LANES))) {
                let place = fixed(Curve::from(&batch.piece(lane)).across(1, line[lane].into()));
                let bit = (place.div_euclid(UNIT) + 1).clamp(0, 63);
                bits[first + lane] = bit as i32;
                if ROWS && place % UNIT == 0 {
                    self.rows[line[lane] as usize].touched |= 1 << bit;
                }
            }
        }
        let mut doubtful = self.doubtful_columns;
        for index in 0..len {
            let (bit, line) = (bits[index] as usize % 64, lines[index] as usize % 64);
            if ROWS {
                self.rows[line].cross(bit, turns[index]);
            } else {
                doubtful |= !(self.lit[bit] | self.lit[bit + 1]) & 2 << line;
            }
        }
        self.doubtful_columns = doubtful;
    }
}

impl Row {
    /// Adds `turn`, which is 1, 0 or -1, to the centres after a bit.
    #[inline(always)]
    fn cross(&mut self, bit: usize, turn: i32) {
        let is_negative = i64::from(turn >> 1) as u64;
        let mut carry = (!1 << bit) & -i64::from(turn & 1) as u64;
        for plane in &mut self.winding {
            (*plane, carry) = (*plane ^ carry, (*plane ^ is_negative) & carry);
        }
        self.crossed |= 1 << bit;
        self.crossings += 1;
    }
}

/// A pixel for each bit, from the lowest.
#[inline(always)]
fn spread(bits: u8) -> [u8; LANES] {
    const ONES: u64 = u64::from_le_bytes([1; LANES]);
    let own = (u64::from(bits) * ONES) & 0x8040_2010_0804_0201;
    ((((own + 0x7f * ONES) >> 7) & ONES) * 255).to_le_bytes()
}
