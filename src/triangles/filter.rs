//! Filters that are applied ahead of time.
//!
//! Our shaders take the mean of the atlas's texels under each pixel. An engine only interpolates,
//! so we take those means at the nodes of a grid, and it interpolates between them. The means suit
//! one size of pixel. Sizes are therefore rounded to the *rungs* of a ladder, with an image for each.

use super::patches::{Picture, Source};

/// The atlas's texels to a pixel, at each rung of two ladders. Where a pixel is not its rung's
/// size, thin strokes flicker a little as they move. That shows most in small glyphs, whose images
/// cost least, so they get the fine ladder.
const COARSE: &[f32] = &[
    1.0, 1.5, 2.3, 3.05, 4.0, 5.05, 6.3, 7.7, 10.0, 13.0, 17.0, 22.5, 30.0,
];
const FINE: &[f32] = &[
    1.0, 1.5, 2.05, 2.3, 2.55, 2.8, 3.05, 3.35, 3.65, 4.0, 4.5, 5.05, 5.65, 6.3, 7.0, 7.7, 10.0,
    13.0, 17.0, 22.5, 30.0,
];
/// The most texels of a small glyph.
const SMALL: f32 = 2500.0;
/// Smooth text at rest. It keeps its images in the atlas from half of this to twice it.
pub(super) const AT_REST: f32 = 4.0;
const RUNG_UNIT: f32 = 1.0 / 1024.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Rung(u16);

impl Rung {
    /// For exactly so many texels to a pixel.
    #[inline]
    pub fn exact(texels: f32) -> Self {
        Self((texels / RUNG_UNIT + 0.5) as u16)
    }

    #[inline]
    pub fn is_near(self, texels: f32) -> bool {
        (self.pixel() - texels).abs() < 0.002 * texels
    }

    /// The side of a pixel, in texels.
    #[inline]
    pub fn pixel(self) -> f32 {
        f32::from(self.0) * RUNG_UNIT
    }

    /// The texels from one node to the next. With whole steps to a pixel, motion keeps the amount
    /// of ink. At rest there is a node for every texel, and interpolation is then exact.
    pub fn spacing(self) -> f32 {
        match self.is_near(AT_REST) {
            true => 1.0,
            false => (self.pixel() / 2.0).max(1.0),
        }
    }
}

impl Picture {
    fn ladder(&self) -> &'static [f32] {
        match self.source {
            Source::Quad { .. } if self.texels[0] * self.texels[1] <= SMALL => FINE,
            _ => COARSE,
        }
    }

    /// The most texels to a pixel that can be filtered.
    pub fn widest(&self) -> f32 {
        2.0 * f32::from(self.gutter)
    }

    /// The nearest rung to so many texels to a pixel.
    #[inline]
    pub fn rung(&self, texels: f32) -> Rung {
        let (ladder, squared) = (self.ladder(), texels * texels);
        let is_passed = |pair: &&[f32]| pair[0] * pair[1] < squared && pair[1] <= self.widest();
        Rung::exact(ladder[ladder.windows(2).take_while(is_passed).count()])
    }

    /// All that smooth text passes before its images in the atlas change. Only a blurred shadow
    /// has fewer than two texels to a pixel.
    pub fn rungs_in_motion(&self) -> impl Iterator<Item = Rung> + use<> {
        let least = if self.is_shadow { 0.0 } else { AT_REST / 2.0 };
        let is_passed = move |texels: &f32| (least..=2.0 * AT_REST).contains(texels);
        self.ladder()
            .iter()
            .copied()
            .filter(is_passed)
            .map(Rung::exact)
    }
}
