//! Character maps.

use gridfit::Font;

use super::{Data, FontBuilder, Glyph};

/// A font of 100 glyphs with a subtable for each platform and encoding.
pub fn builder(subtables: &[(u16, u16, Data)]) -> FontBuilder {
    let mut records = Data::new().u16(0).size16(subtables.len());
    let mut contents = Data::new();
    for (platform, encoding, subtable) in subtables {
        let offset = 4 + 8 * subtables.len() + contents.len();
        records = records.u16s([*platform, *encoding]).size32(offset);
        contents = contents.bytes(subtable);
    }
    let font = FontBuilder::new(1000).glyphs(vec![Glyph::blank(); 99]);
    font.table(b"cmap", records.bytes(contents))
}

pub fn font_with(subtables: &[(u16, u16, Data)]) -> Font {
    builder(subtables).open()
}

pub fn subtable(format: u16, body: Data) -> Data {
    let language = 0;
    let header = Data::new().u16(format).size16(6 + body.len());
    header.u16(language).bytes(body)
}

/// One range for each code, of which at most one may have a single byte.
pub fn format2(glyphs: &[(u16, u16)]) -> Data {
    const DELTA: u16 = 7;
    let mut glyphs = glyphs.to_vec();
    if glyphs[0].0 > 0xff {
        glyphs.insert(0, (0, DELTA));
    }
    let (mut keys, mut ranges, mut array) = ([0; 256], Data::new(), Data::new());
    for (index, &(code, glyph)) in glyphs.iter().enumerate() {
        keys[usize::from(code >> 8)] = 8 * index as u16;
        let to_array = 8 * (glyphs.len() - index) - 6 + array.len();
        ranges = ranges.u16s([code & 0xff, 1, DELTA]).size16(to_array);
        array = array.u16(glyph.wrapping_sub(DELTA));
    }
    subtable(2, Data::new().u16s(keys).bytes(ranges).bytes(array))
}
