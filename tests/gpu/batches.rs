//! Any number of batches, in any order, to any target.

use gridfit::{Color, Item, Layout, RenderOptions};

use crate::harness::*;

const SIZE: [u32; 2] = [512, 256];

fn tiny() -> RenderOptions {
    RenderOptions::new().with_budget(64 << 10)
}

fn alphabet(size: f32) -> Layout {
    white("ABCDEFGHIJKLM\nNOPQRSTUVWXYZ\nabcdefghijklmnop", size)
}

#[test]
fn two_batches_are_both_whole_when_the_second_makes_the_atlas_grow() {
    let gpu = gpu();
    let options = RenderOptions::new().with_budget(1 << 20);
    let (mut renderer, target) = (gpu.renderer(options), gpu.target(SIZE[0], SIZE[1]));
    let (small, medium, large) = (white(PANGRAM, 14.0), alphabet(60.0), alphabet(100.0));
    let first_items = [Item::new(&small)];
    let second_items = [
        Item::new(&medium).at(0.0, 20.0),
        Item::new(&large),
        Item::new(&small).at(0.0, 230.0),
    ];

    let first = renderer.prepare(&target, first_items).unwrap();
    assert_eq!(renderer.stats().pages, 1);
    let before = renderer.stats().rasterized;
    let second = renderer.prepare(&target, second_items).unwrap();
    assert!(renderer.stats().pages > 1);
    let expected = composite(
        options,
        SIZE,
        Color::BLACK,
        &[&first_items[..], &second_items].concat(),
    );
    gpu.show(&target, Color::BLACK, &[&first, &second])
        .assert_near(&expected, 2);
    // The small glyphs were copied to the larger texture, and not drawn again.
    assert!(renderer.stats().rasterized - before <= 42);
}

#[test]
fn batches_that_are_dropped_before_the_one_submit_are_not_overwritten() {
    let gpu = gpu();
    let mut renderer = gpu.renderer(tiny());
    // Each fits the one page, but no two do together.
    let layouts = [46.0, 47.0, 48.0, 49.0, 50.0, 51.0].map(alphabet);
    let targets = layouts.each_ref().map(|_| gpu.target(SIZE[0], SIZE[1]));
    let mut encoder = gpu.device.create_command_encoder(&Default::default());
    for (layout, target) in layouts.iter().zip(&targets) {
        let view = target.create_view(&Default::default());
        let color_attachments = &[Some(attachment(&view, Color::BLACK))];
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments,
            ..Default::default()
        });
        renderer.prepare(target, [layout]).unwrap().draw(&mut pass);
    }
    gpu.queue.submit([encoder.finish()]);
    for (layout, target) in layouts.iter().zip(&targets) {
        gpu.read(target)
            .assert_near(&composite(tiny(), SIZE, Color::BLACK, &[layout.into()]), 2);
    }
}

#[test]
fn a_kept_batch_outlasts_eviction_trimming_its_layout_and_its_renderer() {
    let gpu = gpu();
    let (mut renderer, target) = (gpu.renderer(tiny()), gpu.target(SIZE[0], SIZE[1]));
    let batch = renderer.prepare(&target, [&white(PANGRAM, 18.0)]).unwrap();
    let expected = composite(
        tiny(),
        SIZE,
        Color::BLACK,
        &[(&white(PANGRAM, 18.0)).into()],
    );
    for size in 20_u8..50 {
        gpu.frame(&mut renderer, &target, &[(&alphabet(size.into())).into()]);
        gpu.show(&target, Color::BLACK, &[&batch])
            .assert_near(&expected, 2);
    }
    assert!(renderer.stats().evicted > 500);
    renderer.trim();
    drop(renderer);
    gpu.show(&target, Color::BLACK, &[&batch])
        .assert_near(&expected, 2);
}

