//! Exact signed areas of monotone quadratics, eight rows at a time.
//!
//! Within one pixel a curve runs from (u₀, v₀) to (u₁, v₁), as its parameter goes from t₀ to t₁.
//! With u measured from the pixel's left side, the area on its left is the chord's trapezoid plus
//! a lens, and for a quadratic the lens depends only on the length of the interval:
//!
//! ```text
//!  ┌────────●───┐ v₁
//!  │ left  ╱│   │        left  = (v₁ − v₀)(u₀ + u₁)/2 + k(t₁ − t₀)³
//!  │     ╱ ╱    │        right = (v₁ − v₀) − left
//!  └────●╌╌─────┘ v₀
//! ```
//!
//! The pixel gains `right` and every later pixel of the row gains v₁ − v₀. Cells store the change
//! from one pixel to the next, so a curve touches only the cells that it passes.
//!
//! Each vector lane is a row. Where a curve enters and leaves a pixel is where it crosses the
//! column's sides, clamped to where it enters and leaves the row, so there is no walk from cell to
//! cell and rows that the curve misses add zero. No multiply is fused with an add, which keeps the
//! result the same on every processor.

use std::ops::Range;

use fearless_simd::{Level, dispatch, f32x8, i32x8, prelude::*, u64x4};

use super::{
    Piece, Window,
    path::{max, min},
};

const BAND: usize = 8;
const LANE_INDICES: [f32; BAND] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
/// Bands are filled in strips of about this many cells, which stay in the first-level cache.
const STRIP_CELLS: usize = 768;
/// Up to this many columns, finding the ones that a band needs costs more than doing them all.
const FEW_COLUMNS: usize = 3;

/// One column of a band.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct Cell([f32; BAND]);

#[derive(Debug, Default)]
pub(super) struct Accumulator {
    /// All zero between uses.
    cells: Vec<Cell>,
    /// A band's bytes, in blocks of eight by eight.
    blocks: Vec<[u64; BAND]>,
}

impl Accumulator {
    /// Sets `pixels` to the magnitude of the signed area of `pieces`, which lie within `window`.
    pub fn fill(&mut self, level: Level, pieces: &[Piece], window: Window, pixels: &mut Vec<u8>) {
        pixels.clear();
        if window.area() > 0 {
            dispatch!(level, simd => self.fill_strips(simd, pieces, window, pixels));
        }
    }

    #[inline(always)]
    fn fill_strips<S: Simd>(
        &mut self,
        simd: S,
        pieces: &[Piece],
        window: Window,
        pixels: &mut Vec<u8>,
    ) {
        let (width, bands) = (
            window.width as usize,
            (window.height as usize).div_ceil(BAND),
        );
        // One more column takes the change that follows the last pixel.
        let stride = width.next_multiple_of(BAND) + 1;
        let strip_bands = if bands * stride <= STRIP_CELLS {
            bands
        } else {
            (STRIP_CELLS / stride).max(1)
        };
        if self.cells.len() < strip_bands * stride {
            self.cells.resize(strip_bands * stride, Cell::default());
        }
        self.blocks.resize(stride / BAND, [0; BAND]);
        pixels.resize(bands * BAND * width + BAND, 0);
        let mut first = 0;
        while first < bands {
            let count = strip_bands.min(bands - first);
            let mut strip = Strip {
                simd,
                cells: &mut self.cells[..count * stride],
                stride,
                last_column: width - 1,
                height: (count * BAND) as f32,
            };
            let (left, top) = (
                window.left as f32,
                (window.top - (first * BAND) as i32) as f32,
            );
            for piece in pieces {
                strip.add(piece.map(|[x, y]| [x - left, top - y]));
            }
            for band in 0..count {
                let cells = &mut self.cells[band * stride..][..stride];
                let rows = &mut pixels[(first + band) * BAND * width..];
                sum_band(simd, cells, &mut self.blocks);
                store_band(&self.blocks, width, rows);
            }
            first += count;
        }
        pixels.truncate(window.area());
    }
}

/// One axis of a piece, from its start and made to increase: 2·slope·t + bend·t².
#[derive(Clone, Copy)]
struct Axis {
    slope: f32,
    bend: f32,
    length: f32,
}

