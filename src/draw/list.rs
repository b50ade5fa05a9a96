//! The draw list: what every reader draws, in order.

use std::ops::Range;

use super::mesh::{MeshId, Needs};
use crate::color::Color;

#[derive(Default)]
pub(crate) struct DrawList {
    /// One for each item that can be seen.
    pub poses: Vec<Pose>,
    /// From the bottom up.
    pub spans: Vec<Span>,
    /// All that the spans' meshes need of a shader.
    pub needs: Needs,
    /// Whether it lacks images that there was no time for.
    pub is_provisional: bool,
}

impl DrawList {
    pub fn clear(&mut self) {
        self.poses.clear();
        self.spans.clear();
        (self.needs, self.is_provisional) = Default::default();
    }
}

/// Some of a mesh's quads, under a pose.
pub(crate) struct Span {
    pub pose: u32,
    pub mesh: MeshId,
    pub quads: Range<u32>,
}

/// Everything about an item that can change without touching its quads.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pose {
    /// What mesh space's x, its y and its origin add to (x, y, depth, 1) on the target, in pixels
    /// and times the distance from the camera.
    pub columns: [[f32; 4]; 3],
    /// Left, top, right and bottom, in pixels of the target and inside it.
    pub clip: [i32; 4],
    pub tint: Color,
    /// If mesh space lies on the pixel grid, the pixels to each of its units. Otherwise none.
    pub magnification: u32,
    /// Whether weight is added before the filter, so that ink does not change with position.
    pub is_steady: bool,
}

impl Pose {
    /// For mesh space on the pixel grid.
    #[inline]
    pub fn on_grid(origin: [f32; 2], magnification: u32, depth: f32, clip: [i32; 4]) -> Self {
        let unit = magnification as f32;
        Self {
            columns: [
                [unit, 0.0, 0.0, 0.0],
                [0.0, unit, 0.0, 0.0],
                [origin[0], origin[1], depth, 1.0],
            ],
            clip,
            tint: Color::WHITE,
            magnification,
            is_steady: false,
        }
    }
}
