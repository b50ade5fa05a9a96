//! Gamma and contrast: the curves that turn coverage into alpha.
//!
//! The hardware blends in whichever space the target stores. The curves choose the alpha that
//! makes white on black, and black on white, come out as if they had been blended in the options'
//! gamma. Other colours mix the two by their lightness. `shaders/ink.wgsl` does as this file does.
//!
//! A curve adds more to an edge in the middle of a pixel than to one between two, so moving text
//! would flicker in weight. *Steady* text gets its weight texel by texel instead, before the filter,
//! and is then blended as an sRGB target would blend it.

use crate::atlas::options::RenderOptions;

/// The coefficients of the cubic p in `alpha = coverage + coverage (1 - coverage) p(coverage)`.
/// That form leaves empty and full pixels exact, and costs a shader no `pow`.
pub(crate) type Curve = [f32; 4];

/// Each has the curves for black and for white text.
#[derive(Clone, Copy, Default, PartialEq)]
#[cfg_attr(feature = "_wgpu", derive(bytemuck::NoUninit))]
#[repr(C)]
pub(crate) struct Curves {
    pub gray: [Curve; 2],
    pub lcd: [Curve; 2],
    /// For steady text.
    pub before_filter: [Curve; 2],
    pub after_filter: [Curve; 2],
}

/// A pixel's unequal stripes add up in linear light, which favours light text. A slightly higher
/// gamma makes up for that.
const LCD_GAMMA_FACTOR: f32 = 1.07;

/// `encode` takes light, from black at 0 to white at 1, to what the target blends.
pub(crate) fn curves(options: &RenderOptions, encode: impl Fn(f32) -> f32) -> Curves {
    if !options.correction() {
        return Curves::default();
    }
    let contrast = options.contrast();
    let boost = |coverage: f32| coverage * (contrast + 1.0) / (coverage * contrast + 1.0);
    let in_gamma = |gamma: f32, encode: &dyn Fn(f32) -> f32| {
        dark_and_light(boost, |lightness| encode(libm::powf(lightness, gamma)))
    };
    Curves {
        gray: in_gamma(options.gamma(), &encode),
        lcd: in_gamma(options.gamma() * LCD_GAMMA_FACTOR, &encode),
        before_filter: in_gamma(options.gamma(), &encode_srgb),
        after_filter: dark_and_light(|coverage| coverage, |level| encode(decode_srgb(level))),
    }
}

/// `stored` takes the lightness that a pixel should have to what the target blends.
fn dark_and_light(boost: impl Fn(f32) -> f32, stored: impl Fn(f32) -> f32) -> [Curve; 2] {
    [
        fit(|coverage| 1.0 - stored(1.0 - boost(coverage)) / stored(1.0)),
        fit(|coverage| stored(boost(coverage)) / stored(1.0)),
    ]
}

pub(crate) fn decode_srgb(level: f32) -> f32 {
    match level {
        ..=0.040_45 => level / 12.92,
        _ => libm::powf((level + 0.055) / 1.055, 2.4),
    }
}

pub(crate) fn encode_srgb(light: f32) -> f32 {
    match light {
        ..=0.003_130_8 => light * 12.92,
        _ => 1.055 * libm::powf(light, 1.0 / 2.4) - 0.055,
    }
}

/// The curve that agrees with `alpha` at four coverages.
fn fit(alpha: impl Fn(f32) -> f32) -> Curve {
    const NODES: [f32; 4] = [0.1, 0.35, 0.65, 0.9];
    let mut curve = [0.0; 4];
    for (index, node) in NODES.into_iter().enumerate() {
        let [a, b, c] = [1, 2, 3].map(|step| NODES[(index + step) % 4]);
        let value = (alpha(node) - node) / (node * (1.0 - node));
        let scale = value / ((node - a) * (node - b) * (node - c));
        let lagrange = [-a * b * c, a * b + b * c + c * a, -(a + b + c), 1.0];
        for (sum, term) in curve.iter_mut().zip(lagrange) {
            *sum += scale * term;
        }
    }
    curve
}

/// The curve for text of an sRGB colour.
pub(crate) fn curve_for([dark, light]: [Curve; 2], [r, g, b]: [f32; 3]) -> Curve {
    let lightness = (0.2126 * r * r + 0.7152 * g * g + 0.0722 * b * b).sqrt();
    let t = (2.0 * lightness - 0.5).clamp(0.0, 1.0);
    let share = t * t * (3.0 - 2.0 * t);
    std::array::from_fn(|index| dark[index] + share * (light[index] - dark[index]))
}

pub(crate) fn alpha([a, b, c, d]: Curve, coverage: f32) -> f32 {
    let cubic = a + coverage * (b + coverage * (c + coverage * d));
    (coverage + coverage * (1.0 - coverage) * cubic).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fitted_curves_follow_the_gamma() {
        let options = RenderOptions::new().with_gamma(2.0).with_contrast(0.0);
        let [dark, light] = curves(&options, |light| light).gray;
        for coverage in [0.0, 0.2, 0.5, 0.77, 1.0] {
            assert!((alpha(light, coverage) - coverage * coverage).abs() < 1e-4);
            assert!((alpha(dark, coverage) - coverage * (2.0 - coverage)).abs() < 1e-4);
        }
    }

    #[test]
    fn more_coverage_never_gives_visibly_less_alpha() {
        for (gamma, contrast) in [(1.0, 0.0), (1.0, 1.0), (2.3, 0.2), (3.0, 0.0), (3.0, 1.0)] {
            let options = RenderOptions::new()
                .with_gamma(gamma)
                .with_contrast(contrast);
            let both = [
                curves(&options, encode_srgb),
                curves(&options, |light| light),
            ];
            for curve in both
                .iter()
                .flat_map(|all| [all.gray, all.lcd, all.after_filter].concat())
            {
                let mut highest = 0.0_f32;
                for level in 0..=255 {
                    let alpha = alpha(curve, level as f32 / 255.0);
                    highest = highest.max(alpha);
                    assert!(
                        alpha > highest - 1.0 / 255.0,
                        "{gamma} {contrast} at {level}"
                    );
                }
            }
        }
    }
}
