//! Glyphs that are drawn as one of gridfit's layouts.
//!
//! A buffer does not say when it has changed, so its glyphs are recognised by value. A piece holds
//! all that decides their pixels but where the first one is, and so stays equal as it moves.

use std::ops::{Range, RangeInclusive};

use cosmic_text::{CacheKeyFlags, Color, Weight, fontdb::ID};
use gridfit::{Glyph, GlyphId, GlyphOptions, GlyphRun, Hinting};

use crate::fonts::FontSource;

/// The slope of cosmic-text's synthetic italics: 14 degrees.
const SLANT: f32 = 0.249_328;
/// Up to this size gridfit's own 12 degrees, which keep the hinting, are within half a pixel of that.
const LARGEST_HINTED_SLANT: f32 = 16.0;
/// The pixels per em that gridfit draws, with room for the slant.
const SIZES: RangeInclusive<f32> = 1.0 / 64.0..=63_000.0;

/// What the glyphs of a run have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Look {
    pub font: ID,
    pub weight: Weight,
    /// The bits of the size in physical pixels.
    pub size: u32,
    pub color: Color,
    pub flags: CacheKeyFlags,
}

impl Look {
    /// In physical pixels. There is none without a font, or at an impossible size.
    pub fn run(self, glyphs: Vec<Glyph>, fonts: &mut FontSource) -> Option<GlyphRun> {
        let size = Some(f32::from_bits(self.size)).filter(|size| SIZES.contains(size))?;
        let open = fonts.get(self.font, self.weight)?;
        let run = GlyphRun::new(&open.font, size, glyphs)
            .with_options(options(self.flags, size, !open.has_bitmaps))
            .with_color(self.color.as_rgba().into());
        Some(run)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Piece<'a> {
    /// Each with the index of its first glyph.
    runs: &'a [(Look, usize)],
    /// Id, x in quarter pixels and y in pixels. Plain numbers hash and compare as one block of bytes.
    glyphs: &'a [i32],
}

impl Piece<'_> {
    pub fn len(self) -> usize {
        self.glyphs.len() / 3
    }

    pub fn only_look(self) -> Option<Look> {
        (self.runs.len() == 1).then(|| self.runs[0].0)
    }

    /// Some of the glyphs, moved by quarters of a pixel across and pixels down.
    pub fn glyphs(self, range: Range<usize>, [left, top]: [i32; 2]) -> impl Iterator<Item = Glyph> {
        self.glyphs.as_chunks().0[range]
            .iter()
            .map(move |&[id, x, y]| {
                let (x, y) = (x.wrapping_add(left), y.wrapping_add(top));
                Glyph::new(GlyphId(id as u32), x as f32 / 4.0, y as f32)
            })
    }

    pub fn runs(self, fonts: &mut FontSource) -> impl Iterator<Item = GlyphRun> {
        let ends = self
            .runs
            .iter()
            .skip(1)
            .map(|run| run.1)
            .chain([self.len()]);
        self.runs
            .iter()
            .zip(ends)
            .filter_map(move |(&(look, start), end)| {
                look.run(self.glyphs(start..end, [0; 2]).collect(), fonts)
            })
    }
}

/// A piece that is being gathered.
#[derive(Default)]
pub(crate) struct Draft {
    runs: Vec<(Look, usize)>,
    glyphs: Vec<i32>,
}

impl Draft {
    /// Gives the next glyphs a look. Returns whether that is a change.
    #[inline]
    pub fn start_run(&mut self, look: Look) -> bool {
        let is_change = self.runs.last().is_none_or(|run| run.0 != look);
        if is_change {
            self.runs.push((look, self.piece().len()));
        }
        is_change
    }

    #[inline]
    pub fn push(&mut self, id: u16, x: i32, y: i32) {
        self.glyphs.extend_from_slice(&[id.into(), x, y]);
    }

    pub fn piece(&self) -> Piece<'_> {
        Piece {
            runs: &self.runs,
            glyphs: &self.glyphs,
        }
    }

    pub fn clear(&mut self) {
        self.runs.clear();
        self.glyphs.clear();
    }
}

/// Pieces that lie end to end in memory.
#[derive(Default)]
pub(crate) struct PieceList {
    all: Draft,
    /// Where each one's runs and glyphs end.
    ends: Vec<[usize; 2]>,
}

impl PieceList {
    pub fn push(&mut self, piece: Piece) {
        self.all.runs.extend_from_slice(piece.runs);
        self.all.glyphs.extend_from_slice(piece.glyphs);
        self.ends.push([self.all.runs.len(), self.all.glyphs.len()]);
    }

    pub fn get(&self, index: usize) -> Option<Piece<'_>> {
        let end = self.ends.get(index)?;
        let start = index
            .checked_sub(1)
            .map_or([0; 2], |before| self.ends[before]);
        Some(Piece {
            runs: &self.all.runs[start[0]..end[0]],
            glyphs: &self.all.glyphs[start[1]..end[1]],
        })
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.ends.clear();
    }
}

fn options(flags: CacheKeyFlags, size: f32, can_slant: bool) -> GlyphOptions {
    // cosmic-text draws outlines even where a font has bi-level bitmaps of other shapes.
    let mut options = GlyphOptions::new().with_strikes(false);
    if flags.contains(CacheKeyFlags::DISABLE_HINTING) {
        options = options.with_hinting(Hinting::None);
    }
    match can_slant && flags.contains(CacheKeyFlags::FAKE_ITALIC) {
        false => options,
        true if size <= LARGEST_HINTED_SLANT => options.with_synthetic_oblique(true),
        true => options.with_transform([1.0, 0.0, SLANT, 1.0]),
    }
}
