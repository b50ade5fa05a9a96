//! Text as lyon paths and as triangles, for the caller's own pipelines.

use lyon::{
    algorithms::{aabb::fast_bounding_box, area::approximate_signed_area},
    math::{Box2D, Transform, point},
    path::{Path, Winding},
    tessellation::{
        BuffersBuilder, FillOptions, FillTessellator, FillVertex, LineJoin, StrokeOptions,
        StrokeTessellator, StrokeVertex, TessellationError, VertexBuffers,
    },
};
use rustc_hash::FxHashMap;

use crate::{Error, Hinting, Layout, Rasterizer, Result, ScaledFont};

/// The size at which glyphs are loaded before they are scaled to their run's.
const OUTLINE_SIZE: f32 = 1024.0;
/// The most that a path may be larger than its tolerance. Beyond it, `f32` cannot tell.
const MAX_DETAIL: f32 = 16_777_216.0;

impl Layout {
    /// The unhinted outlines of the glyphs, with underlines, strikeouts and path icons, in logical
    /// pixels with y down. Fill it by the non-zero rule.
    ///
    /// Backgrounds and whatever has no outline, such as a bitmap or a damaged glyph, are left out.
    pub fn to_path(&self) -> Path {
        let (mut path, mut rasterizer) = (Path::builder(), Rasterizer::default());
        #[expect(
            clippy::mutable_key_type,
            reason = "a font's caches are no part of its hash"
        )]
        let mut outlines = FxHashMap::default();
        for line in self.lines() {
            for run in line.runs() {
                let options = run
                    .options()
                    .with_hinting(Hinting::None)
                    .with_strikes(false)
                    .with_color_glyphs(false);
                let Ok(font) = ScaledFont::new(run.font(), OUTLINE_SIZE, options) else {
                    continue;
                };
                let known: &mut FxHashMap<_, Path> =
                    outlines.entry((run.font(), options)).or_default();
                let scale = run.size() / OUTLINE_SIZE;
                for glyph in run.glyphs() {
                    let outline = known.entry(glyph.id).or_insert_with(|| {
                        let outline = rasterizer
                            .outline(&font, glyph.id)
                            .map(|outline| outline.to_path());
                        wound_forward(
                            outline
                                .unwrap_or_default()
                                .transformed(&Transform::scale(1.0, -1.0)),
                        )
                    });
                    let placed = Transform::new(scale, 0.0, 0.0, scale, glyph.x, glyph.y);
                    path.extend_from_paths(&[outline.clone().transformed(&placed).as_slice()]);
                }
            }
            for (rect, _) in &line.decorations {
                let edges = Box2D::new(point(rect.x, rect.y), point(rect.right(), rect.bottom()));
                path.add_rectangle(&edges, Winding::Positive);
            }
            for placed in &line.icons {
                if let (Some((icon, [width, height])), rect) = (placed.icon.path(), placed.rect) {
                    let fitted = Transform::new(
                        rect.width / width,
                        0.0,
                        0.0,
                        rect.height / height,
                        rect.x,
                        rect.y,
                    );
                    path.extend_from_paths(&[
                        wound_forward(icon.clone().transformed(&fitted)).as_slice()
                    ]);
                }
            }
        }
        path.build()
    }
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

/// Indexed triangles that fill or stroke a path, such as that of a glyph or a [`Layout`].
///
/// ```
/// use gridfit::{Text, TriangleMesh};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let path = fonts.layout(&Text::new("Mesh").with_size(100.0))?.to_path();
/// let mesh = TriangleMesh::fill(&path, 0.1)?;
/// assert!(mesh.indices().iter().all(|&index| (index as usize) < mesh.positions().len()));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TriangleMesh {
    positions: Vec<[f32; 2]>,
    indices: Vec<u32>,
}

impl TriangleMesh {
    /// Triangles that cover the inside of the path once, by the non-zero rule. Their edges stray
    /// from its curves by at most `tolerance`, in the path's units.
    ///
    /// # Errors
    ///
    /// If the tolerance is not positive or is too fine for the path's size, or the path is not finite.
    pub fn fill(path: &Path, tolerance: f32) -> Result<Self> {
        check(path, 0.0, tolerance)?;
        let mut buffers = VertexBuffers::new();
        let mut builder = BuffersBuilder::new(&mut buffers, |vertex: FillVertex| {
            vertex.position().to_array()
        });
        let options = FillOptions::non_zero().with_tolerance(tolerance);
        FillTessellator::new()
            .tessellate_path(path, &options, &mut builder)
            .map_err(refusal)?;
        Ok(Self {
            positions: buffers.vertices,
            indices: buffers.indices,
        })
    }

