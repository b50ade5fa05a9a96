use std::{collections::BTreeMap, fs, io::Cursor, path::Path};

use gridfit::{
    AtlasExport, AtlasFiles, BmFontFormat, ErrorKind, Font, GlyphId, GlyphOptions, Hinting,
    Rasterizer, ScaledFont, Target,
};
use serde_json::{Value, json};

use crate::{
    opening::scratch,
    support::{Component, FontBuilder, Glyph, Os2, color, kern},
};

pub fn dejavu() -> Font {
    Font::from_bytes(dejavu::sans::regular()).unwrap()
}

pub fn file<'a>(files: &'a AtlasFiles, name: &str) -> &'a [u8] {
    files.iter().find(|file| file.0 == name).expect(name).1
}

pub fn index(files: &AtlasFiles) -> Value {
    serde_json::from_slice(file(files, "atlas.json")).unwrap()
}

pub fn bmfont(bytes: &[u8]) -> bmfont_rs::Font {
    let font = bmfont_rs::text::from_bytes(bytes).unwrap();
    font.validate_references().unwrap();
    font
}

struct Page {
    width: usize,
    pixels: Vec<[u8; 4]>,
}

impl Page {
    fn decode(png: &[u8]) -> Self {
        let mut reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let width = reader.next_frame(&mut bytes).unwrap().width as usize;
        Self {
            width,
            pixels: bytes.as_chunks().0.to_vec(),
        }
    }

    fn cut(&self, glyph: &bmfont_rs::Char) -> Vec<[u8; 4]> {
        let rows = self
            .pixels
            .chunks(self.width)
            .skip(glyph.y.into())
            .take(glyph.height.into());
        rows.flat_map(|row| &row[glyph.x.into()..][..glyph.width.into()])
            .copied()
            .collect()
    }
}

#[test]
fn another_parser_finds_every_glyph_on_its_page() {
    let (font, text) = (dejavu(), String::from_iter(' '..='~'));
    let options = GlyphOptions::new().with_hinting(Hinting::Full);
    let export = AtlasExport::new(&font, &[24.0])
        .with_text(&text)
        .with_options(options);
    let files = export.with_page_size(64).with_padding(2).build().unwrap();
    assert_eq!(files.warnings(), [""; 0]);
    let parsed = bmfont(file(&files, "atlas-24.fnt"));
    let pages = Vec::from_iter(
        parsed
            .pages
            .iter()
            .map(|name| Page::decode(file(&files, name))),
    );
    assert_eq!((&*parsed.info.face, parsed.info.size), ("DejaVu Sans", 24));
    assert_eq!((parsed.common.base, parsed.common.line_height), (22, 28));
    assert!(pages.len() > 1 && pages.iter().all(|page| page.pixels.len() == 64 * 64));
    assert!(
        parsed
            .chars
            .iter()
            .map(|glyph| glyph.id)
            .eq(text.chars().map(u32::from))
    );

    let (scaled, mut rasterizer) = (
        ScaledFont::new(&font, 24.0, options).unwrap(),
        Rasterizer::default(),
    );
    for (glyph, character) in parsed.chars.iter().zip(text.chars()) {
        let id = font.glyph(character).unwrap();
        assert_eq!(
            f32::from(glyph.xadvance),
            rasterizer.advance(&scaled, id).unwrap()
        );
        let image = rasterizer.image(&scaled, id).unwrap();
        assert_eq!(
            [glyph.xoffset, 22 - glyph.yoffset].map(i32::from),
            [image.left(), image.top()]
        );
        let expected = Vec::from_iter(image.pixels().iter().map(|&alpha| [255, 255, 255, alpha]));
        let page = &pages[usize::from(glyph.page)];
        assert_eq!(page.cut(glyph), expected, "{character}");
        if glyph.width > 0 {
            let (x, y) = (glyph.x - 2, glyph.y - 2);
            let padded = bmfont_rs::Char {
                x,
                y,
                width: glyph.width + 4,
                height: glyph.height + 4,
                ..*glyph
            };
            let ink = |pixels: &[[u8; 4]]| pixels.iter().filter(|pixel| pixel[3] > 0).count();
            assert_eq!(ink(&page.cut(&padded)), ink(&expected), "{character}");
        }
    }
}

