//! Glyph outlines at a size: scaling, composites, phantom points and variations.
//!
//! TrueType outlines go through our own loader and the interpreter. CFF outlines and the
//! autohinter are skrifa's.

mod component;
mod composite;
mod embolden;
mod fitting;
mod loader;
mod location;
mod safeguard;
mod scaler;
mod shape;
mod simple;
mod source;
mod tables;
mod variation;
mod via_skrifa;

pub(crate) use fitting::Fitting;
pub(crate) use loader::Loader;
pub(crate) use safeguard::{Safeguard, has_usable_hints};
pub(crate) use scaler::{Scaler, assembles_strokes};
pub(crate) use shape::{Dropout, Segment};
pub use shape::{Outline, OutlinePoint, PointKind};
