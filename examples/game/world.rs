//! The game's own drawing, which knows nothing of text: a camera and some blocks.

use gridfit::path::geom::euclid::{Angle, default::Transform3D};

use crate::common::{DEPTH_FORMAT, Gpu};

pub type Matrix = Transform3D<f32>;

/// The length of the shader's array.
const MAX_BLOCKS: usize = 8;

pub struct Block {
    pub centre: [f32; 3],
    pub half_size: [f32; 3],
    pub color: [f32; 3],
}

/// Circles the origin, looking down at it. The world has y up.
pub struct Camera {
    /// From the world to clip space.
    pub matrix: Matrix,
}

impl Camera {
    pub fn new(heading: f32, aspect: f32) -> Self {
        const PITCH: f32 = 0.42;
        const DISTANCE: f32 = 11.0;
        const ZOOM: f32 = 2.2;
        const NEAR: f32 = 0.1;
        let turn = |[x, y]: [f32; 2], radians| Matrix::rotation(x, y, 0.0, Angle::radians(radians));
        let view = turn([0.0, 1.0], heading).then(&turn([1.0, 0.0], PITCH));
        let lens = Matrix::from_arrays([
            [ZOOM / aspect, 0.0, 0.0, 0.0],
            [0.0, ZOOM, 0.0, 0.0],
            [0.0, 0.0, -1.0, -1.0],
            [0.0, 0.0, -NEAR, 0.0],
        ]);
        Self {
            matrix: view
                .then(&Matrix::translation(0.0, -0.6, -DISTANCE))
                .then(&lens),
        }
    }
}

pub struct World {
    pipeline: wgpu::RenderPipeline,
    uniforms: wgpu::Buffer,
    bindings: wgpu::BindGroup,
}

impl World {
    pub fn new(Gpu { device, format, .. }: &Gpu) -> Self {
        let module = device.create_shader_module(wgpu::include_wgsl!("blocks.wgsl"));
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("blocks"),
            layout: None,
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            primitive: Default::default(),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH_FORMAT,
                depth_write_enabled: Some(true),
                depth_compare: Some(wgpu::CompareFunction::Less),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some((*format).into())],
            }),
            multiview_mask: None,
            cache: None,
        });
        let uniforms = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("scene"),
            size: (size_of::<[f32; 4]>() * (5 + 3 * MAX_BLOCKS)) as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("scene"),
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry {
                binding: 0,
                resource: uniforms.as_entire_binding(),
            }],
        });
        Self {
            pipeline,
            uniforms,
            bindings,
        }
    }

    pub fn draw(&self, gpu: &Gpu, pass: &mut wgpu::RenderPass, camera: &Camera, blocks: &[Block]) {
        let mut rows = camera.matrix.to_arrays().to_vec();
        rows.push(
            [if gpu.format.has_srgb_suffix() {
                2.2
            } else {
                1.0
            }; 4],
        );
        for block in blocks {
            rows.extend(
                [block.centre, block.half_size, block.color].map(|[x, y, z]| [x, y, z, 1.0]),
            );
        }
        gpu.queue
            .write_buffer(&self.uniforms, 0, bytemuck::cast_slice(&rows));
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
        pass.draw(0..36, 0..blocks.len() as u32);
    }
}
