//! Thousands of items in one draw.

use gridfit::{Color, Item, Layout, Rect, RenderOptions};

use crate::{harness::*, support::Random};

const SIZE: [u32; 2] = [400, 300];

fn names(count: usize) -> Vec<Layout> {
    let name = |index: usize| match index % 50 {
        0 => "A much longer name than the others,\nand in two lines".into(),
        _ => format!("Goblin {index}"),
    };
    Vec::from_iter((0..count).map(|index| white(&name(index), 12.0)))
}

/// Each with its own place, clip, tint and depth. They overlap, so their order shows.
fn scattered(layouts: &[Layout], seed: u64) -> Vec<Item<'_>> {
    let mut random = Random(seed);
    Vec::from_iter(layouts.iter().map(|layout| {
        let [x, y] = SIZE.map(|side| random.below(side as usize + 20) as f32 - 30.0);
        let [r, g, b] = [(); 3].map(|()| random.below(256) as u8);
        Item::new(layout)
            .at(x, y)
            .with_outline(1.0, Color::rgb(40, 0, 90))
            .with_clip(Rect::new(x + random.below(9) as f32, y, 60.0, 25.0))
            .with_tint(Color::rgb(r, g, b))
            .with_depth(random.below(100) as f32 / 100.0)
    }))
}

#[test]
fn two_thousand_labels_take_one_draw_within_the_limits_of_webgl2() {
    let _turn = gpu();
    let limits = wgpu::Limits::downlevel_webgl2_defaults();
    let gpu = Device::new(wgpu::Features::empty(), limits);
    let (options, layouts) = (RenderOptions::new(), names(2000));
    let (mut renderer, target) = (gpu.renderer(options), gpu.target(SIZE[0], SIZE[1]));
    let ortho = [
        [2.0 / 400.0, 0.0, 0.0, 0.0],
        [0.0001, -2.0 / 300.0, 0.0, 0.0],
        [0.0; 4],
        [-1.0, 1.0, 0.5, 1.0],
    ];
    // New quads travel with their batch, and reused ones are kept on the GPU.
    for (seed, has_matrix) in [(1, false), (2, false), (3, true), (4, true)] {
        let mut items = scattered(&layouts, seed);
        if has_matrix {
            items
                .iter_mut()
                .for_each(|item| *item = item.with_matrix(ortho));
        }
        let batch = renderer.prepare(&target, &items).unwrap();
        assert_eq!(batch.draws(), 1);
        // Each of the many layers rounds on its own.
        gpu.show(&target, Color::BLACK, &[&batch])
            .assert_near(&composite(options, SIZE, Color::BLACK, &items), 4);
    }
}

#[test]
fn labels_that_only_move_upload_nothing_for_each_glyph() {
    let (gpu, layouts) = (
        gpu(),
        Vec::from_iter((1000..3000).map(|n| white(&format!("Goblin {n}"), 12.0))),
    );
    let (mut renderer, target) = (
        gpu.renderer(RenderOptions::new()),
        gpu.target(SIZE[0], SIZE[1]),
    );
    let mut before = renderer.stats();
    for frame in 0..4_u8 {
        before = renderer.stats();
        let items = layouts
            .iter()
            .map(|layout| Item::new(layout).at(frame.into(), 9.0));
        gpu.frame(&mut renderer, &target, &Vec::from_iter(items));
    }
    assert_eq!(renderer.stats().placed, before.placed);
    assert!(renderer.stats().uploaded_bytes - before.uploaded_bytes < 2000 * 50);
}

#[test]
fn changing_labels_beside_kept_batches_are_right_as_the_shelf_is_replaced() {
    let (gpu, options) = (gpu(), RenderOptions::new());
    let (mut renderer, target) = (gpu.renderer(options), gpu.target(SIZE[0], SIZE[1]));
    let mut kept = Vec::new();
    for frame in 0..40 {
        let layouts = [names(60), vec![page(3 + frame, 50)]].concat();
        let items = scattered(&layouts, frame as u64);
        gpu.frame(&mut renderer, &target, &items);
        let batch = renderer.prepare(&target, &items).unwrap();
        if frame % 8 == 0 {
            kept.push((batch, composite(options, SIZE, Color::BLACK, &items)));
        }
    }
    for (batch, expected) in &kept {
        gpu.show(&target, Color::BLACK, &[batch])
            .assert_near(expected, 2);
    }
}

#[test]
fn a_batch_can_be_recorded_into_a_render_bundle() {
    let (gpu, options, layouts) = (gpu(), RenderOptions::new(), names(40));
    let (mut renderer, target) = (gpu.renderer(options), gpu.target(SIZE[0], SIZE[1]));
    let items = scattered(&layouts, 5);
    let batch = renderer.prepare(&target, &items).unwrap();
    let mut encoder =
        gpu.device
            .create_render_bundle_encoder(&wgpu::RenderBundleEncoderDescriptor {
                color_formats: &[Some(PLAIN)],
                sample_count: 1,
                ..Default::default()
            });
    batch.draw_in_bundle(&mut encoder);
    let bundle = encoder.finish(&Default::default());
    for seed in 6..9 {
        gpu.frame(&mut renderer, &target, &scattered(&layouts, seed));
        gpu.pass(&target, Color::BLACK, |pass| {
            pass.execute_bundles([&bundle])
        });
        gpu.read(&target)
            .assert_near(&composite(options, SIZE, Color::BLACK, &items), 2);
    }
}

#[test]
fn text_follows_the_callers_viewport() {
    let (gpu, options, layout) = (gpu(), RenderOptions::new(), white("Split screen", 16.0));
    let item = Item::new(&layout).with_clip(Rect::new(5.0, 0.0, 70.0, 60.0));
    let faded = item
        .at(0.0, 40.0)
        .with_tint(Color::rgba(255, 255, 255, 200));
    let items = [item, item.with_smooth(true).at(0.3, 20.3), faded];
    let batch = gpu
        .renderer(options)
        .prepare(Viewport::new(PLAIN, 100, 60), items)
        .unwrap();
    let target = gpu.target(200, 80);
    gpu.pass(&target, Color::BLACK, |pass| {
        pass.set_viewport(100.0, 20.0, 100.0, 60.0, 0.0, 1.0);
        batch.draw(pass);
    });
    let picture = gpu.read(&target);
    Picture::from_fn([100, 60], |x, y| picture.at(x + 100, y + 20))
        .assert_near(&composite(options, [100, 60], Color::BLACK, &items), 2);
}

#[test]
fn an_infinite_clip_clips_nothing() {
    let (gpu, options, layout) = (gpu(), RenderOptions::new(), white("Unbounded", 16.0));
    let (item, far) = (Item::new(&layout), f32::INFINITY);
    let whole = gpu.draw_checked(options, [90, 20], &[item]);
    for [x, y] in [[0.0, 0.0], [-far, -far], [-far, 0.0], [f32::MIN, -5.0]] {
        let clipped = item.with_clip(Rect::new(x, y, far, far));
        gpu.draw_checked(options, [90, 20], &[clipped])
            .assert_near(&whole, 0);
    }
    let band = item.with_clip(Rect::new(-far, 0.0, far, 9.0));
    let expected = Picture::from_fn([90, 20], |x, y| if y < 9 { whole.at(x, y) } else { BLACK });
    gpu.draw_checked(options, [90, 20], &[band])
        .assert_near(&expected, 0);
}
