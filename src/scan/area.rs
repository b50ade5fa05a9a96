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

use std::hint::select_unpredictable;

use fearless_simd::{Level, dispatch, f32x8, i32x8, prelude::*, u64x4};

use super::{
    Window,
    batch::{Batch, LANE_INDICES, LANES, set_bits},
};

const BAND: usize = 8;
/// Bands are filled in strips of about this many cells, which stay in the first-level cache.
const STRIP_CELLS: usize = 768;
/// Up to this many columns, finding the ones that a band needs costs more than doing them all.
const FEW_COLUMNS: usize = 2;
/// From this width on, enough of an image is flat to be worth looking for.
const SPARSE_WIDTH: usize = 40;

/// One column of a band.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct Cell([f32; BAND]);

#[derive(Debug, Default)]
pub(super) struct Accumulator {
    /// All zero between uses.
    cells: Vec<Cell>,
}

impl Accumulator {
    /// Sets `pixels` to the magnitude of the signed area of pieces that lie within `window`.
    pub fn fill(&mut self, level: Level, batches: &[Batch], window: Window, pixels: &mut Vec<u8>) {
        pixels.clear();
        if window.area() == 0 {
            return;
        }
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
        // Whole blocks are stored, so the last band and the last row may overrun.
        pixels.resize(bands * BAND * width + BAND, 0);
        let mut first = 0;
        while first < bands {
            let count = strip_bands.min(bands - first);
            let cells = &mut self.cells[..count * stride];
            let corner = [
                window.left as f32,
                (window.top - (first * BAND) as i32) as f32,
            ];
            let size = [window.width as f32, (count * BAND) as i32 as f32];
            dispatch!(level, simd => Strip { simd, cells, stride, corner, size }.add_all(batches));
            let rows = &mut pixels[first * BAND * width..];
            dispatch!(level, simd => write_bands(simd, &mut self.cells[..count * stride], width, rows));
            first += count;
        }
        pixels.truncate(window.area());
    }
}

/// One axis of pieces, from their start and made to increase: 2·slope·t + bend·t².
#[derive(Clone, Copy)]
struct Axis<S: Simd> {
    slope: f32x8<S>,
    twice_slope: f32x8<S>,
    slope_squared: f32x8<S>,
    bend: f32x8<S>,
    length: f32x8<S>,
}

impl<S: Simd> Axis<S> {
    #[inline(always)]
    fn new(from: f32x8<S>, control: f32x8<S>, to: f32x8<S>) -> Self {
        // A slope that is never quite zero keeps `solve` from dividing zero by zero.
        let (slope, length) = ((control - from).abs() + 1e-12, (to - from).abs());
        let twice_slope = slope + slope;
        Self {
            slope,
            twice_slope,
            slope_squared: slope * slope,
            bend: length - twice_slope,
            length,
        }
    }

    /// Where one piece is at each parameter.
    #[inline(always)]
    fn at(&self, piece: usize, t: f32x8<S>) -> f32x8<S> {
        t * (t * spread(&self.bend, piece) + spread(&self.twice_slope, piece))
    }

    /// One piece's parameters at distances from zero to its length. This root never cancels.
    #[inline(always)]
    fn solve(&self, piece: usize, distance: f32x8<S>) -> f32x8<S> {
        let square = distance * spread(&self.bend, piece) + spread(&self.slope_squared, piece);
        distance / (square.abs().sqrt() + spread(&self.slope, piece))
    }
}

#[inline(always)]
fn spread<S: Simd>(vector: &f32x8<S>, lane: usize) -> f32x8<S> {
    f32x8::splat(vector.simd, vector[lane % LANES])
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
    fn at_heights(v: f32x8<S>, curves: &Curves<S>, piece: usize) -> Self {
        let v = v.max(0.0).min(spread(&curves.along.length, piece));
        let t = curves.along.solve(piece, v);
        Self {
            t,
            u: curves.across.at(piece, t),
            v,
        }
    }
}

/// Eight pieces, each turned to run from left to right, with all that can be known in advance.
struct Curves<S: Simd> {
    left: f32x8<S>,
    across: Axis<S>,
    along: Axis<S>,
    /// 1 for a piece that went down before it was turned, else -1.
    sign: f32x8<S>,
    /// The same, after.
    downward: f32x8<S>,
    lens: f32x8<S>,
    /// Added to a row's top, gives the edge at which the piece enters it, from the piece's start.
    entry_edge: f32x8<S>,
    first_column: i32x8<S>,
    last_column: i32x8<S>,
}

/// Some bands' cells. Its coordinates start at its top left `corner`, with y down.
struct Strip<'a, S> {
    simd: S,
    cells: &'a mut [Cell],
    stride: usize,
    corner: [f32; 2],
    size: [f32; 2],
}

