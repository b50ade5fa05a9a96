//! The pixels around one letter, and the outlines that made them.

use gridfit::{
    Canvas, Compositor, Glyph, GlyphRun, Item, Rasterizer, Rect, ScaledFont,
    path::{Event, math::Point},
};
use wasm_bindgen::prelude::*;

use crate::{
    Result,
    page::{Page, middle},
    render_options,
};

/// A part of a page. Its lengths are physical pixels.
#[wasm_bindgen(getter_with_clone)]
pub struct Lens {
    /// Where it starts on the page.
    pub left: f32,
    pub top: f32,
    /// RGBA, as on the screen.
    pub pixels: Vec<u8>,
    /// The hinted outlines as SVG path data, from its top left corner.
    pub outlines: String,
}

#[wasm_bindgen]
impl Page {
    /// So many physical pixels around the letter at an offset, or the last before it.
    pub fn lens(&self, offset: usize, columns: u32, rows: u32, paper: &str) -> Result<Lens> {
        let scale = self.layout.scale_factor();
        let before = self.letters().filter(|(_, glyph)| glyph.cluster <= offset);
        let letter = before
            .min_by_key(|(_, glyph)| offset - glyph.cluster)
            .or(self.letters().next());
        let [x, y] = letter.map_or([0.0; 2], |(run, glyph)| middle(run, glyph));
        let (width, height) = (columns as f32, rows as f32);
        let [left, top] = [x * scale - width / 2.0, y * scale - height / 2.0].map(f32::round);

        let mut canvas = Canvas::new(columns, rows, paper.parse()?)?;
        let item = Item::new(&self.layout).at(-left / scale, -top / scale);
        Compositor::with_options(render_options()).draw(&mut canvas, [item])?;

        let (area, mut outlines) = (Rect::new(left, top, width, height), String::new());
        for (run, glyph) in self.letters() {
            if area
                .inflate(run.size() * scale)
                .contains(glyph.x * scale, glyph.y * scale)
            {
                // A bitmap or a damaged glyph has no outline to show.
                outlines += &outline(run, glyph, scale, area).unwrap_or_default();
            }
        }
        Ok(Lens {
            left,
            top,
            pixels: canvas.into_pixels(),
            outlines,
        })
    }
}

fn outline(run: &GlyphRun, glyph: &Glyph, scale: f32, area: Rect) -> gridfit::Result<String> {
    let font = ScaledFont::new(run.font(), run.size() * scale, run.options())?;
    let positions = if font.subpixel_positions() { 4.0 } else { 1.0 };
    let x = (glyph.x * scale * positions).round() / positions - area.x;
    let y = (glyph.y * scale).round() - area.y;
    let at = |point: Point| format!("{} {}", x + point.x, y - point.y);
    let path = Rasterizer::new().outline(&font, glyph.id)?.to_path();
    Ok(String::from_iter(path.iter().map(|event| match event {
        Event::Begin { at: start } => format!("M{}", at(start)),
        Event::Line { to, .. } => format!("L{}", at(to)),
        Event::Quadratic { ctrl, to, .. } => format!("Q{} {}", at(ctrl), at(to)),
        Event::Cubic {
            ctrl1, ctrl2, to, ..
        } => format!("C{} {} {}", at(ctrl1), at(ctrl2), at(to)),
        Event::End { .. } => "Z".into(),
    })))
}
