//! What the parts of the screen share.

use gridfit::{Fonts, Item, Layout, Renderer, Text, Viewport, wgpu};
use winit::event::WindowEvent;

pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Default)]
pub struct Game {
    /// The window's size and the pointer's place, in logical pixels.
    pub size: [f32; 2],
    pub pointer: [f32; 2],
    pub scale_factor: f32,
    pub seconds: f32,
    pub player: String,
    pub gold: u32,
}

/// A part of the screen.
pub trait Part {
    fn event(&mut self, _: &WindowEvent, _: &mut Game, _: &mut Fonts) -> Result {
        Ok(())
    }

    fn draw(&mut self, game: &Game, fonts: &mut Fonts, frame: &mut Frame) -> Result;
}

pub struct Frame<'a> {
    pub renderer: &'a mut Renderer,
    pub viewport: Viewport,
    pub pass: wgpu::RenderPass<'a>,
}

impl Frame<'_> {
    /// Draws the items in order, in one draw call.
    pub fn draw<'a>(&mut self, items: impl IntoIterator<Item = Item<'a>>) -> Result {
        let batch = self.renderer.prepare(self.viewport, items)?;
        batch.draw(&mut self.pass);
        Ok(())
    }
}

/// Keeps a layout for as long as its text stays the same.
#[derive(Default)]
pub struct Label(Option<(Text, Layout)>);

impl Label {
    pub fn set(&mut self, fonts: &mut Fonts, text: Text) -> Result<&Layout> {
        let layout = match self.0.take() {
            Some((old, layout)) if old == text => layout,
            _ => fonts.layout(&text)?,
        };
        Ok(&self.0.insert((text, layout)).1)
    }
}
