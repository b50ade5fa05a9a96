//! Glyphs whose artwork is of a kind that cannot be drawn.

use gridfit::{ErrorKind, GlyphId, GlyphOptions, Rasterizer, ScaledFont};

use crate::support::{Data, FontBuilder, Glyph, color::sbix, on};

/// The width of a glyph's image at 10 pixels, or why it has none.
fn width(font: &FontBuilder, glyph: u32) -> Result<u32, String> {
    let scaled = ScaledFont::new(&font.open(), 10.0, GlyphOptions::new()).unwrap();
    match Rasterizer::new().image(&scaled, GlyphId(glyph)) {
        Ok(image) => Ok(image.width()),
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::Unsupported);
            Err(error.to_string())
        }
    }
}

fn refusal(kind: &str) -> Result<u32, String> {
    Err(format!(
        "glyph 1: this build cannot draw its only artwork, {kind}"
    ))
}

#[test]
fn an_unknown_sbix_image_is_refused_unless_an_outline_stands_in() {
    let emjc = || Data::new().u32(0).bytes("emjc").zeros(9);
    let font = sbix([emjc(), emjc(), Data::new(), Data::new()]);
    assert_eq!(width(&font, 1), refusal("an sbix image of type 'emjc'"));
    assert_eq!([0, 2].map(|glyph| width(&font, glyph)), [Ok(0), Ok(10)]);

    let only_a_box = Glyph::blank().contour(&[on(0, 0), on(100, 100)]);
    let boxed = (FontBuilder::new(100).glyph(only_a_box)).table(b"sbix", &font.tables()[b"sbix"]);
    assert_eq!(width(&boxed, 1), refusal("an sbix image of type 'emjc'"));
}

#[test]
fn hvgl_outlines_are_refused_but_a_space_is_blank() {
    let font = (FontBuilder::new(100).character('a', Glyph::blank()))
        .character(' ', Glyph::blank())
        .table(b"hvgl", [0; 24])
        .without(b"glyf")
        .without(b"loca");
    assert_eq!(width(&font, 1), refusal("an hvgl outline"));
    assert_eq!(width(&font, 2), Ok(0));
}
