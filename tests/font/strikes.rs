use gridfit::{
    ErrorKind, Font, Fonts, GlyphId, GlyphImage, GlyphOptions, Rasterizer, Result, ScaledFont,
    Target, Text,
};

use crate::support::{Data, strikes::*};

fn one_range(range: Range) -> Font {
    builder(&[Strike::new(10, 1, [range])]).open()
}

fn try_draw(
    font: &Font,
    size: f32,
    options: GlyphOptions,
    glyph: u32,
) -> Result<(GlyphImage, f32)> {
    let (font, mut rasterizer) = (ScaledFont::new(font, size, options)?, Rasterizer::default());
    let advance = rasterizer.advance(&font, GlyphId(glyph))?;
    Ok((rasterizer.image(&font, GlyphId(glyph))?.clone(), advance))
}

fn draw(font: &Font, size: f32, glyph: u32) -> (GlyphImage, f32) {
    try_draw(font, size, GlyphOptions::new(), glyph).unwrap()
}

fn art(image: &GlyphImage) -> Vec<String> {
    let symbol = |level: &u8| match level {
        0 => '.',
        255 => '#',
        _ => '+',
    };
    let rows = image.pixels().chunks(image.width().max(1) as usize);
    rows.map(|row| row.iter().map(symbol).collect()).collect()
}

#[track_caller]
fn assert_is_shape(font: &Font, glyph: u32) {
    let (image, advance) = draw(font, 10.0, glyph);
    assert_eq!(art(&image), SHAPE);
    assert_eq!((image.left(), image.top(), advance), (1, 2, 6.0));
}

#[track_caller]
fn assert_is_outline(font: &Font, size: f32, glyph: u32) {
    let (image, advance) = draw(font, size, glyph);
    assert_eq!((image.width() as f32, advance), (size / 2.0, size / 2.0));
}

#[test]
fn each_image_format_decodes() {
    let cases = [
        (1, shape_metrics().bytes(BYTE_ALIGNED)),
        (2, shape_metrics().bytes(BIT_ALIGNED)),
        (6, big(shape_metrics()).bytes(BYTE_ALIGNED)),
        (7, big(shape_metrics()).bytes(BIT_ALIGNED)),
        // Padded rows under a format that has none.
        (2, shape_metrics().bytes(BYTE_ALIGNED)),
    ];
    for (format, data) in cases {
        assert_is_shape(&one_range(Range::new(format, [data])), 1);
    }
}

#[test]
fn each_index_format_finds_its_glyphs() {
    let (shape, solid) = (
        Data::new().bytes(BIT_ALIGNED),
        Data::new().bytes([0xff, 0x80]),
    );
    let own_metrics = |data: &Data| shape_metrics().bytes(data);
    let dense = vec![
        (3, own_metrics(&solid)),
        (4, Data::new()),
        (5, own_metrics(&shape)),
    ];
    let cases = [
        (1, 2, dense.clone()),
        (
            2,
            5,
            vec![(3, solid.clone()), (4, solid.clone()), (5, shape.clone())],
        ),
        (3, 2, dense),
        (
            4,
            2,
            vec![(3, own_metrics(&solid)), (5, own_metrics(&shape))],
        ),
        (5, 5, vec![(3, solid), (5, shape)]),
    ];
    for (index_format, image_format, glyphs) in cases {
        let font = one_range(Range {
            index_format,
            image_format,
            glyphs,
            shared_metrics: big(shape_metrics()),
        });
        assert_eq!(art(&draw(&font, 10.0, 3).0), ["###"; 3]);
        assert_is_shape(&font, 5);
        for missing in [2, 6].into_iter().chain((index_format != 2).then_some(4)) {
            assert_is_outline(&font, 10.0, missing);
        }
        assert_is_outline(&font, 12.0, 5);
    }
}

#[test]
fn ranges_need_not_be_sorted() {
    let at = |glyph| Range {
        glyphs: vec![(glyph, shape().glyphs[0].1.clone())],
        ..shape()
    };
    let font = builder(&[Strike::new(10, 1, [at(7), at(5), at(2)])]).open();
    [2, 5, 7]
        .into_iter()
        .for_each(|glyph| assert_is_shape(&font, glyph));
}

