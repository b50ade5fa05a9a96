//! Outlines that skrifa draws: CFF and CFF2, and autohinted ones.

use std::{fmt, sync::OnceLock};

use read_fonts::model::{
    self,
    glyph::outline::{DrawMemory, OutlineSource, PathSink},
};
use skrifa::{HintOptions, RasterTarget, ScaleError, ScalerFont};

use super::{
    Fitting, Outline, OutlinePoint, PointKind,
    loader::{MAX_POINTS, too_many_points},
};
use crate::{
    error::{Error, Result},
    font::{Font, GlyphId},
};

pub(super) struct SkrifaScaler {
    size: [f32; 2],
    fitting: Fitting,
    scaler: OnceLock<Box<ScalerFont>>,
}

impl fmt::Debug for SkrifaScaler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SkrifaScaler")
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}

impl SkrifaScaler {
    pub fn new(size: [f32; 2], fitting: Fitting) -> Self {
        Self {
            size,
            fitting,
            scaler: OnceLock::new(),
        }
    }

    fn scaler(&self, font: &Font) -> ScalerFont {
        // skrifa must never run TrueType bytecode. It would if asked for a font's own hints, and
        // in place of its autohinter for a font that assembles its strokes.
        let model = font.model();
        let is_true_type = model.outline_glyphs().underlying_source() == Some(OutlineSource::Glyf);
        let options = match &self.fitting {
            Fitting::None => None,
            Fitting::Hints(_) if is_true_type => None,
            Fitting::Automatic(_) if model.is_hint_reliant() => None,
            Fitting::Hints(_) => Some(HintOptions::interpreter()),
            Fitting::Automatic(settings) if settings.is_bi_level => {
                Some(HintOptions::auto().with_target(RasterTarget::Mono))
            }
            Fitting::Automatic(_) => Some(
                HintOptions::auto()
                    .with_target(RasterTarget::Light)
                    .with_preserve_linear_metrics(true),
            ),
        };
        match options {
            Some(options) => ScalerFont::hinted(model.clone(), self.size[1], options),
            None => ScalerFont::force_unhinted(model.clone(), None),
        }
    }

    /// Draws into `outline`. If it holds a TrueType glyph's own points, those are moved instead.
    pub fn draw(&self, font: &Font, glyph: GlyphId, outline: &mut Outline) -> Result<()> {
        let scaler = self.scaler.get_or_init(|| Box::new(self.scaler(font)));
        let is_hinted = scaler.hint_options().is_some();
        let Some(source) = scaler.outline(glyph.0.into()) else {
            return Ok(());
        };
        let drawn_size = if is_hinted {
            self.size[1]
        } else {
            font.units_per_em().into()
        };
        let own_count = (outline.points.len(), outline.contours.len());
        let mut sink = OutlineSink {
            start: own_count.0,
            scale: self.size.map(|pixels| pixels / drawn_size),
            outline,
        };
        let metrics = source.draw(DrawMemory::Scratch, &mut sink);
        let metrics = metrics.map_err(refusal)?;
        sink.close();
        if outline.points.len() > MAX_POINTS {
            return Err(too_many_points());
        }
        if let Some(advance) = metrics.h_advance.filter(|_| is_hinted) {
            outline.advance = advance * self.size[0] / drawn_size;
        }
        if own_count.0 > 0 {
            keep_own_points(outline, own_count);
        }
        Ok(())
    }
}

fn refusal(error: ScaleError) -> Error {
    match error.kind() {
        model::Error::LimitExceeded => Error::limit("the outline has too many operations"),
        _ => Error::invalid_font(format!("the outline is damaged: {error}")),
    }
}

/// Moves the first `points` points to where the path after them has them, and drops that path,
/// which also has the implied points.
fn keep_own_points(outline: &mut Outline, (points, contours): (usize, usize)) {
    let (own, drawn) = outline.points.split_at_mut(points);
    let mut starts = (0, 0);
    for (own_last, drawn_last) in outline.contours[..contours]
        .iter()
        .zip(&outline.contours[contours..])
    {
        let ends = (*own_last as usize + 1, *drawn_last as usize + 1 - points);
        let (own, drawn) = (&mut own[starts.0..ends.0], &drawn[starts.1..ends.1]);
        starts = ends;
        // A path starts on the curve: at the last point or an implied one, if the first is not.
        let mut index = usize::from(own[0].kind != PointKind::OnCurve);
        for point in own {
            index += usize::from(drawn[index % drawn.len()].kind != point.kind);
            let moved = drawn[index % drawn.len()];
            (point.x, point.y) = (moved.x, moved.y);
            index += 1;
        }
    }
    outline.points.truncate(points);
    outline.contours.truncate(contours);
}

struct OutlineSink<'a> {
    outline: &'a mut Outline,
    scale: [f32; 2],
    /// The first point of the open contour.
    start: usize,
}

impl OutlineSink<'_> {
    fn add(&mut self, x: f32, y: f32, kind: PointKind) {
        self.outline.points.push(OutlinePoint {
            x: x * self.scale[0],
            y: y * self.scale[1],
            kind,
        });
    }
}

impl PathSink for OutlineSink<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.close();
        self.add(x, y, PointKind::OnCurve);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add(x, y, PointKind::OnCurve);
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        self.add(control_x, control_y, PointKind::Quadratic);
        self.add(x, y, PointKind::OnCurve);
    }

    fn curve_to(&mut self, x0: f32, y0: f32, x1: f32, y1: f32, x: f32, y: f32) {
        self.outline.has_cubics = true;
        self.add(x0, y0, PointKind::Cubic);
        self.add(x1, y1, PointKind::Cubic);
        self.add(x, y, PointKind::OnCurve);
    }

    fn close(&mut self) {
        let points = &mut self.outline.points;
        if matches!(&points[self.start..], [first, .., last] if first == last) {
            points.pop();
        }
        if points.len() > self.start {
            self.outline.contours.push(points.len() as u32 - 1);
            self.start = points.len();
        }
    }
}
