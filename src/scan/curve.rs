//! A monotone quadratic in double precision, for cutting and comparing.

use super::{Piece, Window};

/// A quadratic that is monotone in x and y. A line has its control point halfway.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Curve {
    pub from: [f64; 2],
    pub control: [f64; 2],
    pub to: [f64; 2],
}

impl From<&Piece> for Curve {
    #[inline]
    fn from(piece: &Piece) -> Self {
        let widen = |[x, y]: [f32; 2]| [f64::from(x), f64::from(y)];
        Self {
            from: widen(piece.from),
            control: widen(piece.control),
            to: widen(piece.to),
        }
    }
}

impl Curve {
    #[inline]
    pub(super) fn narrowed(&self) -> Piece {
        let narrow = |[x, y]: [f64; 2]| [x as f32, y as f32];
        Piece {
            from: narrow(self.from),
            control: narrow(self.control),
            to: narrow(self.to),
        }
        .tamed()
    }

    /// The parameter at which `axis` has `value`, or that of the nearer end.
    #[inline]
    fn parameter(&self, axis: usize, value: f64) -> f64 {
        let (from, control, to) = (self.from[axis], self.control[axis], self.to[axis]);
        let sign = 1f64.copysign(to - from);
        let (rise, slope, span) = (
            (value - from) * sign,
            (control - from) * sign,
            (to - from) * sign,
        );
        if rise <= 0.0 {
            0.0
        } else if rise >= span {
            1.0
        } else {
            rise / (slope + (slope * slope + (span - 2.0 * slope) * rise).abs().sqrt())
        }
    }

    /// The curve's polar form: its point when `s == t`, else the control of the part between.
    #[inline]
    fn blossom(&self, axis: usize, s: f64, t: f64) -> f64 {
        let (from, control, to) = (self.from[axis], self.control[axis], self.to[axis]);
        from + (s + t) * (control - from) + s * t * (from - 2.0 * control + to)
    }

    /// The other coordinate of the point at which `axis` has `value`.
    #[inline]
    pub(super) fn across(&self, axis: usize, value: f64) -> f64 {
        let t = self.parameter(axis, value);
        self.blossom(1 - axis, t, t)
    }

    /// The part on which `axis` lies from `low` to `high`, in the same direction.
    #[inline]
    pub(super) fn between(&self, axis: usize, low: f64, high: f64) -> Self {
        let ends = [
            self.from[axis].clamp(low, high),
            self.to[axis].clamp(low, high),
        ];
        let (s, t) = (self.parameter(axis, ends[0]), self.parameter(axis, ends[1]));
        let point = |s, t| [self.blossom(0, s, t), self.blossom(1, s, t)];
        let (mut from, mut to) = (point(s, s), if t == 1.0 { self.to } else { point(t, t) });
        [from[axis], to[axis]] = ends;
        Self {
            from,
            control: point(s, t),
            to,
        }
    }

    #[inline]
    pub(super) fn relative_to(&self, [left, top]: [f64; 2]) -> Self {
        let moved = |[x, y]: [f64; 2]| [x - left, y - top];
        Self {
            from: moved(self.from),
            control: moved(self.control),
            to: moved(self.to),
        }
    }

    pub(super) fn span(&self, axis: usize) -> (f64, f64) {
        (
            self.from[axis].min(self.to[axis]),
            self.from[axis].max(self.to[axis]),
        )
    }

    /// Adds what covers `window` as this curve does, measured from the window's top left corner.
    /// Whatever lies left of the window covers whole rows, so it is laid on the left edge.
    pub(super) fn clip_into(&self, window: Window, pieces: &mut Vec<Piece>) {
        let (width, height) = (f64::from(window.width), f64::from(window.height));
        let moved = self.relative_to([window.left.into(), window.top.into()]);
        let (bottom, top) = moved.span(1);
        if top <= -height || bottom >= 0.0 {
            return;
        }
        let rows = moved.between(1, -height, 0.0);
        let (left, right) = rows.span(0);
        let mut on_edge = |from: [f64; 2], to: [f64; 2]| {
            pieces.push(Piece::line([0.0, from[1] as f32], [0.0, to[1] as f32]));
        };
        if right <= 0.0 {
            on_edge(rows.from, rows.to);
        } else if left < width {
            let inside = if left < right {
                rows.between(0, 0.0, width)
            } else {
                rows
            };
            if rows.from[0] < 0.0 {
                on_edge(rows.from, inside.from);
            } else if rows.to[0] < 0.0 {
                on_edge(inside.to, rows.to);
            }
            pieces.push(inside.narrowed());
        }
    }
}
