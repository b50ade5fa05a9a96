//! Wrapped lines put on the page: visual order, line heights, decorations and alignment.

use std::ops::Range;

use unicode_bidi::ParagraphBidiInfo;

use super::{
    instance::Instance,
    itemize::{Chunk, Kind},
    paragraph::Paragraph,
    shape::{Shaped, has_whole_pixels},
    spans::Setting,
    wrap::Wrapped,
};
use crate::{
    color::Color,
    font::GlyphId,
    text::{
        Align, Glyph, GlyphRun, Layout, Line, Rect, Text,
        layout::{Flow, PlacedIcon, Segment},
        style::Paint,
    },
};

/// Lines in physical pixels, each starting at 0 along its length.
pub(super) struct Page {
    lines: Vec<Line>,
    /// Where the next line starts, across.
    depth: f32,
}

impl Page {
    pub fn new() -> Self {
        Self {
            lines: Vec::with_capacity(1),
            depth: 0.0,
        }
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn place(&mut self, paragraph: &Paragraph, wrapped: &Wrapped) {
        let [above, below] = extents(paragraph, wrapped);
        let right_to_left = paragraph.base.is_rtl();
        let mut pen = LineWriter {
            paragraph,
            line: Line {
                range: wrapped.text.clone(),
                right_to_left,
                breaks_word: wrapped.breaks_word,
                runs: Vec::with_capacity(wrapped.items.len() + wrapped.hanging.len()),
                segments: Vec::with_capacity(wrapped.items.len() + wrapped.hanging.len()),
                ..Line::empty()
            },
            along: 0.0,
            baseline: self.depth + above,
            across: self.depth..self.depth + (above + below).max(1.0),
        };
        if right_to_left {
            let spaces = wrapped
                .hanging
                .iter()
                .flat_map(|item| &paragraph.glyphs[item.glyphs.clone()]);
            pen.along = -spaces.map(|glyph| f64::from(glyph.advance)).sum::<f64>();
            wrapped
                .hanging
                .iter()
                .rev()
                .for_each(|item| pen.write(item, false));
            pen.along = 0.0;
        }
        if wrapped.items.iter().any(|item| item.level.is_rtl()) {
            let levels: Vec<_> = wrapped.items.iter().map(|item| item.level).collect();
            for place in ParagraphBidiInfo::reorder_visual(&levels) {
                pen.write(&wrapped.items[place], true);
            }
        } else {
            wrapped.items.iter().for_each(|item| pen.write(item, true));
        }
        let length = pen.along.max(0.0) as f32;
        if !right_to_left {
            wrapped
                .hanging
                .iter()
                .for_each(|item| pen.write(item, false));
        }
        pen.line.bounds = paragraph.flow.rect(0.0..length, pen.across.clone());
        pen.line.baseline = match paragraph.flow {
            Flow::Rows => pen.baseline,
            Flow::Columns => -pen.baseline,
        };
        self.depth = pen.across.end;
        self.lines.push(pen.line);
    }

    /// Aligns the lines and turns them into logical pixels.
    pub fn finish(mut self, text: &Text, flow: Flow, truncated: bool) -> Layout {
        let length = |line: &Line| flow.along(line.bounds).end;
        let longest = || self.lines.iter().map(length).fold(0.0, f32::max);
        let room = text.physical_width().unwrap_or_else(longest);
        for line in &mut self.lines {
            let share = match (text.align, line.right_to_left) {
                (Align::Center, _) => 0.5,
                (Align::Left, _) | (Align::Start | Align::Justify, false) | (Align::End, true) => {
                    0.0
                }
                (Align::Right, _) | (Align::Start | Align::Justify, true) | (Align::End, false) => {
                    1.0
                }
            };
            let indent = share * (room - length(line)).max(0.0);
            let indent = if line.snaps { indent.floor() } else { indent };
            let shift = match flow {
                Flow::Rows => [indent, text.inset(self.depth)],
                Flow::Columns => [self.depth + text.inset(self.depth), indent],
            };
            settle(line, flow, shift, text.scale_factor);
        }
        Layout::new(
            text.as_str(),
            self.lines,
            flow,
            text.scale_factor,
            truncated,
        )
        .with_tags(&text.tags)
    }
}

/// Moves a line, puts its rectangles on whole pixels, and divides by the scale factor.
fn settle(line: &mut Line, flow: Flow, [dx, dy]: [f32; 2], scale: f32) {
    for glyph in line.runs.iter_mut().flat_map(|run| &mut run.glyphs) {
        (glyph.x, glyph.y) = ((glyph.x + dx) / scale, (glyph.y + dy) / scale);
        glyph.advance /= scale;
    }
    let moved = |rect: Rect, round: fn(f32) -> f32| {
        let edges = [
            rect.x + dx,
            rect.y + dy,
            rect.right() + dx,
            rect.bottom() + dy,
        ];
        let [left, top, right, bottom] = edges.map(|edge| round(edge) / scale);
        Rect::from_edges(left, top, right, bottom)
    };
    let fills = line
        .backgrounds
        .iter_mut()
        .chain(&mut line.decorations)
        .map(|fill| &mut fill.0);
    for rect in fills.chain(line.icons.iter_mut().map(|icon| &mut icon.rect)) {
        *rect = moved(*rect, f32::round);
    }
    line.bounds = moved(line.bounds, |edge| edge);
    let (along, across) = if flow == Flow::Rows {
        (dx, dy)
    } else {
        (dy, dx)
    };
    line.baseline = (line.baseline + across) / scale;
    for Segment { along: range, .. } in &mut line.segments {
        *range = (range.start + along) / scale..(range.end + along) / scale;
    }
}

/// The whole pixels that a line takes before and after its baseline.
fn extents(paragraph: &Paragraph, line: &Wrapped) -> [f32; 2] {
    let Paragraph {
        fonts,
        spans,
        text,
        flow,
        ..
    } = paragraph;
    let of = |instance: usize| {
        let Instance {
            ascent,
            descent,
            gap,
            scaled,
            metrics,
            ..
        } = &fonts.instances.list[instance];
        let natural = match flow {
            Flow::Rows => ascent + descent + gap,
            Flow::Columns => {
                let column = fonts.instances.list[instance].pixels(metrics.vertical.height());
                column.round().max(ascent + descent + gap)
            }
        };
        let height = text
            .line_height
            .map_or(natural, |multiple| (multiple * scaled.size()).round());
        let above = match flow {
            Flow::Rows => ascent + ((height - ascent - descent) / 2.0).floor(),
            Flow::Columns => (height / 2.0).floor(),
        };
        [above, height - above]
    };
    let mut tallest: Option<[f32; 2]> = None;
    let mut include = |[above, below]: [f32; 2]| {
        let most = tallest.get_or_insert([above, below]);
        *most = [most[0].max(above), most[1].max(below)];
    };
    for item in line.items.iter().chain(&line.hanging) {
        let strut = spans.settings[item.setting].strut;
        include(of(strut));
        // A set line height keeps lines even, whichever fonts fill in missing characters.
        if let Kind::Glyphs { instance, .. } = item.kind
            && (instance != strut && text.line_height.is_none())
        {
            include(of(instance));
        }
    }
    tallest.unwrap_or_else(|| of(spans.settings[spans.at(line.text.start).setting].strut))
}

/// Writes items along one line, in visual order.
struct LineWriter<'a> {
    paragraph: &'a Paragraph<'a>,
    line: Line,
    along: f64,
    /// In a column, the centre line.
    baseline: f32,
    across: Range<f32>,
}

