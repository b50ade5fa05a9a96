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

/// A font with variation sequences too: a character, a selector and a glyph, by rising selector.
pub fn with_variants(font: FontBuilder, variants: &[(char, char, u16)]) -> FontBuilder {
    let (records_end, mapping_len) = (10 + 11 * variants.len(), 9);
    let (mut records, mut mappings) = (Data::new(), Data::new());
    for &(character, selector, glyph) in variants {
        records = (records.size24(selector as usize).u32(0)).size32(records_end + mappings.len());
        mappings = mappings.u32(1).size24(character as usize).u16(glyph);
    }
    let header = Data::new()
        .u16(14)
        .size32(records_end + mapping_len * variants.len());
    let sequences = header.size32(variants.len()).bytes(records).bytes(mappings);
    let directory = Data::new().u16s([0, 2]).u16s([0, 5]).u32(20);
    let directory = directory.u16s([3, 10]).size32(20 + sequences.len());
    let characters = font.tables()[b"cmap"][12..].to_vec();
    font.table(b"cmap", directory.bytes(sequences).bytes(characters))
}
