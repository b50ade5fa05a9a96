//! The glyph cache: which sprites exist, and the making of those that are missing.
//!
//! Asking for a new sprite only queues a job; [`Store::draw_missing`] then does them all together.

mod pace;
mod room;

use std::{mem, sync::Arc};

use rustc_hash::FxHashMap;

pub(crate) use self::pace::TimeBudget;
use self::{pace::Pace, room::WhenFull};
use super::{
    area::Area,
    cells::CELL,
    options::{RenderOptions, Stats},
    output::{Output, Upload},
    pages::{Pages, Plane},
    recipe::{Maker, Makers, Shape},
    sprite::{Key, Sprite},
    worker::{ImageJob, Tile, Worker},
};
use crate::{error::Result, font::GlyphId};

/// The curves of large glyphs that are kept.
const MAX_CURVES: usize = 1 << 16;
/// The most sprites. That matters for those that take no room in the atlas.
pub(crate) const MAX_SPRITES: usize = 1 << 18;
/// The most texels of new tiles in one batch: over two hundred screenfuls at 1920 by 1080.
const MAX_TILE_TEXELS: usize = 1 << 29;
/// The most bytes of new images in one batch.
const MAX_OUTPUT_BYTES: usize = 256 << 20;
/// The most cells and pieces of one dispatch, which keep its buffers within wgpu's default
/// limits. Tiles beyond them are drawn by the CPU.
const DISPATCH: [usize; 2] = [1 << 16, 1 << 22];
/// The texels of a filtered glyph that the CPU draws sooner than it could bin its curves.
const MAX_SMALL_TILE: usize = 96 * 96;
/// The jobs that warming does before it looks whether the atlas is full.
const WARMED_AT_ONCE: usize = 512;

/// What the device that holds the pages can do.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub max_side: u32,
    pub max_pages: usize,
    pub compute: bool,
}

impl Limits {
    /// For pages that are kept as [`Texels`](super::texels::Texels).
    pub const IN_MEMORY: Self = Self {
        max_side: u32::MAX,
        max_pages: 4096,
        compute: false,
    };
}

pub(crate) struct Store {
    pub pages: Pages,
    /// What the last batch added. The texels are in [`Self::output`].
    pub uploads: Vec<Upload>,
    pub makers: Makers,
    pub sprites: Vec<Sprite>,
    /// Counts batches.
    pub now: u64,
    pub counts: Stats,
    index: FxHashMap<Key, u32>,
    vacant: Vec<u32>,
    /// By maker and glyph. Missing for a picture.
    shapes: FxHashMap<(u64, GlyphId), Option<Arc<Shape>>>,
    curve_count: usize,
    jobs: Vec<ImageJob>,
    tile_texels: usize,
    dispatched: [usize; 2],
    worker: Worker,
    helpers: Vec<Worker>,
    pace: Pace,
    budget: usize,
    limits: Limits,
}

impl Store {
    pub fn new(options: &RenderOptions, limits: Limits) -> Self {
        let threads = match cfg!(feature = "parallel") {
            true => std::thread::available_parallelism().map_or(1, |count| count.get().min(8)),
            false => 1,
        };
        Self {
            pages: Pages::new(options.budget(), limits.max_side),
            uploads: Vec::new(),
            makers: Makers::default(),
            sprites: Vec::new(),
            now: 0,
            counts: Stats::default(),
            index: FxHashMap::default(),
            vacant: Vec::new(),
            shapes: FxHashMap::default(),
            curve_count: 0,
            jobs: Vec::new(),
            tile_texels: 0,
            dispatched: [0; 2],
            worker: Worker::default(),
            helpers: (1..threads).map(|_| Worker::default()).collect(),
            pace: Pace::default(),
            budget: options.budget(),
            limits,
        }
    }

    pub fn output(&self) -> &Output {
        &self.worker.output
    }

    /// The uploads, and the cells that their content refers to.
    #[cfg(feature = "_wgpu")]
    pub fn work(&mut self) -> (&mut [Upload], &mut Output) {
        (&mut self.uploads, &mut self.worker.output)
    }

    pub fn len(&self) -> usize {
        self.index.len()
    }

