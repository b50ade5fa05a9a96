//! Laid-out text, and what the views ask about it.

use gridfit::{
    Glyph, GlyphId, GlyphRun, Hinting, Layout, OutlinePoint, PointKind, Rasterizer, ScaledFont,
    path::math::vector,
};
use wasm_bindgen::prelude::*;

/// Laid-out text. Offsets are bytes of its string.
#[wasm_bindgen]
pub struct Page {
    pub(crate) layout: Layout,
    mistake: Option<String>,
}

impl Page {
    pub(crate) fn new(layout: Layout, mistake: Option<String>) -> Self {
        Self { layout, mistake }
    }

    pub(crate) fn glyphs(&self) -> impl Iterator<Item = (&GlyphRun, &Glyph)> {
        let runs = self.layout.lines().iter().flat_map(|line| line.runs());
        runs.flat_map(|run| run.glyphs().iter().map(move |glyph| (run, glyph)))
    }

    fn character(&self, glyph: &Glyph) -> Option<char> {
        self.layout.text().get(glyph.cluster..)?.chars().next()
    }

    /// The glyphs that are no spaces.
    pub(crate) fn letters(&self) -> impl Iterator<Item = (&GlyphRun, &Glyph)> {
        let is_letter = |glyph| {
            self.character(glyph)
                .is_some_and(|character| !character.is_whitespace())
        };
        self.glyphs().filter(move |(_, glyph)| is_letter(glyph))
    }

    /// The letters, from the nearest to a point to the farthest.
    fn nearest(&self, x: f32, y: f32) -> impl Iterator<Item = (&GlyphRun, &Glyph)> {
        let distance = |(run, glyph): &(&GlyphRun, &Glyph)| {
            let [middle_x, middle_y] = middle(run, glyph);
            (middle_x - x).hypot(middle_y - y)
        };
        let mut letters = Vec::from_iter(self.letters());
        letters.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        letters.into_iter()
    }
}

/// The cosine of a glyph's sharpest corner, and where on the page that is.
fn sharpest_corner(run: &GlyphRun, glyph: &Glyph) -> Option<(f32, [f32; 2])> {
    // Outlines are rounded to a 64th of a pixel, so take a large one.
    const SIZE: f32 = 2048.0;
    let font = ScaledFont::new(run.font(), SIZE, run.options().with_hinting(Hinting::None)).ok()?;
    let (mut rasterizer, scale) = (Rasterizer::new(), run.size() / SIZE);
    let outline = rasterizer.outline(&font, glyph.id).ok()?;
    let corner = |points: &[OutlinePoint]| {
        let at = points[1];
        let side = |to: OutlinePoint| vector(to.x - at.x, to.y - at.y).try_normalize();
        let cosine = side(points[0])?.dot(side(points[2])?);
        let place = [glyph.x + at.x * scale, glyph.y - at.y * scale];
        (at.kind == PointKind::OnCurve).then_some((cosine, place))
    };
    // Three points in a row make no corner where one contour ends and the next begins.
    let ends = outline.contours();
    let rows = (0..).zip(outline.points().windows(3));
    let rows = rows.filter(|(first, _)| !ends.contains(first) && !ends.contains(&(first + 1)));
    rows.filter_map(|(_, points)| corner(points))
        .max_by(|a, b| a.0.total_cmp(&b.0))
}

/// About the middle of a letter's ink.
pub(crate) fn middle(run: &GlyphRun, glyph: &Glyph) -> [f32; 2] {
    [glyph.x + glyph.advance / 2.0, glyph.y - 0.3 * run.size()]
}

#[wasm_bindgen]
impl Page {
    #[wasm_bindgen(getter)]
    pub fn width(&self) -> f32 {
        self.layout.width()
    }

    #[wasm_bindgen(getter)]
    pub fn height(&self) -> f32 {
        self.layout.height()
    }

    /// The mean height of a line.
    #[wasm_bindgen(getter, js_name = lineHeight)]
    pub fn line_height(&self) -> f32 {
        self.height() / self.layout.lines().len().max(1) as f32
    }

    /// The text without its tags.
    #[wasm_bindgen(getter)]
    pub fn text(&self) -> String {
        self.layout.text().into()
    }

    /// What is wrong with the markup.
    #[wasm_bindgen(getter)]
    pub fn mistake(&self) -> Option<String> {
        self.mistake.clone()
    }

    #[wasm_bindgen(getter, js_name = isAnimated)]
    pub fn is_animated(&self) -> bool {
        self.layout.is_animated()
    }

    /// The characters that no font has.
    #[wasm_bindgen(getter)]
    pub fn missing(&self) -> String {
        let missing = self
            .letters()
            .filter(|(run, glyph)| glyph.id == GlyphId(0) && !run.is_ruby());
        missing
            .filter_map(|(_, glyph)| self.character(glyph))
            .collect()
    }

    /// The offset of the letter that is nearest to a point.
    #[wasm_bindgen(js_name = letterAt)]
    pub fn letter_at(&self, x: f32, y: f32) -> usize {
        self.nearest(x, y)
            .next()
            .map_or(0, |(_, glyph)| glyph.cluster)
    }

    /// The offset of the next letter or the previous one, if there is one.
    #[wasm_bindgen(js_name = letterBeside)]
    pub fn letter_beside(&self, offset: usize, is_next: bool) -> usize {
        let offsets = self.letters().map(|(_, glyph)| glyph.cluster);
        let beside = match is_next {
            true => offsets.filter(|&other| other > offset).min(),
            false => offsets.filter(|&other| other < offset).max(),
        };
        beside.unwrap_or(offset)
    }

    /// The sharpest corner of the letters around a point, so that a deep zoom has something to show.
    #[wasm_bindgen(js_name = edgeNear)]
    pub fn edge_near(&self, x: f32, y: f32) -> Vec<f32> {
        let letters = self.nearest(x, y).take(12);
        let corners = letters.filter_map(|(run, glyph)| sharpest_corner(run, glyph));
        let sharpest = corners.max_by(|a, b| a.0.total_cmp(&b.0));
        sharpest.map_or([x, y], |(_, place)| place).into()
    }
}
