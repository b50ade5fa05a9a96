//! The font collection, with what it learns in laying text out.

use std::fmt;

use super::{
    paragraph::Scratch,
    resources::Resources,
    spans::Spans,
    word_model::{Script, WordFinder},
};
use crate::{
    error::Result,
    font::Font,
    text::{
        fonts::matching::Request,
        style::{DEFAULT_SIZE, Style},
    },
};

/// The fonts that text may use, and the way from a [`Text`](crate::Text) to a
/// [`Layout`](crate::Layout). It needs no GPU.
///
/// Text that names no font gets the first one. A character that its font lacks comes from the
/// others, in order, and then from the system. Keep a collection for as long as you can, since it
/// caches hinted advances and shaping plans.
///
/// ```
/// use gridfit::{Fonts, Text};
///
/// # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
/// let mut fonts = Fonts::from(font);
/// let layout = fonts.layout(&Text::new("Hello, world").with_size(16.0).with_width(60.0))?;
/// assert_eq!(layout.lines().len(), 2);
/// # Ok::<(), gridfit::Error>(())
/// ```
pub struct Fonts {
    pub(super) resources: Resources,
    /// Those of the last text. The next one usually has the same settings.
    pub(super) spans: Spans,
    pub(super) scratch: Scratch,
}

impl Fonts {
    /// The embedded font, DejaVu Sans, and then the system's if the `system-fonts` feature is on.
    /// Those are not listed until some text needs one. It needs the `embedded-font` feature.
    ///
    /// Text gets DejaVu Sans unless it names another font, whatever is added later. To start with
    /// a font of your own, use `Fonts::from(font)`.
    #[cfg(feature = "embedded-font")]
    pub fn new() -> Self {
        let fonts = Self::from(Font::embedded());
        #[cfg(feature = "system-fonts")]
        let fonts = fonts.with_system_fonts(true);
        fonts
    }

    /// A collection with no fonts, not even the system's.
    pub fn empty() -> Self {
        Self::with_words(Some(Script::word_ends))
    }

    /// As `Fonts::from(font)`, for a program that must be small. If it makes collections in no
    /// other way, it is built without the models that find words in Thai, Lao, Khmer and Burmese.
    /// Those scripts then wrap as others do: at spaces, at U+200B, and where a line is full.
    ///
    /// ```
    /// use gridfit::{Font, Fonts, Text};
    ///
    /// # let bytes = dejavu::sans::regular();
    /// let mut fonts = Fonts::lean(Font::from_bytes_lean(bytes)?);
    /// assert_eq!(fonts.layout(&Text::new("Hello, world").with_width(60.0))?.lines().len(), 2);
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    pub fn lean(font: Font) -> Self {
        let mut fonts = Self::with_words(None);
        fonts.add(font);
        fonts
    }

    fn with_words(words: WordFinder) -> Self {
        Self {
            resources: Resources {
                words,
                ..Resources::default()
            },
            spans: Spans::default(),
            scratch: Scratch::default(),
        }
    }

    /// Changes whenever text could get other fonts.
    pub(crate) fn revision(&self) -> u64 {
        self.resources.collection.revision()
    }

    pub(in crate::text) fn words(&self) -> WordFinder {
        self.resources.words
    }

    /// Lets or forbids text to use installed fonts. It needs the `system-fonts` feature.
    /// A collection from `empty`, `from` or `collect` starts without them, and so is the same on
    /// every machine and with any features.
    #[cfg(feature = "system-fonts")]
    #[must_use]
    pub fn with_system_fonts(mut self, allowed: bool) -> Self {
        self.resources.collection.uses_system = allowed;
        self.forget_choices();
        self
    }

    /// Adds a face, to be found by its family and as a fallback after those added earlier.
    pub fn add(&mut self, font: Font) {
        if self.resources.collection.add(font) {
            self.forget_choices();
        }
    }

    /// Empties the caches that have grown large.
    pub(super) fn trim(&mut self) {
        if self.resources.trim() {
            self.spans.settings.clear();
        }
    }

    fn forget_choices(&mut self) {
        self.resources.chains.clear();
        self.resources.epoch = None;
        self.spans.settings.clear();
    }

    /// The face that text in a style starts from, before any fallback: of the style's family or
    /// font, or else of the first font, the one nearest to its weight, stretch and slant.
    /// A variable font comes with its axes set to match, but for the optical size, which layout
    /// sets for each size of the text. Among files of strikes, the style's size decides.
    ///
    /// ```
    /// use gridfit::Style;
    ///
    /// # let faces = [dejavu::sans::regular(), dejavu::sans::bold()];
    /// # let faces = faces.into_iter().map(gridfit::Font::from_bytes);
    /// # let fonts = faces.collect::<Result<gridfit::Fonts, _>>()?;
    /// let bold = fonts.find(&Style::new().with_family("DejaVu Sans").with_weight(700.0))?;
    /// assert_eq!(bold.style_name(), "Bold");
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no such family or no font, or the weight or stretch is not from 1 to 1,000.
    pub fn find(&self, style: &Style) -> Result<Font> {
        let request = Request::new(style, style.size.unwrap_or(DEFAULT_SIZE), 1.0)?;
        Ok(self.resources.collection.face(&request)?.0)
    }
}

#[cfg(feature = "embedded-font")]
impl Default for Fonts {
    fn default() -> Self {
        Self::new()
    }
}

impl From<Font> for Fonts {
    fn from(font: Font) -> Self {
        Self::from_iter([font])
    }
}

impl FromIterator<Font> for Fonts {
    fn from_iter<I: IntoIterator<Item = Font>>(fonts: I) -> Self {
        let mut all = Self::empty();
        all.extend(fonts);
        all
    }
}

impl Extend<Font> for Fonts {
    fn extend<I: IntoIterator<Item = Font>>(&mut self, fonts: I) {
        fonts.into_iter().for_each(|font| self.add(font));
    }
}

/// The same fonts with empty caches, such as for another thread.
impl Clone for Fonts {
    fn clone(&self) -> Self {
        let mut clone = Self::with_words(self.words());
        clone.resources.collection = self.resources.collection.clone();
        clone
    }
}

impl fmt::Debug for Fonts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fonts")
            .field("fonts", &self.resources.collection.fonts())
            .finish_non_exhaustive()
    }
}
