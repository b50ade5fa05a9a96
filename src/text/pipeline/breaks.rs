//! Where lines may and must end.
//!
//! Only the text near the end of a line is searched for breaks. That is quicker than listing them
//! all, and keeps the segmenter, which is slow on long stretches of Thai, to short ones.

use std::ops::Range;

use icu_segmenter::{LineSegmenter, options::LineBreakOptions};

/// The bytes searched at first, and at most, at a time.
const WINDOWS: [usize; 2] = [144, 1024];
/// The bytes on either side of a break that are taken to decide it.
const CONTEXT: usize = 64;

/// Text up to a break that must be taken.
pub(super) struct Stretch {
    pub range: Range<usize>,
    /// Whether U+2028 came before it, which ends a line but not its paragraph.
    pub continues: bool,
}

/// The text between forced breaks. There is always one more stretch than there are breaks.
pub(super) fn stretches(text: &str) -> impl Iterator<Item = Stretch> {
    let mut next = Some((0, false));
    std::iter::from_fn(move || {
        let (start, continues) = next.take()?;
        let (bytes, mut end) = (text.as_bytes(), start);
        while let Some(found) = bytes[end..]
            .iter()
            .position(|b| matches!(b, 0x0a..=0x0d | 0xc2 | 0xe2))
        {
            end += found;
            let len = match bytes[end..] {
                [b'\r', b'\n', ..] | [0xc2, 0x85, ..] => 2,
                [0x0a..=0x0d, ..] => 1,
                [0xe2, 0x80, 0xa8 | 0xa9, ..] => 3,
                _ => {
                    end += 1;
                    continue;
                }
            };
            next = Some((end + len, text[end..].starts_with('\u{2028}')));
            return Some(Stretch {
                range: start..end,
                continues,
            });
        }
        Some(Stretch {
            range: start..text.len(),
            continues,
        })
    })
}

/// Offers `accept` the places where a line that starts at `start` may end, from `limit` backward,
/// until it takes one. The text must end with its paragraph.
pub(super) fn last_break<T>(
    text: &str,
    start: usize,
    mut limit: usize,
    mut accept: impl FnMut(usize) -> Option<T>,
) -> Option<T> {
    let segmenter = LineSegmenter::new_auto(LineBreakOptions::default());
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
        let breaks = segmenter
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
