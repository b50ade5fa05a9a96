//! The layers of an item. Each is drawn for the whole item before the next, so that no outline
//! covers a neighbour.

use std::ops::Range;

pub(crate) const LAYERS: usize = Layer::ALL.len();

/// From the bottom up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Layer {
    Backgrounds,
    Shadows,
    Glows,
    /// Counted outward from each glyph.
    FourthOutlines,
    ThirdOutlines,
    SecondOutlines,
    Outlines,
    Glyphs,
    Decorations,
}

/// The layers that hide each other, and so can be thought of as one coat of paint. A translucent
/// group lets the one under it show through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "_wgpu", derive(bytemuck::NoUninit))]
#[repr(u8)]
pub(crate) enum Group {
    Backgrounds,
    Shadows,
    Glows,
    /// Outlines, glyphs and decorations.
    Text,
}

/// The layers of each group.
pub(crate) const GROUPS: [Range<usize>; 4] = [0..1, 1..2, 2..3, 3..LAYERS];

impl Layer {
    pub const ALL: [Self; 9] = [
        Self::Backgrounds,
        Self::Shadows,
        Self::Glows,
        Self::FourthOutlines,
        Self::ThirdOutlines,
        Self::SecondOutlines,
        Self::Outlines,
        Self::Glyphs,
        Self::Decorations,
    ];

    pub fn group(self) -> Group {
        match self {
            Self::Backgrounds => Group::Backgrounds,
            Self::Shadows => Group::Shadows,
            Self::Glows => Group::Glows,
            _ => Group::Text,
        }
    }
}
