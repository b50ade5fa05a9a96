//! What a grapheme needs from a font.

use harfrust::{
    Script,
    unicode::{Decomposed, compose, decompose},
};
use icu_properties::{
    CodePointMapData, CodePointSetData,
    props::{
        BinaryProperty, DefaultIgnorableCodePoint, Emoji, EmojiModifier, EmojiPresentation,
        ExtendedPictographic, GeneralCategory, GeneralCategoryGroup, VariationSelector,
    },
};

use crate::font::Font;

const TEXT_SELECTOR: char = '\u{fe0e}';
pub(in crate::text) const EMOJI_SELECTOR: char = '\u{fe0f}';
pub(in crate::text) const JOINER: char = '\u{200d}';
const KEYCAP: char = '\u{20e3}';

/// Characters that one font should draw together.
#[derive(Clone, Copy, Debug, PartialEq)]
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

/// Whether the shaper hides a character that a font lacks. It shows the fillers of Hangul and
/// Duployan, though Unicode calls them ignorable.
pub(in crate::text) fn is_invisible(character: char) -> bool {
    // These blocks leave out the fillers, and spare most letters the search.
    let may_be = matches!(
        character,
        '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{1780}'..='\u{206f}' | '\u{fe00}'..='\u{feff}'
            | '\u{fff0}'..='\u{ffff}' | '\u{1d100}'..='\u{1d1ff}' | '\u{e0000}'..
    );
    may_be && is::<DefaultIgnorableCodePoint>(character)
}

/// Whether a font has a character, with artwork of a kind that can be drawn.
pub(super) fn draws(font: &Font, character: char) -> bool {
    (font.glyph(character)).is_some_and(|glyph| font.can_draw(glyph))
}

/// Whether the text starts with a joiner and the emoji that it joins.
fn joins_emoji(text: &str) -> bool {
    (text.strip_prefix(JOINER)).is_some_and(|rest| rest.starts_with(is::<ExtendedPictographic>))
}

/// Whether a character between two texts is part of an emoji sequence, and lacks the U+FE0F that
/// the sequence's full spelling has after it.
pub(in crate::text) fn lacks_emoji_selector(before: &str, character: char, after: &str) -> bool {
    let is_joined = is::<ExtendedPictographic>(character)
        && (before.ends_with(JOINER) || joins_emoji(after))
        && !after.starts_with(|c| is::<VariationSelector>(c) || is::<EmojiModifier>(c));
    (is_joined || after.starts_with(KEYCAP))
        && is::<Emoji>(character)
        && !is::<EmojiPresentation>(character)
}

/// What a font must have to be picked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::text) struct Demand<'a> {
    pub cluster: Cluster<'a>,
    /// Whether it must be a colour font or a plain one, if that matters.
    pub color: Option<bool>,
    /// A character and a variation selector.
    pub sequence: Option<[char; 2]>,
}

impl<'a> Demand<'a> {
    pub fn new(cluster: Cluster<'a>, color: Option<bool>) -> Self {
        Self {
            cluster,
            color,
            sequence: None,
        }
    }

    pub fn is_met_by(self, font: &Font) -> bool {
        let has_sequence = |[base, selector]: [char; 2]| match font.glyph_variant(base, selector) {
            Some(glyph) => font.can_draw(glyph),
            None => is_mongolian(selector) && font.glyph(selector).is_some(),
        };
        (self.color).is_none_or(|color| color == font.has_color_glyphs())
            && self.cluster.is_covered(|character| draws(font, character))
            && self.sequence.is_none_or(has_sequence)
    }

    /// Whether it is worth opening a font that `has` some characters and variation sequences.
    #[cfg(feature = "system-fonts")]
    pub fn may_be_met(
        self,
        has: impl Fn(char) -> bool,
        has_sequence: impl Fn([char; 2]) -> bool,
    ) -> bool {
        let may_have = |sequence @ [_, selector]: [char; 2]| {
            has_sequence(sequence) || is_mongolian(selector) && has(selector)
        };
        self.sequence.is_none_or(may_have) && self.cluster.is_covered(&has)
    }
}

