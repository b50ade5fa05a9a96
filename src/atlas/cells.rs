//! Curves sorted into cells of 16 by 16 pixels, for `shaders/coverage.wgsl`.
//!
//! Each curve is cut where it crosses a cell's border, so that every piece lies in one cell.
//! A piece also covers whatever is to the right of its cell, by its height in each row; those
//! heights are summed along the rows here, as each cell's backdrop.
//!
//! ```text
//!   ┌─────┬─────┬─────┬─────┐
//!   │     │   ╱ │█████│██╲  │   pieces:    0  1  0  1
//!   │     │  ╱██│█████│███╲ │   backdrop:  0  0  1  1
//!   └─────┴─────┴─────┴─────┘
//! ```
//!
//! The work is thus in proportion to the length of the outline, plus the number of cells.

use std::ops::Range;

use crate::scan::{Curve, Window};

pub(crate) const CELL: usize = 16;

/// A monotone quadratic inside a cell: its start, control point and end, with y down. One that
/// goes down the cell adds coverage on its right.
pub(crate) type Piece = [[f32; 2]; 3];

#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "_wgpu", derive(bytemuck::NoUninit))]
#[repr(C)]
pub(crate) struct Cell {
    /// The word of the output that takes the cell's first four pixels.
    pub output: u32,
    /// The rows, and the words of four pixels in each, that are inside the tile.
    pub extent: [u16; 2],
    pub first_piece: u32,
    pub piece_count: u32,
    /// For each row, the coverage that comes in from the left.
    pub backdrop: [f32; CELL],
}

/// What a tile turned out to hold.
pub(crate) enum Binned {
    Empty,
    Solid,
    /// These cells, row by row.
    Cells(Range<usize>),
}

#[derive(Default)]
pub(crate) struct Bins {
    pub cells: Vec<Cell>,
    pub pieces: Vec<Piece>,
    /// The current tile's pieces, with their cells.
    unsorted: Vec<(usize, Piece)>,
}

impl Bins {
    pub fn clear(&mut self) {
        self.cells.clear();
        self.pieces.clear();
    }

    /// Adds a window onto a boundary, unless all its pixels are empty or all are full.
    pub fn add(&mut self, curves: &[Curve], window: Window) -> Binned {
        let (width, height) = (window.width as usize, window.height as usize);
        let (columns, first) = (width.div_ceil(CELL), self.cells.len());
        for top in (0..height).step_by(CELL) {
            self.cells.extend((0..width).step_by(CELL).map(|left| {
                let extent = [
                    (height - top).min(CELL),
                    (width - left).min(CELL).div_ceil(4),
                ];
                Cell {
                    extent: extent.map(|length| length as u16),
                    ..Cell::default()
                }
            }));
        }
        self.unsorted.clear();
        let mut tile = Tile {
            cells: &mut self.cells[first..],
            pieces: &mut self.unsorted,
            columns,
            size: [width as f64, height as f64],
        };
        let inside = |[x, y]: [f64; 2]| [x - f64::from(window.left), f64::from(window.top) - y];
        for curve in curves {
            // The turn to y down reverses the sign, and swapping the ends restores it.
            tile.add([curve.to, curve.control, curve.from].map(inside));
        }

        let cells = &mut self.cells[first..];
        let mut next_piece = self.pieces.len() as u32;
        for band in cells.chunks_exact_mut(columns) {
            let mut sum = [0.0; CELL];
            for cell in band {
                sum = std::array::from_fn(|row| sum[row] + cell.backdrop[row]);
                (cell.backdrop, cell.first_piece) = (sum, next_piece);
                next_piece += std::mem::take(&mut cell.piece_count);
            }
        }
        if self.unsorted.is_empty() {
            let all = |value: f32| {
                let starts = cells.iter().step_by(columns);
                let mut rows =
                    starts.flat_map(|cell| &cell.backdrop[..usize::from(cell.extent[0])]);
                rows.all(|coverage| (coverage - value).abs() < 0.5 / 255.0)
            };
            let uniform = [(0.0, Binned::Empty), (1.0, Binned::Solid)];
            if let Some((_, binned)) = uniform.into_iter().find(|&(value, _)| all(value)) {
                self.cells.truncate(first);
                return binned;
            }
        }
        self.pieces.resize(next_piece as usize, Piece::default());
        for &(index, piece) in &self.unsorted {
            let cell = &mut cells[index];
            self.pieces[(cell.first_piece + cell.piece_count) as usize] = piece;
            cell.piece_count += 1;
        }
        Binned::Cells(first..self.cells.len())
    }

    /// Moves another thread's cells to the end of these.
    pub(crate) fn append(&mut self, other: &mut Self) {
        let shift = self.pieces.len() as u32;
        let shifted = |cell: Cell| Cell {
            first_piece: cell.first_piece + shift,
            ..cell
        };
        self.cells.extend(other.cells.drain(..).map(shifted));
        self.pieces.append(&mut other.pieces);
    }
}

type Quadratic = [[f64; 2]; 3];
const X: usize = 0;
const Y: usize = 1;

struct Tile<'a> {
    cells: &'a mut [Cell],
    pieces: &'a mut Vec<(usize, Piece)>,
    columns: usize,
    size: [f64; 2],
}

