//! Points, and the two zones that hold them.

/// Flags of a [`Point`]. Touch flags are indexed by axis.
pub(crate) const ON_CURVE: u32 = 1;
pub(super) const TOUCHED: [u32; 2] = [2, 4];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(32))]
pub(crate) struct Point {
    /// Where instructions have put it.
    pub current: [i32; 2],
    /// Where scaling put it.
    pub original: [i32; 2],
    /// Where it was before scaling.
    pub unscaled: [i32; 2],
    pub flags: u32,
}

/// A stretch of the machine's points. The twilight zone comes first and is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Zone {
    pub start: u32,
    pub len: u32,
}

impl Zone {
    #[inline(always)]
    pub fn is_twilight(self) -> bool {
        self.start == 0
    }

    /// The index of a point, whose number is cut to 16 bits as most instructions do.
    #[inline(always)]
    pub fn find(self, number: i64) -> Option<usize> {
        self.find_uncut(i64::from(number as u16))
    }

    #[inline(always)]
    pub fn find_uncut(self, number: i64) -> Option<usize> {
        ((number as u64) < u64::from(self.len)).then(|| self.start as usize + number as usize)
    }
}
