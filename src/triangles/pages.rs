//! The engine's pages: baked images, their eviction, and what has changed.
//!
//! Every change of page costs the engine a draw call. So a full page is replaced by a larger one
//! for as long as the budget allows, and only then are there several.

use std::{cmp::Reverse, mem, ops::Range};

use etagere::{AllocId, Allocation, AtlasAllocator, size2};
use lyon::geom::{Box2D, point, vector};
use rustc_hash::{FxHashMap, FxHashSet};

use super::filter::Rung;
use crate::atlas::options::Stats;

/// The side of the first page, and the greatest that every device takes.
const SIDES: [usize; 2] = [512, 2048];
/// The most that one frame's images may take, unless the budget is greater.
const MAX_BYTES: usize = 512 << 20;
/// The frames that an image must have lain unused to make room for one that is not yet needed.
const STALE_FRAMES: u64 = 64;
/// How often idle images are dropped from pages that take over a quarter of their budget.
const IDLE_FRAMES: u64 = 256;
/// The unchanged texels that are worth sending to spare the engine a call.
const SPARE_TEXELS: usize = 4096;

/// A hash of all that a picture shows, and the filter, if it is not drawn texel for pixel.
pub(super) type ImageKey = (u64, Option<[Rung; 2]>);

/// Where an image is, inside its border of one texel.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub page: u32,
    /// That of the page.
    pub side: u16,
    pub corner: [u16; 2],
    pub size: [u16; 2],
    /// How many texels a patch shows along each side.
    pub shown: [f32; 2],
}

struct Image {
    slot: Slot,
    id: AllocId,
    last_used: u64,
}

struct Page {
    side: usize,
    allocator: AtlasAllocator,
    texels: Vec<[u8; 4]>,
    dirty: Vec<Box2D<usize>>,
    is_new: bool,
    /// The frame in which its images moved to a larger page. That frame may still draw from it.
    outgrown: Option<u64>,
}

pub(super) enum Change {
    Freed,
    New,
    /// The range is of [`Pages::dirty_texels`].
    Dirty(Box2D<usize>, Range<usize>),
}

pub(super) struct Pages {
    pub first_side: usize,
    pub frame: u64,
    /// What [`Self::collect_changes`] found.
    pub changes: Vec<(usize, Change)>,
    pub dirty_texels: Vec<[u8; 4]>,
    /// The pictures that have an image for every rung that motion passes.
    pub stocked: FxHashSet<u64>,
    /// The size at which each filtered picture was first seen.
    pub first_rungs: FxHashMap<u64, Rung>,
    pub counts: Stats,
    pages: Vec<Option<Page>>,
    freed: Vec<usize>,
    images: FxHashMap<ImageKey, Image>,
    /// Once this frame has searched: images with their last use, the oldest last.
    victims: Option<Vec<(u64, ImageKey)>>,
    last_side: usize,
    budget: usize,
}

impl Pages {
    pub fn new(budget: usize) -> Self {
        // The pages that a page has outgrown come to a third of its four bytes a texel.
        let last_side = 1_usize << (budget / 16 * 3).isqrt().clamp(256, SIDES[1]).ilog2();
        Self {
            first_side: last_side.min(SIDES[0]),
            last_side,
            first_rungs: FxHashMap::default(),
            frame: STALE_FRAMES,
            changes: Vec::new(),
            dirty_texels: Vec::new(),
            stocked: FxHashSet::default(),
            counts: Stats::default(),
            pages: Vec::new(),
            freed: Vec::new(),
            images: FxHashMap::default(),
            victims: None,
            budget: budget.max(4 * last_side * last_side),
        }
    }

    pub fn count(&self) -> usize {
        self.pages.iter().flatten().count()
    }

    pub fn bytes(&self) -> usize {
        self.pages
            .iter()
            .flatten()
            .map(|page| size_of_val(&*page.texels))
            .sum()
    }

    pub fn image_count(&self) -> usize {
        self.images.len()
    }

    pub fn texels(&self, page: usize) -> &[[u8; 4]] {
        self.pages[page].as_ref().map_or(&[], |page| &page.texels)
    }

    pub fn holds(&self, key: &ImageKey) -> bool {
        self.images.contains_key(key)
    }

    /// Keeps the image where it is until the frame ends.
    #[inline]
    pub fn find(&mut self, key: &ImageKey) -> Option<Slot> {
        let image = self.images.get_mut(key)?;
        image.last_used = self.frame;
        Some(image.slot)
    }

