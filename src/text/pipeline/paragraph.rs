//! The text between two forced breaks, itemized and shaped. `wrap.rs` cuts it into lines.

use std::{mem, ops::Range};

use unicode_bidi::Level;

use super::{
    annotation::Annotation,
    context::Context,
    itemize::{Chunk, Itemizer, Kind},
    resources::Resources,
    seams::shape_as_one,
    shape::{Shaping, has_whole_pixels},
    shaped::Shaped,
    spacing::{joins, space_letters},
    spans::{Spans, Styled},
};
use crate::{
    error::Result,
    text::{Direction, Text, line::Flow},
};

/// The most glyphs whose memory is kept for the next layout.
const MAX_SCRATCH: usize = 4096;

/// Memory that one layout leaves for the next, so that a short text allocates only its result.
#[derive(Default)]
pub(super) struct Scratch {
    pub items: Vec<Chunk>,
    pub line_items: Vec<Chunk>,
    pub glyphs: Vec<Shaped>,
}

/// A shaped paragraph, and what is needed to shape more.
pub(super) struct Paragraph<'a> {
    pub fonts: &'a mut Resources,
    pub text: &'a Text,
    pub spans: &'a Spans,
    pub flow: Flow,
    pub range: Range<usize>,
    pub base: Level,
    /// Whether it starts a paragraph, and does not go on from a break that ends only a line.
    pub opens: bool,
    /// Whether there is any text after its break.
    pub is_followed: bool,
    /// That of the current line.
    pub indent: f32,
    pub items: Vec<Chunk>,
    /// Those of `items`, in the order of the text, and then any made for the current line.
    pub glyphs: Vec<Shaped>,
    /// In the order of the text.
    pub rubies: Vec<Annotation>,
    /// The first glyph that is not yet on a line.
    pub next: usize,
    /// Whether ligatures have their stand-ins.
    pub is_divided: bool,
    /// Memory for the items of a line.
    pub spare: Vec<Chunk>,
}

impl<'a> Paragraph<'a> {
    #[inline]
    pub fn new(
        fonts: &'a mut Resources,
        text: &'a Text,
        spans: &'a Spans,
        scratch: Scratch,
    ) -> Self {
        let is_vertical = text.direction == Direction::Vertical;
        Self {
            fonts,
            text,
            spans,
            flow: if is_vertical {
                Flow::Columns
            } else {
                Flow::Rows
            },
            range: 0..0,
            base: Level::ltr(),
            opens: true,
            is_followed: false,
            indent: 0.0,
            items: scratch.items,
            glyphs: scratch.glyphs,
            rubies: Vec::new(),
            next: 0,
            is_divided: false,
            spare: scratch.line_items,
        }
    }

    /// Leaves its memory for the next layout, unless that is much.
    #[inline]
    pub fn retire(self, scratch: &mut Scratch) {
        if self.glyphs.capacity() <= MAX_SCRATCH {
            *scratch = Scratch {
                items: self.items,
                line_items: self.spare,
                glyphs: self.glyphs,
            };
        }
    }

