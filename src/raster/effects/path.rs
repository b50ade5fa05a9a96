//! Grows a path by a distance.

use lyon::{
    algorithms::aabb::fast_bounding_box,
    geom::{Box2D, Point, Vector, vector},
    path::{Event, iterator::PathIterator},
};

use crate::{
    error::{Error, Result},
    scan,
};

/// How far the straight pieces that stand for a curve may stray from it, in pixels.
const TOLERANCE: f32 = 0.02;
/// The most contours times straight pieces in a path that is grown.
const MAX_WORK: usize = 1 << 26;
/// The furthest that a grown path may reach, which bounds the pieces of each curve.
const MAX_COORDINATE: f32 = 1_048_576.0;

type Contour = Vec<Point<f64>>;

/// A path whose ink is every point within `distance` of the ink of `path`.
///
/// Each contour moves outward, with arcs at its convex corners. At a sharp concave corner it goes
/// back through the original point; the loop that this makes only adds to the winding inside, so the
/// non-zero rule hides it.
pub(crate) fn grow_path(path: &lyon::path::Path, distance: f64) -> Result<scan::Path> {
    let bounds = fast_bounding_box(path.iter()).inflate(distance as f32, distance as f32);
    let corners = [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y];
    if !corners.iter().all(|value| value.abs() <= MAX_COORDINATE) {
        return Err(Error::limit("the glyph is too large to be outlined"));
    }
    let contours = flatten(path);
    if contours.len() * contours.iter().map(Vec::len).sum::<usize>() > MAX_WORK {
        return Err(Error::limit(
            "the glyph has too many contours to be outlined",
        ));
    }
    let mut grown = scan::Path::default();
    let mut corners = Vec::new();
    let boxes = Vec::from_iter(contours.iter().map(Box2D::from_points));
    for contour in &contours {
        corners.clear();
        corners.extend(contour.iter().map(|&at| Corner::new(at)));
        if !winds_forward(contour, &contours, &boxes) {
            corners.reverse();
        }
        grow_contour(&mut corners, distance, &mut grown);
    }
    Ok(grown)
}

fn flatten(path: &lyon::path::Path) -> Vec<Contour> {
    let mut contours: Vec<Contour> = Vec::new();
    for event in path.iter().flattened(TOLERANCE) {
        match (event, contours.last_mut()) {
            (Event::Begin { at }, _) => contours.push(vec![at.to_f64()]),
            (Event::Line { from, to }, Some(contour)) if from != to => contour.push(to.to_f64()),
            (Event::End { first, last, .. }, Some(contour)) if first == last => {
                contour.pop();
            }
            _ => {}
        }
    }
    contours.retain(|contour| contour.len() >= 3);
    contours
}

fn edges(contour: &[Point<f64>]) -> impl Iterator<Item = (Point<f64>, Point<f64>)> {
    let mut last = contour.last().copied().unwrap_or_default();
    contour
        .iter()
        .map(move |&point| (std::mem::replace(&mut last, point), point))
}

/// Whether the ink beside a contour has a positive winding number, and so is on its left. Fonts
/// wind either way, and a mirrored component can differ from the rest of its glyph.
fn winds_forward(contour: &[Point<f64>], all: &[Contour], boxes: &[Box2D<f64>]) -> bool {
    let length = |(from, to): &(Point<f64>, Point<f64>)| (*to - *from).square_length();
    let Some((from, to)) = edges(contour).max_by(|a, b| length(a).total_cmp(&length(b))) else {
        return true;
    };
    let (middle, aside) = (from.lerp(to, 0.5), right_of((to - from).normalize()) * 1e-3);
    let mut winding = 0;
    for point in [middle + aside, middle - aside] {
        for (other, _) in (all.iter().zip(boxes)).filter(|(_, bounds)| bounds.contains(point)) {
            for (from, to) in edges(other) {
                let rises = i32::from(to.y > point.y) - i32::from(from.y > point.y);
                if rises != 0 && (to - from).cross(point - from) * f64::from(rises) > 0.0 {
                    winding += rises;
                }
            }
        }
    }
    winding >= 0
}

