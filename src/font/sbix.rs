//! Finds a glyph's picture in Apple's `sbix` table, reading only the parts that it needs.

use std::ops::Range;

use super::{Bytes, Font, GlyphId, TableIndex};

/// The most strikes that are looked at.
const MAX_STRIKES: usize = 256;
/// The most steps from a glyph to the one whose picture it shares.
const MAX_REFERENCES: usize = 4;
/// A glyph's x and y offsets and its kind of data.
const GLYPH_HEADER_LEN: usize = 8;

/// The pictures of one size.
#[derive(Clone, Copy)]
pub(crate) struct SbixStrike {
    table: TableIndex,
    offset: usize,
    pub ppem: u16,
}

/// The type of a picture's data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SbixFormat {
    Png,
    Jpeg,
    Unknown([u8; 4]),
}

impl SbixFormat {
    /// Whether this build can decode it.
    pub fn is_drawn(self) -> bool {
        self == Self::Png || (self == Self::Jpeg && cfg!(feature = "jpeg"))
    }
}

/// Where a glyph's picture is.
pub(crate) struct SbixPicture {
    table: TableIndex,
    data: Range<usize>,
    pub format: SbixFormat,
    /// The picture is mirrored from left to right, within its box.
    pub is_flipped: bool,
    pub ppem: u16,
    /// Pixels right and up to the picture's lower left corner.
    pub offset: [i16; 2],
}

impl Font {
    pub(crate) fn sbix_strikes(&self) -> Vec<SbixStrike> {
        let Some(table) = self.table_index(b"sbix") else {
            return Vec::new();
        };
        let word = |offset| read(self, table, offset).map(u32::from_be_bytes);
        let strike = |index| {
            let offset = word(8 + 4 * index)? as usize;
            let ppem = u16::from_be_bytes(read(self, table, offset)?);
            (ppem > 0).then_some(SbixStrike {
                table,
                offset,
                ppem,
            })
        };
        let count = word(4).unwrap_or(0) as usize;
        (0..count.min(MAX_STRIKES)).filter_map(strike).collect()
    }
}

impl SbixStrike {
    /// The glyph's picture, if it has one.
    pub fn picture(&self, font: &Font, mut glyph: GlyphId) -> Option<SbixPicture> {
        let Self { table, ppem, .. } = *self;
        let mut is_flipped = false;
        for _ in 0..=MAX_REFERENCES {
            if glyph.0 >= font.glyph_count() {
                break;
            }
            let offsets: [u8; 8] = read(font, table, self.offset + 4 + 4 * glyph.0 as usize)?;
            let start = self.offset.checked_add(offsets.size32_at(0)?)?;
            let end = self.offset.checked_add(offsets.size32_at(4)?)?;
            if end.checked_sub(start)? <= GLYPH_HEADER_LEN {
                break;
            }
            let header: [u8; GLYPH_HEADER_LEN] = read(font, table, start)?;
            let data = start + GLYPH_HEADER_LEN;
            let format = match &header.array_at(4)? {
                kind @ (b"dupe" | b"flip") => {
                    is_flipped ^= kind == b"flip";
                    glyph = GlyphId(u16::from_be_bytes(read(font, table, data)?).into());
                    continue;
                }
                b"png " => SbixFormat::Png,
                b"jpg " => SbixFormat::Jpeg,
                other => SbixFormat::Unknown(*other),
            };
            return Some(SbixPicture {
                table,
                data: data..end,
                format,
                is_flipped,
                ppem,
                offset: [header.i16_at(0)?, header.i16_at(2)?],
            });
        }
        None
    }
}

impl SbixPicture {
    pub fn data<'a>(&self, font: &'a Font, buffer: &'a mut Vec<u8>) -> Option<&'a [u8]> {
        font.table_part(self.table, self.data.clone(), buffer)
    }
}

fn read<const N: usize>(font: &Font, table: TableIndex, offset: usize) -> Option<[u8; N]> {
    let part = offset..offset.checked_add(N)?;
    font.table_part(table, part, &mut Vec::new())?.array_at(0)
}
