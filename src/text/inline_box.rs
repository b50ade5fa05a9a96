//! Room in a line for something that the program draws.

use super::limits::{MAX_DISTANCE, checked};
use crate::error::Result;

/// Room in a line for a widget or picture of your own, in logical pixels. It wraps like a
/// character, and its line grows to hold it.
///
/// ```
/// use gridfit::{InlineBox, Style, Text};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let mut text = Text::new("Wait ");
/// text.push_box(InlineBox::new(7, 60.0, 24.0).with_baseline(18.0));
/// text.push(" seconds", Style::new());
/// let layout = fonts.layout(&text)?;
/// let (id, rect) = layout.boxes().next().unwrap();
/// assert_eq!((id, rect.y + 18.0), (7, layout.lines()[0].baseline()));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct InlineBox {
    pub(super) id: u64,
    width: f32,
    height: f32,
    baseline: f32,
}

impl InlineBox {
    /// A box that stands on the baseline, or in the middle of a column. Its `id` comes back with
    /// its place from [`Layout::boxes`](super::Layout::boxes).
    pub const fn new(id: u64, width: f32, height: f32) -> Self {
        Self {
            id,
            width,
            height,
            baseline: height,
        }
    }

    /// Sets how far below the box's top the line's baseline passes. Columns ignore it.
    pub const fn with_baseline(mut self, from_top: f32) -> Self {
        self.baseline = from_top;
        self
    }

    pub(super) fn check(&self) -> Result<()> {
        checked("width of an inline box", self.width, 0.0..=MAX_DISTANCE)?;
        checked("height of an inline box", self.height, 0.0..=MAX_DISTANCE)?;
        checked(
            "baseline of an inline box",
            self.baseline,
            -MAX_DISTANCE..=MAX_DISTANCE,
        )
        .map(drop)
    }

    /// What it takes along the line, before the baseline and after it.
    pub(super) fn lengths(&self, in_column: bool) -> [f32; 3] {
        match in_column {
            true => [self.height, self.width / 2.0, self.width / 2.0],
            false => [self.width, self.baseline, self.height - self.baseline],
        }
    }
}
