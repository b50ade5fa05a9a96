//! Draws on a real device and reads the pixels back. `WGPU_BACKEND` picks the backend.

mod atlas;
mod batches;
mod drawing;
mod effects;
mod hardening;
mod harness;
mod large;
mod lcd;
mod pictures;
mod retained;
mod scene;
#[path = "../support/mod.rs"]
mod support;
mod transforms;
mod weight;
