//! The pixels that a `COLR` graph may paint.
//!
//! read-fonts can measure a graph too, but would trace any number of curves to do it.

use read_fonts::{
    model::glyph::color::{Brush, ColorGlyph, CompositeMode, PaintSink},
    types::{BoundingBox, GlyphId, Matrix},
};

use super::{
    graph_error,
    loading::Loading,
    shape::{Shape, affine, compose},
    too_complex,
};
use crate::{
    Font, Result,
    raster::bitmap::{Affine, window_around},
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
    let mut survey = Survey {
        font,
        loading: Loading::default(),
        transforms: vec![transform],
        clips: Vec::new(),
        ink: None,
        curves: Ok(0),
    };
    graph.paint(&mut survey).map_err(graph_error)?;
    survey.curves?;
    window_around(
        survey.ink.unwrap_or_default(),
        [1.0, 0.0, 0.0, 1.0, 0.0, 0.0],
    )
}

struct Survey<'a> {
    font: &'a Font,
    loading: Loading,
    transforms: Vec<Affine>,
    clips: Vec<Edges>,
    ink: Option<Edges>,
    /// How many were traced, or why tracing stopped.
    curves: Result<usize>,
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

impl Survey<'_> {
    fn transform(&self) -> Affine {
        self.transforms[self.transforms.len() - 1]
    }

    fn push_clip(&mut self, shape: impl FnOnce(Affine, &mut Loading) -> Result<Shape>) {
        let mut edges = Edges::default();
        if let Ok(before) = self.curves {
            self.curves = shape(self.transform(), &mut self.loading).and_then(
                |Shape {
                     min, max, curves, ..
                 }| {
                    edges = [min[0], min[1], max[0], max[1]];
                    Some(before + curves)
                        .filter(|&all| all <= MAX_CURVES)
                        .ok_or_else(too_complex)
                },
            );
        }
        let outer = self.clips.last().copied().unwrap_or(edges);
        self.clips.push(combine(edges, outer, f64::max, f64::min));
    }
}

impl PaintSink for Survey<'_> {
    fn push_transform(&mut self, matrix: Matrix<f32>) {
        self.transforms
            .push(compose(self.transform(), affine(matrix)));
    }

    fn pop_transform(&mut self) {
        self.transforms.pop();
    }

    fn push_clip_glyph(&mut self, glyph: GlyphId) {
        let font = self.font;
        self.push_clip(|transform, loading| Shape::glyph(font, glyph, transform, loading));
    }

    fn push_clip_box(&mut self, bounds: BoundingBox<f32>) {
        self.push_clip(|transform, _| Ok(Shape::rectangle(bounds, transform)));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    /// A fill with no clip has no bounds, and reaches only as far as the others do.
    fn fill(&mut self, _: Brush<'_>) {
        if let Some(&clip @ [left, bottom, right, top]) = self.clips.last()
            && left < right
            && bottom < top
        {
            self.ink = Some(combine(clip, self.ink.unwrap_or(clip), f64::min, f64::max));
        }
    }

    fn push_layer(&mut self, _: CompositeMode) {}
}
