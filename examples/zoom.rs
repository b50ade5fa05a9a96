//! A page to zoom from 4 to 20,000 px, pan and rotate: `cargo run --release --example zoom`

mod common;

use std::time::{Duration, Instant};

use common::{Demo, Frame, Gpu, Result};
use gridfit::{Color, Fonts, Item, Layout, Renderer, Style, Text};
use winit::{
    event::{MouseButton, MouseScrollDelta, WindowEvent},
    keyboard::{Key, NamedKey},
};

/// Sizes in logical pixels per em: the layout's, and the least and most that it is shown at.
const SIZE: f32 = 16.0;
const SIZES: [f32; 2] = [4.0, 20_000.0];
const HELP: &str =
    "Wheel or + −: zoom    Drag or arrows: pan    Right drag or Q E: rotate    0: reset";
const PARAGRAPH: &str = "A letter is a few dozen curves. At small sizes its font's own program bends them to the \
    pixel grid, so that stems are crisp and even. Zoom in, and the hinting lets go: a compute shader then measures \
    how much of each pixel the curves enclose. Zoom further, and only the tiles that you can see are made. Those \
    inside a stroke or outside it take no memory at all. Quick zephyrs blow, vexing daft Jim: 0123456789 & @ § ß Ω Ж. ";

/// How the page lies in the window.
#[derive(Clone, Copy)]
struct Camera {
    origin: [f32; 2],
    size: f32,
    degrees: f32,
}

impl Camera {
    const HOME: Self = Self {
        origin: [24.0, 64.0],
        size: SIZE,
        degrees: 0.0,
    };

    fn pan(&mut self, [x, y]: [f32; 2]) {
        self.origin = [self.origin[0] + x, self.origin[1] + y];
    }

    /// Zooms and turns about a point of the window.
    fn change(&mut self, about: [f32; 2], factor: f32, degrees: f32) {
        let size = (self.size * factor).clamp(SIZES[0], SIZES[1]);
        let [x, y] = [0, 1].map(|axis| (self.origin[axis] - about[axis]) * size / self.size);
        let (sin, cos) = degrees.to_radians().sin_cos();
        let origin = [about[0] + x * cos - y * sin, about[1] + x * sin + y * cos];
        *self = Self {
            origin,
            size,
            degrees: (self.degrees + degrees).rem_euclid(360.0),
        };
    }
}

struct Zoom {
    fonts: Fonts,
    renderer: Renderer,
    page: Layout,
    camera: Camera,
    dragging: Option<(MouseButton, [f32; 2])>,
    /// The last frame's time with the GPU's work, and the part that went to preparing the page.
    times: [Duration; 2],
}

fn lay_out_page(fonts: &mut Fonts, scale_factor: f32) -> Result<Layout> {
    let page = (PARAGRAPH.repeat(4) + "\n\n").repeat(12);
    Ok(fonts.layout(
        &Text::new(&page)
            .with_size(SIZE)
            .with_width(900.0)
            .with_scale_factor(scale_factor),
    )?)
}

impl Zoom {
    fn key(&mut self, key: Key<&str>, cursor: [f32; 2]) {
        let camera = &mut self.camera;
        match key {
            Key::Character("+" | "=") => camera.change(cursor, 1.25, 0.0),
            Key::Character("-") => camera.change(cursor, 0.8, 0.0),
            Key::Character("q" | "Q") => camera.change(cursor, 1.0, -5.0),
            Key::Character("e" | "E") => camera.change(cursor, 1.0, 5.0),
            Key::Character("0") => *camera = Camera::HOME,
            Key::Named(NamedKey::ArrowLeft) => camera.pan([60.0, 0.0]),
            Key::Named(NamedKey::ArrowRight) => camera.pan([-60.0, 0.0]),
            Key::Named(NamedKey::ArrowUp) => camera.pan([0.0, 60.0]),
            Key::Named(NamedKey::ArrowDown) => camera.pan([0.0, -60.0]),
            _ => {}
        }
    }

