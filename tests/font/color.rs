//! Colour glyphs. The em is 100 units and drawn at 10 pixels, unless a test says otherwise.

use gridfit::{
    ErrorKind, Font, GlyphId, GlyphImage, GlyphOptions, PixelFormat, Rasterizer, Result, ScaledFont,
};

use crate::support::{
    Data,
    color::*,
    strikes::{self, Range, Strike, small},
};

const PAD: u8 = 0;
const REPEAT: u8 = 1;
const REFLECT: u8 = 2;

fn color_line(extend: u8, stops: &[(f32, u16, f32)]) -> Data {
    let header = Data::new().u8(extend).size16(stops.len());
    let add = |data: Data, &(offset, color, alpha)| data.f2dot14(offset).u16(color).f2dot14(alpha);
    stops.iter().fold(header, add)
}

fn red_to_blue(extend: u8) -> Data {
    color_line(extend, &[(0.0, RED, 1.0), (1.0, BLUE, 1.0)])
}

pub fn try_draw(font: &Font, size: f32, options: GlyphOptions) -> Result<GlyphImage> {
    let font = ScaledFont::new(font, size, options)?;
    Rasterizer::default().image(&font, GlyphId(1)).cloned()
}

pub fn draw(font: &Font) -> GlyphImage {
    try_draw(font, 10.0, GlyphOptions::new()).unwrap()
}

fn filled_square(brush: Data) -> GlyphImage {
    draw(&painted(clipped(SQUARE, brush)))
}

/// The pixel whose lower left corner is at (x, y), with y up.
pub fn pixel(image: &GlyphImage, x: i32, y: i32) -> [u8; 4] {
    assert_eq!(image.format(), PixelFormat::Rgba);
    let (column, row) = ((x - image.left()) as u32, (image.top() - 1 - y) as u32);
    match column < image.width() && row < image.height() {
        true => image.pixels().as_chunks().0[(row * image.width() + column) as usize],
        false => [0; 4],
    }
}

pub fn bounds(image: &GlyphImage) -> (i32, i32, u32, u32) {
    (image.left(), image.top(), image.width(), image.height())
}

#[track_caller]
pub fn assert_near(actual: [u8; 4], expected: [u8; 4]) {
    let is_near = actual.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 1);
    assert!(is_near, "{actual:?} is not {expected:?}");
}

/// The colour a share of the way from red to blue.
fn between(share: f32) -> [u8; 4] {
    [255.0 * (1.0 - share), 0.0, 255.0 * share, 255.0].map(|level| level.round() as u8)
}

#[test]
fn layers_stack_in_order_with_exact_edges() {
    let font = layered(&[[SQUARE, RED], [LEFT_HALF, BLUE]]).open();
    let image = draw(&font);
    assert_eq!(bounds(&image), (0, 10, 10, 10));
    assert_eq!(
        [pixel(&image, 4, 0), pixel(&image, 5, 9)],
        [between(1.0), between(0.0)]
    );
    // At 8.5 pixels the half ends a quarter into a pixel, and the square halfway.
    let image = try_draw(&font, 8.5, GlyphOptions::new()).unwrap();
    assert_near(pixel(&image, 4, 0), between(0.25));
    assert_near(pixel(&image, 8, 0), [128, 0, 0, 128]);
}

#[test]
fn colour_can_be_turned_off() {
    let font = layered(&[[SQUARE, RED]]).open();
    assert!(font.has_color_glyphs());
    let image = try_draw(&font, 10.0, GlyphOptions::new().with_color_glyphs(false)).unwrap();
    assert_eq!((image.format(), image.width()), (PixelFormat::Gray, 0));
}

#[test]
fn the_foreground_is_black_by_default() {
    let image = draw(&layered(&[[SQUARE, FOREGROUND], [LEFT_HALF, RED]]).open());
    assert_eq!(
        [pixel(&image, 0, 0), pixel(&image, 9, 0)],
        [between(0.0), [0, 0, 0, 255]]
    );
}

#[test]
fn nested_clips_intersect_and_margins_are_trimmed() {
    let image = draw(&painted(clipped(
        LEFT_HALF,
        clipped(BOTTOM_HALF, solid(RED, 0.5)),
    )));
    assert_eq!(bounds(&image), (0, 5, 5, 5));
    assert_eq!(pixel(&image, 2, 2), [128, 0, 0, 128]);
}

