//! Textured triangles, drawn by a plain software engine and held against the compositor.

mod engine;
mod fading;
mod flat;
mod letters;
mod pages;
#[expect(dead_code, reason = "the GPU tests use the rest")]
#[path = "../gpu/harness/picture.rs"]
mod picture;
mod rasterizer;
mod scene;
mod smooth;
