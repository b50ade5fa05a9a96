//! The outlines and boxes that clip a `COLR` graph's paints.

use read_fonts::{
    model::glyph::{
        GlyphSourceOrder,
        outline::{DrawMemory, DrawOptions, PathSink},
    },
    types::{BoundingBox, GlyphId},
};

use super::{errors::graph_error, loading::Loading};
use crate::{
    error::Result,
    font::Font,
    raster::affine::{Affine, apply},
    scan::{Path, Window},
};

/// A path in pixels, with the box around its points.
pub(super) struct Shape {
    pub path: Path,
    transform: Affine,
    pub min: [f64; 2],
    pub max: [f64; 2],
    pub curves: usize,
}

impl Shape {
    fn new(transform: Affine) -> Self {
        Self {
            path: Path::default(),
            transform,
            min: [f64::MAX; 2],
            max: [f64::MIN; 2],
            curves: 0,
        }
    }

    /// A glyph's unhinted outline, which is empty if the font has no such glyph.
    pub fn glyph(
        font: &Font,
        glyph: GlyphId,
        transform: Affine,
        loading: &mut Loading,
    ) -> Result<Self> {
        loading.admit(font, glyph)?;
        let mut shape = Self::new(transform);
        let outlines = font
            .model()
            .outline_glyphs_with(GlyphSourceOrder::BASE_OUTLINES);
        if let Some(outline) = outlines.get(glyph) {
            let drawn = outline.draw(&DrawOptions::new(), DrawMemory::Scratch, &mut shape);
            drawn.map_err(graph_error)?;
        }
        shape.close();
        Ok(shape)
    }

    pub fn rectangle(bounds: BoundingBox<f32>, transform: Affine) -> Self {
        let mut shape = Self::new(transform);
        shape.move_to(bounds.x_min, bounds.y_min);
        shape.line_to(bounds.x_min, bounds.y_max);
        shape.line_to(bounds.x_max, bounds.y_max);
        shape.line_to(bounds.x_max, bounds.y_min);
        shape.close();
        shape
    }

    fn place(&mut self, x: f32, y: f32) -> [f64; 2] {
        let point = apply(self.transform, [x.into(), y.into()]);
        self.min = [0, 1].map(|axis| self.min[axis].min(point[axis]));
        self.max = [0, 1].map(|axis| self.max[axis].max(point[axis]));
        self.curves += 1;
        point
    }

    /// The part of `outer` that the shape may touch.
    pub fn window_in(&self, outer: Window) -> Option<Window> {
        let left = outer.left.max(self.min[0].floor() as i32);
        let right = (outer.left + outer.width as i32).min(self.max[0].ceil() as i32);
        let bottom = (outer.top - outer.height as i32).max(self.min[1].floor() as i32);
        let top = outer.top.min(self.max[1].ceil() as i32);
        (left < right && bottom < top).then(|| Window {
            left,
            top,
            width: right.abs_diff(left),
            height: top.abs_diff(bottom),
        })
    }
}

impl PathSink for Shape {
    fn move_to(&mut self, x: f32, y: f32) {
        let to = self.place(x, y);
        self.path.move_to(to);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.place(x, y);
        self.path.line_to(to);
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let (control, to) = (self.place(control_x, control_y), self.place(x, y));
        self.path.quad_to(control, to);
    }

    fn curve_to(
        &mut self,
        first_x: f32,
        first_y: f32,
        second_x: f32,
        second_y: f32,
        x: f32,
        y: f32,
    ) {
        let (first, second) = (self.place(first_x, first_y), self.place(second_x, second_y));
        let to = self.place(x, y);
        self.path.cubic_to(first, second, to);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
