//! Stretching a line to its width.

use super::{
    itemize::{Chunk, Kind},
    paragraph::Paragraph,
    shape::has_whole_pixels,
    spacing::{has_no_spaces, units, widen},
};

impl Paragraph<'_> {
    /// Widens spaces, and the gaps in scripts that have none, to fill the width after the last tab.
    pub fn justify(&mut self, items: &[Chunk], width: f32) {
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
                (whole, is_indent) = (
                    whole || matches!(item.kind, Kind::Icon | Kind::Box(_)),
                    false,
                );
                continue;
            };
            whole |= has_whole_pixels(&self.fonts.instances.list[instance], self.flow);
            let (start, string) = (item.glyphs.start, &self.string()[..item.text.end]);
            for unit in units(&self.glyphs[item.glyphs.clone()], string) {
                let first = self.glyphs[start + unit.start];
                let text = &string[(first.cluster as usize).min(string.len())..];
                let is_space = first.is_space || text.starts_with('\u{a0}');
                let is_unspaced =
                    has_no_spaces(script) && !text.starts_with(|c: char| c.is_ascii());
                is_indent &= is_space;
                if (is_space || is_unspaced) && !is_indent {
                    let ends_item = start + unit.end == item.glyphs.end;
                    let ruby = (self.ruby_at(item.text.start))
                        .filter(|&ruby| ends_item && self.rubies[ruby].base.end == item.text.end);
                    gaps.push((
                        start + unit.start..start + unit.end,
                        item.level.is_rtl(),
                        ruby,
                    ));
                }
            }
        }
        gaps.pop_if(|(gap, ..)| items.last().is_some_and(|item| item.glyphs.end == gap.end));
        let (count, mut given) = (gaps.len() as f64, 0.0);
        for (index, (gap, right_to_left, ended_ruby)) in gaps.into_iter().enumerate() {
            let due = extra.max(0.0) * (index + 1) as f64 / count;
            let due = if whole { due.floor() } else { due };
            widen(&mut self.glyphs[gap], right_to_left, (due - given) as f32);
            if let Some(ruby) = ended_ruby {
                self.rubies[ruby].trailing += (due - given) as f32;
            }
            given = due;
        }
    }
}
