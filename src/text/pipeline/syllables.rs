//! Where words may be hyphenated, by hypher's patterns.

use std::ops::Range;

use super::{breaks::SOFT_HYPHEN, spans::Spans};
use crate::text::content::hyphenation_rules;

/// In characters. Shorter words gain nothing from a hyphen, and longer ones are no words.
const WORD_LENGTHS: Range<usize> = 5..100;

/// The ends of syllables after the start of a range and up to its end, with the hyphen that each
/// takes. Words are read whole, also where a line has already ended in them.
pub(super) fn syllable_ends(
    string: &str,
    spans: &Spans,
    range: Range<usize>,
) -> Vec<(usize, Option<char>)> {
    let start = range.start - letters_len(string[..range.start].chars().rev());
    let end = range.end + letters_len(string[range.end..].chars());
    let mut ends = Vec::new();
    let mut next = start;
    for piece in string[start..end].split_inclusive(|c| !is_letter(c)) {
        let (mut at, word) = (next, piece.trim_end_matches(|c| !is_letter(c)));
        next += piece.len();
        // A soft hyphen is the author's word on where it may break.
        if !WORD_LENGTHS.contains(&word.chars().count())
            || word.contains(SOFT_HYPHEN)
            || is_in_address(&string[..at], &string[at + word.len()..])
        {
            continue;
        }
        let language = spans.settings[spans.at(at).setting]
            .source
            .language
            .as_deref();
        let Some(rules) = language.and_then(hyphenation_rules) else {
            continue;
        };
        let word_end = at + word.len();
        for syllable in hypher::hyphenate(word, rules) {
            at += syllable.len();
            if range.start < at && at <= range.end && at < word_end {
                ends.push((at, rules.hyphenation_character().map(|_| '-')));
            }
        }
    }
    ends
}

/// The bytes of the leading letters, of no more than shows that a word is too long.
fn letters_len(characters: impl Iterator<Item = char>) -> usize {
    let letters = characters
        .take(WORD_LENGTHS.end)
        .take_while(|&c| is_letter(c));
    letters.map(char::len_utf8).sum()
}

fn is_letter(character: char) -> bool {
    // From here on are the scripts of East Asia, which touch other words with no space.
    const IDEOGRAPHS: char = '\u{2e80}';
    matches!(character, SOFT_HYPHEN | '\u{200c}' | '\u{200d}')
        || character < IDEOGRAPHS
            && (character.is_alphabetic()
                || harfrust::unicode::combining_class(character.into()) != 0)
}

/// Whether the word between two texts is part of a URL, a path or a name in code, where a hyphen
/// would be read as one of its characters.
fn is_in_address(before: &str, after: &str) -> bool {
    fn joins(mut outward: impl Iterator<Item = char>) -> bool {
        match outward.next() {
            Some('.') => outward.next().is_some_and(char::is_alphanumeric),
            Some(next) => next.is_ascii_digit() || "/\\@_=".contains(next),
            None => false,
        }
    }
    joins(before.chars().rev()) || joins(after.chars())
}
