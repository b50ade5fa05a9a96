//! What layout engines need: content widths, wrapping again, inline boxes and indents.

use gridfit::{Align, Color, Direction, Icon, InlineBox, Rect, Style};

use crate::{support::Random, *};

fn widths(text: Text) -> [f32; 2] {
    let shaped = Fonts::from(usual_boxes().open()).shape(&text).unwrap();
    [shaped.min_width(), shaped.max_width()]
}

fn edges(layout: &Layout) -> Vec<[f32; 3]> {
    let bounds = layout.lines().iter().map(|line| line.bounds());
    bounds.map(|rect| [rect.x, rect.right(), rect.y]).collect()
}

fn with_box(before: &str, inline_box: InlineBox, after: &str) -> Text {
    let mut text = text(before);
    text.push_box(inline_box);
    text.push(after, Style::new());
    text
}

#[test]
fn content_widths_are_the_longest_word_and_the_longest_line() {
    assert_eq!(
        widths(text("ab cdef g\nhij").with_width(15.0)),
        [40.0, 90.0]
    );
    assert_eq!(widths(text("")), [0.0, 0.0]);
    assert_eq!(widths(text("日本語。日")), [20.0, 50.0]);
    assert_eq!(widths(text("abc\u{ad}de")), [40.0, 50.0]);
    assert_eq!(
        widths(text("a\u{a0}b c").with_scale_factor(1.5)),
        [30.0, 50.0]
    );
    assert_eq!(widths(text("日本語日").with_ruby(0..9, "x")), [30.0, 40.0]);
    assert_eq!(widths(text("ab cd").with_indents(5.0, 8.0)), [28.0, 55.0]);
    assert_eq!(widths(text("a b\ncdefgh").with_max_lines(1)), [10.0, 40.0]);
    assert_eq!(
        widths(with_box("a", InlineBox::new(0, 33.0, 5.0), "b")),
        [33.0, 53.0]
    );
}

#[test]
fn wrapping_again_gives_what_layout_gives_and_content_widths_hold() {
    let words = [
        "office ",
        "AVATAR",
        " ",
        "of\u{ad}fi\u{ad}cial ",
        "To-Yo ",
        "\n",
        "\t",
        "שלום ",
        "مرحبا ",
        "\u{2028}",
        "é, ",
        "difficulty ",
    ];
    let (mut fonts, mut random) = (Fonts::from(dejavu()), Random(19));
    for round in 0..300 {
        let string = String::from_iter((0..8).map(|_| words[random.below(words.len())]));
        let mut text = Text::new(&string)
            .with_style(Style::new().with_language("en"))
            .with_scale_factor([1.0, 1.25, 2.0][round % 3])
            .with_options(
                GlyphOptions::new().with_hinting([Hinting::Auto, Hinting::Full][round % 2]),
            )
            .with_align([Align::Start, Align::Justify, Align::Center][random.below(3)])
            .with_indents(random.below(9) as f32, random.below(9) as f32)
            .with_ruby(
                0..string.find(' ').unwrap_or(0),
                ["", "a reading"][random.below(2)],
            );
        #[cfg(feature = "hyphenation")]
        {
            text = text.with_hyphenation(round % 5 < 2);
        }
        text.push_box(InlineBox::new(1, 12.5, 30.0));
        let mut shaped = fonts.shape(&text).unwrap();
        let (least, most) = (shaped.min_width(), shaped.max_width());
        for width in [least, 7.0, 90.0, most, least] {
            let again = shaped.layout(&mut fonts, width).unwrap();
            let afresh = fonts.layout(&text.clone().with_width(width)).unwrap();
            assert_eq!(
                (glyphs(&again), edges(&again)),
                (glyphs(&afresh), edges(&afresh))
            );
        }
        let unwrapped = shaped.layout(&mut fonts, f32::INFINITY).unwrap();
        assert_eq!(
            lines(&shaped.layout(&mut fonts, most).unwrap()),
            lines(&unwrapped)
        );
        // Fitting shrinks text only if a word is broken or sticks out.
        let mut is_whole = |width| {
            let fit = gridfit::Fit::new(width, 1e5);
            fonts.fit(&text, fit).unwrap().size == 16.0
        };
        assert!(is_whole(least + 0.5), "{string:?} at {least}");
    }
}

#[test]
fn shaped_text_outlives_changes_to_its_fonts() {
    let mut fonts = Fonts::from(boxes("Few", ['a', ' ', '-']).open());
    let mut shaped = fonts.shape(&text("aa\u{ad}aa b")).unwrap();
    for size in 1..300 {
        fonts
            .layout(&Text::new("a").with_size(size as f32))
            .unwrap();
    }
    assert_eq!(
        shown(&shaped.layout(&mut fonts, 30.0).unwrap())[1..],
        ["aa ", "?"]
    );
    fonts.add(boxes("More", ['b']).open());
    assert_eq!(shown(&shaped.layout(&mut fonts, 30.0).unwrap())[2], "b");
    let other = shaped.layout(&mut Fonts::from(dejavu()), None).unwrap();
    assert_eq!(runs(&other)[0].font().family_name(), "DejaVu Sans");
    assert_eq!(lines(&shaped.layout(&mut fonts, 0.0).unwrap()).len(), 6);
    assert!(shaped.layout(&mut fonts, f32::NAN).is_err());
}

