//! What each command does.

use std::ops::Range;

use super::{
    boundaries::{backspace_start, grapheme_at},
    command::{EditCommand, EditOutcome, Movement, TextChange},
    document::Replacement,
    editor::Editor,
    history::{Grouping, Step},
    input::{Preedit, cleaned, cut_to},
    movement::{Unit, back},
    selection::Selection,
};
use crate::{
    error::{Error, Result},
    text::{Cursor, Fonts},
};

/// A pre-edit is laid out whole, with its paragraph, each time that it changes.
const MAX_PREEDIT_BYTES: usize = 64 << 10;

impl Editor {
    /// Does what the user asked. Any command that types, deletes or selects also drops a pre-edit.
    ///
    /// # Errors
    ///
    /// If a number is not finite, a pre-edit is over 64 KiB, or the command needs a layout and
    /// [`view`](Self::view) would fail. The text and the selection are then as they were.
    pub fn apply(&mut self, fonts: &mut Fonts, command: EditCommand) -> Result<EditOutcome> {
        use EditCommand as C;
        check(&command)?;
        if !matches!(
            command,
            C::Preedit { .. } | C::ScrollBy(_) | C::ScrollTo(_) | C::Copy | C::EndUndoStep
        ) {
            self.set_preedit(None);
        }
        self.view = None;
        let (mut change, mut copied) = (None, None);
        match command {
            C::Insert(text) => change = self.insert(&text, Grouping::typing),
            C::Paste(text) => change = self.insert(&text, |_| Grouping::Alone),
            // Dead keys and Hangul commit letter by letter, and Japanese a phrase at a time.
            C::Commit(text) => {
                change = self.insert(&text, |text| match grapheme_at(text, 0).end == text.len() {
                    true => Grouping::typing(text),
                    false => Grouping::Alone,
                });
            }
            C::Backspace if !self.options.format.is_password => {
                let find = |text: &str, end| backspace_start(&text[..end]);
                let start = back(&self.document, self.selection.caret.offset, find);
                change = self.delete_to(start.offset);
            }
            C::Backspace => change = self.delete(fonts, Movement::Previous)?,
            C::Delete(movement) => change = self.delete(fonts, movement)?,
            C::Copy => copied = self.copy(),
            C::Cut => {
                copied = self.copy();
                if copied.is_some() {
                    change = self.edit(self.selection.range(), String::new(), Grouping::Alone);
                }
            }
            C::Undo => change = self.travel(true),
            C::Redo => change = self.travel(false),
            C::EndUndoStep => self.history.end_step(),
            C::Move(movement) => self.move_caret(fonts, movement, false)?,
            C::Select(movement) => self.move_caret(fonts, movement, true)?,
            C::SelectAll => {
                self.pager(fonts).settle()?;
                self.select(Selection::new(0, Cursor::trailing(self.len())));
                self.screen.follows_caret = false;
            }
            C::SetSelection(Selection { anchor, caret }) => {
                let [anchor, offset] =
                    [anchor, caret.offset].map(|at| self.document.grapheme_start(at));
                self.select(Selection::new(anchor, Cursor { offset, ..caret }));
            }
            C::Click { at, count, extend } => {
                let unit = match count {
                    0 | 1 => Unit::Caret,
                    2 => Unit::Word,
                    _ => Unit::Paragraph,
                };
                let anchor = self.selection.anchor;
                self.point(fonts, at, unit, extend.then_some(anchor..anchor))?;
            }
            C::Drag(at) => {
                let anchor = self.selection.anchor;
                let (unit, kept) = self
                    .clicked
                    .clone()
                    .unwrap_or((Unit::Caret, anchor..anchor));
                self.point(fonts, at, unit, Some(kept))?;
            }
            C::ScrollBy(distance) => {
                let mut pager = self.pager(fonts);
                pager.settle()?;
                pager.scroll_by(distance)?;
            }
            C::ScrollTo(share) => self.pager(fonts).scroll_to(share)?,
            C::Preedit { text, cursor } if !self.options.is_read_only => {
                self.set_preedit(Preedit::new(&text, cursor));
            }
            C::Preedit { .. } | C::CancelPreedit => {}
        }
        Ok(EditOutcome { change, copied })
    }

    fn select(&mut self, selection: Selection) {
        self.history.end_step();
        (self.selection, self.column, self.clicked) = (selection, None, None);
        self.screen.follows_caret = true;
    }

    fn move_caret(&mut self, fonts: &mut Fonts, movement: Movement, extend: bool) -> Result<()> {
        use Movement::{Left, Next, Previous, Right};
        let (old, mut column) = (self.selection, self.column);
        let mut pager = self.pager(fonts);
        let caret = match movement {
            Left | Right | Previous | Next if !extend && !old.is_empty() => {
                column = None;
                pager.selection_end(movement)?
            }
            _ => pager.moved(movement, &mut column)?,
        };
        let anchor = if extend { old.anchor } else { caret.offset };
        self.select(Selection::new(anchor, caret));
        self.column = column;
        Ok(())
    }

