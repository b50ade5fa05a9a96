//! Fonts with bytes changed at random must give answers or errors, and never panic.

use gridfit::{AtlasExport, Font, GlyphId, GlyphOptions, Rasterizer, ScaledFont};

use crate::{
    color, kerning,
    support::{Data, Random},
};

/// Asks the font everything, and says how many glyphs drew ink.
fn exercise(font: &Font) -> usize {
    let report = font.report();
    assert!(serde_json::from_str::<serde_json::Value>(&report.to_json()).is_ok());
    assert!(
        report
            .to_string()
            .chars()
            .all(|character| character == '\n' || !character.is_control())
    );
    let varied = font
        .axes()
        .first()
        .and_then(|axis| font.with_variations(&[(&axis.tag, axis.max)]).ok());
    let font = varied.as_ref().unwrap_or(font);
    assert!(font.metrics().line.height() > 0.0);
    let text = String::from_iter(
        font.characters()
            .iter()
            .take(4)
            .map(|&(character, _)| character),
    );
    let _ = AtlasExport::new(font, &[8.0])
        .with_text(&text)
        .with_page_size(64)
        .build();

    let turned = GlyphOptions::new().with_transform([0.8, 0.6, -0.6, 0.8]);
    let (mut rasterizer, mut inked) = (Rasterizer::default(), 0);
    for (size, options) in [(7.0, GlyphOptions::new()), (16.0, turned)] {
        let font = ScaledFont::new(font, size, options).unwrap();
        for glyph in (0..6).chain([90, 120, 156, u32::MAX]).map(GlyphId) {
            font.font().glyph_name(glyph);
            if let Ok(image) = rasterizer.image(&font, glyph) {
                let area = (image.width() * image.height()) as usize;
                assert_eq!(
                    image.pixels().len(),
                    area * image.format().bytes_per_pixel()
                );
                inked += usize::from(area > 0);
            }
        }
    }
    inked
}

#[test]
fn damaged_fonts_never_panic() {
    // The variable raises the count for a longer search.
    let rounds =
        std::env::var("GRIDFIT_DAMAGE_ROUNDS").map_or(150, |rounds| rounds.parse().unwrap());
    let kern = [
        kerning::classes(1, false),
        kerning::pairs(9, &[[1, 2, -10], [2, 1, 5]]),
    ];
    let seeds = [
        kerning::kerned(&kern).build(),
        kerning::kerned(&kern[..1]).build(),
        crate::charmap::builder(&[(3, 6, crate::charmap::format2(&[(0x41, 1), (0xd065, 2)]))])
            .build(),
        crate::strikes::every_format().build(),
        crate::variations::variable().build(),
        color::sbix([color::sbix_picture(), Data::new(), Data::new(), Data::new()]).build(),
        color::layered(&[[2, 0], [3, 1]]).build(),
        font_test_data::COLRV0V1_VARIABLE.to_vec(),
        font_test_data::EMBEDDED_BITMAPS.to_vec(),
        font_test_data::CBDT.to_vec(),
        font_test_data::CMAP14_FONT1.to_vec(),
        crate::opening::woff(&kerning::letters(), |len| len).0,
        crate::opening::woff2(&kerning::letters()).0,
    ];
    let (mut random, mut inked) = (Random(1), 0);
    for seed in seeds.iter().cycle().take(rounds * seeds.len()) {
        let mut file = seed.clone();
        for _ in 0..=random.below(8) {
            let at = random.below(file.len());
            file[at] = [0, 1, 0x7f, 0x80, 0xff, random.below(256) as u8][random.below(6)];
        }
        inked += Font::from_bytes(file).map_or(0, |font| exercise(&font));
    }
    assert!(
        inked > 10 * rounds,
        "the damage must leave something to draw"
    );
}
