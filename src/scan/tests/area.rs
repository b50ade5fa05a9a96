//! Exact coverage, against areas worked out by hand and a slow reference.

use std::f64::consts::TAU;

use fearless_simd::Level;

use super::{
    gray, polygons, rectangle,
    reference::{assert_exact, reference},
    tangle,
};
use crate::{
    random::Random,
    scan::{Converter, Path, Window},
};

#[test]
fn a_rectangle_covers_its_share_of_each_pixel() {
    let (window, pixels) = gray(&polygons(&[&rectangle(-0.5, 0.0, 1.25, 1.5)]));
    assert_eq!(
        window,
        Window {
            left: -1,
            top: 2,
            width: 3,
            height: 2
        }
    );
    assert_eq!(pixels, [64, 128, 32, 128, 255, 64]);
}

#[test]
fn a_parabola_covers_two_thirds_of_its_box() {
    let mut path = Path::default();
    path.quad_to([0.5, 2.0], [1.0, 0.0]);
    path.close();
    assert_eq!(gray(&path).1, [170]);
}

#[test]
fn overlapping_ink_counts_once() {
    let (left, bottom) = (rectangle(0.0, 0.0, 0.4, 1.0), rectangle(0.0, 0.0, 1.0, 0.4));
    let pixel = |contours: &[&[[f64; 2]]]| gray(&polygons(contours)).1[0];
    assert_eq!(pixel(&[&left, &left]), 102, "coincident");
    assert_eq!(pixel(&[&left, &bottom]), 163, "crossing");
    assert_eq!(
        pixel(&[&left, &rectangle(1.0, 0.0, 0.4, 1.0)]),
        255,
        "abutting, opposite"
    );
    assert_eq!(
        pixel(&[&left, &rectangle(1.0, 0.0, 0.6, 1.0)]),
        204,
        "apart, opposite"
    );
    assert_eq!(
        pixel(&[&left, &rectangle(0.1, 0.25, 0.3, 0.75)]),
        102,
        "nested"
    );
    assert_eq!(
        pixel(&[&left, &rectangle(0.3, 0.1, 0.1, 0.9)]),
        61,
        "a hole"
    );
    assert_eq!(
        pixel(&[&[[0.0, 0.0], [0.8, 1.0], [0.8, 0.0], [0.0, 1.0]]]),
        102,
        "a bow tie"
    );
}

#[test]
fn random_tangles_are_exact() {
    let mut random = Random(3);
    for (steps, step, count) in [
        (5, 0.5, 1200),
        (9, 1.0, 500),
        (640, 1.0 / 64.0, 500),
        (999, 0.093, 8),
    ] {
        for _ in 0..count {
            assert_exact(&tangle(&mut random, steps, step));
        }
    }
}

#[test]
fn a_crossing_level_with_an_unrelated_peak_is_not_missed() {
    let mut path = polygons(&[&[[2.0, 0.0], [2.5, 3.0], [3.0, 0.0]]]);
    path.move_to([2.0, 1.0]);
    path.quad_to([0.0, 5.0], [-1.0, 7.0]);
    path.line_to([-2.0, -1.0]);
    path.quad_to([0.0, 3.0], [6.0, 7.0]);
    path.line_to([-2.0, 6.0]);
    path.close();
    assert_exact(&path);
}

/// Barely bent edges cross a little above or below where their chords do, and specks stop the sweep
/// between the two heights.
#[test]
fn edges_that_cross_at_a_slight_angle_change_places() {
    let mut random = Random(5);
    for _ in 0..300 {
        let mut signed = |most: f64| most * (random.below(2001) as f64 / 1000.0 - 1.0);
        let (lean, mut path) = (signed(0.01), Path::default());
        // They part by two pixels after their first four, so a wrong order shows.
        for side in [-1.0, 1.0] {
            path.move_to([-side * lean, -2.0]);
            path.quad_to([signed(4e-5), 0.0], [side * lean, 2.0]);
            path.line_to([side * lean.signum(), 6.0]);
            path.line_to([3.0 * side, 6.0]);
            path.line_to([3.0 * side, -2.0]);
        }
        for left in [4.0, 6.0, 8.0] {
            let bottom = signed(4e-5 / lean.abs().max(1e-4));
            path.move_to([left, bottom]);
            path.line_to([left + 1.0, bottom]);
            path.line_to([left, 7.0]);
        }
        path.close();
        assert_exact(&path);
    }
}

/// Upright strokes on a coarse grid, as hinting leaves them: they touch, abut and overlap.
#[test]
fn boxes_that_touch_are_exact() {
    let mut random = Random(7);
    let (mut converter, mut proved) = (Converter::default(), 0);
    for _ in 0..600 {
        let mut strokes = Vec::new();
        for _ in 0..2 + random.below(3) {
            let (x, y) = (random.below(12) as f64 * 0.3, random.below(5) as f64 * 0.6);
            let (width, height) = (
                0.4 + random.below(4) as f64 * 0.25,
                random.below(3) as f64 * 0.6,
            );
            let mut stroke = rectangle(
                x,
                (y * 64.0).round() / 64.0,
                x + width,
                ((y + height) * 64.0).round() / 64.0,
            );
            if random.below(8) == 0 {
                stroke.reverse();
            }
            strokes.push(stroke);
        }
        let path = polygons(&strokes.iter().map(|stroke| &stroke[..]).collect::<Vec<_>>());
        assert_exact(&path);
        let bounds = path.bounds().unwrap().unwrap();
        let is_simple = converter
            .contacts
            .is_simple(Level::new(), &path, bounds)
            .unwrap();
        proved += usize::from(is_simple && !converter.contacts.cuts().is_empty());
    }
    assert!(proved > 50, "only {proved} touching paths needed no sweep");
}

