//! Placing what is not a whole image on the pixel grid: tiles, and filtered glyphs.

use std::sync::Arc;

use lyon::geom::{Box2D, Point, Vector, point, vector};

use super::{Placer, Subject, everywhere};
use crate::{
    atlas::{
        area::{Area, grid},
        recipe::{Artwork, Maker, Recipe, Shape},
        worker::{ImageJob, icon_texels},
    },
    draw::{
        mark::Mark,
        projection::{Level, texels_per_unit},
        view::{Space, to_box},
    },
    error::Result,
    font::GlyphId,
    raster::{Exact, effects},
    text::Glyph,
};

/// The side of a tile of a large glyph, gutters included.
const TILE: i32 = 128;
/// The largest glyph that is worth warming, in pixels along a side.
const MAX_WARMED: i32 = 1024;

/// A maker for tiles, and the one that makes their shapes.
pub(super) struct Tiler {
    maker: Arc<Maker>,
    pub master: Arc<Maker>,
}

impl Placer<'_> {
    /// Glyphs that are rasterized upright at a level, or at each one's own, for filtered quads.
    pub(super) fn filtered<'g>(
        &mut self,
        subject: &Subject,
        glyphs: impl Iterator<Item = &'g Glyph>,
        level: Option<Level>,
    ) -> Result<()> {
        let (treatment, color) = (&subject.treatment, subject.color);
        let region = self.view.in_layout(&self.region);
        let rough =
            self.tiler(treatment.filtered_tiles(treatment.limited(level.unwrap_or_default())));
        let mut last: Option<(Level, Tiler)> = None;
        for glyph in glyphs {
            let at = point(glyph.x, glyph.y).to_f64() + subject.offset;
            let origin = at.to_f32().to_array();
            let rough_shape = self.store.shape(&rough.master, glyph.id);
            let level = match (level, &self.view.space) {
                (None, Space::Scene(projection)) => {
                    let ink = rough_shape.as_ref().map_or(to_box(subject.reach), |shape| {
                        shape.bounds() * (treatment.em / rough.master.recipe.size.get())
                    });
                    let margin = treatment.effect.map_or(0.0, |[_, blur]| 3.0 * blur);
                    match projection.seen(&ink.inflate(margin, margin).translate(at.to_vector())) {
                        Some(seen) => seen.finest,
                        None => continue,
                    }
                }
                _ => level.unwrap_or_default(),
            };
            if rough_shape.is_none() {
                let level = treatment.picture_level(level);
                let maker = self
                    .store
                    .makers
                    .get(treatment.filtered_picture(level), self.store.now);
                let mut texel = [(1.0 / texels_per_unit(level)) as f32; 2];
                if let Artwork::Icon(_, sides) = &treatment.source {
                    let texels = icon_texels(sides, maker.recipe.size.get());
                    texel = [0, 1].map(|axis| {
                        (sides[axis].get() * treatment.em) as f32 / texels[axis] as f32
                    });
                }
                let sprite = self.store.whole(&maker, glyph.id, [0; 2]);
                self.mark(
                    sprite,
                    Mark::Filtered {
                        sprite,
                        origin,
                        texel,
                        color,
                    },
                );
                continue;
            }
            let level = treatment.limited(level);
            let (_, tiler) = match &mut last {
                Some(last) if last.0 == level => last,
                last => last.insert((level, self.tiler(treatment.filtered_tiles(level)))),
            };
            if let Some(shape) = self.store.shape(&tiler.master, glyph.id) {
                let [x, y] = level.map(texels_per_unit);
                let region = region.translate(-at.to_vector()).scale(x, y);
                let texel = [(1.0 / x) as f32, (1.0 / y) as f32];
                let mark = |sprite| Mark::Filtered {
                    sprite,
                    origin,
                    texel,
                    color,
                };
                self.tiles(tiler, (glyph.id, &shape), [0; 2], &region, mark)?;
            }
        }
        Ok(())
    }

    pub(super) fn tiler(&mut self, recipe: Recipe) -> Tiler {
        let master = self.store.makers.get(recipe.master(), self.store.now);
        Tiler {
            maker: self.store.makers.get(recipe, self.store.now),
            master,
        }
    }

    /// Marks the tiles of a glyph that touch `region`, which is in texels from its origin.
    pub(super) fn tiles(
        &mut self,
        Tiler { maker, .. }: &Tiler,
        (glyph, shape): (GlyphId, &Arc<Shape>),
        phase: [u8; 2],
        region: &Box2D<f64>,
        mark: impl Fn(u32) -> Mark,
    ) -> Result<()> {
        let recipe = &maker.recipe;
        let [x, y] = recipe
            .tiling
            .map_or([1.0; 2], |tiling| tiling.scale.map(Exact::get));
        let bounds = shape
            .bounds()
            .scale(x, y)
            .translate(Vector::from(phase).to_f64() / 4.0);
        if bounds.is_empty() || !everywhere().contains_box(&bounds) {
            return Ok(());
        }
        let [across, down] = recipe
            .blur()
            .map(|sigma| effects::blur_margin(sigma) as i32);
        let bounds = bounds.round_out().to_i32().inflate(across, down);
        let gutter = recipe.gutter();
        let (extent, step) = (bounds.inflate(gutter, gutter), TILE - 2 * gutter);
        let Some(seen) = extent.to_f64().intersection(region) else {
            return Ok(());
        };
        if self.warming && extent.width().max(extent.height()) > MAX_WARMED {
            return Ok(());
        }
        let seen = seen.round_out().to_i32();
        let tiles = |texels: Point<i32>, rounding: i32| {
            extent.min + (texels - extent.min + vector(rounding, rounding)) / step * step
        };
        let seen = Box2D::new(tiles(seen.min, 0), tiles(seen.max, step - 1));
        for area in grid(seen, step).filter_map(|drawn| Area::new(drawn, &bounds, gutter)) {
            let job = ImageJob {
                sprite: 0,
                maker: maker.clone(),
                glyph,
                phase,
                tile: None,
            };
            let sprite = self.store.tile(job, shape, area)?;
            self.mark(sprite, mark(sprite));
        }
        self.check_length()
    }
}