#[test]
fn deeper_pixels_span_all_levels() {
    let cases: [(u8, &[u8], _); 3] = [
        (2, &[0b0001_1011], [0, 85, 170, 255]),
        (4, &[0x07, 0x8f], [0, 119, 136, 255]),
        (8, &[0, 127, 128, 255], [0, 127, 128, 255]),
    ];
    for (depth, bits, levels) in cases {
        let range = Range::new(2, [small(2, 2, 0, 2, 3).bytes(bits)]);
        let font = builder(&[Strike::new(10, depth, [range])]).open();
        assert_eq!(draw(&font, 10.0, 1).0.pixels(), levels);
        let mono = GlyphOptions::new().with_target(Target::Mono);
        assert_eq!(
            try_draw(&font, 10.0, mono, 1).unwrap().0.pixels(),
            [0, 0, 255, 255]
        );
    }
}

#[test]
fn composites_nest_and_are_clipped_to_their_box() {
    let pair = small(5, 4, 0, 4, 7)
        .u8(0)
        .bytes(components(&[(1, 0, 0), (1, 2, 1)]));
    let nested = big(small(4, 4, -1, 3, 8)).bytes(components(&[(2, -1, 1)]));
    let ranges = [shape(), composite(2, 8, pair), composite(3, 9, nested)];
    let font = builder(&[Strike::new(10, 1, ranges)]).open();
    assert_eq!(
        art(&draw(&font, 10.0, 2).0),
        ["##...", ".###.", "#.###", "..#.#"]
    );
    let (image, advance) = draw(&font, 10.0, 3);
    assert_eq!(art(&image), ["....", "#...", "###.", ".###"]);
    assert_eq!((image.left(), image.top(), advance), (-1, 3, 8.0));
}

#[test]
fn a_composite_with_a_missing_part_is_refused() {
    let data = big(shape_metrics()).bytes(components(&[(2, 0, 0)]));
    let font = one_range(composite(1, 9, data));
    let error = try_draw(&font, 10.0, GlyphOptions::new(), 1).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidFont);
}

#[test]
fn a_bitmap_of_no_width_keeps_its_advance() {
    let (image, advance) = draw(&one_range(Range::new(1, [small(0, 4, 0, 0, 8)])), 10.0, 1);
    assert_eq!((image.width(), image.height(), advance), (0, 0, 8.0));
}

#[test]
fn unusable_bitmaps_leave_the_outline() {
    let cut_short = shape_metrics().bytes(&BYTE_ALIGNED[..2]);
    assert_is_outline(&one_range(Range::new(1, [cut_short])), 10.0, 1);
    let compressed = Range {
        image_format: 4,
        ..shape()
    };
    assert_is_outline(&one_range(compressed), 10.0, 1);
    assert_is_outline(&builder(&[Strike::new(10, 3, [shape()])]).open(), 10.0, 1);
}

#[test]
fn vertical_metrics_are_turned_into_horizontal_ones() {
    let range = Range::new(1, [small(3, 3, -1, 2, 9).bytes(BYTE_ALIGNED)]);
    let strike = Strike {
        flags: 2,
        ..Strike::new(12, 1, [range])
    };
    let (image, advance) = draw(&builder(&[strike]).open(), 12.0, 1);
    assert_eq!((image.left(), image.top(), advance), (2, 5, 6.0));
}

#[test]
fn a_strike_for_wide_pixels_needs_their_aspect() {
    let font = builder(&[Strike {
        ppem: [20, 10],
        ..Strike::new(10, 1, [shape()])
    }])
    .open();
    assert_is_outline(&font, 10.0, 1);
    let wide = GlyphOptions::new().with_pixel_aspect(2.0);
    assert_eq!(art(&try_draw(&font, 10.0, wide, 1).unwrap().0), SHAPE);
}

