mod area;
mod lcd;
mod limits;
mod mono;
mod reference;
mod twins;

use super::{Converter, Path, Window};
use crate::random::Random;

/// A path of polygons, each a list of x and y.
pub(super) fn polygons(contours: &[&[[f64; 2]]]) -> Path {
    let mut path = Path::default();
    for contour in contours {
        path.move_to(contour[0]);
        contour[1..].iter().for_each(|&point| path.line_to(point));
    }
    path.close();
    path
}

/// Clockwise, unless the sides are given the other way round.
fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> [[f64; 2]; 4] {
    [[left, bottom], [left, top], [right, top], [right, bottom]]
}

/// Contours of lines and curves whose points lie on a grid, so that many coincide.
fn tangle(random: &mut Random, steps: usize, step: f64) -> Path {
    let mut path = Path::default();
    let point = |random: &mut Random| {
        [
            random.below(steps) as f64 * step - 2.0,
            random.below(steps) as f64 * step - 1.0,
        ]
    };
    for _ in 0..=random.below(3) {
        path.move_to(point(random));
        for _ in 0..2 + random.below(4) {
            match random.below(2) {
                0 => path.line_to(point(random)),
                _ => path.quad_to(point(random), point(random)),
            }
        }
    }
    path.close();
    path
}

fn gray(path: &Path) -> (Window, Vec<u8>) {
    let mut pixels = Vec::new();
    (
        Converter::default().gray(path, &mut pixels).unwrap(),
        pixels,
    )
}
