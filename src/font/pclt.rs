//! The `PCLT` table, which describes a font to PCL 5 printers.

use super::{Bytes, Font, encoding::Charset};

pub(super) struct Pclt {
    /// The width of a space, in font units like the two heights.
    pub pitch: u16,
    pub x_height: u16,
    pub cap_height: u16,
    /// Posture in bits 0 and 1, width in 2 to 4, structure in 5 to 9.
    pub style: u16,
    pub type_family: u16,
    pub symbol_set: u16,
    pub typeface: String,
    /// From -7, the thinnest, to 7; 0 is regular and 3 bold.
    pub stroke_weight: i8,
    /// From -5, the narrowest, to 3; 0 is normal.
    pub width_type: i8,
    pub serif_style: u8,
}

impl Font {
    pub(super) fn pclt(&self) -> Option<Pclt> {
        let table = self.table(b"PCLT")?;
        let typeface = Charset::Latin1.decode_without_tables(table.get(20..36)?)?;
        Some(Pclt {
            pitch: table.u16_at(8)?,
            x_height: table.u16_at(10)?,
            style: table.u16_at(12)?,
            type_family: table.u16_at(14)?,
            cap_height: table.u16_at(16)?,
            symbol_set: table.u16_at(18)?,
            typeface: typeface.trim_end_matches(['\0', ' ']).into(),
            stroke_weight: table.i8_at(50)?,
            width_type: table.i8_at(51)?,
            serif_style: table.u8_at(52)?,
        })
    }
}