#[test]
fn the_index_is_as_documented() {
    let font = kern::kerned(&[kern::pairs(1, &[[1, 2, -15]])]).open();
    let options = GlyphOptions::new().with_hinting(Hinting::None);
    let export = AtlasExport::new(&font, &[12.5, 12.5])
        .with_text("VA\n")
        .with_options(options);
    let glyph = |id, character: char, x| {
        json!({
            "font": 0, "glyph": id, "characters": [character as u32], "page": 0, "x": x, "y": 1,
            "width": 7, "height": 9, "left": 0, "top": 9, "advance": 7.5, "pixels": "coverage",
        })
    };
    let expected = json!({
        "format": "gridfit-atlas",
        "version": 1,
        "padding": 1,
        "fonts": [{"family": "Test", "style": "", "units_per_em": 100, "axes": [], "kerning": [[1, 2, -15]]}],
        "sizes": [{
            "size": 12.5, "baseline": 9, "line_height": 12, "bmfont": "atlas-12.5.fnt",
            "page_width": 32, "page_height": 16, "pages": ["atlas-12.5-0.png"],
            "glyphs": [glyph(1, 'A', 1), glyph(2, 'V', 9)],
        }],
    });
    assert_eq!(index(&export.build().unwrap()), expected);
}

#[test]
fn fallbacks_and_unmapped_glyphs_are_listed() {
    let unused = FontBuilder::new(100).family("Unused").open();
    let export =
        AtlasExport::new(&kern::letters().open(), &[10.0]).with_text("Aé\u{200d}\u{10ffff}");
    let files = export
        .with_fallback(&unused)
        .with_glyphs(&dejavu(), [GlyphId(5000)])
        .build()
        .unwrap();
    assert_eq!(files.warnings(), ["no font has U+10FFFF"]);
    let index = index(&files);
    let glyphs = index["sizes"][0]["glyphs"].as_array().unwrap().iter();
    let glyphs = Vec::from_iter(glyphs.map(|glyph| json!([glyph["font"], glyph["characters"]])));
    assert_eq!(
        json!(glyphs),
        json!([[0, [65]], [1, [233]], [1, [0x200d]], [1, []]])
    );
    assert_eq!(index["fonts"][1]["family"], "DejaVu Sans");
}

#[test]
fn colour_has_straight_alpha_and_lcd_keeps_its_stripes() {
    let cut = |font: &Font, size, options| {
        let files = AtlasExport::new(font, &[size])
            .with_options(options)
            .build()
            .unwrap();
        let mut contents = files.iter().map(|(_, bytes)| bytes);
        let page = Page::decode(contents.next().unwrap());
        (
            page.cut(&bmfont(contents.next().unwrap()).chars[0]),
            page.pixels[0],
        )
    };
    let (red, corner) = cut(&color::layered(&[[2, 0]]).open(), 1.5, GlyphOptions::new());
    assert_eq!(red, [128, 64, 255, 128].map(|alpha| [255, 0, 0, alpha]));
    assert_eq!(corner, [255, 0, 0, 0]);

    let (font, lcd) = (
        kern::letters().open(),
        GlyphOptions::new().with_target(Target::Lcd),
    );
    let mut rasterizer = Rasterizer::default();
    let image = rasterizer
        .image(&ScaledFont::new(&font, 10.0, lcd).unwrap(), GlyphId(1))
        .unwrap();
    let stripes = cut(&font, 10.0, lcd)
        .0
        .into_iter()
        .flat_map(|[r, g, b, _]| [r, g, b]);
    assert_eq!(Vec::from_iter(stripes), image.pixels());
}

#[test]
fn names_stay_text() {
    let name = "x\" size=9\nchar id=1 \x1b[0m\\";
    let restricted = Os2 {
        version: 2,
        fs_type: 0x102,
        ..Os2::default()
    };
    let font = kern::letters()
        .family(name)
        .table(b"OS/2", restricted.encode())
        .open();
    let files = AtlasExport::new(&font, &[10.0]).build().unwrap();
    assert_eq!(index(&files)["fonts"][0]["family"], name);
    let parsed = bmfont(file(&files, "atlas-10.fnt"));
    assert_eq!(
        (&*parsed.info.face, parsed.chars.len()),
        ("x' size-9 char id-1  [0m-", 3)
    );
    let warning =
        r#""x" size=9\nchar id=1 \u{1b}[0m\" forbids embedding and forbids subsetting (fsType)"#;
    assert!(
        files.warnings()[0].starts_with(warning),
        "{:?}",
        files.warnings()
    );
}

#[test]
fn a_damaged_glyph_is_left_blank() {
    let mut outlines = kern::letters().tables()[b"glyf"].clone();
    outlines.0[0] = 0x70; // the first glyph's contour count
    let font = kern::letters().table(b"glyf", outlines).open();
    let files = AtlasExport::new(&font, &[10.0]).build().unwrap();
    let glyphs = bmfont(file(&files, "atlas-10.fnt")).chars;
    assert_eq!(
        Vec::from_iter(glyphs.iter().map(|glyph| glyph.width)),
        [0, 5, 5]
    );
    assert!(files.warnings()[0].starts_with("damaged glyphs are blank, 1 at 10 px"));
}

