//! Meshes: the quads of a block of lines, which are kept from frame to frame.
//!
//! A mesh that anyone else holds is *pinned*: its sprites stay where they are.

use std::sync::{Arc, OnceLock};

use lyon::geom::Box2D;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    item::Effects,
    mark::{LAYERS, Layer},
    projection::Level,
    view::Flat,
};
use crate::{
    atlas::{
        quad::{FilteredQuad, Quad},
        store::{Sprite, Store},
    },
    raster::Exact,
    release::Releases,
    text::Layout,
};

/// The frames that an unused mesh is kept, once it has been reused. One that never was is likely
/// a step of an animation, and goes sooner.
const LIFETIME: [u64; 2] = [8, 600];

pub(crate) struct Mesh<T> {
    pub(crate) sprites: Vec<u32>,
    /// The part of mesh space in which nothing is left out.
    pub(crate) covered: Box2D<f64>,
    pub layers: OnceLock<[Layer; LAYERS]>,
    /// The quads, wherever the renderer keeps them.
    pub storage: OnceLock<T>,
}

impl<T> Mesh<T> {
    #[cfg(feature = "gpu")]
    pub fn has_filtered_quads(&self) -> bool {
        self.layers
            .get()
            .is_some_and(|[.., last]| last.filtered.end > 0)
    }

    fn bytes(&self) -> usize {
        self.layers.get().map_or(0, |[.., last]| {
            last.quads.end as usize * size_of::<Quad>()
                + last.filtered.end as usize * size_of::<FilteredQuad>()
        })
    }
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub layout: u64,
    pub block: usize,
    pub lens: Lens,
    pub effects: Effects,
}

/// As much of an item's transform as its quads depend on.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Lens {
    Flat(Flat),
    /// In a 3D scene, with one level for the whole block.
    Level(Level),
    /// In a 3D scene, too deep for one level.
    Perspective(Box<[Exact]>),
}

struct Entry<T> {
    mesh: Arc<Mesh<T>>,
    layout: u64,
    last_used: u64,
    last_frame: u64,
    is_reused: bool,
}

pub(crate) struct Meshes<T> {
    cache: FxHashMap<Key, Entry<T>>,
    /// Out of the cache, but perhaps still pinned.
    retired: Vec<Arc<Mesh<T>>>,
    released: Releases,
    frame: u64,
}

impl<T> Meshes<T> {
    pub fn new() -> Self {
        Self {
            cache: FxHashMap::default(),
            retired: Vec::new(),
            released: Releases::default(),
            frame: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.cache.values().map(|entry| entry.mesh.bytes()).sum()
    }

    pub fn get(&mut self, key: &Key, now: u64) -> Option<&Arc<Mesh<T>>> {
        let entry = self.cache.get_mut(key)?;
        (entry.last_used, entry.last_frame, entry.is_reused) = (now, self.frame, true);
        Some(&entry.mesh)
    }

    pub fn insert(&mut self, key: Key, mesh: Arc<Mesh<T>>, layout: &Layout, now: u64) {
        self.released.watch(layout.identity());
        let entry = Entry {
            mesh,
            layout: key.layout,
            last_used: now,
            last_frame: self.frame,
            is_reused: false,
        };
        self.retired
            .extend(self.cache.insert(key, entry).map(|old| old.mesh));
    }

    /// Tells the sprites when their meshes were last used, which is `now` for pinned ones.
    /// Doing this only before eviction is what keeps retained text free of work for each glyph.
    pub fn mark_needed(&self, sprites: &mut [Sprite], now: u64) {
        let cached = self
            .cache
            .values()
            .map(|entry| (&entry.mesh, entry.last_used));
        for (mesh, last_used) in cached.chain(self.retired.iter().map(|mesh| (mesh, 0))) {
            touch(mesh, sprites, if is_pinned(mesh) { now } else { last_used });
        }
    }

    /// Forgets the meshes that have lost a sprite. They are made again when they are next drawn.
    pub fn drop_broken(&mut self, store: &mut Store) {
        self.retire(store, |entry, store| {
            !entry.mesh.sprites.iter().all(|&sprite| store.holds(sprite))
        });
    }

    /// Forgets the meshes of layouts that are gone, and those that have lain unused for too long.
    pub fn end_frame(&mut self, store: &mut Store, max_bytes: usize) {
        self.frame += 1;
        let (frame, is_full) = (self.frame, self.bytes() > max_bytes);
        let gone: FxHashSet<u64> = self.released.take().into_iter().collect();
        self.retire(store, |entry, _| {
            let lifetime = if is_full {
                2
            } else {
                LIFETIME[usize::from(entry.is_reused)]
            };
            gone.contains(&entry.layout) || frame - entry.last_frame > lifetime
        });
    }

    pub fn clear(&mut self, store: &mut Store) {
        self.retire(store, |_, _| true);
    }

    fn retire(&mut self, store: &mut Store, condemned: impl Fn(&Entry<T>, &Store) -> bool) {
        self.cache.retain(|_, entry| {
            let is_condemned = condemned(entry, store);
            if is_condemned {
                touch(&entry.mesh, &mut store.sprites, entry.last_used);
                self.retired.push(entry.mesh.clone());
            }
            !is_condemned
        });
        self.retired.retain(is_pinned);
    }
}

fn is_pinned<T>(mesh: &Arc<Mesh<T>>) -> bool {
    Arc::strong_count(mesh) > 1
}

fn touch<T>(mesh: &Mesh<T>, sprites: &mut [Sprite], time: u64) {
    for &index in &mesh.sprites {
        let sprite = &mut sprites[index as usize];
        sprite.last_used = sprite.last_used.max(time);
    }
}