#[test]
fn text_goes_between_the_callers_own_draws_and_keeps_their_scissor() {
    let gpu = gpu();
    let source = "
        @vertex fn place(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
            return vec4(f32(i & 1u) * 4.0 - 1.0, f32(i & 2u) * 2.0 - 1.0, 0.0, 1.0);
        }
        @fragment fn red() -> @location(0) vec4f { return vec4(1.0, 0.0, 0.0, 1.0); }";
    let own = gpu.own_pipeline(source, None);
    let (mut renderer, target) = (gpu.renderer(RenderOptions::new()), gpu.target(16, 8));
    let layout = of_runs([square(8.0, [0.0; 2])]);
    gpu.pass(&target, Color::BLACK, |pass| {
        renderer.prepare(&target, [&layout]).unwrap().draw(pass);
        pass.set_scissor_rect(4, 0, 8, 8);
        pass.set_pipeline(&own);
        pass.draw(0..3, 0..1);
        renderer
            .prepare(&target, [Item::new(&layout).at(8.0, 0.0)])
            .unwrap()
            .draw(pass);
    });
    gpu.read(&target).assert_near(
        &Picture::from_fn([16, 8], |x, _| [WHITE, RED, WHITE, BLACK][x / 4]),
        0,
    );
}

#[test]
fn targets_of_different_sizes_and_formats_share_one_atlas() {
    let gpu = gpu();
    let (mut renderer, layout) = (
        gpu.renderer(uncorrected()),
        of_runs([square(6.0, [2.0, 1.0])]),
    );
    let targets = [
        gpu.texture(PLAIN, [16, 9], 1),
        gpu.texture(SRGB, [70, 33], 1),
    ];
    let batches = targets
        .each_ref()
        .map(|target| renderer.prepare(target, [&layout]).unwrap());
    assert_eq!(renderer.stats().rasterized, 1);
    for (target, batch) in targets.iter().zip(&batches) {
        let picture = gpu.show(target, Color::BLACK, &[batch]);
        assert_eq!(
            (picture.count(WHITE), picture.centre_of_ink()),
            (36, [5.0, 4.0])
        );
    }
}

#[test]
fn after_a_lost_device_a_new_renderer_draws_the_same_layouts() {
    let gpu = gpu();
    let (small, large) = (white(PANGRAM, 14.0), white("Big", 150.0));
    let items = [Item::new(&small), Item::new(&large)];
    let doomed = Device::new(wgpu::Features::empty(), wgpu::Limits::default());
    let mut renderer = doomed.renderer(RenderOptions::new());
    let before = doomed.draw(&mut renderer, SIZE, &items);
    doomed.device.destroy();
    // A frame can be under way when the device goes.
    let unseen = alphabet(80.0);
    assert!(
        renderer
            .prepare(Viewport::new(PLAIN, 512, 256), [&small, &unseen])
            .is_ok()
    );
    drop(renderer);
    gpu.draw(&mut gpu.renderer(RenderOptions::new()), SIZE, &items)
        .assert_near(&before, 0);
}

#[test]
fn each_of_several_parts_draws_its_own_items_and_no_others() {
    let (gpu, options) = (gpu(), RenderOptions::new());
    let (mut renderer, target) = (gpu.renderer(options), gpu.target(SIZE[0], SIZE[1]));
    let (short, long) = (white("Hi", 14.0), white(&PANGRAM.repeat(2), 9.0));
    let [short, long] = [&short, &long].map(Item::new);
    let parts = [
        vec![short, long.at(0.0, 20.0)],
        vec![],
        vec![short.at(-900.0, 0.0)],
        vec![short.with_smooth(true).at(0.5, 50.0), short.at(0.0, 900.0)],
        vec![long.at(0.0, 80.0).with_reveal(9.0), short.at(0.0, 100.0)],
    ];
    let batches = renderer.prepare_parts(&target, &parts).unwrap();
    let draws = Vec::from_iter(batches.iter().map(|batch| batch.draws()));
    assert_eq!(draws, [1, 0, 0, 1, 1]);
    for (batch, items) in batches.iter().zip(&parts) {
        gpu.show(&target, Color::BLACK, &[batch])
            .assert_near(&composite(options, SIZE, Color::BLACK, items), 2);
    }
}
