use gridfit::{Baseline, Color, Icon, Style};

use crate::{support::Os2, *};

#[test]
fn later_spans_win_only_for_what_they_set() {
    let (red, blue) = (Color::rgb(255, 0, 0), Color::rgb(0, 0, 255));
    let text = text("abcd")
        .with_span(0..3, Style::new().with_color(red).with_size(40.0))
        .with_span(1..2, Style::new().with_color(blue));
    let layout = lay_out(text);
    let looks: Vec<_> = runs(&layout)
        .iter()
        .map(|run| (run.color(), run.size()))
        .collect();
    assert_eq!(
        looks,
        [(red, 40.0), (blue, 40.0), (red, 40.0), (Color::BLACK, 20.0)]
    );
    assert_eq!(
        (xs(&layout), layout.height()),
        (vec![0.0, 20.0, 40.0, 60.0], 40.0)
    );
    assert!(glyphs(&layout).iter().all(|glyph| glyph.y == 30.0));
}

#[test]
fn a_change_of_paint_keeps_kerning() {
    let painted = Style::new().with_color(Color::WHITE).with_underline(true);
    let layout = in_font(dejavu(), text("AVA").with_span(1..2, painted));
    assert_eq!(
        (runs(&layout).len(), xs(&layout)),
        (3, xs(&in_font(dejavu(), text("AVA"))))
    );
}

#[test]
fn subscripts_and_superscripts_follow_the_font() {
    let (subscript, superscript) = ([500, 500, 0, 200], [600, 600, 50, 400]);
    let os2 = Os2 {
        subscript,
        superscript,
        ..Os2::default()
    };
    let mut text = text("a");
    text.push("b", Style::new().with_baseline(Baseline::Subscript));
    text.push("c", Style::new().with_baseline(Baseline::Superscript));
    let layout = in_font(usual_boxes().table(b"OS/2", os2.encode()).open(), text);
    let places = runs(&layout)
        .into_iter()
        .map(|run| (run.size(), run.glyphs()[0].x, run.glyphs()[0].y));
    assert_eq!(
        places.collect::<Vec<_>>(),
        [(20.0, 0.0, 15.0), (10.0, 10.0, 19.0), (12.0, 16.0, 7.0)]
    );
    assert_eq!(layout.height(), 20.0);
}

#[test]
fn an_icon_takes_its_room_and_wraps_like_a_character() {
    let icon = Icon::from_rgba(&[255; 8], 2, 1).unwrap();
    let mut text = text("a");
    text.push_icon(&icon, Style::new());
    text.push("b", Style::new());
    assert_eq!(xs(&lay_out(text.clone())), [0.0, 50.0]);
    assert_eq!(lines(&lay_out(text.with_width(50.0))), ["a\u{fffc}", "b"]);
}

#[test]
fn an_empty_line_is_as_tall_as_its_style() {
    let layout = lay_out(text("a\n\nb").with_span(2..3, Style::new().with_size(40.0)));
    assert_eq!(layout.lines()[1].bounds().height, 40.0);
}

#[test]
fn a_line_gives_its_fills_to_other_renderers() {
    let style = Style::new()
        .with_background(Color::WHITE)
        .with_underline(true);
    let layout = lay_out(text("abcd").with_span(1..3, style));
    let line = &layout.lines()[0];
    let behind = gridfit::Rect::new(10.0, 0.0, 20.0, 20.0);
    assert_eq!(Vec::from_iter(line.backgrounds()), [(behind, Color::WHITE)]);
    let strokes = line
        .decorations()
        .map(|(rect, color)| (rect.x, rect.width, rect.y > line.baseline(), color));
    assert_eq!(Vec::from_iter(strokes), [(10.0, 20.0, true, Color::BLACK)]);
}
