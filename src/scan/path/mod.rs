//! Closed contours, cut into quadratic pieces that are monotone in x and y.

mod glyph;

use std::ops::Range;

use lyon::path::{Event, PathEvent};

use super::{
    Curve, Pieces,
    piece::{Bounds, Piece, Point, max, min},
};
use crate::error::{Error, Result};

/// The most pieces in a path. The search for overlaps is quadratic in this.
const MAX_PIECES: usize = 1 << 17;
/// The furthest that a point may lie from the origin, in pixels.
const MAX_COORDINATE: f32 = (1 << 24) as f32;
/// How far the quadratics that stand for a cubic may stray, in pixels: an eighth of a level.
const CUBIC_TOLERANCE: f64 = 1.0 / 2048.0;
/// Enough to keep that tolerance on a curve 100,000 pixels long.
const MAX_PIECES_PER_CUBIC: f64 = 256.0;

/// Whether a step of a lyon path is finite. Only debug builds of lyon check that.
pub(crate) fn is_finite(event: PathEvent) -> bool {
    match event {
        Event::Quadratic { ctrl, to, .. } => ctrl.is_finite() && to.is_finite(),
        Event::Cubic {
            ctrl1, ctrl2, to, ..
        } => ctrl1.is_finite() && ctrl2.is_finite() && to.is_finite(),
        _ => event.to().is_finite(),
    }
}

/// Contours to fill. The last one must be closed before the path is converted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Path {
    pieces: Pieces,
    bounds: Bounds,
    /// One past each contour's last piece.
    ends: Vec<usize>,
    start: Point,
    pen: Point,
    has_wild_point: bool,
}

impl Path {
    /// A lyon path under the matrix that takes (x, y) to (ax + cy + e, bx + dy + f).
    pub fn from_lyon(source: &lyon::path::Path, [a, b, c, d, e, f]: [f64; 6]) -> Self {
        let place = |point: lyon::math::Point| {
            let (x, y) = (f64::from(point.x), f64::from(point.y));
            [a * x + c * y + e, b * x + d * y + f]
        };
        let mut path = Self::default();
        for event in source {
            match event {
                Event::Begin { at } => path.move_to(place(at)),
                Event::Line { to, .. } => path.line_to(place(to)),
                Event::Quadratic { ctrl, to, .. } => path.quad_to(place(ctrl), place(to)),
                Event::Cubic {
                    ctrl1, ctrl2, to, ..
                } => {
                    path.cubic_to(place(ctrl1), place(ctrl2), place(to));
                }
                Event::End { .. } => path.close(),
            }
        }
        path
    }

    pub fn clear(&mut self) {
        self.ends.clear();
        self.pieces.clear();
        self.bounds = Bounds::default();
        (self.start, self.pen, self.has_wild_point) = Default::default();
    }

    /// Becomes `source` with one axis measured from `origin` and scaled by a positive factor.
    pub(super) fn set_stretched(&mut self, source: &Self, axis: usize, origin: f32, factor: f32) {
        self.clear();
        self.has_wild_point = source.has_wild_point;
        self.ends.extend(&source.ends);
        let stretch = |value: f32| (value - origin) * factor;
        self.pieces.set_mapped(&source.pieces, axis, stretch);
        self.bounds = source.bounds;
        for corner in [&mut self.bounds.min, &mut self.bounds.max] {
            corner[axis] = stretch(corner[axis]);
        }
    }

    /// Closes the current contour and starts another.
    pub fn move_to(&mut self, to: [f64; 2]) {
        self.close();
        self.start = self.narrow(to);
        self.pen = self.start;
    }

    pub fn line_to(&mut self, to: [f64; 2]) {
        let to = self.narrow(to);
        self.push_line(to);
    }

    pub fn quad_to(&mut self, control: [f64; 2], to: [f64; 2]) {
        let (control, to) = (self.narrow(control), self.narrow(to));
        self.push_quadratic(control, to);
    }

