//! Whole font files.

use std::collections::BTreeMap;

use gridfit::Font;

use super::{Data, Glyph};

/// A TrueType font. Glyph 0 is blank, and the glyphs that are added count from 1.
#[derive(Clone, Debug)]
pub struct FontBuilder {
    units_per_em: u16,
    head_flags: u16,
    mac_style: u16,
    line: [i16; 3],
    family: String,
    glyphs: Vec<Glyph>,
    characters: BTreeMap<char, u32>,
    /// Tables that replace the generated ones; `None` leaves one out.
    overrides: BTreeMap<[u8; 4], Option<Data>>,
}

impl FontBuilder {
    /// A font named "Test" whose lines are one em high, a quarter of it below the baseline.
    pub fn new(units_per_em: u16) -> Self {
        let em = units_per_em as i16;
        Self {
            units_per_em,
            head_flags: 0,
            mac_style: 0,
            line: [em - em / 4, -em / 4, 0],
            family: "Test".into(),
            glyphs: vec![Glyph::blank()],
            characters: BTreeMap::new(),
            overrides: BTreeMap::new(),
        }
    }

    pub fn glyph(mut self, glyph: Glyph) -> Self {
        self.glyphs.push(glyph);
        self
    }

    pub fn glyphs(self, glyphs: impl IntoIterator<Item = Glyph>) -> Self {
        glyphs.into_iter().fold(self, Self::glyph)
    }

    /// Adds a glyph and maps a character to it.
    pub fn character(mut self, character: char, glyph: Glyph) -> Self {
        self.characters.insert(character, self.glyphs.len() as u32);
        self.glyph(glyph)
    }

    pub fn family(mut self, family: &str) -> Self {
        self.family = family.into();
        self
    }

    pub fn head_flags(mut self, flags: u16) -> Self {
        self.head_flags = flags;
        self
    }

    pub fn mac_style(mut self, style: u16) -> Self {
        self.mac_style = style;
        self
    }

    /// The values in `hhea`; the descender is negative below the baseline.
    pub fn line(mut self, ascender: i16, descender: i16, gap: i16) -> Self {
        self.line = [ascender, descender, gap];
        self
    }

    pub fn font_program(self, bytecode: impl AsRef<[u8]>) -> Self {
        self.table(b"fpgm", bytecode)
    }

    pub fn size_program(self, bytecode: impl AsRef<[u8]>) -> Self {
        self.table(b"prep", bytecode)
    }

    pub fn control_values(self, values: &[i16]) -> Self {
        self.table(b"cvt ", Data::new().i16s(values.iter().copied()))
    }

    /// Adds any table, or replaces a generated one.
    pub fn table(mut self, tag: &[u8; 4], data: impl AsRef<[u8]>) -> Self {
        self.overrides.insert(*tag, Some(Data::new().bytes(data)));
        self
    }

    pub fn without(mut self, tag: &[u8; 4]) -> Self {
        self.overrides.insert(*tag, None);
        self
    }

    pub fn open(&self) -> Font {
        Font::from_bytes(self.build()).expect("the built font opens")
    }

    /// The file, with right checksums.
    pub fn build(&self) -> Vec<u8> {
        let mut file = self.encode_at(0).0;
        if let Some(index) = self.tables().keys().position(|tag| tag == b"head") {
            let offset = &file[12 + 16 * index + 8..];
            let head = u32::from_be_bytes(*offset.first_chunk().unwrap()) as usize;
            let adjustment = 0xb1b0_afba_u32.wrapping_sub(checksum(&file));
            file[head + 8..head + 12].copy_from_slice(&adjustment.to_be_bytes());
        }
        file
    }

    /// The directory and the tables, for a place in a file.
    fn encode_at(&self, start: usize) -> Data {
        let tables = self.tables();
        let mut directory = Data::new().u32(0x0001_0000).size16(tables.len()).zeros(6);
        let mut contents = Data::new();
        for (tag, table) in &tables {
            directory = (directory.bytes(tag).u32(checksum(table)))
                .size32(start + 12 + 16 * tables.len() + contents.len())
                .size32(table.len());
            contents = contents.bytes(table).aligned();
        }
        directory.bytes(contents)
    }

