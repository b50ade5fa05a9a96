//! From items to quads and uploads: all that the renderer and the compositor have in common.

use std::{
    ops::Range,
    sync::{Arc, OnceLock},
};

use lyon::geom::Box2D;

use super::{
    item::Item,
    mark::{LAYERS, Layer, Mark, Quads},
    mesh::{Key, Lens, Mesh, Meshes},
    placement::{MAX_MARKS, MEMO, Memo, Placer, everywhere},
    projection::Level,
    view::{Screen, Space, View, stretch, to_box},
};
use crate::{
    atlas::{
        options::{RenderOptions, Stats},
        pages::Plane,
        quad::Pose,
        store::{Limits, Store},
    },
    error::Result,
    text::{Line, Rect},
};

/// The lines of one mesh. Fewer would mean more draws; more, longer pauses while scrolling.
const BLOCK: usize = 16;
/// How often idle glyphs are dropped from an atlas that takes over a quarter of its budget.
const IDLE_FRAMES: u64 = 256;
/// How often an atlas that is over its budget tries to shrink.
const OVERFLOW_FRAMES: u64 = 4;
/// The most images, which matters for those that take no room in the atlas.
const MAX_SPRITES: usize = 1 << 18;

/// What a batch draws. `T` is the renderer's storage for the quads of a mesh.
pub(crate) struct Plan<T> {
    /// Each visible item, with its share of `meshes`.
    pub items: Vec<(Pose, Range<usize>)>,
    pub meshes: Vec<Arc<Mesh<T>>>,
    /// The meshes that need storage, with their shares of [`Planner::quads`].
    pub fresh: Vec<Fresh<T>>,
}

pub(crate) struct Fresh<T> {
    pub mesh: Arc<Mesh<T>>,
    pub plain: Range<usize>,
    pub filtered: Range<usize>,
    marks: [Range<usize>; LAYERS],
}

impl<T> Plan<T> {
    /// Every layer of every mesh in the order of drawing, with the index of its item.
    pub fn layers(&self) -> impl Iterator<Item = (usize, &T, &Layer)> {
        self.items
            .iter()
            .enumerate()
            .flat_map(move |(item, (_, meshes))| {
                (0..LAYERS).flat_map(move |layer| {
                    self.meshes[meshes.clone()].iter().filter_map(move |mesh| {
                        Some((item, mesh.storage.get()?, &mesh.layers.get()?[layer]))
                    })
                })
            })
    }
}

pub(crate) struct Planner<T> {
    pub options: RenderOptions,
    pub store: Store,
    pub quads: Quads,
    meshes: Meshes<T>,
    marks: Vec<Mark>,
    memo: Box<Memo>,
    mesh_count: u64,
    frame: u64,
    /// The store's time at the ends of the last two frames, and at the last search for idle glyphs.
    frame_ends: [u64; 2],
    last_search: u64,
}

impl<T> Planner<T> {
    pub fn new(options: RenderOptions, limits: Limits) -> Self {
        Self {
            options,
            store: Store::new(&options, limits),
            quads: Quads::default(),
            meshes: Meshes::new(),
            marks: Vec::new(),
            memo: Box::new([Default::default(); MEMO]),
            mesh_count: 0,
            frame: 0,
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
            retained_bytes: self.meshes.bytes(),
            ..self.store.counts
        }
    }

    /// Plans a batch or, if `warming`, only makes its sprites. The caller must then bring its
    /// pages into line with the store's, and apply the store's uploads, even after an error.
    pub fn plan(
        &mut self,
        screen: &Screen,
        items: &mut dyn Iterator<Item = Item>,
        warming: bool,
    ) -> Result<Plan<T>> {
        self.store.begin_batch();
        self.marks.clear();
        self.quads.plain.clear();
        self.quads.filtered.clear();
        let mut plan = Plan {
            items: Vec::new(),
            meshes: Vec::new(),
            fresh: Vec::new(),
        };
        let outcome = self.fill(&mut plan, screen, items, warming);
        if outcome.is_err() {
            // Some sprites are half made. Starting afresh is simplest, and harms no batch.
            self.meshes.clear(&mut self.store);
            self.store.evict_if(|_| true);
            self.store.shrink();
            self.drop_scratch();
        }
        outcome.map(|()| plan)
    }

