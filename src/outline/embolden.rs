//! Synthetic bold.

use super::{Outline, OutlinePoint};

impl Outline {
    /// Widens every stroke by `amount`, to the right. Heights stay, so hinting survives.
    pub(crate) fn embolden(&mut self, amount: f32) {
        let twice_area: f32 = (self.contour_ranges())
            .flat_map(|range| {
                let points = &self.points[range];
                points
                    .iter()
                    .zip(points.iter().cycle().skip(1))
                    .map(|(a, b)| a.x * b.y - b.x * a.y)
            })
            .sum();
        // On an anticlockwise outline, edges that rise face right.
        let facing = 1f32.copysign(twice_area);
        let mut start = 0;
        for &last in &self.contours {
            widen(&mut self.points[start..=last as usize], amount, facing);
            start = last as usize + 1;
        }
    }
}

fn direction(from: OutlinePoint, to: OutlinePoint) -> Option<[f32; 2]> {
    let (x, y) = (to.x - from.x, to.y - from.y);
    let length = libm::hypotf(x, y);
    (length > 0.0).then(|| [x / length, y / length])
}

/// Moves each point by the horizontal part of its mitre. Points that coincide move together.
fn widen(points: &mut [OutlinePoint], amount: f32, facing: f32) {
    let first = points[0];
    let wrapping_in = points
        .iter()
        .rev()
        .find_map(|&point| direction(point, first));
    let wrapping_out = points.iter().find_map(|&point| direction(first, point));
    let (Some(mut arriving), Some(wrapping_out)) = (wrapping_in, wrapping_out) else {
        return;
    };
    let mut index = 0;
    while let Some(&point) = points.get(index) {
        let count = points[index..]
            .iter()
            .take_while(|&&other| direction(point, other).is_none())
            .count();
        let next = points.get(index + count).copied().unwrap_or(first);
        let leaving = direction(point, next).unwrap_or(wrapping_out);
        let cosine = arriving[0] * leaving[0] + arriving[1] * leaving[1];
        let mitre = facing * (arriving[1] + leaving[1]) / (1.0 + cosine).max(1e-3);
        for point in &mut points[index..index + count] {
            point.x += amount * (1.0 + mitre.clamp(-1.0, 1.0)) / 2.0;
        }
        (arriving, index) = (leaving, index + count);
    }
}
