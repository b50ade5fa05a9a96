//! No frame fails and nothing grows, however much is asked for and whatever the device does.

use gridfit::{
    Color, ErrorKind, Glyph, GlyphId, GlyphOptions, GlyphRun, Item, Layout, Rect, RenderOptions,
    ScaledFont,
};

use crate::{harness::*, support::Random};

const SIZE: [u32; 2] = [256, 128];

/// A row of the font's glyphs, by their numbers.
fn row(ids: impl Iterator<Item = u32>, size: f32) -> Layout {
    let glyph = |(place, id)| Glyph::new(GlyphId(id), size * place as f32, size);
    let glyphs = Vec::from_iter(ids.enumerate().map(glyph));
    of_runs([GlyphRun::new(&font(), size, glyphs).with_color(Color::WHITE)])
}

#[test]
fn five_thousand_signs_with_effects_at_mixed_angles_fit_one_batch() {
    let (gpu, mut random) = (gpu(), Random(3));
    let signs =
        Vec::from_iter((0..5000).map(|_| row((0..4).map(|_| 4 + random.below(3000) as u32), 12.0)));
    let items = Vec::from_iter(signs.iter().map(|sign| {
        let [x, y, distance, turn] = [(); 4].map(|()| random.below(1000) as f32 / 1000.0);
        let (sin, cos) = (2.6 * turn - 1.3).sin_cos();
        let w = 2.0 + 14.0 * distance;
        let matrix = [
            [cos / 128.0, 0.0, 0.0, sin / 500.0],
            [0.0, -1.0 / 64.0, 0.0, 0.0],
            [0.0; 4],
            [(1.8 * x - 0.95) * w, (1.8 * y - 0.85) * w, 1.0, w],
        ];
        let item = Item::new(sign)
            .with_matrix(matrix)
            .with_outline(1.0, Color::BLACK);
        item.with_shadow([1.0, 1.0], 1.0, Color::rgb(0, 0, 90))
    }));
    let (mut renderer, target) = (
        gpu.renderer(RenderOptions::new()),
        gpu.target(SIZE[0], SIZE[1]),
    );
    let whole = gpu.draw(&mut renderer, SIZE, &items);
    let first = renderer.stats();
    assert!(first.images > 1 << 15 && whole.ink() > 500.0, "{first:?}");
    assert_eq!((first.degraded, first.failed), (0, 0));
    let halves = items
        .chunks(2500)
        .map(|half| renderer.prepare(&target, half).unwrap());
    let halves = Vec::from_iter(halves);
    gpu.show(&target, Color::BLACK, &[&halves[0], &halves[1]])
        .assert_near(&whole, 0);
    assert_eq!(renderer.stats().placed, first.placed);
}

#[test]
fn past_the_limit_of_tiles_only_the_huge_glyph_loses_detail() {
    let (gpu, options) = (gpu(), RenderOptions::new());
    let (mut renderer, target) = (gpu.renderer(options), gpu.target(SIZE[0], SIZE[1]));
    let (label, huge) = (white("Kept", 20.0), of_runs([square(60_000.0, [0.0; 2])]));
    let earlier = renderer.prepare(&target, [&label]).unwrap();
    let vast = Viewport::new(PLAIN, 60_000, 60_000);
    let batch = renderer.prepare(vast, [&huge, &label]).unwrap();
    let degraded = renderer.stats();
    assert_eq!(
        (degraded.degraded, degraded.evicted, degraded.failed),
        (1, 0, 0)
    );
    // The pass is far smaller than the viewport, and shows all of it.
    assert!(gpu.show(&target, Color::BLACK, &[&batch]).ink() > 0.99 * 256.0 * 128.0);

    assert!(!renderer.prepare(vast, [&huge, &label]).unwrap().is_empty());
    let again = renderer.prepare(&target, [&label]).unwrap();
    assert_eq!(
        (renderer.stats().degraded, renderer.stats().images),
        (1, degraded.images)
    );
    let expected = composite(options, SIZE, Color::BLACK, &[(&label).into()]);
    for batch in [&earlier, &again] {
        gpu.show(&target, Color::BLACK, &[batch])
            .assert_near(&expected, 2);
    }
}

