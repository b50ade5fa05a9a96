//! Styles on ranges, which follow edits.
//!
//! The ranges never overlap. They lie on two stacks that meet where the last edit was, and those
//! after it count from the end of the text, so typing moves none of them.

use std::{ops::Range, sync::Arc};

use super::command::TextChange;
use crate::text::Style;

/// How many styles a new one is compared with before it gets memory of its own.
const RECENT_STYLES: usize = 32;

pub(super) type StyledRange = (Range<usize>, Arc<Style>);

#[derive(Clone, Default)]
pub(super) struct Styles {
    before: Vec<StyledRange>,
    /// Mirrored, so both stacks rise.
    after: Vec<StyledRange>,
    text_len: usize,
    recent: Vec<Arc<Style>>,
}

impl Styles {
    pub fn new(text_len: usize) -> Self {
        Self {
            text_len,
            ..Self::default()
        }
    }

    /// The styled parts of some bytes, in order.
    pub fn within(&self, range: Range<usize>) -> impl Iterator<Item = (Range<usize>, &Arc<Style>)> {
        let before = overlapping(&self.before, &range).iter();
        let after = overlapping(&self.after, &self.mirrored(&range)).iter();
        before
            .map(|(part, style)| (part.clone(), style))
            .chain(
                after
                    .rev()
                    .map(|(part, style)| (self.mirrored(part), style)),
            )
            .map(move |(part, style)| (part.start.max(range.start)..part.end.min(range.end), style))
            .filter(|(part, _)| !part.is_empty())
    }

    /// Lays a style over those that are there.
    pub fn add(&mut self, range: Range<usize>, style: Style) {
        let mut from = range.start;
        let plain = self.shared(style);
        for (part, under) in self.take(range.clone()) {
            self.push((from..part.start, plain.clone()));
            let mut both = Style::clone(&under);
            both.apply(&plain);
            from = part.end;
            let both = self.shared(both);
            self.push((part, both));
        }
        self.push((from..range.end, plain));
        self.mend();
    }

    /// Makes these the only styles in a range.
    pub fn set(&mut self, range: Range<usize>, parts: Vec<StyledRange>) {
        self.take(range);
        parts.into_iter().for_each(|part| self.push(part));
        self.mend();
    }

    /// Follows an edit, and returns the styles of what it removed. New text takes a style only if
    /// that is on both sides of it.
    pub fn follow(&mut self, change: &TextChange) -> Vec<StyledRange> {
        let removed = self.take(change.removed.clone());
        self.text_len = self.text_len - change.removed.len() + change.inserted.len();
        if let (Some((before, style)), Some((after, next))) =
            (self.before.last(), self.after.last())
            && (before.end..self.mirrored(after).start) == change.inserted
            && style == next
        {
            self.push((change.inserted.clone(), style.clone()));
        }
        self.mend();
        removed
    }

    fn mirrored(&self, range: &Range<usize>) -> Range<usize> {
        self.text_len - range.end..self.text_len - range.start
    }

    fn shared(&mut self, style: Style) -> Arc<Style> {
        if let Some(known) = self.recent.iter().find(|known| ***known == style) {
            return known.clone();
        }
        self.recent.truncate(RECENT_STYLES - 1);
        self.recent.insert(0, Arc::new(style));
        self.recent[0].clone()
    }

    /// Removes the styles of a range, and leaves the stacks meeting there.
    fn take(&mut self, range: Range<usize>) -> Vec<StyledRange> {
        self.meet_at(range.start);
        let mut taken = Vec::new();
        while let Some((part, style)) = self.after.pop() {
            let part = self.mirrored(&part);
            if part.start < range.end && !range.is_empty() {
                taken.push((part.start..part.end.min(range.end), style.clone()));
            }
            if part.end > range.end {
                let rest = self.mirrored(&(part.start.max(range.end)..part.end));
                self.after.push((rest, style));
                break;
            }
        }
        taken
    }

    fn meet_at(&mut self, offset: usize) {
        let from_end = self.text_len - offset;
        while let Some((part, style)) = self.after.pop_if(|(part, _)| part.end > from_end) {
            self.before.push((self.mirrored(&part), style));
        }
        while let Some((part, style)) = self.before.pop_if(|(part, _)| part.end > offset) {
            if part.start < offset {
                self.before.push((part.start..offset, style.clone()));
            }
            let rest = self.mirrored(&(part.start.max(offset)..part.end));
            self.after.push((rest, style));
        }
    }

    fn push(&mut self, (range, style): StyledRange) {
        match self.before.last_mut() {
            _ if range.is_empty() => {}
            Some((last, its)) if last.end == range.start && *its == style => last.end = range.end,
            _ => self.before.push((range, style)),
        }
    }

    /// Joins a range that was cut where the stacks meet.
    fn mend(&mut self) {
        if let Some((part, style)) = self.after.pop() {
            self.push((self.mirrored(&part), style));
        }
    }
}

fn overlapping<'a>(stack: &'a [StyledRange], range: &Range<usize>) -> &'a [StyledRange] {
    let rest = &stack[stack.partition_point(|(part, _)| part.end <= range.start)..];
    &rest[..rest.partition_point(|(part, _)| part.start < range.end)]
}
