use gridfit::{Align, Rasterizer, ScaledFont, Style, Target, Widths};

use crate::{support::Data, *};

const FULL: GlyphOptions = GlyphOptions::new().with_hinting(Hinting::Full);

fn modes() -> [GlyphOptions; 7] {
    let cleartype = GlyphOptions::new()
        .with_hinting(Hinting::ClearType)
        .with_target(Target::Lcd);
    [
        UNHINTED,
        FULL,
        FULL.with_synthetic_bold(true),
        GlyphOptions::new(),
        GlyphOptions::new().with_target(Target::Mono),
        cleartype,
        cleartype.with_widths(Widths::Compatible),
    ]
}

#[test]
fn advances_are_those_that_get_drawn() {
    let mut rasterizer = Rasterizer::default();
    for options in modes() {
        for (size, scale) in [(9.0, 1.0), (13.0, 1.0), (12.0, 1.25)] {
            let text = Text::new("Hamburgevons mw")
                .with_size(size)
                .with_scale_factor(scale);
            let text = text
                .with_options(options)
                .with_style(Style::new().with_feature("kern", 0));
            let scaled = ScaledFont::new(&dejavu(), size * scale, options).unwrap();
            for glyph in glyphs(&in_font(dejavu(), text)) {
                let drawn = rasterizer.advance(&scaled, glyph.id).unwrap();
                assert!(
                    (glyph.advance * scale - drawn).abs() < 1e-4,
                    "{options:?} {size} {glyph:?}"
                );
            }
        }
    }
}

#[test]
fn an_advance_that_bytecode_widens_moves_the_line_break() {
    let (along_x, push_two, right_phantom, two_pixels, shift) = (0x01, 0xb1, 5, 128, 0x38);
    let widened = support::Glyph::rectangle(50, 0, 450, 700).advance(500);
    let widened = widened.program([along_x, push_two, right_phantom, two_pixels, shift]);
    let font = FontBuilder::new(1000).character('a', widened).open();
    let wrapped = |options| {
        in_font(
            font.clone(),
            text("aaaaa").with_width(40.0).with_options(options),
        )
    };
    assert_eq!(lines(&wrapped(UNHINTED)), ["aaaa", "a"]);
    assert_eq!(xs(&wrapped(FULL)), [0.0, 12.0, 24.0, 0.0, 12.0]);
}

#[test]
fn whole_pixel_modes_keep_every_glyph_on_the_physical_grid() {
    let is_whole = |value: f32| (value * 1.25 - (value * 1.25).round()).abs() < 1e-3;
    for align in [Align::Center, Align::Right, Align::Justify] {
        let text = Text::new("AVATAR To q\u{323}\u{307} Way\tx שָׁלוֹם and Yet more").with_size(13.0);
        let text = text
            .with_options(FULL)
            .with_scale_factor(1.25)
            .with_width(101.3)
            .with_align(align);
        let layout = in_font(
            dejavu(),
            text.with_span(0..6, Style::new().with_letter_spacing(0.6)),
        );
        assert!(layout.lines().len() > 2);
        assert!(
            glyphs(&layout)
                .iter()
                .all(|glyph| is_whole(glyph.x) && is_whole(glyph.y))
        );
    }
}

#[test]
fn baselines_are_on_whole_physical_pixels_in_every_mode() {
    for options in modes() {
        let text = Text::new("a\nb\nc")
            .with_size(13.3)
            .with_options(options)
            .with_line_height(1.37);
        for line in in_font(dejavu(), text.with_scale_factor(1.5)).lines() {
            let physical = line.baseline() * 1.5;
            assert!((physical - physical.round()).abs() < 1e-4, "{options:?}");
        }
    }
}

#[test]
fn text_fits_in_its_own_measured_width() {
    for options in modes() {
        for scale in [1.0, 1.1, 1.25, 1.75] {
            let text = Text::new("The quick brown fox, AVATAR")
                .with_options(options)
                .with_scale_factor(scale);
            let width = in_font(dejavu(), text.clone()).width();
            assert_eq!(
                in_font(dejavu(), text.clone().with_width(width))
                    .lines()
                    .len(),
                1
            );
            assert_eq!(
                in_font(dejavu(), text.with_width(width - 0.1))
                    .lines()
                    .len(),
                2
            );
        }
    }
}

#[test]
fn vdmx_gives_the_line_extents_of_hinted_text() {
    let any_ratio = Data::new().u16s([1, 1, 1]).bytes([1, 0, 0, 0]).u16(12);
    let vdmx = any_ratio.u16(1).bytes([20, 20]).u16(20).i16s([17, -6]);
    let font = usual_boxes().table(b"VDMX", vdmx).open();
    let extents = |options| {
        let layout = in_font(font.clone(), text("a").with_options(options));
        (layout.lines()[0].baseline(), layout.height())
    };
    assert_eq!(
        [extents(FULL), extents(UNHINTED)],
        [(17.0, 23.0), (15.0, 20.0)]
    );
}

#[test]
fn kerning_is_rounded_only_where_positions_are_whole() {
    let pair = Data::new().u16s([1, 6, 0, 0]).u16s([1, 2]).i16(-125);
    let kern = Data::new().u16s([0, 1]).u16s([0, 20, 1]).bytes(pair);
    let font = boxes("Kerned", "AV".chars()).table(b"kern", kern).open();
    let kerned = |options| xs(&in_font(font.clone(), text("AVAV").with_options(options)));
    assert_eq!(
        kerned(UNHINTED)
            .iter()
            .map(|x| (x * 100.0).round())
            .collect::<Vec<_>>(),
        [0.0, 750.0, 1750.0, 2500.0]
    );
    assert_eq!(kerned(FULL), [0.0, 8.0, 18.0, 26.0]);
}

