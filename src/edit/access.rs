//! The text as a screen reader needs it. The limits on runs and characters are AccessKit's.

use std::ops::Range;

use unicode_bidi::{Direction, get_base_direction};

use super::{
    block::Block,
    boundaries::{graphemes, words},
    pager::Pager,
};
use crate::{
    error::Result,
    text::{Cursor, Rect},
};

const MAX_RUN_CHARACTERS: usize = u8::MAX as usize;
const MAX_CHARACTER_BYTES: usize = u8::MAX as usize;

/// An editor's text and selection for a screen reader, as they are shown: with any pre-edit, and
/// as bullets for a password.
///
/// ```
/// use gridfit::{Editor, EditorOptions};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let mut editor = Editor::new("one two\nthree", EditorOptions::new());
/// let text = editor.accessible_text(&mut fonts, ..)?;
/// assert_eq!(text.runs[0].text, "one two\n");
/// assert_eq!(text.runs[0].word_starts, [0, 4]);
/// assert_eq!((text.caret, text.runs[1].offset(2)), ((0, 0), 10));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AccessibleText {
    /// In the order of the text. There is always one.
    pub runs: Vec<AccessibleRun>,
    /// The selection's fixed end, as the index of a run and of a character in it, which may be
    /// one past the last. An end outside the runs is at their nearer end.
    pub anchor: (usize, usize),
    /// The selection's moving end, in the same way.
    pub caret: (usize, usize),
}

/// At most 255 characters on one line that read in one direction.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AccessibleRun {
    /// The characters. A paragraph's last run ends with its line break.
    pub text: String,
    /// Its bytes in the editor's text.
    pub range: Range<usize>,
    /// Whether it is on the same line as the run before it.
    pub continues_line: bool,
    /// Whether it reads from right to left.
    pub is_right_to_left: bool,
    /// Where it is in the editor's box. A paragraph out of view is not laid out, and has no place.
    pub bounds: Option<Rect>,
    /// What the caret steps over, in the order of the text.
    pub characters: Vec<AccessibleCharacter>,
    /// The indices of the characters that start words.
    pub word_starts: Vec<u8>,
}

/// A grapheme, or a part of one that has over 255 bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AccessibleCharacter {
    /// Where it starts in the editor's text. All of a pre-edit is at the caret.
    pub offset: usize,
    /// Its bytes in the run's text.
    pub len: u8,
    /// How far it starts from the side of the run's bounds where reading starts.
    pub position: f32,
    /// The room that it takes along the line.
    pub width: f32,
}

impl AccessibleRun {
    /// The offset in the editor's text of a character, or the run's end for any index past them.
    pub fn offset(&self, index: usize) -> usize {
        let character = self.characters.get(index);
        character.map_or(self.range.end, |character| character.offset)
    }
}

/// A grapheme of the shown text.
struct ShownGrapheme {
    shown: Range<usize>,
    line: usize,
    is_right_to_left: bool,
    bounds: Option<Rect>,
}

impl Pager<'_> {
    pub fn accessible_text(&mut self, range: Range<usize>) -> Result<AccessibleText> {
        let seen = self.settle()?;
        let mut runs = Vec::new();
        let mut next = Some(Cursor::from(range.start));
        while let Some(cursor) = next.filter(|cursor| cursor.offset <= range.end) {
            let bytes = self.document.block(cursor);
            let line_break = if self.document.has_break_at(bytes.end) {
                "\n"
            } else {
                ""
            };
            let place = seen.binary_search_by_key(&bytes.start, |(block, _)| block.range.start);
            let (block, position) = match place.map(|place| &seen[place]) {
                Ok((block, y)) => (Some(block.clone()), Some(self.position(block, *y))),
                Err(_) if self.options.format.is_password => (Some(self.block(cursor)?), None),
                Err(_) => (None, None),
            };
            let text = match &block {
                Some(block) => block.layout.text().to_owned(),
                None => self.document.text(bytes.clone()),
            };
            let graphemes = match block.as_ref().zip(position) {
                Some((block, position)) => placed(block, position),
                None => unplaced(&text),
            };
            let source = |shown: usize| match &block {
                _ if shown > text.len() => bytes.end + 1,
                Some(block) => block.source(shown),
                None => bytes.start + shown,
            };
            push_runs(&mut runs, &[&text, line_break].concat(), graphemes, source);
            next = self.document.after(bytes.end);
        }
        let caret = find(&runs, self.selection.caret);
        let anchor = match self.selection.is_empty() {
            true => caret,
            false => find(&runs, self.selection.anchor.into()),
        };
        Ok(AccessibleText {
            runs,
            anchor,
            caret,
        })
    }
}

