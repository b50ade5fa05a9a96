//! A cheap proof that no ink overlaps.
//!
//! If no two pieces meet, other than neighbours at their shared end, every contour is a simple
//! loop. If each loop also has paper on one side and the same winding number on the other, signed
//! areas add up to the true coverage. Pairs are ruled out in three steps, each dearer and rarer
//! than the last: coarse boxes, 32 at a time; a separating line; [`Cuts::add_meetings`].

use fearless_simd::{Level, dispatch, f32x8, i8x32, i32x8, prelude::*};

use super::{
    Bounds, Curve, Path, Piece,
    batch::{Batch, LANES, set_bits},
    crossings::{Cut, Cuts},
    piece::{Point, max, min},
};
use crate::Result;

const BOXES: usize = 32;

/// A box that touches nothing, not even itself.
const NOWHERE: [i8; 4] = [i8::MAX, i8::MAX, i8::MIN, i8::MIN];

#[derive(Debug, Default)]
pub(super) struct Finder {
    /// The left, bottom, right and top of each piece, on a grid of 252 steps across the path.
    /// Rounding keeps order, so boxes that touch still do.
    sides: [Vec<i8>; 4],
    /// Pieces that are not neighbours, and whose boxes touch.
    pairs: Vec<[u32; 2]>,
    cuts: Cuts,
}

/// The sides of 32 boxes.
#[derive(Clone, Copy)]
struct Boxes<S: Simd>([i8x32<S>; 4]);

impl<S: Simd> Boxes<S> {
    #[inline(always)]
    fn load(simd: S, [left, bottom, right, top]: [&[i8]; 4], first: usize) -> Self {
        Self([
            i8x32::from_slice(simd, &left[first..first + BOXES]),
            i8x32::from_slice(simd, &bottom[first..first + BOXES]),
            i8x32::from_slice(simd, &right[first..first + BOXES]),
            i8x32::from_slice(simd, &top[first..first + BOXES]),
        ])
    }

    /// A bit for each lane in which the two boxes touch.
    #[inline(always)]
    fn touching(self, Self(other): Self) -> u64 {
        let Self([left, bottom, right, top]) = self;
        let apart = left.simd_gt(other[2])
            | bottom.simd_gt(other[3])
            | other[0].simd_gt(right)
            | other[1].simd_gt(top);
        u64::from(!(apart.to_bitmask() as u32))
    }
}

/// Each side's values for `count` pieces, and a vector more.
#[inline(always)]
fn padded([left, bottom, right, top]: &[Vec<i8>; 4], count: usize) -> [&[i8]; 4] {
    let len = count + BOXES;
    [&left[..len], &bottom[..len], &right[..len], &top[..len]]
}

impl Finder {
    /// Whether the path's signed areas are its coverage. If not, [`cuts`](Self::cuts) has the
    /// heights at which its pieces meet.
    pub fn is_simple(
        &mut self,
        level: Level,
        path: &Path,
        batches: &[Batch],
        bounds: Bounds,
    ) -> Result<bool> {
        dispatch!(level, simd => self.search(simd, path, batches, bounds))
    }

    pub fn steps(&self) -> usize {
        self.cuts.steps as usize
    }

    pub fn cuts(&self) -> &[Cut] {
        &self.cuts.found
    }

