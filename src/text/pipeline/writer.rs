//! The items of one line as glyph runs, icons and decorations, in visual order.

use std::ops::Range;

use unicode_bidi::ParagraphBidiInfo;

use super::{
    annotation::{Annotation, Letter},
    instance::Instance,
    itemize::{Chunk, Kind},
    paragraph::Paragraph,
    setting::Setting,
    shape::has_whole_pixels,
    shaped::Shaped,
    wrap::Wrapped,
};
use crate::{
    color::Color,
    font::GlyphId,
    text::{
        Glyph, GlyphRun, Line, Rect,
        line::{Flow, PlacedIcon, Segment},
        run::{Glyphs, Role},
        style::Paint,
    },
};

/// A line in physical pixels, starting at 0 along its length.
#[inline]
pub(super) fn write_line(
    paragraph: &Paragraph,
    wrapped: &Wrapped,
    baseline: f32,
    across: Range<f32>,
) -> Line {
    let right_to_left = paragraph.base.is_rtl();
    let parts =
        wrapped.items.len() + wrapped.hanging.len() + paragraph.spans.changes_in(&wrapped.text);
    let mut writer = LineWriter {
        paragraph,
        line: Line {
            range: wrapped.text.clone(),
            right_to_left,
            indent: paragraph.indent,
            breaks_word: wrapped.breaks_word,
            runs: Vec::with_capacity(parts),
            segments: Vec::with_capacity(parts),
            ..Line::empty()
        },
        along: 0.0,
        baseline,
        across,
    };
    if right_to_left {
        let spaces = wrapped
            .hanging
            .iter()
            .flat_map(|item| &paragraph.glyphs[item.glyphs.clone()]);
        writer.along = -spaces.map(|glyph| f64::from(glyph.advance)).sum::<f64>();
        wrapped
            .hanging
            .iter()
            .rev()
            .for_each(|item| writer.write(item, false));
        writer.along = 0.0;
    }
    if wrapped.items.iter().any(|item| item.level.is_rtl()) {
        let levels: Vec<_> = wrapped.items.iter().map(|item| item.level).collect();
        for place in ParagraphBidiInfo::reorder_visual(&levels) {
            writer.write(&wrapped.items[place], true);
        }
    } else {
        wrapped
            .items
            .iter()
            .for_each(|item| writer.write(item, true));
    }
    let length = writer.along.max(0.0) as f32;
    if !right_to_left {
        wrapped
            .hanging
            .iter()
            .for_each(|item| writer.write(item, false));
    }
    writer.line.bounds = paragraph.flow.rect(0.0..length, writer.across.clone());
    writer.line.baseline = match paragraph.flow {
        Flow::Rows => writer.baseline,
        Flow::Columns => -writer.baseline,
    };
    if !paragraph.rubies.is_empty() {
        writer.write_rubies();
    }
    writer.line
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
        let mut ranges = spans.from(text.start);
        while let Some(first) = glyphs.first() {
            while ranges[0].end <= first.cluster as usize {
                ranges = &ranges[1..];
            }
            let styled = &ranges[0];
            let len = match styled.end >= text.end {
                true => glyphs.len(),
                false => glyphs
                    .iter()
                    .take_while(|glyph| (glyph.cluster as usize) < styled.end)
                    .count(),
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
            kind => matches!(kind, Kind::Icon | Kind::Box(_)),
        };
        if snaps && setting.medium.cell.is_none() {
            (self.along, self.line.snaps) = (self.along.round(), true);
        }
        let (start, right_to_left) = (self.along as f32, item.level.is_rtl());
        let mut run = None;
        if let Kind::Glyphs { instance, .. } = item.kind {
            run = Some(self.line.runs.len() as u32);
            let instance = self.instance(instance);
            let glyphs = self.position(glyphs, right_to_left, instance, setting);
            self.line.runs.push(run_of(
                instance,
                setting.logical_size * item.scale,
                glyphs,
                paint,
            ));
        } else {
            self.along += glyphs
                .iter()
                .map(|glyph| f64::from(glyph.advance))
                .sum::<f64>();
        }
        let along = start..self.along as f32;
        match item.kind {
            Kind::Icon => self.icon(along.clone(), setting, paint.color, item.text.start),
            Kind::Box(place) => self.inline_box(start + glyphs[0].offset[0], setting, place),
            _ => {}
        }
        let strokes = decorated.then(|| self.decorate(along.clone(), setting, paint));
        self.line.segments.push(Segment {
            text: item.text.clone(),
            along,
            right_to_left,
            run,
            cell_art: match item.kind {
                Kind::CellArt(character) => Some(character),
                _ => None,
            },
            paint,
            strokes,
        });
    }

    /// Sets each reading over its base, or over the longest piece of one that directions part.
    fn write_rubies(&mut self) {
        let paragraph = self.paragraph;
        let ruby_of = |segment: &Segment| {
            let is_text = !segment.text.is_empty() && segment.strokes.is_some();
            paragraph.ruby_at(segment.text.start).filter(|_| is_text)
        };
        let mut bases = Vec::new();
        for piece in self.line.segments.chunk_by(|a, b| ruby_of(a) == ruby_of(b)) {
            let along = piece[0].along.start..piece[piece.len() - 1].along.end;
            bases.extend(ruby_of(&piece[0]).map(|ruby| (ruby, along)));
        }
        let length = |along: &Range<f32>| along.end - along.start;
        bases.sort_by(|a, b| a.0.cmp(&b.0).then(length(&b.1).total_cmp(&length(&a.1))));
        bases.dedup_by_key(|base| base.0);
        let baseline = self.baseline;
        for (ruby, along) in bases {
            let ruby = &paragraph.rubies[ruby];
            self.baseline = baseline - ruby.rise;
            self.write_ruby(ruby, &ruby.lay(&self.line.range, along));
        }
    }

    fn write_ruby(&mut self, ruby: &Annotation, letters: &[(&Letter, f32)]) {
        let Paragraph {
            spans, text, flow, ..
        } = self.paragraph;
        let own_color = text.ruby_style.as_ref().and_then(|style| style.color);
        let look = |letter: &Letter| {
            let mut paint = spans.at(letter.cluster).paint;
            paint.color = own_color.unwrap_or(paint.color);
            (letter.instance, paint)
        };
        let setting = &spans.settings[ruby.setting];
        for letters in letters.chunk_by(|a, b| look(a.0) == look(b.0)) {
            let (instance, paint) = look(letters[0].0);
            let instance = self.instance(instance);
            let snaps = has_whole_pixels(instance, *flow);
            let mut glyphs = Vec::new();
            for &(letter, start) in letters {
                self.along = f64::from(if snaps { (start + 0.5).floor() } else { start });
                let own = &ruby.glyphs[letter.glyphs.clone()];
                glyphs.extend_from_slice(&self.position(
                    own,
                    letter.level.is_rtl(),
                    instance,
                    setting,
                ));
            }
            let mut run = run_of(instance, setting.logical_size, Glyphs::Many(glyphs), paint);
            run.role = own_color.map_or(Role::Ruby, |_| Role::RubyInOwnColor);
            self.line.runs.push(run);
            self.line.snaps |= snaps;
        }
    }

    #[inline]
    fn position(
        &mut self,
        glyphs: &[Shaped],
        right_to_left: bool,
        instance: &Instance,
        setting: &Setting,
    ) -> Glyphs {
        let (flow, baseline) = (self.paragraph.flow, self.baseline_of(instance, setting));
        let mut pen = self.along;
        let mut place = |glyph: &Shaped| {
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
        };
        let placed = match glyphs {
            [only] => Glyphs::One(place(only)),
            _ if right_to_left => Glyphs::Many(glyphs.iter().rev().map(place).collect()),
            _ => Glyphs::Many(glyphs.iter().map(place).collect()),
        };
        self.along = pen;
        placed
    }

    fn inline_box(&mut self, start: f32, setting: &Setting, place: usize) {
        let Paragraph { text, flow, .. } = self.paragraph;
        let [length, above, below] = text.box_lengths(place);
        let baseline = self.baseline - setting.shift[1];
        let rect = flow.rect(start..start + length, baseline - above..baseline + below);
        self.line.boxes.push((text.boxes[place].1.id, rect));
    }

    fn icon(&mut self, along: Range<f32>, setting: &Setting, color: Color, cluster: usize) {
        const USUAL_CAP_HEIGHT_EM: f32 = 0.7;
        let (flow, own) = (self.paragraph.flow, self.instance(setting.own));
        let centre = match (flow, own.scaled.font().cap_height()) {
            (Flow::Rows, Some(units)) => own.pixels(units) / 2.0,
            (Flow::Rows, None) => setting.size * USUAL_CAP_HEIGHT_EM / 2.0,
            (Flow::Columns, _) => 0.0,
        };
        let [length, height] = setting.icon_size(flow);
        let start = along.start + ((along.end - along.start - length) / 2.0).round();
        let top = (self.baseline - setting.shift[1] - centre - height / 2.0).round();
        let rect = flow.rect(start..start + length, top..top + height);
        self.line
            .icons
            .extend(setting.icon().map(|icon| PlacedIcon {
                icon: icon.clone(),
                rect,
                color,
                cluster,
                opacity: 1.0,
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

#[inline]
fn run_of(instance: &Instance, size: f32, glyphs: Glyphs, paint: Paint) -> GlyphRun {
    GlyphRun {
        font: instance.scaled.font().clone(),
        size,
        options: instance.options,
        color: paint.color,
        sideways: instance.sideways,
        em_reach: instance.em_reach,
        role: Role::Text,
        glyphs,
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
