//! Tables about particular pixel sizes: `gasp`, `hdmx`, `LTSH` and `VDMX`.

use super::{Bytes, Font, GlyphId};

/// How the maker wants a range of sizes drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Gasp {
    pub gridfit: bool,
    pub gray: bool,
    /// Hint under ClearType. Version 0 has no such flag, and `gridfit` stands in.
    pub symmetric_gridfit: bool,
    /// Smooth in y too under ClearType. Version 0 has no such flag, and `gray` stands in.
    pub symmetric_smoothing: bool,
}

impl Font {
    /// The `gasp` flags for a size, unless the table is missing or stops short of it.
    pub(crate) fn gasp(&self, ppem: u16) -> Option<Gasp> {
        let mut ranges = self.gasp_ranges();
        Some(ranges.find(|&(largest, _)| ppem <= largest)?.1)
    }

    /// Each range's largest size and its flags.
    pub(super) fn gasp_ranges(&self) -> impl Iterator<Item = (u16, Gasp)> {
        let table = self.table(b"gasp").unwrap_or_default();
        let symmetric = if table.u16_at(0) == Some(0) { 0 } else { 2 };
        let ranges = table.records::<4>(4, table.size16_at(2).unwrap_or(0));
        ranges.iter().map(move |&[high, low, _, flags]| {
            let has = |bit: u8| flags & 1 << bit != 0;
            let flags = Gasp {
                gridfit: has(0),
                gray: has(1),
                symmetric_gridfit: has(symmetric),
                symmetric_smoothing: has(symmetric + 1),
            };
            (u16::from_be_bytes([high, low]), flags)
        })
    }

    /// Every glyph's fully hinted advance in pixels at a horizontal size, if `hdmx` has that size.
    pub(crate) fn hdmx_advances(&self, x_ppem: u16) -> Option<&[u8]> {
        let mut records = self.hdmx_records();
        Some(records.find(|&(ppem, _)| u16::from(ppem) == x_ppem)?.1)
    }

    /// Each size with its advances. They are those of the default instance, so others have none.
    pub(super) fn hdmx_records(&self) -> impl Iterator<Item = (u8, &[u8])> {
        let records = || {
            let table = self.device_table(b"hdmx")?;
            // Some tools fill the upper half of the record size with ones.
            let size = match table.size32_at(4)? {
                size @ 0xffff_0000.. => size & 0xffff,
                size => size,
            };
            let end = 2 + self.glyph_count() as usize;
            let records = table[8..].chunks(size.max(1)).take(table.size16_at(2)?);
            Some(records.filter_map(move |record| Some((record[0], record.get(2..end)?))))
        };
        records().into_iter().flatten()
    }

    /// Whether `LTSH` says that hinting leaves the glyph's rounded advance alone at this size.
    pub(crate) fn is_linear_at(&self, glyph: GlyphId, y_ppem: u16) -> bool {
        let threshold = || {
            let table = self.device_table(b"LTSH")?;
            let thresholds = table.records::<1>(4, table.size16_at(2)?);
            Some(thresholds.get(glyph.0 as usize)?[0])
        };
        // Tools write 0 or 255 for a glyph that never becomes linear.
        matches!(threshold(), Some(from @ 1..=254) if y_ppem >= from.into())
    }

    /// The highest and lowest pixel edges of the hinted font, y up, if `VDMX` has this size.
    pub(crate) fn vdmx_extents(&self, x_ppem: u16, y_ppem: u16) -> Option<(i16, i16)> {
        let records = self.vdmx_records(x_ppem, y_ppem)?;
        let index = records.binary_search_by_key(&Some(y_ppem), |record| record.u16_at(0));
        let record = &records[index.ok()?];
        Some((record.i16_at(2)?, record.i16_at(4)?))
    }

    /// The size, top and bottom records for the first aspect ratio that matches.
    pub(super) fn vdmx_records(&self, x_ppem: u16, y_ppem: u16) -> Option<&[[u8; 6]]> {
        let table = self.device_table(b"VDMX")?;
        let count = table.size16_at(4)?;
        let (x, y) = (u32::from(x_ppem), u32::from(y_ppem));
        // Cross-multiplied, which also makes the all-zero default match any ratio.
        let matches = |ratio: &[u8; 4]| {
            let [_character_set, x_ratio, y_from, y_to] = ratio.map(u32::from);
            (y_from * x..=y_to * x).contains(&(y * x_ratio))
        };
        let ratio = table.records(6, count).iter().position(matches)?;
        let group = table.size16_at(6 + 4 * count + 2 * ratio)?;
        Some(table.records(group + 4, table.size16_at(group)?))
    }

    /// A table of precomputed hinting results, which variations would make wrong.
    fn device_table(&self, tag: &[u8; 4]) -> Option<&[u8]> {
        let is_default = self.model().normalized_coords().is_empty();
        is_default.then(|| self.table(tag))?
    }
}
