//! The fonts to choose from, and lookup by family.

#[cfg(feature = "system-fonts")]
use super::installed::system::System;
use super::matching::{Choice, Goal, Look, Request, Traits, Wish, family_key, family_keys};
use crate::{
    error::{Error, ErrorKind, Result},
    font::Font,
    release::unique_number,
    text::style::Typeface,
};

#[derive(Clone, Debug, Default)]
pub(in crate::text) struct Collection {
    fonts: Vec<Font>,
    /// For each font, the keys of all its family names.
    names: Vec<Vec<String>>,
    #[cfg(feature = "system-fonts")]
    pub uses_system: bool,
    /// New with each font that is added, and shared by clones.
    additions: u64,
}

impl Collection {
    pub fn fonts(&self) -> &[Font] {
        &self.fonts
    }

    /// Collections with the same revision choose the same fonts.
    pub fn revision(&self) -> u64 {
        #[cfg(feature = "system-fonts")]
        if self.uses_system {
            return !self.additions;
        }
        self.additions
    }

    /// Whether the font is new to the collection.
    pub fn add(&mut self, font: Font) -> bool {
        let is_new = !self.fonts.contains(&font);
        if is_new {
            self.names.push(family_keys(&font));
            self.fonts.push(font);
            self.additions = unique_number();
        }
        is_new
    }

    #[cfg(feature = "system-fonts")]
    pub(super) fn system(&self) -> Option<&'static System> {
        self.uses_system.then(System::get)
    }

    /// The face that a style starts from, and what its fallbacks should be like.
    pub fn face(&self, request: &Request) -> Result<(Font, Goal)> {
        let goal = |look| Goal {
            look: request.wish.over(look),
            pixels: request.pixels,
        };
        let not_found = |message| Error::new(ErrorKind::FontNotFound, message);
        let font = match &request.typeface {
            Some(Typeface::Family(name)) => {
                let (key, goal) = (family_key(name), goal(Look::REGULAR));
                let font = match self.members(&key).next() {
                    Some(_) => self.nearest(&key, None, |_| goal.look.into(), goal),
                    None => self.installed(&key, request, goal),
                };
                let missing = || not_found(format!("there is no font family named {name:?}"));
                return Ok((font.ok_or_else(missing)?, goal));
            }
            Some(Typeface::Font(font)) => font.clone(),
            None => {
                let message = "there is no font to lay the text out in: add one to the collection";
                (self.fonts.first().cloned())
                    .or_else(|| self.installed("sans-serif", request, goal(Look::REGULAR)))
                    .ok_or_else(|| not_found(message.into()))?
            }
        };
        let goal = goal(Look::of(&font));
        Ok((self.relative(&font, |_| request.wish, goal), goal))
    }

    /// The face that the system gives for a name.
    #[cfg(feature = "system-fonts")]
    fn installed(&self, key: &str, request: &Request, goal: Goal) -> Option<Font> {
        (self.system()?).family_for(key, request.language.as_deref(), goal)
    }

    #[cfg(not(feature = "system-fonts"))]
    fn installed(&self, _: &str, _: &Request, _: Goal) -> Option<Font> {
        None
    }

    /// The font, or a member of its family that is nearer to a goal. Only the parts of the goal
    /// that `wish` gives for a font move its variation axes.
    pub fn relative(&self, font: &Font, wish: impl Fn(&Font) -> Wish, goal: Goal) -> Font {
        self.nearest(&family_key(font.family_name()), Some(font), wish, goal)
            .unwrap_or_else(|| font.clone())
    }

    fn members(&self, key: &str) -> impl Iterator<Item = &Font> {
        let named = self.fonts.iter().zip(&self.names);
        named.filter_map(move |(font, names)| names.iter().any(|name| name == key).then_some(font))
    }

    fn nearest(
        &self,
        key: &str,
        first: Option<&Font>,
        wish: impl Fn(&Font) -> Wish,
        goal: Goal,
    ) -> Option<Font> {
        let others = self.members(key).filter(|&font| Some(font) != first);
        let nearest = (first.into_iter().chain(others))
            .min_by_key(|font| Traits::of(font).distance(wish(font), goal))?;
        let wish = wish(nearest);
        let added = wish.vary(nearest);
        // The system is asked only when a face would be faked or a strike scaled, since listing its
        // fonts is slow.
        let flaws = |font: &Font| {
            let choice = Choice::new(font.clone(), wish);
            let fakes = usize::from(choice.bold) + usize::from(choice.oblique);
            (fakes, Traits::of(font).scaling(goal.pixels))
        };
        if flaws(&added) == Default::default() {
            return Some(added);
        }
        let fonts = [added].into_iter();
        #[cfg(feature = "system-fonts")]
        let fonts = fonts.chain(self.system().and_then(|system| system.family(key, goal)));
        fonts.min_by_key(flaws)
    }
}
