//! New paint for a range of a finished layout. No glyph moves, and no font is asked anything.

use std::ops::Range;

use super::{
    Glyph, GlyphRun, Layout, Line, Rect, Style,
    line::{Flow, Segment},
    pipeline::fill,
    run::{Glyphs, Role},
};
use crate::error::{Error, Result};

impl Layout {
    /// The layout with another colour, background, underline or strikeout over a range of bytes,
    /// as if that had been the text's last span. Nothing is shaped or wrapped again, so it suits a
    /// link under the pointer. Keep the result for as long as the pointer stays there.
    ///
    /// ```
    /// use gridfit::{Color, Style, Text};
    ///
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// let layout = fonts.layout(&Text::new("Buy or leave"))?;
    /// let hover = Style::new().with_color(Color::rgb(0, 90, 200)).with_underline(true);
    /// let hovered = layout.restyled(0..3, &hover)?;
    /// assert_eq!(hovered.lines()[0].decorations().len(), 1);
    /// assert_eq!(hovered.bounds(), layout.bounds());
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the range does not fit the text, or the style sets anything that could move a glyph.
    pub fn restyled(&self, range: Range<usize>, style: &Style) -> Result<Self> {
        if self.text().get(range.clone()).is_none() {
            return Err(Error::invalid_argument(format!(
                "{range:?} is not a range of whole characters in the text's {} bytes",
                self.text().len()
            )));
        }
        if !style.is_only_paint() {
            return Err(Error::invalid_argument(
                "a finished layout takes only a colour, background, underline or strikeout: \
                 for any other style, lay the text out again",
            ));
        }
        if range.is_empty() {
            return Ok(self.clone());
        }
        let (flow, scale) = (self.0.flow, self.scale_factor());
        let mut lines = self.lines().to_vec();
        for line in &mut lines[self.lines_of(&range)] {
            repaint(line, &range, style);
            for icon in (line.icons.iter_mut()).filter(|icon| range.contains(&icon.cluster)) {
                style.color.inspect(|&color| icon.paint(color));
            }
            decorate(line, flow, scale);
        }
        let layout = Self::new(self.text(), lines, flow, scale, self.is_truncated());
        let looks = self
            .looks()
            .recolored(&if style.color.is_some() { range } else { 0..0 });
        Ok(layout.with_tags(self.tags()).with_looks(looks))
    }
}

/// Cuts segments and their runs at the ends of a range, and paints those inside. As in layout, a
/// ligature goes with its first character, and a hyphen or ellipsis with the one before it.
fn repaint(line: &mut Line, range: &Range<usize>, style: &Style) {
    let runs = std::mem::take(&mut line.runs);
    for whole in std::mem::take(&mut line.segments) {
        let parts = match whole.run {
            Some(run) => split(&whole, &runs[run as usize], range),
            None => vec![(whole, None)],
        };
        for (mut segment, run) in parts {
            let Range { start, end } = segment.text;
            if range.contains(&start.saturating_sub(usize::from(start == end))) {
                segment.paint = segment.paint.under(style);
            }
            if let Some(run) = run {
                segment.run = Some(line.runs.len() as u32);
                line.runs.push(run.with_color(segment.paint.color));
            }
            line.segments.push(segment);
        }
    }
    for ruby in runs.into_iter().filter(GlyphRun::is_ruby) {
        let Some(color) = style.color.filter(|_| ruby.role == Role::Ruby) else {
            line.runs.push(ruby);
            continue;
        };
        let is_inside = |glyph: &Glyph| range.contains(&glyph.cluster);
        for glyphs in ruby.glyphs.chunk_by(|a, b| is_inside(a) == is_inside(b)) {
            let color = if is_inside(&glyphs[0]) {
                color
            } else {
                ruby.color()
            };
            let mut part = ruby.clone().with_color(color);
            part.glyphs = Glyphs::Many(glyphs.to_vec());
            line.runs.push(part);
        }
    }
}

/// The parts of a segment that are before, in and after a range, in visual order.
fn split(
    whole: &Segment,
    run: &GlyphRun,
    range: &Range<usize>,
) -> Vec<(Segment, Option<GlyphRun>)> {
    let side = |cluster: usize| (cluster >= range.start, cluster >= range.end);
    let groups = || (run.glyphs).chunk_by(|a, b| side(a.cluster) == side(b.cluster));
    let starts: Vec<usize> = groups()
        .filter_map(|glyphs| glyphs.iter().map(|glyph| glyph.cluster).min())
        .collect();
    let mut pen = f64::from(whole.along.start);
    let mut parts = Vec::new();
    for (glyphs, &start) in groups().zip(&starts) {
        let from = pen as f32;
        pen += glyphs.iter().map(|g| f64::from(g.advance)).sum::<f64>();
        let is_last = parts.len() + 1 == starts.len();
        let later = starts.iter().copied().filter(|&other| other > start);
        let segment = Segment {
            text: start..later.min().unwrap_or(whole.text.end),
            along: from..if is_last { whole.along.end } else { pen as f32 },
            ..whole.clone()
        };
        let mut run = run.clone();
        run.glyphs = Glyphs::Many(glyphs.to_vec());
        parts.push((segment, Some(run)));
    }
    parts
}

/// Makes a line's backgrounds and decorations again from its segments, on whole physical pixels.
fn decorate(line: &mut Line, flow: Flow, scale: f32) {
    let pixels = |range: &Range<f32>| (range.start * scale).round()..(range.end * scale).round();
    let across = pixels(&flow.across(line.bounds));
    let (mut backgrounds, mut decorations) = (Vec::new(), Vec::new());
    for segment in &line.segments {
        let (Some(strokes), paint) = (&segment.strokes, segment.paint) else {
            continue;
        };
        let along = pixels(&segment.along);
        if let Some(color) = paint.background {
            fill(&mut backgrounds, flow, &along, across.clone(), color);
        }
        for (stroke, is_drawn) in strokes.iter().zip([paint.underline, paint.strikeout]) {
            if is_drawn {
                let stroke = across.start + stroke.start..across.start + stroke.end;
                fill(&mut decorations, flow, &along, stroke, paint.color);
            }
        }
    }
    for (rect, _) in backgrounds.iter_mut().chain(&mut decorations) {
        let edges = [rect.x, rect.y, rect.right(), rect.bottom()];
        let [left, top, right, bottom] = edges.map(|edge| edge / scale);
        *rect = Rect::from_edges(left, top, right, bottom);
    }
    (line.backgrounds, line.decorations) = (backgrounds, decorations);
}
