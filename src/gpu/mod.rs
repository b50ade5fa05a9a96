//! The renderer: the atlas's textures, the pipelines, batches and the compute path.

mod arena;
mod batch;
mod builder;
mod coverage;
mod pipelines;
mod renderer;
mod textures;
mod viewport;

pub use batch::Batch;
pub use renderer::Renderer;
pub use viewport::Viewport;
