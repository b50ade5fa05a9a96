//! Cutting an unhinted glyph into tiles, of which only those in view are made.

use std::sync::Arc;

use lyon::geom::{Box2D, Point, Vector, vector};

use super::Placer;
use crate::{
    atlas::{
        area::{Area, grid},
        recipe::{Maker, Recipe, Shape},
        sprite::Part,
    },
    draw::{lens::everywhere, level::Level, quad::Quad, treatment::Treatment},
    font::GlyphId,
    raster::{Exact, effects},
};

/// The side of a tile of a large glyph, gutters included.
const TILE: i32 = 128;
/// The largest glyph that is worth warming, in texels along a side.
const MAX_WARMED: i32 = 2048;
const MAX_RECENT: usize = 64;

/// A maker for tiles, and the one that makes their shapes.
#[derive(Clone)]
pub(super) struct Tiler {
    pub maker: Arc<Maker>,
    pub master: Arc<Maker>,
}

#[derive(Default)]
pub(super) struct RecentTilers {
    batch: u64,
    tilers: Vec<(Level, Treatment, Tiler)>,
}

impl Placer<'_> {
    /// Finding makers is dear, and the labels of a scene ask for the same few again and again.
    pub(super) fn filtered_tiler(&mut self, treatment: &Treatment, level: Level) -> Tiler {
        let (now, recent) = (self.store.now, &mut self.scratch.tilers);
        if recent.batch != now || recent.tilers.len() > MAX_RECENT {
            recent.batch = now;
            recent.tilers.clear();
        }
        let mut known = recent.tilers.iter();
        if let Some((.., tiler)) = known.find(|known| known.0 == level && known.1 == *treatment) {
            return tiler.clone();
        }
        let tiler = self.tiler(treatment.filtered_tiles(level));
        self.scratch
            .tilers
            .tilers
            .push((level, treatment.clone(), tiler.clone()));
        tiler
    }

    pub(super) fn tiler(&mut self, recipe: Recipe) -> Tiler {
        let master = self.store.makers.get(recipe.master(), self.store.now);
        Tiler {
            maker: self.store.makers.get(recipe, self.store.now),
            master,
        }
    }

    /// Adds the tiles of a glyph that touch `region`, which is in texels from its origin. Returns
    /// whether none is missing.
    pub(super) fn tiles(
        &mut self,
        Tiler { maker, .. }: &Tiler,
        (glyph, shape): (GlyphId, &Arc<Shape>),
        phase: [u8; 2],
        region: &Box2D<f64>,
        quad_of: impl Fn(&Part) -> Quad,
    ) -> bool {
        let recipe = &maker.recipe;
        let [x, y] = recipe
            .tiling
            .map_or([1.0; 2], |tiling| tiling.scale.map(Exact::get));
        let bounds = shape
            .bounds()
            .scale(x, y)
            .translate(Vector::from(phase).to_f64() / 4.0);
        if bounds.is_empty() || !everywhere().contains_box(&bounds) {
            return true;
        }
        let [across, down] = recipe
            .blur()
            .map(|sigma| effects::blur_margin(sigma) as i32);
        let bounds = bounds.round_out().to_i32().inflate(across, down);
        let gutter = i32::from(recipe.gutter);
        let (extent, step) = (bounds.inflate(gutter, gutter), TILE - 2 * gutter);
        let Some(seen) = extent.to_f64().intersection(region) else {
            return true;
        };
        if self.is_warming && extent.width().max(extent.height()) > MAX_WARMED {
            return true;
        }
        let seen = seen.round_out().to_i32();
        let tiles = |texels: Point<i32>, rounding: i32| {
            extent.min + (texels - extent.min + vector(rounding, rounding)) / step * step
        };
        let seen = Box2D::new(tiles(seen.min, 0), tiles(seen.max, step - 1));
        let (is_whole, mut has_all) = (extent.width().max(extent.height()) <= step, true);
        for area in grid(seen, step).filter_map(|drawn| Area::new(drawn, &bounds, gutter)) {
            if self.must_stop() {
                break;
            }
            let sprite = self
                .store
                .tile(maker, (glyph, shape), phase, (area, is_whole));
            has_all &= self.add_sprite(sprite, &quad_of);
        }
        has_all
    }
}
