//! Exact signed areas of monotone quadratics.
//!
//! A piece adds, to each pixel that it passes, the area below it, and to every pixel further down
//! that column its whole width. The [`Changes`] from each row to the next hold that in two cells,
//! and upright pieces add nothing. Coordinates here start at the window's top left, with y down.
//!
//! Areas are whole numbers, so the widths in a column cancel exactly, and no multiply is fused with
//! an add, so the result is the same on every processor.

mod changes;
mod visits;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use super::{
    Bounds, Curve, Piece, Window,
    pieces::{Eight, Pieces, set_bits},
};
use crate::error::{Error, Result};
use changes::{BLOCK, Changes};
use visits::Visits;

/// The most pixels that the edges of one outline may pass: a few tenths of a second.
const MAX_VISITS: usize = 50_000_000;
/// Larger windows are done in upright strips of about this many pixels, which stay in the cache.
const STRIP_AREA: usize = 1 << 18;

#[derive(Debug, Default)]
pub(super) struct Accumulator {
    /// All zero between uses.
    cells: Vec<i16>,
    visits: Box<Visits>,
    clipped: Pieces,
}

impl Accumulator {
    /// Sets `pixels` to the magnitude of the signed area that the pieces enclose, in `window`.
    #[inline]
    pub fn fill(&mut self, level: Level, lists: &[&Pieces], window: Window, pixels: &mut Vec<u8>) {
        let (width, height) = (window.width as usize, window.height as usize);
        // Whole blocks are stored, so the last row may overrun.
        pixels.resize(window.area() + BLOCK, 0);
        if window.area() > STRIP_AREA {
            self.fill_in_strips(level, lists, window, pixels);
        } else if window.area() > 0 {
            let changes = Changes::new(&mut self.cells, width, height);
            let corner = [window.left as f32, window.top as f32];
            draw(
                level,
                lists,
                corner,
                &mut self.visits,
                changes,
                (pixels, width),
            );
        }
        pixels.truncate(window.area());
    }

    #[inline(never)]
    fn fill_in_strips(
        &mut self,
        level: Level,
        lists: &[&Pieces],
        window: Window,
        pixels: &mut [u8],
    ) {
        let (width, height) = (window.width as usize, window.height as usize);
        let strip_width = (STRIP_AREA / height).next_multiple_of(BLOCK);
        // From the right, since a strip's last block spills into the start of the next row.
        for start in (0..width).step_by(strip_width).rev() {
            let columns = strip_width.min(width - start);
            let (left, top) = (f64::from(window.left) + start as f64, f64::from(window.top));
            self.clipped.clear();
            for piece in lists.iter().flat_map(|list| list.iter()) {
                let (low, high) = piece.span(0);
                if f64::from(high) > left && f64::from(low) < left + columns as f64 {
                    let part = Curve::from(&piece).relative_to([left, top]).between(
                        0,
                        0.0,
                        columns as f64,
                    );
                    self.clipped.push(
                        part.narrowed()
                            .kept_within([0.0, -(height as f32)], [columns as f32, 0.0]),
                    );
                }
            }
            let changes = Changes::new(&mut self.cells, columns, height);
            draw(
                level,
                &[&self.clipped],
                [0.0; 2],
                &mut self.visits,
                changes,
                (&mut pixels[start..], width),
            );
        }
    }
}

/// Refuses pieces that would take too long to fill.
#[inline]
pub(super) fn check_length(lists: &[&Pieces], window: Window) -> Result<()> {
    let count: usize = lists.iter().map(|list| list.len()).sum();
    let length = |piece: Piece| {
        ((piece.to[0] - piece.from[0]).abs() + (piece.to[1] - piece.from[1]).abs()) as u64
    };
    let lengths = lists.iter().flat_map(|list| list.iter()).map(length);
    if count.saturating_mul((window.width + window.height) as usize) > MAX_VISITS
        && lengths.sum::<u64>() > MAX_VISITS as u64
    {
        return Err(Error::limit(format!(
            "the outline's edges are over {MAX_VISITS} pixels long"
        )));
    }
    Ok(())
}

/// Draws pieces that lie within `changes` when measured from `corner`, into rows of a stride.
fn draw(
    level: Level,
    lists: &[&Pieces],
    corner: [f32; 2],
    visits: &mut Visits,
    mut changes: Changes,
    (pixels, stride): (&mut [u8], usize),
) {
    dispatch!(level, simd => {
        visits.clear();
        for pieces in lists {
            add_pieces(simd, pieces, corner, visits, &mut changes);
        }
        visits.finish(simd, &mut changes);
        changes.add_up(simd, pixels, stride);
    });
}

#[inline(always)]
fn add_pieces<S: Simd>(
    simd: S,
    pieces: &Pieces,
    [left, top]: [f32; 2],
    visits: &mut Visits,
    changes: &mut Changes,
) {
    for number in 0..pieces.batch_count() {
        let (Eight { x, y }, present) = (
            pieces.batch(simd, number),
            pieces.is_present(simd, number).to_bitmask(),
        );
        let x: [f32x8<S>; 3] = [x[0] - left, x[1] - left, x[2] - left];
        let y = [top - y[0], top - y[1], top - y[2]];
        let (has_width, is_level) = (
            present & !x[0].simd_eq(x[2]).to_bitmask(),
            y[0].simd_eq(y[2]).to_bitmask(),
        );
        if has_width & is_level != 0 {
            changes.add_level_lines([x[0], x[2]], y[0], set_bits(has_width & is_level));
        }
        visits.add(Eight { x, y }, has_width & !is_level, changes);
    }
}

/// Makes `closed` enclose what lies right of each of `edges`, as far as the side of `bounds`.
pub(super) fn close_rightward(edges: &[Piece], bounds: Bounds, closed: &mut Pieces) {
    let ([left, bottom], [right, top]) = (bounds.min, bounds.max);
    closed.clear();
    let mut pen = [right, top];
    for edge in edges
        .iter()
        .map(|edge| edge.kept_within([left, bottom], [right, top]))
    {
        if pen[1] != edge.from[1] {
            closed.push(Piece::line(pen, [right, pen[1]]));
            pen = [right, edge.from[1]];
        }
        if pen != edge.from {
            closed.push(Piece::line(pen, edge.from));
        }
        if edge.from[0] != edge.to[0] {
            closed.push(edge);
        }
        pen = edge.to;
    }
    if pen[0] != right {
        closed.push(Piece::line(pen, [right, pen[1]]));
    }
}