    /// All the text up to the end of this paragraph, so that offsets are those of the whole.
    pub fn string(&self) -> &'a str {
        &self.text.as_str()[..self.range.end]
    }

    /// The number of glyphs that come from the text.
    pub fn count(&self) -> usize {
        self.items.last().map_or(0, |item| item.glyphs.end)
    }

    /// Where a glyph's text starts, or the paragraph's end for one past the last.
    pub fn offset(&self, glyph: usize) -> usize {
        if glyph < self.count() {
            self.glyphs[glyph].cluster as usize
        } else {
            self.range.end
        }
    }

    /// The place of the ruby whose base has a byte.
    pub fn ruby_at(&self, offset: usize) -> Option<usize> {
        let place = self.rubies.partition_point(|ruby| ruby.base.end <= offset);
        (self.rubies.get(place)?.base.start <= offset).then_some(place)
    }

    /// Itemizes and shapes the text at `range`, in place of that before.
    pub fn start(&mut self, range: Range<usize>, context: &Context) -> Result<()> {
        (self.range, self.base) = (range.clone(), context.base);
        (self.next, self.is_divided) = (0, false);
        let (string, spans) = (self.string(), self.spans);
        let mut items = mem::take(&mut self.items);
        items.clear();
        self.glyphs.clear();
        if range.len() > self.glyphs.capacity() {
            // Doubling could take twice the memory needed. The spare part is for reshaped line ends.
            let characters = string[range.clone()].chars().count();
            self.glyphs.reserve(characters / 8 * 9 + 512);
        }
        let itemizer = Itemizer::new(self.fonts, &spans.settings, context, self.flow);
        let itemizer = itemizer.with_boxes(&self.text.boxes);
        itemizer.itemize(string, range.start, |at| spans.at(at), &mut items)?;
        if spans.rubies.is_empty() {
            self.shape(&mut items, string, range.start, |_, _| true)?;
        } else {
            self.shape_with_ruby(&mut items)?;
        }
        self.items = items;
        Ok(())
    }

    /// Appends glyphs for the `wanted` runs among the items of a paragraph that runs to the end of
    /// `string`, and points the items at them. A run is the items that are shaped as one.
    pub fn shape(
        &mut self,
        items: &mut Vec<Chunk>,
        string: &str,
        paragraph_start: usize,
        wanted: impl Fn(&Self, &[Chunk]) -> bool,
    ) -> Result<()> {
        let (mut start, mut has_seams, made) = (0, false, self.glyphs.len());
        while start < items.len() {
            let (instances, settings) = (&self.fonts.instances.list, &self.spans.settings);
            let mut end = start + 1;
            while end < items.len()
                && shape_as_one(
                    [&items[end - 1], &items[end]],
                    instances,
                    settings,
                    self.flow,
                )
                && self.ruby_at(items[end - 1].text.start) == self.ruby_at(items[end].text.start)
            {
                (end, has_seams) = (end + 1, true);
            }
            if wanted(self, &items[start..end]) {
                self.shape_run(&mut items[start..end], string, paragraph_start)?;
            }
            start = end;
        }
        if has_seams {
            // A ligature goes to the item of its first character, and can leave others nothing.
            items.retain(|item| !item.glyphs.is_empty());
        }
        if self.text.cell.is_some() {
            self.fit_to_cells(items, string, made);
        }
        Ok(())
    }

    fn shape_run(&mut self, run: &mut [Chunk], string: &str, paragraph_start: usize) -> Result<()> {
        let range = run[0].text.start..run[run.len() - 1].text.end;
        let (setting, mut first) = (&self.spans.settings[run[0].setting], self.glyphs.len());
        let mut blank = Shaped {
            cluster: range.start as u32,
            ..Shaped::default()
        };
        match run[0].kind {
            Kind::Glyphs { instance, script } => {
                let instance = &mut self.fonts.instances.list[instance];
                let job = Shaping {
                    string,
                    paragraph_start,
                    range: range.clone(),
                    features: setting.features(script, instance.scaled.font()),
                    language: setting.language.as_ref(),
                    logical_size: setting.logical_size,
                    script,
                    right_to_left: run[0].level.is_rtl(),
                    flow: self.flow,
                };
                self.fonts.shaper.shape(instance, &job, &mut self.glyphs)?;
                if self.glyphs.len() == first {
                    run[0].kind = Kind::Control;
                }
            }
            Kind::Tab => (blank.is_tab, blank.is_space) = (true, true),
            Kind::Icon => (blank.advance, blank.snaps) = (setting.icon_size(self.flow)[0], true),
            Kind::Box(place) => {
                (blank.advance, blank.snaps) = (self.text.box_lengths(place)[0], true)
            }
            Kind::Control | Kind::CellArt(_) => {}
        }
        if self.glyphs.len() == first {
            self.glyphs.push(blank);
        }
        // The shaper can delete a run's first characters, which must still be on some line.
        let opening = self.glyphs[first].cluster;
        if opening != blank.cluster {
            let glyphs = self.glyphs[first..].iter_mut();
            let opening = glyphs.take_while(|glyph| glyph.cluster == opening);
            opening.for_each(|glyph| glyph.cluster = blank.cluster);
        }
        let mut start = range.start;
        for item in run {
            let rest = &self.glyphs[first..];
            let count = match item.text.end == range.end {
                true => rest.len(),
                false => rest.partition_point(|glyph| (glyph.cluster as usize) < item.text.end),
            };
            let end = rest
                .get(count)
                .map_or(range.end, |next| next.cluster as usize);
            (item.text, item.glyphs) = (start..end, first..first + count);
            (start, first) = (end, first + count);
            self.space(item, &string[..end]);
        }
        Ok(())
    }

    /// Gives an item its letter spacing, and starts it on a whole pixel if its font needs that.
    fn space(&mut self, item: &Chunk, string: &str) {
        let Kind::Glyphs { instance, script } = item.kind else {
            return;
        };
        let whole = has_whole_pixels(&self.fonts.instances.list[instance], self.flow);
        let glyphs = &mut self.glyphs[item.glyphs.clone()];
        let spacing = self.spans.settings[item.setting].letter_spacing;
        if spacing != 0.0 && !joins(script) {
            let spacing = if whole { spacing.round() } else { spacing };
            space_letters(glyphs, string, item.level.is_rtl(), spacing);
        }
        if let Some(first) = glyphs.first_mut() {
            first.snaps = whole;
        }
    }

    /// Shapes a mark that is not in the text, in the style of the byte before `offset`. As in CSS,
    /// it is text in the paragraph's direction that is isolated from its neighbours.
    pub fn insert(&mut self, mark: &str, offset: usize) -> Result<Vec<Chunk>> {
        let styled = Styled {
            end: usize::MAX,
            ..self.spans.at(offset.saturating_sub(1))
        };
        let context = Context::new(mark, 0..mark.len(), Some(self.base));
        let mut items = Vec::new();
        let itemizer = Itemizer::new(self.fonts, &self.spans.settings, &context, self.flow);
        itemizer.itemize(mark, 0, |_| styled, &mut items)?;
        if items.first().is_some_and(|first| first.level != self.base) {
            let isolation = Chunk {
                text: 0..0,
                level: self.base,
                kind: Kind::Control,
                ..items[0].clone()
            };
            items.insert(0, isolation);
        }
        let first = self.glyphs.len();
        self.shape(&mut items, mark, 0, |_, _| true)?;
        items.iter_mut().for_each(|item| item.text = offset..offset);
        for glyph in &mut self.glyphs[first..] {
            glyph.cluster = offset as u32;
        }
        Ok(items)
    }
}
