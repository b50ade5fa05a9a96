//! Meshes: the quads of a block of lines, which are kept from frame to frame.

use std::{
    hash::BuildHasher,
    ops::{Index, IndexMut, Range},
};

use lyon::geom::Box2D;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{effects::Effects, layer::LAYERS, lens::Lens, quad::Quad};
use crate::{
    atlas::{
        sprite::{Kind, Sprite},
        store::Store,
    },
    release::Releases,
    text::Layout,
};

/// The frames that an unused mesh is kept, once it has been reused. One that never was is likely
/// a step of an animation, and goes sooner.
const LIFETIME: [u64; 2] = [8, 600];
/// The most quads whose memory a vacant mesh keeps for the next, which spares labels allocating.
const RECYCLED_QUADS: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct MeshId(u32);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Block(Block),
    /// Other meshes, composed into stacks: a hash of their serial numbers and of what is stacked.
    Stacked(u64),
    /// Other meshes, in part: a hash of their serial numbers and of how much is shown.
    Revealed(u64),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Block {
    pub layout: u64,
    pub index: u32,
    pub lens: Lens,
    pub effects: Effects,
    /// Whether each quad belongs to one letter.
    pub is_by_letter: bool,
    /// Whether it has only the letters that animated tags move.
    pub is_for_moving_letters: bool,
}

/// What quads need of a shader, beyond gray pages on the pixel grid.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Needs {
    pub pictures: bool,
    pub lcd: bool,
    /// Filters, stacks or gradients.
    pub sampling: bool,
}

impl Needs {
    #[inline]
    pub fn of(quad: &Quad) -> Self {
        Self {
            pictures: quad.kind == Kind::Color,
            lcd: quad.kind == Kind::Lcd,
            sampling: quad.is_filtered() || quad.kind == Kind::Stack || quad.is_shaded,
        }
    }

    #[inline]
    pub fn add(&mut self, other: Self) {
        self.pictures |= other.pictures;
        self.lcd |= other.lcd;
        self.sampling |= other.sampling;
    }
}

/// Why a mesh has less detail than it should. It is made again once any of this has changed.
#[derive(Clone, Copy)]
pub(crate) struct Overload {
    /// How many meshes were missing at once.
    pub meshes: u32,
    pub target: [u32; 2],
    pub until_frame: u64,
}

#[derive(Default)]
pub(crate) struct Mesh {
    /// Missing once it is out of the index.
    key: Option<Key>,
    hash: u64,
    /// The mesh that was last found after this one.
    next: MeshId,
    /// The layers, and then the members of their stacks.
    pub quads: Vec<Quad>,
    layer_ends: [u32; LAYERS],
    /// Each quad's letter, in a block that is by letter.
    pub letters: Vec<u32>,
    /// Once each.
    pub sprites: Vec<u32>,
    /// The part of mesh space in which nothing is left out.
    pub covered: Box2D<f64>,
    pub needs: Needs,
    /// A bit for each group with a colour that is not opaque.
    pub translucent: u8,
    pub overload: Option<Overload>,
    /// Never used twice.
    pub serial: u64,
    pub layout: u64,
    /// Whether more than one batch has used it.
    pub is_reused: bool,
    /// For the reader: the name of a place where it has put a copy of the quads, and where in it.
    #[cfg(feature = "_wgpu")]
    pub copy: Option<(u64, u32)>,
    /// The batches that need its sprites to stay where they are.
    holds: u32,
    last_used: u64,
    last_frame: u64,
}

impl Mesh {
    /// Whether no later batch can find it.
    pub fn is_fleeting(&self) -> bool {
        self.key.is_none()
    }

    pub fn layer(&self, layer: usize) -> Range<u32> {
        layer
            .checked_sub(1)
            .map_or(0, |below| self.layer_ends[below])..self.layer_ends[layer]
    }

    pub fn all_layers(&self) -> Range<u32> {
        0..self.layer_ends[LAYERS - 1]
    }

