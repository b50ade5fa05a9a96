//! How long glyphs are on a line, where a tab reaches to its stop and some start on whole pixels.

use std::ops::Range;

use super::{itemize::Chunk, paragraph::Paragraph, shaped::Shaped};

const SPACES_PER_TAB: f32 = 8.0;

impl Paragraph<'_> {
    /// The length allowed, with enough slack that text fits in its own measured width.
    pub fn room(&self) -> f64 {
        let width = self.text.width.map_or(f64::INFINITY, f64::from);
        width * f64::from(self.text.scale_factor) * (1.0 + 4e-7) + 1e-4 - f64::from(self.indent)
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
        // Inline, the compiler rounds for every glyph and then throws the result away.
        #[inline(never)]
        fn rounded(pen: f64) -> f64 {
            pen.round()
        }
        if is_tab {
            let indent = f64::from(self.indent);
            let mut stop = self.next_tab_stop(indent + pen) - indent;
            if let Some(cell) = self.text.physical_cell().map(f64::from) {
                stop = ((stop / cell).round() * cell).max(pen + cell);
            }
            self.glyphs[glyph].advance = (stop - pen) as f32;
            return stop;
        }
        f64::from(advance) + if snaps { rounded(pen) } else { pen }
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
                let space = (setting.medium.cell)
                    .unwrap_or_else(|| self.fonts.shaper.space_width(instance));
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

    /// The first glyph of the first cluster that does not fit, or reaches `limit`, and the length
    /// before it.
    pub fn fit(&mut self, from: usize, room: f64, limit: usize) -> (usize, f64) {
        let (mut pen, mut fitting, mut cluster) = (0.0, (from, 0.0), u32::MAX);
        for glyph in from..self.count() {
            if self.glyphs[glyph].cluster != cluster {
                (fitting, cluster) = ((glyph, pen), self.glyphs[glyph].cluster);
            }
            pen = self.step(glyph, pen);
            if (pen > room || glyph >= limit) && !self.glyphs[glyph].is_space {
                return fitting;
            }
        }
        (self.count(), pen)
    }

    /// The length of a line of items. It gives their tabs the lengths that they have there.
    pub fn measure(&mut self, items: &[Chunk]) -> f64 {
        items
            .iter()
            .flat_map(|item| item.glyphs.clone())
            .fold(0.0, |pen, glyph| self.step(glyph, pen))
    }

    pub fn advance(&self, glyphs: Range<usize>) -> f64 {
        self.glyphs[glyphs]
            .iter()
            .map(|glyph| f64::from(glyph.advance))
            .sum()
    }

    /// The sum of the advances as they stand.
    pub fn length(&self, items: &[Chunk]) -> f64 {
        let lengths = items.iter().map(|item| self.advance(item.glyphs.clone()));
        lengths.sum()
    }
}
