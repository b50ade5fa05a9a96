//! The compositor: draws the draw list into memory, as the shaders do into a target.

mod blend;
mod canvas;
mod compositor;

pub use canvas::Canvas;
pub use compositor::Compositor;
