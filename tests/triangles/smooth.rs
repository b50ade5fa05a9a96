//! Smooth text, over sequences of frames.

use gridfit::{Color, Item, RenderOptions};

use crate::engine::*;

#[test]
fn the_centre_of_the_ink_follows_the_position() {
    for (text, size, height) in [
        (PANGRAM, 8.0, 32),
        ("1280", 16.0, 48),
        ("Hello, world", 16.0, 48),
        ("Tie", 140.0, 340),
    ] {
        let layout = white(text, size);
        for zoom in [1.0, 0.72, 0.88, 1.14, 1.5, 2.0] {
            let mut engine = Engine::new(RenderOptions::new());
            let item = Item::new(&layout).with_smooth(true).with_zoom(zoom);
            let first = engine
                .draw([440, height], &[item.at(4.0, 4.0)])
                .centre_of_ink();
            for step in 1..8_u8 {
                let [x, y] = [0.27, 0.125].map(|speed| speed * f32::from(step));
                let centre = engine
                    .draw([440, height], &[item.at(4.0 + x, 4.0 + y)])
                    .centre_of_ink();
                let errors = [
                    centre[0] - first[0] - f64::from(x),
                    centre[1] - first[1] - f64::from(y),
                ];
                assert!(
                    errors.iter().all(|error| error.abs() < 0.05),
                    "{size} {zoom} {step}: {errors:?}"
                );
            }
        }
    }
}

#[test]
fn the_amount_of_ink_follows_the_zoom() {
    let layout = white("Sphinx of black quartz", 16.0);
    for (options, is_exact) in [(uncorrected(), true), (RenderOptions::new(), false)] {
        let mut engine = Engine::new(options);
        let inks = Vec::from_iter((-45..=55).map(|step| {
            let zoom = 1.03_f32.powi(step);
            let item = Item::new(&layout)
                .with_smooth(true)
                .with_zoom(zoom)
                .at(2.0, 2.0);
            engine.draw([960, 110], &[item]).ink() / f64::from(zoom * zoom)
        }));
        for (index, pair) in inks.windows(2).enumerate() {
            assert!(
                (pair[1] / pair[0] - 1.0).abs() < 0.02,
                "{index}: {inks:.0?}"
            );
            // Contrast adds more to small text, whose pixels are mostly edges.
            assert!(
                !is_exact || (pair[0] / inks[100] - 1.0).abs() < 0.02,
                "{index}: {inks:.0?}"
            );
        }
    }
}

#[test]
fn moving_turning_and_zooming_change_no_page_until_the_size_doubles_or_halves() {
    let layout = rich(20.0);
    let item = Item::new(&layout)
        .with_smooth(true)
        .with_outline(2.0, Color::rgb(200, 0, 0))
        .with_shadow([2.0, 2.0], 6.0, Color::BLACK);
    let mut engine = Engine::new(RenderOptions::new());
    let mut changes = |zoom: f32, frame: f32| {
        // At first, most of it is off the target.
        let moving = item
            .with_zoom(zoom)
            .with_rotation(0.37 * frame)
            .at(360.0 - 3.3 * frame, 190.0);
        engine.skip([400, 400], &[moving]).changes().len()
    };
    assert!(changes(1.0, 0.0) > 0);
    for frame in (0..=60_u8).map(f32::from) {
        assert_eq!(changes(0.51 + frame / 60.0 * 1.49, frame), 0, "{frame}");
    }
    assert!(changes(2.1, 0.0) > 0);
}

/// The sum of squared steps between neighbours, which blur lowers.
fn sharpness(picture: &Picture) -> f64 {
    let steps = |apart: usize| {
        let pairs = picture.pixels.iter().zip(&picture.pixels[apart..]);
        pairs
            .map(|(a, b)| f64::from(a[1].abs_diff(b[1])).powi(2))
            .sum::<f64>()
    };
    steps(1) + steps(picture.width)
}

#[test]
fn smooth_text_is_nearly_as_sharp_as_the_compositors() {
    let (layout, options) = (white("Sphinx & quartz", 16.0), RenderOptions::new());
    let mut engine = Engine::new(options);
    for (zoom, angle) in [
        (0.25, 0.0),
        (0.6, 0.0),
        (0.85, 0.1),
        (1.0, 0.0),
        (1.0, 0.5),
        (1.2, 0.0),
        (1.9, 0.0),
        (3.0, 0.785),
        (14.0, 0.3),
        (900.0, 0.0),
    ] {
        let [x, y] = if zoom > 100.0 {
            [-1000.0, -5200.0]
        } else {
            [20.3, 2.6]
        };
        let items = [Item::new(&layout)
            .with_smooth(true)
            .with_zoom(zoom)
            .with_rotation(angle)
            .at(x, y)];
        let picture = engine.check([400, 400], Color::BLACK, &items, 48);
        let exact = composite(options, [400, 400], Color::BLACK, &items);
        let ratios = [
            sharpness(&picture) / sharpness(&exact),
            picture.ink() / exact.ink(),
        ];
        assert!(
            ratios[0].sqrt() > 0.85 && (ratios[1] - 1.0).abs() < 0.02,
            "{zoom}: {ratios:?}"
        );
    }
}

#[test]
fn pictures_and_bars_move_smoothly_without_fringes() {
    let layout = rich(20.0);
    let item = Item::new(&layout).with_smooth(true).at(20.3, 4.6);
    for mut engine in both_engines(RenderOptions::new()) {
        for item in [
            item,
            item.with_rotation(0.4),
            item.with_transform([0.3, 0.0, 0.0, 1.7, 0.0, 0.0]),
            item.with_transform([-1.0, 0.0, 0.0, 1.0, 260.0, 0.0]),
            item.with_smooth(false).with_rotation(0.4),
        ] {
            engine.check([300, 150], GRAY, &[item], 44);
        }
    }
}

#[test]
fn thousands_of_moving_labels_are_a_few_ranges_and_change_no_page() {
    let layouts =
        Vec::from_iter((0..2000).map(|number| white(&(1000 + 4 * number).to_string(), 18.0)));
    for (is_smooth, alpha) in [(false, 255), (true, 255), (true, 200)] {
        let mut engine = Engine::new(RenderOptions::new());
        for frame in 0..4_u8 {
            let items = Vec::from_iter(layouts.iter().zip(0_u16..).map(|(layout, index)| {
                let [x, y] = [index % 40, index / 40]
                    .map(|at| 20.0 * f32::from(at) + 1.3 * f32::from(frame));
                let tint = Color::rgba(
                    255,
                    255,
                    255,
                    if alpha < 255 { alpha - 9 * frame } else { 255 },
                );
                let item = Item::new(layout)
                    .at(x, y)
                    .with_outline(2.0, Color::BLACK)
                    .with_tint(tint);
                match is_smooth {
                    true => item
                        .with_smooth(true)
                        .with_zoom(1.0 + 0.2 * f32::from(frame))
                        .with_rotation(x),
                    false => item,
                }
            }));
            let triangles = engine.skip([1000, 1100], &items);

            assert_eq!(triangles.changes().len() > 0, frame == 0);
            // In the first frame, the page grows twice.
            assert!(triangles.ranges().len() <= if frame == 0 { 4 } else { 2 });
        }
    }
}
