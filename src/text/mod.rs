//! Font collection, fallback, shaping and lines. `stages.rs` has the order of the stages.

mod breaks;
mod cluster;
mod collection;
mod content;
mod fallback;
mod fonts;
mod instance;
mod itemize;
mod layout;
mod limits;
mod matching;
mod paragraph;
mod place;
mod query;
mod rect;
mod run;
mod shape;
mod spans;
mod stages;
mod style;
#[cfg(feature = "system-fonts")]
mod system;
#[cfg(test)]
mod tests;
mod wrap;

pub use content::{Align, Direction, Text};
pub use fonts::Fonts;
pub use layout::{Layout, Line};
pub use query::Cursor;
pub use rect::Rect;
pub use run::{Glyph, GlyphRun};
pub use style::{Baseline, Style};