    /// Triangles that cover a line of some `width` along every contour, with round joins.
    /// They overlap where the line does.
    ///
    /// # Errors
    ///
    /// As for [`fill`](Self::fill), and if the width is not positive.
    pub fn stroke(path: &Path, width: f32, tolerance: f32) -> Result<Self> {
        if !(width > 0.0 && width.is_finite()) {
            return Err(Error::invalid_argument(format!(
                "the width of a stroke must be positive, not {width:?}"
            )));
        }
        check(path, width, tolerance)?;
        let mut buffers = VertexBuffers::new();
        let mut builder = BuffersBuilder::new(&mut buffers, |vertex: StrokeVertex| {
            vertex.position().to_array()
        });
        let options = StrokeOptions::tolerance(tolerance)
            .with_line_width(width)
            .with_line_join(LineJoin::Round);
        StrokeTessellator::new()
            .tessellate_path(path, &options, &mut builder)
            .map_err(refusal)?;
        Ok(Self {
            positions: buffers.vertices,
            indices: buffers.indices,
        })
    }

    /// The vertices, in the path's units.
    pub fn positions(&self) -> &[[f32; 2]] {
        &self.positions
    }

    /// Three indices into [`positions`](Self::positions) for each triangle.
    pub fn indices(&self) -> &[u32] {
        &self.indices
    }
}

fn check(path: &Path, width: f32, tolerance: f32) -> Result<()> {
    let bounds = fast_bounding_box(path.iter());
    let reach = bounds.max.max(-bounds.min);
    let is_finite = path
        .iter()
        .all(|event| event.from().is_finite() && event.to().is_finite());
    let detail = (reach.x.max(reach.y) + width) / tolerance;
    // lyon asserts that a tolerance is above 1e-8.
    if is_finite && (1e-6..f32::INFINITY).contains(&tolerance) && detail <= MAX_DETAIL {
        return Ok(());
    }
    Err(Error::invalid_argument(format!(
        "a tolerance of {tolerance:?} does not suit this path: it must be positive, and the path finite \
         and at most {MAX_DETAIL} times as large"
    )))
}

fn refusal(cause: TessellationError) -> Error {
    Error::invalid_argument(format!("the path cannot be cut into triangles: {cause}"))
}

#[cfg(test)]
mod tests {
    use lyon::math::Point;

    use super::*;
    use crate::{
        Canvas, Color, Compositor, Font, Fonts, GlyphOptions, Item, RenderOptions, Style, Text,
    };

    fn area(mesh: &TriangleMesh) -> f32 {
        let triangles = mesh.indices().as_chunks().0.iter();
        let areas = triangles.map(|corners| {
            let [a, b, c] = corners.map(|index| Point::from(mesh.positions()[index as usize]));
            (b - a).cross(c - a).abs() / 2.0
        });
        areas.sum()
    }

    fn square(side: f32) -> Path {
        let mut path = Path::builder();
        path.add_rectangle(
            &Box2D::new(point(0.0, 0.0), point(side, side)),
            Winding::Positive,
        );
        path.build()
    }

    #[test]
    fn a_filled_layout_has_the_ink_of_its_picture_where_the_underline_crosses_glyphs() {
        let mut fonts = Fonts::from(Font::from_bytes(dejavu::sans::regular()).unwrap());
        let style = Style::new()
            .with_size(200.0)
            .with_underline(true)
            .with_strikeout(true);
        let layout = fonts
            .layout(
                &Text::new("gyp")
                    .with_style(style)
                    .with_options(GlyphOptions::new()),
            )
            .unwrap();
        let mut canvas = Canvas::new(500, 300, Color::TRANSPARENT).unwrap();
        let mut compositor = Compositor::with_options(RenderOptions::new().with_correction(false));
        compositor
            .draw(&mut canvas, [Item::new(&layout).at(10.0, 10.0)])
            .unwrap();
        let ink: f32 = canvas
            .pixels()
            .chunks(4)
            .map(|pixel| f32::from(pixel[3]) / 255.0)
            .sum();

        let path = layout.to_path();
        let ratio = area(&TriangleMesh::fill(&path, 0.01).unwrap()) / ink;
        assert!((ratio - 1.0).abs() < 0.003, "{ratio}");
        let (bounds, baseline) = (fast_bounding_box(path.iter()), layout.lines()[0].baseline());
        // The x-height and the descender, which shows that y is down.
        assert_eq!(
            [bounds.min.y, bounds.max.y].map(|y| (y - baseline).round()),
            [-112.0, 42.0]
        );
    }

    #[test]
    fn a_stroke_has_round_joins() {
        let mesh = TriangleMesh::stroke(&square(100.0), 10.0, 0.001).unwrap();
        let expected = 100.0 * 100.0 - 90.0 * 90.0 + 4.0 * 500.0 + std::f32::consts::PI * 25.0;
        assert!((area(&mesh) - expected).abs() < 0.5, "{}", area(&mesh));
    }

    #[test]
    fn impossible_widths_and_tolerances_are_refused() {
        for bad in [0.0, -1.0, f32::NAN, f32::INFINITY] {
            assert!(TriangleMesh::fill(&square(10.0), bad).is_err());
            assert!(TriangleMesh::stroke(&square(10.0), bad, 0.1).is_err());
        }
        assert!(TriangleMesh::stroke(&square(10.0), 1e30, 0.1).is_err());
        assert!(TriangleMesh::fill(&square(1e9), 0.1).is_err());
        assert_eq!(
            TriangleMesh::fill(&Path::new(), 0.1),
            Ok(TriangleMesh::default())
        );
    }
}
