//! From items to a draw list and uploads: all that its readers have in common.

use std::mem;

use lyon::geom::Box2D;

use super::{
    building::{Builder, Order},
    item::Item,
    lens::{Lens, MeshSpace, everywhere, stretch},
    list::{DrawList, Span},
    mesh::{Block, Key, LAYERS, MeshId, Meshes},
    placement::Scratch,
    screen::Screen,
    stack::Stacker,
    view::View,
};
use crate::{
    atlas::{
        options::{RenderOptions, Stats},
        pages::Plane,
        store::{Limits, MAX_SPRITES, Store},
    },
    text::{Line, Rect},
};

/// The lines of one mesh. Fewer would mean more work for each frame; more, longer pauses while
/// scrolling.
const BLOCK: usize = 16;
/// How often idle glyphs are dropped from an atlas that takes over a quarter of its budget.
const IDLE_FRAMES: u64 = 256;
/// How often an atlas that is over its budget tries to shrink.
const OVERFLOW_FRAMES: u64 = 4;
/// The least that is prepared beyond the edges of what is seen of small text, in pixels.
const MIN_MARGIN: f64 = 1536.0;
/// The most texels over which a block of filtered text is made whole, however little is seen.
const MAX_WHOLE_TEXELS: f64 = (1 << 25) as f64;

pub(crate) struct Planner {
    pub options: RenderOptions,
    pub store: Store,
    pub meshes: Meshes,
    /// What the last plan came to.
    pub list: DrawList,
    /// The meshes of the items so far, and where each item's end.
    uses: Vec<MeshId>,
    item_ends: Vec<u32>,
    scratch: Scratch,
    stacker: Stacker,
    /// The store's time at the ends of the last two frames, and at the last search for idle glyphs.
    frame_ends: [u64; 2],
    last_search: u64,
}

