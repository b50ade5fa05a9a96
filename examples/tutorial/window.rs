//! The window, the device and the event loop.

use std::{sync::Arc, time::Instant};

use gridfit::{Fonts, Renderer, Viewport, wgpu};
use winit::{
    application::ApplicationHandler,
    dpi::LogicalSize,
    event::WindowEvent,
    event_loop::{ActiveEventLoop, EventLoop},
    keyboard::NamedKey,
    window::{Window, WindowId},
};

use crate::game::{Frame, Game, Part, Result};

pub fn run(parts: Vec<Box<dyn Part>>) -> Result {
    let game = Game {
        player: "stranger".into(),
        gold: 250,
        scale_factor: 1.0,
        ..Game::default()
    };
    let mut app = App {
        parts,
        game,
        fonts: Fonts::new(),
        began: Instant::now(),
        gpu: None,
    };
    Ok(EventLoop::new()?.run_app(&mut app)?)
}

struct App {
    parts: Vec<Box<dyn Part>>,
    game: Game,
    fonts: Fonts,
    began: Instant,
    gpu: Option<Gpu>,
}

struct Gpu {
    renderer: Renderer,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    window: Arc<Window>,
}

async fn open(event_loop: &ActiveEventLoop) -> Result<Gpu> {
    let attributes = Window::default_attributes()
        .with_title("gridfit tutorial")
        .with_inner_size(LogicalSize::new(640, 300));
    let window = Arc::new(event_loop.create_window(attributes)?);
    window.set_ime_allowed(true);
    let display = Box::new(event_loop.owned_display_handle());
    let settings = wgpu::InstanceDescriptor::new_with_display_handle_from_env(display);
    let instance = wgpu::Instance::new(settings);
    let surface = instance.create_surface(window.clone())?;
    let wanted = wgpu::RequestAdapterOptions {
        compatible_surface: Some(&surface),
        ..Default::default()
    };
    let adapter = instance.request_adapter(&wanted).await?;
    let (device, queue) = adapter.request_device(&Default::default()).await?;
    let config = surface.get_default_config(&adapter, 0, 0);
    let mut config = config.ok_or("the GPU cannot draw to this window")?;
    config.present_mode = wgpu::PresentMode::AutoVsync;
    Ok(Gpu {
        renderer: Renderer::new(&device, &queue),
        surface,
        config,
        device,
        queue,
        window,
    })
}

impl App {
    fn draw(&mut self) -> Result {
        let gpu = self.gpu.as_mut().ok_or("there is no window")?;
        let (size, scale_factor) = (gpu.window.inner_size(), gpu.window.scale_factor());
        if size.width == 0 || size.height == 0 {
            return Ok(());
        }
        gpu.window.request_redraw();
        if (size.width, size.height) != (gpu.config.width, gpu.config.height) {
            (gpu.config.width, gpu.config.height) = size.into();
            gpu.surface.configure(&gpu.device, &gpu.config);
        }
        let wgpu::CurrentSurfaceTexture::Success(target) = gpu.surface.get_current_texture() else {
            gpu.config.width = 0; // so that the next frame configures the surface again
            return Ok(());
        };
        self.game.size = size.to_logical::<f32>(scale_factor).into();
        self.game.scale_factor = scale_factor as f32;
        self.game.seconds = self.began.elapsed().as_secs_f32();

        let [r, g, b, a] = [0.03, 0.07, 0.1, 1.0];
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &target.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        });
        let mut frame = Frame {
            renderer: &mut gpu.renderer,
            viewport: Viewport::from(&gpu.config),
            pass,
        };
        // Your own game would draw its world into this pass first.
        for part in &mut self.parts {
            part.draw(&self.game, &mut self.fonts, &mut frame)?;
        }
        drop(frame);
        gpu.queue.submit([encoder.finish()]);
        gpu.queue.present(target);
        Ok(())
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.gpu = Some(pollster::block_on(open(event_loop)).expect("a window and a GPU"));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match &event {
            WindowEvent::RedrawRequested => self.draw().expect("a frame"),
            WindowEvent::CursorMoved { position, .. } => {
                let pointer: [f32; 2] = (*position).into();
                self.game.pointer = pointer.map(|at| at / self.game.scale_factor);
            }
            WindowEvent::CloseRequested => event_loop.exit(),
            WindowEvent::KeyboardInput { event, .. } if event.logical_key == NamedKey::Escape => {
                event_loop.exit()
            }
            _ => {}
        }
        for part in &mut self.parts {
            if let Err(error) = part.event(&event, &mut self.game, &mut self.fonts) {
                eprintln!("{error}");
            }
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.gpu = None; // while the connection to the display is still open
    }
}
