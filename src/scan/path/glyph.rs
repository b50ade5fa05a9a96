//! From a glyph's points to a path's pieces.

use fearless_simd::{Level, dispatch, f32x8, i32x8, mask32x8, prelude::*};

use super::{Bounds, Path, Point, max, min};
use crate::{
    outline::{Outline, OutlinePoint, PointKind, Segment},
    scan::pieces::{Eight, LANE_INDICES, LANES, previous, set_bits},
};

/// Eight points' x, y, and a value that is zero on the curve.
type Points<S> = [f32x8<S>; 3];

#[inline(always)]
fn place<S: Simd>(simd: S, points: [&OutlinePoint; LANES], [x, y]: Point) -> Points<S> {
    let (mut xs, mut ys, mut kinds) = ([0.0; LANES], [0.0; LANES], [0; LANES]);
    for (lane, point) in points.into_iter().enumerate() {
        (xs[lane], ys[lane], kinds[lane]) = (point.x, point.y, point.kind as i32);
    }
    let kinds = i32x8::load_array(simd, kinds) - PointKind::OnCurve as i32;
    [
        f32x8::load_array(simd, xs) + x,
        f32x8::load_array(simd, ys) + y,
        kinds.bitcast(),
    ]
}

#[inline(always)]
fn points_before<S: Simd>(earlier: Points<S>, points: Points<S>) -> Points<S> {
    [
        previous(earlier[0], points[0]),
        previous(earlier[1], points[1]),
        previous(earlier[2], points[2]),
    ]
}

#[inline(always)]
fn is_on_curve<S: Simd>(points: Points<S>) -> mask32x8<S> {
    points[2].bitcast::<i32x8<S>>().simd_eq(0)
}

/// One axis of the line that leaves a point on the curve, or of the curve that one off it controls.
#[inline(always)]
fn piece_at<S: Simd>(
    [before, own, after]: [f32x8<S>; 3],
    is_on: [mask32x8<S>; 3],
) -> [f32x8<S>; 3] {
    let (earlier, later) = ((before + own) * 0.5, (own + after) * 0.5);
    [
        is_on[1].select(own, is_on[0].select(before, earlier)),
        is_on[1].select(later, own),
        is_on[2].select(after, later),
    ]
}

impl Path {
    /// Adds a glyph's contours, moved by `offset`.
    #[inline]
    pub fn add_outline(&mut self, level: Level, outline: &Outline, offset: Point) {
        if outline.has_cubics() {
            return self.add_segments(outline, offset);
        }
        dispatch!(level, simd => self.add_quadratics(simd, outline, offset));
    }

    /// As `add_segments`, but eight points at a time and with no branch on their kinds.
    #[inline(always)]
    fn add_quadratics<S: Simd>(&mut self, simd: S, outline: &Outline, offset: Point) {
        let (mut left, mut right) = (f32x8::splat(simd, f32::MAX), f32x8::splat(simd, f32::MIN));
        let (mut bottom, mut top) = (left, right);
        for range in outline.contour_ranges() {
            let [first, .., last] = &outline.points()[range.clone()] else {
                continue;
            };
            let (mut own, mut after) = (
                place(simd, [last; LANES], offset),
                place(simd, [first; LANES], offset),
            );
            let mut rest = Some(&outline.points()[range][1..]);
            while let Some(later) = rest {
                let mut points = [first; LANES];
                for (lane, point) in points.iter_mut().enumerate() {
                    *point = later.get(lane).unwrap_or(first);
                }
                rest = later.get(LANES..);
                let (earlier, earlier_after) = (own, after);
                after = place(simd, points, offset);
                own = points_before(earlier_after, after);
                let before = points_before(earlier, own);
                let is_on = [is_on_curve(before), is_on_curve(own), is_on_curve(after)];
                let x = piece_at([before[0], own[0], after[0]], is_on);
                let y = piece_at([before[1], own[1], after[1]], is_on);

                let is_point =
                    f32x8::load_array(simd, LANE_INDICES).simd_le(later.len() as i32 as f32);
                let is_piece = is_point & (is_on[2] | !is_on[1]);
                let turns = ((x[1] - x[0]) * (x[2] - x[1]))
                    .min((y[1] - y[0]) * (y[2] - y[1]))
                    .simd_lt(0.0);
                if (is_piece & turns).any_true() {
                    self.push_each(&Eight { x, y }, is_piece.to_bitmask());
                    continue;
                }
                let kept = is_piece & !(x[0].simd_eq(x[2]) & y[0].simd_eq(y[2]));
                (left, right) = (
                    kept.select(left.min(x[2]), left),
                    kept.select(right.max(x[2]), right),
                );
                (bottom, top) = (
                    kept.select(bottom.min(y[2]), bottom),
                    kept.select(top.max(y[2]), top),
                );
                self.pieces.append(Eight { x, y }, kept);
            }
            self.end_contour();
        }
        let Bounds {
            min: low,
            max: high,
        } = self.bounds;
        self.bounds = Bounds {
            min: [
                min(low[0], left.reduce_min()),
                min(low[1], bottom.reduce_min()),
            ],
            max: [
                max(high[0], right.reduce_max()),
                max(high[1], top.reduce_max()),
            ],
        };
    }

    #[cold]
    #[inline(never)]
    fn push_each<S: Simd>(&mut self, batch: &Eight<S>, lanes: u64) {
        for lane in set_bits(lanes) {
            self.push_any(batch.piece(lane));
        }
    }

    /// The plain way, which also serves cubics.
    #[inline(never)]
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