impl<'a> LineWriter<'a> {
    fn instance(&self, place: usize) -> &'a Instance {
        &self.paragraph.fonts.instances.list[place]
    }

    /// Where across the line a font's own baseline lies. Sideways text is centred in its column.
    fn baseline_of(&self, instance: &Instance, setting: &Setting) -> f32 {
        let centring = if instance.sideways {
            ((instance.ascent - instance.descent) / 2.0).round()
        } else {
            0.0
        };
        self.baseline + centring - setting.shift[1]
    }

    /// Writes each part of an item that has its own paint.
    fn write(&mut self, item: &Chunk, decorated: bool) {
        let spans = self.paragraph.spans;
        let mut glyphs = &self.paragraph.glyphs[item.glyphs.clone()];
        if item.text.is_empty() {
            return self.write_part(
                item,
                glyphs,
                spans.at(item.text.start.saturating_sub(1)).paint,
                decorated,
            );
        }
        let mut text = item.text.clone();
        let mut later = Vec::new();
        while let Some(first) = glyphs.first() {
            let styled = spans.at(first.cluster as usize);
            let len = match styled.end >= text.end {
                true => glyphs.len(),
                false => glyphs.partition_point(|glyph| (glyph.cluster as usize) < styled.end),
            };
            let part;
            (part, glyphs) = glyphs.split_at(len);
            let end = glyphs
                .first()
                .map_or(text.end, |next| next.cluster as usize);
            let item = Chunk {
                text: text.start..end,
                ..item.clone()
            };
            text.start = end;
            if item.level.is_rtl() {
                later.push((item, part, styled.paint));
            } else {
                self.write_part(&item, part, styled.paint, decorated);
            }
        }
        for (item, part, paint) in later.into_iter().rev() {
            self.write_part(&item, part, paint, decorated);
        }
    }

    fn write_part(&mut self, item: &Chunk, glyphs: &[Shaped], paint: Paint, decorated: bool) {
        let setting = &self.paragraph.spans.settings[item.setting];
        let snaps = match item.kind {
            Kind::Glyphs { instance, .. } => {
                has_whole_pixels(self.instance(instance), self.paragraph.flow)
            }
            kind => kind == Kind::Icon,
        };
        if snaps {
            (self.along, self.line.snaps) = (self.along.round(), true);
        }
        let (start, right_to_left) = (self.along as f32, item.level.is_rtl());
        let mut run = None;
        if let Kind::Glyphs { instance, .. } = item.kind {
            run = Some(self.line.runs.len() as u32);
            let instance = self.instance(instance);
            let glyphs = match right_to_left {
                true => self.position(glyphs.iter().rev(), instance, setting),
                false => self.position(glyphs.iter(), instance, setting),
            };
            let glyphs = GlyphRun::new(instance.scaled.font(), setting.logical_size, glyphs);
            let glyphs = glyphs
                .with_options(instance.options)
                .with_sideways(instance.sideways);
            self.line.runs.push(glyphs.with_color(paint.color));
        } else {
            self.along += glyphs
                .iter()
                .map(|glyph| f64::from(glyph.advance))
                .sum::<f64>();
        }
        let along = start..self.along as f32;
        if item.kind == Kind::Icon {
            self.icon(along.clone(), setting, paint.color);
        }
        let strokes = decorated.then(|| self.decorate(along.clone(), setting, paint));
        self.line.segments.push(Segment {
            text: item.text.clone(),
            along,
            right_to_left,
            run,
            paint,
            strokes,
        });
    }

    fn position<'g>(
        &mut self,
        glyphs: impl Iterator<Item = &'g Shaped>,
        instance: &Instance,
        setting: &Setting,
    ) -> Vec<Glyph> {
        let (flow, baseline) = (self.paragraph.flow, self.baseline_of(instance, setting));
        let mut pen = self.along;
        let placed = glyphs.map(|glyph| {
            let along = pen as f32 + glyph.offset[0] + setting.shift[0];
            let across = baseline - glyph.offset[1];
            pen += f64::from(glyph.advance);
            let (x, y) = if flow == Flow::Rows {
                (along, across)
            } else {
                (-across, along)
            };
            Glyph {
                id: GlyphId(glyph.id),
                x,
                y,
                advance: glyph.advance,
                cluster: glyph.cluster as usize,
            }
        });
        let placed = placed.collect();
        self.along = pen;
        placed
    }

    fn icon(&mut self, along: Range<f32>, setting: &Setting, color: Color) {
        const USUAL_CAP_HEIGHT_EM: f32 = 0.7;
        let (flow, own) = (self.paragraph.flow, self.instance(setting.own));
        let centre = match (flow, own.scaled.font().cap_height()) {
            (Flow::Rows, Some(units)) => own.pixels(units) / 2.0,
            (Flow::Rows, None) => setting.size * USUAL_CAP_HEIGHT_EM / 2.0,
            (Flow::Columns, _) => 0.0,
        };
        let [_, height] = setting.icon_size(flow);
        let top = (self.baseline - setting.shift[1] - centre - height / 2.0).round();
        let rect = flow.rect(along, top..top + height);
        self.line
            .icons
            .extend(setting.icon().map(|icon| PlacedIcon {
                icon: icon.clone(),
                rect,
                color,
            }));
    }

    /// Decorations follow the style's own font, so they stay level across fallback fonts.
    /// Returns where an underline and a strikeout lie, or would, from the line's edge.
    fn decorate(&mut self, along: Range<f32>, setting: &Setting, paint: Paint) -> [Range<f32>; 2] {
        let (flow, own) = (self.paragraph.flow, self.instance(setting.own));
        if let Some(color) = paint.background {
            fill(
                &mut self.line.backgrounds,
                flow,
                &along,
                self.across.clone(),
                color,
            );
        }
        let baseline = self.baseline_of(own, setting);
        let stroke = |(top, thickness): (f32, f32)| (baseline + top, thickness);
        let mut draw = |is_drawn: bool, top: f32, thickness: f32| {
            if is_drawn {
                let fills = &mut self.line.decorations;
                fill(fills, flow, &along, top..top + thickness, paint.color);
            }
            top - self.across.start..top + thickness - self.across.start
        };
        let underline = {
            let (top, thickness) = stroke(own.strokes[0]);
            // It must not touch the feet of letters, or the side of upright ideographs.
            let clear = match flow {
                Flow::Rows => baseline + 1.0,
                Flow::Columns => self.baseline + (setting.size / 2.0).ceil(),
            };
            draw(paint.underline, top.max(clear), thickness)
        };
        let strikeout = {
            let (mut top, thickness) = stroke(own.strokes[1]);
            if flow == Flow::Columns {
                top = self.baseline - setting.shift[1] - (thickness / 2.0).floor();
            }
            draw(paint.strikeout, top, thickness)
        };
        [underline, strikeout]
    }
}

/// Adds a rectangle, or lengthens the one that it continues.
pub(in crate::text) fn fill(
    fills: &mut Vec<(Rect, Color)>,
    flow: Flow,
    along: &Range<f32>,
    across: Range<f32>,
    color: Color,
) {
    let rect = flow.rect(along.clone(), across);
    if rect.is_empty() {
        return;
    }
    // An underline and a strikeout take turns in the list.
    let continued = fills.iter_mut().rev().take(2).find(|(earlier, its_color)| {
        *its_color == color
            && flow.across(*earlier) == flow.across(rect)
            && (flow.along(*earlier).end - along.start).abs() <= 0.5
    });
    match continued {
        Some((earlier, _)) => *earlier = earlier.union(rect),
        None => fills.push((rect, color)),
    }
}
