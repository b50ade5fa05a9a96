//! Any text and styles into layout, and any question to the result.

use gridfit::{
    Align, Baseline, Color, Direction, Fonts, Icon, InlineBox, Layout, Rect, Style, Text,
};

use super::{
    choices::Choices,
    collection::{FONTS, with_fonts},
    draw,
    support::pieces::PIECES,
};

/// More for a dictionary than [`PIECES`] has.
#[rustfmt::skip]
pub const WORDS: &[&str] = &[
    "Einstellungen", "hyphenation", "1,234.5", "\u{a0}", "\u{2029}", "\u{85}", "\u{2060}", "ـ", "\u{64e}",
    "「", "、", "か\u{3099}", "한", "\u{1112}\u{1161}", "ພາສາ", "ភាសា", "မြန်မာ", "👩\u{200d}👧", "🏽",
    "\u{20e3}", "\u{fe0e}", "\u{e0100}", "\u{fffc}", "─", "╬", "╭", "▒", "▟", "⣿", "\u{e0b0}",
];

/// Returns how many lines were laid out.
pub fn exercise(bytes: &[u8]) -> usize {
    let choices = &mut Choices(bytes);
    let text = text(choices);
    let width = (choices.below(5) > 0).then(|| choices.float(&[0.01, 25.0, 70.5, 200.0]));
    let text = text.with_width(width);
    let Ok(layout) = with_fonts(|fonts| fonts.layout(&text)) else {
        return 0;
    };
    check(&layout);
    for _ in 0..=choices.below(4) {
        query(&layout, choices);
    }
    match choices.below(32) {
        1 | 2 => _ = draw::layout(&layout, choices),
        3 => {
            let fresh = Fonts::from_iter(FONTS.clone()).layout(&text);
            assert_same(&layout, &fresh.unwrap());
        }
        4..8 => with_fonts(|fonts| {
            if let Ok(mut shaped) = fonts.shape(&text) {
                assert!(shaped.min_width() <= shaped.max_width());
                assert_same(&layout, &shaped.layout(fonts, width).unwrap());
            }
        }),
        _ => {}
    }
    layout.lines().len()
}

#[track_caller]
pub fn assert_same(layout: &Layout, expected: &Layout) {
    let text = layout.text();
    assert_eq!(text, expected.text());
    assert_eq!(layout.lines().len(), expected.lines().len(), "{text:?}");
    for pair in layout.lines().iter().zip(expected.lines()) {
        let [line, expected] = [pair.0, pair.1].map(|line| {
            let fills = Vec::from_iter(line.backgrounds().chain(line.decorations()));
            (line.range(), line.bounds(), line.runs(), fills)
        });
        assert_eq!(line, expected, "{text:?}");
    }
}

fn text(choices: &mut Choices) -> Text {
    let aligns = [Align::Start, Align::End, Align::Center, Align::Justify];
    let directions = [
        Direction::Auto,
        Direction::LeftToRight,
        Direction::RightToLeft,
        Direction::Vertical,
    ];
    let mut text = Text::new(choices.text())
        .with_align(choices.pick(&aligns))
        .with_direction(choices.pick(&directions))
        .with_scale_factor(choices.float(&[1.0, 1.25]))
        .with_max_lines(choices.pick(&[usize::MAX, usize::MAX, 1, 3]));
    for _ in 0..choices.below(3) {
        text = match choices.below(9) {
            0 => text.with_line_height(choices.float(&[1.0, 0.1])),
            1 => text.with_tab_stops(&choices.list(3, |choices| choices.float(&[30.0, 0.5]))),
            2 => text.with_ellipsis(&piece(choices)),
            3 => text.with_indents(choices.float(&[0.0, 30.0]), choices.float(&[0.0, 12.5])),
            4 => text.with_paragraph_spacing(choices.float(&[7.5])),
            5 => text.with_cell_width(choices.float(&[8.0, 9.5])),
            6 => text.with_ruby_style(style(choices)),
            #[cfg(feature = "hyphenation")]
            7 => (text.with_hyphenation(true)).with_style(Style::new().with_language("de")),
            _ => text.with_style(style(choices)),
        };
    }
    for _ in 0..choices.below(16) {
        match choices.below(32) {
            0..24 => text.push(&piece(choices), Style::new()),
            24..30 => text.push(&piece(choices), style(choices)),
            30 => {
                let [width, height] = [(); 2].map(|()| choices.float(&[10.0, 0.0, 90.0]));
                text.push_box(InlineBox::new(1, width, height));
            }
            _ => text.push_icon(&Icon::from_rgba(&[255; 8], 2, 1).unwrap(), style(choices)),
        }
    }
    for _ in 0..choices.below(3) {
        let string = text.as_str();
        let ends = Vec::from_iter((0..=string.len()).filter(|&at| string.is_char_boundary(at)));
        let [a, b] = [(); 2].map(|()| choices.pick(&ends));
        text = match choices.one_in(4) {
            true => text.with_ruby(a.min(b)..a.max(b), &piece(choices)),
            false => text.with_span(a.min(b)..a.max(b), style(choices)),
        };
    }
    text
}

