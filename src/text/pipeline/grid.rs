//! Shaped glyphs put on the cells of a terminal.

use std::mem;

use unicode_width::UnicodeWidthStr;

use super::{
    graphemes::grapheme_len,
    itemize::{Chunk, Kind},
    paragraph::Paragraph,
    spacing::{unit_len, widen},
};
use crate::text::{fonts::cluster::is_invisible, limits::SIZES};

/// One or two for each grapheme, and none for one that is never seen.
fn cell_count(mut text: &str) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    let mut count = 0;
    while !text.is_empty() {
        let grapheme;
        (grapheme, text) = text.split_at(grapheme_len(text));
        if !grapheme.chars().all(is_invisible) {
            count += grapheme.width().clamp(1, 2);
        }
    }
    count
}

/// The factor that brings glyphs within their room. Hinting may round a size up, so it leads to a
/// whole one where it can.
fn shrinking(size: f32, length: f32, room: f32) -> f32 {
    let fitting = size * room / length;
    let fitting = if fitting >= 1.0 {
        fitting.floor()
    } else {
        fitting
    };
    (fitting.max(2.0 * SIZES.start()) / size).min(1.0)
}

impl Paragraph<'_> {
    /// Gives whole cells to the items whose glyphs are at `made` or later.
    pub fn fit_to_cells(&mut self, items: &mut Vec<Chunk>, string: &str, made: usize) {
        for item in mem::take(items) {
            let cell = self.spans.settings[item.setting].medium.cell;
            let Some(cell) = cell.filter(|_| item.glyphs.start >= made) else {
                items.push(item);
                continue;
            };
            let first = &mut self.glyphs[item.glyphs.start];
            first.snaps = false;
            match item.kind {
                Kind::Glyphs { instance, .. } => {
                    self.fit_glyphs(item, instance, string, cell, items);
                    continue;
                }
                Kind::CellArt(_) => first.advance = cell,
                _ => first.advance = (first.advance / cell).ceil() * cell,
            }
            items.push(item);
        }
    }

    /// Appends the item, in parts if some of its glyphs must be scaled down.
    fn fit_glyphs(
        &mut self,
        mut item: Chunk,
        instance: usize,
        string: &str,
        cell: f32,
        items: &mut Vec<Chunk>,
    ) {
        let setting = &self.spans.settings[item.setting];
        // A cell is often the font's own advance rounded down, which must not change its size.
        let slack = if instance == setting.own {
            setting.medium.scale
        } else {
            1.0 / 64.0
        };
        let string = &string[..item.text.end];
        let is_ascii = string[item.text.start..].is_ascii();
        let mut next = item.glyphs.start;
        while next < item.glyphs.end {
            let rest = &mut self.glyphs[next..item.glyphs.end];
            let start = rest[0].cluster as usize;
            let len = match is_ascii {
                true => rest
                    .iter()
                    .take_while(|glyph| glyph.cluster as usize == start)
                    .count(),
                false => unit_len(rest, string),
            };
            let end = rest
                .get(len)
                .map_or(string.len(), |glyph| glyph.cluster as usize);
            let (unit, room) = (
                &mut rest[..len],
                cell_count(&string[start..end]) as f32 * cell,
            );
            let length: f32 = unit.iter().map(|glyph| glyph.advance).sum();
            let mut scale = 1.0;
            if length > room + slack && room > 0.0 && !unit[0].is_space {
                scale = shrinking(setting.size, length, room);
            }
            for glyph in &mut *unit {
                glyph.advance *= scale;
                glyph.offset = glyph.offset.map(|offset| offset * scale);
            }
            match unit {
                [only] => only.advance = room,
                _ => widen(unit, item.level.is_rtl(), room - length * scale),
            }
            if scale != item.scale && next > item.glyphs.start {
                let text = mem::replace(&mut item.text.start, start)..start;
                let glyphs = mem::replace(&mut item.glyphs.start, next)..next;
                items.push(Chunk {
                    text,
                    glyphs,
                    ..item
                });
            }
            (item.scale, next) = (scale, next + len);
        }
        items.push(item);
    }
}
