//! The kerning pairs of an exported atlas.

use std::collections::BTreeMap;

use gridfit::{AtlasExport, Font, Fonts, GlyphOptions, Hinting, Text};
use serde_json::json;

use crate::{
    export::{bmfont, dejavu, file, index},
    support::{Data, Glyph, kern},
};

fn kernings(export: AtlasExport, name: &str) -> BTreeMap<String, i16> {
    let pairs = bmfont(file(&export.build().unwrap(), name))
        .kernings
        .into_iter();
    let text = |codes: [u32; 2]| codes.into_iter().filter_map(char::from_u32).collect();
    pairs
        .map(|pair| (text([pair.first, pair.second]), pair.amount))
        .collect()
}

#[test]
fn gpos_kerning_is_what_a_layout_uses() {
    let (font, letters) = (dejavu(), "AVTWYLPaeory.,-ТАГ");
    let without_kern_table = {
        let mut file = dejavu::sans::regular().to_vec();
        let tag = file.windows(4).position(|tag| tag == b"kern").unwrap();
        file[tag + 3] = b'_';
        Font::from_bytes(file).unwrap()
    };
    let mut fonts = Fonts::from(font.clone());
    let mut width = |text: String| {
        let options = GlyphOptions::new().with_hinting(Hinting::None);
        fonts
            .layout(&Text::new(text).with_size(2048.0).with_options(options))
            .unwrap()
            .width()
    };
    let mut expected = Vec::new();
    for first in letters.chars() {
        for second in letters.chars() {
            let units =
                width(format!("{first}{second}")) - width(first.into()) - width(second.into());
            let ids = [first, second].map(|character| font.glyph(character).unwrap().0);
            expected.extend((units != 0.0).then_some((ids[0], ids[1], units as i32)));
        }
    }
    expected.sort_unstable();
    assert!(expected.len() > 60);
    let files = AtlasExport::new(&without_kern_table, &[16.0])
        .with_text(letters)
        .build()
        .unwrap();
    assert_eq!(index(&files)["fonts"][0]["kerning"], json!(expected));
}

#[test]
fn listed_gpos_pairs_are_exported_from_left_to_right() {
    // The first glyph's advance shrinks before A; before bet it moves left too, as Hebrew needs.
    let (placement_and_advance, coverage_offset) = (5, 14);
    let subtable = Data::new()
        .u16s([1, coverage_offset, placement_and_advance, 0, 2, 22, 30])
        .u16s([1, 2, 2, 4])
        .i16s([1, 1, 0, -20])
        .i16s([1, 5, -30, -30]);
    let scripts = Data::new()
        .u16(2)
        .bytes("DFLT")
        .u16(14)
        .bytes("hebr")
        .u16(14)
        .u16s([4, 0])
        .u16s([0, 0xffff, 1, 0]);
    let features = Data::new().u16(1).bytes("kern").u16(8).u16s([0, 1, 0]);
    let lookups = Data::new().u16s([1, 4]).u16s([2, 0, 1, 8]).bytes(subtable);
    let header = Data::new().u32(0x0001_0000).u16s([10, 36, 50]);
    let font = (kern::letters()
        .character('א', Glyph::blank())
        .character('ב', Glyph::blank()))
    .table(
        b"GPOS",
        header.bytes(scripts).bytes(features).bytes(lookups),
    )
    .open();
    let expected = [("VA".into(), -2), ("בא".into(), -3)];
    assert_eq!(
        kernings(AtlasExport::new(&font, &[10.0]), "atlas-10.fnt"),
        expected.into()
    );
}

#[test]
fn digits_and_punctuation_are_kerned_as_latin_as_in_a_layout() {
    let (advance, coverage_offset) = (4, 12);
    let subtable = Data::new()
        .u16s([1, coverage_offset, advance, 0, 1, 18])
        .u16s([1, 1, 4])
        .i16s([1, 5, -20]);
    let language = |features: &[u16]| {
        Data::new()
            .u16s([4, 0, 0, 0xffff])
            .size16(features.len())
            .u16s(features.iter().copied())
    };
    let scripts = Data::new()
        .u16(2)
        .bytes("DFLT")
        .u16(14)
        .bytes("latn")
        .u16(24);
    let scripts = scripts.bytes(language(&[])).bytes(language(&[0]));
    let features = Data::new().u16(1).bytes("kern").u16(8).u16s([0, 1, 0]);
    let lookups = Data::new().u16s([1, 4]).u16s([2, 0, 1, 8]).bytes(subtable);
    let header = Data::new().u32(0x0001_0000).u16s([10, 46, 60]);
    let font = (kern::letters().character('7', Glyph::blank())).character('.', Glyph::blank());
    let font = font
        .table(
            b"GPOS",
            header.bytes(scripts).bytes(features).bytes(lookups),
        )
        .open();
    let layout = Fonts::from(font.clone()).layout(&Text::new("7.").with_size(10.0));
    assert_eq!(layout.unwrap().width(), 18.0);
    let export = AtlasExport::new(&font, &[10.0]);
    assert_eq!(kernings(export, "atlas-10.fnt"), [("7.".into(), -2)].into());
}

#[test]
fn kern_tables_are_scaled_and_rounded() {
    let font = kern::kerned(&[kern::classes(1, false), kern::pairs(1, &[[3, 3, 2]])]).open();
    let export = AtlasExport::new(&font, &[20.0]);
    let expected =
        [("AT", -2), ("AV", -2), ("TA", -4), ("VA", -4)].map(|(pair, by)| (pair.into(), by));
    assert_eq!(kernings(export.clone(), "atlas-20.fnt"), expected.into());
    assert_eq!(
        kernings(export.with_kerning(false), "atlas-20.fnt").len(),
        0
    );
}

#[test]
fn letters_of_different_scripts_are_not_kerned() {
    let font = kern::kerned(&[kern::pairs(1, &[[1, 4, -10], [1, 5, -20], [4, 5, -30]])]);
    let font = font
        .character('Г', Glyph::blank())
        .character('.', Glyph::blank());
    let export = AtlasExport::new(&font.open(), &[10.0]);
    let expected = [("A.".into(), -2), ("Г.".into(), -3)];
    assert_eq!(kernings(export, "atlas-10.fnt"), expected.into());
}
