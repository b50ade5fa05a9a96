//! The fonts to choose from: matching by family and style, fallback, and installed fonts.

pub(super) mod cluster;
pub(super) mod collection;
pub(super) mod fallback;
#[cfg(feature = "system-fonts")]
mod installed;
pub(super) mod matching;
