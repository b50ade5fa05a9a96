//! Closed contours, cut into quadratic pieces that are monotone in x and y.

use std::ops::Range;

use lyon::path::Event;

use crate::{
    Error, Result,
    outline::{Outline, Segment},
};

/// The most pieces in a path. The search for overlaps is quadratic in this.
const MAX_PIECES: usize = 1 << 17;
/// The furthest that a point may lie from the origin, in pixels.
const MAX_COORDINATE: f32 = (1 << 24) as f32;
/// How far the quadratics that stand for a cubic may stray, in pixels: an eighth of a level.
const CUBIC_TOLERANCE: f64 = 1.0 / 2048.0;
/// Enough to keep that tolerance on a curve 100,000 pixels long.
const MAX_PIECES_PER_CUBIC: f64 = 256.0;

pub(super) type Point = [f32; 2];

/// A monotone quadratic. A line has its control point halfway.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Piece {
    pub from: Point,
    pub to: Point,
    pub control: Point,
}

#[inline]
fn halfway(a: Point, b: Point) -> Point {
    [(a[0] + b[0]) * 0.5, (a[1] + b[1]) * 0.5]
}

/// Unlike `f32::min`, this is one instruction: coordinates are never NaN.
#[inline]
pub(super) fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline]
pub(super) fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

impl Piece {
    #[inline]
    pub fn line(from: Point, to: Point) -> Self {
        Self {
            from,
            to,
            control: halfway(from, to),
        }
    }

    #[inline]
    pub fn reversed(self) -> Self {
        Self {
            from: self.to,
            to: self.from,
            ..self
        }
    }

    #[inline]
    pub fn map(self, f: impl Fn(Point) -> Point) -> Self {
        Self {
            from: f(self.from),
            to: f(self.to),
            control: f(self.control),
        }
    }

    /// The lowest and highest coordinate on an axis.
    #[inline]
    pub fn span(&self, axis: usize) -> (f32, f32) {
        let (a, b) = (self.from[axis], self.to[axis]);
        (min(a, b), max(a, b))
    }

    #[inline]
    pub fn is_horizontal(&self) -> bool {
        self.from[1] == self.to[1]
    }

    #[inline]
    pub fn rises(&self) -> bool {
        self.from[1] < self.to[1]
    }

    #[inline]
    fn turns(&self, axis: usize) -> bool {
        (self.control[axis] - self.from[axis]) * (self.to[axis] - self.control[axis]) < 0.0
    }

    /// The two parts on either side of the extreme on `axis`.
    fn split_at_turn(self, axis: usize) -> [Self; 2] {
        let Self { from, control, to } = self;
        let rise = control[axis] - from[axis];
        let t = rise / (rise + (control[axis] - to[axis]));
        let along = |a: Point, b: Point| [0, 1].map(|i| a[i] + t * (b[i] - a[i]));
        let (mut before, mut after) = (along(from, control), along(control, to));
        let turn = along(before, after);
        (before[axis], after[axis]) = (turn[axis], turn[axis]);
        [
            Self {
                from,
                control: before,
                to: turn,
            },
            Self {
                from: turn,
                control: after,
                to,
            },
        ]
    }

    /// Undoes rounding that left the control point just outside the ends' box.
    #[inline]
    pub fn tamed(mut self) -> Self {
        for axis in 0..2 {
            let (low, high) = self.span(axis);
            self.control[axis] = min(max(self.control[axis], low), high);
        }
        self
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    #[inline]
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let nothing = Self {
            min: [f32::MAX; 2],
            max: [f32::MIN; 2],
        };
        points.into_iter().fold(nothing, |bounds, point| Self {
            min: [0, 1].map(|axis| min(bounds.min[axis], point[axis])),
            max: [0, 1].map(|axis| max(bounds.max[axis], point[axis])),
        })
    }
}

/// Contours to fill. The last one must be closed before the path is converted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Path {
    pieces: Vec<Piece>,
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
        self.pieces.clear();
        self.ends.clear();
        (self.start, self.pen, self.has_wild_point) = Default::default();
    }

    /// Adds a glyph's contours, moved by `offset`.
    pub fn add_outline(&mut self, outline: &Outline, offset: Point) {
        self.pieces.reserve(outline.points().len());
        outline.walk(offset, |segment| match segment {
            Segment::Begin(at) => (self.start, self.pen) = (at, at),
            Segment::Line(to) => self.push_line(to),
            Segment::Quadratic(control, to) => self.push_quadratic(control, to),
            Segment::Cubic(first, second, to) => {
                self.cubic_to(
                    first.map(f64::from),
                    second.map(f64::from),
                    to.map(f64::from),
                );
            }
            Segment::End => self.close(),
        });
    }

    /// Becomes `source` with each axis scaled by a positive factor.
    pub(super) fn set_stretched(&mut self, source: &Self, [x, y]: [f32; 2]) {
        self.clear();
        self.has_wild_point = source.has_wild_point;
        self.ends.extend(&source.ends);
        self.pieces.extend(
            source
                .pieces
                .iter()
                .map(|piece| piece.map(|p| [p[0] * x, p[1] * y])),
        );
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
        let count = (stray / CUBIC_TOLERANCE).cbrt().min(MAX_PIECES_PER_CUBIC) as u32 + 1;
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
        if self.pieces.len() > self.ends.last().copied().unwrap_or(0) {
            self.ends.push(self.pieces.len());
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
        }
    }

    #[inline(always)]
    fn push_line(&mut self, to: Point) {
        self.push(Piece::line(self.pen, to));
        self.pen = to;
    }

    #[inline(always)]
    fn push_quadratic(&mut self, control: Point, to: Point) {
        let piece = Piece {
            from: self.pen,
            control,
            to,
        };
        match piece.turns(0) | piece.turns(1) {
            true => self.push_turning(piece),
            false => self.push(piece),
        }
        self.pen = to;
    }

    #[inline(never)]
    fn push_turning(&mut self, piece: Piece) {
        let parts = |piece: Piece, axis| match piece.turns(axis) {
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
    pub(super) fn pieces(&self) -> &[Piece] {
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
        } = Bounds::of(self.pieces.iter().map(|piece| piece.from));
        let reach = max(max(high[0], high[1]), -min(low[0], low[1]));
        if self.has_wild_point || reach > MAX_COORDINATE {
            return Err(Error::limit(format!(
                "a point is not a number, or over {MAX_COORDINATE} pixels from the origin"
            )));
        }
        Ok((!self.pieces.is_empty()).then_some(Bounds {
            min: low,
            max: high,
        }))
    }
}