#[test]
fn a_strike_gives_its_own_advances_and_line_extents() {
    let (ascent, descent, advance) = (13, -9_i8 as u8, 7);
    let line = Data::new().bytes([ascent, descent]).zeros(10);
    let strike = Data::new()
        .u32s([56, 24, 1, 0])
        .bytes(&line)
        .bytes(&line)
        .u16s([1, 1])
        .bytes([20, 20, 1, 1]);
    let index = Data::new().u16s([1, 1]).u32(8).u16s([1, 1]).u32s([4, 0, 6]);
    let font = boxes("Strike", ['a'])
        .table(
            b"EBLC",
            Data::new()
                .u32s([0x0002_0000, 1])
                .bytes(strike)
                .bytes(index),
        )
        .table(
            b"EBDT",
            Data::new()
                .u32(0x0002_0000)
                .bytes([1, 1, 0, 1, advance, 0x80]),
        )
        .open();
    let layout = in_font(font, text("aa").with_options(GlyphOptions::new()));
    assert_eq!(
        (xs(&layout), layout.lines()[0].baseline(), layout.height()),
        (vec![0.0, 7.0], 13.0, 22.0)
    );
}

#[test]
fn linear_widths_do_not_depend_on_the_scale_factor() {
    let auto = GlyphOptions::new();
    for options in [
        auto,
        auto.with_target(Target::Lcd),
        auto.with_synthetic_bold(true),
        auto.with_hinting(Hinting::Vertical),
    ] {
        let width = |options, scale| {
            let text = Text::new("The quick brown fox jumps over the lazy dog").with_size(14.0);
            in_font(
                dejavu(),
                text.with_options(options).with_scale_factor(scale),
            )
            .width()
        };
        let linear = width(options.with_hinting(Hinting::None), 1.0);
        for scale in [0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0] {
            assert!(
                (width(options, scale) - linear).abs() < 2e-3,
                "{options:?} {scale}"
            );
        }
    }
}

#[test]
fn auto_keeps_a_pixel_font_on_whole_pixels_at_its_own_sizes() {
    // Its pixels are a twelfth of the em, which its units can only come near.
    let corners = [
        (83, 0),
        (83, 583),
        (167, 583),
        (167, 83),
        (417, 83),
        (417, 0),
    ];
    let letter = support::Glyph::blank().polygon(&corners).advance(500);
    let pixels = FontBuilder::new(1000).character('L', letter).open();
    let centred = |font: &Font, size: f32, scale: f32, options| {
        let text = Text::new("LL").with_size(size).with_scale_factor(scale);
        let text = text.with_options(options).with_align(Align::Center);
        let layout = in_font(font.clone(), text.with_width(101.0 / scale));
        Vec::from_iter(xs(&layout).iter().map(|x| x * scale))
    };
    let auto = GlyphOptions::new();
    assert_eq!(centred(&pixels, 12.0, 1.0, auto), [44.0, 50.0]);
    assert_eq!(centred(&pixels, 12.0, 2.0, auto), [38.0, 50.0]);
    assert_eq!(centred(&pixels, 12.0, 1.0, UNHINTED), [44.5, 50.5]);
    assert_eq!(centred(&pixels, 16.0, 1.0, auto), [42.5, 50.5]);
    assert_eq!(centred(&dejavu(), 2048.0 / 64.0, 1.0, auto)[1], 50.5);
}

#[test]
fn a_variable_pixel_font_is_set_alike_whichever_weight_came_first() {
    // Its pixels are a tenth of the em. At the heaviest, its right side moves by half of one.
    let deltas = Data::new().bytes([2, 1, 0, 3]).bytes([1, 0, 50, 0x81]);
    let letter = support::Glyph::rectangle(100, 0, 400, 700).advance(500);
    let builder =
        support::variations::by_weight(FontBuilder::new(1000).character('L', letter), deltas);
    let centred = |font: &Font| {
        let text = Text::new("LL").with_size(10.0).with_align(Align::Center);
        xs(&in_font(font.clone(), text.with_width(101.0)))
    };
    for is_heavy_first in [false, true] {
        let font = builder.open();
        let heavy = font.with_variations(&[("wght", 1000.0)]).unwrap();
        let order = if is_heavy_first {
            [&heavy, &font]
        } else {
            [&font, &heavy]
        };
        assert_eq!(order.map(centred), [[45.0, 50.0]; 2]);
    }
}

#[test]
fn a_span_with_a_named_mode_has_its_own_advances_beside_those_that_auto_chose() {
    use support::strikes::{self, Strike};

    let mono = GlyphOptions::new().with_target(Target::Mono);
    let full = mono.with_hinting(Hinting::Full);
    let with_strike = strikes::builder(&[Strike::new(16, 1, [strikes::shape()])]);
    let autohinted = Font::from_bytes(font_test_data::NOTOSERIF_AUTOHINT_SHAPING).unwrap();
    for (font, letter, size, expected) in [
        (with_strike.open(), "a", 16.0, [6.0, 8.0]),
        (autohinted, "H", 13.0, [11.0, 10.0]),
    ] {
        let text = Text::new(letter.repeat(2))
            .with_size(size)
            .with_options(mono);
        let layout = in_font(font, text.with_span(1..2, Style::new().with_options(full)));
        let advances = Vec::from_iter(glyphs(&layout).iter().map(|glyph| glyph.advance));
        assert_eq!(advances, expected);
    }
}
