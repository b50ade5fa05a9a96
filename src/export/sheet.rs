//! An export's glyphs at one size.

use super::{
    AtlasExport, AtlasFiles,
    contents::{Contents, quoted},
    page::{Page, Spot, pack},
};
use crate::{
    color::Color,
    error::{Error, Result},
    raster::{GlyphImage, PixelFormat, Rasterizer, ScaledFont},
    text::{Fonts, Text},
};

/// The most pages of one size: BMFont numbers them in a byte.
const MAX_PAGES: usize = 256;
/// The most bytes of glyph images at one size, which are all held until they are packed.
const MAX_IMAGE_BYTES: usize = 1 << 30;

/// A glyph's image on a page, and how to set it. All in pixels.
pub(super) struct Placed {
    pub spot: Spot,
    pub width: u32,
    pub height: u32,
    /// From the origin rightward and upward to the image's top left corner.
    pub left: i32,
    pub top: i32,
    pub advance: f32,
    pub format: PixelFormat,
}

pub(super) struct Sheet {
    pub size: f32,
    /// From the top of a line to its baseline, and to the top of the next line.
    pub baseline: f32,
    pub line_height: f32,
    pub page_size: [u32; 2],
    pub page_names: Vec<String>,
    /// One for each of [`Contents::glyphs`].
    pub glyphs: Vec<Placed>,
}

impl Sheet {
    /// Adds the pages to `files`. `step` is called twice for each glyph.
    pub fn draw(
        export: &AtlasExport,
        contents: &Contents,
        size: f32,
        files: &mut AtlasFiles,
        step: &mut dyn FnMut(),
    ) -> Result<Self> {
        let (images, advances) = rasterize(export, contents, size, &mut files.warnings, step)?;
        let packing = pack(&images, export.page_size, export.padding);
        if packing.page_count > MAX_PAGES {
            return Err(Error::limit(format!(
                "the glyphs at {size} px need {} pages, over the limit of {MAX_PAGES}: \
                 use larger pages or fewer characters",
                packing.page_count
            )));
        }
        // Some readers expect all of a font's page names to be equally long.
        let digits = (packing.page_count - 1).to_string().len();
        let page_name = |page| format!("atlas-{size}-{page:0digits$}.png");
        let page_names = Vec::from_iter((0..packing.page_count).map(page_name));
        let placed = images.iter().zip(&packing.spots);
        for (index, name) in page_names.iter().enumerate() {
            let mut page = Page::new(packing.page_size, export.options.target().is_lcd());
            for (image, &spot) in placed.clone().filter(|(_, spot)| spot.page == index) {
                page.put(image, spot, export.padding);
                step();
            }
            files.add(name.clone(), page.encode()?)?;
        }
        let glyphs = placed
            .zip(advances)
            .map(|((image, &spot), advance)| Placed {
                spot,
                width: image.width,
                height: image.height,
                left: image.left,
                top: image.top,
                advance,
                format: image.format,
            });

        let empty_line = Text::new("").with_size(size).with_options(export.options);
        let layout = Fonts::from(contents.fonts[0].clone()).layout(&empty_line)?;
        Ok(Self {
            size,
            baseline: layout.lines().first().map_or(0.0, |line| line.baseline()),
            line_height: layout.height(),
            page_size: packing.page_size,
            page_names,
            glyphs: glyphs.collect(),
        })
    }

    pub fn descriptor_name(&self) -> String {
        format!("atlas-{}.fnt", self.size)
    }
}

/// Each glyph's image and advance. A damaged glyph is left blank, with a warning.
fn rasterize(
    export: &AtlasExport,
    contents: &Contents,
    size: f32,
    warnings: &mut Vec<String>,
    step: &mut dyn FnMut(),
) -> Result<(Vec<GlyphImage>, Vec<f32>)> {
    let scale = |font| ScaledFont::new(font, size, export.options);
    let fonts = contents
        .fonts
        .iter()
        .map(scale)
        .collect::<Result<Vec<_>>>()?;
    let mut rasterizer = Rasterizer::new();
    rasterizer.set_foreground(Color::WHITE);
    let (mut images, mut advances) = (Vec::new(), Vec::new());
    let (mut bytes, mut failures) = (0, Vec::new());
    for glyph in &contents.glyphs {
        let font = &fonts[glyph.font];
        let subject = || {
            format!(
                "glyph {} of {} at {size} px",
                glyph.id.0,
                quoted(font.font())
            )
        };
        advances.push(rasterizer.advance(font, glyph.id).unwrap_or(0.0));
        let image = match rasterizer.image(font, glyph.id) {
            Ok(image) if image.pixels.is_empty() => GlyphImage::default(),
            Ok(image) => image.clone(),
            // Where glyphs cannot fit a page anyway, the size is at fault and not the font.
            Err(error) if size <= export.page_size as f32 => {
                failures.push(error.within(quoted(font.font())));
                GlyphImage::default()
            }
            Err(error) => return Err(error.within(quoted(font.font()))),
        };
        let needed = image.width.max(image.height) + 2 * export.padding;
        if needed > export.page_size {
            let message = format!("needs a page of {needed} pixels, not {}", export.page_size);
            return Err(Error::invalid_argument(format!("{} {message}", subject())));
        }
        bytes += image.pixels.len();
        if bytes > MAX_IMAGE_BYTES {
            let message = format!("the glyphs at {size} px take over 1 GiB: export fewer");
            return Err(Error::limit(message));
        }
        images.push(image);
        step();
    }
    if let Some(first) = failures.first() {
        let count = failures.len();
        warnings.push(format!(
            "damaged glyphs are blank, {count} at {size} px; the first: {first}"
        ));
    }
    Ok((images, advances))
}
