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
pub mod strikes;
pub mod variations;
pub mod woff;

mod data;
mod font;
mod glyph;
mod os2;

pub use data::Data;
pub use font::{FontBuilder, collection};
pub use glyph::{Component, Glyph, Point, off, on};
pub use os2::Os2;

/// A small seeded generator, for tests that must fail the same way every time.
pub struct Random(pub u64);

impl Random {
    /// A number below `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }
}
