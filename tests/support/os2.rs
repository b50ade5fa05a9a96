//! The `OS/2` table.

use super::Data;

/// The fields that tests set; the rest are zero. Versions end where the specification ends them.
#[derive(Clone, Debug, Default)]
pub struct Os2 {
    pub version: u16,
    pub weight_class: u16,
    pub width_class: u16,
    pub fs_type: u16,
    /// x size, y size, x offset, y offset.
    pub subscript: [i16; 4],
    pub superscript: [i16; 4],
    /// Thickness, position.
    pub strikeout: [i16; 2],
    pub family_class: [u8; 2],
    pub panose: [u8; 10],
    pub unicode_ranges: [u32; 4],
    pub vendor: [u8; 4],
    pub selection: u16,
    /// Ascender, descender, line gap.
    pub typographic: [i16; 3],
    /// Ascent, descent.
    pub windows: [u16; 2],
    pub code_pages: [u32; 2],
    pub x_height: i16,
    pub cap_height: i16,
}

impl Os2 {
    pub const ITALIC: u16 = 0x0001;
    pub const BOLD: u16 = 0x0020;
    pub const USE_TYPO_METRICS: u16 = 0x0080;
    pub const OBLIQUE: u16 = 0x0200;

    pub fn encode(&self) -> Data {
        let mut data = Data::new()
            .u16s([self.version, 0, self.weight_class, self.width_class])
            .u16(self.fs_type)
            .i16s(self.subscript)
            .i16s(self.superscript)
            .i16s(self.strikeout)
            .bytes(self.family_class)
            .bytes(self.panose)
            .u32s(self.unicode_ranges)
            .bytes(self.vendor)
            .u16s([self.selection, 0x20, 0xffff])
            .i16s(self.typographic)
            .u16s(self.windows)
            .u32s(self.code_pages)
            .i16s([self.x_height, self.cap_height])
            .zeros(10);
        data.0
            .truncate([78, 86, 96, 96, 96, 100][usize::from(self.version)]);
        data
    }
}
