//! Graphemes and words, found from the text near an offset.

use std::ops::Range;

use icu_properties::{
    CodePointMapData, CodePointSetData,
    props::{ExtendedPictographic, GeneralCategory, GeneralCategoryGroup, GraphemeClusterBreak},
};
use icu_segmenter::{GraphemeClusterSegmenter, WordSegmenter};

use crate::text::{Cursor, Layout};

fn class(character: char) -> GraphemeClusterBreak {
    CodePointMapData::<GraphemeClusterBreak>::new().get(character)
}

/// The last start of a character at or before an offset, or the text's end.
fn character_start(text: &str, offset: usize) -> usize {
    let mut starts = (0..=offset.min(text.len())).rev();
    starts.find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// Every grapheme boundary, with both ends of the text.
pub(super) fn graphemes(text: &str) -> impl Iterator<Item = usize> {
    GraphemeClusterSegmenter::new().segment_str(text)
}

/// The grapheme that a byte is in. It is empty at and past the end of the text.
pub(super) fn grapheme_at(text: &str, offset: usize) -> Range<usize> {
    use GraphemeClusterBreak as Class;
    let offset = character_start(text, offset);
    // After any character but these, a pair alone decides whether there is a boundary.
    let looks_back = |c| {
        matches!(
            class(c),
            Class::Extend | Class::ZWJ | Class::RegionalIndicator
        )
    };
    let certain = text[..offset]
        .char_indices()
        .rev()
        .find_map(|(at, before)| {
            let between = at + before.len_utf8();
            let end = between + text[between..].chars().next().map_or(0, char::len_utf8);
            let breaks = || graphemes(&text[at..end]).nth(1) == Some(between - at);
            (!looks_back(before) && breaks()).then_some(between)
        });
    let from = certain.unwrap_or(0);
    let mut start = from;
    for end in graphemes(&text[from..]).map(|at| from + at) {
        if end > offset {
            return start..end;
        }
        start = end;
    }
    offset..offset
}

pub(super) fn grapheme_start(text: &str, offset: usize) -> usize {
    grapheme_at(text, offset).start
}

/// The first grapheme boundary at or after an offset.
pub(super) fn boundary_from(text: &str, offset: usize) -> usize {
    let grapheme = grapheme_at(text, offset);
    match grapheme.start == offset {
        true => offset,
        false => grapheme.end,
    }
}

/// Where Backspace deletes from at the end of a text that is not empty.
///
/// As in Windows and in browsers, accents and the signs of an Indic cluster go one at a time,
/// since they are typed so. What was chosen as one thing goes as one: an emoji, a flag, a keycap,
/// a Hangul syllable, or a character with its variation selector.
pub(super) fn backspace_start(text: &str) -> usize {
    use GraphemeClusterBreak as Class;
    let start = grapheme_start(text, text.len() - 1);
    let is_whole = |c: char| {
        matches!(c, '\u{20e3}' | '\u{1f3fb}'..='\u{1f3ff}')
            || CodePointSetData::new::<ExtendedPictographic>().contains(c)
            || matches!(class(c), Class::RegionalIndicator)
            || matches!(class(c), Class::L | Class::LV | Class::LVT)
    };
    if text[start..].contains(is_whole) {
        return start;
    }
    let is_selector = |c| matches!(c, '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}');
    let last = text[start..].rfind(|c| !is_selector(c));
    start + last.unwrap_or(0)
}

/// Whether a piece that the word segmenter gives is more than spaces and punctuation.
fn is_word(piece: &str) -> bool {
    // A mark on a space makes no word.
    !piece.starts_with(char::is_whitespace)
        && piece.contains(|c: char| {
            let category = CodePointMapData::<GeneralCategory>::new().get(c);
            !(c.is_whitespace()
                || c.is_ascii_punctuation()
                || GeneralCategoryGroup::Punctuation.contains(category))
        })
}

/// The bytes that are searched for the words around some others. The dictionaries for Japanese and
/// Thai are slow, so they go no further than the nearest characters that end every word.
pub(super) fn searched(text: &str, around: Range<usize>) -> Range<usize> {
    let divides = |c| matches!(c, ' ' | '\t' | '。' | '、');
    let joins = |c| divides(c) || class(c) == GraphemeClusterBreak::Prepend;
    let is_cut = |&at: &usize| {
        text.is_char_boundary(at) && text[at..].starts_with(divides) && !text[..at].ends_with(joins)
    };
    let start = (0..around.start.min(text.len())).rfind(is_cut).unwrap_or(0);
    let end = (around.end + 1..text.len()).find(is_cut);
    start..end.unwrap_or(text.len())
}

/// The words, spaces and punctuation around some bytes.
fn pieces(text: &str, around: Range<usize>) -> Vec<Range<usize>> {
    let Range { start, end } = searched(text, around);
    let window = &text[start..end];
    let mut boundaries = graphemes(window).peekable();
    let mut ends: Vec<usize> = WordSegmenter::new_auto(Default::default())
        .segment_str(window)
        .collect();
    ends.retain(|&end| {
        while boundaries.next_if(|&at| at < end).is_some() {}
        boundaries.peek() == Some(&end)
    });
    let pieces = ends.windows(2).map(|pair| start + pair[0]..start + pair[1]);
    pieces.collect()
}

/// The words that some bytes touch, in order, and perhaps a few on either side.
pub(super) fn words(text: &str, around: Range<usize>) -> Vec<Range<usize>> {
    let mut pieces = pieces(text, around);
    pieces.retain(|piece| is_word(&text[piece.clone()]));
    pieces
}

impl Layout {
    /// The bytes of the word, the spaces or the punctuation mark that a cursor keeps to: what a
    /// double click selects. It also finds the words of scripts that have no spaces.
    ///
    /// ```
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// let layout = fonts.layout(&gridfit::Text::new("Don't look down"))?;
    /// assert_eq!(&layout.text()[layout.word_at(layout.hit(10.0, 5.0))], "Don't");
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    pub fn word_at(&self, cursor: impl Into<Cursor>) -> Range<usize> {
        let (Cursor { offset, trailing }, text) = (cursor.into(), self.text());
        let byte = offset.saturating_sub(trailing.into()).min(text.len());
        let mut pieces = pieces(text, byte..byte).into_iter();
        let found = pieces.find(|piece| piece.contains(&byte));
        found.unwrap_or(text.len()..text.len())
    }
}

/// The first end of a word after an offset, or the end of the text.
pub(super) fn next_word_end(text: &str, offset: usize) -> usize {
    let mut from = offset;
    while from < text.len() {
        for piece in pieces(text, from..from) {
            if piece.end > offset && is_word(&text[piece.clone()]) {
                return piece.end;
            }
            from = from.max(piece.end);
        }
    }
    text.len()
}

/// The last start of a word before an offset, or the start of the text.
pub(super) fn previous_word_start(text: &str, offset: usize) -> usize {
    let mut from = offset;
    while from > 0 {
        for piece in pieces(text, from..from).into_iter().rev() {
            if piece.start < offset && is_word(&text[piece.clone()]) {
                return piece.start;
            }
            from = from.min(piece.start);
        }
    }
    0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    fn samples() -> impl Iterator<Item = String> {
        let parts: Vec<&str> =
            "a|bc| |  |.|'|1|\u{301}|\u{200d}|👩|🏽|🇯|🇵|क|्|ष|ि|ᄒ|ᅡ|ᆫ|한|日本語|。|\u{600}|سلام"
                .split('|')
                .collect();
        let mut random = Random(7);
        (0..400).map(move |_| (0..14).map(|_| parts[random.below(parts.len())]).collect())
    }

    #[test]
    fn a_search_nearby_finds_the_graphemes_of_a_search_from_the_start() {
        for text in samples() {
            let all: Vec<usize> = graphemes(&text).collect();
            for pair in all.windows(2) {
                for offset in pair[0]..pair[1] {
                    assert_eq!(grapheme_at(&text, offset), pair[0]..pair[1], "{text:?}");
                }
            }
        }
    }

    #[test]
    fn a_search_nearby_finds_the_words_of_a_search_through_all_the_text() {
        for text in samples() {
            let all = words(&text, 0..text.len());
            for offset in graphemes(&text) {
                let next = all.iter().map(|word| word.end).find(|&end| end > offset);
                let previous = all.iter().map(|word| word.start).rfind(|&at| at < offset);
                let found = [next_word_end, previous_word_start].map(|find| find(&text, offset));
                let expected = [next.unwrap_or(text.len()), previous.unwrap_or(0)];
                assert_eq!(found, expected, "{text:?} at {offset}");
            }
        }
    }
}
