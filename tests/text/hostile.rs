use gridfit::{Align, Canvas, Color, Compositor, Direction, ErrorKind, GlyphId, Icon, Style};

use crate::{
    support::{Random, pieces::PIECES},
    *,
};

fn refusal(text: Text) -> String {
    Fonts::from(dejavu()).layout(&text).unwrap_err().to_string()
}

#[test]
fn numbers_out_of_range_are_refused_by_name() {
    let styled = |style| text("a").with_style(style);
    for value in [f32::NAN, f32::NEG_INFINITY, -1e9, 1e30] {
        assert!(
            refusal(styled(Style::new().with_letter_spacing(value))).contains("letter spacing")
        );
    }
    for value in [0.0, -1.0, f32::NAN, f32::INFINITY, 1e30, 1e-30] {
        assert!(refusal(text("a").with_size(value)).contains("size"));
        assert!(refusal(text("").with_scale_factor(value)).contains("scale factor"));
        assert!(refusal(text("a").with_line_height(value)).contains("line height"));
        assert!(refusal(text("a").with_tab_stops(&[value])).contains("tab stop"));
        assert!(refusal(styled(Style::new().with_weight(value))).contains("weight"));
        assert!(refusal(styled(Style::new().with_stretch(value))).contains("stretch"));
    }
    assert!(refusal(text("a").with_tab_stops(&[1e6, 1e6])).contains("tab stop"));
    assert!(refusal(text("a").with_max_lines(0)).contains("line limit"));
    assert!(refusal(text("a").with_ellipsis("\n")).contains("ellipsis"));
    assert!(refusal(styled(Style::new().with_feature("ligatures", 1))).contains("\"ligatures\""));
    assert!(refusal(styled(Style::new().with_language("é"))).contains("\"é\""));
}

#[test]
fn a_width_is_positive_and_finite_or_none() {
    let most = 16_777_216.0_f32;
    let widths = [
        0.0,
        -0.0,
        -1.0,
        f32::NAN,
        f32::INFINITY,
        f32::NEG_INFINITY,
        1e30,
        most.next_up(),
    ];
    for width in widths {
        let error = Fonts::from(dejavu())
            .layout(&text("").with_width(width))
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
        let cause = format!("the width must be above 0 and at most 16777216, not {width:?}");
        assert!(error.to_string().starts_with(&cause), "{error}");
    }
    let wrapped =
        |width| lines(&lay_out(text("ab c").with_width(20.0).with_width(width))).join("|");
    assert_eq!(wrapped(Some(f32::MIN_POSITIVE)), "a|b |c");
    assert_eq!(wrapped(Some(most)), "ab c");
    assert_eq!(wrapped(None), "ab c");
}

#[test]
fn a_singular_transform_is_refused_in_text_and_in_runs() {
    let font = usual_boxes().open();
    for matrix in [[0.0; 4], [1.0, 2.0, 2.0, 4.0], [f32::NAN, 0.0, 0.0, 1.0]] {
        let options = UNHINTED.with_transform(matrix);
        let run = GlyphRun::new(&font, 20.0, vec![Glyph::new(GlyphId(1), 0.0, 0.0)]);
        let results = [
            Fonts::from(font.clone()).layout(&text("a").with_options(options)),
            Layout::from_runs([run.with_options(options)], 1.0),
        ];
        for result in results {
            assert_eq!(result.unwrap_err().kind(), ErrorKind::InvalidArgument);
        }
    }
}

#[test]
fn a_glyph_id_out_of_range_draws_nothing() {
    let font = usual_boxes().open();
    let has_ink = |id| {
        let run = GlyphRun::new(&font, 20.0, vec![Glyph::new(GlyphId(id), 0.0, 15.0)]);
        let layout = Layout::from_runs([run], 1.0).unwrap();
        let mut canvas = Canvas::new(20, 20, Color::TRANSPARENT).unwrap();
        Compositor::new().draw(&mut canvas, [&layout]).unwrap();
        canvas.pixels().iter().any(|&level| level > 0)
    };
    // The low 16 bits of the third are those of a glyph with ink.
    let ids = [1, font.glyph_count(), 0x1_0001, u32::MAX];
    assert_eq!(ids.map(has_ink), [true, false, false, false]);
}

