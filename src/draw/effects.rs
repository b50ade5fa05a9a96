//! What an item draws under its glyphs.

use crate::{color::Color, raster::Exact};

/// The furthest that anything may be from its origin, in pixels. Sums of three fit an `i32`.
pub(crate) const MAX_DISTANCE: f64 = (1 << 29) as f64;

/// Lengths are in the layout's units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Effects {
    pub outline_width: Exact<f32>,
    pub outline_color: Color,
    pub shadow_offset: [Exact<f32>; 2],
    pub shadow_blur: Exact<f32>,
    pub shadow_color: Color,
    /// How far the effects of the layout's own spans reach.
    pub span_reach: Exact<f32>,
}

impl Effects {
    pub const NONE: Self = Self {
        outline_width: Exact::single(0.0),
        outline_color: Color::TRANSPARENT,
        shadow_offset: [Exact::single(0.0); 2],
        shadow_blur: Exact::single(0.0),
        shadow_color: Color::TRANSPARENT,
        span_reach: Exact::single(0.0),
    };

    /// How far the effects reach beyond the glyphs.
    #[inline]
    pub fn reach(&self) -> f64 {
        let [x, y] = self.shadow_offset.map(|shift| f64::from(shift.get()).abs());
        let spread = f64::from(self.outline_width.get() + self.span_reach.get());
        spread + 1.5 * f64::from(self.shadow_blur.get()) + x + y
    }

    /// Whether the lengths make sense. A blur is made coarser until it is a few texels wide, and
    /// there is a coarsest level.
    #[inline]
    pub fn is_valid(&self) -> bool {
        self.outline_width.get() >= 0.0
            && self.shadow_blur.get() >= 0.0
            && self.reach() <= MAX_DISTANCE
    }
}
