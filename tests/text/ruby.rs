//! Readings are 5 pixels a letter, over bases of 10.

use gridfit::{Align, Color, Direction, Fit, Markup, Rect, Style};

use crate::*;

const RED: Color = Color::rgb(255, 0, 0);

fn marked(source: &str) -> Text {
    let text = Markup::new().parse(source).unwrap();
    text.with_size(20.0).with_options(UNHINTED)
}

/// The cluster and x of each glyph of a line's text, or of its ruby.
fn places(layout: &Layout, line: usize, is_ruby: bool) -> Vec<(usize, f32)> {
    let runs = layout.lines()[line].runs().iter();
    let glyphs = runs
        .filter(|run| run.is_ruby() == is_ruby)
        .flat_map(GlyphRun::glyphs);
    glyphs.map(|glyph| (glyph.cluster, glyph.x)).collect()
}

#[test]
fn a_short_reading_is_spread_or_centred_above_its_base() {
    let layout = lay_out(marked("a<ruby=語語>日本</ruby>b"));
    assert_eq!(layout.text(), "a日本b");
    assert_eq!(
        places(&layout, 0, false),
        [(0, 0.0), (1, 10.0), (4, 20.0), (7, 30.0)]
    );
    assert_eq!(places(&layout, 0, true), [(1, 12.5), (4, 22.5)]);
    // The base reaches 18 pixels up, and the reading 2 down and 9 up.
    let (line, ruby) = (&layout.lines()[0], *runs(&layout).last().unwrap());
    assert_eq!(
        (line.baseline(), ruby.glyphs()[0].y, ruby.size()),
        (29.0, 9.0, 10.0)
    );
    let latin = lay_out(marked("a<ruby=xy>日本</ruby>b"));
    assert_eq!(places(&latin, 0, true), [(1, 15.0), (4, 20.0)]);
}

#[test]
fn a_long_reading_widens_its_base_and_carets_follow() {
    let layout = lay_out(marked("a<link=x><ruby=語語語語語語>日本</ruby></link>b"));
    assert_eq!(
        places(&layout, 0, false),
        [(0, 0.0), (1, 12.5), (4, 27.5), (7, 40.0)]
    );
    let reading = [
        (1, 10.0),
        (1, 15.0),
        (1, 20.0),
        (4, 25.0),
        (4, 30.0),
        (4, 35.0),
    ];
    assert_eq!(places(&layout, 0, true), reading);
    assert_eq!([1, 4, 7].map(|at| layout.caret(at).x), [10.0, 25.0, 40.0]);
    assert_eq!(
        layout.selection(1..7),
        [Rect::new(10.0, 0.0, 30.0, layout.height())]
    );
    assert_eq!(layout.hit(26.0, 2.0).offset, 4);
    assert!(layout.link_at(11.0, 2.0).is_some() && layout.link_at(41.0, 2.0).is_none());

    let word = lay_out(marked("<ruby=uvwxyz>ab</ruby>c"));
    assert_eq!(places(&word, 0, false), [(0, 5.0), (1, 15.0), (2, 30.0)]);
}

#[test]
fn right_to_left_bases_and_readings_keep_their_order() {
    let layout = lay_out(marked("<ruby=גדהוזח>אב</ruby>ט"));
    assert_eq!(shown(&layout), ["טבאחזוהדג"]);
    assert_eq!(places(&layout, 0, false), [(4, 0.0), (2, 15.0), (0, 25.0)]);
    let reading = places(&layout, 0, true);
    assert_eq!((reading[0], reading[5]), ((2, 10.0), (0, 35.0)));
}

#[test]
fn a_base_wraps_as_one_word_unless_no_line_holds_it() {
    let layout = lay_out(marked("日日<ruby=xy>本語</ruby>日").with_width(35.0));
    assert_eq!(lines(&layout), ["日日", "本語日"]);
    assert_eq!(places(&layout, 1, true), [(6, 5.0), (9, 10.0)]);
    assert_eq!(layout.lines()[0].bounds().height, 20.0);

    let parted = lay_out(marked("<ruby=wxyz>ab cde</ruby>").with_width(45.0));
    assert_eq!(shown(&parted), ["ab wx", "cdeyz"]);
    let cut = lay_out(
        marked("<ruby=x>日</ruby>本<ruby=y>語</ruby>日")
            .with_width(35.0)
            .with_max_lines(1),
    );
    assert_eq!(shown(&cut), ["日本…x"]);
}

#[test]
fn padding_survives_shaping_again_at_a_line_end() {
    let text = text("AVAVAV").with_ruby(0..6, "mmmmmmmmmmmmmmmm");
    let whole = in_font(dejavu(), text.clone());
    let parted = in_font(dejavu(), text.with_width(whole.width() - 1.0));
    assert_eq!(parted.lines().len(), 2);
    assert!(xs(&whole)[0] > 30.0);
    assert_eq!(xs(&parted)[0], xs(&whole)[0]);
}

