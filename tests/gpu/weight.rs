//! Gamma and contrast. The method is in `docs/rendering.md`.

use gridfit::{Color, GlyphOptions, Item, RenderOptions, Target, Text};

use crate::harness::*;

/// CIE lightness, from 0 to 1.
fn lightness([r, g, b, _]: [u8; 4]) -> f64 {
    let [r, g, b] = [r, g, b].map(|level| match f64::from(level) / 255.0 {
        value if value <= 0.04045 => value / 12.92,
        value => ((value + 0.055) / 1.055).powf(2.4),
    });
    match 0.2126 * r + 0.7152 * g + 0.0722 * b {
        luminance if luminance <= 216.0 / 24389.0 => luminance * 243.89 / 27.0,
        luminance => 1.16 * luminance.cbrt() - 0.16,
    }
}

/// How far 13 px text takes the lightness of its pixels from the background's, summed: white on
/// black and black on white, on a plain target and then on an sRGB one.
fn weights(gpu: &Device, renderer: &mut Renderer, target: Target) -> [f64; 4] {
    weights_of(gpu, renderer, target, false)
}

fn weights_of(gpu: &Device, renderer: &mut Renderer, target: Target, smooth: bool) -> [f64; 4] {
    let (light, dark) = ((Color::WHITE, Color::BLACK), (Color::BLACK, Color::WHITE));
    [(PLAIN, light), (PLAIN, dark), (SRGB, light), (SRGB, dark)].map(
        |(format, (color, background))| {
            let options = GlyphOptions::new().with_target(target);
            let layout = lay_out(
                Text::new(PANGRAM)
                    .with_size(13.0)
                    .with_color(color)
                    .with_options(options),
            );
            let picture = gpu.draw_on(
                renderer,
                &gpu.texture(format, [360, 20], 1),
                background,
                &[Item::new(&layout).with_smooth(smooth)],
            );
            let paper = lightness(picture.at(359, 19));
            picture
                .pixels
                .iter()
                .map(|&pixel| (lightness(pixel) - paper).abs())
                .sum()
        },
    )
}

fn spread(weights: [f64; 4]) -> f64 {
    weights.into_iter().fold(0.0, f64::max) / weights.into_iter().fold(f64::MAX, f64::min) - 1.0
}

#[test]
fn light_and_dark_text_weigh_the_same_to_within_five_percent_on_both_kinds_of_target() {
    let gpu = gpu();
    let mut renderer = gpu.renderer(RenderOptions::new());
    for target in [Target::Gray, Target::Lcd] {
        let weights = weights(&gpu, &mut renderer, target);
        println!("{target:?}: {weights:.1?}");
        assert!(
            weights[0] > 500.0 && spread(weights) < 0.05,
            "{target:?}: {weights:?}"
        );
    }
}

#[test]
fn smooth_text_weighs_the_same_in_all_four_too() {
    let gpu = gpu();
    let weights = weights_of(
        &gpu,
        &mut gpu.renderer(RenderOptions::new()),
        Target::Gray,
        true,
    );
    println!("{weights:.1?}");
    assert!(weights[0] > 500.0 && spread(weights) < 0.05, "{weights:?}");
}

#[test]
fn without_correction_they_do_not() {
    let gpu = gpu();
    let weights = weights(&gpu, &mut gpu.renderer(uncorrected()), Target::Gray);
    println!("{weights:.1?}");
    assert!(spread(weights) > 0.5, "{weights:?}");
}

#[test]
fn contrast_thickens_all_text_and_a_low_gamma_only_light_text() {
    let gpu = gpu();
    let [usual, strong, linear] = [
        RenderOptions::new(),
        RenderOptions::new().with_contrast(1.0),
        RenderOptions::new().with_gamma(1.0),
    ]
    .map(|options| weights(&gpu, &mut gpu.renderer(options), Target::Gray));
    for case in 0..4 {
        assert!(strong[case] > 1.05 * usual[case]);
        assert_eq!(linear[case] > usual[case], case % 2 == 0);
    }
}

#[test]
fn with_a_black_level_and_a_mid_gray_any_colour_weighs_in_linear_light_as_on_a_plain_target() {
    let (gpu, gray) = (gpu(), Color::rgb(50, 50, 50));
    let mut renderer = gpu.renderer(RenderOptions::new());
    for (color, background, black, middle) in [
        (Color::WHITE, gray, 0.19, 0.5),
        (gray, Color::WHITE, 0.19, 0.5),
        (Color::rgb(255, 0, 0), Color::BLACK, 0.0, 0.25),
        (Color::rgb(128, 128, 128), Color::WHITE, 0.5, 0.75),
    ] {
        let layout = lay_out(Text::new(PANGRAM).with_size(11.0).with_color(color));
        let [plain, unaided, aided] = [(PLAIN, 0.0, 0.5), (SRGB, 0.0, 0.5), (SRGB, black, middle)]
            .map(|(format, black, middle)| {
                let target = gpu.texture(format, [360, 20], 1);
                let viewport = Viewport::from(&target)
                    .with_black_level(black)
                    .with_mid_gray(middle);
                let batch = renderer.prepare(viewport, [&layout]).unwrap();
                // An sRGB target is cleared in linear light.
                let clear = match (format, background == gray) {
                    (SRGB, true) => Color::rgb(8, 8, 8),
                    _ => background,
                };
                let pixels = gpu.show(&target, clear, &[&batch]).pixels;
                let ink = |pixel: &[u8; 4]| f64::from(pixel[0].abs_diff(background.r));
                pixels.iter().map(ink).sum::<f64>()
            });
        assert!((unaided / plain - 1.0).abs() > 0.05, "{unaided} {plain}");
        assert!((aided / plain - 1.0).abs() < 0.04, "{aided} {plain}");
    }
}
