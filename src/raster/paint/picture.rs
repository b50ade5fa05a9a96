//! Colour bitmaps, from `CBDT` and `sbix`.

use std::io::Cursor;

use png::{ColorType, Transformations};
use read_fonts::model::glyph::GlyphSourceOrder;

use crate::{
    error::{Error, Result},
    font::{BitmapContent, Font, GlyphId, SbixFormat, SbixPicture, StrikeIndex, StrikeKind},
    raster::{
        GlyphImage, PixelFormat,
        affine::Affine,
        bitmap::{Filter, resample},
        premultiplied,
    },
};

/// The longest side of a picture in a font, in pixels.
const MAX_SOURCE_SIDE: u32 = 2048;

/// Where one size of a glyph's picture is.
pub(super) enum PicturePlace {
    Cbdt(StrikeIndex),
    Sbix(SbixPicture),
}

impl PicturePlace {
    /// The smallest picture that need not be enlarged to `ppem`, or else the largest.
    pub fn select(font: &Font, glyph: GlyphId, ppem: f64) -> Option<Self> {
        let cbdt = font.strikes(StrikeKind::Color).into_iter();
        let cbdt = cbdt.filter(|strike| strike.lists(font, glyph));
        let sbix = font.sbix_strikes().into_iter();
        let sbix = sbix.filter_map(|strike| strike.picture(font, glyph));
        let sbix = sbix
            .filter(|picture| picture.format == SbixFormat::Png)
            .map(Self::Sbix);
        cbdt.map(Self::Cbdt).chain(sbix).min_by_key(|source| {
            let own = i32::from(source.ppem()[1]);
            if f64::from(own) >= ppem {
                (0, own)
            } else {
                (1, -own)
            }
        })
    }

    fn ppem(&self) -> [u16; 2] {
        match self {
            Self::Cbdt(strike) => strike.size.ppem.map(u16::from),
            Self::Sbix(sbix) => [sbix.ppem; 2],
        }
    }

    pub fn draw(&self, font: &Font, glyph: GlyphId, from_ems: Affine) -> Result<GlyphImage> {
        let damaged =
            || Error::invalid_font("the colour bitmap is damaged or in an unknown format");
        let [x_ppem, y_ppem] = self.ppem().map(f64::from);
        let buffer = &mut Vec::new();
        // The picture, and where its top left corner goes in its own pixels.
        let (picture, [left, top]) = match self {
            Self::Cbdt(strike) => {
                let bitmap = strike.bitmap(font, glyph, buffer).ok_or_else(damaged)?;
                let metrics = bitmap.metrics;
                let picture = match bitmap.content {
                    BitmapContent::Png(data) => decode_png(data)?,
                    BitmapContent::Rows { data, .. } => {
                        let pixels = data.as_chunks().0.iter();
                        let pixels = pixels.map(|&[b, g, r, a]| [r, g, b, a].map(|c| c.min(a)));
                        picture(metrics.width.into(), metrics.height.into(), pixels)
                    }
                    BitmapContent::Components(_) => return Err(damaged()),
                };
                (picture, [metrics.left, metrics.top].map(f64::from))
            }
            Self::Sbix(sbix) => {
                let picture = decode_png(sbix.data(font, buffer).ok_or_else(damaged)?)?;
                let corner = outline_corner(font, glyph).map(|ems| ems * y_ppem);
                let [left, bottom] = [0, 1].map(|axis| corner[axis] + f64::from(sbix.offset[axis]));
                let top = bottom + f64::from(picture.height);
                (picture, [left, top])
            }
        };
        let [a, b, c, d, e, f] = from_ems;
        let [a, b, c, d] = [a / x_ppem, b / x_ppem, c / y_ppem, d / y_ppem];
        let placement = [a, b, c, d, e + a * left + c * top, f + b * left + d * top];
        resample(&picture, placement, Filter::Smooth)
    }
}

/// Where an `sbix` picture counts from, in ems: the lower left corner of the outline, if any.
fn outline_corner(font: &Font, glyph: GlyphId) -> [f64; 2] {
    let metrics = font.model().glyph_metrics();
    let outlines = metrics.with_extents_source_order(GlyphSourceOrder::BASE_OUTLINES);
    let extents = outlines.extents(glyph.0.into()).unwrap_or_default();
    let corner = [extents.x_bearing, extents.y_bearing - extents.height.abs()];
    corner.map(|units| f64::from(units) / f64::from(font.units_per_em()))
}

/// An image with its top left corner at the origin.
fn picture(width: u32, height: u32, pixels: impl Iterator<Item = [u8; 4]>) -> GlyphImage {
    GlyphImage {
        width,
        height,
        format: PixelFormat::Rgba,
        pixels: pixels.collect::<Vec<_>>().into_flattened(),
        ..GlyphImage::default()
    }
}

fn decode_png(data: &[u8]) -> Result<GlyphImage> {
    let damaged = |error| Error::invalid_font(format!("the glyph's PNG is damaged: {error}"));
    let mut decoder = png::Decoder::new(Cursor::new(data));
    decoder.set_transformations(Transformations::normalize_to_color8() | Transformations::ALPHA);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    if width.max(height) > MAX_SOURCE_SIDE {
        return Err(Error::limit(format!(
            "the glyph's PNG has {width}×{height} pixels, over the limit of {MAX_SOURCE_SIDE} a side"
        )));
    }
    let mut reader = decoder.read_info().map_err(damaged)?;
    let mut samples = vec![0; 4 * (width * height) as usize];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    let pixels = samples[..frame.buffer_size()].chunks_exact(frame.color_type.samples());
    let pixels = pixels.map(|pixel| {
        premultiplied(match frame.color_type {
            ColorType::Grayscale => [pixel[0], pixel[0], pixel[0], 255],
            ColorType::GrayscaleAlpha => [pixel[0], pixel[0], pixel[0], pixel[1]],
            ColorType::Rgb | ColorType::Indexed => [pixel[0], pixel[1], pixel[2], 255],
            ColorType::Rgba => [pixel[0], pixel[1], pixel[2], pixel[3]],
        })
    });
    Ok(picture(frame.width, frame.height, pixels))
}
