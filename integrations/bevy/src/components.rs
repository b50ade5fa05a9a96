//! Components that change how a text looks.

use std::{fmt::Display, sync::Arc};

use bevy::prelude::*;
use gridfit::{Grapheme, Motion};

/// Leaves a [`Text`] or a [`Text2d`], with its spans, for Bevy to draw.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Default)]
pub struct StockGlyphs;

/// What stands for each `{placeholder}` in rich text. A value is never read as markup, and cannot
/// change the direction of the sentence around it.
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default)]
pub struct TextValues(pub(crate) Vec<(String, String)>);

impl TextValues {
    /// One value.
    pub fn new(name: &str, value: impl Display) -> Self {
        Self::default().with(name, value)
    }

    /// Adds or replaces a value.
    #[must_use]
    pub fn with(mut self, name: &str, value: impl Display) -> Self {
        self.set(name, value);
        self
    }

    /// Adds or replaces a value.
    pub fn set(&mut self, name: &str, value: impl Display) {
        match self.0.iter_mut().find(|(known, _)| known == name) {
            Some((_, old)) => *old = value.to_string(),
            None => self.0.push((name.into(), value.to_string())),
        }
    }
}

/// A border with round corners, under all the glyphs of a rich or a stock text.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default)]
pub struct TextOutline {
    /// How far it reaches beyond the glyphs, in logical pixels.
    pub width: f32,
    /// Its colour.
    pub color: Color,
}

impl TextOutline {
    /// An outline of a width in logical pixels.
    pub fn new(width: f32, color: impl Into<Color>) -> Self {
        let color = color.into();
        Self { width, color }
    }
}

impl Default for TextOutline {
    fn default() -> Self {
        Self::new(1.0, Color::BLACK)
    }
}

/// Types rich text out, and then triggers [`RevealFinished`](crate::RevealFinished). A new string starts
/// it again, unless that only adds to the old one or this component is set in the same frame.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default)]
pub struct TextReveal {
    /// How many graphemes are shown, in reading order. A fraction fades the next one in, and
    /// `f32::INFINITY` skips to the end.
    pub shown: f32,
    /// What is added to `shown` in a second of virtual time, until all is shown.
    pub per_second: f32,
}

impl TextReveal {
    /// Starts from nothing, at so many graphemes a second.
    pub const fn per_second(per_second: f32) -> Self {
        Self {
            shown: 0.0,
            per_second,
        }
    }
}

/// Moves and colours each grapheme of rich text, on top of tags such as `<wave>`.
#[derive(Component, Clone)]
pub struct TextAnimation {
    /// The time that the function is given. It starts at 0 and follows virtual time.
    pub seconds: f32,
    pub(crate) function: Arc<dyn Fn(&Grapheme, f32) -> Motion + Send + Sync>,
}

impl TextAnimation {
    /// Takes a function of a grapheme and of [`seconds`](Self::seconds). Its offsets have y down.
    pub fn new(function: impl Fn(&Grapheme, f32) -> Motion + Send + Sync + 'static) -> Self {
        Self {
            seconds: 0.0,
            function: Arc::new(function),
        }
    }
}

/// Shrinks rich text until it fits its node's content box, or its
/// [`TextBounds`](bevy::text::TextBounds) in 2D and 3D.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default)]
pub struct TextFit {
    /// The least font size. What does not fit then is cut with an ellipsis.
    pub min_size: f32,
    /// Whether the text goes to the middle of the box's height, and not to its top.
    pub is_centered: bool,
}

impl Default for TextFit {
    fn default() -> Self {
        Self {
            min_size: 1.0,
            is_centered: true,
        }
    }
}

/// Gives rich text what has no component of its own, such as a line limit, columns or a hinting mode.
#[derive(Component, Clone)]
pub struct TextSetup(pub(crate) Arc<dyn Fn(gridfit::Text) -> gridfit::Text + Send + Sync>);

impl TextSetup {
    /// Takes a function that has the last word on the text, whenever that is laid out.
    pub fn new(function: impl Fn(gridfit::Text) -> gridfit::Text + Send + Sync + 'static) -> Self {
        Self(Arc::new(function))
    }
}

/// Whether a rich or a stock text keeps to the pixel grid.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Default)]
#[non_exhaustive]
pub enum TextSnap {
    /// While it is upright and at its own size on the screen.
    #[default]
    Auto,
    /// Unhinted and at its exact place, for text that slides slowly.
    Never,
    /// Hinted and on whole pixels at any zoom. Each new size or angle makes new glyph images.
    Always,
}

/// How a [`RichText3d`](crate::RichText3d) stands in the scene.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Default)]
#[non_exhaustive]
pub enum Facing {
    /// In its transform's xy plane, to be read from +z. It shows on a wall in that same plane.
    #[default]
    Flat,
    /// Upright and toward each camera, and smaller with distance.
    Billboard,
    /// Upright and toward each camera, at its font size on the screen from any distance.
    Screen,
}

/// The colour of the link that a pointer is over.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default)]
pub struct LinkHoverColor(pub Color);