#[test]
fn in_a_column_the_reading_is_on_the_right() {
    let ideograph = support::Glyph::rectangle(0, -100, 1000, 800).vertical(1000, 100);
    let font = boxes("Columns", 'a'..='b')
        .character('日', ideograph)
        .open();
    let text = marked("日<ruby=日日日>日</ruby>日").with_direction(Direction::Vertical);
    let layout = in_font(font, text);
    assert_eq!(layout.bounds(), Rect::new(0.0, 0.0, 30.0, 70.0));
    let places = Vec::from_iter(glyphs(&layout).iter().map(|glyph| (glyph.x, glyph.y)));
    assert_eq!(places[..3], [(0.0, 18.0), (0.0, 43.0), (0.0, 68.0)]);
    assert_eq!(places[3..], [(20.0, 29.0), (20.0, 39.0), (20.0, 49.0)]);
}

#[test]
fn a_line_height_with_room_keeps_lines_even() {
    let layout = lay_out(marked("日\n<ruby=語>本</ruby>\n日").with_line_height(1.75));
    let baselines = Vec::from_iter(layout.lines().iter().map(|line| line.baseline()));
    assert_eq!(
        (baselines[1] - baselines[0], baselines[2] - baselines[1]),
        (35.0, 35.0)
    );
}

#[test]
fn spacing_after_a_base_leaves_its_reading_centred() {
    let source = "<ruby=x>日</ruby>本語日";
    let spaced = marked(source).with_style(Style::new().with_letter_spacing(6.0));
    for text in [
        spaced,
        marked(source).with_width(38.0).with_align(Align::Justify),
    ] {
        assert_eq!(places(&lay_out(text), 0, true), [(0, 2.5)]);
    }
}

#[test]
fn restyling_colours_a_reading_as_a_span_does() {
    let red = Style::new().with_color(RED);
    let blue = Style::new().with_color(Color::rgb(0, 0, 255));
    let painted = |layout: &Layout| {
        let each = |run: &GlyphRun| Vec::from_iter(run.glyphs().iter().map(|&g| (g, run.color())));
        Vec::from_iter(runs(layout).into_iter().flat_map(each))
    };
    for (style, red_count) in [(Style::new(), 3), (blue, 1)] {
        let text = marked("a<ruby=wxyz>日本</ruby>").with_ruby_style(style);
        let restyled = painted(&lay_out(text.clone()).restyled(4..7, &red).unwrap());
        assert_eq!(
            restyled,
            painted(&lay_out(text.with_span(4..7, red.clone())))
        );
        assert_eq!(
            restyled.iter().filter(|glyph| glyph.1 == RED).count(),
            red_count
        );
    }
}

#[test]
fn fitting_counts_the_reading_and_keeps_its_base_whole() {
    let mut fonts = Fonts::from(usual_boxes().open());
    let text = marked("<ruby=語語語語語語語語>日本</ruby>");
    assert_eq!(fonts.fit(&text, Fit::new(30.0, 500.0)).unwrap().size, 15.0);
    let low = fonts.fit(&text, Fit::new(500.0, 20.0)).unwrap();
    assert!(low.layout.height() <= 20.0 && low.size < 13.0);
}

#[test]
fn bad_ruby_is_named_and_odd_ruby_is_laid_out() {
    let mut fonts = Fonts::from(usual_boxes().open());
    let mut refusal = |text: Text| fonts.layout(&text).unwrap_err().to_string();
    let overlapping = text("abc").with_ruby(1..3, "x").with_ruby(0..2, "y");
    assert!(refusal(overlapping).contains("0..2 and 1..3 overlap"));
    assert!(refusal(text("日").with_ruby(0..1, "x")).contains("ruby 0..1 starts or ends inside"));
    assert!(refusal(text("a").with_ruby(0..1, &"x".repeat(1025))).contains("1024 bytes"));
    for (source, cause) in [
        ("<ruby>a", "needs a value"),
        ("<ruby=x><ruby=y>", "still open"),
    ] {
        assert!(
            Markup::new()
                .parse(source)
                .unwrap_err()
                .to_string()
                .contains(cause)
        );
    }
    assert_eq!(
        shown(&lay_out(text("ab\nc").with_ruby(0..4, "x\ny"))),
        ["abx y", "c"]
    );
    assert_eq!(
        shown(&lay_out(text("a").with_ruby(0..0, "x").with_ruby(0..1, ""))),
        ["a"]
    );
    let split = lay_out(text("a\u{301}b").with_ruby(1..4, "x"));
    assert_eq!(places(&split, 0, true), [(3, 12.5)]);
}
