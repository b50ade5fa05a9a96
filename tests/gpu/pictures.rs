//! Colour glyphs and icons.

use gridfit::{Color, Font, Icon, Item, Layout, RenderOptions, Style, Text};
use lyon::{math::point, path::Path};

use crate::{
    harness::*,
    support::{Data, FontBuilder, Glyph},
};

const TEXT_COLOR: u16 = 0xffff;

/// A font whose `E` is a square: orange on the left, and of a palette entry on the right.
fn color_font(right: u16) -> Font {
    let layers = Data::new().u16s([2, 0]).u16s([3, right]);
    let colr = Data::new()
        .u16s([0, 1])
        .u32s([14, 20])
        .u16(2)
        .u16s([1, 0, 2])
        .bytes(layers);
    let cpal = Data::new()
        .u16s([0, 1, 1, 1])
        .u32(14)
        .u16(0)
        .bytes([0, 100, 200, 255]);
    FontBuilder::new(1000)
        .character('E', Glyph::rectangle(0, 0, 1000, 1000))
        .glyphs([
            Glyph::rectangle(0, 0, 500, 1000),
            Glyph::rectangle(500, 0, 1000, 1000).left_bearing(500),
        ])
        .table(b"COLR", colr)
        .table(b"CPAL", cpal)
        .open()
}

const ORANGE: [u8; 4] = [200, 100, 0, 255];

fn emoji(size: f32, color: Color) -> Layout {
    of_runs([one_glyph(&color_font(TEXT_COLOR), 'E', size, [0.0, size]).with_color(color)])
}

fn inline(icon: &Icon, size: f32) -> Layout {
    let mut text = Text::new("").with_size(size).with_color(Color::WHITE);
    text.push_icon(icon, Style::new());
    lay_out(text)
}

#[test]
fn a_colour_glyph_keeps_its_colours_on_both_kinds_of_target() {
    let gpu = gpu();
    let (mut renderer, layout) = (
        gpu.renderer(RenderOptions::new()),
        emoji(20.0, Color::rgb(0, 70, 255)),
    );
    for format in [PLAIN, SRGB] {
        let picture = gpu.draw_on(
            &mut renderer,
            &gpu.texture(format, [20, 20], 1),
            Color::BLACK,
            &[(&layout).into()],
        );
        picture.assert_near(
            &Picture::from_fn([20, 20], |x, _| [ORANGE, [0, 70, 255, 255]][x / 10]),
            0,
        );
    }
}

#[test]
fn only_a_colour_glyph_that_uses_the_texts_colour_is_drawn_again_for_another() {
    let gpu = gpu();
    for (font, right, images) in [(color_font(TEXT_COLOR), RED, 2), (color_font(0), ORANGE, 1)] {
        let mut renderer = gpu.renderer(RenderOptions::new());
        let [_, second] = [Color::WHITE, Color::rgb(255, 0, 0)].map(|color| {
            let layout = of_runs([one_glyph(&font, 'E', 20.0, [0.0, 20.0]).with_color(color)]);
            gpu.draw(&mut renderer, [20, 20], &[(&layout).into()])
        });
        assert_eq!((second.at(15, 5), renderer.stats().images), (right, images));
    }
}

#[test]
fn a_colour_glyph_fades_with_the_text_and_the_tint_but_is_not_recoloured() {
    let gpu = gpu();
    let (faded, opaque) = (
        emoji(20.0, Color::rgba(255, 255, 255, 51)),
        emoji(20.0, Color::WHITE),
    );
    for item in [
        Item::new(&faded),
        Item::new(&opaque).with_tint(Color::rgba(0, 0, 255, 51)),
    ] {
        assert_eq!(
            gpu.draw_checked(RenderOptions::new(), [20, 20], &[item])
                .at(5, 5),
            [40, 20, 0, 255]
        );
    }
}

