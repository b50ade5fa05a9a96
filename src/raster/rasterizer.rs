//! From a scaled font and a glyph id to an advance, an outline or an image.

use super::{
    GlyphImage, PixelFormat, ScaledFont, Target, Widths, bitmap, geometry::Geometry,
    masters::Masters, paint, scaled_font::Resolved,
};
use crate::{
    color::Color,
    error::{Error, ErrorKind, Result},
    font::GlyphId,
    outline::{Loader, Outline, Scaler},
    scan::{Converter, Curve, Path, Window},
};

/// Compatible widths stretch or squeeze a glyph by at most this share, and centre it in the rest.
const MAX_FITTING: f32 = 1.0 / 16.0;

/// Makes outlines and images of glyphs, in memory that it reuses. Keep one for each thread.
///
/// A result depends only on the arguments and the foreground colour, never on earlier calls.
///
/// ```
/// use gridfit::{Font, GlyphOptions, Rasterizer, ScaledFont};
///
/// # let bytes = dejavu::sans::regular();
/// let font = Font::from_bytes(bytes)?;
/// let scaled = ScaledFont::new(&font, 16.0, GlyphOptions::new())?;
/// let mut rasterizer = Rasterizer::new();
/// let image = rasterizer.image(&scaled, font.glyph('H').unwrap())?;
/// assert_eq!((image.top(), image.height()), (12, 12));
/// for row in image.rows() {
///     println!("{}", row.iter().map(|&ink| if ink > 127 { '#' } else { ' ' }).collect::<String>());
/// }
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Debug)]
pub struct Rasterizer {
    loader: Loader,
    outline: Outline,
    /// The scaled font and glyph that `outline` holds, so that several offsets share one hinting.
    loaded: Option<(u64, GlyphId)>,
    path: Path,
    converter: Converter,
    masters: Masters,
    image: GlyphImage,
    foreground: Color,
}

impl Default for Rasterizer {
    fn default() -> Self {
        Self::new()
    }
}

fn check_range(font: &ScaledFont, glyph: GlyphId) -> Result<()> {
    match font.font().glyph_count() {
        count if glyph.0 < count => Ok(()),
        count => Err(Error::invalid_argument(format!(
            "there is no glyph {}: the font has {count}",
            glyph.0
        ))),
    }
}

fn about(glyph: GlyphId) -> impl Fn(Error) -> Error {
    move |error| error.within(format_args!("glyph {}", glyph.0))
}

impl Rasterizer {
    /// A rasterizer whose memory grows as glyphs need it.
    pub fn new() -> Self {
        Self {
            loader: Loader::default(),
            outline: Outline::default(),
            loaded: None,
            path: Path::default(),
            converter: Converter::default(),
            masters: Masters::default(),
            image: GlyphImage::default(),
            foreground: Color::BLACK,
        }
    }

    /// Sets the colour for the parts of colour glyphs that follow the text's. It starts as black.
    pub fn set_foreground(&mut self, color: Color) {
        self.foreground = color;
    }

    /// How far the pen moves after a glyph, in pixels before any transform. This is the advance
    /// that layout uses: linear where x is not hinted, and otherwise what hinting makes it.
    ///
    /// # Errors
    /// If the glyph is out of range, or has to be hinted and is damaged.
    pub fn advance(&mut self, font: &ScaledFont, glyph: GlyphId) -> Result<f32> {
        check_range(font, glyph)?;
        let size = &*font.0;
        let advance = match size
            .strike
            .as_ref()
            .and_then(|strike| strike.advance(font.font(), glyph))
        {
            Some(advance) => advance,
            None => self.outline_advance(size, glyph).map_err(about(glyph))?,
        };
        Ok(size.finish_advance(advance))
    }

    fn outline_advance(&mut self, size: &Resolved, glyph: GlyphId) -> Result<f32> {
        let linear = || size.scaler.linear_advance(glyph);
        match (&size.bi_level, size.widths) {
            (Some(bi_level), _) => self.whole_advance(size, bi_level, glyph),
            (_, Some(_)) if size.has_subpixel_positions => Ok((linear() * 16.0).round() / 16.0),
            (_, Some(_)) => Ok(linear().round()),
            _ if size.has_subpixel_positions => Ok(linear()),
            _ => self.whole_advance(size, &size.scaler, glyph),
        }
    }

    fn whole_advance(&mut self, size: &Resolved, scaler: &Scaler, glyph: GlyphId) -> Result<f32> {
        scaler
            .tabulated_advance(glyph)
            .map_or_else(|| self.hinted_advance(size, scaler, glyph), Ok)
    }

    fn hinted_advance(&mut self, size: &Resolved, scaler: &Scaler, glyph: GlyphId) -> Result<f32> {
        self.loaded = None;
        self.load_with(size, scaler, glyph)?;
        Ok(self.outline.advance.round())
    }

