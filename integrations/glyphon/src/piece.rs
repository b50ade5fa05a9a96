//! Glyphs that are drawn as one of gridfit's layouts.
//!
//! A buffer does not say when it has changed, so its glyphs are recognised by value. A piece holds
//! all that decides their pixels but where the first one is, and so stays equal as it moves.

use cosmic_text::{CacheKeyFlags, Color, FontSystem, Weight, fontdb::ID};
use gridfit::{Glyph, GlyphId, GlyphOptions, GlyphRun, Hinting, Layout};

use crate::fonts::OpenFonts;

/// The slope of cosmic-text's synthetic italics: 14 degrees.
const SLANT: f32 = 0.249_328;
/// Up to this size gridfit's own 12 degrees, which keep the hinting, are within half a pixel of that.
const LARGEST_HINTED_SLANT: f32 = 16.0;
/// The pixels per em that gridfit draws, with room for the slant.
const SIZES: std::ops::RangeInclusive<f32> = 1.0 / 64.0..=63_000.0;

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

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Piece {
    /// Each with the index of its first glyph.
    pub runs: Vec<(Look, usize)>,
    /// Id, x in quarter pixels and y in pixels. Plain numbers hash and compare as one block of bytes.
    glyphs: Vec<i32>,
}

impl Piece {
    pub fn len(&self) -> usize {
        self.glyphs.len() / 3
    }

    #[inline]
    pub fn push(&mut self, id: u16, x: i32, y: i32) {
        self.glyphs.extend_from_slice(&[id.into(), x, y]);
    }

    pub fn clear(&mut self) {
        self.runs.clear();
        self.glyphs.clear();
    }

    /// In physical pixels. Runs that have no font, or an impossible size, are left out.
    pub fn layout(
        &self,
        fonts: &mut OpenFonts,
        system: &mut FontSystem,
    ) -> gridfit::Result<Layout> {
        let ends = self
            .runs
            .iter()
            .skip(1)
            .map(|run| run.1)
            .chain([self.len()]);
        let runs = self
            .runs
            .iter()
            .zip(ends)
            .filter_map(|(&(look, start), end)| {
                let size = Some(f32::from_bits(look.size)).filter(|size| SIZES.contains(size))?;
                let open = fonts.get(system, look.font, look.weight)?;
                let place = |&[id, x, y]: &[i32; 3]| {
                    Glyph::new(GlyphId(id as u32), x as f32 / 4.0, y as f32)
                };
                let glyphs = self.glyphs.as_chunks().0[start..end].iter().map(place);
                let run = GlyphRun::new(&open.font, size, glyphs.collect())
                    .with_options(options(look.flags, size, !open.has_bitmaps))
                    .with_color(look.color.as_rgba().into());
                Some(run)
            });
        Layout::from_runs(runs, 1.0)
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
