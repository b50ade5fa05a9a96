//! How coverage changes from each row of pixels to the next.

use fearless_simd::{f32x8, i8x32, i16x8, i16x16, i32x8, prelude::*, u8x32};

use crate::scan::pieces::{LANE_INDICES, LANES};

/// The bits of a change that are finer than a level of gray.
const FINE_BITS: u32 = 6;
/// The area of a pixel.
pub(super) const FULL: f32 = (255 << FINE_BITS) as f32;
/// Columns are stored in blocks of this many, each from its top row to one past its last.
pub(super) const BLOCK: usize = 32;

/// Cells wrap around, since only their sums need to be in range.
pub(super) struct Changes<'a> {
    cells: &'a mut [i16],
    blocks: usize,
    height: usize,
}

/// What to add to eight cells, and then to the cells below them.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(super) struct Areas {
    indices: [i32; LANES],
    areas: [i16; 2 * LANES],
}

/// A position across the window, so that the difference of two is an area.
#[inline(always)]
pub(super) fn quantized<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    (x * FULL).round_ties_even()
}

impl<'a> Changes<'a> {
    #[inline]
    pub fn new(zeros: &'a mut Vec<i16>, width: usize, height: usize) -> Self {
        let blocks = width.div_ceil(BLOCK);
        let len = blocks * BLOCK * (height + 1);
        if zeros.len() < len + BLOCK {
            zeros.resize(len + BLOCK, 0);
        }
        let aligned = zeros.as_ptr().align_offset(size_of::<[i16; BLOCK]>()) % BLOCK;
        Self {
            cells: &mut zeros[aligned..aligned + len],
            blocks,
            height,
        }
    }

    /// Gives eight pixels their `own` areas, and those below them `own` and `rest`.
    #[inline(always)]
    pub fn areas<S: Simd>(
        &self,
        [column, row]: [i32x8<S>; 2],
        own: i32x8<S>,
        rest: i32x8<S>,
    ) -> Areas {
        let block_start = (column & -(BLOCK as i32)) * self.height as i32;
        Areas {
            indices: (block_start + column + row * BLOCK as i32).to_array(),
            areas: own.saturating_narrow(rest).to_array(),
        }
    }

    #[inline(always)]
    pub fn add(&mut self, Areas { indices, areas }: &Areas) {
        for lane in 0..LANES {
            let index = indices[lane] as u32 as usize;
            let cells = &mut self.cells[index..=index + BLOCK];
            cells[0] = cells[0].wrapping_add(areas[lane]);
            cells[BLOCK] = cells[BLOCK].wrapping_add(areas[LANES + lane]);
        }
    }

    /// Adds the horizontal lines in some lanes.
    #[inline(always)]
    pub fn add_level_lines<S: Simd>(
        &mut self,
        [from, to]: [f32x8<S>; 2],
        y: f32x8<S>,
        lanes: impl Iterator<Item = usize>,
    ) {
        let simd = y.simd;
        let row = y.floor().min(self.height as i32 as f32 - 1.0);
        let (share_above, row) = (y - row, row.to_int::<i32x8<S>>());
        let first = from.min(to).to_int::<i32x8<S>>() & -(LANES as i32);
        let end = from.max(to).ceil().to_int::<i32x8<S>>();
        let (from, to) = (quantized(from), quantized(to));
        for lane in lanes.map(|lane| lane % LANES) {
            let mut column = first[lane] as u32 as usize;
            loop {
                let sides = (f32x8::load_array(simd, LANE_INDICES) + column as i32 as f32) * FULL;
                let width =
                    (to[lane] - sides).max(0.0).min(FULL) - (from[lane] - sides).max(0.0).min(FULL);
                let rest = (width * share_above[lane]).round_ties_even();
                let (own, rest) = (width - rest)
                    .to_int::<i32x8<S>>()
                    .saturating_narrow(rest.to_int())
                    .split();
                let index =
                    column / BLOCK * BLOCK * self.height + column + row[lane] as usize * BLOCK;
                let index = index as u32 as usize;
                let cells = &mut self.cells[index..index + BLOCK + LANES];
                (i16x8::from_slice(simd, &cells[..LANES]) + own).store_slice(&mut cells[..LANES]);
                (i16x8::from_slice(simd, &cells[BLOCK..]) + rest).store_slice(&mut cells[BLOCK..]);
                column += LANES;
                if column >= end[lane] as u32 as usize {
                    break;
                }
            }
        }
    }

    /// Sums each column into `pixels`, and clears the cells. The last block spills past the ends of
    /// its rows, so it goes first.
    #[inline(always)]
    pub fn add_up<S: Simd>(self, simd: S, pixels: &mut [u8], stride: usize) {
        let lines = self.cells.as_chunks_mut::<BLOCK>().0;
        for block in (0..self.blocks).rev() {
            let (rows, spare) = lines[block * (self.height + 1)..].split_at_mut(self.height);
            let (mut left, mut right) = (i16x16::splat(simd, 0), i16x16::splat(simd, 0));
            let mut at = (block * BLOCK) as u32;
            for row in rows {
                left += i16x16::from_slice(simd, &row[..BLOCK / 2]);
                right += i16x16::from_slice(simd, &row[BLOCK / 2..]);
                *row = [0; BLOCK];
                levels(left, right).store_slice(&mut pixels[at as usize..at as usize + BLOCK]);
                at += stride as u32;
            }
            spare[0] = [0; BLOCK];
        }
    }
}

#[inline(always)]
fn levels<S: Simd>(left: i16x16<S>, right: i16x16<S>) -> u8x32<S> {
    // Narrowing saturates to signed bytes, so levels are counted from 128 for a moment.
    const BIAS: i16 = (1 << FINE_BITS) / 2 - (128 << FINE_BITS);
    let signed: i8x32<S> =
        ((left.abs() + BIAS) >> FINE_BITS).saturating_narrow((right.abs() + BIAS) >> FINE_BITS);
    (signed ^ i8::MIN).bitcast()
}
