//! The heights at which two pieces may change places from left to right.

use super::{Curve, Piece, Pieces};
use crate::error::{Error, Result};

/// A curve counts as its chord once they part by less than this much of any pixel.
const NEGLIGIBLE_AREA: f64 = 1.0 / 16384.0;
/// Curves nearer than this, in pixels, may be in either order after rounding.
pub(super) const CLEARANCE: f64 = 1e-7;
/// Comparisons of curves that one outline may take: a few tenths of a second.
const MAX_STEPS: u32 = 4_000_000;
/// The most heights at which one outline's edges may meet.
const MAX_CUTS: usize = 200_000;

/// A height at which pieces may change places.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    pub height: f32,
    /// Up to here they run too close for their order at one height to vouch for another.
    pub close_until: f32,
}

/// Heights that cut the plane into slabs in which no two pieces cross.
#[derive(Debug, Default)]
pub(super) struct Cuts {
    pub found: Vec<Cut>,
    /// Some pieces meet over a range of heights, where they may cross.
    pub has_range: bool,
    pub steps: u32,
}

impl Cuts {
    #[inline]
    pub fn clear(&mut self) {
        self.found.clear();
        (self.has_range, self.steps) = (false, 0);
    }

    fn add(&mut self, heights: impl IntoIterator<Item = f32>, close_until: f32) {
        self.found.extend(heights.into_iter().map(|height| Cut {
            height,
            close_until,
        }));
    }

    /// Counts one comparison against the limits.
    #[inline]
    pub fn step(&mut self) -> Result<()> {
        self.steps += 1;
        if self.steps > MAX_STEPS || self.found.len() > MAX_CUTS {
            return Err(too_tangled());
        }
        Ok(())
    }

    /// Adds a cut wherever two of the pieces meet, and none if they are apart.
    #[inline(never)]
    pub fn add_meetings(&mut self, pieces: &Pieces, [a, b]: [usize; 2]) -> Result<()> {
        let (a, b) = (pieces.get(a), pieces.get(b));
        let ((a_bottom, a_top), (b_bottom, b_top)) = (a.span(1), b.span(1));
        let (bottom, top) = (a_bottom.max(b_bottom), a_top.min(b_top));
        if bottom == top {
            if self.found.last().is_some_and(|cut| cut.height == top) {
                return Ok(());
            }
            let reach = |piece: &Piece| match piece.is_horizontal() {
                true => [piece.span(0).0, piece.span(0).1].map(f64::from),
                false => [Curve::from(piece).across(1, top.into()); 2],
            };
            let ([a_left, a_right], [b_left, b_right]) = (reach(&a), reach(&b));
            if a_left <= b_right + CLEARANCE && b_left <= a_right + CLEARANCE {
                self.add([top], top);
            }
        } else if bottom < top {
            let (a, b, known) = (a.rising(), b.rising(), self.found.len());
            if a == b {
                self.add([bottom, top], top);
            } else {
                self.compare(
                    &Curve::from(&a),
                    &Curve::from(&b),
                    bottom.into(),
                    top.into(),
                )?;
            }
            self.has_range |= self.found.len() > known;
        }
        Ok(())
    }

    /// Narrows a range of heights until two rising curves are provably apart or as good as lines.
    fn compare(&mut self, a: &Curve, b: &Curve, bottom: f64, top: f64) -> Result<()> {
        self.step()?;
        let (a, b) = (a.between(1, bottom, top), b.between(1, bottom, top));
        let (first_gap, last_gap) = (b.from[0] - a.from[0], b.to[0] - a.to[0]);
        let (a_bulge, b_bulge) = (bulge(&a), bulge(&b));
        // They can meet only where the gap between their chords is within these.
        let least = a_bulge.min(0.0) - b_bulge.max(0.0) - CLEARANCE;
        let most = a_bulge.max(0.0) - b_bulge.min(0.0) + CLEARANCE;
        if first_gap.min(last_gap) > most || first_gap.max(last_gap) < least {
            return Ok(());
        }
        let (height, bulges) = (top - bottom, a_bulge.abs() + b_bulge.abs());
        let rise_per_gap = height / (first_gap - last_gap);
        if bulges * height.min(1.0) > NEGLIGIBLE_AREA {
            // The margin keeps a crossing away from the ends of the narrower range.
            let margin = bulges / 4.0;
            if 2.0 * (most - least + 2.0 * margin) < (first_gap - last_gap).abs() {
                let at = |gap: f64| (bottom + (first_gap - gap) * rise_per_gap).clamp(bottom, top);
                let (one, other) = (at(least - margin), at(most + margin));
                if one != other {
                    return self.compare(&a, &b, one.min(other), one.max(other));
                }
            }
            let middle = bottom + height / 2.0;
            self.compare(&a, &b, bottom, middle)?;
            return self.compare(&a, &b, middle, top);
        }
        let (chords_cross, doubt) = (first_gap * last_gap < 0.0, bulges + CLEARANCE);
        let crossing = bottom + first_gap * rise_per_gap;
        let cut = crossing as f32;
        if chords_cross && first_gap.abs().min(last_gap.abs()) > 4.0 * doubt {
            // Only near the crossing is their order in doubt. The sweep looks half way up a slab.
            let parted = crossing + doubt * rise_per_gap.abs();
            self.add([cut], ((2.0 * parted - f64::from(cut)) as f32).next_up());
        } else {
            self.add([bottom as f32, top as f32], top as f32);
            self.add(chords_cross.then_some(cut), top as f32);
        }
        Ok(())
    }
}

/// How far right of its chord a rising curve gets, measured horizontally.
fn bulge(Curve { from, control, to }: &Curve) -> f64 {
    let chord = from[0] + (control[1] - from[1]) * (to[0] - from[0]) / (to[1] - from[1]);
    (control[0] - chord) / 2.0
}

#[cold]
pub(super) fn too_tangled() -> Error {
    Error::limit("the outline's edges cross too many times")
}
