//! From a `Text` to a `Layout`: itemize, shape, wrap and place. `stages.rs` has their order.

mod annotation;
mod breaks;
mod context;
mod fonts;
mod instance;
mod itemize;
mod justify;
mod ligatures;
mod paragraph;
mod place;
mod resources;
mod ruby;
mod seams;
mod setting;
mod shape;
mod spacing;
mod spans;
mod stages;
mod wrap;
mod writer;

pub use fonts::Fonts;
pub(super) use writer::fill;
