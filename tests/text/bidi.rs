use gridfit::{Color, Direction, Style};

use crate::*;

#[test]
fn runs_are_in_visual_order_with_mirrored_brackets() {
    assert_eq!(shown(&lay_out(text("ab אבג cd"))), ["ab גבא cd"]);
    assert_eq!(shown(&lay_out(text("אב (גד) 12 cd!"))), ["!cd 12 (דג) בא"]);
}

#[test]
fn each_line_is_reordered_by_itself() {
    assert_eq!(
        shown(&lay_out(text("a אב גד b").with_width(40.0))),
        ["a בא ", "דג b"]
    );
}

#[test]
fn a_right_to_left_paragraph_starts_on_the_right_and_hangs_spaces_on_the_left() {
    let layout = lay_out(text("אבג דה").with_width(40.0));
    assert_eq!(xs(&layout), [0.0, 10.0, 20.0, 30.0, 20.0, 30.0]);
    assert_eq!(layout.lines()[0].bounds().x, 10.0);
}

#[test]
fn direction_comes_from_each_paragraph_unless_it_is_set() {
    let directions = |text| {
        lay_out(text)
            .lines()
            .iter()
            .map(|line| line.is_right_to_left())
            .collect::<Vec<_>>()
    };
    assert_eq!(directions(text("א\u{2028}a\u{2029}a")), [true, true, false]);
    assert_eq!(
        directions(text("a\n").with_direction(Direction::RightToLeft)),
        [true, true]
    );
    assert_eq!(
        shown(&lay_out(text("אב!").with_direction(Direction::LeftToRight))),
        ["בא!"]
    );
}

#[test]
fn the_ellipsis_of_right_to_left_text_is_on_the_left() {
    assert_eq!(
        shown(&lay_out(text("אבגדהו").with_width(40.0).with_max_lines(1))),
        ["…גבא"]
    );
}

#[test]
fn arabic_stays_joined_across_styles_and_forced_breaks() {
    let ids = |text| {
        let mut glyphs = glyphs(&in_font(dejavu(), text));
        glyphs.sort_by_key(|glyph| glyph.cluster);
        glyphs.iter().map(|glyph| glyph.id).collect::<Vec<_>>()
    };
    let joined = ids(text("سمسم"));
    assert!(!joined.contains(&dejavu().glyph('م').unwrap()));
    assert_eq!(
        ids(text("سمسم").with_span(2..4, Style::new().with_color(Color::WHITE))),
        joined
    );
    assert_eq!(
        ids(text("سمسم").with_span(2..4, Style::new().with_size(30.0))),
        joined
    );
    assert_eq!(ids(text("سمسم").with_width(1.0)), joined);
}
