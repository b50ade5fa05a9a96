//! An editor's box, look and rules.

use crate::{
    color::Color,
    error::{Error, Result},
    text::{Align, Direction, Style, Text, limits::MAX_DISTANCE},
};

/// The box, look and rules of an [`Editor`](super::Editor).
///
/// ```
/// use gridfit::{Color, EditorOptions, Style};
///
/// let chat_box = EditorOptions::new()
///     .with_box(400.0, 24.0)
///     .with_style(Style::new().with_size(18.0).with_color(Color::WHITE))
///     .with_single_line(true)
///     .with_placeholder("Say something")
///     .with_max_length(200);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct EditorOptions {
    pub(super) format: Format,
    pub(super) height: f32,
    pub(super) placeholder: String,
    pub(super) max_length: Option<usize>,
    pub(super) is_read_only: bool,
    pub(super) selection_color: Color,
    pub(super) caret_color: Option<Color>,
}

/// The options that layouts depend on.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Format {
    pub width: f32,
    pub scale_factor: f32,
    pub align: Align,
    pub is_password: bool,
    style: Style,
    direction: Direction,
    line_height: Option<f32>,
    tab_stops: Vec<f32>,
    is_single_line: bool,
    wraps: bool,
}

impl EditorOptions {
    /// Many lines of black text at 16 pixels, wrapped in a box of 300 by 150.
    pub fn new() -> Self {
        Self {
            format: Format {
                width: 300.0,
                scale_factor: 1.0,
                align: Align::Start,
                is_password: false,
                style: Style::new(),
                direction: Direction::Auto,
                line_height: None,
                tab_stops: Vec::new(),
                is_single_line: false,
                wraps: true,
            },
            height: 150.0,
            placeholder: String::new(),
            max_length: None,
            is_read_only: false,
            selection_color: Color::rgba(60, 130, 255, 100),
            caret_color: None,
        }
    }

    /// Sets the box that the text is seen in, in logical pixels. Each side is kept from 1 to 2²⁴.
    /// For a field that grows, give its greatest height, which may be infinite, and read
    /// [`EditorView::height`](super::EditorView::height).
    pub fn with_box(mut self, width: f32, height: f32) -> Self {
        [self.format.width, self.height] =
            [width, height].map(|side| side.clamp(1.0, MAX_DISTANCE));
        self
    }

    /// As [`Text::with_scale_factor`].
    pub fn with_scale_factor(mut self, scale_factor: f32) -> Self {
        self.format.scale_factor = scale_factor;
        self
    }

    /// Styles all the text, as [`Text::with_style`] does. Styles on ranges lie over this.
    pub fn with_style(mut self, style: Style) -> Self {
        self.format.style.apply(&style);
        self
    }

    /// Aligns lines within the box.
    pub fn with_align(mut self, align: Align) -> Self {
        self.format.align = align;
        self
    }

    /// As [`Text::with_direction`], but vertical text cannot be edited.
    pub fn with_direction(mut self, direction: Direction) -> Self {
        self.format.direction = direction;
        self
    }

    /// As [`Text::with_line_height`].
    pub fn with_line_height(mut self, multiple: f32) -> Self {
        self.format.line_height = Some(multiple);
        self
    }

    /// As [`Text::with_tab_stops`].
    pub fn with_tab_stops(mut self, stops: &[f32]) -> Self {
        self.format.tab_stops = stops.to_vec();
        self
    }

    /// Whether long lines wrap, as they do by default, or scroll sideways.
    pub fn with_wrap(mut self, wraps: bool) -> Self {
        self.format.wraps = wraps;
        self
    }

    /// Keeps the text on one line, which scrolls sideways. Line breaks and tabs inside new text
    /// become spaces, and line breaks at its ends are dropped.
    pub fn with_single_line(mut self, is_single_line: bool) -> Self {
        self.format.is_single_line = is_single_line;
        self
    }

    /// Shows a bullet for each grapheme, on a single line. Nothing can be copied or cut, and
    /// neither movement nor a screen reader can tell where words are.
    pub fn with_password(mut self, is_password: bool) -> Self {
        self.format.is_password = is_password;
        self
    }

    /// Sets what is shown, at half strength, while there is no text.
    pub fn with_placeholder(mut self, placeholder: &str) -> Self {
        self.placeholder = placeholder.into();
        self
    }

    /// Limits the text to a number of `char`s. What is typed or pasted is cut between graphemes
    /// to fit. Text that the program sets is not.
    pub fn with_max_length(mut self, characters: impl Into<Option<usize>>) -> Self {
        self.max_length = characters.into();
        self
    }

    /// Lets commands move, select and copy, but not change the text.
    pub fn with_read_only(mut self, is_read_only: bool) -> Self {
        self.is_read_only = is_read_only;
        self
    }

    /// Sets the fill behind selected text; a translucent blue by default.
    pub fn with_selection_color(mut self, color: Color) -> Self {
        self.selection_color = color;
        self
    }

    /// Sets the caret's colour; that of the text by default.
    pub fn with_caret_color(mut self, color: Color) -> Self {
        self.caret_color = Some(color);
        self
    }

    /// Refuses what layout would not.
    pub(super) fn check(&self) -> Result<()> {
        if self.format.direction == Direction::Vertical {
            return Err(Error::invalid_argument("vertical text cannot be edited"));
        }
        if self.format.width.is_nan() || self.height.is_nan() {
            return Err(Error::invalid_argument("a side of the editor's box is NaN"));
        }
        Ok(())
    }
}

impl Default for EditorOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl Format {
    pub fn is_single_line(&self) -> bool {
        self.is_single_line || self.is_password
    }

    pub fn wraps(&self) -> bool {
        self.wraps && !self.is_single_line()
    }

    pub fn color(&self) -> Color {
        self.style.color.unwrap_or(Color::BLACK)
    }

    /// The nearest whole number of physical pixels, in logical ones.
    pub fn snapped(&self, length: f32) -> f32 {
        (length * self.scale_factor).round() / self.scale_factor
    }

    pub fn caret_width(&self) -> f32 {
        self.scale_factor.floor().max(1.0) / self.scale_factor
    }

    /// The width for text, which leaves room for a caret after it.
    pub fn room(&self) -> f32 {
        let pixels = (self.width * self.scale_factor).floor();
        (pixels / self.scale_factor - self.caret_width()).max(1.0)
    }

    /// A string in this format.
    pub fn text(&self, string: String) -> Text {
        let text = Text::new(string)
            .with_style(self.style.clone())
            .with_scale_factor(self.scale_factor)
            .with_width(self.wraps().then(|| self.room()))
            .with_align(self.align)
            .with_direction(self.direction)
            .with_tab_stops(&self.tab_stops);
        match self.line_height {
            Some(multiple) => text.with_line_height(multiple),
            None => text,
        }
    }
}
