//! Characters to glyphs, with harfrust.

use std::ops::Range;

use harfrust::{
    Buffer, BufferFlags, Direction, Feature, Language, Script, ShapeOptions, ShapePlan,
    ShapePlanKey, ShaperFont,
};
use rustc_hash::FxHashMap;

use super::{instance::Instance, shaped::Shaped};
use crate::{
    error::Result,
    font::{Font, GlyphId},
    raster::Rasterizer,
    text::{
        fonts::cluster::{EMOJI_SELECTOR, lacks_emoji_selector},
        limits::{MAX_GLYPHS, too_many},
        line::Flow,
    },
};

/// Long text is shaped in pieces of this many bytes, which keeps time linear whatever the font
/// does and the shaper's buffer in the processor's cache.
const PIECE_BYTES: usize = 4096;
/// The glyphs of this many bytes at the end of a piece may depend on what follows.
const PIECE_MARGIN: usize = 128;
const MAX_PLANS: usize = 256;

/// What to shape, and how.
#[derive(Clone)]
pub(super) struct Shaping<'a> {
    /// The paragraph and all before it. Letters join across the ends of `range`.
    pub string: &'a str,
    /// Where the paragraph starts. What comes before it changes nothing.
    pub paragraph_start: usize,
    pub range: Range<usize>,
    pub features: &'a [Feature],
    pub language: Option<&'a Language>,
    /// Picks the font's tracking.
    pub logical_size: f32,
    pub script: Script,
    pub right_to_left: bool,
    pub flow: Flow,
}

#[derive(Default)]
pub(super) struct Shaper {
    buffer: Buffer,
    rasterizer: Rasterizer,
    plans: FxHashMap<Font, Vec<ShapePlan>>,
    plan_count: usize,
}

impl Shaper {
    /// Appends the glyphs in the order of the text, whatever its direction.
    pub fn shape(
        &mut self,
        instance: &mut Instance,
        job: &Shaping,
        glyphs: &mut Vec<Shaped>,
    ) -> Result<()> {
        let is_plain = job.script == Script::LATIN
            && job.features.is_empty()
            && job.language.is_none()
            && !job.right_to_left
            && job.flow == Flow::Rows;
        if is_plain {
            let (text, loners) = (&job.string[job.range.clone()], &mut instance.loners);
            if loners.set(text, job.range.start, job.logical_size, glyphs) {
                return Ok(());
            }
            if let Some(candidate) =
                loners.candidate(instance.scaled.font(), text, job.logical_size)
            {
                self.probe(instance, job, candidate);
            }
        }
        let mut start = job.range.start;
        while start < job.range.end {
            let end =
                (start + PIECE_BYTES..job.range.end).find(|&at| job.string.is_char_boundary(at));
            let piece = Shaping {
                range: start..end.unwrap_or(job.range.end),
                ..job.clone()
            };
            let earlier = glyphs.len();
            self.shape_piece(instance, &piece, BufferFlags::empty());
            if earlier + self.buffer.len() > MAX_GLYPHS {
                return Err(too_many(MAX_GLYPHS, "glyphs"));
            }
            self.collect(instance, &piece, glyphs);
            start = piece.range.end;
            if end.is_some()
                && let Some(seam) = seam(&glyphs[earlier..], &piece.range)
            {
                start = glyphs[earlier + seam].cluster as usize;
                glyphs.truncate(earlier + seam);
            }
        }
        Ok(())
    }

    #[cold]
    fn probe(&mut self, instance: &mut Instance, job: &Shaping, candidate: u8) {
        let (string, mut glyphs) = (&instance.loners.probe(candidate), Vec::new());
        let probe = Shaping {
            string,
            paragraph_start: 0,
            range: 0..string.len(),
            ..job.clone()
        };
        self.shape_piece(instance, &probe, BufferFlags::PRODUCE_UNSAFE_TO_CONCAT);
        self.collect(instance, &probe, &mut glyphs);
        let is_safe = self
            .buffer
            .glyph_infos()
            .iter()
            .map(|info| !info.unsafe_to_concat());
        instance
            .loners
            .learn(string, &glyphs.into_iter().zip(is_safe).collect());
    }

    /// The advance of a space, or a usual one if the font has none.
    pub fn space_width(&mut self, instance: &mut Instance) -> f32 {
        let space = |font: &ShaperFont| Some(font.glyph_h_advance(font.nominal_glyph(' '.into())?));
        match instance.with_shaper(&mut self.rasterizer, space) {
            Some(units @ 1..) => units as f32 / instance.shaper_units,
            _ => instance.scaled.size() / 4.0,
        }
    }

