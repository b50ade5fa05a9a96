//! Paints a `COLR` graph. Shapes go through the exact scan converter.
//!
//! The walk limits the number of paints. What they may cost is limited here.

use read_fonts::model::glyph::color::{Brush, ColorGlyph, CompositeMode};

use super::{
    bounds,
    brush::{Palette, Shader},
    composite::composite,
    errors::too_complex,
    shape::Shape,
    walk::{Surface, walk},
};
use crate::{
    color::{Color, multiply},
    error::Result,
    font::Font,
    raster::{
        GlyphImage, PixelFormat,
        affine::{Affine, apply, compose, invert},
        limits::{CURVE_WORK, MAX_LAYER_BYTES, allowed_work},
    },
    scan::{Converter, Window},
};

/// What a gradient's stop counts as, in pixels touched.
const STOP_WORK: usize = 8;
/// The most steps of the scan converter in resolving the overlaps of all the shapes.
const MAX_STEPS: usize = 1 << 25;

pub(super) fn paint(
    font: &Font,
    graph: &ColorGlyph<'_>,
    from_ems: Affine,
    foreground: Color,
) -> Result<GlyphImage> {
    let em = 1.0 / f64::from(font.units_per_em());
    let transform = compose(from_ems, [em, 0.0, 0.0, em, 0.0, 0.0]);
    let window = bounds::window(font, graph, transform)?;
    let palette = font.model().palettes().get(0);
    let mut stack = LayerStack {
        palette: Palette {
            colors: palette.map_or(&[], |palette| palette.colors()),
            foreground,
        },
        window,
        clips: vec![Clip::whole(window)],
        layers: vec![vec![0; 4 * window.area()]],
        converter: Converter::default(),
        work_left: allowed_work(window.area()),
        steps_left: MAX_STEPS,
    };
    walk(font, graph, transform, &mut stack)?;
    Ok(GlyphImage::new(
        window,
        PixelFormat::Rgba,
        stack.layers.swap_remove(0),
    ))
}

/// The coverage of all the clips in force. Nothing outside the window is covered.
#[derive(Default)]
struct Clip {
    window: Window,
    coverage: Vec<u8>,
}

impl Clip {
    fn whole(window: Window) -> Self {
        let coverage = vec![255; window.area()];
        Self { window, coverage }
    }
}

/// Where each row of `inner` starts among the pixels of `outer`, which holds it.
fn row_starts(inner: Window, outer: Window) -> impl Iterator<Item = usize> {
    let (x, y) = (inner.left - outer.left, outer.top - inner.top);
    (y..y + inner.height as i32).map(move |y| (y * outer.width as i32 + x) as usize)
}

/// Each stack keeps its first entry.
struct LayerStack<'a> {
    palette: Palette<'a>,
    window: Window,
    clips: Vec<Clip>,
    /// Premultiplied RGBA, each as large as the window.
    layers: Vec<Vec<u8>>,
    converter: Converter,
    work_left: usize,
    steps_left: usize,
}

impl LayerStack<'_> {
    fn spend(&mut self, work: usize) -> Result<()> {
        let clips = self.clips.iter().map(|clip| clip.coverage.len());
        let bytes: usize = clips.chain(self.layers.iter().map(Vec::len)).sum();
        match self.work_left.checked_sub(work) {
            Some(left) if bytes < MAX_LAYER_BYTES => self.work_left = left,
            _ => return Err(too_complex()),
        }
        Ok(())
    }

    fn intersection(&mut self, shape: &Shape) -> Result<Clip> {
        let window = shape.window_in(self.clips[self.clips.len() - 1].window);
        self.spend(CURVE_WORK * shape.curves + window.map_or(0, Window::area))?;
        let Some(window) = window else {
            return Ok(Clip::default());
        };
        let mut coverage = Vec::new();
        let curves = self.converter.boundary(&shape.path)?.to_vec();
        self.spend(CURVE_WORK * curves.len())?;
        let steps_left = self.steps_left.checked_sub(self.converter.steps());
        self.steps_left = steps_left.ok_or_else(too_complex)?;
        self.converter.cover(&curves, window, &mut coverage);
        let outer = &self.clips[self.clips.len() - 1];
        let rows = coverage.chunks_mut(window.width as usize);
        for (row, start) in rows.zip(row_starts(window, outer.window)) {
            for (own, &outer) in row.iter_mut().zip(&outer.coverage[start..]) {
                *own = multiply(*own, outer);
            }
        }
        Ok(Clip { window, coverage })
    }
}

impl Surface for LayerStack<'_> {
    fn push_clip(&mut self, shape: &Shape) -> Result<()> {
        let clip = self.intersection(shape)?;
        self.clips.push(clip);
        Ok(())
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn fill(&mut self, brush: Brush<'_>, transform: Affine) -> Result<()> {
        let shader = Shader::new(brush, &self.palette);
        let window = self.clips[self.clips.len() - 1].window;
        self.spend(window.area() + STOP_WORK * shader.stop_count())?;
        let (Some(inverse), 1..) = (invert(transform), window.area()) else {
            return Ok(());
        };
        let (Some(clip), Some(layer)) = (self.clips.last(), self.layers.last_mut()) else {
            return Ok(());
        };
        let (pixels, solid) = (layer.as_chunks_mut::<4>().0, shader.solid());
        let rows = clip.coverage.chunks(window.width as usize);
        for (row, (coverage, start)) in rows.zip(row_starts(window, self.window)).enumerate() {
            let y = f64::from(window.top - row as i32) - 0.5;
            let columns = pixels[start..].iter_mut().zip(coverage).zip(window.left..);
            for ((pixel, &coverage), x) in columns.filter(|((_, coverage), _)| **coverage > 0) {
                let color =
                    solid.unwrap_or_else(|| shader.at(apply(inverse, [f64::from(x) + 0.5, y])));
                let share = f32::from(coverage) / 255.0;
                let kept = 1.0 - color[3] * share / 255.0;
                let over =
                    |channel: usize| color[channel] * share + f32::from(pixel[channel]) * kept;
                *pixel = std::array::from_fn(|channel| (over(channel) + 0.5) as u8);
            }
        }
        Ok(())
    }

    fn push_layer(&mut self) -> Result<()> {
        let pixels = self.window.area();
        self.spend(2 * pixels)?;
        self.layers.push(vec![0; 4 * pixels]);
        Ok(())
    }

    fn pop_layer(&mut self, mode: CompositeMode) {
        if let (Some(source), Some(backdrop)) = (self.layers.pop(), self.layers.last_mut()) {
            composite(mode, &source, backdrop);
        }
    }
}
