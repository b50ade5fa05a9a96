//! Colours.

use std::{fmt, str::FromStr};

use crate::error::Error;

/// An sRGB colour with straight (not premultiplied) alpha.
///
/// ```
/// use gridfit::Color;
///
/// assert_eq!("#5fafff".parse(), Ok(Color::rgb(0x5f, 0xaf, 0xff)));
/// assert_eq!("#0008".parse(), Ok(Color::rgba(0, 0, 0, 0x88)));
/// assert_eq!(Color::from([1, 2, 3, 4]).to_string(), "#01020304");
/// assert_eq!(<[u8; 4]>::from(Color::rgb(1, 2, 3)), [1, 2, 3, 255]);
/// assert!("5fafff".parse::<Color>().is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
    /// Opacity: 0 is invisible.
    pub a: u8,
}

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// No colour at all.
    pub const TRANSPARENT: Self = Self::rgba(0, 0, 0, 0);

    /// An opaque colour.
    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self::rgba(r, g, b, 255)
    }

    /// A colour with an opacity.
    pub const fn rgba(r: u8, g: u8, b: u8, a: u8) -> Self {
        Self { r, g, b, a }
    }
}

/// From red, green, blue and alpha.
impl From<[u8; 4]> for Color {
    fn from([r, g, b, a]: [u8; 4]) -> Self {
        Self { r, g, b, a }
    }
}

impl From<Color> for [u8; 4] {
    fn from(Color { r, g, b, a }: Color) -> Self {
        [r, g, b, a]
    }
}

/// Reads `#rgb`, `#rgba`, `#rrggbb` and `#rrggbbaa`.
impl FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digits: Option<Vec<u8>> = text
            .strip_prefix('#')
            .and_then(|hex| hex.chars().map(|c| Some(c.to_digit(16)? as u8)).collect());
        let channels: Vec<u8> = match digits {
            Some(short) if matches!(short.len(), 3 | 4) => short.iter().map(|d| d * 17).collect(),
            Some(long) if matches!(long.len(), 6 | 8) => {
                long.chunks(2).map(|pair| pair[0] * 16 + pair[1]).collect()
            }
            _ => {
                return Err(Error::invalid_argument(format!(
                    "{text:?} is not a colour: write #rgb, #rgba, #rrggbb or #rrggbbaa"
                )));
            }
        };
        let alpha = channels.get(3).copied().unwrap_or(255);
        Ok(Self::rgba(channels[0], channels[1], channels[2], alpha))
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.r, self.g, self.b)?;
        match self.a {
            255 => Ok(()),
            alpha => write!(f, "{alpha:02x}"),
        }
    }
}

/// The product of two levels, for which 255 is one.
#[inline]
pub(crate) fn multiply(a: u8, b: u8) -> u8 {
    ((u16::from(a) * u16::from(b) + 127) / 255) as u8
}