    /// Leaves what [`Meshes::insert`] expects.
    fn empty(&mut self) {
        self.quads.clear();
        self.sprites.clear();
        self.letters.clear();
        if self.quads.capacity() > RECYCLED_QUADS {
            (self.quads, self.sprites, self.letters) = Default::default();
        }
        (self.layer_ends, self.covered, self.needs) = Default::default();
        (self.translucent, self.overload, self.is_reused) = Default::default();
        #[cfg(feature = "_wgpu")]
        self.copy.take();
    }

    /// Tells its sprites that they were needed as late as `time`.
    fn touch(&self, sprites: &mut [Sprite], time: u64) {
        for &index in &self.sprites {
            let sprite = &mut sprites[index as usize];
            sprite.last_used = sprite.last_used.max(time);
        }
    }
}

#[derive(Default)]
pub(crate) struct Meshes {
    slots: Vec<Mesh>,
    /// By the hash of the key alone, which keeps the table small enough for the processor's cache.
    index: FxHashMap<u64, MeshId>,
    last_found: MeshId,
    /// Out of the index, but perhaps still held.
    retired: Vec<MeshId>,
    vacant: Vec<MeshId>,
    dropped_layouts: Releases,
    /// In the slots that are not vacant.
    quad_count: usize,
    serial: u64,
    pub frame: u64,
}

impl Index<MeshId> for Meshes {
    type Output = Mesh;

    fn index(&self, id: MeshId) -> &Mesh {
        &self.slots[id.0 as usize]
    }
}

impl IndexMut<MeshId> for Meshes {
    fn index_mut(&mut self, id: MeshId) -> &mut Mesh {
        &mut self.slots[id.0 as usize]
    }
}

impl Meshes {
    pub fn bytes(&self) -> usize {
        self.quad_count * size_of::<Quad>()
    }

    /// Without the meshes that only wait for their batches to end.
    pub fn retained_bytes(&self) -> usize {
        let retired = self.retired.iter().map(|&id| size_of_val(&*self[id].quads));
        self.bytes() - retired.sum::<usize>()
    }

    /// Counts as a use, by the batch of time `now`.
    #[inline(always)]
    pub fn find(&mut self, key: &Key, now: u64) -> Option<MeshId> {
        // Frames mostly have their items in the same order, and then the index need not be read.
        let id = match self.slots.get(self.last_found.0 as usize) {
            Some(last) if self.has_key(last.next, key) => last.next,
            _ => self.look_up(key)?,
        };
        self.last_found = id;
        let (frame, mesh) = (self.frame, &mut self[id]);
        mesh.is_reused |= mesh.last_used < now;
        (mesh.last_used, mesh.last_frame) = (now, frame);
        Some(id)
    }

    #[inline(always)]
    fn has_key(&self, id: MeshId, key: &Key) -> bool {
        match self.slots.get(id.0 as usize) {
            Some(Mesh { key: Some(own), .. }) => own == key,
            _ => false,
        }
    }

    /// Also notes that the mesh follows the last one found.
    #[inline(never)]
    fn look_up(&mut self, key: &Key) -> Option<MeshId> {
        let id = self.index.get(&FxBuildHasher.hash_one(key)).copied();
        let id = id.filter(|&id| self.has_key(id, key))?;
        if let Some(last) = self.slots.get_mut(self.last_found.0 as usize) {
            last.next = id;
        }
        Some(id)
    }

    /// Makes the meshes of a layout go when it does.
    pub fn watch(&self, layout: &Layout) {
        self.dropped_layouts.watch(layout.identity());
    }