impl Axis {
    #[inline(always)]
    fn new(from: f32, control: f32, to: f32) -> Self {
        let (slope, length) = ((control - from).abs(), (to - from).abs());
        Self {
            slope,
            bend: length - 2.0 * slope,
            length,
        }
    }

    #[inline(always)]
    fn at<S: Simd>(self, t: f32x8<S>) -> f32x8<S> {
        t * (t * self.bend + 2.0 * self.slope)
    }

    /// The parameters at distances from zero to the length. This root never cancels.
    #[inline(always)]
    fn solve<S: Simd>(self, distance: f32x8<S>) -> f32x8<S> {
        let root = (distance * self.bend + self.slope * self.slope)
            .abs()
            .sqrt();
        distance / (root + (self.slope + 1e-20))
    }

    #[inline(always)]
    fn limit<S: Simd>(self, distance: f32x8<S>) -> f32x8<S> {
        distance.max(0.0).min(self.length)
    }
}

/// A point on a piece for each row of a band, measured as [`Axis`] does.
#[derive(Clone, Copy)]
struct Stations<S: Simd> {
    t: f32x8<S>,
    u: f32x8<S>,
    v: f32x8<S>,
}

impl<S: Simd> Stations<S> {
    #[inline(always)]
    fn at_heights(v: f32x8<S>, across: Axis, along: Axis) -> Self {
        let t = along.solve(v);
        Self {
            t,
            u: across.at(t),
            v,
        }
    }
}

/// Some bands' cells. Coordinates start at its top left corner, with y down.
struct Strip<'a, S> {
    simd: S,
    cells: &'a mut [Cell],
    stride: usize,
    last_column: usize,
    height: f32,
}

impl<S: Simd> Strip<'_, S> {
    #[inline(always)]
    fn add(&mut self, piece: Piece) {
        let (top, bottom) = piece.span(1);
        let (top, bottom) = (max(top, 0.0), min(bottom, self.height));
        if top >= bottom {
            return;
        }
        // The float just below `bottom` keeps a piece that ends on a band's edge out of the next.
        let above_bottom = f32::from_bits(bottom.to_bits() - 1);
        let bands = top as u16 as usize / BAND..above_bottom as u16 as usize / BAND + 1;
        if piece.from[0] == piece.to[0] {
            self.add_upright(piece, bands);
        } else {
            self.add_curve(piece, bands);
        }
    }

    #[inline(always)]
    fn column(&self, x: f32) -> usize {
        (x as u16 as usize).min(self.last_column)
    }

    /// The top edges of a band's rows.
    #[inline(always)]
    fn rows(&self, band: usize) -> f32x8<S> {
        f32x8::load_array(self.simd, LANE_INDICES) + (band * BAND) as i32 as f32
    }

    #[inline(always)]
    fn add_upright(&mut self, Piece { from, to, .. }: Piece, bands: Range<usize>) {
        let column = self.column(from[0]);
        let fraction = from[0] - column as i32 as f32;
        for band in bands {
            let rows = self.rows(band);
            let height = (to[1] - rows).max(0.0).min(1.0) - (from[1] - rows).max(0.0).min(1.0);
            let left = height * fraction;
            let cells = &mut self.cells[band * self.stride + column..][..2];
            add_to(&mut cells[0], height - left);
            add_to(&mut cells[1], left);
        }
    }

    #[inline(always)]
    fn add_curve(&mut self, piece: Piece, bands: Range<usize>) {
        let simd = self.simd;
        let sign = 1f32.copysign(piece.to[1] - piece.from[1]);
        let Piece { from, control, to } = if piece.from[0] < piece.to[0] {
            piece
        } else {
            piece.reversed()
        };
        let across = Axis::new(from[0], control[0], to[0]);
        let along = Axis::new(from[1], control[1], to[1]);
        let lens = (across.slope * along.bend - across.bend * along.slope) * (sign / 3.0);
        let downward = 1f32.copysign(to[1] - from[1]);
        // A piece that goes up enters each row at its bottom edge.
        let entry_edge = (0.5 - 0.5 * downward) - from[1];
        let all_columns = (self.column(from[0]), self.column(to[0]));
        let narrows = bands.len() > 1 && all_columns.1 - all_columns.0 >= FEW_COLUMNS;

        for band in bands {
            let distance = (self.rows(band) + entry_edge) * downward;
            let entry = Stations::at_heights(along.limit(distance), across, along);
            let exit = Stations::at_heights(along.limit(distance + 1.0), across, along);
            let (first, last) = match narrows {
                true => (
                    self.column(from[0] + min(entry.u[0], entry.u[BAND - 1])),
                    self.column(from[0] + max(exit.u[0], exit.u[BAND - 1])),
                ),
                false => all_columns,
            };
            let last = last.max(first);
            let cells = &mut self.cells[band * self.stride..][first..last + 2];
            let (inner, outer) = cells.split_at_mut(last - first);
            let mut walk = Walk {
                at: entry,
                carried: f32x8::splat(simd, 0.0),
                side: first as i32 as f32 - from[0],
                sign,
                lens,
            };
            for cells in inner.chunks_mut(BAND) {
                let u = f32x8::load_array(simd, LANE_INDICES) + (walk.side + 1.0);
                let t = across.solve(u.min(across.length));
                let (t, u, v) = (t.to_array(), u.to_array(), along.at(t).to_array());
                for (lane, cell) in cells.iter_mut().take(BAND).enumerate() {
                    let next = Stations {
                        t: entry.t.max(t[lane]).min(exit.t),
                        u: entry.u.max(u[lane]).min(exit.u),
                        v: entry.v.max(v[lane]).min(exit.v),
                    };
                    walk.cross_column(next, cell);
                }
            }
            // The last column takes all that remains, so rounding loses no height.
            walk.cross_column(exit, &mut outer[0]);
            add_to(&mut outer[1], walk.carried);
        }
    }
}

