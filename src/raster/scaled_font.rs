//! A font at one size, with its settings resolved.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

use super::{GlyphOptions, Hinting, Target, Widths, bitmap::Strike, geometry::Geometry, paint};
use crate::{
    error::{Error, Result},
    font::{Font, GlyphId},
    hint::{Dialect, HintError, Settings},
    outline::{Fitting, Safeguard, Scaler, assembles_strokes, has_usable_hints},
    scan::Stripes,
};

/// [`Hinting::Auto`] leaves glyphs above this many pixels to the em unhinted.
const LARGEST_AUTO_HINTED: f32 = 96.0;
/// Synthetic bold adds this share of the em to each stroke.
const BOLD_WEIGHT: f32 = 1.0 / 24.0;

/// A font at one size with one set of options: all that decides a glyph's outline and image.
///
/// Clones are cheap and may be shared between threads. The font's `prep` program runs once, when
/// the first glyph needs it.
///
/// ```
/// use gridfit::{Font, GlyphOptions, Hinting, ScaledFont};
///
/// # let bytes = dejavu::sans::regular();
/// let font = Font::from_bytes(bytes)?;
/// let scaled = ScaledFont::new(&font, 16.0, GlyphOptions::new())?;
/// assert_eq!(scaled.hinting(), Hinting::Vertical);
/// assert!(ScaledFont::new(&font, 0.0, GlyphOptions::new()).is_err());
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ScaledFont(pub(super) Arc<Resolved>);

#[derive(Debug)]
pub(super) struct Resolved {
    pub id: u64,
    pub size: f32,
    pub options: GlyphOptions,
    pub hinting: Hinting,
    pub geometry: Geometry,
    pub scaler: Scaler,
    pub is_autohinted: bool,
    /// Where `auto` has chosen bytecode.
    pub safeguard: Option<Safeguard>,
    /// How ClearType spaces glyphs, where its rules apply.
    pub widths: Option<Widths>,
    /// The bi-level size whose advances compatible widths copy.
    pub bi_level: Option<Box<Scaler>>,
    /// LCD pixels are smoothed along their stripes too.
    pub is_symmetric: bool,
    pub has_subpixel_positions: bool,
    pub uses_color: bool,
    pub may_be_undrawable: bool,
    pub strike: Option<Strike>,
    /// What synthetic bold adds to strokes and advances, in pixels.
    pub boldness: f32,
    /// Set if images are drawn from masters, and what scales those.
    pub master_scale: Option<[f32; 2]>,
}

impl Target {
    pub(super) fn stripes(self) -> Option<Stripes> {
        let axis = usize::from(matches!(self, Self::LcdVertical | Self::LcdVerticalBgr));
        let blue_first = matches!(self, Self::LcdBgr | Self::LcdVerticalBgr);
        self.is_lcd().then_some(Stripes { axis, blue_first })
    }
}

impl ScaledFont {
    /// Sets a font to `size` pixels per em.
    ///
    /// # Errors
    /// If the size, also under the options' transform, is not from 1/64 to 65,535, or an option is
    /// out of range.
    pub fn new(font: &Font, size: f32, options: GlyphOptions) -> Result<Self> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        let geometry = Geometry::new(size, &options)?;
        let compensation = options.engine_compensation();
        if !(-1.0..=1.0).contains(&compensation) {
            return Err(Error::invalid_argument(format!(
                "engine compensation {compensation} is not from -1 to 1"
            )));
        }
        let (target, is_auto) = (options.target(), options.hinting() == Hinting::Auto);
        let gasp = (is_auto || target.is_lcd())
            .then(|| font.gasp((geometry.size[1] + 0.5) as u16))
            .flatten();
        let wants_fitting = geometry.keeps_grid
            && geometry.size[1] <= LARGEST_AUTO_HINTED
            && gasp.is_none_or(|gasp| {
                gasp.gridfit || (gasp.symmetric_gridfit && target != Target::Mono)
            });
        let is_autohinted = is_auto && wants_fitting && !has_usable_hints(font);
        let has_interpreter = font.table_len(b"glyf").is_some() && !is_autohinted;
        let asked = match (options.hinting(), target) {
            (Hinting::Auto, _) if !wants_fitting => Hinting::None,
            (Hinting::Auto, Target::Mono) => Hinting::Full,
            (Hinting::Auto, _) if target.is_lcd() && has_interpreter => Hinting::ClearType,
            (Hinting::Auto, _) => Hinting::Vertical,
            (named, _) => named,
        };
        let hinting = if assembles_strokes(font) {
            Hinting::Full
        } else {
            asked
        };

