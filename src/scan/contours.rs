//! Joins the loose curves of a boundary into closed contours.
//!
//! A boundary has no horizontal pieces. At any height as many of its curves start as end, and the
//! missing pieces lead from the nth end to the nth start, counted from the left.

use std::borrow::Cow;

use super::{Converter, Curve, Path, crossings::too_tangled};
use crate::error::Result;

/// Comparisons of curves that one boundary may take.
const MAX_STEPS: usize = 1 << 26;

impl Converter {
    /// A path with the same ink, to within `tolerance`, that has it on the same side of every edge.
    pub fn untangled<'a>(&mut self, path: &'a Path, tolerance: f64) -> Result<Cow<'a, Path>> {
        let Some(bounds) = path.bounds()? else {
            return Ok(Cow::Borrowed(path));
        };
        if self.contacts.is_simple(self.level, path, bounds)? {
            return Ok(Cow::Borrowed(path));
        }
        let pieces = self.sweep.boundary(path, self.contacts.cuts())?;
        let boundary = Vec::from_iter(pieces.iter().map(Curve::from));
        let mut untangled = Path::default();
        for contour in closed_contours(&boundary, tolerance)? {
            let mut pen = contour[contour.len() - 1].to;
            untangled.move_to(pen);
            for curve in contour {
                if (curve.from[0] - pen[0]).abs() > tolerance {
                    untangled.line_to(curve.from);
                }
                untangled.quad_to(curve.control, curve.to);
                pen = curve.to;
            }
        }
        untangled.close();
        Ok(Cow::Owned(untangled))
    }
}

/// Each contour's curves in order, with a horizontal gap wherever one does not start at the end of
/// the last. Edges that lie back to back within `tolerance` are dropped: ink is on both sides.
pub(crate) fn closed_contours(boundary: &[Curve], tolerance: f64) -> Result<Vec<Vec<Curve>>> {
    let curves = without_seams(boundary, tolerance)?;
    let in_order = |point: fn(&Curve) -> [f64; 2]| {
        // The sums turn -0 into 0.
        let key = |index: usize| point(&curves[index]).map(|value| value + 0.0);
        let mut order = Vec::from_iter(0..curves.len());
        order.sort_by(|&a, &b| {
            let (a, b) = (key(a), key(b));
            a[1].total_cmp(&b[1]).then(a[0].total_cmp(&b[0]))
        });
        order
    };
    let mut next = vec![None; curves.len()];
    let (ends, starts) = (in_order(|curve| curve.to), in_order(|curve| curve.from));
    for (end, start) in ends.into_iter().zip(starts) {
        next[end] = Some(start);
    }
    let mut contours = Vec::new();
    for mut index in 0..curves.len() {
        let mut contour = Vec::new();
        while let Some(following) = next[index].take() {
            contour.push(curves[index]);
            index = following;
        }
        if !contour.is_empty() {
            contours.push(contour);
        }
    }
    Ok(contours)
}

/// The curves, less the stretches at which a rising one and a falling one coincide.
fn without_seams(boundary: &[Curve], tolerance: f64) -> Result<Vec<Curve>> {
    let mut waiting = boundary.to_vec();
    waiting.sort_by(|a, b| b.span(0).0.total_cmp(&a.span(0).0));
    let (mut kept, mut near, mut steps) = (Vec::new(), Vec::<Curve>::new(), 0);
    while let Some(next) = waiting.pop() {
        let reach = next.span(0).0 - tolerance;
        kept.extend(near.extract_if(.., |other| other.span(0).1 < reach));
        let mut parts = vec![next];
        while let Some(part) = parts.pop() {
            steps += near.len();
            if steps > MAX_STEPS {
                return Err(too_tangled());
            }
            let mut others = near.iter().enumerate();
            match others.find_map(|(index, other)| Some((index, seam(&part, other, tolerance)?))) {
                Some((index, heights)) => {
                    let other = near.swap_remove(index);
                    near.extend(outside(other, heights));
                    parts.extend(outside(part, heights));
                }
                None => near.push(part),
            }
        }
    }
    kept.append(&mut near);
    Ok(kept)
}

/// The heights that two curves share, if they run through them together in opposite directions.
fn seam(a: &Curve, b: &Curve, tolerance: f64) -> Option<[f64; 2]> {
    let rises = |curve: &Curve| curve.from[1] < curve.to[1];
    let (low, high) = (a.span(1).0.max(b.span(1).0), a.span(1).1.min(b.span(1).1));
    let meet = |share: f64| {
        let height = low + share * (high - low);
        (a.across(1, height) - b.across(1, height)).abs() <= tolerance
    };
    let is_seam = || [0.5, 0.0, 1.0, 0.25, 0.75].into_iter().all(meet);
    (rises(a) != rises(b) && low < high && is_seam()).then_some([low, high])
}

/// The parts of a curve below and above two heights.
fn outside(curve: Curve, [low, high]: [f64; 2]) -> impl Iterator<Item = Curve> {
    let (bottom, top) = curve.span(1);
    let parts = [[bottom, low], [high, top]].into_iter();
    (parts.filter(|[from, to]| from < to)).map(move |[from, to]| curve.between(1, from, to))
}