impl Tile<'_> {
    fn add(&mut self, curve: Quadratic) {
        let sign = if curve[0][Y] < curve[2][Y] { 1.0 } else { -1.0 };
        let mut rest = rising(curve, Y);
        let [width, height] = self.size;
        if rest[2][Y] <= 0.0 || rest[0][Y] >= height || rest[0][X].min(rest[2][X]) >= width {
            return;
        }
        if rest[0][Y] < 0.0 {
            rest = split(rest, Y, 0.0).1;
        }
        for band in rest[0][Y] as usize / CELL.. {
            let bottom = (((band + 1) * CELL) as f64).min(height);
            if rest[2][Y] <= bottom {
                return self.add_to_band(rest, band, sign);
            }
            let (above, below) = split(rest, Y, bottom);
            self.add_to_band(above, band, sign);
            if bottom == height {
                return;
            }
            rest = below;
        }
    }

    fn add_to_band(&mut self, curve: Quadratic, band: usize, sign: f32) {
        let mut rest = rising(curve, X);
        if rest[2][X] <= 0.0 {
            return self.shade(&rest, band, 0, sign);
        }
        if rest[0][X] < 0.0 {
            let (outside, inside) = split(rest, X, 0.0);
            self.shade(&outside, band, 0, sign);
            rest = inside;
        }
        if rest[0][X] >= self.size[X] {
            return;
        }
        for column in rest[0][X] as usize / CELL..self.columns {
            let right = ((column + 1) * CELL) as f64;
            if rest[2][X] <= right {
                return self.add_to_cell(rest, band, column, sign);
            }
            let (inside, beyond) = split(rest, X, right);
            self.add_to_cell(inside, band, column, sign);
            rest = beyond;
        }
    }

    fn add_to_cell(&mut self, curve: Quadratic, band: usize, column: usize, sign: f32) {
        let (left, top) = ((column * CELL) as f64, (band * CELL) as f64);
        let mut piece = rising(curve, Y).map(|[x, y]| [(x - left) as f32, (y - top) as f32]);
        if sign < 0.0 {
            piece.reverse();
        }
        let index = band * self.columns + column;
        self.pieces.push((index, piece));
        self.cells[index].piece_count += 1;
        if column + 1 < self.columns {
            self.shade(&curve, band, column + 1, sign);
        }
    }

    /// Adds a curve's height in each row to the backdrop that starts at `column`.
    fn shade(&mut self, curve: &Quadratic, band: usize, column: usize, sign: f32) {
        let [from, to] = [curve[0], curve[2]].map(|end| (end[Y] - (band * CELL) as f64) as f32);
        let (top, bottom) = (from.min(to), from.max(to));
        let backdrop = &mut self.cells[band * self.columns + column].backdrop;
        for (row, coverage) in backdrop.iter_mut().enumerate() {
            let row = row as f32;
            *coverage += sign * ((bottom - row).clamp(0.0, 1.0) - (top - row).clamp(0.0, 1.0));
        }
    }
}

/// The curve, reversed if need be so that it rises along `axis`.
fn rising([from, control, to]: Quadratic, axis: usize) -> Quadratic {
    if from[axis] <= to[axis] {
        [from, control, to]
    } else {
        [to, control, from]
    }
}

/// The two parts of a curve that rises along `axis`, on each side of `border`.
fn split([from, control, to]: Quadratic, axis: usize, border: f64) -> (Quadratic, Quadratic) {
    let (speed, distance) = (control[axis] - from[axis], border - from[axis]);
    let bend = to[axis] - control[axis] - speed;
    // This form of the root has no cancellation, and holds for straight lines too.
    let divisor = speed + (speed * speed + bend * distance).max(0.0).sqrt();
    let t = (distance / divisor.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    let between = |a: [f64; 2], b: [f64; 2]| [X, Y].map(|axis| a[axis] + t * (b[axis] - a[axis]));
    let (before, after) = (between(from, control), between(control, to));
    let mut middle = between(before, after);
    middle[axis] = border;
    ([from, before, middle], [middle, after, to])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(from: [f64; 2], to: [f64; 2]) -> Curve {
        Curve {
            from,
            control: [X, Y].map(|axis| (from[axis] + to[axis]) / 2.0),
            to,
        }
    }

    /// A diamond that touches the sides of the square from (0, 0) to (`side`, `side`).
    fn diamond(side: f64) -> [Curve; 4] {
        let half = side / 2.0;
        let corners = [[half, 0.0], [0.0, half], [half, side], [side, half]];
        std::array::from_fn(|index| line(corners[index], corners[(index + 1) % 4]))
    }

    #[test]
    fn tiles_that_the_edge_misses_need_no_cells() {
        let mut bins = Bins::default();
        let window = |left, top| Window {
            left,
            top,
            width: 100,
            height: 100,
        };
        assert!(matches!(
            bins.add(&diamond(1000.0), window(450, 550)),
            Binned::Solid
        ));
        assert!(matches!(
            bins.add(&diamond(1000.0), window(890, 110)),
            Binned::Empty
        ));
        assert!(bins.cells.is_empty() && bins.pieces.is_empty());
    }

    #[test]
    fn pieces_grow_with_the_length_of_the_outline_and_stay_in_their_cells() {
        for side in [256, 1024] {
            let mut bins = Bins::default();
            let window = Window {
                left: 0,
                top: side as i32,
                width: side,
                height: side,
            };
            bins.add(&diamond(f64::from(side) - 3.3), window);
            let cells_along = side as usize / CELL;
            assert!((2 * cells_along..=4 * cells_along + 4).contains(&bins.pieces.len()));
            let mut values = bins.pieces.iter().flatten().flatten();
            assert!(values.all(|value| (-1e-4..=16.0001).contains(value)));
        }
    }
}