#[test]
fn spans_must_fit_the_string() {
    let spanned = |start, end| refusal(text("aé").with_span(start..end, Style::new()));
    assert!(spanned(0, 9).contains("past the text's 3 bytes"));
    assert!(spanned(0, 2).contains("inside a character"));
    assert!(spanned(1, 0).contains("ends before it starts"));
    let deep = (0..65).fold(text("a"), |text, _| text.with_span(0..1, Style::new()));
    assert!(refusal(deep).contains("more than 64 spans"));
}

#[test]
fn too_much_text_is_refused() {
    assert!(refusal(text(&"a".repeat((4 << 20) + 1))).contains("4194304 bytes"));
    assert!(refusal(text(&"\n".repeat(1 << 20))).contains("1048576 lines"));
}

#[test]
fn an_endless_conjunct_is_one_grapheme_on_one_line() {
    let layout = lay_out(text(&"क्".repeat(50_000)).with_width(300.0));
    assert_eq!(
        (layout.lines().len(), layout.next_boundary(0)),
        (1, 300_000)
    );
}

#[test]
fn empty_text_has_a_line_and_a_caret() {
    let layout = lay_out(text(""));
    assert_eq!(
        (layout.width(), layout.height(), layout.caret(0).height),
        (0.0, 20.0, 20.0)
    );
    assert_eq!(layout.hit(f32::NAN, f32::INFINITY).offset, 0);
}

#[test]
fn no_font_is_an_error() {
    assert_eq!(
        Fonts::empty().layout(&text("a")).unwrap_err().kind(),
        ErrorKind::FontNotFound
    );
}

#[test]
fn a_damaged_glyph_keeps_its_room() {
    let endless = support::Glyph::composite([support::Component::at(3, 0, 0)]).advance(700);
    let font = boxes("Damaged", "ab".chars())
        .character('x', endless)
        .open();
    let full = GlyphOptions::new().with_hinting(Hinting::Full);
    assert_eq!(
        xs(&in_font(font, text("axb").with_options(full))),
        [0.0, 10.0, 24.0]
    );
}

#[test]
fn runs_from_elsewhere_are_checked_and_grouped_into_lines() {
    let font = usual_boxes().open();
    let run = |size, x, y| GlyphRun::new(&font, size, vec![Glyph::new(GlyphId(1), x, y)]);
    let layout = Layout::from_runs(
        [
            run(20.0, 0.0, 15.0),
            run(20.0, 10.0, 15.0),
            run(20.0, 0.0, 35.0),
        ],
        1.0,
    );
    let layout = layout.unwrap();
    assert_eq!(
        (layout.lines().len(), layout.width(), layout.height()),
        (2, 20.0, 40.0)
    );
    assert_eq!(
        (layout.hit(5.0, 25.0).offset, layout.selection(0..9).len()),
        (0, 0)
    );
    for bad in [f32::NAN, f32::INFINITY, -1e30] {
        assert!(Layout::from_runs([run(bad, 0.0, 0.0)], 1.0).is_err());
        assert!(Layout::from_runs([run(20.0, bad, 0.0)], 1.0).is_err());
        assert!(Layout::from_runs([run(20.0, 0.0, 0.0)], bad).is_err());
    }
    assert_eq!(Layout::from_runs([], 1.0).unwrap().caret(3).height, 0.0);
}

#[test]
fn fonts_and_layouts_cross_threads() {
    fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(Font, Fonts, Text, Style, Layout, GlyphRun, Icon)>();
    is_shareable::<(gridfit::ScaledFont, gridfit::Rasterizer, gridfit::Error)>();
    let (mut fonts, text) = (Fonts::from(usual_boxes().open()), text("ab"));
    let layout = std::thread::spawn(move || fonts.layout(&text).unwrap())
        .join()
        .unwrap();
    std::thread::scope(|scope| {
        scope
            .spawn(|| assert_eq!(layout.width(), 20.0))
            .join()
            .unwrap()
    });
}

fn pick<T: Clone>(random: &mut Random, choices: &[T]) -> T {
    choices[random.below(choices.len())].clone()
}

