//! Where graphemes end, and the conjuncts that reach across those ends.

use icu_properties::{CodePointMapData, props::GraphemeClusterBreak};
use icu_segmenter::GraphemeClusterSegmenter;

use crate::text::fonts::cluster::JOINER;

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
