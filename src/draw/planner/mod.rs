//! From items to a draw list and uploads: all that its readers have in common.

mod gather;

use std::{mem, ops::Range};

use self::gather::Gathered;
use super::{
    building::Builder,
    item::Item,
    layer::LAYERS,
    letters::{Animator, Scripted},
    list::{DrawList, Span},
    mesh::{MeshId, Meshes},
    placement::Scratch,
    screen::Screen,
    stack::Stacker,
};
use crate::atlas::{
    options::{RenderOptions, Stats},
    pages::Plane,
    store::{Limits, MAX_SPRITES, Store, TimeBudget},
};

/// How often idle glyphs are dropped from an atlas that takes over a quarter of its budget.
const IDLE_FRAMES: u64 = 256;
/// How often an atlas that is over its budget tries to shrink.
const OVERFLOW_FRAMES: u64 = 4;

pub(crate) struct Planner {
    pub options: RenderOptions,
    pub time_budget: Option<TimeBudget>,
    pub store: Store,
    pub meshes: Meshes,
    /// What the last plan came to.
    pub list: DrawList,
    /// The meshes of the items so far, and where each item's end.
    uses: Vec<MeshId>,
    item_ends: Vec<u32>,
    scratch: Scratch,
    animator: Animator,
    stacker: Stacker,
    /// The store's time at the ends of the last two frames, and at the last search for idle glyphs.
    frame_ends: [u64; 2],
    last_search: u64,
}

impl Planner {
    pub fn new(options: RenderOptions, limits: Limits) -> Self {
        Self {
            options,
            time_budget: None,
            store: Store::new(&options, limits),
            meshes: Meshes::default(),
            list: DrawList::default(),
            uses: Vec::new(),
            item_ends: Vec::new(),
            scratch: Scratch::default(),
            animator: Animator::default(),
            stacker: Stacker::default(),
            frame_ends: [0; 2],
            last_search: 0,
        }
    }

    pub fn stats(&self) -> Stats {
        let pages = &self.store.pages;
        Stats {
            atlas_bytes: pages.bytes(),
            pages: pages.count(Plane::Gray) + pages.count(Plane::Color),
            images: self.store.len(),
            retained_bytes: self.meshes.retained_bytes(),
            ..self.store.counts
        }
    }

