//! Colour glyphs: `COLR` paint graphs, and the pictures in `CBDT` and `sbix`.

mod bounds;
mod brush;
mod canvas;
mod errors;
mod loading;
mod picture;
mod shape;
mod walk;

use super::{GlyphImage, PixelFormat};
use crate::{
    color::Color,
    error::Result,
    font::{Font, GlyphId},
};
use picture::PicturePlace;

/// Whether the glyph has a colour form.
pub(crate) fn has_color(font: &Font, glyph: GlyphId) -> bool {
    font.has_color_glyphs()
        && (font.model().color_glyphs().get(glyph.0.into()).is_some()
            || PicturePlace::select(font, glyph, 0.0).is_some())
}

/// Whether any part of the glyph's colour form takes the colour of the text.
pub(crate) fn uses_foreground(font: &Font, glyph: GlyphId) -> bool {
    let graph = font.model().color_glyphs().get(glyph.0.into());
    graph.is_some_and(|graph| brush::uses_foreground(&graph))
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
    *image = if let Some(graph) = font.model().color_glyphs().get(glyph.0.into()) {
        canvas::paint(font, &graph, from_ems, foreground)?
    } else if let Some(source) = PicturePlace::select(font, glyph, a.hypot(b).max(c.hypot(d))) {
        source.draw(font, glyph, from_ems)?
    } else {
        return Ok(false);
    };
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
