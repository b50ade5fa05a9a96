//! A buffer, and where to draw it.

use std::hint::black_box;

use cosmic_text::{Buffer, Color};

use crate::{custom::CustomGlyph, viewport::Resolution};

/// A buffer with its place and colour for one frame.
#[derive(Clone)]
pub struct TextArea<'a> {
    /// The text, already shaped.
    pub buffer: &'a Buffer,
    /// Where the buffer's left edge goes, in physical pixels.
    pub left: f32,
    /// Where its top edge goes, in physical pixels.
    pub top: f32,
    /// Physical pixels to each unit of the buffer and of the custom glyphs.
    pub scale: f32,
    /// Nothing is drawn outside these. They do not move with `left` and `top`.
    pub bounds: TextBounds,
    /// The colour of glyphs that have none of their own.
    pub default_color: Color,
    /// The caller's own images, which go under the text.
    pub custom_glyphs: &'a [CustomGlyph],
}

/// A rectangle to clip to, in physical pixels of the viewport. The default clips nothing.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct TextBounds {
    /// The first column inside.
    pub left: i32,
    /// The first row inside.
    pub top: i32,
    /// The first column past the rectangle.
    pub right: i32,
    /// The first row below it.
    pub bottom: i32,
}

impl Default for TextBounds {
    fn default() -> Self {
        Self {
            left: i32::MIN,
            top: i32::MIN,
            right: i32::MAX,
            bottom: i32::MAX,
        }
    }
}

impl TextBounds {
    /// The part that is on the screen, if any is.
    pub(crate) fn within(self, screen: Resolution) -> Option<Self> {
        let limit = |side: u32| i32::try_from(side).unwrap_or(i32::MAX);
        let seen = Self {
            left: self.left.max(0),
            top: self.top.max(0),
            right: self.right.min(limit(screen.width)),
            bottom: self.bottom.min(limit(screen.height)),
        };
        (seen.left < seen.right && seen.top < seen.bottom).then_some(seen)
    }

    pub(crate) fn rect(self) -> gridfit::Rect {
        let (width, height) = (self.right - self.left, self.bottom - self.top);
        gridfit::Rect::new(
            self.left as f32,
            self.top as f32,
            width as f32,
            height as f32,
        )
    }
}

/// As many as [`fetch_glyphs`] can bring into the processor's cache together.
pub(crate) const AREAS_AT_ONCE: usize = 32;

/// Reads the first glyphs of several areas, one step of the way at a time.
///
/// They lie three pointers deep, and most of a label's time goes to waiting for memory. Reads that
/// do not depend on each other wait together.
pub(crate) fn fetch_glyphs(areas: &[TextArea]) {
    const GLYPHS: usize = 16;
    let lines = || areas.iter().filter_map(|area| area.buffer.lines.first());
    let rows = || lines().filter_map(|line| line.layout_opt()?.first());
    black_box(areas.iter().map(|area| area.buffer.lines.len()).max());
    black_box(lines().filter_map(|line| line.layout_opt()).count());
    black_box(rows().map(|row| row.glyphs.len()).max());
    let glyphs = rows().flat_map(|row| row.glyphs.iter().take(GLYPHS));
    black_box(glyphs.fold(0, |bits, glyph| {
        bits ^ glyph.start ^ usize::from(glyph.glyph_id)
    }));
}
