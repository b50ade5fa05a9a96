//! Text in a 3D scene: what part of it is seen, how finely, and at what depth.

use std::hash::{Hash, Hasher};

use lyon::geom::{Box2D, Point, Transform, point};

use super::{level::Sampling, screen::Screen};

/// The most pixels that the seen part of a rectangle is made for, in targetfuls, and the most along
/// one axis, in lengths of the target's longer side. Only a steep perspective comes near them.
const MAX_AREA: f64 = 4.0;
const MAX_LENGTH: f64 = 8.0;
/// What keeps text in front of a surface that it lies on. A GPU moves corners by a fraction of a
/// pixel, which changes depth by its slope, and rounds the depth itself.
const SNAP_PIXELS: f64 = 1.0 / 8.0;
const ROUNDING: f64 = 1.0 / (1 << 21) as f64;
/// The slope of a plane that is seen edge on has no bound.
const MAX_SLOPE_BIAS: f64 = 1.0 / 256.0;

/// A function `ax + by + c` of a point of the layout.
type Plane = [f64; 3];

fn at([a, b, c]: Plane, point: Point<f64>) -> f64 {
    a * point.x + b * point.y + c
}

#[derive(Clone, PartialEq)]
pub(crate) struct Projection {
    /// The target's x and y, the depth, and one: each times the distance from the camera.
    rows: [Plane; 4],
    clip: [i32; 4],
    target: [u32; 2],
}

/// Its numbers are finite.
impl Eq for Projection {}

impl Hash for Projection {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let values = self.rows.as_flattened().iter();
        values.for_each(|value| (value + 0.0).to_bits().hash(state));
    }
}

/// What the camera sees of a rectangle.
#[derive(Clone, Copy)]
pub(crate) struct Seen {
    pub bounds: Box2D<f64>,
    pub sampling: Sampling,
    /// The least and the greatest.
    depths: [f64; 2],
}

impl Projection {
    pub fn new(
        columns: &[[f32; 4]; 4],
        placed: &Transform<f64>,
        target: [u32; 2],
        clip: [i32; 4],
    ) -> Option<Self> {
        let [a, b, c, d, e, f] = placed.to_array();
        let [x, y, z, w]: [Plane; 4] = std::array::from_fn(|row| {
            let [x, y, _, one] = columns.map(|column| f64::from(column[row]));
            [x * a + y * b, x * c + y * d, x * e + y * f + one]
        });
        let [width, height] = target.map(f64::from);
        let rows = [
            [0, 1, 2].map(|index| (w[index] + x[index]) * width / 2.0),
            [0, 1, 2].map(|index| (w[index] - y[index]) * height / 2.0),
            z,
            w,
        ];
        let products = rows.as_flattened().iter().map(|&value| value as f32);
        let is_finite = products.chain(columns[2]).all(f32::is_finite);
        is_finite.then_some(Self { rows, clip, target })
    }

    /// The columns of a pose, with depth brought nearer by `bias` and by what the screen needs.
    pub fn columns(&self, seen: &Seen, bias: f32, screen: &Screen) -> [[f32; 4]; 3] {
        let [x, y, z, w] = self.rows;
        let [least, greatest] = seen.depths;
        let needed = screen.depth_step.map_or(0.0, |step| {
            // Depth is a plane over the screen, whose slopes Cramer's rule gives.
            let slope = (volume(z, y, w).abs() + volume(x, z, w).abs()) / volume(x, y, w).abs();
            (SNAP_PIXELS * slope).min(MAX_SLOPE_BIAS) + ROUNDING * greatest + 2.0 * f64::from(step)
        });
        // The bias alone never pushes all of the text out of the range of depths.
        let nearer = (needed + f64::from(bias)) * if screen.is_reversed { 1.0 } else { -1.0 };
        let shift = nearer.max(-greatest).min(1.0 - least);
        [0, 1, 2].map(|index| {
            [x[index], y[index], z[index] + shift * w[index], w[index]].map(|value| value as f32)
        })
    }