    /// Room for an image, which the caller must [write](Self::write). One that this frame does
    /// not need gets none over the budget.
    pub fn reserve(
        &mut self,
        key: ImageKey,
        size: [usize; 2],
        shown: [f32; 2],
        is_needed: bool,
    ) -> Option<Slot> {
        if size[0].max(size[1]) + 2 > self.first_side {
            return None;
        }
        let age = if is_needed { 1 } else { STALE_FRAMES };
        let last_used = self.frame - u64::from(!is_needed);
        loop {
            if let Some(slot) = self.place(key, size.map(|side| side as u16), shown, last_used) {
                if !is_needed && let Some(victims) = &mut self.victims {
                    victims.insert(0, (last_used, key));
                }
                return Some(slot);
            }
            let largest = self.pages.iter().flatten().map(|page| page.side).max();
            let side = largest.map_or(self.first_side, |side| self.last_side.min(2 * side));
            let bytes = self.bytes() + 4 * side * side;
            if bytes > self.budget && self.evict_some(self.frame - age) {
                continue;
            }
            if bytes > self.budget && !(is_needed && bytes <= MAX_BYTES) {
                return None;
            }
            self.add_page(side);
        }
    }

    fn place(
        &mut self,
        key: ImageKey,
        size: [u16; 2],
        shown: [f32; 2],
        last_used: u64,
    ) -> Option<Slot> {
        let padded = size2(i32::from(size[0]) + 2, i32::from(size[1]) + 2);
        self.pages.iter_mut().enumerate().find_map(|(index, page)| {
            let page = page.as_mut().filter(|page| page.outgrown.is_none())?;
            let Allocation { id, rectangle } = page.allocator.allocate(padded)?;
            let slot = Slot {
                page: index as u32,
                side: page.side as u16,
                corner: rectangle.min.to_array().map(|at| at as u16 + 1),
                size,
                shown,
            };
            self.images.insert(
                key,
                Image {
                    slot,
                    id,
                    last_used,
                },
            );
            Some(slot)
        })
    }

    /// The border repeats the edges, for samplers that stray beyond a triangle.
    pub fn write(&mut self, slot: Slot, texels: &[[u8; 4]]) {
        let Some(page) = &mut self.pages[slot.page as usize] else {
            return;
        };
        let [left, top] = slot.corner.map(|at| usize::from(at) - 1);
        let [width, height] = slot.size.map(usize::from);
        for y in 0..height + 2 {
            let source = &texels[(y.clamp(1, height) - 1) * width..][..width];
            let row = &mut page.texels[(top + y) * page.side + left..][..width + 2];
            row[1..=width].copy_from_slice(source);
            (row[0], row[width + 1]) = (source[0], source[width - 1]);
        }
        let corner = point(left, top);
        page.dirty
            .push(Box2D::new(corner, corner + vector(width + 2, height + 2)));
    }

    /// One of an image's rows.
    pub fn row(&self, slot: Slot, y: usize) -> &[[u8; 4]] {
        let [left, top] = slot.corner.map(usize::from);
        &self.texels(slot.page as usize)[(top + y) * usize::from(slot.side) + left..]
            [..slot.size[0].into()]
    }

    /// Adds a page, and moves to it the images of any smaller one.
    fn add_page(&mut self, side: usize) {
        for page in self
            .pages
            .iter_mut()
            .flatten()
            .filter(|page| page.side < side)
        {
            page.outgrown.get_or_insert(self.frame);
            page.allocator.clear();
        }
        let page = Some(Page {
            side,
            allocator: AtlasAllocator::new(size2(side as i32, side as i32)),
            texels: vec![[0; 4]; side * side],
            dirty: Vec::new(),
            is_new: true,
            outgrown: None,
        });
        match self.pages.iter_mut().find(|page| page.is_none()) {
            Some(vacant) => *vacant = page,
            None => self.pages.push(page),
        }
        let is_left = |_: &ImageKey, image: &mut Image| usize::from(image.slot.side) < side;
        let mut moving = Vec::from_iter(self.images.extract_if(is_left));
        moving.sort_unstable_by_key(|(_, image)| Reverse(image.slot.size[1]));
        for (
            key,
            Image {
                slot: old,
                last_used,
                ..
            },
        ) in moving
        {
            let rows = (0..old.size[1].into()).flat_map(|y| self.row(old, y));
            let texels = Vec::from_iter(rows.copied());
            if let Some(slot) = self.place(key, old.size, old.shown, last_used) {
                self.write(slot, &texels);
            }
        }
    }

    /// Drops some of the images that were last used in `frame` or before, if there are any.
    fn evict_some(&mut self, frame: u64) -> bool {
        let mut victims = self.victims.take().unwrap_or_else(|| {
            let ages = self
                .images
                .iter()
                .map(|(key, image)| (image.last_used, *key));
            let mut victims: Vec<_> = ages.filter(|&(used, _)| used < self.frame).collect();
            victims.sort_unstable_by_key(|&(used, _)| Reverse(used));
            victims
        });
        let before = victims.len();
        // An eighth at a time frees whole shelves.
        for _ in 0..before.div_ceil(8) {
            if let Some((_, key)) = victims.pop_if(|(used, _)| *used <= frame)
                && self
                    .images
                    .get(&key)
                    .is_some_and(|image| image.last_used <= frame)
            {
                self.evict(&key);
            }
        }
        self.victims.insert(victims).len() < before
    }

