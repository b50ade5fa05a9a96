//! A curve for text to follow.

use lyon::{
    geom::{Box2D, Point, Transform, Vector, point, vector},
    path::{Event, Path, iterator::PathIterator},
};

use crate::{
    error::{Error, Result},
    text::Rect,
};

const MAX_COORDINATE: f32 = (1 << 24) as f32;
const MAX_POINTS: usize = 1 << 20;

/// A measured path, for [`Item::with_path`](crate::Item::with_path). Make it once and keep it.
///
/// ```
/// use gridfit::{Item, TextPath, path::{Path, math::point}};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// # let layout = fonts.layout(&gridfit::Text::new("The Misty Mountains"))?;
/// let mut arch = Path::builder();
/// arch.begin(point(0.0, 100.0));
/// arch.quadratic_bezier_to(point(120.0, 0.0), point(240.0, 100.0));
/// arch.end(false);
/// let arch = TextPath::new(&arch.build())?;
/// let centred = Item::new(&layout).with_path(&arch, (arch.length() - layout.width()) / 2.0);
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TextPath {
    /// At least two, each with its distance from the start, which rises.
    points: Vec<(f64, Point<f64>)>,
    is_closed: bool,
    pub(crate) bounds: Box2D<f64>,
}

impl TextPath {
    /// Measures the first contour of a path, in logical pixels with y down. Text goes round and
    /// round a closed one, and straight on past the ends of an open one.
    ///
    /// # Errors
    ///
    /// If the contour has no length, a point is beyond 2²⁴ or not finite, or it takes over 2²⁰
    /// straight pieces to follow.
    pub fn new(path: &Path) -> Result<Self> {
        let mut furthest = 0.0_f32;
        for event in path {
            let (from, to) = (event.from(), event.to());
            let controls = match event {
                Event::Quadratic { ctrl, .. } => [ctrl, to],
                Event::Cubic { ctrl1, ctrl2, .. } => [ctrl1, ctrl2],
                _ => [from, to],
            };
            for coordinate in [controls[0], controls[1], to]
                .map(Point::to_array)
                .as_flattened()
            {
                if coordinate.is_nan() || coordinate.abs() > MAX_COORDINATE {
                    let message =
                        format!("a path for text cannot reach {coordinate}: the most is 2²⁴");
                    return Err(Error::invalid_argument(message));
                }
                furthest = furthest.max(coordinate.abs());
            }
        }
        let (mut points, mut is_closed) = (Vec::<(f64, Point<f64>)>::new(), false);
        for event in path.iter().flattened((furthest * 1e-6).max(0.005)) {
            is_closed = matches!(event, Event::End { close: true, .. });
            let is_end = matches!(event, Event::End { .. });
            let to = event.to().to_f64();
            match points.last() {
                None => points.push((0.0, to)),
                Some(&(distance, from))
                    if distance + from.distance_to(to) > distance && (is_closed || !is_end) =>
                {
                    points.push((distance + from.distance_to(to), to));
                }
                Some(_) => {}
            }
            if points.len() > MAX_POINTS {
                return Err(Error::limit(format!(
                    "a path for text has at most {MAX_POINTS} straight pieces"
                )));
            }
            if is_end {
                break;
            }
        }
        if points.len() < 2 {
            return Err(Error::invalid_argument("a path for text needs some length"));
        }
        Ok(Self {
            bounds: Box2D::from_points(points.iter().map(|(_, at)| *at)),
            points,
            is_closed,
        })
    }

    /// Its length in logical pixels.
    pub fn length(&self) -> f32 {
        self.end() as f32
    }

    fn end(&self) -> f64 {
        self.points[self.points.len() - 1].0
    }

    fn at(&self, distance: f64) -> Point<f64> {
        let distance = if self.is_closed {
            distance.rem_euclid(self.end())
        } else {
            distance
        };
        let next = self.points.partition_point(|(start, _)| *start <= distance);
        let next = next.clamp(1, self.points.len() - 1);
        let [(start, from), (end, to)] = [self.points[next - 1], self.points[next]];
        from.lerp(to, (distance - start) / (end - start))
    }

    /// How far text between two distances can run past the ends.
    pub(crate) fn overshoot(&self, [from, to]: [f64; 2]) -> f64 {
        if self.is_closed {
            0.0
        } else {
            (-from).max(to - self.end()).max(0.0)
        }
    }

    /// Stands a letter on the chord between its ends. Neighbours then meet at the baseline, and part
    /// on the outside of a bend, so it is stretched to meet them at each of `heights` above that.
    pub(super) fn carry(
        &self,
        letter: Rect,
        start: f32,
        (baseline, is_vertical): (f32, bool),
        heights: [f32; 2],
    ) -> Transform<f64> {
        let (along, length) = if is_vertical {
            (letter.y, letter.height)
        } else {
            (letter.x, letter.width)
        };
        let (middle, half) = (
            f64::from(along + length / 2.0),
            f64::from(length / 2.0).max(0.25),
        );
        let [from, centre, to] =
            [-half, 0.0, half].map(|side| self.at(f64::from(start) + middle + side));
        // The turn of each unit of length, clockwise.
        let bend = (centre - from).cross(to - centre) / (half * half * half);
        let [a, b] = heights.map(|height| f64::from(height) * bend);
        let Vector { x, y, .. } = (to - from).try_normalize().unwrap_or(vector(1.0, 0.0));
        let [wide_x, wide_y] = [x, y].map(|part| part * (1.0 + a.max(b)).clamp(0.5, 3.0));
        let (turn, foot) = match is_vertical {
            true => (
                Transform::new(y, -x, wide_x, wide_y, 0.0, 0.0),
                point(baseline.into(), middle),
            ),
            false => (
                Transform::new(wide_x, wide_y, -y, x, 0.0, 0.0),
                point(middle, baseline.into()),
            ),
        };
        turn.pre_translate(-Point::to_vector(foot))
            .then_translate(from.lerp(to, 0.5).to_vector())
    }
}
