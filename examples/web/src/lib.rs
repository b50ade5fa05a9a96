//! The playground's text and drawing. The page in `site` decides what goes where.
//!
//! A [`Library`] holds fonts and lays out [`Page`]s, and a [`Screen`] draws those into a canvas.
//! Lengths are CSS pixels unless they say otherwise.

#![cfg(target_arch = "wasm32")]

mod export;
mod lens;
mod library;
mod look;
mod page;
mod screen;

pub use export::Archive;
pub use lens::Lens;
pub use library::{Axis, Library};
pub use look::Look;
pub use page::Page;
pub use screen::{AtlasStats, Placement, Screen};
use wasm_bindgen::prelude::*;

/// An error reaches JavaScript as an exception.
type Result<T> = std::result::Result<T, JsError>;

/// Pages of 512 texels show their glyphs better than larger ones, and hinting reaches far enough to
/// be compared on a phone's dense screen.
fn render_options() -> gridfit::RenderOptions {
    gridfit::RenderOptions::new()
        .with_budget(8 << 20)
        .with_hinting_limit(96.0)
}

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}
