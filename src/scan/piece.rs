//! The monotone quadratic that paths are made of.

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

/// Flips the other bits of a negative number.
fn reorder(bits: u32) -> u32 {
    bits ^ ((bits as i32 >> 31) as u32 >> 1)
}

/// An integer that sorts as the coordinate does.
#[inline]
pub(super) fn ordered(value: f32) -> u32 {
    reorder((value + 0.0).to_bits()) ^ 1 << 31
}

#[inline]
pub(super) fn from_ordered(order: u32) -> f32 {
    f32::from_bits(reorder(order ^ 1 << 31))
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
    pub fn rising(self) -> Self {
        if self.rises() { self } else { self.reversed() }
    }

    #[inline]
    pub fn map(self, f: impl Fn(Point) -> Point) -> Self {
        Self {
            from: f(self.from),
            to: f(self.to),
            control: f(self.control),
        }
    }

    /// In the order of a batch's rows.
    #[inline(always)]
    pub fn coordinates(self) -> [f32; 6] {
        let Self { from, control, to } = self;
        [from[0], control[0], to[0], from[1], control[1], to[1]]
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
    pub fn turns(&self) -> bool {
        self.turns_on(0) | self.turns_on(1)
    }

    #[inline]
    pub fn turns_on(&self, axis: usize) -> bool {
        (self.control[axis] - self.from[axis]) * (self.to[axis] - self.control[axis]) < 0.0
    }

    /// The two parts on either side of the extreme on `axis`.
    pub fn split_at_turn(self, axis: usize) -> [Self; 2] {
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

    /// Undoes rounding that left the piece just outside a box.
    #[inline]
    pub fn kept_within(self, low: Point, high: Point) -> Self {
        self.map(|[x, y]| [min(max(x, low[0]), high[0]), min(max(y, low[1]), high[1])])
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

impl Default for Bounds {
    fn default() -> Self {
        Self {
            min: [f32::MAX; 2],
            max: [f32::MIN; 2],
        }
    }
}

impl Bounds {
    #[inline(always)]
    pub fn include(&mut self, [x, y]: Point) {
        self.min = [min(self.min[0], x), min(self.min[1], y)];
        self.max = [max(self.max[0], x), max(self.max[1], y)];
    }
}
