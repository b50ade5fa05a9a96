//! Whether text would fit at another size, judged from the words of one layout. It only guides
//! the search, so it may leave out hinting, hyphens and tab stops.

use super::Room;
use crate::text::{
    Layout, Line,
    pipeline::{WordFinder, line_breaks},
};

/// The most bytes of a broken word that are segmented together, as long Thai is slow.
const WINDOW: usize = 1024;

/// Text from one place where a line may end to the next.
#[derive(Clone, Copy, Default)]
struct Word {
    length: f32,
    /// The spaces after it.
    gap: f32,
    /// That of the line that it was on.
    height: f32,
    ends_line: bool,
}

pub(super) struct Estimate(Vec<Word>);

impl Estimate {
    pub fn new(layout: &Layout, words: WordFinder) -> Self {
        let (text, lines) = (layout.text(), layout.lines());
        let mut breaks = breaks(text, lines, words).into_iter().peekable();
        let mut words = Vec::new();
        let mut word = Word::default();
        for (index, line) in lines.iter().enumerate() {
            let across = layout.0.flow.across(line.bounds);
            let height = across.end - across.start;
            let mut cells = layout.cells(line);
            cells.sort_unstable_by_key(|cell| cell.text.start);
            for cell in cells {
                while let Some(at) = breaks.next_if(|&at| at <= cell.text.start) {
                    if at == cell.text.start && word.height > 0.0 {
                        words.push(std::mem::take(&mut word));
                    }
                }
                word.height = word.height.max(height);
                word.gap += cell.along.end - cell.along.start;
                if !text[cell.text].starts_with([' ', '\t', '\u{3000}']) {
                    word.length += std::mem::take(&mut word.gap);
                }
            }
            let next = lines.get(index + 1);
            if next.is_none_or(|next| next.range.start > line.range.end) {
                (word.height, word.ends_line) = (word.height.max(height), true);
                words.push(std::mem::take(&mut word));
            }
        }
        Self(words)
    }

    /// Whether the words have room when they are `factor` times as large.
    pub fn fits(&self, room: Room, factor: f32) -> bool {
        let along = room.along / factor;
        let (mut pen, mut height, mut depth, mut lines) = (0.0, 0.0_f32, 0.0, 0);
        for word in &self.0 {
            if !Room::allows(along, word.length) {
                return false;
            }
            if !Room::allows(along, pen + word.length) {
                (pen, height, depth, lines) = (0.0, 0.0, depth + height, lines + 1);
            }
            (pen, height) = (pen + word.length + word.gap, height.max(word.height));
            if word.ends_line {
                let counts = usize::from(pen > 0.0 || lines != room.lines);
                (pen, height, depth, lines) = (0.0, 0.0, depth + height, lines + counts);
            }
        }
        lines <= room.lines && Room::allows(room.across, depth * factor)
    }
}

/// The offsets at which a line may start.
fn breaks(text: &str, lines: &[Line], words: WordFinder) -> Vec<usize> {
    let mut breaks = Vec::new();
    let mut start = 0;
    for line in lines {
        let end = line.range.end;
        if line.breaks_word && end - start < WINDOW {
            continue;
        }
        let found = line_breaks(&text[start..end], 1..=end - start, words);
        let found = found.into_iter().map(|at| start + at);
        breaks.extend(found.filter(|&at| at < end || !line.breaks_word));
        start = end;
    }
    breaks
}
