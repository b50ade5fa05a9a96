//! Wrapped lines put on the page: line heights and alignment.

use super::{
    cell_art::{self, CellArt},
    instance::Instance,
    itemize::Kind,
    paragraph::Paragraph,
    wrap::Wrapped,
    writer::write_line,
};
use crate::{
    error::Result,
    text::{
        Align, Layout, Line, Rect,
        limits::{MAX_LINES, too_many},
        line::{Flow, PlacedIcon, Segment},
    },
};

/// Lines in physical pixels, each starting at 0 along its length.
pub(super) struct Page {
    lines: Vec<Line>,
    /// Where the next line starts, across.
    depth: f32,
    is_truncated: bool,
}

impl Page {
    pub fn new() -> Self {
        Self {
            lines: Vec::with_capacity(1),
            depth: 0.0,
            is_truncated: false,
        }
    }

    /// Wraps and places a paragraph, and says whether the line limit leaves room for another.
    pub fn add(&mut self, paragraph: &mut Paragraph) -> Result<bool> {
        let text = paragraph.text;
        if paragraph.opens && !self.lines.is_empty() {
            self.depth += (text.paragraph_spacing * text.scale_factor).round();
        }
        loop {
            if self.lines.len() == MAX_LINES {
                return Err(too_many(MAX_LINES, "lines"));
            }
            let is_last = self.lines.len() + 1 == text.max_lines;
            let line = paragraph.next_line(is_last)?;
            self.place(paragraph, &line);
            (self.is_truncated, paragraph.spare) = (line.is_cut, line.items);
            if paragraph.next == paragraph.count() || is_last {
                return Ok(!is_last);
            }
        }
    }

    fn place(&mut self, paragraph: &Paragraph, wrapped: &Wrapped) {
        let mut extents = extents(paragraph, wrapped);
        if !paragraph.spans.rubies.is_empty() {
            extents = with_room_for_ruby(paragraph, wrapped, extents);
        }
        let [above, below] = extents;
        let across = self.depth..self.depth + (above + below).max(1.0);
        let baseline = self.depth + above;
        self.depth = across.end;
        self.lines
            .push(write_line(paragraph, wrapped, baseline, across));
    }

    /// Aligns the lines and turns them into logical pixels.
    pub fn finish(mut self, paragraph: &mut Paragraph) -> Layout {
        let (text, flow) = (paragraph.text, paragraph.flow);
        let length = |line: &Line| line.indent + flow.along(line.bounds).end;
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
            let indent = match text.physical_cell() {
                Some(cell) => (indent / cell + 1e-3).floor() * cell,
                None if line.snaps => indent.floor(),
                None => indent,
            };
            let indent = indent + if line.right_to_left { 0.0 } else { line.indent };
            let shift = match flow {
                Flow::Rows => [indent, text.inset(self.depth)],
                Flow::Columns => [self.depth + text.inset(self.depth), indent],
            };
            if let (Some(cell), Flow::Rows) = (text.physical_cell(), flow) {
                fill_cells(line, cell, indent, &mut paragraph.fonts.cell_art);
            }
            settle(line, flow, shift, text.scale_factor);
        }
        Layout::new(
            text.as_str(),
            self.lines,
            flow,
            text.scale_factor,
            self.is_truncated,
        )
        .with_tags(&text.tags)
    }
}

/// Draws the characters that fill their cells, for a line that will be moved by `shift`. An edge
/// is rounded from the number of its column alone, so every line and neighbour agrees on it.
fn fill_cells(line: &mut Line, cell: f32, shift: f32, art: &mut CellArt) {
    let edge = |x: f32| (((x + shift) / cell).round() * cell).round();
    if cell.fract() != 0.0 {
        for (rect, _) in line.backgrounds.iter_mut().chain(&mut line.decorations) {
            let (left, right) = (edge(rect.x), edge(rect.right()));
            (rect.x, rect.width) = (left - shift, right - left);
        }
    }
    for segment in &line.segments {
        let Some(character) = segment.cell_art else {
            continue;
        };
        let (left, Rect { y, height, .. }) = (edge(segment.along.start), line.bounds);
        let width = edge(segment.along.end) - left;
        if let Some((icon, margin)) = art.get(character, [width, height], cell) {
            let mut icon = PlacedIcon {
                icon,
                rect: Rect::new(left - margin - shift, y, width + 2.0 * margin, height),
                color: segment.paint.color,
                cluster: segment
                    .text
                    .start
                    .saturating_sub(usize::from(segment.text.is_empty())),
                opacity: cell_art::opacity(character),
            };
            icon.paint(segment.paint.color);
            line.icons.push(icon);
        }
    }
}

/// Moves a line, puts its rectangles on whole pixels, and divides by the scale factor.
fn settle(line: &mut Line, flow: Flow, [dx, dy]: [f32; 2], scale: f32) {
    for glyph in line.runs.iter_mut().flat_map(|run| &mut *run.glyphs) {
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
    for (_, rect) in &mut line.boxes {
        let [x, y, width, height] =
            [rect.x + dx, rect.y + dy, rect.width, rect.height].map(|length| length / scale);
        *rect = Rect::new(x, y, width, height);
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
        if let Kind::Box(place) = item.kind {
            let ([_, above, below], up) = (
                text.box_lengths(place),
                spans.settings[item.setting].shift[1],
            );
            include([above + up, below - up].map(f32::ceil));
        }
        // A set line height keeps lines even, whichever fonts fill in missing characters.
        if let Kind::Glyphs { instance, .. } = item.kind
            && (instance != strut && text.line_height.is_none() && text.cell.is_none())
        {
            include(of(instance));
        }
    }
    tallest.unwrap_or_else(|| of(spans.settings[spans.at(line.text.start).setting].strut))
}

/// The extents of a line in a text that has ruby. Where the line height is set, every line moves
/// its spare room to ruby's side, so that lines with and without it stay evenly spaced.
fn with_room_for_ruby(
    paragraph: &Paragraph,
    line: &Wrapped,
    [mut above, mut below]: [f32; 2],
) -> [f32; 2] {
    if paragraph.text.line_height.is_some() {
        let setting = &paragraph.spans.settings[paragraph.spans.at(line.text.start).setting];
        let needed = match paragraph.flow {
            Flow::Rows => paragraph.fonts.instances.list[setting.strut].descent,
            Flow::Columns => (setting.size / 2.0).ceil(),
        };
        let moved = (below - needed).clamp(0.0, (setting.size / 2.0).ceil());
        (above, below) = (above + moved, below - moved);
    }
    let rubies = &paragraph.rubies;
    let first = rubies.partition_point(|ruby| ruby.base.end <= line.text.start);
    let own = (rubies[first..].iter()).take_while(|ruby| ruby.base.start < line.text.end);
    [own.fold(above, |above, ruby| above.max(ruby.top)), below]
}
