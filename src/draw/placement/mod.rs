//! Walks lines of a layout, and marks which sprite goes where.

mod shapes;

use std::{
    ops::Range,
    sync::{Arc, Mutex, PoisonError},
};

use lyon::geom::{Box2D, Point, Vector, point, vector};
use rustc_hash::FxHashMap;

use super::{
    mark::{LAYERS, Mark},
    projection::{Level, level_for, texels_per_unit},
    treatment::Treatment,
    view::{MAX_DISTANCE, Space, View, stretch, to_box},
};
use crate::{
    atlas::{
        area::grid,
        quad::GUTTER,
        recipe::{Artwork, Maker},
        store::{Store, glyph_code},
    },
    color::Color,
    error::{Error, Result},
    font::GlyphId,
    raster::{Exact, GlyphOptions, uses_foreground},
    text::{Glyph, GlyphRun, Line, Rect},
};

/// The most quads in one batch, which keeps its buffer within wgpu's default limit.
pub(super) const MAX_MARKS: usize = 1 << 22;

/// Sprites that a batch has already asked for, by its time, their maker, and their glyph and phase.
/// A page repeats a few hundred of them, and this is much quicker than the store's hash map.
pub(super) type Memo = [((u64, u64, u64), u32); MEMO];
pub(super) const MEMO: usize = 512;

/// The ink of one layer: the glyphs themselves, their outlines or their shadows.
#[derive(Clone, Copy)]
struct Coat {
    /// The spread, and the blur's standard deviation.
    effect: Option<[f64; 2]>,
    offset: Vector<f64>,
    /// Without one, the text's own.
    color: Option<Color>,
}

/// Glyphs that share a treatment.
struct Subject<'a> {
    treatment: Treatment,
    glyphs: &'a [Glyph],
    /// Holds any one glyph's ink, about its origin.
    reach: Rect,
    offset: Vector<f64>,
    color: Color,
}

pub(super) struct Placer<'a> {
    pub view: &'a View<'a>,
    pub store: &'a mut Store,
    pub hinting_limit: f32,
    /// The part of mesh space to fill.
    pub region: Box2D<f64>,
    /// In a 3D scene, the level of every glyph, if one suits them all.
    pub level: Option<Level>,
    /// Whether to ask for every subpixel position, and mark nothing.
    pub warming: bool,
    pub marks: &'a mut Vec<Mark>,
    /// The sprites that the marks use, once each, and a number for that list.
    pub sprites: Vec<u32>,
    pub mesh: u64,
    pub memo: &'a mut Memo,
}

