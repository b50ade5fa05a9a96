//! Fonts whose outlines are made of square pixels. Between two pixels of the screen they only blur.

use super::{
    options::{GlyphOptions, Hinting},
    rasterizer::Rasterizer,
    scaled_font::ScaledFont,
};
use crate::{
    font::{Font, GlyphId},
    outline::PointKind,
};

/// How far from a whole pixel an edge may be. Few ems divide evenly by a font's pixels.
const TOLERANCE: f32 = 0.1;

/// The x of the corners and the advances of some glyphs, in ems. Empty unless all their edges are
/// level or upright.
#[derive(Default)]
struct Edges(Vec<f32>);

impl Edges {
    fn of(font: &Font) -> Option<Self> {
        const SAMPLES: usize = 10;
        const SIZE: f32 = 1024.0;
        let options = GlyphOptions::new().with_hinting(Hinting::None);
        let scaled = ScaledFont::new(font, SIZE, options.with_strikes(false)).ok()?;
        // Letters that are round in any other font, or else glyphs from all through this one.
        let mut glyphs: Vec<_> = ("oseaOSG023".chars().filter_map(|c| font.glyph(c))).collect();
        if glyphs.is_empty() {
            let step = (font.glyph_count() as usize / SAMPLES).max(1);
            glyphs.extend((1..font.glyph_count()).step_by(step).map(GlyphId));
        }
        let (mut rasterizer, mut edges) = (Rasterizer::default(), Vec::new());
        for glyph in glyphs {
            let outline = rasterizer.outline(&scaled, glyph).ok()?;
            for contour in outline
                .contour_ranges()
                .map(|range| &outline.points()[range])
            {
                for (from, to) in contour.iter().zip(contour.iter().cycle().skip(1)) {
                    let aslant = (to.x - from.x).abs().min((to.y - from.y).abs());
                    if from.kind != PointKind::OnCurve || aslant > SIZE / 128.0 {
                        return None;
                    }
                    edges.push(from.x / SIZE);
                }
            }
            if !outline.contours().is_empty() {
                edges.push(outline.advance() / SIZE);
            }
        }
        edges.sort_by(f32::total_cmp);
        edges.dedup();
        Some(Self(edges))
    }
}

impl ScaledFont {
    /// Whether `auto` has met a pixel font at a size where its pixels fall on the screen's. Its
    /// glyphs then belong on whole pixels, whatever `subpixel_positions` allows.
    pub(crate) fn is_pixel_art(&self) -> bool {
        let (font, options) = (self.font(), self.options());
        let [a, b, c, _] = options.transform();
        let is_upright = b == 0.0 && c == 0.0 && !options.synthetic_oblique();
        if options.hinting() != Hinting::Auto || !is_upright || !font.has_outlines() {
            return false;
        }
        let edges = font.attachment(|| Edges::of(&font.default_instance()).unwrap_or_default());
        let size = self.size() * options.pixel_aspect() * a.abs();
        let is_whole = |edge: &&f32| (*edge * size - (*edge * size).round()).abs() <= TOLERANCE;
        // Hand-drawn fonts have a stray point or two.
        let strays = edges.0.len() - edges.0.iter().filter(is_whole).count();
        edges.0.last().is_some_and(|last| last * size >= 2.0) && strays <= edges.0.len() / 8
    }
}
