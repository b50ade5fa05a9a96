//! Printable ASCII that a font shapes the same whatever is beside it, as most fonts do digits.
//!
//! A run of nothing else is put together from their glyphs, without the shaper. A character is a
//! loner if the shaper says that text is safe to join on both sides of it, and if it leaves every
//! other loner as it is. The second test is for old `kern` tables, which do not always say.

use super::shaped::Shaped;
use crate::font::Font;

/// A size that is used for fewer runs is not worth the probes.
const RUNS_BEFORE_PROBING: u32 = 64;
/// Apple's state machines, whose state no probe can vouch for.
const OPAQUE_TABLES: [&[u8; 4]; 3] = [b"morx", b"mort", b"kerx"];

/// A probe's glyphs, each with whether text is safe to join before it.
pub(super) type Probed = Vec<(Shaped, bool)>;

#[derive(Default)]
pub(super) struct Loners {
    runs: u32,
    /// The size that picked the font's tracking in the probes.
    logical_size: f32,
    /// A bit for each character.
    probed: u128,
    found: u128,
    glyphs: Vec<Shaped>,
}

impl Loners {
    /// Appends the glyphs of a text that starts at `offset`, if all of it is known to be loners.
    #[inline]
    pub fn set(
        &self,
        text: &str,
        offset: usize,
        logical_size: f32,
        glyphs: &mut Vec<Shaped>,
    ) -> bool {
        let is_known =
            logical_size == self.logical_size && text.bytes().all(|byte| has(self.found, byte));
        if is_known {
            glyphs.extend(
                text.bytes()
                    .zip(offset as u32..)
                    .map(|(byte, cluster)| Shaped {
                        cluster,
                        ..self.glyphs[usize::from(byte)]
                    }),
            );
        }
        is_known
    }

    /// For a text that went to the shaper: its first character that is no known loner, if it is time
    /// to probe that.
    #[inline]
    pub fn candidate(&mut self, font: &Font, text: &str, logical_size: f32) -> Option<u8> {
        if self.runs < RUNS_BEFORE_PROBING {
            (self.runs, self.logical_size) = (self.runs + 1, logical_size);
            return None;
        }
        let byte = text.bytes().find(|&byte| !has(self.found, byte))?;
        if !(b' '..=b'~').contains(&byte)
            || has(self.probed, byte)
            || logical_size != self.logical_size
        {
            return None;
        }
        self.probed |= 1 << byte;
        (!font.has_any(&OPAQUE_TABLES)).then_some(byte)
    }

    /// The candidate three times, and then on both sides of each loner.
    pub fn probe(&self, candidate: u8) -> String {
        let others = (0..128).filter(|&byte| has(self.found, byte));
        let bytes = [candidate; 3]
            .into_iter()
            .chain(others.flat_map(|other| [other, candidate]));
        bytes.map(char::from).collect()
    }

    /// Takes note of what the shaper made of a probe.
    pub fn learn(&mut self, probe: &str, probed: &Probed) {
        let (candidate, Some(&(own, _))) = (probe.as_bytes()[0], probed.first()) else {
            return;
        };
        self.glyphs.resize(128, Shaped::default());
        self.glyphs[usize::from(candidate)] = own;
        let is_unchanged = |((cluster, byte), &(glyph, is_safe)): ((u32, u8), &(Shaped, bool))| {
            is_safe
                && glyph
                    == Shaped {
                        cluster,
                        ..self.glyphs[usize::from(byte)]
                    }
        };
        // A glyph with no width makes up for the rounding of the one before it.
        let is_loner = own.advance != 0.0
            && probed.len() == probe.len()
            && (0..).zip(probe.bytes()).zip(probed).all(is_unchanged);
        self.found |= u128::from(is_loner) << candidate;
    }
}

#[inline]
fn has(set: u128, byte: u8) -> bool {
    byte < 128 && set >> byte & 1 != 0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        random::Random,
        raster::{GlyphOptions, Hinting},
        text::{Fonts, Text},
    };

    #[test]
    fn loners_are_set_as_the_shaper_sets_them() {
        let mut random = Random(1);
        let faces = [
            dejavu::sans::regular(),
            dejavu::serif::italic(),
            dejavu::sans_mono::bold(),
        ];
        for (face, hinting) in faces
            .into_iter()
            .zip([Hinting::Auto, Hinting::Full, Hinting::None])
        {
            let mut fonts = Fonts::from(Font::from_bytes(face).unwrap());
            for round in 0..3000 {
                let letter = |_| match round % 2 {
                    0 => char::from(b' ' + random.below(95) as u8),
                    _ => char::from(b"AVTfil.-1 7"[random.below(11)]),
                };
                let text = Text::new(String::from_iter((0..1 + round % 5).map(letter)));
                let text = text.with_options(GlyphOptions::new().with_hinting(hinting));
                // A clone has learnt nothing.
                let [plain, ours] =
                    [&mut fonts.clone(), &mut fonts].map(|fonts| fonts.layout(&text).unwrap());
                assert_eq!(
                    ours.lines()[0].runs(),
                    plain.lines()[0].runs(),
                    "{}",
                    text.as_str()
                );
            }
            let found = fonts.resources.instances.list[0].loners.found;
            assert!((b'0'..=b'9').all(|digit| has(found, digit)));
        }
    }
}
