use gridfit::{Align, Color, Direction, ErrorKind, Icon, Markup, Rect, Style};

use crate::{support::Random, *};

fn marked(source: &str) -> Text {
    let text = Markup::new().with_tag("tip").parse(source).unwrap();
    text.with_size(20.0).with_options(UNHINTED)
}

fn target(layout: &Layout, x: f32, y: f32) -> Option<&str> {
    layout.link_at(x, y)?.value()
}

#[test]
fn a_link_has_a_rectangle_on_each_line_and_is_found_only_in_them() {
    let layout = lay_out(marked("a <link=x>bb cc\nd</link> e").with_width(55.0));
    let expected = [(20.0, 0.0, 20.0), (0.0, 20.0, 20.0), (0.0, 40.0, 10.0)];
    let expected = expected.map(|(x, y, width)| Rect::new(x, y, width, 20.0));
    assert_eq!(layout.rects(layout.tags()[0].range()), expected);
    for x in (-10..70).map(|x| x as f32) {
        for y in (-10..70).map(|y| y as f32) {
            let is_inside = expected.iter().any(|rect| rect.contains(x, y));
            assert_eq!(target(&layout, x, y), is_inside.then_some("x"), "{x}, {y}");
        }
    }
    assert_eq!(target(&layout, f32::NAN, f32::NAN), None);
    assert_eq!(layout.rects(3..3), []);
}

#[test]
fn mixed_directions_split_a_link() {
    let layout = lay_out(marked("a<link=x>bאב</link>גד"));
    assert_eq!(shown(&layout), ["abדגבא"]);
    let expected = [
        Rect::new(10.0, 0.0, 10.0, 20.0),
        Rect::new(40.0, 0.0, 20.0, 20.0),
    ];
    assert_eq!(layout.rects(layout.tags()[0].range()), expected);
    let found = [15.0, 30.0, 45.0].map(|x| target(&layout, x, 5.0));
    assert_eq!(found, [Some("x"), None, Some("x")]);
}

#[test]
fn links_follow_columns() {
    let text = marked("a<link=x>b\nc</link>d").with_direction(Direction::Vertical);
    let layout = lay_out(text);
    let expected = [
        Rect::new(20.0, 10.0, 20.0, 10.0),
        Rect::new(0.0, 0.0, 20.0, 10.0),
    ];
    assert_eq!(layout.rects(layout.tags()[0].range()), expected);
    let points = [
        (20.0, 15.0),
        (19.0, 15.0),
        (0.0, 5.0),
        (25.0, 5.0),
        (40.0, 15.0),
    ];
    let found = points.map(|(x, y)| target(&layout, x, y).is_some());
    assert_eq!(found, [true, false, true, false, false]);
}

#[test]
fn the_innermost_tag_comes_first_and_cut_text_has_none() {
    let layout = lay_out(marked("<link=out>a<link=in><tip>b"));
    let names = Vec::from_iter(layout.tags_at(15.0, 5.0).map(|tag| tag.name()));
    assert_eq!(names, ["tip", "link", "link"]);
    assert_eq!(
        [5.0, 15.0].map(|x| target(&layout, x, 5.0)),
        [Some("out"), Some("in")]
    );

    let cut = lay_out(marked("ab <link=x>cd").with_width(30.0).with_max_lines(1));
    assert_eq!((cut.rects(3..5), target(&cut, 25.0, 5.0)), (vec![], None));
}

/// Each glyph with its colour, and the fills cut into strips one physical pixel long, so that it
/// does not matter where one rectangle ends and the next goes on.
fn drawn(layout: &Layout, direction: Direction) -> impl PartialEq + std::fmt::Debug + use<> {
    let colored = |run: &&GlyphRun| Vec::from_iter(run.glyphs().iter().map(|g| (*g, run.color())));
    let lines = layout.lines().iter();
    let mut strips = Vec::new();
    for (rect, color) in lines.flat_map(|line| line.backgrounds().chain(line.decorations())) {
        let edges = [[rect.x, rect.right()], [rect.y, rect.bottom()]];
        let mut edges =
            edges.map(|ends| ends.map(|at| (at * layout.scale_factor()).round() as i32));
        edges.rotate_left(usize::from(direction == Direction::Vertical));
        let [[start, end], across] = edges;
        strips.extend((start..end).map(|at| (at, across, <[u8; 4]>::from(color))));
    }
    strips.sort_unstable();
    (
        Vec::from_iter(runs(layout).iter().flat_map(colored)),
        strips,
    )
}

