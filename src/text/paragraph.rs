//! The way from a `Text` to a `Layout`, one paragraph at a time:
//!
//! ```text
//! spans ─ itemize ─ shape ─ wrap ─ place ─ align
//! ```
//!
//! Every stage counts in physical pixels, where hinting happens; only the last turns them into
//! logical ones.

use std::ops::Range;

use harfrust::Script;
use unicode_bidi::Level;

use super::{
    Direction, Fonts, Layout, Text,
    breaks::stretches,
    cluster::Cluster,
    itemize::{Item, Kind, Levels, glyph_kind, itemize},
    layout::Flow,
    limits::{
        MAX_DISTANCE, MAX_GLYPHS, MAX_LINES, MAX_TEXT_BYTES, SCALE_FACTORS, checked, too_many,
    },
    place::{Page, icon_size},
    shape::{Job, Shaped},
    spans::Spans,
};
use crate::{Error, Result};

/// A shaped paragraph, and what is needed to shape more.
pub(super) struct Paragraph<'a> {
    pub fonts: &'a mut Fonts,
    pub text: &'a Text,
    pub spans: &'a Spans,
    pub flow: Flow,
    pub range: Range<usize>,
    pub base: Level,
    pub items: Vec<Item>,
    /// Those of `items`, in the order of the text, and then any made for the current line.
    pub glyphs: Vec<Shaped>,
}

pub(super) fn lay_out(fonts: &mut Fonts, text: &Text) -> Result<Layout> {
    check(text)?;
    let spans = Spans::new(fonts, text)?;
    let (flow, base) = match text.direction {
        Direction::Auto => (Flow::Rows, None),
        Direction::LeftToRight => (Flow::Rows, Some(Level::ltr())),
        Direction::RightToLeft => (Flow::Rows, Some(Level::rtl())),
        Direction::Vertical => (Flow::Columns, Some(Level::ltr())),
    };
    let mut paragraph = Paragraph {
        fonts,
        text,
        spans: &spans,
        flow,
        range: 0..0,
        base: Level::ltr(),
        items: Vec::new(),
        glyphs: Vec::new(),
    };
    let mut page = Page::default();
    let mut truncated = false;
    let mut glyph_count = 0;
    let mut rest = stretches(text.as_str()).peekable();
    while page.len() < text.max_lines
        && let Some(stretch) = rest.next()
    {
        let base = if stretch.continues {
            Some(paragraph.base)
        } else {
            base
        };
        paragraph.start(stretch.range, base)?;
        let count = paragraph.glyphs.len();
        glyph_count += count;
        if glyph_count > MAX_GLYPHS {
            return Err(too_many(MAX_GLYPHS, "glyphs"));
        }
        let more_follows = rest
            .peek()
            .is_some_and(|next| next.range.start < text.as_str().len());
        let mut from = 0;
        loop {
            let is_last = page.len() + 1 == text.max_lines;
            let line = paragraph.next_line(from, is_last, more_follows)?;
            (from, truncated) = (line.next, line.is_cut);
            page.place(&paragraph, line);
            paragraph.glyphs.truncate(count);
            if page.len() > MAX_LINES {
                return Err(too_many(MAX_LINES, "lines"));
            }
            if from == count || is_last {
                break;
            }
        }
    }
    Ok(page.finish(text, flow, truncated))
}

fn check(text: &Text) -> Result<()> {
    const LINE_HEIGHTS: std::ops::RangeInclusive<f32> = 1.0 / 64.0..=64.0;
    const MAX_ELLIPSIS_BYTES: usize = 256;
    if text.as_str().len() > MAX_TEXT_BYTES {
        return Err(too_many(MAX_TEXT_BYTES, "bytes"));
    }
    checked("scale factor", text.scale_factor, SCALE_FACTORS)?;
    if let Some(width) = text.width
        && !(width > 0.0 && width <= MAX_DISTANCE)
    {
        return Err(Error::invalid_argument(format!(
            "the width must be above 0 and at most {MAX_DISTANCE}, not {width:?}: \
             for no wrapping, give no width"
        )));
    }
    checked("line height", text.line_height.unwrap_or(1.0), LINE_HEIGHTS)?;
    let mut previous = 0.0_f32;
    for &stop in &text.tab_stops {
        let least = previous.next_up().max(1.0 / 64.0);
        previous = checked("next tab stop", stop, least..=MAX_DISTANCE)?;
    }
    if text.max_lines == 0 {
        return Err(Error::invalid_argument("the line limit must be at least 1"));
    }
    let ellipsis = text.ellipsis.as_deref().unwrap_or_default();
    if ellipsis.len() > MAX_ELLIPSIS_BYTES || ellipsis.contains(char::is_control) {
        return Err(Error::invalid_argument(format!(
            "the ellipsis must be at most {MAX_ELLIPSIS_BYTES} bytes, with no control characters"
        )));
    }
    Ok(())
}

