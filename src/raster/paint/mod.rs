//! Colour glyphs: `COLR` paint graphs, SVG documents, and the pictures in `CBDT` and `sbix`.

mod bounds;
mod brush;
mod composite;
mod decode;
mod errors;
mod layers;
mod loading;
mod picture;
mod shape;
mod walk;

#[cfg(feature = "svg")]
use super::svg;
use super::{GlyphImage, PixelFormat};
use crate::{
    color::Color,
    error::Result,
    font::{Font, GlyphId},
};
use picture::PicturePlace;

/// Whether the glyph has a colour form.
pub(crate) fn has_color(font: &Font, glyph: GlyphId) -> bool {
    if !font.has_color_glyphs() {
        return false;
    }
    let is_found = font.model().color_glyphs().get(glyph.0.into()).is_some()
        || PicturePlace::select(font, glyph, 0.0).is_some();
    #[cfg(feature = "svg")]
    let is_found = is_found || svg::has(font, glyph);
    is_found
}

/// Whether any part of the glyph's colour form takes the colour of the text.
pub(crate) fn uses_foreground(font: &Font, glyph: GlyphId) -> bool {
    match font.model().color_glyphs().get(glyph.0.into()) {
        Some(graph) => brush::uses_foreground(&graph),
        #[cfg(feature = "svg")]
        None => svg::uses_foreground(font, glyph),
        #[cfg(not(feature = "svg"))]
        None => false,
    }
}

/// Draws the glyph as [`PixelFormat::Rgba`] with its first palette, or gives `false` if it has no
/// colour form. The glyph is scaled to `size`, transformed by `matrix` and moved by `offset`.
pub(crate) fn draw(
    font: &Font,
    glyph: GlyphId,
    size: f32,
    matrix: [f32; 4],
    offset: [f32; 2],
    foreground: Color,
    image: &mut GlyphImage,
) -> Result<bool> {
    if !font.has_color_glyphs() {
        return Ok(false);
    }
    let [a, b, c, d] = matrix.map(|value| f64::from(value) * f64::from(size));
    let [x, y] = offset.map(f64::from);
    let from_ems = [a, b, c, d, x, y];
    let graph = font.model().color_glyphs().get(glyph.0.into());
    let painted = graph.map(|graph| layers::paint(font, &graph, from_ems, foreground));
    #[cfg(feature = "svg")]
    let painted = painted.or_else(|| svg::draw(font, glyph, from_ems, foreground).transpose());
    let picture = || PicturePlace::select(font, glyph, libm::hypot(a, b).max(libm::hypot(c, d)));
    match painted.or_else(|| Some(picture()?.draw(font, glyph, from_ems))) {
        Some(drawn) => *image = drawn?,
        None => return Ok(false),
    }
    trim(image);
    Ok(true)
}

/// Cuts off transparent margins, which would only fill the atlas.
fn trim(image: &mut GlyphImage) {
    let width = image.width as usize;
    let (mut left, mut right, mut top, mut bottom) = (usize::MAX, 0, usize::MAX, 0);
    for (y, row) in image
        .pixels
        .as_chunks::<4>()
        .0
        .chunks(width.max(1))
        .enumerate()
    {
        let has_ink = |pixel: &[u8; 4]| pixel[3] != 0;
        if let (Some(first), Some(last)) =
            (row.iter().position(has_ink), row.iter().rposition(has_ink))
        {
            (left, right) = (left.min(first), right.max(last + 1));
            (top, bottom) = (top.min(y), y + 1);
        }
    }
    if right == 0 {
        *image = GlyphImage {
            format: PixelFormat::Rgba,
            ..GlyphImage::default()
        };
        return;
    }
    let stride = 4 * (right - left);
    for y in top..bottom {
        let start = 4 * (y * width + left);
        image
            .pixels
            .copy_within(start..start + stride, (y - top) * stride);
    }
    image.pixels.truncate((bottom - top) * stride);
    (image.left, image.top) = (image.left + left as i32, image.top - top as i32);
    (image.width, image.height) = ((right - left) as u32, (bottom - top) as u32);
}