#[test]
fn restyling_gives_what_a_last_span_would() {
    const SOURCE: &str = "<u>An <size=25>office</size></u> <mark=red>of שלום <s>עולם</s> and</mark> \
        <icon=a>السلام عليكم\te\u{301}x<sup>2</sup> <color=blue>hy\u{ad}phen\u{ad}ated</color>\nend";
    let icon = Icon::from_rgba(&[255; 4], 1, 1).unwrap();
    let text = Markup::new().with_icon("a", &icon).parse(SOURCE).unwrap();
    let ends = Vec::from_iter(text.as_str().char_indices().map(|(at, _)| at));
    let styles = [
        Style::new().with_color(Color::WHITE).with_underline(true),
        Style::new()
            .with_background(Color::WHITE)
            .with_strikeout(true),
        Style::new()
            .with_background(Color::TRANSPARENT)
            .with_underline(false),
    ];
    let (mut fonts, mut random) = (Fonts::from(dejavu()), Random(1));
    let directions = [Direction::Auto, Direction::RightToLeft, Direction::Vertical];
    for round in 0..400 {
        let direction = directions[random.below(3)];
        let mut text = (text.clone().with_width(60.0 + random.below(200) as f32))
            .with_direction(direction)
            .with_align([Align::Start, Align::Center, Align::Justify][random.below(3)])
            .with_scale_factor([1.0, 1.5, 2.0][random.below(3)])
            .with_max_lines([3, 99][random.below(2)]);
        let plain = fonts.layout(&text).unwrap();
        let mut layout = plain.clone();
        for _ in 0..2 {
            let [a, b] = [(); 2].map(|()| ends[random.below(ends.len())]);
            let (range, style) = (a.min(b)..a.max(b), &styles[random.below(3)]);
            layout = layout.restyled(range.clone(), style).unwrap();
            text = text.with_span(range, style.clone());
            assert_eq!(
                drawn(&layout, direction),
                drawn(&fonts.layout(&text).unwrap(), direction),
                "{round}"
            );
            let [now, before] = [&layout, &plain].map(|layout| layout.caret(a));
            assert!(
                (now.x - before.x).abs() + (now.y - before.y).abs() < 1e-3,
                "{round}"
            );
        }
    }
}

#[test]
fn restyling_colours_icons_and_keeps_links() {
    use gridfit::{Canvas, Compositor, path};
    let mut square = path::Path::builder();
    let corners = [path::math::point(0.0, 0.0), path::math::point(1.0, 1.0)];
    square.add_rectangle(
        &path::math::Box2D::new(corners[0], corners[1]),
        path::Winding::Positive,
    );
    let icon = Icon::from_path(square.build(), 1.0, 1.0).unwrap();
    let text = Markup::new()
        .with_icon("a", &icon)
        .parse("<icon=a>\t<link=x><icon=a>");
    let layout = lay_out(text.unwrap().with_size(20.0).with_tab_stops(&[30.0]));
    let red = Style::new().with_color(Color::rgb(255, 0, 0));
    let hovered = layout.restyled(layout.tags()[0].range(), &red).unwrap();
    assert_eq!(target(&hovered, 40.0, 5.0), Some("x"));

    let mut canvas = Canvas::new(50, 20, Color::WHITE).unwrap();
    Compositor::new().draw(&mut canvas, [&hovered]).unwrap();
    let pixels = [10, 40].map(|x| canvas.pixels().as_chunks::<4>().0[10 * 50 + x]);
    assert_eq!(pixels, [[0, 0, 0, 255], [255, 0, 0, 255]]);
}

#[test]
fn restyling_refuses_what_would_move_glyphs_and_bad_ranges() {
    let layout = lay_out(text("aא"));
    let bold = Style::new().with_weight(700.0);
    for (range, style) in [(0..1, bold), (0..2, Style::new()), (0..4, Style::new())] {
        let error = layout.restyled(range, &style).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    }
}

#[test]
fn a_link_outside_the_text_is_refused_by_name() {
    let mut fonts =
        gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular()).unwrap());
    for (range, message) in [
        (0..9, "the link 0..9 is past the text's 3 bytes"),
        (0..2, "the link 0..2 starts or ends inside a character"),
    ] {
        let text = Text::new("aא").with_link(range, "shop");
        assert_eq!(fonts.layout(&text).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_word_is_found_on_the_side_that_a_cursor_keeps_to() {
    let layout = lay_out(text("it's here\nภาษาไทย"));
    let word = |cursor| &layout.text()[layout.word_at(cursor)];
    let words = [0, 4, 8, 10, 25, 99].map(|offset| word(offset.into()));
    assert_eq!(words, ["it's", " ", "here", "ภาษา", "ไทย", ""]);
    assert_eq!(word(gridfit::Cursor::trailing(4)), "it's");
}

#[test]
fn only_built_in_tags_animate_a_layout() {
    let is_animated = |markup: Markup| lay_out(markup.parse("<wave>a").unwrap()).is_animated();
    assert!(is_animated(Markup::new()));
    assert!(!is_animated(Markup::new().with_tag("wave")));
}