impl<S: Simd> Strip<'_, S> {
    #[inline(always)]
    fn add_all(&mut self, batches: &[Batch]) {
        for batch in batches {
            self.add_batch(batch);
        }
    }

    #[inline(always)]
    fn add_batch(&mut self, batch: &Batch) {
        let ([left, top], simd) = (self.corner, self.simd);
        let [y0, y1, y2] = batch.axis(simd, 1);
        let (y0, y1, y2) = (top - y0, top - y1, top - y2);
        let (upper, lower) = (y0.min(y2).max(0.0), y0.max(y2).min(self.size[1]));
        let present = upper.simd_lt(lower).to_bitmask();
        if present == 0 {
            return;
        }
        let first_band = upper.to_int::<i32x8<S>>() >> 3;
        let end_band = (lower.ceil().to_int::<i32x8<S>>() + 7) >> 3;
        let bands =
            |lane: usize| first_band[lane % LANES] as usize..end_band[lane % LANES] as usize;

        let [x0, x1, x2] = batch.axis(simd, 0);
        let (x0, x1, x2) = (x0 - left, x1 - left, x2 - left);
        let is_forward = x0.simd_le(x2);
        let (start_y, end_y) = (is_forward.select(y0, y2), is_forward.select(y2, y0));
        let (across, along) = (
            Axis::new(x0.min(x2), x1, x0.max(x2)),
            Axis::new(start_y, y1, end_y),
        );
        let one = f32x8::splat(simd, 1.0);
        let (sign, downward) = (one.copysign(y2 - y0), one.copysign(end_y - start_y));
        let curves = Curves {
            left: x0.min(x2),
            across,
            along,
            sign,
            downward,
            lens: (across.slope * along.bend - across.bend * along.slope) * sign * (1.0 / 3.0),
            entry_edge: (one - downward) * 0.5 - start_y,
            first_column: self.columns(x0.min(x2)),
            last_column: self.columns(x0.max(x2).ceil() - 1.0),
        };

        let upright = x0.simd_eq(x2).to_bitmask();
        let fraction = x0 - curves.first_column.to_float::<f32x8<S>>();
        for lane in set_bits(present & upright) {
            let (from, to, fraction) = (
                spread(&y0, lane),
                spread(&y2, lane),
                spread(&fraction, lane),
            );
            for band in bands(lane) {
                let rows = self.rows(band);
                let height = (to - rows).max(0.0).min(1.0) - (from - rows).max(0.0).min(1.0);
                let start = band * self.stride + curves.first_column[lane % LANES] as usize;
                let cells = &mut self.cells[start..start + 2];
                add_to(&mut cells[0], height - height * fraction);
                add_to(&mut cells[1], height * fraction);
            }
        }
        // One loop over pieces and their bands together has one exit to predict.
        let (mut waiting, mut done) = (present & !upright, 0);
        while waiting != 0 {
            let lane = waiting.trailing_zeros() as usize;
            let bands = bands(lane);
            self.add_curve(
                &curves,
                lane,
                bands.start + done,
                bands.end - bands.start > 1,
            );
            let is_last = bands.start + done + 1 >= bands.end;
            done = select_unpredictable(is_last, 0, done + 1);
            waiting &= waiting - u64::from(is_last);
        }
    }

    #[inline(always)]
    fn columns(&self, x: f32x8<S>) -> i32x8<S> {
        x.max(0.0).min(self.size[0] - 1.0).to_int()
    }

    /// The top edges of a band's rows.
    #[inline(always)]
    fn rows(&self, band: usize) -> f32x8<S> {
        f32x8::load_array(self.simd, LANE_INDICES) + (band * BAND) as i32 as f32
    }

    #[inline(always)]
    fn add_curve(&mut self, curves: &Curves<S>, lane: usize, band: usize, is_tall: bool) {
        let (simd, left) = (self.simd, spread(&curves.left, lane));

        let distance =
            (self.rows(band) + spread(&curves.entry_edge, lane)) * spread(&curves.downward, lane);
        let entry = Stations::at_heights(distance, curves, lane);
        let exit = Stations::at_heights(distance + 1.0, curves, lane);
        let (mut first, mut last) = (
            curves.first_column[lane % LANES],
            curves.last_column[lane % LANES],
        );
        if is_tall & (last - first > FEW_COLUMNS as i32) {
            let (entries, exits) = (self.columns(left + entry.u), self.columns(left + exit.u));
            (first, last) = (
                entries[0].min(entries[BAND - 1]),
                exits[0].max(exits[BAND - 1]),
            );
        }
        let start = band * self.stride + first as usize;
        let cells = &mut self.cells[start..start + (last - first).max(0) as usize + 2];
        let Some((mut inner, [last_cell, spare_cell])) = cells.split_last_chunk_mut() else {
            return;
        };
        let mut walk = Walk {
            at: entry,
            carried: f32x8::splat(simd, 0.0),
            side: first as f32 - left,
            sign: spread(&curves.sign, lane),
            lens: spread(&curves.lens, lane),
        };
        while !inner.is_empty() {
            let u = (f32x8::load_array(simd, LANE_INDICES) + 1.0) + walk.side;
            let t = curves
                .across
                .solve(lane, u.min(spread(&curves.across.length, lane)));
            let v = curves.along.at(lane, t);
            let cells;
            (cells, inner) = inner.split_at_mut(inner.len().min(LANES));
            for (cell, (&t, &v)) in cells.iter_mut().zip(t.as_array().iter().zip(v.as_array())) {
                let next = Stations {
                    t: entry.t.max(t).min(exit.t),
                    u: entry.u.max(walk.side + 1.0).min(exit.u),
                    v: entry.v.max(v).min(exit.v),
                };
                walk.cross_column(next, cell);
            }
        }
        // The last column takes all that remains, so rounding loses no height.
        walk.cross_column(exit, last_cell);
        add_to(spare_cell, walk.carried);
    }
}

