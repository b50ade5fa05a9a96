//! One glyph's image: from a strike, colour layers or the outline.

mod image;
mod options;

pub use image::{GlyphImage, PixelFormat};
pub use options::{GlyphOptions, Hinting, Target, Widths};
