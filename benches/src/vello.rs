//! Glyph images from skrifa's outlines and vello_cpu, which is egui's pair.
//!
//! The context, the path and the pixels are reused from glyph to glyph.

use std::hint::black_box;

use skrifa::{
    FontRef, MetadataProvider,
    instance::{LocationRef, Size},
    outline::{DrawSettings, HintingInstance, HintingOptions, OutlinePen},
};
use vello_cpu::{
    Pixmap, RenderContext, ResetOptions, Resources,
    kurbo::{Affine, BezPath, Shape},
};

#[derive(Default)]
struct Pen(BezPath);

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, -y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, -y));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.0.quad_to((cx, -cy), (x, -y));
    }

    fn curve_to(&mut self, ax: f32, ay: f32, bx: f32, by: f32, x: f32, y: f32) {
        self.0.curve_to((ax, -ay), (bx, -by), (x, -y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}

pub struct Vello {
    pen: Pen,
    context: RenderContext,
    resources: Resources,
    pixels: Pixmap,
}

impl Vello {
    pub fn new() -> Self {
        Self {
            pen: Pen::default(),
            context: RenderContext::new(1, 1),
            resources: Resources::new(),
            pixels: Pixmap::new(1, 1),
        }
    }

    /// Sets up a size, and hints and draws each glyph.
    pub fn fill(&mut self, font: &[u8], size: u32, glyphs: &[u32]) {
        let outlines = FontRef::from_index(font, 0).unwrap().outline_glyphs();
        let (size, location) = (Size::new(size as f32), LocationRef::default());
        let hinting = HintingInstance::new(&outlines, size, location, HintingOptions::default());
        let hinting = hinting.unwrap();
        for &glyph in glyphs {
            self.pen.0.truncate(0);
            let (outline, settings) = (
                outlines.get(glyph.into()),
                DrawSettings::hinted(&hinting, false),
            );
            outline.unwrap().draw(settings, &mut self.pen).unwrap();
            let bounds = self.pen.0.bounding_box().expand();
            if bounds.area() == 0.0 {
                continue;
            }
            let (width, height) = (bounds.width() as u16, bounds.height() as u16);
            self.context.reset_with(ResetOptions {
                size: Some((width, height)),
                ..Default::default()
            });
            self.context
                .set_transform(Affine::translate((-bounds.x0, -bounds.y0)));
            self.context.fill_path(&self.pen.0);
            self.context.flush();
            self.pixels.resize(width, height);
            self.context.render(&mut self.pixels, &mut self.resources);
            black_box(&self.pixels);
        }
    }
}
