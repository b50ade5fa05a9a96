//! The program on glyphon.

#[allow(clippy::duplicate_mod, reason = "one source is built on both crates")]
#[path = "program/mod.rs"]
mod program;

use ::glyphon;
pub use program::*;