    fn status(&self, scale_factor: f32) -> String {
        let Camera { size, degrees, .. } = self.camera;
        let is_large = size * scale_factor > self.renderer.options().hinting_limit();
        let path = match is_large {
            true if self.renderer.uses_compute() => "compute shader",
            true => "CPU tiles",
            false if degrees % 90.0 == 0.0 => "hinted on the CPU",
            false => "unhinted on the CPU",
        };
        let [frame, prepare] = self.times.map(|time| time.as_secs_f32() * 1000.0);
        let atlas = self.renderer.stats().atlas_bytes as f32 / (1 << 20) as f32;
        format!(
            " {size:.1} px, {degrees:.0}°, {path}    last frame {frame:.1} ms, prepare {prepare:.2} ms    \
             atlas {atlas:.0} MiB \n {HELP} "
        )
    }
}

impl Demo for Zoom {
    const TITLE: &str = "gridfit zoom";

    fn new(gpu: &Gpu) -> Result<Self> {
        let mut fonts = Fonts::new();
        Ok(Self {
            page: lay_out_page(&mut fonts, gpu.scale_factor())?,
            fonts,
            renderer: Renderer::new(&gpu.device, &gpu.queue),
            camera: Camera::HOME,
            dragging: None,
            times: Default::default(),
        })
    }

    fn event(&mut self, event: &WindowEvent, gpu: &Gpu) {
        match event {
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                self.key(event.logical_key.as_ref(), gpu.cursor);
            }
            WindowEvent::MouseWheel { delta, .. } => {
                let steps = match delta {
                    MouseScrollDelta::LineDelta(_, lines) => *lines,
                    MouseScrollDelta::PixelDelta(pixels) => pixels.y as f32 / 40.0,
                };
                self.camera.change(gpu.cursor, 1.15_f32.powf(steps), 0.0);
            }
            WindowEvent::MouseInput { state, button, .. } => {
                self.dragging = state.is_pressed().then_some((*button, gpu.cursor));
            }
            WindowEvent::CursorMoved { .. } => {
                if let Some((button, last)) = &mut self.dragging {
                    let moved = [0, 1].map(|axis| gpu.cursor[axis] - last[axis]);
                    match button {
                        MouseButton::Right => self.camera.change(
                            gpu.size().map(|side| side / 2.0),
                            1.0,
                            moved[0] / 4.0,
                        ),
                        _ => self.camera.pan(moved),
                    }
                    *last = gpu.cursor;
                }
            }
            _ => {}
        }
    }

    fn draw(&mut self, gpu: &Gpu, frame: &mut Frame) -> Result<()> {
        let scale_factor = gpu.scale_factor();
        if self.page.scale_factor() != scale_factor {
            self.page = lay_out_page(&mut self.fonts, scale_factor)?;
        }
        let start = Instant::now();
        let Camera {
            origin: [x, y],
            size,
            degrees,
        } = self.camera;
        let page = Item::new(&self.page)
            .with_zoom(size / SIZE)
            .with_rotation(degrees.to_radians())
            .at(x, y);
        let page = self.renderer.prepare(frame.viewport, [page])?;
        let prepare_time = start.elapsed();

        let style = Style::new()
            .with_size(14.0)
            .with_color(Color::WHITE)
            .with_background(Color::rgb(0x1c, 0x1f, 0x26));
        let status = self.status(scale_factor);
        let status = self.fonts.layout(
            &Text::new(&status)
                .with_style(style)
                .with_scale_factor(scale_factor),
        )?;
        let status = self
            .renderer
            .prepare(frame.viewport, [Item::new(&status).at(8.0, 8.0)])?;

        let mut pass = frame.pass(Color::rgb(0xfc, 0xfa, 0xf5));
        page.draw(&mut pass);
        status.draw(&mut pass);
        drop(pass);
        // Waiting costs a little speed, but is the one way to time the GPU on every device.
        frame.submit(gpu);
        while let Err(wgpu::PollError::Timeout) =
            gpu.device.poll(wgpu::PollType::wait_indefinitely())
        {}
        self.times = [start.elapsed(), prepare_time];
        Ok(())
    }
}

fn main() -> std::process::ExitCode {
    common::run::<Zoom>()
}
