//! Faces, names, character maps, metrics, device tables and strikes.

mod face;
mod source;

pub use face::{Font, GlyphId};
