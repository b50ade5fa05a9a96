//! How large a picture some text needs.

use std::collections::HashMap;

use gridfit::{GlyphId, Layout, Rasterizer, Rect, ScaledFont};

/// The smallest rectangle through some points.
pub fn around(points: impl IntoIterator<Item = [f32; 2]>) -> Option<Rect> {
    let edges = points.into_iter().map(|[x, y]| [x, y, x, y]);
    let edges = edges.reduce(|a, b| {
        [
            a[0].min(b[0]),
            a[1].min(b[1]),
            a[2].max(b[2]),
            a[3].max(b[3]),
        ]
    });
    edges.map(|[left, top, right, bottom]| Rect::new(left, top, right - left, bottom - top))
}

pub fn corners(rect: Rect) -> [[f32; 2]; 4] {
    let (right, bottom) = (rect.right(), rect.bottom());
    [
        [rect.x, rect.y],
        [right, rect.y],
        [rect.x, bottom],
        [right, bottom],
    ]
}

/// The lines' boxes and all the ink that sticks out of them, such as accents and low underlines.
pub fn extent(layout: &Layout) -> gridfit::Result<Rect> {
    let scale = layout.scale_factor();
    let mut rasterizer = Rasterizer::default();
    #[allow(
        clippy::mutable_key_type,
        reason = "a font's caches are no part of its hash"
    )]
    let mut fonts = HashMap::new();
    let decorations = layout.lines().iter().flat_map(|line| line.decorations());
    let mut extent = decorations.fold(layout.bounds(), |all, (rect, _)| all.union(rect));
    for run in layout.lines().iter().flat_map(|line| line.runs()) {
        let key = (run.font(), run.size().to_bits(), run.options());
        let inks: &mut HashMap<GlyphId, Option<Rect>> = fonts.entry(key).or_default();
        let font = ScaledFont::new(run.font(), run.size() * scale, run.options())?;
        for glyph in run.glyphs() {
            if let Some(ink) = inks
                .entry(glyph.id)
                .or_insert_with(|| ink(&mut rasterizer, &font, glyph.id))
            {
                let (x, y) = (glyph.x + ink.x / scale, glyph.y + ink.y / scale);
                let ink = Rect::new(x, y, ink.width / scale, ink.height / scale);
                extent = around(corners(extent).into_iter().chain(corners(ink))).unwrap_or(extent);
            }
        }
    }
    Ok(extent)
}

/// A glyph's box in physical pixels, y down. A blank or damaged glyph has none.
fn ink(rasterizer: &mut Rasterizer, font: &ScaledFont, glyph: GlyphId) -> Option<Rect> {
    if font.is_picture(glyph) {
        let image = rasterizer.image(font, glyph).ok()?;
        let [left, top] = [image.left(), image.top()].map(|pixels| pixels as f32);
        return Some(Rect::new(
            left,
            -top,
            image.width() as f32,
            image.height() as f32,
        ));
    }
    let outline = rasterizer.outline(font, glyph).ok()?;
    around(outline.points().iter().map(|point| [point.x, -point.y]))
}
