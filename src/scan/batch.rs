//! Pieces side by side, eight to a vector, for work that treats them all alike.

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use super::Piece;

pub(super) const LANES: usize = 8;

/// The x and then the y coordinates of eight pieces' points.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(super) struct Batch {
    from: [[f32; LANES]; 2],
    control: [[f32; LANES]; 2],
    to: [[f32; LANES]; 2],
}

impl Batch {
    /// Refills `batches`. Spare lanes get pieces of no length, at a point of the path.
    pub fn gather(level: Level, pieces: &[Piece], batches: &mut Vec<Self>) {
        dispatch!(level, _ => Self::transpose(pieces, batches));
    }

    #[inline(always)]
    fn transpose(pieces: &[Piece], batches: &mut Vec<Self>) {
        let (whole, rest) = pieces.as_chunks();
        batches.clear();
        for pieces in whole {
            batches.push(Self::new(pieces));
        }
        if let Some(last) = rest.last() {
            let mut padded = [Piece::line(last.to, last.to); LANES];
            padded
                .iter_mut()
                .zip(rest)
                .for_each(|(lane, piece)| *lane = *piece);
            batches.push(Self::new(&padded));
        }
    }

    #[inline(always)]
    fn new(pieces: &[Piece; LANES]) -> Self {
        let mut batch = Self::default();
        for (lane, piece) in pieces.iter().enumerate() {
            [batch.from[0][lane], batch.from[1][lane]] = piece.from;
            [batch.control[0][lane], batch.control[1][lane]] = piece.control;
            [batch.to[0][lane], batch.to[1][lane]] = piece.to;
        }
        batch
    }

    /// The start, control and end on one axis.
    #[inline(always)]
    pub fn axis<S: Simd>(&self, simd: S, axis: usize) -> [f32x8<S>; 3] {
        [
            f32x8::load_array_ref(simd, &self.from[axis]),
            f32x8::load_array_ref(simd, &self.control[axis]),
            f32x8::load_array_ref(simd, &self.to[axis]),
        ]
    }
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
