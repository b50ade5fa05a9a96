//! One finished line, and how lines lie on the page.

use std::ops::Range;

use super::{GlyphRun, Rect, style::Paint};
use crate::{color::Color, raster::Icon};

/// How lines lie on the page. `along` runs with a line, and `across` from one line to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flow {
    Rows,
    /// Top to bottom, then right to left: `across` is minus x.
    Columns,
}

impl Flow {
    pub fn rect(self, along: Range<f32>, across: Range<f32>) -> Rect {
        match self {
            Self::Rows => Rect::from_edges(along.start, across.start, along.end, across.end),
            Self::Columns => Rect::from_edges(-across.end, along.start, -across.start, along.end),
        }
    }

    pub fn along(self, rect: Rect) -> Range<f32> {
        match self {
            Self::Rows => rect.x..rect.right(),
            Self::Columns => rect.y..rect.bottom(),
        }
    }

    pub fn across(self, rect: Rect) -> Range<f32> {
        match self {
            Self::Rows => rect.y..rect.bottom(),
            Self::Columns => -rect.right()..-rect.x,
        }
    }
}

/// One line of a [`Layout`](super::Layout), or one column of vertical text.
///
/// ```
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let layout = fonts.layout(&gridfit::Text::new("one\ntwo"))?;
/// let line = &layout.lines()[1];
/// let first = line.runs()[0].glyphs()[0];
/// assert_eq!((first.cluster, first.y), (line.range().start, line.baseline()));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Line {
    pub(super) range: Range<usize>,
    pub(super) bounds: Rect,
    pub(super) baseline: f32,
    pub(super) right_to_left: bool,
    /// In physical pixels.
    pub(super) indent: f32,
    /// Whether it ends inside a word that was too long for any line.
    pub(super) breaks_word: bool,
    /// Whether anything on it must stay on whole pixels.
    pub(super) snaps: bool,
    pub(super) runs: Vec<GlyphRun>,
    /// In visual order.
    pub(super) segments: Vec<Segment>,
    /// Holds everything that the line draws, with room to spare.
    pub(crate) ink: Rect,
    /// Drawn under everything else.
    pub(crate) backgrounds: Vec<(Rect, Color)>,
    /// Underlines and strikeouts, drawn over the glyphs.
    pub(crate) decorations: Vec<(Rect, Color)>,
    pub(crate) icons: Vec<PlacedIcon>,
    pub(super) boxes: Vec<(u64, Rect)>,
}

/// A stretch of a line that reads in one direction.
#[derive(Clone, Debug)]
pub(super) struct Segment {
    pub text: Range<usize>,
    pub along: Range<f32>,
    pub right_to_left: bool,
    /// The run whose advances divide the stretch. Without one, it is shared out evenly.
    pub run: Option<u32>,
    /// The character, if it is one that a grid draws for itself.
    pub cell_art: Option<char>,
    pub paint: Paint,
    /// Where an underline and a strikeout would lie across the line, in physical pixels from its
    /// edge. Spaces left over at a wrap take neither, nor a background.
    pub strokes: Option<[Range<f32>; 2]>,
}

#[derive(Clone, Debug)]
pub(crate) struct PlacedIcon {
    pub icon: Icon,
    pub rect: Rect,
    pub color: Color,
    /// The offset of the character that it draws.
    pub cluster: usize,
    /// What part of its text's alpha the colour has.
    pub opacity: f32,
}

impl Line {
    pub(super) fn empty() -> Self {
        Self {
            range: 0..0,
            bounds: Rect::default(),
            baseline: 0.0,
            right_to_left: false,
            indent: 0.0,
            breaks_word: false,
            snaps: false,
            runs: Vec::new(),
            segments: Vec::new(),
            ink: Rect::default(),
            backgrounds: Vec::new(),
            decorations: Vec::new(),
            icons: Vec::new(),
            boxes: Vec::new(),
        }
    }

    /// The bytes of the text on this line, without the line break or anything cut off.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The line's box: as long as its text, without spaces left over at a wrap, and one line
    /// height across. Ink can stick out of it.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The y of the baseline or, in vertical text, the x of the column's centre line.
    pub fn baseline(&self) -> f32 {
        self.baseline
    }

    /// Whether the line's paragraph reads from right to left.
    pub fn is_right_to_left(&self) -> bool {
        self.right_to_left
    }

    /// The glyphs, from left to right or top to bottom, and then those of any ruby.
    pub fn runs(&self) -> &[GlyphRun] {
        &self.runs
    }

    /// The fills that go under the glyphs.
    pub fn backgrounds(&self) -> impl ExactSizeIterator<Item = (Rect, Color)> {
        self.backgrounds.iter().copied()
    }

    /// The underlines and strikeouts, which go over the glyphs.
    pub fn decorations(&self) -> impl ExactSizeIterator<Item = (Rect, Color)> {
        self.decorations.iter().copied()
    }
}

impl PlacedIcon {
    pub(super) fn paint(&mut self, color: Color) {
        let a = (f32::from(color.a) * self.opacity).round() as u8;
        self.color = Color { a, ..color };
    }
}
