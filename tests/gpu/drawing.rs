//! Ordinary text: the right pixels, in the right place and colour, on every kind of target.

use crate::harness::wgpu::TextureFormat;
use gridfit::{
    Color, GlyphOptions, Hinting, Item, Rasterizer, Rect, RenderOptions, ScaledFont, Target, Text,
};

use crate::harness::*;

#[test]
fn a_glyph_on_screen_is_the_rasterizers_image_at_each_quarter_pixel() {
    let (gpu, font) = (gpu(), font());
    let mut renderer = gpu.renderer(uncorrected());
    let scaled = ScaledFont::new(&font, 17.0, GlyphOptions::new()).unwrap();
    // The baseline is rounded to a pixel, and x to a quarter of one.
    for (x, offset) in [(5.1, 0.0), (5.3, 0.25), (5.5, 0.5), (5.8, 0.75)] {
        let layout = of_runs([one_glyph(&font, 'g', 17.0, [x, 19.6])]);
        let mut rasterizer = Rasterizer::default();
        let image = rasterizer
            .image_at(&scaled, font.glyph('g').unwrap(), [offset, 0.0])
            .unwrap();
        let expected = Picture::of_glyph(image, [24, 28], [5, 20]);
        assert!(expected.ink() > 30.0);
        gpu.draw(&mut renderer, [24, 28], &[Item::new(&layout)])
            .assert_near(&expected, 0);
    }
}

#[test]
fn the_compositor_draws_what_the_shaders_draw() {
    let colors = [
        Color::WHITE,
        Color::rgb(0x5f, 0xaf, 0xff),
        Color::rgba(200, 40, 90, 150),
        Color::rgb(90, 90, 90),
    ];
    let layouts = [9.0, 12.5, 21.0, 90.0].into_iter().zip(colors);
    let layouts: Vec<_> = layouts
        .map(|(size, color)| lay_out(Text::new(PANGRAM).with_size(size).with_color(color)))
        .collect();
    let items: Vec<_> = layouts
        .iter()
        .zip(0_u8..)
        .map(|(layout, row)| Item::new(layout).at(3.0, 14.0 * f32::from(row)))
        .collect();
    assert!(
        gpu()
            .draw_checked(RenderOptions::new(), [500, 150], &items)
            .ink()
            > 2000.0
    );
}

#[test]
fn colours_come_out_exactly_on_srgb_plain_and_float_targets() {
    let gpu = gpu();
    let mut renderer = gpu.renderer(RenderOptions::new());
    let layout = of_runs([square(8.0, [0.0; 2]).with_color("#5fafff".parse().unwrap())]);
    for format in [
        PLAIN,
        SRGB,
        TextureFormat::Bgra8Unorm,
        TextureFormat::Bgra8UnormSrgb,
    ] {
        let picture = gpu.draw_on(
            &mut renderer,
            &gpu.texture(format, [8, 8], 1),
            Color::BLACK,
            &[Item::new(&layout)],
        );
        assert_eq!(picture.count([0x5f, 0xaf, 0xff, 0xff]), 64, "{format:?}");
    }

    let target = gpu.texture(TextureFormat::Rgba16Float, [8, 8], 1);
    gpu.frame(&mut renderer, &target, &[Item::new(&layout)]);
    let bytes = gpu.read_bytes(&target);
    let encoded = [0, 2, 4]
        .map(|at| (255.0 * (1.055 * half(&bytes[at..]).powf(1.0 / 2.4) - 0.055)).round() as u8);
    assert_eq!(encoded, [0x5f, 0xaf, 0xff]);
}

#[test]
fn a_transparent_target_gets_premultiplied_colour() {
    let gpu = gpu();
    let layout = of_runs([square(4.0, [0.5, 0.0]).with_color(Color::rgba(200, 100, 0, 128))]);
    let items = [Item::new(&layout)];
    let picture = gpu.draw_on(
        &mut gpu.renderer(uncorrected()),
        &gpu.target(8, 4),
        Color::TRANSPARENT,
        &items,
    );
    assert_eq!(
        [0, 1, 4, 5].map(|x| picture.at(x, 1)),
        [[50, 25, 0, 64], [100, 50, 0, 128], [50, 25, 0, 64], [0; 4]]
    );
    picture.assert_near(
        &composite(uncorrected(), [8, 4], Color::TRANSPARENT, &items),
        1,
    );
}

