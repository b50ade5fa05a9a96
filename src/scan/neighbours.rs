//! Finds the pieces whose boxes touch, in a path that has too many to try every two.
//!
//! The boxes are halved again and again. Touching ones lie within one half, or in the parts of both
//! halves that reach each other.

use super::{Bounds, Pieces, crossings::Cuts};
use crate::error::Result;

/// Up to this many pairs are all tried.
const FEW_PAIRS: usize = 128;
/// Looking at this many boxes takes about as long as comparing two curves.
const BOXES_PER_STEP: usize = 64;

#[derive(Clone, Copy)]
struct Entry {
    bounds: Bounds,
    index: u32,
}

type Visit<'a> = &'a mut dyn FnMut([usize; 2], &mut Cuts) -> Result<()>;

struct Search<'a> {
    cuts: &'a mut Cuts,
    visit: Visit<'a>,
    count: usize,
}

/// Visits the boxes that touch and are not next to each other in the list, taken as a ring, the
/// lower index first. The search counts against the limits of `cuts`.
pub(super) fn for_touching_pairs<'a>(
    pieces: &Pieces,
    cuts: &'a mut Cuts,
    visit: Visit<'a>,
) -> Result<()> {
    let mut entries = Vec::from_iter(pieces.iter().zip(0..).map(|(piece, index)| {
        let mut bounds = Bounds::default();
        bounds.include(piece.from);
        bounds.include(piece.to);
        Entry { bounds, index }
    }));
    let count = entries.len();
    Search { cuts, visit, count }.within(&mut entries)
}

impl Search<'_> {
    fn within(&mut self, group: &mut [Entry]) -> Result<()> {
        if group.len() <= (2 * FEW_PAIRS).isqrt() {
            self.spend(FEW_PAIRS)?;
            return (1..group.len()).try_for_each(|at| self.try_all(&group[..at], &group[at..=at]));
        }
        let (low, high) = halves(group);
        self.within(low)?;
        self.within(high)?;
        self.between(low, high)
    }

    fn between(&mut self, a: &mut [Entry], b: &mut [Entry]) -> Result<()> {
        self.spend(a.len() + b.len())?;
        let a = reaching(a, around(b));
        let b = reaching(b, around(a));
        if a.len().saturating_mul(b.len()) <= FEW_PAIRS {
            return self.try_all(a, b);
        }
        let (more, fewer) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let (low, high) = halves(more);
        self.between(low, fewer)?;
        self.between(high, fewer)
    }

    fn try_all(&mut self, some: &[Entry], others: &[Entry]) -> Result<()> {
        for a in some {
            for b in others.iter().filter(|b| touch(a.bounds, b.bounds)) {
                let [first, last] =
                    [a.index.min(b.index), a.index.max(b.index)].map(|i| i as usize);
                if (2..self.count - 1).contains(&(last - first)) {
                    (self.visit)([first, last], self.cuts)?;
                }
            }
        }
        Ok(())
    }

    fn spend(&mut self, boxes: usize) -> Result<()> {
        self.cuts.steps += (boxes / BOXES_PER_STEP) as u32;
        self.cuts.step()
    }
}

fn touch(a: Bounds, b: Bounds) -> bool {
    (a.min[0] <= b.max[0])
        & (a.min[1] <= b.max[1])
        & (b.min[0] <= a.max[0])
        & (b.min[1] <= a.max[1])
}

fn around(group: &[Entry]) -> Bounds {
    let mut whole = Bounds::default();
    for entry in group {
        whole.include(entry.bounds.min);
        whole.include(entry.bounds.max);
    }
    whole
}

/// Moves the boxes that touch `bounds` to the front, and returns them.
fn reaching(group: &mut [Entry], bounds: Bounds) -> &mut [Entry] {
    let mut kept = 0;
    for at in 0..group.len() {
        if touch(group[at].bounds, bounds) {
            group.swap(kept, at);
            kept += 1;
        }
    }
    &mut group[..kept]
}

/// Divides by the line that the fewest boxes are likely to lie across.
fn halves(group: &mut [Entry]) -> (&mut [Entry], &mut [Entry]) {
    let whole = around(group);
    let length = |bounds: Bounds, axis: usize| bounds.max[axis] - bounds.min[axis];
    let depth = |axis: usize| match length(whole, axis) {
        0.0 => f32::INFINITY,
        whole => {
            group
                .iter()
                .map(|entry| length(entry.bounds, axis))
                .sum::<f32>()
                / whole
        }
    };
    let axis = usize::from(depth(1) < depth(0));
    let centre = |entry: &Entry| entry.bounds.min[axis] + entry.bounds.max[axis];
    let middle = group.len() / 2;
    group.select_nth_unstable_by(middle, |a, b| centre(a).total_cmp(&centre(b)));
    group.split_at_mut(middle)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::{
        random::Random,
        scan::{Path, tests::polygons},
    };

    fn polygon(points: impl Iterator<Item = [f64; 2]>) -> Path {
        polygons(&[&Vec::from_iter(points)])
    }

    fn search(path: &Path) -> (Vec<[usize; 2]>, u32) {
        let (mut visited, mut cuts) = (Vec::new(), Cuts::default());
        for_touching_pairs(path.pieces(), &mut cuts, &mut |pair, _| {
            visited.push(pair);
            Ok(())
        })
        .unwrap();
        visited.sort_unstable();
        (visited, cuts.steps)
    }

    #[test]
    fn each_touching_pair_is_visited_once() {
        let mut random = Random(1);
        for count in (3..40).chain([100, 300, 700]) {
            // Walks on a grid, whose boxes often share just a side or a corner.
            for stride in [1, 3, 40] {
                let mut pen = [0.0; 2];
                let path = polygon((0..count).map(|_| {
                    pen = pen.map(|at| at + random.below(2 * stride + 1) as f64 - stride as f64);
                    pen
                }));
                let pieces = Vec::from_iter(path.pieces().iter());
                let count = pieces.len();
                let meet_on = |[a, b]: [usize; 2], axis| {
                    let (a, b) = (pieces[a].span(axis), pieces[b].span(axis));
                    a.0.max(b.0) <= a.1.min(b.1)
                };
                let pairs = (0..count).flat_map(|a| (a + 2..count).map(move |b| [a, b]));
                let touching = pairs.filter(|&[a, b]| {
                    b - a < count - 1 && meet_on([a, b], 0) && meet_on([a, b], 1)
                });
                assert_eq!(search(&path).0, touching.collect::<Vec<_>>());
            }
        }
    }

    #[test]
    fn ten_times_the_pieces_take_about_ten_times_the_steps() {
        let circle = |at: u32, count: u32| {
            let (sine, cosine) = (TAU * f64::from(at) / f64::from(count)).sin_cos();
            [1000.0 * cosine, 1000.0 * sine]
        };
        let comb = |at: u32, _| [f64::from(at / 2), f64::from(at.div_ceil(2) % 2) * 1e6];
        let lying_comb = |at: u32, _| [f64::from(at.div_ceil(2) % 2) * 1e6, f64::from(at / 2)];
        let spiral = |at: u32, _| {
            let side = |at: u32| f64::from(at / 2) * if at % 4 < 2 { 1.0 } else { -1.0 };
            [side(at), side(at + 1)]
        };
        let shapes: [fn(u32, u32) -> [f64; 2]; 4] = [circle, comb, lying_comb, spiral];
        for shape in shapes {
            let steps = |count| search(&polygon((0..count).map(|at| shape(at, count)))).1;
            let [fewer, more] = [5000, 50_000].map(steps);
            assert!(more < 18 * fewer, "{fewer} steps, then {more}");
        }
    }
}
