//! `kern` tables and legacy character maps, as a layout sees them.

use gridfit::{Font, Fonts, GlyphOptions, Hinting, Text};

use crate::{
    charmap,
    support::{Data, FontBuilder, Glyph},
};

const HORIZONTAL: u16 = 1;
const MINIMUM: u16 = 2;
const CROSS_STREAM: u16 = 4;
const OVERRIDE: u16 = 8;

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

fn pair_list(pairs: &[[i16; 3]]) -> Data {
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

/// Each glyph's id, and its place relative to the first in font units.
fn set(font: Font, text: &str) -> Vec<(u32, f32, f32)> {
    let options = GlyphOptions::new().with_hinting(Hinting::None);
    let text = Text::new(text)
        .with_size(font.units_per_em().into())
        .with_options(options);
    let layout = Fonts::from(font).layout(&text).unwrap();
    let runs = layout.lines()[0].runs();
    let glyphs = Vec::from_iter(runs.iter().flat_map(|run| run.glyphs()));
    Vec::from_iter(
        glyphs
            .iter()
            .map(|glyph| (glyph.id.0, glyph.x - glyphs[0].x, glyphs[0].y - glyph.y)),
    )
}

fn kerning(font: &FontBuilder) -> [f32; 4] {
    ["AV", "AT", "VA", "AA"].map(|pair| set(font.open(), pair)[1].1 - 60.0)
}

#[test]
fn pairs_add_up_across_subtables() {
    let first = pairs(HORIZONTAL, &[[1, 2, -10], [2, 1, -20]]);
    let second = pairs(HORIZONTAL, &[[1, 2, -4], [1, 3, 6]]);
    let vertical = pairs(0, &[[1, 1, -30]]);
    assert_eq!(
        kerning(&kerned(&[first, second, vertical])),
        [-14.0, 6.0, -20.0, 0.0]
    );
}

#[test]
fn classes_work_in_both_layouts_of_their_rows() {
    for from_subtable in [false, true] {
        let font = kerned(&[classes(HORIZONTAL, from_subtable)]);
        assert_eq!(kerning(&font), [-10.0, -10.0, -20.0, 0.0]);
    }
}

#[test]
fn subtables_override_and_limit_the_sum() {
    let font = kerned(&[
        classes(HORIZONTAL, false),
        pairs(HORIZONTAL | OVERRIDE, &[[1, 3, 4]]),
        pairs(
            HORIZONTAL | MINIMUM,
            &[[1, 1, -6], [1, 2, -16], [2, 1, -16]],
        ),
    ]);
    assert_eq!(kerning(&font), [-10.0, 4.0, -16.0, 0.0]);
}

#[test]
fn cross_stream_values_raise_glyphs() {
    for coverage in [
        HORIZONTAL | CROSS_STREAM,
        HORIZONTAL | CROSS_STREAM | OVERRIDE,
    ] {
        let font = kerned(&[pairs(coverage, &[[1, 2, 12]])]).open();
        assert_eq!(set(font, "AV")[1], (2, 60.0, 12.0));
    }
}

#[test]
fn apples_header_is_read() {
    let list = pair_list(&[[1, 2, -8]]);
    let table = Data::new()
        .u32s([0x0001_0000, 1])
        .size32(8 + list.len())
        .u16s([0, 0]);
    assert_eq!(
        kerning(&letters().table(b"kern", table.bytes(list))),
        [-8.0, 0.0, 0.0, 0.0]
    );
}

#[test]
fn a_legacy_character_map_reaches_the_shaper() {
    let font = charmap::font_with(&[(3, 2, charmap::format2(&[(0x82a0, 20), (0x93fa, 30)]))]);
    assert_eq!(set(font, "あ日"), [(20, 0.0, 0.0), (30, 1000.0, 0.0)]);
}