    pub fn seen(&self, area: &Box2D<f64>) -> Option<Seen> {
        let [x, y, z, w] = self.rows;
        // Ink just outside still reaches the edge through the filter.
        let [left, top, right, bottom] = self.clip.map(f64::from);
        let sum = |row: Plane, sign: f64, edge: f64| -> Plane {
            [0, 1, 2].map(|index| sign * (row[index] - edge * w[index]))
        };
        let mut polygon = Polygon::new(area);
        polygon.cut(sum(x, 1.0, left - 2.0));
        polygon.cut(sum(x, -1.0, right + 2.0));
        polygon.cut(sum(y, 1.0, top - 2.0));
        polygon.cut(sum(y, -1.0, bottom + 2.0));
        polygon.cut(z);
        polygon.cut(sum(z, -1.0, 1.0));
        self.measure(polygon.corners())
    }

    /// As [`Self::seen`] if it is in view, and else as if it were seen from the same distance.
    pub fn seen_or_imagined(&self, area: &Box2D<f64>) -> Option<Seen> {
        self.seen(area).or_else(|| {
            let sampling = self.sample(area.center()).0;
            self.limited(*area, sampling, [0.0; 2])
        })
    }

    fn measure(&self, corners: &[Point<f64>]) -> Option<Seen> {
        let (mut sampling, depth) = self.sample(*corners.first()?);
        let mut depths = [depth; 2];
        for &corner in &corners[1..] {
            let (here, depth) = self.sample(corner);
            sampling = sampling.union(here);
            depths = [depths[0].min(depth), depths[1].max(depth)];
        }
        self.limited(Box2D::from_points(corners), sampling, depths)
    }

    fn limited(
        &self,
        bounds: Box2D<f64>,
        mut sampling: Sampling,
        depths: [f64; 2],
    ) -> Option<Seen> {
        let is_sampled = sampling.most[0] * sampling.most[1] > 0.0;
        if bounds.is_empty() || !is_sampled {
            return None;
        }
        let [width, height] = self.target.map(f64::from);
        let sides = bounds.size().to_array();
        let most = [0, 1]
            .map(|axis| sampling.most[axis].min(MAX_LENGTH * width.max(height) / sides[axis]));
        let excess = bounds.area() * most[0] * most[1] / (MAX_AREA * width * height);
        sampling.most = most.map(|pixels| pixels / excess.max(1.0).sqrt());
        Some(Seen {
            bounds,
            sampling,
            depths,
        })
    }

    /// The sampling and the depth at a point.
    fn sample(&self, point: Point<f64>) -> (Sampling, f64) {
        let [x, y, z, w] = self.rows;
        let nearness = 1.0 / at(w, point);
        let slope =
            |row: Plane, axis: usize| (row[axis] - at(row, point) * nearness * w[axis]) * nearness;
        let linear = [slope(x, 0), slope(y, 0), slope(x, 1), slope(y, 1)];
        (Sampling::new(linear), at(z, point) * nearness)
    }
}

/// The determinant of three rows.
fn volume(a: Plane, b: Plane, c: Plane) -> f64 {
    let minor = |i: usize, j: usize| b[i] * c[j] - b[j] * c[i];
    a[0] * minor(1, 2) + a[1] * minor(2, 0) + a[2] * minor(0, 1)
}

/// A rectangle after cuts, each of which adds at most one corner.
struct Polygon {
    corners: [Point<f64>; 10],
    count: usize,
}

impl Polygon {
    fn new(area: &Box2D<f64>) -> Self {
        let (low, high) = (area.min, area.max);
        let mut corners = [low; 10];
        corners[1..4].copy_from_slice(&[point(high.x, low.y), high, point(low.x, high.y)]);
        Self { corners, count: 4 }
    }

    fn corners(&self) -> &[Point<f64>] {
        &self.corners[..self.count]
    }

    /// Keeps the part where `plane` is not negative.
    #[inline]
    fn cut(&mut self, plane: Plane) {
        if self
            .corners()
            .iter()
            .all(|&corner| at(plane, corner) >= 0.0)
        {
            return;
        }
        let (old, count) = (self.corners, std::mem::take(&mut self.count));
        for index in 0..count {
            let (from, to) = (old[index], old[(index + 1) % count]);
            let (start, end) = (at(plane, from), at(plane, to));
            if start >= 0.0 {
                self.push(from);
            }
            if (start < 0.0) != (end < 0.0) {
                self.push(from.lerp(to, start / (start - end)));
            }
        }
    }

    /// Rounding can make a sliver seem to have more corners than it can; those are left out.
    fn push(&mut self, corner: Point<f64>) {
        if let Some(slot) = self.corners.get_mut(self.count) {
            *slot = corner;
            self.count += 1;
        }
    }
}
