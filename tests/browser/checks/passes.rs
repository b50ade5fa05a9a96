//! Text in 3D, and passes that are not plain.

use gridfit::{
    BillboardSize, Color, ColorSpace, ErrorKind, Item, Layout, Rect, RenderOptions, Viewport,
    wgpu::{self, TextureFormat},
};

use crate::{
    gpu::{Gpu, PLAIN, attachment, viewport},
    picture::{Picture, SIZE},
    samples::*,
};

/// A camera that shows one unit as one pixel at a distance of one, looking at a plane whose origin
/// and axes are given with y down and z away. Depth runs from 0 at 1/1024 to 1 at infinity.
fn plane(origin: [f32; 3], across: [f32; 3], down: [f32; 3]) -> [[f32; 4]; 4] {
    let [horizontal, vertical] = SIZE.map(|side| 2.0 / side as f32);
    let project = |[x, y, z]: [f32; 3], near: f32| [horizontal * x, -vertical * y, z - near, z];
    [
        project(across, 0.0),
        project(down, 0.0),
        [0.0, 0.0, 1.0, 1.0],
        project(origin, 1.0 / 1024.0),
    ]
}

pub async fn text_in_3d(gpu: &Gpu) {
    let (mut renderer, page, label) = (gpu.renderer(RenderOptions::new()), page(40), rich(16.0));
    let floor = plane([-180.0, 40.0, 3.0], [1.0, 0.0, 0.0], [0.0, 0.0, -0.005]);
    let camera = plane([0.0; 3], [1.0, 0.0, 0.0], [0.0, -1.0, 0.0]);
    let billboard = |at, size| Item::new(&label).with_billboard(camera, at, size);
    let items = [
        Item::new(&page).with_matrix(floor),
        billboard([-300.0, 160.0, 2.0], BillboardSize::Screen),
        billboard([-300.0, 100.0, 2.0], BillboardSize::World(3.0)),
    ];
    gpu.check("a floor and billboards", &mut renderer, &items)
        .await;
}

pub async fn text_tests_and_writes_depth(gpu: &Gpu) {
    let mut renderer = gpu.renderer(RenderOptions::new());
    let (label, target) = (rich(24.0), gpu.texture(PLAIN, 1));
    let panel = Layout::from_rects(
        [Rect::new(0.0, 0.0, 100.0, 60.0)],
        Color::rgb(0, 0, 255),
        1.0,
    )
    .unwrap();
    // It goes from a distance of 0.5 through a wall at 1, which it meets at x = 192.
    let slanted = plane([-75.0, 10.0, 0.5], [0.5, 0.0, 0.5 / 150.0], [0.0, 0.7, 0.0]);
    let [near, behind, slanted, panel] = [
        Item::new(&label).at(8.0, 8.0).with_depth(0.25),
        Item::new(&label).at(8.0, 64.0).with_depth(1.0),
        Item::new(&label).with_matrix(slanted),
        Item::new(&panel).with_depth(0.5),
    ];
    let cut = slanted.with_clip(Rect::new(0.0, 0.0, 192.0, 192.0));
    for (format, writes) in [
        (TextureFormat::Depth32Float, false),
        (TextureFormat::Depth24PlusStencil8, true),
    ] {
        let state = wgpu::DepthStencilState {
            format,
            depth_write_enabled: Some(writes),
            depth_compare: Some(wgpu::CompareFunction::Less),
            stencil: Default::default(),
            bias: Default::default(),
        };
        let [color, depth] = [&target, &gpu.texture(format, 1)]
            .map(|texture| texture.create_view(&Default::default()));
        let pass = wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment(&color, Color::BLACK))],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth,
                depth_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Clear(1.0 - 1.0 / 1024.0),
                    store: wgpu::StoreOp::Store,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        };
        // Once the panel has written its depth, it hides what is drawn later behind it.
        let later = near.with_depth(0.75).at(8.0, 36.0);
        let batch = renderer.prepare(
            viewport().with_depth_stencil(&state),
            [panel, near, behind, slanted, later],
        );
        gpu.submit(&pass, |pass| batch.unwrap().draw(pass));
        let parts = match writes {
            true => vec![
                Rect::new(100.0, 0.0, 284.0, 192.0),
                Rect::new(0.0, 60.0, 100.0, 132.0),
            ],
            false => vec![Rect::new(0.0, 0.0, 384.0, 192.0)],
        };
        let mut seen = vec![panel, near, cut];
        seen.extend(parts.into_iter().map(|part| later.with_clip(part)));
        let expected = Picture::composite(renderer.options(), Color::BLACK, &seen);
        gpu.read(&target)
            .await
            .assert_near(&format!("{format:?}"), &expected, 2);
    }
}

