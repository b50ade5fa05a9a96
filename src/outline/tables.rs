//! The parts of a face that every TrueType glyph needs, found once.

use std::sync::{Arc, OnceLock};

use read_fonts::{FontData, TableProvider, tables::glyf::is_hint_reliant, types::Tag};

use crate::{
    error::{Error, Result},
    font::{Bytes, Font, TableIndex},
    hint::{Capacities, Dialect, FontProgram, HintError},
};

/// More than any glyph can use: 65,536 points of six bytes, their contours and a program.
const LONGEST_RECORD: usize = 9 << 16;

/// A font whose `glyf` looks empty, for read-fonts' questions that would load it for nothing.
struct WithoutGlyphs<'a>(&'a Font);

impl<'a> TableProvider<'a> for WithoutGlyphs<'a> {
    fn data_for_tag(&self, tag: Tag) -> Option<FontData<'a>> {
        match &tag.to_be_bytes() {
            b"glyf" => Some(FontData::new(&[])),
            tag => self.0.table(tag).map(FontData::new),
        }
    }
}

/// `hmtx` or `vmtx`.
#[derive(Debug)]
struct Metrics {
    table: TableIndex,
    /// Glyphs after this many share the last advance.
    long_count: usize,
}

impl Metrics {
    fn new(font: &Font, header: &[u8; 4], table: &[u8; 4]) -> Option<Self> {
        let long_count = font
            .table(header)?
            .u16_at(34)
            .filter(|&count| count > 0)?
            .into();
        Some(Self {
            table: font.table_index(table)?,
            long_count,
        })
    }

    /// The advance and the bearing; zero where the table ends early.
    #[inline]
    fn get(&self, font: &Font, glyph: usize, buffer: &mut Vec<u8>) -> (i32, i32) {
        let start = 4 * glyph.min(self.long_count - 1);
        let record = font
            .table_part(self.table, start..start + 4, buffer)
            .unwrap_or_default();
        let (advance, mut bearing) = (record.u16_at(0), record.u16_at(2));
        if let Some(extra) = glyph.checked_sub(self.long_count) {
            let start = 4 * self.long_count + 2 * extra;
            bearing = font
                .table_part(self.table, start..start + 2, buffer)
                .and_then(|bytes| bytes.u16_at(0));
        }
        (
            advance.unwrap_or(0).into(),
            (bearing.unwrap_or(0) as i16).into(),
        )
    }
}

#[derive(Debug)]
pub(super) struct Tables {
    glyf: TableIndex,
    glyf_len: usize,
    loca: TableIndex,
    has_long_offsets: bool,
    horizontal: Option<Metrics>,
    vertical: Option<Metrics>,
    /// The ascender and descender, which stand in for a missing `vmtx`.
    extents: [i32; 2],
    /// Programs may count on a whole number of pixels to the em.
    pub wants_integer_ppem: bool,
    pub has_hdmx: bool,
    /// Glyphs are heaps of loose strokes until their programs have run.
    pub assembles_strokes: bool,
    programs: [OnceLock<Result<FontProgram, HintError>>; 3],
}

impl Tables {
    /// `None` for a face without TrueType outlines.
    pub fn of(font: &Font) -> Option<Arc<Self>> {
        (*font.attachment(|| Self::new(font).map(Arc::new))).clone()
    }

    fn new(font: &Font) -> Option<Self> {
        let head = font.table(b"head")?;
        let extents_at = |tag, at| {
            let table = font.table(tag)?;
            Some([table.u16_at(at)?, table.u16_at(at + 2)?].map(|value| i32::from(value as i16)))
        };
        Some(Self {
            glyf: font.table_index(b"glyf")?,
            glyf_len: font.table_len(b"glyf").filter(|&len| len > 0)?,
            loca: font.table_index(b"loca")?,
            has_long_offsets: head.u16_at(50)? != 0,
            horizontal: Metrics::new(font, b"hhea", b"hmtx"),
            vertical: Metrics::new(font, b"vhea", b"vmtx"),
            extents: extents_at(b"OS/2", 68)
                .or_else(|| extents_at(b"hhea", 4))
                .unwrap_or_default(),
            wants_integer_ppem: head.u16_at(16)? & 8 != 0,
            assembles_strokes: is_hint_reliant(&WithoutGlyphs(font)),
            has_hdmx: font.table_len(b"hdmx").is_some(),
            programs: Default::default(),
        })
    }

