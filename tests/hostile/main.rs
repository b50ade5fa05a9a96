//! Fonts and text made to exhaust gridfit, and the fuzz targets on seeded input.

#[path = "../../fuzz/src/lib.rs"]
mod fuzz;

mod batches;
mod cap;
mod chat;
mod chat_lines;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod command;
#[cfg(feature = "gpu")]
mod device;
mod editor;
mod outlines;
mod pictures;
mod programs;
mod refusals;
mod seeded;
#[cfg(feature = "svg")]
mod svg;
mod tables;
mod text;
mod vector;

use fuzz::support;
use gridfit::{ErrorKind, Font, GlyphId, GlyphImage, GlyphOptions, Rasterizer, Result, ScaledFont};

fn draw(font: &Font, glyph: u32, size: f32, options: GlyphOptions) -> Result<GlyphImage> {
    let font = ScaledFont::new(font, size, options)?;
    Rasterizer::new().image(&font, GlyphId(glyph)).cloned()
}

#[track_caller]
fn assert_over_limit<T>(result: Result<T>, words: &str) {
    let Err(error) = result else {
        panic!("not refused, where {words:?} was expected");
    };
    assert_eq!(error.kind(), ErrorKind::LimitExceeded, "{error}");
    assert!(error.to_string().contains(words), "{error}");
}
