//! Cuts contours into edges that can each be moved outward in one piece.

use lyon::geom::{Point, QuadraticBezierSegment, Vector, vector};

use crate::scan::Curve;

/// How far a moved edge may stray from where its curve should go, in pixels.
pub(super) const TOLERANCE: f64 = 0.02;
/// Less than this is no bulge, and no gap.
pub(super) const SLIGHT: f64 = TOLERANCE / 8.0;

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

/// Whether contours that do not overlap have ink on their left. Fonts wind either way.
pub(super) fn winds_forward(curves: impl Iterator<Item = Curve>) -> bool {
    let area = |curve: Quadratic| {
        let (from, chord) = (curve.from.to_vector(), curve.to - curve.from);
        from.cross(chord) + (curve.ctrl - curve.from).cross(chord) * (2.0 / 3.0)
    };
    curves.map(|curve| area(quadratic(&curve))).sum::<f64>() >= 0.0
}

/// Adds the edges of a contour that is to move by `distance`. Stops soon after `most` of them.
pub(super) fn cut(
    contour: impl DoubleEndedIterator<Item = Curve>,
    is_forward: bool,
    distance: f64,
    most: usize,
    edges: &mut Vec<Edge>,
) {
    let mut curves = contour.map(|curve| quadratic(&curve));
    while edges.len() <= most
        && let Some(curve) = match is_forward {
            true => curves.next(),
            false => curves.next_back().map(|curve| curve.flip()),
        }
    {
        add_edges(curve, distance, edges);
    }
}

/// Halves a curve until each part can move as a curve, or is as good as its chord.
fn add_edges(curve: Quadratic, distance: f64, edges: &mut Vec<Edge>) {
    let (first, second) = (curve.ctrl - curve.from, curve.to - curve.ctrl);
    let (chord, turn) = (curve.to - curve.from, first.cross(second));
    let length = chord.length();
    let bulge = turn.abs() / (2.0 * length);
    if bulge > SLIGHT {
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
