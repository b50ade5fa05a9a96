//! The glyph cache: which images exist, where they are, and which go when room runs out.
//!
//! A *sprite* is one glyph from one maker at one subpixel position, or one tile of that. Asking for
//! a new one only queues a job; [`Store::draw_missing`] then does them all together.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    area::Area,
    cells::CELL,
    options::{RenderOptions, Stats},
    output::{Content, Output, Upload},
    pages::{Pages, Plane, Spot},
    quad::{Kind, Quad},
    recipe::{Maker, Makers, Shape},
    worker::{ImageJob, MAX_OUTPUT_BYTES, Tile, Worker},
};
use crate::{
    error::{Error, Result},
    font::GlyphId,
};

/// The curves of large glyphs that are kept.
const MAX_CURVES: usize = 1 << 16;
/// The most new tiles in one batch: over two hundred screenfuls at 1920 by 1080.
const MAX_TILES: usize = 1 << 15;
/// The most cells and pieces of one dispatch, which keep its buffers within wgpu's default
/// limits. Tiles beyond them are drawn by the CPU.
const DISPATCH: [usize; 2] = [1 << 16, 1 << 22];

/// What the device that holds the pages can do.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub max_side: u32,
    pub max_pages: usize,
    pub compute: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    maker: u64,
    /// The glyph and the phase.
    glyph: u64,
    tile: u64,
}

pub(crate) struct Sprite {
    /// Missing while the entry is vacant.
    key: Option<Key>,
    pub parts: Vec<Part>,
    pub last_used: u64,
    /// The last mesh that listed this sprite as one of its own.
    pub last_mesh: u64,
}

pub(crate) struct Part {
    /// As it is drawn at the origin, but for its colour.
    pub quad: Quad,
    pub area: Area,
    /// Missing for a solid tile.
    spot: Option<Spot>,
}

impl Part {
    fn new(kind: Kind, area: Area, spot: Option<Spot>) -> Self {
        let (page, texel) = spot.map_or((0, [0; 2]), |spot| (spot.page, spot.texel));
        let size = area.drawn.size().to_array().map(|side| side as u16);
        let quad = Quad {
            corner: area.drawn.min.to_array(),
            size,
            texel,
            page,
            kind,
            color: [0; 4],
        };
        Self { quad, area, spot }
    }
}

pub(crate) struct Store {
    pub pages: Pages,
    /// What the last batch added. The texels are in [`Self::output`].
    pub uploads: Vec<Upload>,
    pub(crate) makers: Makers,
    pub(crate) sprites: Vec<Sprite>,
    /// Counts batches.
    pub(crate) now: u64,
    pub(crate) counts: Stats,
    index: FxHashMap<Key, u32>,
    vacant: Vec<u32>,
    /// By maker and glyph. Missing for a picture.
    shapes: FxHashMap<(u64, GlyphId), Option<Arc<Shape>>>,
    curve_count: usize,
    jobs: Vec<ImageJob>,
    tile_count: usize,
    dispatched: [usize; 2],
    worker: Worker,
    helpers: Vec<Worker>,
    budget: usize,
    limits: Limits,
}

