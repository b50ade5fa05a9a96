//! What an export is to hold.

use std::collections::BTreeSet;

use crate::{
    font::{Font, GlyphId},
    raster::GlyphOptions,
};

/// The form of an export's `.fnt` files.
///
/// ```
/// use gridfit::{AtlasExport, BmFontFormat};
///
/// # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
/// let export = AtlasExport::new(&font, &[16.0]).with_text("0123456789");
/// let files = export.with_bmfont(BmFontFormat::Xml).build()?;
/// assert!(files.iter().any(|(name, bytes)| name == "atlas-16.fnt" && bytes.starts_with(b"<?xml")));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BmFontFormat {
    /// Lines of `key=value`, which most engines read.
    #[default]
    Text,
    /// XML, the only form that Phaser reads.
    Xml,
}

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
    pub(super) fonts: Vec<(Font, BTreeSet<GlyphId>)>,
    pub(super) sizes: Vec<f32>,
    pub(super) characters: Option<BTreeSet<char>>,
    pub(super) options: GlyphOptions,
    pub(super) page_size: u32,
    pub(super) padding: u32,
    pub(super) kerning: bool,
    pub(super) bmfont: BmFontFormat,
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
            bmfont: BmFontFormat::Text,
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

    /// Sets the form of the `.fnt` files; text by default.
    pub fn with_bmfont(mut self, format: BmFontFormat) -> Self {
        self.bmfont = format;
        self
    }
}
