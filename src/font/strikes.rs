//! Finds a glyph's bitmap in `EBLC` and `EBDT`, or in the colour tables that share their layout.

use std::ops::Range;

use super::{Bytes, Font, GlyphId, TableIndex};

/// The most strikes that are looked at. A size is one byte, and fonts have up to a few dozen.
const MAX_STRIKES: usize = 1024;

/// Which pair of tables to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StrikeKind {
    Coverage,
    Color,
}

/// The bitmaps of one size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StrikeIndex {
    index_table: TableIndex,
    data_table: TableIndex,
    ranges_offset: usize,
    range_count: usize,
    pub size: StrikeSize,
    /// Bits in a pixel.
    pub depth: u8,
    /// Small metrics are those for vertical text.
    pub is_vertical: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct StrikeSize {
    /// Pixels per em in x and y.
    pub ppem: [u8; 2],
    /// Pixels above and below the baseline.
    pub extents: [u8; 2],
}

impl StrikeSize {
    fn read(record: &[u8], line_metrics: usize, ppem: usize) -> Option<Self> {
        // Fonts disagree on the descender's sign, and some give only the extremes of the ink.
        let extents = |at| Some([record.i8_at(at)?, record.i8_at(at + 1)?].map(i8::unsigned_abs));
        let stated = extents(line_metrics).filter(|&extents| extents != [0, 0]);
        Some(Self {
            ppem: record.array_at(ppem).filter(|ppem| !ppem.contains(&0))?,
            extents: stated.or(extents(line_metrics + 8))?,
        })
    }
}

/// A bitmap's box and advance, in pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BitmapMetrics {
    pub width: u8,
    pub height: u8,
    pub left: i8,
    pub top: i8,
    pub advance: u8,
    /// Bearings and advance are those for vertical text.
    pub is_vertical: bool,
}

/// A glyph's data in a strike.
pub(crate) struct Bitmap<'a> {
    pub metrics: BitmapMetrics,
    pub content: BitmapContent<'a>,
}