    fn fill(
        &mut self,
        plan: &mut Plan<T>,
        screen: &Screen,
        items: &mut dyn Iterator<Item = Item>,
        warming: bool,
    ) -> Result<()> {
        for view in items.filter_map(|item| View::new(item, screen)) {
            let (layout, first) = (view.item.layout, plan.meshes.len());
            if warming {
                Placer {
                    warming,
                    ..self.placer(&view, everywhere(), None)
                }
                .place(layout.lines())?;
                continue;
            }
            let lines = layout.lines_touching(view.reaching(&view.visible));
            for block in lines.start / BLOCK..lines.end.div_ceil(BLOCK) {
                self.add_block(plan, &view, block)?;
            }
            if plan.meshes.len() > first {
                plan.items.push((view.pose, first..plan.meshes.len()));
            }
        }

        let (now, evicted) = (self.store.now, self.store.counts.evicted);
        self.store
            .draw_missing(|sprites| self.meshes.mark_needed(sprites, now))?;
        if self.store.counts.evicted > evicted {
            self.meshes.drop_broken(&mut self.store);
        }
        plan.fresh
            .iter_mut()
            .for_each(|fresh| self.make_quads(fresh));
        Ok(())
    }

    /// Turns a mesh's marks into quads, unless that has been done.
    fn make_quads(&mut self, fresh: &mut Fresh<T>) {
        fresh.mesh.layers.get_or_init(|| {
            let starts = (self.quads.plain.len(), self.quads.filtered.len());
            let layers = self.quads.add(
                fresh.marks.clone().map(|layer| &self.marks[layer]),
                &self.store.sprites,
            );
            fresh.plain = starts.0..self.quads.plain.len();
            fresh.filtered = starts.1..self.quads.filtered.len();
            layers
        });
    }

    fn add_block(&mut self, plan: &mut Plan<T>, view: &View, block: usize) -> Result<()> {
        let (layout, effects) = (view.item.layout, view.item.effects);
        let key = |lens| Key {
            layout: layout.identity().id(),
            block,
            lens,
            effects,
        };
        // Retained text does not even look at its lines.
        if let Space::Flat(flat) = view.space
            && let Some(mesh) = self.meshes.get(&key(Lens::Flat(flat)), self.store.now)
            && mesh.covered.contains_box(&view.visible)
        {
            plan.meshes.push(mesh.clone());
            return Ok(());
        }
        let lines = &layout.lines()[block * BLOCK..];
        let lines = &lines[..BLOCK.min(lines.len())];
        let ink = lines
            .iter()
            .map(|line| line.ink)
            .fold(Rect::default(), Rect::union);
        let extent = view.extent(ink);
        let Some(mut needed) = extent
            .intersection(&view.visible)
            .filter(|_| !ink.is_empty())
        else {
            return Ok(());
        };
        let (lens, level) = match &view.space {
            Space::Flat(flat) => (Lens::Flat(*flat), None),
            Space::Scene(projection) => {
                let Some(seen) = projection.seen(&to_box(ink).inflate(view.reach, view.reach))
                else {
                    return Ok(());
                };
                needed = seen.bounds;
                match (0..2).all(|axis| seen.finest[axis] <= seen.coarsest[axis] + 1) {
                    true => (Lens::Level(seen.finest), Some(seen.finest)),
                    false => (Lens::Perspective(projection.key()), None),
                }
            }
        };
        let key = key(lens);
        let cached = self.meshes.get(&key, self.store.now);
        if let Some(mesh) = cached.filter(|mesh| mesh.covered.contains_box(&needed)) {
            plan.meshes.push(mesh.clone());
            return Ok(());
        }

        let is_moving = cached.is_some();
        let region = self.region(view, lines, &needed, &key.lens, is_moving);
        let mut placer = self.placer(view, region, level);
        let marks = placer.place(lines)?;
        let mesh = Arc::new(Mesh {
            sprites: placer.sprites,
            covered: if region.contains_box(&extent) {
                everywhere().inflate(1e30, 1e30)
            } else {
                region
            },
            layers: OnceLock::new(),
            storage: OnceLock::new(),
        });
        self.meshes
            .insert(key, mesh.clone(), layout, self.store.now);
        plan.meshes.push(mesh.clone());
        let mut fresh = Fresh {
            mesh,
            marks,
            plain: 0..0,
            filtered: 0..0,
        };
        // The next block can then use the same memory for its marks, while it is in the cache.
        if self.store.is_complete()
            && self.quads.plain.len() + self.quads.filtered.len() < MAX_MARKS / 4
        {
            self.make_quads(&mut fresh);
            self.marks.truncate(fresh.marks[0].start);
        }
        plan.fresh.push(fresh);
        Ok(())
    }

