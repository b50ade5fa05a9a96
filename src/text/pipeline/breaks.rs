//! Where lines may and must end.
//!
//! Only the text near the end of a line is searched for breaks. That is quicker than listing them
//! all, and keeps the finding of words in Thai, which is slow, to a few of them.

use std::ops::{Range, RangeInclusive};

use icu_properties::{CodePointMapData, props::LineBreak};
use icu_segmenter::{LineSegmenter, options::LineBreakOptions};

use super::word_model::{Script, WordFinder};

pub(super) const SOFT_HYPHEN: char = '\u{ad}';

/// The bytes searched at first, and at most, at a time.
const WINDOWS: [usize; 2] = [96, 1024];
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

/// Whether Unicode's rules leave the breaks around a character to a knowledge of words.
fn is_unspaced(character: char) -> bool {
    character >= '\u{e00}'
        && CodePointMapData::<LineBreak>::new().get(character) == LineBreak::ComplexContext
}

/// The places among those `wanted` where a line may start or end, in order.
pub(in crate::text) fn line_breaks(
    text: &str,
    wanted: RangeInclusive<usize>,
    words: WordFinder,
) -> Vec<usize> {
    let by_rules = |text: &str| -> Vec<usize> {
        let rules = LineSegmenter::new_for_non_complex_scripts(LineBreakOptions::default());
        let breaks = rules.segment_str(text).take_while(|at| at <= wanted.end());
        breaks.filter(|at| at >= wanted.start()).collect()
    };
    if text.is_ascii() || !text.contains(is_unspaced) {
        return by_rules(text);
    }
    // To the rules, such characters are letters like these, which have as many bytes.
    let masked = text.chars().map(|character| match is_unspaced(character) {
        true if character.len_utf8() == 3 => 'ა',
        true => '𐐀',
        false => character,
    });
    let mut breaks = by_rules(&String::from_iter(masked));

    let letters = Vec::from_iter(text.chars());
    let script = |letter: char| is_unspaced(letter).then(|| Script::of(letter));
    let (mut start, mut follows_unspaced) = (0, false);
    for run in letters.chunk_by(|&a, &b| script(a) == script(b)) {
        let script = script(run[0]);
        if follows_unspaced && script.is_some() && wanted.contains(&start) {
            breaks.push(start);
        }
        if let (Some(Some(script)), Some(word_ends)) = (script, words) {
            // Each of these letters has three bytes. What follows the last is for the rules.
            let first = wanted.start().saturating_sub(start + 1) / 3;
            let end = (wanted.end().saturating_sub(start) / 3).min(run.len() - 1);
            if first < end {
                let ends = word_ends(script, run, first..end).into_iter();
                breaks.extend(ends.map(|index| start + 3 * (index + 1)));
            }
        }
        start += run.iter().map(|letter| letter.len_utf8()).sum::<usize>();
        follows_unspaced = script.is_some();
    }
    breaks.sort_unstable();
    breaks
}

/// Offers `accept` the places where a line that starts at `start` may end, from `limit` backward,
/// until it takes one. The text must end with its paragraph.
pub(super) fn last_break<T>(
    text: &str,
    start: usize,
    mut limit: usize,
    words: WordFinder,
    mut accept: impl FnMut(usize) -> Option<T>,
) -> Option<T> {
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
    // Regional indicators pair up into flags from the start of their row, so a window starts on one.
    let mut row_start = usize::MAX;
    let mut flag_start = |at: usize| {
        if at < row_start {
            row_start = start
                + text[start..at]
                    .trim_end_matches(|c| matches!(c, '🇦'..='🇿'))
                    .len();
        }
        at - (at - row_start) % "🇳🇱".len()
    };
    let [mut reach, furthest] = WINDOWS;
    while limit > start {
        let earliest = start.max(limit.saturating_sub(reach));
        let (from, trusted) = match (earliest + 2..=limit).rev().find(is_certain) {
            Some(certain) => (certain, certain),
            None if earliest == start => (start, start + 1),
            None => (flag_start(boundary_from(earliest)), earliest + CONTEXT),
        };
        let window = &text[from..boundary_from(limit + CONTEXT)];
        let breaks = line_breaks(window, trusted - from..=limit - from, words);
        if let Some(taken) = breaks.iter().rev().find_map(|at| accept(from + at)) {
            return Some(taken);
        }
        (limit, reach) = (trusted - 1, furthest.min(2 * reach));
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    const WORDS: WordFinder = Some(Script::word_ends);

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
        last_break(&text, 0, text.len(), WORDS, |at| {
            found.push(at);
            None::<()>
        });
        found.reverse();
        assert_eq!(found, expected);
    }

    fn icu_breaks(text: &str) -> Vec<usize> {
        let segmenter = LineSegmenter::new_auto(LineBreakOptions::default());
        segmenter.segment_str(text).collect()
    }

    const UNSPACED: [&str; 4] = [
        "สำนักงานท่าเรือเปิดตอนตีห้าก่อนเรือลำแรกจะมาถึงพนักงานสองคนชั่งน้ำหนักทุกลัง",
        "ພາສາລາວບໍ່ມີການຍະຫວ່າງລະຫວ່າງຄຳແລະຂຽນຈາກຊ້າຍຫາຂວາ",
        "ភាសាខ្មែរមិនដកឃ្លារវាងពាក្យទេហើយសរសេរពីឆ្វេងទៅស្តាំ",
        "မြန်မာဘာသာစကားသည်မြန်မာနိုင်ငံ၏ရုံးသုံးဘာသာစကားဖြစ်သည်။",
    ];

    #[test]
    fn words_with_no_spaces_are_those_that_icu4x_finds() {
        for text in UNSPACED {
            let all = icu_breaks(text);
            assert!(all.len() > 6);
            assert_eq!(line_breaks(text, 0..=text.len(), WORDS), all, "{text}");
            for start in 0..text.len() {
                let wanted = start..=start + 20;
                let expected = all.iter().copied().filter(|at| wanted.contains(at));
                assert_eq!(
                    line_breaks(text, wanted.clone(), WORDS),
                    Vec::from_iter(expected)
                );
            }
        }
    }

    #[test]
    fn such_words_break_from_their_neighbours_as_in_icu4x() {
        let parts =
            "ภาษาไทย|ก|ั|๑๒|฿|ລາວ|ខ្មែរ|។|မြန်မာ|။|ᨲᩫ|ᦟᦹ|𑜀𑜁| |(|)|“|”|-|.|a|1|%|漢|\u{200b}|\u{a0}";
        let parts = Vec::from_iter(parts.split('|'));
        let mut random = Random(3);
        for _ in 0..500 {
            let text = String::from_iter((0..4).map(|_| parts[random.below(parts.len())]));
            assert_eq!(
                line_breaks(&text, 0..=text.len(), WORDS),
                icu_breaks(&text),
                "{text}"
            );
        }
    }
}
