//! One paragraph as it is shown, and the way between its offsets and the document's.
//!
//! The shown text differs from the document's in two steps: a pre-edit is put in at the caret, and
//! then a password's graphemes become bullets.

use std::{ops::Range, sync::Arc};

use super::{
    boundaries::{boundary_from, graphemes},
    document::Document,
    options::Format,
};
use crate::{
    error::Result,
    text::{Align, Cursor, Fonts, Layout, Rect, Style},
};

const BULLET: &str = "•";

#[derive(Clone)]
pub(super) struct Block {
    /// In the document, without a line break.
    pub range: Range<usize>,
    /// Whether a line break comes after it.
    pub has_break: bool,
    /// Whether it is all of its paragraph, so that only an edit that touches it can move its ends.
    pub is_whole: bool,
    pub layout: Layout,
    /// Where the layout's origin is in the box before any scrolling.
    pub x: f32,
    /// In the block's text with the pre-edit put in. Empty if there is none.
    preedit: Range<usize>,
    /// The grapheme boundaries of that text, if it is masked.
    masked: Option<Arc<[usize]>>,
}

impl Block {
    /// Lays out a range, with a pre-edit's text at an offset in it.
    pub fn new(
        fonts: &mut Fonts,
        format: &Format,
        document: &Document,
        range: Range<usize>,
        preedit: Option<(usize, &str)>,
    ) -> Result<Self> {
        let mut string = document.text(range.clone());
        let (at, unfinished) = preedit.unwrap_or((range.start, ""));
        let preedit = at - range.start..at - range.start + unfinished.len();
        string.insert_str(preedit.start, unfinished);
        let masked: Option<Arc<[usize]>> = format.is_password.then(|| graphemes(&string).collect());
        if let Some(boundaries) = &masked {
            string = BULLET.repeat(boundaries.len() - 1);
        }
        let mut text = format.text(string);
        if masked.is_none() {
            for (part, style) in document.styles.within(range.clone()) {
                let start = part.start + if part.start < at { 0 } else { preedit.len() };
                let end = part.end + if part.end <= at { 0 } else { preedit.len() };
                text = text.with_span(start - range.start..end - range.start, Style::clone(style));
            }
        }
        if !preedit.is_empty() {
            let [start, end] = [preedit.start, preedit.end].map(|at| shown(masked.as_deref(), at));
            text = text.with_span(start..end, Style::new().with_underline(true));
        }
        let layout = fonts.layout(&text)?;
        Ok(Self {
            has_break: document.has_break_at(range.end),
            is_whole: document.paragraph_at(range.start) == range,
            range,
            x: indent(format, &layout),
            layout,
            preedit,
            masked,
        })
    }

    pub fn height(&self) -> f32 {
        self.layout.bounds().bottom()
    }

    /// Where an offset of the document is in the layout. At the pre-edit, it is in front of that.
    pub fn shown(&self, offset: usize) -> usize {
        let local = offset.clamp(self.range.start, self.range.end) - self.range.start;
        let skipped = usize::from(local > self.preedit.start) * self.preedit.len();
        shown(self.masked.as_deref(), local + skipped)
    }

    /// Where an offset of the pre-edit is in the layout.
    pub fn shown_in_preedit(&self, offset: usize) -> usize {
        shown(self.masked.as_deref(), self.preedit.start + offset)
    }

    /// A cursor of the document as one of the layout.
    pub fn shown_cursor(&self, cursor: Cursor) -> Cursor {
        // Typing can leave the caret inside a grapheme, as when a letter joins the next one.
        let shown = self.shown(cursor.offset);
        let offset = boundary_from(self.layout.text(), shown);
        Cursor { offset, ..cursor }
    }

    /// An offset of the layout as one of the document. All of the pre-edit is at the caret.
    pub fn source(&self, shown: usize) -> usize {
        let local = match &self.masked {
            Some(boundaries) => boundaries[shown / BULLET.len()],
            None => shown,
        };
        let skipped = local.clamp(self.preedit.start, self.preedit.end) - self.preedit.start;
        self.range.start + local - skipped
    }

    pub fn source_cursor(&self, cursor: Cursor) -> Cursor {
        let offset = self.source(cursor.offset);
        Cursor { offset, ..cursor }
    }

    /// The box of the line that a cursor of the document is on.
    pub fn line_bounds(&self, cursor: Cursor) -> Rect {
        let shown = Cursor {
            offset: self.shown(cursor.offset),
            ..cursor
        };
        self.layout.lines()[self.layout.line_index(shown)].bounds()
    }

    /// The index of the line at a height, or of the nearest.
    pub fn line_at(&self, y: f32) -> usize {
        let lines = self.layout.lines();
        let above = lines.partition_point(|line| line.bounds().bottom() <= y);
        above.min(lines.len() - 1)
    }

    /// The cursor of the document that is nearest to a point, whose x is the unscrolled box's.
    pub fn hit(&self, x: f32, y: f32) -> Cursor {
        self.source_cursor(self.layout.hit(x - self.x, y))
    }
}

fn shown(masked: Option<&[usize]>, offset: usize) -> usize {
    masked.map_or(offset, |boundaries| {
        BULLET.len() * boundaries.partition_point(|&at| at < offset)
    })
}

/// Aligns a layout that has no width of its own. If it is too long, its start is what is seen.
pub(super) fn indent(format: &Format, layout: &Layout) -> f32 {
    if format.wraps() {
        return 0.0;
    }
    let spare = format.room() - layout.width();
    let start = f32::from(layout.lines()[0].is_right_to_left());
    let share = match format.align {
        _ if spare < 0.0 => start,
        Align::Start | Align::Justify => start,
        Align::End => 1.0 - start,
        Align::Left => 0.0,
        Align::Center => 0.5,
        Align::Right => 1.0,
    };
    format.snapped(share * spare)
}
