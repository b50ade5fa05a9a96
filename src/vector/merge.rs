//! A path without the edges that lie within its ink.

use lyon::{
    algorithms::aabb::fast_bounding_box,
    geom::vector,
    math::{Box2D, point},
    path::{Event, Path, PathEvent, path::Builder},
};

use crate::{
    error::{Error, Result},
    scan::{self, Converter, Curve, closed_contours, is_finite},
};

/// Contours that touch are merged at the scale at which they just fit this many pixels.
const ROOM: [f64; 2] = [8192.0, 256.0];
/// Edges this many of those pixels apart count as one.
const TOLERANCE: f64 = 1.0 / 256.0;
/// The most comparisons of boxes and steps of the scan converter for one path.
const MAX_STEPS: usize = 1 << 30;
const MAX_CURVES: usize = 1 << 24;

/// The edge of all that a path fills by the non-zero rule, as contours that do not cross.
///
/// Glyphs overlap each other and their underlines, and those of variable fonts are built from
/// overlapping strokes. Merge such a path before you stroke or extrude it. Outer contours get a
/// positive area and holes a negative one. Curves stay curves, but cubic ones become quadratic.
///
/// ```
/// use gridfit::{Style, Text, TriangleMesh, merge_overlaps, path::Event};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let text = Text::new("III").with_style(Style::new().with_strikeout(true));
/// let edge = merge_overlaps(&fonts.layout(&text)?.to_path()?)?;
/// assert_eq!(edge.iter().filter(|event| matches!(event, Event::Begin { .. })).count(), 1);
/// let line = TriangleMesh::stroke(&edge, 0.5, 0.05)?;
/// # Ok::<(), gridfit::Error>(())
/// ```
///
/// # Errors
///
/// If the path is not finite, or contours that touch are past the limits of one glyph's outline.
pub fn merge_overlaps(path: &Path) -> Result<Path> {
    let (mut merged, mut converter) = (Path::builder(), Converter::default());
    let (mut steps, mut curves) = (0, 0);
    for cluster in clusters(contours(path)?, &mut steps)? {
        let bounds = cluster.bounds.to_f64();
        let fit = (ROOM[0] / bounds.width()).min(ROOM[1] / bounds.height());
        // A power of two moves no point.
        let scale = libm::exp2(libm::log2(fit).floor().clamp(-200.0, 200.0));
        let origin = bounds.min;
        let matrix = [scale, 0.0, 0.0, -scale, -origin.x * scale, origin.y * scale];
        let pixels = scan::Path::from_lyon(&Path::from_iter(cluster.events), matrix);
        let boundary = converter.boundary(&pixels)?;
        curves += boundary.len();
        for contour in closed_contours(boundary, TOLERANCE)? {
            add_contour(&mut merged, &contour, |[x, y]| {
                // Rounding must not carry a point past the largest `f32`.
                let point = origin + vector(x, -y) / scale;
                point.clamp(bounds.min, bounds.max).to_array()
            });
        }
        steps += converter.steps();
        if steps > MAX_STEPS || curves > MAX_CURVES {
            return Err(too_much());
        }
    }
    Ok(merged.build())
}

fn too_much() -> Error {
    Error::limit("the path has too many contours or crossings to merge: split it")
}

/// One contour, or several whose boxes touch.
struct Cluster {
    events: Vec<PathEvent>,
    bounds: Box2D,
}

/// The contours that can hold ink.
fn contours(path: &Path) -> Result<Vec<Cluster>> {
    let (mut contours, mut events) = (Vec::new(), Vec::new());
    for event in path {
        events.push(event);
        if !is_finite(event) {
            return Err(Error::invalid_argument("the path is not finite"));
        } else if let Event::End { .. } = event {
            let events = std::mem::take(&mut events);
            let bounds = fast_bounding_box(events.iter().copied());
            if !bounds.is_empty() {
                contours.push(Cluster { events, bounds });
            }
        }
    }
    Ok(contours)
}

/// Groups contours so that no two groups touch, which lets a page be merged a glyph at a time.
fn clusters(mut contours: Vec<Cluster>, steps: &mut usize) -> Result<Vec<Cluster>> {
    // Glyphs that are meant to abut may be a rounding error apart.
    let padded = |bounds: Box2D| {
        let margin = bounds.height() * (TOLERANCE / ROOM[1]) as f32;
        bounds.inflate(margin, margin)
    };
    contours.sort_by(|a, b| padded(a.bounds).min.y.total_cmp(&padded(b.bounds).min.y));
    let (mut done, mut open) = (Vec::new(), Vec::<Cluster>::new());
    for mut next in contours {
        let reach = padded(next.bounds);
        done.extend(open.extract_if(.., |other| padded(other.bounds).max.y < reach.min.y));
        *steps += open.len();
        if *steps > MAX_STEPS {
            return Err(too_much());
        }
        for mut other in open.extract_if(.., |other| touch(padded(other.bounds), reach)) {
            if other.events.len() > next.events.len() {
                std::mem::swap(&mut other, &mut next);
            }
            next.events.append(&mut other.events);
            next.bounds = next.bounds.union(&other.bounds);
        }
        open.push(next);
    }
    done.append(&mut open);
    Ok(done)
}

fn touch(a: Box2D, b: Box2D) -> bool {
    a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y
}

/// Adds a contour, unless it is a speck that rounding left behind.
fn add_contour(path: &mut Builder, curves: &[Curve], place: impl Fn([f64; 2]) -> [f64; 2]) {
    let is_near = |a: [f64; 2], b: [f64; 2], axis: usize| (a[axis] - b[axis]).abs() <= TOLERANCE;
    let is_same = |a, b| is_near(a, b, 0) && is_near(a, b, 1);
    let start = curves[0].from;
    let is_flat = |axis| {
        let mut ends = curves.iter().flat_map(|curve| [curve.from, curve.to]);
        ends.all(|end| is_near(end, start, axis))
    };
    if is_flat(0) || is_flat(1) {
        return;
    }
    let at = |position| {
        let [x, y] = place(position);
        point(x as f32, y as f32)
    };
    path.begin(at(start));
    let mut pen = start;
    for &Curve { from, control, to } in curves {
        if !is_same(pen, from) {
            path.line_to(at(from));
            pen = from;
        }
        if is_same(pen, to) {
            continue;
        } else if is_same(control, [0, 1].map(|axis| from[axis].midpoint(to[axis]))) {
            path.line_to(at(to));
        } else {
            path.quadratic_bezier_to(at(control), at(to));
        }
        pen = to;
    }
    path.close();
}
