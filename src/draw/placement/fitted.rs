//! Placing text on the pixel grid, texel for pixel.

use std::sync::Arc;

use lyon::geom::{Point, Transform, Vector, vector};

use super::{Placer, Subject};
use crate::{
    atlas::{
        recipe::{Artwork, Maker},
        sprite::{Part, glyph_code},
    },
    color::Color,
    draw::{effects::MAX_DISTANCE, lens::to_box, quad::Quad, treatment::Treatment},
    font::GlyphId,
    text::{Glyph, Rect},
};

const MEMO_SLOTS: usize = 512;

/// Sprites that a batch has already asked for, by its time, their maker, and their glyph and phase.
/// A page repeats a few hundred of them, and this is much quicker than the store's hash map.
pub(super) struct Memo(Box<[([u64; 3], u32); MEMO_SLOTS]>);

impl Default for Memo {
    fn default() -> Self {
        Self(Box::new([Default::default(); MEMO_SLOTS]))
    }
}

/// How the last run of whole glyphs was drawn. The next mostly differs only in colour or place.
pub(super) struct LastWhole {
    treatment: Treatment,
    /// The batch's time, the transform, and whether it allows LCD text.
    setting: (u64, [f64; 4], bool),
    maker: Arc<Maker>,
    bits: [u8; 2],
}

impl Placer<'_> {
    /// Glyphs, with their origins in mesh space.
    pub(super) fn fitted<'g>(
        &mut self,
        subject: &Subject,
        near: impl Iterator<Item = (&'g Glyph, Point<f64>)>,
        allows_lcd: bool,
    ) {
        let setting = (self.store.now, self.space.linear(), allows_lcd);
        let is_usual = self.detail.is_none() && subject.offset == Vector::zero();
        let is_same = |last: &mut LastWhole| {
            is_usual && last.setting == setting && last.treatment == subject.treatment
        };
        if let Some(last) = self.scratch.last_whole.take_if(is_same) {
            self.whole(
                &last.maker,
                near.map(|(glyph, origin)| (glyph.id, origin)),
                last.bits,
                subject.color,
            );
            self.scratch.last_whole = Some(last);
            return;
        }
        let treatment = subject.treatment.under(self.space.linear(), allows_lcd);
        let breadth = subject.treatment.breadth() * treatment.zoom;
        self.placed.broadest = self.placed.broadest.max(breadth);
        let lacks_detail = |detail| detail < breadth || Self::is_coarse(detail);
        if treatment.is_too_blurred() || self.detail.is_some_and(lacks_detail) {
            return self.filtered(subject, near.map(|near| near.0), Some(treatment.level()));
        }
        // A whole number of pixels keeps a sharp shadow sharp.
        let shift = match subject.offset == Vector::zero() {
            true => Vector::zero(),
            false => self.space.to_mesh.transform_vector(subject.offset).round(),
        };
        if shift.x.abs().max(shift.y.abs()) > MAX_DISTANCE {
            return;
        }
        let (mut bits, color, group) = (treatment.subpixel_bits(), subject.color, self.group);
        if !treatment.needs_tiles(self.hinting_limit)
            && (treatment.suits_pictures() || !has_pictures(&subject.treatment))
        {
            let maker = self.store.makers.get(treatment.whole(), self.store.now);
            if maker.needs_whole_pixels {
                bits = [0; 2];
            }
            let placed = near.map(|(glyph, origin)| (glyph.id, origin + shift));
            self.whole(&maker, placed, bits, color);
            let treatment = subject.treatment.clone();
            self.scratch.last_whole = Some(LastWhole {
                treatment,
                setting,
                maker,
                bits,
            });
            return;
        }

        let tiler = self.tiler(treatment.tiles());
        for (glyph, origin) in near {
            let (first, to_mesh) = (
                self.scratch.quads.len(),
                to_origin(split(origin + shift, bits)),
            );
            if !self.may_have_shape(&tiler.master, glyph.id) {
                self.stand_in(first, (&tiler.maker, glyph.id), &to_mesh, color);
                continue;
            }
            let Some(shape) = self.store.shape(&tiler.master, glyph.id) else {
                if treatment.suits_pictures() {
                    let maker = self.store.makers.get(treatment.whole(), self.store.now);
                    self.whole(
                        &maker,
                        [(glyph.id, origin + shift)].into_iter(),
                        [0; 2],
                        color,
                    );
                } else {
                    self.filtered(subject, [glyph].into_iter(), Some(treatment.level()));
                }
                continue;
            };
            let (origin, phase) = split(origin + shift, bits);
            let region = self.region.translate(-Vector::from(origin).to_f64());
            let quad_of = |part: &Part| Quad::plain(part, origin, color, group);
            let is_warming = self.is_warming;
            for phase in phases(bits).filter(|other| is_warming || *other == phase) {
                if !self.tiles(&tiler, (glyph.id, &shape), phase, &region, quad_of) {
                    self.stand_in(first, (&tiler.maker, glyph.id), &to_mesh, color);
                }
            }
        }
    }

    /// The loop that ordinary text spends its time in.
    fn whole(
        &mut self,
        maker: &Arc<Maker>,
        glyphs: impl Iterator<Item = (GlyphId, Point<f64>)>,
        bits: [u8; 2],
        color: Color,
    ) {
        let (id, now, group) = (maker.id, self.store.now, self.group);
        if self.is_warming {
            for (glyph, phase) in
                glyphs.flat_map(|(id, _)| phases(bits).map(move |phase| (id, phase)))
            {
                let sprite = self.store.whole(maker, glyph, phase);
                self.store.sprites[sprite as usize].last_used = now;
            }
            return;
        }
        for (glyph, origin) in glyphs {
            let (origin, phase) = split(origin, bits);
            let code = glyph_code(glyph, phase);
            let slot = ((code >> 2) + u64::from(phase[0]) + 389 * id) as usize % MEMO_SLOTS;
            let (known, mut sprite) = self.scratch.memo.0[slot];
            if (known[0], known[1], known[2]) != (now, id, code) {
                sprite = self.store.whole(maker, glyph, phase);
                self.scratch.memo.0[slot] = ([now, id, code], sprite);
            }
            if !self.add_sprite(sprite, |part| Quad::plain(part, origin, color, group))
                && self.makes_do
            {
                let first = self.scratch.quads.len();
                self.stand_in(first, (maker, glyph), &to_origin((origin, phase)), color);
            }
        }
    }

    /// A bar whose sides lie along the pixel grid.
    pub(super) fn fitted_bar(&mut self, rect: Rect, color: Color) {
        let mut pixels = self
            .space
            .to_mesh
            .outer_transformed_box(&to_box(rect))
            .round();
        // A line never gets too thin to see.
        pixels.max = pixels.max.max(pixels.min + vector(1.0, 1.0));
        if let Some(seen) = pixels.intersection(&self.region) {
            self.add_quad(Quad::solid(seen.round_out().to_f32(), color, self.group));
        }
    }
}

