//! A font at one size with one set of options: its hinted advances and line extents.

use std::cell::RefCell;

use harfrust::{Advances, FontFuncs, ShaperFont};
use rustc_hash::FxHashMap;

use super::loners::Loners;
use crate::{
    error::Result,
    font::{DecorationMetrics, Font, FontMetrics, GlyphId},
    raster::{GlyphOptions, Hinting, Rasterizer, ScaledFont},
    text::{
        Rect,
        fonts::matching::Choice,
        run::{em_reach, turned},
    },
};

const UNKNOWN: i32 = i32::MIN;

/// All lengths are physical pixels, unless they say otherwise.
pub(super) struct Instance {
    pub scaled: ScaledFont,
    /// The options without the turn of a sideways run.
    pub options: GlyphOptions,
    pub sideways: bool,
    pub em_reach: Rect,
    /// Whether glyphs sit only on whole pixels.
    pub snaps: bool,
    /// Whether the font has tables whose glyphs may be of a kind that cannot be drawn.
    pub may_be_undrawable: bool,
    /// The font unhinted, where advances are linear. Many fonts have their size rounded while they
    /// are hinted, and advances at that size would make a text's width depend on the scale factor.
    linear: Option<ScaledFont>,
    /// In font units.
    pub metrics: FontMetrics,
    /// Whole pixels above the baseline.
    pub ascent: f32,
    /// Whole pixels below the baseline.
    pub descent: f32,
    /// Whole pixels between lines.
    pub gap: f32,
    /// For an underline and a strikeout: whole pixels down to its top, and its thickness.
    pub strokes: [(f32, f32); 2],
    /// The shaper counts in integers. A power of two of them to the pixel keeps hinted values exact.
    pub shaper_units: f32,
    advances: KnownAdvances,
    pub loners: Loners,
}

impl Instance {
    fn new(font: &Font, size: f32, options: GlyphOptions, sideways: bool) -> Result<Self> {
        const SHAPER_UNITS_PER_EM_LOG2: f32 = 20.0;
        let scaled = ScaledFont::new(font, size, turned(options, sideways))?;
        let metrics = font.metrics();
        let scale = size / f32::from(font.units_per_em());
        let linear = (metrics.line.ascent * scale, metrics.line.descent * scale);
        let (ascent, descent) = hinted_extents(&scaled).unwrap_or(linear);
        let widest = size * options.pixel_aspect().max(1.0);
        let snaps = !scaled.subpixel_positions() || scaled.is_pixel_art();
        let unhinted = (scaled.options().with_hinting(Hinting::None)).with_strikes(false);
        let linear = match scaled.hinting() {
            _ if snaps => None,
            Hinting::None => Some(scaled.clone()),
            _ => Some(ScaledFont::new(font, size, unhinted)?),
        };
        let stroke = |stated: DecorationMetrics| {
            let pixels = |units: f32| units * size / f32::from(font.units_per_em());
            let (thickness, top) = (pixels(stated.thickness), -pixels(stated.position));
            let whole = thickness.round().max(1.0);
            ((top + (thickness - whole) / 2.0).round(), whole)
        };
        Ok(Self {
            strokes: [metrics.underline, metrics.strikeout].map(stroke),
            em_reach: em_reach(font, turned(options, sideways)),
            scaled,
            snaps,
            may_be_undrawable: font.may_be_undrawable(),
            linear,
            options,
            sideways,
            ascent: ascent.round(),
            descent: descent.round(),
            gap: (metrics.line.gap * scale).round().max(0.0),
            metrics,
            shaper_units: libm::exp2f(SHAPER_UNITS_PER_EM_LOG2 - libm::log2f(widest).floor()),
            advances: KnownAdvances::default(),
            loners: Loners::default(),
        })
    }

    /// Whether the shaper would do the same with both.
    pub fn is_spaced_like(&self, other: &Self) -> bool {
        let spacing = |instance: &Self| {
            let (scaled, given) = (&instance.scaled, instance.options);
            let options = match &instance.linear {
                Some(_) => GlyphOptions::new()
                    .with_transform(given.transform())
                    .with_pixel_aspect(given.pixel_aspect())
                    .with_synthetic_bold(given.synthetic_bold())
                    .with_synthetic_oblique(given.synthetic_oblique()),
                None => given.with_hinting(scaled.hinting()),
            };
            let stand_ins = instance.snaps.then(|| scaled.stand_ins());
            let steps = (stand_ins, instance.has_sixteenths());
            (scaled.size(), instance.sideways, steps, options)
        };
        self.scaled.font() == other.scaled.font() && spacing(self) == spacing(other)
    }

    /// Whether linear advances are rounded to sixteenths of a pixel. `auto` leaves them exact.
    fn has_sixteenths(&self) -> bool {
        self.linear.is_some() && self.options.hinting() == Hinting::ClearType
    }

    /// Font units as pixels.
    pub fn pixels(&self, units: f32) -> f32 {
        units * self.scaled.size() / f32::from(self.scaled.font().units_per_em())
    }