impl Placer<'_> {
    /// Returns the marks of each layer, from the bottom up.
    pub fn place(&mut self, lines: &[Line]) -> Result<[Range<usize>; LAYERS]> {
        let effects = self.view.item.effects;
        let spread = if effects.outline_color.a > 0 {
            effects.outline_width.get()
        } else {
            0.0
        };
        let fill = Coat {
            effect: None,
            offset: Vector::zero(),
            color: None,
        };
        let outline = Coat {
            effect: Some([spread, 0.0]),
            color: Some(effects.outline_color),
            ..fill
        };
        let shadow = Coat {
            effect: Some([spread, effects.shadow_blur.get() / 2.0]),
            offset: effects.shadow_offset.map(Exact::get).into(),
            color: Some(effects.shadow_color),
        };
        let area = self.view.reaching(&self.region);
        let lines = lines.iter().filter(|line| line.ink.intersects(area));

        let mut layers: [Range<usize>; LAYERS] = Default::default();
        for (index, layer) in layers.iter_mut().enumerate() {
            layer.start = self.marks.len();
            for line in lines.clone() {
                match index {
                    0 => line
                        .backgrounds
                        .iter()
                        .for_each(|&(rect, color)| self.bar(rect, color)),
                    1 if effects.shadow_color.a > 0 => self.line(line, shadow)?,
                    2 if spread > 0.0 => self.line(line, outline)?,
                    3 => self.line(line, fill)?,
                    4 => line
                        .decorations
                        .iter()
                        .for_each(|&(rect, color)| self.bar(rect, color)),
                    _ => break,
                }
                self.check_length()?;
            }
            layer.end = self.marks.len();
        }
        Ok(layers)
    }

    fn check_length(&self) -> Result<()> {
        match self.marks.len() {
            ..=MAX_MARKS => Ok(()),
            _ => Err(Error::limit(format!(
                "a batch can add at most {MAX_MARKS} glyphs and tiles"
            ))),
        }
    }

    fn line(&mut self, line: &Line, coat: Coat) -> Result<()> {
        let Coat { effect, offset, .. } = coat;
        // Effects fade with their text.
        let color = |text: Color| match coat.color {
            Some(own) => Color {
                a: (u16::from(own.a) * u16::from(text.a)).div_ceil(255) as u8,
                ..own
            },
            None => text,
        };
        for run in line.runs() {
            let (font, options) = (run.font(), run.options());
            let follows_text = effect.is_none() && follows_text_color(run);
            let foreground = if follows_text {
                Color {
                    a: 255,
                    ..run.color()
                }
            } else {
                Color::BLACK
            };
            let source = Artwork::Font(font.clone());
            let treatment = Treatment {
                source,
                em: run.size().into(),
                options,
                foreground,
                effect,
            };
            let reach = run.reach(self.view.item.layout.scale_factor());
            self.subject(&Subject {
                treatment,
                glyphs: run.glyphs(),
                reach,
                offset,
                color: color(run.color()),
            })?;
        }
        let icons = line
            .icons
            .iter()
            .map(|placed| (placed.rect, placed.color, Some(&placed.icon)));
        let bars = line
            .decorations
            .iter()
            .map(|&(rect, color)| (rect, color, None));
        for (rect, text, icon) in icons.chain(bars.filter(|_| effect.is_some())) {
            let em = f64::from(rect.width.max(rect.height));
            let sides = [rect.width, rect.height].map(|side| Exact::new(f64::from(side) / em));
            let source = icon.map_or(Artwork::Bar(sides), |icon| {
                Artwork::Icon(icon.clone(), sides)
            });
            let treatment = Treatment {
                source,
                em,
                options: GlyphOptions::new(),
                foreground: Color::BLACK,
                effect,
            };
            let glyphs = &[Glyph::new(GlyphId(0), rect.x, rect.bottom())];
            let reach = Rect::new(0.0, -rect.height, rect.width, rect.height);
            if !rect.is_empty() {
                self.subject(&Subject {
                    treatment,
                    glyphs,
                    reach,
                    offset,
                    color: color(text),
                })?;
            }
        }
        Ok(())
    }

    fn subject(&mut self, subject: &Subject) -> Result<()> {
        if subject.color.a == 0 {
            return Ok(());
        }
        self.store.counts.placed += subject.glyphs.len() as u64;
        let to_mesh = self.view.to_mesh;
        let ink = self
            .view
            .extent(subject.reach)
            .translate(-vector(to_mesh.m31, to_mesh.m32));
        let origins = Box2D::new(
            self.region.min - ink.max.to_vector(),
            self.region.max - ink.min.to_vector(),
        )
        .intersection_unchecked(&everywhere());
        let near = subject.glyphs.iter().filter_map(move |glyph| {
            let origin = to_mesh.transform_point(point(glyph.x, glyph.y).to_f64());
            origins.contains(origin).then_some((glyph, origin))
        });

        let Space::Flat(flat) = &self.view.space else {
            return self.filtered(subject, near.map(|(glyph, _)| glyph), self.level);
        };
        let treatment = subject.treatment.under(self.view.linear(), flat.allows_lcd);
        if treatment.is_too_blurred() {
            return self.filtered(
                subject,
                near.map(|(glyph, _)| glyph),
                Some(treatment.level()),
            );
        }
        // A whole number of pixels keeps a sharp shadow sharp.
        let shift = to_mesh.transform_vector(subject.offset).round();
        if shift.x.abs().max(shift.y.abs()) > MAX_DISTANCE {
            return Ok(());
        }
        let mut bits = treatment.subpixel_bits();
        if !treatment.needs_tiles(self.hinting_limit)
            && (treatment.suits_pictures() || !has_pictures(&subject.treatment))
        {
            let maker = self.store.makers.get(treatment.whole(), self.store.now);
            if maker
                .font
                .as_ref()
                .is_some_and(|font| !font.subpixel_positions())
            {
                bits = [0; 2];
            }
            let placed = near.map(|(glyph, origin)| (glyph.id, origin + shift));
            self.whole(&maker, placed, bits, subject.color);
            return Ok(());
        }

        let tiler = self.tiler(treatment.tiles());
        for (glyph, origin) in near {
            let Some(shape) = self.store.shape(&tiler.master, glyph.id) else {
                if treatment.suits_pictures() {
                    let maker = self.store.makers.get(treatment.whole(), self.store.now);
                    self.whole(
                        &maker,
                        [(glyph.id, origin + shift)].into_iter(),
                        [0; 2],
                        subject.color,
                    );
                } else {
                    self.filtered(subject, [glyph].into_iter(), Some(treatment.level()))?;
                }
                continue;
            };
            let (origin, phase) = split(origin + shift, bits);
            let region = self.region.translate(-Vector::from(origin).to_f64());
            let mark = |sprite| Mark::Sprite {
                sprite,
                origin,
                color: subject.color,
            };
            if self.warming {
                for phase in phases(bits) {
                    self.tiles(&tiler, (glyph.id, &shape), phase, &region, mark)?;
                }
            } else {
                self.tiles(&tiler, (glyph.id, &shape), phase, &region, mark)?;
            }
        }
        Ok(())
    }

    /// The loop that ordinary text spends its time in.
    fn whole(
        &mut self,
        maker: &Arc<Maker>,
        glyphs: impl Iterator<Item = (GlyphId, Point<f64>)>,
        bits: [u8; 2],
        color: Color,
    ) {
        if self.warming {
            for (glyph, phase) in
                glyphs.flat_map(|(id, _)| phases(bits).map(move |phase| (id, phase)))
            {
                let sprite = self.store.whole(maker, glyph, phase);
                self.keep(sprite);
            }
            return;
        }
        let (pen_id, now) = (maker.id, self.store.now);
        for (glyph, origin) in glyphs {
            let (origin, phase) = split(origin, bits);
            let code = glyph_code(glyph, phase);
            let slot = ((code >> 2) + u64::from(phase[0]) + 389 * pen_id) as usize % MEMO;
            let (known, mut sprite) = self.memo[slot];
            if known != (now, pen_id, code) {
                sprite = self.store.whole(maker, glyph, phase);
                self.memo[slot] = ((now, pen_id, code), sprite);
            }
            self.keep(sprite);
            self.marks.push(Mark::Sprite {
                sprite,
                origin,
                color,
            });
        }
    }

    /// A background, underline or strikeout.
    fn bar(&mut self, rect: Rect, color: Color) {
        let (edges, linear) = (to_box(rect), self.view.linear());
        if self.warming || color.a == 0 || edges.is_empty() {
            return;
        }
        let level = match (&self.view.space, linear) {
            (Space::Flat(_), [_, 0.0, 0.0, _] | [0.0, _, _, 0.0]) => {
                let exact = self.view.to_mesh.outer_transformed_box(&edges);
                let mut pixels = exact.round();
                // A line never gets too thin to see.
                pixels.max = pixels.max.max(pixels.min + vector(1.0, 1.0));
                if let Some(seen) = pixels.intersection(&self.region) {
                    let parts = grid(seen.round_out().to_i32(), u16::MAX.into());
                    self.marks
                        .extend(parts.map(|pixels| Mark::Bar { pixels, color }));
                }
                return;
            }
            (Space::Flat(_), [a, b, c, d]) => {
                [level_for((a * d - b * c).abs() / stretch(linear)); 2]
            }
            (Space::Scene(projection), _) => {
                let seen = || projection.seen(&edges).map(|seen| seen.coarsest);
                let Some(level) = self.level.or_else(seen) else {
                    return;
                };
                level
            }
        };
        // Cut to the region, since `f32` cannot place the edges of a much larger rectangle.
        let [x, y] = level.map(|level| f64::from(GUTTER) / texels_per_unit(level));
        if let Some(edges) = edges.intersection(&self.view.in_layout(&self.region).inflate(x, y)) {
            self.marks.push(Mark::FilteredBar {
                edges: edges.to_f32(),
                level,
                color,
            });
        }
    }

    fn mark(&mut self, sprite: u32, mark: Mark) {
        self.keep(sprite);
        if !self.warming {
            self.marks.push(mark);
        }
    }

    #[inline]
    fn keep(&mut self, index: u32) {
        let sprite = &mut self.store.sprites[index as usize];
        if sprite.last_mesh != self.mesh {
            (sprite.last_mesh, sprite.last_used) = (self.mesh, self.store.now);
            self.sprites.push(index);
        }
    }
}

