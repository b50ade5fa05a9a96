//! Embedded bitmaps: picks the strike for a size, and draws its glyphs as coverage.

mod resample;

pub(super) use resample::{Filter, resample, window_around};

use super::{
    GlyphImage, PixelFormat,
    affine::{Affine, apply},
};
use crate::{
    error::{Error, Result},
    font::{Bitmap, BitmapContent, BitmapMetrics, Font, GlyphId, StrikeIndex, StrikeKind},
};

/// The most levels of bitmaps within bitmaps.
const MAX_COMPOSITE_DEPTH: u32 = 16;
/// The most parts of one bitmap, over all levels.
const MAX_COMPONENTS: u32 = 256;

/// The bitmaps to use at one size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strike {
    index: StrikeIndex,
    /// The size in use over the strike's own, in x and y.
    scale: [f32; 2],
    /// `EBSC` asks for the scaling, and has boxes rounded to whole pixels.
    rounds_boxes: bool,
    extents: (f32, f32),
}

impl Strike {
    /// The strike of this size, or the one that `EBSC` scales to it. A font with no outlines
    /// always gets one, scaled if need be.
    pub fn select(font: &Font, x_ppem: f32, y_ppem: f32) -> Option<Self> {
        let mut strikes = font.strikes(StrikeKind::Coverage);
        if strikes.is_empty() {
            return None;
        }
        strikes.sort_by_key(|strike| strike.is_vertical);
        let wanted = [x_ppem, y_ppem];
        let scale_of =
            |strike: &StrikeIndex| [0, 1].map(|i| wanted[i] / f32::from(strike.size.ppem[i]));
        let scaled = |&index: &StrikeIndex| {
            let scale = scale_of(&index);
            let extents = index.size.extents.map(f32::from);
            Self {
                index,
                scale,
                rounds_boxes: false,
                extents: extents.map(|extent| (extent * scale[1]).round()).into(),
            }
        };
        if let Some(exact) = strikes.iter().find(|strike| scale_of(strike) == [1.0; 2]) {
            return Some(scaled(exact));
        }
        for (size, source) in font.scaled_strikes() {
            if size.ppem.map(f32::from) == wanted
                && let Some(strike) = strikes.iter().find(|strike| strike.size.ppem == source)
            {
                return Some(Self {
                    rounds_boxes: true,
                    extents: size.extents.map(f32::from).into(),
                    ..scaled(strike)
                });
            }
        }
        if font.has_outlines() {
            return None;
        }
        // A whole-number magnification stays crisp; failing that, shrinking beats enlarging.
        let best = strikes.iter().min_by_key(|strike| {
            let (scale, ppem) = (scale_of(strike), i32::from(strike.size.ppem[1]));
            match scale {
                _ if scale.iter().all(|factor| factor.fract() == 0.0) => (0, -ppem),
                [_, ..=1.0] => (1, ppem),
                _ => (2, -ppem),
            }
        });
        best.map(scaled)
    }

    /// Whether the strike has a usable bitmap for the glyph, blank or not.
    pub fn has(&self, font: &Font, glyph: GlyphId) -> bool {
        self.index.bitmap(font, glyph, &mut Vec::new()).is_some()
    }

    /// The glyph's advance in whole pixels, if the strike has the glyph.
    pub fn advance(&self, font: &Font, glyph: GlyphId) -> Option<f32> {
        let metrics = self.index.bitmap(font, glyph, &mut Vec::new())?.metrics;
        Some((self.own_advance(font, glyph, metrics) * self.scale[0]).round())
    }

    /// The advance at the strike's own size. `hmtx` serves where the bitmap states none.
    fn own_advance(&self, font: &Font, glyph: GlyphId, metrics: BitmapMetrics) -> f32 {
        if !metrics.is_vertical && (metrics.advance != 0 || !font.has_outlines()) {
            return metrics.advance.into();
        }
        let units = font.model().glyph_metrics().h_advance(glyph.0.into());
        (units * f32::from(self.index.size.ppem[0]) / f32::from(font.units_per_em())).round()
    }

    /// The pixels of a line above and below the baseline; both zero if the strike does not say.
    pub fn line_extents(&self) -> (f32, f32) {
        self.extents
    }

    /// Draws the glyph as [`PixelFormat::Gray`], or gives `false` if the strike lacks it.
    pub fn draw(
        &self,
        font: &Font,
        glyph: GlyphId,
        mono: bool,
        image: &mut GlyphImage,
    ) -> Result<bool> {
        let buffer = &mut Vec::new();
        let Some(bitmap) = self.index.bitmap(font, glyph, buffer) else {
            return Ok(false);
        };
        let metrics = bitmap.metrics;
        (image.left, image.top) = (metrics.left.into(), metrics.top.into());
        if metrics.is_vertical {
            // These bearings count from the middle of the line's top edge, the second downward.
            image.left += self.own_advance(font, glyph, metrics) as i32 / 2;
            image.top = i32::from(self.index.size.extents[0]) - image.top;
        }
        (image.width, image.height) = (metrics.width.into(), metrics.height.into());
        image.format = PixelFormat::Gray;
        image.pixels.clear();
        image
            .pixels
            .resize((image.width * image.height) as usize, 0);
        let mut assembly = Assembly {
            font,
            strike: &self.index,
            image,
            components_left: MAX_COMPONENTS,
        };
        assembly.add(&bitmap, [0, 0], 0)?;
        if image.pixels.is_empty() {
            (image.left, image.top, image.width, image.height) = (0, 0, 0, 0);
        } else if self.scale != [1.0; 2] {
            place(image, self.placement(image), mono)?;
        } else if mono && self.index.depth > 1 {
            threshold(image);
        }
        Ok(true)
    }

