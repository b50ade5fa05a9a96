//! Colour bitmaps, from `CBDT` and `sbix`.

use read_fonts::model::glyph::GlyphSourceOrder;

use super::decode;
use crate::{
    error::{Error, Result},
    font::{BitmapContent, Font, GlyphId, SbixFormat, SbixPicture, StrikeIndex, StrikeKind},
    raster::{
        GlyphImage,
        affine::Affine,
        bitmap::{Filter, resample},
    },
};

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
            .filter(|picture| picture.format.is_drawn())
            .map(Self::Sbix);
        cbdt.map(Self::Cbdt).chain(sbix).min_by_key(|place| {
            let own = i32::from(place.ppem()[1]);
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
                    BitmapContent::Png(data) => decode::from_png(data)?,
                    BitmapContent::Rows { data, .. } => {
                        let pixels = data.as_chunks().0.iter();
                        let pixels = pixels.map(|&[b, g, r, a]| [r, g, b, a].map(|c| c.min(a)));
                        decode::from_pixels(metrics.width.into(), metrics.height.into(), pixels)
                    }
                    BitmapContent::Components(_) => return Err(damaged()),
                };
                (picture, [metrics.left, metrics.top].map(f64::from))
            }
            Self::Sbix(sbix) => {
                let data = sbix.data(font, buffer).ok_or_else(damaged)?;
                let mut picture = match sbix.format {
                    SbixFormat::Png => decode::from_png(data)?,
                    #[cfg(feature = "jpeg")]
                    SbixFormat::Jpeg => decode::from_jpeg(data)?,
                    _ => return Err(damaged()),
                };
                if sbix.is_flipped {
                    let pixels = picture.pixels.as_chunks_mut::<4>().0;
                    pixels
                        .chunks_mut(picture.width.max(1) as usize)
                        .for_each(<[_]>::reverse);
                }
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