    /// Adds quadratics, each through the ends and the middle of an equal share of the cubic.
    #[inline(never)]
    pub fn cubic_to(&mut self, first: [f64; 2], second: [f64; 2], to: [f64; 2]) {
        let from = self.pen.map(f64::from);
        let c1 = [0, 1].map(|i| 3.0 * (first[i] - from[i]));
        let c2 = [0, 1].map(|i| 3.0 * (from[i] - 2.0 * first[i] + second[i]));
        let c3 = [0, 1].map(|i| to[i] - from[i] + 3.0 * (first[i] - second[i]));
        let at = |t: f64| [0, 1].map(|i| from[i] + t * (c1[i] + t * (c2[i] + t * c3[i])));
        // One quadratic strays by √3/36 of the cubic term, and n of them by 1/n³ of that.
        let stray = (c3[0] * c3[0] + c3[1] * c3[1]).sqrt() * (3f64.sqrt() / 36.0);
        let count = libm::cbrt(stray / CUBIC_TOLERANCE).min(MAX_PIECES_PER_CUBIC) as u32 + 1;
        let step = 1.0 / f64::from(count);
        let mut start = from;
        for index in 1..=count {
            if self.pieces.len() > MAX_PIECES {
                break;
            }
            let t = f64::from(index) * step;
            let (middle, end) = (at(t - step / 2.0), if index == count { to } else { at(t) });
            self.quad_to(
                [0, 1].map(|i| 2.0 * middle[i] - (start[i] + end[i]) / 2.0),
                end,
            );
            start = end;
        }
    }

    #[inline]
    pub fn close(&mut self) {
        self.push_line(self.start);
        self.end_contour();
    }

    /// A contour that is all one point has no pieces, and is left out.
    #[inline(always)]
    fn end_contour(&mut self) {
        let end = self.pieces.len();
        if end > self.ends.last().copied().unwrap_or(0) {
            self.ends.push(end);
        }
    }

    fn narrow(&mut self, point: [f64; 2]) -> Point {
        let is_tame = point
            .iter()
            .all(|value| value.abs() <= f64::from(MAX_COORDINATE));
        self.has_wild_point |= !is_tame;
        if is_tame {
            point.map(|value| value as f32)
        } else {
            self.pen
        }
    }

    #[inline(always)]
    fn push(&mut self, piece: Piece) {
        if piece.from != piece.to {
            self.pieces.push(piece);
            self.bounds.include(piece.to);
        }
    }

    #[inline(always)]
    fn push_line(&mut self, to: Point) {
        self.push(Piece::line(self.pen, to));
        self.pen = to;
    }

    #[inline(always)]
    fn push_quadratic(&mut self, control: Point, to: Point) {
        self.push_any(Piece {
            from: self.pen,
            control,
            to,
        });
        self.pen = to;
    }

    #[inline(always)]
    fn push_any(&mut self, piece: Piece) {
        match piece.turns() {
            true => self.push_turning(piece),
            false => self.push(piece),
        }
    }

    #[inline(never)]
    fn push_turning(&mut self, piece: Piece) {
        let parts = |piece: Piece, axis| match piece.turns_on(axis) {
            true => piece.split_at_turn(axis),
            false => [piece, Piece::line(piece.to, piece.to)],
        };
        for half in parts(piece, 0) {
            for part in parts(half, 1) {
                self.push(part.tamed());
            }
        }
    }

    #[inline]
    pub(super) fn pieces(&self) -> &Pieces {
        &self.pieces
    }

    /// Each contour's pieces, as indices.
    #[inline]
    pub(super) fn contours(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        let mut start = 0;
        self.ends
            .iter()
            .map(move |&end| std::mem::replace(&mut start, end)..end)
    }

    /// The pieces of the contour that has this one.
    #[inline]
    pub(super) fn contour_of(&self, piece: usize) -> Range<usize> {
        let number = self.ends.partition_point(|&end| end <= piece);
        self.ends[..number].last().copied().unwrap_or(0)..self.ends[number]
    }

    /// Each contour's curves.
    pub fn curves(&self) -> impl Iterator<Item = impl DoubleEndedIterator<Item = Curve>> {
        let curve = |index| Curve::from(&self.pieces.get(index));
        self.contours().map(move |contour| contour.map(curve))
    }

    /// The box around the ink; `None` for an empty path, and an error for one past the limits.
    #[inline]
    pub(super) fn bounds(&self) -> Result<Option<Bounds>> {
        if self.pieces.len() > MAX_PIECES {
            return Err(Error::limit(format!(
                "the outline has over {MAX_PIECES} curves"
            )));
        }
        debug_assert_eq!(self.ends.last().copied().unwrap_or(0), self.pieces.len());
        let Bounds {
            min: low,
            max: high,
        } = self.bounds;
        let reach = max(max(high[0], high[1]), -min(low[0], low[1]));
        if self.has_wild_point || reach > MAX_COORDINATE {
            return Err(Error::limit(format!(
                "a point is not a number, or over {MAX_COORDINATE} pixels from the origin"
            )));
        }
        Ok((self.pieces.len() > 0).then_some(self.bounds))
    }
}
