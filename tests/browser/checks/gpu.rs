//! A device of the browser's, and reading its pixels back without a blocking wait.

use std::sync::mpsc;

use gridfit::{Batch, Color, Item, RenderOptions, Renderer, Viewport};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::picture::{Picture, SIZE};

pub const PLAIN: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = setTimeout)]
    fn set_timeout(callback: &js_sys::Function);
}

/// Lets the browser run its other tasks.
pub async fn pause() {
    let promise = js_sys::Promise::new(&mut |resolve, _| set_timeout(&resolve));
    JsFuture::from(promise).await.unwrap();
}

/// Has the least limits of its backend. Any error on it is a panic.
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub adapter: wgpu::Adapter,
    pub on_webgl: bool,
    pub canvas: wgpu::web_sys::OffscreenCanvas,
}

impl Gpu {
    pub async fn new(on_webgl: bool) -> Self {
        Self::with_features(on_webgl, wgpu::Features::empty()).await
    }

    pub async fn with_features(on_webgl: bool, required_features: wgpu::Features) -> Self {
        let (backend, required_limits) = match on_webgl {
            true => (wgpu::Backend::Gl, wgpu::Limits::downlevel_webgl2_defaults()),
            false => (wgpu::Backend::BrowserWebGpu, wgpu::Limits::default()),
        };
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
            backends: backend.into(),
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        });
        let canvas = wgpu::web_sys::OffscreenCanvas::new(1, 1).unwrap();
        let surface = instance.create_surface(wgpu::SurfaceTarget::OffscreenCanvas(canvas.clone()));
        let surface = surface.unwrap();
        let wanted = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = instance.request_adapter(&wanted).await.unwrap();
        assert_eq!(adapter.get_info().backend, backend);
        let wanted = wgpu::DeviceDescriptor {
            required_features,
            required_limits,
            ..Default::default()
        };
        let (device, queue) = adapter.request_device(&wanted).await.unwrap();
        device.on_uncaptured_error(std::sync::Arc::new(|error| panic!("{error}")));
        Self {
            device,
            queue,
            adapter,
            on_webgl,
            canvas,
        }
    }

    pub fn renderer(&self, options: RenderOptions) -> Renderer {
        Renderer::with_options(&self.device, &self.queue, options)
    }

    pub fn texture(&self, format: wgpu::TextureFormat, sample_count: u32) -> wgpu::Texture {
        let mut usage = wgpu::TextureUsages::RENDER_ATTACHMENT;
        if sample_count == 1 && format.has_color_aspect() {
            usage |= wgpu::TextureUsages::COPY_SRC;
        }
        let size = wgpu::Extent3d {
            width: SIZE[0],
            height: SIZE[1],
            depth_or_array_layers: 1,
        };
        self.device.create_texture(&wgpu::TextureDescriptor {
            sample_count,
            ..descriptor(size, format, usage)
        })
    }

    pub fn submit(
        &self,
        pass: &wgpu::RenderPassDescriptor,
        record: impl FnOnce(&mut wgpu::RenderPass),
    ) {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        record(&mut encoder.begin_render_pass(pass));
        self.queue.submit([encoder.finish()]);
    }

    /// The background must have only levels 0 and 255.
    pub fn pass(
        &self,
        target: &wgpu::Texture,
        background: Color,
        record: impl FnOnce(&mut wgpu::RenderPass),
    ) {
        let view = target.create_view(&Default::default());
        let pass = wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment(&view, background))],
            ..Default::default()
        };
        self.submit(&pass, record);
    }

    pub async fn read_bytes(&self, texture: &wgpu::Texture) -> Vec<u8> {
        let row = texture.width() * texture.format().block_copy_size(None).unwrap();
        let buffer = &self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(row * texture.height()),
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(row),
            ..Default::default()
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let destination = wgpu::TexelCopyBufferInfo { buffer, layout };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
        self.queue.submit([encoder.finish()]);
        let (sender, receiver) = mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |outcome| {
            sender.send(outcome).unwrap()
        });
        loop {
            pause().await;
            self.device.poll(wgpu::PollType::Poll).unwrap();
            if let Ok(outcome) = receiver.try_recv() {
                outcome.unwrap();
                return buffer.get_mapped_range(..).unwrap().to_vec();
            }
        }
    }

    pub async fn read(&self, texture: &wgpu::Texture) -> Picture {
        Picture::new(&self.read_bytes(texture).await)
    }

    pub async fn show(&self, batch: &Batch, background: Color) -> Picture {
        let target = self.texture(PLAIN, 1);
        self.pass(&target, background, |pass| batch.draw(pass));
        self.read(&target).await
    }

    /// The items on black, after checking that the compositor draws the same.
    pub async fn check(&self, name: &str, renderer: &mut Renderer, items: &[Item<'_>]) -> Picture {
        self.check_on(name, renderer, Color::BLACK, items).await
    }

    pub async fn check_on(
        &self,
        name: &str,
        renderer: &mut Renderer,
        background: Color,
        items: &[Item<'_>],
    ) -> Picture {
        let batch = renderer.prepare(viewport(), items).unwrap();
        let picture = self.show(&batch, background).await;
        picture.assert_near(
            name,
            &Picture::composite(renderer.options(), background, items),
            2,
        );
        picture
    }
}

pub fn viewport() -> Viewport {
    Viewport::new(PLAIN, SIZE[0], SIZE[1])
}

pub fn attachment(
    view: &wgpu::TextureView,
    background: Color,
) -> wgpu::RenderPassColorAttachment<'_> {
    let [r, g, b, a] = <[u8; 4]>::from(background).map(|level| f64::from(level) / 255.0);
    wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: wgpu::Operations {
            load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
            store: wgpu::StoreOp::Store,
        },
    }
}

pub fn descriptor(
    size: wgpu::Extent3d,
    format: wgpu::TextureFormat,
    usage: wgpu::TextureUsages,
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
        texture_binding_view_dimension: None,
    }
}
