//! A font for each grapheme: the style's own, then the collection's in order, then the system's.

use std::{ops::Range, sync::Arc};

use harfrust::Script;
use rustc_hash::FxHashMap;

use super::{
    cluster::{Cluster, Presentation},
    collection::Collection,
    matching::{Choice, Look, Wish},
};
use crate::{error::Result, text::style::Typeface};

/// Remembered picks, after which a chain forgets them all.
const MAX_PICKS: usize = 1 << 15;

/// Everything in a style that decides which fonts draw it.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::text) struct Request {
    pub typeface: Option<Typeface>,
    pub wish: Wish,
    pub language: Option<Arc<str>>,
    pub allows_color: bool,
}

/// The fonts for one request, found as they are needed.
pub(in crate::text) struct Chain {
    pub request: Request,
    /// The style's own font comes first.
    pub choices: Vec<Choice>,
    /// Whether that font has all of printable ASCII.
    pub has_ascii: bool,
    look: Look,
    /// Where the collection's fonts are in `choices`.
    added: Option<Range<usize>>,
    /// Where the candidates for each face that the system offered are in `choices`.
    #[cfg(feature = "system-fonts")]
    installed: FxHashMap<usize, Range<usize>>,
    /// By script and the bytes of the cluster. Longer clusters are rare, and are not remembered.
    picks: FxHashMap<(Script, u128), usize>,
}

impl Chain {
    pub fn new(collection: &Collection, request: Request) -> Result<Self> {
        let wish = request.wish;
        let (font, look) = collection.face(request.typeface.as_ref(), wish)?;
        Ok(Self {
            request,
            has_ascii: (' '..='~').all(|character| font.glyph(character).is_some()),
            choices: vec![Choice::new(font, wish)],
            look,
            added: None,
            #[cfg(feature = "system-fonts")]
            installed: FxHashMap::default(),
            picks: FxHashMap::default(),
        })
    }

    /// The place in `choices` of the font for a cluster: the first font if none has it.
    pub fn pick(&mut self, collection: &Collection, cluster: Cluster) -> usize {
        if cluster.text.len() > size_of::<u128>() {
            return self.choose(collection, cluster);
        }
        let bytes = cluster
            .text
            .bytes()
            .fold(0, |bytes, byte| (bytes << 8) | u128::from(byte));
        let key = (cluster.script, bytes);
        if let Some(&place) = self.picks.get(&key) {
            return place;
        }
        if self.picks.len() >= MAX_PICKS {
            self.picks.clear();
        }
        let place = self.choose(collection, cluster);
        self.picks.insert(key, place);
        place
    }

    /// Whether a font has a cluster, in colour or not if `color` says which.
    pub fn suits(&self, place: usize, cluster: Cluster, color: Option<bool>) -> bool {
        let font = &self.choices[place].font;
        color.is_none_or(|color| color == font.has_color_glyphs())
            && cluster.is_covered(|character| font.glyph(character).is_some())
    }

    fn choose(&mut self, collection: &Collection, cluster: Cluster) -> usize {
        let color = match cluster.presentation() {
            Presentation::NotEmoji => None,
            Presentation::UsuallyPlain if self.suits(0, cluster, None) => return 0,
            Presentation::UsuallyPlain | Presentation::Plain => Some(false),
            Presentation::Color => Some(self.request.allows_color),
        };
        let base = Cluster {
            text: &cluster.text[..cluster.first().len_utf8()],
            ..cluster
        };
        let mut attempts = vec![
            (cluster, color),
            (cluster, None),
            (base, color),
            (base, None),
        ];
        attempts.dedup_by_key(|(cluster, color)| (cluster.text.len(), *color));
        let mut found = attempts.into_iter();
        found
            .find_map(|(cluster, color)| self.search(collection, cluster, color))
            .unwrap_or(0)
    }

    fn search(
        &mut self,
        collection: &Collection,
        cluster: Cluster,
        color: Option<bool>,
    ) -> Option<usize> {
        if self.suits(0, cluster, color) {
            return Some(0);
        }
        let found = self
            .added(collection)
            .find(|&place| self.suits(place, cluster, color));
        #[cfg(feature = "system-fonts")]
        let found = found.or_else(|| self.search_system(collection, cluster, color));
        found
    }

    /// Each font of the collection, after its relative that best matches the style.
    fn added(&mut self, collection: &Collection) -> Range<usize> {
        let (wish, look, choices) = (self.request.wish, self.look, &mut self.choices);
        let list = || {
            let start = choices.len();
            for font in &collection.fonts {
                for font in [collection.relative(font, wish, look), wish.vary(font)] {
                    if choices.iter().all(|choice| choice.font != font) {
                        choices.push(Choice::new(font, wish));
                    }
                }
            }
            start..choices.len()
        };
        self.added.get_or_insert_with(list).clone()
    }

    #[cfg(feature = "system-fonts")]
    fn search_system(
        &mut self,
        collection: &Collection,
        cluster: Cluster,
        color: Option<bool>,
    ) -> Option<usize> {
        let system = collection.system()?;
        let language = self.request.language.as_deref().unwrap_or_default();
        let face = system.search(cluster, color, &language.to_lowercase().replace('_', "-"))?;
        let places = self.installed.entry(face).or_insert_with(|| {
            let (start, wish) = (self.choices.len(), self.request.wish);
            let fonts = system.candidates(face, self.look);
            self.choices
                .extend(fonts.map(|font| Choice::new(font, wish)));
            start..self.choices.len()
        });
        places
            .clone()
            .find(|&place| self.suits(place, cluster, color))
    }
}
