//! A cheap proof that no ink overlaps.
//!
//! If no two pieces meet, other than neighbours at their shared end, every contour is a simple
//! loop. If each loop also has paper on one side and the same winding number on the other, signed
//! areas add up to the true coverage. Pairs are ruled out in three steps, each dearer and rarer
//! than the last: coarse [`Boxes`]; a separating line; [`Cuts::add_meetings`].

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use super::{
    Bounds, Curve, Path, Piece, Pieces,
    boxes::{BOXES, Boxes},
    crossings::{Cut, Cuts},
    piece::{Point, max, min},
    pieces::{Batch, LANES, previous, set_bits},
};
use crate::Result;

#[derive(Debug, Default)]
pub(super) struct Finder {
    boxes: Boxes,
    cuts: Cuts,
}

impl Finder {
    /// Whether the path's signed areas are its coverage. If not, [`cuts`](Self::cuts) has the
    /// heights at which its pieces meet.
    #[inline]
    pub fn is_simple(&mut self, level: Level, path: &Path, bounds: Bounds) -> Result<bool> {
        dispatch!(level, simd => {
            self.cuts.clear();
            self.boxes.measure(simd, path.pieces(), bounds);
            self.check_corners(simd, path)?;
            self.check_pairs(simd, path)?;
            let is_one_loop = path.contours().len() == 1;
            Ok(self.cuts.found.is_empty() && (is_one_loop || self.loops_agree(simd, path)?))
        })
    }

    pub fn steps(&self) -> usize {
        self.cuts.steps as usize
    }

    pub fn cuts(&self) -> &[Cut] {
        &self.cuts.found
    }

    /// Compares each piece with the one after it, which `check_pairs` leaves out.
    #[inline(always)]
    fn check_corners<S: Simd>(&mut self, simd: S, path: &Path) -> Result<()> {
        let pieces = path.pieces();
        let (mut earlier_x, mut earlier_y) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 0.0));
        for number in 0..pieces.batch_count() {
            let (Batch { x, y }, present) = (pieces.batch(simd, number), pieces.present(number));
            let (x, y) = (x[2] - x[0], y[2] - y[0]);
            let turns_back = (previous(earlier_x, x) * x)
                .max(previous(earlier_y, y) * y)
                .simd_lt(0.0);
            for index in
                set_bits(turns_back.to_bitmask() & present).map(|lane| number * LANES + lane)
            {
                let (before, piece) = (pieces.get(index - 1), pieces.get(index));
                if !part_at_corner(&before, &piece) && before.to == piece.from {
                    self.cuts.add_meetings(pieces, [index - 1, index])?;
                }
            }
            (earlier_x, earlier_y) = (x, y);
        }
        for contour in path.contours() {
            let (first, last) = (contour.start, contour.end - 1);
            if !part_at_corner(&pieces.get(last), &pieces.get(first)) {
                self.cuts.add_meetings(pieces, [last, first])?;
            }
            let next = if contour.end < pieces.len() {
                contour.end
            } else {
                0
            };
            if next != first && self.boxes.touch(last, next) {
                self.cuts.add_meetings(pieces, [last, next])?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn check_pairs<S: Simd>(&mut self, simd: S, path: &Path) -> Result<()> {
        let (pieces, cuts) = (path.pieces(), &mut self.cuts);
        self.boxes.for_touching_pairs(
            simd,
            #[inline(always)]
            |[first, last]| {
                cuts.step()?;
                let (a, b) = (pieces.get(first), pieces.get(last));
                let are_neighbours = a.from == b.to && path.is_contour(first..last + 1);
                if !are_neighbours && !clears_chord(&a, &b) && !clears_chord(&b, &a) {
                    cuts.add_meetings(pieces, [first, last])?;
                }
                Ok(())
            },
        )
    }

    /// Whether loops that do not meet all have paper on one side and one winding on the other.
    #[inline(always)]
    fn loops_agree<S: Simd>(&mut self, simd: S, path: &Path) -> Result<bool> {
        let pieces = path.pieces();
        let mut ink = 0;
        for contour in path.contours() {
            let middle = |piece: &Piece| (piece.from[1] + piece.to[1]) * 0.5;
            let has_middle =
                |piece: &Piece| middle(piece) != piece.from[1] && middle(piece) != piece.to[1];
            let Some((index, piece)) = contour
                .map(|index| (index, pieces.get(index)))
                .find(|(_, piece)| has_middle(piece))
            else {
                return Ok(false);
            };
            let left = self.winding_left_of(simd, pieces, index, middle(&piece))?;
            let right = left + direction(&piece);
            if left * right != 0 || ink * (left + right) < 0 {
                return Ok(false);
            }
            ink = left + right;
        }
        Ok(true)
    }

    /// The winding number just left of a piece, at a height `y` that it passes.
    #[inline(always)]
    fn winding_left_of<S: Simd>(
        &mut self,
        simd: S,
        pieces: &Pieces,
        index: usize,
        y: f32,
    ) -> Result<i32> {
        let own = pieces.get(index);
        let (left, right) = own.span(0);
        let x_of = |piece: &Piece| Curve::from(piece).across(1, y.into());
        let (mut winding, mut first) = (0, 0);
        while first < pieces.len() {
            self.cuts.step()?;
            for other in
                set_bits(self.boxes.left_of(simd, [right, y], first)).map(|lane| first + lane)
            {
                let piece = pieces.get(other);
                let is_level = (piece.from[1] <= y) != (piece.to[1] <= y) && other != index;
                if is_level && (piece.span(0).1 < left || x_of(&piece) < x_of(&own)) {
                    self.cuts.step()?;
                    winding += direction(&piece);
                }
            }
            first += BOXES;
        }
        Ok(winding)
    }
}

#[inline(always)]
fn direction(piece: &Piece) -> i32 {
    if piece.rises() { 1 } else { -1 }
}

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
fn part_at_corner(a: &Piece, b: &Piece) -> bool {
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

/// Whether `b` keeps out of the strip that holds `a`, along `a`'s chord.
#[inline(always)]
fn clears_chord(a: &Piece, b: &Piece) -> bool {
    let chord = minus(a.to, a.from);
    let side = |point: Point| cross(chord, minus(point, a.from));
    let bulge = side(a.control) * 0.5;
    let (from, control, to) = (side(b.from), side(b.control), side(b.to));
    // A curve lies between its ends and the middles of its two legs.
    let legs = [(from + control) * 0.5, (control + to) * 0.5];
    let least = min(min(from, to), min(legs[0], legs[1]));
    let most = max(max(from, to), max(legs[0], legs[1]));
    let rounding = (chord[0] * chord[0] + chord[1] * chord[1] + (most - least)) * 1e-5;
    (least > max(bulge, 0.0) + rounding) | (most < min(bulge, 0.0) - rounding)
}
