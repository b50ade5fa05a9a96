//! The limits of markup, of what a text holds besides its string, and of fonts' containers.

use gridfit::{
    Canvas, Color, Compositor, ErrorKind, Fit, Font, Fonts, Icon, InlineBox, Item, Layout, Markup,
    Result, Style, Text, TextPath, Triangulator,
    path::{Path, math::point},
};

use crate::{assert_over_limit, cap::capped};

fn fonts() -> Fonts {
    Fonts::from(Font::from_bytes(dejavu::sans::regular()).unwrap())
}

#[track_caller]
fn assert_invalid<T>(result: Result<T>, words: &str) {
    let error = result.err().expect(words);
    assert_eq!(error.kind(), ErrorKind::InvalidArgument, "{error}");
    assert!(error.to_string().contains(words), "{error}");
}

#[test]
fn markup_and_values_past_their_limits_are_refused() {
    capped(|| {
        let markup = Markup::new();
        for (source, words) in [
            ("a".repeat(64 << 20), "at most 4194304 bytes"),
            ("<b>".repeat(1 << 20), "at most 32 tags"),
            ("<link=a></link>".repeat(70_000), "at most 65536 tags"),
            (format!("<link={}>", "a".repeat(1 << 20)), "over 1024 bytes"),
            (
                format!("<link=a{}>", " b=c".repeat(1 << 19)),
                "over 1024 bytes",
            ),
        ] {
            assert_over_limit(markup.parse(&source), words);
        }
        let value = "a".repeat(1 << 20);
        let fill = |source: &str| markup.fill(source, &[("v", &value)]);
        assert_over_limit(fill(&"{v}".repeat(1 << 20)), "at most 4194304 bytes");
        assert_over_limit(fill("<link={v}>"), "over 1024 bytes");
        for (tag, words) in [
            ("<size=4097>", "1 to 4096"),
            ("<spacing=-4097>", "-4096 to 4096"),
            ("<wave=4097>", "-4096 to 4096"),
            ("<outline=65>", "0 to 64"),
            ("<shadow=65>", "-64 to 64"),
            ("<glow=65>", "0 to 64"),
        ] {
            assert_invalid(markup.parse(tag), words);
        }
    });
}

#[test]
fn ruby_past_its_limits_is_refused() {
    capped(|| {
        let read = |count: usize, bytes: usize| {
            let (text, reading) = (Text::new("a".repeat(count)), "b".repeat(bytes));
            fonts().layout(&(0..count).fold(text, |text, at| text.with_ruby(at..at + 1, &reading)))
        };
        assert_over_limit(read(1, 1025), "over 1024 bytes");
        assert_over_limit(read(50_000, 1024), "at most 4194304 bytes");
    });
}

#[test]
fn lengths_past_their_limits_are_invalid() {
    capped(|| {
        let (text, black) = (|| Text::new("a"), Color::BLACK);
        let styled = |style: Style| text().with_style(style);
        let mut boxed = text();
        boxed.push_box(InlineBox::new(0, 1e30, 1.0));
        for (text, words) in [
            (boxed, "inline box"),
            (text().with_cell_width(1e9), "cell"),
            (text().with_indents(0.0, 1e30), "indent"),
            (text().with_paragraph_spacing(1e30), "between paragraphs"),
            (styled(Style::new().with_outline(4097.0, black)), "outline"),
            (styled(Style::new().with_glow(4097.0, black)), "glow"),
            (
                styled(Style::new().with_shadow([0.0; 2], 4097.0, black)),
                "blur",
            ),
        ] {
            assert_invalid(fonts().layout(&text), words);
        }
        assert_invalid(fonts().fit(&text(), Fit::new(1e30, 9.0)), "box");
        assert_invalid(
            fonts().fit(&text(), Fit::new(9.0, 9.0).with_step(1e-9)),
            "step",
        );
        assert_invalid(Icon::from_rgba(&[0; 4 * 257], 257, 1), "256 times");
        assert_invalid(Icon::from_rgba(&[], 8193, 8193), "8192");
        let layout = fonts().layout(&text()).unwrap();
        assert_over_limit(
            Triangulator::new().prepare([1 << 21, 1], [&layout]),
            "too large",
        );
    });
}

#[test]
fn a_path_for_text_with_millions_of_pieces_is_refused() {
    capped(|| {
        let loops = |count: usize, side: f32| {
            let mut path = Path::builder();
            path.begin(point(0.0, 0.0));
            for _ in 0..count {
                path.cubic_bezier_to(point(side, 0.0), point(0.0, side), point(0.0, 0.0));
            }
            path.end(false);
            TextPath::new(&path.build())
        };
        assert_over_limit(loops(1 << 20, 1e4), "at most 1048576 straight pieces");
        assert_invalid(loops(1, 1e8), "cannot reach");
    });
}

#[test]
fn an_icon_that_reaches_far_out_of_its_box_is_cut_off() {
    capped(|| {
        let mut path = Path::builder();
        path.begin(point(0.0, 0.0));
        path.line_to(point(2000.0, 0.0));
        path.line_to(point(0.0, 2000.0));
        path.close();
        let icon = Icon::from_path(path.build(), 16.0, 16.0).unwrap();
        let layout = Layout::from_icon(&icon, 300.0, Color::BLACK, 1.0).unwrap();
        for is_smooth in [false, true] {
            let mut canvas = Canvas::new(300, 300, Color::TRANSPARENT).unwrap();
            let mut compositor = Compositor::new();
            let item = Item::new(&layout).with_smooth(is_smooth);
            compositor.draw(&mut canvas, [item]).unwrap();
            assert_eq!(canvas.pixels()[4 * (299 * 300 + 299)..], [0, 0, 0, 255]);
            // All of it would take over 40,000 tiles.
            let tiles = compositor.stats().rasterized;
            assert!(tiles < 1000, "{tiles} tiles, smooth: {is_smooth}");
        }
    });
}

#[cfg(feature = "woff")]
#[test]
fn a_woff_file_that_claims_gigabytes_is_refused_unread() {
    use crate::support::{FontBuilder, woff::woff};

    capped(|| {
        let file = woff(&FontBuilder::new(1000), |_| 1 << 30);
        assert_over_limit(Font::from_bytes(file), "more than 128 MiB");
    });
}

#[test]
fn a_letter_in_each_of_thousands_of_sizes_takes_little_memory() {
    capped(|| {
        // It is late in the font, so a table of advances that reached it would take 23 kB.
        let mut text = Text::default();
        (0..20_000).for_each(|n| text.push("😀", Style::new().with_size(9.0 + n as f32 / 1024.0)));
        assert_eq!(
            fonts().layout(&text).unwrap().lines()[0].runs().len(),
            20_000
        );
    });
}