    /// Selects the unit at a point, and from there to the far end of `kept`.
    fn point(
        &mut self,
        fonts: &mut Fonts,
        at: [f32; 2],
        unit: Unit,
        kept: Option<Range<usize>>,
    ) -> Result<()> {
        let (cursor, picked) = self.pager(fonts).pick(at, unit)?;
        let is_extended = kept.is_some();
        let kept = kept.unwrap_or(picked.clone());
        self.select(match unit {
            Unit::Caret => Selection::new(kept.start, cursor),
            _ if picked.start < kept.start => Selection::new(kept.end, picked.start),
            _ => Selection::new(kept.start, Cursor::trailing(picked.end.max(kept.end))),
        });
        // The far end of a word or paragraph must not pull the text from under the pointer.
        let (width, height) = (self.options.format.width, self.options.height);
        let is_outside = !((0.0..width).contains(&at[0]) && (0.0..height).contains(&at[1]));
        self.screen.follows_caret = unit == Unit::Caret || is_extended && is_outside;
        self.clicked = Some((unit, kept));
        Ok(())
    }

    fn copy(&self) -> Option<String> {
        let is_allowed = !(self.selection.is_empty() || self.options.format.is_password);
        is_allowed.then(|| self.document.text(self.selection.range()))
    }

    /// If nothing is left of the text once it is cleaned and cut to fit, the selection stays.
    fn insert(&mut self, text: &str, grouping: fn(&str) -> Grouping) -> Option<TextChange> {
        let range = self.selection.range();
        let mut text = cleaned(text, self.options.format.is_single_line());
        if let Some(limit) = self.options.max_length {
            let kept = self.document.characters - self.document.text(range.clone()).chars().count();
            cut_to(&mut text, limit.saturating_sub(kept));
        }
        if text.is_empty() {
            return None;
        }
        let grouping = grouping(&text);
        self.edit(range, text, grouping)
    }

    fn delete(&mut self, fonts: &mut Fonts, movement: Movement) -> Result<Option<TextChange>> {
        let mut end = self.selection.caret;
        if self.selection.is_empty() && !self.options.is_read_only {
            let mut column = self.column;
            end = self.pager(fonts).moved(movement, &mut column)?;
        }
        Ok(self.delete_to(end.offset))
    }

    /// Deletes the selection, or else from the caret to an offset.
    fn delete_to(&mut self, offset: usize) -> Option<TextChange> {
        let caret = self.selection.caret.offset;
        let (range, grouping) = match self.selection.is_empty() {
            false => (self.selection.range(), Grouping::Alone),
            true if offset < caret => (offset..caret, Grouping::DeletingBack),
            true => (caret..offset, Grouping::DeletingOn),
        };
        self.edit(range, String::new(), grouping)
    }

    fn edit(
        &mut self,
        range: Range<usize>,
        text: String,
        grouping: Grouping,
    ) -> Option<TextChange> {
        if self.options.is_read_only || range.is_empty() && text.is_empty() {
            return None;
        }
        let before = self.selection;
        let (inverse, change) = self.make(Replacement {
            range,
            text,
            styles: None,
        });
        // Where directions meet, the caret keeps to what was typed.
        self.selection = Selection::at(Cursor::trailing(change.inserted.end));
        self.screen.follows_caret = true;
        self.history
            .record(inverse, grouping, [before, self.selection]);
        Some(change)
    }

    /// Undoes a step, or redoes one.
    fn travel(&mut self, is_undo: bool) -> Option<TextChange> {
        let step = match is_undo {
            _ if self.options.is_read_only => None,
            true => self.history.undo.pop_back(),
            false => self.history.redo.pop_back(),
        }?;
        let made = step.replacements.into_iter().rev();
        let (replacements, changes): (_, Vec<_>) = made.map(|edit| self.make(edit)).unzip();
        let inverse = Step::new(replacements, step.to, step.from);
        match is_undo {
            true => self.history.redo.push_back(inverse),
            false => self.history.undo.push_back(inverse),
        }
        self.select(step.to);
        changes.into_iter().reduce(|all, next| all.then(&next))
    }
}

fn check(command: &EditCommand) -> Result<()> {
    let numbers = match *command {
        EditCommand::Click { at, .. } | EditCommand::Drag(at) | EditCommand::ScrollBy(at) => at,
        EditCommand::ScrollTo(share) => [share; 2],
        EditCommand::Preedit { ref text, .. } if text.len() > MAX_PREEDIT_BYTES => {
            let message = format!("a pre-edit holds at most {MAX_PREEDIT_BYTES} bytes");
            return Err(Error::limit(message));
        }
        _ => return Ok(()),
    };
    match numbers.iter().all(|number| number.is_finite()) {
        true => Ok(()),
        false => Err(Error::invalid_argument(format!(
            "{command:?} has a number that is not finite"
        ))),
    }
}
