//! A sprite: one glyph from one maker at one subpixel position, or one tile of that.

use super::{
    area::Area,
    pages::{Plane, Spot},
    recipe::Maker,
};
use crate::font::GlyphId;

/// Where coverage comes from. The numbers are those of `shaders/data.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "_wgpu", derive(bytemuck::NoUninit))]
#[repr(u8)]
pub(crate) enum Kind {
    /// A gray page.
    Gray = 0,
    /// A gray page, cut at one half.
    Bilevel = 1,
    /// Nowhere: every texel is full.
    Solid = 2,
    /// Like `Solid`, but a whole rectangle and not a tile, so its filter may be of any width.
    Bar = 3,
    /// A colour page that holds a picture.
    Color = 4,
    /// A colour page that holds each stripe's coverage.
    Lcd = 5,
    /// Other quads, which are composed before they meet the target.
    Stack = 6,
}

impl Kind {
    pub fn plane(self) -> Plane {
        match self {
            Self::Color | Self::Lcd => Plane::Color,
            _ => Plane::Gray,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub maker: u64,
    /// The glyph and the phase.
    pub glyph: u64,
    pub tile: [i32; 2],
}

impl Key {
    #[inline]
    pub fn new(maker: &Maker, glyph: GlyphId, phase: [u8; 2], tile: Option<&Area>) -> Self {
        Self {
            maker: maker.id,
            glyph: glyph_code(glyph, phase),
            tile: tile.map_or([0; 2], |area| area.drawn.min.to_array()),
        }
    }
}

pub(crate) struct Sprite {
    /// Missing while the entry is vacant.
    pub(super) key: Option<Key>,
    /// None for a blank glyph, and several for an image larger than a page.
    pub parts: Vec<Part>,
    /// Asked for, but not yet drawn.
    pub is_pending: bool,
    pub last_used: u64,
    /// The last list of sprites that this one was put on.
    pub last_list: u64,
}

pub(crate) struct Part {
    pub kind: Kind,
    pub area: Area,
    /// Missing for a solid tile.
    pub spot: Option<Spot>,
}

/// A glyph and its phase as one number, with the phase in the low four bits.
#[inline]
pub(crate) fn glyph_code(glyph: GlyphId, phase: [u8; 2]) -> u64 {
    u64::from(glyph.0) << 4 | u64::from(phase[1] << 2 | phase[0])
}