/// The meshes that a batch lacks.
#[derive(Default)]
struct Missing<'a> {
    orders: Vec<(MeshId, Order<'a>)>,
    /// It has these, at their places in `uses`, but only with less detail.
    degraded: Vec<(usize, Order<'a>)>,
}

impl Planner {
    pub fn new(options: RenderOptions, limits: Limits) -> Self {
        Self {
            options,
            store: Store::new(&options, limits),
            meshes: Meshes::default(),
            list: DrawList::default(),
            uses: Vec::new(),
            item_ends: Vec::new(),
            scratch: Scratch::default(),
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
    pub fn plan(&mut self, screen: &Screen, items: &mut dyn Iterator<Item = Item>) {
        self.store.begin_batch();
        self.list.clear();
        self.uses.clear();
        self.item_ends.clear();
        let mut missing = Missing::default();
        for item in items.take_while(|_| screen.is_drawable()) {
            self.add_item(&item, screen, &mut missing);
        }
        let company = missing.degraded.len();
        for (place, order) in mem::take(&mut missing.degraded) {
            let overload = self.meshes[self.uses[place]].overload;
            if overload.is_some_and(|overload| 2 * company <= overload.meshes as usize) {
                self.uses[place] = self.order(order, &mut missing);
            }
        }
        self.builder().build(missing.orders, screen.size);
        self.list_spans(screen);
    }

    /// Makes the sprites that the items would need in full view, as far as the budget allows.
    /// The list gets only its needs. The caller must follow up as for [`Self::plan`].
    #[cfg(feature = "_wgpu")]
    pub fn warm(&mut self, screen: &Screen, items: &mut dyn Iterator<Item = Item>) {
        self.store.begin_batch();
        self.list.clear();
        for item in items.take_while(|_| screen.is_drawable()) {
            let Some(view) = View::new(&item, screen, true) else {
                continue;
            };
            self.list.needs.sampling |= view.pose.magnification == 0;
            for (index, lines) in item.layout.lines().chunks(BLOCK).enumerate() {
                if let Some((lens, _)) = view.of_part(&item, ink_of(lines), true) {
                    self.builder().warm(&Order {
                        layout: item.layout,
                        lines,
                        block: block(&item, index, lens),
                        region: everywhere(),
                    });
                }
            }
        }
        self.builder().finish_warming();
    }

    fn builder(&mut self) -> Builder<'_> {
        Builder {
            store: &mut self.store,
            meshes: &mut self.meshes,
            scratch: &mut self.scratch,
            hinting_limit: self.options.hinting_limit(),
        }
    }

    #[inline]
    fn add_item<'a>(&mut self, item: &Item<'a>, screen: &Screen, missing: &mut Missing<'a>) {
        let Some(view) = View::new(item, screen, false) else {
            return;
        };
        let (layout, first) = (item.layout, self.uses.len());
        if layout.lines().len() <= BLOCK {
            let part = (view.lens, view.visible);
            self.add_block(item, (0, layout.ink()), part, screen, missing);
        } else {
            let area = MeshSpace::new(&view.lens, &item.effects).reaching(&view.visible);
            let lines = layout.lines_touching(area);
            for index in lines.start / BLOCK..lines.end.div_ceil(BLOCK) {
                let ink = ink_of(lines_of(item, index));
                if let Some(part) = view.of_part(item, ink, false) {
                    self.add_block(item, (index, ink), part, screen, missing);
                }
            }
        }
        if self.uses.len() > first {
            self.list.poses.push(view.pose);
            self.item_ends.push(self.uses.len() as u32);
        }
    }

    #[inline]
    fn add_block<'a>(
        &mut self,
        item: &Item<'a>,
        (index, ink): (usize, Rect),
        (lens, visible): (Lens, Box2D<f64>),
        screen: &Screen,
        missing: &mut Missing<'a>,
    ) {
        let extent = MeshSpace::new(&lens, &item.effects).extent(ink);
        let needed = extent.intersection_unchecked(&visible);
        if needed.is_empty() || ink.is_empty() {
            return;
        }
        let key = Key::Block(block(item, index, lens));
        let cached = self.meshes.find(&key, self.store.now);
        let usable = cached.filter(|&id| self.meshes[id].covered.contains_box(&needed));
        if let Some(id) = usable
            && self.meshes[id].overload.is_none()
        {
            return self.uses.push(id);
        }

        let Key::Block(block) = key else { return };
        let lines = lines_of(item, index);
        let region = self.region(
            item,
            lines,
            &block.lens,
            [extent, visible],
            cached.is_some(),
        );
        let order = Order {
            layout: item.layout,
            lines,
            block,
            region: if region.contains_box(&extent) {
                everywhere()
            } else {
                region
            },
        };
        let is_still_overloaded = |id: &MeshId| {
            self.meshes[*id].overload.is_some_and(|overload| {
                overload.target == screen.size && self.meshes.frame < overload.until_frame
            })
        };
        let id = match usable.filter(is_still_overloaded) {
            Some(id) => {
                missing.degraded.push((self.uses.len(), order));
                id
            }
            None => self.order(order, missing),
        };
        self.uses.push(id);
    }

    fn order<'a>(&mut self, order: Order<'a>, missing: &mut Missing<'a>) -> MeshId {
        self.meshes.watch(order.layout);
        let key = Key::Block(order.block.clone());
        let id = self.meshes.insert(key, order.block.layout, self.store.now);
        self.meshes[id].covered = order.region;
        missing.orders.push((id, order));
        id
    }

    /// How much of a block to build: what is seen, and a margin if it is likely to scroll into view.
    fn region(
        &self,
        item: &Item,
        lines: &[Line],
        lens: &Lens,
        [extent, visible]: [Box2D<f64>; 2],
        is_moving: bool,
    ) -> Box2D<f64> {
        let around =
            |share: f64| visible.inflate(visible.width() * share, visible.height() * share);
        match lens {
            _ if visible.contains_box(&extent) => visible,
            Lens::Perspective(_) => around(0.05),
            Lens::Level { level, .. } => {
                let [x, y] = level.texels();
                match extent.area() * x * y {
                    ..=MAX_WHOLE_TEXELS => extent,
                    _ => around(0.25),
                }
            }
            Lens::Fitted(fitted) => {
                let zoom = stretch(fitted.linear.map(|value| value.get().into()));
                let limit = f64::from(self.options.hinting_limit()) / zoom;
                let mut runs = lines.iter().flat_map(Line::runs);
                let is_small = runs.all(|run| f64::from(run.size()) <= limit);
                // A transform is often animated, and then nothing off the screen is ever used.
                let is_plain = item.transform.to_array() == [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];
                let margin = visible.size().to_array().map(|side| side.max(MIN_MARGIN));
                match (is_small, is_moving) {
                    (true, _) if is_plain || is_moving => visible.inflate(margin[0], margin[1]),
                    (false, true) => around(0.25).round_out(),
                    _ => visible,
                }
            }
        }
    }

    fn list_spans(&mut self, screen: &Screen) {
        let mut first = 0;
        for (pose, &end) in self.item_ends.iter().enumerate() {
            let mut ids = &self.uses[mem::replace(&mut first, end as usize)..end as usize];
            let is_one_picture = screen.touches_once || self.list.poses[pose].tint.a < 255;
            let stacked;
            if is_one_picture || ids.iter().any(|&id| self.meshes[id].translucent != 0) {
                let now = self.store.now;
                stacked = [self
                    .stacker
                    .stacked(&mut self.meshes, ids, is_one_picture, now)];
                ids = &stacked;
            }
            let mut add = |mesh: MeshId, quads: std::ops::Range<u32>| {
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
        self.store.makers.limit(recent);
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
        self.store.begin_batch();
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
        (self.list, self.uses, self.item_ends, self.stacker) = Default::default();
        self.scratch.shrink();
        self.meshes.drop_scratch();
        self.store.drop_scratch();
    }
}

#[inline]
fn block(item: &Item, index: usize, lens: Lens) -> Block {
    Block {
        layout: item.layout.identity().id(),
        index: index as u32,
        lens,
        effects: item.effects,
    }
}

fn lines_of<'a>(item: &Item<'a>, block: usize) -> &'a [Line] {
    let lines = &item.layout.lines()[block * BLOCK..];
    &lines[..BLOCK.min(lines.len())]
}

fn ink_of(lines: &[Line]) -> Rect {
    let inks = lines.iter().map(|line| line.ink);
    inks.fold(Rect::default(), Rect::union)
}
