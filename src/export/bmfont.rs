//! AngelCode BMFont's text format, which knows only characters and whole pixels.

use super::{AtlasExport, contents::Contents, kerning::Pair, sheet::Sheet};
use crate::{
    font::{Slant, is_unprintable},
    raster::{PixelFormat, Target},
};

/// The most kerning lines. Many characters may share a glyph, and so multiply its pairs.
const MAX_KERNINGS: usize = 1 << 22;
const MAX_FACE_LEN: usize = 128;

pub(super) fn descriptor(
    export: &AtlasExport,
    contents: &Contents,
    sheet: &Sheet,
    pairs: &[Pair],
) -> String {
    let mut lines = vec![info(export, contents, sheet), common(sheet)];
    let pages = sheet.page_names.iter().enumerate();
    lines.extend(pages.map(|(id, file)| format!("page id={id} file=\"{file}\"")));

    let mut characters = Vec::new();
    for (entry, glyph) in contents.glyphs.iter().zip(&sheet.glyphs) {
        characters.extend(
            entry
                .characters
                .iter()
                .map(|&character| (u32::from(character), glyph)),
        );
    }
    characters.sort_by_key(|&(id, _)| id);
    lines.push(format!("chars count={}", characters.len()));
    lines.extend(characters.into_iter().map(|(id, glyph)| {
        format!(
            "char id={id} x={} y={} width={} height={} xoffset={} yoffset={} xadvance={} \
             page={} chnl=15",
            glyph.spot.x,
            glyph.spot.y,
            glyph.width,
            glyph.height,
            glyph.left,
            sheet.baseline.round() as i32 - glyph.top,
            glyph.advance.round() as i32,
            glyph.spot.page,
        )
    }));

    let kernings = pairs.iter().filter_map(|pair| {
        let (left, right) = (&contents.glyphs[pair.left], &contents.glyphs[pair.right]);
        let em = sheet.size * export.options.pixel_aspect();
        let pixels = pair.units as f32 * em / f32::from(contents.fonts[left.font].units_per_em());
        let amount = Some(pixels.round() as i32).filter(|&amount| amount != 0)?;
        Some(left.characters.iter().flat_map(move |&first| {
            let seconds = right.characters.iter();
            seconds.map(move |&second| (u32::from(first), u32::from(second), amount))
        }))
    });
    let mut kernings = Vec::from_iter(kernings.flatten().take(MAX_KERNINGS));
    kernings.sort_unstable();
    lines.push(format!("kernings count={}", kernings.len()));
    lines.extend(kernings.into_iter().map(|(first, second, amount)| {
        format!("kerning first={first} second={second} amount={amount}")
    }));
    lines.join("\n") + "\n"
}

fn info(export: &AtlasExport, contents: &Contents, sheet: &Sheet) -> String {
    let (font, options) = (&contents.fonts[0], export.options);
    // The format has no escapes, and many readers split at every equals sign.
    let harmless = |character| match character {
        '"' => '\'',
        '=' | '\\' => '-',
        _ if is_unprintable(character) => ' ',
        _ => character,
    };
    let face = font.family_name().chars().map(harmless).take(MAX_FACE_LEN);
    // A negative size is that of the em, and not of the line.
    format!(
        "info face=\"{}\" size=-{} bold={} italic={} charset=\"\" unicode=1 stretchH=100 smooth={} \
         aa=1 padding=0,0,0,0 spacing={gap},{gap} outline=0",
        String::from_iter(face),
        sheet.size.round().max(1.0),
        u8::from(font.weight() >= 600.0 || options.synthetic_bold()),
        u8::from(font.slant() != Slant::Upright || options.synthetic_oblique()),
        u8::from(options.target() != Target::Mono),
        gap = export.padding,
    )
}

fn common(sheet: &Sheet) -> String {
    const HOLDS_GLYPH: u8 = 0;
    const ALWAYS_ONE: u8 = 4;
    let is_white = sheet
        .glyphs
        .iter()
        .all(|glyph| glyph.format == PixelFormat::Gray);
    let color = if is_white { ALWAYS_ONE } else { HOLDS_GLYPH };
    format!(
        "common lineHeight={} base={} scaleW={} scaleH={} pages={} packed=0 \
         alphaChnl={HOLDS_GLYPH} redChnl={color} greenChnl={color} blueChnl={color}",
        sheet.line_height.round(),
        sheet.baseline.round(),
        sheet.page_size[0],
        sheet.page_size[1],
        sheet.page_names.len(),
    )
}
