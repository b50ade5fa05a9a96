//! `atlas.json`: every size and font of an export, by glyph id and with fractional advances.

use super::{
    AtlasExport,
    contents::{Contents, Entry},
    kerning::Pair,
    sheet::{Placed, Sheet},
};
use crate::{
    font::{Font, Value, record},
    raster::PixelFormat,
};

/// Rises when a field is removed or changes its meaning, but not when one is added.
const VERSION: u32 = 1;

pub(super) fn index(
    export: &AtlasExport,
    contents: &Contents,
    sheets: &[Sheet],
    pairs: &[Pair],
) -> String {
    let font = |(index, font): (usize, &Font)| {
        let axes = font
            .axes()
            .into_iter()
            .map(|axis| record!(tag: axis.tag, value: axis.value));
        let own = pairs
            .iter()
            .filter(|pair| contents.glyphs[pair.left].font == index);
        let id = |glyph: usize| Value::from(contents.glyphs[glyph].id.0);
        let kerning =
            own.map(|pair| Value::List(vec![id(pair.left), id(pair.right), pair.units.into()]));
        record! {
            family: font.family_name(),
            style: font.style_name(),
            units_per_em: font.units_per_em(),
            axes: Value::from_iter(axes),
            kerning: Value::from_iter(kerning.map(Value::compact)),
        }
    };
    let index = record! {
        format: "gridfit-atlas",
        version: VERSION,
        padding: export.padding,
        fonts: Value::from_iter(contents.fonts.iter().enumerate().map(font)),
        sizes: Value::from_iter(sheets.iter().map(|sheet| size(contents, sheet))),
    };
    index.to_json() + "\n"
}

fn size(contents: &Contents, sheet: &Sheet) -> Value {
    let glyphs = contents.glyphs.iter().zip(&sheet.glyphs);
    let glyphs = glyphs.map(|(entry, placed)| glyph(entry, placed).compact());
    record! {
        size: sheet.size,
        baseline: sheet.baseline,
        line_height: sheet.line_height,
        bmfont: sheet.descriptor_name(),
        page_width: sheet.page_size[0],
        page_height: sheet.page_size[1],
        pages: Value::from_iter(sheet.page_names.iter().cloned()),
        glyphs: Value::from_iter(glyphs).compact(),
    }
}

fn glyph(entry: &Entry, glyph: &Placed) -> Value {
    record! {
        font: entry.font,
        glyph: entry.id.0,
        characters: Value::from_iter(entry.characters.iter().copied().map(u32::from)),
        page: glyph.spot.page,
        x: glyph.spot.x,
        y: glyph.spot.y,
        width: glyph.width,
        height: glyph.height,
        left: glyph.left,
        top: glyph.top,
        advance: glyph.advance,
        pixels: pixels(glyph),
    }
}

fn pixels(glyph: &Placed) -> &'static str {
    match glyph.format {
        PixelFormat::Gray => "coverage",
        PixelFormat::Lcd => "lcd",
        PixelFormat::Rgba => "color",
    }
}
