//! The triangulator's output, drawn as an engine would draw it.

use gridfit::{
    Color, Item, PageChange, Rect, RenderOptions, Triangulator,
    wgpu::{self, util::DeviceExt},
};

use crate::{
    gpu::{Gpu, PLAIN, descriptor},
    picture::{Picture, SIZE},
    samples::*,
};

fn pipeline(device: &wgpu::Device) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::include_wgsl!("triangles.wgsl"));
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[Some(wgpu::VertexBufferLayout {
                array_stride: 20,
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Unorm8x4],
            })],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(wgpu::ColorTargetState {
                blend: Some(wgpu::BlendState::ALPHA_BLENDING),
                ..PLAIN.into()
            })],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

pub async fn triangles_in_a_pipeline_of_our_own(gpu: &Gpu) {
    let (label, large) = (rich(22.0), white("Large", 100.0));
    let items = [
        Item::new(&label).at(8.0, 4.0),
        Item::new(&label)
            .at(8.0, 40.0)
            .with_outline(2.0, Color::rgb(255, 0, 0))
            .with_tint(Color::rgba(255, 255, 255, 150)),
        Item::new(&large)
            .at(8.0, 70.0)
            .with_clip(Rect::new(0.0, 0.0, 250.0, 170.0)),
    ];
    let mut triangulator = Triangulator::new();
    let triangles = triangulator.prepare(SIZE, items).unwrap();

    let (device, pipeline) = (&gpu.device, pipeline(&gpu.device));
    let changes = Vec::from_iter(triangles.changes());
    let [
        PageChange::New {
            size: [width, height],
            pixels,
            ..
        },
    ] = changes[..]
    else {
        panic!("a first frame of so little text has one new page");
    };
    let size = wgpu::Extent3d {
        width,
        height,
        depth_or_array_layers: 1,
    };
    let page = descriptor(size, PLAIN, wgpu::TextureUsages::TEXTURE_BINDING);
    let page = device.create_texture_with_data(&gpu.queue, &page, Default::default(), pixels);
    let page = page.create_view(&Default::default());
    let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
        mag_filter: wgpu::FilterMode::Linear,
        min_filter: wgpu::FilterMode::Linear,
        ..Default::default()
    });
    let resources = [
        wgpu::BindingResource::TextureView(&page),
        wgpu::BindingResource::Sampler(&sampler),
    ];
    let entries = (0..)
        .zip(resources)
        .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource });
    let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &Vec::from_iter(entries),
    });

    let target = gpu.texture(PLAIN, 1);
    gpu.pass(&target, Color::BLACK, |pass| {
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        for range in triangles.ranges() {
            let corners = range.indices.iter().flat_map(|&index| {
                let vertex = range.vertices[usize::from(index)];
                let [x, y] =
                    [0, 1].map(|axis| 2.0 * vertex.position[axis] / SIZE[axis] as f32 - 1.0);
                let numbers = [x, -y, vertex.uv[0], vertex.uv[1]].map(f32::to_le_bytes);
                numbers.into_iter().flatten().chain(vertex.color)
            });
            let buffer = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
                label: None,
                contents: &Vec::from_iter(corners),
                usage: wgpu::BufferUsages::VERTEX,
            });
            let [x, y, width, height] = range.clip;
            pass.set_scissor_rect(x, y, width, height);
            pass.set_vertex_buffer(0, buffer.slice(..));
            pass.draw(0..range.indices.len() as u32, 0..1);
        }
    });
    let expected = Picture::composite(RenderOptions::new(), Color::BLACK, &items);
    gpu.read(&target)
        .await
        .assert_near("triangles", &expected, 3);
}
