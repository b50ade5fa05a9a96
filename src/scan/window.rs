//! Rectangles of pixels.

use super::Bounds;
use crate::error::{Error, Result};

/// The longest side of an image, in pixels.
pub(crate) const MAX_IMAGE_SIDE: u32 = 8192;

/// A rectangle of pixels. `top` is measured upward and rows run downward from it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Window {
    pub left: i32,
    pub top: i32,
    pub width: u32,
    pub height: u32,
}

impl Window {
    #[inline]
    pub(super) fn from_edges([left, bottom]: [i32; 2], [right, top]: [i32; 2]) -> Self {
        let (width, height) = (right.abs_diff(left), top.abs_diff(bottom));
        Self {
            left,
            top,
            width,
            height,
        }
    }

    /// The pixels that `bounds` touches.
    #[inline]
    pub(super) fn around(bounds: Bounds) -> Self {
        let Bounds { min, max } = bounds;
        Self::from_edges([floor(min[0]), floor(min[1])], [ceil(max[0]), ceil(max[1])])
    }

    pub(super) fn bounds(self) -> Bounds {
        let (left, top) = (self.left as f32, self.top as f32);
        Bounds {
            min: [left, top - self.height as f32],
            max: [left + self.width as f32, top],
        }
    }

    pub fn area(self) -> usize {
        self.width as usize * self.height as usize
    }

    #[inline]
    pub(super) fn within_limit(self) -> Result<Self> {
        let Self { width, height, .. } = self;
        if width.max(height) > MAX_IMAGE_SIDE {
            return Err(Error::limit(format!(
                "an image of {width}×{height} pixels is over the limit of {MAX_IMAGE_SIDE} a side"
            )));
        }
        Ok(self)
    }
}

// Baseline x86-64 has no rounding instruction, so `f32::floor` is a library call there.
#[inline]
pub(super) fn floor(value: f32) -> i32 {
    let whole = value as i32;
    whole - i32::from(whole as f32 > value)
}

#[inline]
pub(super) fn ceil(value: f32) -> i32 {
    -floor(-value)
}
