//! Makes a batch's missing meshes, with less detail if their images would be too many.

use std::{hint::black_box, mem, ops::Range};

use lyon::geom::Box2D;

use super::{
    mesh::{Block, MeshId, Meshes, Overload},
    placement::{Placer, Scratch},
};
use crate::{
    atlas::store::Store,
    text::{Layout, Line},
};

/// The most new quads in one batch.
const MAX_QUADS: usize = 1 << 22;
/// The most texels across a glyph, at each attempt after the first.
const DETAILS: [f64; 9] = [16_384.0, 4096.0, 1024.0, 256.0, 64.0, 32.0, 16.0, 8.0, 4.0];
/// The frames after which a mesh with less detail is tried in full again.
const OVERLOAD_FRAMES: u64 = 256;

/// The orders whose layouts are fetched together.
const READ_AHEAD: usize = 16;

/// What a mesh is made from.
pub(super) struct Order<'a> {
    pub layout: &'a Layout,
    pub lines: Range<usize>,
    pub block: Block,
    /// The part of mesh space to fill.
    pub region: Box2D<f64>,
}

impl Order<'_> {
    /// Brings a label into the processor's cache. Done for several in a row, the waits overlap.
    #[inline]
    fn read_ahead(&self) {
        let line = self.layout.lines().get(self.lines.start);
        let run = line.and_then(|line| line.runs().first());
        let glyphs = run.map_or(&[][..], |run| run.glyphs());
        black_box((
            self.layout.looks().is_empty(),
            line.map(|line| line.backgrounds.len() + line.icons.len()),
            run.map(|run| run.color()),
            [glyphs.first(), glyphs.last()].map(|glyph| glyph.map(|glyph| glyph.id)),
        ));
    }
}

pub(super) struct Builder<'a> {
    pub store: &'a mut Store,
    pub meshes: &'a mut Meshes,
    pub scratch: &'a mut Scratch,
    pub hinting_limit: f32,
}

/// How an attempt is going.
struct Attempt {
    detail: Option<f64>,
    /// The most texels across a glyph that it has met.
    broadest: f64,
    /// The quads that the batch may still add, and how many of those wait for their sprites.
    room: usize,
    awaited: usize,
    overload: Overload,
    /// Whether all the images have been made that there was time for.
    makes_do: bool,
    is_provisional: bool,
}

impl Builder<'_> {
    /// Fills the meshes. Text whose images are all in the atlas never loses detail.
    /// Returns whether any lacks images that there was no time for.
    pub fn build(&mut self, orders: Vec<(MeshId, Order)>, target: [u32; 2]) -> bool {
        let mut attempt = Attempt {
            detail: None,
            broadest: 0.0,
            room: MAX_QUADS,
            awaited: 0,
            overload: Overload {
                meshes: 0,
                target,
                until_frame: self.meshes.frame + OVERLOAD_FRAMES,
            },
            makes_do: false,
            is_provisional: false,
        };
        self.fill_all(orders, &mut attempt);
        self.store.put_off_the_rest();
        attempt.is_provisional
    }

    fn fill_all(&mut self, mut orders: Vec<(MeshId, Order)>, attempt: &mut Attempt) {
        let mut details = DETAILS.into_iter();
        loop {
            let mut rest = mem::take(&mut orders).into_iter();
            while !rest.as_slice().is_empty() {
                rest.as_slice()
                    .iter()
                    .take(READ_AHEAD)
                    .for_each(|(_, order)| order.read_ahead());
                let next = rest.by_ref().take(READ_AHEAD);
                orders.extend(next.filter(|(id, order)| !self.fill(*id, order, attempt)));
            }
            if orders.is_empty() && self.store.is_complete() {
                return;
            }
            // The rest have only asked for their sprites, and are placed again once those exist.
            attempt.awaited = 0;
            if self.draw_missing() {
                attempt.makes_do = true;
                return orders.iter().for_each(|(id, order)| {
                    self.fill(*id, order, attempt);
                });
            }
            if attempt.detail.is_none() {
                self.store.counts.degraded += 1;
                attempt.overload.meshes = orders.len() as u32;
            }
            let helps = |detail: &f64| *detail < attempt.broadest || Placer::is_coarse(*detail);
            attempt.detail = details.find(helps);
            if attempt.detail.is_none() {
                return orders
                    .iter()
                    .for_each(|(id, order)| self.leave_out(*id, order, attempt));
            }
        }
    }

    /// Asks for the sprites of text that may be drawn later.
    pub fn warm(&mut self, order: &Order) {
        Placer::new(
            self.store,
            self.scratch,
            order.layout,
            &order.block,
            order.region,
        )
        .warming()
        .place(order.lines.clone(), self.hinting_limit);
    }

    /// Makes as many of the sprites that warming asked for as the budget allows.
    pub fn finish_warming(&mut self) {
        let now = self.store.now;
        self.store
            .draw_what_fits(|sprites| self.meshes.mark_needed(sprites, now));
        self.meshes.drop_broken(self.store);
    }

    /// Returns whether the mesh is done with, and otherwise has asked for the sprites it lacks.
    fn fill(&mut self, id: MeshId, order: &Order, attempt: &mut Attempt) -> bool {
        let room = attempt.room - attempt.awaited;
        let placed = Placer::new(
            self.store,
            self.scratch,
            order.layout,
            &order.block,
            order.region,
        )
        .limited(attempt.detail, room)
        .making_do(attempt.makes_do)
        .place(order.lines.clone(), self.hinting_limit);
        attempt.broadest = attempt.broadest.max(placed.broadest);
        if placed.quads > room {
            attempt.room = attempt.awaited;
            self.leave_out(id, order, attempt);
            return true;
        }
        if !placed.is_complete {
            attempt.awaited += placed.quads;
            return false;
        }
        attempt.room -= placed.quads;
        self.store.counts.placed += placed.glyphs;
        let Scratch {
            quads,
            sprites,
            letters,
            ..
        } = &self.scratch;
        self.meshes.fill(id, quads, placed.layer_ends, sprites);
        self.meshes[id].translucent |= placed.translucent;
        self.meshes[id].letters.clone_from(letters);
        self.meshes[id].overload = attempt.detail.map(|_| attempt.overload);
        if placed.is_provisional {
            self.meshes.make_fleeting(id);
            attempt.is_provisional = true;
        }
        true
    }

    fn draw_missing(&mut self) -> bool {
        let (now, evicted) = (self.store.now, self.store.counts.evicted);
        let fits = self
            .store
            .draw_missing(|sprites| self.meshes.mark_needed(sprites, now));
        if self.store.counts.evicted > evicted {
            self.meshes.drop_broken(self.store);
        }
        if !fits {
            self.scratch.forget_sprites();
        }
        fits
    }

    fn leave_out(&mut self, id: MeshId, order: &Order, attempt: &Attempt) {
        let runs = order.layout.lines()[order.lines.clone()]
            .iter()
            .flat_map(Line::runs);
        self.store.counts.failed += runs.map(|run| run.glyphs().len() as u64).sum::<u64>();
        // Unlike lost detail, lost text is tried again in every frame.
        self.meshes[id].overload = Some(Overload {
            until_frame: 0,
            ..attempt.overload
        });
    }
}
