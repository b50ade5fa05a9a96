//! What is decided for a whole paragraph, across the forced breaks within it.

use std::{cell::OnceCell, ops::Range};

use harfrust::Script;
use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

pub(super) struct Context<'a> {
    text: &'a str,
    /// Where the text is in the whole string, whose offsets the methods take.
    start: usize,
    pub base: Level,
    /// The embedding level of each byte, or none if all are at the base level.
    levels: Vec<Level>,
    has_kana: OnceCell<bool>,
}

impl<'a> Context<'a> {
    pub fn new(string: &'a str, paragraph: Range<usize>, base: Option<Level>) -> Self {
        use BidiClass::{AL, AN, FSI, R, RLE, RLI, RLO};
        let turns =
            |c| c >= '\u{590}' && matches!(bidi_class(c), R | AL | AN | RLE | RLO | RLI | FSI);
        let (start, text) = (paragraph.start, &string[paragraph]);
        let mut context = Self {
            text,
            start,
            base: base.unwrap_or(Level::ltr()),
            levels: Vec::new(),
            has_kana: OnceCell::new(),
        };
        let is_plain = context.base.is_ltr() && (text.is_ascii() || !text.chars().any(turns));
        if !(is_plain || text.is_empty()) {
            let info = ParagraphBidiInfo::new(text, base);
            context.base = info.paragraph_level;
            context.levels = info.reordered_levels(0..text.len());
        }
        context
    }

    /// Gives the spaces before a forced break the paragraph's direction.
    pub fn end_line(&mut self, line: &Range<usize>) {
        use BidiClass::{BN, FSI, LRE, LRI, LRO, PDF, PDI, RLE, RLI, RLO, WS};
        let is_blank = |c| {
            let class = bidi_class(c);
            [WS, BN, LRI, RLI, FSI, PDI, LRE, RLE, LRO, RLO, PDF].contains(&class)
        };
        if !self.levels.is_empty() {
            let (start, end) = (line.start - self.start, line.end - self.start);
            let kept = self.text[start..end].trim_end_matches(is_blank).len();
            self.levels[start + kept..end].fill(self.base);
        }
    }

    /// The level at an offset, and how many of the next `most` bytes have it.
    pub fn level_run(&self, offset: usize, most: usize) -> (Level, usize) {
        match self.levels.get(offset - self.start..) {
            Some(ahead @ &[level, ..]) => {
                let same = ahead.iter().take(most).take_while(|&&other| other == level);
                (level, same.count())
            }
            _ => (self.base, most),
        }
    }

    pub fn has_kana(&self) -> bool {
        *self.has_kana.get_or_init(|| {
            let mut scripts = self.text.chars().filter_map(own_script);
            scripts.any(|script| matches!(script, Script::HIRAGANA | Script::KATAKANA))
        })
    }
}

/// The script of a character that has one of its own.
pub(super) fn own_script(character: char) -> Option<Script> {
    let script = harfrust::unicode::script(character.into());
    (!matches!(script, Script::COMMON | Script::INHERITED | Script::UNKNOWN)).then_some(script)
}

/// The first script that a text has.
pub(super) fn first_script(text: &str) -> Option<Script> {
    let first = (text.bytes()).position(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii())?;
    match text.as_bytes()[first].is_ascii() {
        true => Some(Script::LATIN),
        false => text[first..].chars().find_map(own_script),
    }
}
