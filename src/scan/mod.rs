//! Outlines to pixels: exact area, bi-level and LCD. Coordinates are pixels with y up.
//!
//! Everything works on quadratic pieces that are monotone in x and y ([`Path`]), and no curve is
//! ever flattened.
//!
//! ```text
//! path ─┬─ contacts ─ harmless? ─────────┬─ area ─ gray ─ lcd
//!       │             overlaps? ─ sweep ─┘
//!       └─ mono
//! ```
//!
//! Adding up signed areas gives the average winding number of a pixel, which is its coverage only
//! where no ink overlaps. `contacts` proves that cheaply for most glyphs; for the rest, `sweep`
//! finds the pieces that do not divide ink from paper, and cancels them.

mod area;
mod boxes;
mod contacts;
mod contours;
mod converter;
mod crossings;
mod curve;
mod lcd;
mod master;
mod mono;
mod neighbours;
mod path;
mod piece;
mod pieces;
mod probe;
mod separation;
mod sweep;
#[cfg(test)]
mod tests;
mod window;

pub(crate) use contours::closed_contours;
pub(crate) use converter::Converter;
pub(crate) use curve::Curve;
pub(crate) use lcd::Stripes;
pub(crate) use master::Master;
pub(crate) use path::{Path, is_finite};
use piece::{Bounds, Piece};
use pieces::Pieces;
pub(crate) use pieces::Rows;
pub(crate) use window::{MAX_IMAGE_SIDE, Window};
use window::{ceil, floor};
