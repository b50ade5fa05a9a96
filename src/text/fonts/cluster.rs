//! What a grapheme needs from a font.

use harfrust::{
    Script,
    unicode::{Decomposed, compose, decompose},
};
use icu_properties::{
    CodePointSetData,
    props::{BinaryProperty, DefaultIgnorableCodePoint, Emoji, EmojiModifier, EmojiPresentation},
};

const TEXT_SELECTOR: char = '\u{fe0e}';
const EMOJI_SELECTOR: char = '\u{fe0f}';

/// Characters that one font should draw together.
#[derive(Clone, Copy, Debug)]
pub(in crate::text) struct Cluster<'a> {
    pub text: &'a str,
    /// Its own, or for punctuation and symbols that of the text around it.
    pub script: Script,
}

/// Whether a cluster should be a colour picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::text) enum Presentation {
    NotEmoji,
    /// Such as a digit or ©: plain, unless the author's own font has it in colour.
    UsuallyPlain,
    Plain,
    Color,
}

fn is<Property: BinaryProperty>(character: char) -> bool {
    CodePointSetData::new::<Property>().contains(character)
}

impl Cluster<'_> {
    pub fn first(self) -> char {
        self.text.chars().next().unwrap_or_default()
    }

    pub fn presentation(self) -> Presentation {
        if !is::<Emoji>(self.first()) {
            Presentation::NotEmoji
        } else if self.text.contains(TEXT_SELECTOR) {
            Presentation::Plain
        } else if is::<EmojiPresentation>(self.first())
            || self
                .text
                .chars()
                .any(|c| c == EMOJI_SELECTOR || is::<EmojiModifier>(c))
        {
            Presentation::Color
        } else {
            Presentation::UsuallyPlain
        }
    }

    /// Whether the shaper can draw all of the cluster from the characters that a font `has`.
    pub fn is_covered(self, has: impl Fn(char) -> bool) -> bool {
        let composed = || {
            let mut codes = self.text.chars().map(u32::from);
            let first = codes.next()?;
            char::from_u32(codes.try_fold(first, compose)?)
        };
        self.text.chars().all(|c| can_draw(c, &has))
            || composed().is_some_and(|c| can_draw(c, &has))
    }
}

fn can_draw(character: char, has: &impl Fn(char) -> bool) -> bool {
    let part = |code| char::from_u32(code).is_some_and(|part| can_draw(part, has));
    has(character)
        || is::<DefaultIgnorableCodePoint>(character)
        // The shaper makes spaces of other widths from the plain one.
        || character.is_whitespace() && character != '\u{1680}' && has(' ')
        || match decompose(character.into()) {
            Some(Decomposed::Singleton(same)) => part(same),
            Some(Decomposed::Pair(base, mark)) => part(base) && part(mark),
            None => false,
        }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cluster(text: &str) -> Cluster<'_> {
        Cluster {
            text,
            script: Script::LATIN,
        }
    }

    #[test]
    fn selectors_and_skin_tones_override_the_usual_presentation() {
        for (text, expected) in [
            ("a", Presentation::NotEmoji),
            ("1", Presentation::UsuallyPlain),
            ("1\u{fe0f}\u{20e3}", Presentation::Color),
            ("☝🏽", Presentation::Color),
            ("😀", Presentation::Color),
            ("😀\u{fe0e}", Presentation::Plain),
            ("🇳🇱", Presentation::Color),
        ] {
            assert_eq!(cluster(text).presentation(), expected, "{text}");
        }
    }

    #[test]
    fn either_spelling_of_an_accent_is_covered_by_the_other() {
        assert!(cluster("e\u{301}").is_covered(|c| c == 'é'));
        assert!(cluster("é").is_covered(|c| "e\u{301}".contains(c)));
        assert!(!cluster("e\u{301}").is_covered(|c| c == 'e'));
        assert!(cluster("e\u{200d}").is_covered(|c| c == 'e'));
    }
}