/// A piece's progress from left to right through the rows of a band.
struct Walk<S: Simd> {
    at: Stations<S>,
    /// The area left of the piece in the column before, which this column still has to gain.
    carried: f32x8<S>,
    /// The column's left side, from the piece's start.
    side: f32x8<S>,
    sign: f32x8<S>,
    lens: f32x8<S>,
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

/// Adds up the bands' changes into zeroed `pixels`, and clears the cells.
#[inline(always)]
fn write_bands<S: Simd>(simd: S, mut cells: &mut [Cell], width: usize, mut pixels: &mut [u8]) {
    while let Some((band, later)) = cells.split_at_mut_checked(width.next_multiple_of(BAND) + 1) {
        let ([first, rest @ ..], [spare]) = band.as_chunks_mut::<BAND>() else {
            return;
        };
        *spare = Cell::default();
        let mut sum = f32x8::splat(simd, 0.0);
        let first = sum_block(&mut sum, first);
        for (index, cells) in rest.iter_mut().enumerate() {
            let pixels = &mut pixels[(index + 1) * BAND..];
            if width < SPARSE_WIDTH || !is_flat(simd, cells) {
                store_block(sum_block(&mut sum, cells), width, pixels);
            } else if sum.abs().simd_ge(0.499 / 255.0).any_true() {
                let words = levels(sum) * 0x0101_0101;
                store_block([words, words], width, pixels);
            }
        }
        // Stored last, to cover what the last block spilled from the row above.
        store_block(first, width, pixels);
        (cells, pixels) = (later, &mut pixels[BAND * width..]);
    }
}

#[inline(always)]
fn is_flat<S: Simd>(simd: S, cells: &[Cell; BAND]) -> bool {
    let mut bits = i32x8::splat(simd, 0);
    for cell in cells {
        bits |= f32x8::load_array(simd, cell.0).bitcast::<i32x8<S>>();
    }
    bits.simd_eq(0).all_true()
}

#[inline(always)]
fn levels<S: Simd>(sum: f32x8<S>) -> i32x8<S> {
    (sum.abs().min(1.0) * 255.0 + 0.5).to_int()
}

/// The bytes of eight columns, as each row's first four and last four.
#[inline(always)]
fn sum_block<S: Simd>(sum: &mut f32x8<S>, cells: &mut [Cell; BAND]) -> [i32x8<S>; 2] {
    let mut words = [i32x8::splat(sum.simd, 0); 2];
    for (column, cell) in cells.iter_mut().enumerate() {
        *sum += f32x8::load_array(sum.simd, std::mem::take(cell).0);
        words[column / 4] |= levels(*sum) << (8 * (column % 4) as u32);
    }
    words
}

#[inline(always)]
fn store_block<S: Simd>([first, last]: [i32x8<S>; 2], width: usize, pixels: &mut [u8]) {
    // Cut to 32 bits, the width cannot overflow, and one check covers all the rows.
    let width = width as u32 as usize;
    let pixels = &mut pixels[..(BAND - 1) * width + BAND];
    let (upper, lower) = first.interleave(last);
    for (half, rows) in [upper, lower].into_iter().enumerate() {
        for (row, bytes) in rows
            .bitcast::<u64x4<S>>()
            .to_array()
            .into_iter()
            .enumerate()
        {
            let start = (4 * half + row) * width;
            pixels[start..start + BAND].copy_from_slice(&bytes.to_le_bytes());
        }
    }
}
