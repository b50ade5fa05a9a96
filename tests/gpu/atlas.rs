//! Growth, eviction and the budget.

use gridfit::{Color, GlyphOptions, Item, Layout, Rect, RenderOptions, Target, Text};

use crate::{harness::*, support::Random};

const PAGE: usize = 256 * 256;
const SIZE: [u32; 2] = [256, 128];

fn with_pages(count: usize) -> RenderOptions {
    RenderOptions::new().with_budget(count * PAGE)
}

#[test]
fn random_draws_in_a_tiny_atlas_always_give_what_a_fresh_renderer_gives() {
    let gpu = gpu();
    let (mut renderer, mut reference) = (
        gpu.renderer(with_pages(3)),
        gpu.renderer(RenderOptions::new()),
    );
    let (mut random, target) = (Random(7), gpu.target(SIZE[0], SIZE[1]));
    let new_layout = |random: &mut Random| {
        let text: String = (0..1 + random.below(24))
            .map(|_| char::from(b'!' + random.below(94) as u8))
            .collect();
        let target = if random.below(12) == 0 {
            Target::Lcd
        } else {
            Target::Gray
        };
        let text = Text::new(&text)
            .with_size(8.0 + random.below(110) as f32)
            .with_width(256.0);
        lay_out(
            text.with_color(Color::WHITE)
                .with_options(GlyphOptions::new().with_target(target)),
        )
    };
    let mut layouts: Vec<Layout> = (0..12).map(|_| new_layout(&mut random)).collect();
    let (mut pending, mut page_counts) = (Vec::new(), Vec::new());
    for _ in 0..400 {
        layouts[random.below(12)] = new_layout(&mut random);
        let items: Vec<Item> = (0..1 + random.below(3))
            .map(|_| {
                let item = Item::new(&layouts[random.below(12)])
                    .at(random.below(60) as f32, -(random.below(40) as f32));
                match random.below(14) {
                    0 => item.with_outline(2.0, Color::rgb(255, 0, 0)),
                    1 => item.with_rotation(0.2),
                    2 => item.with_smooth(true).with_zoom(0.3),
                    3 => item
                        .with_outline(1.0, Color::BLACK)
                        .with_tint(Color::rgba(255, 255, 255, 99)),
                    4 => item.with_reveal(random.below(40) as f32 / 4.0),
                    _ => item,
                }
            })
            .collect();
        // Trimming empties it, and spares making its pipelines again.
        reference.trim();
        assert_eq!((reference.stats().images, reference.stats().pages), (0, 0));
        let expected = gpu.draw(&mut reference, SIZE, &items);
        pending.push((renderer.prepare(&target, items).unwrap(), expected));
        page_counts.push(renderer.stats().pages);
        if random.below(20) == 0 {
            renderer
                .warm(&target, [&layouts[random.below(12)]])
                .unwrap();
        }
        if random.below(50) == 0 {
            renderer.trim();
        }
        while pending.len() > random.below(4) {
            let (batch, expected) = pending.swap_remove(random.below(pending.len()));
            gpu.show(&target, Color::BLACK, &[&batch])
                .assert_near(&expected, 0);
        }
    }
    let changes = |order| {
        page_counts
            .windows(2)
            .filter(|pair| pair[1].cmp(&pair[0]) == order)
            .count()
    };
    assert!(changes(std::cmp::Ordering::Greater) > 10 && changes(std::cmp::Ordering::Less) > 10);
    assert!(renderer.stats().evicted > 2000);
}

