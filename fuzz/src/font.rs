//! Any bytes as a font file.

use gridfit::{
    AtlasExport, BmFontFormat, Direction, Font, Fonts, GlyphId, Rasterizer, ScaledFont, Text,
};

use super::{choices::Choices, draw, samples, support::Random};

/// The bytes after the file, which say what to do with it. Damage is mostly to one table, so doing
/// everything with each file would mostly repeat what was done before.
const CHOICES: usize = 24;
const TASKS: u8 = 8;

#[rustfmt::skip]
pub const TAGS: &[&str] = &[
    "ttcf", "OTTO", "true", "wOFF", "wOF2", "avar", "bdat", "bhed", "bloc", "CBDT", "CBLC", "CFF ",
    "CFF2", "cmap", "COLR", "CPAL", "cvar", "cvt ", "EBDT", "EBLC", "EBSC", "fpgm", "fvar", "gasp",
    "GDEF", "glyf", "GPOS", "GSUB", "gvar", "hdmx", "HVAR", "kern", "kerx", "LTSH", "morx", "MVAR",
    "name", "OS/2", "PCLT", "post", "prep", "sbix", "STAT", "SVG ", "trak", "VARC", "VDMX", "vhea",
    "vmtx", "VORG", "VVAR", "dupe", "flip", "png ", "jpg ", "wght", "wdth", "opsz", "ital", "slnt",
];

/// Each sample font with each task.
pub fn seeds() -> Vec<Vec<u8>> {
    let (mut random, mut seeds) = (Random(1), Vec::new());
    for file in samples::fonts() {
        for task in 0..TASKS {
            let rest = [(); CHOICES - 1].map(|()| random.below(232) as u8);
            seeds.push([&file[..], &[task], &rest].concat());
        }
    }
    seeds
}

/// Opens the file and asks the font something. Returns how many glyphs drew ink.
pub fn exercise(bytes: &[u8]) -> usize {
    let (file, choices) = bytes.split_at(bytes.len().saturating_sub(CHOICES));
    let choices = &mut Choices(choices);
    let task = choices.byte() % TASKS;
    let Ok(first) = Font::from_bytes(file.to_vec()) else {
        return 0;
    };
    let font = match first.faces_in_file() {
        1 => first,
        faces => Font::from_bytes_at(file.to_vec(), faces - 1).unwrap_or(first),
    };
    let font = vary(font, choices);
    assert!(font.metrics().line.height() > 0.0);
    match task {
        0 => describe(&font),
        1 => set_text(&font, choices),
        2 => export(&font, choices),
        _ => return draw_glyphs(&font, choices),
    }
    0
}

fn describe(font: &Font) {
    let report = font.report();
    assert!(serde_json::from_str::<serde_json::Value>(&report.to_json()).is_ok());
    let is_text = |character: char| character == '\n' || !character.is_control();
    assert!(report.to_string().chars().all(is_text));
    font.names();
    font.classification();
    font.glyph_variant('\u{4e00}', '\u{e0100}');
    let heights = [font.x_height(), font.cap_height()].into_iter().flatten();
    let style = [font.weight(), font.stretch(), font.italic_angle()];
    assert!(heights.chain(style).all(f32::is_finite));
}

fn vary(font: Font, choices: &mut Choices) -> Font {
    let varied = match choices.byte() {
        ..64 => return font,
        64..96 => match font.named_instances().pop() {
            Some(instance) => font.with_named_instance(&instance.name),
            None => return font,
        },
        byte => {
            let (axes, share) = (font.axes(), f32::from(byte % 11) / 10.0);
            let settings = (axes
                .iter()
                .skip(usize::from(byte) % axes.len().max(1))
                .take(3))
            .map(|axis| (&*axis.tag, axis.min * (1.0 - share) + axis.max * share));
            font.with_variations(&Vec::from_iter(settings))
        }
    };
    varied.unwrap_or(font)
}

fn some_characters(font: &Font, choices: &mut Choices) -> String {
    let characters = font.characters();
    let rest = &characters[usize::from(choices.byte()) % characters.len().max(1)..];
    let some = rest.iter().chain(&characters).take(5);
    some.map(|&(character, _)| character).collect()
}

fn set_text(font: &Font, choices: &mut Choices) {
    let text = Text::new(some_characters(font, choices) + " fi")
        .with_direction(choices.pick(&[Direction::Auto, Direction::Vertical]))
        .with_width(40.0)
        .with_options(choices.options());
    if let Ok(layout) = Fonts::from(font.clone()).layout(&text) {
        assert!((layout.width() + layout.height()).is_finite());
    }
}

fn export(font: &Font, choices: &mut Choices) {
    let export = AtlasExport::new(font, &[8.0])
        .with_text(&some_characters(font, choices))
        .with_bmfont(choices.pick(&[BmFontFormat::Text, BmFontFormat::Xml]))
        .with_page_size(32);
    if let Ok(files) = export.build() {
        let (_, index) = files.iter().last().unwrap();
        assert!(serde_json::from_slice::<serde_json::Value>(index).is_ok());
    }
}

fn draw_glyphs(font: &Font, choices: &mut Choices) -> usize {
    // The samples' strikes have these sizes.
    let size = choices.pick(&[10.0, 7.0, 12.0, 16.0, 20.0]);
    let first = u32::from(choices.word() as u16);
    let Ok(scaled) = ScaledFont::new(font, size, choices.options()) else {
        return 0;
    };
    let some = (first..first + 4).map(|glyph| glyph % font.glyph_count().max(1));
    let mut rasterizer = Rasterizer::new();
    let has_ink = |&glyph: &GlyphId| {
        font.glyph_name(glyph);
        draw::glyph(&mut rasterizer, &scaled, glyph, [0.0; 2])
    };
    some.chain([u32::MAX]).map(GlyphId).filter(has_ink).count()
}