#[test]
fn past_the_devices_pages_text_is_coarser_until_the_load_passes() {
    let _turn = gpu();
    let limits = wgpu::Limits {
        max_texture_array_layers: 4,
        ..Default::default()
    };
    let (gpu, options) = (
        Device::new(wgpu::Features::empty(), limits),
        uncorrected().with_budget(0),
    );
    let layouts = Vec::from_iter((0..60).map(|index| row(36 + 4 * index..40 + 4 * index, 100.0)));
    let items = Vec::from_iter(layouts.iter().zip(0_u16..).map(|(layout, index)| {
        Item::new(layout).at(f32::from(index % 5 * 400), f32::from(index / 5 * 130))
    }));
    let mut renderer = gpu.renderer(options);
    let coarse = gpu.draw(&mut renderer, [2000, 1560], &items);
    let exact = composite(options, [2000, 1560], Color::BLACK, &items);
    assert!((coarse.ink() / exact.ink() - 1.0).abs() < 0.02);
    let first = renderer.stats();
    assert_eq!((first.degraded, first.failed), (1, 0));

    gpu.draw(&mut renderer, [2000, 1560], &items)
        .assert_near(&coarse, 0);
    assert_eq!(renderer.stats().placed, first.placed);
    gpu.draw(&mut renderer, [2000, 1560], &items[..2])
        .assert_near(
            &composite(options, [2000, 1560], Color::BLACK, &items[..2]),
            2,
        );
}

#[cfg(target_os = "linux")]
#[test]
fn preparing_without_ever_submitting_stays_bounded() {
    let resident_mib = || {
        let status = std::fs::read_to_string("/proc/self/statm").unwrap();
        status.split(' ').nth(1).unwrap().parse::<i64>().unwrap() >> 8
    };
    let gpu = gpu();
    let (mut renderer, text) = (gpu.renderer(RenderOptions::new()), page(20, 100));
    let mut start = 0;
    for frame in 0..3500 {
        if frame == 500 {
            start = resident_mib();
        }
        let runs = text.lines().iter().flat_map(|line| line.runs()).cloned();
        let changed = Layout::from_runs(runs, 1.0).unwrap();
        assert!(
            !renderer
                .prepare(Viewport::new(PLAIN, 800, 600), [&changed])
                .unwrap()
                .is_empty()
        );
    }
    // They write 290 MiB.
    assert!(resident_mib() - start < 60, "{}", resident_mib() - start);
}

#[test]
fn trimming_frees_the_last_frame_with_no_poll_by_the_caller() {
    let gpu = gpu();
    let (mut renderer, target) = (gpu.renderer(RenderOptions::new()), gpu.target(8, 8));
    let view = target.create_view(&Default::default());
    let mut encoder = gpu.device.create_command_encoder(&Default::default());
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment(&view, Color::BLACK))],
        ..Default::default()
    });
    renderer
        .prepare(&target, [&white("Last", 8.0)])
        .unwrap()
        .draw(&mut pass);
    drop(pass);
    gpu.queue.submit([encoder.finish()]);
    // Only the GPU's finishing is waited for, which nothing but `trim` looks at.
    let is_freed = (0..600).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(50));
        renderer.trim();
        renderer.stats().images == 0
    });
    assert!(is_freed && renderer.stats().atlas_bytes == 0);
}

#[test]
fn warming_more_than_the_budget_keeps_the_first_that_fit() {
    let (gpu, budget) = (gpu(), 1 << 20);
    let mut renderer = gpu.renderer(RenderOptions::new().with_budget(budget));
    let target = gpu.target(SIZE[0], SIZE[1]);
    renderer.warm(&target, [&row(36..3036, 40.0)]).unwrap();
    let warmed = renderer.stats();
    assert_eq!(warmed.atlas_bytes, budget);
    assert!((1000..4000).contains(&warmed.images), "{warmed:?}");
    let first = row(36..42, 40.0);
    gpu.draw(&mut renderer, SIZE, &[(&first).into()])
        .assert_near(
            &composite(renderer.options(), SIZE, Color::BLACK, &[(&first).into()]),
            2,
        );
    assert_eq!(renderer.stats().rasterized, warmed.rasterized);
}

