//! A layout as one lyon path.

use lyon::{
    algorithms::{aabb::fast_bounding_box, area::approximate_signed_area},
    math::{Box2D, Transform, point},
    path::{Path, Winding},
};
use rustc_hash::FxHashMap;

use crate::{
    error::{Error, Result},
    font::GlyphId,
    raster::{Hinting, Rasterizer, ScaledFont},
    text::{GlyphRun, Layout},
};

/// The size at which glyphs are loaded before they are scaled to their run's.
const OUTLINE_SIZE: f32 = 1024.0;
/// The most segments of glyphs and icons in one path. A font can make thousands of glyphs from one
/// character, each with thousands of points.
const MAX_SEGMENTS: usize = 1 << 23;

impl Layout {
    /// The unhinted outlines of the glyphs, with underlines, strikeouts and path icons, in logical
    /// pixels with y down. Fill it by the non-zero rule, and [merge](crate::merge_overlaps) it
    /// before you stroke it.
    ///
    /// Backgrounds and whatever has no outline, such as a bitmap or a damaged glyph, are left out.
    /// [`TriangleMesh`](crate::TriangleMesh) has an example.
    ///
    /// # Errors
    ///
    /// If the path would have over 2²³ segments, as some 300,000 Latin letters do.
    pub fn to_path(&self) -> Result<Path> {
        let (mut path, mut rasterizer) = (Path::builder(), Rasterizer::default());
        let mut segments = 0;
        let mut placed = |shape: &Path, transform: Transform| {
            segments += shape.iter().count();
            if segments > MAX_SEGMENTS {
                return Err(Error::limit(format!(
                    "one path holds at most {MAX_SEGMENTS} segments: split the text"
                )));
            }
            Ok(shape.clone().transformed(&transform))
        };
        #[expect(
            clippy::mutable_key_type,
            reason = "a font's caches are no part of its hash"
        )]
        let mut outlines = FxHashMap::default();
        for line in self.lines() {
            for run in line.runs() {
                let font = unhinted(run, self.scale_factor())?;
                let key = (run.font(), font.options(), font.size().to_bits());
                let known: &mut FxHashMap<_, Path> = outlines.entry(key).or_default();
                let scale = run.size() / font.size();
                for glyph in run.glyphs() {
                    let load = || outline(&mut rasterizer, &font, glyph.id);
                    let outline = known.entry(glyph.id).or_insert_with(load);
                    let place = Transform::new(scale, 0.0, 0.0, scale, glyph.x, glyph.y);
                    path.extend_from_paths(&[placed(outline, place)?.as_slice()]);
                }
            }
            for (rect, _) in &line.decorations {
                let edges = Box2D::new(point(rect.x, rect.y), point(rect.right(), rect.bottom()));
                path.add_rectangle(&edges, Winding::Positive);
            }
            for icon in &line.icons {
                if let (Some((shape, [width, height])), rect) = (icon.icon.path(), icon.rect) {
                    let (x_scale, y_scale) = (rect.width / width, rect.height / height);
                    let place = Transform::new(x_scale, 0.0, 0.0, y_scale, rect.x, rect.y);
                    path.extend_from_paths(&[wound_forward(placed(shape, place)?).as_slice()]);
                }
            }
        }
        Ok(path.build())
    }
}

/// A run's font, set to give plain outlines.
fn unhinted(run: &GlyphRun, scale_factor: f32) -> Result<ScaledFont> {
    let options = run
        .options()
        .with_hinting(Hinting::None)
        .with_strikes(false)
        .with_color_glyphs(false);
    // A transform can take the usual size out of range, but never the size that was laid out.
    ScaledFont::new(run.font(), OUTLINE_SIZE, options)
        .or_else(|_| ScaledFont::new(run.font(), run.size() * scale_factor, options))
}

/// A glyph with y down, or an empty path if it has no outline.
fn outline(rasterizer: &mut Rasterizer, font: &ScaledFont, glyph: GlyphId) -> Path {
    let outline = rasterizer.outline(font, glyph);
    let path = outline.map(|outline| outline.to_path()).unwrap_or_default();
    wound_forward(path.transformed(&Transform::scale(1.0, -1.0)))
}

/// The path, reversed if its area is negative, so that it cannot cancel another that it overlaps.
fn wound_forward(path: Path) -> Path {
    let bounds = fast_bounding_box(path.iter());
    let tolerance = (bounds.width().max(bounds.height()) / 100.0).max(1e-3);
    if tolerance.is_finite() && approximate_signed_area(tolerance, path.iter()) < 0.0 {
        return path.reversed().with_attributes().into_path();
    }
    path
}