fn half(bytes: [u8; 2]) -> f32 {
    let bits = u16::from_le_bytes(bytes);
    match bits >> 10 {
        0 => 0.0,
        power => (1.0 + f32::from(bits & 0x3ff) / 1024.0) * 2.0_f32.powi(i32::from(power) - 15),
    }
}

/// The sRGB level of linear light.
fn encode(light: f32) -> u8 {
    let level = match light {
        ..0.003_130_8 => 12.92 * light,
        _ => 1.055 * light.powf(1.0 / 2.4) - 0.055,
    };
    (255.0 * level).round() as u8
}

pub async fn other_formats_and_a_transparent_target(gpu: &Gpu) {
    // A white pixel's level is then its coverage.
    let mut renderer = gpu.renderer(RenderOptions::new().with_correction(false));
    let layouts = [white(PANGRAM, 13.0), white(PANGRAM, 40.0)];
    let items = column(&layouts);
    let expected = Picture::composite(renderer.options(), Color::BLACK, &items);

    let target = gpu.texture(TextureFormat::Rgba8UnormSrgb, 1);
    gpu.pass(&target, Color::BLACK, |pass| {
        renderer.prepare(&target, &items).unwrap().draw(pass)
    });
    let coverage = expected
        .0
        .as_flattened()
        .iter()
        .map(|&level| f32::from(level) / 255.0);
    let encoded = Picture::new(&Vec::from_iter(coverage.map(encode)));
    gpu.read(&target).await.assert_near("sRGB", &encoded, 2);

    let target = gpu.texture(TextureFormat::Rgba16Float, 1);
    let extended = Viewport::from(&target).with_color_space(ColorSpace::ExtendedSrgb);
    gpu.pass(&target, Color::BLACK, |pass| {
        renderer.prepare(extended, &items).unwrap().draw(pass)
    });
    let halves = gpu.read_bytes(&target).await;
    let levels = halves
        .as_chunks()
        .0
        .iter()
        .map(|&bytes| (half(bytes) * 255.0).round() as u8);
    Picture::new(&Vec::from_iter(levels)).assert_near("half floats", &expected, 2);

    let batch = renderer
        .prepare(viewport().with_transparent(true), &items)
        .unwrap();
    let premultiplied = Picture(expected.0.iter().map(|&[level, ..]| [level; 4]).collect());
    gpu.show(&batch, Color::TRANSPARENT)
        .await
        .assert_near("transparent", &premultiplied, 2);
}

pub async fn multisampling_bundles_and_parts(gpu: &Gpu) {
    let (mut renderer, layouts) = (gpu.renderer(RenderOptions::new()), [rich(14.0), rich(28.0)]);
    let (items, target) = (column(&layouts), gpu.texture(PLAIN, 1));
    let expected = Picture::composite(renderer.options(), Color::BLACK, &items);

    let [samples, resolved] =
        [&gpu.texture(PLAIN, 4), &target].map(|texture| texture.create_view(&Default::default()));
    let pass = wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            resolve_target: Some(&resolved),
            ..attachment(&samples, Color::BLACK)
        })],
        ..Default::default()
    };
    gpu.submit(&pass, |pass| {
        renderer
            .prepare(viewport().with_samples(4), &items)
            .unwrap()
            .draw(pass)
    });
    gpu.read(&target)
        .await
        .assert_near("four samples", &expected, 2);

    let batch = renderer.prepare(viewport(), &items).unwrap();
    let mut encoder =
        gpu.device
            .create_render_bundle_encoder(&wgpu::RenderBundleEncoderDescriptor {
                color_formats: &[Some(PLAIN)],
                sample_count: 1,
                ..Default::default()
            });
    batch.draw_in_bundle(&mut encoder);
    let bundle = encoder.finish(&Default::default());
    gpu.pass(&target, Color::BLACK, |pass| {
        pass.execute_bundles([&bundle])
    });
    gpu.read(&target)
        .await
        .assert_near("a bundle", &expected, 2);

    let parts = renderer.prepare_parts(viewport(), items.chunks(1)).unwrap();
    gpu.pass(&target, Color::BLACK, |pass| {
        parts.iter().for_each(|part| part.draw(pass))
    });
    gpu.read(&target).await.assert_near("parts", &expected, 2);
}

pub async fn a_pass_that_the_device_lacks_is_an_error(gpu: &Gpu) {
    let (mut renderer, layouts) = (gpu.renderer(RenderOptions::new()), [rich(20.0)]);
    let integers = Viewport::new(TextureFormat::Rgba8Uint, SIZE[0], SIZE[1]);
    for (viewport, cause) in [
        (viewport().with_samples(16), "16 samples"),
        (integers, "Rgba8Uint"),
    ] {
        let error = renderer.prepare(viewport, &layouts).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Gpu && error.to_string().contains(cause),
            "{error}"
        );
    }
    gpu.check("after an error", &mut renderer, &column(&layouts))
        .await;
}