#[test]
fn pairs_are_found_among_hundreds_of_pieces() {
    let mut random = Random(8);
    for count in [15, 16, 17, 33, 40, 70] {
        let mut boxes: Vec<_> = (0..count)
            .map(|index| (f64::from(index % 9) * 0.9, f64::from(index / 9) * 0.9))
            .map(|(x, y)| rectangle(x, y, x + 0.5, y + 0.5))
            .collect();
        let [[x, y], ..] = boxes[random.below(boxes.len())];
        boxes.insert(
            random.below(boxes.len()),
            rectangle(x + 0.1, y + 0.2, x + 0.7, y + 0.4),
        );
        assert_exact(&polygons(
            &boxes.iter().map(|corners| &corners[..]).collect::<Vec<_>>(),
        ));
    }
}

/// Rounding decides which row such a curve is in, and must not make it skip a column.
#[test]
fn long_curves_that_graze_a_row_or_a_column_leave_no_streak() {
    for (length, rise) in [
        (3000.0, 1e-4),
        (8000.0, 2e-3),
        (7000.0, 0.3),
        (500.0, 1.0 / 64.0),
    ] {
        for end in [1.0, 1.0 + 1e-7, 1.0 - 1e-7] {
            for (control, is_upright) in [(0.0, false), (1.0, false), (0.0, true), (1.0, true)] {
                let place = |x: f64, y: f64| if is_upright { [y, x] } else { [x, y] };
                let mut path = Path::default();
                path.move_to(place(0.0, end - rise));
                path.quad_to(
                    place(length / 2.0, end - rise * control),
                    place(length, end),
                );
                path.line_to(place(length, 3.0));
                path.line_to(place(0.0, 3.0));
                path.close();
                let (window, pixels) = gray(&path);
                let total: f64 = pixels.iter().map(|&level| f64::from(level) / 255.0).sum();
                let area = length * (3.0 - end + rise * (1.0 + control) / 3.0);
                assert!((total - area).abs() < length / 500.0, "{total} for {area}");
                let (width, height) = (window.width as usize, window.height as usize);
                let is_solid = |index: usize| {
                    if is_upright {
                        index % width + 2 >= width
                    } else {
                        index / width < 2
                    }
                };
                let streak =
                    (0..width * height).find(|&index| is_solid(index) && pixels[index] != 255);
                assert_eq!(
                    streak.map(|index| (index, pixels[index])),
                    None,
                    "{length} {end} {control} {is_upright}"
                );
            }
        }
    }
}

/// Rounding puts such an edge now in one column and now in the next.
#[test]
fn a_long_edge_that_crosses_a_column_at_a_slight_angle_leaves_no_streak() {
    for (from, to) in [
        (2.99999, 3.001),
        (3.001, 2.99999),
        (2.999, 3.001),
        (3.002, 2.998),
    ] {
        let mut path = Path::default();
        path.move_to([from, 8099.0]);
        path.quad_to([3.0, 7831.0], [to, 685.0]);
        path.line_to([1.0, 685.0]);
        path.line_to([1.0, 8099.0]);
        path.close();
        let (window, pixels) = gray(&path);
        assert_eq!((window.left, window.width), (1, 3));
        let streak = pixels
            .chunks(3)
            .find(|row| row[0] != 255 || row[1] < 254 || row[2] > 1);
        assert_eq!(streak, None, "{from} to {to}");
    }
}

#[test]
fn cubics_are_as_exact_as_quadratics() {
    let points = [[0.3, 0.1], [40.0, 70.0], [-25.0, 55.0], [21.0, 0.6]];
    let (mut curved, mut flattened) = (Path::default(), Path::default());
    curved.move_to(points[0]);
    curved.cubic_to(points[1], points[2], points[3]);
    curved.close();
    flattened.move_to(points[0]);
    for t in (1..=1000).map(|step| f64::from(step) / 1000.0) {
        let weights = [
            (1.0 - t).powi(3),
            3.0 * t * (1.0 - t).powi(2),
            3.0 * t * t * (1.0 - t),
            t.powi(3),
        ];
        flattened.line_to([0, 1].map(|axis| {
            points
                .iter()
                .zip(weights)
                .map(|(point, weight)| point[axis] * weight)
                .sum()
        }));
    }
    flattened.close();
    let (window, pixels) = gray(&curved);
    let mut errors = pixels
        .iter()
        .zip(reference(&flattened, window))
        .map(|(&ours, area)| (f64::from(ours) - area).abs());
    assert!(errors.all(|error| error < 0.75));
}

#[test]
fn overlaps_are_exact_among_thousands_of_pieces() {
    // Long and flat, since the reference is slow for each row.
    let lens = |left: f64, height: f64| {
        let point = |step: u32| {
            let x = f64::from(step.min(1400 - step)) / 2.0;
            [left + x, height * (f64::from(step) / 1400.0 * TAU).sin()]
        };
        Vec::from_iter((0..1400).map(point))
    };
    let lenses = [lens(0.0, 0.9), lens(110.3, 0.7), lens(230.6, -0.8)];
    assert_exact(&polygons(&[&lenses[0], &lenses[1], &lenses[2]]));
}
