//! The interface of glyphon 0.12, drawn by [gridfit].
//!
//! A program that uses glyphon changes one line of its `Cargo.toml`:
//!
//! ```toml
//! glyphon = { package = "gridfit-glyphon", version = "0.12" }
//! ```
//!
//! cosmic-text still shapes and places the text, and gridfit hints and draws its glyphs with wgpu 30.
//!
//! ```
//! # use {gridfit::wgpu30::wgpu, gridfit_glyphon as glyphon};
//! use glyphon::*;
//!
//! fn draw(device: &wgpu::Device, queue: &wgpu::Queue, pass: &mut wgpu::RenderPass) {
//!     let (mut fonts, mut swash, cache) = (FontSystem::new(), SwashCache::new(), Cache::new(device));
//!     let mut atlas = TextAtlas::new(device, queue, &cache, wgpu::TextureFormat::Bgra8UnormSrgb);
//!     let mut renderer = TextRenderer::new(&mut atlas, device, Default::default(), None);
//!     let mut viewport = Viewport::new(device, &cache);
//!     let mut buffer = Buffer::new(&mut fonts, Metrics::new(16.0, 20.0));
//!     buffer.set_text("Hello", &Attrs::new(), Shaping::Advanced, None);
//!     buffer.shape_until_scroll(&mut fonts, false);
//!
//!     // Each frame:
//!     viewport.update(queue, Resolution { width: 800, height: 600 });
//!     let area = TextArea {
//!         buffer: &buffer,
//!         left: 10.0,
//!         top: 10.0,
//!         scale: 1.0,
//!         bounds: TextBounds::default(),
//!         default_color: Color::rgb(255, 255, 255),
//!         custom_glyphs: &[],
//!     };
//!     renderer.prepare(device, queue, &mut fonts, &mut atlas, &viewport, [area], &mut swash).unwrap();
//!     renderer.render(&atlas, &viewport, pass).unwrap();
//!     atlas.trim();
//! }
//! ```

mod area;
mod atlas;
mod builder;
mod cache;
mod custom;
mod error;
mod fonts;
mod history;
mod pictures;
mod piece;
mod renderer;
mod scene;
mod viewport;

pub use area::{TextArea, TextBounds};
pub use atlas::{ColorMode, TextAtlas};
pub use cache::Cache;
#[doc(no_inline)]
pub use cosmic_text::{
    self, Action, Affinity, Attrs, AttrsList, AttrsOwned, Buffer, BufferLine, CacheKey, Color,
    Command, Cursor, Edit, Editor, Family, FamilyOwned, Font, FontSystem, LayoutCursor,
    LayoutGlyph, LayoutLine, LayoutRun, LayoutRunIter, Metrics, ShapeGlyph, ShapeLine, ShapeSpan,
    ShapeWord, Shaping, Stretch, Style, SubpixelBin, SwashCache, SwashContent, SwashImage, Weight,
    Wrap, fontdb,
};
pub use custom::{
    ContentType, CustomGlyph, CustomGlyphId, RasterizeCustomGlyphRequest, RasterizedCustomGlyph,
};
pub use error::{PrepareError, RenderError};
pub use renderer::TextRenderer;
pub use viewport::{Resolution, Viewport};
