//! `kern` tables and legacy character maps, as a layout sees them.

use gridfit::{Font, Fonts, GlyphOptions, Hinting, Text};

use crate::support::{Data, FontBuilder, cmap, kern::*};

const HORIZONTAL: u16 = 1;
const MINIMUM: u16 = 2;
const CROSS_STREAM: u16 = 4;
const OVERRIDE: u16 = 8;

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
    let font = cmap::font_with(&[(3, 2, cmap::format2(&[(0x82a0, 20), (0x93fa, 30)]))]);
    assert_eq!(set(font, "あ日"), [(20, 0.0, 0.0), (30, 1000.0, 0.0)]);
}

#[test]
fn kerning_holds_however_often_a_size_is_used() {
    let mut fonts = Fonts::from(kerned(&[pairs(HORIZONTAL, &[[1, 2, -20]])]).open());
    let mut width = |text: &str| {
        fonts
            .layout(&Text::new(text).with_size(100.0))
            .unwrap()
            .width()
    };
    let first = ["AV", "VA"].map(&mut width);
    assert!(first[0] < first[1]);
    for _ in 0..100 {
        assert_eq!(width("A") + width("V"), first[1]);
    }
    assert_eq!(["AV", "VA"].map(width), first);
}
