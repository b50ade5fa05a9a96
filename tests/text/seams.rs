//! Where text is cut into runs, lines and spaced letters.

use gridfit::{Align, Baseline, Direction, GlyphId, Style};

use crate::*;

fn places(layout: &Layout) -> Vec<(GlyphId, usize, f32)> {
    let place = |glyph: &Glyph| (glyph.id, glyph.cluster, (glyph.x * 1000.0).round());
    glyphs(layout).iter().map(place).collect()
}

#[test]
fn a_span_that_comes_to_nothing_keeps_kerning_and_ligatures() {
    let (font, plain) = (dejavu(), Style::new);
    let vertical = GlyphOptions::new().with_hinting(Hinting::Vertical);
    for style in [
        plain().with_size(16.0),
        plain().with_weight(450.0).with_stretch(90.0),
        plain().with_italic(false).with_baseline(Baseline::Normal),
        plain().with_family("dejavu sans"),
        plain().with_font(&font),
        plain().with_letter_spacing(0.0),
        plain().with_options(vertical),
        plain().with_options(UNHINTED),
        plain().with_language("en"),
        plain().with_feature("kern", 1).with_feature("liga", 1),
        plain().with_feature("dlig", 0).with_feature("ss19", 1),
    ] {
        for (string, width) in [("AVA", 99.0), ("ffi", 99.0), ("AVAVAVAV", 45.0)] {
            let text = Text::new(string).with_width(width);
            assert_eq!(
                places(&in_font(
                    font.clone(),
                    text.clone().with_span(1..2, style.clone())
                )),
                places(&in_font(font.clone(), text)),
                "{string} {style:?}"
            );
        }
    }
}

#[test]
fn a_span_that_changes_shaping_still_does() {
    let spanned = |string, span, style| in_font(dejavu(), text(string).with_span(span, style));
    let unkerned = spanned("AV", 0..1, Style::new().with_feature("kern", 0));
    assert_eq!(xs(&unkerned), [0.0, 1401.0 * 20.0 / 2048.0]);
    let parted = spanned("fi", 1..2, Style::new().with_feature("liga", 0));
    assert_eq!(shown(&parted), ["fi"]);
    let serbian = glyphs(&spanned("бб", 2..4, Style::new().with_language("sr")));
    assert_ne!(serbian[0].id, serbian[1].id);
}

#[test]
fn two_styles_that_fall_back_to_one_font_are_shaped_together() {
    let [a, b] = ["A", "B"].map(|family| boxes(family, ['x']).open());
    let mut fonts = Fonts::from_iter([a, b, dejavu()]);
    let spanned = text("AV").with_span(1..2, Style::new().with_family("B"));
    assert_eq!(
        xs(&fonts.layout(&spanned).unwrap()),
        xs(&in_font(dejavu(), text("AV")))
    );
}

#[test]
fn an_ellipsis_is_text_in_its_own_direction_and_fonts() {
    let cut = |string, mark| {
        text(string)
            .with_width(60.0)
            .with_max_lines(1)
            .with_ellipsis(mark)
    };
    assert_eq!(shown(&lay_out(cut("אבגדהוזח", "abc"))), ["abcגבא"]);
    assert_eq!(shown(&lay_out(cut("abcdefgh", "אבג"))), ["abcגבא"]);
    assert_eq!(shown(&lay_out(cut("אבגדהוזח", "(a)"))), ["(a)גבא"]);
    // It ends the line, also after a word that runs its way.
    assert_eq!(shown(&lay_out(cut("אxyzwvu", "ab"))), ["abxyzא"]);

    let fonts = [usual_boxes().open(), boxes("Arrow", ['→']).open(), dejavu()];
    let mut fonts = Fonts::from_iter(fonts);
    assert_eq!(
        shown(&fonts.layout(&cut("abcdefgh", ".→")).unwrap()),
        ["abcd.→"]
    );
    let ids = |layout: Layout| Vec::from_iter(glyphs(&layout).iter().map(|glyph| glyph.id));
    let joined = ids(in_font(dejavu(), text("سم")));
    assert!(ids(fonts.layout(&cut("abcdefgh", "سم")).unwrap()).ends_with(&joined));
}