    /// Lends the shaper's view of the font, in which advances are those of its mode.
    pub fn with_shaper<T>(
        &mut self,
        rasterizer: &mut Rasterizer,
        work: impl FnOnce(&ShaperFont) -> T,
    ) -> T {
        let em = self.scaled.size() * self.shaper_units;
        let across = em * self.options.pixel_aspect();
        let hinted = HintedAdvances {
            has_sixteenths: self.has_sixteenths(),
            scaled: self.linear.as_ref().unwrap_or(&self.scaled),
            shaper_units: self.shaper_units,
            state: RefCell::new((&mut self.advances, rasterizer)),
        };
        let font = ShaperFont::new(self.scaled.font().model())
            .with_scale_separate(across.round() as i32, em.round() as i32)
            .with_font_funcs(Some(&hinted));
        work(&font)
    }
}

/// The ascent and descent that the font's maker measured at this very size.
fn hinted_extents(scaled: &ScaledFont) -> Option<(f32, f32)> {
    let size = scaled.size();
    let from_vdmx = || {
        if scaled.hinting() == Hinting::None || size.fract() != 0.0 {
            return None;
        }
        let across = (size * scaled.options().pixel_aspect()).round();
        let (top, bottom) = scaled.font().vdmx_extents(across as u16, size as u16)?;
        Some((f32::from(top), -f32::from(bottom)))
    };
    scaled
        .strike_extents()
        .or_else(from_vdmx)
        .filter(|(ascent, descent)| ascent + descent > 0.0)
}

/// By glyph, in shaper units. A table of them all would be too much for each of thousands of sizes.
#[derive(Default)]
struct KnownAdvances {
    early: Vec<i32>,
    late: FxHashMap<u32, i32>,
}

impl KnownAdvances {
    #[inline]
    fn of(&mut self, glyph: u32) -> &mut i32 {
        const EARLY_GLYPHS: usize = 512;
        let index = glyph as usize;
        if index >= EARLY_GLYPHS {
            return self.late.entry(glyph).or_insert(UNKNOWN);
        } else if index >= self.early.len() {
            self.early.resize(index + 1, UNKNOWN);
        }
        &mut self.early[index]
    }
}

struct HintedAdvances<'a> {
    scaled: &'a ScaledFont,
    has_sixteenths: bool,
    shaper_units: f32,
    state: RefCell<(&'a mut KnownAdvances, &'a mut Rasterizer)>,
}

impl HintedAdvances<'_> {
    #[inline]
    fn advance(
        &self,
        (known, rasterizer): &mut (&mut KnownAdvances, &mut Rasterizer),
        font: &ShaperFont,
        glyph: harfrust::GlyphId,
    ) -> i32 {
        let known = known.of(glyph.to_u32());
        if *known != UNKNOWN {
            return *known;
        } else if glyph.to_u32() >= self.scaled.font().glyph_count() {
            return 0;
        }
        // A damaged glyph keeps its room, so that it spoils nothing around it.
        *known = match rasterizer.advance(self.scaled, GlyphId(glyph.to_u32())) {
            Ok(pixels) if self.has_sixteenths => {
                ((pixels * 16.0).round() / 16.0 * self.shaper_units).round() as i32
            }
            Ok(pixels) => (pixels * self.shaper_units).round() as i32,
            Err(_) => font.default_glyph_h_advance(glyph),
        };
        *known
    }
}

impl FontFuncs for HintedAdvances<'_> {
    fn glyph_h_advance(&self, font: &ShaperFont, glyph: harfrust::GlyphId) -> i32 {
        self.advance(&mut self.state.borrow_mut(), font, glyph)
    }

    fn glyph_h_advances(&self, font: &ShaperFont, advances: Advances<'_>) {
        let state = &mut *self.state.borrow_mut();
        for (glyph, advance) in advances {
            *advance = self.advance(state, font, glyph);
        }
    }

    fn nominal_glyphs(&self, font: &ShaperFont, glyphs: harfrust::NominalGlyphs<'_>) -> usize {
        font.default_nominal_glyphs(glyphs)
    }
}

/// The instances in use, by a place that holds until they are all dropped.
#[derive(Default)]
pub(super) struct Instances {
    pub list: Vec<Instance>,
    places: FxHashMap<(Font, u32, GlyphOptions, bool), usize>,
}

impl Instances {
    pub fn find(
        &mut self,
        choice: &Choice,
        size: f32,
        options: GlyphOptions,
        sideways: bool,
    ) -> Result<usize> {
        let options = options
            .with_synthetic_bold(options.synthetic_bold() || choice.bold)
            .with_synthetic_oblique(options.synthetic_oblique() || choice.oblique);
        let key = (choice.font.clone(), size.to_bits(), options, sideways);
        if let Some(&place) = self.places.get(&key) {
            return Ok(place);
        }
        self.list
            .push(Instance::new(&choice.font, size, options, sideways)?);
        self.places.insert(key, self.list.len() - 1);
        Ok(self.list.len() - 1)
    }
}
