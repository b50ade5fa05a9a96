//! Any bytes as a font file.

use gridfit::{
    AtlasExport, Direction, Font, Fonts, GlyphId, GlyphOptions, Hinting, Rasterizer, ScaledFont,
    Target, Text,
};

use super::draw;

/// Opens the bytes and asks the font everything. Returns how many glyphs drew ink.
pub fn exercise(bytes: &[u8]) -> usize {
    let Ok(first) = Font::from_bytes(bytes.to_vec()) else {
        return 0;
    };
    let font = match first.faces_in_file() {
        1 => first,
        faces => Font::from_bytes_at(bytes.to_vec(), faces - 1).unwrap_or(first),
    };
    describe(&font);
    let font = vary(font);
    assert!(font.metrics().line.height() > 0.0);
    set_text(&font);
    draw_glyphs(&font, bytes.len())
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

fn vary(font: Font) -> Font {
    let instance = font.named_instances().pop();
    let named = instance.and_then(|instance| font.with_named_instance(&instance.name).ok());
    let font = named.unwrap_or(font);
    let axes = font.axes();
    let settings = (axes.iter().take(3)).map(|axis| (&*axis.tag, axis.min * 0.1 + axis.max * 0.9));
    font.with_variations(&Vec::from_iter(settings))
        .unwrap_or(font)
}

fn set_text(font: &Font) {
    let characters = font.characters();
    let string = String::from_iter(characters.iter().take(6).map(|&(character, _)| character));
    let export = AtlasExport::new(font, &[8.0]).with_text(&string);
    let _ = export.with_page_size(32).build();
    let mut fonts = Fonts::from(font.clone());
    for direction in [Direction::Auto, Direction::Vertical] {
        let text = Text::new(format!("{string} fi")).with_direction(direction);
        if let Ok(layout) = fonts.layout(&text.with_width(40.0)) {
            assert!((layout.width() + layout.height()).is_finite());
        }
    }
}

/// The file's length picks some of the glyphs, so that a fuzzer can reach them all.
fn draw_glyphs(font: &Font, file_len: usize) -> usize {
    let plain = GlyphOptions::new();
    let full = plain.with_hinting(Hinting::Full);
    let cleartype = plain.with_hinting(Hinting::ClearType);
    let turned = plain.with_transform([0.8, 0.6, -0.6, 0.8]);
    let modes = [
        (7.0, plain),
        (16.0, turned.with_synthetic_bold(true)),
        (10.0, full.with_target(Target::Mono)),
        (12.0, cleartype.with_target(Target::Lcd)),
    ];
    let (mut rasterizer, mut inked) = (Rasterizer::new(), 0);
    for (mode, (size, options)) in modes.into_iter().enumerate() {
        let scaled = ScaledFont::new(font, size, options).expect("the size and options are valid");
        let picked = (0..4).map(|step| (file_len + 53 * (4 * mode + step)) as u32);
        let picked = picked.map(|glyph| glyph % font.glyph_count().max(1));
        for glyph in (1..5).chain(picked).chain([u32::MAX]).map(GlyphId) {
            font.glyph_name(glyph);
            inked += usize::from(draw::glyph(&mut rasterizer, &scaled, glyph, [0.0; 2]));
        }
    }
    inked
}
