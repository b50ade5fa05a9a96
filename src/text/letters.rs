//! Letters: the least parts of a layout that can appear or move on their own.
//!
//! A letter is a grapheme, or all those of a ligature, with every glyph that draws it.

use std::ops::Range;

use super::rect::Rect;

pub(crate) struct Letter {
    pub text: Range<usize>,
    /// How many graphemes come before it.
    pub grapheme: usize,
    /// Its advance, by the height of its line.
    pub bounds: Rect,
    /// Whether its strokes run on from the letter before, so that the two must move as one.
    pub is_joined: bool,
    /// How far above its line's baseline it meets its neighbours, if it does.
    pub join_height: f32,
    pub baseline: f32,
}

#[derive(Default)]
pub(crate) struct Letters {
    /// In reading order.
    pub list: Vec<Letter>,
    /// Where in the list each line starts, and the last one ends.
    pub(super) line_starts: Vec<usize>,
    /// Where in the text each grapheme starts.
    pub(super) graphemes: Vec<usize>,
}

impl Letters {
    /// The places in the list of the letters of some lines.
    pub fn of_lines(&self, lines: Range<usize>) -> Range<usize> {
        let start = |line: usize| self.line_starts[line.min(self.line_starts.len() - 1)];
        start(lines.start)..start(lines.end)
    }

    /// The letter of a line that a glyph's cluster belongs to. That of a hyphen or an ellipsis is
    /// the line's last. A line with none gives the next line's first, or the end of the list.
    pub fn find(&self, line: usize, cluster: usize) -> usize {
        let own = self.of_lines(line..line + 1);
        let later = self.list[own.clone()].partition_point(|letter| letter.text.start <= cluster);
        own.start + later.saturating_sub(1)
    }
}
