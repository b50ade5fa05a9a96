//! One glyph's image: from a strike, colour layers, SVG or the outline. Also effects and icons.

mod affine;
mod bitmap;
pub(crate) mod effects;
mod exact;
mod geometry;
mod icon;
mod image;
mod limits;
mod masters;
mod options;
mod paint;
mod pixel_art;
mod rasterizer;
mod scaled_font;
#[cfg(feature = "svg")]
mod svg;

pub(crate) use exact::Exact;
pub use icon::Icon;
pub(crate) use image::premultiplied;
pub use image::{GlyphImage, PixelFormat};
pub use options::{GlyphOptions, Hinting, Target, Widths};
pub(crate) use paint::uses_foreground;
pub use rasterizer::Rasterizer;
pub use scaled_font::ScaledFont;
