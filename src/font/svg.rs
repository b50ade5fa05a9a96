//! Finds a glyph's document in the `SVG ` table, reading only the parts that it needs.

use std::ops::Range;

use super::{Bytes, Font, GlyphId};

/// A first and a last glyph, an offset and a length.
const RECORD_LEN: usize = 12;

impl Font {
    /// Where in the table the document is that lists the glyph.
    pub(crate) fn svg_document(&self, glyph: GlyphId) -> Option<Range<usize>> {
        let (table, buffer) = (self.table_index(b"SVG ")?, &mut Vec::new());
        let list = self.table_part(table, 2..6, buffer)?.size32_at(0)?;
        let records = list.checked_add(2)?;
        let count = self
            .table_part(table, list..records, buffer)?
            .size16_at(0)?;
        let (glyph, mut candidates) = (glyph.0 as usize, 0..count);
        while !candidates.is_empty() {
            let middle = candidates.start.midpoint(candidates.end);
            let start = records + RECORD_LEN * middle;
            let record = self.table_part(table, start..start + RECORD_LEN, buffer)?;
            if glyph < record.size16_at(0)? {
                candidates.end = middle;
            } else if glyph > record.size16_at(2)? {
                candidates.start = middle + 1;
            } else {
                let start = list.checked_add(record.size32_at(4)?)?;
                return Some(start..start.checked_add(record.size32_at(8)?)?);
            }
        }
        None
    }
}
