//! A window with text in it: `cargo run --release --example hello`

mod common;

use common::{Demo, Frame, Gpu, Result};
use gridfit::{Color, Fonts, Item, Renderer, Style, Text};

struct Hello {
    fonts: Fonts,
    renderer: Renderer,
}

impl Demo for Hello {
    const TITLE: &str = "gridfit hello";
    const SIZE: [u32; 2] = [640, 240];

    fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            fonts: Fonts::new(),
            renderer: Renderer::new(&gpu.device, &gpu.queue),
        })
    }

    fn draw(&mut self, gpu: &Gpu, frame: &mut Frame) -> Result<()> {
        let text = Text::new("Hello, gridfit!\nThis text is hinted for your screen, and wraps as you resize the window.")
            .with_color(Color::WHITE)
            .with_span(0..15, Style::new().with_size(48.0).with_color(Color::rgb(0x5f, 0xaf, 0xff)))
            .with_width((gpu.size()[0] - 64.0).max(1.0))
            .with_scale_factor(gpu.scale_factor());
        // A program that draws often would keep the layout until its text or width changed.
        let layout = self.fonts.layout(&text)?;

        let batch = self
            .renderer
            .prepare(frame.viewport, [Item::new(&layout).at(32.0, 32.0)])?;
        batch.draw(&mut frame.pass(Color::rgb(0x1c, 0x1f, 0x26)));
        Ok(())
    }
}

fn main() -> std::process::ExitCode {
    common::run::<Hello>()
}
