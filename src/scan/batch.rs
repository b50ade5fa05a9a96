//! Pieces side by side, eight to a vector, for work that treats them all alike.

use fearless_simd::{Level, dispatch, f32x4, f32x8, prelude::*};

use super::Piece;

pub(super) const LANES: usize = 8;
pub(super) const LANE_INDICES: [f32; LANES] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];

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
        dispatch!(level, simd => Self::transpose(simd, pieces, batches));
    }

    #[inline(always)]
    fn transpose<S: Simd>(simd: S, pieces: &[Piece], batches: &mut Vec<Self>) {
        batches.clear();
        for pieces in pieces.chunks(LANES) {
            let last = pieces.len() - 1;
            let (mut ends, mut controls) = (
                [f32x4::splat(simd, 0.0); LANES],
                [f32x4::splat(simd, 0.0); LANES],
            );
            for lane in 0..LANES {
                let Piece { from, to, control } = pieces[lane.min(last)];
                ends[lane] = f32x4::load_array(simd, [from[0], from[1], to[0], to[1]]);
                controls[lane] = f32x4::load_array(simd, [to[0], to[1], control[0], control[1]]);
            }
            let ([from_x, from_y, to_x, to_y], [_, _, control_x, control_y]) =
                (columns(ends), columns(controls));
            let is_spare = f32x8::load_array(simd, LANE_INDICES).simd_gt(last as i32 as f32);
            batches.push(Self {
                from: [
                    is_spare.select(to_x, from_x).to_array(),
                    is_spare.select(to_y, from_y).to_array(),
                ],
                control: [control_x.to_array(), control_y.to_array()],
                to: [to_x.to_array(), to_y.to_array()],
            });
        }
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

#[inline(always)]
fn columns<S: Simd>([a, b, c, d, e, f, g, h]: [f32x4<S>; LANES]) -> [f32x8<S>; 4] {
    let ([a, b, c, d], [e, f, g, h]) = (transposed([a, b, c, d]), transposed([e, f, g, h]));
    [a.combine(e), b.combine(f), c.combine(g), d.combine(h)]
}

#[inline(always)]
fn transposed<S: Simd>([a, b, c, d]: [f32x4<S>; 4]) -> [f32x4<S>; 4] {
    let ((ac_low, ac_high), (bd_low, bd_high)) = (a.interleave(c), b.interleave(d));
    let ((first, second), (third, fourth)) =
        (ac_low.interleave(bd_low), ac_high.interleave(bd_high));
    [first, second, third, fourth]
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