#[test]
fn a_scale_factor_rasterizes_at_the_physical_size_and_scales_positions_and_clips() {
    let gpu = gpu();
    let mut renderer = gpu.renderer(RenderOptions::new());
    let logical = lay_out(
        Text::new(PANGRAM)
            .with_size(16.0)
            .with_color(Color::WHITE)
            .with_scale_factor(1.25),
    );
    let item = Item::new(&logical)
        .at(8.0, 4.0)
        .with_clip(Rect::new(0.0, 0.0, 200.0, 40.0));
    let physical = white(PANGRAM, 20.0);
    let expected = Item::new(&physical)
        .at(10.0, 5.0)
        .with_clip(Rect::new(0.0, 0.0, 250.0, 50.0));
    gpu.draw(&mut renderer, [300, 40], &[item])
        .assert_near(&gpu.draw(&mut renderer, [300, 40], &[expected]), 0);

    // The viewport's scale factor wins over the layout's.
    let (layout, target) = (of_runs([square(4.0, [4.0, 0.0])]), gpu.target(16, 16));
    let batch = renderer.prepare(
        Viewport::from(&target).with_scale_factor(1.25),
        [Item::new(&layout).at(0.0, 8.0)],
    );
    let expected = |x, y| {
        if (5..10).contains(&x) && (10..15).contains(&y) {
            WHITE
        } else {
            BLACK
        }
    };
    gpu.show(&target, Color::BLACK, &[&batch.unwrap()])
        .assert_near(&Picture::from_fn([16, 16], expected), 0);
}

#[test]
fn multisampling_changes_nothing() {
    let gpu = gpu();
    let mut renderer = gpu.renderer(RenderOptions::new());
    let layout = white(PANGRAM, 15.0);
    let samples = gpu.texture(PLAIN, [300, 24], 4);
    let resolved = gpu.pass_with_samples(&samples, |pass| {
        renderer.prepare(&samples, [&layout]).unwrap().draw(pass)
    });
    resolved.assert_near(
        &gpu.draw(&mut renderer, [300, 24], &[Item::new(&layout)]),
        1,
    );
}

#[test]
fn mono_text_stays_crisp_wherever_it_is_and_magnifies_by_whole_numbers() {
    let gpu = gpu();
    let options = GlyphOptions::new()
        .with_hinting(Hinting::Full)
        .with_target(Target::Mono);
    let layout = lay_out(
        Text::new("Pixel art 123")
            .with_size(12.0)
            .with_color(Color::WHITE)
            .with_options(options),
    );
    let small = gpu.draw_checked(
        RenderOptions::new(),
        [90, 16],
        &[Item::new(&layout).at(1.3, 0.4)],
    );
    assert!(small.count(WHITE) > 100);
    assert_eq!(small.count(WHITE) + small.count(BLACK), 90 * 16);

    let magnified = Item::new(&layout).at(3.0, 0.0).with_magnification(3);
    let large = gpu.draw_checked(RenderOptions::new(), [270, 48], &[magnified]);
    large.assert_near(
        &Picture::from_fn([270, 48], |x, y| small.at(x / 3, y / 3)),
        0,
    );

    let huge = gpu.draw(
        &mut gpu.renderer(RenderOptions::new()),
        [270, 200],
        &[Item::new(&layout).with_zoom(14.3)],
    );
    assert!(huge.count(WHITE) > 5000);
    assert_eq!(huge.count(WHITE) + huge.count(BLACK), 270 * 200);
}

#[test]
fn a_pixel_font_stays_sharp_at_half_a_pixel() {
    let corners = [
        (83, 0),
        (83, 583),
        (167, 583),
        (167, 83),
        (417, 83),
        (417, 0),
    ];
    let letter = crate::support::Glyph::blank().polygon(&corners);
    let font = crate::support::FontBuilder::new(1000)
        .character('L', letter)
        .open();
    let layout = of_runs([one_glyph(&font, 'L', 12.0, [2.0, 10.0])]);
    let centred = Item::new(&layout).with_transform([1.0, 0.0, 0.0, 1.0, 2.5, 0.0]);
    let picture = gpu().draw_checked(uncorrected(), [16, 12], &[centred]);
    assert_eq!(picture.greens().filter(|pixel| pixel.2 > 0.9).count(), 10);
    assert!(picture.greens().all(|pixel| pixel.2 > 0.9 || pixel.2 < 0.1));
}
