use gridfit::{Align, Direction, ErrorKind, Fit, FittedText, Markup, Rect, VerticalAlign};

use crate::*;

/// Each character is half as wide as the size, and each line about as tall.
fn fit(text: Text, fit: Fit) -> FittedText {
    let text = text.with_size(40.0).with_options(UNHINTED);
    Fonts::from(usual_boxes().open()).fit(&text, fit).unwrap()
}

#[test]
fn it_takes_the_largest_size_that_breaks_no_word() {
    for (string, [width, height], size, expected) in [
        ("ab", [100.0, 100.0], 40.0, &["ab"][..]),
        ("", [100.0, 20.0], 20.0, &[""]),
        ("abcdefghij", [100.0, 500.0], 20.0, &["abcdefghij"]),
        ("abcde fghij", [100.0, 48.0], 24.0, &["abcde ", "fghij"]),
        ("abcde fghij", [100.0, 30.0], 18.0, &["abcde fghij"]),
        ("a\nb\nc", [100.0, 36.0], 12.0, &["a", "b", "c"]),
        ("אבגדה וזחט", [50.0, 100.0], 20.0, &["אבגדה ", "וזחט"]),
        ("日本語日本語", [48.0, 64.0], 32.0, &["日本語", "日本語"]),
        ("日。", [20.0, 500.0], 20.0, &["日。"]),
        ("ภาษาไทย", [40.0, 500.0], 20.0, &["ภาษา", "ไทย"]),
    ] {
        let fitted = fit(Text::new(string), Fit::new(width, height));
        assert_eq!((fitted.size, &lines(&fitted.layout)[..]), (size, expected));
        assert!(!fitted.layout.is_truncated());
    }
}

#[test]
fn sizes_are_whole_physical_pixels_or_multiples_of_a_step() {
    let (word, room) = (|| Text::new("abcdefghij"), Fit::new(99.0, 99.0));
    assert_eq!(fit(word(), room).size, 19.0);
    assert_eq!(fit(word().with_scale_factor(2.0), room).size, 19.5);
    assert_eq!(fit(word(), room.with_step(0.25)).size, 19.75);
    assert_eq!(fit(word(), room.with_step(8.0)).size, 16.0);
    assert_eq!(
        fit(word(), room.with_step(8.0).with_min_size(17.0)).size,
        17.0
    );
}

#[test]
fn spans_and_spacing_shrink_in_proportion() {
    let text = Markup::new().parse("a<size=80>b</size><size=+20>c</size><spacing=10>d");
    let FittedText { layout, size, .. } = fit(text.unwrap(), Fit::new(60.0, 99.0));
    let sizes = Vec::from_iter(runs(&layout).iter().map(|run| run.size()));
    assert_eq!((size, layout.width()), (20.0, 60.0));
    assert_eq!(sizes, [20.0, 40.0, 30.0, 20.0]);
}

#[test]
fn the_line_limit_shrinks_text_before_it_cuts() {
    for string in ["abcd efghi", "abcd efghi\n"] {
        let fitted = fit(Text::new(string).with_max_lines(1), Fit::new(100.0, 500.0));
        assert_eq!(
            (fitted.size, lines(&fitted.layout)),
            (20.0, vec!["abcd efghi"])
        );
        assert!(!fitted.layout.is_truncated());
    }
}

#[test]
fn the_ellipsis_comes_only_at_the_least_size() {
    let at_least_20 = |string, height| {
        let fitted = fit(
            Text::new(string),
            Fit::new(50.0, height).with_min_size(20.0),
        );
        assert_eq!(fitted.size, 20.0);
        (
            shown(&fitted.layout).join("/"),
            fitted.layout.is_truncated(),
        )
    };
    assert_eq!(at_least_20("abc def ghi", 59.0), ("abc /def…".into(), true));
    assert_eq!(
        at_least_20("abc def ghi", 60.0),
        ("abc /def /ghi".into(), false)
    );
    assert_eq!(at_least_20("abcdefg", 40.0), ("abcde/fg".into(), false));
    assert_eq!(at_least_20("abcdefg", 5.0), ("abcd…".into(), true));
}

#[test]
fn a_cut_line_that_takes_in_taller_text_stays_in_the_box() {
    let text = Markup::new().parse("abcdef a <size=60>bcde").unwrap();
    let layout = fit(text, Fit::new(65.0, 40.0).with_min_size(20.0)).layout;
    assert!(layout.is_truncated());
    assert_eq!(layout.height(), 20.0);
}

#[test]
fn lines_and_columns_are_aligned_in_the_box() {
    use VerticalAlign::{Bottom, Middle, Top};
    for (align, y, x) in [(Top, 0.0, 61.0), (Middle, 30.0, 30.0), (Bottom, 61.0, 0.0)] {
        let text = Text::new("ab")
            .with_align(Align::Center)
            .with_link(0..1, "a");
        let rows = fit(
            text.clone(),
            Fit::new(80.0, 101.0).with_vertical_align(align),
        )
        .layout;
        assert_eq!(rows.bounds(), Rect::new(20.0, y, 40.0, 40.0));
        assert_eq!(glyphs(&rows)[0].y, y + 30.0);
        assert!(rows.link_at(25.0, y).is_some() && rows.link_at(25.0, y - 1.0).is_none());

        let text = text.with_direction(Direction::Vertical);
        let columns = fit(text, Fit::new(101.0, 80.0).with_vertical_align(align)).layout;
        assert_eq!(columns.bounds(), Rect::new(x, 20.0, 40.0, 40.0));
    }
}

#[test]
fn columns_wrap_at_the_height() {
    let text = Text::new("abcde fghij").with_direction(Direction::Vertical);
    let fitted = fit(text, Fit::new(48.0, 100.0));
    assert_eq!(fitted.size, 24.0);
    assert_eq!(fitted.layout.bounds(), Rect::new(0.0, 0.0, 48.0, 60.0));
}

#[test]
fn justified_text_is_justified_at_its_new_size() {
    let text = Text::new("ab cd efghij").with_align(Align::Justify);
    let fitted = fit(text, Fit::new(100.0, 40.0));
    assert_eq!((fitted.size, fitted.layout.width()), (20.0, 100.0));
}

#[test]
fn bad_numbers_are_named() {
    let (mut fonts, room) = (Fonts::from(dejavu()), Fit::new(9.0, 9.0));
    for (fit, name) in [
        (Fit::new(0.0, 9.0), "width of the box"),
        (Fit::new(9.0, f32::NAN), "height of the box"),
        (room.with_min_size(-1.0), "least size"),
        (room.with_step(0.0), "step"),
    ] {
        let error = fonts.fit(&text("a"), fit).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
        assert!(error.to_string().contains(name), "{error}");
    }
    assert!(fonts.fit(&text("a").with_max_lines(0), room).is_err());
}
