//! Splits a size and a transform into a size to hint at and a matrix to apply afterwards.

use super::GlyphOptions;
use crate::error::{Error, Result};

const SIZES: std::ops::RangeInclusive<f32> = 1.0 / 64.0..=65_535.0;
/// The slope of synthetic oblique: about 12 degrees.
const OBLIQUE_SLANT: f32 = 0.2125;
/// Entries this small beside their column are the rounding in a quarter turn's sine or cosine.
const NEGLIGIBLE: f32 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Geometry {
    /// Device pixels to the em along the glyph's own axes.
    pub size: [f32; 2],
    /// What remains of the transform, with the slant of synthetic oblique.
    pub matrix: Option<[f32; 4]>,
    /// How much the transform lengthens the baseline.
    pub advance_scale: f32,
    /// The glyph's axes lie along the device's.
    pub keeps_grid: bool,
    pub swaps_axes: bool,
    pub is_rotated: bool,
    pub is_stretched: bool,
}

impl Geometry {
    pub const IDENTITY: [f32; 4] = [1.0, 0.0, 0.0, 1.0];

    pub fn new(size: f32, options: &GlyphOptions) -> Result<Self> {
        let (transform @ [a, b, c, d], aspect) = (options.transform(), options.pixel_aspect());
        let length = |[x, y]: [f32; 2]| (x * x + y * y).sqrt();
        let stretch = [[a, b], [c, d]].map(length);
        if !SIZES.contains(&size) {
            return Err(Error::invalid_argument(format!(
                "size {size} is not from 1/64 to 65535 pixels"
            )));
        } else if !(aspect > 0.0 && aspect.is_finite()) {
            return Err(Error::invalid_argument(format!(
                "pixel aspect {aspect} is not a positive number"
            )));
        } else if ![a * d - b * c, stretch[0], stretch[1]]
            .into_iter()
            .all(f32::is_normal)
        {
            return Err(Error::invalid_argument(format!(
                "transform {transform:?} is singular or not finite"
            )));
        }
        let columns = [[a * aspect, b], [c * aspect, d]];
        let [[a, b], [c, d]] = columns.map(|column| {
            column
                .map(|entry| entry / length(column))
                .map(|entry| if entry.abs() < NEGLIGIBLE { 0.0 } else { entry })
        });
        // A pure rotation must not change the size by its rounding.
        let scale = columns.map(length).map(|scale| {
            if (scale - 1.0).abs() < NEGLIGIBLE {
                1.0
            } else {
                scale
            }
        });
        let size = scale.map(|scale| size * scale);
        if let Some(size) = size.iter().find(|size| !SIZES.contains(size)) {
            return Err(Error::invalid_argument(format!(
                "the transformed size {size} is not from 1/64 to 65535 pixels"
            )));
        }
        let slant = if options.synthetic_oblique() {
            OBLIQUE_SLANT * size[0] / size[1]
        } else {
            0.0
        };
        let matrix = [a, b, c + a * slant, d + b * slant];
        let swaps_axes = a == 0.0 && d == 0.0;
        Ok(Self {
            size,
            matrix: (matrix != Self::IDENTITY).then_some(matrix),
            advance_scale: stretch[0],
            keeps_grid: swaps_axes || (b == 0.0 && c == 0.0),
            swaps_axes,
            is_rotated: b != 0.0 || c != 0.0 || (a < 0.0 && d < 0.0),
            is_stretched: (stretch[0] / stretch[1] - 1.0).abs() > 16.0 * NEGLIGIBLE,
        })
    }
}
