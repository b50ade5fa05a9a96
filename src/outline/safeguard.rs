//! Keeps `auto` from using bytecode that wrecks a glyph.
//!
//! Such bytecode was mostly written for an outline or control values that were edited later, and
//! moves points by a share of the em where hinting moves them by a pixel or two. But sound fonts
//! also move a point by several pixels now and then. So one far move is only a suspicion, which
//! the same programs confirm or clear at other sizes. Nothing depends on what was drawn before.
//!
//! Leftover programs also do harm that is too small to tell from hinting. Only distrusting the
//! whole font avoids that, and takes a trial before its first glyph, which costs as much as hinting
//! hundreds. So that is kept for fonts that show signs of editing.

use std::{ops::Range, sync::OnceLock};

use super::{
    Fitting, Loader, Outline, Scaler, assembles_strokes,
    loader::{HEADER_LEN, NEAR},
    simple::Simple,
    tables::Tables,
};
use crate::{
    error::Result,
    font::{Bytes, Font, GlyphId},
    hint::{Dialect, Settings},
};

/// The sizes at which suspected programs are tried. Some fonts stop hinting below the largest.
const TRIAL_SIZES: [f32; 3] = [14.0, 48.0, 256.0];
/// A font is judged by this many of its first glyphs.
const TRIAL_GLYPHS: u32 = 256;
/// A trial at one size ends after this many bytes of code and points: one glyph's budget.
const TRIAL_WORK: u64 = 4_000_000;

/// This many of a font's first glyphs, evenly spread, are looked at for signs of editing.
const SAMPLE_GLYPHS: u32 = 32;
/// The one size at which a font with such signs is tried.
const EARLY_TRIAL_SIZE: f32 = 48.0;

/// A move of more pixels than this is rare in sound fonts, and visible.
fn suspicious(size: f32) -> f32 {
    (1.5 + size / 32.0).max(NEAR as f32 / 64.0)
}

/// A move of more pixels than this is worth a trial of the glyph's own programs.
fn severe(size: f32) -> f32 {
    3.0 + size / 16.0
}

/// A move of more pixels than this fails a trial.
fn ruinous(size: f32) -> f32 {
    3.5 + size / 10.0
}

/// Whether any of a face's first glyphs fails its trial.
struct Verdict(bool);

/// Whether a font's own hints are worth running: those of CFF always are, and bytecode is unless it
/// is left over. Unhinted TrueType fonts often carry a seven-byte `prep` that only switches dropout
/// control on.
pub(crate) fn has_usable_hints(font: &Font) -> bool {
    struct IsLeftOver(bool);

    let len = |tag| font.table_len(tag).unwrap_or(0);
    let longest_glyph_program = || font.table(b"maxp").and_then(|maxp| maxp.u16_at(26));
    let has_programs = || len(b"fpgm") > 0 || len(b"prep") > 7 || longest_glyph_program() > Some(0);
    let judge = || {
        let fails = || {
            fails_trial(
                &font.default_instance(),
                first_glyphs(font),
                &[EARLY_TRIAL_SIZE],
            )
        };
        IsLeftOver(!assembles_strokes(font) && is_partly_hinted(font) && fails())
    };
    len(b"glyf") == 0 || has_programs() && !font.attachment(judge).0
}

fn first_glyphs(font: &Font) -> Range<u32> {
    0..font.glyph_count().min(TRIAL_GLYPHS)
}

/// Whether many outlines lack a program while others have one, as when a hinted font was redrawn.
fn is_partly_hinted(font: &Font) -> bool {
    let Some(tables) = Tables::of(font) else {
        return false;
    };
    let (mut buffer, mut contours) = (Vec::new(), Vec::new());
    let mut has_program = |glyph: u32| {
        let record = tables.record(font, glyph as usize, &mut buffer).ok()?;
        let count = record.u16_at(0).filter(|&count| count as i16 > 0)?;
        let simple = Simple::new(record.get(HEADER_LEN..)?, count.into(), &mut contours)?;
        Some(!simple.program.is_empty())
    };
    let glyphs = first_glyphs(font);
    let step = glyphs.end.div_ceil(SAMPLE_GLYPHS).max(1);
    let (mut hinted, mut bare) = (0, 0);
    // Editors hint the missing glyph of their own accord.
    for glyph in glyphs.step_by(step as usize).skip(1) {
        match has_program(glyph) {
            Some(true) => hinted += 1,
            Some(false) => bare += 1,
            None => {}
        }
    }
    // Sound fonts leave a few glyphs unhinted too.
    hinted > 0 && bare >= 4 && 3 * bare >= hinted
}

