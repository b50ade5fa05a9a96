//! Text as lyon paths and as triangles, for the caller's own pipelines.

mod mesh;
mod path;
#[cfg(test)]
mod tests;

pub use mesh::TriangleMesh;
