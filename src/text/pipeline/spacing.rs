//! Room added between letters: letter spacing and justification.

use std::ops::Range;

use harfrust::Script;

use super::{
    graphemes::{ends_in_conjunct, grapheme_len},
    shaped::Shaped,
};

/// The places of the glyphs of each grapheme, conjunct or ligature, which added room must not part.
/// The string ends with the glyphs' text.
pub(super) fn units(glyphs: &[Shaped], string: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let start = next;
        next += unit_len(glyphs.get(start..).filter(|rest| !rest.is_empty())?, string);
        Some(start..next)
    })
}

pub(super) fn unit_len(glyphs: &[Shaped], string: &str) -> usize {
    let (mut end, mut len) = (glyphs[0].cluster as usize, 1);
    while end < string.len() {
        end += grapheme_len(&string[end..]);
        let is_within = |glyph: &&Shaped| (glyph.cluster as usize) < end;
        len += glyphs[len..].iter().take_while(is_within).count();
        match glyphs.get(len) {
            Some(next) if next.cluster as usize > end || ends_in_conjunct(&string[..end]) => {}
            _ => return len,
        }
    }
    glyphs.len()
}

/// Adds room after each unit that takes any.
pub(super) fn space_letters(mut glyphs: &mut [Shaped], string: &str, right_to_left: bool, by: f32) {
    while !glyphs.is_empty() {
        let unit;
        (unit, glyphs) = glyphs.split_at_mut(unit_len(glyphs, string));
        if unit.iter().any(|glyph| glyph.advance != 0.0) {
            widen(unit, right_to_left, by);
        }
    }
}

/// Adds room after a unit without moving its marks off their base.
pub(super) fn widen(unit: &mut [Shaped], right_to_left: bool, by: f32) {
    let rightmost = if right_to_left {
        unit.first_mut()
    } else {
        unit.last_mut()
    };
    if let Some(glyph) = rightmost {
        glyph.advance += by;
    }
}

/// Whether a script's letters touch, so that spacing would tear them apart.
pub(super) fn joins(script: Script) -> bool {
    use Script as S;
    matches!(
        script,
        S::ARABIC
            | S::SYRIAC
            | S::NKO
            | S::MANDAIC
            | S::MONGOLIAN
            | S::PHAGS_PA
            | S::ADLAM
            | S::HANIFI_ROHINGYA
    )
}

pub(super) fn has_no_spaces(script: Script) -> bool {
    use Script as S;
    matches!(
        script,
        S::HAN | S::HIRAGANA | S::BOPOMOFO | S::YI | S::THAI | S::LAO | S::KHMER
    )
}
