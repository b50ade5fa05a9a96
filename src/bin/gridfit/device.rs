//! A GPU with no window, and pictures read back from it.

mod read_back;

use std::error::Error;

use gridfit::{Batch, Canvas, Color, Item, RenderOptions, Renderer, Viewport};

/// The side of the texture that a picture is drawn through, part by part. Every device has it.
const PART: u32 = 2048;

/// Mesa looks for a Wayland display even to draw offscreen, and where there is no session
/// libwayland prints lines that begin with "error". With an empty `WAYLAND_SOCKET` it gives up in
/// silence. Safe code can set a variable only by starting the program again, so call this before
/// reading any input.
pub fn quieten_wayland() {
    #[cfg(all(unix, not(target_vendor = "apple")))]
    {
        use std::{env, os::unix::process::CommandExt, path::Path, process::Command};

        let is_path = |name| env::var_os(name).is_some_and(|value| Path::new(&value).is_absolute());
        let has_session = is_path("XDG_RUNTIME_DIR") || is_path("WAYLAND_DISPLAY");
        if !has_session
            && env::var_os("WAYLAND_SOCKET").is_none()
            && let Ok(program) = env::current_exe()
        {
            // If this fails, the only harm is the noise.
            _ = Command::new(program)
                .args(env::args_os().skip(1))
                .env("WAYLAND_SOCKET", "")
                .exec();
        }
    }
}

pub struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
}

impl Gpu {
    /// Opens the best adapter, of the backends that `WGPU_BACKEND` names if it is set.
    pub fn new() -> Result<Self, Box<dyn Error>> {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = pollster::block_on(instance.request_adapter(&Default::default()))
            .map_err(|_| "no GPU adapter was found")?;
        let (device, queue) =
            pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
                required_features: adapter.features() & wgpu::Features::DUAL_SOURCE_BLENDING,
                required_limits: adapter.limits(),
                ..Default::default()
            }))?;
        Ok(Self { device, queue })
    }

    /// The adapter and its backend.
    pub fn name(&self) -> String {
        let info = self.device.adapter_info();
        format!("{}, {:?}", info.name, info.backend)
    }

    pub fn renderer(&self) -> Renderer {
        Renderer::new(&self.device, &self.queue)
    }

    /// The bytes that a `Canvas` would hold, for items with no clip and no 3D matrix.
    pub fn render(
        &self,
        options: RenderOptions,
        [width, height]: [u32; 2],
        background: Color,
        items: &[Item],
    ) -> Result<Vec<u8>, Box<dyn Error>> {
        let mut canvas = Canvas::new(width, height, background)?;
        let Some(&[r, g, b, a]) = canvas.pixels().first_chunk() else {
            return Ok(Vec::new());
        };
        let [r, g, b, a] = [r, g, b, a].map(|value| f64::from(value) / 255.0);
        let mut renderer = Renderer::with_options(&self.device, &self.queue, options);
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("picture"),
            size: wgpu::Extent3d {
                width: width.min(PART),
                height: height.min(PART),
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
        let viewport = Viewport::from(&texture).with_transparent(background.a < 255);

        let (stride, step) = (4 * width as usize, PART as usize);
        let pitch = 4 * texture.width() as usize;
        for (band, rows) in canvas.pixels_mut().chunks_mut(stride * step).enumerate() {
            for left in (0..width as usize).step_by(step) {
                let shifted = items.iter().map(|item| {
                    let [x, y] = [left, band * step]
                        .map(|pixels| pixels as f32 / item.layout().scale_factor());
                    item.with_transform([1.0, 0.0, 0.0, 1.0, -x, -y])
                });
                let batch = renderer.prepare(viewport, shifted)?;
                self.draw(&batch, &texture, wgpu::Color { r, g, b, a });
                let part = read_back::texels(&self.device, &self.queue, &texture)?;
                let len = (stride - 4 * left).min(4 * step);
                for (row, drawn) in rows.chunks_mut(stride).zip(part.chunks(pitch)) {
                    row[4 * left..][..len].copy_from_slice(&drawn[..len]);
                }
            }
        }
        Ok(canvas.into_pixels())
    }

    fn draw(&self, batch: &Batch, texture: &wgpu::Texture, background: wgpu::Color) {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        batch.draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(background),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        }));
        self.queue.submit([encoder.finish()]);
    }
}