#[test]
fn animating_the_size_levels_off_in_memory() {
    let (gpu, options) = (gpu(), RenderOptions::new().with_budget(2 << 20));
    let (mut renderer, target) = (gpu.renderer(options), gpu.target(SIZE[0], SIZE[1]));
    let mut peaks = [[0; 3]; 4];
    for frame in 0..2000_u16 {
        let layout = white("Level up!", 30.0 + 10.0 * (f32::from(frame) * 0.037).sin());
        gpu.frame(&mut renderer, &target, &[(&layout).into()]);
        let (stats, peak) = (renderer.stats(), &mut peaks[usize::from(frame / 500)]);
        *peak = [
            peak[0].max(stats.atlas_bytes),
            peak[1].max(stats.images),
            peak[2].max(stats.retained_bytes),
        ];
        if frame % 250 == 249 {
            gpu.read(&target).assert_near(
                &composite(options, SIZE, Color::BLACK, &[(&layout).into()]),
                2,
            );
        }
    }
    assert!(
        peaks.iter().all(|peak| peak[0] <= options.budget()),
        "{peaks:?}"
    );
    assert!(
        (0..3).all(|figure| peaks[3][figure] <= peaks[1][figure] * 11 / 10),
        "{peaks:?}"
    );
}

#[test]
fn the_least_recently_used_glyphs_go_first_and_retained_text_recovers() {
    let gpu = gpu();
    let (mut renderer, target) = (gpu.renderer(with_pages(2)), gpu.target(SIZE[0], SIZE[1]));
    let (constant, neglected) = (white("Always here", 16.0), white("Seldom seen", 17.0));
    let before = gpu.draw(&mut renderer, SIZE, &[(&neglected).into()]);
    gpu.frame(&mut renderer, &target, &[(&constant).into()]);
    let drawn_for = |renderer: &mut Renderer, layout: &Layout| {
        let before = renderer.stats().rasterized;
        gpu.frame(renderer, &target, &[layout.into()]);
        renderer.stats().rasterized - before
    };
    for size in 0..60_u8 {
        assert_eq!(
            drawn_for(
                &mut renderer,
                &white("ABCDEFG", 30.0 + f32::from(size) / 4.0)
            ),
            7
        );
        assert_eq!(drawn_for(&mut renderer, &constant), 0);
    }
    assert_eq!(renderer.stats().atlas_bytes, 2 * PAGE);
    assert!(drawn_for(&mut renderer, &neglected) >= 7);
    gpu.read(&target).assert_near(&before, 0);
}

#[test]
fn a_frame_that_needs_more_than_the_budget_is_whole_and_the_memory_comes_back() {
    let gpu = gpu();
    let (mut renderer, small) = (gpu.renderer(with_pages(1)), white("Small", 14.0));
    let layouts: Vec<_> = (40_u8..64)
        .map(|size| white("WXYZ@&\nMNOPQ", size.into()))
        .collect();
    let items: Vec<_> = layouts
        .iter()
        .zip(0_u8..)
        .map(|(layout, x)| Item::new(layout).at(20.0 * f32::from(x), 0.0))
        .collect();
    let picture = gpu.draw(&mut renderer, [800, 150], &items);
    picture.assert_near(
        &gpu.draw(&mut gpu.renderer(RenderOptions::new()), [800, 150], &items),
        0,
    );
    assert!(renderer.stats().atlas_bytes > 4 * PAGE);

    let expected = composite(with_pages(1), SIZE, Color::BLACK, &[(&small).into()]);
    for _ in 0..8 {
        gpu.draw(&mut renderer, SIZE, &[(&small).into()])
            .assert_near(&expected, 2);
    }
    assert_eq!(renderer.stats().atlas_bytes, PAGE);
}

#[test]
fn an_idle_atlas_shrinks_by_itself_and_trimming_empties_it() {
    let gpu = gpu();
    let (mut renderer, target) = (gpu.renderer(with_pages(16)), gpu.target(SIZE[0], SIZE[1]));
    for size in 0..96_u8 {
        gpu.frame(
            &mut renderer,
            &target,
            &[(&white("WXYZ@\nMNOPQ", 40.0 + f32::from(size) / 4.0)).into()],
        );
    }
    assert_eq!(renderer.stats().pages, 16);
    let label = white("Paused", 14.0);
    (0..512).for_each(|_| gpu.frame(&mut renderer, &target, &[(&label).into()]));
    assert_eq!(renderer.stats().pages, 1);
    gpu.read(&target).assert_near(
        &composite(with_pages(16), SIZE, Color::BLACK, &[(&label).into()]),
        2,
    );
    renderer.trim();
    let stats = renderer.stats();
    assert_eq!(
        [stats.atlas_bytes, stats.images, stats.retained_bytes],
        [0; 3]
    );
}

