//! Draws on a real device and reads the pixels back. `WGPU_BACKEND` picks the backend.
//! `main.rs`, `wgpu30.rs` and `wgpu29.rs` each run all of this on their version of wgpu.

mod atlas;
mod batches;
mod clips;
mod color_spaces;
mod depth;
mod drawing;
mod effects;
mod fading;
mod hardening;
pub mod harness;
mod labels;
mod large;
mod lcd;
mod letters;
mod looks;
mod overload;
mod pictures;
mod retained;
mod scene;
mod sequences;
mod smooth;
#[path = "../support/mod.rs"]
pub mod support;
mod time_budget;
mod transforms;
mod weight;
