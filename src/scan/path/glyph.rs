//! From a glyph's points to a path's pieces.

use fearless_simd::{Level, dispatch, f32x4, prelude::*};

use super::{Path, Piece, Point};
use crate::outline::{Outline, OutlinePoint, PointKind, Segment};

/// The shares of a point and the next in the x and y of a piece's end and of its control,
/// by whether each of the two is on the curve.
static SHARES: [[[f32; 4]; 2]; 4] = [
    [[0.5, 0.5, 1.0, 1.0], [0.5, 0.5, 0.0, 0.0]],
    [[0.0, 0.0, 1.0, 1.0], [1.0, 1.0, 0.0, 0.0]],
    [[1.0, 1.0, 1.0, 1.0], [0.0, 0.0, 0.0, 0.0]],
    [[0.0, 0.0, 0.5, 0.5], [1.0, 1.0, 0.5, 0.5]],
];

/// A point's x and y twice over, and 1 if it is on the curve.
type Placed<S> = (f32x4<S>, usize);

#[inline(always)]
fn place<S: Simd>(point: &OutlinePoint, offset: f32x4<S>) -> Placed<S> {
    let twice = f32x4::load_array(offset.simd, [point.x, point.y, point.x, point.y]);
    (
        twice + offset,
        usize::from(point.kind == PointKind::OnCurve),
    )
}

/// The end and the control of the piece that a point gives.
#[inline(always)]
fn blend<S: Simd>((point, is_on): Placed<S>, (next, next_is_on): Placed<S>) -> f32x4<S> {
    let [own, other] = SHARES[2 * is_on + next_is_on];
    point * f32x4::load_array(point.simd, own) + next * f32x4::load_array(point.simd, other)
}

impl Path {
    /// Adds a glyph's contours, moved by `offset`.
    pub fn add_outline(&mut self, outline: &Outline, offset: Point) {
        if outline.has_cubics() {
            return self.add_segments(outline, offset);
        }
        // A point gives at most one curve, which turns at most twice.
        self.make_room(3 * outline.points().len());
        dispatch!(Level::new(), simd => {
            for range in outline.contour_ranges() {
                self.add_quadratic_contour(simd, &outline.points()[range], offset);
            }
        });
    }

    /// As `add_segments`, but with no branch on the kinds of points, which follow no pattern. Each
    /// point gives one piece, and those of no length are dropped.
    #[inline(always)]
    fn add_quadratic_contour<S: Simd>(&mut self, simd: S, points: &[OutlinePoint], [x, y]: Point) {
        let [.., before_last, last] = points else {
            return;
        };
        let offset = f32x4::load_array(simd, [x, y, x, y]);
        let mut point = place(last, offset);
        let mut earlier = blend(place(before_last, offset), point);
        let (mut len, mut room) = (self.len, &mut self.pieces[..]);
        let (mut low, mut high) = (earlier, earlier);
        for next in points {
            let next = place(next, offset);
            let latest = blend(point, next);
            let [to_x, to_y, control_x, control_y] = latest.to_array();
            let piece = Piece {
                from: [earlier[0], earlier[1]],
                to: [to_x, to_y],
                control: [control_x, control_y],
            };
            // The first two lanes hold the two legs of the control polygon.
            let control = latest.slide::<2>(latest);
            if ((control - earlier) * (latest - control))
                .simd_lt(0.0)
                .to_bitmask()
                & 3
                != 0
            {
                self.len = len;
                self.push_turning(piece.from, piece.control, piece.to);
                (len, room) = (self.len, &mut self.pieces[..]);
            } else {
                room[len] = piece;
                len += usize::from(earlier.simd_eq(latest).to_bitmask() & 3 != 3);
            }
            (low, high) = (low.min(latest), high.max(latest));
            (point, earlier) = (next, latest);
        }
        // A contour that is all one point has no ink to bound.
        if len > self.ends.last().copied().unwrap_or(0) {
            self.len = len;
            self.ends.push(len);
            self.bounds.include([low[0], low[1]]);
            self.bounds.include([high[0], high[1]]);
        }
    }

    /// The plain way, which also serves cubics.
    pub(in crate::scan) fn add_segments(&mut self, outline: &Outline, offset: Point) {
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
}