#[test]
fn an_atlas_over_its_budget_shrinks_during_frames_with_no_text() {
    let gpu = gpu();
    let (mut renderer, target) = (gpu.renderer(with_pages(1)), gpu.target(SIZE[0], SIZE[1]));
    let layouts = Vec::from_iter((40_u8..64).map(|size| white("WXYZ@", size.into())));
    let items = Vec::from_iter(layouts.iter().map(Item::new));
    gpu.frame(&mut renderer, &target, &items);
    assert!(renderer.stats().pages > 1);
    (0..8).for_each(|_| gpu.frame(&mut renderer, &target, &[]));
    assert_eq!(renderer.stats().pages, 0);
}

#[test]
fn warmed_glyphs_serve_any_text_made_of_them() {
    let gpu = gpu();
    let (mut renderer, target) = (
        gpu.renderer(RenderOptions::new()),
        gpu.target(SIZE[0], SIZE[1]),
    );
    for size in [15.0, 70.0] {
        renderer
            .warm(&target, [&white("0123456789", size)])
            .unwrap();
        let (warmed, score) = (renderer.stats(), white("9071", size));
        gpu.frame(&mut renderer, &target, &[(&score).into()]);
        assert_eq!(renderer.stats().images, warmed.images);
        gpu.read(&target).assert_near(
            &composite(RenderOptions::new(), SIZE, Color::BLACK, &[(&score).into()]),
            2,
        );
    }
    assert_eq!(
        (renderer.stats().rasterized, renderer.stats().computed),
        (40, 40)
    );
}

#[test]
fn no_neighbour_bleeds_in_at_fractional_positions() {
    let gpu = gpu();
    let mut renderer = gpu.renderer(uncorrected().with_budget(PAGE));
    // The page is filled with white, and then reused, so that ink lies all round every image.
    for side in [60.0, 59.0, 58.0, 57.0, 56.0, 55.0, 30.0, 29.0, 12.0, 11.0].repeat(2) {
        let squares = of_runs([0.0, 0.25, 0.5, 0.75].map(|x| square(side, [x, 0.0])));
        gpu.draw(&mut renderer, [64, 64], &[(&squares).into()]);
    }
    let layout = of_runs([square(10.0, [0.0; 2])]);
    for step in 0..16_u8 {
        let shift = 10.0 + f32::from(step) * 0.07;
        let flat = Item::new(&layout).with_transform([1.0, 0.0, 0.0, 1.0, shift, shift]);
        let ortho = [
            [2.0 / 32.0, 0.0, 0.0, 0.0],
            [0.0, -2.0 / 32.0, 0.0, 0.0],
            [0.0; 4],
            [-1.0, 1.0, 0.0, 1.0],
        ];
        for item in [
            flat,
            Item::new(&layout).at(shift, shift),
            flat.with_matrix(ortho),
        ] {
            let picture = gpu.draw(&mut renderer, [32, 32], &[item]);
            assert!((picture.ink() - 100.0).abs() < 0.2, "{}", picture.ink());
            assert!(picture.greens().all(|(x, y, ink)| ink == 0.0 || (10..22).contains(&x) && (10..22).contains(&y)));
        }
    }
}

#[test]
fn a_page_of_the_atlas_can_be_shown() {
    let gpu = gpu();
    let (mut renderer, target) = (
        gpu.renderer(uncorrected().with_budget(PAGE)),
        gpu.target(256, 256),
    );
    gpu.frame(
        &mut renderer,
        &target,
        &[(&of_runs([square(20.0, [0.0; 2])])).into()],
    );
    for (side, ink) in [(256.0, 400.0), (128.0, 100.0)] {
        let batch = renderer
            .prepare_page(&target, 0, Rect::new(0.0, 0.0, side, side))
            .unwrap();
        assert!((gpu.show(&target, Color::BLACK, &[&batch]).ink() - ink).abs() < 0.1);
    }
    assert!(
        renderer
            .prepare_page(&target, 1, Rect::new(0.0, 0.0, 9.0, 9.0))
            .unwrap()
            .is_empty()
    );
}
