//! Where keys and the pointer take the caret.

use std::ops::Range;

use super::{
    block::Block,
    boundaries::{grapheme_at, next_word_end, previous_word_start, searched, words},
    command::Movement,
    document::Document,
    pager::{Caret, Pager, Spot},
};
use crate::{error::Result, text::Cursor};

/// What a click selects, and a drag after it adds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unit {
    Caret,
    Word,
    Paragraph,
}

impl Pager<'_> {
    /// Where a movement takes the caret. `column` is the x that moves up and down keep to, which
    /// they set and others clear.
    pub fn moved(&mut self, movement: Movement, column: &mut Option<f32>) -> Result<Cursor> {
        use Movement::*;
        let (caret, document, kept) = (self.selection.caret, self.document, column.take());
        let is_password = self.options.format.is_password;
        Ok(match movement {
            PreviousWord | WordLeft if is_password => self.moved_in_password(movement)?,
            NextWord | WordRight if is_password => self.moved_in_password(movement)?,
            Left | Right => self.sideways(caret, movement == Right, Unit::Caret)?,
            WordLeft | WordRight => self.sideways(caret, movement == WordRight, Unit::Word)?,
            Previous => back(document, caret.offset, |text, at| {
                grapheme_at(text, at - 1).start
            }),
            Next => on(document, caret.offset, |text, at| grapheme_at(text, at).end),
            PreviousWord => back(document, caret.offset, previous_word_start),
            NextWord => on(document, caret.offset, next_word_end),
            Up | Down | PageUp | PageDown => {
                let from = self.caret()?;
                let x = *column.insert(kept.unwrap_or(from.rect.x));
                self.vertically(movement, from, x)?
            }
            LineStart | LineEnd => {
                let block = self.block(caret)?;
                let index = block.layout.line_index(block.shown_cursor(caret));
                let line = block.layout.lines()[index].range();
                block.source_cursor(match movement {
                    LineStart => line.start.into(),
                    _ => Cursor::trailing(line.end),
                })
            }
            ParagraphStart => document.paragraph_at(caret.offset).start.into(),
            ParagraphEnd => Cursor::trailing(document.paragraph_at(caret.offset).end),
            Start => 0.into(),
            End => Cursor::trailing(document.len()),
        })
    }

    /// A password is one word.
    fn moved_in_password(&mut self, movement: Movement) -> Result<Cursor> {
        let is_on = match movement {
            Movement::PreviousWord | Movement::NextWord => movement == Movement::NextWord,
            _ => {
                let block = self.block(self.selection.caret)?;
                (movement == Movement::WordRight) != block.layout.lines()[0].is_right_to_left()
            }
        };
        self.moved(
            if is_on {
                Movement::End
            } else {
                Movement::Start
            },
            &mut None,
        )
    }

    /// The end of the selection that a move by one grapheme goes to.
    pub fn selection_end(&mut self, movement: Movement) -> Result<Cursor> {
        let range = self.selection.range();
        let [start, end] = [range.start.into(), Cursor::trailing(range.end)];
        let is_end = match movement {
            Movement::Left | Movement::Right => {
                let block = self.block(self.selection.caret)?;
                let [first, last] =
                    [start, end].map(|at| block.layout.caret(block.shown_cursor(at)));
                let is_within = block.range.start <= range.start && range.end <= block.range.end;
                let runs_left = match is_within && first.y == last.y {
                    true => last.x < first.x,
                    false => block.layout.lines()[0].is_right_to_left(),
                };
                (movement == Movement::Right) != runs_left
            }
            _ => movement == Movement::Next,
        };
        Ok(if is_end { end } else { start })
    }

    /// Crosses graphemes in the order of the screen. Past a line's edge, it goes on in the line
    /// that the paragraph's direction leads to.
    fn sideways(&mut self, from: Cursor, rightward: bool, unit: Unit) -> Result<Cursor> {
        let block = self.block(from)?;
        let (layout, start) = (&block.layout, block.shown_cursor(from));
        let is_on = rightward != layout.lines()[0].is_right_to_left();
        let (mut cursor, mut index) = (start, layout.line_index(start));
        // A stretch with no spaces is searched once, however many lines it takes.
        let (mut known, mut found) = (0..0, None);
        loop {
            let line = layout.lines()[index].range();
            let is_known = found.is_some() && known.start <= line.start && line.end <= known.end;
            if unit == Unit::Word && !is_known {
                known = searched(layout.text(), line.clone());
                found = Some(words(layout.text(), line));
            }
            let ends_move = |crossed: &Range<usize>, at: usize| {
                found.as_ref().is_none_or(|words| {
                    let word = words.get(words.partition_point(|word| word.end <= crossed.start));
                    word.is_some_and(|word| {
                        word.contains(&crossed.start) && (at == word.start || at == word.end)
                    })
                })
            };
            let next = index.checked_add_signed(if is_on { 1 } else { -1 });
            let next = next.filter(|&next| next < layout.lines().len());
            let entry = next.map(|next| layout.line_edge(next, !rightward));
            for (crossed, past) in layout.graphemes_beside(cursor, rightward) {
                cursor = past;
                if ends_move(&crossed, past.offset) {
                    // The end of a wrapped line and the start of the next are one stop.
                    let same = entry.filter(|entry| is_on && entry.offset == past.offset);
                    return Ok(block.source_cursor(same.unwrap_or(past)));
                }
            }
            let Some((next, entry)) = next.zip(entry) else {
                break;
            };
            if unit == Unit::Caret && entry.offset != start.offset {
                return Ok(block.source_cursor(entry));
            }
            (cursor, index) = (entry, next);
        }
        if cursor == start
            && let Some(next) = self.neighbour(&block, is_on)?
        {
            let lines = next.layout.lines();
            let index = if is_on { 0 } else { lines.len() - 1 };
            let is_right = is_on == lines[index].is_right_to_left();
            let entry = next.source_cursor(next.layout.line_edge(index, is_right));
            // Between the blocks of one paragraph there is no line break to cross.
            return match entry.offset == from.offset && is_right != rightward {
                true => self.sideways(entry, rightward, unit),
                false => Ok(entry),
            };
        }
        Ok(match cursor == start {
            true => from,
            false => block.source_cursor(cursor),
        })
    }

    /// From the first line up is the start of the text, and from the last line down its end.
    fn vertically(&mut self, movement: Movement, from: Caret, x: f32) -> Result<Cursor> {
        let is_down = matches!(movement, Movement::Down | Movement::PageDown);
        let (line, half_pixel) = (from.rect, 0.5 / self.options.format.scale_factor);
        let mut y = match is_down {
            true => line.bottom() + half_pixel,
            false => line.y - half_pixel,
        };
        if matches!(movement, Movement::PageUp | Movement::PageDown) {
            // Whole lines, so that the caret keeps its place in the box.
            let lines = (self.options.height / line.height + 1e-3).floor().max(1.0);
            let step = if is_down { line.height } else { -line.height };
            self.settle()?;
            self.scroll_by([0.0, lines * step])?;
            y += (lines - 1.0) * step;
        }
        let Spot { block, y } = self.spot(from.block, y)?;
        Ok(match y {
            _ if y < 0.0 && block.range.start == 0 => 0.into(),
            _ if y > block.height() => Cursor::trailing(self.document.len()),
            _ => block.hit(x, y),
        })
    }

    /// The cursor nearest to a point of the box, and the unit that is there.
    pub fn pick(&mut self, [x, y]: [f32; 2], unit: Unit) -> Result<(Cursor, Range<usize>)> {
        self.settle()?;
        let Spot { block, y } = self.spot_in_box(y)?;
        let cursor = block.hit(x + self.screen.left, y);
        let range = match unit {
            Unit::Caret => cursor.offset..cursor.offset,
            Unit::Word if !self.options.format.is_password => word_under(&block, cursor),
            Unit::Word | Unit::Paragraph => {
                let Range { start, end } = self.document.paragraph_at(cursor.offset);
                start..end + usize::from(self.document.has_break_at(end))
            }
        };
        Ok((cursor, range))
    }
}

/// A hit keeps to the grapheme under the pointer, which may be the one before its offset.
fn word_under(block: &Block, hit: Cursor) -> Range<usize> {
    let offset = block.shown(hit.offset);
    let word = block.layout.word_at(Cursor { offset, ..hit });
    block.source(word.start)..block.source(word.end)
}

/// Goes back over a line break, or else to where `find` says in the text of the block.
pub(super) fn back(document: &Document, offset: usize, find: fn(&str, usize) -> usize) -> Cursor {
    let block = document.block(Cursor::trailing(offset));
    if offset == block.start {
        return offset.saturating_sub(1).into();
    }
    (block.start + find(&document.text(block.clone()), offset - block.start)).into()
}

fn on(document: &Document, offset: usize, find: fn(&str, usize) -> usize) -> Cursor {
    let block = document.block(offset.into());
    if offset == block.end {
        return document.len().min(offset + 1).into();
    }
    (block.start + find(&document.text(block.clone()), offset - block.start)).into()
}
