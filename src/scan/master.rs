//! Paths whose overlaps are resolved once, to be filled at many sizes and places.

use std::ops::Range;

use super::{
    Bounds, Converter, Curve, Path, Piece, Pieces, Window, area,
    piece::{Point, from_ordered, max, min, ordered},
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

/// A point as a number that sorts by height, and then from the left.
fn in_reading_order([x, y]: Point) -> u64 {
    u64::from(ordered(y)) << 32 | u64::from(ordered(x))
}

fn point_of(order: u64) -> Point {
    [
        from_ordered(order as u32),
        from_ordered((order >> 32) as u32),
    ]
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
        self.close_between_ends();
        Master::new(&self.closed, bounds, rows)
    }

    /// Closes the clipped pieces with the horizontal ones that a boundary lacks. At any height they
    /// lead from the nth loose end to the nth loose start, which is far shorter than by the side.
    fn close_between_ends(&mut self) {
        let [ends, starts] = &mut self.loose;
        ends.clear();
        starts.clear();
        self.closed.clear();
        let mut pen = self.clipped.last().map_or([0.0; 2], |last| last.to);
        for &piece in &self.clipped {
            if pen != piece.from {
                ends.push(in_reading_order(pen));
                starts.push(in_reading_order(piece.from));
            }
            if piece.from[0] != piece.to[0] {
                self.closed.push(piece);
            }
            pen = piece.to;
        }
        ends.sort_unstable();
        starts.sort_unstable();
        for (&end, &start) in ends
            .iter()
            .zip(&*starts)
            .filter(|(end, start)| end != start)
        {
            let (end, start) = (point_of(end), point_of(start));
            debug_assert_eq!(end[1], start[1]);
            self.closed.push(Piece::line(end, start));
        }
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
