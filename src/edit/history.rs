//! Undo and redo.

use std::collections::VecDeque;

use super::{document::Replacement, selection::Selection, styles::StyledRange};

const MAX_STEPS: usize = 1000;
/// The most memory of the steps before the latest, which can always be undone.
const MAX_BYTES: usize = 64 << 20;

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
    bytes: usize,
}

impl Step {
    pub fn new(replacements: Vec<Replacement>, from: Selection, to: Selection) -> Self {
        Self {
            bytes: replacements.iter().map(bytes_of).sum(),
            replacements,
            from,
            to,
        }
    }
}

fn bytes_of(Replacement { text, styles, .. }: &Replacement) -> usize {
    let styles = styles.as_ref().map_or(0, Vec::len);
    size_of::<Replacement>() + text.len() + styles * size_of::<StyledRange>()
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
                step.bytes += bytes_of(&inverse);
                step.replacements.push(inverse);
                step.from = after;
            }
            _ => {
                let mut bytes = 0;
                let earlier = self.undo.iter().rev().take(MAX_STEPS - 1);
                let kept = earlier.take_while(|step| {
                    bytes += step.bytes;
                    bytes <= MAX_BYTES
                });
                self.undo.drain(..self.undo.len() - kept.count());
                self.undo.push_back(Step::new(vec![inverse], after, before));
            }
        }
    }

    pub fn end_step(&mut self) {
        self.open = None;
    }
}
