//! A shaped paragraph cut into lines: greedy wrapping, tabs, hyphens, the ellipsis and justification.

use std::ops::Range;

use harfrust::Script;

use super::{
    breaks::last_break,
    itemize::{Chunk, Kind, grapheme_len},
    paragraph::Paragraph,
    shape::{Shaped, has_whole_pixels, widen},
};
use crate::{error::Result, text::Align};

const SOFT_HYPHEN: char = '\u{ad}';
const SPACES_PER_TAB: f32 = 8.0;

/// The content of a line, in the order of the text.
pub(super) struct Wrapped {
    pub text: Range<usize>,
    pub items: Vec<Chunk>,
    /// Spaces after `items` that take no part in fitting or aligning the line.
    pub hanging: Vec<Chunk>,
    /// The first glyph of the next line.
    pub next: usize,
    /// Whether the line limit ends the text here.
    pub is_cut: bool,
    /// Whether it ends inside a word that was too long for any line.
    pub breaks_word: bool,
}

impl Paragraph<'_> {
    /// The line that starts at a glyph. The last line allowed gets an ellipsis if any text is left.
    pub fn next_line(&mut self, from: usize, is_last: bool, more_follows: bool) -> Result<Wrapped> {
        let count = self.count();
        let (overflow, length) = self.fit(from, self.room());
        if is_last && (overflow < count || more_follows) {
            return self.cut_line(from, overflow);
        }
        if overflow == count {
            // Spaces before a forced break count, as long as they fit.
            let end = if length > self.room() {
                self.trim(from..count)
            } else {
                count
            };
            let mut line = self.line(from, end, count);
            self.reshape_edges(&mut line.items, from..end)?;
            return Ok(line);
        }
        let found = self.find_break(from, overflow, length)?;
        let breaks_word = found.is_none();
        let (next, hyphen) = match found {
            Some(found) => found,
            None => (self.break_word(from, overflow), None),
        };
        let end = self.trim(from..next);
        let mut line = self.line(from, end, next);
        line.items.extend(hyphen);
        line.breaks_word = breaks_word;
        self.reshape_edges(&mut line.items, from..end)?;
        if let Some(width) = self.text.physical_width()
            && self.text.align == Align::Justify
            && next < count
        {
            self.justify(&line.items, width);
        }
        Ok(line)
    }

    /// The number of glyphs that come from the text.
    fn count(&self) -> usize {
        self.items.last().map_or(0, |item| item.glyphs.end)
    }

    /// Where a glyph's text starts, or the paragraph's end for one past the last.
    fn offset(&self, glyph: usize) -> usize {
        if glyph < self.count() {
            self.glyphs[glyph].cluster as usize
        } else {
            self.range.end
        }
    }

    /// The length allowed, with enough slack that text fits in its own measured width.
    fn room(&self) -> f64 {
        let width = self.text.width.map_or(f64::INFINITY, f64::from);
        width * f64::from(self.text.scale_factor) * (1.0 + 4e-7) + 1e-4
    }

    /// Moves the pen over a glyph, and gives a tab its length.
    #[inline]
    fn step(&mut self, glyph: usize, pen: f64) -> f64 {
        let Shaped {
            advance,
            is_tab,
            snaps,
            ..
        } = self.glyphs[glyph];
        if is_tab {
            let stop = self.next_tab_stop(pen);
            self.glyphs[glyph].advance = (stop - pen) as f32;
            return stop;
        }
        f64::from(advance) + if snaps { pen.round() } else { pen }
    }

    fn next_tab_stop(&mut self, pen: f64) -> f64 {
        let setting = &self.spans.settings[self.spans.at(self.range.start).setting];
        let scale = f64::from(self.text.scale_factor);
        let stops = &self.text.tab_stops;
        let stop = |at: usize| f64::from(stops[at]) * scale;
        // A tab always moves the pen visibly, also when its stop is then rounded.
        let least = pen + 0.5;
        let (origin, gap) = match (
            stops.len(),
            stops.partition_point(|&x| f64::from(x) * scale <= least),
        ) {
            (0, _) => {
                let instance = &mut self.fonts.instances.list[setting.strut];
                let space = self.fonts.shaper.space_width(instance);
                (0.0, f64::from(SPACES_PER_TAB * space))
            }
            (len, ahead) if ahead < len => return stop(ahead).round(),
            (1, _) => (0.0, stop(0)),
            (len, _) => (stop(len - 1), stop(len - 1) - stop(len - 2)),
        };
        let gap = gap.max(1.0 / 64.0);
        let stop = origin + (((least - origin) / gap).floor() + 1.0) * gap;
        // Default stops stay on the grid of a monospaced font, even if that is between pixels.
        if stops.is_empty() { stop } else { stop.round() }
    }

    /// The first glyph of the first cluster that does not fit, and the length before it.
    fn fit(&mut self, from: usize, room: f64) -> (usize, f64) {
        let (mut pen, mut fitting, mut cluster) = (0.0, (from, 0.0), u32::MAX);
        for glyph in from..self.count() {
            if self.glyphs[glyph].cluster != cluster {
                (fitting, cluster) = ((glyph, pen), self.glyphs[glyph].cluster);
            }
            pen = self.step(glyph, pen);
            if pen > room && !self.glyphs[glyph].is_space {
                return fitting;
            }
        }
        (self.count(), pen)
    }

    fn measure(&mut self, items: &[Chunk]) -> f64 {
        items
            .iter()
            .flat_map(|item| item.glyphs.clone())
            .fold(0.0, |pen, glyph| self.step(glyph, pen))
    }

    fn advance(&self, glyphs: Range<usize>) -> f64 {
        self.glyphs[glyphs]
            .iter()
            .map(|glyph| f64::from(glyph.advance))
            .sum()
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
    ) -> Result<Option<(usize, Option<Chunk>)>> {
        let string = self.string();
        let (mut end, mut length) = (overflow, length);
        let found = last_break(string, self.offset(from), self.offset(overflow), |offset| {
            let glyph =
                from + self.glyphs[from..end].partition_point(|g| (g.cluster as usize) < offset);
            if self.offset(glyph) != offset || !self.starts_grapheme(glyph) {
                return None;
            }
            (length, end) = (length - self.advance(glyph..end), glyph);
            if !string[..offset].ends_with(SOFT_HYPHEN) {
                return Some(Ok((glyph, None)));
            }
            let level = self.items[self.item_of(glyph - 1)].level;
            match self.insert("-", offset, level) {
                Ok(hyphen) if length + self.advance(hyphen.glyphs.clone()) > self.room() => None,
                hyphen => Some(hyphen.map(|hyphen| (glyph, Some(hyphen)))),
            }
        });
        found.transpose()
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
                break None;
            }
            let made = self.glyphs.len();
            let ellipsis = self.insert(mark, self.offset(end), self.base)?;
            if end == from || length + self.advance(ellipsis.glyphs.clone()) <= self.room() {
                break Some(ellipsis);
            }
            self.glyphs.truncate(made);
            (length, end) = (length - self.advance(end - 1..end), end - 1);
        };
        let mut line = self.line(from, end, end);
        line.items.extend(ellipsis);
        line.is_cut = true;
        self.reshape_edges(&mut line.items, from..end)?;
        Ok(line)
    }

    fn item_of(&self, glyph: usize) -> usize {
        self.items.partition_point(|item| item.glyphs.end <= glyph)
    }

    /// The parts of the items that hold some glyphs.
    fn slice(&self, glyphs: Range<usize>) -> Vec<Chunk> {
        let items = self.items[self.item_of(glyphs.start)..].iter();
        let parts = items.map_while(|item| {
            let glyphs = item.glyphs.start.max(glyphs.start)..item.glyphs.end.min(glyphs.end);
            (!glyphs.is_empty()).then(|| {
                let text = self.offset(glyphs.start)..self.offset(glyphs.end);
                Chunk {
                    text,
                    glyphs,
                    ..*item
                }
            })
        });
        parts.collect()
    }

    fn line(&self, from: usize, end: usize, next: usize) -> Wrapped {
        let mut hanging = self.slice(end..next);
        hanging.iter_mut().for_each(|item| item.level = self.base);
        let text = self.offset(from)..self.offset(next);
        Wrapped {
            text,
            items: self.slice(from..end),
            hanging,
            next,
            is_cut: false,
            breaks_word: false,
        }
    }

    /// Shapes again the items at a line's ends that were kerned with, or otherwise changed by,
    /// text that is not on the line, unless the line would then not fit.
    fn reshape_edges(&mut self, items: &mut Vec<Chunk>, glyphs: Range<usize>) -> Result<()> {
        let is_bound = |glyph: usize| glyph < self.count() && self.glyphs[glyph].is_bound;
        let (start, end) = (is_bound(glyphs.start), is_bound(glyphs.end));
        if !(start || end) {
            return Ok(());
        }
        let mut fresh = items.clone();
        for item in fresh.iter_mut().filter(|item| !item.text.is_empty()) {
            if start && item.glyphs.start == glyphs.start || end && item.glyphs.end == glyphs.end {
                self.shape(item)?;
            }
        }
        if self.measure(&fresh) <= self.room() {
            *items = fresh;
        } else {
            self.measure(items); // puts the tabs back
        }
        Ok(())
    }

    /// Widens spaces, and the gaps in scripts that have none, to fill the width after the last tab.
    fn justify(&mut self, items: &[Chunk], width: f32) {
        let extra = f64::from(width) - self.measure(items);
        let after_tabs = items
            .iter()
            .rposition(|item| item.kind == Kind::Tab)
            .map_or(0, |tab| tab + 1);
        let mut gaps = Vec::new();
        let mut whole = false;
        let mut is_indent = true;
        for item in &items[after_tabs..] {
            let Kind::Glyphs { instance, script } = item.kind else {
                (whole, is_indent) = (whole || item.kind == Kind::Icon, false);
                continue;
            };
            whole |= has_whole_pixels(&self.fonts.instances.list[instance], self.flow);
            let mut start = item.glyphs.start;
            for cluster in self.glyphs[item.glyphs.clone()].chunk_by(|a, b| a.cluster == b.cluster)
            {
                let text =
                    &self.string()[(cluster[0].cluster as usize).min(item.text.end)..item.text.end];
                let is_space = cluster[0].is_space || text.starts_with('\u{a0}');
                let is_unspaced =
                    has_no_spaces(script) && !text.starts_with(|c: char| c.is_ascii());
                is_indent &= is_space;
                if (is_space || is_unspaced) && !is_indent {
                    gaps.push((start..start + cluster.len(), item.level.is_rtl()));
                }
                start += cluster.len();
            }
        }
        gaps.pop_if(|(gap, _)| items.last().is_some_and(|item| item.glyphs.end == gap.end));
        let (count, mut given) = (gaps.len() as f64, 0.0);
        for (index, (gap, right_to_left)) in gaps.into_iter().enumerate() {
            let due = extra.max(0.0) * (index + 1) as f64 / count;
            let due = if whole { due.floor() } else { due };
            widen(&mut self.glyphs[gap], right_to_left, (due - given) as f32);
            given = due;
        }
    }
}

fn has_no_spaces(script: Script) -> bool {
    use Script as S;
    matches!(
        script,
        S::HAN | S::HIRAGANA | S::BOPOMOFO | S::YI | S::THAI | S::LAO | S::KHMER
    )
}
