//! Strikes and colour glyphs that are endless or enormous.

use gridfit::{Font, GlyphOptions, PixelFormat};

use crate::{
    assert_over_limit,
    cap::capped,
    draw,
    outlines::{made_of, thicket},
    programs::subroutine_tree,
    support::{
        Data, Glyph,
        color::{self, RED, SQUARE, clipped, paint, painted, solid},
        strikes::{self, Strike},
    },
};

#[track_caller]
fn assert_refused(font: &Font, size: f32, words: &str) {
    assert_over_limit(draw(font, 1, size, GlyphOptions::new()), words);
}

/// An `sbix` font whose glyph 1 is this PNG.
fn picture(png: &[u8]) -> Font {
    let data = Data::new().i16s([0, 0]).bytes("png ").bytes(png);
    color::sbix([data, Data::new(), Data::new(), Data::new()]).open()
}

fn red_square() -> Data {
    clipped(SQUARE, solid(RED, 1.0))
}

#[test]
fn a_strike_or_colour_glyph_at_65535_pixels_is_refused() {
    capped(|| {
        let fonts = [
            strikes::bitmap_only(&[Strike::new(10, 1, [strikes::shape()])]),
            picture(&color::plain_png(8, [255; 4])),
            painted(red_square()),
        ];
        for font in &fonts {
            assert_refused(font, 65_535.0, "over the limit of 4096 a side");
        }
    });
}

#[test]
fn a_picture_that_claims_65535_pixels_is_refused_unread() {
    capped(|| {
        let mut file = Vec::new();
        let encoder = png::Encoder::new(&mut file, 65_535, 65_535);
        let mut writer = encoder.write_header().unwrap();
        writer.write_chunk(png::chunk::IDAT, &[0; 16]).unwrap();
        drop(writer);
        assert_refused(&picture(&file), 20.0, "PNG has 65535×65535 pixels");
    });
}

#[test]
fn runaway_composite_bitmaps_are_refused() {
    capped(|| {
        let bitmap = |glyph, parts: &[_]| {
            let metrics = strikes::big(strikes::shape_metrics());
            strikes::composite(glyph, 9, metrics.bytes(strikes::components(parts)))
        };
        let itself = vec![bitmap(1, &[(1, 0, 0)])];
        let levels = (1..9).map(|glyph| bitmap(glyph, &[(glyph + 1, 0, 0); 20]));
        for ranges in [itself, levels.chain([bitmap(9, &[])]).collect()] {
            let font = strikes::builder(&[Strike::new(10, 1, ranges)]).open();
            assert_refused(&font, 10.0, "over 256 parts or 16 levels");
        }
    });
}

#[test]
fn runaway_paint_graphs_are_refused() {
    capped(|| {
        let itself = Data::new().u8(11).u16(1);
        let deep = (0..100).fold(red_square(), |child, _| {
            paint(14, Data::new().i16s([0, 0]), child)
        });
        // Both children of each level are the same paint.
        let doubling = |levels| {
            (0..levels).fold(red_square(), |child, _| {
                paint(32, Data::new().u8(3).size24(8), child)
            })
        };
        for root in [itself, deep, doubling(40)] {
            assert_refused(&painted(root), 10.0, "over 64 levels or 16384 paints");
        }
        assert_refused(&painted(doubling(11)), 100.0, "too many layers or curves");
    });
}

#[test]
fn many_layers_of_many_curves_are_refused() {
    capped(|| {
        let zigzag = Vec::from_iter((0..30_000).map(|step| (step / 300, step % 2)));
        let font = color::layered(&[[5, RED]; 60_000]).glyph(Glyph::blank().polygon(&zigzag));
        assert_refused(&font.open(), 10.0, "too many layers or curves");
    });
}

#[test]
fn many_layers_that_are_slow_to_load_and_have_no_curves_are_refused() {
    capped(|| {
        let components = color::layered(&[[5, RED]; 60_000]).glyph(made_of(0, 2000));
        let subroutines = subroutine_tree(color::layered(&[[1, RED]; 60_000]), 3, &[]);
        for font in [components.open(), subroutines] {
            assert_refused(&font, 10.0, "too many layers or curves");
        }
    });
}

#[test]
fn many_layers_of_hidden_crossings_are_refused() {
    capped(|| {
        let cover = [(-9, -9), (-9, 1009), (1009, 1009), (1009, -9)];
        let draw_layers = |count| {
            let font = color::layered(&vec![[5, RED]; count]).glyph(thicket(100).polygon(&cover));
            draw(&font.open(), 1, 2.0, GlyphOptions::new())
        };
        assert!(draw_layers(2).unwrap().pixels().contains(&255));
        assert_over_limit(draw_layers(1000), "too many layers or curves");
    });
}

/// Coats of arms are the most intricate colour glyphs in wide use.
#[test]
fn real_flags_are_within_the_limits() {
    let font = Font::from_bytes(font_test_data::NOTO_COLOR_EMOJI_FLAGS).unwrap();
    let images = (0..font.glyph_count()).map(|glyph| draw(&font, glyph, 12.0, GlyphOptions::new()));
    let in_color = images.filter(|image| image.as_ref().unwrap().format() == PixelFormat::Rgba);
    assert!(in_color.count() > 0);
}
