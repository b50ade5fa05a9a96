//! A cache of glyph images: their keys, making, packing, eviction and uploads.
//!
//! ```text
//! recipe ─ store (─ background) ─ worker (─ cells) ─ output ─ pages (─ texels)
//! ```

pub(crate) mod area;
mod background;
pub(crate) mod cells;
pub(crate) mod options;
pub(crate) mod output;
pub(crate) mod pages;
pub(crate) mod recipe;
pub(crate) mod sprite;
pub(crate) mod store;
pub(crate) mod texels;
pub(crate) mod worker;

pub use options::{RenderOptions, Stats};
