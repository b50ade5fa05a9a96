//! The way in to the scan converters.

use fearless_simd::Level;

use super::{Bounds, Curve, Path, Piece, Pieces, Window, area, contacts, mono, sweep};
use crate::{error::Result, outline::Dropout};

/// The scan converters and the memory that they reuse.
#[derive(Debug)]
pub(crate) struct Converter {
    pub level: Level,
    pub(super) contacts: contacts::Finder,
    pub(super) sweep: sweep::Sweep,
    pub(super) area: area::Accumulator,
    pub(super) mono: mono::Sampler,
    pub(super) curves: Vec<Curve>,
    pub(super) boundary_steps: usize,
    pub(super) clipped: Vec<Piece>,
    pub(super) closed: Pieces,
    pub(super) loose: [Vec<u64>; 2],
    pub(super) stretched: Path,
    pub(super) samples: Vec<u8>,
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
            loose: Default::default(),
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
    pub(super) fn fill(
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
            area::close_rightward(corrections, window.bounds(), &mut self.closed);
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
        self.mono.fill(self.level, path, dropout, window, pixels)?;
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
        area::close_rightward(&self.clipped, at_origin.bounds(), &mut self.closed);
        self.area
            .fill(self.level, &[&self.closed], at_origin, pixels);
    }
}
