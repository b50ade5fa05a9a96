//! What a clip lets through, and what it saves.

use gridfit::{Color, Item, Rect, RenderOptions};

use crate::{harness::*, major};

#[test]
fn a_clip_cuts_exactly_and_leaves_the_rest_as_it_was() {
    let gpu = gpu();
    let mut renderer = gpu.renderer(RenderOptions::new());
    let layout = white("Clipped text\nin two lines", 30.0);
    let plain = Item::new(&layout).at(4.0, 2.0);
    for item in [
        plain,
        plain.with_zoom(3.0),
        plain.with_smooth(true).with_zoom(1.3),
        plain.with_smooth(true).with_rotation(0.1),
        plain.with_shadow([0.0; 2], 20.0, Color::WHITE),
    ] {
        let whole = gpu.draw(&mut renderer, [200, 80], &[item]);
        let clipped = gpu.draw(
            &mut renderer,
            [200, 80],
            &[item.with_clip(Rect::new(30.0, 21.0, 101.0, 30.0))],
        );
        let is_inside = |x, y| (30..131).contains(&x) && (21..51).contains(&y);
        clipped.assert_near(
            &Picture::from_fn([200, 80], |x, y| {
                if is_inside(x, y) {
                    whole.at(x, y)
                } else {
                    BLACK
                }
            }),
            0,
        );
        assert!(clipped.ink() > 100.0);
    }
}

/// Whether the GPU runs a fragment shader for any pixel of a rectangle, even to add nothing.
fn shades(
    gpu: &Device,
    target: &wgpu::Texture,
    batch: &Batch,
    [x, y, width, height]: [u32; 4],
) -> bool {
    use major::wgpu::BufferUsages as Use;
    let queries = gpu.device.create_query_set(&wgpu::QuerySetDescriptor {
        label: None,
        ty: wgpu::QueryType::Occlusion,
        count: 1,
    });
    let [resolved, read] = [
        Use::QUERY_RESOLVE | Use::COPY_SRC,
        Use::MAP_READ | Use::COPY_DST,
    ]
    .map(|usage| {
        gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 8,
            usage,
            mapped_at_creation: false,
        })
    });
    let view = target.create_view(&Default::default());
    let mut encoder = gpu.device.create_command_encoder(&Default::default());
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment(&view, Color::BLACK))],
        occlusion_query_set: Some(&queries),
        ..Default::default()
    });
    pass.set_scissor_rect(x, y, width, height);
    pass.begin_occlusion_query(0);
    batch.draw(&mut pass);
    pass.end_occlusion_query();
    drop(pass);
    encoder.resolve_query_set(&queries, 0..1, &resolved, 0);
    encoder.copy_buffer_to_buffer(&resolved, 0, &read, 0, 8);
    encoder.map_buffer_on_submit(&read, wgpu::MapMode::Read, .., Result::unwrap);
    gpu.queue.submit([encoder.finish()]);
    gpu.wait();
    major::mapped(&read)[..] != [0; 8]
}

#[test]
fn upright_text_costs_no_pixel_outside_its_clip() {
    let gpu = gpu();
    let (mut renderer, target) = (gpu.renderer(RenderOptions::new()), gpu.target(200, 200));
    let layout = of_runs([square(300.0, [-50.0; 2])]);
    let clipped = Item::new(&layout).with_clip(Rect::new(80.0, 90.0, 40.0, 20.0));
    let smooth = clipped.with_smooth(true);
    for item in [
        clipped,
        smooth,
        smooth.with_zoom(2.7),
        clipped.with_shadow([0.0; 2], 20.0, Color::WHITE),
        smooth
            .with_outline(3.0, RED_INK)
            .with_tint(Color::rgba(255, 255, 255, 128)),
    ] {
        let batch = renderer.prepare(&target, [item]).unwrap();
        assert!(shades(&gpu, &target, &batch, [80, 90, 40, 20]));
        for outside in [
            [0, 0, 200, 90],
            [0, 110, 200, 90],
            [0, 0, 80, 200],
            [120, 0, 80, 200],
        ] {
            assert!(!shades(&gpu, &target, &batch, outside), "{outside:?}");
        }
    }
}
