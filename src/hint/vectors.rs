//! The projection and freedom vectors, and measuring along them.

use super::{
    math::{ONE, UNIT, dot, minus, scale},
    zone::TOUCHED,
};

pub(super) type Vector = [i32; 2];

pub(super) const AXES: [Vector; 2] = [[UNIT, 0], [0, UNIT]];

#[derive(Clone, Copy, Debug)]
pub(super) enum Axis {
    X,
    Y,
}

/// The three vectors, and what is worked out once whenever they change.
#[derive(Clone, Copy, Debug)]
pub(super) struct Vectors {
    pub projection: Vector,
    pub freedom: Vector,
    /// The projection and dual vectors as they measure.
    measure: Vector,
    measure_original: Vector,
    /// How far a point goes on each axis for each unit of projected distance, in 16.16.
    pub step: Vector,
    pub touch: u32,
    /// The axis that all three lie along, as they nearly always do. That needs no products.
    pub axis: Option<Axis>,
    /// The projection vector was last set by SPVTL.
    pub follows_line: bool,
}

impl Vectors {
    pub const X_AXIS: Self = Self::on_axis(0);

    pub const fn on_axis(axis: usize) -> Self {
        let unit = AXES[axis];
        Self {
            projection: unit,
            freedom: unit,
            measure: unit,
            measure_original: unit,
            step: [4 * unit[0], 4 * unit[1]],
            touch: TOUCHED[axis],
            axis: Some(if axis == 0 { Axis::X } else { Axis::Y }),
            follows_line: false,
        }
    }

    pub fn set_projection(&mut self, projection: Vector, dual: Vector) {
        self.projection = projection;
        (self.measure, self.measure_original) = (straighten(projection), straighten(dual));
        self.follows_line = false;
        self.set_freedom(self.freedom);
    }

    pub fn set_freedom(&mut self, freedom: Vector) {
        let product = |axis: usize| freedom[axis] * self.projection[axis];
        let cosine = (product(0) + product(1) + UNIT / 2) >> 14;
        self.freedom = freedom;
        self.step = if cosine >= UNIT - 2 {
            straighten(freedom).map(|part| 4 * part)
        } else if cosine.abs() < UNIT / 16 {
            [0, 0] // nearly at right angles, where a move would fling the point away
        } else {
            freedom.map(|part| part * ONE as i32 / cosine)
        };
        self.touch = touch_flags(self.step);
        let alike = same(freedom, self.projection) && same(freedom, self.measure_original);
        self.axis = match freedom {
            [UNIT, 0] if alike => Some(Axis::X),
            [0, UNIT] if alike => Some(Axis::Y),
            _ => None,
        };
    }

    #[inline(always)]
    pub fn is_on_axis(&self) -> bool {
        self.axis.is_some()
    }

    /// The move along the freedom vector that projects to `distance`.
    #[inline(always)]
    pub fn displacement(&self, distance: i64) -> Vector {
        [
            scale(distance, self.step[0].into()) as i32,
            scale(distance, self.step[1].into()) as i32,
        ]
    }

    #[inline(always)]
    fn measure_along(&self, vector: &Vector, a: &Vector, b: &Vector) -> i64 {
        match self.axis {
            Some(axis) => a[axis as usize].wrapping_sub(b[axis as usize]).into(),
            None => dot(minus(*a, *b), *vector),
        }
    }

    /// The distance from `b` to `a` along the projection vector.
    #[inline(always)]
    pub fn project(&self, a: &Vector, b: &Vector) -> i64 {
        self.measure_along(&self.measure, a, b)
    }

    /// The same along the dual vector.
    #[inline(always)]
    pub fn project_original(&self, a: &Vector, b: &Vector) -> i64 {
        self.measure_along(&self.measure_original, a, b)
    }
}

/// Part by part, since vectors that were just stored that way are slow to load whole.
#[inline(always)]
fn same(a: Vector, b: Vector) -> bool {
    a[0] == b[0] && a[1] == b[1]
}

/// A vector with a part of exactly one acts as that axis.
fn straighten(vector: Vector) -> Vector {
    match vector {
        [UNIT, _] => AXES[0],
        [_, UNIT] => AXES[1],
        _ => vector,
    }
}

#[inline(always)]
pub(super) fn touch_flags(direction: Vector) -> u32 {
    u32::from(direction[0] != 0) * TOUCHED[0] + u32::from(direction[1] != 0) * TOUCHED[1]
}
