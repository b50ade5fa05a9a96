//! Quick ways to tell that two pieces keep apart. A "no" only means that they may meet.

use fearless_simd::{mask32x8, prelude::*};

use super::{
    Piece, Pieces,
    crossings::Cuts,
    piece::Point,
    pieces::{Eight, LANES, low_bits, set_bits},
};
use crate::error::Result;

#[inline(always)]
fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

#[inline(always)]
fn cross(a: Point, b: Point) -> f32 {
    a[0] * b[1] - a[1] * b[0]
}

/// Whether `a` and the piece `b` that follows it enclose nothing between them but their corner.
#[inline(always)]
pub(super) fn part_at_corner(a: &Piece, b: &Piece) -> bool {
    let (back, on) = (minus(a.from, a.to), minus(b.to, b.from));
    let share_a_quadrant = (back[0] * on[0] > 0.0) & (back[1] * on[1] > 0.0);
    if !share_a_quadrant {
        return true;
    }
    let (back_start, on_start) = (minus(a.control, a.to), minus(b.control, b.from));
    let turn = cross(back, on);
    let others = [
        cross(back, on_start),
        cross(back_start, on),
        cross(back_start, on_start),
    ];
    others.iter().all(|other| other * turn > 0.0)
}

/// Where `b` keeps out of the strip that holds `a`, along `a`'s chord.
#[inline(always)]
fn clears_chord<S: Simd>(a: &Eight<S>, b: &Eight<S>) -> mask32x8<S> {
    let (run, rise) = (a.x[2] - a.x[0], a.y[2] - a.y[0]);
    let mut sides = [run; 4];
    for (side, (x, y)) in sides.iter_mut().zip([
        (a.x[1], a.y[1]),
        (b.x[0], b.y[0]),
        (b.x[1], b.y[1]),
        (b.x[2], b.y[2]),
    ]) {
        *side = run * (y - a.y[0]) - rise * (x - a.x[0]);
    }
    let [own_control, from, control, to] = sides;
    // A curve lies between its ends and the middles of its two legs.
    let (bulge, legs) = (
        own_control * 0.5,
        [(from + control) * 0.5, (control + to) * 0.5],
    );
    let least = from.min(to).min(legs[0].min(legs[1]));
    let most = from.max(to).max(legs[0].max(legs[1]));
    let rounding = (run * run + rise * rise + (most - least)) * 1e-5;
    least.simd_gt(bulge.max(0.0) + rounding) | most.simd_lt(bulge.min(0.0) - rounding)
}

/// Up to eight pairs of pieces that wait to be compared.
#[derive(Debug, Default)]
pub(super) struct Pairs {
    /// The rows of an [`Eight`] for each side.
    sides: [[[f32; LANES]; 6]; 2],
    indices: [[usize; 2]; LANES],
    len: usize,
}

impl Pairs {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Adds a pair if it is wanted, which follows no pattern. Returns whether there are now eight.
    #[inline(always)]
    pub fn add(&mut self, pieces: &Pieces, indices: [usize; 2], is_wanted: bool) -> bool {
        let lane = self.len % LANES;
        for (rows, index) in self.sides.iter_mut().zip(indices) {
            for (row, value) in rows.iter_mut().zip(pieces.get(index).coordinates()) {
                row[lane] = value;
            }
        }
        self.indices[lane] = indices;
        self.len += usize::from(is_wanted);
        self.len == LANES
    }

    /// Adds the cuts of the pairs that wait.
    #[inline(always)]
    pub fn find_meetings<S: Simd>(
        &mut self,
        simd: S,
        pieces: &Pieces,
        cuts: &mut Cuts,
    ) -> Result<()> {
        let count = std::mem::take(&mut self.len);
        if count == 0 {
            return Ok(());
        }
        cuts.steps += count as u32 - 1;
        cuts.step()?;
        let (a, b) = (
            Eight::load(simd, &self.sides[0], 0),
            Eight::load(simd, &self.sides[1], 0),
        );
        let apart = clears_chord(&a, &b) | clears_chord(&b, &a);
        for lane in set_bits(!apart.to_bitmask() & low_bits(count)) {
            cuts.add_meetings(pieces, self.indices[lane % LANES])?;
        }
        Ok(())
    }
}