    /// How much of a block to build: what is seen, and a margin if it is likely to scroll into view.
    fn region(
        &self,
        view: &View,
        lines: &[Line],
        needed: &Box2D<f64>,
        lens: &Lens,
        is_moving: bool,
    ) -> Box2D<f64> {
        let around = |area: &Box2D<f64>, share: f64| {
            area.inflate(area.width() * share, area.height() * share)
        };
        match lens {
            Lens::Perspective(_) => around(needed, 0.05),
            Lens::Level(_) => around(needed, 0.25),
            Lens::Flat(_) => {
                let limit = f64::from(self.options.hinting_limit()) / stretch(view.linear());
                let mut runs = lines.iter().flat_map(Line::runs);
                let is_small = runs.all(|run| f64::from(run.size()) <= limit);
                // A transform is often animated, and then nothing off the screen is ever used.
                let is_plain = view.item.transform.to_array() == [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];
                match (is_small, is_moving) {
                    (true, _) if is_plain || is_moving => view.neighbourhood(),
                    (false, true) => around(&view.visible, 0.25).round_out(),
                    _ => view.visible,
                }
            }
        }
    }

    fn placer<'a>(
        &'a mut self,
        view: &'a View,
        region: Box2D<f64>,
        level: Option<Level>,
    ) -> Placer<'a> {
        self.mesh_count += 1;
        Placer {
            view,
            store: &mut self.store,
            hinting_limit: self.options.hinting_limit(),
            region,
            level,
            warming: false,
            marks: &mut self.marks,
            sprites: Vec::new(),
            mesh: self.mesh_count,
            memo: &mut self.memo,
        }
    }

    /// Ages the caches, and gives back memory that has not been needed for a while.
    pub fn end_frame(&mut self) {
        let (budget, bytes) = (self.options.budget(), self.store.pages.bytes());
        let recent = self.frame_ends[0];
        self.frame += 1;
        self.frame_ends = [self.frame_ends[1], self.store.now];
        self.meshes
            .end_frame(&mut self.store, (budget / 2).max(4 << 20));
        self.store.makers.limit(recent);
        let is_overfull = bytes > budget || self.store.len() > MAX_SPRITES;
        if is_overfull && self.frame.is_multiple_of(OVERFLOW_FRAMES) {
            self.keep_only_since(recent + 1);
        } else if self.frame.is_multiple_of(IDLE_FRAMES) {
            let since = std::mem::replace(&mut self.last_search, self.store.now);
            if bytes > budget / 4 {
                self.keep_only_since(since + 1);
                self.drop_scratch();
            }
        }
    }

    /// Frees all that no batch needs.
    #[cfg(feature = "gpu")]
    pub fn trim(&mut self) {
        self.store.begin_batch();
        self.meshes.clear(&mut self.store);
        self.store.makers.drop_unused_since(self.store.now);
        self.keep_only_since(self.store.now);
        self.drop_scratch();
    }

    fn keep_only_since(&mut self, time: u64) {
        self.meshes
            .mark_needed(&mut self.store.sprites, self.store.now);
        self.store.evict_if(|sprite| sprite.last_used < time);
        self.store.shrink();
        self.meshes.drop_broken(&mut self.store);
    }

    fn drop_scratch(&mut self) {
        (self.marks, self.quads) = Default::default();
        self.store.drop_scratch();
    }
}
