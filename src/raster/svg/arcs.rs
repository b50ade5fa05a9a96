//! What an element's arcs cost. usvg cuts a larger arc into more curves, up to millions.

use resvg::usvg::roxmltree::{Document, Node};
use svgtypes::{Length, LengthUnit, NumberListParser, PathParser, PathSegment};

/// What usvg's coordinates can hold.
const ANY_LENGTH: f64 = f32::MAX as f64;
/// The largest of the absolute units.
const INCH: f64 = 96.0;

/// The most that 100% can be, anywhere in the document.
pub(super) fn largest_viewport(document: &Document) -> f64 {
    let viewports = (document.descendants())
        .filter(|node| ["svg", "symbol", "use", "marker"].contains(&node.tag_name().name()));
    let sides = viewports.flat_map(|node| node.attributes());
    let sides = sides.map(|side| match side.name() {
        "viewBox" => NumberListParser::from(side.value())
            .map_while(Result::ok)
            .fold(0.0, f64::max),
        // Viewports that each enlarge the one around them have no bound.
        "width" | "height" => match side.value().parse::<Length>() {
            Ok(it) if it.unit == LengthUnit::Percent && it.number > 100.0 => ANY_LENGTH,
            _ => length(side.value(), 0.0),
        },
        _ => 0.0,
    });
    sides.fold(100.0, f64::max)
}

/// As so many bytes of text.
pub(super) fn cost(node: Node, viewport: f64) -> f64 {
    let is_rounded = ["circle", "ellipse", "rect"].contains(&node.tag_name().name());
    let costs = node.attributes().map(|it| match it.name() {
        "r" | "rx" | "ry" if is_rounded => cost_of_radius(length(it.value(), viewport)),
        "d" | "path" if it.value().contains(['a', 'A']) => cost_of_path(it.value()),
        _ => 0.0,
    });
    costs.sum()
}

/// No less than the length in the document's units.
fn length(text: &str, viewport: f64) -> f64 {
    let length = text.parse::<Length>().unwrap_or_default();
    length.number.abs()
        * match length.unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::Percent => viewport / 100.0,
            // OpenType forbids them, and a style sheet can make them any size.
            LengthUnit::Em | LengthUnit::Ex => ANY_LENGTH,
            _ => INCH,
        }
}

fn cost_of_path(data: &str) -> f64 {
    use PathSegment as S;
    // No point so far is further than this from the origin.
    let (mut reach, mut cost) = (0.0, 0.0);
    for segment in PathParser::from(data).map_while(Result::ok) {
        reach += match segment {
            S::ClosePath { .. } => 0.0,
            S::HorizontalLineTo { x: step, .. } | S::VerticalLineTo { y: step, .. } => step.abs(),
            S::MoveTo { x, y, .. }
            | S::LineTo { x, y, .. }
            | S::CurveTo { x, y, .. }
            | S::SmoothCurveTo { x, y, .. }
            | S::Quadratic { x, y, .. }
            | S::SmoothQuadratic { x, y, .. }
            | S::EllipticalArc { x, y, .. } => x.abs() + y.abs(),
        };
        if let S::EllipticalArc { rx, ry, .. } = segment {
            let (short, long) = (rx.abs().min(ry.abs()), rx.abs().max(ry.abs()));
            // An ellipse grows until it spans the arc's ends. One with no width is a line.
            if short > 1e-5 {
                cost += cost_of_radius(long.max(reach * long / short));
            }
        }
    }
    cost
}

/// A whole turn takes this many curves, and the parser moves them all up as it takes each.
fn cost_of_radius(radius: f64) -> f64 {
    let curves = libm::pow(12.0 * radius, 1.0 / 6.0);
    curves * (8.0 + curves / 16.0)
}
