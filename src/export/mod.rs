//! Atlases as files for other engines: PNG pages, `atlas.json` and AngelCode BMFont.
//!
//! ```text
//! contents ─┬─ kerning ───────────┬─ json, bmfont ─ files
//!           └─ sheet (each size) ─┘
//! ```

mod bmfont;
mod contents;
mod files;
mod json;
mod kerning;
mod page;
mod sheet;

use std::collections::BTreeSet;

pub use files::AtlasFiles;

use crate::{
    error::{Error, Result},
    font::{Font, GlyphId},
    raster::{GlyphOptions, ScaledFont},
};
use contents::Contents;
use sheet::Sheet;

const PAGE_SIDES: std::ops::RangeInclusive<u32> = 16..=8192;
const MAX_PADDING: u32 = 64;
const MAX_SIZES: usize = 256;

/// What to put in an atlas for another engine.
///
/// ```
/// use gridfit::{AtlasExport, GlyphOptions, Hinting};
///
/// # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
/// let files = AtlasExport::new(&font, &[12.0, 16.0])
///     .with_text("AVATAR 0123456789")
///     .with_options(GlyphOptions::new().with_hinting(Hinting::Full))
///     .build()?;
/// let names: Vec<_> = files.iter().map(|(name, _bytes)| name).collect();
/// assert_eq!(names, ["atlas-12-0.png", "atlas-12.fnt", "atlas-16-0.png", "atlas-16.fnt", "atlas.json"]);
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct AtlasExport {
    /// In order of preference, each with the glyphs that were asked for by id.
    fonts: Vec<(Font, BTreeSet<GlyphId>)>,
    sizes: Vec<f32>,
    characters: Option<BTreeSet<char>>,
    options: GlyphOptions,
    page_size: u32,
    padding: u32,
    kerning: bool,
}

impl AtlasExport {
    /// Every character of a font, at each size in pixels per em.
    pub fn new(font: &Font, sizes: &[f32]) -> Self {
        Self {
            fonts: vec![(font.clone(), BTreeSet::new())],
            sizes: sizes.to_vec(),
            characters: None,
            options: GlyphOptions::new(),
            page_size: 2048,
            padding: 1,
            kerning: true,
        }
    }

    /// Takes only the characters of this text, and of any given before.
    pub fn with_text(mut self, text: &str) -> Self {
        self.characters.get_or_insert_default().extend(text.chars());
        self
    }

    /// Adds a font for the characters of the text that earlier fonts lack.
    pub fn with_fallback(self, font: &Font) -> Self {
        self.with_glyphs(font, [])
    }

    /// Adds glyphs that no character leads to, such as the ligatures and joined forms in a
    /// [`Layout`](crate::Layout). Only `atlas.json` can list them. The font becomes a fallback.
    pub fn with_glyphs(mut self, font: &Font, glyphs: impl IntoIterator<Item = GlyphId>) -> Self {
        match self.fonts.iter_mut().find(|(known, _)| known == font) {
            Some((_, known)) => known.extend(glyphs),
            None => self
                .fonts
                .push((font.clone(), glyphs.into_iter().collect())),
        }
        self
    }

    /// Sets hinting, the kind of pixels and the rest.
    pub fn with_options(mut self, options: GlyphOptions) -> Self {
        self.options = options;
        self
    }

    /// Sets the longest side of a page, from 16 to 8192 pixels; 2048 by default. Glyphs that need
    /// less room get a smaller page whose sides are powers of two.
    pub fn with_page_size(mut self, pixels: u32) -> Self {
        self.page_size = pixels;
        self
    }

    /// Sets the empty pixels between glyphs and along a page's edges, up to 64; 1 by default.
    pub fn with_padding(mut self, pixels: u32) -> Self {
        self.padding = pixels;
        self
    }

    /// Includes or leaves out kerning pairs. They are included by default.
    pub fn with_kerning(mut self, kerning: bool) -> Self {
        self.kerning = kerning;
        self
    }

    /// Makes the files, in memory.
    ///
    /// # Errors
    ///
    /// If a setting is out of range, there is nothing to draw, a glyph is larger than a page, or
    /// the atlas would pass a limit. Missing and damaged glyphs are only
    /// [warnings](AtlasFiles::warnings).
    pub fn build(&self) -> Result<AtlasFiles> {
        self.build_with_progress(|_, _| {})
    }

    /// Like [`build`](Self::build), telling `progress` how many steps are done and how many there
    /// are in all.
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build).
    pub fn build_with_progress(
        &self,
        mut progress: impl FnMut(usize, usize),
    ) -> Result<AtlasFiles> {
        let sizes = self.checked_sizes()?;
        let mut files = AtlasFiles::new();
        let contents = Contents::gather(self, &mut files.warnings)?;
        // Each glyph is kerned once, and drawn and put on a page at each size.
        let total = contents.glyphs.len() * (usize::from(self.kerning) + 2 * sizes.len());
        let mut done = 0;
        let step = &mut || {
            done += 1;
            progress(done, total);
        };
        let pairs = match self.kerning {
            true => kerning::pairs(&contents, step)?,
            false => Vec::new(),
        };
        let mut sheets = Vec::new();
        for size in sizes {
            let sheet = Sheet::draw(self, &contents, size, &mut files, step)?;
            let descriptor = bmfont::descriptor(self, &contents, &sheet, &pairs);
            files.add(sheet.descriptor_name(), descriptor.into_bytes())?;
            sheets.push(sheet);
        }
        let index = json::index(self, &contents, &sheets, &pairs);
        files.add("atlas.json".into(), index.into_bytes())?;
        Ok(files)
    }

    /// The sizes in rising order, once each, if all settings are in range.
    fn checked_sizes(&self) -> Result<Vec<f32>> {
        let mut sizes = self.sizes.clone();
        sizes.sort_by(f32::total_cmp);
        sizes.dedup();
        let (page_size, padding) = (self.page_size, self.padding);
        let problem = if !(1..=MAX_SIZES).contains(&sizes.len()) {
            format!(
                "an atlas needs from 1 to {MAX_SIZES} sizes, not {}",
                sizes.len()
            )
        } else if !PAGE_SIDES.contains(&page_size) {
            let (least, most) = PAGE_SIDES.into_inner();
            format!("the page size must be from {least} to {most} pixels, not {page_size}")
        } else if padding > MAX_PADDING || 2 * padding >= page_size {
            format!("a padding of {padding} is over {MAX_PADDING} pixels, or fills the page")
        } else {
            let check = |&size| ScaledFont::new(&self.fonts[0].0, size, self.options);
            return sizes
                .iter()
                .try_for_each(|size| check(size).map(drop))
                .map(|()| sizes);
        };
        Err(Error::invalid_argument(problem))
    }
}