    /// A glyph's record in `glyf`; empty for a blank glyph.
    #[inline]
    pub fn record<'a>(
        &self,
        font: &'a Font,
        glyph: usize,
        buffer: &'a mut Vec<u8>,
    ) -> Result<&'a [u8]> {
        let width = if self.has_long_offsets { 4 } else { 2 };
        let (start, end) =
            match font.table_part(self.loca, width * glyph..width * (glyph + 2), buffer) {
                Some(&[a, b, c, d]) => (
                    2 * usize::from(u16::from_be_bytes([a, b])),
                    2 * usize::from(u16::from_be_bytes([c, d])),
                ),
                Some(&[a, b, c, d, e, f, g, h]) => (
                    u32::from_be_bytes([a, b, c, d]) as usize,
                    u32::from_be_bytes([e, f, g, h]) as usize,
                ),
                _ => return Err(Error::invalid_font("the loca table ends before this glyph")),
            };
        if start == end {
            return Ok(&[]);
        }
        // Some fonts store glyphs out of order, or overstate the last one.
        let end = if end < start {
            self.glyf_len
        } else {
            end.min(self.glyf_len)
        };
        let end = end.min(start.saturating_add(LONGEST_RECORD));
        font.table_part(self.glyf, start..end, buffer)
            .ok_or_else(|| Error::invalid_font("the glyph lies outside the glyf table"))
    }

    #[inline]
    pub fn horizontal_metrics(
        &self,
        font: &Font,
        glyph: usize,
        buffer: &mut Vec<u8>,
    ) -> (i32, i32) {
        self.horizontal
            .as_ref()
            .map_or((0, 0), |metrics| metrics.get(font, glyph, buffer))
    }

    /// The top and bottom of a glyph's cell in vertical text.
    #[inline]
    pub fn vertical_extents(
        &self,
        font: &Font,
        glyph: usize,
        y_max: i32,
        buffer: &mut Vec<u8>,
    ) -> [i32; 2] {
        self.vertical.as_ref().map_or(self.extents, |metrics| {
            let (advance, bearing) = metrics.get(font, glyph, buffer);
            [y_max + bearing, y_max + bearing - advance]
        })
    }

    /// The font's functions. `fpgm` may ask for the version, so each dialect has its own.
    pub fn program(&self, font: &Font, dialect: Dialect) -> Result<&FontProgram, HintError> {
        let run = || {
            let maxp = font.table(b"maxp").unwrap_or_default();
            let field = |offset| usize::from(maxp.u16_at(offset).unwrap_or(0));
            let room = Capacities {
                twilight_points: field(16),
                storage: field(18),
                functions: field(20),
                instructions: field(22),
                stack: field(24),
                glyphs: font.glyph_count() as usize,
            };
            let [fpgm, prep] = [b"fpgm", b"prep"].map(|tag| font.table(tag).unwrap_or_default());
            FontProgram::new(fpgm, prep, control_values(font).len(), room, dialect)
        };
        self.programs[dialect as usize]
            .get_or_init(run)
            .as_ref()
            .map_err(|error| *error)
    }
}

/// The entries of `cvt `, as far as bytecode can number them.
pub(super) fn control_values(font: &Font) -> &[[u8; 2]] {
    let entries = font.table(b"cvt ").unwrap_or_default().as_chunks().0;
    &entries[..entries.len().min(1 << 16)]
}
