//! Rewrites a character map that has only an encoding from before Unicode.
//!
//! read-fonts looks up Unicode, symbol and Mac Roman maps. Any other is put into Unicode once, so
//! that the shaper sees the same glyphs as `Font::glyph`.

use std::collections::BTreeMap;

use read_fonts::{
    FontData, FontRead,
    tables::cmap::{Cmap, EncodingRecord},
};

use super::{
    Bytes,
    encoding::{Charset, Decoder, MAC, WINDOWS},
};

/// The best subtable, if read-fonts cannot use it.
fn best_legacy<'a>(cmap: &Cmap<'a>) -> Option<(&'a EncodingRecord, Charset)> {
    if matches!(cmap.best_subtable(), Some((_, record, _)) if !record.is_mac_roman()) {
        return None;
    }
    let charset = |platform, encoding| Charset::new(platform as u16, encoding);
    // A CJK font's Mac Roman map, if it has one, covers little of it.
    let record = cmap.encoding_records().iter().min_by_key(|record| {
        let platform = record.platform_id() as u16;
        let is_unknown = charset(record.platform_id(), record.encoding_id()) == Charset::Ascii;
        let is_roman = record.is_mac_roman();
        (is_unknown, is_roman, platform != WINDOWS, platform == MAC)
    })?;
    let charset = charset(record.platform_id(), record.encoding_id());
    (!record.is_mac_roman()).then_some((record, charset))
}

/// Whether only the tables of an old encoding can make sense of a `cmap`.
pub(super) fn needs_tables(table: &[u8]) -> bool {
    let cmap = Cmap::read(FontData::new(table)).ok();
    let best = cmap.and_then(|cmap| best_legacy(&cmap));
    best.is_some_and(|(_, charset)| charset.needs_tables())
}

/// A Unicode `cmap` in place of one whose best subtable read-fonts cannot use.
pub(super) fn in_unicode(table: &[u8], decoder: Decoder) -> Option<Vec<u8>> {
    let cmap = Cmap::read(FontData::new(table)).ok()?;
    let (record, charset) = best_legacy(&cmap)?;
    let data = table.get(record.subtable_offset().to_u32() as usize..)?;
    let subtable = record.subtable(cmap.offset_data()).ok()?;
    let glyph = |code: u16| match data.u16_at(0)? {
        2 => high_byte_glyph(data, code).map(u32::from),
        _ => Some(subtable.map_codepoint(code)?.to_u32()),
    };
    let mut glyphs = BTreeMap::new();
    for code in 0..=u16::MAX {
        if let Some(glyph @ 1..) = glyph(code)
            && let Some(character) = charset.character(code, decoder)
        {
            glyphs.entry(character).or_insert(glyph);
        }
    }
    Some(segmented_table(&glyphs))
}

/// Format 2: the first byte picks a range for the second, and range 0 serves one-byte codes.
fn high_byte_glyph(subtable: &[u8], code: u16) -> Option<u16> {
    const KEYS: usize = 6;
    const RANGES: usize = KEYS + 2 * 256;
    let [high, low] = code.to_be_bytes();
    let first_byte = if high == 0 { low } else { high };
    let key = subtable.size16_at(KEYS + 2 * usize::from(first_byte))?;
    if (key == 0) != (high == 0) {
        return None;
    }
    let range = subtable.get(RANGES + key..)?;
    let index = usize::from(low).checked_sub(range.size16_at(0)?)?;
    if index >= range.size16_at(2)? {
        return None;
    }
    let glyph = range.u16_at(6 + range.size16_at(6)? + 2 * index)?;
    (glyph != 0).then_some(glyph.wrapping_add(range.u16_at(4)?))
}

/// A `cmap` with one format 12 subtable.
fn segmented_table(glyphs: &BTreeMap<char, u32>) -> Vec<u8> {
    let count = glyphs.len() as u32;
    let (one_record, windows_full_unicode, offset) = (1, 3 << 16 | 10, 12);
    let (format, length, language) = (12 << 16, 16 + 12 * count, 0);
    let header = [one_record, windows_full_unicode, offset];
    let groups = glyphs
        .iter()
        .flat_map(|(&character, &glyph)| [character.into(), character.into(), glyph]);
    let words = header.into_iter().chain([format, length, language, count]);
    words.chain(groups).flat_map(u32::to_be_bytes).collect()
}
