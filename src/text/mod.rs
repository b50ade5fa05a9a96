//! Styled text, the fonts and the pipeline that lay it out, and the layout that comes of it.

mod content;
mod fit;
mod fonts;
mod from_parts;
mod gradient;
mod graphemes;
mod inline_box;
mod layout;
pub(crate) mod letters;
pub(crate) mod limits;
mod line;
mod links;
pub(crate) mod look;
mod markup;
mod pipeline;
pub(crate) mod query;
mod rect;
mod restyle;
mod run;
mod style;
mod tag;
#[cfg(test)]
mod tests;

pub use content::{Align, Direction, Text};
pub use fit::{Fit, FittedText, VerticalAlign};
pub use gradient::{Gradient, GradientScope};
pub use inline_box::InlineBox;
pub use layout::Layout;
pub use line::Line;
pub use markup::Markup;
pub use pipeline::{Fonts, ShapedText};
pub use query::Cursor;
pub use rect::Rect;
pub use run::{Glyph, GlyphRun};
pub use style::{Baseline, Style};
pub use tag::Tag;
