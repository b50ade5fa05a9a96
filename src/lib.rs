//! Hinted, exact text for wgpu.
//!
//! There are three levels, each usable alone: styled text, glyph runs from any
//! [layout] engine, and single [glyphs]. The [modules](#modules) group the types by task, and
//! every type can also be imported from the root, as the examples do. They take a `font` from
//! [`Font::open`] or [`Font::from_bytes`].
//!
//! # Styled text
//!
//! [`Fonts`] turns a [`Text`] into a [`Layout`], which answers questions about carets and
//! selections. An [`Item`] says where and how to draw a layout. With the `gpu` feature, a
//! `Renderer` draws items into your render pass, and there is nothing to call between frames.
//!
//! ```
//! # #[cfg(all(feature = "gpu", feature = "embedded-font"))]
//! # fn frame(
//! #     device: wgpu::Device,
//! #     queue: wgpu::Queue,
//! #     target_texture: wgpu::Texture,
//! #     mut pass: wgpu::RenderPass,
//! # ) -> gridfit::Result<()> {
//! use gridfit::{Color, Fonts, Item, Renderer, Text};
//!
//! let mut fonts = Fonts::new();
//! let mut renderer = Renderer::new(&device, &queue);
//! let layout = fonts.layout(&Text::new("Hello, gridfit!").with_color(Color::WHITE))?;
//!
//! // Each frame, in your own render pass:
//! let batch = renderer.prepare(&target_texture, [Item::new(&layout).at(20.0, 20.0)])?;
//! batch.draw(&mut pass);
//! # Ok(())
//! # }
//! ```
//!
//! A [`Compositor`] draws the same items with no GPU.
//!
//! ```
//! use gridfit::{Canvas, Color, Compositor, Fonts, Style, Text};
//!
//! # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
//! let red = Style::new().with_color(Color::rgb(200, 0, 0)).with_underline(true);
//! let layout = Fonts::from(font).layout(&Text::new("Do not press").with_span(3..6, red))?;
//! let mut canvas = Canvas::new(120, 20, Color::WHITE)?;
//! Compositor::new().draw(&mut canvas, [&layout])?;
//! assert!(canvas.pixels().chunks(4).any(|pixel| pixel == [200, 0, 0, 255]));
//! # Ok::<(), gridfit::Error>(())
//! ```
//!
//! # Units
//!
//! | Where | Unit | y |
//! |---|---|---|
//! | Text, layouts, runs and items | Logical pixels, which a scale factor makes physical | Down |
//! | Outlines and glyph images | Physical pixels from the glyph's origin | Up |
//! | [`FontMetrics`] | Font units | Up |
//!
//! Sizes are pixels per em, text positions are byte offsets, and colours are sRGB.
//! Vector shapes are lyon's, from [`path`].
//!
#![doc = include_str!("../docs/features.md")]

mod atlas;
mod by_task;
mod color;
mod cpu;
mod draw;
mod edit;
mod error;
mod export;
mod font;
#[cfg(feature = "_wgpu")]
mod gpu;
mod hint;
mod outline;
#[cfg(test)]
#[path = "../tests/support/random.rs"]
mod random;
mod raster;
mod release;
mod scan;
mod text;
mod triangles;
mod vector;

pub use by_task::{
    drawing, editing, exporting, fonts, glyphs, layout, shapes, styling, triangulating,
};
pub use color::Color;
pub use error::{Error, ErrorKind, Result};
#[cfg(feature = "wgpu-29")]
pub use gpu::wgpu29;
#[cfg(feature = "wgpu-30")]
pub use gpu::wgpu30;
pub use text::Rect;

#[doc(no_inline)]
pub use self::{
    drawing::*, editing::*, exporting::*, fonts::*, glyphs::*, layout::*, shapes::*, styling::*,
    triangulating::*,
};

/// lyon's paths, in the version that this crate takes and gives.
#[doc(no_inline)]
pub use lyon::path;
/// wgpu, in the version that the renderer uses.
#[cfg(feature = "gpu")]
#[doc(no_inline)]
pub use wgpu;

/// The manual's pages that have Rust in them, as doctests.
#[cfg(all(doctest, feature = "gpu", feature = "embedded-font"))]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/editor.md")]
    struct Editor;
    #[doc = include_str!("../docs/export.md")]
    struct Export;
    #[doc = include_str!("../docs/from-glyphon.md")]
    struct FromGlyphon;
    #[doc = include_str!("../docs/games.md")]
    struct Games;
    #[doc = include_str!("../docs/integration.md")]
    struct Integration;
    #[doc = include_str!("../docs/layout.md")]
    struct Layout;
    #[doc = include_str!("../docs/triangles.md")]
    struct Triangles;
}

#[cfg(test)]
mod tests {
    use std::fs;

    #[test]
    fn every_page_with_rust_in_it_is_a_doctest() {
        for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap() {
            let entry = entry.unwrap();
            let name = entry.file_name().into_string().unwrap();
            // `tests/tutorial.sh` runs the tutorial, and the features are in the crate's own page.
            if name.ends_with(".md") && !["tutorial.md", "features.md"].contains(&name.as_str()) {
                let has_rust = fs::read_to_string(entry.path())
                    .unwrap()
                    .contains("```rust");
                let is_listed = include_str!("lib.rs").contains(&format!("/docs/{name}\")"));
                assert_eq!(is_listed, has_rust, "{name}");
            }
        }
    }
}