    /// Whether every sprite that has been asked for exists.
    pub fn is_complete(&self) -> bool {
        self.jobs.is_empty()
    }

    /// Whether more has been asked for than one batch may add.
    pub fn is_overloaded(&self) -> bool {
        self.jobs.len() > MAX_SPRITES || self.tile_texels > MAX_TILE_TEXELS
    }

    pub fn begin_batch(&mut self, budget: Option<TimeBudget>) {
        self.now += 1;
        self.forget_work();
        if self.curve_count > MAX_CURVES && !self.pace.is_unfinished() {
            (self.shapes, self.curve_count) = Default::default();
        }
        self.set_pace(budget);
    }

    /// No maker that has been used since `recent` is dropped.
    pub fn end_frame(&mut self, recent: u64) {
        self.makers.limit(recent);
        self.pace.end_frame();
    }

    fn forget_work(&mut self) {
        self.uploads.clear();
        self.worker.output.clear();
        self.jobs.clear();
        (self.tile_texels, self.dispatched) = (0, [0; 2]);
    }

    /// The sprite of a whole glyph.
    pub fn whole(&mut self, maker: &Arc<Maker>, glyph: GlyphId, phase: [u8; 2]) -> u32 {
        match self.index.get(&Key::new(maker, glyph, phase, None)) {
            Some(&sprite) => sprite,
            None => self.queue(maker, glyph, phase, None),
        }
    }

    /// The sprite of one tile of a glyph's shape.
    pub fn tile(
        &mut self,
        maker: &Arc<Maker>,
        (glyph, shape): (GlyphId, &Arc<Shape>),
        phase: [u8; 2],
        (area, is_whole): (Area, bool),
    ) -> u32 {
        let key = Key::new(maker, glyph, phase, Some(&area));
        if let Some(&sprite) = self.index.get(&key) {
            return sprite;
        }
        let size = area.stored.size().to_usize();
        self.tile_texels += size.area();
        let [columns, rows] = size.to_array().map(|side| side.div_ceil(CELL));
        let [cells, pieces] = self.dispatched;
        let dispatched = [
            cells + columns * rows,
            pieces + shape.len() * (columns + rows),
        ];
        let is_small = is_whole && maker.recipe.gutter > 0 && size.area() <= MAX_SMALL_TILE;
        let compute = self.limits.compute
            && !is_small
            && maker.recipe.blur() == [0.0; 2]
            && dispatched[0] <= DISPATCH[0]
            && dispatched[1] <= DISPATCH[1];
        if compute {
            self.dispatched = dispatched;
        }
        let shape = shape.clone();
        let tile = Tile {
            shape,
            area,
            is_whole,
            compute,
        };
        self.queue(maker, glyph, phase, Some(tile))
    }

    #[cold]
    fn queue(
        &mut self,
        maker: &Arc<Maker>,
        glyph: GlyphId,
        phase: [u8; 2],
        tile: Option<Tile>,
    ) -> u32 {
        let key = Key::new(maker, glyph, phase, tile.as_ref().map(|tile| &tile.area));
        let sprite = self.vacant.pop().unwrap_or_else(|| {
            self.sprites.push(Sprite {
                key: None,
                parts: Vec::with_capacity(1),
                is_pending: false,
                last_used: 0,
                last_list: 0,
            });
            self.sprites.len() as u32 - 1
        });
        let entry = &mut self.sprites[sprite as usize];
        (entry.key, entry.is_pending, entry.last_used) = (Some(key), true, self.now);
        self.index.insert(key, sprite);
        self.jobs.push(ImageJob {
            sprite,
            maker: maker.clone(),
            glyph,
            phase,
            tile,
        });
        sprite
    }

    /// A glyph's shape, which is blank if the glyph is damaged. A picture has none.
    pub fn shape(&mut self, maker: &Maker, glyph: GlyphId) -> Option<Arc<Shape>> {
        if let Some(shape) = self.shapes.get(&(maker.id, glyph)) {
            return shape.clone();
        }
        let made = self.pace.time_shape(|| self.worker.shape(maker, glyph));
        self.keep_shape((maker.id, glyph), made)
    }