#[test]
fn a_box_sits_on_the_baseline_and_wraps_like_a_character() {
    let text = with_box("ab", InlineBox::new(7, 25.0, 50.0).with_baseline(40.0), "c");
    let layout = lay_out(text.clone());
    assert_eq!(
        Vec::from_iter(layout.boxes()),
        [(7, Rect::new(20.0, 0.0, 25.0, 50.0))]
    );
    assert_eq!(
        (layout.lines()[0].baseline(), layout.height()),
        (40.0, 50.0)
    );
    assert_eq!(
        (xs(&layout), layout.caret(5).x),
        (vec![0.0, 10.0, 45.0], 45.0)
    );

    let wrapped = lay_out(
        text.clone()
            .with_width(40.0)
            .with_align(Align::Right)
            .with_scale_factor(2.0),
    );
    assert_eq!(
        Vec::from_iter(wrapped.boxes()),
        [(7, Rect::new(5.0, 20.0, 25.0, 50.0))]
    );
    assert_eq!(
        lay_out(text.clone().with_width(40.0).with_max_lines(1))
            .boxes()
            .count(),
        0
    );
    let column = lay_out(
        with_box("ab", InlineBox::new(7, 30.0, 8.0), "").with_direction(Direction::Vertical),
    );
    assert_eq!(
        Vec::from_iter(column.boxes()),
        [(7, Rect::new(0.0, 20.0, 30.0, 8.0))]
    );
    let mirrored = lay_out(with_box("א", InlineBox::new(7, 25.0, 5.0), "בג"));
    assert_eq!(mirrored.boxes().next().unwrap().1.x, 20.0);
}

#[test]
fn restyling_keeps_boxes_beside_icons() {
    let mut text = with_box("", InlineBox::new(1, 5.0, 5.0), "");
    text.push_icon(&Icon::from_rgba(&[255; 4], 1, 1).unwrap(), Style::new());
    let layout = lay_out(text);
    let restyled = layout
        .restyled(0..3, &Style::new().with_color(Color::WHITE))
        .unwrap();
    assert_eq!(
        Vec::from_iter(restyled.boxes()),
        Vec::from_iter(layout.boxes())
    );
}

#[test]
fn indents_and_spacing_go_by_paragraph_and_direction() {
    let spaced = |string| {
        lay_out(
            text(string)
                .with_width(60.0)
                .with_indents(15.0, 5.0)
                .with_paragraph_spacing(7.0),
        )
    };
    let expected = [
        [15.0, 35.0, 0.0],
        [5.0, 25.0, 20.0],
        [5.0, 15.0, 40.0],
        [15.0, 25.0, 67.0],
    ];
    let layout = spaced("ab cd\u{2028}e\nf");
    assert_eq!((edges(&layout), layout.height()), (expected.to_vec(), 87.0));
    assert_eq!(
        edges(&spaced("אב גד")),
        [[25.0, 45.0, 0.0], [35.0, 55.0, 20.0]]
    );
    assert_eq!(spaced("").caret(0).x, 15.0);

    let justified = text("a b cde")
        .with_width(60.0)
        .with_indents(15.0, 0.0)
        .with_align(Align::Justify);
    assert_eq!(edges(&lay_out(justified))[0], [15.0, 60.0, 0.0]);
    let item = text("-\tab c")
        .with_width(60.0)
        .with_indents(5.0, 30.0)
        .with_tab_stops(&[30.0]);
    assert_eq!(xs(&lay_out(item)), [5.0, 30.0, 40.0, 50.0, 30.0]);
    assert_eq!(
        lines(&lay_out(
            text("ab").with_width(10.0).with_indents(50.0, 50.0)
        )),
        ["a", "b"]
    );
}

#[test]
fn bad_lengths_are_named() {
    let mut fonts = Fonts::from(dejavu());
    for (text, cause) in [
        (text("a").with_indents(0.0, -1.0), "indent"),
        (
            text("a").with_paragraph_spacing(f32::NAN),
            "between paragraphs",
        ),
        (
            with_box("", InlineBox::new(0, f32::INFINITY, 1.0), ""),
            "width of an inline box",
        ),
    ] {
        assert!(fonts.layout(&text).unwrap_err().to_string().contains(cause));
        assert!(fonts.shape(&text).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn the_least_widths_that_layout_takes_are_kept_when_wrapping_again() {
    let mut fonts = Fonts::from(usual_boxes().open());
    let text = Text::new("a\n\nb").with_align(Align::End);
    let mut shaped = fonts.shape(&text).unwrap();
    let width = f32::MIN_POSITIVE / 8.0;
    let again = shaped.layout(&mut fonts, width).unwrap();
    assert_eq!(again.lines()[1].bounds().x, width);
    let afresh = fonts.layout(&text.with_width(width)).unwrap();
    assert_eq!(edges(&again), edges(&afresh));
}