#[test]
fn a_colour_glyph_can_be_larger_than_a_page_and_zoomed_without_limit() {
    let (gpu, layout) = (gpu(), emoji(20.0, Color::WHITE));
    let options = RenderOptions::new().with_budget(1 << 20);
    let picture = gpu.draw_checked(options, [420, 420], &[Item::new(&layout).with_zoom(20.0)]);
    assert_eq!(
        (picture.count(ORANGE), picture.count(WHITE)),
        (200 * 400, 200 * 400)
    );

    // The middle of a glyph of 20,000 px.
    let picture = gpu.draw_checked(
        options,
        [420, 420],
        &[Item::new(&layout).with_zoom(1000.0).at(-9790.0, -9000.0)],
    );
    assert!(picture.count(ORANGE) >= 185 * 420 && picture.count(WHITE) >= 185 * 420);
}

#[test]
fn a_colour_glyph_has_an_outline_and_a_shadow_of_its_shape() {
    let layout = emoji(20.0, Color::WHITE);
    let item = Item::new(&layout)
        .at(5.0, 5.0)
        .with_outline(2.0, Color::rgb(255, 0, 0));
    let picture = gpu().draw_checked(
        uncorrected(),
        [40, 30],
        &[item.with_shadow([6.0, 0.0], 0.0, Color::rgb(0, 0, 255))],
    );
    let row = [2, 3, 5, 24, 26, 27, 32, 33].map(|x| picture.at(x, 15));
    assert_eq!(
        row,
        [
            BLACK,
            RED,
            ORANGE,
            WHITE,
            RED,
            [0, 0, 255, 255],
            [0, 0, 255, 255],
            BLACK
        ]
    );
}

#[test]
fn a_path_icon_takes_the_texts_colour_and_stays_exact_under_a_transform() {
    let gpu = gpu();
    let mut triangle = Path::builder();
    triangle.begin(point(0.0, 0.0));
    triangle.line_to(point(8.0, 0.0));
    triangle.line_to(point(0.0, 8.0));
    triangle.close();
    let layout = inline(&Icon::from_path(triangle.build(), 8.0, 8.0).unwrap(), 30.0);
    let upright = gpu.draw_checked(uncorrected(), [60, 60], &[Item::new(&layout)]);
    let [x, y] = upright.centre_of_ink();
    assert!(
        (upright.ink() - 450.0).abs() < 0.5 && (x - 10.0).abs() < 0.05,
        "{} {x}",
        upright.ink()
    );

    for (zoom, radians) in [(1.0, 0.5_f32), (6.0, 0.0), (6.0, 0.5)] {
        let item = Item::new(&layout)
            .with_zoom(zoom)
            .with_rotation(radians)
            .at(130.0, 20.0);
        let picture = gpu.draw_checked(uncorrected(), [330, 280], &[item]);
        let (zoom, (sin, cos)) = (f64::from(zoom), f64::from(radians).sin_cos());
        assert!((picture.ink() / (450.0 * zoom * zoom) - 1.0).abs() < 0.002);
        let expected = [
            130.0 + zoom * (x * cos - y * sin),
            20.0 + zoom * (x * sin + y * cos),
        ];
        assert!((0..2).all(|axis| (picture.centre_of_ink()[axis] - expected[axis]).abs() < 0.5));
    }
}

#[test]
fn a_picture_icon_sits_inline_and_can_be_turned() {
    let gpu = gpu();
    let pixels: Vec<u8> = (0..64 * 64)
        .flat_map(|index| if index < 64 * 32 { ORANGE } else { WHITE })
        .collect();
    let layout = inline(&Icon::from_rgba(&pixels, 64, 64).unwrap(), 16.0);
    let upright = gpu.draw_checked(
        RenderOptions::new(),
        [40, 40],
        &[Item::new(&layout).at(0.0, 10.0)],
    );
    assert_eq!((upright.count(ORANGE), upright.count(WHITE)), (128, 128));
    let turned = Item::new(&layout)
        .with_rotation(std::f32::consts::FRAC_PI_2)
        .at(30.0, 0.0);
    let expected = Picture::from_fn([40, 40], |x, y| upright.at(y, 39 - x));
    gpu.draw_checked(RenderOptions::new(), [40, 40], &[turned])
        .assert_near(&expected, 1);
}
