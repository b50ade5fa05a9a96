//! One contour as scan lines see it: centres lie on whole coordinates, and lines are horizontal.

use std::{hint::select_unpredictable, ops::Range};

use crate::scan::{Piece, Pieces, ceil, floor, piece::min};

/// With `ROWS` the scan lines are rows of pixels, and otherwise columns.
pub(super) struct Contour<'a, const ROWS: bool> {
    pub pieces: &'a Pieces,
    pub range: Range<usize>,
    /// The centre of the lowest pixel on the left.
    pub corner: [f32; 2],
    pub lines: i32,
}

impl<const ROWS: bool> Contour<'_, ROWS> {
    #[inline(always)]
    pub fn piece(&self, index: usize) -> Piece {
        let [left, bottom] = self.corner;
        self.pieces.get(index).map(|[x, y]| match ROWS {
            true => [x - left, y - bottom],
            false => [y - bottom, x - left],
        })
    }

    /// The piece that starts at the lowest point.
    #[inline]
    pub fn lowest(&self) -> usize {
        let (mut lowest, mut bottom) = (0, f32::MAX);
        for index in self.range.clone() {
            let height = self.piece(index).from[1];
            lowest = select_unpredictable(height < bottom, index, lowest);
            bottom = min(bottom, height);
        }
        lowest
    }

    /// The other pieces, going on from one.
    fn after(&self, index: usize) -> impl DoubleEndedIterator<Item = usize> + use<ROWS> {
        (index + 1..self.range.end).chain(self.range.start..index)
    }

    /// The lowest and the highest scan line that a piece crosses, if it is not horizontal. A run of
    /// pieces that all rise or all fall crosses a line once, and includes both its ends. So a
    /// contour that only touches a line crosses it twice.
    #[inline(always)]
    pub fn crossed(&self, index: usize, piece: &Piece) -> [i32; 2] {
        let (bottom, top) = piece.span(1);
        let (mut low, mut high, rises) = (ceil(bottom), floor(top), piece.rises());
        let starts_on_line = select_unpredictable(rises, low, high) as f32 == piece.from[1];
        if starts_on_line {
            let mut earlier = self.after(index).rev().map(|index| self.piece(index));
            let before = earlier.find(|piece| !piece.is_horizontal());
            if before.is_some_and(|before| before.rises() == rises) {
                (low, high) = (low + i32::from(rises), high - i32::from(!rises));
            }
        }
        [low.max(0), high.min(self.lines - 1)]
    }

    /// If the contour turns back after a piece crosses `line`, and next crosses it in the piece
    /// `back`: how far past the line the first run went.
    pub fn stub(&self, index: usize, line: i32, back: usize) -> Option<f32> {
        let first = self.piece(index);
        let (rises, mut tip, mut has_turned) = (first.rises(), first.to[1], false);
        if self.crossed(index, &first)[usize::from(rises)] != line {
            return None;
        }
        for index in self.after(index) {
            let piece = self.piece(index);
            if piece.is_horizontal() {
                continue;
            }
            has_turned |= piece.rises() != rises;
            let [low, high] = self.crossed(index, &piece);
            if low <= high {
                return (index == back).then_some((tip - line as f32).abs());
            } else if !has_turned {
                tip = piece.to[1];
            }
        }
        None
    }
}
