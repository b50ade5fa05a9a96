//! Placing points between others: IP and IUP.

use crate::hint::{
    machine::Machine,
    math::{mul_div, ratio, scale},
    stack::Step,
    zone::{Point, TOUCHED},
};

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    pub fn ip(&mut self, points: &[i64]) -> Option<()> {
        let (base, zone) = (self.reference(0, 1)?, self.zp[2]);
        let is_in_twilight = self.zp.iter().any(|zone| zone.is_twilight());
        // Only ratios of these are used, so font units need no scaling.
        let designed = |machine: &Self, to: usize| {
            if is_in_twilight {
                machine.original_distance(to, base)
            } else if machine.unit_scale[0] == machine.unit_scale[1] {
                let points = &machine.memory.points;
                machine
                    .vectors
                    .project_original(points[to].unscaled, points[base].unscaled)
            } else {
                machine.stretched_distance(to, base)
            }
        };
        let ranges = self
            .reference(1, 2)
            .map(|end| (designed(self, end), self.current_distance(end, base)));
        let (old_range, new_range) = ranges.unwrap_or_default();
        for index in points
            .iter()
            .rev()
            .filter_map(|&point| zone.find_uncut((point as u32).into()))
        {
            let old = designed(self, index);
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
    let is_touched = |point: &Point| point.flags & TOUCHED[AXIS] != 0;
    let Some(first) = contour.iter().position(is_touched) else {
        return;
    };
    let mut last = first;
    for next in first + 1..contour.len() {
        if is_touched(&contour[next]) {
            if last + 1 < next {
                Span::<AXIS>::new(&contour[last], &contour[next])
                    .place(&mut contour[last + 1..next]);
            }
            last = next;
        }
    }
    if last == first {
        let shift = contour[first].current[AXIS].wrapping_sub(contour[first].original[AXIS]);
        for point in contour.iter_mut().filter(|point| !is_touched(point)) {
            point.current[AXIS] = point.current[AXIS].wrapping_add(shift);
        }
    } else {
        let span = Span::<AXIS>::new(&contour[last], &contour[first]);
        span.place(&mut contour[last + 1..]);
        span.place(&mut contour[..first]);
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
        let rise = i64::from(high.current[AXIS]) - i64::from(low.current[AXIS]);
        let run = i64::from(high.unscaled[AXIS]) - i64::from(low.unscaled[AXIS]);
        Self {
            original: [low.original[AXIS], high.original[AXIS]],
            shift: [low, high].map(|end| end.current[AXIS].wrapping_sub(end.original[AXIS])),
            low_unscaled: low.unscaled[AXIS],
            low_current: low.current[AXIS],
            slope: if run == 0 { 0 } else { ratio(rise, run) },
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
