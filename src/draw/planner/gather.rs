//! Finds the meshes of each item, and orders those that are missing.

use std::{mem, ops::Range};

use lyon::geom::Box2D;

use super::Planner;
use crate::{
    draw::{
        building::Order,
        item::Item,
        lens::{Lens, MeshSpace, everywhere, stretch},
        letters::Scripted,
        mesh::{Block, Key, MeshId},
        screen::Screen,
        view::View,
    },
    text::{Line, Rect},
};

/// The lines of one mesh. Fewer would mean more work for each frame; more, longer pauses while
/// scrolling.
const BLOCK: usize = 16;
/// The least that is prepared beyond the edges of what is seen of small text, in pixels.
const MIN_MARGIN: f64 = 1024.0;
/// The most texels over which a block of filtered text is made whole, however little is seen.
const MAX_WHOLE_TEXELS: f64 = (1 << 25) as f64;

/// What a batch's items leave to be done.
#[derive(Default)]
pub(super) struct Gathered<'a> {
    pub orders: Vec<(MeshId, Order<'a>)>,
    /// It has these meshes, at their places in `uses`, but only with less detail.
    degraded: Vec<(usize, Order<'a>)>,
    /// By the places of their poses.
    pub scripted: Vec<(usize, Scripted<'a>)>,
}

impl Planner {
    pub(super) fn add_item<'a>(
        &mut self,
        item: &Item<'a>,
        screen: &Screen,
        gathered: &mut Gathered<'a>,
    ) {
        if !item.script.is_empty() {
            return self.add_scripted(*item, screen, gathered);
        }
        if let Some(view) = View::new(item, screen, false) {
            let first = self.uses.len();
            self.add_blocks(item, &view, screen, gathered);
            self.end_item(&view, first);
        }
    }

    #[cold]
    fn add_scripted<'a>(
        &mut self,
        mut item: Item<'a>,
        screen: &Screen,
        gathered: &mut Gathered<'a>,
    ) {
        let Some(script) = item.script.needed_for(item.layout) else {
            return;
        };
        item.script = script;
        if script.is_empty() {
            return self.add_item(&item, screen, gathered);
        }
        let Some(view) = View::new(&item, screen, false) else {
            return;
        };
        let first = self.uses.len();
        let mut blocks = self.add_blocks(&item, &view, screen, gathered);
        let own_meshes = self.uses.len() - first;
        let to_mesh = MeshSpace::new(&view.lens, &item.effects).to_mesh;
        let (is_fitted, mut moving) = (matches!(view.lens, Lens::Fitted(_)), to_mesh);
        if is_fitted && own_meshes > 0 && script.may_move(item.layout) {
            let item = item.for_moving_letters();
            if let Some(view) = View::new(&item, screen, false) {
                let more = self.add_blocks(&item, &view, screen, gathered);
                blocks = blocks.start.min(more.start)..blocks.end.max(more.end);
                moving = MeshSpace::new(&view.lens, &item.effects).to_mesh;
            }
        }
        if own_meshes > 0 {
            let scripted = Scripted {
                layout: item.layout,
                script,
                lines: BLOCK * blocks.start..BLOCK * blocks.end,
                to_mesh,
                own_meshes,
                from_moving: moving.inverse().unwrap_or(moving),
                is_fitted,
                shifts_by_pixels: item.magnification > 1 || item.layout.keeps_to_pixels(),
            };
            gathered.scripted.push((self.list.poses.len(), scripted));
        }
        self.end_item(&view, first);
    }

    #[inline]
    fn end_item(&mut self, view: &View, first_use: usize) {
        if self.uses.len() > first_use {
            self.list.poses.push(view.pose);
            self.item_ends.push(self.uses.len() as u32);
        }
    }

    /// Returns a range that has all the blocks that were added.
    #[inline(always)]
    fn add_blocks<'a>(
        &mut self,
        item: &Item<'a>,
        view: &View,
        screen: &Screen,
        gathered: &mut Gathered<'a>,
    ) -> Range<usize> {
        let layout = item.layout;
        if layout.line_count() <= BLOCK {
            let part = (view.lens.clone(), view.visible);
            self.add_block(item, (0, layout.ink()), part, screen, gathered);
            return 0..1;
        }
        self.add_blocks_in_view(item, view, screen, gathered)
    }

    #[inline(never)]
    fn add_blocks_in_view<'a>(
        &mut self,
        item: &Item<'a>,
        view: &View,
        screen: &Screen,
        gathered: &mut Gathered<'a>,
    ) -> Range<usize> {
        let lines = item
            .layout
            .lines_touching(MeshSpace::new(&view.lens, &item.effects).reaching(&view.visible));
        let blocks = lines.start / BLOCK..lines.end.div_ceil(BLOCK);
        for index in blocks.clone() {
            let ink = ink_of(item, index);
            if let Some(part) = view.of_part(item, ink, false) {
                self.add_block(item, (index, ink), part, screen, gathered);
            }
        }
        blocks
    }

    #[inline(always)]
    fn add_block<'a>(
        &mut self,
        item: &Item<'a>,
        (index, ink): (usize, Rect),
        (lens, visible): (Lens, Box2D<f64>),
        screen: &Screen,
        gathered: &mut Gathered<'a>,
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

        if let Key::Block(block) = key {
            self.order_block(
                item,
                block,
                [extent, visible],
                [cached, usable],
                screen,
                gathered,
            );
        }
    }

    /// For a block whose mesh is missing, too small or short of detail.
    #[inline(never)]
    fn order_block<'a>(
        &mut self,
        item: &Item<'a>,
        block: Block,
        [extent, visible]: [Box2D<f64>; 2],
        [cached, usable]: [Option<MeshId>; 2],
        screen: &Screen,
        gathered: &mut Gathered<'a>,
    ) {
        let lines = lines_of(item, block.index as usize);
        let region = self.region(
            item,
            &item.layout.lines()[lines.clone()],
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
                gathered.degraded.push((self.uses.len(), order));
                id
            }
            None => self.order(order, gathered),
        };
        self.uses.push(id);
    }

    fn order<'a>(&mut self, order: Order<'a>, gathered: &mut Gathered<'a>) -> MeshId {
        self.meshes.watch(order.layout);
        let key = Key::Block(order.block.clone());
        let id = self
            .meshes
            .insert(Some(key), order.block.layout, self.store.now);
        self.meshes[id].covered = order.region;
        gathered.orders.push((id, order));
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

    /// Orders again, in full, the meshes with less detail if half of their company has gone.
    pub(super) fn retry_degraded(&mut self, gathered: &mut Gathered) {
        let company = gathered.degraded.len();
        for (place, order) in mem::take(&mut gathered.degraded) {
            let overload = self.meshes[self.uses[place]].overload;
            if overload.is_some_and(|overload| 2 * company <= overload.meshes as usize) {
                self.uses[place] = self.order(order, gathered);
            }
        }
    }

    /// Asks for the sprites that an item would need in full view.
    pub(super) fn warm_item(&mut self, item: &Item, screen: &Screen) {
        let moves = item.script.may_move(item.layout);
        let smooth = moves.then(|| item.for_moving_letters());
        for item in [item].into_iter().chain(&smooth) {
            let Some(view) = View::new(item, screen, true) else {
                continue;
            };
            self.list.needs.sampling |= view.pose.magnification == 0;
            for index in 0..item.layout.lines().len().div_ceil(BLOCK) {
                if let Some((lens, _)) = view.of_part(item, ink_of(item, index), true) {
                    self.builder().warm(&Order {
                        layout: item.layout,
                        lines: lines_of(item, index),
                        block: block(item, index, lens),
                        region: everywhere(),
                    });
                }
            }
        }
    }
}

#[inline]
fn block(item: &Item, index: usize, lens: Lens) -> Block {
    Block {
        layout: item.layout.id(),
        index: index as u32,
        lens,
        effects: item.effects,
        is_by_letter: !item.script.is_empty(),
        is_for_moving_letters: item.is_for_moving_letters,
    }
}

fn lines_of(item: &Item, block: usize) -> Range<usize> {
    block * BLOCK..item.layout.lines().len().min((block + 1) * BLOCK)
}

fn ink_of(item: &Item, block: usize) -> Rect {
    let lines = &item.layout.lines()[lines_of(item, block)];
    lines
        .iter()
        .fold(Rect::default(), |all, line| all.union(line.ink))
}
