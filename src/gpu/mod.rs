//! Textures, pipelines, batches and the compute path.
