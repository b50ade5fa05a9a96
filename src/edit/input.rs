//! Text from outside, made fit to keep.

use std::ops::Range;

use super::boundaries::grapheme_start;

/// An input method's unfinished text, which is shown at the caret and is not in the document.
#[derive(Clone, PartialEq)]
pub(super) struct Preedit {
    pub text: String,
    pub cursor: Option<Range<usize>>,
}

impl Preedit {
    pub fn new(text: &str, cursor: Option<Range<usize>>) -> Option<Self> {
        // A space for each byte keeps the cursor's offsets right.
        let mut shown = String::with_capacity(text.len());
        for character in text.chars() {
            match character.is_control() || is_line_break(character) {
                true => shown.extend(std::iter::repeat_n(' ', character.len_utf8())),
                false => shown.push(character),
            }
        }
        let cursor = cursor.map(|Range { start, end }| {
            grapheme_start(&shown, start.min(end))..grapheme_start(&shown, start.max(end))
        });
        (!shown.is_empty()).then_some(Self {
            text: shown,
            cursor,
        })
    }
}

fn is_line_break(character: char) -> bool {
    matches!(character, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The text with `\n` for every kind of line break and no other control characters but tabs, or
/// with spaces for both on a single line.
pub(super) fn cleaned(text: &str, is_single_line: bool) -> String {
    let (mut rest, line_break, tab) = match is_single_line {
        true => (text.trim_matches(is_line_break), ' ', ' '),
        false => (text, '\n', '\t'),
    };
    let mut clean = String::with_capacity(rest.len());
    // The first bytes of all that may have to change. Bytes are much quicker to search.
    let is_suspect = |byte: u8| match byte {
        b'\n' | b'\t' => is_single_line,
        _ => byte < b' ' || matches!(byte, 0x7f | 0xc2 | 0xe2),
    };
    let suspects: [bool; 256] = std::array::from_fn(|byte| is_suspect(byte as u8));
    while let Some(at) = rest.bytes().position(|byte| suspects[usize::from(byte)]) {
        clean.push_str(&rest[..at]);
        let special = rest[at..].chars().next().expect("one starts here");
        rest = &rest[at + special.len_utf8()..];
        match special {
            '\r' if rest.starts_with('\n') => {}
            '\t' => clean.push(tab),
            _ if is_line_break(special) => clean.push(line_break),
            _ if special.is_control() => {}
            _ => clean.push(special),
        }
    }
    clean + rest
}

/// Keeps the whole graphemes that fit in a number of characters.
pub(super) fn cut_to(text: &mut String, characters: usize) {
    if let Some((end, _)) = text.char_indices().nth(characters) {
        text.truncate(grapheme_start(text, end));
    }
}
