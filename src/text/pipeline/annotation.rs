//! A ruby's reading once it is shaped, and how it lies along its base.

use std::ops::Range;

use unicode_bidi::{Level, ParagraphBidiInfo};

use super::shaped::Shaped;

/// Lengths are physical pixels.
#[derive(Clone, Default)]
pub(super) struct Annotation {
    /// Whole graphemes of one paragraph.
    pub base: Range<usize>,
    pub setting: usize,
    /// Their clusters rise through the base.
    pub glyphs: Vec<Shaped>,
    /// In reading order.
    pub letters: Vec<Letter>,
    /// Whether spare room goes between the letters, and not only around them.
    pub spreads: bool,
    /// From the line's baseline to the reading's, and to the reading's top.
    pub rise: f32,
    pub top: f32,
    pub padding: Padding,
    /// The letter spacing or justification after the base, which the reading is not centred on.
    pub trailing: f32,
}

/// A grapheme, conjunct or ligature of a reading.
#[derive(Clone)]
pub(super) struct Letter {
    pub glyphs: Range<usize>,
    pub instance: usize,
    pub level: Level,
    /// The grapheme of the base that it goes with.
    pub cluster: usize,
    pub advance: f32,
}

/// Room that makes a base as long as its reading.
#[derive(Clone, Copy, Default)]
pub(super) struct Padding {
    /// Before and after.
    pub sides: [f32; 2],
    /// Whether each letter of the base gets it, and not only the two ends.
    pub is_for_each: bool,
}

impl Annotation {
    /// The letters that go with some bytes of the base, from left to right, each with its start.
    /// Spread letters have half as much room at the ends as between them, as Japanese sets them.
    pub fn lay(&self, text: &Range<usize>, along: Range<f32>) -> Vec<(&Letter, f32)> {
        let place = |at: usize| self.letters.partition_point(|letter| letter.cluster < at);
        let letters = &self.letters[place(text.start)..place(text.end)];
        let length: f32 = letters.iter().map(|letter| letter.advance).sum();
        let spare = along.end - self.trailing - along.start - length;
        let (mut pen, gap) = match spare / letters.len() as f32 {
            gap if self.spreads && spare > 0.0 => (along.start + gap / 2.0, gap),
            _ => (along.start + spare / 2.0, 0.0),
        };
        let levels = Vec::from_iter(letters.iter().map(|letter| letter.level));
        let mut laid = Vec::with_capacity(letters.len());
        for place in ParagraphBidiInfo::reorder_visual(&levels) {
            laid.push((&letters[place], pen));
            pen += letters[place].advance + gap;
        }
        laid
    }
}
