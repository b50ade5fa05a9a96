//! Undo and redo.

use std::collections::VecDeque;

use super::{document::Replacement, selection::Selection};

const MAX_STEPS: usize = 1000;

/// What an edit was, which decides whether it joins the step before.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grouping {
    /// A word and the spaces after it are one step.
    Typing {
        starts_with_space: bool,
        ends_with_space: bool,
    },
    DeletingBack,
    DeletingOn,
    Alone,
}

impl Grouping {
    pub fn typing(text: &str) -> Self {
        match text.contains('\n') {
            true => Self::Alone,
            false => Self::Typing {
                starts_with_space: text.starts_with(char::is_whitespace),
                ends_with_space: text.ends_with(char::is_whitespace),
            },
        }
    }

    fn joins(self, earlier: Self) -> bool {
        match (earlier, self) {
            (
                Self::Typing {
                    ends_with_space, ..
                },
                Self::Typing {
                    starts_with_space, ..
                },
            ) => starts_with_space || !ends_with_space,
            _ => self == earlier && self != Self::Alone,
        }
    }
}

/// Edits that take the text from one state to another when they are made from last to first.
#[derive(Clone)]
pub(super) struct Step {
    pub replacements: Vec<Replacement>,
    pub from: Selection,
    pub to: Selection,
}

#[derive(Clone, Default)]
pub(super) struct History {
    pub undo: VecDeque<Step>,
    pub redo: VecDeque<Step>,
    /// The last edit, while the next may still join it.
    open: Option<Grouping>,
}

impl History {
    /// Keeps the inverse of an edit that took the selection from `before` to `after`.
    pub fn record(
        &mut self,
        inverse: Replacement,
        grouping: Grouping,
        [before, after]: [Selection; 2],
    ) {
        self.redo.clear();
        let earlier = self.open.replace(grouping);
        match self.undo.back_mut() {
            Some(step) if earlier.is_some_and(|earlier| grouping.joins(earlier)) => {
                step.replacements.push(inverse);
                step.from = after;
            }
            _ => self.undo.push_back(Step {
                replacements: vec![inverse],
                from: after,
                to: before,
            }),
        }
        if self.undo.len() > MAX_STEPS {
            self.undo.pop_front();
        }
    }

    pub fn end_step(&mut self) {
        self.open = None;
    }
}
