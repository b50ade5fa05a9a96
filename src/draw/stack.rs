//! Translucent text as one picture.
//!
//! Blending translucent quads one by one darkens them where they overlap. So their space is cut
//! into cells that do not overlap, and each cell becomes a *stack*: one quad that lists those that
//! touch it. A reader composes these members for each pixel, and blends the result once.
//!
//! ```text
//!   ┌───┐                    ┌───┬──┐
//!   │ a┌┼──┐┌──┐     ──▶     │a b│b │┌──┐
//!   └──┼┘b ││c │             │   │  ││c │
//!      └───┘└──┘             └───┴──┘└──┘
//! ```
//!
//! No image is made, and the stacks do not depend on the tint, so a fade reuses them.

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    ops::Range,
};

use lyon::geom::{Box2D, Vector, vector};

use super::{
    layer::{GROUPS, LAYERS},
    mesh::{Key, MeshId, Meshes},
    quad::Quad,
};
use crate::atlas::sprite::Kind;

/// A cell with no more members than this is not cut again.
const FEW_MEMBERS: usize = 6;
/// The most members of a stack, as in `shaders/sampling.wgsl`. Any more go into another above it.
const MAX_MEMBERS: usize = 256;
/// The most cells that a quad is listed in, on average.
const MAX_COPIES: usize = 6;

#[derive(Default)]
pub(super) struct Stacker {
    /// The quads that are being cut into cells, from the bottom up, and their bounds.
    sources: Vec<Quad>,
    bounds: Vec<Box2D<f32>>,
    /// The members of the cell that is being cut, after those of the cells that it is part of.
    lists: Vec<u32>,
    edges: Vec<f32>,
    /// The new mesh. Until it is finished, a stack's offset is that into `members`.
    drawn: Vec<Quad>,
    members: Vec<Quad>,
    sprites: Vec<u32>,
    is_on_grid: bool,
    has_overlap: bool,
}

impl Stacker {
    /// One mesh for an item's, in which the whole, or else each translucent group, is stacked.
    pub fn stacked(
        &mut self,
        meshes: &mut Meshes,
        ids: &[MeshId],
        whole: bool,
        now: u64,
    ) -> MeshId {
        let mut hasher = DefaultHasher::new();
        ids.iter()
            .for_each(|&id| meshes[id].serial.hash(&mut hasher));
        let key = (!meshes[ids[0]].is_fleeting())
            .then(|| Key::Stacked(hasher.finish() ^ u64::from(whole)));
        if let Some(id) = key.as_ref().and_then(|key| meshes.find(key, now)) {
            return id;
        }
        self.drawn.clear();
        self.members.clear();
        if whole {
            self.add(meshes, ids, 0..LAYERS, true);
        } else {
            let translucent = ids
                .iter()
                .fold(0, |bits, &id| bits | meshes[id].translucent);
            for (group, layers) in GROUPS.into_iter().enumerate() {
                self.add(meshes, ids, layers, translucent & 1 << group != 0);
            }
        }
        let count = self.drawn.len();
        for (index, quad) in self.drawn.iter_mut().enumerate() {
            if quad.kind == Kind::Stack {
                *quad = quad.with_members_after(count - index);
            }
        }
        self.drawn.append(&mut self.members);
        self.sprites.clear();
        self.sprites
            .extend(ids.iter().flat_map(|&id| &meshes[id].sprites));
        let id = meshes.insert(key, meshes[ids[0]].layout, now);
        meshes.fill(id, &self.drawn, [count as u32; LAYERS], &self.sprites);
        id
    }

    fn add(&mut self, meshes: &Meshes, ids: &[MeshId], layers: Range<usize>, is_stacked: bool) {
        self.sources.clear();
        for (layer, mesh) in
            layers.flat_map(|layer| ids.iter().map(move |&id| (layer, &meshes[id])))
        {
            let quads = mesh.layer(layer);
            self.sources
                .extend_from_slice(&mesh.quads[quads.start as usize..quads.end as usize]);
        }
        let before = (self.drawn.len(), self.members.len());
        self.has_overlap = false;
        if is_stacked && self.sources.len() > 1 {
            self.is_on_grid = !self.sources.iter().all(Quad::is_filtered);
            self.bounds.clear();
            let bounds = self
                .sources
                .iter()
                .map(|quad| Box2D::from_points(quad.corners()));
            match self.is_on_grid {
                true => self.bounds.extend(bounds.map(|bounds| bounds.round_out())),
                false => self.bounds.extend(bounds),
            }
            self.lists.clear();
            self.lists.extend(0..self.sources.len() as u32);
            let everywhere = Box2D::zero().inflate(f32::MAX / 4.0, f32::MAX / 4.0);
            self.cut(everywhere, 0, MAX_COPIES * self.sources.len());
        }
        if !self.has_overlap {
            self.drawn.truncate(before.0);
            self.members.truncate(before.1);
            self.drawn.extend_from_slice(&self.sources);
        }
    }