        let stripes = target.stripes();
        let stripe_axis = stripes.map(|stripes| stripes.axis ^ usize::from(geometry.swaps_axes));
        let widths = (hinting == Hinting::ClearType).then(|| match options.widths() {
            Widths::Subpixel if stripe_axis == Some(1) || target == Target::Mono => Widths::Natural,
            widths => widths,
        });
        let strike = select_strike(font, &geometry, &options);
        let has_subpixel_positions = strike.is_none()
            && target != Target::Mono
            && hinting != Hinting::Full
            && widths.is_none_or(|widths| widths == Widths::Subpixel);
        let is_symmetric = widths.is_none()
            || !target.is_lcd()
            || gasp.is_none_or(|gasp| gasp.symmetric_smoothing);

        let bi_level = Settings {
            is_rotated: geometry.is_rotated,
            is_stretched: geometry.is_stretched,
            compensation: (compensation * 64.0).round() as i64,
            ..Settings::without_size(Dialect::Classic)
        };
        let dialect = match (asked, hinting) {
            (_, Hinting::ClearType) => Dialect::ClearType,
            (Hinting::Full | Hinting::ClearType, _) => Dialect::Classic,
            _ => Dialect::Vertical,
        };
        let settings = Settings {
            dialect,
            is_bi_level: target == Target::Mono,
            stripe_axis,
            is_bgr: stripes.is_some_and(|stripes| stripes.blue_first),
            is_symmetric,
            has_compatible_widths: widths == Some(Widths::Compatible),
            has_subpixel_positions,
            guards_old_fonts: widths.is_some()
                || (hinting == Hinting::Vertical && target != Target::Mono),
            ..bi_level.clone()
        };
        let is_watched = is_auto && wants_fitting && has_interpreter && !assembles_strokes(font);
        let safeguard = is_watched.then(|| Safeguard::new(geometry.size, settings.clone()));
        let fitting = match hinting {
            Hinting::None => Fitting::None,
            _ if is_autohinted => Fitting::Automatic(settings),
            _ => Fitting::Hints(settings),
        };
        let boldness = match (options.synthetic_bold(), geometry.size[0] * BOLD_WEIGHT) {
            (false, _) => 0.0,
            (true, pixels) if has_subpixel_positions => pixels,
            (true, pixels) => pixels.round().max(1.0),
        };
        let scaler = Scaler::new(font, geometry.size, fitting);
        let is_plain = target == Target::Gray && boldness == 0.0 && geometry.matrix.is_none();
        Ok(Self(Arc::new(Resolved {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            size,
            options,
            hinting,
            master_scale: scaler.master_scale().filter(|_| is_plain),
            scaler,
            bi_level: (widths == Some(Widths::Compatible))
                .then(|| Box::new(Scaler::new(font, geometry.size, Fitting::Hints(bi_level)))),
            is_autohinted,
            safeguard,
            geometry,
            widths,
            is_symmetric,
            has_subpixel_positions,
            uses_color: options.color_glyphs() && font.has_color_glyphs(),
            may_be_undrawable: font.may_be_undrawable(),
            strike,
            boldness,
        })))
    }

    /// The font.
    pub fn font(&self) -> &Font {
        self.0.scaler.font()
    }

    /// The size in pixels per em.
    pub fn size(&self) -> f32 {
        self.0.size
    }

    /// The options as they were given.
    pub fn options(&self) -> GlyphOptions {
        self.0.options
    }

    /// The hinting mode in force, which is never [`Hinting::Auto`].
    pub fn hinting(&self) -> Hinting {
        self.0.hinting
    }

    /// Whether glyphs may sit between pixels horizontally. If not, advances are whole pixels.
    pub fn subpixel_positions(&self) -> bool {
        self.0.has_subpixel_positions
    }

    /// Why the font's `fpgm` or `prep` program failed, if it did. Glyphs are then unhinted.
    pub fn hint_error(&self) -> Option<HintError> {
        self.0.scaler.hint_error()
    }

    /// Whether a strike, and whether the autohinter, gives advances in place of the font's hints.
    pub(crate) fn stand_ins(&self) -> [bool; 2] {
        [self.0.strike.is_some(), self.0.is_autohinted]
    }

    /// The ascent and descent of the strike in force, both positive.
    pub(crate) fn strike_extents(&self) -> Option<(f32, f32)> {
        self.0.strike.as_ref().map(Strike::line_extents)
    }

    /// Whether a glyph is drawn from a strike or colour data, and not from its outline.
    pub fn is_picture(&self, glyph: GlyphId) -> bool {
        (self.0.uses_color && paint::has_color(self.font(), glyph))
            || self
                .0
                .strike
                .as_ref()
                .is_some_and(|strike| strike.has(self.font(), glyph))
    }
}

/// A strike cannot be slanted or freely turned without damage, so then an outline is preferred.
fn select_strike(font: &Font, geometry: &Geometry, options: &GlyphOptions) -> Option<Strike> {
    let is_suitable = options.strikes() && geometry.keeps_grid && !options.synthetic_oblique();
    (is_suitable || !font.has_outlines())
        .then(|| Strike::select(font, geometry.size[0], geometry.size[1]))?
}
