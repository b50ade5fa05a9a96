//! Rectangles of texels, from a glyph's origin with y down, and cutting them into parts.

use lyon::geom::{Box2D, point};

use crate::scan::Window;

/// An image's texels, and the rectangle that it draws. They differ only by gutters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Area {
    pub stored: Box2D<i32>,
    pub drawn: Box2D<i32>,
}

impl Area {
    /// The part `drawn` of an image that has ink in `bounds`.
    pub fn new(drawn: Box2D<i32>, bounds: &Box2D<i32>, gutter: i32) -> Option<Self> {
        let drawn = drawn.intersection(&bounds.inflate(gutter, gutter))?;
        Some(Self {
            stored: drawn.inflate(gutter, gutter).intersection(bounds)?,
            drawn,
        })
    }
}

/// A rectangle cut into squares, row by row. The last of each row and column may be smaller.
pub(crate) fn grid(whole: Box2D<i32>, side: i32) -> impl Iterator<Item = Box2D<i32>> {
    whole.y_range().step_by(side as usize).flat_map(move |top| {
        whole.x_range().step_by(side as usize).map(move |left| {
            Box2D::new(
                point(left, top),
                point(left + side, top + side).min(whole.max),
            )
        })
    })
}

/// The same texels as the scan converter counts them, with y up.
pub(crate) fn window(texels: &Box2D<i32>) -> Window {
    let (width, height) = (texels.width() as u32, texels.height() as u32);
    Window {
        left: texels.min.x,
        top: -texels.min.y,
        width,
        height,
    }
}
