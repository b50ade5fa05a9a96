//! A device, and pictures drawn on it.

use std::sync::LazyLock;

pub use gridfit::wgpu30::wgpu;
use wgpu::*;

use crate::picture::{Picture, SIZE};

pub const DEPTH: TextureFormat = TextureFormat::Depth24PlusStencil8;

pub static GPU: LazyLock<(Device, Queue)> = LazyLock::new(|| {
    let instance = Instance::new(InstanceDescriptor::new_without_display_handle_from_env());
    let adapter =
        pollster::block_on(instance.request_adapter(&Default::default())).expect("an adapter");
    let descriptor = DeviceDescriptor {
        required_limits: Limits {
            max_texture_dimension_2d: 2048,
            ..Limits::downlevel_defaults()
        },
        ..Default::default()
    };
    pollster::block_on(adapter.request_device(&descriptor)).expect("a device")
});

#[derive(Clone, Copy)]
pub struct Target {
    pub format: TextureFormat,
    pub samples: u32,
    pub has_depth: bool,
}

impl Target {
    pub const PLAIN: Self = Self {
        format: TextureFormat::Rgba8Unorm,
        samples: 1,
        has_depth: false,
    };

    /// Depth starts at a half, and stencil at 0.
    pub fn draw(self, text: impl FnOnce(&mut RenderPass)) -> Picture {
        let (device, queue) = &*GPU;
        let size = Extent3d {
            width: SIZE[0] as u32,
            height: SIZE[1] as u32,
            depth_or_array_layers: 1,
        };
        let attachment = |format, sample_count, usage| {
            let texture = device.create_texture(&TextureDescriptor {
                label: None,
                size,
                mip_level_count: 1,
                sample_count,
                dimension: TextureDimension::D2,
                format,
                usage: TextureUsages::RENDER_ATTACHMENT | usage,
                view_formats: &[],
            });
            texture.create_view(&Default::default())
        };
        let color = attachment(self.format, 1, TextureUsages::COPY_SRC);
        let sampled = (self.samples > 1)
            .then(|| attachment(self.format, self.samples, TextureUsages::empty()));
        let depth = self
            .has_depth
            .then(|| attachment(DEPTH, self.samples, TextureUsages::empty()));
        let mut encoder = device.create_command_encoder(&Default::default());
        text(&mut encoder.begin_render_pass(&RenderPassDescriptor {
            color_attachments: &[Some(RenderPassColorAttachment {
                view: sampled.as_ref().unwrap_or(&color),
                depth_slice: None,
                resolve_target: sampled.as_ref().map(|_| &color),
                ops: cleared(Color::BLACK),
            })],
            depth_stencil_attachment: depth.as_ref().map(|view| RenderPassDepthStencilAttachment {
                view,
                depth_ops: Some(cleared(0.5)),
                stencil_ops: Some(cleared(0)),
            }),
            ..Default::default()
        }));
        let buffer = device.create_buffer(&BufferDescriptor {
            label: None,
            size: u64::from(4 * size.width * size.height),
            usage: BufferUsages::COPY_DST | BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout = TexelCopyBufferLayout {
            bytes_per_row: Some(4 * size.width),
            ..Default::default()
        };
        let destination = TexelCopyBufferInfo {
            buffer: &buffer,
            layout,
        };
        encoder.copy_texture_to_buffer(color.texture().as_image_copy(), destination, size);
        queue.submit([encoder.finish()]);
        // Another test's thread may be the one that calls back.
        let (sender, receiver) = std::sync::mpsc::channel();
        buffer.map_async(MapMode::Read, .., move |result| {
            sender.send(result).unwrap()
        });
        while let Err(PollError::Timeout) = device.poll(PollType::wait_indefinitely()) {}
        receiver.recv().unwrap().unwrap();
        Picture(buffer.get_mapped_range(..).unwrap().as_chunks().0.to_vec())
    }
}

fn cleared<T>(value: T) -> Operations<T> {
    Operations {
        load: LoadOp::Clear(value),
        store: StoreOp::Store,
    }
}