    #[inline(always)]
    fn search<S: Simd>(
        &mut self,
        simd: S,
        path: &Path,
        batches: &[Batch],
        bounds: Bounds,
    ) -> Result<bool> {
        let pieces = path.pieces();
        self.cuts.clear();
        self.measure(simd, batches, pieces.len(), bounds);
        self.check_corners(simd, path, batches)?;
        for first in (0..pieces.len()).step_by(BOXES) {
            simd.vectorize(
                #[inline(always)]
                || self.find_pairs(simd, first, pieces.len()),
            );
            for &[a, b] in &self.pairs {
                self.cuts.step()?;
                let (range, a, b) = (
                    a as usize..b as usize + 1,
                    &pieces[a as usize],
                    &pieces[b as usize],
                );
                let are_neighbours = a.from == b.to && path.is_contour(range);
                if !are_neighbours && !clears_chord(a, b) && !clears_chord(b, a) {
                    self.cuts.add_meetings(a, b)?;
                }
            }
        }
        let is_one_loop = path.contours().len() == 1;
        Ok(self.cuts.found.is_empty() && (is_one_loop || self.loops_agree(simd, path)?))
    }

    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, batches: &[Batch], count: usize, bounds: Bounds) {
        for axis in 0..2 {
            let origin = bounds.min[axis];
            let scale = 252.0 / max(bounds.max[axis] - origin, 1e-6);
            let [lows, highs] = self
                .sides
                .get_disjoint_mut([axis, axis + 2])
                .expect("two sides");
            if lows.len() < count + BOXES {
                lows.resize(count + 2 * BOXES, 0);
                highs.resize(count + 2 * BOXES, 0);
            }
            let sides = lows
                .as_chunks_mut::<LANES>()
                .0
                .iter_mut()
                .zip(highs.as_chunks_mut::<LANES>().0);
            for ((lows, highs), batch) in sides.zip(batches) {
                let [from, _, to] = batch.axis(simd, axis);
                let low = ((from.min(to) - origin) * scale).to_int::<i32x8<S>>() - 126;
                let high = ((from.max(to) - origin) * scale).to_int::<i32x8<S>>() - 126;
                let (words, more_words) = low.saturating_narrow(high).split();
                let bytes = words.saturating_narrow(more_words).to_array();
                lows.copy_from_slice(&bytes[..LANES]);
                highs.copy_from_slice(&bytes[LANES..]);
            }
            lows[count..count + BOXES].fill(NOWHERE[axis]);
            highs[count..count + BOXES].fill(NOWHERE[axis + 2]);
        }
    }

    /// Compares each piece with the one after it, which `find_pairs` leaves out.
    #[inline(always)]
    fn check_corners<S: Simd>(&mut self, simd: S, path: &Path, batches: &[Batch]) -> Result<()> {
        let pieces = path.pieces();
        let (mut earlier_x, mut earlier_y) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 0.0));
        for (number, batch) in batches.iter().enumerate() {
            let ([from_x, _, to_x], [from_y, _, to_y]) = (batch.axis(simd, 0), batch.axis(simd, 1));
            let (x, y) = (to_x - from_x, to_y - from_y);
            let turns_back = (earlier_x.slide::<7>(x) * x)
                .max(earlier_y.slide::<7>(y) * y)
                .simd_lt(0.0);
            for index in set_bits(turns_back.to_bitmask()).map(|lane| number * LANES + lane) {
                let (before, piece) = (&pieces[index - 1], &pieces[index]);
                if before.to == piece.from && !part_at_corner(before, piece) {
                    self.cuts.add_meetings(before, piece)?;
                }
            }
            (earlier_x, earlier_y) = (x, y);
        }
        for contour in path.contours() {
            let (first, last) = (&pieces[contour.start], &pieces[contour.end - 1]);
            if !part_at_corner(last, first) {
                self.cuts.add_meetings(last, first)?;
            }
            if let Some(next) = pieces
                .get(contour.end)
                .filter(|next| boxes_touch(last, next))
            {
                self.cuts.add_meetings(last, next)?;
            }
        }
        Ok(())
    }

    /// Slides the later boxes past the 32 from `first` on.
    #[inline(always)]
    fn find_pairs<S: Simd>(&mut self, simd: S, first: usize, count: usize) {
        let sides @ [left, bottom, right, top] = padded(&self.sides, count);
        let own = Boxes::load(simd, sides, first);
        self.pairs.clear();
        let start = count.min(first + 2);
        let later_boxes = |side| <[i8]>::windows(<[i8]>::split_at(side, start).1, BOXES);
        let later = later_boxes(left)
            .zip(later_boxes(bottom))
            .zip(later_boxes(right).zip(later_boxes(top)));
        for (later, ((left, bottom), (right, top))) in (first + 2..).zip(later) {
            for lane in set_bits(own.touching(Boxes::load(simd, [left, bottom, right, top], 0))) {
                self.pairs
                    .push([(first + lane) as u32, (later + lane) as u32]);
            }
        }
    }

    /// Whether loops that do not meet all have paper on one side and one winding on the other.
    #[inline(always)]
    fn loops_agree<S: Simd>(&mut self, simd: S, path: &Path) -> Result<bool> {
        let pieces = path.pieces();
        let mut ink = 0;
        for mut contour in path.contours() {
            let middle = |piece: &Piece| (piece.from[1] + piece.to[1]) * 0.5;
            let has_middle =
                |piece: &Piece| middle(piece) != piece.from[1] && middle(piece) != piece.to[1];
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

    /// The winding number just left of a piece, at its middle height `y`.
    #[inline(always)]
    fn winding_left_of<S: Simd>(
        &mut self,
        simd: S,
        pieces: &[Piece],
        index: usize,
        y: f32,
    ) -> Result<i32> {
        let sides = padded(&self.sides, pieces.len());
        // The ends' grid steps have a mean within one step of the middle's.
        let level = ((i16::from(sides[1][index]) + i16::from(sides[3][index])) >> 1) as i8;
        let ray = Boxes([
            i8x32::splat(simd, i8::MIN),
            i8x32::splat(simd, level - 1),
            i8x32::splat(simd, sides[2][index]),
            i8x32::splat(simd, level.saturating_add(2)),
        ]);
        let own = &pieces[index];
        let x_of = |piece: &Piece| Curve::from(piece).across(1, y.into());
        let mut winding = 0;
        for first in (0..pieces.len()).step_by(BOXES) {
            self.cuts.step()?;
            for other in
                set_bits(ray.touching(Boxes::load(simd, sides, first))).map(|lane| first + lane)
            {
                let piece = &pieces[other];
                let is_level = (piece.from[1] <= y) != (piece.to[1] <= y) && other != index;
                if is_level && (piece.span(0).1 < own.span(0).0 || x_of(piece) < x_of(own)) {
                    self.cuts.step()?;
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

#[inline(always)]
fn boxes_touch(a: &Piece, b: &Piece) -> bool {
    let overlap = |axis| (a.span(axis).0 <= b.span(axis).1) & (b.span(axis).0 <= a.span(axis).1);
    overlap(0) & overlap(1)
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