pub fn piece(choices: &mut Choices) -> String {
    match choices.byte() {
        byte @ ..216 => PIECES[usize::from(byte) % PIECES.len()].into(),
        216..236 => choices.pick(WORDS).into(),
        236..255 => {
            let code = choices.pick(&[0, 0, 0, 1, 14]) << 16 | u32::from(choices.word() as u16);
            char::from_u32(code).into_iter().collect()
        }
        // Long enough to be shaped in several chunks.
        255 => choices
            .pick(PIECES)
            .repeat(choices.pick(&[3, 3, 3, 12, 40, 40, 130, 1500])),
    }
}

pub fn style(choices: &mut Choices) -> Style {
    let mut style = Style::new();
    for _ in 0..choices.below(4) {
        style = match choices.below(11) {
            0 => style.with_size(choices.float(&[9.5, 30.0])),
            1 => style.with_weight(choices.float(&[700.0, 100.0])),
            2 => style.with_stretch(choices.float(&[75.0])).with_italic(true),
            3 => style.with_letter_spacing(choices.float(&[1.5, -20.0])),
            4 => style.with_baseline(choices.pick(&[Baseline::Subscript, Baseline::Superscript])),
            5 => style.with_language(choices.pick(&["ja", "ar", "tr", "zh-Hant", "x-"])),
            6 => style.with_feature(
                choices.pick(&["liga", "kern", "aalt"]),
                choices.byte().into(),
            ),
            7 => style.with_options(choices.options()),
            8 => style.with_font(&choices.pick(&FONTS[..])),
            9 => style.with_underline(true).with_strikeout(true),
            _ => style.with_background(Color::WHITE),
        };
    }
    style
}

pub fn is_finite(rect: Rect) -> bool {
    (rect.right() + rect.bottom()).is_finite()
}

fn check(layout: &Layout) {
    let (string, mut end) = (layout.text(), 0);
    assert!(is_finite(layout.bounds()));
    for line in layout.lines() {
        let range = line.range();
        assert!(range.start >= end && string.get(range.clone()).is_some());
        assert!(is_finite(line.bounds()));
        for glyph in line.runs().iter().flat_map(|run| run.glyphs()) {
            assert!((glyph.x + glyph.y + glyph.advance).is_finite());
            assert!(string.is_char_boundary(glyph.cluster));
        }
        end = range.end;
    }
}

fn query(layout: &Layout, choices: &mut Choices) {
    let string = layout.text();
    let [x, y] = [(); 2].map(|()| choices.float(&[0.0, -5.0, 11.0, 24.0, 60.0, 150.0]));
    let cursor = layout.hit(x, y);
    assert!(string.is_char_boundary(cursor.offset));
    assert!(is_finite(layout.caret(cursor)));

    let [a, b] = [(); 2].map(|()| match choices.byte() {
        255 => usize::MAX,
        byte => usize::from(byte) % (string.len() + 2),
    });
    assert!(is_finite(layout.caret(a)));
    let is_sound = |&rect: &Rect| is_finite(rect) && !rect.is_empty();
    assert!(layout.selection(a..b).iter().all(is_sound));
    let (previous, next) = (layout.previous_boundary(a), layout.next_boundary(a));
    assert!(string.is_char_boundary(previous) && string.is_char_boundary(next));
    assert!(previous < a || a == 0);
    assert!(next > a || next == string.len());
    assert!(layout.graphemes_before(a) <= layout.grapheme_count());
}