#[test]
fn ebsc_scales_each_axis_and_rounds_the_metrics() {
    let scaled = |x, y| Data::new().i8s([15, -6]).zeros(22).u8s([x, y, 10, 10]);
    let ebsc = Data::new()
        .u32s([0x0002_0000, 2])
        .bytes(scaled(20, 10))
        .bytes(scaled(14, 14));
    let font = builder(&[Strike::new(10, 1, [shape()])])
        .table(b"EBSC", ebsc)
        .open();

    let wide = GlyphOptions::new().with_pixel_aspect(2.0);
    let (image, advance) = try_draw(&font, 10.0, wide, 1).unwrap();
    assert_eq!(art(&image), ["####..", "..####", "##..##"]);
    assert_eq!((image.left(), image.top(), advance), (2, 2, 12.0));

    // 1.4 times the box of 3 at (1, 2) and the advance of 6.
    let (image, advance) = draw(&font, 14.0, 1);
    let metrics = (
        image.width(),
        image.height(),
        image.left(),
        image.top(),
        advance,
    );
    assert_eq!(metrics, (4, 4, 1, 3, 8.0));
    assert_eq!(image.pixels()[..4], [255, 255, 170, 0]);
    assert_is_outline(&font, 16.0, 1);
}

#[test]
fn a_font_without_outlines_scales_the_best_strike() {
    let dot = Range::new(1, [small(1, 1, 0, 1, 2).u8(0x80)]);
    let font = bitmap_only(&[Strike::new(10, 1, [shape()]), Strike::new(16, 1, [dot])]);
    assert_is_shape(&font, 1);
    let (doubled, advance) = draw(&font, 20.0, 1);
    assert_eq!(
        art(&doubled),
        ["####..", "####..", "..####", "..####", "##..##", "##..##"]
    );
    assert_eq!((doubled.left(), doubled.top(), advance), (2, 4, 12.0));
    // Three quarters of the larger strike's dot each way.
    assert_eq!(draw(&font, 12.0, 1).0.pixels(), [143]);
    let (missing, advance) = draw(&font, 10.0, 2);
    assert_eq!((missing.width(), advance), (0, 5.0));
}

#[test]
fn a_shrunken_bi_level_dot_survives() {
    // At three quarters it spans 1.5 to 2.25 each way, a quarter of a pixel at most.
    let dot = Range::new(1, [small(1, 1, 2, 3, 4).u8(0x80)]);
    let font = bitmap_only(&[Strike::new(16, 1, [dot])]);
    let mono = GlyphOptions::new().with_target(Target::Mono);
    let (image, _) = try_draw(&font, 12.0, mono, 1).unwrap();
    assert_eq!((image.left(), image.top()), (1, 3));
    assert_eq!(art(&image), ["..", "#."]);
}

#[test]
fn a_font_without_outlines_turns_and_thickens_exactly() {
    let font = bitmap_only(&[Strike::new(10, 1, [shape()])]);
    let with = |options| try_draw(&font, 10.0, options, 1).unwrap().0;
    let turned = with(GlyphOptions::new().with_transform([0.0, -1.0, 1.0, 0.0]));
    assert_eq!(art(&turned), ["#.#", ".##", "##."]);
    assert_eq!((turned.left(), turned.top()), (-1, -1));
    let bold = with(GlyphOptions::new().with_synthetic_bold(true));
    assert_eq!(art(&bold), ["###.", ".###", "####"]);
}

#[test]
fn apple_names_for_the_tables_work() {
    let (index, data) = tables(&[Strike::new(10, 1, [shape()])]);
    let header = outlines().tables()[b"head"].clone();
    let font = outlines()
        .without(b"glyf")
        .without(b"loca")
        .without(b"head");
    assert_is_shape(
        &font
            .table(b"bhed", header)
            .table(b"bloc", index)
            .table(b"bdat", data)
            .open(),
        1,
    );
}

#[test]
fn a_layout_takes_advances_and_extents_from_the_strike() {
    let layout = Fonts::from(one_range(shape()))
        .layout(&Text::new("aa").with_size(10.0))
        .unwrap();
    assert_eq!((layout.width(), layout.height()), (12.0, 11.0));
}