fn has_pictures(treatment: &Treatment) -> bool {
    match &treatment.artwork {
        Artwork::Font(font) => treatment.options.color_glyphs() && font.has_color_glyphs(),
        Artwork::Icon(icon, _) => icon.is_color(),
        Artwork::Bar(_) => false,
    }
}

/// The nearest position with so many bits of fraction: its pixel, and its quarters.
#[inline]
fn split(position: Point<f64>, bits: [u8; 2]) -> ([i32; 2], [u8; 2]) {
    // Adding this leaves a number's nearest integer in its low bits, at a fraction of the cost of
    // `round` and a cast. The nudge sends halves up, and not to the even side.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    const NUDGE: f64 = 1.0 / 65_536.0;
    let nearest = |value: f64, bits: u8| {
        let rounded = value * f64::from(1_u8 << bits) + NUDGE + ROUNDER;
        (rounded.to_bits() as i64 - ROUNDER.to_bits() as i64) << (2 - bits)
    };
    let quarters = [nearest(position.x, bits[0]), nearest(position.y, bits[1])];
    (
        quarters.map(|value| (value >> 2) as i32),
        quarters.map(|value| (value & 3) as u8),
    )
}

fn to_origin((pixel, quarters): ([i32; 2], [u8; 2])) -> Transform<f64> {
    let along = |axis: usize| f64::from(pixel[axis]) + f64::from(quarters[axis]) / 4.0;
    Transform::translation(along(0), along(1))
}

fn phases(bits: [u8; 2]) -> impl Iterator<Item = [u8; 2]> {
    let along = move |axis: usize| (0..4).step_by(4 >> bits[axis]);
    along(1).flat_map(move |y| along(0).map(move |x| [x, y]))
}