/// A block's graphemes, and one of a byte after them where a line break would be.
fn placed(block: &Block, [x, y]: [f32; 2]) -> Vec<ShownGrapheme> {
    let (layout, mut all) = (&block.layout, Vec::new());
    for (index, line) in layout.lines().iter().enumerate() {
        let bounds = line.bounds();
        let mut cells = layout.cells(line);
        cells.sort_by_key(|cell| cell.text.start);
        cells.dedup_by_key(|cell| cell.text.start);
        all.extend(cells.into_iter().map(|cell| {
            let (left, width) = (x + cell.along.start, cell.along.end - cell.along.start);
            ShownGrapheme {
                shown: cell.text,
                line: index,
                is_right_to_left: cell.right_to_left,
                bounds: Some(Rect::new(left, y + bounds.y, width, bounds.height)),
            }
        }));
    }
    let (end, line) = (layout.text().len(), layout.lines().len() - 1);
    let caret = layout.caret(Cursor::trailing(end));
    let reads_left = layout.lines()[line].is_right_to_left();
    all.push(ShownGrapheme {
        shown: end..end + 1,
        line,
        is_right_to_left: all.last().map_or(reads_left, |last| last.is_right_to_left),
        bounds: Some(Rect::new(x + caret.x, y + caret.y, 0.0, caret.height)),
    });
    all
}

fn unplaced(text: &str) -> Vec<ShownGrapheme> {
    let is_right_to_left = get_base_direction(text) == Direction::Rtl;
    let ends: Vec<usize> = graphemes(text).chain([text.len() + 1]).collect();
    let grapheme = |pair: &[usize]| ShownGrapheme {
        shown: pair[0]..pair[1],
        line: 0,
        is_right_to_left,
        bounds: None,
    };
    ends.windows(2).map(grapheme).collect()
}

/// Adds the runs of a block's text, which has its line break if there is one.
fn push_runs(
    runs: &mut Vec<AccessibleRun>,
    text: &str,
    graphemes: Vec<ShownGrapheme>,
    source: impl Fn(usize) -> usize,
) {
    let mut characters = Vec::with_capacity(graphemes.len());
    for grapheme in &graphemes {
        let (mut start, end) = (grapheme.shown.start, grapheme.shown.end.min(text.len()));
        while start < end || text.is_empty() && characters.is_empty() {
            let mut cuts = (start..=end.min(start + MAX_CHARACTER_BYTES)).rev();
            let cut = cuts.find(|&at| text.is_char_boundary(at)).unwrap_or(end);
            characters.push((start..cut, grapheme));
            start = cut;
        }
    }
    let words = words(text, 0..text.len());
    let starts_word = |at| words.binary_search_by_key(&at, |word| word.start).is_ok();
    let stretches = characters
        .chunk_by(|(_, a), (_, b)| (a.line, a.is_right_to_left) == (b.line, b.is_right_to_left));
    let mut previous_line = None;
    for run in stretches.flat_map(|stretch| stretch.chunks(MAX_RUN_CHARACTERS)) {
        let (shown, first) = (run[0].0.start..run[run.len() - 1].0.end, run[0].1);
        let bounds = run.iter().filter_map(|(_, g)| g.bounds).reduce(Rect::span);
        let character = |(part, grapheme): &(Range<usize>, &ShownGrapheme)| {
            let (own, all) = grapheme.bounds.zip(bounds).unwrap_or_default();
            AccessibleCharacter {
                offset: source(part.start),
                len: part.len() as u8,
                position: match first.is_right_to_left {
                    true => all.right() - own.right(),
                    false => own.x - all.x,
                },
                width: own.width,
            }
        };
        let indices = (0..=u8::MAX).zip(run);
        let word_starts = indices.filter(|(_, (part, _))| starts_word(part.start));
        let characters = run.iter().filter(|(part, _)| !part.is_empty());
        runs.push(AccessibleRun {
            range: source(shown.start)..source(shown.end),
            text: text[shown].into(),
            continues_line: previous_line.replace(first.line) == Some(first.line),
            is_right_to_left: first.is_right_to_left,
            bounds,
            characters: characters.map(character).collect(),
            word_starts: word_starts.map(|(index, _)| index).collect(),
        });
    }
}

/// The run and the character that a cursor is at. At a pre-edit, it is after that.
fn find(runs: &[AccessibleRun], Cursor { offset, trailing }: Cursor) -> (usize, usize) {
    let started = runs.partition_point(|run| run.range.start <= offset);
    let index = started.saturating_sub(1);
    let run = &runs[index];
    let passed = run.characters.partition_point(|c| c.offset <= offset);
    let character = match offset >= run.range.end {
        true => passed - usize::from(run.text.ends_with('\n')),
        false => passed.saturating_sub(1),
    };
    let is_wrap = index > 0 && !run.continues_line && !runs[index - 1].text.ends_with('\n');
    match trailing && is_wrap && character == 0 {
        true => (index - 1, runs[index - 1].characters.len()),
        false => (index, character),
    }
}
