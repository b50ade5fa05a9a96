//! Shifting and aligning points, and changing their flags.
//!
//! Looped instructions get their points deepest first, and work from the top.

use std::ops::Range;

use crate::hint::{
    machine::Machine,
    math::{minus, mul_div, plus},
    stack::{Stack, Step, underflow},
    vectors::touch_flags,
    zone::{ON_CURVE, TOUCHED},
};

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// The points of a looped instruction: none at all if the stack has too few.
    #[inline(always)]
    pub fn looped<'s>(&mut self, stack: &'s mut Stack) -> &'s [i64] {
        stack
            .pop_slice(std::mem::replace(&mut self.repeats, 1).into())
            .unwrap_or_else(|| {
                underflow();
                &[]
            })
    }

    #[inline(always)]
    fn shift_reference(&self, opcode: u8) -> Option<usize> {
        let number = usize::from(!opcode & 1);
        self.reference(number, number + 1)
    }

    /// The reference point that an opcode selects, and how far it has been moved.
    #[inline(always)]
    fn reference_shift(&self, opcode: u8) -> Option<(usize, [i32; 2])> {
        let index = self.shift_reference(opcode)?;
        let point = &self.memory.points[index];
        Some((
            index,
            self.vectors
                .displacement(self.vectors.project(&point.current, &point.original)),
        ))
    }

    #[inline(always)]
    pub fn shp(&mut self, opcode: u8, points: &[i64]) -> Option<()> {
        let ([point], true) = (points, self.vectors.is_on_axis()) else {
            return self.shift_all(opcode, points);
        };
        let reference = &self.memory.points[self.shift_reference(opcode)?];
        let shift = self
            .vectors
            .project(&reference.current, &reference.original);
        self.move_point(self.zp[2].find(*point)?, shift);
        Some(())
    }

    #[inline(never)]
    fn shift_all(&mut self, opcode: u8, points: &[i64]) -> Option<()> {
        let Some((_, shift)) = self.reference_shift(opcode) else {
            // As in FreeType, the loop is then left for the next instruction.
            self.repeats = points.len().max(1) as u16;
            return None;
        };
        let (zone, touch) = (self.zp[2], touch_flags(self.vectors.freedom));
        for index in points.iter().filter_map(|&point| zone.find(point)) {
            self.shift_point(index, shift, touch);
        }
        Some(())
    }

    /// The points of zp2 from one contour to another. The twilight zone is one contour.
    fn contour_points(&self, contours: Range<usize>) -> Option<Range<usize>> {
        let (zone, ends) = (self.zp[2], self.memory.contour_ends);
        if zone.is_twilight() {
            return (contours.start == 0).then_some(0..zone.len as usize);
        }
        let start_of = |contour: usize| match contour.checked_sub(1) {
            Some(before) => Some((zone.start + ends.get(before)? + 1) as usize),
            None => Some(zone.start as usize),
        };
        Some(start_of(contours.start)?..start_of(contours.end)?)
    }

    fn shift_contours(&mut self, opcode: u8, contours: Range<usize>, touch: u32) -> Step {
        if let (Some(points), Some((reference, shift))) =
            (self.contour_points(contours), self.reference_shift(opcode))
        {
            self.charge(points.len())?;
            for index in points.filter(|&index| index != reference) {
                self.shift_point(index, shift, touch);
            }
        }
        Ok(())
    }

    pub fn shc(&mut self, opcode: u8, contour: i64) -> Step {
        let contour = usize::from(contour as u16);
        self.shift_contours(
            opcode,
            contour..contour + 1,
            touch_flags(self.vectors.freedom),
        )
    }

    /// The argument is only checked: the zone that moves is zp2's.
    pub fn shz(&mut self, opcode: u8, zone: i64) -> Step {
        match zone as u32 {
            0 | 1 => self.shift_contours(opcode, 0..self.memory.contour_ends.len(), 0),
            _ => Ok(()),
        }
    }

    /// Nearly every loop has one point, for which setting up a loop would cost the most.
    #[inline(always)]
    pub fn alignrp(&mut self, points: &[i64]) -> Option<()> {
        let reference = self.reference(0, 0)?;
        match *points {
            [point] => self.align(point, reference),
            _ => self.align_all(points, reference),
        }
    }

    #[inline(never)]
    fn align_all(&mut self, points: &[i64], reference: usize) -> Option<()> {
        for &point in points.iter().rev() {
            self.align(point, reference);
        }
        Some(())
    }

    #[inline(always)]
    fn align(&mut self, point: i64, reference: usize) -> Option<()> {
        let index = self.zp[1].find(point)?;
        match self.only_touches() {
            true => self.touch(index),
            false => self.move_point(index, -self.current_distance(index, reference)),
        }
        Some(())
    }

    pub fn alignpts(&mut self, [first, second]: [i64; 2]) -> Option<()> {
        let (first, second) = (self.zp[1].find(first)?, self.zp[0].find(second)?);
        let half = self.current_distance(second, first) / 2;
        self.move_point(first, half);
        self.move_point(second, -half);
        Some(())
    }

    pub fn isect(&mut self, [point, a0, a1, b0, b1]: [i64; 5]) -> Option<()> {
        let position =
            |zone: usize, point| Some(self.memory.points[self.zp[zone].find(point)?].current);
        let (a0, a1, b0, b1) = (
            position(1, a0)?,
            position(1, a1)?,
            position(0, b0)?,
            position(0, b1)?,
        );
        let index = self.zp[2].find(point)?;
        let product = |a: i32, b: i32| mul_div(a.into(), b.into(), 64);
        let cross = |a: [i32; 2], b: [i32; 2]| product(a[1], b[0]) - product(a[0], b[1]);
        let (a, b) = (minus(a1, a0), minus(b1, b0));
        let (sine, cosine) = (cross(a, b), product(a[0], b[0]) + product(a[1], b[1]));
        let point = &mut self.memory.points[index];
        // Lines within about three degrees of parallel meet in the middle of their ends.
        point.current = if 19 * sine.abs() > cosine.abs() {
            let reach = cross(minus(b0, a0), b);
            plus(a0, a.map(|part| mul_div(reach, part.into(), sine) as i32))
        } else {
            [0, 1].map(|axis| {
                ([a0, a1, b0, b1]
                    .iter()
                    .map(|end| i64::from(end[axis]))
                    .sum::<i64>()
                    / 4) as i32
            })
        };
        point.flags |= TOUCHED[0] | TOUCHED[1];
        Some(())
    }

    pub fn utp(&mut self, point: i64) -> Option<()> {
        self.memory.points[self.zp[0].find(point)?].flags &= !touch_flags(self.vectors.freedom);
        Some(())
    }

    pub fn flippt(&mut self, points: &[i64]) {
        if !self.is_frozen() {
            for index in points
                .iter()
                .filter_map(|&point| self.memory.glyph.find(point))
            {
                self.memory.points[index].flags ^= ON_CURVE;
            }
        }
    }

    /// FLIPRGON and FLIPRGOFF.
    pub fn fliprg(&mut self, ends: [i64; 2], flag: u32) -> Step {
        if let ([Some(first), Some(last)], false) = (
            ends.map(|end| self.memory.glyph.find(end)),
            self.is_frozen(),
        ) {
            self.charge(last.saturating_sub(first))?;
            for point in self
                .memory
                .points
                .get_mut(first..last + 1)
                .unwrap_or_default()
            {
                point.flags = point.flags & !ON_CURVE | flag;
            }
        }
        Ok(())
    }
}
