//! One glyph's image: from a strike, colour layers or the outline.

mod geometry;
mod image;
mod options;
mod rasterizer;
mod scaled_font;

pub use image::{GlyphImage, PixelFormat};
pub use options::{GlyphOptions, Hinting, Target, Widths};
pub use rasterizer::Rasterizer;
pub use scaled_font::ScaledFont;