fn right_of(direction: Vector<f64>) -> Vector<f64> {
    vector(direction.y, -direction.x)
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
    fn new(before: &Corner, after: &Corner, distance: f64) -> Self {
        let (sine, cosine) = (
            before.outward.cross(after.outward),
            before.outward.dot(after.outward),
        );
        let loss = -sine / (1.0 + cosine);
        let (shorter, longer) = (
            before.length.min(after.length),
            before.length.max(after.length),
        );
        // The tip of a spike turns half way round, which rounding can make look concave.
        if sine >= 0.0 || cosine < -1.0 + 1e-9 {
            let overshoot = distance * ((loss * loss + 1.0).sqrt() - 1.0);
            let is_slight = cosine > 0.0 && overshoot < f64::from(TOLERANCE);
            return if is_slight { Self::Point } else { Self::Round };
        }
        // Loops at each step of a flattened curve would all cross one another.
        let is_within_curve = loss < 0.25 && longer * loss < 8.0 * f64::from(TOLERANCE);
        if is_within_curve || 2.0 * distance * loss < shorter {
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

/// A point of a contour, and the edge that leaves it.
struct Corner {
    at: Point<f64>,
    length: f64,
    outward: Vector<f64>,
    join: Join,
}

impl Corner {
    fn new(at: Point<f64>) -> Self {
        Self {
            at,
            length: 0.0,
            outward: Vector::zero(),
            join: Join::Point,
        }
    }
}

fn grow_contour(corners: &mut [Corner], distance: f64, grown: &mut scan::Path) {
    let last = corners.len() - 1;
    let before = |index: usize| index.checked_sub(1).unwrap_or(last);
    for index in 0..=last {
        let (end, corner) = (corners[index].at, &mut corners[before(index)]);
        corner.length = (end - corner.at).length();
        corner.outward = right_of((end - corner.at) / corner.length);
    }
    for index in 0..=last {
        corners[index].join = Join::new(&corners[before(index)], &corners[index], distance);
    }
    // An edge stops where it has lost its whole length. Whatever lies beyond is nearer to another.
    let reach = |index: usize| {
        let next = &corners[if index == last { 0 } else { index + 1 }];
        let loss = corners[index].join.loss() + next.join.loss();
        if loss > 0.0 {
            distance.min(corners[index].length / loss)
        } else {
            distance
        }
    };
    let mut is_first = true;
    let mut line_to = |grown: &mut scan::Path, points: &[Point<f64>]| {
        for point in points {
            match std::mem::take(&mut is_first) {
                true => grown.move_to(point.to_array()),
                false => grown.line_to(point.to_array()),
            }
        }
    };
    let (mut from, mut departure) = (corners[last].outward, reach(last));
    for (
        index,
        &Corner {
            at: corner,
            outward: to,
            join,
            ..
        },
    ) in corners.iter().enumerate()
    {
        let arrival = std::mem::replace(&mut departure, reach(index));
        let mitre = (from + to) / (1.0 + from.dot(to));
        match join {
            Join::Point if arrival.min(departure) == distance => {
                line_to(grown, &[corner + mitre * distance])
            }
            Join::Point => {
                let far = [
                    from * arrival,
                    from * distance,
                    to * distance,
                    to * departure,
                ];
                line_to(grown, &far.map(|offset| corner + offset));
            }
            Join::Round => {
                line_to(grown, &[corner + from * arrival, corner + from * distance]);
                arc(corner, distance, [from, to], grown);
                if departure < distance {
                    line_to(grown, &[corner + to * departure]);
                }
            }
            Join::Mitre(_) => line_to(
                grown,
                &[corner + mitre * arrival, corner + mitre * departure],
            ),
            Join::Loop => line_to(
                grown,
                &[corner + from * arrival, corner, corner + to * departure],
            ),
        }
        from = to;
    }
    grown.close();
}

/// Continues a path anticlockwise round a centre between two directions, by up to half a turn.
fn arc(centre: Point<f64>, radius: f64, [from, to]: [Vector<f64>; 2], path: &mut scan::Path) {
    // A quadratic over an angle a strays from the circle by about a⁴/128 of its radius, and that
    // is about (1 - cos a)²/30. Even small arcs go by eighths of a turn.
    let bend = 1.0 - from.dot(to);
    if bend < 0.3 && radius * bend * bend < 30.0 * f64::from(TOLERANCE) {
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
    use std::f64::consts::PI;

    use lyon::{
        geom::LineSegment,
        math::{Box2D, point},
        path::{Path, Winding},
    };

    use super::*;
    use crate::{
        font::Font,
        raster::{GlyphOptions, Rasterizer, ScaledFont},
    };

    /// The area of some squares, each given by its corner, side and direction, once grown.
    fn grown_area(squares: &[(f32, f32, Winding)], distance: f64) -> f64 {
        let mut path = Path::builder();
        for &(corner, side, winding) in squares {
            let square = Box2D::new(point(corner, corner), point(corner + side, corner + side));
            path.add_rectangle(&square, winding);
        }
        let (grown, mut pixels) = (grow_path(&path.build(), distance).unwrap(), Vec::new());
        scan::Converter::default()
            .gray(&grown, &mut pixels)
            .unwrap();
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
            let window = scan::Converter::default()
                .gray(&grow_path(&path, distance).unwrap(), &mut pixels)
                .unwrap();
            let contours = flatten(&path);
            for (index, &pixel) in (0..).zip(&pixels) {
                let x = f64::from(window.left) + f64::from(index % window.width) + 0.5;
                let centre = Point::new(
                    x,
                    f64::from(window.top) - f64::from(index / window.width) - 0.5,
                );
                let edges = contours.iter().flat_map(|contour| edges(contour));
                let nearest = edges
                    .map(|(from, to)| LineSegment { from, to }.distance_to_point(centre))
                    .fold(f64::MAX, f64::min);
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
}
