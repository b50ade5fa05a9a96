//! The pixels that a `COLR` graph may paint.
//!
//! read-fonts can measure a graph too, but would trace any number of curves to do it.

use read_fonts::model::glyph::color::{Brush, ColorGlyph};

use super::{
    errors::too_complex,
    shape::Shape,
    walk::{Surface, walk},
};
use crate::{
    error::Result,
    font::Font,
    raster::{
        affine::{Affine, IDENTITY},
        bitmap::window_around,
    },
    scan::Window,
};

/// The most curves in all the shapes of one glyph.
const MAX_CURVES: usize = 1 << 19;

/// Left, bottom, right and top, in pixels.
type Edges = [f64; 4];

pub(super) fn window(font: &Font, graph: &ColorGlyph<'_>, transform: Affine) -> Result<Window> {
    if let Some(clip) = graph.clip_box() {
        let edges = [clip.x_min, clip.y_min, clip.x_max, clip.y_max];
        return window_around(edges.map(f64::from), transform);
    }
    let mut survey = Survey::default();
    walk(font, graph, transform, &mut survey)?;
    window_around(survey.ink.unwrap_or_default(), IDENTITY)
}

#[derive(Default)]
struct Survey {
    clips: Vec<Edges>,
    ink: Option<Edges>,
    curves: usize,
}

/// Combines the lower edges with `low` and the upper ones with `high`.
fn combine(a: Edges, b: Edges, low: fn(f64, f64) -> f64, high: fn(f64, f64) -> f64) -> Edges {
    [
        low(a[0], b[0]),
        low(a[1], b[1]),
        high(a[2], b[2]),
        high(a[3], b[3]),
    ]
}

impl Surface for Survey {
    fn push_clip(&mut self, shape: &Shape) -> Result<()> {
        self.curves += shape.curves;
        if self.curves > MAX_CURVES {
            return Err(too_complex());
        }
        let edges = [shape.min[0], shape.min[1], shape.max[0], shape.max[1]];
        let outer = self.clips.last().copied().unwrap_or(edges);
        self.clips.push(combine(edges, outer, f64::max, f64::min));
        Ok(())
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    /// A fill with no clip has no bounds, and reaches only as far as the others do.
    fn fill(&mut self, _: Brush<'_>, _: Affine) -> Result<()> {
        if let Some(&clip @ [left, bottom, right, top]) = self.clips.last()
            && left < right
            && bottom < top
        {
            self.ink = Some(combine(clip, self.ink.unwrap_or(clip), f64::min, f64::max));
        }
        Ok(())
    }
}
