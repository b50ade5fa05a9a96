//! Bytecode that `auto` must not use, and bytecode that only our interpreter may run.

use gridfit::{Font, GlyphId, Rasterizer, Target};

use super::{AUTO, FULL, NONE, VERTICAL, advance, bounds, outline, points, scaled};
use crate::support::{Component, FontBuilder, Glyph, bytecode::*};

const SVTCA_Y: u8 = 0x00;
const MDAP: u8 = 0x2e;
const SHPIX: u8 = 0x38;
const MDRP_MIN_ROUND: u8 = 0xcc;
const MIAP: u8 = 0x3e;

fn square() -> Glyph {
    Glyph::rectangle(128, 0, 640, 640)
}

/// Raises a corner by the same 64ths of a pixel at every size.
fn nudged(by: i16) -> Glyph {
    let [high, low] = by.to_be_bytes();
    square().program([SVTCA_Y, PUSHB, 1, MDAP, PUSHW + 1, 0, 1, high, low, SHPIX])
}

/// Drops a corner to the height of control value 0, as if the point had once been another.
fn stale() -> Glyph {
    square().program([SVTCA_Y, PUSHB + 1, 1, 0, MIAP])
}

fn font(glyphs: impl IntoIterator<Item = Glyph>) -> Font {
    FontBuilder::new(1024)
        .control_values(&[400])
        .glyphs(glyphs)
        .open()
}

#[track_caller]
fn assert_whole(font: &Font, glyph: u32) {
    for target in [Target::Gray, Target::Mono, Target::Lcd] {
        let hinted = points(&outline(font, 16.0, AUTO.with_target(target), glyph));
        let plain = points(&outline(font, 16.0, NONE, glyph));
        let mut moves = hinted.as_flattened().iter().zip(plain.as_flattened());
        assert!(
            moves.all(|(a, b)| a.abs_diff(*b) <= 32),
            "{target:?}: {hinted:?}"
        );
    }
}

#[test]
fn auto_passes_over_a_program_that_flings_a_point_and_named_modes_run_it() {
    let font = font([
        nudged(256 * 64),
        Glyph::composite([Component::at(1, 0, 0)]),
        nudged(40),
    ]);
    assert_whole(&font, 1);
    assert_whole(&font, 2);
    assert_eq!(
        bounds(&points(&outline(&font, 16.0, VERTICAL, 1)))[3],
        266 * 64
    );
    assert_eq!(points(&outline(&font, 16.0, AUTO, 3))[1], [128, 680]);
}

#[test]
fn a_move_of_a_few_pixels_counts_only_in_a_font_that_fails_its_trial() {
    assert_eq!(
        points(&outline(&font([nudged(200)]), 16.0, AUTO, 1))[1],
        [128, 840]
    );
    let careless = font([nudged(200), stale()]);
    assert_whole(&careless, 1);
    assert_whole(&careless, 2);
}

/// Floats a pixel above the baseline at every size.
fn floating() -> Glyph {
    let raise = |point| [PUSHB + 2, point, 64, point, MDAP, SHPIX];
    let code = [SVTCA_Y].into_iter().chain((0..4).flat_map(raise));
    square().program(code.collect::<Vec<_>>())
}

/// A font in which only the first glyphs still have programs.
fn redrawn(hinted: impl IntoIterator<Item = Glyph>) -> Font {
    font(hinted.into_iter().chain(std::iter::repeat_n(square(), 8)))
}

#[test]
fn a_partly_hinted_font_that_fails_its_trial_is_trusted_in_no_glyph() {
    let broken = redrawn([floating(), nudged(120), stale()]);
    let plain = FontBuilder::new(1024).glyph(square());
    let mut maxp = plain.tables()[b"maxp"].as_ref().to_vec();
    // A font that claims no glyph programs goes to the autohinter.
    maxp[26..28].fill(0);
    let unhinted = plain.table(b"maxp", &maxp).open();
    for target in [Target::Gray, Target::Mono, Target::Lcd] {
        for (size, glyph) in [(11.0, 1), (12.0, 2), (24.0, 1), (16.0, 3), (13.0, 4)] {
            let draw = |font, glyph| points(&outline(font, size, AUTO.with_target(target), glyph));
            assert_eq!(
                draw(&broken, glyph),
                draw(&unhinted, 1),
                "{target:?} {size}"
            );
        }
    }
    let bottom = |options| bounds(&points(&outline(&broken, 16.0, options, 1)))[1];
    assert_eq!([AUTO, VERTICAL, FULL].map(bottom), [0, 64, 64]);
}

#[test]
fn a_partly_hinted_font_that_passes_its_trial_keeps_its_bytecode() {
    let sound = redrawn([floating(), nudged(120)]);
    assert_eq!(bounds(&points(&outline(&sound, 16.0, AUTO, 1)))[1], 64);
    assert_eq!(points(&outline(&sound, 16.0, AUTO, 2))[1], [128, 760]);
}

#[test]
fn a_glyph_past_those_that_the_font_is_judged_by_gets_a_trial_of_its_own() {
    let glyphs = std::iter::repeat_n(square(), 300).chain([stale(), nudged(280)]);
    let font = FontBuilder::new(1024)
        .control_values(&[350])
        .glyphs(glyphs)
        .open();
    assert_whole(&font, 301);
    assert_eq!(points(&outline(&font, 16.0, AUTO, 302))[1], [128, 920]);
}

#[test]
fn the_verdict_is_the_same_whatever_was_drawn_first_and_covers_advances() {
    let stretched = square()
        .advance(768)
        .program([PUSHW + 1, 0, 5, 0x10, 0, SHPIX]);
    let fresh = || font([nudged(200), stale(), stretched.clone()]);
    let (used, mut rasterizer) = (fresh(), Rasterizer::new());
    for (size, glyph) in [(40.0, 2), (9.0, 1), (16.0, 2), (16.0, 1)] {
        let drawn = rasterizer.outline(&scaled(&used, size, AUTO), GlyphId(glyph));
        assert_eq!(
            points(drawn.unwrap()),
            points(&outline(&fresh(), size, AUTO, glyph))
        );
    }
    assert_eq!(
        [FULL, AUTO].map(|mode| advance(&used, 16.0, mode.with_target(Target::Mono), 3)),
        [76.0, 12.0]
    );
}

#[test]
fn a_font_whose_header_is_named_bhed_is_hinted_by_our_interpreter() {
    let undefined_call = square().program([SVTCA_Y, PUSHB + 1, 1, 40, SHPIX, PUSHB, 9, CALL]);
    let usual = FontBuilder::new(1024).glyph(undefined_call);
    let renamed = usual
        .clone()
        .without(b"head")
        .table(b"bhed", &usual.tables()[b"head"]);
    let drawn = outline(&renamed.open(), 16.0, FULL, 1);
    assert_eq!(points(&drawn), [[128, 0], [128, 680], [640, 640], [640, 0]]);
    assert!(drawn.hint_error().is_some());
}

#[test]
fn a_font_with_no_fpgm_or_prep_starts_from_the_default_graphics_state() {
    // FreeType 2.14.3 starts from zeros here, and rounds this stroke away.
    let hairline = Glyph::rectangle(0, 0, 640, 20).program([SVTCA_Y, PUSHB, 1, MDRP_MIN_ROUND]);
    assert_eq!(
        points(&outline(&font([hairline]), 11.0, FULL, 1))[1],
        [0, 64]
    );
}

#[test]
fn a_common_letter_may_move_less_than_a_rare_glyph() {
    let drawn = points(&outline(&font([nudged(280)]), 16.0, AUTO, 1));
    assert_eq!(drawn[1], [128, 640]);
}
