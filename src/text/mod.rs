//! Styled text, the fonts and the pipeline that lay it out, and the layout that comes of it.

mod content;
mod fonts;
mod layout;
mod limits;
mod pipeline;
mod query;
mod rect;
mod run;
mod style;
#[cfg(test)]
mod tests;

pub use content::{Align, Direction, Text};
pub use layout::{Layout, Line};
pub use pipeline::Fonts;
pub use query::Cursor;
pub use rect::Rect;
pub use run::{Glyph, GlyphRun};
pub use style::{Baseline, Style};
