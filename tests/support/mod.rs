//! Builds fonts in code, so that a test states exactly the data that it is about.
//!
//! ```ignore
//! let font = FontBuilder::new(1000)
//!     .character('I', Glyph::rectangle(100, 0, 200, 700).advance(300))
//!     .table(b"gasp", Data::new().u16s([1, 1]).u16s([0xffff, 0x000f]))
//!     .open();
//! ```
//!
//! A test crate includes it with `#[path = "../support/mod.rs"] mod support;`.

#![allow(dead_code, unused_imports, reason = "each test crate uses a part")]

pub mod bytecode;
pub mod cmap;
pub mod color;
pub mod kern;
pub mod names;
pub mod pieces;
pub mod strikes;
pub mod variations;
pub mod woff;

mod data;
mod font;
mod glyph;
mod os2;
mod random;

pub use data::Data;
pub use font::{FontBuilder, collection};
pub use glyph::{Component, Glyph, Point, off, on};
pub use os2::Os2;
pub use random::Random;
