//! Drawing, with the checks that hold for any font.

use gridfit::{Canvas, Color, Compositor, GlyphId, Item, Layout, Outline, Rasterizer, ScaledFont};

use super::choices::Choices;

/// Whether an image may be large and yet allowed. Those take long and reach no other code.
fn is_slow(outline: &Outline) -> bool {
    let extent = |values: &mut dyn Iterator<Item = f32>| {
        let (low, high) = values.fold((f32::MAX, f32::MIN), |(low, high), value| {
            (low.min(value), high.max(value))
        });
        (high - low).max(0.0)
    };
    let width = extent(&mut outline.points().iter().map(|point| point.x));
    let height = extent(&mut outline.points().iter().map(|point| point.y));
    width * height > 2e4 && width.min(height) < 20_000.0
}

/// Takes a glyph's advance, outline and image, and says whether it has ink.
pub fn glyph(
    rasterizer: &mut Rasterizer,
    font: &ScaledFont,
    glyph: GlyphId,
    offset: [f32; 2],
) -> bool {
    if let Ok(advance) = rasterizer.advance(font, glyph) {
        assert!(advance.is_finite());
    }
    if let Ok(outline) = rasterizer.outline(font, glyph) {
        let points = outline.points();
        assert!(points.iter().all(|p| p.x.is_finite() && p.y.is_finite()));
        assert!(outline.contours().is_sorted());
        outline.to_path();
        if is_slow(outline) {
            return false;
        }
    }
    rasterizer.image_at(font, glyph, offset).is_ok_and(|image| {
        let area = image.width() as usize * image.height() as usize;
        let pixels = image.pixels();
        assert_eq!(pixels.len(), area * image.format().bytes_per_pixel());
        pixels.iter().any(|&level| level > 0)
    })
}

/// Draws a layout on a small canvas, placed as the choices say, and says whether it left ink.
pub fn layout(layout: &Layout, choices: &mut Choices) -> bool {
    let [x, y] = [(); 2].map(|()| choices.float(&[0.0, 2.25, -7.0]));
    let [a, b, c, d] = choices.matrix();
    let mut item = Item::new(layout)
        .with_transform([a, b, c, d, 0.0, 0.0])
        .with_zoom(choices.float(&[1.0, 1.0, 1.0, 0.3, 40.0]))
        .at(x, y);
    if choices.one_in(8) {
        item = item.with_outline(choices.float(&[1.0, 3.5]), Color::BLACK);
    }
    if choices.one_in(8) {
        let blur = choices.float(&[0.0, 1.5]);
        item = item.with_shadow([x, y], blur, Color::BLACK);
    }
    let mut canvas = Canvas::new(48, 32, Color::TRANSPARENT).unwrap();
    Compositor::new().draw(&mut canvas, [item]).is_ok()
        && canvas.pixels().iter().any(|&level| level > 0)
}
