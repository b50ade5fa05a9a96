//! What layout refuses, and the checks that say so.

use std::ops::RangeInclusive;

use crate::error::{Error, Result};

/// The longest text of one layout, in bytes.
pub(super) const MAX_TEXT_BYTES: usize = 4 << 20;
/// The most glyphs in one layout. A font can make many from each character.
pub(super) const MAX_GLYPHS: usize = 8 << 20;
/// The most lines in one layout.
pub(super) const MAX_LINES: usize = 1 << 20;
/// The most spans that may cover one character.
pub(super) const MAX_SPAN_DEPTH: usize = 64;
/// The longest reading of one ruby, in bytes.
pub(super) const MAX_RUBY_BYTES: usize = 1024;
/// The longest distance in pixels: past it, an `f32` cannot count whole ones.
pub(crate) const MAX_DISTANCE: f32 = 16_777_216.0;
/// Physical pixels per em.
pub(super) const SIZES: RangeInclusive<f32> = 1.0 / 64.0..=65_535.0;
/// Logical pixels per em that a tag can ask for, which any usual scale factor keeps within `SIZES`.
pub(super) const TAG_SIZES: RangeInclusive<f32> = 1.0..=4096.0;
/// Physical pixels for each logical one.
pub(super) const SCALE_FACTORS: RangeInclusive<f32> = 1.0 / 64.0..=64.0;

/// The value, if it is in the range, which NaN never is.
pub(super) fn checked(name: &str, value: f32, range: RangeInclusive<f32>) -> Result<f32> {
    if range.contains(&value) {
        return Ok(value);
    }
    let (low, high) = range.into_inner();
    let message = format!("the {name} must be from {low} to {high}, not {value:?}");
    Err(Error::invalid_argument(message))
}

pub(super) fn too_many(limit: usize, things: &str) -> Error {
    Error::limit(format!(
        "one layout holds at most {limit} {things}: split the text"
    ))
}
