//! Tables, strikes, colour glyphs and the atlas export, through the public interface.

#[path = "../support/mod.rs"]
mod support;

mod charmap;
mod metrics;
mod names;
mod opening;
mod style;
mod variations;