#[test]
fn added_room_goes_between_conjuncts_and_not_into_them() {
    for conjunct in ["न्दी", "ক্ষ", "ක්\u{200d}ෂ", "ක\u{200d}්ව"] {
        let font = boxes("Indic", conjunct.chars()).open();
        let twice = text(&conjunct.repeat(2));
        let close = xs(&in_font(font.clone(), twice.clone()));
        let spaced = twice.with_style(Style::new().with_letter_spacing(10.0));
        let moved = xs(&in_font(font, spaced))
            .into_iter()
            .zip(&close)
            .map(|(x, was)| x - was);
        let half = close.len() / 2;
        let expected = [vec![0.0; half], vec![10.0; half]].concat();
        assert_eq!(Vec::from_iter(moved), expected, "{conjunct}");
    }
    let font = boxes("Khmer", "ក្ខ".chars()).open();
    let justified = text("ក្ខក្ខក្ខ").with_align(Align::Justify);
    let natural = in_font(font.clone(), text("ក្ខ"));
    let layout = in_font(font, justified.with_width(2.0 * natural.width() + 5.0));
    assert_eq!(xs(&layout)[..xs(&natural).len()], xs(&natural));
}

#[test]
fn letter_spacing_leaves_the_ligatures_of_joined_scripts() {
    let spaced = text("لا سلام").with_style(Style::new().with_letter_spacing(3.0));
    assert_eq!(
        places(&in_font(dejavu(), spaced)),
        places(&in_font(dejavu(), text("لا سلام")))
    );
}

#[test]
fn an_overlong_word_breaks_inside_a_ligature() {
    let wrapped = |string: &str, width| in_font(dejavu(), text(string).with_width(width));
    let narrow = wrapped("ffi", 8.0);
    assert_eq!(lines(&narrow), ["f", "f", "i"]);
    assert_eq!(shown(&narrow), ["f", "f", "i"]);
    assert_eq!(shown(&wrapped("ffi", 14.0)), ["ﬀ", "i"]);
    assert_eq!(shown(&wrapped("ffi", 13.0)), ["f", "ﬁ"]);
    assert_eq!(lines(&wrapped("لا", 3.0)), ["ل", "ا"]);

    // Each line is as full as can be, and is what its text is by itself.
    let word = "officeaffluentfifflffi";
    for width in (8..90).map(|width| width as f32) {
        let layout = wrapped(word, width);
        for (line, shows) in layout.lines().iter().zip(shown(&layout)) {
            let std::ops::Range { start, end } = line.range();
            let alone = in_font(dejavu(), text(&word[start..end]));
            assert_eq!([shows], *shown(&alone), "{width}");
            assert!(end - start == 1 || line.bounds().width <= width, "{width}");
            let longer = word
                .get(start..=end)
                .map(|longer| in_font(dejavu(), text(longer)));
            assert!(
                longer.is_none_or(|longer| longer.width() > width - 0.5),
                "{width}"
            );
        }
    }
}

#[test]
fn an_ellipsis_or_a_soft_hyphen_can_part_a_ligature() {
    let cut = text("offices").with_width(41.0).with_max_lines(1);
    assert_eq!(shown(&in_font(dejavu(), cut)), ["of…"]);
    let hyphenated = in_font(dejavu(), text("of\u{ad}fice").with_width(40.0));
    assert_eq!(lines(&hyphenated), ["of\u{ad}", "fice"]);
    assert!(shown(&hyphenated)[0].ends_with('-') && !hyphenated.is_truncated());
    assert_eq!(shown(&hyphenated)[1], "ﬁce");
}

#[test]
fn a_line_separator_does_not_end_the_paragraph() {
    for separator in ['\u{2028}', '\u{b}', '\u{c}'] {
        let shows =
            |string: &str| shown(&lay_out(text(&string.replace('|', &separator.to_string()))));
        // The first letter tells the direction, whichever line it is on.
        assert_eq!(shows("1!|אב"), ["!1", "בא"]);
        assert_eq!(shows("a\u{202e}bc|de\u{202c}f")[1].replace(' ', ""), "edf");
        assert_eq!(shows("a אב |גד\nb!"), ["a בא ", "דג", "b!"]);
    }
    let left_to_right = text("אב!\u{2028}גד").with_direction(Direction::LeftToRight);
    assert_eq!(shown(&lay_out(left_to_right)), ["!בא", "דג"]);
}