    /// Makes stacks, with at most `copies` members in all, of the list from `first` to its end.
    fn cut(&mut self, cell: Box2D<f32>, first: usize, copies: usize) {
        let end = self.lists.len();
        let bounds = self.lists[first..]
            .iter()
            .map(|&quad| self.bounds[quad as usize]);
        let Some(cell) = bounds
            .reduce(|a, b| a.union(&b))
            .and_then(|all| all.intersection(&cell))
        else {
            return;
        };
        let best = (end - first > FEW_MEMBERS).then(|| {
            let cuts = [0, 1].map(|axis| self.try_cut(&cell, first, axis));
            cuts.into_iter().min_by_key(|(_, [a, b])| *a.max(b))
        });
        let is_worth = |[a, b]: [usize; 2]| 8 * a.max(b) <= 7 * (end - first) && a + b <= copies;
        let Some((halves, counts)) = best.flatten().filter(|(_, counts)| is_worth(*counts)) else {
            return self.finish(cell, first);
        };
        for (half, count) in halves.into_iter().zip(counts) {
            for index in first..end {
                let quad = self.lists[index];
                if self.bounds[quad as usize].intersects(&half) {
                    self.lists.push(quad);
                }
            }
            let share = copies as u64 * count as u64 / (counts[0] + counts[1]).max(1) as u64;
            self.cut(half, end, share as usize);
            self.lists.truncate(end);
        }
    }

    /// The halves of a cut where the middle member starts, and how many members touch each.
    fn try_cut(
        &mut self,
        cell: &Box2D<f32>,
        first: usize,
        axis: usize,
    ) -> ([Box2D<f32>; 2], [usize; 2]) {
        let bounds = self.lists[first..]
            .iter()
            .map(|&quad| &self.bounds[quad as usize]);
        self.edges.clear();
        self.edges
            .extend(bounds.clone().map(|bounds| bounds.min.to_array()[axis]));
        let middle = self.edges.len() / 2;
        let edge = *self.edges.select_nth_unstable_by(middle, f32::total_cmp).1;
        let (mut before, mut after) = (*cell, *cell);
        match axis {
            0 => (before.max.x, after.min.x) = (edge.min(cell.max.x), edge.max(cell.min.x)),
            _ => (before.max.y, after.min.y) = (edge.min(cell.max.y), edge.max(cell.min.y)),
        }
        let touching = |half| {
            bounds
                .clone()
                .filter(|bounds| bounds.intersects(half))
                .count()
        };
        ([before, after], [touching(&before), touching(&after)])
    }

    fn finish(&mut self, cell: Box2D<f32>, first: usize) {
        let list = &self.lists[first..];
        let overlaps_earlier = |(index, &quad): (usize, &u32)| {
            let bounds = &self.bounds[quad as usize];
            list[..index]
                .iter()
                .any(|&other| bounds.intersects(&self.bounds[other as usize]))
        };
        self.has_overlap = self.has_overlap
            || list.len() > FEW_MEMBERS
            || list.iter().enumerate().any(overlaps_earlier);
        for list in list.chunks(MAX_MEMBERS) {
            let members = list.iter().map(|&quad| self.sources[quad as usize]);
            let margin = members
                .clone()
                .map(|quad| filter_reach(&quad))
                .reduce(Vector::max);
            let margin = margin.filter(|_| !self.is_on_grid).map(Vector::to_array);
            let stack = Quad::stack(cell, margin, list.len() as u16);
            self.drawn
                .push(stack.with_members_after(self.members.len()));
            self.members.extend(members);
        }
    }
}

/// How far a quad's filter can reach in mesh space, which is half a pixel at the least.
fn filter_reach(quad: &Quad) -> Vector<f32> {
    let ([across, down], edges) = (quad.sides(), quad.texel_edges());
    let texels = match quad.kind {
        Kind::Bar => -edges.min.to_vector(),
        _ => vector(1.0, 1.0) * f32::from(quad.gutter),
    };
    across.abs() * (texels.x / edges.width()) + down.abs() * (texels.y / edges.height())
}