#[test]
fn text_that_cannot_be_seen_yet_is_warmed() {
    let gpu = gpu();
    let target = gpu.target(SIZE[0], SIZE[1]);
    let layout = white("Soon", 20.0);
    let clear = lay_out(
        gridfit::Text::new("Soon")
            .with_size(20.0)
            .with_color(Color::TRANSPARENT),
    );
    let item = Item::new(&layout).with_outline(1.0, Color::BLACK);
    let standing = |x: f32, w: f32| {
        item.with_matrix([
            [1.0 / 128.0, 0.0, 0.0, 0.0],
            [0.0, -1.0 / 64.0, 0.0, 0.0],
            [0.0; 4],
            [x, 0.0, 0.5, w],
        ])
    };
    for (hidden, shown) in [
        (item.with_tint(Color::TRANSPARENT), item),
        (
            Item::new(&clear).with_outline(1.0, Color::TRANSPARENT),
            item,
        ),
        (item.with_clip(Rect::new(-50.0, 0.0, 9.0, 9.0)), item),
        (
            item.at(9000.0, 0.0).with_smooth(true),
            item.with_smooth(true),
        ),
        (standing(40.0, 1.5), standing(0.0, 1.5)),
        (standing(0.0, -1.5), standing(0.0, 1.5)),
    ] {
        let mut renderer = gpu.renderer(RenderOptions::new());
        renderer.warm(&target, [hidden]).unwrap();
        let warmed = renderer.stats().images;
        assert!(gpu.draw(&mut renderer, SIZE, &[shown]).ink() > 20.0);
        assert_eq!(renderer.stats().images, warmed, "{hidden:?}");
    }
}

#[test]
fn no_call_panics_on_a_lost_device_whatever_it_has_yet_to_create() {
    let _turn = gpu();
    let (small, large) = (white(PANGRAM, 14.0), white("Big", 100.0));
    let items = [
        Item::new(&small),
        Item::new(&large),
        Item::new(&small).with_smooth(true),
    ];
    let scaled = ScaledFont::new(&font(), 100.0, GlyphOptions::new()).unwrap();
    for is_made_before in [true, false] {
        let doomed = Device::new(wgpu::Features::empty(), wgpu::Limits::default());
        let view = doomed
            .target(SIZE[0], SIZE[1])
            .create_view(&Default::default());
        let mut encoder = doomed.device.create_command_encoder(&Default::default());
        let early = is_made_before.then(|| doomed.renderer(RenderOptions::new()));
        doomed.device.destroy();
        let mut renderer = early.unwrap_or_else(|| doomed.renderer(RenderOptions::new()));
        let viewport = Viewport::new(PLAIN, SIZE[0], SIZE[1]);
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment(&view, Color::BLACK))],
            ..Default::default()
        });
        for count in 1..=3 {
            renderer
                .prepare(viewport, &items[..count])
                .unwrap()
                .draw(&mut pass);
            renderer.warm(viewport.with_samples(2), items).unwrap();
            let page = renderer.prepare_page(viewport, 0, Rect::new(0.0, 0.0, 9.0, 9.0));
            page.unwrap().draw(&mut pass);
            let error = renderer.coverage(&scaled, GlyphId(40)).unwrap_err();
            assert!(
                error.kind() == ErrorKind::Gpu && error.to_string().contains("lost"),
                "{error}"
            );
            renderer.trim();
        }
        drop(pass);
        drop(encoder.finish());
    }
}

#[test]
fn every_sample_count_that_wgpu_takes_is_taken_and_no_other() {
    let gpu = gpu();
    let (mut renderer, layout) = (
        gpu.renderer(uncorrected()),
        of_runs([square(4.0, [0.0; 2])]),
    );
    for samples in [2, 4, 8, 16] {
        let scope = gpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let multisampled = gpu.texture(PLAIN, [8, 8], samples);
        let is_allowed = pollster::block_on(scope.pop()).is_none();
        match renderer.prepare(Viewport::new(PLAIN, 8, 8).with_samples(samples), [&layout]) {
            Err(error) => {
                assert!(!is_allowed && error.to_string().contains(&format!("{samples} samples")))
            }
            Ok(batch) => {
                assert!(is_allowed);
                let resolved = gpu.pass_with_samples(&multisampled, |pass| batch.draw(pass));
                assert_eq!(resolved.count(WHITE), 16);
            }
        }
    }
}
