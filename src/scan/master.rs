//! Paths whose overlaps are resolved once, to be filled at many sizes and places.

use std::ops::Range;

use super::{
    Bounds, Converter, Curve, Path, Pieces, Window, area,
    piece::{max, min},
    pieces::Rows,
};
use crate::error::Result;

/// The most pieces in a path that is kept.
const MAX_PIECES: usize = 4096;

/// A path among some [`Rows`], with whatever makes its signed areas its coverage.
#[derive(Clone, Debug)]
pub(crate) struct Master {
    batches: Range<usize>,
    len: usize,
    bounds: Bounds,
}

impl Master {
    fn new(pieces: &Pieces, bounds: Bounds, rows: &mut Vec<Rows>) -> Self {
        let first = rows.len();
        pieces.store(rows);
        Self {
            batches: first..rows.len(),
            len: pieces.len(),
            bounds,
        }
    }
}

impl Converter {
    /// Adds a path to `rows`, unless it is too large or too tangled.
    pub fn master(&mut self, path: &Path, rows: &mut Vec<Rows>) -> Option<Master> {
        let pieces = path.pieces();
        let bounds = path.bounds().ok().filter(|_| pieces.len() <= MAX_PIECES)?;
        let mut all = pieces;
        if let Some(bounds) = bounds
            && !self.contacts.is_simple(self.level, path, bounds).ok()?
        {
            let corrections = self.sweep.corrections(path, self.contacts.cuts()).ok()?;
            area::close_rightward(corrections, bounds, &mut self.closed);
            pieces.iter().for_each(|piece| self.closed.push(piece));
            all = Some(&self.closed).filter(|all| all.len() <= 2 * MAX_PIECES)?;
        }
        Some(Master::new(all, bounds.unwrap_or_default(), rows))
    }

    /// Adds a [`boundary`](Self::boundary) to `rows`.
    pub fn master_of_boundary(&mut self, curves: &[Curve], rows: &mut Vec<Rows>) -> Master {
        let mut bounds = Bounds::default();
        self.clipped.clear();
        self.clipped
            .extend(curves.iter().map(|curve| curve.narrowed()));
        for piece in &self.clipped {
            bounds.include(piece.from);
            bounds.include(piece.to);
        }
        area::close_rightward(&self.clipped, bounds, &mut self.closed);
        Master::new(&self.closed, bounds, rows)
    }

    /// As [`gray`](Self::gray), for a master that is scaled by positive factors and then moved.
    pub fn gray_of_master(
        &mut self,
        (master, rows): (&Master, &[Rows]),
        [scale, offset]: [[f32; 2]; 2],
        pixels: &mut Vec<u8>,
    ) -> Result<Window> {
        if master.len == 0 {
            pixels.clear();
            return Ok(Window::default());
        }
        let place = |value: f32, axis: usize| value * scale[axis] + offset[axis];
        let corner = |[x, y]: [f32; 2]| [place(x, 0), place(y, 1)];
        let bounds = Bounds {
            min: corner(master.bounds.min),
            max: corner(master.bounds.max),
        };
        let window = Window::around(bounds).within_limit()?;
        self.closed
            .load(&rows[master.batches.clone()], master.len, place);
        area::check_length(&[&self.closed], window)?;
        self.area.fill(self.level, &[&self.closed], window, pixels);
        Ok(window)
    }

    /// The same in a window that holds all of the master, but for rounding.
    pub fn cover_master(
        &mut self,
        (master, rows): (&Master, &[Rows]),
        [scale, offset]: [[f32; 2]; 2],
        window: Window,
        pixels: &mut Vec<u8>,
    ) {
        let Bounds {
            min: low,
            max: high,
        } = window.bounds();
        let place = |value: f32, axis: usize| {
            min(
                max(value * scale[axis] + offset[axis], low[axis]),
                high[axis],
            )
        };
        self.closed
            .load(&rows[master.batches.clone()], master.len, place);
        self.area.fill(self.level, &[&self.closed], window, pixels);
    }
}
