//! A font's outlines at one size, fitted to the grid in one way.

use std::sync::{Arc, OnceLock};

use super::{
    Fitting, Loader, Outline,
    location::Location,
    source::{GlyphSource, UNHINTED_SCALE},
    tables::Tables,
    variation::varied_control_values,
    via_skrifa::SkrifaScaler,
};
use crate::{
    error::Result,
    font::{Font, GlyphId},
    hint::{
        Dialect, HintError, Settings, SizeProgram,
        math::{ratio, scale, snap},
    },
};

/// Whether a font's glyphs are heaps of loose strokes until their programs have run.
pub(crate) fn assembles_strokes(font: &Font) -> bool {
    Tables::of(font).is_some_and(|tables| tables.assembles_strokes)
}

#[derive(Debug)]
#[expect(
    clippy::large_enum_variant,
    reason = "there is one for each size, and the large one is the usual one"
)]
enum Engine {
    Unhinted(Arc<Tables>),
    Bytecode {
        tables: Arc<Tables>,
        settings: Settings,
        program: OnceLock<Result<SizeProgram, HintError>>,
    },
    Skrifa(SkrifaScaler),
}

#[derive(Debug)]
pub(crate) struct Scaler {
    font: Font,
    /// Pixels to a font unit on each axis.
    unit: [f32; 2],
    location: Option<Location>,
    engine: Engine,
}

impl Scaler {
    /// `size` is pixels to the em on each axis. Programs wait until a glyph needs them.
    pub fn new(font: &Font, mut size: [f32; 2], fitting: Fitting) -> Self {
        let em = font.units_per_em();
        let engine = match (Tables::of(font), fitting) {
            (Some(tables), Fitting::None) => Engine::Unhinted(tables),
            (Some(tables), Fitting::Hints(mut settings)) => {
                let mut fine_size = size.map(|pixels| (pixels * 64.0 + 0.5) as i64);
                settings.ppem = fine_size.map(|fine| ((fine + 32) >> 6).max(1));
                if tables.wants_integer_ppem {
                    fine_size = settings.ppem.map(|ppem| ppem << 6);
                    size = settings.ppem.map(|ppem| ppem as f32);
                }
                settings.scale = fine_size.map(|fine| ratio(fine, em.into()));
                Engine::Bytecode {
                    tables,
                    settings,
                    program: OnceLock::new(),
                }
            }
            (_, fitting) => Engine::Skrifa(SkrifaScaler::new(size, fitting)),
        };
        Self {
            font: font.clone(),
            location: Location::of(font),
            unit: size.map(|pixels| pixels / f32::from(em)),
            engine,
        }
    }

    pub fn font(&self) -> &Font {
        &self.font
    }

    /// What bytecode is told, if this is a size with bytecode.
    pub(super) fn settings(&self) -> Option<&Settings> {
        match &self.engine {
            Engine::Bytecode { settings, .. } => Some(settings),
            _ => None,
        }
    }

    /// What `prep` left, if this is a size with bytecode.
    #[inline]
    fn program(&self) -> Option<&Result<SizeProgram, HintError>> {
        let Engine::Bytecode {
            tables,
            settings,
            program,
        } = &self.engine
        else {
            return None;
        };
        Some(program.get_or_init(|| {
            let mut settings = settings.clone();
            let varied = self.font.model().normalized_coords();
            settings.coordinates = varied
                .iter()
                .map(|coordinate| coordinate.to_bits())
                .collect();
            if self.font.table_len(b"fvar").is_some() {
                settings
                    .coordinates
                    .resize(self.font.model().axes().len() as usize, 0);
            }
            let functions = tables.program(&self.font, settings.dialect)?;
            SizeProgram::new(
                functions,
                settings,
                varied_control_values(&self.font, self.location.as_ref()),
            )
        }))
    }

    /// Why `fpgm` or `prep` failed, which leaves this size unhinted.
    pub fn hint_error(&self) -> Option<HintError> {
        self.program()?.as_ref().err().copied()
    }

    /// The advance in proportion to the size.
    pub fn linear_advance(&self, glyph: GlyphId) -> f32 {
        self.font.model().glyph_metrics().h_advance(glyph.0.into()) * self.unit[0]
    }

