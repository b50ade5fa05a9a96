//! A path as triangles.

use lyon::{
    algorithms::aabb::fast_bounding_box,
    math::Point,
    path::{Path, iterator::PathIterator},
    tessellation::{
        FillGeometryBuilder, FillOptions, FillTessellator, FillVertex, GeometryBuilder,
        GeometryBuilderError, LineJoin, StrokeGeometryBuilder, StrokeOptions, StrokeTessellator,
        StrokeVertex, TessellationError, VertexId,
    },
};

use crate::{
    error::{Error, Result},
    scan::is_finite,
};

/// The most that a path may be larger than its tolerance. Beyond it, `f32` cannot tell.
const MAX_DETAIL: f32 = 16_777_216.0;
const MAX_VERTICES: usize = 1 << 23;
/// Crossings times corners in a fill. lyon's sweep may pass every edge at each crossing.
const MAX_CROSSING_WORK: usize = 1 << 26;

/// Indexed triangles that fill or stroke a path, such as that of a glyph or a [`Layout`](crate::Layout).
///
/// ```
/// use gridfit::{Text, TriangleMesh};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let path = fonts.layout(&Text::new("Mesh").with_size(100.0))?.to_path()?;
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
    /// If the tolerance is not positive or is too fine for the path's size, the path or its mesh
    /// is not finite, it is a tangle of thousands of crossing edges, or the mesh would have over 2²³
    /// vertices.
    pub fn fill(path: &Path, tolerance: f32) -> Result<Self> {
        let corners = checked_corners(path, 0.0, tolerance)?;
        // One crossing for each corner is always allowed, as a long underline needs.
        let vertices = 2 * corners + MAX_CROSSING_WORK / corners.max(1);
        let options = FillOptions::non_zero().with_tolerance(tolerance);
        Collector::run(vertices.min(MAX_VERTICES), |collector| {
            FillTessellator::new().tessellate_path(path, &options, collector)
        })
    }

    /// Triangles that cover a line of some `width` along every contour, with round joins.
    /// They overlap where the line does. To leave out the contours that lie within ink, give it
    /// the result of [`merge_overlaps`](crate::merge_overlaps).
    ///
    /// # Errors
    ///
    /// As for [`fill`](Self::fill), though edges may cross freely, and if the width is not positive.
    pub fn stroke(path: &Path, width: f32, tolerance: f32) -> Result<Self> {
        if !(width > 0.0 && width.is_finite()) {
            return Err(Error::invalid_argument(format!(
                "the width of a stroke must be positive, not {width:?}"
            )));
        }
        checked_corners(path, width, tolerance)?;
        let options = StrokeOptions::tolerance(tolerance)
            .with_line_width(width)
            .with_line_join(LineJoin::Round);
        Collector::run(MAX_VERTICES, |collector| {
            StrokeTessellator::new().tessellate_path(path, &options, collector)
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

/// The corners that the path has once it is flattened, if it can be cut into triangles.
fn checked_corners(path: &Path, width: f32, tolerance: f32) -> Result<usize> {
    let bounds = fast_bounding_box(path.iter());
    let reach = bounds.max.max(-bounds.min);
    let detail = (reach.x.max(reach.y) + width) / tolerance;
    // lyon asserts that a tolerance is above 1e-8.
    if !(path.iter().all(is_finite)
        && (1e-6..f32::INFINITY).contains(&tolerance)
        && detail <= MAX_DETAIL)
    {
        return Err(Error::invalid_argument(format!(
            "a tolerance of {tolerance:?} does not suit this path: it must be positive, and the \
             path finite and at most {MAX_DETAIL} times as large"
        )));
    }
    let corners = path
        .iter()
        .flattened(tolerance)
        .take(MAX_VERTICES + 1)
        .count();
    if corners > MAX_VERTICES {
        return Err(too_many_vertices(MAX_VERTICES));
    }
    Ok(corners)
}

fn too_many_vertices(limit: usize) -> Error {
    Error::limit(format!(
        "the mesh would have over {limit} vertices: the path is too detailed, or its edges cross \
         too many times"
    ))
}

/// Takes lyon's triangles, and stops it at a number of vertices.
struct Collector {
    mesh: TriangleMesh,
    limit: usize,
}

impl Collector {
    fn run(
        limit: usize,
        tessellate: impl FnOnce(&mut Self) -> Result<(), TessellationError>,
    ) -> Result<TriangleMesh> {
        let mesh = TriangleMesh::default();
        let mut collector = Self { mesh, limit };
        match tessellate(&mut collector) {
            Ok(()) => Ok(collector.mesh),
            Err(TessellationError::GeometryBuilder(GeometryBuilderError::InvalidVertex)) => Err(
                Error::invalid_argument("the path is so large that its triangles overflow an f32"),
            ),
            Err(TessellationError::GeometryBuilder(_)) => Err(too_many_vertices(limit)),
            Err(cause) => Err(Error::invalid_argument(format!(
                "the path cannot be cut into triangles: {cause}"
            ))),
        }
    }

    fn add_vertex(&mut self, position: Point) -> Result<VertexId, GeometryBuilderError> {
        let index = self.mesh.positions.len();
        if index == self.limit {
            return Err(GeometryBuilderError::TooManyVertices);
        }
        if !position.is_finite() {
            return Err(GeometryBuilderError::InvalidVertex);
        }
        self.mesh.positions.push(position.to_array());
        Ok(VertexId(index as u32))
    }
}

impl GeometryBuilder for Collector {
    fn add_triangle(&mut self, a: VertexId, b: VertexId, c: VertexId) {
        self.mesh.indices.extend([a.0, b.0, c.0]);
    }
}

impl FillGeometryBuilder for Collector {
    fn add_fill_vertex(&mut self, vertex: FillVertex) -> Result<VertexId, GeometryBuilderError> {
        self.add_vertex(vertex.position())
    }
}

impl StrokeGeometryBuilder for Collector {
    fn add_stroke_vertex(
        &mut self,
        vertex: StrokeVertex,
    ) -> Result<VertexId, GeometryBuilderError> {
        self.add_vertex(vertex.position())
    }
}