impl Store {
    pub(crate) fn new(options: &RenderOptions, limits: Limits) -> Self {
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
            tile_count: 0,
            dispatched: [0; 2],
            worker: Worker::default(),
            helpers: (1..threads).map(|_| Worker::default()).collect(),
            budget: options.budget(),
            limits,
        }
    }

    pub fn output(&self) -> &Output {
        &self.worker.output
    }

    /// The uploads, and the cells that their content refers to.
    #[cfg(feature = "gpu")]
    pub fn work(&mut self) -> (&mut [Upload], &mut Output) {
        (&mut self.uploads, &mut self.worker.output)
    }

    pub(crate) fn len(&self) -> usize {
        self.index.len()
    }

    /// Whether every sprite that has been asked for exists.
    pub(crate) fn is_complete(&self) -> bool {
        self.jobs.is_empty()
    }

    pub(crate) fn begin_batch(&mut self) {
        self.now += 1;
        self.uploads.clear();
        self.worker.output.clear();
        self.jobs.clear();
        (self.tile_count, self.dispatched) = (0, [0; 2]);
        if self.curve_count > MAX_CURVES {
            (self.shapes, self.curve_count) = Default::default();
        }
    }

    /// The sprite of a whole glyph.
    pub(crate) fn whole(&mut self, maker: &Arc<Maker>, glyph: GlyphId, phase: [u8; 2]) -> u32 {
        let key = key(maker, glyph, phase, [0; 2]);
        match self.index.get(&key) {
            Some(&sprite) => sprite,
            None => self.queue(
                key,
                ImageJob {
                    sprite: 0,
                    maker: maker.clone(),
                    glyph,
                    phase,
                    tile: None,
                },
            ),
        }
    }

    /// The sprite of one tile of a glyph's shape.
    pub(crate) fn tile(
        &mut self,
        mut job: ImageJob,
        shape: &Arc<Shape>,
        area: Area,
    ) -> Result<u32> {
        let key = key(&job.maker, job.glyph, job.phase, area.drawn.min.to_array());
        if let Some(&sprite) = self.index.get(&key) {
            return Ok(sprite);
        }
        self.tile_count += 1;
        if self.tile_count > MAX_TILES {
            return Err(Error::limit(format!(
                "a batch can add at most {MAX_TILES} tiles of large glyphs"
            )));
        }
        let [columns, rows] = area
            .stored
            .size()
            .to_array()
            .map(|side| (side as usize).div_ceil(CELL));
        let [cells, pieces] = self.dispatched;
        let dispatched = [
            cells + columns * rows,
            pieces + shape.len() * (columns + rows),
        ];
        let is_sharp = job.maker.recipe.blur() == [0.0; 2];
        let compute = self.limits.compute
            && is_sharp
            && dispatched[0] <= DISPATCH[0]
            && dispatched[1] <= DISPATCH[1];
        if compute {
            self.dispatched = dispatched;
        }
        job.tile = Some(Tile {
            shape: shape.clone(),
            area,
            compute,
        });
        Ok(self.queue(key, job))
    }

    #[cold]
    fn queue(&mut self, key: Key, mut job: ImageJob) -> u32 {
        let sprite = self.vacant.pop().unwrap_or_else(|| {
            self.sprites.push(Sprite {
                key: None,
                parts: Vec::with_capacity(1),
                last_used: 0,
                last_mesh: 0,
            });
            self.sprites.len() as u32 - 1
        });
        self.sprites[sprite as usize].key = Some(key);
        self.sprites[sprite as usize].last_used = self.now;
        self.index.insert(key, sprite);
        job.sprite = sprite;
        self.jobs.push(job);
        sprite
    }

    /// A glyph's shape, which is blank if the glyph is damaged. A picture has none.
    pub(crate) fn shape(&mut self, maker: &Maker, glyph: GlyphId) -> Option<Arc<Shape>> {
        let shape = self.shapes.entry((maker.id, glyph)).or_insert_with(|| {
            let shape = (!maker.is_picture(glyph)).then(|| {
                let shape = self
                    .worker
                    .shape(maker, glyph)
                    .inspect_err(|_| self.counts.failed += 1);
                Arc::new(shape.unwrap_or_else(|_| Shape::new(&[])))
            });
            self.curve_count += 1 + shape.as_ref().map_or(0, |shape| shape.len());
            shape
        });
        shape.clone()
    }

    /// Makes the queued sprites and finds room for them. Before any is evicted, `mark_needed` must
    /// bring the times of last use up to date: those that are `now` stay.
    pub(crate) fn draw_missing(
        &mut self,
        mut mark_needed: impl FnMut(&mut [Sprite]),
    ) -> Result<()> {
        // The scaler hints a glyph once if it is asked for its subpixel positions in a row.
        self.jobs.sort_by_key(|job| (job.maker.id, job.glyph));
        self.worker
            .run_with(&mut self.helpers, &self.jobs, self.pages.side);
        let computed = self
            .jobs
            .iter()
            .filter(|job| job.tile.as_ref().is_some_and(|tile| tile.compute));
        self.counts.rasterized += (self.jobs.len() - computed.count()) as u64;
        self.counts.failed += self.worker.output.failed;
        self.jobs.clear();
        if self.worker.output.pixels.len() > MAX_OUTPUT_BYTES {
            let limit = MAX_OUTPUT_BYTES >> 20;
            return Err(Error::limit(format!(
                "a batch can add at most {limit} MiB of glyph images"
            )));
        }

        let mut made = std::mem::take(&mut self.worker.output.made);
        // Images of one height share shelves, so they pack well and upload in long strips.
        made.sort_by_key(|made| std::cmp::Reverse(made.area.stored.height() / 8));
        let mut victims: [Option<Vec<u32>>; 2] = [None, None];
        for made in made.drain(..) {
            let mut home = None;
            if let Some(content) = made.content {
                let plane = if matches!(made.kind, Kind::Color | Kind::Lcd) {
                    Plane::Color
                } else {
                    Plane::Gray
                };
                let size = made.area.stored.size().to_array();
                let is_computed = matches!(content, Content::Cells(_));
                self.counts.computed += u64::from(is_computed);
                // Tiles have sides that fill pages exactly, and no shader reads outside an image.
                let padded = size.map(|side| side + i32::from(side % 128 != 0));
                let spot = loop {
                    if let Some(spot) = self.pages.allocate(plane, padded) {
                        break spot;
                    }
                    if !self.grow_within_budget(plane) {
                        let victims = victims[plane as usize].get_or_insert_with(|| {
                            mark_needed(&mut self.sprites);
                            self.oldest_last(plane)
                        });
                        self.evict_or_overflow(plane, victims)?;
                    }
                };
                home = Some(spot);
                self.uploads.push(Upload {
                    spot,
                    size: size.map(|side| side as usize),
                    content,
                });
            }
            self.sprites[made.sprite as usize]
                .parts
                .push(Part::new(made.kind, made.area, home));
        }
        self.worker.output.made = made;
        Ok(())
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
        idle.sort_by_key(|&index| std::cmp::Reverse(self.sprites[index as usize].last_used));
        idle
    }

    fn evict_or_overflow(&mut self, plane: Plane, victims: &mut Vec<u32>) -> Result<()> {
        let count = self.pages.count(plane);
        if !victims.is_empty() {
            // An eighth at a time frees whole shelves, and spares the next batches this search.
            for sprite in victims.split_off(victims.len() - victims.len().div_ceil(8)) {
                self.evict(sprite);
            }
        } else if count < self.limits.max_pages {
            self.pages.resize(plane, count + 1);
        } else {
            return Err(Error::limit(format!(
                "the batches in use need more than the {count} atlas pages that the device allows; \
                 a larger budget makes the pages larger"
            )));
        }
        Ok(())
    }

    fn evict(&mut self, index: u32) {
        let sprite = &mut self.sprites[index as usize];
        if let Some(key) = sprite.key.take() {
            sprite
                .parts
                .drain(..)
                .filter_map(|part| part.spot)
                .for_each(|spot| self.pages.free(spot));
            self.index.remove(&key);
            self.vacant.push(index);
            self.counts.evicted += 1;
        }
    }

    pub(crate) fn evict_if(&mut self, condemned: impl Fn(&Sprite) -> bool) {
        for index in 0..self.sprites.len() {
            if condemned(&self.sprites[index]) {
                self.evict(index as u32);
            }
        }
    }

    pub(crate) fn holds(&self, sprite: u32) -> bool {
        self.sprites[sprite as usize].key.is_some()
    }

    /// Drops the pages that are not needed. What was on them is drawn again when it is next asked
    /// for; a batch that has it now keeps the textures as they were.
    pub(crate) fn shrink(&mut self) {
        for plane in Plane::BOTH {
            let needed = self.pages.needed(plane);
            if needed < self.pages.count(plane) {
                let is_lost = |spot: Spot| spot.plane == plane && usize::from(spot.page) >= needed;
                self.evict_if(|sprite| {
                    sprite
                        .parts
                        .iter()
                        .any(|part| part.spot.is_some_and(is_lost))
                });
                self.pages.resize(plane, needed);
            }
        }
    }

    /// Frees the memory that only makes later batches quicker.
    pub(crate) fn drop_scratch(&mut self) {
        (
            self.shapes,
            self.curve_count,
            self.jobs,
            self.uploads,
            self.worker,
        ) = Default::default();
        self.helpers.fill_with(Worker::default);
    }
}

/// A glyph and its phase as one number, with the phase in the low four bits.
#[inline]
pub(crate) fn glyph_code(glyph: GlyphId, phase: [u8; 2]) -> u64 {
    u64::from(glyph.0) << 4 | u64::from(phase[1] << 2 | phase[0])
}

fn key(maker: &Maker, glyph: GlyphId, phase: [u8; 2], [x, y]: [i32; 2]) -> Key {
    Key {
        maker: maker.id,
        glyph: glyph_code(glyph, phase),
        tile: u64::from(y as u32) << 32 | u64::from(x as u32),
    }
}
