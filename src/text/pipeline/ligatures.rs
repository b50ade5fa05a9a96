//! Places for a line to end inside a ligature.
//!
//! Each later grapheme of a ligature gets a stand-in among the glyphs, so wrapping sees it as it
//! sees any other. The whole advance goes to the last, so no part seems wider than it is. What a
//! line has of such glyphs is shaped again, and only then is its length known.

use std::ops::Range;

use super::{
    graphemes::{ends_in_virama, grapheme_len},
    itemize::Kind,
    paragraph::Paragraph,
    shaped::Shaped,
};

const STAND_IN: u32 = u32::MAX;

impl Shaped {
    pub fn is_stand_in(&self) -> bool {
        self.id == STAND_IN
    }
}

impl Paragraph<'_> {
    /// Adds the stand-ins of the text that is not yet on a line, and says whether there were any.
    /// Few paragraphs need them, so this waits to be asked.
    pub fn divide_ligatures(&mut self) -> bool {
        if std::mem::replace(&mut self.is_divided, true) {
            return false;
        }
        let parts = self.ligature_parts();
        let mut end = self.count();
        self.glyphs.truncate(end);
        self.glyphs.resize(end + parts.len(), Shaped::default());
        // From the back, so that each glyph moves once.
        let mut shift = parts.len();
        for ligature in parts.chunk_by(|a, b| a.0 == b.0).rev() {
            let after = ligature[0].0;
            let cluster = self.glyphs[after - 1].cluster;
            let own = self.glyphs[..after].iter_mut().rev();
            let own = own.take_while(|glyph| glyph.cluster == cluster);
            let mut advance = own.map(|glyph| std::mem::take(&mut glyph.advance)).sum();
            self.glyphs.copy_within(after..end, after + shift);
            for &(_, offset) in ligature.iter().rev() {
                shift -= 1;
                self.glyphs[after + shift] = Shaped {
                    id: STAND_IN,
                    cluster: offset,
                    advance: std::mem::take(&mut advance),
                    is_bound: true,
                    ..Shaped::default()
                };
            }
            end = after;
        }
        let moved = |glyph: usize| glyph + parts.partition_point(|part| part.0 <= glyph);
        for item in &mut self.items {
            item.glyphs = moved(item.glyphs.start)..moved(item.glyphs.end);
        }
        !parts.is_empty()
    }

    /// For each grapheme that starts inside a cluster: the glyph after that cluster, and its offset.
    fn ligature_parts(&self) -> Vec<(usize, u32)> {
        let mut parts = Vec::new();
        for item in &self.items {
            let mut after = item.glyphs.start.max(self.next);
            if after >= item.glyphs.end || !matches!(item.kind, Kind::Glyphs { .. }) {
                continue;
            }
            let glyphs = &self.glyphs[after..item.glyphs.end];
            for cluster in glyphs.chunk_by(|a, b| a.cluster == b.cluster) {
                after += cluster.len();
                let text = &self.string()[..self.offset(after)];
                let mut at = cluster[0].cluster as usize;
                while at < text.len() && !cluster[0].is_space {
                    at += grapheme_len(&text[at..]);
                    let starts_letter = text[at..].starts_with(|c: char| !c.is_whitespace());
                    if starts_letter && !ends_in_virama(&text[..at]) {
                        parts.push((after, at as u32));
                    }
                }
            }
        }
        parts
    }

    /// Whether some glyphs have a divided ligature, or end inside one.
    #[inline]
    pub fn has_parts(&self, glyphs: Range<usize>) -> bool {
        let with_next = || glyphs.start..self.count().min(glyphs.end + 1);
        self.is_divided && self.glyphs[with_next()].iter().any(Shaped::is_stand_in)
    }

    /// Takes the advance from what is left of a ligature that the last line ended in.
    pub fn forget_broken_ligature(&mut self) {
        let rest = self.glyphs[self.next..].iter_mut();
        for glyph in rest.take_while(|glyph| glyph.is_stand_in()) {
            glyph.advance = 0.0;
        }
    }
}
