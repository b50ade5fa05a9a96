//! Gamma and contrast: the curves that turn coverage into alpha.
//!
//! The hardware blends in whichever space the target stores. The curves choose the alpha that
//! makes white on black, and black on white, come out as if they had been blended in the options'
//! gamma. Other colours mix the two by their lightness. `shaders/ink.wgsl` does as this file does.

use crate::atlas::options::RenderOptions;

/// The coefficients of the cubic p in `alpha = coverage + coverage (1 - coverage) p(coverage)`.
/// That form leaves empty and full pixels exact, and costs a shader no `pow`.
pub(crate) type Curve = [f32; 4];

/// The curves for black and for white text: first gray, then LCD.
pub(crate) type Curves = [[Curve; 2]; 2];

/// A pixel's unequal stripes add up in linear light, which favours light text. A slightly higher
/// gamma makes up for that.
const LCD_GAMMA_FACTOR: f32 = 1.07;

pub(crate) fn curves(options: &RenderOptions, linear_target: bool) -> Curves {
    if !options.correction() {
        return Curves::default();
    }
    [1.0, LCD_GAMMA_FACTOR]
        .map(|factor| dark_and_light(options.gamma() * factor, options.contrast(), linear_target))
}

fn dark_and_light(gamma: f32, contrast: f32, linear_target: bool) -> [Curve; 2] {
    let boost = |coverage: f32| coverage * (contrast + 1.0) / (coverage * contrast + 1.0);
    let stored = |lightness: f32| match lightness.powf(gamma) {
        light if linear_target => light,
        light if light <= 0.003_130_8 => light * 12.92,
        light => 1.055 * light.powf(1.0 / 2.4) - 0.055,
    };
    [
        fit(|coverage| 1.0 - stored(1.0 - boost(coverage))),
        fit(|coverage| stored(boost(coverage))),
    ]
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
        let [[dark, light], _] = curves(&options, true);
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
            for curve in [curves(&options, false), curves(&options, true)]
                .concat()
                .concat()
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
