//! From a `Text` to a `Layout`: itemize, shape, wrap and place. `stages.rs` has their order.

mod breaks;
mod context;
mod fonts;
mod instance;
mod itemize;
mod ligatures;
mod paragraph;
mod place;
mod resources;
mod seams;
mod shape;
mod spacing;
mod spans;
mod stages;
mod wrap;

pub use fonts::Fonts;
pub(super) use place::fill;