pub(crate) enum BitmapContent<'a> {
    /// Rows from the top, each starting `stride` bits after the last.
    Rows {
        data: &'a [u8],
        stride: usize,
    },
    /// Glyph id, and pixels right and down from the top left corner.
    Components(&'a [[u8; 4]]),
    Png(&'a [u8]),
}

struct Location {
    format: u16,
    range: Range<usize>,
    /// Big metrics, where the index holds them for a whole range.
    shared_metrics: Option<[u8; 8]>,
}

impl Font {
    pub(crate) fn strikes(&self, kind: StrikeKind) -> Vec<StrikeIndex> {
        let pair = |index, data| self.table_index(index).zip(self.table_index(data));
        let tables = match kind {
            StrikeKind::Coverage => pair(b"EBLC", b"EBDT").or_else(|| pair(b"bloc", b"bdat")),
            StrikeKind::Color => pair(b"CBLC", b"CBDT"),
        };
        let Some((index_table, data_table)) = tables else {
            return Vec::new();
        };
        let depths: &[u8] = match kind {
            StrikeKind::Coverage => &[1, 2, 4, 8],
            StrikeKind::Color => &[32],
        };
        self.size_records(index_table, 48, |record| {
            Some(StrikeIndex {
                index_table,
                data_table,
                ranges_offset: record.size32_at(0)?,
                range_count: record.size32_at(8)?,
                size: StrikeSize::read(record, 16, 44)?,
                depth: record.u8_at(46).filter(|depth| depths.contains(depth))?,
                is_vertical: record.u8_at(47)? & 3 == 2,
            })
        })
    }

    /// The sizes that `EBSC` makes by scaling, each with the size of the strike to scale.
    pub(crate) fn scaled_strikes(&self) -> Vec<(StrikeSize, [u8; 2])> {
        let read = |record: &[u8]| StrikeSize::read(record, 0, 24).zip(record.array_at(26));
        let table = self.table_index(b"EBSC");
        table.map_or(Vec::new(), |table| self.size_records(table, 28, read))
    }

    /// Reads only the start of the table, since most sizes in use have no strike.
    fn size_records<T>(
        &self,
        table: TableIndex,
        record_len: usize,
        read: impl Fn(&[u8]) -> Option<T>,
    ) -> Vec<T> {
        let buffer = &mut Vec::new();
        let header = self.table_part(table, 0..8, buffer);
        let count = header.and_then(|header| header.size32_at(4)).unwrap_or(0);
        let records = self.table_part(table, 8..8 + record_len * count.min(MAX_STRIKES), buffer);
        let records = records.unwrap_or_default().chunks_exact(record_len);
        records.filter_map(read).collect()
    }
}

impl StrikeIndex {
    /// The glyph's bitmap, unless it is missing, cut short or in an undocumented format.
    pub fn bitmap<'a>(
        &self,
        font: &'a Font,
        glyph: GlyphId,
        buffer: &'a mut Vec<u8>,
    ) -> Option<Bitmap<'a>> {
        const SMALL: usize = 5;
        const BIG: usize = 8;
        let location = self.locate(font, glyph)?;
        let data = font.table_part(self.data_table, location.range, buffer)?;
        let (fields, metrics_len) = match location.format {
            1 | 2 | 8 | 17 => (data.array_at(0)?, SMALL),
            6 | 7 | 9 | 18 => (data.array_at(0)?, BIG),
            5 | 19 => (location.shared_metrics?.array_at(0)?, 0),
            _ => return None,
        };
        let [height, width, left, top, advance] = fields;
        let metrics = BitmapMetrics {
            width,
            height,
            left: left as i8,
            top: top as i8,
            advance,
            is_vertical: self.is_vertical && metrics_len == SMALL,
        };
        let data = data.get(metrics_len..)?;
        let components = |data: &'a [u8]| Some(data.records(2, data.size16_at(0)?));
        let content = match location.format {
            8 => BitmapContent::Components(components(data.get(1..)?)?),
            9 => BitmapContent::Components(components(data)?),
            17.. => BitmapContent::Png(data.get(4..)?.get(..data.size32_at(0)?)?),
            format => {
                let bits = usize::from(width) * usize::from(self.depth);
                let padded = bits.next_multiple_of(8);
                let len = |stride: usize| (stride * usize::from(height)).div_ceil(8);
                // Some fonts pad their rows though the format says not to; the length shows it.
                let is_mislabelled = len(bits) < data.len() && data.len() == len(padded);
                let stride = match format {
                    1 | 6 => padded,
                    2 | 7 if is_mislabelled => padded,
                    _ => bits,
                };
                let data = data.get(..len(stride))?;
                BitmapContent::Rows { data, stride }
            }
        };
        Some(Bitmap { metrics, content })
    }

    /// Whether the index lists the glyph. This does not read the bitmap.
    pub fn lists(&self, font: &Font, glyph: GlyphId) -> bool {
        self.locate(font, glyph).is_some()
    }

    fn locate(&self, font: &Font, glyph: GlyphId) -> Option<Location> {
        let glyph = u16::try_from(glyph.0).ok()?;
        let strike = font.table_at(self.index_table)?.get(self.ranges_offset..)?;
        let ranges = strike.records::<8>(0, self.range_count.min(1 << 16));
        let holds = |range: &&[u8; 8]| (range.u16_at(0)..=range.u16_at(2)).contains(&Some(glyph));
        // The ranges are usually sorted, but need not be.
        let if_sorted = ranges.partition_point(|range| range.u16_at(2) < Some(glyph));
        let range = ranges
            .get(if_sorted)
            .into_iter()
            .chain(ranges)
            .find(holds)?;
        let index = usize::from(glyph - range.u16_at(0)?);
        let subtable = strike.get(range.size32_at(4)?..)?;
        let body = subtable.get(8..)?;

        let equal_sizes = |index: usize| {
            let size = body.size32_at(0)?;
            let range = index.checked_mul(size)?..(index + 1).checked_mul(size)?;
            Some((range, Some(body.array_at(4)?)))
        };
        let (range, shared_metrics) = match subtable.u16_at(0)? {
            1 => (
                body.size32_at(4 * index)?..body.size32_at(4 * index + 4)?,
                None,
            ),
            2 => equal_sizes(index)?,
            3 => (
                body.size16_at(2 * index)?..body.size16_at(2 * index + 2)?,
                None,
            ),
            4 => {
                let at = 4 * search(body.records::<4>(4, body.size32_at(0)?), glyph)?;
                (body.size16_at(at + 6)?..body.size16_at(at + 10)?, None)
            }
            5 => equal_sizes(search(body.records::<2>(16, body.size32_at(12)?), glyph)?)?,
            _ => return None,
        };
        // With its metrics in the index, a blank glyph needs no bytes.
        if range.is_empty() && shared_metrics.is_none() {
            return None;
        }
        let base = subtable.size32_at(4)?;
        Some(Location {
            format: subtable.u16_at(2)?,
            range: base.checked_add(range.start)?..base.checked_add(range.end)?,
            shared_metrics,
        })
    }
}

/// The index of the record that starts with a glyph id.
fn search<const N: usize>(records: &[[u8; N]], glyph: u16) -> Option<usize> {
    let found = records.binary_search_by_key(&Some(glyph), |record| record.u16_at(0));
    found.ok()
}
