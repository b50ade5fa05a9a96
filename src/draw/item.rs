//! A layout, and where and how to draw it.

use lyon::geom::{Angle, Transform};

use crate::{
    color::Color,
    raster::Exact,
    text::{Layout, Rect},
};

/// A [`Layout`] with its place, colour and effects for one frame. Lengths are logical pixels.
/// They become physical by the target's scale factor if it has one, and otherwise by the layout's.
///
/// Changing the position, clip, tint or depth from frame to frame costs nothing for each glyph.
/// An item draws nothing if one of its values is out of range or not finite, if its transform
/// flattens it, or if its position or its effects reach past 2²⁹ pixels.
///
/// ```
/// use gridfit::{Color, Item, Rect, Text};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let layout = fonts.layout(&Text::new("+250").with_color(Color::WHITE))?;
/// let item = Item::new(&layout)
///     .at(40.0, 60.0)
///     .with_outline(2.0, Color::BLACK)
///     .with_clip(Rect::new(0.0, 0.0, 320.0, 200.0));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Item<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) position: [f32; 2],
    pub(crate) transform: Transform<f64>,
    pub(crate) matrix: Option<[[f32; 4]; 4]>,
    pub(crate) magnification: u32,
    pub(crate) clip: Option<Rect>,
    pub(crate) tint: Color,
    pub(crate) depth: f32,
    pub(crate) effects: Effects,
}

impl<'a> Item<'a> {
    /// The layout as it is, at the target's top left corner.
    pub fn new(layout: &'a Layout) -> Self {
        Self {
            layout,
            position: [0.0; 2],
            transform: Transform::identity(),
            matrix: None,
            magnification: 1,
            clip: None,
            tint: Color::WHITE,
            depth: 0.0,
            effects: Effects::NONE,
        }
    }

    /// Sets where the layout's origin goes, after any transform. The position is rounded to a
    /// physical pixel, which keeps moving text sharp and lets it reuse its glyphs.
    pub fn at(mut self, x: f32, y: f32) -> Self {
        self.position = [x, y];
        self
    }

    /// Scales about the origin, after the transforms so far. Glyphs are rasterized at the new size.
    pub fn with_zoom(self, factor: f32) -> Self {
        self.with_transform([factor, 0.0, 0.0, factor, 0.0, 0.0])
    }

    /// Turns clockwise about the origin, after the transforms so far. Quarter turns stay hinted.
    pub fn with_rotation(mut self, radians: f32) -> Self {
        self.transform = self.transform.then_rotate(Angle::radians(radians.into()));
        self
    }

    /// Takes (x, y) to (ax + cy + e, bx + dy + f), with y down, after the transforms so far.
    /// Glyphs are rasterized under the transform, never resampled.
    pub fn with_transform(mut self, [a, b, c, d, e, f]: [f32; 6]) -> Self {
        self.transform = self
            .transform
            .then(&Transform::new(a, b, c, d, e, f).cast());
        self
    }

    /// Puts the text in a 3D scene. The matrix, given as columns, takes (x, y, 0, 1) to clip
    /// space, where x and y are logical pixels after the transform and the position.
    ///
    /// Such text is unhinted, and takes its depth from the matrix.
    pub fn with_matrix(mut self, columns: [[f32; 4]; 4]) -> Self {
        self.matrix = Some(columns);
        self
    }

    /// Draws each physical pixel as a square of `factor` by `factor`, from 1 to 256, for pixel
    /// art. The position and the clip are not scaled. Text in a 3D scene is not magnified.
    pub fn with_magnification(mut self, factor: u32) -> Self {
        self.magnification = factor;
        self
    }

    /// Draws only inside a rectangle of the target, whose edges are rounded to physical pixels.
    pub fn with_clip(mut self, clip: Rect) -> Self {
        self.clip = Some(clip);
        self
    }

    /// Multiplies every colour of the item. Colour glyphs and pictures take only the alpha.
    pub fn with_tint(mut self, tint: Color) -> Self {
        self.tint = tint;
        self
    }

    /// Sets the depth, from 0 to 1, that is tested against the target's depth buffer.
    pub fn with_depth(mut self, depth: f32) -> Self {
        self.depth = depth;
        self
    }

    /// Draws a border that reaches `width` beyond the glyphs' edges, with round corners. All of an
    /// item's outlines lie under all of its glyphs.
    pub fn with_outline(mut self, width: f32, color: Color) -> Self {
        (self.effects.outline_width, self.effects.outline_color) = (Exact::new(width), color);
        self
    }

    /// Draws a shadow of the glyphs and their outline. As in CSS, `blur` is twice the standard
    /// deviation of a Gaussian blur.
    pub fn with_shadow(mut self, offset: [f32; 2], blur: f32, color: Color) -> Self {
        self.effects.shadow_offset = offset.map(Exact::new);
        (self.effects.shadow_blur, self.effects.shadow_color) = (Exact::new(blur), color);
        self
    }

    /// The layout that is drawn.
    pub fn layout(&self) -> &'a Layout {
        self.layout
    }
}

impl<'a> From<&'a Layout> for Item<'a> {
    fn from(layout: &'a Layout) -> Self {
        Self::new(layout)
    }
}

impl<'a> From<&Item<'a>> for Item<'a> {
    fn from(item: &Self) -> Self {
        *item
    }
}

/// What is drawn under the glyphs, in the layout's units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Effects {
    pub outline_width: Exact,
    pub outline_color: Color,
    pub shadow_offset: [Exact; 2],
    pub shadow_blur: Exact,
    pub shadow_color: Color,
}

impl Effects {
    const NONE: Self = Self {
        outline_width: Exact::ZERO,
        outline_color: Color::TRANSPARENT,
        shadow_offset: [Exact::ZERO; 2],
        shadow_blur: Exact::ZERO,
        shadow_color: Color::TRANSPARENT,
    };

    /// How far the effects reach beyond the glyphs, if their lengths make sense. A blur is made
    /// coarser until it is a few texels wide, and there is a coarsest level.
    pub fn reach(&self) -> Option<f64> {
        const MAX_REACH: f64 = (1 << 29) as f64;
        let (width, blur) = (self.outline_width.get(), self.shadow_blur.get());
        let [x, y] = self.shadow_offset.map(Exact::get);
        let reach = width + 1.5 * blur + x.abs() + y.abs();
        (width >= 0.0 && blur >= 0.0 && reach <= MAX_REACH).then_some(reach)
    }
}
