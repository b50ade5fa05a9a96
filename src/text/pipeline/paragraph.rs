//! One paragraph, itemized and shaped. `wrap.rs` cuts it into lines.

use std::ops::Range;

use harfrust::Script;
use unicode_bidi::Level;

use super::{
    Fonts,
    itemize::{Chunk, Kind, Levels, glyph_kind, itemize},
    shape::{Shaped, Shaping},
    spans::Spans,
};
use crate::{
    error::Result,
    text::{Text, fonts::cluster::Cluster, layout::Flow},
};

/// A shaped paragraph, and what is needed to shape more.
pub(super) struct Paragraph<'a> {
    pub fonts: &'a mut Fonts,
    pub text: &'a Text,
    pub spans: &'a Spans,
    pub flow: Flow,
    pub range: Range<usize>,
    pub base: Level,
    pub items: Vec<Chunk>,
    /// Those of `items`, in the order of the text, and then any made for the current line.
    pub glyphs: Vec<Shaped>,
}

impl<'a> Paragraph<'a> {
    /// All the text up to the end of this paragraph, so that offsets are those of the whole.
    pub fn string(&self) -> &'a str {
        &self.text.as_str()[..self.range.end]
    }

    /// Itemizes and shapes the paragraph at `range`, in place of the one before.
    pub fn start(&mut self, range: Range<usize>, base: Option<Level>) -> Result<()> {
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
            self.shape(item)?;
        }
        self.items = items;
        Ok(())
    }

    /// Appends glyphs for an item of this paragraph, and points the item at them.
    pub fn shape(&mut self, item: &mut Chunk) -> Result<()> {
        self.shape_in(item, self.string(), self.range.start)
    }

    /// The same for an item of any string, in a paragraph that runs to the string's end.
    fn shape_in(&mut self, item: &mut Chunk, string: &str, paragraph_start: usize) -> Result<()> {
        let (setting, first) = (&self.spans.settings[item.setting], self.glyphs.len());
        let mut blank = Shaped {
            cluster: item.text.start as u32,
            ..Shaped::default()
        };
        match item.kind {
            Kind::Glyphs { instance, script } => {
                let (range, right_to_left) = (item.text.clone(), item.level.is_rtl());
                let job = Shaping {
                    string,
                    paragraph_start,
                    range,
                    features: &setting.features,
                    language: setting.language.as_ref(),
                    letter_spacing: setting.letter_spacing,
                    logical_size: setting.logical_size,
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
            Kind::Icon => (blank.advance, blank.snaps) = (setting.icon_size(self.flow)[0], true),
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
    pub fn insert(&mut self, mark: &str, offset: usize, level: Level) -> Result<Chunk> {
        let place = self.spans.at(offset.saturating_sub(1)).setting;
        let setting = &self.spans.settings[place];
        let cluster = Cluster {
            text: mark,
            script: Script::LATIN,
        };
        let choice = self.fonts.chains[setting.chain].pick(&self.fonts.collection, cluster);
        let kind = glyph_kind(self.fonts, setting, choice, cluster, self.flow)?;
        let mut item = Chunk {
            text: 0..mark.len(),
            glyphs: 0..0,
            setting: place,
            level,
            kind,
        };
        self.shape_in(&mut item, mark, 0)?;
        item.text = offset..offset;
        self.glyphs[item.glyphs.clone()]
            .iter_mut()
            .for_each(|glyph| glyph.cluster = offset as u32);
        Ok(item)
    }
}