#[test]
fn transforms_move_shapes() {
    let moved = |format, fields| {
        bounds(&draw(&painted(paint(
            format,
            fields,
            clipped(LEFT_HALF, solid(RED, 1.0)),
        ))))
    };
    assert_eq!(moved(14, Data::new().i16s([20, -30])), (2, 7, 5, 10));
    assert_eq!(
        moved(16, Data::new().f2dot14(-1.0).f2dot14(0.5)),
        (-5, 5, 5, 5)
    );
    assert_eq!(moved(24, Data::new().f2dot14(0.5)), (-10, 5, 10, 5));
    assert_eq!(
        moved(28, Data::new().f2dot14(-0.25).f2dot14(0.0)),
        (0, 10, 15, 10)
    );
    let turned = GlyphOptions::new().with_transform([0.0, 1.0, -1.0, 0.0]);
    let image = try_draw(&layered(&[[LEFT_HALF, RED]]).open(), 10.0, turned).unwrap();
    assert_eq!(bounds(&image), (-10, 5, 10, 5));
}

#[test]
fn linear_gradients_extend_three_ways() {
    let points = Data::new().i16s([0, 0, 40, 0, 0, 100]);
    for (extend, beyond) in [(PAD, 1.0), (REPEAT, 0.375), (REFLECT, 0.625)] {
        let image = filled_square(paint(4, points.clone(), red_to_blue(extend)));
        assert_near(pixel(&image, 0, 7), between(0.125));
        assert_near(pixel(&image, 5, 2), between(beyond));
    }
}

#[test]
fn gradients_blend_premultiplied_colours() {
    let fading = color_line(PAD, &[(0.0, RED, 1.0), (1.0, BLUE, 0.0)]);
    let image = filled_square(paint(4, Data::new().i16s([0, 0, 100, 0, 0, 100]), fading));
    assert_near(pixel(&image, 2, 0), [191, 0, 0, 191]);
}

#[test]
fn radial_gradients_run_between_two_circles() {
    let radial = |circles| filled_square(paint(6, Data::new().i16s(circles), red_to_blue(PAD)));
    let rings = radial([5, 5, 10, 5, 5, 90]);
    assert_near(pixel(&rings, 0, 0), between(0.0));
    assert_near(pixel(&rings, 3, 4), between(0.5));
    // Equal circles sweep a band. The last one through (35, 55) is centred at (55, 55).
    let band = radial([5, 55, 20, 105, 55, 20]);
    assert_near(pixel(&band, 3, 5), between(0.5));
    assert_eq!(pixel(&band, 3, 1), [0; 4]);
}

#[test]
fn sweep_gradients_turn_counter_clockwise() {
    let whole_turn = Data::new().i16s([50, 50]).f2dot14(-1.0).f2dot14(1.0);
    let image = filled_square(paint(8, whole_turn, red_to_blue(PAD)));
    assert_near(pixel(&image, 7, 7), between(0.125));
    assert_near(pixel(&image, 2, 7), between(0.375));
    assert_near(pixel(&image, 7, 2), between(0.875));
}

#[test]
fn porter_duff_modes_keep_the_right_regions() {
    let (none, source, backdrop) = ([0; 4], between(0.0), between(1.0));
    // What is left where only the source is, only the backdrop, and both.
    let modes = [
        [none, none, none],
        [source, none, source],
        [none, backdrop, backdrop],
        [source, backdrop, source],
        [source, backdrop, backdrop],
        [none, none, source],
        [none, none, backdrop],
        [source, none, none],
        [none, backdrop, none],
        [none, backdrop, source],
        [source, none, backdrop],
        [source, backdrop, none],
        [source, backdrop, [255, 0, 255, 255]],
    ];
    for (mode, expected) in (0..).zip(modes) {
        let (left, bottom) = (
            clipped(LEFT_HALF, solid(RED, 1.0)),
            clipped(BOTTOM_HALF, solid(BLUE, 1.0)),
        );
        let image = draw(&painted(composite(left, mode, bottom)));
        let regions = [(2, 7), (7, 2), (2, 2)].map(|(x, y)| pixel(&image, x, y));
        assert_eq!(regions, expected, "mode {mode}");
    }
}

