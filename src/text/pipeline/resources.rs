//! The fonts, and what has been learnt about them, as every stage needs them.

use std::sync::Arc;

use super::{cell_art::CellArt, instance::Instances, shape::Shaper, word_model::WordFinder};
use crate::{
    error::Result,
    text::fonts::{collection::Collection, fallback::Chain, matching::Request},
};

/// Each cache is emptied between layouts once it has this many entries, as animation can cause.
pub(super) const MAX_CACHED: usize = 128;

#[derive(Default)]
pub(super) struct Resources {
    pub collection: Collection,
    pub chains: Vec<Chain>,
    pub instances: Instances,
    pub shaper: Shaper,
    pub cell_art: CellArt,
    pub words: WordFinder,
    /// Shared with those who keep places in the caches, and dropped when the places go stale.
    pub epoch: Option<Arc<()>>,
}

impl Resources {
    /// Empties the caches that have grown large, and says whether any had. Places in them hold
    /// until then.
    pub fn trim(&mut self) -> bool {
        let is_full = [self.chains.len(), self.instances.list.len()].map(|len| len > MAX_CACHED);
        if is_full == [false; 2] {
            return false;
        }
        if is_full[0] {
            self.chains.clear();
        }
        if is_full[1] {
            self.instances = Instances::default();
        }
        self.epoch = None;
        true
    }

    /// The place of a request's chain.
    pub fn chain(&mut self, request: Request) -> Result<usize> {
        // Only recent ones are compared, so that text with endless requests stays linear.
        let mut recent = self.chains.iter().enumerate().rev().take(MAX_CACHED);
        if let Some((place, _)) = recent.find(|(_, chain)| chain.request == request) {
            return Ok(place);
        }
        self.chains.push(Chain::new(&self.collection, request)?);
        Ok(self.chains.len() - 1)
    }
}