    /// Plans a batch into [`Self::list`]. The caller must then bring its pages into line with the
    /// store's, and apply the store's uploads.
    pub fn plan<'a>(&mut self, screen: &Screen, items: impl Iterator<Item = Item<'a>>) {
        self.begin_batch(self.time_budget);
        let mut gathered = Gathered::default();
        if screen.is_drawable() {
            items.for_each(|item| self.add_item(&item, screen, &mut gathered));
        }
        self.finish_batch(screen, gathered);
    }

    /// As [`Self::plan`], and returns how many poses there are at the end of each part.
    #[cfg(feature = "_wgpu")]
    pub fn plan_parts<'a>(
        &mut self,
        screen: &Screen,
        parts: impl Iterator<Item = impl Iterator<Item = Item<'a>>>,
    ) -> Vec<usize> {
        self.begin_batch(self.time_budget);
        let (mut gathered, mut ends) = (Gathered::default(), Vec::new());
        for items in parts {
            if screen.is_drawable() {
                items.for_each(|item| self.add_item(&item, screen, &mut gathered));
            }
            ends.push(self.list.poses.len());
        }
        self.finish_batch(screen, gathered);
        ends
    }

    /// Makes the sprites that the items would need in full view, as far as the budget allows.
    /// The list gets only its needs. The caller must follow up as for [`Self::plan`].
    #[cfg_attr(
        not(feature = "_wgpu"),
        expect(dead_code, reason = "only renderers warm")
    )]
    pub fn warm(&mut self, screen: &Screen, items: &mut dyn Iterator<Item = Item>) {
        self.begin_batch(None);
        if screen.is_drawable() {
            items.for_each(|item| self.warm_item(&item, screen));
        }
        self.builder().finish_warming();
    }

    fn begin_batch(&mut self, budget: Option<TimeBudget>) {
        self.store.begin_batch(budget);
        self.list.clear();
        self.uses.clear();
        self.item_ends.clear();
    }

    fn finish_batch(&mut self, screen: &Screen, mut gathered: Gathered) {
        self.retry_degraded(&mut gathered);
        self.list.is_provisional = self.builder().build(gathered.orders, screen.size);
        self.list_spans(screen, &gathered.scripted);
    }

    fn builder(&mut self) -> Builder<'_> {
        Builder {
            store: &mut self.store,
            meshes: &mut self.meshes,
            scratch: &mut self.scratch,
            hinting_limit: self.options.hinting_limit(),
        }
    }

    fn list_spans(&mut self, screen: &Screen, scripted: &[(usize, Scripted)]) {
        let (mut first, mut scripted, now) = (0, scripted.iter().peekable(), self.store.now);
        for (pose, &end) in self.item_ends.iter().enumerate() {
            let mut ids = &self.uses[mem::replace(&mut first, end as usize)..end as usize];
            let is_one_picture = screen.touches_once || self.list.poses[pose].tint.a < 255;
            let (animated, stacked);
            if let Some((_, item)) = scripted.next_if(|(place, _)| *place == pose) {
                animated = [self.animator.mesh(&mut self.meshes, ids, item, now)];
                ids = &animated;
            }
            if is_one_picture || ids.iter().any(|&id| self.meshes[id].translucent != 0) {
                stacked = [self
                    .stacker
                    .stacked(&mut self.meshes, ids, is_one_picture, now)];
                ids = &stacked;
            }
            let mut add = |mesh: MeshId, quads: Range<u32>| {
                if !quads.is_empty() {
                    self.list.needs.add(self.meshes[mesh].needs);
                    let pose = pose as u32;
                    self.list.spans.push(Span { pose, mesh, quads });
                }
            };
            match *ids {
                [id] => add(id, self.meshes[id].all_layers()),
                _ => (0..LAYERS).for_each(|layer| {
                    ids.iter()
                        .for_each(|&id| add(id, self.meshes[id].layer(layer)))
                }),
            }
        }
    }

    /// Ages the caches, and gives back memory that has not been needed for a while.
    pub fn end_frame(&mut self) {
        let (budget, bytes) = (self.options.budget(), self.store.pages.bytes());
        let recent = self.frame_ends[0];
        self.frame_ends = [self.frame_ends[1], self.store.now];
        self.meshes
            .end_frame(&mut self.store.sprites, (budget / 2).max(4 << 20));
        self.store.end_frame(recent);
        let is_overfull = bytes > budget || self.store.len() > MAX_SPRITES;
        if is_overfull && self.meshes.frame.is_multiple_of(OVERFLOW_FRAMES) {
            self.keep_only_since(recent + 1);
        } else if self.meshes.frame.is_multiple_of(IDLE_FRAMES) {
            let since = mem::replace(&mut self.last_search, self.store.now);
            if bytes > budget / 4 {
                self.keep_only_since(since + 1);
                self.drop_scratch();
            }
        }
    }

    /// Frees all that no batch holds.
    #[cfg(feature = "_wgpu")]
    pub fn trim(&mut self) {
        self.store.begin_batch(None);
        self.meshes.clear(&mut self.store.sprites);
        self.store.makers.drop_unused_since(self.store.now);
        self.keep_only_since(self.store.now);
        self.drop_scratch();
    }

    fn keep_only_since(&mut self, time: u64) {
        self.meshes
            .mark_needed(&mut self.store.sprites, self.store.now);
        let evicted = self.store.counts.evicted;
        self.store.evict_if(|sprite| sprite.last_used < time);
        self.store.shrink();
        if self.store.counts.evicted > evicted {
            self.meshes.drop_broken(&self.store);
        }
    }

    fn drop_scratch(&mut self) {
        (self.list, self.uses, self.item_ends) = Default::default();
        (self.animator, self.stacker) = Default::default();
        self.scratch.shrink();
        self.meshes.drop_scratch();
        self.store.drop_scratch();
    }
}
