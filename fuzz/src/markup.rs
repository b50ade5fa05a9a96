//! Any markup into the parser, any value into a placeholder, and the result into a box.

use gridfit::{Color, Direction, Fit, Fonts, Icon, Markup, Style, Text};

use super::{choices::Choices, collection::with_fonts, support::pieces::PIECES};

#[rustfmt::skip]
pub const TAGS: &[&str] = &[
    "b", "I", "u=off", "s", "sub", "sup", "color=#f80", "mark", "size=24", "size=900%", "size=-30",
    "font=\"DejaVu Sans\"", "weight=1", "stretch=50%", "spacing=-9", "lang=ar", "features=-liga",
    "hinting=full", "target=mono", "link={v}", "link=a/", "loot", "style=loot", "icon=a", "br",
    "wave amp=2", "rainbow", "speed=2 a='b c'", "pause=1/", "shake", "pulse", "ruby=かぎ",
    "gradient=#fe9,#c60,45,glyph", "outline=2,#000", "shadow=1,-1,2,red", "glow=6", "widths=natural",
];
#[rustfmt::skip]
pub const SCRAPS: &[&str] = &[
    "<", ">", "</", "/>", "=", "\"", "'", " ", "&", ";", "&lt;", "&#", "&#x", "{", "}", "{v}", "{w}",
    "b", "size", "1e9", "-", "%", "<font=none>", "<link=",
];
pub const CONTROLS: &[&str] = &["\u{2066}", "\u{2068}", "\u{2069}", "\u{202b}", "\u{2029}"];

/// Returns how many links, effects and declared tags came back.
pub fn exercise(bytes: &[u8]) -> usize {
    let strict = Markup::new()
        .with_style("loot", Style::new().with_color(Color::WHITE))
        .with_icon("a", &Icon::from_rgba(&[255; 8], 2, 1).unwrap())
        .with_tag("speed")
        .with_point_tag("pause");
    let choices = &mut Choices(bytes);
    let source = choices.text() + &choices.list(32, piece).concat();
    let value = choices.list(12, piece).concat();
    let text = read(&strict, &source, &value);
    // Laying out costs many times what reading does.
    match choices.below(4) {
        0 => check_escape(&strict, &source),
        1 => with_fonts(|fonts| check_order(fonts, &value, choices)),
        2 => with_fonts(|fonts| show(fonts, text.clone(), choices)),
        _ => {}
    }
    text.tags().len()
}

fn piece(choices: &mut Choices) -> String {
    let tag = choices.pick(TAGS);
    match choices.below(16) {
        0..5 => choices.pick(PIECES).into(),
        5..9 => format!("<{tag}>"),
        9..11 => format!("</{}>", tag.split([' ', '=']).next().unwrap()),
        11..14 => choices.pick(SCRAPS).into(),
        14 => choices.pick(CONTROLS).repeat(choices.pick(&[1, 1, 2, 130])),
        _ => char::from(choices.byte()).into(),
    }
}

/// The lenient reading, which never fails and is the strict one where that works.
fn read(strict: &Markup, source: &str, value: &str) -> Text {
    let lenient = strict.clone().with_lenient(true);
    let text = lenient.fill(source, &[("v", &value)]).unwrap();
    match strict.fill(source, &[("v", &value)]) {
        Ok(same) => assert_eq!((same.as_str(), same.tags()), (text.as_str(), text.tags())),
        Err(error) => {
            let message = error.to_string();
            assert!(message.contains(" at line ") && !message.contains('\n'));
        }
    }
    let is_sound = |tag: &gridfit::Tag| text.as_str().get(tag.range()).is_some();
    assert!(text.tags().iter().all(is_sound));
    text
}

fn check_escape(markup: &Markup, string: &str) {
    let (escaped, plain) = (Markup::escape(string), Ok(Text::new(string)));
    assert_eq!(markup.parse(&escaped), plain);
    assert_eq!(markup.fill(&escaped, &[]), plain);
}

/// A value adds no tag or style, and leaves its sentence in the order that a plain word does.
fn check_order(fonts: &mut Fonts, value: &str, choices: &mut Choices) {
    let words = ["ab", "אב", "سلم", "12", " ", "(", ")", "!"];
    let [before, after] = [(); 2].map(|()| choices.list(5, |c| c.pick(&words)).concat());
    let mut order = |value: &str| {
        let source = format!("{before}{{v}}{after}");
        let text = Markup::new().fill(&source, &[("v", &value)]).unwrap();
        assert_eq!(text, Text::new(text.as_str()));
        let layout = fonts.layout(&text).unwrap();
        assert_eq!(layout.lines().len(), 1);
        let len = text.as_str().len() - before.len() - after.len();
        let glyphs = layout.lines()[0].runs().iter().flat_map(|run| run.glyphs());
        Vec::from_iter(glyphs.filter_map(|glyph| match glyph.cluster {
            at if at < before.len() => Some(at),
            at => (at >= before.len() + len).then(|| at - len),
        }))
    };
    if !value.is_empty() {
        assert_eq!(order(value), order("x"), "{before:?} {value:?} {after:?}");
    }
}

/// Whatever lenient markup gives can be fitted, and its tags hovered.
fn show(fonts: &mut Fonts, text: Text, choices: &mut Choices) {
    let directions = [Direction::Auto, Direction::RightToLeft, Direction::Vertical];
    let direction = choices.pick(&directions);
    let text = text.with_direction(direction);
    let [width, height] = [(); 2].map(|()| 1.0 + f32::from(choices.byte()));
    let fit = Fit::new(width, height).with_min_size(choices.pick(&[1.0, 9.0]));
    let layout = fonts.fit(&text, fit).unwrap().layout;
    let bounds = layout.bounds();
    let is_inside = match direction {
        Direction::Vertical => bounds.x >= 0.0 && bounds.right() <= width,
        _ => bounds.y >= 0.0 && bounds.bottom() <= height,
    };
    assert!(is_inside || layout.lines().len() == 1);
    let hover = Style::new().with_underline(true).with_color(Color::WHITE);
    for tag in layout.tags().iter().take(4) {
        let hovered = layout.restyled(tag.range(), &hover).unwrap();
        assert_eq!(hovered.bounds(), bounds);
        for rect in hovered.rects(tag.range()) {
            assert!((rect.right() + rect.bottom()).is_finite());
            hovered.link_at(rect.x, rect.y);
        }
    }
}
