use gridfit::{ErrorKind, Font, GlyphId};

use crate::support::{Data, FontBuilder, cmap::*, names::name_table};

fn format0(glyphs: &[(u8, u8)]) -> Data {
    let mut array = [0; 256];
    for &(code, glyph) in glyphs {
        array[usize::from(code)] = glyph;
    }
    subtable(0, Data::new().bytes(array))
}

/// One segment for each code, reached by a delta that wraps around.
fn format4(glyphs: &[(u16, u16)]) -> Data {
    let segments = || glyphs.iter().copied().chain([(0xffff, 0)]);
    let codes = || segments().map(|(code, _)| code);
    let body = (Data::new().size16(2 * segments().count()).zeros(6))
        .u16s(codes())
        .u16(0)
        .u16s(codes())
        .u16s(segments().map(|(code, glyph)| glyph.wrapping_sub(code)))
        .u16s(segments().map(|_| 0));
    subtable(4, body)
}

/// Format 12 or 13, from first code, last code and glyph.
fn groups(format: u16, groups: &[[u32; 3]]) -> Data {
    let header = Data::new().u16s([format, 0]).size32(16 + 12 * groups.len());
    (header.u32(0).size32(groups.len())).u32s(groups.iter().flatten().copied())
}

#[track_caller]
fn assert_maps(font: &Font, expected: &[(char, u32)]) {
    let mut expected = Vec::from_iter(expected.iter().map(|&(c, glyph)| (c, GlyphId(glyph))));
    expected.sort();
    assert_eq!(font.characters(), expected);
    for (character, glyph) in expected {
        assert_eq!(font.glyph(character), Some(glyph));
    }
    assert_eq!(font.glyph('z'), None);
}

#[test]
fn mac_roman_is_translated() {
    let font = font_with(&[(1, 0, format0(&[(b'A', 1), (0x8e, 2), (0xaa, 3)]))]);
    assert_maps(&font, &[('A', 1), ('é', 2), ('™', 3)]);
    assert_eq!(font.glyph('\u{8e}'), None);
}

#[test]
fn mac_cyrillic_is_translated() {
    let font = font_with(&[(1, 7, format0(&[(b'A', 1), (0x86, 2)]))]);
    assert_maps(&font, &[('A', 1), ('Ж', 2)]);
}

#[test]
fn format_2_reads_each_legacy_cjk_encoding() {
    let cases = [
        (3, 2, [(0x82a0, 'あ'), (0x93fa, '日')]),
        (1, 1, [(0x82a0, 'あ'), (0x93fa, '日')]),
        (3, 3, [(0xbaba, '汉'), (0xd6d0, '中')]),
        (3, 4, [(0xa4a4, '中'), (0xba7e, '漢')]),
        (3, 5, [(0xb1db, '글'), (0xc7d1, '한')]),
        (3, 6, [(0x8b69, '글'), (0xd065, '한')]),
        (3, 6, [(0xd932, '、'), (0xf7d3, '漢')]),
        (3, 6, [(0x8461, 'ㅏ'), (0x8841, 'ㄱ')]),
    ];
    for (platform, encoding, [first, second]) in cases {
        let subtable = format2(&[(0x41, 1), (first.0, 2), (second.0, 30)]);
        let font = font_with(&[(platform, encoding, subtable)]);
        assert_maps(&font, &[('A', 1), (first.1, 2), (second.1, 30)]);
    }
}

#[test]
fn a_legacy_map_in_format_4_wins_over_mac_roman() {
    let font = font_with(&[
        (1, 0, format0(&[(b'A', 9)])),
        (3, 2, format4(&[(0x41, 1), (0xb1, 3), (0x82a0, 2)])),
    ]);
    assert_maps(&font, &[('A', 1), ('あ', 2), ('ｱ', 3)]);
}

#[test]
fn unicode_wins_over_legacy_maps() {
    let font = font_with(&[
        (3, 1, format4(&[(0x3042, 5)])),
        (3, 2, format2(&[(0x82a0, 2)])),
    ]);
    assert_maps(&font, &[('あ', 5)]);
}

#[test]
fn a_lean_font_does_without_the_large_old_encodings_or_is_refused() {
    let names = name_table(&[
        ([1, 0, 0, 1], Data::new().bytes(b"Caf\x8e")),
        ([3, 2, 0x411, 1], Data::new().bytes([0x93, 0xfa])),
    ]);
    let file = |encoding| {
        let font = builder(&[(3, encoding, format4(&[(0x82a0, 1)]))]);
        font.table(b"name", &names).build()
    };
    let texts = |font: Font| Vec::from_iter(font.names().into_iter().map(|name| name.text));
    let lean = Font::from_bytes_lean(file(1)).unwrap();
    assert_maps(&lean, &[('\u{82a0}', 1)]);
    assert_eq!(texts(lean), ["Café"]);
    assert_eq!(texts(Font::from_bytes(file(2)).unwrap()), ["Café", "日"]);
    let error = Font::from_bytes_lean(file(2)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert!(error.to_string().contains("older than Unicode"));
}

#[test]
fn a_symbol_font_answers_for_latin_1() {
    let font = font_with(&[(3, 0, format4(&[(0xf041, 4), (0xf0e9, 5)]))]);
    assert_maps(&font, &[('\u{f041}', 4), ('\u{f0e9}', 5)]);
    assert_eq!(font.glyph('A'), Some(GlyphId(4)));
    assert_eq!(font.glyph('é'), Some(GlyphId(5)));
}

#[test]
fn format_6_maps_one_range() {
    let first_count_glyphs = Data::new().u16s([0x3b1, 3]).u16s([7, 0, 9]);
    let font = font_with(&[(0, 3, subtable(6, first_count_glyphs))]);
    assert_maps(&font, &[('α', 7), ('γ', 9)]);
}

#[test]
fn formats_12_and_13_reach_past_the_basic_plane() {
    let group = [[0x1f600, 0x1f601, 4]];
    assert_maps(
        &font_with(&[(3, 10, groups(12, &group))]),
        &[('😀', 4), ('😁', 5)],
    );
    assert_maps(
        &font_with(&[(0, 6, groups(13, &group))]),
        &[('😀', 4), ('😁', 4)],
    );
}

#[test]
fn format_14_gives_default_and_special_variants() {
    let default = Data::new().u32(1).size24('葛' as usize).u8(0);
    let special = Data::new().u32(1).size24('辻' as usize).u16(8);
    let variants = (Data::new()
        .u16(14)
        .size32(21 + default.len() + special.len()))
    .u32(1)
    .size24(0xe0100)
    .size32(21)
    .size32(21 + default.len())
    .bytes(default)
    .bytes(special);
    let plain = format4(&[('葛' as u16, 1), ('辻' as u16, 2)]);
    let font = font_with(&[(0, 5, variants), (3, 1, plain)]);
    assert_eq!(font.glyph_variant('葛', '\u{e0100}'), Some(GlyphId(1)));
    assert_eq!(font.glyph_variant('辻', '\u{e0100}'), Some(GlyphId(8)));
    assert_eq!(font.glyph_variant('辻', '\u{e0101}'), None);
    assert_eq!(font.glyph('辻'), Some(GlyphId(2)));
}

#[test]
fn glyphs_that_do_not_exist_are_not_mapped() {
    let font = font_with(&[(3, 1, format4(&[(0x41, 99), (0x42, 100)]))]);
    assert_maps(&font, &[('A', 99)]);
}

#[test]
fn a_font_may_have_no_map() {
    assert_maps(&FontBuilder::new(1000).without(b"cmap").open(), &[]);
}
