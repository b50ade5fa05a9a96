//! Textured triangles: the draw list for any engine, with all that our shaders do baked into
//! RGBA pages.
//!
//! ```text
//! span ─ patches (─ strips) ─ emit ─┬─ output
//!                                   └─ filter ─ bake ─ pages
//! ```

mod bake;
mod emit;
mod filter;
mod output;
mod pages;
mod palette;
mod patches;
mod strips;
mod triangulator;

pub use output::{PageChange, TexturedVertex, TriangleRange, Triangles};
pub use triangulator::{TriangleViewport, Triangulator};
