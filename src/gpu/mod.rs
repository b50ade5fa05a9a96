//! The reader of the draw list that draws into wgpu's render passes.
//!
//! `renderer/` is compiled once for each major version of wgpu, as a module of the small file that
//! holds what differs in that version.

mod records;
#[cfg(test)]
#[path = "../../tests/support/translation.rs"]
mod translation;
#[cfg(feature = "wgpu-29")]
pub mod wgpu29;
#[cfg(feature = "wgpu-30")]
pub mod wgpu30;
#[cfg(feature = "gpu")]
pub(crate) mod wgpu31;
