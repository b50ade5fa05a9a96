//! Setting the projection and freedom vectors, and moving points along them.

use crate::hint::{
    machine::Machine,
    math::{minus, normalize, plus},
    vectors::{AXES, Vector, Vectors},
    zone::Point,
};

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
