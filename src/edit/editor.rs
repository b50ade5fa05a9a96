//! The editor's state, and what the program does to it. `editing.rs` has what the user does.

use std::{
    fmt,
    ops::{Range, RangeBounds},
};

use super::{
    access::AccessibleText,
    command::TextChange,
    document::{Document, Replacement},
    history::{Grouping, History},
    input::{Preedit, cleaned},
    movement::Unit,
    options::EditorOptions,
    pager::{Pager, Screen},
    selection::Selection,
    view::EditorView,
};
use crate::{
    error::Result,
    text::{Fonts, Style},
};

/// Text that can be typed into. It has no window, clipboard or clock: the program gives it
/// [commands](super::EditCommand) and draws its [view](EditorView).
///
/// Offsets are bytes. Every method takes any offset or range: one past the end counts as the end,
/// one inside a character as that character's start, and a range may run backward.
///
/// ```
/// use gridfit::{EditCommand, Editor, EditorOptions, Movement};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let mut editor = Editor::new("Hello, world", EditorOptions::new());
/// editor.apply(&mut fonts, EditCommand::Move(Movement::End))?;
/// editor.apply(&mut fonts, EditCommand::Select(Movement::WordLeft))?;
/// editor.apply(&mut fonts, EditCommand::Insert("there".into()))?;
/// assert_eq!(editor.text(), "Hello, there");
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone)]
pub struct Editor {
    pub(super) document: Document,
    pub(super) options: EditorOptions,
    pub(super) selection: Selection,
    pub(super) preedit: Option<Preedit>,
    pub(super) history: History,
    pub(super) screen: Screen,
    /// The x that moves up and down keep to.
    pub(super) column: Option<f32>,
    /// What the last click selected, which a drag keeps.
    pub(super) clicked: Option<(Unit, Range<usize>)>,
    /// Until something changes.
    pub(super) view: Option<EditorView>,
    /// That of the fonts which the layouts were made with.
    fonts_revision: u64,
}

impl Editor {
    /// An editor with its caret at the start of a text, which is cleaned as pasted text is.
    /// Nothing is laid out yet.
    pub fn new(text: &str, options: EditorOptions) -> Self {
        Self {
            document: Document::new(&cleaned(text, options.format.is_single_line())),
            options,
            selection: Selection::default(),
            preedit: None,
            history: History::default(),
            screen: Screen::default(),
            column: None,
            clicked: None,
            view: None,
            fonts_revision: 0,
        }
    }

    /// The box, look and rules.
    pub fn options(&self) -> &EditorOptions {
        &self.options
    }

    /// Changes the box, look or rules, but never the text. The same options again cost nothing, so
    /// they can be set in every frame. A caret that was in view stays in view.
    pub fn set_options(&mut self, options: EditorOptions) {
        if options == self.options {
            return;
        }
        if options.format != self.options.format {
            self.screen.forget_all();
            self.column = None;
        }
        if options.is_read_only {
            self.set_preedit(None);
        }
        let view = self.view.take();
        self.screen.follows_caret |= view.is_some_and(|view| view.caret().is_some());
        self.options = options;
    }

    /// A copy of the text, without any pre-edit. A password is given as it was typed.
    pub fn text(&self) -> String {
        self.slice(..)
    }

    /// A copy of a part of the text.
    pub fn slice(&self, range: impl RangeBounds<usize>) -> String {
        self.document.text(self.document.clamped(range))
    }

    /// The length of the text in bytes.
    pub fn len(&self) -> usize {
        self.document.len()
    }

    /// Whether there is no text.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How many line breaks come before an offset.
    pub fn paragraph_index(&self, offset: usize) -> usize {
        self.document.paragraph_index(offset)
    }

    /// The bytes of a paragraph without its line break, if the text has so many.
    pub fn paragraph(&self, index: usize) -> Option<Range<usize>> {
        self.document.paragraph(index)
    }

    /// The caret and what is selected.
    pub fn selection(&self) -> Selection {
        self.selection
    }

    /// Whether an input method's unfinished text is shown.
    pub fn is_composing(&self) -> bool {
        self.preedit.is_some()
    }

    /// Whether an undo would change the text.
    pub fn can_undo(&self) -> bool {
        !(self.options.is_read_only || self.history.undo.is_empty())
    }

    /// Whether a redo would change the text.
    pub fn can_redo(&self) -> bool {
        !(self.options.is_read_only || self.history.redo.is_empty())
    }

    /// Starts again with another text, as [`new`](Self::new) does: with no styles and no history.
    pub fn set_text(&mut self, text: &str) {
        *self = Self::new(text, self.options.clone());
    }

