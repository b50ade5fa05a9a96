//! The true area, worked out slowly.

use super::gray;
use crate::scan::{Curve, Path, Window};

/// Non-zero coverage from 0 to 255, by many scan lines and one crossing at a time.
pub(super) fn reference(path: &Path, window: Window) -> Vec<f64> {
    const LINES: i32 = 2048;
    let mut heights: Vec<f64> = (0..=window.height as i32 * LINES)
        .map(|line| f64::from(window.top) - f64::from(line) / f64::from(LINES))
        .chain(path.pieces().iter().map(|piece| piece.from[1].into()))
        .collect();
    heights.sort_by(f64::total_cmp);
    heights.dedup();
    let mut areas = vec![0.0; window.area()];
    for slab in heights.windows(2) {
        let y = (slab[0] + slab[1]) / 2.0;
        let met = path
            .pieces()
            .iter()
            .filter(|piece| (f64::from(piece.from[1]) < y) != (f64::from(piece.to[1]) < y));
        let mut crossings: Vec<(f64, i32)> = met
            .map(|piece| {
                (
                    Curve::from(&piece).across(1, y) - f64::from(window.left),
                    if piece.rises() { 1 } else { -1 },
                )
            })
            .collect();
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let row = (f64::from(window.top) - y) as usize * window.width as usize;
        let mut winding = 0;
        for span in crossings.windows(2) {
            winding += span[0].1;
            for column in (span[0].0 as usize
                ..(span[1].0.ceil() as usize).min(window.width as usize))
                .filter(|_| winding != 0)
            {
                let width = span[1].0.min(column as f64 + 1.0) - span[0].0.max(column as f64);
                areas[row + column] += 255.0 * width * (slab[1] - slab[0]);
            }
        }
    }
    areas
}

#[track_caller]
pub(super) fn assert_exact(path: &Path) {
    let (window, pixels) = gray(path);
    for (index, (&ours, area)) in pixels.iter().zip(reference(path, window)).enumerate() {
        let (x, y) = (
            window.left + index as i32 % window.width as i32,
            window.top - index as i32 / window.width as i32 - 1,
        );
        assert!(
            (f64::from(ours) - area).abs() < 0.6,
            "{ours} for {area} at ({x}, {y}) of {:?}",
            path.pieces().iter().collect::<Vec<_>>()
        );
    }
}
