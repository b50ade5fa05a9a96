//! Room on the pages: growing, evicting and shrinking.

use std::{cmp::Reverse, mem};

use super::Store;
use crate::atlas::{
    output::{Content, Made, Upload},
    pages::{Plane, Spot},
    sprite::{Part, Sprite},
};

/// What to do at the budget, when nothing is left to evict.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WhenFull {
    /// Add pages for as long as the device allows.
    Overflow,
    Stop,
}

/// For each plane, once it has been searched: the sprites that no batch needs, the oldest last.
type Victims = [Option<Vec<u32>>; 2];

impl Store {
    /// Puts the worker's images on pages, and returns whether all fitted. The sprites of any that
    /// did not become pending again.
    pub(super) fn find_room(
        &mut self,
        when_full: WhenFull,
        mark_needed: &mut dyn FnMut(&mut [Sprite]),
    ) -> bool {
        let mut made = mem::take(&mut self.worker.output.made);
        // Images of one height share shelves, so they pack well and upload in long strips.
        made.sort_by_key(|made| Reverse(made.area.stored.height() / 8));
        let (mut victims, mut is_full) = (Victims::default(), false);
        for made in made.drain(..) {
            let mut spot = None;
            if made.content.is_some() {
                if !is_full {
                    spot = self.allocate(&made, when_full, &mut victims, mark_needed);
                }
                is_full = spot.is_none();
                self.sprites[made.sprite as usize].is_pending |= is_full;
            }
            if let (Some(spot), Some(content)) = (spot, made.content) {
                self.counts.computed += u64::from(matches!(content, Content::Cells(_)));
                self.uploads.push(Upload {
                    spot,
                    size: made.area.stored.size().to_usize().to_array(),
                    content,
                });
            }
            let (kind, area) = (made.kind, made.area);
            let parts = &mut self.sprites[made.sprite as usize].parts;
            parts.push(Part { kind, area, spot });
        }
        self.worker.output.made = made;
        !is_full
    }

    fn allocate(
        &mut self,
        made: &Made,
        when_full: WhenFull,
        victims: &mut Victims,
        mark_needed: &mut dyn FnMut(&mut [Sprite]),
    ) -> Option<Spot> {
        let (plane, size) = (made.kind.plane(), made.area.stored.size().to_array());
        // Tiles have sides that fill pages exactly, and no shader reads outside an image.
        let padded = size.map(|side| side + i32::from(side % 128 != 0));
        loop {
            if let Some(spot) = self.pages.allocate(plane, padded) {
                return Some(spot);
            }
            if self.grow_within_budget(plane) {
                continue;
            }
            let victims = victims[plane as usize].get_or_insert_with(|| {
                mark_needed(&mut self.sprites);
                self.oldest_last(plane)
            });
            let count = self.pages.count(plane);
            if !victims.is_empty() {
                // An eighth at a time frees whole shelves, and spares the next batches this search.
                for sprite in victims.split_off(victims.len() - victims.len().div_ceil(8)) {
                    self.evict(sprite);
                }
            } else if when_full == WhenFull::Overflow && count < self.limits.max_pages {
                self.pages.resize(plane, count + 1);
            } else {
                return None;
            }
        }
    }

    fn grow_within_budget(&mut self, plane: Plane) -> bool {
        let count = self.pages.count(plane);
        let affordable =
            self.budget.saturating_sub(self.pages.bytes()) / self.pages.page_bytes(plane);
        // Each growth copies every page, so the steps get longer.
        let added = (count / 2)
            .max(1)
            .min(affordable)
            .min(self.limits.max_pages - count);
        if added > 0 {
            self.pages.resize(plane, count + added);
        }
        added > 0
    }

    /// The sprites on a plane that no batch needs.
    fn oldest_last(&self, plane: Plane) -> Vec<u32> {
        let is_on_plane = |part: &Part| part.spot.is_some_and(|spot| spot.plane == plane);
        let mut idle: Vec<u32> = (0..self.sprites.len() as u32)
            .filter(|&index| {
                let sprite = &self.sprites[index as usize];
                sprite.last_used < self.now && sprite.parts.iter().any(is_on_plane)
            })
            .collect();
        idle.sort_by_key(|&index| Reverse(self.sprites[index as usize].last_used));
        idle
    }

    pub(super) fn remove(&mut self, index: u32) {
        let sprite = &mut self.sprites[index as usize];
        if let Some(key) = sprite.key.take() {
            let spots = sprite.parts.drain(..).filter_map(|part| part.spot);
            spots.for_each(|spot| self.pages.free(spot));
            self.index.remove(&key);
            self.vacant.push(index);
        }
    }

    fn evict(&mut self, index: u32) {
        self.counts.evicted += u64::from(self.holds(index));
        self.remove(index);
    }

    pub fn evict_if(&mut self, condemned: impl Fn(&Sprite) -> bool) {
        for index in 0..self.sprites.len() {
            if condemned(&self.sprites[index]) {
                self.evict(index as u32);
            }
        }
    }

    pub fn holds(&self, sprite: u32) -> bool {
        self.sprites[sprite as usize].key.is_some()
    }

    /// Drops the pages that are not needed. What was on them is drawn again when it is next asked
    /// for; a batch that has it now keeps the textures as they were.
    pub fn shrink(&mut self) {
        for plane in Plane::BOTH {
            let needed = self.pages.needed(plane);
            if needed < self.pages.count(plane) {
                let is_lost = |spot: Spot| spot.plane == plane && usize::from(spot.page) >= needed;
                self.evict_if(|sprite| {
                    let mut parts = sprite.parts.iter();
                    parts.any(|part| part.spot.is_some_and(is_lost))
                });
                self.pages.resize(plane, needed);
            }
        }
    }
}
