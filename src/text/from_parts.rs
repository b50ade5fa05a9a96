//! Layouts that have no text: of glyphs that were placed elsewhere, of an icon, or of rectangles.

use super::{
    Glyph, GlyphRun, Layout, Rect,
    limits::{MAX_DISTANCE, MAX_GLYPHS, SCALE_FACTORS, SIZES, checked, too_many},
    line::{Flow, Line, PlacedIcon},
};
use crate::{
    color::Color,
    error::Result,
    raster::{Icon, ScaledFont},
};

impl Layout {
    /// A layout of glyphs that were positioned elsewhere, for a display with `scale_factor`
    /// physical pixels to each logical one. Neighbouring runs on one baseline make a line.
    /// It has no text, so every query about text positions gives the start.
    ///
    /// # Errors
    ///
    /// If the scale factor, or a run's size, options or positions, are out of range, or there are
    /// over 2²³ glyphs. A glyph id that its font lacks draws nothing.
    pub fn from_runs(runs: impl IntoIterator<Item = GlyphRun>, scale_factor: f32) -> Result<Self> {
        checked("scale factor", scale_factor, SCALE_FACTORS)?;
        let mut lines: Vec<Line> = Vec::new();
        let mut glyph_count = 0;
        for run in runs {
            glyph_count += run.glyphs().len();
            if glyph_count > MAX_GLYPHS {
                return Err(too_many(MAX_GLYPHS, "glyphs"));
            }
            let Some(bounds) = checked_bounds(&run, scale_factor)? else {
                continue;
            };
            let baseline = run.glyphs()[0].y;
            match lines.last_mut() {
                Some(line) if line.baseline == baseline => {
                    line.bounds = line.bounds.span(bounds);
                    line.runs.push(run);
                }
                _ => lines.push(Line {
                    bounds,
                    baseline,
                    runs: vec![run],
                    ..Line::empty()
                }),
            }
        }
        if lines.is_empty() {
            lines.push(Line::empty());
        }
        Ok(Self::new("", lines, Flow::Rows, scale_factor, false))
    }

    /// A layout of one icon, `height` logical pixels tall, with its top left corner at the origin.
    /// A path is filled with `color`. A picture keeps its own colours, and takes only the alpha.
    ///
    /// ```
    /// use gridfit::{Color, Icon, Layout};
    ///
    /// let flag = Icon::from_rgba(&[0, 0, 255, 255, 255, 0, 0, 255], 2, 1)?;
    /// let layout = Layout::from_icon(&flag, 12.0, Color::WHITE, 1.0)?;
    /// assert_eq!((layout.width(), layout.height()), (24.0, 12.0));
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the height or the scale factor is out of the range that text allows.
    pub fn from_icon(icon: &Icon, height: f32, color: Color, scale_factor: f32) -> Result<Self> {
        checked("scale factor", scale_factor, SCALE_FACTORS)?;
        let height = checked("height in physical pixels", height * scale_factor, SIZES)?;
        let [width, height] = icon.size(height).map(|side| side / scale_factor);
        let rect = Rect::new(0.0, 0.0, width, height);
        let icons = vec![PlacedIcon {
            icon: icon.clone(),
            rect,
            color,
            cluster: 0,
            opacity: 1.0,
        }];
        let line = Line {
            bounds: rect,
            baseline: height,
            icons,
            ..Line::empty()
        };
        Ok(Self::new("", vec![line], Flow::Rows, scale_factor, false))
    }

    /// A layout of filled rectangles, such as a selection, a caret or a panel behind text.
    /// Edges go to the nearest physical pixel and each side is at least one, so a
    /// [`caret`](Self::caret) shows as it is. Like backgrounds, they get no outline or shadow.
    ///
    /// ```
    /// use gridfit::{Canvas, Color, Compositor, Item, Layout, Text};
    ///
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// let text = fonts.layout(&Text::new("Select some of this"))?;
    /// let scale = text.scale_factor();
    /// let selection = Layout::from_rects(text.selection(7..11), Color::rgb(170, 200, 255), scale)?;
    /// let caret = Layout::from_rects([text.caret(11)], Color::BLACK, scale)?;
    ///
    /// let items = [&selection, &text, &caret].map(|layout| Item::new(layout).at(8.0, 4.0));
    /// Compositor::new().draw(&mut Canvas::new(200, 30, Color::WHITE)?, items)?;
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the scale factor or a position is out of range, a side is negative, or there are more
    /// rectangles than a layout may have glyphs.
    pub fn from_rects(
        rects: impl IntoIterator<Item = Rect>,
        color: Color,
        scale_factor: f32,
    ) -> Result<Self> {
        checked("scale factor", scale_factor, SCALE_FACTORS)?;
        let edge = |at| checked("position of a rectangle", at, -MAX_DISTANCE..=MAX_DISTANCE);
        let side = |length| {
            checked("side of a rectangle", length, 0.0..=MAX_DISTANCE)
                .map(|length| length.max(1.0 / scale_factor))
        };
        let mut backgrounds = Vec::new();
        for Rect {
            x,
            y,
            width,
            height,
        } in rects
        {
            if backgrounds.len() == MAX_GLYPHS {
                return Err(too_many(MAX_GLYPHS, "rectangles"));
            }
            backgrounds.push((
                Rect::new(edge(x)?, edge(y)?, side(width)?, side(height)?),
                color,
            ));
        }
        let bounds = backgrounds.iter().map(|fill| fill.0).reduce(Rect::span);
        let bounds = bounds.unwrap_or_default();
        let line = Line {
            bounds,
            baseline: bounds.bottom(),
            backgrounds,
            ..Line::empty()
        };
        Ok(Self::new("", vec![line], Flow::Rows, scale_factor, false))
    }
}

/// The box from a run's origins to its advances and line extents, if it has any glyphs.
fn checked_bounds(run: &GlyphRun, scale_factor: f32) -> Result<Option<Rect>> {
    // Drawing cannot report a bad size or bad options, so they are tried here.
    ScaledFont::new(run.font(), run.size() * scale_factor, run.options())?;
    for glyph in run.glyphs() {
        for value in [glyph.x, glyph.y, glyph.advance] {
            checked("position of a glyph", value, -MAX_DISTANCE..=MAX_DISTANCE)?;
        }
    }
    let model = run.font().model();
    let scale = run.size() / f32::from(model.units_per_em());
    let line = run.font().metrics().line;
    let (ascent, descent) = (line.ascent * scale, line.descent * scale);
    let metrics = model.glyph_metrics();
    let edges = run.glyphs().iter().map(|&Glyph { id, x, y, .. }| {
        let advance = metrics.h_advance(id.0.into()) * scale;
        match run.is_sideways() {
            true => [x - descent, y, x + ascent, y + advance],
            false => [x, y - ascent, x + advance, y + descent],
        }
    });
    let edges = edges.reduce(|a, b| {
        [
            a[0].min(b[0]),
            a[1].min(b[1]),
            a[2].max(b[2]),
            a[3].max(b[3]),
        ]
    });
    Ok(edges.map(|[left, top, right, bottom]| Rect::from_edges(left, top, right, bottom)))
}
