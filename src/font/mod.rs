//! Faces, names, character maps, metrics, device tables and strikes.
//!
//! Opening a font reads its directory and headers; every other table waits until it is asked for.
//! A damaged optional table counts as missing.

mod artwork;
mod bytes;
mod charmap;
mod device;
mod encoding;
mod face;
mod file;
mod kern;
mod legacy_cmap;
mod metrics;
mod modernize;
mod names;
mod pclt;
mod report;
mod sbix;
mod storage;
mod strikes;
mod style;
mod svg;
#[cfg(test)]
mod tests;
mod variations;
mod woff;

pub(crate) use bytes::Bytes;
pub(crate) use face::InstanceId;
pub use face::{Font, GlyphId};
pub(crate) use file::TableIndex;
pub use metrics::{DecorationMetrics, FontMetrics, LineSpacing, ScriptMetrics};
pub use names::FontName;
pub use report::FontReport;
pub(crate) use report::{Value, is_unprintable, printable, record};
pub(crate) use sbix::{SbixFormat, SbixPicture};
pub(crate) use strikes::{Bitmap, BitmapContent, BitmapMetrics, StrikeIndex, StrikeKind};
pub use style::{Classification, Embedding, EmbeddingRights, Slant};
pub use variations::{NamedInstance, VariationAxis};
