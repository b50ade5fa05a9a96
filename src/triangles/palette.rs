//! Colours as the engine wants them, and the gamma that a shader would choose for each.

use crate::{
    atlas::options::RenderOptions,
    draw::{
        gamma::{self, Curve, Curves},
        shade::share,
    },
};

/// The most that two neighbouring weights differ in alpha. Text is half of that from its own.
const WEIGHT_STEP: f32 = 2.5 / 255.0;

/// How the engine blends.
#[derive(Clone, Copy, Default)]
pub(super) struct Blending {
    pub is_premultiplied: bool,
    pub is_linear: bool,
}

pub(super) struct Palette {
    pub blending: Blending,
    /// From black text to white. Each has the same curves for both.
    weights: Vec<Curves>,
    /// The texel of white ink, for each alpha.
    pub whites: [[u8; 4]; 256],
}

impl Palette {
    pub fn new(options: &RenderOptions, blending: Blending) -> Self {
        let curves = match blending.is_linear {
            true => gamma::curves(options, |light| light),
            false => gamma::curves(options, gamma::encode_srgb),
        };
        let gaps = (0..=32_u8).map(|step| {
            let alpha = |curve| gamma::alpha(curve, f32::from(step) / 32.0);
            (alpha(curves.gray[0]) - alpha(curves.gray[1])).abs()
        });
        let steps = (gaps.fold(0.0, f32::max) / WEIGHT_STEP).ceil() as u8;
        let weights = (0..=steps).map(|step| {
            let lightness = f32::from(step) / f32::from(steps.max(1));
            let between = |[dark, light]: [Curve; 2]| {
                [std::array::from_fn(|term| dark[term] + lightness * (light[term] - dark[term])); 2]
            };
            Curves {
                gray: between(curves.gray),
                lcd: between(curves.lcd),
                before_filter: between(curves.before_filter),
                after_filter: between(curves.after_filter),
            }
        });
        Self {
            blending,
            weights: weights.collect(),
            whites: std::array::from_fn(|alpha| blending.stored([255, 255, 255, alpha as u8])),
        }
    }

    /// The weight that suits text of a colour.
    #[inline]
    pub fn weight_of(&self, [r, g, b, _]: [u8; 4]) -> u8 {
        let [lightness, ..] = gamma::curve_for([[0.0; 4], [1.0; 4]], [r, g, b].map(share));
        (lightness * (self.weights.len() - 1) as f32 + 0.5) as u8
    }

    pub fn curves(&self, weight: u8) -> &Curves {
        &self.weights[usize::from(weight)]
    }
}

impl Blending {
    /// An sRGB value as the engine blends it.
    #[inline]
    pub fn decode(self, value: f32) -> f32 {
        match self.is_linear {
            true => gamma::decode_srgb(value),
            false => value,
        }
    }

    #[inline]
    pub fn encode(self, value: f32) -> u8 {
        level(match self.is_linear {
            true => gamma::encode_srgb(value),
            false => value,
        })
    }

    /// A straight sRGB colour as a vertex or a texel holds it.
    #[inline]
    pub fn stored(self, color @ [r, g, b, a]: [u8; 4]) -> [u8; 4] {
        if !self.is_premultiplied || a == 255 {
            return color;
        }
        let [r, g, b] = [r, g, b].map(|value| self.encode(self.decode(share(value)) * share(a)));
        [r, g, b, a]
    }
}

#[inline]
pub(super) fn level(share: f32) -> u8 {
    (255.0 * share + 0.5) as u8
}
