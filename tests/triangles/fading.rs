//! Translucent text as one picture.

use gridfit::{Color, Item, RenderOptions, Text};

use crate::engine::*;

fn faded(alpha: u8) -> Color {
    Color::rgba(255, 255, 255, alpha)
}

#[test]
fn an_outlined_item_fades_as_one_picture() {
    let layout = white("1280", 44.0);
    let item = Item::new(&layout)
        .with_outline(4.0, Color::BLACK)
        .with_tint(faded(128))
        .at(30.0, 8.0);
    let smooth = item.with_smooth(true);
    for mut engine in both_engines(RenderOptions::new()) {
        for (item, levels) in [
            (item, 3),
            (smooth, 24),
            (smooth.with_zoom(0.6).with_rotation(0.3), 24),
        ] {
            let picture = engine.check([180, 90], GRAY, &[item], levels);
            let greens = picture.pixels.iter().map(|pixel| pixel[1]);
            assert_eq!((greens.clone().min(), greens.max()), (Some(76), Some(204)));
        }
    }
}

#[test]
fn a_fade_changes_no_page_after_its_first_frame() {
    let layout = rich(24.0);
    let item = Item::new(&layout)
        .with_outline(2.0, Color::rgb(90, 0, 0))
        .with_shadow([2.0, 3.0], 3.0, Color::rgba(0, 0, 0, 160));
    for (is_smooth, levels) in [(false, 3), (true, 40)] {
        for mut engine in both_engines(RenderOptions::new()) {
            let mut first = None;
            for alpha in (10..=250).rev().step_by(40) {
                let at = 8.0 + f32::from(alpha) / 37.0;
                let tint = Color::rgba(255, 200, 200, alpha);
                let item = item.with_smooth(is_smooth).with_tint(tint).at(at, at);
                engine.check([320, 60], GRAY, &[item], levels);
                assert_eq!(
                    engine.device.changes,
                    *first.get_or_insert(engine.device.changes)
                );
            }
        }
    }
}

#[test]
fn one_translucent_colour_covers_each_pixel_once() {
    let arabic = Text::new("السلام عليكم\nورحمة الله")
        .with_size(40.0)
        .with_line_height(0.7);
    let layout = lay_out(arabic.with_color(faded(128)));
    let mut engine = Engine::new(RenderOptions::new());
    for (is_smooth, levels) in [(false, 2), (true, 24)] {
        let item = Item::new(&layout).with_smooth(is_smooth).at(4.4, 10.2);
        let picture = engine.check([260, 100], Color::BLACK, &[item], levels);
        assert_eq!(picture.pixels.iter().map(|pixel| pixel[1]).max(), Some(128));
    }
}

#[test]
fn transparent_text_is_hollow() {
    let layout = lay_out(
        Text::new("H")
            .with_size(90.0)
            .with_color(Color::TRANSPARENT),
    );
    let item = Item::new(&layout).with_outline(2.0, Color::rgb(255, 0, 0));
    for mut engine in both_engines(RenderOptions::new()) {
        for (item, levels) in [(item, 3), (item.with_smooth(true), 32)] {
            let picture = engine.check([80, 110], GRAY, &[item], levels);
            // The middle of the left stem.
            assert_eq!(picture.at(13, 30), <[u8; 4]>::from(GRAY));
            assert_eq!(picture.at(7, 30), [255, 0, 0, 255]);
        }
    }
}

#[test]
fn a_large_title_fades_without_seams() {
    let layout = rich(150.0);
    let item = Item::new(&layout)
        .with_outline(6.0, Color::BLACK)
        .with_tint(faded(128))
        .at(-330.3, 0.4);
    let mut engine = Engine::new(RenderOptions::new());
    engine.check([600, 200], GRAY, &[item], 3);
    engine.check([600, 200], GRAY, &[item.with_smooth(true)], 24);
}
