//! Placing glyphs that are rasterized upright, and drawn through a filter.

use lyon::geom::{Box2D, Transform, Vector, vector};

use super::{Placer, Subject, tiles::Tiler};
use crate::{
    atlas::{recipe::Artwork, sprite::Part, worker::icon_texels},
    color::Color,
    draw::{
        lens::{Lens, stretch, to_box},
        level::{Level, Sampling},
        quad::Quad,
    },
    font::GlyphId,
    text::{Glyph, Rect},
};

impl Placer<'_> {
    /// At a level or, in a deep perspective, at each glyph's own.
    pub(super) fn filtered<'g>(
        &mut self,
        subject: &Subject,
        glyphs: impl Iterator<Item = &'g Glyph>,
        level: Option<Level>,
    ) {
        let (treatment, color, group) = (&subject.treatment, subject.color, self.group);
        let region = self.space.in_layout(&self.region);
        let first = treatment.limited(self.affordable(subject, level.unwrap_or(Level::even(0.5))));
        let rough = self.filtered_tiler(treatment, first);
        let mut other: Option<(Level, Tiler)> = None;
        for glyph in glyphs {
            let at = vector(glyph.x, glyph.y).to_f64() + subject.offset;
            let first_quad = self.scratch.quads.len();
            let stand_in = |placer: &mut Self, tiler: &Tiler, level: Level| {
                let to_mesh = placer.texels_to_mesh(level.texels().map(f64::recip), at);
                placer.stand_in(first_quad, (&tiler.maker, glyph.id), &to_mesh, color);
            };
            if !self.may_have_shape(&rough.master, glyph.id) {
                stand_in(self, &rough, first);
                continue;
            }
            let rough_shape = self.store.shape(&rough.master, glyph.id);
            let level = level.map(|_| first).or_else(|| {
                let ink = rough_shape.as_ref().map_or(to_box(subject.reach), |shape| {
                    shape.bounds() * (treatment.em / rough.master.recipe.size.get())
                });
                let margin = treatment.effect.map_or(0.0, |[_, blur]| 3.0 * blur);
                let sampling = self.sampling(&ink.inflate(margin, margin).translate(at))?;
                Some(treatment.limited(self.affordable(subject, sampling.level().0)))
            });
            let Some(level) = level else { continue };
            let Some(rough_shape) = rough_shape else {
                self.picture(subject, glyph.id, at, level);
                continue;
            };
            let (tiler, shape) = if level == first {
                (&rough, Some(rough_shape))
            } else {
                let (_, tiler) = match &mut other {
                    Some(other) if other.0 == level => other,
                    other => other.insert((level, self.filtered_tiler(treatment, level))),
                };
                if !self.may_have_shape(&tiler.master, glyph.id) {
                    stand_in(self, tiler, level);
                    continue;
                }
                (&*tiler, self.store.shape(&tiler.master, glyph.id))
            };
            let Some(shape) = shape else { continue };
            let [x, y] = level.texels();
            let to_mesh = self.texels_to_mesh([1.0 / x, 1.0 / y], at);
            let quad_of = |part: &Part| Quad::filtered(part, level.gutter, &to_mesh, color, group);
            let region = region.translate(-at).scale(x, y);
            if !self.tiles(tiler, (glyph.id, &shape), [0; 2], &region, quad_of) {
                stand_in(self, tiler, level);
            }
        }
    }

    fn picture(&mut self, subject: &Subject, glyph: GlyphId, at: Vector<f64>, level: Level) {
        let (treatment, color, group) = (&subject.treatment, subject.color, self.group);
        let recipe = treatment.filtered_picture(level);
        let texel = match &treatment.artwork {
            Artwork::Icon(_, sides) => {
                let texels = icon_texels(sides, recipe.size.get());
                [0, 1].map(|axis| sides[axis].get() * treatment.em / f64::from(texels[axis]))
            }
            _ => [1.0 / treatment.picture_texels(level); 2],
        };
        let to_mesh = self.texels_to_mesh(texel, at);
        let maker = self.store.makers.get(recipe, self.store.now);
        let sprite = self.store.whole(&maker, glyph, [0; 2]);
        let quad_of = |part: &Part| Quad::filtered(part, level.gutter, &to_mesh, color, group);
        if !self.add_sprite(sprite, quad_of) {
            self.stand_in(self.scratch.quads.len(), (&maker, glyph), &to_mesh, color);
        }
    }

    pub(super) fn filtered_bar(&mut self, rect: Rect, color: Color) {
        let edges = to_box(rect);
        let level = match (self.lens, self.space.linear()) {
            (Lens::Level { level, .. }, _) => *level,
            (Lens::Fitted(_), linear @ [a, b, c, d]) => {
                Level::even((a * d - b * c).abs() / stretch(linear))
            }
            (Lens::Perspective(_), _) => match self.sampling(&edges) {
                Some(sampling) => sampling.coarsest(),
                None => return,
            },
        };
        // Cut to the region, since `f32` cannot place the edges of a much larger rectangle.
        let margin = level.margin();
        let region = self
            .space
            .in_layout(&self.region)
            .inflate(margin[0], margin[1]);
        if let Some(edges) = edges.intersection(&region) {
            self.add_quad(Quad::bar(
                &edges,
                margin,
                &self.space.to_mesh,
                color,
                self.group,
            ));
        }
    }

    /// In a deep perspective, how a part of the layout is sampled, if it is seen.
    fn sampling(&self, area: &Box2D<f64>) -> Option<Sampling> {
        let Lens::Perspective(projection) = self.lens else {
            return None;
        };
        let seen = match self.is_warming {
            true => projection.seen_or_imagined(area),
            false => projection.seen(area),
        };
        seen.map(|seen| seen.sampling)
    }

    fn affordable(&mut self, subject: &Subject, level: Level) -> Level {
        let ([x, y], breadth) = (level.texels(), subject.treatment.breadth());
        self.placed.broadest = self.placed.broadest.max(breadth * x.max(y));
        self.detail
            .map_or(level, |detail| level.at_most(detail / breadth))
    }

    /// For texels of a size in the layout's units, from a glyph's origin.
    fn texels_to_mesh(&self, [x, y]: [f64; 2], origin: Vector<f64>) -> Transform<f64> {
        Transform::new(x, 0.0, 0.0, y, origin.x, origin.y).then(&self.space.to_mesh)
    }
}
