//! A shaped paragraph cut into lines: greedy wrapping, hyphens and the ellipsis.

use std::ops::Range;

use super::{
    breaks::SOFT_HYPHEN, endings::last_ending, graphemes::grapheme_len, itemize::Chunk,
    paragraph::Paragraph,
};
use crate::{error::Result, text::Align};

/// The content of a line, in the order of the text.
pub(super) struct Wrapped {
    pub text: Range<usize>,
    pub items: Vec<Chunk>,
    /// Spaces after `items` that take no part in fitting or aligning the line.
    pub hanging: Vec<Chunk>,
    /// The glyph after those of `items`, and the first of the next line.
    end: usize,
    next: usize,
    /// Whether the line limit ends the text here.
    pub is_cut: bool,
    /// Whether it ends inside a word that was too long for any line.
    pub breaks_word: bool,
}

impl Paragraph<'_> {
    /// Takes the next line. The last one allowed gets an ellipsis if any text is left.
    pub fn next_line(&mut self, is_last: bool) -> Result<Wrapped> {
        /// How often a line is shortened by one grapheme, before the steps start to double.
        const FINE_STEPS: u32 = 8;
        let from = self.next;
        if self.is_divided {
            self.forget_broken_ligature();
        } else if from == 0 && self.text.width.is_some() {
            self.divide_for_hyphens();
        }
        self.start_line(from);
        let (mut limit, mut steps) = (usize::MAX, 0_u32);
        loop {
            self.glyphs.truncate(self.count());
            let Some(mut line) = self.draft(limit, is_last)? else {
                continue;
            };
            if self.reshape(&mut line.items, from..line.end)? || limit <= from {
                if let Some(width) = self.text.physical_width()
                    && (self.text.align == Align::Justify && self.text.cell.is_none())
                    && (line.next < self.count() && !line.is_cut)
                {
                    self.justify(&line.items, width - self.indent);
                }
                self.next = line.next;
                return Ok(line);
            }
            // The parts of a ligature came out longer than they seemed.
            let (end, step) = (line.end.min(limit), 1 << steps.saturating_sub(FINE_STEPS));
            limit = match self.trim(from..end) {
                trimmed if trimmed < end => trimmed,
                _ => self.grapheme_start(from, end.saturating_sub(step)),
            };
            steps += 1;
        }
    }

    #[inline]
    fn start_line(&mut self, from: usize) {
        let indent = self.text.indents[usize::from(from > 0 || !self.opens)];
        self.indent = match indent {
            0.0 => 0.0,
            _ => {
                let step = self.text.physical_cell().unwrap_or(1.0);
                (indent * self.text.scale_factor / step).round() * step
            }
        };
    }

    /// The shaper makes ligatures across the places where a hyphen may go.
    fn divide_for_hyphens(&mut self) {
        if self.text.hyphenates || self.string()[self.range.start..].contains(SOFT_HYPHEN) {
            self.divide_ligatures();
        }
    }

    /// The least length at which no word is too long for its line, with its indent and hyphen.
    pub fn longest_word(&mut self) -> Result<f64> {
        self.divide_for_hyphens();
        let (count, languages) = (self.count(), self.text.hyphenates.then_some(self.spans));
        let mut endings = vec![(count, None)];
        last_ending(
            self.string(),
            languages,
            self.fonts.words,
            self.range.clone(),
            |offset, mark| {
                let later = endings[endings.len() - 1].0;
                let glyph = self.break_at(0..later, offset, false);
                endings.extend(
                    glyph
                        .filter(|&glyph| glyph < later)
                        .map(|glyph| (glyph, mark)),
                );
                None::<()>
            },
        );
        let (mut from, mut longest) = (0, 0.0_f64);
        for (next, mark) in endings.into_iter().rev() {
            self.glyphs.truncate(count);
            self.start_line(from);
            let mut line = self.line(from, self.trim(from..next), next);
            line.items.extend(self.hyphen(next, mark)?);
            let mut length = self.measure(&line.items);
            if self.has_parts(from..line.end) {
                self.reshape(&mut line.items, from..line.end)?;
                length = length.max(self.measure(&line.items));
            }
            longest = longest.max(length + f64::from(self.indent));
            (from, self.next, self.spare) = (next, next, line.items);
            self.forget_broken_ligature();
        }
        Ok(longest)
    }

    /// What seems to fit on the next line, of the glyphs before `limit`. It gives nothing if
    /// ligatures had to be divided first.
    fn draft(&mut self, limit: usize, is_last: bool) -> Result<Option<Wrapped>> {
        let (from, count, room) = (self.next, self.count(), self.room());
        let (overflow, length) = self.fit(from, room, limit);
        if is_last && (overflow < count || self.is_followed) {
            return match self.divide_ligatures() {
                true => Ok(None),
                false => self.cut_line(from, overflow).map(Some),
            };
        }
        if overflow == count {
            // Spaces before a forced break count, as long as they fit.
            let end = if length > room || limit < count {
                self.trim(from..count)
            } else {
                count
            };
            return Ok(Some(self.line(from, end, count)));
        }
        let mut found = self.find_break(from, overflow, length, false)?;
        let breaks_word = found.is_none();
        if breaks_word && !self.rubies.is_empty() {
            found = self.find_break(from, overflow, length, true)?;
        }
        let (next, hyphen) = match found {
            Some(found) => found,
            None if self.divide_ligatures() => return Ok(None),
            None => (self.break_word(from, overflow), Vec::new()),
        };
        let mut line = self.line(from, self.trim(from..next), next);
        line.items.extend(hyphen);
        line.breaks_word = breaks_word;
        Ok(Some(line))
    }

    /// The end of the glyphs without their trailing spaces.
    fn trim(&self, glyphs: Range<usize>) -> usize {
        glyphs.end
            - self.glyphs[glyphs]
                .iter()
                .rev()
                .take_while(|glyph| glyph.is_space)
                .count()
    }

    /// The last proper break at or before `overflow`, with a hyphen if it needs one.
    fn find_break(
        &mut self,
        from: usize,
        overflow: usize,
        length: f64,
        may_part_ruby: bool,
    ) -> Result<Option<(usize, Vec<Chunk>)>> {
        let (mut end, mut length) = (overflow, length);
        let range = self.offset(from)..self.offset(overflow);
        let languages = self.text.hyphenates.then_some(self.spans);
        let words = self.fonts.words;
        let found = last_ending(self.string(), languages, words, range, |offset, mark| {
            let glyph = self.break_at(from..end, offset, may_part_ruby)?;
            (length, end) = (length - self.advance(glyph..end), glyph);
            match self.hyphen(glyph, mark) {
                Ok(hyphen) if mark.is_some() && length + self.length(&hyphen) > self.room() => None,
                hyphen => Some(hyphen.map(|hyphen| (glyph, hyphen))),
            }
        });
        found.transpose()
    }

    /// The glyph, among some or just after them, before which a line can end at an offset.
    fn break_at(&self, glyphs: Range<usize>, offset: usize, may_part_ruby: bool) -> Option<usize> {
        let glyph =
            glyphs.start + self.glyphs[glyphs].partition_point(|g| (g.cluster as usize) < offset);
        let parts = |ruby: usize| !may_part_ruby && self.rubies[ruby].base.start < offset;
        let is_possible = self.offset(glyph) == offset && self.starts_grapheme(glyph);
        (is_possible && !self.ruby_at(offset).is_some_and(parts)).then_some(glyph)
    }

    /// The items of the mark, if any, that ends a line before a glyph.
    fn hyphen(&mut self, glyph: usize, mark: Option<char>) -> Result<Vec<Chunk>> {
        let Some(mark) = mark else {
            return Ok(Vec::new());
        };
        let level = self.items[self.item_of(glyph - 1)].level;
        let mut hyphen = self.insert(mark.encode_utf8(&mut [0; 4]), self.offset(glyph))?;
        hyphen.iter_mut().for_each(|item| item.level = level);
        Ok(hyphen)
    }

    fn starts_grapheme(&self, glyph: usize) -> bool {
        if glyph == 0 || glyph == self.count() {
            return true;
        }
        let (before, offset) = (self.offset(glyph - 1), self.offset(glyph));
        // One character past the place decides it, however long its grapheme goes on.
        let next = self.string()[offset..]
            .chars()
            .next()
            .map_or(0, char::len_utf8);
        before < offset && before + grapheme_len(&self.string()[before..offset + next]) <= offset
    }

    /// The last start of a grapheme from `from` to `glyph`.
    fn grapheme_start(&self, from: usize, glyph: usize) -> usize {
        (from + 1..=glyph)
            .rev()
            .find(|&glyph| self.starts_grapheme(glyph))
            .unwrap_or(from)
    }

    /// Breaks between graphemes, after the first one even if that does not fit.
    fn break_word(&self, from: usize, overflow: usize) -> usize {
        let fitting = self.grapheme_start(from, overflow);
        if fitting > from {
            return fitting;
        }
        let is_next = |&glyph: &usize| !self.glyphs[glyph].is_space && self.starts_grapheme(glyph);
        (from + 1..self.count())
            .find(is_next)
            .unwrap_or(self.count())
    }

    /// As many graphemes as fit before an ellipsis.
    fn cut_line(&mut self, from: usize, overflow: usize) -> Result<Wrapped> {
        let mark = self.text.ellipsis.as_deref().unwrap_or("…");
        let mut end = overflow;
        let mut length = self.advance(from..end);
        let ellipsis = loop {
            let kept = self.trim(from..self.grapheme_start(from, end));
            (length, end) = (length - self.advance(kept..end), kept);
            if mark.is_empty() {
                break Vec::new();
            }
            let made = self.glyphs.len();
            let ellipsis = self.insert(mark, self.offset(end))?;
            if end == from || length + self.length(&ellipsis) <= self.room() {
                break ellipsis;
            }
            self.glyphs.truncate(made);
            (length, end) = (length - self.advance(end - 1..end), end - 1);
        };
        let mut line = self.line(from, end, end);
        line.items.extend(ellipsis);
        line.is_cut = true;
        Ok(line)
    }

    fn item_of(&self, glyph: usize) -> usize {
        self.items.partition_point(|item| item.glyphs.end <= glyph)
    }

    /// Appends the parts of the items that hold some glyphs.
    fn slice(&self, glyphs: Range<usize>, parts: &mut Vec<Chunk>) {
        if glyphs.is_empty() {
            return;
        }
        for item in &self.items[self.item_of(glyphs.start)..] {
            let glyphs = item.glyphs.start.max(glyphs.start)..item.glyphs.end.min(glyphs.end);
            if glyphs.is_empty() {
                break;
            }
            parts.push(Chunk {
                text: self.offset(glyphs.start)..self.offset(glyphs.end),
                glyphs,
                ..*item
            });
        }
    }

    fn line(&mut self, from: usize, end: usize, next: usize) -> Wrapped {
        let (mut items, mut hanging) = (std::mem::take(&mut self.spare), Vec::new());
        items.clear();
        self.slice(from..end, &mut items);
        self.slice(end..next, &mut hanging);
        hanging.iter_mut().for_each(|item| item.level = self.base);
        Wrapped {
            text: self.offset(from)..self.offset(next),
            items,
            hanging,
            end,
            next,
            is_cut: false,
            breaks_word: false,
        }
    }

    /// Shapes again the items at a line's ends that were kerned with, or otherwise changed by,
    /// text that is not on the line, unless the line would then not fit. Divided ligatures must be
    /// shaped again in any case, and the result says whether they fit.
    fn reshape(&mut self, items: &mut Vec<Chunk>, glyphs: Range<usize>) -> Result<bool> {
        let count = self.count();
        let is_bound = |glyph: usize| glyph < count && self.glyphs[glyph].is_bound;
        let (start, end) = (is_bound(glyphs.start), is_bound(glyphs.end));
        let is_needed = self.has_parts(glyphs.clone());
        if !(start || end || is_needed) {
            return Ok(true);
        }
        let is_changed = |paragraph: &Self, run: &[Chunk]| {
            let own = run[0].glyphs.start..run[run.len() - 1].glyphs.end;
            let is_at_edge = start && own.start == glyphs.start || end && own.end == glyphs.end;
            !run[0].text.is_empty() && (is_at_edge || paragraph.has_parts(own))
        };
        let (mut fresh, made) = (items.clone(), self.glyphs.len());
        self.shape(&mut fresh, self.string(), self.range.start, is_changed)?;
        let remade = fresh.iter().filter(|item| item.glyphs.start >= made);
        remade.for_each(|item| self.pad(item));
        let fits = self.measure(&fresh) <= self.room();
        if fits || is_needed {
            *items = fresh;
        } else {
            self.measure(items); // puts the tabs back
        }
        Ok(fits || !is_needed)
    }
}
