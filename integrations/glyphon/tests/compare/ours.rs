//! The program on this crate.

#[allow(clippy::duplicate_mod, reason = "one source is built on both crates")]
#[path = "program/mod.rs"]
mod program;

use gridfit_glyphon as glyphon;
pub use program::*;
