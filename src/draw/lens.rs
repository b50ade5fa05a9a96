//! As much of an item's transform as its quads depend on.
//!
//! Quads are kept in *mesh space*. For fitted text that is physical pixels, and for smooth text and
//! text in a 3D scene it is the layout's own units. Its origin is an *anchor*: the layout's origin,
//! unless what is seen lies so far from there that `f32` would blur it.

use lyon::geom::{Box2D, Transform, point, vector};

use super::{
    effects::{Effects, MAX_DISTANCE},
    level::Level,
    projection::Projection,
};
use crate::{raster::Exact, text::Rect};

/// What rounding, hinting and filters can add to a glyph's bounds, in pixels.
const SLACK: f64 = 4.0;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Lens {
    /// Glyphs are rasterized under the transform, and fitted to the pixel grid where they can be.
    Fitted(Fitted),
    /// Glyphs are rasterized upright at one level, and filtered.
    Level { level: Level, anchor: [i32; 2] },
    /// In a 3D scene, too deep for one level.
    Perspective(Box<Projection>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fitted {
    pub linear: [Exact<f32>; 4],
    pub anchor: [i32; 2],
    /// The fraction of the translation, in quarter pixels.
    pub phase: [u8; 2],
    /// Whether the stripes of LCD text would line up with the panel's.
    pub allows_lcd: bool,
}

/// The way between a layout and mesh space.
#[derive(Clone, Copy)]
pub(crate) struct MeshSpace {
    pub to_mesh: Transform<f64>,
    /// How far the effects reach, in the layout's units.
    reach: f64,
    slack: f64,
}

impl MeshSpace {
    #[inline(always)]
    pub fn new(lens: &Lens, effects: &Effects) -> Self {
        let (to_mesh, slack) = match lens {
            Lens::Fitted(fitted) => {
                let [a, b, c, d] = fitted.linear.map(|value| value.get().into());
                let [e, f] = [0, 1].map(|axis| {
                    f64::from(fitted.phase[axis]) / 4.0 - f64::from(fitted.anchor[axis])
                });
                (Transform::new(a, b, c, d, e, f), SLACK)
            }
            Lens::Level { anchor: [x, y], .. } => {
                (Transform::translation(-f64::from(*x), -f64::from(*y)), 0.0)
            }
            Lens::Perspective(_) => (Transform::identity(), 0.0),
        };
        Self {
            to_mesh,
            reach: effects.reach(),
            slack,
        }
    }

    /// The map to mesh space, without its translation.
    pub fn linear(&self) -> [f64; 4] {
        let [a, b, c, d, ..] = self.to_mesh.to_array();
        [a, b, c, d]
    }

    /// Where in mesh space ink, with its effects, can land.
    #[inline]
    pub fn extent(&self, ink: Rect) -> Box2D<f64> {
        let with_effects = to_box(ink).inflate(self.reach, self.reach);
        bounds_under(&self.to_mesh, &with_effects).inflate(self.slack, self.slack)
    }

    /// The part of the layout that is drawn in `region` of mesh space.
    pub fn in_layout(&self, region: &Box2D<f64>) -> Box2D<f64> {
        let from_mesh = self.to_mesh.inverse();
        from_mesh.map_or(Box2D::zero(), |from_mesh| bounds_under(&from_mesh, region))
    }

    /// The part of the layout whose ink, with its effects, can reach `region` of mesh space.
    pub fn reaching(&self, region: &Box2D<f64>) -> Rect {
        let area = self.in_layout(&region.inflate(self.slack, self.slack));
        let area = area.inflate(self.reach, self.reach).to_f32();
        Rect::new(area.min.x, area.min.y, area.width(), area.height()).inflate(1.0)
    }
}

/// All of mesh space that can hold anything.
pub(crate) fn everywhere() -> Box2D<f64> {
    Box2D::zero().inflate(MAX_DISTANCE, MAX_DISTANCE)
}

#[inline]
pub(crate) fn to_box(rect: Rect) -> Box2D<f64> {
    let corner = point(f64::from(rect.x), f64::from(rect.y));
    Box2D::new(
        corner,
        corner + vector(rect.width.into(), rect.height.into()),
    )
}

/// The upright box around a transformed one.
#[inline]
pub(crate) fn bounds_under(transform: &Transform<f64>, area: &Box2D<f64>) -> Box2D<f64> {
    let (half, [a, b, c, d, ..]) = ((area.max - area.min) / 2.0, transform.to_array());
    let centre = transform.transform_point(area.min + half);
    let half = vector(
        a.abs() * half.x + c.abs() * half.y,
        b.abs() * half.x + d.abs() * half.y,
    );
    Box2D::new(centre - half, centre + half)
}

/// The most that a matrix stretches either axis.
#[inline]
pub(crate) fn stretch([a, b, c, d]: [f64; 4]) -> f64 {
    (a * a + b * b).max(c * c + d * d).sqrt()
}
