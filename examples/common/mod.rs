//! The window, device and event loop that the demos share. Escape closes the window.

#![allow(dead_code, reason = "each demo uses only a part of this")]

use std::{process::ExitCode, sync::Arc};

use gridfit::{Color, Viewport};
use winit::{
    application::ApplicationHandler,
    dpi::LogicalSize,
    event::{KeyEvent, WindowEvent},
    event_loop::{ActiveEventLoop, EventLoop},
    keyboard::{Key, NamedKey},
    window::{Window, WindowId},
};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

pub trait Demo: Sized {
    const TITLE: &str;
    /// The window's first size, in logical pixels.
    const SIZE: [u32; 2] = [960, 640];
    /// Whether passes have a depth buffer of [`DEPTH_FORMAT`], cleared to 1.
    const DEPTH: bool = false;
    /// Whether to draw all the time, and not only after an event.
    const ANIMATED: bool = false;

    fn new(gpu: &Gpu) -> Result<Self>;

    /// For what must exist before the window is first shown, as AccessKit's adapter must.
    fn before_showing(&mut self, _event_loop: &ActiveEventLoop, _gpu: &Gpu) {}

    fn event(&mut self, _event: &WindowEvent, _gpu: &Gpu) {}

    fn draw(&mut self, gpu: &Gpu, frame: &mut Frame) -> Result<()>;
}

pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub window: Arc<Window>,
    pub format: wgpu::TextureFormat,
    /// The pointer, in logical pixels.
    pub cursor: [f32; 2],
}

impl Gpu {
    pub fn scale_factor(&self) -> f32 {
        self.window.scale_factor() as f32
    }

    /// The window's size in logical pixels.
    pub fn size(&self) -> [f32; 2] {
        self.window
            .inner_size()
            .to_logical::<f32>(self.window.scale_factor())
            .into()
    }
}

pub struct Frame {
    pub viewport: Viewport,
    encoder: wgpu::CommandEncoder,
    color: wgpu::TextureView,
    depth: Option<wgpu::TextureView>,
}

impl Frame {
    /// Starts a pass that clears the window.
    pub fn pass(&mut self, clear: Color) -> wgpu::RenderPass<'_> {
        let [r, g, b] = [clear.r, clear.g, clear.b].map(|level| match f64::from(level) / 255.0 {
            value if !self.viewport.format().has_srgb_suffix() => value,
            value if value <= 0.04045 => value / 12.92,
            value => ((value + 0.055) / 1.055).powf(2.4),
        });
        let store = wgpu::StoreOp::Store;
        self.encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.color,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a: 1.0 }),
                    store,
                },
            })],
            depth_stencil_attachment: self.depth.as_ref().map(|view| {
                wgpu::RenderPassDepthStencilAttachment {
                    view,
                    depth_ops: Some(wgpu::Operations {
                        load: wgpu::LoadOp::Clear(1.0),
                        store,
                    }),
                    stencil_ops: None,
                }
            }),
            ..Default::default()
        })
    }

    /// Submits the passes so far. It is done for a demo that does not do it.
    pub fn submit(&mut self, gpu: &Gpu) {
        let next = gpu.device.create_command_encoder(&Default::default());
        gpu.queue
            .submit([std::mem::replace(&mut self.encoder, next).finish()]);
    }
}

/// Runs a demo until its window is closed. An error becomes one line on standard error.
pub fn run<D: Demo>() -> ExitCode {
    let mut app = App::<D> {
        open: None,
        outcome: Ok(()),
    };
    let ran = EventLoop::new().and_then(|event_loop| event_loop.run_app(&mut app));
    match ran.map_err(Into::into).and(app.outcome) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{}: {error}", D::TITLE);
            ExitCode::FAILURE
        }
    }
}

struct App<D> {
    open: Option<Open<D>>,
    outcome: Result<()>,
}

impl<D> App<D> {
    fn stop_on_error(&mut self, event_loop: &ActiveEventLoop, outcome: Result<()>) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }
}

impl<D: Demo> ApplicationHandler for App<D> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.open.is_none() {
            let outcome = Open::new(event_loop).map(|open| self.open = Some(open));
            self.stop_on_error(event_loop, outcome);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        match event {
            WindowEvent::CloseRequested
            | WindowEvent::KeyboardInput {
                event:
                    KeyEvent {
                        logical_key: Key::Named(NamedKey::Escape),
                        ..
                    },
                ..
            } => {
                event_loop.exit();
            }
            WindowEvent::RedrawRequested => {
                let outcome = open.redraw();
                self.stop_on_error(event_loop, outcome);
            }
            _ => {
                if let WindowEvent::CursorMoved { position, .. } = event {
                    open.gpu.cursor = position
                        .to_logical::<f32>(open.gpu.window.scale_factor())
                        .into();
                }
                open.demo.event(&event, &open.gpu);
                open.gpu.window.request_redraw();
            }
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go while the connection to the display is still open.
        self.open = None;
    }
}