    #[inline]
    fn load_with(&mut self, size: &Resolved, scaler: &Scaler, glyph: GlyphId) -> Result<()> {
        match &size.safeguard {
            Some(safeguard) => safeguard.load(scaler, &mut self.loader, glyph, &mut self.outline),
            None => scaler.load(&mut self.loader, glyph, &mut self.outline),
        }
    }

    /// A glyph's outline, hinted and transformed. It is empty for a glyph that has none.
    ///
    /// # Errors
    /// If the glyph is out of range, damaged or past a limit. A failure in its bytecode is not an
    /// error: see [`Outline::hint_error`].
    pub fn outline(&mut self, font: &ScaledFont, glyph: GlyphId) -> Result<&Outline> {
        if self.loaded != Some((font.0.id, glyph)) {
            check_range(font, glyph)?;
            self.loaded = None;
            self.load(&font.0, glyph).map_err(about(glyph))?;
            self.loaded = Some((font.0.id, glyph));
        }
        Ok(&self.outline)
    }

    fn load(&mut self, size: &Resolved, glyph: GlyphId) -> Result<()> {
        let cleartype_advance = match (&size.bi_level, size.widths) {
            // Not from LTSH, which a bi-level outline's advance does not come from either.
            (Some(bi_level), _) => Some(self.hinted_advance(size, bi_level, glyph)?),
            (_, Some(_)) => Some(self.outline_advance(size, glyph)?),
            _ => None,
        };
        self.load_with(size, &size.scaler, glyph)?;
        let advance = cleartype_advance.unwrap_or(self.outline.advance);
        if size.widths == Some(Widths::Compatible) {
            let natural = size.scaler.linear_advance(glyph);
            if natural > 0.0 && advance > 0.0 {
                let stretch = (advance / natural).clamp(1.0 - MAX_FITTING, 1.0 + MAX_FITTING);
                self.outline.transform(
                    [stretch, 0.0, 0.0, 1.0],
                    (advance - natural * stretch) / 2.0,
                );
            }
        }
        self.outline.advance = size.finish_advance(advance);
        if size.boldness > 0.0 {
            self.outline.embolden(size.boldness);
        }
        if let Some(matrix) = size.geometry.matrix {
            self.outline.transform(matrix, 0.0);
        }
        Ok(())
    }

    /// A glyph's image: from colour data or a strike where the options allow one, and otherwise
    /// from its outline.
    ///
    /// # Errors
    /// As for [`outline`](Self::outline), if the image would be over 8,192 pixels a side, and if
    /// the glyph's only artwork is of a kind that this build does not draw.
    pub fn image(&mut self, font: &ScaledFont, glyph: GlyphId) -> Result<&GlyphImage> {
        self.image_at(font, glyph, [0.0; 2])
    }

    /// The image of a glyph whose origin is `offset` pixels right of and above a pixel's corner.
    /// Strikes ignore the offset.
    ///
    /// # Errors
    /// As for [`image`](Self::image), and if a part of the offset is not from -1 to 1.
    pub fn image_at(
        &mut self,
        font: &ScaledFont,
        glyph: GlyphId,
        offset: [f32; 2],
    ) -> Result<&GlyphImage> {
        if !offset.iter().all(|part| part.abs() <= 1.0) {
            return Err(Error::invalid_argument(format!(
                "offset {offset:?} is not from -1 to 1"
            )));
        }
        if font.0.uses_color || font.0.strike.is_some() {
            check_range(font, glyph)?;
            if self
                .draw_picture(font, glyph, offset)
                .map_err(about(glyph))?
            {
                return Ok(&self.image);
            }
        }
        if font.0.may_be_undrawable
            && let Some(kind) = font.font().undrawable_artwork(glyph)
        {
            check_range(font, glyph)?;
            let message = format!("this build cannot draw its only artwork, {kind}");
            return Err(about(glyph)(Error::new(ErrorKind::Unsupported, message)));
        }
        let target = font.options().target();
        let window = match self.draw_master(font, glyph, offset) {
            Some(window) => window,
            None => self.draw_outline(font, glyph, offset)?,
        };
        let image = &mut self.image;
        image.place(if image.pixels.is_empty() {
            Window::default()
        } else {
            window
        });
        image.format = if target.is_lcd() {
            PixelFormat::Lcd
        } else {
            PixelFormat::Gray
        };
        Ok(image)
    }

    /// Nothing, if the size or the glyph has no master. Any fault is then met again the plain way.
    #[inline]
    fn draw_master(
        &mut self,
        font: &ScaledFont,
        glyph: GlyphId,
        offset: [f32; 2],
    ) -> Option<Window> {
        let scale = font.0.master_scale?;
        let (master, rows) = self.masters.get_or_make(font.font(), glyph, |rows| {
            check_range(font, glyph).ok()?;
            self.loaded = None;
            font.0
                .scaler
                .load_master(&mut self.loader, glyph, &mut self.outline)?;
            self.path.clear();
            self.path
                .add_outline(self.converter.level, &self.outline, [0.0; 2]);
            self.converter.master(&self.path, rows)
        })?;
        self.converter
            .gray_of_master((&master, rows), [scale, offset], &mut self.image.pixels)
            .ok()
    }