#[test]
fn a_glyph_that_contains_itself_does_not_stop_the_export() {
    let endless = Glyph::composite([Component::at(4, 0, 0)]);
    let font = kern::letters().character('Z', endless).open();
    let files = AtlasExport::new(&font, &[10.0]).build().unwrap();
    assert!(files.warnings()[0].contains("glyph 4"), "{files:?}");
    let error = AtlasExport::new(&font, &[60_000.0]).build().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
}

#[test]
fn progress_counts_up_to_its_total() {
    let export = AtlasExport::new(&dejavu(), &[9.0, 12.0]).with_text("a b");
    let mut calls = Vec::new();
    let export = export.with_glyphs(&dejavu(), [GlyphId(5000)]);
    export
        .build_with_progress(|done, total| calls.push((done, total)))
        .unwrap();
    assert_eq!(calls, Vec::from_iter((1..=20).map(|done| (done, 20))));
}

#[test]
fn bad_settings_are_named() {
    let font = kern::letters().open();
    let at = |sizes: &[f32]| AtlasExport::new(&font, sizes);
    let cases = [
        (at(&[]), "from 1 to 256 sizes"),
        (at(&[12.0, f32::NAN]), "NaN"),
        (at(&[-1.0]), "-1"),
        (at(&[12.0]).with_page_size(0), "page size"),
        (at(&[12.0]).with_padding(u32::MAX), "padding"),
        (
            at(&[12.0]).with_text(""),
            "nothing to export: there are no characters",
        ),
        (
            at(&[12.0]).with_text("z"),
            "nothing to export: no font has U+007A",
        ),
        (
            at(&[12.0]).with_glyphs(&font, [GlyphId(4)]),
            "\"Test\" has no glyph 4",
        ),
        (
            at(&[100.0]).with_page_size(64),
            "glyph 1 of \"Test\" at 100 px needs a page of 72 pixels",
        ),
    ];
    for (export, cause) in cases {
        let error = export.build().unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidArgument && error.to_string().contains(cause),
            "{error}"
        );
    }
    let crowded = AtlasExport::new(&dejavu(), &[6.0])
        .with_page_size(16)
        .with_kerning(false);
    assert_eq!(
        crowded.build().unwrap_err().kind(),
        ErrorKind::LimitExceeded
    );
}

fn folder_contents(folder: &Path) -> BTreeMap<String, Option<Vec<u8>>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    Vec::from_iter(entries)
        .iter()
        .map(|entry| {
            (
                entry.file_name().into_string().unwrap(),
                fs::read(entry.path()).ok(),
            )
        })
        .collect()
}

#[test]
fn a_failed_export_leaves_earlier_files_whole() {
    let folder = scratch("export").join("new");
    let export = |text, sizes: &[f32]| {
        AtlasExport::new(&dejavu(), sizes)
            .with_text(text)
            .build()
            .unwrap()
    };
    export("old", &[12.0]).write(&folder).unwrap();
    // A folder stands where the fourth file goes, after one new file and two replaced ones.
    fs::create_dir(folder.join("atlas-16.fnt")).unwrap();
    let (before, files) = (folder_contents(&folder), export("new", &[12.0, 16.0]));
    let error = files.write(&folder).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Io && error.to_string().contains("atlas-16.fnt"),
        "{error}"
    );
    assert_eq!(folder_contents(&folder), before);

    fs::remove_dir(folder.join("atlas-16.fnt")).unwrap();
    files.write(&folder).unwrap();
    let expected = files
        .iter()
        .map(|(name, bytes)| (name.into(), Some(bytes.to_vec())));
    assert_eq!(folder_contents(&folder), expected.collect());
}

#[test]
fn the_xml_form_says_what_the_text_form_does_and_escapes_the_face() {
    let font = kern::kerned(&[kern::pairs(1, &[[1, 2, -20]])])
        .family("<A&\"B=\u{ffff}>")
        .open();
    let export = AtlasExport::new(&font, &[20.0]);
    let mut text = bmfont(file(&export.build().unwrap(), "atlas-20.fnt"));
    let files = export.with_bmfont(BmFontFormat::Xml).build().unwrap();
    let xml = bmfont_rs::xml::from_bytes(file(&files, "atlas-20.fnt")).unwrap();
    assert_eq!(
        (xml.info.size, xml.chars.len(), xml.kernings[0].amount),
        (20, 3, -4)
    );
    assert_eq!([&text.info.face, &xml.info.face], ["<A&'B- >", "<A&\"B= >"]);
    text.info.face.clone_from(&xml.info.face);
    assert_eq!(text, xml);
}
