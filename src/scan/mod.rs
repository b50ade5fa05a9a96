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
mod crossings;
mod curve;
mod lcd;
mod mono;
mod path;
mod piece;
mod pieces;
mod probe;
mod separation;
mod sweep;
#[cfg(test)]
mod tests;

use fearless_simd::Level;

pub(crate) use curve::Curve;
pub(crate) use lcd::Stripes;
pub(crate) use path::Path;

use crate::{
    error::{Error, Result},
    outline::Dropout,
};
use piece::{Bounds, Piece};
use pieces::Pieces;

/// The longest side of an image, in pixels.
pub(crate) const MAX_IMAGE_SIDE: u32 = 8192;

/// A rectangle of pixels. `top` is measured upward and rows run downward from it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Window {
    pub left: i32,
    pub top: i32,
    pub width: u32,
    pub height: u32,
}

impl Window {
    #[inline]
    fn from_edges([left, bottom]: [i32; 2], [right, top]: [i32; 2]) -> Self {
        let (width, height) = (right.abs_diff(left), top.abs_diff(bottom));
        Self {
            left,
            top,
            width,
            height,
        }
    }

    /// The pixels that `bounds` touches.
    #[inline]
    fn around(bounds: Bounds) -> Self {
        let Bounds { min, max } = bounds;
        Self::from_edges([floor(min[0]), floor(min[1])], [ceil(max[0]), ceil(max[1])])
    }

    fn area(self) -> usize {
        self.width as usize * self.height as usize
    }

    #[inline]
    fn within_limit(self) -> Result<Self> {
        let Self { width, height, .. } = self;
        if width.max(height) > MAX_IMAGE_SIDE {
            return Err(Error::limit(format!(
                "an image of {width}×{height} pixels is over the limit of {MAX_IMAGE_SIDE} a side"
            )));
        }
        Ok(self)
    }
}

// Baseline x86-64 has no rounding instruction, so `f32::floor` is a library call there.
#[inline]
fn floor(value: f32) -> i32 {
    let whole = value as i32;
    whole - i32::from(whole as f32 > value)
}

#[inline]
fn ceil(value: f32) -> i32 {
    -floor(-value)
}

/// The scan converters and the memory that they reuse.
#[derive(Debug)]
pub(crate) struct Converter {
    pub level: Level,
    contacts: contacts::Finder,
    sweep: sweep::Sweep,
    area: area::Accumulator,
    mono: mono::Sampler,
    curves: Vec<Curve>,
    boundary_steps: usize,
    clipped: Vec<Piece>,
    closed: Pieces,
    stretched: Path,
    samples: Vec<u8>,
}

impl Default for Converter {
    fn default() -> Self {
        Self {
            level: Level::new(),
            contacts: Default::default(),
            sweep: Default::default(),
            area: Default::default(),
            mono: Default::default(),
            curves: Vec::new(),
            boundary_steps: 0,
            clipped: Vec::new(),
            closed: Pieces::default(),
            stretched: Path::default(),
            samples: Vec::new(),
        }
    }
}

impl Converter {
    /// The area of each pixel that `path` covers under the non-zero rule.
    pub fn gray(&mut self, path: &Path, pixels: &mut Vec<u8>) -> Result<Window> {
        let Some(bounds) = path.bounds()? else {
            pixels.clear();
            return Ok(Window::default());
        };
        let window = Window::around(bounds).within_limit()?;
        self.fill(path, bounds, window, pixels)?;
        Ok(window)
    }

    /// Exact coverage in a window that holds all of `path`.
    fn fill(
        &mut self,
        path: &Path,
        bounds: Bounds,
        window: Window,
        pixels: &mut Vec<u8>,
    ) -> Result<()> {
        let lists = if self.contacts.is_simple(self.level, path, bounds)? {
            &[path.pieces()][..]
        } else {
            let corrections = self.sweep.corrections(path, self.contacts.cuts())?;
            area::close_rightward(corrections, window, &mut self.closed);
            &[path.pieces(), &self.closed]
        };
        area::check_length(lists, window)?;
        self.area.fill(self.level, lists, window, pixels);
        Ok(())
    }

    /// 255 where the bi-level scan rules light a pixel, and 0 elsewhere.
    pub fn mono(&mut self, path: &Path, dropout: Dropout, pixels: &mut Vec<u8>) -> Result<Window> {
        pixels.clear();
        let Some(bounds) = path.bounds()? else {
            return Ok(Window::default());
        };
        let window = mono::window(bounds).within_limit()?;
        self.mono.fill(path, dropout, window, pixels)?;
        Ok(window)
    }

    /// The edge of the ink, with overlaps resolved and horizontal pieces left out, so that adding
    /// up signed areas is exact. A rising curve has ink on its right.
    pub fn boundary(&mut self, path: &Path) -> Result<&[Curve]> {
        self.curves.clear();
        self.boundary_steps = 0;
        if let Some(bounds) = path.bounds()? {
            // Even a simple path is swept, since its ink may lie on the left.
            self.contacts.find_cuts(self.level, path, bounds)?;
            let pieces = self.sweep.boundary(path, self.contacts.cuts())?;
            self.curves.extend(pieces.iter().map(Curve::from));
            self.boundary_steps = self.contacts.steps() + self.sweep.steps;
        }
        Ok(&self.curves)
    }

    /// The work that the last [`boundary`](Self::boundary) took, for callers that share a budget.
    pub fn steps(&self) -> usize {
        self.boundary_steps
    }

    /// The coverage in any window onto a [`boundary`](Self::boundary).
    pub fn cover(&mut self, curves: &[Curve], window: Window, pixels: &mut Vec<u8>) {
        self.clipped.clear();
        for curve in curves {
            curve.clip_into(window, &mut self.clipped);
        }
        let at_origin = Window {
            left: 0,
            top: 0,
            ..window
        };
        area::close_rightward(&self.clipped, at_origin, &mut self.closed);
        self.area
            .fill(self.level, &[&self.closed], at_origin, pixels);
    }
}
