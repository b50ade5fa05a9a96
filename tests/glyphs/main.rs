//! Outlines, advances and images of single glyphs.
//!
//! Built fonts have 1024 units to the em, so at 16 pixels a unit is 1/64 pixel.

#[path = "../support/mod.rs"]
mod support;

mod advances;
mod composites;
mod formats;
mod modes;
mod transforms;
mod wrecked;

use gridfit::{
    Font, GlyphId, GlyphImage, GlyphOptions, Hinting, Outline, Rasterizer, ScaledFont, Target,
};

const AUTO: GlyphOptions = GlyphOptions::new();
const NONE: GlyphOptions = AUTO.with_hinting(Hinting::None);
const FULL: GlyphOptions = AUTO.with_hinting(Hinting::Full);
const VERTICAL: GlyphOptions = AUTO.with_hinting(Hinting::Vertical);
const CLEARTYPE: GlyphOptions = AUTO
    .with_hinting(Hinting::ClearType)
    .with_target(Target::Lcd);

/// Rounds point 2 in x and then in y.
const ROUND_CORNER: [u8; 6] = [0xB1, 2, 2, 0x2F, 0x00, 0x2F];

fn dejavu() -> Font {
    Font::from_bytes(dejavu::sans::regular()).unwrap()
}

fn scaled(font: &Font, size: f32, options: GlyphOptions) -> ScaledFont {
    ScaledFont::new(font, size, options).unwrap()
}

fn outline(font: &Font, size: f32, options: GlyphOptions, glyph: u32) -> Outline {
    Rasterizer::new()
        .outline(&scaled(font, size, options), GlyphId(glyph))
        .unwrap()
        .clone()
}

fn image(font: &Font, size: f32, options: GlyphOptions, glyph: u32) -> GlyphImage {
    Rasterizer::new()
        .image(&scaled(font, size, options), GlyphId(glyph))
        .unwrap()
        .clone()
}

fn advance(font: &Font, size: f32, options: GlyphOptions, glyph: u32) -> f32 {
    Rasterizer::new()
        .advance(&scaled(font, size, options), GlyphId(glyph))
        .unwrap()
}

/// In 1/64 pixel.
fn points(outline: &Outline) -> Vec<[i32; 2]> {
    outline
        .points()
        .iter()
        .map(|point| [point.x, point.y].map(|value| (value * 64.0).round() as i32))
        .collect()
}

/// The left, bottom, right and top of some points.
fn bounds(points: &[[i32; 2]]) -> [i32; 4] {
    let axis = |axis: usize| points.iter().map(move |point| point[axis]);
    [axis(0).min(), axis(1).min(), axis(0).max(), axis(1).max()].map(Option::unwrap)
}
