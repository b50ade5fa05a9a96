//! Shaping the readings of a paragraph, and making room for them.
//!
//! A base is shaped apart from its neighbours, so its items are its own. A reading never hangs
//! over those neighbours: a base that is shorter is padded, and wrapping then needs to know only
//! that it is one word.

use std::{mem, ops::Range};

use harfrust::Script;

use super::{
    annotation::{Annotation, Letter, Padding},
    context::Context,
    graphemes::grapheme_len,
    itemize::{Chunk, Itemizer, Kind},
    paragraph::Paragraph,
    shape::has_whole_pixels,
    spacing::{joins, units, widen},
    spans::{Styled, StyledRuby},
};
use crate::{
    error::Result,
    text::{
        limits::{MAX_GLYPHS, too_many},
        line::Flow,
    },
};

/// How far ideographs reach above and below their baseline. Their fonts often ask for far more.
const SQUARE_EM: [f32; 2] = [0.88, 0.12];

/// Whether an item's letters are squares, which can be spread apart.
fn is_square(item: &Chunk) -> bool {
    use Script as S;
    matches!(
        item.kind,
        Kind::Glyphs {
            script: S::HAN | S::HIRAGANA | S::BOPOMOFO | S::HANGUL,
            ..
        }
    )
}

impl<'a> Paragraph<'a> {
    /// Shapes the paragraph's items, and the rubies that start in it.
    pub fn shape_with_ruby(&mut self, items: &mut Vec<Chunk>) -> Result<()> {
        let sources = self.cut_at_bases(items);
        self.shape(items, self.string(), self.range.start, |_, _| true)?;
        let mut glyph_count = self.glyphs.len();
        for (place, source) in sources.into_iter().enumerate() {
            let base = self.rubies[place].base.clone();
            let item_at = |at: usize| items.partition_point(|item| item.text.start < at);
            let own = &items[item_at(base.start)..item_at(base.end)];
            self.rubies[place] = self.annotate(source, base, own)?;
            glyph_count += self.rubies[place].glyphs.len();
            if glyph_count > MAX_GLYPHS {
                return Err(too_many(MAX_GLYPHS, "glyphs"));
            }
        }
        items.iter().for_each(|item| self.pad(item));
        Ok(())
    }

