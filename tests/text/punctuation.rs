//! Punctuation that the first font lacks takes a font that its paragraph uses.

use crate::*;

/// The fonts by their initials. The unrelated one comes first, and has every mark but no letter.
fn collection() -> Fonts {
    let fonts = [
        boxes("Latin", ' '..='~'),
        boxes("Unrelated", "。、「」！ー।→".chars()),
        boxes("Japanese", "あア日。、「」！ー→".chars()),
        boxes("Korean", "한。、".chars()),
        boxes("Devanagari", "ह।".chars()),
        boxes("Bengali", "ব।".chars()),
    ];
    fonts.iter().map(FontBuilder::open).collect()
}

/// The initial of each glyph's font.
fn initials(fonts: &mut Fonts, text: Text) -> String {
    let layout = fonts.layout(&text).unwrap();
    let initials = |run: &GlyphRun| run.font().family_name()[..1].repeat(run.glyphs().len());
    runs(&layout).into_iter().map(initials).collect()
}

#[track_caller]
fn assert_fonts(cases: &[(&str, &str)]) {
    let mut used = collection();
    for &(string, expected) in cases {
        for fonts in [&mut collection(), &mut used] {
            assert_eq!(initials(fonts, text(string)), expected, "{string:?}");
        }
    }
}

#[test]
fn a_mark_after_a_latin_letter_takes_the_font_of_the_text_before_that() {
    assert_fonts(&[
        ("あA。", "JLJ"),
        ("アA！1ー", "JLJLJ"),
        ("한 ab、한、", "KLLLKKK"),
        ("ह a। ह।", "DLLDLDD"),
    ]);
}

#[test]
fn a_mark_before_its_text_takes_the_font_of_what_follows() {
    assert_fonts(&[("「A」あ", "JLJJ"), ("A、한", "LKK"), ("a।あह", "LDJD")]);
}

#[test]
fn the_last_fallback_wins_if_it_has_the_mark() {
    assert_fonts(&[
        ("あ한A。", "JKLK"),
        ("한あA。", "KJLJ"),
        ("हবa।", "DBLB"),
        ("あहA。a।", "JDLJLD"),
        ("あ한A！", "JKLJ"),
    ]);
}

#[test]
fn other_paragraphs_earlier_layouts_and_symbols_keep_the_collections_order() {
    assert_fonts(&[("あA。", "JLJ"), ("A。", "LU"), ("あA→", "JLU")]);
    assert!(initials(&mut collection(), text("あ\nA。")).ends_with("LU"));
}

#[test]
fn a_mark_in_a_span_of_another_style_finds_the_font_too() {
    let bold = gridfit::Style::new().with_weight(700.0);
    let text = text("あA。").with_span(3..7, bold);
    assert_eq!(initials(&mut collection(), text), "JLJ");
}
