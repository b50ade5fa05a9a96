//! The fonts to choose from, and lookup by family.

use super::matching::{Choice, Look, Wish};
#[cfg(feature = "system-fonts")]
use super::system::System;
use crate::{
    error::{Error, ErrorKind, Result},
    font::Font,
    text::style::Typeface,
};

#[derive(Clone, Debug, Default)]
pub(in crate::text) struct Collection {
    pub fonts: Vec<Font>,
    #[cfg(feature = "system-fonts")]
    pub uses_system: bool,
}

impl Collection {
    #[cfg(feature = "system-fonts")]
    pub fn system(&self) -> Option<&'static System> {
        self.uses_system.then(System::get)
    }

    /// The face that a style starts from, and the look that its fallbacks should have.
    pub fn face(&self, typeface: Option<&Typeface>, wish: Wish) -> Result<(Font, Look)> {
        let font = match typeface {
            Some(Typeface::Family(name)) => {
                let look = wish.over(Look::REGULAR);
                return Ok((self.family(name, look)?, look));
            }
            Some(Typeface::Font(font)) => font.clone(),
            None => self.default_font()?,
        };
        let look = wish.over(Look::of(&font));
        Ok((self.relative(&font, wish, look), look))
    }

    fn default_font(&self) -> Result<Font> {
        let font = self.fonts.first().cloned();
        #[cfg(feature = "system-fonts")]
        let font = font.or_else(|| self.system()?.default_font());
        let message = "there is no font to lay the text out in: add one to the collection";
        font.ok_or_else(|| Error::new(ErrorKind::FontNotFound, message))
    }

    /// The face of a family that is nearest to a look, varied toward it.
    fn family(&self, name: &str, look: Look) -> Result<Font> {
        self.nearest(name, None, look.into(), look).ok_or_else(|| {
            Error::new(
                ErrorKind::FontNotFound,
                format!("there is no font family named {name:?}"),
            )
        })
    }

    /// The font, or a member of its family that is nearer to a look. Only the parts of the look
    /// that `wish` has move variation axes.
    pub fn relative(&self, font: &Font, wish: Wish, look: Look) -> Font {
        self.nearest(font.family_name(), Some(font), wish, look)
            .unwrap_or_else(|| font.clone())
    }

    fn nearest(&self, family: &str, first: Option<&Font>, wish: Wish, look: Look) -> Option<Font> {
        let is_member =
            |font: &&Font| !family.is_empty() && folded(font.family_name()).eq(folded(family));
        let members: Vec<_> = first
            .into_iter()
            .chain(self.fonts.iter().filter(is_member))
            .collect();
        let added = wish
            .nearest(members.iter().copied(), look)
            .map(|at| wish.vary(members[at]));
        // The system is asked only when a face would be faked, since listing its fonts is slow.
        let fakes = |font: &Font| {
            let choice = Choice::new(font.clone(), wish);
            usize::from(choice.bold) + usize::from(choice.oblique)
        };
        if added.as_ref().is_some_and(|font| fakes(font) == 0) {
            return added;
        }
        let fonts = added.into_iter();
        #[cfg(feature = "system-fonts")]
        let fonts = fonts.chain(self.system().and_then(|system| system.family(family, look)));
        fonts.min_by_key(fakes)
    }
}

fn folded(name: &str) -> impl Iterator<Item = char> {
    name.chars().flat_map(char::to_lowercase)
}
