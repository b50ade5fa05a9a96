//! From characters to glyphs.

use super::{Font, GlyphId};

impl Font {
    /// The glyph for a character, if the font has one.
    ///
    /// A symbol font answers both for U+F020 to U+F0FF and for the Latin-1 characters with the
    /// same low byte.
    pub fn glyph(&self, character: char) -> Option<GlyphId> {
        self.existing(self.model().charmap().map_unicode(character)?)
    }

    /// The glyph for a character followed by a variation selector, if the font lists that pair.
    pub fn glyph_variant(&self, character: char, selector: char) -> Option<GlyphId> {
        let charmap = self.model().charmap();
        self.existing(charmap.map_unicode_variant(character, selector)?)
    }

    /// Every character that the font maps, in order, with its glyph.
    pub fn characters(&self) -> Vec<(char, GlyphId)> {
        // Overlapping ranges in a damaged map could repeat each character many times.
        let codes = self.model().charmap().unicodes().take(char::MAX as usize);
        let mut characters: Vec<_> = codes.filter_map(|(code, _)| char::from_u32(code)).collect();
        characters.sort_unstable();
        characters.dedup();
        let with_glyph = |character| Some((character, self.glyph(character)?));
        characters.into_iter().filter_map(with_glyph).collect()
    }

    fn existing(&self, glyph: read_fonts::types::GlyphId) -> Option<GlyphId> {
        Some(GlyphId(glyph.to_u32())).filter(|glyph| glyph.0 < self.glyph_count())
    }
}
