//! Storage and the control value table.

use crate::hint::{
    library::Library,
    machine::Machine,
    math::{length, ratio, scale, shift_rounded},
};

/// Negative indices become too large to be found.
#[inline(always)]
fn position(index: i64) -> usize {
    usize::try_from(index as u64).unwrap_or(usize::MAX)
}

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    #[inline(always)]
    pub fn rs(&self, library: &Library, index: i64) -> i64 {
        match self.memory.storage.get(position(index)) {
            Some(&value) if !self.hides_storage(library, index) => value,
            _ => 0,
        }
    }

    #[inline(always)]
    pub fn ws(&mut self, [index, value]: [i64; 2]) {
        if let Some(cell) = self.memory.storage.get_mut(position(index)) {
            *cell = value;
            self.progress.storage.include(position(index));
        }
    }

    /// With pixels that are not square, how the scale along the projection vector compares with
    /// that of the control values, in 16.16.
    #[cold]
    fn stretch(&self) -> i64 {
        let ppem = self.settings.ppem;
        let [x, y] = [0, 1].map(|axis| {
            let share = ratio(ppem[axis], ppem[self.settings.major_axis()]);
            shift_rounded::<14>(share * i64::from(self.vectors.projection[axis]))
        });
        length(x, y)
    }

    #[inline(always)]
    fn stretched(&self, value: i64) -> i64 {
        if self.is_square {
            value
        } else {
            scale(value, self.stretch())
        }
    }

    #[inline(always)]
    fn unstretched(&self, value: i64) -> i64 {
        if self.is_square {
            value
        } else {
            ratio(value, self.stretch())
        }
    }

    #[inline(always)]
    pub fn mppem(&self) -> i64 {
        self.stretched(self.ppem)
    }

    /// From font units to the scale of the control values.
    pub fn scale_units(&self, units: i64) -> i64 {
        scale(units, self.settings.scale[self.settings.major_axis()])
    }

    #[inline(always)]
    pub fn rcvt(&self, index: i64) -> Option<i64> {
        Some(self.stretched(*self.memory.control_values.get(position(index))?))
    }

    #[inline(always)]
    fn control_value_mut(&mut self, index: i64) -> Option<&mut i64> {
        let cell = self.memory.control_values.get_mut(position(index))?;
        self.progress.control_values.include(position(index));
        Some(cell)
    }

    #[inline(always)]
    pub fn wcvtp(&mut self, [index, pixels]: [i64; 2]) -> Option<()> {
        *self.control_value_mut(index)? = self.unstretched(pixels);
        Some(())
    }

    pub fn wcvtf(&mut self, [index, units]: [i64; 2]) -> Option<()> {
        *self.control_value_mut(index)? = self.scale_units(units);
        Some(())
    }

    pub(super) fn add_to_control_value(&mut self, index: i64, pixels: i64) -> Option<()> {
        let change = self.unstretched(pixels);
        self.control_value_mut(index)
            .map(|cell| *cell = cell.wrapping_add(change))
    }
}
