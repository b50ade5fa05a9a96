//! With a time budget, text arrives over several frames. A budget of nothing makes one image in each.

use std::time::Duration;

use gridfit::{Color, GlyphOptions, Item, RenderOptions, Target, Text};

use crate::harness::*;

const SIZE: [u32; 2] = [320, 200];

/// The frame, and whether it is final.
fn hurried(gpu: &Gpu, renderer: &mut Renderer, items: &[Item]) -> (Picture, bool) {
    let target = gpu.target(SIZE[0], SIZE[1]);
    renderer.set_time_budget(Some(Duration::ZERO));
    let batch = renderer.prepare(&target, items).unwrap();
    renderer.set_time_budget(None);
    (gpu.show(&target, Color::BLACK, &[&batch]), batch.is_final())
}

/// The first final frame, and how many came before it.
fn settled(gpu: &Gpu, renderer: &mut Renderer, items: &[Item]) -> (Picture, usize) {
    let mut frames = (0..500).map(|before| (hurried(gpu, renderer, items), before));
    let ((picture, _), before) = frames.find(|frame| frame.0.1).expect("it never ends");
    (picture, before)
}

#[test]
fn letters_arrive_in_reading_order_and_the_last_frame_is_final() {
    let gpu = gpu();
    let (mut renderer, layout) = (gpu.renderer(RenderOptions::new()), white("Wizard", 24.0));
    for (count, shown) in (1..).zip(["W", "Wi", "Wiz", "Wiza", "Wizar", "Wizard"]) {
        let (picture, is_final) = hurried(&gpu, &mut renderer, &[Item::new(&layout)]);
        let expected = Item::new(&layout).with_reveal(shown.len() as f32);
        picture.assert_near(
            &composite(RenderOptions::new(), SIZE, Color::BLACK, &[expected]),
            2,
        );
        assert_eq!((is_final, renderer.stats().rasterized), (count == 6, count));
    }
    let placed = renderer.stats().placed;
    assert!(hurried(&gpu, &mut renderer, &[Item::new(&layout)]).1);
    assert_eq!(
        (renderer.stats().placed, renderer.stats().failed),
        (placed, 0)
    );
}

#[test]
fn every_way_of_drawing_ends_in_the_same_pixels() {
    let gpu = gpu();
    let text = Text::new("Quiz سلام")
        .with_color(Color::WHITE)
        .with_size(20.0);
    let lcd = lay_out(
        text.clone()
            .with_options(GlyphOptions::new().with_target(Target::Lcd)),
    );
    let layout = lay_out(text);
    let item = Item::new(&layout).at(20.0, 30.0);
    let outlined = item.with_outline(2.0, Color::rgb(200, 0, 0));
    for items in [
        &[item, item.at(20.0, 90.0), Item::new(&lcd)][..],
        &[outlined.with_shadow([2.0; 2], 3.0, Color::rgb(0, 0, 255))],
        &[outlined
            .with_smooth(true)
            .with_rotation(0.3)
            .with_tint(Color::rgba(255, 255, 255, 99))],
        &[outlined.with_zoom(9.0)],
        &[item.with_reveal(3.5)],
    ] {
        let (picture, before) = settled(&gpu, &mut gpu.renderer(RenderOptions::new()), items);
        assert!(before > 5 && picture.ink() > 10.0);
        picture.assert_near(
            &gpu.draw(&mut gpu.renderer(RenderOptions::new()), SIZE, items),
            0,
        );
    }
}

#[test]
fn an_image_of_another_size_stands_in() {
    let gpu = gpu();
    // Whole images, tiles and filtered text, each in place of another.
    for (from, to, is_smooth) in [
        (20.0, 27.0, false),
        (60.0, 90.0, false),
        (90.0, 40.0, false),
        (20.0, 40.0, true),
    ] {
        let mut renderer = gpu.renderer(uncorrected());
        let [before, after] = [from, to].map(|size| white("Jumpy", size));
        gpu.draw(&mut renderer, SIZE, &[Item::new(&before)]);
        let items = [Item::new(&after).at(9.0, 9.0).with_smooth(is_smooth)];
        let (first, is_final) = hurried(&gpu, &mut renderer, &items);
        let (last, _) = settled(&gpu, &mut renderer, &items);
        let (ink, [x, y], [last_x, last_y]) = (
            first.ink() / last.ink(),
            first.centre_of_ink(),
            last.centre_of_ink(),
        );
        assert!(
            !is_final && (0.9..1.1).contains(&ink),
            "{from} to {to}: {ink}"
        );
        assert!(
            (x - last_x).hypot(y - last_y) < 1.0,
            "{from} to {to}: {x} {y}, {last_x} {last_y}"
        );
        last.assert_near(&gpu.draw(&mut gpu.renderer(uncorrected()), SIZE, &items), 0);
    }
}

#[test]
fn no_budget_finishes_what_a_budget_began() {
    let (gpu, options) = (gpu(), RenderOptions::new());
    let (mut renderer, layout) = (gpu.renderer(options), white(PANGRAM, 12.0));
    let items = [Item::new(&layout).with_outline(1.0, Color::rgb(0, 0, 200))];
    let expected = gpu.draw(&mut gpu.renderer(options), SIZE, &items);
    for trims in [false, true] {
        assert!(!hurried(&gpu, &mut renderer, &items).1);
        if trims {
            renderer.trim();
        }
        gpu.draw(&mut renderer, SIZE, &items)
            .assert_near(&expected, 0);
        renderer.trim();
    }
}

#[test]
fn a_part_with_nothing_yet_is_not_final() {
    let gpu = gpu();
    let (mut renderer, target) = (gpu.renderer(RenderOptions::new()), gpu.target(64, 64));
    renderer.set_time_budget(Some(Duration::ZERO));
    let layouts = ["a", "b"].map(|letter| white(letter, 20.0));
    let parts = renderer
        .prepare_parts(&target, layouts.each_ref().map(|layout| [layout]))
        .unwrap();
    assert!(parts[1].is_empty() && !parts[1].is_final());
    assert!(Batch::default().is_final());
}
