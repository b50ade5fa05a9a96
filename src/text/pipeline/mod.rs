//! From a `Text` to a `Layout`: itemize, shape, wrap and place. `stages.rs` has their order.

mod annotation;
mod breaks;
mod cell_art;
mod context;
mod endings;
mod fonts;
mod graphemes;
mod grid;
mod instance;
mod itemize;
mod justify;
mod ligatures;
mod loners;
mod measure;
mod paragraph;
mod place;
mod resources;
mod ruby;
mod seams;
mod setting;
mod shape;
mod shaped;
mod shaped_text;
mod spacing;
mod spans;
mod stages;
#[cfg(feature = "hyphenation")]
mod syllables;
mod word_model;
mod wrap;
mod writer;

pub(super) use breaks::line_breaks;
pub use fonts::Fonts;
pub use shaped_text::ShapedText;
pub(super) use word_model::WordFinder;
pub(super) use writer::fill;