fn random_text(random: &mut Random) -> (Text, Option<f32>) {
    let icon = Icon::from_rgba(&[255; 4], 1, 1).unwrap();
    let plain = Style::new;
    let styles = [
        plain(),
        plain(),
        plain()
            .with_color(Color::WHITE)
            .with_underline(true)
            .with_background(Color::BLACK),
        plain().with_size(9.5).with_weight(700.0),
        plain().with_letter_spacing(1.5),
        plain().with_options(GlyphOptions::new().with_hinting(Hinting::Full)),
    ];
    let mut text = Text::default();
    for _ in 0..random.below(24) {
        match random.below(30) {
            0 => text.push_icon(&icon, plain()),
            _ => text.push(pick(random, PIECES), pick(random, &styles)),
        }
    }
    let width = pick(
        random,
        &[Some(0.01), Some(25.0), Some(70.5), Some(200.0), None],
    );
    let directions = [
        Direction::Auto,
        Direction::Auto,
        Direction::RightToLeft,
        Direction::Vertical,
    ];
    let text = text
        .with_width(width)
        .with_align(pick(random, &[Align::Start, Align::Center, Align::Justify]))
        .with_direction(pick(random, &directions))
        .with_scale_factor(pick(random, &[1.0, 1.25]))
        .with_max_lines(pick(random, &[1, 3, usize::MAX, usize::MAX]));
    (text, width)
}

#[test]
fn random_text_is_all_placed_and_answers_every_query() {
    let mut random = Random(1);
    let mut fonts = Fonts::from_iter([dejavu(), boxes("Spaceless", "日本。ภาษ".chars()).open()]);
    for _ in 0..3000 {
        let (text, width) = random_text(&mut random);
        let layout = fonts.layout(&text).unwrap();
        let string = text.as_str();
        let unbroken = |string: &str| string.replace(['\r', '\n', '\u{2028}'], "");
        let placed = lines(&layout).concat();
        assert!(unbroken(string).starts_with(&placed), "{text:?}");
        assert!(
            layout.is_truncated() || placed == unbroken(string),
            "{text:?}"
        );
        assert!(
            glyphs(&layout)
                .iter()
                .all(|glyph| (glyph.x + glyph.y + glyph.advance).is_finite())
        );
        let is_real = |run: &&GlyphRun| {
            run.glyphs()
                .iter()
                .all(|g| g.id.0 < run.font().glyph_count())
        };
        assert!(runs(&layout).iter().all(is_real), "{text:?}");
        if let Some(width @ 60.0..) = width {
            // Each change between whole and fractional positions can cost half a pixel.
            let fits = |line: &gridfit::Line| {
                let length = line.bounds().width.max(line.bounds().height);
                length <= width + 0.5 * line.runs().len() as f32
            };
            assert!(layout.lines().iter().all(fits), "{text:?}");
        }
        for _ in 0..4 {
            let cursor = layout.hit(
                random.below(300) as f32 - 20.0,
                random.below(200) as f32 - 20.0,
            );
            let is_boundary =
                layout.next_boundary(layout.previous_boundary(cursor.offset)) == cursor.offset;
            assert!(cursor.offset == 0 || is_boundary, "{cursor:?} {text:?}");
            let caret = layout.caret(cursor);
            assert!(caret.width == 0.0 || caret.height == 0.0);
            let [a, b] = [(); 2].map(|()| random.below(string.len() + 2));
            assert!(
                layout.selection(a..b).iter().all(|rect| !rect.is_empty()),
                "{text:?}"
            );
            assert!(layout.caret(a).x.is_finite());
        }
    }
}

#[test]
fn caches_do_not_change_a_layout() {
    let mut random = Random(2);
    let mut used = Fonts::from_iter([dejavu(), usual_boxes().open()]);
    for step in 0..300 {
        let text = random_text(&mut random)
            .0
            .with_size(8.0 + step as f32 / 8.0);
        assert_eq!(
            runs(&used.layout(&text).unwrap()),
            runs(&used.clone().layout(&text).unwrap())
        );
    }
}

#[test]
fn damaged_shaping_tables_never_stop_a_layout() {
    let mut random = Random(3);
    let intact = font_test_data::NOTOSERIF_AUTOHINT_SHAPING;
    let mut laid_out = 0;
    for _ in 0..300 {
        let mut bytes = intact.to_vec();
        for _ in 0..8 {
            bytes[random.below(intact.len())] = random.below(256) as u8;
        }
        let Ok(font) = Font::from_bytes(bytes) else {
            continue;
        };
        let layout = in_font(font, random_text(&mut random).0);
        assert!((0.8..f32::INFINITY).contains(&(layout.width() + layout.height())));
        layout.selection(0..usize::MAX);
        laid_out += 1;
    }
    assert!(laid_out > 200);
}