    /// Changes a part of the text as one undo step, even if the editor is read-only or full.
    /// The selection, a pre-edit and the scroll position stay with the text around them.
    pub fn replace(&mut self, range: impl RangeBounds<usize>, text: &str) -> Option<TextChange> {
        let range = self.document.clamped(range);
        let text = cleaned(text, self.options.format.is_single_line());
        if range.is_empty() && text.is_empty() {
            return None;
        }
        let before = self.selection;
        // A pre-edit moves with the caret, perhaps to another block.
        if self.is_composing() {
            self.screen.forget_all();
        }
        let (inverse, change) = self.make(Replacement {
            range,
            text,
            styles: None,
        });
        self.selection.anchor = change.moved(before.anchor);
        self.selection.caret.offset = change.moved(before.caret.offset);
        let selections = [before, self.selection];
        self.history.record(inverse, Grouping::Alone, selections);
        Some(change)
    }

    /// Styles a range, over any styles that it has. The style stays with its text through edits
    /// and undo. New text takes a style that is on both sides of it.
    pub fn add_style(&mut self, range: impl RangeBounds<usize>, style: Style) {
        let range = self.restyled(range);
        self.document.styles.add(range, style);
    }

    /// Removes the styles from a range.
    pub fn clear_styles(&mut self, range: impl RangeBounds<usize>) {
        let range = self.restyled(range);
        self.document.styles.set(range, Vec::new());
    }

    /// The styled parts of a range, in order. They do not overlap.
    pub fn styles(
        &self,
        range: impl RangeBounds<usize>,
    ) -> impl Iterator<Item = (Range<usize>, &Style)> {
        let parts = self.document.styles.within(self.document.clamped(range));
        parts.map(|(part, style)| (part, &**style))
    }

    /// What to draw. It lays out only the paragraphs in the box that are new or have changed, and
    /// does nothing if nothing has. Other fonts, or a font that was added, count as a change.
    ///
    /// # Errors
    ///
    /// If [`Fonts::layout`] refuses the options or a style, or the direction is vertical.
    pub fn view(&mut self, fonts: &mut Fonts) -> Result<&EditorView> {
        self.follow_fonts(fonts);
        let view = match self.view.take() {
            Some(view) => view,
            None => self.pager(fonts).view()?,
        };
        Ok(self.view.insert(view))
    }

    /// The paragraphs that a range touches, for a screen reader. Its time grows with the range, so
    /// give `..` for a field and something near [`EditorView::range`] for a long document.
    ///
    /// # Errors
    ///
    /// As [`view`](Self::view).
    pub fn accessible_text(
        &mut self,
        fonts: &mut Fonts,
        range: impl RangeBounds<usize>,
    ) -> Result<AccessibleText> {
        let range = self.document.clamped(range);
        self.pager(fonts).accessible_text(range)
    }

    pub(super) fn pager<'a>(&'a mut self, fonts: &'a mut Fonts) -> Pager<'a> {
        self.follow_fonts(fonts);
        Pager {
            fonts,
            document: &self.document,
            options: &self.options,
            selection: self.selection,
            preedit: self.preedit.as_ref(),
            screen: &mut self.screen,
        }
    }

    fn follow_fonts(&mut self, fonts: &Fonts) {
        if self.fonts_revision != fonts.revision() {
            self.screen.forget_all();
            (self.fonts_revision, self.view) = (fonts.revision(), None);
        }
    }

    /// The one place where the text changes. The caller sets the selection.
    pub(super) fn make(&mut self, replacement: Replacement) -> (Replacement, TextChange) {
        let (inverse, change) = self.document.replace(replacement);
        self.screen.follow(&change);
        (self.column, self.clicked, self.view) = (None, None, None);
        (inverse, change)
    }

    pub(super) fn set_preedit(&mut self, preedit: Option<Preedit>) {
        if preedit != self.preedit {
            let caret = self.selection.caret.offset;
            self.screen.forget(&(caret..caret));
            self.screen.follows_caret |= preedit.is_some();
            (self.preedit, self.view) = (preedit, None);
        }
    }

    fn restyled(&mut self, range: impl RangeBounds<usize>) -> Range<usize> {
        let range = self.document.clamped(range);
        self.screen.forget(&range);
        self.view = None;
        range
    }
}

impl Default for Editor {
    fn default() -> Self {
        Self::new("", EditorOptions::new())
    }
}

/// It leaves out the text, which may be huge or a password.
impl fmt::Debug for Editor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Editor")
            .field("len", &self.len())
            .field("selection", &self.selection)
            .finish_non_exhaustive()
    }
}
