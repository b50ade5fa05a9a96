//! Glyphs in the `SVG ` table, drawn by resvg.
//!
//! ```text
//! cache ─ document ─ colors ─ expansion ─ usvg ─ strokes ─ work ─ resvg
//! ```
//!
//! resvg has no budgets, so `expansion`, `strokes` and `work` count what it would do before it starts.

mod arcs;
mod cache;
mod colors;
mod document;
mod errors;
mod expansion;
mod strokes;
mod work;

use std::panic::{AssertUnwindSafe, catch_unwind};

use resvg::{
    tiny_skia::{Pixmap, Transform},
    usvg::{ImageHrefResolver, ImageKind, Options, Resolvers, Tree, roxmltree},
};

use super::{
    GlyphImage, PixelFormat,
    affine::{Affine, IDENTITY, compose},
    bitmap::window_around,
};
use crate::{
    color::Color,
    error::Result,
    font::{Font, GlyphId},
};
use errors::damaged;

/// Whether a document draws the glyph, or would if it were not damaged.
pub(super) fn has(font: &Font, glyph: GlyphId) -> bool {
    cache::document(font, glyph).is_some_and(|found| found.map_or(true, |found| found.has(glyph)))
}

pub(super) fn uses_foreground(font: &Font, glyph: GlyphId) -> bool {
    matches!(cut_out(font, glyph), Ok(Some(text)) if colors::uses_foreground(&text))
}

fn cut_out(font: &Font, glyph: GlyphId) -> Result<Option<String>> {
    match cache::document(font, glyph) {
        Some(document) => document?.cut_out(glyph, font.units_per_em()),
        None => Ok(None),
    }
}

/// Draws the glyph as [`PixelFormat::Rgba`], if a document has it.
pub(super) fn draw(
    font: &Font,
    glyph: GlyphId,
    from_ems: Affine,
    foreground: Color,
) -> Result<Option<GlyphImage>> {
    let Some(text) = cut_out(font, glyph)? else {
        return Ok(None);
    };
    let text = colors::resolve(&text, font, foreground);
    let unit = 1.0 / f64::from(font.units_per_em());
    let placement = compose(from_ems, [unit, 0.0, 0.0, -unit, 0.0, 0.0]);
    // tiny-skia asserts things about geometry that a font can make untrue.
    let drawn = catch_unwind(AssertUnwindSafe(|| render(&parse(&text)?, placement)));
    drawn
        .unwrap_or_else(|_| Err(damaged("it cannot be drawn")))
        .map(Some)
}

fn parse(text: &str) -> Result<Tree> {
    let document = roxmltree::Document::parse(text).map_err(damaged)?;
    expansion::check(&document)?;
    // Only a PNG or JPEG that is written into the document is ever loaded.
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, data, _, _| match data[..] {
            [0x89, b'P', b'N', b'G', ..] => Some(ImageKind::PNG(data)),
            [0xff, 0xd8, ..] => Some(ImageKind::JPEG(data)),
            _ => None,
        }),
        resolve_string: Box::new(|_, _, _| None),
    };
    #[allow(
        clippy::needless_update,
        reason = "usvg's features, which a program may add to, add fields"
    )]
    let resolvers = Resolvers {
        image_href,
        ..Resolvers::default()
    };
    Tree::from_xmltree(&document, &Options::default(), &resolvers).map_err(damaged)
}

/// `placement` leads from the document's units to pixels with y up.
fn render(tree: &Tree, placement: Affine) -> Result<GlyphImage> {
    let narrow = |map: Affine| {
        let [a, b, c, d, e, f] = map.map(|value| value as f32);
        Transform::from_row(a, b, c, d, e, f)
    };
    strokes::check(tree.root())?;
    let Some(ink) = work::bounds(tree.root(), narrow(placement)) else {
        return Ok(GlyphImage::default());
    };
    let edges = [ink.left(), ink.top(), ink.right(), ink.bottom()];
    let window = window_around(edges.map(f64::from), IDENTITY)?;
    let (left, top) = (f64::from(window.left), f64::from(window.top));
    let transform = narrow(compose([1.0, 0.0, 0.0, -1.0, -left, top], placement));
    work::check(tree.root(), transform, [window.width, window.height])?;
    let Some(mut pixmap) = Pixmap::new(window.width, window.height) else {
        return Ok(GlyphImage::default());
    };
    resvg::render(tree, transform, &mut pixmap.as_mut());
    Ok(GlyphImage::new(window, PixelFormat::Rgba, pixmap.take()))
}
