//! Follows a `COLR` graph's transforms, and hands its shapes and paints to a [`Surface`].
//!
//! read-fonts walks the graph, and stops at 64 levels or 16,384 paints.

use read_fonts::{
    model::glyph::color::{Brush, ColorGlyph, CompositeMode, PaintSink},
    types::{BoundingBox, GlyphId, Matrix},
};

use super::{errors::graph_error, loading::Loading, shape::Shape};
use crate::{
    error::Result,
    font::Font,
    raster::affine::{Affine, compose},
};

/// What a graph is painted on. Each pop follows its push, and nothing follows an error.
pub(super) trait Surface {
    fn push_clip(&mut self, shape: &Shape) -> Result<()>;

    fn pop_clip(&mut self);

    /// Fills the clip. `transform` leads from the brush's coordinates to pixels.
    fn fill(&mut self, brush: Brush<'_>, transform: Affine) -> Result<()>;

    fn push_layer(&mut self) -> Result<()> {
        Ok(())
    }

    fn pop_layer(&mut self, _mode: CompositeMode) {}
}

/// `transform` leads from font units to pixels.
pub(super) fn walk(
    font: &Font,
    graph: &ColorGlyph<'_>,
    transform: Affine,
    surface: &mut impl Surface,
) -> Result<()> {
    let mut walk = Walk {
        font,
        surface,
        loading: Loading::default(),
        transform,
        outer_transforms: Vec::new(),
        outcome: Ok(()),
    };
    graph.paint(&mut walk).map_err(graph_error)?;
    walk.outcome
}

struct Walk<'a, S> {
    font: &'a Font,
    surface: &'a mut S,
    loading: Loading,
    transform: Affine,
    outer_transforms: Vec<Affine>,
    outcome: Result<()>,
}

impl<S> Walk<'_, S> {
    /// Runs a step unless one has failed, since a sink cannot stop the walk.
    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> Result<()>) {
        if self.outcome.is_ok() {
            self.outcome = step(self);
        }
    }
}

impl<S: Surface> PaintSink for Walk<'_, S> {
    fn push_transform(&mut self, m: Matrix<f32>) {
        let inner = [m.xx, m.yx, m.xy, m.yy, m.dx, m.dy].map(f64::from);
        self.outer_transforms.push(self.transform);
        self.transform = compose(self.transform, inner);
    }

    fn pop_transform(&mut self) {
        self.transform = self.outer_transforms.pop().unwrap_or(self.transform);
    }

    fn push_clip_glyph(&mut self, glyph: GlyphId) {
        self.attempt(|walk| {
            let shape = Shape::glyph(walk.font, glyph, walk.transform, &mut walk.loading)?;
            walk.surface.push_clip(&shape)
        });
    }

    fn push_clip_box(&mut self, bounds: BoundingBox<f32>) {
        let shape = Shape::rectangle(bounds, self.transform);
        self.attempt(|walk| walk.surface.push_clip(&shape));
    }

    fn pop_clip(&mut self) {
        if self.outcome.is_ok() {
            self.surface.pop_clip();
        }
    }

    fn fill(&mut self, brush: Brush<'_>) {
        self.attempt(|walk| walk.surface.fill(brush, walk.transform));
    }

    fn push_layer(&mut self, _: CompositeMode) {
        self.attempt(|walk| walk.surface.push_layer());
    }

    fn pop_layer_with_mode(&mut self, mode: CompositeMode) {
        if self.outcome.is_ok() {
            self.surface.pop_layer(mode);
        }
    }
}