#[test]
fn blend_modes_follow_their_formulas() {
    // Orange (0.8, 0.4, 0.2) over teal (0.2, 0.6, 0.8), by the W3C compositing formulas.
    let modes = [
        ("screen", [214, 194, 214]),
        ("overlay", [82, 133, 173]),
        ("darken", [51, 102, 51]),
        ("lighten", [204, 153, 204]),
        ("dodge", [255, 255, 255]),
        ("burn", [0, 0, 0]),
        ("hard light", [173, 122, 82]),
        ("soft light", [89, 141, 180]),
        ("difference", [153, 51, 153]),
        ("exclusion", [173, 133, 173]),
        ("multiply", [41, 61, 41]),
        ("hue", [205, 103, 52]),
        ("saturation", [51, 153, 204]),
        ("colour", [205, 103, 52]),
        ("luminosity", [50, 152, 203]),
    ];
    for (mode, (name, [r, g, b])) in (13..).zip(modes) {
        let [source, backdrop] = [ORANGE, TEAL].map(|color| clipped(SQUARE, solid(color, 1.0)));
        println!("{name}");
        assert_near(
            pixel(&draw(&painted(composite(source, mode, backdrop))), 5, 5),
            [r, g, b, 255],
        );
    }
}

#[test]
fn every_glyph_of_the_colr_test_fonts_draws() {
    let variable = Font::from_bytes(font_test_data::COLRV0V1_VARIABLE).unwrap();
    let moved = variable
        .with_variations(&[("TLDX", 100.0), ("SWPS", 30.0)])
        .unwrap();
    let images = [variable, moved].map(|font| {
        let scaled = ScaledFont::new(&font, 24.0, GlyphOptions::new()).unwrap();
        let mut rasterizer = Rasterizer::default();
        let glyphs = (0..font.glyph_count()).map(GlyphId);
        Vec::from_iter(glyphs.map(|glyph| rasterizer.image(&scaled, glyph).cloned()))
    });
    // Two of the glyphs contain each other on purpose.
    assert_eq!(images[0].iter().filter(|image| image.is_err()).count(), 2);
    let colored = images[0]
        .iter()
        .flatten()
        .filter(|image| image.format() == PixelFormat::Rgba);
    assert!(colored.clone().count() > 150);
    for pixel in colored.flat_map(|image| image.pixels().chunks(4)) {
        assert!(pixel.iter().all(|&channel| channel <= pixel[3]));
    }
    assert!(images[0] != images[1]);
}

fn with_length(png: &[u8]) -> Data {
    Data::new().size32(png.len()).bytes(png)
}

fn cbdt(strikes: &[Strike]) -> Font {
    let (index, data) = strikes::tables(strikes);
    let font = shapes().without(b"glyf").without(b"loca");
    font.table(b"CBLC", index).table(b"CBDT", data).open()
}

/// A picture that fills the em.
fn em_strike(ppem: u8, png: &[u8]) -> Strike {
    let data = small(ppem, ppem, 0, ppem as i8, ppem).bytes(with_length(png));
    Strike::new(ppem, 32, [Range::new(17, [data])])
}

#[test]
fn each_cbdt_format_is_placed_and_premultiplied() {
    let (metrics, png) = (
        small(4, 4, 1, 3, 6),
        with_length(&plain_png(4, [255, 100, 0, 128])),
    );
    let shared = Range {
        index_format: 2,
        shared_metrics: metrics.clone().zeros(3),
        ..Range::new(19, [png.clone()])
    };
    let ranges = [
        Range::new(17, [metrics.clone().bytes(&png)]),
        Range::new(18, [metrics.clone().zeros(3).bytes(&png)]),
        shared,
        Range::new(1, [metrics.bytes([0, 50, 128, 128].repeat(16))]),
    ];
    for range in ranges {
        let image = draw(&cbdt(&[Strike::new(10, 32, [range])]));
        assert_eq!(bounds(&image), (1, 3, 4, 4));
        assert_eq!(image.pixels(), [128, 50, 0, 128].repeat(16));
    }
}

#[test]
fn the_smallest_sufficient_strike_is_scaled() {
    let (red, blue) = (between(0.0), between(1.0));
    let font = cbdt(&[
        em_strike(40, &plain_png(40, blue)),
        em_strike(10, &plain_png(10, red)),
    ]);
    for (size, color) in [(7, red), (10, red), (11, blue), (100, blue)] {
        let image = try_draw(&font, size as f32, GlyphOptions::new()).unwrap();
        assert_eq!(bounds(&image), (0, size as i32, size, size));
        assert_eq!(image.pixels(), color.repeat((size * size) as usize));
    }
}

