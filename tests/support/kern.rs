//! `kern` tables.

use super::{Data, FontBuilder, Glyph};

/// A, V and T are glyphs 1 to 3, each 60 of 100 units wide.
pub fn letters() -> FontBuilder {
    let letter = Glyph::rectangle(0, 0, 50, 70).advance(60);
    "AVT".chars().fold(FontBuilder::new(100), |font, c| {
        font.character(c, letter.clone())
    })
}

pub fn kerned(subtables: &[Data]) -> FontBuilder {
    let header = Data::new().u16(0).size16(subtables.len());
    letters().table(b"kern", subtables.iter().fold(header, Data::bytes))
}

pub fn pair_list(pairs: &[[i16; 3]]) -> Data {
    Data::new()
        .size16(pairs.len())
        .zeros(6)
        .i16s(pairs.concat())
}

/// Format 0, from left glyph, right glyph and value.
pub fn pairs(coverage: u16, pairs: &[[i16; 3]]) -> Data {
    let list = pair_list(pairs);
    Data::new()
        .u16(0)
        .size16(6 + list.len())
        .u16(coverage)
        .bytes(list)
}

/// Format 2: A before V or T by -10, and V or T before A by -20.
pub fn classes(coverage: u16, rows_count_from_subtable: bool) -> Data {
    let (row_width, left, right, array, length) = (6, 14, 24, 34, 52);
    let origin = if rows_count_from_subtable { array } else { 0 };
    Data::new()
        .u16s([0, length, 0x200 | coverage])
        .u16s([row_width, left, right, array])
        .u16s([1, 3])
        .u16s([1, 2, 2].map(|row| origin + row * row_width))
        .u16s([1, 3])
        .u16s([2, 4, 4])
        .i16s([[0, 0, 0], [0, 0, -10], [0, -20, 0]].concat())
}
