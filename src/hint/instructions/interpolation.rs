//! Placing points between others: IP and IUP.

use super::untouched::interpolate_untouched;
use crate::hint::{machine::Machine, math::mul_div, stack::Step};

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// An original distance of which only ratios are used, so that font units need no scaling.
    #[inline(always)]
    fn proportional_distance(&self, to: usize, from: usize, is_in_twilight: bool) -> i64 {
        if is_in_twilight {
            self.original_distance(to, from)
        } else if self.unit_scale[0] == self.unit_scale[1] {
            self.unscaled_distance(to, from)
        } else {
            self.stretched_distance(to, from)
        }
    }

    #[inline(always)]
    pub fn ip(&mut self, points: &[i64]) -> Option<()> {
        let base = self.reference(0, 1)?;
        if !self.only_touches() {
            return self.interpolate(base, points);
        }
        for &point in points {
            if let Some(index) = self.find_for_ip(point) {
                self.touch(index);
            }
        }
        Some(())
    }

    /// IP alone cuts its point numbers to 32 bits.
    #[inline(always)]
    fn find_for_ip(&self, point: i64) -> Option<usize> {
        self.zp[2].find_uncut((point as u32).into())
    }

    #[inline(never)]
    fn interpolate(&mut self, base: usize, points: &[i64]) -> Option<()> {
        let is_in_twilight = self.points_at_twilight();
        let (old_range, new_range) = match self.reference(1, 2) {
            Some(end) => (
                self.proportional_distance(end, base, is_in_twilight),
                self.current_distance(end, base),
            ),
            None => (0, 0),
        };
        for &point in points.iter().rev() {
            let Some(index) = self.find_for_ip(point) else {
                continue;
            };
            let old = self.proportional_distance(index, base, is_in_twilight);
            let new = if old_range == 0 {
                old
            } else {
                mul_div(old, new_range, old_range)
            };
            self.move_point(index, new.wrapping_sub(self.current_distance(index, base)));
        }
        Some(())
    }

    pub fn iup(&mut self, opcode: u8) -> Step {
        if self.is_frozen() {
            return Ok(());
        }
        let axis = usize::from(!opcode & 1);
        self.interpolated = [
            self.interpolated[0] | (axis == 0),
            self.interpolated[1] | (axis == 1),
        ];
        self.update_mobility();
        self.charge(self.memory.glyph.len as usize)?;
        let points = &mut self.memory.points[self.memory.glyph.start as usize..];
        match axis {
            0 => interpolate_untouched::<0>(points, self.memory.contour_ends),
            _ => interpolate_untouched::<1>(points, self.memory.contour_ends),
        }
        Ok(())
    }
}
