mod area;
mod lcd;
mod mono;

use super::{Converter, Path, Window};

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

fn gray(path: &Path) -> (Window, Vec<u8>) {
    let mut pixels = Vec::new();
    (
        Converter::default().gray(path, &mut pixels).unwrap(),
        pixels,
    )
}