    /// A new mesh with no quads, in place of any other with its key. Without one, it is fleeting.
    pub fn insert(&mut self, key: Option<Key>, layout: u64, now: u64) -> MeshId {
        let id = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(Mesh::default());
            MeshId(self.slots.len() as u32 - 1)
        });
        self.serial += 1;
        let (serial, frame) = (self.serial, self.frame);
        let mesh = &mut self[id];
        (mesh.serial, mesh.layout, mesh.last_used, mesh.last_frame) = (serial, layout, now, frame);
        let hash = key.as_ref().map(|key| FxBuildHasher.hash_one(key));
        (mesh.key, mesh.hash) = (key, hash.unwrap_or_default());
        if let Some(old) = hash.map_or(Some(id), |hash| self.index.insert(hash, id)) {
            self[old].key = None;
            self.retired.push(old);
        }
        id
    }

    /// Takes a mesh out of the index, so that later batches make it again.
    pub fn make_fleeting(&mut self, id: MeshId) {
        let mesh = &mut self.slots[id.0 as usize];
        if mesh.key.take().is_some() {
            self.index.remove(&mesh.hash);
            self.retired.push(id);
        }
    }

    /// Gives a new mesh its quads, and the sprites that they show.
    pub fn fill(&mut self, id: MeshId, quads: &[Quad], layer_ends: [u32; LAYERS], sprites: &[u32]) {
        self.quad_count += quads.len();
        let mesh = &mut self[id];
        mesh.quads.extend_from_slice(quads);
        mesh.sprites.extend_from_slice(sprites);
        mesh.layer_ends = layer_ends;
        for quad in quads {
            mesh.needs.add(Needs::of(quad));
            mesh.translucent |= u8::from(quad.is_translucent()) << quad.group as u8;
        }
    }

    /// Keeps a mesh's sprites where they are, until as many calls of [`Self::release`].
    #[cfg(feature = "_wgpu")]
    pub fn hold(&mut self, id: MeshId) {
        self[id].holds += 1;
    }

    #[cfg(feature = "_wgpu")]
    pub fn release(&mut self, id: MeshId) {
        self[id].holds -= 1;
    }

    /// Tells the sprites when their meshes were last used, which is `now` for those that are held.
    /// Doing this only before eviction is what keeps retained text free of work for each glyph.
    pub fn mark_needed(&self, sprites: &mut [Sprite], now: u64) {
        for mesh in &self.slots {
            mesh.touch(sprites, if mesh.holds > 0 { now } else { mesh.last_used });
        }
    }

    /// Forgets the meshes that have lost a sprite. They are made again when they are next drawn.
    pub fn drop_broken(&mut self, store: &Store) {
        self.retire(|mesh| !mesh.sprites.iter().all(|&sprite| store.holds(sprite)));
    }

    /// Forgets the meshes of layouts that are gone, and those that have lain unused for too long.
    pub fn end_frame(&mut self, sprites: &mut [Sprite], max_bytes: usize) {
        self.frame += 1;
        let gone: FxHashSet<u64> = self.dropped_layouts.take().into_iter().collect();
        let (frame, is_full) = (self.frame, self.bytes() > max_bytes);
        if is_full || !gone.is_empty() || frame.is_multiple_of(LIFETIME[0]) {
            self.retire(|mesh| {
                let lifetime = if is_full {
                    2
                } else {
                    LIFETIME[usize::from(mesh.is_reused)]
                };
                frame - mesh.last_frame > lifetime || gone.contains(&mesh.layout)
            });
        }
        self.vacate(sprites);
    }

    /// Forgets every mesh, and frees those that are not held.
    #[cfg(feature = "_wgpu")]
    pub fn clear(&mut self, sprites: &mut [Sprite]) {
        self.retire(|_| true);
        self.vacate(sprites);
    }

    pub fn drop_scratch(&mut self) {
        for id in &self.vacant {
            self.slots[id.0 as usize] = Mesh::default();
        }
        if self.vacant.len() == self.slots.len() {
            (self.slots, self.vacant) = Default::default();
        }
        self.index.shrink_to_fit();
    }

    fn retire(&mut self, condemned: impl Fn(&Mesh) -> bool) {
        // In the order of the slots, which the processor can read ahead in, as it then can for the
        // meshes that take their places.
        for id in (0..self.slots.len() as u32).map(MeshId) {
            if !self[id].is_fleeting() && condemned(&self[id]) {
                self.make_fleeting(id);
            }
        }
    }

    fn vacate(&mut self, sprites: &mut [Sprite]) {
        let is_free = |id: &mut MeshId| self.slots[id.0 as usize].holds == 0;
        let first = self.vacant.len();
        self.vacant.extend(self.retired.extract_if(.., is_free));
        for id in &self.vacant[first..] {
            let mesh = &mut self.slots[id.0 as usize];
            mesh.touch(sprites, mesh.last_used);
            self.quad_count -= mesh.quads.len();
            mesh.empty();
        }
    }
}
