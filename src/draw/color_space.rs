//! Colour spaces of targets, and how sRGB colours are written to them.

use super::gamma::{decode_srgb, encode_srgb};

/// What the numbers in a render target mean. The names are those of wgpu's `SurfaceColorSpace`.
///
/// Text looks the same in all of them: its colours are sRGB, and are converted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColorSpace {
    /// Linear light in a float format, and sRGB in any other.
    #[default]
    Auto,
    /// sRGB.
    Srgb,
    /// Linear light with sRGB's primaries, in which 1 is 80 nits: scRGB.
    ExtendedSrgbLinear,
    /// sRGB, with values over 1 for what is brighter than 80 nits.
    ExtendedSrgb,
    /// Display P3.
    DisplayP3,
    /// Display P3, with values over 1 for what is brighter than 80 nits.
    ExtendedDisplayP3,
    /// BT.2100 with the perceptual quantizer: HDR10.
    Bt2100Pq,
    /// BT.2100 with hybrid log-gamma, for a display that peaks at 1,000 nits.
    Bt2100Hlg,
    /// Not one of wgpu's: colours are not converted, whatever the format. An `Srgb` format then takes
    /// them for linear light, and shows them paler.
    Unmanaged,
}

/// From light to what is blended. The numbers are those of `shaders/ink.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Transfer {
    /// Colours are written as they are.
    Unchanged = 0,
    Linear = 1,
    Srgb = 2,
    Pq = 3,
    Hlg = 4,
}

/// Columns that take linear sRGB to other primaries.
type Gamut = [[f32; 3]; 3];
const SAME: Gamut = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
const TO_P3: Gamut = [
    [0.822_462, 0.033_194, 0.017_083],
    [0.177_538, 0.966_806, 0.072_397],
    [0.0, 0.0, 0.910_52],
];
const TO_BT2020: Gamut = [
    [0.627_404, 0.069_097, 0.016_391],
    [0.329_283, 0.919_54, 0.088_013],
    [0.043_313, 0.011_362, 0.895_595],
];

/// The white that BT.2408 recommends for graphics in PQ and HLG, in nits.
const GRAPHICS_WHITE: f32 = 203.0;

/// How colours are written to one target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Encoding {
    pub transfer: Transfer,
    gamut: Gamut,
    /// The light of white text, as a share of that at which the transfer gives 1.
    white: f32,
    /// The sRGB level that stands in for black when gamma curves are made.
    pub black: f32,
}

impl Encoding {
    /// For a format that may be of floats, or may do sRGB's encoding itself.
    pub fn new(space: ColorSpace, white_nits: Option<f32>, is_float: bool, encodes: bool) -> Self {
        use ColorSpace::*;
        let srgb = if encodes {
            Transfer::Linear
        } else {
            Transfer::Srgb
        };
        let extended = white_nits.map_or(1.0, |nits| nits / 80.0);
        let nits = white_nits.unwrap_or(GRAPHICS_WHITE);
        let (transfer, gamut, white) = match space {
            Auto if is_float => (Transfer::Linear, SAME, extended),
            Auto | Srgb => (srgb, SAME, 1.0),
            Unmanaged => (Transfer::Srgb, SAME, 1.0),
            ExtendedSrgbLinear => (Transfer::Linear, SAME, extended),
            ExtendedSrgb => (srgb, SAME, extended),
            DisplayP3 => (srgb, TO_P3, 1.0),
            ExtendedDisplayP3 => (srgb, TO_P3, extended),
            Bt2100Pq => (Transfer::Pq, TO_BT2020, nits / 10_000.0),
            Bt2100Hlg => (Transfer::Hlg, TO_BT2020, (nits / 1000.0).min(1.0)),
        };
        let is_unchanged = (transfer, gamut, white) == (Transfer::Srgb, SAME, 1.0);
        Self {
            transfer: if is_unchanged {
                Transfer::Unchanged
            } else {
                transfer
            },
            gamut,
            white,
            black: 0.0,
        }
    }

    /// The columns that take linear sRGB to the light that the transfer takes.
    pub fn matrix(&self) -> [[f32; 4]; 3] {
        self.gamut
            .map(|[r, g, b]| [r, g, b, 0.0].map(|value| value * self.white))
    }

    /// What is blended for a gray, from black at 0 to white at 1, less what is blended for black.
    pub fn encode(&self, gray: f32) -> f32 {
        let lifted = |level: f32| self.stored(decode_srgb(self.black + (1.0 - self.black) * level));
        match self.black {
            0.0 => self.stored(gray),
            _ => lifted(encode_srgb(gray)) - lifted(0.0),
        }
    }

    fn stored(&self, gray: f32) -> f32 {
        let light = gray * self.white;
        match self.transfer {
            Transfer::Linear => light,
            Transfer::Unchanged | Transfer::Srgb => encode_srgb(light),
            Transfer::Pq => {
                let raised = libm::powf(light, 0.159_301_76);
                let ratio = (0.835_937_5 + 18.851_563 * raised) / (1.0 + 18.6875 * raised);
                libm::powf(ratio, 78.843_75)
            }
            // The display raises the scene's light to the power 1.2.
            Transfer::Hlg => match 12.0 * libm::powf(light, 1.0 / 1.2) {
                scene @ ..=1.0 => scene.sqrt() / 2.0,
                scene => 0.178_832_77 * libm::logf(scene - 0.284_668_92) + 0.559_910_7,
            },
        }
    }
}