struct Open<D> {
    demo: D,
    surface: wgpu::Surface<'static>,
    /// With a width of zero when the surface must be configured again.
    config: wgpu::SurfaceConfiguration,
    depth: Option<wgpu::TextureView>,
    gpu: Gpu,
    instance: wgpu::Instance,
}

impl<D: Demo> Open<D> {
    fn new(event_loop: &ActiveEventLoop) -> Result<Self> {
        let size = LogicalSize::<u32>::from(D::SIZE);
        let attributes = Window::default_attributes()
            .with_title(D::TITLE)
            .with_visible(false)
            .with_inner_size(size);
        let window = Arc::new(event_loop.create_window(attributes)?);
        let display = Box::new(event_loop.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let surface = instance.create_surface(window.clone())?;
        let wanted = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&wanted))?;
        let (device, queue) =
            pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
                required_features: adapter.features() & wgpu::Features::DUAL_SOURCE_BLENDING,
                required_limits: adapter.limits(),
                ..Default::default()
            }))?;
        let mut config = surface
            .get_default_config(&adapter, 0, 0)
            .ok_or("the adapter cannot draw to the window")?;
        config.present_mode = wgpu::PresentMode::AutoVsync;
        let gpu = Gpu {
            device,
            queue,
            window,
            format: config.format,
            cursor: [0.0; 2],
        };
        let mut demo = D::new(&gpu)?;
        demo.before_showing(event_loop, &gpu);
        gpu.window.set_visible(true);
        Ok(Self {
            demo,
            surface,
            config,
            depth: None,
            gpu,
            instance,
        })
    }

    fn redraw(&mut self) -> Result<()> {
        let largest = self.gpu.device.limits().max_texture_dimension_2d;
        let size = <[u32; 2]>::from(self.gpu.window.inner_size()).map(|side| side.min(largest));
        // Some systems make a minimised window empty. Restoring it sends an event.
        if size.contains(&0) {
            return Ok(());
        }
        if size != [self.config.width, self.config.height] {
            self.configure(size);
        }
        let Some(surface_texture) = self.acquire()? else {
            return Ok(());
        };
        let mut viewport = Viewport::from(&self.config).with_scale_factor(self.gpu.scale_factor());
        if D::DEPTH {
            viewport = viewport.with_depth(DEPTH_FORMAT, wgpu::CompareFunction::LessEqual);
        }
        let mut frame = Frame {
            viewport,
            encoder: self.gpu.device.create_command_encoder(&Default::default()),
            color: surface_texture.texture.create_view(&Default::default()),
            depth: self.depth.clone(),
        };
        self.demo.draw(&self.gpu, &mut frame)?;
        self.gpu.queue.submit([frame.encoder.finish()]);
        self.gpu.window.pre_present_notify();
        self.gpu.queue.present(surface_texture);
        if D::ANIMATED {
            self.gpu.window.request_redraw();
        }
        Ok(())
    }

    /// The next texture to draw to, unless this frame is to be skipped.
    fn acquire(&mut self) -> Result<Option<wgpu::SurfaceTexture>> {
        use wgpu::CurrentSurfaceTexture::*;
        match self.surface.get_current_texture() {
            Success(texture) => return Ok(Some(texture)),
            Suboptimal(texture) => {
                self.config.width = 0;
                return Ok(Some(texture));
            }
            Occluded => return Ok(None),
            Validation => return Err("the window's surface is not valid".into()),
            Lost => self.surface = self.instance.create_surface(self.gpu.window.clone())?,
            Outdated | Timeout => {}
        }
        self.config.width = 0;
        self.gpu.window.request_redraw();
        Ok(None)
    }

    fn configure(&mut self, [width, height]: [u32; 2]) {
        (self.config.width, self.config.height) = (width, height);
        self.surface.configure(&self.gpu.device, &self.config);
        self.depth = D::DEPTH.then(|| {
            let texture = self.gpu.device.create_texture(&wgpu::TextureDescriptor {
                label: Some("depth"),
                size: wgpu::Extent3d {
                    width,
                    height,
                    depth_or_array_layers: 1,
                },
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: DEPTH_FORMAT,
                usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            texture.create_view(&Default::default())
        });
    }
}