#[test]
fn fine_detail_averages_out_when_shrunk_or_turned() {
    let checks = png(120, png::ColorType::Grayscale, |x, y| {
        vec![255 * ((x + y) % 2) as u8]
    });
    let font = cbdt(&[em_strike(120, &checks)]);
    assert_near(
        pixel(&try_draw(&font, 13.0, GlyphOptions::new()).unwrap(), 6, 6),
        [128, 128, 128, 255],
    );
    let turned = GlyphOptions::new().with_transform([0.8, 0.6, -0.6, 0.8]);
    let image = try_draw(&font, 13.0, turned).unwrap();
    assert_near(pixel(&image, 1, 9), [128, 128, 128, 255]);
    let ink: f32 = image
        .pixels()
        .chunks(4)
        .map(|pixel| f32::from(pixel[3]) / 255.0)
        .sum();
    assert!((ink - 169.0).abs() < 1.0, "{ink}");
}

#[test]
fn bad_pictures_are_named() {
    let refusal =
        |png: &[u8]| try_draw(&cbdt(&[em_strike(10, png)]), 10.0, GlyphOptions::new()).unwrap_err();
    let error = refusal(&plain_png(10, [9; 4])[..50]);
    assert!(error.to_string().contains("PNG is damaged"), "{error}");
    let mut huge = Vec::new();
    drop(png::Encoder::new(&mut huge, 65_535, 65_535).write_header());
    assert_eq!(refusal(&huge).kind(), ErrorKind::LimitExceeded);
}

#[test]
fn sbix_pictures_are_placed_and_may_be_shared() {
    let same_as = |glyph| Data::new().u32(0).bytes("dupe").u16(glyph);
    let none = Data::new;
    for glyphs in [
        [sbix_picture(), none(), none(), none()],
        [same_as(3), none(), sbix_picture(), none()],
    ] {
        let image = draw(&sbix(glyphs).open());
        assert_eq!(bounds(&image), (1, 2, 4, 4));
        assert_eq!(image.pixels(), between(0.0).repeat(16));
    }
    let circular = sbix([same_as(1), none(), none(), none()]).open();
    assert_eq!(draw(&circular).format(), PixelFormat::Gray);
}

#[test]
fn a_flipped_sbix_picture_is_mirrored_in_its_box() {
    let halves = png(8, png::ColorType::Rgb, |x, _| {
        if x < 4 {
            vec![255, 0, 0]
        } else {
            vec![0, 0, 255]
        }
    });
    let picture = Data::new().i16s([2, 0]).bytes("png ").bytes(halves);
    let refer = |kind, glyph| Data::new().u32(0).bytes(kind).u16(glyph);
    for (second, left) in [("dupe", 1.0), ("flip", 0.0)] {
        let font = sbix([
            refer("flip", 3),
            picture.clone(),
            refer(second, 2),
            Data::new(),
        ]);
        let image = try_draw(&font.open(), 20.0, GlyphOptions::new()).unwrap();
        assert_eq!(bounds(&image), (2, 8, 8, 8));
        assert_eq!(
            [2, 9].map(|x| pixel(&image, x, 4)),
            [left, 1.0 - left].map(between)
        );
    }
}

#[test]
#[cfg(feature = "jpeg")]
fn an_sbix_jpeg_is_drawn_unless_it_is_damaged_or_huge() {
    let drawn = |jpeg: &[u8]| {
        let picture = Data::new().i16s([2, -4]).bytes("jpg ").bytes(jpeg);
        let font = sbix([picture, Data::new(), Data::new(), Data::new()]).open();
        try_draw(&font, 10.0, GlyphOptions::new())
    };
    let image = drawn(&brown_jpeg(8)).unwrap();
    assert_eq!(bounds(&image), (1, 2, 4, 4));
    assert_near(pixel(&image, 2, 0), [154, 40, 0, 255]);
    assert_eq!(drawn(&[0; 9]).unwrap_err().kind(), ErrorKind::InvalidFont);
    assert_eq!(
        drawn(&brown_jpeg(65535)).unwrap_err().kind(),
        ErrorKind::LimitExceeded
    );
}