    fn placement(&self, image: &GlyphImage) -> Affine {
        let axis = |scale: f32, edge: i32, length: u32| {
            let (scale, edge, length) = (f64::from(scale), f64::from(edge), f64::from(length));
            if !self.rounds_boxes {
                return (scale, 0.0);
            }
            let fitted = (length * scale).round().max(1.0) / length;
            (fitted, (edge * scale).round() - edge * fitted)
        };
        let (x_scale, x) = axis(self.scale[0], image.left, image.width);
        let (y_scale, y) = axis(self.scale[1], image.top, image.height);
        [x_scale, 0.0, 0.0, y_scale, x, y]
    }
}

/// Turns, mirrors or slants a drawn bitmap by a matrix that takes (x, y) to (ax + cy, bx + dy).
pub(crate) fn transform(image: &mut GlyphImage, matrix: [f32; 4], mono: bool) -> Result<()> {
    let [a, b, c, d] = matrix.map(f64::from);
    place(image, [a, b, c, d, 0.0, 0.0], mono)
}

/// Thickens a drawn bitmap by smearing it `pixels` to the right.
pub(crate) fn embolden(image: &mut GlyphImage, pixels: u32) {
    if image.pixels.is_empty() {
        return;
    }
    let (width, extra) = (image.width as usize, pixels as usize);
    let mut wide = vec![0; (width + extra) * image.height as usize];
    for (row, wide) in image
        .pixels
        .chunks(width)
        .zip(wide.chunks_mut(width + extra))
    {
        wide[..width].copy_from_slice(row);
        // Each pass doubles the smear.
        let mut reach = 0;
        while reach < extra {
            let shift = (reach + 1).min(extra - reach);
            for x in (shift..wide.len()).rev() {
                wide[x] = wide[x].max(wide[x - shift]);
            }
            reach += shift;
        }
    }
    (image.width, image.pixels) = (image.width + pixels, wide);
}

fn place(image: &mut GlyphImage, placement: Affine, mono: bool) -> Result<()> {
    let mut placed = resample(image, placement, Filter::Area)?;
    if mono {
        threshold(&mut placed);
        keep_thin_strokes(image, placement, &mut placed);
    }
    *image = placed;
    Ok(())
}

fn threshold(image: &mut GlyphImage) {
    for pixel in &mut image.pixels {
        *pixel = if *pixel > 127 { 255 } else { 0 };
    }
}

/// Lights each pixel that the centre of a lit one lands in, since a shrunken dot may cover less
/// than half of any.
fn keep_thin_strokes(source: &GlyphImage, placement: Affine, placed: &mut GlyphImage) {
    for (index, _) in (0..).zip(&source.pixels).filter(|&(_, &level)| level > 127) {
        let x = f64::from(source.left + (index % source.width) as i32) + 0.5;
        let y = f64::from(source.top - (index / source.width) as i32) - 0.5;
        let [x, y] = apply(placement, [x, y]);
        let column = (x - f64::from(placed.left)) as u32;
        let row = (f64::from(placed.top) - y) as u32;
        if column < placed.width && row < placed.height {
            placed.pixels[(row * placed.width + column) as usize] = 255;
        }
    }
}

/// Puts a bitmap, or the parts of a composite one, into an image.
struct Assembly<'a> {
    font: &'a Font,
    strike: &'a StrikeIndex,
    image: &'a mut GlyphImage,
    components_left: u32,
}

impl Assembly<'_> {
    /// `corner` is where the bitmap's top left pixel goes, rightward and downward.
    fn add(&mut self, bitmap: &Bitmap<'_>, corner: [i32; 2], depth: u32) -> Result<()> {
        let components = match bitmap.content {
            BitmapContent::Rows { data, stride } => {
                self.add_rows(bitmap.metrics, data, stride, corner);
                return Ok(());
            }
            BitmapContent::Components(components) => components,
            BitmapContent::Png(_) => return Err(Error::invalid_font("EBDT holds a PNG image")),
        };
        let buffer = &mut Vec::new();
        for &[high, low, x, y] in components {
            if depth == MAX_COMPOSITE_DEPTH || self.components_left == 0 {
                return Err(Error::limit(format!(
                    "a composite bitmap has over {MAX_COMPONENTS} parts \
                     or {MAX_COMPOSITE_DEPTH} levels"
                )));
            }
            self.components_left -= 1;
            let glyph = u16::from_be_bytes([high, low]);
            let part = self.strike.bitmap(self.font, GlyphId(glyph.into()), buffer);
            let part = part.ok_or_else(|| {
                Error::invalid_font(format!("a composite bitmap needs missing glyph {glyph}"))
            })?;
            let corner = [
                corner[0] + i32::from(x as i8),
                corner[1] + i32::from(y as i8),
            ];
            self.add(&part, corner, depth + 1)?;
        }
        Ok(())
    }

    fn add_rows(&mut self, metrics: BitmapMetrics, data: &[u8], stride: usize, corner: [i32; 2]) {
        let depth = usize::from(self.strike.depth);
        let brightest = u8::MAX >> (8 - depth);
        let visible = |start: i32, length: u8, room: u32| {
            (-start).max(0)..i32::from(length).min(room as i32 - start)
        };
        for y in visible(corner[1], metrics.height, self.image.height) {
            let row = (corner[1] + y) * self.image.width as i32 + corner[0];
            for x in visible(corner[0], metrics.width, self.image.width) {
                let bit = y as usize * stride + x as usize * depth;
                let level = data[bit / 8] >> (8 - depth - bit % 8) & brightest;
                let pixel = &mut self.image.pixels[(row + x) as usize];
                *pixel = (level * (u8::MAX / brightest)).max(*pixel);
            }
        }
    }
}