    /// Lists the bases in `rubies`, and cuts items at their ends. Gives the ruby of each.
    fn cut_at_bases(&mut self, items: &mut Vec<Chunk>) -> Vec<&'a StyledRuby> {
        let (string, all) = (self.string(), &self.spans.rubies);
        let first = all.partition_point(|ruby| ruby.base.start < self.range.start);
        let mut boundary = self.range.start;
        // A grapheme goes with its first character.
        let mut boundary_from = |offset: usize| {
            while boundary < offset.min(string.len()) {
                boundary += grapheme_len(&string[boundary..]);
            }
            boundary
        };
        let mut sources = Vec::new();
        self.rubies.clear();
        for ruby in all[first..]
            .iter()
            .take_while(|ruby| ruby.base.start < string.len())
        {
            let base = boundary_from(ruby.base.start)..boundary_from(ruby.base.end);
            if !base.is_empty() {
                sources.push(ruby);
                self.rubies.push(Annotation {
                    base,
                    ..Annotation::default()
                });
            }
        }
        let ends = self
            .rubies
            .iter()
            .flat_map(|ruby| [ruby.base.start, ruby.base.end]);
        let mut ends = ends.peekable();
        for mut item in mem::take(items) {
            while let Some(at) = ends.next_if(|&at| at < item.text.end) {
                if at > item.text.start {
                    let text = mem::replace(&mut item.text.start, at)..at;
                    items.push(Chunk {
                        text,
                        ..item.clone()
                    });
                }
            }
            items.push(item);
        }
        sources
    }

    /// Shapes a reading, and measures it against the `items` of its base.
    fn annotate(
        &mut self,
        source: &StyledRuby,
        base: Range<usize>,
        items: &[Chunk],
    ) -> Result<Annotation> {
        let reading = &self.text.rubies[source.index]
            .reading
            .replace(char::is_control, " ");
        let styled = Styled {
            end: usize::MAX,
            setting: source.setting,
            ..self.spans.at(base.start)
        };
        let level = (self.flow == Flow::Columns).then_some(self.base);
        let context = Context::new(reading, 0..reading.len(), level);
        let (mut own, first) = (Vec::new(), self.glyphs.len());
        let itemizer = Itemizer::new(self.fonts, &self.spans.settings, &context, self.flow);
        itemizer.itemize(reading, 0, |_| styled, &mut own)?;
        self.shape(&mut own, reading, 0, |_, _| true)?;

        let mut letters = self.letters(&own, reading, first);
        let mut glyphs = self.glyphs.split_off(first);
        let starts = items
            .iter()
            .flat_map(|item| self.units_of(item, self.string()));
        let starts = Vec::from_iter(starts.map(|unit| self.glyphs[unit.start].cluster));
        let count = letters.len();
        for (index, letter) in letters.iter_mut().enumerate() {
            let cluster = starts.get(index * starts.len() / count);
            letter.cluster = cluster.map_or(base.start, |&cluster| cluster as usize);
            for glyph in &mut glyphs[letter.glyphs.clone()] {
                glyph.cluster = letter.cluster as u32;
            }
        }

        let reach = |items: &[Chunk], side: usize| {
            let reaches = items.iter().map(|item| self.reach(item)[side]);
            reaches.fold(0.0, f32::max)
        };
        let rise = reach(items, 0) + reach(&own, 1);
        let trailing = items.last().map_or(0.0, |last| match last.kind {
            Kind::Glyphs { script, .. } if !joins(script) => {
                self.spans.settings[last.setting].letter_spacing
            }
            _ => 0.0,
        });
        let length: f32 = letters.iter().map(|letter| letter.advance).sum();
        let lacking = match self.text.cell {
            Some(_) => 0.0,
            None => length + trailing - self.length(items) as f32,
        };
        Ok(Annotation {
            base,
            setting: source.setting,
            glyphs,
            letters,
            spreads: own.iter().all(is_square),
            rise,
            top: rise + reach(&own, 0),
            padding: self.padding(items, starts.len(), lacking.max(0.0)),
            trailing,
        })
    }

    fn units_of(&self, item: &Chunk, string: &str) -> impl Iterator<Item = Range<usize>> {
        let first = item.glyphs.start;
        let units = units(&self.glyphs[item.glyphs.clone()], &string[..item.text.end]);
        units.map(move |unit| first + unit.start..first + unit.end)
    }

    /// The letters of a reading, whose glyphs are counted from `first`.
    fn letters(&self, items: &[Chunk], reading: &str, first: usize) -> Vec<Letter> {
        let mut letters = Vec::new();
        for item in items {
            if let Kind::Glyphs { instance, .. } = item.kind {
                letters.extend(self.units_of(item, reading).map(|unit| Letter {
                    glyphs: unit.start - first..unit.end - first,
                    instance,
                    level: item.level,
                    cluster: 0,
                    advance: self.advance(unit) as f32,
                }));
            }
        }
        letters
    }

    /// The whole pixels that an item's letters take before and after the baseline.
    fn reach(&self, item: &Chunk) -> [f32; 2] {
        let setting = &self.spans.settings[item.setting];
        let instance = &self.fonts.instances.list[match item.kind {
            Kind::Glyphs { instance, .. } => instance,
            _ => setting.own,
        }];
        let (ascent, descent) = (instance.ascent, instance.descent);
        let [above, below] = match self.flow {
            Flow::Columns if instance.sideways => [(ascent + descent) / 2.0; 2],
            Flow::Columns => [setting.size / 2.0; 2],
            Flow::Rows if is_square(item) => SQUARE_EM.map(|em| em * setting.size),
            Flow::Rows => [ascent, descent],
        };
        [above + setting.shift[1], below - setting.shift[1]].map(f32::ceil)
    }

    fn padding(&self, items: &[Chunk], unit_count: usize, lacking: f32) -> Padding {
        let is_for_each = items.iter().all(is_square);
        let room = lacking
            / if is_for_each {
                unit_count.max(1) as f32
            } else {
                1.0
            };
        let is_whole = |item: &Chunk| match item.kind {
            Kind::Glyphs { instance, .. } => {
                has_whole_pixels(&self.fonts.instances.list[instance], self.flow)
            }
            _ => false,
        };
        let sides = match items.iter().any(is_whole) {
            true => [(room.ceil() / 2.0).floor(), (room.ceil() / 2.0).ceil()],
            false => [room / 2.0; 2],
        };
        Padding { sides, is_for_each }
    }

    /// Gives an item that has just been shaped its padding, if it is in a base.
    pub fn pad(&mut self, item: &Chunk) {
        let Some(place) = self.ruby_at(item.text.start) else {
            return;
        };
        let Annotation { base, padding, .. } = &self.rubies[place];
        let right_to_left = item.level.is_rtl();
        for unit in Vec::from_iter(self.units_of(item, self.string())) {
            let is_end = [
                unit.start == item.glyphs.start && item.text.start == base.start,
                unit.end == item.glyphs.end && item.text.end == base.end,
            ];
            let sides = [0, 1].map(|side| match padding.is_for_each || is_end[side] {
                true => padding.sides[side],
                false => 0.0,
            });
            let unit = &mut self.glyphs[unit];
            let left = sides[usize::from(right_to_left)];
            unit.iter_mut().for_each(|glyph| glyph.offset[0] += left);
            widen(unit, right_to_left, sides[0] + sides[1]);
        }
    }
}
