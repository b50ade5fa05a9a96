//! Cuts contours into edges that can each be moved outward in one piece.

use lyon::geom::{Box2D, Point, QuadraticBezierSegment, Vector, vector};

use crate::scan::Curve;

/// How far a moved edge may stray from where its curve should go, in pixels.
pub(super) const TOLERANCE: f64 = 0.02;

type Quadratic = QuadraticBezierSegment<f64>;

/// A line, or a gentle curve. Ink is on its left.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub from: Point<f64>,
    pub control: Option<Point<f64>>,
    /// At its start and at its end.
    pub outward: [Vector<f64>; 2],
    /// For a curve, the least that a leg can be once it has moved.
    pub length: f64,
}

pub(super) fn right_of(direction: Vector<f64>) -> Vector<f64> {
    vector(direction.y, -direction.x)
}

fn quadratic(curve: &Curve) -> Quadratic {
    Quadratic {
        from: curve.from.into(),
        ctrl: curve.control.into(),
        to: curve.to.into(),
    }
}

/// A path's contours, each with the box around it.
pub(super) struct Contours {
    curves: Vec<Curve>,
    contours: Vec<(std::ops::Range<usize>, Box2D<f64>)>,
}

impl Contours {
    pub fn new(contours: impl Iterator<Item = impl Iterator<Item = Curve>>) -> Self {
        let mut curves = Vec::new();
        let contours = Vec::from_iter(contours.map(|contour| {
            let first = curves.len();
            curves.extend(contour);
            let ends = curves[first..].iter().map(|curve| Point::from(curve.to));
            (first..curves.len(), Box2D::from_points(ends))
        }));
        Self { curves, contours }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&[Curve], &Box2D<f64>)> {
        (self.contours.iter()).map(|(range, bounds)| (&self.curves[range.clone()], bounds))
    }

    pub fn curve_count(&self) -> usize {
        self.curves.len()
    }

    /// The edges of one of the contours, to be moved by `distance`. Stops soon after `most` of them.
    pub fn cut(&self, contour: &[Curve], distance: f64, most: usize, edges: &mut Vec<Edge>) {
        let is_forward = self.winds_forward(contour);
        edges.clear();
        for index in 0..contour.len() {
            let curve = match is_forward {
                true => quadratic(&contour[index]),
                false => quadratic(&contour[contour.len() - 1 - index]).flip(),
            };
            add_edges(curve, distance, edges);
            if edges.len() > most {
                return;
            }
        }
    }

    /// Whether the ink beside a contour has a positive winding number, and so is on its left. Fonts
    /// wind either way, and a mirrored component can differ from the rest of its glyph.
    fn winds_forward(&self, contour: &[Curve]) -> bool {
        let chord = |curve: &Quadratic| curve.to - curve.from;
        let by_length = |a: &Quadratic, b: &Quadratic| {
            (chord(a).square_length()).total_cmp(&chord(b).square_length())
        };
        let Some(longest) = contour.iter().map(quadratic).max_by(by_length) else {
            return true;
        };
        // Half way along, a quadratic runs as its chord does.
        let (middle, aside) = (
            longest.sample(0.5),
            right_of(chord(&longest).normalize()) * 1e-3,
        );
        self.winding(middle + aside) + self.winding(middle - aside) >= 0
    }

    fn winding(&self, point: Point<f64>) -> i32 {
        let around = self.iter().filter(|(_, bounds)| bounds.contains(point));
        let mut winding = 0;
        for curve in around.flat_map(|(curves, _)| curves) {
            let rises = i32::from(curve.to[1] > point.y) - i32::from(curve.from[1] > point.y);
            if rises != 0 && curve.across(1, point.y) > point.x {
                winding += rises;
            }
        }
        winding
    }
}

/// Halves a curve until each part can move as a curve, or is as good as its chord.
fn add_edges(curve: Quadratic, distance: f64, edges: &mut Vec<Edge>) {
    let (first, second) = (curve.ctrl - curve.from, curve.to - curve.ctrl);
    let (chord, turn) = (curve.to - curve.from, first.cross(second));
    let length = chord.length();
    let bulge = turn.abs() / (2.0 * length);
    if bulge > TOLERANCE / 8.0 {
        let (a, b) = (first.length(), second.length());
        let outward = [right_of(first) / a, right_of(second) / b];
        // Moving the legs of a curve that turns by φ leaves it at most φ²k² + φ⁴/128 of the distance
        // astray, where k is (√a − √b)/(√a + √b). `bend` is about φ².
        let bend = 2.0 - 2.0 * outward[0].dot(outward[1]);
        let mean = 2.0 * (a * b).sqrt();
        let stray = distance * bend * ((a + b - mean) / (a + b + mean) + bend / 100.0);
        // A hollow curve that moved as far as its radius would turn inside out.
        let shorter = a.min(b);
        let has_room = 0.8 * shorter * shorter * shorter > -turn * distance;
        if bend < 0.5 && stray < TOLERANCE && has_room {
            return edges.push(Edge {
                from: curve.from,
                control: Some(curve.ctrl),
                outward,
                length: shorter / 2.0,
            });
        }
    }
    if bulge > TOLERANCE {
        let (before, after) = curve.split(0.5);
        add_edges(before, distance, edges);
        add_edges(after, distance, edges);
    } else {
        edges.push(Edge {
            from: curve.from,
            control: None,
            outward: [right_of(chord) / length; 2],
            length,
        });
    }
}