/// Fonts map Mongolian's selectors as characters, and apply them in shaping.
fn is_mongolian(selector: char) -> bool {
    matches!(selector, '\u{180b}'..='\u{180f}')
}

impl Cluster<'_> {
    pub fn first(self) -> char {
        self.text.chars().next().unwrap_or_default()
    }

    /// Whether it is punctuation, or one of the signs and wide forms of East Asian text.
    pub fn is_punctuation(self) -> bool {
        let category = CodePointMapData::<GeneralCategory>::new().get(self.first());
        GeneralCategoryGroup::Punctuation.contains(category)
            || matches!(self.first(), '\u{3000}'..='\u{33ff}' | '\u{ff00}'..='\u{ffef}')
    }

    pub fn presentation(self) -> Presentation {
        if !is::<Emoji>(self.first()) {
            Presentation::NotEmoji
        } else if self.text.contains(TEXT_SELECTOR) {
            Presentation::Plain
        } else if is::<EmojiPresentation>(self.first())
            || self.text.char_indices().any(|(at, c)| {
                matches!(c, EMOJI_SELECTOR | KEYCAP)
                    || is::<EmojiModifier>(c)
                    || joins_emoji(&self.text[at..])
            })
        {
            Presentation::Color
        } else {
            Presentation::UsuallyPlain
        }
    }

    /// The first character that has a variation selector after it, and that selector, unless it
    /// only tells an emoji's presentation.
    pub fn variation_sequence(self) -> Option<[char; 2]> {
        let pairs = self.text.chars().zip(self.text.chars().skip(1));
        pairs.map(<[char; 2]>::from).find(|&[base, selector]| {
            is::<VariationSelector>(selector)
                && !(matches!(selector, TEXT_SELECTOR | EMOJI_SELECTOR) && is::<Emoji>(base))
        })
    }

    /// Whether the shaper can draw all of the cluster from the characters that a font `has`.
    fn is_covered(self, has: impl Fn(char) -> bool) -> bool {
        let composed = || {
            let mut codes = self.text.chars().map(u32::from);
            let first = codes.next()?;
            char::from_u32(codes.try_fold(first, compose)?)
        };
        self.text.chars().all(|c| can_make(c, &has))
            || composed().is_some_and(|c| can_make(c, &has))
    }
}

fn can_make(character: char, has: &impl Fn(char) -> bool) -> bool {
    let part = |code| char::from_u32(code).is_some_and(|part| can_make(part, has));
    has(character)
        || is_invisible(character)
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
            ("1\u{20e3}", Presentation::Color),
            ("❤\u{200d}🔥", Presentation::Color),
            ("❤\u{200d}", Presentation::UsuallyPlain),
            ("🇳🇱", Presentation::Color),
        ] {
            assert_eq!(cluster(text).presentation(), expected, "{text}");
        }
    }

    #[test]
    fn all_ignorable_characters_but_the_fillers_are_invisible() {
        let shown = (char::MIN..=char::MAX)
            .filter(|&c| is::<DefaultIgnorableCodePoint>(c) != is_invisible(c))
            .map(u32::from);
        let fillers = [0x115f, 0x1160, 0x3164, 0xffa0].into_iter();
        assert!(shown.eq(fillers.chain(0x1bca0..=0x1bca3)));
    }

    #[test]
    fn either_spelling_of_an_accent_is_covered_by_the_other() {
        assert!(cluster("e\u{301}").is_covered(|c| c == 'é'));
        assert!(cluster("é").is_covered(|c| "e\u{301}".contains(c)));
        assert!(!cluster("e\u{301}").is_covered(|c| c == 'e'));
        assert!(cluster("e\u{200d}").is_covered(|c| c == 'e'));
    }
}