/// A piece's progress from left to right through the rows of a band.
struct Walk<S: Simd> {
    at: Stations<S>,
    /// The area left of the piece in the column before, which this column still has to gain.
    carried: f32x8<S>,
    /// The column's left side, from the piece's start.
    side: f32,
    sign: f32,
    lens: f32,
}

impl<S: Simd> Walk<S> {
    #[inline(always)]
    fn cross_column(&mut self, next: Stations<S>, cell: &mut Cell) {
        let (height, dt) = ((next.v - self.at.v) * self.sign, next.t - self.at.t);
        let left = height * ((next.u + self.at.u) * 0.5 - self.side) + (dt * dt) * (dt * self.lens);
        add_to(cell, (height + self.carried) - left);
        (self.at, self.carried) = (next, left);
        self.side += 1.0;
    }
}

#[inline(always)]
fn add_to<S: Simd>(cell: &mut Cell, change: f32x8<S>) {
    cell.0 = (f32x8::load_array(change.simd, cell.0) + change).to_array();
}

/// Adds up a band's changes into bytes, and clears its cells.
#[inline(always)]
fn sum_band<S: Simd>(simd: S, cells: &mut [Cell], blocks: &mut [[u64; BAND]]) {
    let (groups, spare) = cells.as_chunks_mut::<BAND>();
    spare[0] = Cell::default();
    let mut sum = f32x8::splat(simd, 0.0);
    for (cells, block) in groups.iter_mut().zip(blocks) {
        let mut words = [i32x8::splat(simd, 0); 2];
        for (column, cell) in cells.iter_mut().enumerate() {
            sum += f32x8::load_array(simd, std::mem::take(cell).0);
            let level = (sum.abs().min(1.0) * 255.0 + 0.5).to_int::<i32x8<S>>();
            words[column / 4] |= level << (8 * (column % 4) as u32);
        }
        let (upper, lower) = words[0].interleave(words[1]);
        upper.bitcast::<u64x4<S>>().store_slice(&mut block[..4]);
        lower.bitcast::<u64x4<S>>().store_slice(&mut block[4..]);
    }
}

/// Writes blocks from the right, so that what the last one spills into the next row is covered.
#[inline(always)]
fn store_band(blocks: &[[u64; BAND]], width: usize, rows: &mut [u8]) {
    for (index, block) in blocks.iter().enumerate().rev() {
        for (row, bytes) in block.iter().enumerate() {
            let start = row * width + index * BAND;
            rows[start..start + BAND].copy_from_slice(&bytes.to_le_bytes());
        }
    }
}
