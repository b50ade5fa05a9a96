//! A list of pieces with each coordinate in a row of its own, so that eight fill a vector.

use fearless_simd::{f32x8, i32x8, mask32x8, prelude::*};

use super::Piece;

pub(super) const LANES: usize = 8;
pub(super) const LANE_INDICES: [f32; LANES] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];

/// Eight pieces' starts, controls and ends on each axis.
#[derive(Clone, Copy)]
pub(super) struct Eight<S: Simd> {
    pub x: [f32x8<S>; 3],
    pub y: [f32x8<S>; 3],
}

impl<S: Simd> Eight<S> {
    #[inline(always)]
    pub fn load<const LEN: usize>(simd: S, rows: &[[f32; LEN]; 6], at: usize) -> Self {
        let mut vectors = [f32x8::splat(simd, 0.0); 6];
        for (vector, row) in vectors.iter_mut().zip(rows) {
            *vector = f32x8::from_slice(simd, &row[at..at + LANES]);
        }
        let [x0, x1, x2, y0, y1, y2] = vectors;
        Self {
            x: [x0, x1, x2],
            y: [y0, y1, y2],
        }
    }

    #[inline(always)]
    pub fn piece(&self, lane: usize) -> Piece {
        let Self { x, y } = self;
        Piece {
            from: [x[0][lane], y[0][lane]],
            control: [x[1][lane], y[1][lane]],
            to: [x[2][lane], y[2][lane]],
        }
    }
}

/// The rows of an [`Eight`] at rest.
pub(crate) type Rows = [[f32; LANES]; 6];

/// Pieces to a block. Rows at fixed distances need one bounds check for all six.
const BLOCK: usize = 64;

/// The rows of an [`Eight`], each with room for a vector to overrun.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Block([[f32; BLOCK + LANES]; 6]);

#[derive(Clone, Debug, Default)]
pub(super) struct Pieces {
    blocks: Vec<Block>,
    len: usize,
}

impl Pieces {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// The block that the next piece goes in, and its place there.
    #[inline(always)]
    fn room(&mut self) -> (&mut Block, usize) {
        if self.blocks.len() <= self.len / BLOCK {
            self.grow();
        }
        (&mut self.blocks[self.len / BLOCK], self.len % BLOCK)
    }

    #[cold]
    fn grow(&mut self) {
        self.blocks.push(Block([[0.0; BLOCK + LANES]; 6]));
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Piece {
        debug_assert!(index < self.len);
        let (Block([x0, x1, x2, y0, y1, y2]), at) = (&self.blocks[index / BLOCK], index % BLOCK);
        Piece {
            from: [x0[at], y0[at]],
            control: [x1[at], y1[at]],
            to: [x2[at], y2[at]],
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Piece> {
        (0..self.len).map(|index| self.get(index))
    }

    #[inline(always)]
    pub fn batch_count(&self) -> usize {
        self.len.div_ceil(LANES)
    }

    /// The last batch's spare lanes hold anything: see [`is_present`](Self::is_present).
    #[inline(always)]
    pub fn batch<S: Simd>(&self, simd: S, number: usize) -> Eight<S> {
        Eight::load(
            simd,
            &self.blocks[number / (BLOCK / LANES)].0,
            number * LANES % BLOCK,
        )
    }

    /// The lanes of a batch that hold a piece.
    #[inline(always)]
    pub fn is_present<S: Simd>(&self, simd: S, number: usize) -> mask32x8<S> {
        i32x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7])
            .simd_lt((self.len - number * LANES) as i32)
    }

    #[inline(always)]
    pub fn push(&mut self, piece: Piece) {
        let (Block(rows), at) = self.room();
        for (row, value) in rows.iter_mut().zip(piece.coordinates()) {
            row[at] = value;
        }
        self.len += 1;
    }

    /// Adds the lanes that `kept` picks.
    #[inline(always)]
    pub fn append<S: Simd>(&mut self, Eight { x, y }: Eight<S>, kept: mask32x8<S>) {
        let vectors = [
            x[0].compress(kept),
            x[1].compress(kept),
            x[2].compress(kept),
            y[0].compress(kept),
            y[1].compress(kept),
            y[2].compress(kept),
        ];
        let (Block(rows), at) = self.room();
        for (row, vector) in rows.iter_mut().zip(vectors) {
            vector.store_slice(&mut row[at..at + LANES]);
        }
        let count = kept.to_bitmask().count_ones() as usize;
        self.len += count;
        if at + count > BLOCK {
            self.carry_overrun();
        }
    }

    #[inline(never)]
    fn carry_overrun(&mut self) {
        self.room();
        if let [Block(full), Block(next), ..] = &mut self.blocks[self.len / BLOCK - 1..] {
            for (next, full) in next.iter_mut().zip(full) {
                next[..LANES].copy_from_slice(&full[BLOCK..]);
            }
        }
    }

    /// Adds its batches to a list.
    pub fn store(&self, batches: &mut Vec<Rows>) {
        batches.extend((0..self.batch_count()).map(|number| {
            let (Block(rows), at) = (
                &self.blocks[number * LANES / BLOCK],
                number % (BLOCK / LANES),
            );
            std::array::from_fn(|row| rows[row].as_chunks().0[at])
        }));
    }

    /// Becomes `len` stored pieces, with `place` applied to each coordinate and its axis.
    #[inline]
    pub fn load(&mut self, batches: &[Rows], len: usize, place: impl Fn(f32, usize) -> f32) {
        for (number, batch) in batches.iter().enumerate() {
            self.len = number * LANES;
            let (Block(rows), at) = self.room();
            for index in 0..6 {
                for lane in 0..LANES {
                    rows[index][at + lane] = place(batch[index][lane], index / 3);
                }
            }
        }
        self.len = len;
    }

    /// Becomes `source` with `change` applied to the coordinates on one axis.
    pub fn set_mapped(&mut self, source: &Self, axis: usize, change: impl Fn(f32) -> f32) {
        self.blocks.clear();
        self.blocks
            .extend_from_slice(&source.blocks[..source.len.div_ceil(BLOCK)]);
        self.len = source.len;
        for (number, Block(rows)) in self.blocks.iter_mut().enumerate() {
            let count = (source.len - number * BLOCK)
                .min(BLOCK)
                .next_multiple_of(LANES);
            for row in &mut rows[3 * axis..][..3] {
                row[..count]
                    .iter_mut()
                    .for_each(|value| *value = change(*value));
            }
        }
    }
}

/// The lowest `count` bits, for a count below 64.
#[inline(always)]
pub(super) fn low_bits(count: usize) -> u64 {
    (1 << count) - 1
}

/// The positions of the set bits, from the lowest.
#[inline(always)]
pub(super) fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Each lane's neighbour on the left; the first lane gets the last of `earlier`.
#[inline(always)]
pub(super) fn previous<S: Simd>(earlier: f32x8<S>, vector: f32x8<S>) -> f32x8<S> {
    earlier.slide::<7>(vector)
}

/// Where 2·slope·t + bend·t² reaches a positive distance; past 1 if it never does. This root
/// never cancels.
#[inline(always)]
pub(super) fn solve<S: Simd>(slope: f32x8<S>, bend: f32x8<S>, distance: f32x8<S>) -> f32x8<S> {
    distance / ((distance * bend + slope * slope).max(0.0).sqrt() + slope)
}