impl<'a> Paragraph<'a> {
    /// All the text up to the end of this paragraph, so that offsets are those of the whole.
    pub fn string(&self) -> &'a str {
        &self.text.as_str()[..self.range.end]
    }

    fn start(&mut self, range: Range<usize>, base: Option<Level>) -> Result<()> {
        self.range = range.clone();
        let string = self.string();
        let levels = Levels::new(&string[range.clone()], base);
        self.base = levels.base;
        let mut items = std::mem::take(&mut self.items);
        items.clear();
        self.glyphs.clear();
        // Doubling could take twice the memory needed. The spare part is for reshaped line ends.
        self.glyphs
            .reserve(string[range.clone()].chars().count() / 8 * 9 + 512);
        itemize(
            self.fonts,
            self.spans,
            (string, range),
            &levels,
            self.flow,
            &mut items,
        )?;
        for item in &mut items {
            self.shape(item, string)?;
        }
        self.items = items;
        Ok(())
    }

    /// Appends glyphs for an item's part of a string, and points the item at them.
    pub fn shape(&mut self, item: &mut Item, string: &str) -> Result<()> {
        let (setting, first) = (&self.spans.settings[item.setting], self.glyphs.len());
        let mut blank = Shaped {
            cluster: item.text.start as u32,
            ..Shaped::default()
        };
        match item.kind {
            Kind::Glyphs { instance, script } => {
                let (range, right_to_left) = (item.text.clone(), item.level.is_rtl());
                let job = Job {
                    string,
                    range,
                    setting,
                    script,
                    right_to_left,
                    flow: self.flow,
                };
                let instance = &mut self.fonts.instances.list[instance];
                self.fonts.shaper.shape(instance, &job, &mut self.glyphs)?;
                if self.glyphs.len() == first {
                    item.kind = Kind::Control;
                }
            }
            Kind::Tab => (blank.is_tab, blank.is_space) = (true, true),
            Kind::Icon => (blank.advance, blank.snaps) = (icon_size(setting, self.flow)[0], true),
            Kind::Control => {}
        }
        if self.glyphs.len() == first {
            self.glyphs.push(blank);
        }
        // The shaper can delete an item's first characters, which must still be on some line.
        let opening = self.glyphs[first].cluster;
        let opening = self.glyphs[first..]
            .iter_mut()
            .take_while(|glyph| glyph.cluster == opening);
        opening.for_each(|glyph| glyph.cluster = blank.cluster);
        item.glyphs = first..self.glyphs.len();
        Ok(())
    }

    /// Shapes a mark that is not in the text, in the style of the byte before `offset`.
    pub fn insert(&mut self, mark: &str, offset: usize, level: Level) -> Result<Item> {
        let place = self.spans.at(offset.saturating_sub(1)).setting;
        let setting = &self.spans.settings[place];
        let cluster = Cluster {
            text: mark,
            script: Script::LATIN,
        };
        let choice = self.fonts.chains[setting.chain].pick(&self.fonts.collection, cluster);
        let kind = glyph_kind(self.fonts, setting, choice, cluster, self.flow)?;
        let mut item = Item {
            text: 0..mark.len(),
            glyphs: 0..0,
            setting: place,
            level,
            kind,
        };
        self.shape(&mut item, mark)?;
        item.text = offset..offset;
        self.glyphs[item.glyphs.clone()]
            .iter_mut()
            .for_each(|glyph| glyph.cluster = offset as u32);
        Ok(item)
    }
}
