//! What TrueType glyphs are loaded from, and how font units become positions.

use super::{location::Location, tables::Tables};
use crate::{
    font::Font,
    hint::{Dialect, SizeProgram, math::scale},
};

/// The scale of unhinted glyphs, in 16.16.
pub(super) const UNHINTED_SCALE: i64 = 256 << 16;

/// What to load glyphs from, and how.
pub(super) struct GlyphSource<'a> {
    pub font: &'a Font,
    pub tables: &'a Tables,
    pub location: Option<&'a Location>,
    /// From font units, in 16.16.
    pub scale: [i64; 2],
    pub program: Option<&'a SizeProgram>,
}

impl GlyphSource<'_> {
    #[inline(always)]
    pub fn place(&self, units: [i32; 2]) -> [i32; 2] {
        [
            scale(units[0].into(), self.scale[0]) as i32,
            scale(units[1].into(), self.scale[1]) as i32,
        ]
    }

    /// Scales a point that a 16.16 variation delta has moved, by way of 26.6 font units.
    pub fn place_varied(&self, units: [i32; 2], delta: [i32; 2]) -> [i32; 2] {
        [0, 1].map(|axis| {
            let fine = (i64::from(units[axis]) << 6) + ((i64::from(delta[axis]) + 512) >> 10);
            ((scale(fine, self.scale[axis]) + 32) >> 6) as i32
        })
    }

    /// The grid that phantom points and offsets snap to on an axis, in 26.6.
    #[inline]
    pub fn grid(program: &SizeProgram, axis: usize) -> i32 {
        let settings = program.settings();
        if settings.dialect == Dialect::ClearType && settings.fine_axis() == axis {
            4
        } else {
            64
        }
    }
}

/// A 16.16 variation delta in whole font units.
pub(super) fn whole_units(delta: i32) -> i32 {
    ((i64::from(delta) + 0x8000) >> 16) as i32
}
