//! Grows a path by a distance.

use lyon::geom::{Point, Vector};

use super::edges::{self, Edge, SLIGHT, TOLERANCE, right_of};
use crate::{
    error::{Error, Result},
    scan::{self, Converter},
};

/// The most edges that the curves of a path may be cut into.
const MAX_EDGES: usize = 1 << 18;
/// The furthest that a grown path may reach, which bounds the edges of each curve.
const MAX_COORDINATE: f64 = 1_048_576.0;
/// How far the end of a moved curve may slide along its leg to meet the next edge, in pixels.
const MAX_SLIDE: f64 = 5.0 * TOLERANCE;

/// A path whose ink is every point within `distance` of the ink of `path`.
///
/// Each contour moves outward, with arcs at its convex corners. At a sharp concave corner it goes
/// back through the original point; the loop that this makes only adds to the winding inside, so the
/// non-zero rule hides it.
pub(crate) fn grow_path(
    converter: &mut Converter,
    path: &scan::Path,
    distance: f64,
) -> Result<scan::Path> {
    // A contour that crosses itself, as hinting can make one, has ink on both its sides.
    let path = converter.untangled(path, SLIGHT)?;
    let mut ends = path.curves().flatten().flat_map(|curve| curve.to);
    if !ends.all(|value| value.abs() + distance <= MAX_COORDINATE) {
        return Err(Error::limit("the glyph is too large to be outlined"));
    }
    let is_forward = edges::winds_forward(path.curves().flatten());
    let (mut grown, mut edges, mut joins) = (scan::Path::default(), Vec::new(), Vec::new());
    let mut room = MAX_EDGES;
    for contour in path.curves() {
        edges.clear();
        edges::cut(contour, is_forward, distance, room, &mut edges);
        room = (room.checked_sub(edges.len()))
            .ok_or_else(|| Error::limit("the glyph has too many curves to be outlined"))?;
        // A line that goes there and back has no ink.
        if edges.len() > 2 || edges.iter().any(|edge| edge.control.is_some()) {
            let earlier = edges.last().into_iter().chain(&edges);
            joins.clear();
            joins.extend((earlier.zip(&edges)).map(|(a, b)| Join::new(a, b, distance)));
            grow_contour(&edges, &joins, distance, &mut grown);
        }
    }
    Ok(grown)
}

/// How two moved edges are joined at a corner.
#[derive(Clone, Copy)]
enum Join {
    /// A convex corner, by an arc.
    Round,
    /// A convex corner that is too slight to need one.
    Point,
    /// A concave corner, along its bisector. Each edge loses this much for each pixel that it moves.
    Mitre(f64),
    /// A concave corner, by going back through it.
    Loop,
}

impl Join {
    #[inline]
    fn new(before: &Edge, after: &Edge, distance: f64) -> Self {
        let (from, to) = (before.outward[1], after.outward[0]);
        let (sine, cosine) = (from.cross(to), from.dot(to));
        let loss = -sine / (1.0 + cosine);
        let (shorter, longer) = (
            before.length.min(after.length),
            before.length.max(after.length),
        );
        let is_straight = before.control.is_none() && after.control.is_none();
        let may_slide = is_straight || distance * loss.abs() < MAX_SLIDE;
        // The tip of a spike turns half way round, which rounding can make look concave.
        if sine >= 0.0 || cosine < -1.0 + 1e-9 {
            let overshoot = distance * ((loss * loss + 1.0).sqrt() - 1.0);
            let is_slight = cosine > 0.0 && overshoot < TOLERANCE && may_slide;
            return if is_slight { Self::Point } else { Self::Round };
        }
        // Loops at each step of a flattened curve would all cross one another.
        let is_within_curve = is_straight && loss < 0.25 && longer * loss < 8.0 * TOLERANCE;
        if is_within_curve || may_slide && 2.0 * distance * loss < shorter {
            Self::Mitre(loss)
        } else {
            Self::Loop
        }
    }

    fn loss(self) -> f64 {
        match self {
            Self::Mitre(loss) => loss,
            _ => 0.0,
        }
    }
}

/// Where two sides meet once each has moved by one along its `outward`.
fn mitre([from, to]: [Vector<f64>; 2]) -> Vector<f64> {
    (from + to) / (1.0 + from.dot(to))
}

/// Draws one contour of a path.
struct Pen<'a> {
    path: &'a mut scan::Path,
    start: Option<Point<f64>>,
    /// Makes the next step a curve.
    control: Option<Point<f64>>,
}

impl Pen<'_> {
    #[inline(always)]
    fn go_to(&mut self, to: Point<f64>) {
        match (self.start, self.control.take()) {
            (None, _) => {
                self.start = Some(to);
                self.path.move_to(to.to_array());
            }
            (_, Some(control)) => self.path.quad_to(control.to_array(), to.to_array()),
            (_, None) => self.path.line_to(to.to_array()),
        }
    }
}

