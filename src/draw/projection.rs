//! Text in a 3D scene: what part of it is seen, and how finely to rasterize that part.
//!
//! Each axis of the layout gets its own power of two, so text on a floor is not sampled more
//! finely in depth than the screen can show.

use lyon::geom::{Box2D, Point, Transform, point};

use crate::raster::Exact;

/// Texels to each unit of the layout, along x and y, as powers of two.
pub(crate) type Level = [i8; 2];

/// The fewest texels across a pixel. Fewer would blur; up to twice as many come from rounding.
const OVERSAMPLING: f64 = 2.0;
const MAX_LEVEL: f64 = 20.0;
/// The most pixels that the seen part of a rectangle is made for, in targetfuls, and the most along
/// one axis, in lengths of the target's longer side. Only a steep perspective comes near them.
const MAX_AREA: f64 = 4.0;
const MAX_LENGTH: f64 = 8.0;

/// The level that is fine enough for `pixels` to each unit.
pub(crate) fn level_for(pixels: f64) -> i8 {
    (pixels * OVERSAMPLING)
        .log2()
        .ceil()
        .clamp(-MAX_LEVEL, MAX_LEVEL) as i8
}

pub(crate) fn texels_per_unit(level: i8) -> f64 {
    2.0_f64.powi(level.into())
}

/// A function `ax + by + c` of a point of the layout.
type Plane = [f64; 3];

fn at([a, b, c]: Plane, point: Point<f64>) -> f64 {
    a * point.x + b * point.y + c
}

pub(crate) struct Projection {
    /// Clip space's x, y, z and w.
    rows: [Plane; 4],
    /// Each is negative on the side that is cut away.
    frustum: [Plane; 6],
    target: [f64; 2],
}

/// What the camera sees of a rectangle.
pub(crate) struct Seen {
    pub bounds: Box2D<f64>,
    /// The levels that its nearest and its furthest parts need.
    pub finest: Level,
    pub coarsest: Level,
}

impl Projection {
    pub fn new(
        columns: [[f32; 4]; 4],
        placed: &Transform<f64>,
        target: [u32; 2],
        clip: &Box2D<f64>,
    ) -> Option<Self> {
        let [a, b, c, d, e, f] = placed.to_array();
        let rows: [Plane; 4] = std::array::from_fn(|row| {
            let [x, y, _, one] = columns.map(|column| f64::from(column[row]));
            [x * a + y * b, x * c + y * d, x * e + y * f + one]
        });
        let products = rows.as_flattened().iter().map(|&value| value as f32);
        if !products.chain(columns[2]).all(f32::is_finite) {
            return None;
        }
        let [width, height] = target.map(f64::from);
        // Ink just outside still reaches the edge through the filter.
        let clip = clip.inflate(2.0, 2.0);
        let [x, y, z, w] = rows;
        let sum = |row: Plane, sign: f64, share: f64| -> Plane {
            std::array::from_fn(|index| sign * row[index] + share * w[index])
        };
        let frustum = [
            sum(x, 1.0, 1.0 - 2.0 * clip.min.x / width),
            sum(x, -1.0, 2.0 * clip.max.x / width - 1.0),
            sum(y, -1.0, 1.0 - 2.0 * clip.min.y / height),
            sum(y, 1.0, 2.0 * clip.max.y / height - 1.0),
            z,
            sum(z, -1.0, 1.0),
        ];
        Some(Self {
            rows,
            frustum,
            target: [width, height],
        })
    }

    pub fn columns(&self) -> [[f32; 4]; 4] {
        let column = |index: usize| self.rows.map(|row| row[index] as f32);
        [column(0), column(1), [0.0; 4], column(2)]
    }

    /// Equal for projections that see every rectangle alike.
    pub fn key(&self) -> Box<[Exact]> {
        let planes = self.frustum.as_flattened().iter();
        planes
            .chain(&self.target)
            .map(|&value| Exact::new(value))
            .collect()
    }

    pub fn seen(&self, area: &Box2D<f64>) -> Option<Seen> {
        let (low, high) = (area.min, area.max);
        let mut corners = vec![low, point(high.x, low.y), high, point(low.x, high.y)];
        for plane in self.frustum {
            if corners.iter().any(|&corner| at(plane, corner) < 0.0) {
                corners = cut(&corners, plane);
            }
        }
        let (mut most, mut least) = ([0.0_f64; 2], [f64::INFINITY; 2]);
        for &corner in &corners {
            for (axis, pixels) in self.pixels_per_unit(corner).into_iter().enumerate() {
                (most[axis], least[axis]) = (most[axis].max(pixels), least[axis].min(pixels));
            }
        }
        let bounds = Box2D::from_points(&corners);
        if bounds.is_empty() || most[0] * most[1] == 0.0 {
            return None;
        }
        let [width, height] = self.target;
        let sides = bounds.size().to_array();
        let most = [0, 1].map(|axis| most[axis].min(MAX_LENGTH * width.max(height) / sides[axis]));
        let excess = (bounds.area() * most[0] * most[1] / (MAX_AREA * width * height))
            .sqrt()
            .max(1.0);
        let finest = most.map(|pixels| level_for(pixels / excess));
        Some(Seen {
            bounds,
            finest,
            coarsest: least.map(level_for),
        })
    }

    /// For each axis of the layout, one over the distance along it that a pixel spans.
    fn pixels_per_unit(&self, point: Point<f64>) -> [f64; 2] {
        let w = at(self.rows[3], point);
        let slope = |row: usize, axis: usize| {
            let quotient =
                self.rows[row][axis] - at(self.rows[row], point) / w * self.rows[3][axis];
            quotient / w * self.target[row] / 2.0
        };
        let [a, b, c, d] = [slope(0, 0), slope(1, 0), slope(0, 1), slope(1, 1)];
        let area = (a * d - b * c).abs();
        [area / (c * c + d * d).sqrt(), area / (a * a + b * b).sqrt()]
    }
}

/// The part of a convex polygon where `plane` is not negative.
fn cut(corners: &[Point<f64>], plane: Plane) -> Vec<Point<f64>> {
    let mut kept = Vec::with_capacity(corners.len() + 1);
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (start, end) = (at(plane, from), at(plane, to));
        if start >= 0.0 {
            kept.push(from);
        }
        if (start < 0.0) != (end < 0.0) {
            kept.push(from.lerp(to, start / (start - end)));
        }
    }
    kept
}
