//! Hinted, exact text for wgpu.

mod atlas;
mod color;
mod error;
mod font;
#[cfg(feature = "gpu")]
mod gpu;
mod hint;
mod outline;
mod raster;
mod scan;
mod text;
mod vector;

pub use atlas::*;
pub use color::Color;
pub use error::{Error, ErrorKind, Result};
pub use font::*;
#[cfg(feature = "gpu")]
pub use gpu::*;
pub use hint::{HintError, HintFault, HintProgram};
pub use outline::{Outline, OutlinePoint, PointKind};
pub use raster::*;
pub use text::*;
pub use vector::TriangleMesh;
