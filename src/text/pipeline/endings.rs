//! Every place where a line may end, with the mark that it then gets.

use std::ops::Range;

#[cfg(feature = "hyphenation")]
use super::syllables::syllable_ends;
use super::{
    breaks::{SOFT_HYPHEN, last_break},
    spans::Spans,
    word_model::WordFinder,
};

#[cfg(not(feature = "hyphenation"))]
fn syllable_ends(_: &str, _: &Spans, _: Range<usize>) -> Vec<(usize, Option<char>)> {
    Vec::new()
}

/// Offers `accept` the places after the start of a line's longest `range`, from its end backward,
/// until it takes one. With `languages`, they include the ends of syllables.
pub(super) fn last_ending<T>(
    string: &str,
    languages: Option<&Spans>,
    words: WordFinder,
    Range { start, mut end }: Range<usize>,
    mut accept: impl FnMut(usize, Option<char>) -> Option<T>,
) -> Option<T> {
    let within = |range| {
        let ends = languages.map(|spans| syllable_ends(string, spans, range));
        ends.unwrap_or_default().into_iter().rev()
    };
    let found = last_break(string, start, end, words, |offset| {
        let word = offset..std::mem::replace(&mut end, offset);
        let mark = string[..offset].ends_with(SOFT_HYPHEN).then_some('-');
        let mut places = within(word).chain([(offset, mark)]);
        places.find_map(|(at, mark)| accept(at, mark))
    });
    found.or_else(|| within(start..end).find_map(|(at, mark)| accept(at, mark)))
}
