//! The projection and freedom vectors, and measuring and moving along them.

use crate::hint::{
    machine::Machine,
    math::{ONE, UNIT, dot, minus, normalize, plus, scale},
    zone::{Point, TOUCHED},
};

type Vector = [i32; 2];

const AXES: [Vector; 2] = [[UNIT, 0], [0, UNIT]];

#[derive(Clone, Copy, Debug)]
enum Axis {
    X,
    Y,
}

/// The three vectors, and what is worked out once whenever they change.
#[derive(Clone, Copy, Debug)]
pub(in crate::hint) struct Vectors {
    pub projection: Vector,
    pub freedom: Vector,
    /// The projection and dual vectors as they measure.
    measure: Vector,
    measure_original: Vector,
    /// How far a point goes on each axis for each unit of projected distance, in 16.16.
    step: Vector,
    touch: u32,
    /// The axis that all three lie along, as they nearly always do. That needs no products.
    axis: Option<Axis>,
    /// The projection vector was last set by SPVTL.
    pub follows_line: bool,
}

impl Vectors {
    pub const X_AXIS: Self = Self::on_axis(0);

    const fn on_axis(axis: usize) -> Self {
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

    fn set_projection(&mut self, projection: Vector, dual: Vector) {
        self.projection = projection;
        (self.measure, self.measure_original) = (straighten(projection), straighten(dual));
        self.follows_line = false;
        self.set_freedom(self.freedom);
    }

    fn set_freedom(&mut self, freedom: Vector) {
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

/// The direction of a line, or with an odd opcode the one a quarter turn anticlockwise from it.
/// A line of no length gives the x axis.
fn direction([x, y]: Vector, opcode: u8) -> Vector {
    normalize(if opcode & 1 != 0 {
        [y.wrapping_neg(), x]
    } else {
        [x, y]
    })
    .unwrap_or(AXES[0])
}

/// An odd opcode means x.
#[inline(always)]
fn axis(opcode: u8) -> usize {
    usize::from(!opcode & 1)
}

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// Moves a point along the freedom vector so that its projection grows by `distance`.
    #[inline(always)]
    pub(super) fn move_point(&mut self, index: usize, distance: i64) {
        let Some(axis) = self.vectors.axis else {
            return self.shift_point(
                index,
                self.vectors.displacement(distance),
                self.vectors.touch,
            );
        };
        let (point, axis) = (&mut self.memory.points[index], axis as usize);
        point.current[axis] =
            point.current[axis].wrapping_add(distance as i32 & self.mobility[axis]);
        point.flags |= self.vectors.touch;
    }

    /// Whether moves do no more than touch, as those in x do under version 40. Half of a glyph's
    /// instructions then need no arithmetic.
    #[inline(always)]
    pub(super) fn only_touches(&self) -> bool {
        self.freezes_x() && self.vectors.step[1] == 0
    }

    #[inline(always)]
    pub(super) fn touch(&mut self, index: usize) {
        self.memory.points[index].flags |= self.vectors.touch;
    }

    #[inline(always)]
    pub(super) fn shift_point(&mut self, index: usize, by: Vector, touch: u32) {
        let point = &mut self.memory.points[index];
        point.current = plus(
            point.current,
            [by[0] & self.mobility[0], by[1] & self.mobility[1]],
        );
        point.flags |= touch;
    }

    #[inline(always)]
    pub fn svtca(&mut self, opcode: u8) {
        const ON_AXIS: [Vectors; 2] = [Vectors::on_axis(0), Vectors::on_axis(1)];
        self.vectors = ON_AXIS[axis(opcode)];
    }

    pub fn spvtca(&mut self, opcode: u8) {
        self.vectors
            .set_projection(AXES[axis(opcode)], AXES[axis(opcode)]);
    }

    pub fn sfvtca(&mut self, opcode: u8) {
        self.vectors.set_freedom(AXES[axis(opcode)]);
    }

    /// A line's head, in zp1, and tail, in zp2.
    fn line(&self, [head, tail]: [i64; 2]) -> Option<[&Point; 2]> {
        Some(
            [self.zp[1].find(head)?, self.zp[2].find(tail)?]
                .map(|index| &self.memory.points[index]),
        )
    }

    pub fn spvtl(&mut self, opcode: u8, ends: [i64; 2]) -> Option<()> {
        let [head, tail] = self.line(ends)?;
        let vector = direction(minus(head.current, tail.current), opcode);
        self.vectors.set_projection(vector, vector);
        self.vectors.follows_line = true;
        Some(())
    }

    pub fn sfvtl(&mut self, opcode: u8, ends: [i64; 2]) -> Option<()> {
        let [head, tail] = self.line(ends)?;
        self.vectors
            .set_freedom(direction(minus(head.current, tail.current), opcode));
        Some(())
    }

    pub fn sdpvtl(&mut self, opcode: u8, ends: [i64; 2]) -> Option<()> {
        let [head, tail] = self.line(ends)?;
        let opcode = if head.original == tail.original {
            0
        } else {
            opcode
        };
        let dual = direction(minus(head.original, tail.original), opcode);
        self.vectors
            .set_projection(direction(minus(head.current, tail.current), opcode), dual);
        Some(())
    }

    pub fn spvfs(&mut self, parts: [i64; 2]) {
        let vector = from_stack(parts).unwrap_or(self.vectors.projection);
        self.vectors.set_projection(vector, vector);
    }

    pub fn sfvfs(&mut self, parts: [i64; 2]) {
        self.vectors
            .set_freedom(from_stack(parts).unwrap_or(self.vectors.freedom));
    }

    pub fn sfvtpv(&mut self) {
        self.vectors.set_freedom(self.vectors.projection);
    }
}

fn from_stack(parts: [i64; 2]) -> Option<Vector> {
    normalize(parts.map(|part| i32::from(part as i16)))
}
