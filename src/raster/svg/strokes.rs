//! What stroking costs. tiny-skia halves a curve until the sides of its stroke are right to a
//! quarter of a pixel, which never comes where an `f32` is coarser than that.

use std::iter::successors;

use resvg::{
    tiny_skia::PathSegment::{CubicTo, QuadTo},
    usvg::{Group, Node, Path},
};

use super::errors::over_limit;
use crate::error::Result;

/// The furthest that a stroked curve may lie from its origin, in the units that it is stroked in.
const MAX_REACH: f64 = (1 << 20) as f64;
/// The most pieces of all strokes, in the document's units.
const MAX_PIECES: f64 = (1 << 20) as f64;

/// About how many pieces the curves of a path's stroke become, at so many pixels to its unit.
pub(super) fn pieces(path: &Path, scale: f32) -> Result<f64> {
    let Some(stroke) = path.stroke() else {
        return Ok(0.0);
    };
    let is_curve = |segment: &_| matches!(segment, QuadTo(..) | CubicTo(..));
    let curves = path.data().segments().filter(is_curve).count();
    let bounds = path.data().bounds();
    let edges = [bounds.left(), bounds.top(), bounds.right(), bounds.bottom()];
    let furthest = edges.map(f32::abs).into_iter().fold(0.0, f32::max);
    let reach = f64::from(furthest + stroke.width().get()) * f64::from(scale);
    match curves {
        0 => Ok(0.0),
        _ if reach <= MAX_REACH => Ok(curves as f64 * reach.sqrt() / 2.0),
        _ => Err(over_limit("a stroked curve that is too large")),
    }
}

/// usvg strokes a path to find its bounds, so this must pass before any are asked for.
pub(super) fn check(root: &Group) -> Result<()> {
    spend(root, &mut { MAX_PIECES })
}

fn spend(group: &Group, left: &mut f64) -> Result<()> {
    let clips = successors(group.clip_path(), |clip| clip.clip_path()).map(|clip| clip.root());
    let masks = successors(group.mask(), |mask| mask.mask()).map(|mask| mask.root());
    clips.chain(masks).try_for_each(|root| spend(root, left))?;
    for child in group.children() {
        match child {
            Node::Group(inner) => spend(inner, left)?,
            Node::Path(path) => {
                *left -= pieces(path, 1.0)?;
                let mut patterns = Ok(());
                child.subroots(|root| patterns = patterns.clone().and_then(|()| spend(root, left)));
                patterns?;
            }
            Node::Image(_) | Node::Text(_) => {}
        }
        if *left < 0.0 {
            return Err(over_limit("too many stroked curves"));
        }
    }
    Ok(())
}