    #[inline]
    fn draw_outline(
        &mut self,
        font: &ScaledFont,
        glyph: GlyphId,
        offset: [f32; 2],
    ) -> Result<Window> {
        self.trace(font, glyph, offset)?;
        let (target, dropout, pixels) = (
            font.options().target(),
            self.outline.dropout,
            &mut self.image.pixels,
        );
        let window = match target.stripes() {
            Some(stripes) => self.converter.lcd(
                &self.path,
                stripes,
                (!font.0.is_symmetric).then_some(dropout),
                pixels,
            ),
            None if target == Target::Mono => self.converter.mono(&self.path, dropout, pixels),
            None => self.converter.gray(&self.path, pixels),
        };
        window.map_err(about(glyph))
    }

    /// Draws a glyph from colour data or a strike, if it has either.
    fn draw_picture(
        &mut self,
        font: &ScaledFont,
        glyph: GlyphId,
        offset: [f32; 2],
    ) -> Result<bool> {
        let Resolved {
            geometry,
            strike,
            boldness,
            uses_color,
            ..
        } = &*font.0;
        let [a, b, c, d] = geometry.matrix.unwrap_or(Geometry::IDENTITY);
        let (size, stretch) = (geometry.size[1], geometry.size[0] / geometry.size[1]);
        let matrix = [a * stretch, b * stretch, c, d];
        if *uses_color
            && paint::draw(
                font.font(),
                glyph,
                size,
                matrix,
                offset,
                self.foreground,
                &mut self.image,
            )?
        {
            return Ok(true);
        }
        let Some(strike) = strike else {
            return Ok(false);
        };
        let is_mono = font.options().target() == Target::Mono;
        if !strike.draw(font.font(), glyph, is_mono, &mut self.image)? {
            return Ok(false);
        }
        bitmap::embolden(&mut self.image, *boldness as u32);
        if let Some(matrix) = geometry.matrix {
            bitmap::transform(&mut self.image, matrix, is_mono)?;
        }
        if font.options().target().is_lcd() {
            self.image.spread_to_stripes();
        }
        Ok(true)
    }

    pub(crate) fn trace(
        &mut self,
        font: &ScaledFont,
        glyph: GlyphId,
        offset: [f32; 2],
    ) -> Result<&Path> {
        self.outline(font, glyph)?;
        self.path.clear();
        self.path
            .add_outline(self.converter.level, &self.outline, offset);
        Ok(&self.path)
    }

    /// The edge of a glyph's ink: see [`Converter::boundary`].
    pub(crate) fn boundary(&mut self, font: &ScaledFont, glyph: GlyphId) -> Result<&[Curve]> {
        self.trace(font, glyph, [0.0; 2])?;
        self.converter.boundary(&self.path).map_err(about(glyph))
    }
}

impl Resolved {
    /// Adds synthetic bold to an advance, and takes the transform's stretch out of it.
    #[inline]
    fn finish_advance(&self, advance: f32) -> f32 {
        let boldness = if advance > 0.0 { self.boldness } else { 0.0 };
        (advance + boldness) / self.geometry.advance_scale
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        font::Font,
        raster::{GlyphOptions, Hinting},
    };

    #[test]
    fn masters_give_the_outlines_images_whatever_came_before() {
        let variable = Font::from_bytes(font_test_data::VAZIRMATN_VAR).unwrap();
        let fonts = [
            Font::from_bytes(dejavu::serif::bold()).unwrap(),
            variable.with_variations(&[("wght", 900.0)]).unwrap(),
            variable,
        ];
        let (mut used, options) = (
            Rasterizer::new(),
            GlyphOptions::new().with_hinting(Hinting::None),
        );
        for (size, offset) in [(31.0, [0.0; 2]), (9.5, [0.25, -0.75]), (200.0, [0.5, 0.0])] {
            for font in &fonts {
                let scaled = ScaledFont::new(font, size, options.with_pixel_aspect(1.1)).unwrap();
                // DejaVu's accents and cedillas overlap their letters.
                for glyph in (0..font.glyph_count().min(400)).map(GlyphId) {
                    let mut fresh = Rasterizer::new();
                    let window = used.draw_master(&scaled, glyph, offset).unwrap();
                    assert_eq!(fresh.draw_master(&scaled, glyph, offset), Some(window));
                    assert_eq!(fresh.image.pixels, used.image.pixels);
                    assert_eq!(fresh.draw_outline(&scaled, glyph, offset).unwrap(), window);
                    let mut pairs = fresh.image.pixels.iter().zip(&used.image.pixels);
                    assert!(
                        pairs.all(|(plain, &ours)| plain.abs_diff(ours) <= 1),
                        "{glyph:?}"
                    );
                }
            }
        }
    }
}
