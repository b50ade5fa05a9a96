//! The editor: commands go in, and layouts and plain data come out.
//!
//! ```text
//! command ─ editor ─┬─ document (rope, styles) ─ history
//!                   └─ pager (blocks in view, scrolling) ─ movement, view, access
//! ```
//!
//! Nothing here visits the whole text for a keystroke. A paragraph is laid out when it comes into
//! view or the caret moves through it, and the scroll position is an offset in the text, so no
//! total height is ever needed.

mod access;
mod block;
mod boundaries;
mod command;
mod document;
mod editing;
mod editor;
mod history;
mod input;
mod movement;
mod options;
mod pager;
mod selection;
mod styles;
mod view;

pub use access::{AccessibleCharacter, AccessibleRun, AccessibleText};
pub use command::{EditCommand, EditOutcome, Movement, TextChange};
pub use editor::Editor;
pub use options::EditorOptions;
pub use selection::Selection;
pub use view::{EditorView, VisibleParagraph};