/// Watches the bytecode of one size, and has the autohinter draw the glyphs that it wrecks.
#[derive(Debug)]
pub(crate) struct Safeguard {
    size: [f32; 2],
    settings: Settings,
    autohinter: OnceLock<Box<Scaler>>,
}

impl Safeguard {
    pub fn new(size: [f32; 2], settings: Settings) -> Self {
        Self {
            size,
            settings,
            autohinter: OnceLock::new(),
        }
    }

    /// As [`Scaler::load`].
    #[inline]
    pub fn load(
        &self,
        scaler: &Scaler,
        loader: &mut Loader,
        glyph: GlyphId,
        outline: &mut Outline,
    ) -> Result<()> {
        let moved = farthest_move(scaler, loader, glyph, outline)?;
        let size = self.size[0].max(self.size[1]);
        if moved > suspicious(size) && is_wrecked(scaler, glyph, moved, size) {
            let fitting = || Fitting::Automatic(self.settings.clone());
            let autohinter = || Box::new(Scaler::new(scaler.font(), self.size, fitting()));
            return (self.autohinter.get_or_init(autohinter)).load(loader, glyph, outline);
        }
        Ok(())
    }
}

/// Judges a suspicious move. The limits clear every glyph of the conformance corpus.
#[cold]
fn is_wrecked(scaler: &Scaler, glyph: GlyphId, moved: f32, size: f32) -> bool {
    let (font, is_early) = (scaler.font(), glyph.0 < TRIAL_GLYPHS);
    let mode = scaler
        .settings()
        .map(|settings| (settings.dialect, settings.fine_axis()));
    let limit = match mode {
        // A font's first glyphs are its common letters, which a careful maker has proofread.
        Some((Dialect::Vertical, _) | (Dialect::ClearType, 0)) if is_early => severe(size),
        Some((Dialect::Vertical, _)) => ruinous(size) + 1.0,
        // Where x is hinted, a diagonal move can fling a point of a sound font by nearly an em.
        _ => ruinous(size) + size,
    };
    let judge = || {
        Verdict(fails_trial(
            &font.default_instance(),
            first_glyphs(font),
            &TRIAL_SIZES,
        ))
    };
    moved > limit
        || font.attachment(judge).0
        || (moved > severe(size) && fails_trial(font, glyph.0..glyph.0 + 1, &TRIAL_SIZES))
}

/// Loads a glyph, and gives the most pixels by which one program moved a point on an axis.
#[inline]
fn farthest_move(
    scaler: &Scaler,
    loader: &mut Loader,
    glyph: GlyphId,
    outline: &mut Outline,
) -> Result<f32> {
    loader.farthest_move = Some(0);
    let loaded = scaler.load(loader, glyph, outline);
    let moved = loader.farthest_move.take().unwrap_or(0);
    loaded.map(|()| moved as f32 / 64.0)
}

/// Whether the programs of any of these glyphs ruin it at one of these sizes.
fn fails_trial(font: &Font, glyphs: Range<u32>, sizes: &[f32]) -> bool {
    let settings = Settings {
        is_bi_level: false,
        is_symmetric: true,
        has_subpixel_positions: true,
        guards_old_fonts: true,
        ..Settings::without_size(Dialect::Vertical)
    };
    let (loader, outline) = (&mut Loader::default(), &mut Outline::default());
    sizes.iter().any(|&size| {
        let scaler = Scaler::new(font, [size; 2], Fitting::Hints(settings.clone()));
        let mut work = 0;
        glyphs.clone().any(|glyph| {
            work < TRIAL_WORK && {
                let moved = farthest_move(&scaler, loader, GlyphId(glyph), outline);
                work += loader.interpreter.work() + outline.points.len() as u64;
                moved.is_ok_and(|moved| moved > ruinous(size))
            }
        })
    })
}
