//! What an engine is given: vertices, ranges, and changes to the pages.

use std::fmt;

use super::pages::{Change, Pages};

/// The most quads whose indices fit 16 bits, without the last, which restarts a strip.
pub(super) const MAX_RANGE_QUADS: usize = 16_383;

/// A corner of a triangle. It is 20 bytes, in the order of its fields.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct TexturedVertex {
    /// In physical pixels from the target's top left corner, with y down.
    pub position: [f32; 2],
    /// From 0 to 1 across the page, from its first texel.
    pub uv: [f32; 2],
    /// Red, green, blue and alpha, which multiply the texture's.
    pub color: [u8; 4],
}

/// Triangles that share a page and a clip: one draw call.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TriangleRange<'a> {
    /// The texture to draw with, as [`PageChange::New`] numbered it.
    pub page: usize,
    /// The scissor rectangle: x, y, width and height in physical pixels, inside the target.
    pub clip: [u32; 4],
    /// The range's own vertices, four to each quad.
    pub vertices: &'a [TexturedVertex],
    /// Three to each triangle, counted from the first of the range's vertices.
    pub indices: &'a [u16],
    /// Where the range's vertices start in [`Triangles::vertices`].
    pub first_vertex: usize,
}

/// What an engine must do to its textures before it draws. Pixels are rows of RGBA bytes with no
/// padding, the top row first.
///
/// None of these can be ignored, so there will never be more.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PageChange<'a> {
    /// Make a texture, with linear filtering and no mipmaps.
    New {
        /// The lowest number that no other page has.
        page: usize,
        /// The width and the height: a power of two from 256 to 2,048.
        size: [u32; 2],
        /// All of the page.
        pixels: &'a [u8],
    },
    /// Replace a rectangle of a texture.
    Dirty {
        /// The page's number.
        page: usize,
        /// The rectangle's left and top.
        origin: [u32; 2],
        /// Its width and height.
        size: [u32; 2],
        /// The rectangle alone.
        pixels: &'a [u8],
    },
    /// Drop a texture. Nothing in this frame uses it.
    Freed {
        /// The page's number, which a later page may take.
        page: usize,
    },
}

impl fmt::Debug for PageChange<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::New { page, size, .. } => write!(f, "New(page {page}, {size:?})"),
            Self::Dirty {
                page, origin, size, ..
            } => write!(f, "Dirty(page {page}, {size:?} at {origin:?})"),
            Self::Freed { page } => write!(f, "Freed(page {page})"),
        }
    }
}

/// What a [`Triangulator`](crate::Triangulator) made of some items. Apply all of the changes, and
/// then draw the ranges, each in order.
#[derive(Clone, Copy)]
#[must_use = "later triangles rely on these changes to the pages"]
pub struct Triangles<'a> {
    pub(super) geometry: &'a Geometry,
    pub(super) pages: &'a Pages,
}

impl<'a> Triangles<'a> {
    /// What has happened to the pages since the last triangles. It is reported only once.
    pub fn changes(&self) -> impl ExactSizeIterator<Item = PageChange<'a>> + use<'a> {
        let pages = self.pages;
        pages
            .changes
            .iter()
            .map(|&(page, ref change)| match change {
                Change::Freed => PageChange::Freed { page },
                Change::New => PageChange::New {
                    page,
                    size: [pages.texels(page).len().isqrt() as u32; 2],
                    pixels: pages.texels(page).as_flattened(),
                },
                Change::Dirty(area, texels) => PageChange::Dirty {
                    page,
                    origin: area.min.to_u32().to_array(),
                    size: area.size().to_u32().to_array(),
                    pixels: pages.dirty_texels[texels.clone()].as_flattened(),
                },
            })
    }

    /// The draw calls, from the bottom up.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = TriangleRange<'a>> + use<'a> {
        let geometry = self.geometry;
        geometry.runs.iter().map(|run| {
            let [left, top, right, bottom] = run.clip.map(i32::cast_unsigned);
            TriangleRange {
                page: run.page as usize,
                clip: [left, top, right - left, bottom - top],
                vertices: &geometry.vertices[run.first_vertex..][..4 * run.quads],
                indices: &geometry.indices[..6 * run.quads],
                first_vertex: run.first_vertex,
            }
        })
    }

    /// The vertices of all ranges, for one buffer.
    pub fn vertices(&self) -> &'a [TexturedVertex] {
        &self.geometry.vertices
    }

    /// Indices for one buffer that serves every range: each range's own are the start of these.
    pub fn indices(&self) -> &'a [u16] {
        &self.geometry.indices
    }
}

impl fmt::Debug for Triangles<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Triangles")
            .field("changes", &self.changes().len())
            .field("ranges", &self.ranges().len())
            .field("vertices", &self.vertices().len())
            .finish()
    }
}

struct Run {
    page: u32,
    /// Left, top, right and bottom.
    clip: [i32; 4],
    first_vertex: usize,
    quads: usize,
}

/// Gathers quads into as few ranges as their order allows.
#[derive(Default)]
pub(super) struct Geometry {
    vertices: Vec<TexturedVertex>,
    indices: Vec<u16>,
    runs: Vec<Run>,
    /// The clip that lets all of the target through.
    whole: [i32; 4],
    max_quads: usize,
}

impl Geometry {
    pub fn begin(&mut self, whole: [i32; 4], max_quads: usize) {
        self.vertices.clear();
        self.runs.clear();
        (self.whole, self.max_quads) = (whole, max_quads);
    }

    /// The corners are the top left, the top right, the bottom left and the bottom right.
    #[inline]
    pub fn push(&mut self, corners: [TexturedVertex; 4], page: u32, clip: [i32; 4]) {
        // A quad that its clip does not cut can go in any range whose clip does not either.
        let is_inside = |clip: [i32; 4]| {
            let [left, top, right, bottom] = clip.map(|edge| edge as f32);
            let mut positions = corners.iter().map(|corner| corner.position);
            positions.all(|[x, y]| left <= x && x <= right && top <= y && y <= bottom)
        };
        let suits = |run: &Run| run.clip == clip || is_inside(clip) && is_inside(run.clip);
        match self.runs.last_mut() {
            Some(run) if run.page == page && run.quads < self.max_quads && suits(run) => {
                run.quads += 1
            }
            _ => self.runs.push(Run {
                page,
                clip: if is_inside(clip) { self.whole } else { clip },
                first_vertex: self.vertices.len(),
                quads: 1,
            }),
        }
        self.vertices.extend_from_slice(&corners);
    }

    pub fn finish(&mut self) {
        let most = self.runs.iter().map(|run| run.quads).max().unwrap_or(0);
        for quad in self.indices.len() / 6..most {
            let corners = [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad as u16 + corner);
            self.indices.extend(corners);
        }
    }
}
