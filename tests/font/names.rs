use gridfit::{Font, FontName, GlyphId};

use crate::{
    metrics::post,
    support::{
        Data, FontBuilder, Glyph,
        names::{name_table, utf16},
    },
};

fn font(names: &[([u16; 4], Data)]) -> Font {
    FontBuilder::new(1000)
        .table(b"name", name_table(names))
        .open()
}

#[test]
fn every_platform_is_decoded() {
    let bytes = |bytes: &[u8]| Data::new().bytes(bytes);
    let cases = [
        (0, 3, utf16("Ünï 😀"), "Ünï 😀"),
        (1, 0, bytes(b"Caf\x8e"), "Café"),
        (1, 1, bytes(b"\x93\xfa\x96\x7b"), "日本"),
        (1, 2, bytes(b"\xa4\xa4"), "中"),
        (1, 3, bytes(b"\xc7\xd1"), "한"),
        (1, 7, bytes(b"\x86"), "Ж"),
        (1, 25, bytes(b"\xd6\xd0"), "中"),
        (1, 4, bytes(b"Plain"), "Plain"),
        (2, 0, bytes(b"Plain"), "Plain"),
        (2, 1, utf16("Café"), "Café"),
        (2, 2, bytes(b"Caf\xe9"), "Café"),
        (3, 0, utf16("Symbol"), "Symbol"),
        (3, 2, bytes(b"\0A\x93\xfa"), "A日"),
        (3, 3, bytes(b"\0A\xd6\xd0"), "A中"),
        (3, 4, bytes(b"\0A\xa4\xa4"), "A中"),
        (3, 5, bytes(b"\0A\xc7\xd1"), "A한"),
        (3, 6, bytes(b"\0A\xd0\x65"), "A한"),
        (3, 10, utf16("𠮷"), "𠮷"),
    ];
    for (platform, encoding, text, expected) in cases {
        assert_eq!(
            font(&[([platform, encoding, 0, 1], text)]).family_name(),
            expected
        );
    }
}

#[test]
fn english_and_typographic_names_are_preferred() {
    let font = font(&[
        ([3, 1, 0x409, 1], utf16("Gothic Light")),
        ([3, 1, 0x409, 2], utf16("Regular")),
        ([3, 1, 0x411, 16], utf16("ゴシック")),
        ([3, 1, 0x809, 16], utf16("Gothic")),
        ([3, 1, 0x411, 17], utf16("細")),
    ]);
    assert_eq!((font.family_name(), font.style_name()), ("Gothic", "細"));
    assert_eq!(font.name(FontName::FAMILY).as_deref(), Some("Gothic Light"));
    assert_eq!(font.name(FontName::LICENSE), None);
    let names = font.names();
    assert_eq!(
        (names.len(), names[2].language.as_deref()),
        (5, Some("ja-JP"))
    );
}

#[test]
fn version_1_states_languages_as_tags() {
    let (text, tag) = (utf16("Schrift"), utf16("de-CH"));
    let table = (Data::new().u16s([1, 1, 24]).u16s([0, 4, 0x8000, 1]))
        .size16(text.len())
        .u16(0)
        .u16(1)
        .size16(tag.len())
        .size16(text.len());
    let font = FontBuilder::new(1000).table(b"name", table.bytes(text).bytes(tag));
    assert_eq!(font.open().names()[0].language.as_deref(), Some("de-CH"));
}

#[test]
fn a_font_may_have_no_names() {
    let font = FontBuilder::new(1000).without(b"name").open();
    assert_eq!((font.family_name(), font.names().len()), ("", 0));
}

#[test]
fn records_that_share_one_long_string_stay_within_the_limit() {
    let (count, length) = (5000, 60_000);
    let record = [3, 1, 0x409, 1, length, 0];
    let table = (Data::new().u16s([0, count, 6 + 12 * count]))
        .u16s((0..count).flat_map(|_| record))
        .bytes(utf16(&"a".repeat(30_000)));
    let font = FontBuilder::new(1000).table(b"name", table).open();
    assert_eq!(font.names().len(), (4 << 20) / 60_000);
}

#[test]
fn each_post_version_names_glyphs() {
    let names = |version, rest: Data| {
        let table = post(version, 0.0, [0, 0], false).bytes(rest);
        let font = FontBuilder::new(1000).glyphs(vec![Glyph::blank(); 2]);
        let font = font.table(b"post", table).open();
        [0, 1, 2, 3].map(|glyph| font.glyph_name(GlyphId(glyph)).unwrap_or_default())
    };
    let standard = [".notdef", ".null", "nonmarkingreturn", ""];
    assert_eq!(names(0x0001_0000, Data::new()), standard);
    let indices = Data::new().u16(3).u16s([0, 258, 36]).u8(4).bytes("star");
    assert_eq!(names(0x0002_0000, indices), [".notdef", "star", "A", ""]);
    let offsets = Data::new().u16(3).i8s([0, 35, 1]);
    assert_eq!(names(0x0002_5000, offsets), [".notdef", "A", "space", ""]);
    assert_eq!(names(0x0003_0000, Data::new()), [""; 4]);
}
