//! A cheap proof that no ink overlaps.
//!
//! If no two pieces meet, other than neighbours at their shared end, every contour is a simple
//! loop. If each loop also has paper on one side and the same winding number on the other, signed
//! areas add up to the true coverage. Pairs are ruled out in three steps, each dearer and rarer
//! than the last: coarse boxes, 32 at a time; a separating line; [`Cuts::add_meetings`].

use std::ops::Range;

use fearless_simd::{Level, dispatch, f32x4, i8x32, i32x4, prelude::*};

use super::{
    Bounds, Curve, Path, Piece,
    crossings::Cuts,
    path::{Point, max, min},
};
use crate::Result;

const LANES: usize = 32;

/// The boxes of 32 pieces on a grid of 255 steps across the path: left, bottom, right, top.
/// Rounding keeps order, so boxes that touch still do.
type Boxes = [[i8; LANES]; 4];

/// Further out than any real box, so that unused lanes touch nothing.
const NOWHERE: Boxes = [[i8::MAX; LANES]; 4];

#[derive(Debug, Default)]
pub(super) struct Finder {
    boxes: Vec<Boxes>,
    cuts: Cuts,
}

impl Finder {
    /// Whether the path's signed areas are its coverage. If not, [`cuts`](Self::cuts) has the
    /// heights at which its pieces meet.
    pub fn is_simple(&mut self, level: Level, path: &Path, bounds: Bounds) -> Result<bool> {
        dispatch!(level, simd => self.search(simd, path, bounds))
    }

    pub fn cuts(&mut self) -> &mut Vec<f32> {
        &mut self.cuts.heights
    }

    #[inline(always)]
    fn search<S: Simd>(&mut self, simd: S, path: &Path, bounds: Bounds) -> Result<bool> {
        let pieces = path.pieces();
        self.cuts.clear();
        self.measure(simd, pieces, bounds);
        for contour in path.contours() {
            let mut before = &pieces[contour.end - 1];
            for piece in &pieces[contour.clone()] {
                if !part_at_corner(before, piece) {
                    self.cuts.add_meetings(before, piece)?;
                }
                before = piece;
            }
            self.compare_with_later_pieces(simd, pieces, contour)?;
        }
        let is_one_loop = path.contours().len() == 1;
        Ok(self.cuts.heights.is_empty() && (is_one_loop || self.loops_agree(simd, path)?))
    }

    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, pieces: &[Piece], bounds: Bounds) {
        let [left, bottom] = bounds.min;
        let scale = |axis: usize| 254.0 / max(bounds.max[axis] - bounds.min[axis], 1e-6);
        let origin = f32x4::load_array(simd, [left, bottom, left, bottom]);
        let scale = f32x4::load_array(simd, [scale(0), scale(1), scale(0), scale(1)]);
        self.boxes.clear();
        self.boxes.resize(pieces.len().div_ceil(LANES), NOWHERE);
        for (boxes, pieces) in self.boxes.iter_mut().zip(pieces.chunks(LANES)) {
            for (lane, Piece { from, to, .. }) in pieces.iter().take(LANES).enumerate() {
                let ends = f32x4::load_array(simd, [from[0], from[1], to[0], to[1]]);
                let steps = ((ends - origin) * scale).to_int::<i32x4<S>>() - 128;
                for (side, step) in boxes.iter_mut().zip(steps.to_array()) {
                    side[lane] = step as i8;
                }
            }
        }
        for boxes in &mut self.boxes {
            for axis in 0..2 {
                let from = i8x32::load_array(simd, boxes[axis]);
                let to = i8x32::load_array(simd, boxes[axis + 2]);
                (boxes[axis], boxes[axis + 2]) = (from.min(to).to_array(), from.max(to).to_array());
            }
        }
    }

    #[inline(always)]
    fn box_of(&self, index: usize) -> [i8; 4] {
        let boxes = &self.boxes[index / LANES];
        [0, 1, 2, 3].map(|side| boxes[side][index % LANES])
    }

    #[inline(always)]
    fn compare_with_later_pieces<S: Simd>(
        &mut self,
        simd: S,
        pieces: &[Piece],
        contour: Range<usize>,
    ) -> Result<()> {
        for index in contour.clone() {
            let own_box = self.box_of(index);
            let first = index + 1 + usize::from(index + 1 < contour.end);
            let closing = if index == contour.start {
                contour.end - 1
            } else {
                index
            };
            let mut wanted = u32::MAX << (first % LANES);
            for block in first / LANES..self.boxes.len() {
                let mut hits = touching(simd, &self.boxes[block], own_box) & wanted;
                wanted = u32::MAX;
                while hits != 0 {
                    let other = block * LANES + hits.trailing_zeros() as usize;
                    hits &= hits - 1;
                    self.cuts.step()?;
                    let (a, b) = (&pieces[index], &pieces[other]);
                    if other != closing && !clears_chord(a, b) && !clears_chord(b, a) {
                        self.cuts.add_meetings(a, b)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether loops that do not meet all have paper on one side and one winding on the other.
    #[inline(always)]
    fn loops_agree<S: Simd>(&mut self, simd: S, path: &Path) -> Result<bool> {
        let pieces = path.pieces();
        let mut ink = 0;
        for mut contour in path.contours() {
            let middle = |piece: &Piece| (piece.from[1] + piece.to[1]) * 0.5;
            let has_middle = |piece: &Piece| ![piece.from[1], piece.to[1]].contains(&middle(piece));
            let Some(index) = contour.find(|&index| has_middle(&pieces[index])) else {
                return Ok(false);
            };
            let left = self.winding_left_of(simd, pieces, index, middle(&pieces[index]))?;
            let right = left + direction(&pieces[index]);
            if left * right != 0 || ink * (left + right) < 0 {
                return Ok(false);
            }
            ink = left + right;
        }
        Ok(true)
    }

    #[inline(always)]
    fn winding_left_of<S: Simd>(
        &mut self,
        simd: S,
        pieces: &[Piece],
        index: usize,
        y: f32,
    ) -> Result<i32> {
        let [_, bottom, right, top] = self.box_of(index);
        let own = &pieces[index];
        let x_of = |piece: &Piece| Curve::from(piece).across(1, y.into());
        let mut winding = 0;
        for (block, boxes) in self.boxes.iter().enumerate() {
            let mut hits = touching(simd, boxes, [i8::MIN, bottom, right, top]);
            while hits != 0 {
                let other = block * LANES + hits.trailing_zeros() as usize;
                hits &= hits - 1;
                self.cuts.step()?;
                let piece = &pieces[other];
                let is_level = (piece.from[1] <= y) != (piece.to[1] <= y) && other != index;
                if is_level && (piece.span(0).1 < own.span(0).0 || x_of(piece) < x_of(own)) {
                    winding += direction(piece);
                }
            }
        }
        Ok(winding)
    }
}

#[inline(always)]
fn direction(piece: &Piece) -> i32 {
    if piece.rises() { 1 } else { -1 }
}

/// A bit for each of `boxes` that touches the given one.
#[inline(always)]
fn touching<S: Simd>(simd: S, boxes: &Boxes, [left, bottom, right, top]: [i8; 4]) -> u32 {
    let apart = i8x32::load_array(simd, boxes[0]).simd_gt(right)
        | i8x32::load_array(simd, boxes[1]).simd_gt(top)
        | i8x32::load_array(simd, boxes[2]).simd_lt(left)
        | i8x32::load_array(simd, boxes[3]).simd_lt(bottom);
    !(apart.to_bitmask() as u32)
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
