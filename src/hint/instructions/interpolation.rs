//! Placing points between others: IP and IUP.

use crate::hint::{
    machine::Machine,
    math::{mul_div, scale},
    stack::Step,
    zone::{Point, TOUCHED},
};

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
        self.interpolated[axis] = true;
        self.update_mobility();
        self.charge(self.memory.glyph.len as usize)?;
        let points = &mut self.memory.points[self.memory.glyph.start as usize..];
        let mut start = 0;
        for &last in self.memory.contour_ends {
            let contour = &mut points[start..=last as usize];
            start = last as usize + 1;
            match axis {
                0 => interpolate_contour::<0>(contour),
                _ => interpolate_contour::<1>(contour),
            }
        }
        Ok(())
    }
}

fn interpolate_contour<const AXIS: usize>(contour: &mut [Point]) {
    let (mut first, mut last) = (None, 0);
    for start in (0..contour.len()).step_by(60) {
        // Gathered into bits first, since a branch on each point's flag is unpredictable.
        let flags = contour[start..contour.len().min(start + 60)].iter().rev();
        let touched = flags.fold(0, |bits, point| {
            2 * bits + u64::from(point.flags & TOUCHED[AXIS])
        }) / u64::from(TOUCHED[AXIS]);
        let latest = |bits: u64| bits.checked_ilog2().map(|bit| start + bit as usize);
        let mut gap_ends = touched & !(touched << 1);
        if first.is_none() && touched != 0 {
            first = Some(start + touched.trailing_zeros() as usize);
            gap_ends &= gap_ends - 1;
        }
        while gap_ends != 0 {
            let bit = gap_ends.trailing_zeros();
            let from = latest(touched & ((1 << bit) - 1)).unwrap_or(last);
            if let [before, between @ .., after] = &mut contour[from..=start + bit as usize] {
                Span::<AXIS>::new(before, after).place(between);
            }
            gap_ends &= gap_ends - 1;
        }
        last = latest(touched).unwrap_or(last);
    }
    match first {
        None => {}
        Some(only) if only == last => {
            let kept = contour[only].current[AXIS];
            let shift = kept.wrapping_sub(contour[only].original[AXIS]);
            for point in contour.iter_mut() {
                point.current[AXIS] = point.current[AXIS].wrapping_add(shift);
            }
            contour[only].current[AXIS] = kept;
        }
        Some(first) if last - first + 1 < contour.len() => {
            let span = Span::<AXIS>::new(&contour[last], &contour[first]);
            span.place(&mut contour[last + 1..]);
            span.place(&mut contour[..first]);
        }
        Some(_) => {}
    }
}

/// Two touched points on one axis, the lower first.
struct Span<const AXIS: usize> {
    original: [i32; 2],
    shift: [i32; 2],
    low_unscaled: i32,
    low_current: i32,
    slope: i64,
}

impl<const AXIS: usize> Span<AXIS> {
    #[inline(always)]
    fn new(a: &Point, b: &Point) -> Self {
        let (low, high) = if a.unscaled[AXIS] > b.unscaled[AXIS] {
            (b, a)
        } else {
            (a, b)
        };
        let shift = |end: &Point| end.current[AXIS].wrapping_sub(end.original[AXIS]);
        let rise = i64::from(high.current[AXIS]) - i64::from(low.current[AXIS]);
        let run = u64::from(high.unscaled[AXIS].wrapping_sub(low.unscaled[AXIS]) as u32);
        Self {
            original: [low.original[AXIS], high.original[AXIS]],
            shift: [shift(low), shift(high)],
            low_unscaled: low.unscaled[AXIS],
            low_current: low.current[AXIS],
            // Rounded as `ratio` does, but knowing that the run is positive.
            slope: ((rise.unsigned_abs() << 16) + run / 2)
                .checked_div(run)
                .unwrap_or(0) as i64
                * (rise >> 63 | 1),
        }
    }

    /// Points between the two keep their proportion; those outside move with the nearer.
    #[inline(always)]
    fn place(&self, points: &mut [Point]) {
        use std::hint::select_unpredictable as select;
        for point in points {
            let original = point.original[AXIS];
            let run = i64::from(point.unscaled[AXIS]) - i64::from(self.low_unscaled);
            let between = self.low_current.wrapping_add(scale(run, self.slope) as i32);
            let above = select(
                original >= self.original[1],
                original.wrapping_add(self.shift[1]),
                between,
            );
            point.current[AXIS] = select(
                original <= self.original[0],
                original.wrapping_add(self.shift[0]),
                above,
            );
        }
    }
}
