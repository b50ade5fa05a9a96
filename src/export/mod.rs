//! Atlases as files for other engines: PNG pages, `atlas.json` and AngelCode BMFont.
//!
//! ```text
//! contents ─┬─ kerning ───────────┬─ json, bmfont ─ files
//!           └─ sheet (each size) ─┘
//! ```

mod bmfont;
mod build;
mod contents;
mod files;
mod json;
mod kerning;
mod page;
mod request;
mod sheet;

pub use files::AtlasFiles;
pub use request::{AtlasExport, BmFontFormat};
