//! A font for each grapheme: the style's own, then the collection's in order, then the system's.

use std::ops::Range;

use harfrust::Script;
use rustc_hash::FxHashMap;

use super::{
    cluster::{Cluster, Demand, Presentation, draws},
    collection::Collection,
    matching::{Choice, Goal, Request, with_axes},
};
use crate::{error::Result, font::Font};

/// Remembered picks, after which a chain forgets them all.
const MAX_PICKS: usize = 1 << 15;

/// The fonts for one request, found as they are needed.
pub(in crate::text) struct Chain {
    pub request: Request,
    /// The style's own font comes first.
    pub choices: Vec<Choice>,
    /// Whether that font draws all of printable ASCII.
    pub has_ascii: bool,
    goal: Goal,
    /// The axes that are set on that font and that its look does not tell.
    shared_axes: Vec<([u8; 4], f32)>,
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
        struct HasAscii(bool);

        let (font, goal) = collection.face(&request)?;
        let has_ascii = || HasAscii((' '..='~').all(|character| draws(&font, character)));
        let is_shared = |(tag, _): &([u8; 4], f32)| !matches!(tag, b"wght" | b"wdth" | b"ital");
        Ok(Self {
            has_ascii: font.attachment(has_ascii).0,
            shared_axes: font.set_axes().filter(is_shared).collect(),
            choices: vec![request.choice(&font)],
            request,
            goal,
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

    pub fn suits(&self, place: usize, demand: Demand) -> bool {
        demand.is_met_by(&self.choices[place].font)
    }

    /// Asks for less and less, until some font has it.
    fn choose(&mut self, collection: &Collection, cluster: Cluster) -> usize {
        let sequence = cluster.variation_sequence();
        let whole = Demand {
            sequence,
            ..Demand::new(cluster, None)
        };
        let color = match cluster.presentation() {
            Presentation::NotEmoji => None,
            Presentation::UsuallyPlain if self.suits(0, whole) => return 0,
            Presentation::UsuallyPlain | Presentation::Plain => Some(false),
            Presentation::Color => Some(self.request.allows_color),
        };
        let base = Cluster {
            text: &cluster.text[..cluster.first().len_utf8()],
            ..cluster
        };
        let demands = [
            Demand { color, ..whole },
            Demand::new(cluster, color),
            whole,
            Demand::new(cluster, None),
            Demand::new(base, color),
            Demand::new(base, None),
        ];
        (0..demands.len())
            .filter(|&at| !demands[..at].contains(&demands[at]))
            .find_map(|at| self.search(collection, demands[at]))
            .unwrap_or(0)
    }

    fn search(&mut self, collection: &Collection, demand: Demand) -> Option<usize> {
        if self.suits(0, demand) {
            return Some(0);
        }
        let found = (self.added(collection)).find(|&place| self.suits(place, demand));
        #[cfg(feature = "system-fonts")]
        let found = found.or_else(|| self.search_system(collection, demand));
        found
    }

    fn fallback(&self, font: &Font) -> Choice {
        let shared = self.shared_axes.iter().copied();
        self.request.choice(&with_axes(font, shared))
    }

    /// Each font of the collection, after its relative that best matches the style.
    fn added(&mut self, collection: &Collection) -> Range<usize> {
        if let Some(added) = &self.added {
            return added.clone();
        }
        let (start, stated, goal) = (self.choices.len(), self.request.wish, self.goal);
        let wish = |font: &Font| stated.following(goal.look, font);
        for font in collection.fonts() {
            for font in [collection.relative(font, wish, goal), wish(font).vary(font)] {
                let fallback = self.fallback(&font);
                if !self.choices.contains(&fallback) {
                    self.choices.push(fallback);
                }
            }
        }
        self.added.insert(start..self.choices.len()).clone()
    }

    #[cfg(feature = "system-fonts")]
    fn search_system(&mut self, collection: &Collection, demand: Demand) -> Option<usize> {
        let system = collection.system()?;
        let face = system.search(demand, self.request.language.as_deref())?;
        if !self.installed.contains_key(&face) {
            let start = self.choices.len();
            for font in system.candidates(face, self.goal) {
                self.choices.push(self.fallback(&font));
            }
            self.installed.insert(face, start..self.choices.len());
        }
        let mut places = self.installed[&face].clone();
        places.find(|&place| self.suits(place, demand))
    }
}
