//! What a program tells an editor, and what it hears back.

use std::ops::Range;

use super::selection::Selection;

/// Where a key takes the caret.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Movement {
    /// One grapheme to the left on screen, whichever way the text there reads.
    Left,
    /// One grapheme to the right on screen.
    Right,
    /// Leftward on screen, to the far side of a word.
    WordLeft,
    /// Rightward on screen, to the far side of a word.
    WordRight,
    /// One grapheme back in the text.
    Previous,
    /// One grapheme on in the text.
    Next,
    /// Back in the text to the start of a word.
    PreviousWord,
    /// On in the text to the end of a word.
    NextWord,
    /// One line up, in the column where the caret last moved sideways.
    Up,
    /// One line down, in that column.
    Down,
    /// The height of the box up, in that column. The text scrolls as far.
    PageUp,
    /// The height of the box down, in that column. The text scrolls as far.
    PageDown,
    /// To the start of the line as it is wrapped.
    LineStart,
    /// To the end of the line as it is wrapped.
    LineEnd,
    /// To just after the line break before the caret.
    ParagraphStart,
    /// To the line break after the caret.
    ParagraphEnd,
    /// To the start of the text.
    Start,
    /// To the end of the text.
    End,
}

/// Something that the user did, for [`Editor::apply`](super::Editor::apply).
///
/// Points are logical pixels from the top left corner of the editor's box, and may be outside it.
///
/// ```
/// use gridfit::{EditCommand, Editor, EditorOptions};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let mut editor = Editor::new("one two", EditorOptions::new());
/// editor.apply(&mut fonts, EditCommand::Click { at: [5.0, 5.0], count: 2, extend: false })?;
/// let outcome = editor.apply(&mut fonts, EditCommand::Cut)?;
/// assert_eq!((outcome.copied.as_deref(), &*editor.text()), (Some("one"), " two"));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum EditCommand {
    /// Types over the selection. Enter is `"\n"`, which does nothing on a single line.
    Insert(String),
    /// Deletes the selection, or else the last thing typed before the caret: a whole emoji or
    /// Hangul syllable, but only the last accent or sign of any other cluster.
    Backspace,
    /// Deletes the selection, or else as far as a movement goes. The Delete key is [`Movement::Next`].
    Delete(Movement),
    /// Moves the caret and drops the selection.
    Move(Movement),
    /// Moves the caret and keeps the selection's other end, as with Shift held.
    Select(Movement),
    /// Selects everything, without scrolling.
    SelectAll,
    /// Selects from one offset to another. Each goes to the start of its grapheme, or to the end
    /// of the text if it is past that.
    SetSelection(Selection),
    /// A press of the main button.
    Click {
        /// Where it was pressed.
        at: [f32; 2],
        /// 1 places the caret, 2 selects a word, and 3 or more a paragraph.
        count: u32,
        /// Whether to keep the selection's other end, as with Shift held.
        extend: bool,
    },
    /// The pointer's place while the button is held. It selects by the unit of the last click.
    /// Outside the box, each one scrolls as far as the pointer is from the edge.
    Drag([f32; 2]),
    /// Scrolls to the right and down by logical pixels, and leaves the caret where it is.
    ScrollBy([f32; 2]),
    /// Scrolls to a share of the text, from 0 to 1, as the start of
    /// [`EditorView::scroll_range`](super::EditorView::scroll_range) gives it.
    ScrollTo(f32),
    /// Gives the selection in [`EditOutcome::copied`].
    Copy,
    /// Copies the selection and deletes it.
    Cut,
    /// Puts text over the selection, as an undo step of its own.
    Paste(String),
    /// Takes back the last step.
    Undo,
    /// Does again the last step that was taken back.
    Redo,
    /// Makes what is typed next a new undo step. A program with a clock can send it after a pause.
    EndUndoStep,
    /// Shows an input method's unfinished text at the caret, underlined. It is no part of the
    /// editor's text, and an empty one cancels it.
    Preedit {
        /// All of the unfinished text.
        text: String,
        /// Its own cursor, in bytes of it. A range is highlighted, and `None` hides the caret.
        cursor: Option<Range<usize>>,
    },
    /// Ends the pre-edit, and puts an input method's finished text over the selection.
    Commit(String),
    /// Ends the pre-edit and leaves the text and the selection as they were.
    CancelPreedit,
}

/// What a command did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EditOutcome {
    /// The part of the text that changed, if any did.
    pub change: Option<TextChange>,
    /// Text for the clipboard, after a copy or a cut. A password never gives any.
    pub copied: Option<String>,
}

/// One stretch of bytes that took the place of another. Both start at the same offset.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextChange {
    /// What went, in the text as it was.
    pub removed: Range<usize>,
    /// What came, in the text as it is.
    pub inserted: Range<usize>,
}

impl TextChange {
    /// Where an offset of the old text is in the new. At an insertion, it stays in front.
    pub(super) fn moved(&self, offset: usize) -> usize {
        if offset <= self.removed.start {
            offset
        } else {
            self.inserted.end + offset.saturating_sub(self.removed.end)
        }
    }

    /// One change that covers this one and the one made after it.
    pub(super) fn then(&self, next: &Self) -> Self {
        let start = self.removed.start.min(next.removed.start);
        let end = self.inserted.end.max(next.removed.end);
        Self {
            removed: start..self.removed.end + (end - self.inserted.end),
            inserted: start..next.inserted.end + (end - next.removed.end),
        }
    }
}
