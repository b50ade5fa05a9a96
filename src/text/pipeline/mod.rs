//! From a `Text` to a `Layout`: itemize, shape, wrap and place. `stages.rs` has their order.

mod breaks;
mod fonts;
mod instance;
mod itemize;
mod paragraph;
mod place;
mod shape;
mod spans;
mod stages;
mod wrap;

pub use fonts::Fonts;
pub(super) use place::fill;
