//! Smooth text, over sequences of frames.

use gridfit::{Color, GlyphOptions, Hinting, Item, RenderOptions, Style, Text};

use crate::harness::*;

#[test]
fn the_centre_of_the_ink_follows_the_position() {
    let gpu = gpu();
    let corrected = RenderOptions::new();
    for (options, text, size, area) in [
        (corrected, PANGRAM, 8.0, [440, 32]),
        (uncorrected(), PANGRAM, 16.0, [440, 32]),
        (corrected, PANGRAM, 16.0, [440, 32]),
        (corrected, "1280", 16.0, [440, 32]),
        (corrected, "Hello, world", 16.0, [440, 32]),
        (corrected, "Title", 200.0, [440, 240]),
    ] {
        let mut renderer = gpu.renderer(options);
        let layout = white(text, size);
        let item = Item::new(&layout).with_smooth(true);
        let first = gpu
            .draw(&mut renderer, area, &[item.at(4.0, 4.0)])
            .centre_of_ink();
        let before = renderer.stats();
        for step in 1..=16_u8 {
            let [x, y] = [0.13, 0.0625].map(|speed| speed * f32::from(step));
            let moved = match step % 2 {
                0 => item.at(4.0 + x, 4.0 + y),
                _ => item.with_transform([1.0, 0.0, 0.0, 1.0, x, y]).at(4.0, 4.0),
            };
            let centre = gpu.draw(&mut renderer, area, &[moved]).centre_of_ink();
            let errors = [
                centre[0] - first[0] - f64::from(x),
                centre[1] - first[1] - f64::from(y),
            ];
            assert!(
                errors.iter().all(|error| error.abs() < 0.05),
                "{size} {step}: {errors:?}"
            );
        }
        assert_eq!(
            (renderer.stats().images, renderer.stats().placed),
            (before.images, before.placed)
        );
    }
}

#[test]
fn the_amount_of_ink_follows_the_zoom() {
    let (gpu, layout) = (gpu(), white("Sphinx of black quartz", 16.0));
    for (options, is_exact) in [(uncorrected(), true), (RenderOptions::new(), false)] {
        let mut renderer = gpu.renderer(options);
        let mut inks = Vec::new();
        for step in -45..=55 {
            let zoom = 1.03_f32.powi(step);
            let item = Item::new(&layout)
                .with_smooth(true)
                .with_zoom(zoom)
                .at(2.0, 2.0);
            inks.push(gpu.draw(&mut renderer, [960, 110], &[item]).ink() / f64::from(zoom * zoom));
        }
        for (index, pair) in inks.windows(2).enumerate() {
            assert!((pair[1] / pair[0] - 1.0).abs() < 0.02, "{index}: {pair:?}");
            // Contrast adds more to small text, whose pixels are mostly edges.
            assert!(
                !is_exact || (pair[0] / inks[100] - 1.0).abs() < 0.02,
                "{index}: {pair:?}"
            );
        }
    }
}

#[test]
fn moving_turning_and_zooming_make_no_image_until_the_size_doubles_or_halves() {
    let (gpu, layout) = (gpu(), white("1280", 20.0));
    let (mut renderer, target) = (gpu.renderer(RenderOptions::new()), gpu.target(200, 200));
    let item = Item::new(&layout)
        .with_smooth(true)
        .with_outline(2.0, Color::rgb(200, 0, 0));
    let mut images_after = |zoom: f32, frame: f32| {
        let moving = item
            .with_zoom(zoom)
            .with_rotation(0.37 * frame)
            .at(100.0 + 0.3 * frame, 90.0);
        gpu.frame(&mut renderer, &target, &[moving]);
        renderer.stats().images
    };
    let first = images_after(1.0, 0.0);
    for frame in (0..=60_u8).map(f32::from) {
        assert_eq!(images_after(0.51 + frame / 60.0 * 1.49, frame), first);
    }
    assert!(images_after(2.1, 0.0) > first);
}

#[test]
fn smooth_text_is_as_sharp_as_text_that_is_rasterized_in_place() {
    let gpu = gpu();
    let mut renderer = gpu.renderer(uncorrected());
    let unhinted = GlyphOptions::new().with_hinting(Hinting::None);
    let layout = of_runs([one_glyph(&font(), '&', 16.0, [0.0; 2]).with_options(unhinted)]);
    for (zoom, angle) in [
        (0.25, 0.0),
        (0.6, 0.0),
        (1.0, 0.0),
        (1.9, 0.0),
        (1.0, 0.5),
        (3.0, 0.785),
        (14.0, 2.0),
        (900.0, 0.0),
    ] {
        let at = if zoom > 100.0 {
            [-1500.0, 3000.0]
        } else {
            [200.0; 2]
        };
        let item = Item::new(&layout)
            .with_zoom(zoom)
            .with_rotation(angle)
            .at(at[0], at[1]);
        let exact = gpu.draw(&mut renderer, [400, 400], &[item]);
        let smooth = gpu.draw_checked(uncorrected(), [400, 400], &[item.with_smooth(true)]);
        smooth.assert_near(&exact, 32);
        assert!(
            exact.ink() > 1.0 && (smooth.ink() / exact.ink() - 1.0).abs() < 0.01,
            "{zoom}"
        );
    }
}

#[test]
fn credits_scroll_evenly_far_down_a_long_text() {
    let gpu = gpu();
    let style = Style::new().with_underline(true);
    let text = Text::new("Key grip\n\n\n".repeat(4000)).with_style(style);
    let (mut renderer, layout) = (
        gpu.renderer(uncorrected()),
        lay_out(text.with_color(Color::WHITE)),
    );
    let top = layout.lines()[9000].bounds().y;
    let centres = Vec::from_iter((0..8_u8).map(|step| {
        let item = Item::new(&layout)
            .with_smooth(true)
            .at(3.0, 9.0 - top - f32::from(step) / 8.0);
        gpu.draw(&mut renderer, [80, 40], &[item]).centre_of_ink()[1]
    }));
    assert!(
        centres
            .windows(2)
            .all(|pair| (pair[0] - pair[1] - 0.125).abs() < 0.02),
        "{centres:?}"
    );
}
