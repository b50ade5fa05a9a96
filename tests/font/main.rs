//! Tables, strikes, colour glyphs and the atlas export, through the public interface.

#[path = "../support/mod.rs"]
mod support;

mod artwork;
mod charmap;
mod color;
#[cfg(feature = "cli")]
mod commands;
mod export;
mod export_kerning;
mod kerning;
mod metrics;
mod names;
mod opening;
mod report;
mod strikes;
mod style;
#[cfg(feature = "svg")]
mod svg;
mod variations;
