//! A renderer with a target to draw on.

use gridfit::{Item, RenderOptions, Renderer, wgpu};

pub struct Screen {
    device: wgpu::Device,
    queue: wgpu::Queue,
    target: wgpu::Texture,
    pub renderer: Renderer,
}

impl Screen {
    /// The width must be a multiple of 64.
    pub fn new([width, height]: [u32; 2], options: RenderOptions) -> Self {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = pollster::block_on(instance.request_adapter(&Default::default()))
            .expect("these tests need a GPU adapter, such as Mesa's software one");
        let (device, queue) =
            pollster::block_on(adapter.request_device(&Default::default())).unwrap();
        let target = device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d {
                width,
                height,
                depth_or_array_layers: 1,
            },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
            texture_binding_view_dimension: None,
        });
        Self {
            renderer: Renderer::with_options(&device, &queue, options),
            device,
            queue,
            target,
        }
    }

    /// Draws a frame on transparent black, and waits for it.
    pub fn draw(&mut self, items: &[Item]) {
        let view = self.target.create_view(&Default::default());
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &view,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations::default(),
            })],
            ..Default::default()
        });
        let batch = self.renderer.prepare(&self.target, items).unwrap();
        batch.draw(&mut pass);
        drop(pass);
        self.submit(encoder);
    }

    pub fn pixels(&self) -> Vec<u8> {
        let (row, size) = (4 * self.target.width(), self.target.size());
        let buffer = &self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(row * size.height),
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(row),
            ..Default::default()
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let destination = wgpu::TexelCopyBufferInfo { buffer, layout };
        encoder.copy_texture_to_buffer(self.target.as_image_copy(), destination, size);
        encoder.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., Result::unwrap);
        self.submit(encoder);
        buffer.get_mapped_range(..).unwrap().to_vec()
    }

    fn submit(&self, encoder: wgpu::CommandEncoder) {
        self.queue.submit([encoder.finish()]);
        // On GL even an indefinite wait gives up after two seconds.
        while let Err(wgpu::PollError::Timeout) =
            self.device.poll(wgpu::PollType::wait_indefinitely())
        {}
    }
}
