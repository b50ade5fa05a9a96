//! Nudges by a set amount: DELTAP, DELTAC and SHPIX.

use crate::hint::{
    machine::Machine, math::along, stack::Stack, vectors::touch_flags, zone::TOUCHED,
};

/// Drops a DELTA's pairs, as many as the stack really has, and returns its depth before that.
#[inline(always)]
fn drop_pairs(stack: &mut Stack) -> u32 {
    let (asked, depth) = (stack.pop() as u64, stack.len);
    stack.len -= 2 * asked.min((depth / 2).into()) as u32;
    depth
}

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// Calls `apply` with the target and the distance of each pair that is for this size.
    #[inline(always)]
    fn for_deltas(
        &mut self,
        range: u8,
        stack: &mut Stack,
        apply: fn(&mut Self, i64, i64) -> Option<()>,
    ) {
        let size = self.mppem() - i64::from(self.graphics.delta_base) - 16 * i64::from(range);
        let end = drop_pairs(stack) as usize;
        if !(0..16).contains(&size) {
            return;
        }
        for &[argument, target] in stack.cells[stack.len as usize..end]
            .as_chunks()
            .0
            .iter()
            .rev()
        {
            if argument >> 4 & 15 == size {
                // The sixteen amounts skip zero.
                let steps = (argument & 15) - 8 + (argument >> 3 & 1);
                apply(self, target, steps << (6 - self.graphics.delta_shift));
            }
        }
    }

    /// Whether the rules for old fonts let a delta move a point.
    #[inline(always)]
    fn keeps_delta(&self, index: usize, is_shpix: bool) -> bool {
        let flags = self.memory.points[index].flags;
        if !self.progress.is_guarded {
            true
        } else if CLEARTYPE {
            self.cleartype_keeps_delta(flags, is_shpix)
        } else {
            !self.is_frozen()
                && (flags & TOUCHED[1] != 0 || (self.is_composite && self.vectors.freedom[1] != 0))
        }
    }

    #[inline(always)]
    pub fn deltap(&mut self, range: u8, stack: &mut Stack) {
        self.for_deltas(range, stack, Self::nudge_point);
    }

    fn nudge_point(&mut self, point: i64, distance: i64) -> Option<()> {
        let index = self.zp[0].find(point)?;
        self.keeps_delta(index, false)
            .then(|| self.move_point(index, distance))
    }

    #[inline(always)]
    pub fn deltac(&mut self, range: u8, stack: &mut Stack) {
        self.for_deltas(range, stack, Self::add_to_control_value);
    }

    pub fn shpix(&mut self, distance: i64, points: &[i64]) {
        let (shift, touch) = (
            along(self.vectors.freedom, distance),
            touch_flags(self.vectors.freedom),
        );
        let (zone, is_in_twilight) = (self.zp[2], self.points_at_twilight());
        for index in points.iter().filter_map(|&point| zone.find(point)) {
            if is_in_twilight || self.keeps_delta(index, true) {
                self.shift_point(index, shift, touch);
            }
        }
    }
}
