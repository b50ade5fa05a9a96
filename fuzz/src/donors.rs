//! Real hinted fonts, taken apart for their bytecode.

use std::sync::LazyLock;

use gridfit::{Font, GlyphId, GlyphOptions, Hinting, PointKind, Rasterizer, ScaledFont};

use super::support::{Glyph, Point};

pub static DONORS: LazyLock<[Donor; 4]> = LazyLock::new(|| {
    let files = [
        font_test_data::TTHINT_SUBSET,
        font_test_data::TINOS_SUBSET,
        font_test_data::COUSINE_HINT_SUBSET,
        dejavu::sans::regular(),
    ];
    files.map(Donor::new)
});

pub struct Donor {
    file: &'static [u8],
    /// Some simple glyphs, and the program of each.
    pub glyphs: Vec<(Glyph, &'static [u8])>,
}

impl Donor {
    fn new(file: &'static [u8]) -> Self {
        let glyphs = Vec::new();
        let mut donor = Self { file, glyphs };
        let font = Font::from_bytes(file).unwrap();
        let unhinted = GlyphOptions::new().with_hinting(Hinting::None);
        let in_units = ScaledFont::new(&font, font.units_per_em().into(), unhinted).unwrap();
        let glyph = |id| Some((donor.program(id)?, id));
        let hinted = (0..font.glyph_count()).filter_map(glyph).take(40);
        donor.glyphs = Vec::from_iter(hinted.map(|(code, id)| (shape(&in_units, id), code)));
        donor
    }

    pub fn table(&self, tag: &[u8; 4]) -> &'static [u8] {
        let mut records = self.file[12..].chunks(16);
        let record = records.find(|record| record.starts_with(tag)).unwrap();
        &self.file[number(&record[8..12])..][..number(&record[12..])]
    }

    pub fn units_per_em(&self) -> u16 {
        number(&self.table(b"head")[18..20]) as u16
    }

    fn program(&self, glyph: u32) -> Option<&'static [u8]> {
        let (width, unit) = [(2, 2), (4, 1)][number(&self.table(b"head")[50..52])];
        let [start, end] = [glyph, glyph + 1]
            .map(|index| unit * number(&self.table(b"loca")[width * index as usize..][..width]));
        let data = &self.table(b"glyf")[start..end];
        // A composite has -1 contours, which puts this past its end.
        let (len, rest) = data.get(10 + 2 * number(data.get(..2)?)..)?.split_at(2);
        Some(&rest[..number(len)]).filter(|program| !program.is_empty())
    }
}

fn number(bytes: &[u8]) -> usize {
    (bytes.iter()).fold(0, |number, &byte| number << 8 | usize::from(byte))
}

fn shape(in_units: &ScaledFont, glyph: u32) -> Glyph {
    let mut rasterizer = Rasterizer::new();
    let outline = rasterizer.outline(in_units, GlyphId(glyph)).unwrap();
    let points = Vec::from_iter(outline.points().iter().map(|point| Point {
        x: point.x as i16,
        y: point.y as i16,
        on_curve: point.kind == PointKind::OnCurve,
    }));
    let mut start = 0;
    (outline.contours().iter()).fold(Glyph::blank(), |glyph, &last| {
        let end = last as usize + 1;
        glyph.contour(&points[std::mem::replace(&mut start, end)..end])
    })
}
