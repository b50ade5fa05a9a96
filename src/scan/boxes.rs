//! Coarse boxes around a path's pieces, compared 32 at a time.

use std::hint::select_unpredictable;

use fearless_simd::{i8x32, i32x8, prelude::*, u32x8};

use super::{
    Bounds, Pieces,
    piece::max,
    pieces::{Eight, LANES, low_bits},
};
use crate::error::Result;

const BOXES: usize = 32;

/// The boxes, on a grid of 252 steps across the path. Rounding keeps order, so boxes that touch
/// still do.
#[derive(Debug, Default)]
pub(super) struct Boxes {
    /// Rows of left, bottom, right and top sides. Each goes half way round the pieces again.
    sides: [Vec<i8>; 4],
    count: usize,
}

/// A bit for each lane in which two boxes touch.
#[inline(always)]
fn touching<S: Simd>(a: [i8x32<S>; 4], b: [i8x32<S>; 4]) -> u32 {
    let apart = a[0].simd_gt(b[2]) | a[1].simd_gt(b[3]) | b[0].simd_gt(a[2]) | b[1].simd_gt(a[3]);
    !(apart.to_bitmask() as u32)
}

impl Boxes {
    #[inline(always)]
    pub fn measure<S: Simd>(
        &mut self,
        simd: S,
        pieces: &Pieces,
        Bounds {
            min: low,
            max: high,
        }: Bounds,
    ) {
        let count = pieces.len();
        self.count = count;
        if self.sides[0].len() < count + count / 2 + 2 * BOXES {
            self.sides
                .iter_mut()
                .for_each(|row| row.resize(2 * (count + 2 * BOXES), 0));
        }
        let [centre_x, centre_y] = [(low[0] + high[0]) * 0.5, (low[1] + high[1]) * 0.5];
        let [scale_x, scale_y] = [
            126.0 / max(high[0] - centre_x, 1e-6),
            126.0 / max(high[1] - centre_y, 1e-6),
        ];
        let [lefts, bottoms, rights, tops] = &mut self.sides;
        fn groups(row: &mut [i8], count: usize) -> &mut [[i8; LANES]] {
            &mut row.as_chunks_mut().0[..count]
        }
        let batches = pieces.batch_count();
        let mut rows = [
            groups(lefts, batches),
            groups(bottoms, batches),
            groups(rights, batches),
            groups(tops, batches),
        ];
        for number in 0..batches {
            let Eight { x, y } = pieces.batch(simd, number);
            let left: i32x8<S> = ((x[0].min(x[2]) - centre_x) * scale_x).to_int();
            let right: i32x8<S> = ((x[0].max(x[2]) - centre_x) * scale_x).to_int();
            let lows = left.saturating_narrow(((y[0].min(y[2]) - centre_y) * scale_y).to_int());
            let highs = right.saturating_narrow(((y[0].max(y[2]) - centre_y) * scale_y).to_int());
            let sides = lows.saturating_narrow(highs).to_array();
            for (row, side) in rows.iter_mut().zip(sides.as_chunks().0) {
                row[number] = *side;
            }
        }
        for first in (0..=count / 2 / BOXES).map(|number| number * BOXES) {
            for row in &mut self.sides {
                row.copy_within(first..first + BOXES, count + first);
            }
        }
    }

    #[inline(always)]
    fn rows<const WIDTH: usize>(&self, first: usize) -> [&[i8]; 4] {
        let ([left, bottom, right, top], first) = (&self.sides, first as u32 as usize);
        let places = first..first + WIDTH;
        [
            &left[places.clone()],
            &bottom[places.clone()],
            &right[places.clone()],
            &top[places],
        ]
    }

    #[inline(always)]
    pub fn touch(&self, a: usize, b: usize) -> bool {
        let (a, b) = (self.rows::<1>(a), self.rows::<1>(b));
        (a[0][0] <= b[2][0]) & (a[1][0] <= b[3][0]) & (b[0][0] <= a[2][0]) & (b[1][0] <= a[3][0])
    }

    /// Visits the boxes that touch and are not next to each other in the list, taken as a ring, the
    /// lower index first. Any two are at most half way round the ring from each other.
    #[inline(always)]
    pub fn for_touching_pairs<S: Simd>(
        &self,
        simd: S,
        mut visit: impl FnMut([usize; 2]) -> Result<()>,
    ) -> Result<()> {
        let (count, mut first, mut nearest) = (self.count, 0, 2);
        while first < count && nearest <= count / 2 {
            let own = load(simd, self.rows::<BOXES>(first), 0);
            let others = self.rows::<{ 2 * BOXES }>(first + nearest);
            let (mut touches, mut found, present) =
                ([0; BOXES], 0, low_bits((count - first).min(BOXES)) as u32);
            for (further, touches) in touches[..(count / 2 + 1 - nearest).min(BOXES)]
                .iter_mut()
                .enumerate()
            {
                *touches = touching(own, load(simd, others, further)) & present;
            }
            for (number, &touches) in touches.as_chunks().0.iter().enumerate() {
                found |=
                    u32x8::load_array(simd, touches).simd_eq(0).to_bitmask() << (number * LANES);
            }
            // One loop over distances and lanes together has one exit to predict.
            let mut found = !found as u32;
            while found != 0 {
                let further = found.trailing_zeros() as usize;
                let (a, distance) = (
                    first + touches[further].trailing_zeros() as usize,
                    nearest + further,
                );
                touches[further] &= touches[further] - 1;
                found &= found - u32::from(touches[further] == 0);
                let wraps = a + distance >= count;
                // Opposite boxes are found from both sides.
                if !(wraps & (2 * distance == count)) {
                    visit(select_unpredictable(
                        wraps,
                        [(a + distance).wrapping_sub(count), a],
                        [a, a + distance],
                    ))?;
                }
            }
            nearest += BOXES;
            if nearest > count / 2 {
                (first, nearest) = (first + BOXES, 2);
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, [left, bottom, right, top]: [&[i8]; 4], first: usize) -> [i8x32<S>; 4] {
    [
        i8x32::from_slice(simd, &left[first..first + BOXES]),
        i8x32::from_slice(simd, &bottom[first..first + BOXES]),
        i8x32::from_slice(simd, &right[first..first + BOXES]),
        i8x32::from_slice(simd, &top[first..first + BOXES]),
    ]
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;
    use crate::{random::Random, scan::Path};

    #[test]
    fn each_touching_pair_is_visited_once() {
        let (mut random, mut boxes) = (Random(1), Boxes::default());
        for count in (3..200).rev() {
            let mut path = Path::default();
            for index in 0..count - 1 {
                path.line_to([f64::from(index % 40 + 1), random.below(30) as f64]);
            }
            path.close();
            let (bounds, mut visited) = (path.bounds().unwrap().unwrap(), Vec::new());
            dispatch!(Level::new(), simd => {
                boxes.measure(simd, path.pieces(), bounds);
                boxes.for_touching_pairs(simd, |pair| {
                    visited.push(pair);
                    Ok(())
                })
            })
            .unwrap();
            visited.sort_unstable();
            let count = path.pieces().len();
            let pairs = (0..count).flat_map(|a| (a + 2..count).map(move |b| [a, b]));
            let touching = pairs.filter(|&[a, b]| b - a < count - 1 && boxes.touch(a, b));
            assert_eq!(visited, touching.collect::<Vec<_>>());
        }
    }
}
