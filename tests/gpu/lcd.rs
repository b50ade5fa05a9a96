//! LCD text, with and without dual-source blending.

use gridfit::{
    Color, GlyphOptions, Hinting, Item, Layout, Rasterizer, RenderOptions, ScaledFont, Target, Text,
};

use crate::harness::*;

fn text(target: Target, color: Color) -> Layout {
    let options = GlyphOptions::new()
        .with_hinting(Hinting::Vertical)
        .with_target(target);
    lay_out(
        Text::new(PANGRAM)
            .with_size(14.0)
            .with_color(color)
            .with_options(options),
    )
}

#[test]
fn each_channel_is_blended_by_its_own_stripe() {
    let (gpu, font) = (gpu(), font());
    let options = GlyphOptions::new().with_target(Target::Lcd);
    let mut rasterizer = Rasterizer::default();
    let image = rasterizer
        .image(
            &ScaledFont::new(&font, 15.0, options).unwrap(),
            font.glyph('W').unwrap(),
        )
        .unwrap();
    let origin = [-image.left() as f32, image.top() as f32];
    let layout = of_runs([one_glyph(&font, 'W', 15.0, origin)
        .with_options(options)
        .with_color(Color::BLACK)]);
    let target = gpu.target(image.width(), image.height());
    let picture = gpu.draw_on(
        &mut gpu.renderer(uncorrected()),
        &target,
        Color::WHITE,
        &[(&layout).into()],
    );
    let expected: Vec<u8> = image
        .pixels()
        .chunks(3)
        .flat_map(|stripes| [!stripes[0], !stripes[1], !stripes[2], 255])
        .collect();
    picture.assert_near(&Picture::new(image.width(), &expected), 0);
    assert!(
        picture
            .pixels
            .iter()
            .any(|pixel| pixel[0].abs_diff(pixel[2]) > 80)
    );
}

#[test]
fn dual_source_blending_and_its_fallback_give_the_same_picture() {
    let gpu = gpu();
    let dual = Device::new(
        wgpu::Features::DUAL_SOURCE_BLENDING,
        wgpu::Limits::default(),
    );
    let options = RenderOptions::new();
    let layouts = [
        text(Target::Lcd, Color::rgb(0, 90, 200)),
        text(Target::LcdBgr, Color::rgba(250, 30, 30, 180)),
        text(Target::LcdVertical, Color::BLACK),
    ];
    // They overlap, which is where drawing in passes can go wrong.
    let items: Vec<_> = layouts
        .iter()
        .zip(0_u8..)
        .map(|(layout, y)| Item::new(layout).at(0.0, 3.0 * f32::from(y)))
        .collect();
    for format in [PLAIN, SRGB] {
        let [with, without] = [&dual, &*gpu].map(|device| {
            device.draw_on(
                &mut device.renderer(options),
                &device.texture(format, [360, 28], 1),
                Color::WHITE,
                &items,
            )
        });
        with.assert_near(&without, 1);
        if format == PLAIN {
            with.assert_near(&composite(options, [360, 28], Color::WHITE, &items), 2);
        }
    }
}

#[test]
fn transparent_targets_and_transformed_text_get_gray() {
    let gpu = gpu();
    let (mut renderer, target) = (gpu.renderer(RenderOptions::new()), gpu.target(200, 100));
    let [lcd, gray] = [Target::Lcd, Target::Gray].map(|target| text(target, Color::WHITE));
    type Change = fn(Item) -> Item;
    let cases: [(Color, Change); 4] = [
        (Color::TRANSPARENT, |item| item),
        (Color::BLACK, |item| item.with_rotation(0.2)),
        (Color::BLACK, |item| {
            item.with_rotation(std::f32::consts::PI).at(200.0, 50.0)
        }),
        (Color::BLACK, |item| item.with_magnification(2)),
    ];
    for (background, change) in cases {
        let [picture, expected] = [&lcd, &gray].map(|layout| {
            gpu.draw_on(&mut renderer, &target, background, &[change(layout.into())])
        });
        picture.assert_near(&expected, 0);
        assert!(picture.ink() > 100.0);
    }
}
