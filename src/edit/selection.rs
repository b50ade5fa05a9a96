//! The caret and what is selected.

use std::ops::Range;

use crate::text::Cursor;

/// The text between two byte offsets, with the caret at one of them.
///
/// ```
/// let backward = gridfit::Selection::new(7, 3);
/// assert_eq!((backward.range(), backward.caret.offset), (3..7, 3));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Selection {
    /// The end that stays when the selection is extended.
    pub anchor: usize,
    /// The end that moves.
    pub caret: Cursor,
}

impl Selection {
    /// A selection from `anchor` to `caret`, which may come first.
    pub fn new(anchor: usize, caret: impl Into<Cursor>) -> Self {
        Self {
            anchor,
            caret: caret.into(),
        }
    }

    /// A caret with nothing selected.
    pub fn at(caret: impl Into<Cursor>) -> Self {
        let caret = caret.into();
        Self::new(caret.offset, caret)
    }

    /// The selected bytes.
    pub fn range(self) -> Range<usize> {
        self.anchor.min(self.caret.offset)..self.anchor.max(self.caret.offset)
    }

    /// Whether nothing is selected.
    pub fn is_empty(self) -> bool {
        self.anchor == self.caret.offset
    }
}