    pub fn tables(&self) -> BTreeMap<[u8; 4], Data> {
        let (mut glyf, mut loca) = (Data::new(), Data::new().u32(0));
        let (mut hmtx, mut vmtx) = (Data::new(), Data::new());
        for glyph in &self.glyphs {
            glyf = glyf.bytes(glyph.encode()).aligned();
            loca = loca.size32(glyf.len());
            hmtx = (hmtx.u16(glyph.advance.unwrap_or(self.units_per_em)))
                .i16(glyph.left_bearing.unwrap_or(glyph.bounds()[0]));
            let (advance, top_bearing) = glyph.vertical.unwrap_or((self.units_per_em, 0));
            vmtx = vmtx.u16(advance).i16(top_bearing);
        }
        let mut tables = BTreeMap::from([
            (*b"cmap", self.cmap()),
            (*b"glyf", glyf),
            (*b"head", self.head()),
            (*b"hhea", self.metrics_header(self.line)),
            (*b"hmtx", hmtx),
            (*b"loca", loca),
            (*b"maxp", self.maxp()),
            (*b"name", self.name()),
        ]);
        if self.glyphs.iter().any(|glyph| glyph.vertical.is_some()) {
            let half = self.units_per_em as i16 / 2;
            tables.insert(*b"vhea", self.metrics_header([half, -half, 0]));
            tables.insert(*b"vmtx", vmtx);
        }
        for (tag, table) in &self.overrides {
            match table {
                Some(table) => tables.insert(*tag, table.clone()),
                None => tables.remove(tag),
            };
        }
        tables
    }

    fn head(&self) -> Data {
        let side = |index: usize| self.glyphs.iter().map(move |glyph| glyph.bounds()[index]);
        let bounds = [side(0).min(), side(1).min(), side(2).max(), side(3).max()];
        let (version, revision, adjustment, magic) = (0x0001_0000, 0x0001_0000, 0, 0x5f0f_3cf5);
        let (smallest_ppem, direction, long_offsets, glyph_format) = (8, 2, 1, 0);
        Data::new()
            .u32s([version, revision, adjustment, magic])
            .u16s([self.head_flags, self.units_per_em])
            .zeros(16) // the dates
            .i16s(bounds.map(Option::unwrap_or_default))
            .u16(self.mac_style)
            .u16s([smallest_ppem, direction, long_offsets, glyph_format])
    }

    /// `hhea` or `vhea`.
    pub fn metrics_header(&self, line: [i16; 3]) -> Data {
        let (widest_advance, caret_rise) = (self.units_per_em, 1);
        Data::new()
            .u32(0x0001_0000)
            .i16s(line)
            .u16s([widest_advance, 0, 0, 0, caret_rise])
            .zeros(14)
            .size16(self.glyphs.len())
    }

    /// Limits that are roomy enough for any test that does not bring its own.
    fn maxp(&self) -> Data {
        let (points, contours, zones, twilight_points, storage) = (1024, 256, 2, 16, 64);
        let (functions, instructions, stack, program_size) = (128, 16, 256, 4096);
        let (components, depth) = (16, 8);
        Data::new()
            .u32(0x0001_0000)
            .size16(self.glyphs.len())
            .u16s([points, contours, points, contours])
            .u16s([zones, twilight_points, storage, functions, instructions])
            .u16s([stack, program_size, components, depth])
    }

    fn cmap(&self) -> Data {
        let count = self.characters.len();
        let groups = (self.characters.iter())
            .flat_map(|(&character, &glyph)| [character.into(), character.into(), glyph]);
        let record = Data::new().u16s([0, 1]).u16s([3, 10]).u32(12);
        let header = record.u16s([12, 0]).size32(16 + 12 * count).u32(0);
        header.size32(count).u32s(groups)
    }

    fn name(&self) -> Data {
        let text = Data::new().u16s(self.family.encode_utf16());
        let (windows, unicode, english, family) = (3, 1, 0x409, 1);
        Data::new()
            .u16s([0, 1, 18])
            .u16s([windows, unicode, english, family])
            .size16(text.len())
            .u16(0)
            .bytes(text)
    }
}

/// A TrueType collection.
pub fn collection(faces: &[FontBuilder]) -> Vec<u8> {
    let mut header = Data::new()
        .bytes(b"ttcf")
        .u32(0x0001_0000)
        .size32(faces.len());
    let mut contents = Data::new();
    for face in faces {
        let start = 12 + 4 * faces.len() + contents.len();
        header = header.size32(start);
        contents = contents.bytes(face.encode_at(start));
    }
    header.bytes(contents).0
}

fn checksum(bytes: &[u8]) -> u32 {
    let padded = Data::new().bytes(bytes).aligned();
    let words = padded.as_chunks().0.iter().copied().map(u32::from_be_bytes);
    words.fold(0, u32::wrapping_add)
}
