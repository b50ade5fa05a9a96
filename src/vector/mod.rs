//! Text as lyon paths and as triangles, for the caller's own pipelines.

mod merge;
mod mesh;
mod path;
#[cfg(test)]
mod tests;

pub use merge::merge_overlaps;
pub use mesh::TriangleMesh;