    /// The hinted advance, if `hdmx` or LTSH gives it without running the glyph's program.
    pub fn tabulated_advance(&self, glyph: GlyphId) -> Option<f32> {
        let Engine::Bytecode { settings, .. } = &self.engine else {
            return None;
        };
        if settings.dialect != Dialect::Classic || self.location.is_some() {
            return None;
        }
        let is_linear = settings.ppem[0] == settings.ppem[1]
            && self.font.is_linear_at(glyph, settings.ppem[1] as u16);
        let units = || self.font.model().glyph_metrics().h_advance(glyph.0.into()) as i64;
        let linear = || (snap(scale(units(), settings.scale[0]) as i32, 64) / 64) as f32;
        self.device_advance(settings, glyph)
            .or_else(|| is_linear.then(linear))
    }

    fn device_advance(&self, settings: &Settings, glyph: GlyphId) -> Option<f32> {
        let advances = self.font.hdmx_advances(settings.ppem[0] as u16)?;
        advances
            .get(glyph.0 as usize)
            .filter(|_| !self.font.is_fixed_pitch())
            .map(|&pixels| pixels.into())
    }

    /// Loads a glyph that is in range.
    pub fn load(&self, loader: &mut Loader, glyph: GlyphId, outline: &mut Outline) -> Result<()> {
        outline.clear();
        match (&self.engine, self.program()) {
            (Engine::Bytecode { tables, .. }, Some(Ok(program))) => {
                self.load_hinted(loader, tables, program, glyph, outline)
            }
            (Engine::Unhinted(tables) | Engine::Bytecode { tables, .. }, _) => {
                self.load_unhinted(loader, tables, glyph, self.unit, outline)
            }
            (Engine::Skrifa(skrifa), _) => {
                // Our loader applies the limits, and gives the points that the autohinter moves.
                if let Some(tables) = Tables::of(&self.font) {
                    self.load_unhinted(loader, &tables, glyph, self.unit, outline)?;
                }
                outline.advance = self.linear_advance(glyph);
                skrifa.draw(&self.font, glyph, outline)
            }
        }
    }

    /// Pixels to a font unit at the master size, which is about 256 pixels to the em. It is a power
    /// of two, so that a master's points scale to just where they would have been loaded.
    fn master_unit(&self) -> f32 {
        256.0 / u32::from(self.font.units_per_em()).next_power_of_two() as f32
    }

    /// What takes masters to this size, if it is unhinted TrueType and no larger than they are.
    pub fn master_scale(&self) -> Option<[f32; 2]> {
        let scale = self.unit.map(|unit| unit / self.master_unit());
        (matches!(self.engine, Engine::Unhinted(_)) && scale[0].max(scale[1]) <= 1.0)
            .then_some(scale)
    }

    /// Loads a glyph that is in range at the master size, unless it is damaged.
    pub fn load_master(
        &self,
        loader: &mut Loader,
        glyph: GlyphId,
        outline: &mut Outline,
    ) -> Option<()> {
        let Engine::Unhinted(tables) = &self.engine else {
            return None;
        };
        outline.clear();
        self.load_unhinted(loader, tables, glyph, [self.master_unit(); 2], outline)
            .ok()
    }

    fn load_unhinted(
        &self,
        loader: &mut Loader,
        tables: &Tables,
        glyph: GlyphId,
        unit: [f32; 2],
        outline: &mut Outline,
    ) -> Result<()> {
        let source = GlyphSource {
            font: &self.font,
            location: self.location.as_ref(),
            tables,
            scale: [UNHINTED_SCALE; 2],
            program: None,
        };
        let [[origin, _], [end, _], ..] = loader.load(&source, glyph.0 as usize)?;
        let unit = unit.map(|pixels| pixels / 256.0);
        loader.finish(&source, origin, unit, outline);
        outline.advance = end.wrapping_sub(origin) as f32 * unit[0];
        Ok(())
    }

    fn load_hinted(
        &self,
        loader: &mut Loader,
        tables: &Tables,
        program: &SizeProgram,
        glyph: GlyphId,
        outline: &mut Outline,
    ) -> Result<()> {
        let settings = program.settings();
        let program = program.fits_glyphs().then_some(program);
        let source = GlyphSource {
            font: &self.font,
            location: self.location.as_ref(),
            tables,
            scale: settings.scale,
            program,
        };
        let [[origin, _], [end, _], ..] = loader.load(&source, glyph.0 as usize)?;
        loader.finish(&source, origin, [1.0 / 64.0; 2], outline);
        let uses_hdmx = tables.has_hdmx
            && settings.dialect != Dialect::ClearType
            && program.is_some_and(|program| !program.is_guarded());
        let tabulated = uses_hdmx
            .then(|| self.device_advance(settings, glyph))
            .flatten();
        outline.advance = tabulated.unwrap_or((snap(end.wrapping_sub(origin), 64) / 64) as f32);
        Ok(())
    }
}