/// All of mesh space that can hold anything.
pub(super) fn everywhere() -> Box2D<f64> {
    Box2D::zero().inflate(MAX_DISTANCE, MAX_DISTANCE)
}

/// Whether any of a run's glyphs is a colour glyph with parts in the text's colour. The others share
/// their images among all colours.
fn follows_text_color(run: &GlyphRun) -> bool {
    #[derive(Default)]
    struct Known(Mutex<FxHashMap<GlyphId, bool>>);

    let font = run.font();
    if !(run.options().color_glyphs() && font.has_color_glyphs()) {
        return false;
    }
    let known = font.attachment(Known::default);
    let mut known = known.0.lock().unwrap_or_else(PoisonError::into_inner);
    let mut glyphs = run
        .glyphs()
        .iter()
        .filter(|glyph| glyph.id.0 < font.glyph_count());
    glyphs.any(|glyph| {
        *known
            .entry(glyph.id)
            .or_insert_with(|| uses_foreground(font, glyph.id))
    })
}

fn has_pictures(treatment: &Treatment) -> bool {
    match &treatment.source {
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

fn phases(bits: [u8; 2]) -> impl Iterator<Item = [u8; 2]> {
    let along = move |axis: usize| (0..4).step_by(4 >> bits[axis]);
    along(1).flat_map(move |y| along(0).map(move |x| [x, y]))
}