    fn evict(&mut self, key: &ImageKey) {
        if let Some(image) = self.images.remove(key)
            && let Some(page) = &mut self.pages[image.slot.page as usize]
        {
            page.allocator.deallocate(image.id);
            self.stocked.remove(&key.0);
            if key.1 == self.first_rungs.get(&key.0).map(|&rung| [rung; 2]) {
                self.first_rungs.remove(&key.0);
            }
            self.counts.evicted += 1;
        }
    }

    /// Drops images, and the pages that this leaves empty.
    fn evict_if(&mut self, condemned: impl Fn(&ImageKey, &Image) -> bool) {
        let images = self
            .images
            .iter()
            .filter(|(key, image)| condemned(key, image));
        for key in Vec::from_iter(images.map(|(key, _)| *key)) {
            self.evict(&key);
        }
        self.free_if(|page| page.allocator.is_empty());
    }

    fn free_if(&mut self, condemned: impl Fn(&Page) -> bool) {
        for (index, page) in self.pages.iter_mut().enumerate() {
            if page.take_if(|page| condemned(page)).is_some() {
                self.freed.push(index);
            }
        }
    }

    pub fn clear(&mut self) {
        self.evict_if(|_, _| true);
    }

    /// Lets the last frame's images go, and gives back memory that is not needed.
    pub fn begin_frame(&mut self) {
        self.frame += 1;
        self.victims = None;
        let (frame, bytes) = (self.frame, self.bytes());
        if bytes > self.budget && frame.is_multiple_of(4) {
            self.evict_if(|_, image| image.last_used + 2 < frame);
            self.drop_sparse_pages();
        } else if bytes > self.budget / 4 && frame.is_multiple_of(IDLE_FRAMES) {
            // A picture that is in use keeps the images of its other rungs.
            let images = self.images.iter();
            let recent = images.filter(|(_, image)| image.last_used + IDLE_FRAMES > frame);
            let in_use: FxHashSet<u64> = recent.map(|(key, _)| key.0).collect();
            self.evict_if(|key, _| !in_use.contains(&key.0));
            self.first_rungs.retain(|name, _| in_use.contains(name));
            self.dirty_texels = Vec::new();
        }
    }

    /// Of the pages over the budget, drops those whose images would fit on the others.
    fn drop_sparse_pages(&mut self) {
        let pages = self.pages.iter().enumerate();
        let mut fullness: Vec<_> = pages
            .filter_map(|(index, page)| {
                Some((page.as_ref()?.allocator.allocated_space() as usize, index))
            })
            .collect();
        fullness.sort_unstable_by_key(|&(texels, _)| Reverse(texels));
        let texels: usize = fullness.iter().map(|&(texels, _)| texels).sum();
        let needed = (4 * texels).div_ceil(self.last_side.pow(2));
        let affordable = self.budget / (4 * self.last_side.pow(2));
        if let Some(sparse) = fullness.get(needed.max(affordable)..) {
            let is_sparse = |page| sparse.iter().any(|&(_, index)| index == page);
            self.evict_if(|_, image| is_sparse(image.slot.page as usize));
        }
    }

    /// Lists what has happened since the last call.
    pub fn collect_changes(&mut self) {
        self.changes.clear();
        self.dirty_texels.clear();
        // An outgrown page waits for a frame that has changes anyway.
        if self
            .pages
            .iter()
            .flatten()
            .any(|page| !page.dirty.is_empty())
        {
            let frame = self.frame;
            self.free_if(|page| page.outgrown.is_some_and(|outgrown| outgrown < frame));
        }
        let freed = self.freed.drain(..).map(|page| (page, Change::Freed));
        self.changes.extend(freed);
        for (index, page) in self.pages.iter_mut().enumerate() {
            let Some(page) = page else { continue };
            if mem::take(&mut page.is_new) {
                page.dirty.clear();
                self.changes.push((index, Change::New));
                self.counts.uploaded_bytes += size_of_val(&*page.texels) as u64;
            }
            page.dirty
                .sort_unstable_by_key(|area| (area.min.y, area.min.x));
            page.dirty.dedup_by(|next, joined| {
                let both = joined.union(next);
                let is_worth = both.area() <= joined.area() + 2 * next.area() + SPARE_TEXELS;
                if is_worth {
                    *joined = both;
                }
                is_worth
            });
            for area in page.dirty.drain(..) {
                let start = self.dirty_texels.len();
                for y in area.y_range() {
                    let row = &page.texels[y * page.side..];
                    self.dirty_texels.extend_from_slice(&row[area.x_range()]);
                }
                let texels = start..self.dirty_texels.len();
                self.changes.push((index, Change::Dirty(area, texels)));
            }
        }
        self.counts.uploaded_bytes += size_of_val(&*self.dirty_texels) as u64;
    }
}