/// `joins` has the one at the start of each edge.
fn grow_contour(edges: &[Edge], joins: &[Join], distance: f64, path: &mut scan::Path) {
    let last = edges.len() - 1;
    // A line stops where it has lost its whole length. Whatever lies beyond is nearer to another.
    let reach = |index: usize| {
        let loss = joins[index].loss() + joins[if index == last { 0 } else { index + 1 }].loss();
        match edges[index].length {
            length if length < distance * loss => length / loss,
            _ => distance,
        }
    };
    let mut pen = Pen {
        path,
        start: None,
        control: None,
    };
    let (mut from, mut departure) = (edges[last].outward[1], reach(last));
    for (index, (edge, join)) in edges.iter().zip(joins).enumerate() {
        let (corner, to) = (edge.from, edge.outward[0]);
        let arrival = std::mem::replace(&mut departure, reach(index));
        match join {
            Join::Point | Join::Mitre(_) if arrival == departure && arrival == distance => {
                pen.go_to(corner + mitre([from, to]) * distance);
            }
            Join::Point => {
                pen.go_to(corner + from * arrival);
                pen.go_to(corner + from * distance);
                pen.go_to(corner + to * distance);
                pen.go_to(corner + to * departure);
            }
            Join::Round => {
                pen.go_to(corner + from * arrival);
                pen.go_to(corner + from * distance);
                arc(corner, distance, [from, to], pen.path);
                if departure < distance {
                    pen.go_to(corner + to * departure);
                }
            }
            Join::Mitre(_) => {
                pen.go_to(corner + mitre([from, to]) * arrival);
                pen.go_to(corner + mitre([from, to]) * departure);
            }
            Join::Loop => {
                pen.go_to(corner + from * arrival);
                pen.go_to(corner);
                pen.go_to(corner + to * departure);
            }
        }
        pen.control = (edge.control).map(|control| control + mitre(edge.outward) * distance);
        from = edge.outward[1];
    }
    if let Some(start) = pen.start {
        pen.go_to(start);
    }
    path.close();
}

