//! What an animation is told about a grapheme, and what it answers.

use std::ops::Range;

use lyon::geom::{Point, Transform};

use crate::{color::Color, text::Rect};

/// One grapheme of a layout, as [`Item::with_animation`](crate::Item::with_animation) sees it. The
/// graphemes of a ligature come as one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Grapheme {
    /// How many come before it in reading order.
    pub index: usize,
    /// Its bytes in the layout's text.
    pub range: Range<usize>,
    /// Its advance by the height of its line, in the layout.
    pub bounds: Rect,
}

/// How one grapheme differs from its place and colour in the layout, for one frame.
///
/// ```
/// use gridfit::{Grapheme, Motion};
///
/// // Letters drop in one after another.
/// fn dropping(grapheme: &Grapheme, seconds: f32) -> Motion {
///     let done = (4.0 * seconds - 0.2 * grapheme.index as f32).clamp(0.0, 1.0);
///     Motion::new().with_offset(0.0, 20.0 * (done - 1.0)).with_opacity(done)
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Motion {
    pub(super) offset: [f32; 2],
    scale: f32,
    rotation: f32,
    /// Whether it has been given any of those, even one that does nothing in this frame.
    pub(super) moves: bool,
    pub(super) color: Option<Color>,
    pub(super) opacity: f32,
}

impl Default for Motion {
    fn default() -> Self {
        Self::new()
    }
}

impl Motion {
    /// No change.
    pub const fn new() -> Self {
        Self {
            offset: [0.0; 2],
            scale: 1.0,
            rotation: 0.0,
            moves: false,
            color: None,
            opacity: 1.0,
        }
    }

    /// Moves it by logical pixels of the layout, with y down.
    pub fn with_offset(mut self, x: f32, y: f32) -> Self {
        (self.offset, self.moves) = ([x, y], true);
        self
    }

    /// Scales it about its centre. It stays sharp from half its size to twice.
    pub fn with_scale(mut self, factor: f32) -> Self {
        (self.scale, self.moves) = (factor, true);
        self
    }

    /// Turns it clockwise about its centre.
    pub fn with_rotation(mut self, radians: f32) -> Self {
        (self.rotation, self.moves) = (radians, true);
        self
    }

    /// Fills it with a colour in place of its own. Outlines, shadows and pictures keep theirs.
    pub fn with_color(mut self, color: Color) -> Self {
        self.color = Some(color);
        self
    }

    /// Fades it with its outlines, shadow and background, from 1 down to 0.
    pub fn with_opacity(mut self, opacity: f32) -> Self {
        self.opacity = opacity;
        self
    }

    /// Does `other` too. Its colour wins.
    pub(super) fn add(&mut self, other: Self) {
        self.offset = [0, 1].map(|axis| self.offset[axis] + other.offset[axis]);
        self.scale *= other.scale;
        self.rotation += other.rotation;
        self.moves |= other.moves;
        self.color = other.color.or(self.color);
        self.opacity *= other.opacity;
    }

    pub(super) fn limit_scale(&mut self, most: f32) {
        self.scale = self.scale.clamp(-most, most);
    }

    pub(super) fn only_shifts(&self) -> bool {
        self.scale == 1.0 && self.rotation == 0.0
    }

    /// For so many joined letters. They grow along the line no more than one would, or a word
    /// would run into the next.
    pub(super) fn about(
        &self,
        centre: Point<f64>,
        letters: usize,
        is_vertical: bool,
    ) -> Transform<f64> {
        let along = self
            .scale
            .min(1.0 + (self.scale - 1.0).abs() / letters as f32);
        let [wide, tall] = if is_vertical {
            [self.scale, along]
        } else {
            [along, self.scale]
        };
        let (sin, cos) = if self.rotation == 0.0 {
            (0.0, 1.0)
        } else {
            libm::sincosf(self.rotation)
        };
        let [a, b, c, d] = [wide * cos, wide * sin, -tall * sin, tall * cos].map(f64::from);
        let [x, y] = self.offset.map(f64::from);
        Transform::new(a, b, c, d, x + centre.x, y + centre.y).pre_translate(-centre.to_vector())
    }
}
