//! The font collection, with what it learns in laying text out.

use std::fmt;

use super::{instance::Instances, shape::Shaper};
use crate::{
    error::Result,
    font::Font,
    text::{
        Style,
        fonts::{
            collection::Collection,
            fallback::{Chain, Request},
            matching::Wish,
        },
    },
};

/// Each cache is emptied between layouts once it has this many entries, as animation can cause.
const MAX_CACHED: usize = 128;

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
    pub(super) collection: Collection,
    pub(super) chains: Vec<Chain>,
    pub(super) instances: Instances,
    pub(super) shaper: Shaper,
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
        Self {
            collection: Collection::default(),
            chains: Vec::new(),
            instances: Instances::default(),
            shaper: Shaper::default(),
        }
    }

    /// Lets or forbids text to use installed fonts. It needs the `system-fonts` feature.
    /// A collection from `empty`, `from` or `collect` starts without them, and so is the same on
    /// every machine and with any features.
    #[cfg(feature = "system-fonts")]
    #[must_use]
    pub fn with_system_fonts(mut self, allowed: bool) -> Self {
        self.collection.uses_system = allowed;
        self.chains.clear();
        self
    }

    /// Adds a face, to be found by its family and as a fallback after those added earlier.
    pub fn add(&mut self, font: Font) {
        if !self.collection.fonts.contains(&font) {
            self.collection.fonts.push(font);
            self.chains.clear();
        }
    }

    /// The face that text in a style starts from, before any fallback: of the style's family or
    /// font, or else of the first font, the one nearest to its weight, stretch and slant.
    /// A variable font comes with its axes set to match.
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
        let wish = Wish::of(style)?;
        Ok(self.collection.face(style.typeface.as_ref(), wish)?.0)
    }

    /// Empties the caches that have grown large. Places in them hold until the next call.
    pub(super) fn trim_caches(&mut self) {
        if self.chains.len() > MAX_CACHED {
            self.chains.clear();
        }
        if self.instances.list.len() > MAX_CACHED {
            self.instances = Instances::default();
        }
    }

    /// The place of a request's chain.
    pub(super) fn chain(&mut self, request: Request) -> Result<usize> {
        // Only recent ones are compared, so that text with endless requests stays linear.
        let mut recent = self.chains.iter().enumerate().rev().take(MAX_CACHED);
        if let Some((place, _)) = recent.find(|(_, chain)| chain.request == request) {
            return Ok(place);
        }
        self.chains.push(Chain::new(&self.collection, request)?);
        Ok(self.chains.len() - 1)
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
        Self {
            collection: self.collection.clone(),
            ..Self::empty()
        }
    }
}

impl fmt::Debug for Fonts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fonts")
            .field("fonts", &self.collection.fonts)
            .finish_non_exhaustive()
    }
}
