//! The budget, eviction, and frames made of several calls.

use gridfit::{Color, Item, RenderOptions};

use crate::engine::*;

#[test]
fn a_tiny_budget_evicts_and_every_frame_is_right() {
    let mut engine = Engine::new(RenderOptions::new().with_budget(0));
    for frame in 0..60_u8 {
        let layout = rich(12.0 + f32::from(frame % 20) * 1.7);
        let tint = Color::rgba(255, 255, 255, [255, 140][usize::from(frame % 3 == 0)]);
        let item = Item::new(&layout)
            .with_outline(1.5, Color::BLACK)
            .with_tint(tint)
            .at(3.0, 3.0);
        let is_smooth = frame % 7 == 0;
        engine.check(
            [300, 64],
            GRAY,
            &[item.with_smooth(is_smooth)],
            if is_smooth { 56 } else { 3 },
        );
    }
    let stats = engine.triangulator.stats();
    assert!(stats.evicted > 500 && stats.failed == 0, "{stats:?}");
}

#[test]
fn both_sets_of_pages_stay_within_the_budget_while_a_size_is_animated() {
    let (layout, budget) = (white(PANGRAM, 16.0), 2 << 20);
    let mut engine = Engine::new(RenderOptions::new().with_budget(budget));
    for frame in 0..300_u16 {
        let item = Item::new(&layout).with_zoom(1.0 + f32::from(frame) / 150.0);
        let _ = engine.skip([1400, 80], &[item]);
        let bytes = engine.triangulator.stats().atlas_bytes;
        let textures = engine
            .device
            .textures
            .values()
            .map(|texture| 4 * texture.texels.len());
        assert!(textures.sum::<usize>() < bytes && bytes <= budget);
    }
    assert!(engine.triangulator.stats().evicted > 0);
}

#[test]
fn a_frame_that_needs_more_gets_it_and_the_pages_are_freed_afterwards() {
    let (large, small) = (
        white("Sphinx of black\nquartz judge my", 200.0),
        white("Done", 12.0),
    );
    let mut engine = Engine::new(RenderOptions::new().with_budget(1 << 20));
    engine.check([1700, 480], GRAY, &[(&large).into()], 2);
    let (changes, pages) = (engine.device.changes, engine.device.textures.len());
    for _ in 0..12 {
        let _ = engine.skip([1700, 480], &[(&large).into()]);
    }
    assert!(pages > 3 && engine.device.changes == changes);
    for _ in 0..12 {
        engine.check([60, 20], GRAY, &[(&small).into()], 2);
    }
    assert!(engine.triangulator.stats().atlas_bytes <= 1 << 20);
    for _ in 0..600 {
        let _ = engine.skip([60, 20], &[]);
    }
    assert!(engine.device.textures.is_empty());
    engine.check([1700, 480], GRAY, &[(&large).into()], 2);
}

#[test]
fn all_calls_of_a_frame_can_be_drawn_at_its_end() {
    let options = RenderOptions::new().with_budget(0);
    let (mut engine, size) = (Engine::new(options), [700, 600]);
    let layouts = Vec::from_iter((0..12_u8).map(|row| white(PANGRAM, 25.0 + f32::from(row))));
    let items = Vec::from_iter(
        (layouts.iter().zip(0_u8..))
            .map(|(layout, row)| Item::new(layout).at(0.0, 48.0 * f32::from(row))),
    );
    let expected = composite(options, size, GRAY, &items);
    for frame in 0..3 {
        let before = engine.device.changes;
        let mut all = calls(&engine.skip(size, &items[..1]));
        for item in &items[1..] {
            let triangles = engine.triangulator.prepare_more(size, [item]).unwrap();
            engine.device.apply(&triangles);
            all.extend(calls(&triangles));
        }
        let mut picture = Picture::from_fn(size, |_, _| GRAY.into());
        engine.device.draw(&mut picture, &all);
        picture.assert_near(&expected, 2);
        // The atlas is too small and draws its glyphs again, but they are recognized.
        assert_eq!(engine.device.changes > before, frame == 0);
    }
}

#[test]
fn new_layouts_of_known_glyphs_change_no_page_and_a_new_glyph_changes_little() {
    let mut engine = Engine::new(RenderOptions::new());
    for frame in 0..5 {
        let layout = white("Score", 16.0);
        let changes = engine.skip([100, 30], &[(&layout).into()]).changes().len();
        assert_eq!(changes, usize::from(frame == 0));
    }
    let before = engine.triangulator.stats().uploaded_bytes;
    engine.check([100, 30], GRAY, &[(&white("Score!", 16.0)).into()], 2);
    assert!((1..1000).contains(&(engine.triangulator.stats().uploaded_bytes - before)));
}
