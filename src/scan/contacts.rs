//! A cheap proof that no ink overlaps.
//!
//! Signed areas add up to the true coverage if, along every horizontal line, edges lead into ink and
//! out of it by turns. That can change along a contour only where it meets another edge. So a
//! [`Probe`] through each contour, and one on either side of each height at which edges touch,
//! vouches for the whole path. Pairs of pieces are ruled out in three steps, each dearer and rarer
//! than the last: coarse [`Boxes`]; a separating line; [`Cuts::add_meetings`].

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use super::{
    Bounds, Path,
    boxes::Boxes,
    crossings::{Cut, Cuts},
    neighbours,
    pieces::{Eight, LANES, previous, set_bits},
    probe::Probe,
    separation::{Pairs, part_at_corner},
};
use crate::error::Result;

/// Past this many cuts, or this many pieces times contours, a sweep costs less than probing.
const MOST_PROBED_CUTS: usize = 48;
const MOST_PROBING: usize = 1 << 18;
/// Past this many pieces, searching for [`neighbours`] costs less than trying every two boxes.
const MOST_BOXES: usize = 4096;

#[derive(Debug, Default)]
pub(super) struct Finder {
    boxes: Boxes,
    /// For each piece that starts a contour, the one that ends it; zero for the rest.
    closers: Vec<u32>,
    pairs: Pairs,
    cuts: Cuts,
    probe: Probe,
}

impl Finder {
    /// Whether the path's signed areas are provably its coverage. If not, [`cuts`](Self::cuts) has
    /// the heights at which its pieces meet.
    #[inline]
    pub fn is_simple(&mut self, level: Level, path: &Path, bounds: Bounds) -> Result<bool> {
        self.find_cuts(level, path, bounds)?;
        let is_one_loop = path.contours().len() == 1 && self.cuts.found.is_empty();
        Ok(is_one_loop || dispatch!(level, simd => self.probe(simd, path, bounds)))
    }

    #[inline]
    pub fn find_cuts(&mut self, level: Level, path: &Path, bounds: Bounds) -> Result<()> {
        self.cuts.clear();
        dispatch!(level, simd => {
            self.boxes.measure(simd, path.pieces(), bounds);
            self.check_corners(simd, path)?;
            match path.pieces().len() {
                ..=MOST_BOXES => self.check_pairs(simd, path),
                _ => self.check_neighbours(level, path),
            }
        })
    }

    pub fn steps(&self) -> usize {
        self.cuts.steps as usize
    }

    pub fn cuts(&self) -> &[Cut] {
        &self.cuts.found
    }

    /// Compares each piece with the one after it, which `check_pairs` leaves out.
    #[inline(always)]
    fn check_corners<S: Simd>(&mut self, simd: S, path: &Path) -> Result<()> {
        let pieces = path.pieces();
        let (mut earlier_x, mut earlier_y) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 0.0));
        for number in 0..pieces.batch_count() {
            let (Eight { x, y }, present) = (
                pieces.batch(simd, number),
                pieces.is_present(simd, number).to_bitmask(),
            );
            let (x, y) = (x[2] - x[0], y[2] - y[0]);
            let turns_back = (previous(earlier_x, x) * x)
                .max(previous(earlier_y, y) * y)
                .simd_lt(0.0);
            for index in
                set_bits(turns_back.to_bitmask() & present).map(|lane| number * LANES + lane)
            {
                let (before, piece) = (pieces.get(index - 1), pieces.get(index));
                if !part_at_corner(&before, &piece) && before.to == piece.from {
                    self.cuts.add_meetings(pieces, [index - 1, index])?;
                }
            }
            (earlier_x, earlier_y) = (x, y);
        }
        self.closers.clear();
        self.closers.resize(pieces.len(), 0);
        for contour in path.contours() {
            let (first, last) = (contour.start, contour.end - 1);
            self.closers[first] = last as u32;
            if !part_at_corner(&pieces.get(last), &pieces.get(first)) {
                self.cuts.add_meetings(pieces, [last, first])?;
            }
            // The next contour's first piece follows this one's last in the list.
            let next = if contour.end < pieces.len() {
                contour.end
            } else {
                0
            };
            if next != first && self.boxes.touch(last, next) {
                self.cuts.add_meetings(pieces, [last, next])?;
            }
        }
        Ok(())
    }

    /// Compares all other pieces whose boxes touch.
    #[inline(always)]
    fn check_pairs<S: Simd>(&mut self, simd: S, path: &Path) -> Result<()> {
        let Self {
            boxes,
            closers,
            pairs,
            cuts,
            ..
        } = self;
        let pieces = path.pieces();
        pairs.clear();
        boxes.for_touching_pairs(
            simd,
            #[inline(always)]
            |[first, last]| {
                let is_full = pairs.add(pieces, [first, last], closers[first] as usize != last);
                if is_full {
                    pairs.find_meetings(simd, pieces, cuts)
                } else {
                    Ok(())
                }
            },
        )?;
        pairs.find_meetings(simd, pieces, cuts)
    }

    /// As `check_pairs`, for a path of many pieces.
    #[cold]
    fn check_neighbours(&mut self, level: Level, path: &Path) -> Result<()> {
        let (pieces, pairs) = (path.pieces(), &mut self.pairs);
        let compare = |pairs: &mut Pairs, cuts: &mut Cuts| {
            // Pairs are compared a batch at a time, in SIMD lanes.
            dispatch!(level, simd => pairs.find_meetings(simd, pieces, cuts))
        };
        pairs.clear();
        neighbours::for_touching_pairs(pieces, &mut self.cuts, &mut |[first, last], cuts| {
            let is_full = pairs.add(pieces, [first, last], self.closers[first] as usize != last);
            if is_full {
                compare(pairs, cuts)
            } else {
                Ok(())
            }
        })?;
        compare(pairs, &mut self.cuts)
    }

    /// Whether edges alternate on both sides of each cut, and on a line through each contour.
    #[inline(always)]
    fn probe<S: Simd>(&mut self, simd: S, path: &Path, bounds: Bounds) -> bool {
        let (pieces, cuts, probe) = (path.pieces(), &self.cuts.found, &mut self.probe);
        let work = pieces.len().saturating_mul(path.contours().len());
        if self.cuts.has_range || cuts.len() > MOST_PROBED_CUTS || work > MOST_PROBING {
            return false;
        }
        probe.begin(pieces, bounds);
        let is_new = |&(index, cut): &(usize, &Cut)| {
            cuts[..index].iter().all(|other| other.height != cut.height)
        };
        let touches = cuts.iter().enumerate().filter(is_new);
        let mut lines = touches.flat_map(|(_, cut)| [(cut.height, 1.0), (cut.height, -1.0)]);
        // In most letters, one line through the middle meets every contour.
        let mut line = lines
            .next()
            .unwrap_or(((bounds.min[1] + bounds.max[1]) * 0.5, 1.0));
        let mut contours = path.contours();
        while probe.alternates(simd, pieces, line.0, line.1) {
            let through_another = || {
                let unmet = contours
                    .by_ref()
                    .filter(|contour| !probe.has_met(contour.clone()));
                let mut edges = unmet.flatten().map(|index| pieces.get(index));
                Some((edges.find(|piece| !piece.is_horizontal())?.span(1).0, 1.0))
            };
            match lines.next().or_else(through_another) {
                Some(next) => line = next,
                None => return true,
            }
        }
        false
    }
}