/// Continues a path anticlockwise round a centre between two directions, by up to half a turn.
fn arc(centre: Point<f64>, radius: f64, [from, to]: [Vector<f64>; 2], path: &mut scan::Path) {
    // A quadratic over an angle a strays from the circle by about a⁴/128 of its radius, and that
    // is about (1 - cos a)²/30. Even small arcs go by eighths of a turn.
    let bend = 1.0 - from.dot(to);
    if bend < 0.3 && radius * bend * bend < 30.0 * TOLERANCE {
        // Just short of where the tangents meet, which gives it the area of the arc.
        let control = centre + (from + to) * (radius * (1.0 - 0.05 * bend * bend) / (2.0 - bend));
        return path.quad_to(control.to_array(), (centre + to * radius).to_array());
    }
    let middle = right_of(to - from).normalize();
    arc(centre, radius, [from, middle], path);
    arc(centre, radius, [middle, to], path);
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{PI, SQRT_2};

    use lyon::{
        geom::LineSegment,
        math::{Box2D, point},
        path::{Event, Path, Polygon, Winding, iterator::PathIterator},
    };

    use super::*;
    use crate::{
        font::{Font, GlyphId},
        raster::{GlyphOptions, Rasterizer, ScaledFont},
        scan::closed_contours,
    };

    fn grown(path: &Path, distance: f64) -> scan::Path {
        let path = scan::Path::from_lyon(path, [1.0, 0.0, 0.0, 1.0, 0.0, 0.0]);
        grow_path(&mut Converter::default(), &path, distance).unwrap()
    }

    /// The distance from any point to a path, by a plain search.
    fn distance_to(path: &Path) -> impl Fn(Point<f64>) -> f64 + use<> {
        let lines = path
            .iter()
            .flattened(0.001)
            .filter_map(|event| match event {
                Event::Begin { .. } => None,
                event => Some(LineSegment {
                    from: event.from().to_f64(),
                    to: event.to().to_f64(),
                }),
            });
        let lines = Vec::from_iter(lines.filter(|line| line.from != line.to));
        move |point| {
            let distances = lines
                .iter()
                .map(|line| line.square_distance_to_point(point));
            distances.fold(f64::MAX, f64::min).sqrt()
        }
    }

    /// The area of some squares, each given by its corner, side and direction, once grown.
    fn grown_area(squares: &[(f32, f32, Winding)], distance: f64) -> f64 {
        let mut path = Path::builder();
        for &(corner, side, winding) in squares {
            let square = Box2D::new(point(corner, corner), point(corner + side, corner + side));
            path.add_rectangle(&square, winding);
        }
        ink_of(&grown(&path.build(), distance))
    }

    fn ink_of(path: &scan::Path) -> f64 {
        let mut pixels = Vec::new();
        Converter::default().gray(path, &mut pixels).unwrap();
        pixels.iter().map(|&pixel| f64::from(pixel) / 255.0).sum()
    }

    #[test]
    fn corners_are_round_whichever_way_each_contour_winds() {
        let one = 100.0 + 4.0 * 30.0 + PI * 9.0;
        let mixed = [
            (0.0, 10.0, Winding::Positive),
            (30.0, 10.0, Winding::Negative),
        ];
        assert!((grown_area(&mixed, 3.0) - 2.0 * one).abs() < 0.2);
    }

    #[test]
    fn both_halves_of_a_contour_that_crosses_itself_grow() {
        let mut bow = Path::builder();
        let points = [(0.0, 0.0), (40.0, 40.0), (40.0, 0.0), (0.0, 40.0)].map(|(x, y)| point(x, y));
        bow.add_polygon(Polygon {
            points: &points,
            closed: true,
        });
        // Four corners of three eighths of a turn, and two hollow ones that each lose a square.
        let edge = 80.0 + 80.0 * SQRT_2;
        let area = 800.0 + edge * 3.0 + 1.5 * PI * 9.0 - 2.0 * 9.0;
        assert!((ink_of(&grown(&bow.build(), 3.0)) - area).abs() < 0.3);
    }

    #[test]
    fn a_hole_shrinks_and_then_closes() {
        let frame = [
            (0.0, 20.0, Winding::Negative),
            (6.0, 8.0, Winding::Positive),
        ];
        let outer = |distance: f64| 400.0 + 80.0 * distance + PI * distance * distance;
        assert!((grown_area(&frame, 3.0) - (outer(3.0) - 4.0)).abs() < 0.2);
        assert!((grown_area(&frame, 9.0) - outer(9.0)).abs() < 0.3);
    }

    #[test]
    fn real_glyphs_grow_to_just_the_points_within_the_distance() {
        let font = Font::from_bytes(dejavu::serif::italic()).unwrap();
        let (mut rasterizer, mut pixels) = (Rasterizer::new(), Vec::new());
        let cases = [
            (24.0, 1.5),
            (24.0, 9.0),
            (90.0, 20.0),
            (90.0, 7.0),
            (60.0, 100.0),
            (250.0, 45.0),
        ];
        for (character, (size, distance)) in "g&@ÅçW%ß8ξЖ§"
            .chars()
            .flat_map(|character| cases.map(|case| (character, case)))
        {
            let scaled = ScaledFont::new(&font, size, GlyphOptions::new()).unwrap();
            let path = rasterizer
                .outline(&scaled, font.glyph(character).unwrap())
                .unwrap()
                .to_path();
            let window = Converter::default()
                .gray(&grown(&path, distance), &mut pixels)
                .unwrap();
            let distance_to = distance_to(&path);
            for (index, &pixel) in (0..).zip(&pixels) {
                let x = f64::from(window.left) + f64::from(index % window.width) + 0.5;
                let centre = Point::new(
                    x,
                    f64::from(window.top) - f64::from(index / window.width) - 0.5,
                );
                let nearest = distance_to(centre);
                // A pixel reaches 0.71 from its centre, and no stroke is twice the distance thick.
                assert!(
                    nearest > distance - 0.75 || pixel == 255,
                    "{character} has a hole"
                );
                assert!(
                    nearest < distance + 0.75 || pixel == 0,
                    "{character} has a spike"
                );
            }
        }
    }

    #[test]
    fn the_edge_of_a_grown_glyph_keeps_its_distance() {
        let fonts = [
            dejavu::serif::italic(),
            dejavu::sans::extra_light(),
            font_test_data::NOTO_SERIF_DISPLAY_TRIMMED,
        ];
        let (mut rasterizer, mut converter) = (Rasterizer::new(), Converter::default());
        let (mut checked, mut worst) = (0, 0.0_f64);
        for font in fonts.map(|bytes| Font::from_bytes(bytes).unwrap()) {
            for (size, distance) in [(12.0, 1.0), (128.0, 3.0), (128.0, 11.0), (60.0, 100.0)] {
                let scaled = ScaledFont::new(&font, size, GlyphOptions::new()).unwrap();
                for glyph in (0..font.glyph_count().min(200)).map(GlyphId) {
                    let path = rasterizer.outline(&scaled, glyph).unwrap().to_path();
                    let distance_to = distance_to(&path);
                    let boundary = converter.boundary(&grown(&path, distance)).unwrap();
                    for curve in closed_contours(boundary, 1e-3).unwrap().concat() {
                        let middle = |axis: usize| {
                            (curve.from[axis] + curve.to[axis]) / 4.0 + curve.control[axis] / 2.0
                        };
                        for point in [curve.from, [middle(0), middle(1)]] {
                            worst = worst.max((distance_to(point.into()) - distance).abs());
                            assert!(worst < 2.0 * TOLERANCE, "{glyph:?} at {size}: {worst}");
                            checked += 1;
                        }
                    }
                }
            }
        }
        assert!(checked > 10_000);
    }
}
