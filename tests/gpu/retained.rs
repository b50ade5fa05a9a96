//! A layout that is drawn again costs nothing for each glyph.

use gridfit::{Color, Item, Rect, RenderOptions, Stats};

use crate::harness::*;

const SIZE: [u32; 2] = [320, 200];

fn work(stats: Stats) -> [u64; 3] {
    [stats.placed, stats.rasterized, stats.computed]
}

#[test]
fn moving_tinting_and_clipping_do_no_work_for_each_glyph() {
    let (gpu, options) = (gpu(), RenderOptions::new());
    let (mut renderer, layout) = (gpu.renderer(options), page(12, 100));
    let item = Item::new(&layout).with_outline(1.0, Color::rgb(0, 0, 200));
    gpu.draw(&mut renderer, SIZE, &[item]);
    let first = renderer.stats();
    assert_eq!(first.placed, 2 * 1200);
    for item in [
        item.at(-300.4, -77.7),
        item.with_tint(Color::rgb(255, 128, 0)),
        item.at(9.0, 30.0),
        item.with_clip(Rect::new(20.0, 20.0, 99.0, 50.0))
            .with_depth(0.5),
    ] {
        gpu.draw(&mut renderer, SIZE, &[item])
            .assert_near(&composite(options, SIZE, Color::BLACK, &[item]), 2);
        assert_eq!(work(renderer.stats()), work(first));
        assert_eq!(renderer.stats().retained_bytes, first.retained_bytes);
    }
}

#[test]
fn scrolling_uploads_nothing_and_a_new_tint_only_its_pose() {
    let (gpu, options) = (gpu(), RenderOptions::new());
    let (mut renderer, layout) = (gpu.renderer(options), page(16, 300));
    gpu.draw(&mut renderer, SIZE, &[Item::new(&layout).at(-1.0, -1.0)]);
    let first = renderer.stats().uploaded_bytes;
    assert!(first > 16 * 300 * 24);
    let tinted = Item::new(&layout).with_tint(Color::rgb(255, 255, 99));
    for (item, bytes) in [
        (Item::new(&layout).at(-1024.0, -40.0), 0),
        (Item::new(&layout).at(-3.0, -200.0), 0),
        (tinted, 48),
        (tinted, 48),
    ] {
        gpu.draw(&mut renderer, SIZE, &[item])
            .assert_near(&composite(options, SIZE, Color::BLACK, &[item]), 2);
        assert_eq!(renderer.stats().uploaded_bytes - first, bytes);
    }
}

#[test]
fn a_tint_multiplies_the_colour() {
    let gpu = gpu();
    let layout = of_runs([square(2.0, [0.0; 2]).with_color(Color::rgb(255, 102, 200))]);
    let item = Item::new(&layout).with_tint(Color::rgba(100, 255, 0, 51));
    assert_eq!(
        gpu.draw_checked(RenderOptions::new(), [2, 2], &[item])
            .count([20, 20, 0, 255]),
        4
    );
}

#[test]
fn only_the_lines_near_the_screen_cost_anything() {
    let (gpu, options) = (gpu(), RenderOptions::new());
    let (mut renderer, document) = (gpu.renderer(options), page(20_000, 20));
    // The lines repeat after 94.
    let top = |line: usize| document.lines()[line].bounds().y;
    let far = gpu.draw(
        &mut renderer,
        SIZE,
        &[Item::new(&document).at(0.0, -top(94 * 200))],
    );
    assert!(renderer.stats().placed <= 48 * 20, "{:?}", renderer.stats());
    far.assert_near(
        &composite(
            options,
            SIZE,
            Color::BLACK,
            &[Item::new(&document).at(0.0, -top(94))],
        ),
        2,
    );

    // Scrolling through a hundred lines places each of them once.
    let (before, target) = (renderer.stats().placed, gpu.target(SIZE[0], SIZE[1]));
    for step in (0..top(100) as u16).step_by(20) {
        gpu.frame(
            &mut renderer,
            &target,
            &[Item::new(&document).at(0.0, -f32::from(step))],
        );
    }
    assert!((100 * 20..=128 * 20).contains(&(renderer.stats().placed - before)));
}

#[test]
fn a_long_line_is_right_wherever_it_is_scrolled_to() {
    let (gpu, options) = (gpu(), RenderOptions::new());
    let (mut renderer, line) = (gpu.renderer(options), page(1, 20_000));
    for x in [0.0, -1500.0, -2300.0, -100_000.0, -10.0] {
        let items = [Item::new(&line).at(x, 0.0)];
        let picture = gpu.draw(&mut renderer, [320, 20], &items);
        picture.assert_near(&composite(options, [320, 20], Color::BLACK, &items), 2);
        assert!(picture.ink() > 400.0 && renderer.stats().retained_bytes < 24_000);
    }
}

#[test]
fn the_quads_of_a_dropped_layout_are_freed() {
    let gpu = gpu();
    let (mut renderer, target) = (
        gpu.renderer(RenderOptions::new()),
        gpu.target(SIZE[0], SIZE[1]),
    );
    gpu.frame(&mut renderer, &target, &[(&page(10, 40)).into()]);
    assert!(renderer.stats().retained_bytes > 400 * 20);
    gpu.frame(&mut renderer, &target, &[]);
    assert_eq!(renderer.stats().retained_bytes, 0);
}

#[test]
fn batches_with_nothing_in_view_do_not_age_the_text_beside_them() {
    let gpu = gpu();
    let (mut renderer, target) = (
        gpu.renderer(RenderOptions::new()),
        gpu.target(SIZE[0], SIZE[1]),
    );
    let (label, hidden) = (white("Label", 14.0), white("Scrolled away", 14.0));
    for _ in 0..3 {
        gpu.pass(&target, Color::BLACK, |pass| {
            renderer.prepare(&target, [&label]).unwrap().draw(pass);
            for _ in 0..50 {
                let row = Item::new(&hidden).at(0.0, 1000.0);
                renderer.prepare(&target, [row]).unwrap().draw(pass);
            }
        });
    }
    assert_eq!(renderer.stats().placed, 5);
}
