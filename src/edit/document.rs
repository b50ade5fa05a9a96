//! The text and its styles. The only line break in it is `\n`.

use std::ops::{Bound, Range, RangeBounds};

use crop::Rope;

use super::{
    boundaries::grapheme_start,
    command::TextChange,
    styles::{StyledRange, Styles},
};
use crate::text::Cursor;

/// A longer paragraph is laid out in blocks of about this many bytes, each starting a line, which
/// bounds the work for a keystroke in any text.
const BLOCK_BYTES: usize = 128 << 10;
/// How far back a block's end moves to find a space or a grapheme boundary.
const BLOCK_SLACK: usize = 1024;

/// An edit that can be made. Making it gives the one that takes it back.
#[derive(Clone)]
pub(super) struct Replacement {
    pub range: Range<usize>,
    pub text: String,
    /// Those of the new text, if it has had any before.
    pub styles: Option<Vec<StyledRange>>,
}

#[derive(Clone)]
pub(super) struct Document {
    rope: Rope,
    pub characters: usize,
    pub styles: Styles,
}

impl Document {
    pub fn new(text: &str) -> Self {
        Self {
            rope: text.into(),
            characters: text.chars().count(),
            styles: Styles::new(text.len()),
        }
    }

    pub fn len(&self) -> usize {
        self.rope.byte_len()
    }

    pub fn text(&self, range: Range<usize>) -> String {
        let mut text = String::with_capacity(range.len());
        text.extend(self.rope.byte_slice(range).chunks());
        text
    }

    pub fn replace(&mut self, replacement: Replacement) -> (Replacement, TextChange) {
        let Replacement {
            range,
            text,
            styles,
        } = replacement;
        let old = self.text(range.clone());
        self.rope.replace(range.clone(), &text);
        self.characters = self.characters - old.chars().count() + text.chars().count();
        let change = TextChange {
            inserted: range.start..range.start + text.len(),
            removed: range,
        };
        let inverse = Replacement {
            range: change.inserted.clone(),
            text: old,
            styles: Some(self.styles.follow(&change)),
        };
        if let Some(styles) = styles {
            self.styles.set(change.inserted.clone(), styles);
        }
        (inverse, change)
    }

    /// The start of the character that a byte is in, or the end of the text.
    pub fn character_start(&self, offset: usize) -> usize {
        let mut starts = (0..=offset.min(self.len())).rev();
        let start = starts.find(|&at| self.rope.is_char_boundary(at));
        start.unwrap_or(0)
    }

    /// The start of the grapheme that a byte is in, or the end of the text.
    pub fn grapheme_start(&self, offset: usize) -> usize {
        let block = self.block(offset.into());
        block.start + grapheme_start(&self.text(block.clone()), offset - block.start)
    }

    /// Any range, as one of whole characters of the text.
    pub fn clamped(&self, range: impl RangeBounds<usize>) -> Range<usize> {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&start) => start.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&end) => end.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => usize::MAX,
        };
        self.character_start(start.min(end))..self.character_start(start.max(end))
    }

    pub fn paragraph_index(&self, offset: usize) -> usize {
        self.rope.line_of_byte(self.character_start(offset))
    }

    /// The bytes of a paragraph without its line break, if there are so many.
    pub fn paragraph(&self, index: usize) -> Option<Range<usize>> {
        let last = self.paragraph_index(self.len());
        let start = (index <= last).then(|| self.rope.byte_of_line(index))?;
        Some(match index == last {
            true => start..self.len(),
            false => start..self.rope.byte_of_line(index + 1) - 1,
        })
    }

    pub fn paragraph_at(&self, offset: usize) -> Range<usize> {
        let paragraph = self.paragraph(self.paragraph_index(offset));
        paragraph.expect("every offset is in a paragraph")
    }

    pub fn has_break_at(&self, offset: usize) -> bool {
        offset < self.len() && self.rope.byte(offset) == b'\n'
    }

    /// The bytes that are laid out together with a cursor: its paragraph, unless that is huge.
    pub fn block(&self, cursor: Cursor) -> Range<usize> {
        let paragraph = self.paragraph_at(cursor.offset);
        if paragraph.len() <= BLOCK_BYTES {
            return paragraph;
        }
        let cut = |index: usize| match paragraph.start + index * BLOCK_BYTES {
            end if index == 0 || end >= paragraph.end => end.min(paragraph.end),
            end => {
                let window = self.clamped(end - BLOCK_SLACK..end);
                let text = self.text(window.clone());
                let last = text.len() - 1;
                let after_space = text.rfind(' ').map_or(last, |at| last.min(at + 1));
                window.start + grapheme_start(&text, after_space)
            }
        };
        let byte = cursor.offset.saturating_sub(cursor.trailing.into());
        let byte = byte.clamp(paragraph.start, paragraph.end - 1);
        let index = (byte - paragraph.start) / BLOCK_BYTES;
        let index = index + usize::from(byte >= cut(index + 1));
        cut(index)..cut(index + 1)
    }

    /// The start of the block after one that ends at an offset.
    pub fn after(&self, end: usize) -> Option<Cursor> {
        (end < self.len()).then(|| (end + usize::from(self.has_break_at(end))).into())
    }

    /// The end of the block before one that starts at an offset.
    pub fn before(&self, start: usize) -> Option<Cursor> {
        let end = start - usize::from(self.has_break_at(start.checked_sub(1)?));
        Some(Cursor::trailing(end))
    }
}