    fn keep_shape(
        &mut self,
        key: (u64, GlyphId),
        made: Option<Result<Shape>>,
    ) -> Option<Arc<Shape>> {
        self.counts.failed += u64::from(matches!(made, Some(Err(_))));
        let shape = made.map(|made| Arc::new(made.unwrap_or_else(|_| Shape::new(&[]))));
        self.curve_count += 1 + shape.as_ref().map_or(0, |shape| shape.len());
        self.shapes.insert(key, shape.clone());
        shape
    }

    /// Makes the queued sprites and finds room for them, over the budget if need be. If they are
    /// too many, it forgets them all, keeps the rest and returns false. Those that there is no
    /// time for stay pending until [`Self::put_off_the_rest`].
    ///
    /// Before any sprite is evicted, `mark_needed` must bring the times of last use up to date:
    /// those that are `now` stay.
    pub fn draw_missing(&mut self, mut mark_needed: impl FnMut(&mut [Sprite])) -> bool {
        let page_counts = Plane::BOTH.map(|plane| self.pages.count(plane));
        let is_allowed = !self.is_overloaded();
        let mut jobs = mem::take(&mut self.jobs);
        let done = match is_allowed {
            true => self.make(&mut jobs),
            false => 0,
        };
        let fits = is_allowed && self.pack(&jobs[..done], WhenFull::Overflow, &mut mark_needed);
        if fits {
            self.pace.jobs.extend(jobs.drain(done..));
        } else {
            jobs.iter().for_each(|job| self.remove(job.sprite));
            self.forget_work();
            for (plane, count) in Plane::BOTH.into_iter().zip(page_counts) {
                if self.pages.count(plane) > count {
                    self.pages.resize(plane, count);
                }
            }
        }
        jobs.clear();
        self.jobs = jobs;
        fits
    }

    /// Like [`Self::draw_missing`], but stops at the budget, and keeps the first sprites that fit.
    pub fn draw_what_fits(&mut self, mut mark_needed: impl FnMut(&mut [Sprite])) {
        let mut jobs = mem::take(&mut self.jobs);
        for jobs in jobs.chunks_mut(WARMED_AT_ONCE) {
            let done = self.make(jobs);
            if !self.pack(&jobs[..done], WhenFull::Stop, &mut mark_needed) {
                break;
            }
        }
        for job in jobs {
            if self.sprites[job.sprite as usize].is_pending {
                self.remove(job.sprite);
            }
        }
    }

    fn max_output_bytes(&self) -> usize {
        let page = Plane::BOTH.map(|plane| self.pages.page_bytes(plane));
        MAX_OUTPUT_BYTES.min(self.limits.max_pages.saturating_mul(page[0] + page[1]))
    }

    /// Returns how many of the jobs there was time for.
    fn make(&mut self, jobs: &mut [ImageJob]) -> usize {
        if self.pace.has_budget() {
            return self.run_in_time(jobs);
        }
        // The scaler hints a glyph once if it is asked for its subpixel positions in a row, and a
        // shape stays in the processor's cache for all its levels.
        jobs.sort_by_cached_key(|job| (job.tile.is_none().then_some(job.maker.id), job.glyph));
        let max_bytes = self.max_output_bytes();
        self.worker
            .run_with(&mut self.helpers, jobs, self.pages.side, max_bytes);
        jobs.len()
    }

    /// Whether all that were made found room. Any others are still pending.
    fn pack(
        &mut self,
        jobs: &[ImageJob],
        when_full: WhenFull,
        mark_needed: &mut dyn FnMut(&mut [Sprite]),
    ) -> bool {
        self.counts.rasterized += jobs.iter().filter(|job| !job.is_computed()).count() as u64;
        self.counts.failed += mem::take(&mut self.worker.output.failed);
        if self.worker.output.pixels.len() > self.max_output_bytes() {
            return false;
        }
        for job in jobs {
            self.sprites[job.sprite as usize].is_pending = false;
            self.pace.remember(job);
        }
        self.find_room(when_full, mark_needed)
    }

    /// Frees the memory that only makes later batches quicker.
    pub fn drop_scratch(&mut self) {
        (self.shapes, self.curve_count) = Default::default();
        (self.jobs, self.uploads, self.worker) = Default::default();
        self.helpers.fill_with(Worker::default);
        self.pace.give_up();
    }
}
