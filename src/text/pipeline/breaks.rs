//! Where lines may and must end, and where graphemes do.
//!
//! Only the text near the end of a line is searched for breaks. That is quicker than listing them
//! all, and keeps the segmenter, which is slow on long stretches of Thai, to short ones.

use std::{ops::Range, sync::LazyLock};

use icu_properties::{CodePointMapData, props::GraphemeClusterBreak};
use icu_segmenter::{
    GraphemeClusterSegmenter, LineSegmenter, LineSegmenterBorrowed, options::LineBreakOptions,
};

use crate::text::fonts::cluster::JOINER;

pub(super) const SOFT_HYPHEN: char = '\u{ad}';

/// The bytes searched at first, and at most, at a time.
const WINDOWS: [usize; 2] = [144, 1024];
/// The bytes on either side of a break that are taken to decide it.
const CONTEXT: usize = 64;

/// Text up to a break that must be taken.
pub(super) struct Stretch {
    pub range: Range<usize>,
    /// Where the paragraph ends, if one starts here.
    pub paragraph_end: Option<usize>,
    /// Whether there is any text after its break.
    pub is_followed: bool,
}

/// The text between forced breaks. There is always one more stretch than there are breaks.
pub(super) fn stretches(text: &str) -> impl Iterator<Item = Stretch> {
    // As in Unicode's bidirectional algorithm, these end a line but not its paragraph.
    let ends_only_line =
        |at: &Range<usize>| matches!(&text[at.clone()], "\x0b" | "\x0c" | "\u{2028}");
    let mut next = Some((0, true));
    std::iter::from_fn(move || {
        let (start, starts_paragraph) = next?;
        let ending = forced_break(text, start);
        let paragraph_end = starts_paragraph.then(|| {
            let mut last = ending.clone();
            while let Some(within) = last.take_if(|at| ends_only_line(at)) {
                last = forced_break(text, within.end);
            }
            last.map_or(text.len(), |at| at.start)
        });
        next = ending.as_ref().map(|at| (at.end, !ends_only_line(at)));
        Some(Stretch {
            range: start..ending.map_or(text.len(), |at| at.start),
            paragraph_end,
            is_followed: next.is_some_and(|(start, _)| start < text.len()),
        })
    })
}

/// The first line ending from an offset on.
fn forced_break(text: &str, mut at: usize) -> Option<Range<usize>> {
    let bytes = text.as_bytes();
    loop {
        at += (bytes[at..].iter()).position(|b| matches!(b, 0x0a..=0x0d | 0xc2 | 0xe2))?;
        match bytes[at..] {
            [b'\r', b'\n', ..] | [0xc2, 0x85, ..] => return Some(at..at + 2),
            [0x0a..=0x0d, ..] => return Some(at..at + 1),
            [0xe2, 0x80, 0xa8 | 0xa9, ..] => return Some(at..at + 3),
            _ => at += 1,
        }
    }
}

/// The length of the grapheme that starts the text.
pub(super) fn grapheme_len(text: &str) -> usize {
    // Most characters stand alone, which is much quicker to see than to segment.
    let classes = CodePointMapData::<GraphemeClusterBreak>::new();
    let is_plain = |c| classes.get(c) == GraphemeClusterBreak::Other;
    let mut characters = text.chars();
    match (characters.next(), characters.next()) {
        (Some(first), Some(second)) if !(is_plain(first) && is_plain(second)) => {
            let mut boundaries = GraphemeClusterSegmenter::new().segment_str(text);
            boundaries.nth(1).unwrap_or(text.len())
        }
        (first, _) => first.map_or(0, char::len_utf8),
    }
}

fn is_virama(character: char) -> bool {
    const VIRAMA: u8 = 9;
    harfrust::unicode::combining_class(character.into()) == VIRAMA
}

/// Whether a text's last consonant has lost its vowel, so that it may form one shape with the next.
pub(super) fn ends_in_virama(text: &str) -> bool {
    text.trim_end_matches(JOINER).ends_with(is_virama)
}

/// Whether a joiner asks for such a shape. Unicode's graphemes hold those of only some scripts.
pub(super) fn ends_in_conjunct(text: &str) -> bool {
    let mut last = text.chars().rev();
    matches!((last.next(), last.next()), (Some(JOINER), Some(other)) | (Some(other), Some(JOINER))
        if is_virama(other))
}

/// Offers `accept` the places where a line that starts at `start` may end, from `limit` backward,
/// until it takes one. The text must end with its paragraph.
pub(super) fn last_break<T>(
    text: &str,
    start: usize,
    mut limit: usize,
    mut accept: impl FnMut(usize) -> Option<T>,
) -> Option<T> {
    // Making one looks up a model for each script that has no spaces.
    static SEGMENTER: LazyLock<LineSegmenterBorrowed> =
        LazyLock::new(|| LineSegmenter::new_auto(LineBreakOptions::default()));
    let boundary_from = |at| {
        (at..text.len())
            .find(|&at| text.is_char_boundary(at))
            .unwrap_or(text.len())
    };
    // A space between two ASCII letters is a break whatever else is near.
    let is_certain = |&at: &usize| {
        matches!(text.as_bytes().get(at - 2..=at), Some([before, b' ', after])
            if before.is_ascii_alphabetic() && after.is_ascii_alphabetic())
    };
    let [mut reach, furthest] = WINDOWS;
    while limit > start {
        let earliest = start.max(limit.saturating_sub(reach));
        let (from, trusted) = match (earliest + 2..=limit).rev().find(is_certain) {
            Some(certain) => (certain, certain),
            None if earliest == start => (start, start + 1),
            None => (boundary_from(earliest), earliest + CONTEXT),
        };
        let window = &text[from..boundary_from(limit + CONTEXT)];
        let breaks = SEGMENTER
            .segment_str(window)
            .map(|at| from + at)
            .take_while(|&at| at <= limit);
        let breaks: Vec<usize> = breaks.filter(|&at| at >= trusted).collect();
        if let Some(taken) = breaks.into_iter().rev().find_map(&mut accept) {
            return Some(taken);
        }
        (limit, reach) = (trusted - 1, furthest.min(2 * reach));
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_find_the_breaks_of_a_search_through_all_the_text() {
        let prose = "He said ( a word ), “so-called” 3.5 % and $ 4 — 日本語、「です」。x\u{a0}y ";
        let text = [
            prose,
            &"слово-слово, (ещё) ".repeat(200),
            &"漢字（かな）。".repeat(200),
            prose,
        ]
        .concat();
        let segmenter = LineSegmenter::new_auto(LineBreakOptions::default());
        let expected: Vec<usize> = segmenter.segment_str(&text).skip(1).collect();
        let mut found = Vec::new();
        last_break(&text, 0, text.len(), |at| {
            found.push(at);
            None::<()>
        });
        found.reverse();
        assert_eq!(found, expected);
    }
}