    fn shape_piece(&mut self, instance: &mut Instance, job: &Shaping, mut flags: BufferFlags) {
        let (script, language, features) = (Some(job.script), job.language, job.features);
        let direction = match (is_upright(instance, job.flow), job.right_to_left) {
            (true, _) => Direction::TopToBottom,
            (false, true) => Direction::RightToLeft,
            (false, false) => Direction::LeftToRight,
        };
        let before = &job.string[job.paragraph_start..job.range.start];
        let after = &job.string[job.range.end..];
        let buffer = &mut self.buffer;
        buffer.clear();
        push_text(
            buffer,
            &job.string[job.range.clone()],
            instance.scaled.font(),
        );
        if !(before.is_empty() && after.is_empty()) {
            buffer.set_pre_context(before);
            buffer.set_post_context(after);
        }
        buffer.set_direction(direction);
        buffer.set_script(script);
        buffer.set_language(language.cloned());
        flags.set(BufferFlags::BEGINNING_OF_TEXT, before.is_empty());
        flags.set(BufferFlags::END_OF_TEXT, after.is_empty());
        buffer.set_flags(flags);

        if self.plan_count >= MAX_PLANS {
            self.plans.clear();
            self.plan_count = 0;
        }
        let font = instance.scaled.font();
        let plans = match self.plans.get_mut(font) {
            Some(plans) => plans,
            None => self.plans.entry(font.clone()).or_default(),
        };
        let key = ShapePlanKey::new(font.model(), script, direction);
        let key = key.language(language).features(features);
        let place = plans
            .iter()
            .position(|plan| key.matches(plan))
            .unwrap_or_else(|| {
                plans.push(ShapePlan::new(
                    font.model(),
                    direction,
                    script,
                    language,
                    features,
                ));
                self.plan_count += 1;
                plans.len() - 1
            });
        let options = ShapeOptions::new()
            .plan(Some(&plans[place]))
            .features(features);
        let options = options.point_size(Some(job.logical_size));
        let shaped = instance.with_shaper(&mut self.rasterizer, |font| {
            harfrust::shape(font, buffer, options)
        });
        // A font that exhausts the shaper's budget leaves a buffer that is not all glyphs.
        if shaped.is_err() || !buffer.has_positions() {
            buffer.clear();
        }
        if direction == Direction::RightToLeft {
            buffer.reverse();
        }
    }

    fn collect(&self, instance: &Instance, job: &Shaping, glyphs: &mut Vec<Shaped>) {
        let (upright, whole) = (
            is_upright(instance, job.flow),
            has_whole_pixels(instance, job.flow),
        );
        let (pixels, glyph_count) = (
            instance.shaper_units.recip(),
            instance.scaled.font().glyph_count(),
        );
        let (text, first) = (&job.string[job.range.clone()], glyphs.len());
        let mut cluster = 0;
        // What rounding has taken from the pen since the last base, which its marks make up for.
        let mut lost = 0.0;
        let shaped = self
            .buffer
            .glyph_infos()
            .iter()
            .zip(self.buffer.glyph_positions());
        glyphs.extend(shaped.map(|(info, position)| {
            cluster = cluster.max(info.cluster as usize);
            let [x, y] = [position.x_offset, position.y_offset].map(|units| units as f32 * pixels);
            let (mut advance, mut offset) = match upright {
                true => (-(position.y_advance as f32) * pixels, [-y, x]),
                false => (position.x_advance as f32 * pixels, [x, y]),
            };
            if whole {
                if advance != 0.0 {
                    lost = advance - advance.round();
                } else if !job.right_to_left {
                    offset[0] += lost;
                }
                (advance, offset) = (advance.round(), offset.map(f32::round));
            }
            Shaped {
                id: if info.glyph_id < glyph_count {
                    info.glyph_id
                } else {
                    0
                },
                cluster: (job.range.start + cluster) as u32,
                advance,
                offset,
                is_bound: info.unsafe_to_break(),
                is_space: starts_with_space(text, cluster),
                is_tab: false,
                snaps: false,
            }
        }));
        if instance.may_be_undrawable {
            // No font could draw these, so they are missing, and not just blank.
            let is_missing =
                |glyph: &&mut Shaped| !instance.scaled.font().can_draw(GlyphId(glyph.id));
            let missing = glyphs[first..].iter_mut().filter(is_missing);
            missing.for_each(|glyph| glyph.id = 0);
        }
    }
}

/// Gives the shaper a text. Emoji sequences get their full spelling if the font knows U+FE0F, as
/// it may then know no other.
fn push_text(buffer: &mut Buffer, text: &str, font: &Font) {
    if text.is_ascii() || !font.has_color_glyphs() {
        return buffer.push_str(text);
    }
    for (at, character) in text.char_indices() {
        buffer.push(character.into(), at as u32);
        if lacks_emoji_selector(&text[..at], character, &text[at + character.len_utf8()..])
            && (font.glyph_variant(character, EMOJI_SELECTOR))
                .or_else(|| font.glyph(EMOJI_SELECTOR))
                .is_some()
        {
            buffer.push(EMOJI_SELECTOR.into(), at as u32);
        }
    }
}

/// Where the glyphs of a piece stop being certain: at a cut that changes nothing if there is one.
fn seam(glyphs: &[Shaped], piece: &Range<usize>) -> Option<usize> {
    let allowed = piece.start + PIECE_BYTES / 2..piece.end - PIECE_MARGIN;
    let mut cuts = (1..glyphs.len()).rev().filter(|&at| {
        glyphs[at].cluster != glyphs[at - 1].cluster
            && allowed.contains(&(glyphs[at].cluster as usize))
    });
    cuts.clone()
        .find(|&at| !glyphs[at].is_bound)
        .or_else(|| cuts.next())
}

/// Whether a space that a line may break after is at an offset.
#[inline]
fn starts_with_space(text: &str, offset: usize) -> bool {
    match text.as_bytes().get(offset) {
        Some(b' ') => true,
        Some(0xe1..=0xe3) => text[offset..]
            .starts_with(|c: char| c.is_whitespace() && !matches!(c, '\u{2007}' | '\u{202f}')),
        _ => false,
    }
}

fn is_upright(instance: &Instance, flow: Flow) -> bool {
    flow == Flow::Columns && !instance.sideways
}

/// Whether glyphs sit only on whole pixels. Down a column they always do, as baselines do.
pub(super) fn has_whole_pixels(instance: &Instance, flow: Flow) -> bool {
    flow == Flow::Columns || instance.snaps
}
