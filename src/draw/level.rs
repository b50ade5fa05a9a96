//! How finely to rasterize text that is drawn through a filter.
//!
//! Each axis of the layout gets its own power of two, so text on a floor is not sampled more
//! finely in depth than the screen can show.

use crate::raster::Exact;

/// The fewest texels across a pixel. Fewer would blur; up to twice as many come from rounding.
const OVERSAMPLING: f64 = 2.0;
const FINEST: f64 = (1 << 20) as f64;
/// Half the widest filter, in texels: for most text, and for text whose axes are far from square
/// on the screen. A pixel then spans a long, slanted strip of the image.
const GUTTER: u8 = 4;
const SKEWED_GUTTER: u8 = 16;
/// The skew that needs the wider gutter, and the most that finer images make up for.
const SKEWS: [f64; 2] = [1.15, 8.0];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Level {
    texels: [Exact<f32>; 2],
    pub gutter: u8,
}

impl Level {
    /// The level that is fine enough for `pixels` to each unit.
    pub fn even(pixels: f64) -> Self {
        Self::new([enough_for(pixels); 2], GUTTER)
    }

    #[inline]
    fn new(texels: [f64; 2], gutter: u8) -> Self {
        let texels = texels.map(|texels| Exact::single(texels as f32));
        Self { texels, gutter }
    }

    /// Texels to each unit of the layout, along x and y.
    #[inline]
    pub fn texels(self) -> [f64; 2] {
        self.texels.map(|texels| texels.get().into())
    }

    pub fn at_most(self, most: f64) -> Self {
        Self::new(self.texels().map(|texels| texels.min(most)), self.gutter)
    }

    /// How far a filter can reach, in units of the layout.
    pub fn margin(self) -> [f64; 2] {
        self.texels().map(|texels| f64::from(self.gutter) / texels)
    }
}

/// How densely the screen's pixels sample the layout, at one point or over an area.
#[derive(Clone, Copy)]
pub(crate) struct Sampling {
    /// For each axis, one over the distance along it that a pixel spans: the most and the least.
    pub most: [f64; 2],
    least: [f64; 2],
    /// One over the sine of the angle between the axes on the screen, at its greatest.
    skew: f64,
}

impl Sampling {
    /// Under a matrix from the layout to pixels.
    #[inline]
    pub fn new([a, b, c, d]: [f64; 4]) -> Self {
        let area = (a * d - b * c).abs();
        let [across, down] = [(a * a + b * b).sqrt(), (c * c + d * d).sqrt()];
        let most = [area / down, area / across];
        Self {
            most,
            least: most,
            skew: across / most[0],
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            most: [0, 1].map(|axis| self.most[axis].max(other.most[axis])),
            least: [0, 1].map(|axis| self.least[axis].min(other.least[axis])),
            skew: self.skew.max(other.skew),
        }
    }

    /// The level for the most finely sampled part, and whether it also suits the least.
    #[inline]
    pub fn level(&self) -> (Level, bool) {
        let square = self.most.map(enough_for);
        if self.skew <= SKEWS[0] {
            let suits = |axis: usize| square[axis] <= 2.0 * enough_for(self.least[axis]);
            return (Level::new(square, GUTTER), suits(0) && suits(1));
        }
        // A pixel's strip is thinner than its length by the skew, and must still fit the gutter.
        let wanted = self
            .most
            .map(|pixels| enough_for(pixels * self.skew.min(SKEWS[1])));
        let widest =
            [std::f64::consts::SQRT_2, 1.0].map(|slant| f64::from(2 * SKEWED_GUTTER) / slant);
        let fitting = [0, 1].map(|axis| power_below(widest[axis] * self.least[axis]));
        let texels = [0, 1].map(|axis| wanted[axis].min(fitting[axis]).max(square[axis]));
        let suits = |axis: usize| fitting[axis] >= square[axis].max(wanted[axis] / 2.0);
        (Level::new(texels, SKEWED_GUTTER), suits(0) && suits(1))
    }

    /// The level for smooth text that is `scale` pixels to the unit at rest. One level serves from
    /// half that size to twice it, where most motion stays.
    #[inline]
    pub fn level_about(mut self, scale: f64) -> Level {
        // Rounding in a turn must not carry a size over the border between two levels.
        let shrink = (1.0 - 1e-5) / scale;
        self.most = self.most.map(|pixels| pixels * shrink);
        self.least = self.most;
        let (level, _) = self.level();
        let is_square = level.gutter == GUTTER;
        let widened = |texels| {
            if is_square && texels == 2.0 {
                4.0
            } else {
                texels
            }
        };
        Level::new(
            level.texels().map(|texels| widened(texels) * scale),
            level.gutter,
        )
    }

    /// The level of the least finely sampled part.
    pub fn coarsest(&self) -> Level {
        Level::new(self.least.map(enough_for), GUTTER)
    }
}

#[inline]
fn enough_for(pixels: f64) -> f64 {
    // `max` and `min` also turn NaN into a number.
    let texels = (pixels * OVERSAMPLING).max(1.0 / FINEST);
    2.0 * power_below(texels.min(FINEST).next_down())
}

/// The greatest power of two that is not above a positive number.
#[inline]
pub(crate) fn power_below(value: f64) -> f64 {
    const SIGN_AND_EXPONENT: u64 = 0xfff << 52;
    f64::from_bits(value.to_bits() & SIGN_AND_EXPONENT)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_level_has_two_to_four_texels_to_a_pixel() {
        let texels = [0.3, 1.0, 1.01, 2.0, 23.0].map(|pixels| Level::even(pixels).texels()[0]);
        assert_eq!(texels, [1.0, 2.0, 4.0, 4.0, 64.0]);
    }

    #[test]
    fn smooth_text_keeps_one_level_from_half_its_size_to_twice() {
        let texels = [0.5, 0.51, 1.0, 2.0, 2.01].map(|zoom: f64| {
            let (sin, cos) = 0.3_f64.sin_cos();
            let linear = [cos, sin, -sin, cos].map(|value| value * zoom * 1.5);
            Sampling::new(linear).level_about(1.5).texels()
        });
        assert_eq!(texels, [[1.5; 2], [6.0; 2], [6.0; 2], [6.0; 2], [12.0; 2]]);
    }
}
