//! Faces, names, character maps, metrics, device tables and strikes.
//!
//! Opening a font reads its directory and headers; every other table waits until it is asked for.
//! A damaged optional table counts as missing.

mod bytes;
mod charmap;
mod device;
mod encoding;
mod face;
mod kern;
mod metrics;
mod modernize;
mod names;
mod pclt;
mod source;
mod storage;
mod style;
mod variations;
mod woff;

pub(crate) use bytes::Bytes;
pub(crate) use device::Gasp;
pub use face::{Font, GlyphId};
pub use metrics::{DecorationMetrics, FontMetrics, LineSpacing, ScriptMetrics};
pub use names::FontName;
pub(crate) use source::TableIndex;
pub use style::{Classification, Embedding, EmbeddingRights, Slant};
pub use variations::{NamedInstance, VariationAxis};
