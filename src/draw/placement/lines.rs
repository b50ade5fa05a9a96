//! One layer of one line: its runs, icons and bars, in the pieces that look and move alike.

use std::{
    ops::Range,
    sync::{Mutex, PoisonError},
};

use rustc_hash::FxHashMap;

use super::{
    Placer, Subject,
    coats::{Coat, Coats},
    piles::{Piles, unburied},
};
use crate::{
    atlas::recipe::Artwork,
    color::Color,
    draw::{layer::Layer, lens::Lens, level::Level, treatment::Treatment},
    font::GlyphId,
    raster::{Exact, GlyphOptions, Icon, uses_foreground},
    text::{
        Glyph, GlyphRun, GradientScope, Line, Rect,
        look::{Look, Looked},
    },
};

/// A line, with its number in the layout.
type Numbered<'l> = (usize, &'l Line);

/// What a piece of a line has in common.
#[derive(Clone, Copy, Default)]
struct Piece<'l> {
    letter: usize,
    looked: Option<&'l Looked>,
}

impl<'l> Piece<'l> {
    fn look(self) -> Option<&'l Look> {
        self.looked.map(|looked| &*looked.look)
    }
}

impl<'a> Placer<'a> {
    #[inline]
    pub(super) fn layer_of(&mut self, numbered @ (_, line): Numbered, layer: Layer) {
        self.group = layer.group();
        self.is_line_near = self.area.is_none_or(|area| line.ink.intersects(area));
        let is_effect = Layer::Backgrounds < layer && layer < Layer::Glyphs;
        let has_looks = !self.layout.looks().is_empty();
        let piles = Piles::new(self.layout, line, is_effect && has_looks);
        if !matches!(layer, Layer::Backgrounds | Layer::Decorations) {
            self.runs(numbered, piles, layer);
            if !line.icons.is_empty() {
                self.icons(numbered, piles, layer);
            }
        }
        let bars = match layer {
            Layer::Backgrounds => &line.backgrounds[..],
            Layer::Glyphs => &[],
            _ => &line.decorations,
        };
        if !bars.is_empty() {
            self.bars(numbered, bars, piles, layer);
        }
    }

    /// Whether all of the layout is drawn as one piece.
    #[inline]
    fn is_plain(&self) -> bool {
        self.layout.looks().is_empty() && !self.is_by_letter
    }

    #[inline]
    fn runs(&mut self, numbered @ (_, line): Numbered, piles: Piles, layer: Layer) {
        let buried = piles.buried_glyphs();
        let mut rest = &buried[..];
        for run in line.runs() {
            if buried.is_empty() {
                self.run(numbered, run, run.glyphs(), layer);
            } else {
                let kept = Vec::from_iter(unburied(run.glyphs().iter().copied(), rest));
                self.run(numbered, run, &kept, layer);
                rest = &rest[run.glyphs().len()..];
            }
        }
    }

    fn icons(&mut self, numbered @ (index, line): Numbered, piles: Piles, layer: Layer) {
        let piece = |placer: &Self, cluster: usize| match placer.is_plain() {
            true => Piece::default(),
            false => placer.piece(index, cluster),
        };
        let icons = line.icons.iter();
        let buried = piles.buried_rects(icons.map(|it| (it.rect, piece(self, it.cluster).look())));
        for icon in unburied(&line.icons, &buried) {
            let (piece, fill) = (piece(self, icon.cluster), (icon.rect, icon.color));
            self.rect(numbered, piece, fill, Some(&icon.icon), layer);
        }
    }

    fn bars(&mut self, numbered: Numbered, bars: &[(Rect, Color)], piles: Piles, layer: Layer) {
        if self.is_plain() {
            let buried = piles.buried_rects(bars.iter().map(|bar| (bar.0, None)));
            for &bar in unburied(bars, &buried) {
                self.rect(numbered, Piece::default(), bar, None, layer);
            }
            return;
        }
        // Whole bars first, as each of a pile would be cut into the same letters.
        let plain = Piles::new(self.layout, numbered.1, false);
        let buried = plain.buried_rects(bars.iter().map(|bar| (bar.0, None)));
        let (letters, mut parts) = (self.letters_along(numbered.0), Vec::new());
        for &(rect, color) in unburied(bars, &buried) {
            let cut = self.cut(numbered.0, &letters, rect).into_iter();
            parts.extend(cut.map(|(piece, part)| (piece, (part, color))));
        }
        let buried = piles.buried_rects(parts.iter().map(|(piece, bar)| (bar.0, piece.look())));
        for (piece, bar) in unburied(parts, &buried) {
            self.rect(numbered, piece, bar, None, layer);
        }
    }

    /// Nothing, if the piece needs no quads in this layer.
    fn coat(&mut self, piece: Piece, layer: Layer, text: Color) -> Option<Coat> {
        if (self.moving.as_ref()).is_some_and(|moving| !moving.has(piece.letter)) {
            return None;
        }
        let look = piece.look();
        let gradient = look
            .and_then(|look| look.gradient)
            .filter(|_| layer != Layer::Backgrounds);
        let text = gradient.map_or(text, |gradient| {
            let [from, to] = gradient.colors;
            if from.a >= to.a { from } else { to }
        });
        let coat = Coats::new(self.effects, look, self.is_warming).of(layer, text)?;
        let fades = gradient.is_some_and(|gradient| gradient.colors.iter().any(|end| end.a < 255));
        let is_translucent = coat.color.a < 255 || fades && layer >= Layer::Glyphs;
        self.placed.translucent |= u8::from(is_translucent) << self.group as u8;
        self.is_line_near.then_some(coat)
    }

    fn piece(&self, line: usize, cluster: usize) -> Piece<'a> {
        let letters = self.layout.letters();
        let letter = letters.find(line, cluster);
        let start = letters
            .list
            .get(letter)
            .map_or(cluster, |letter| letter.text.start);
        let looked = self.layout.looks().at(start);
        Piece { letter, looked }
    }

    /// Whether two pieces can be drawn as one.
    fn are_alike(&self, a: Piece, b: Piece) -> bool {
        let start = |piece: Piece| piece.looked.map(|looked| looked.range.start);
        let is_by_glyph = scope(a) == Some(GradientScope::Glyph);
        a.letter == b.letter || !self.is_by_letter && !is_by_glyph && start(a) == start(b)
    }

    fn run(&mut self, numbered: Numbered, run: &GlyphRun, mut rest: &[Glyph], layer: Layer) {
        let is_plain = self.is_plain();
        while let Some(first) = rest.first() {
            let (mut piece, mut len) = (Piece::default(), rest.len());
            if !is_plain {
                piece = self.piece(numbered.0, first.cluster);
                let is_alike =
                    |glyph: &&Glyph| self.are_alike(piece, self.piece(numbered.0, glyph.cluster));
                len = rest.iter().take_while(is_alike).count();
            }
            let glyphs;
            (glyphs, rest) = rest.split_at(len);
            let Some(coat) = self.coat(piece, layer, run.color()) else {
                continue;
            };
            let foreground = match layer == Layer::Glyphs && follows_text_color(run, glyphs) {
                true => Color {
                    a: 255,
                    ..coat.color
                },
                false => Color::BLACK,
            };
            let subject = Subject {
                treatment: Treatment {
                    artwork: Artwork::Font(run.font().clone()),
                    em: run.size().into(),
                    options: run.options(),
                    foreground,
                    effect: coat.effect,
                },
                glyphs,
                reach: run.reach(self.layout.scale_factor()),
                offset: coat.offset,
                color: coat.color,
            };
            let first = self.scratch.quads.len();
            self.subject(&subject);
            self.finish(numbered, piece, layer, first, |placer| {
                placer.ink_of(&subject)
            });
        }
    }

    /// An icon or a bar. A bar needs images only for its effects.
    fn rect(
        &mut self,
        numbered: Numbered,
        piece: Piece,
        (rect, text): (Rect, Color),
        icon: Option<&Icon>,
        layer: Layer,
    ) {
        let is_near = !rect.is_empty() && self.area.is_none_or(|area| rect.intersects(area));
        let Some(coat) = self.coat(piece, layer, text).filter(|_| is_near) else {
            return;
        };
        let first = self.scratch.quads.len();
        match (
            icon.is_none() && coat.effect.is_none(),
            self.lens,
            self.space.linear(),
        ) {
            (true, ..) if self.is_warming => {}
            (true, Lens::Fitted(_), [_, 0.0, 0.0, _] | [0.0, _, _, 0.0]) => {
                self.fitted_bar(rect, coat.color)
            }
            (true, ..) => self.filtered_bar(rect, coat.color),
            (false, ..) => {
                let em = f64::from(rect.width.max(rect.height));
                let sides = [rect.width, rect.height].map(|side| Exact::new(f64::from(side) / em));
                // An icon's path may reach far out of its box, and need tiles without end.
                let near = self.space.extent(rect.inflate(em as f32));
                let region = self.region;
                self.region = region.intersection_unchecked(&near);
                self.subject(&Subject {
                    treatment: Treatment {
                        artwork: icon.map_or(Artwork::Bar(sides), |icon| {
                            Artwork::Icon(icon.clone(), sides)
                        }),
                        em,
                        options: GlyphOptions::new(),
                        foreground: Color::BLACK,
                        effect: coat.effect,
                    },
                    glyphs: &[Glyph::new(GlyphId(0), rect.x, rect.bottom())],
                    reach: Rect::new(0.0, -rect.height, rect.width, rect.height),
                    offset: coat.offset,
                    color: coat.color,
                });
                self.region = region;
            }
        }
        self.finish(numbered, piece, layer, first, |_| rect);
    }

    /// The letters of a line that take room, as where they lie and their clusters, by their middles.
    fn letters_along(&self, line: usize) -> Vec<(Range<f32>, usize)> {
        let letters = self.layout.letters();
        let own = letters.list[letters.of_lines(line..line + 1)].iter();
        let placed = own.map(|letter| (self.layout.along(letter.bounds), letter.text.start));
        let mut placed = Vec::from_iter(placed.filter(|(along, _)| !along.is_empty()));
        placed.sort_by(|a, b| middle(&a.0).total_cmp(&middle(&b.0)));
        placed
    }

    /// A rectangle of a line, cut between the letters that are not alike.
    fn cut(
        &self,
        index: usize,
        letters: &[(Range<f32>, usize)],
        rect: Rect,
    ) -> Vec<(Piece<'a>, Rect)> {
        let (scale, is_vertical) = (self.layout.scale_factor(), self.layout.is_vertical());
        let Range { start, end } = self.layout.along(rect);
        let [first, last] =
            [start, end].map(|edge| letters.partition_point(|(own, _)| middle(own) < edge));
        // Each letter that it touches, by where that starts on a whole pixel.
        let mut cuts: Vec<(f32, Piece)> = (letters[first..last.max(first)].iter())
            .map(|(own, cluster)| {
                (
                    (own.start * scale).round() / scale,
                    self.piece(index, *cluster),
                )
            })
            .collect();
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        cuts.dedup_by(|later, earlier| self.are_alike(earlier.1, later.1));
        match cuts.first_mut() {
            Some(first) => first.0 = start,
            None => cuts.push((start, self.piece(index, usize::MAX))),
        }
        // Filtered parts that only touched would leave a seam.
        let overlap = if matches!(self.lens, Lens::Fitted(_)) {
            0.0
        } else {
            1.0 / scale
        };
        let ends = cuts[1..]
            .iter()
            .map(|next| (next.0 + overlap).min(end))
            .chain([end]);
        let part = |(&(from, piece), to): (&(f32, Piece<'a>), f32)| match is_vertical {
            true => (piece, Rect::new(rect.x, from, rect.width, to - from)),
            false => (piece, Rect::new(from, rect.y, to - from, rect.height)),
        };
        cuts.iter().zip(ends).map(part).collect()
    }

    /// Gives the quads from `first` on their letter and their gradient.
    #[inline]
    fn finish(
        &mut self,
        (_, line): Numbered,
        piece: Piece,
        layer: Layer,
        first: usize,
        ink: impl FnOnce(&mut Self) -> Rect,
    ) {
        if self.is_by_letter {
            self.scratch
                .letters
                .resize(self.scratch.quads.len(), piece.letter as u32);
        }
        let Some((looked, gradient)) = piece
            .looked
            .and_then(|looked| Some((looked, looked.look.gradient?)))
        else {
            return;
        };
        if layer < Layer::Glyphs || first == self.scratch.quads.len() {
            return;
        }
        let Range { start, end } = looked.gradient_range;
        let area = match gradient.scope {
            GradientScope::Glyph => ink(self),
            GradientScope::Line => {
                let own = line.range();
                (self.layout).gradient_area(start.max(own.start)..end.min(own.end))
            }
            _ => self.layout.gradient_area(start..end),
        };
        let Some(from_mesh) = self.space.to_mesh.inverse() else {
            return;
        };
        for quad in &mut self.scratch.quads[first..] {
            quad.shade(gradient.colors, gradient.plane(area), &from_mesh);
        }
    }

    /// The box around the outlines of some glyphs.
    fn ink_of(&mut self, subject: &Subject) -> Rect {
        let master = self
            .filtered_tiler(&subject.treatment, Level::even(0.5))
            .master;
        let scale = subject.treatment.em / master.recipe.size.get();
        subject.glyphs.iter().fold(Rect::default(), |all, glyph| {
            let shape = (self.may_have_shape(&master, glyph.id))
                .then(|| self.store.shape(&master, glyph.id))
                .flatten();
            let ink =
                shape.map_or_else(Default::default, |shape| (shape.bounds() * scale).to_f32());
            all.union(Rect::new(
                glyph.x + ink.min.x,
                glyph.y + ink.min.y,
                ink.width(),
                ink.height(),
            ))
        })
    }
}

fn middle(along: &Range<f32>) -> f32 {
    along.start.midpoint(along.end)
}

fn scope(piece: Piece) -> Option<GradientScope> {
    Some(piece.looked?.look.gradient?.scope)
}

/// Whether any of the glyphs is a colour glyph with parts in the text's colour. The others share
/// their images among all colours.
fn follows_text_color(run: &GlyphRun, glyphs: &[Glyph]) -> bool {
    #[derive(Default)]
    struct Known(Mutex<FxHashMap<GlyphId, bool>>);

    let font = run.font();
    if !(run.options().color_glyphs() && font.has_color_glyphs()) {
        return false;
    }
    let known = font.attachment(Known::default);
    let mut known = known.0.lock().unwrap_or_else(PoisonError::into_inner);
    let mut glyphs = glyphs
        .iter()
        .filter(|glyph| glyph.id.0 < font.glyph_count());
    glyphs.any(|glyph| {
        *known
            .entry(glyph.id)
            .or_insert_with(|| uses_foreground(font, glyph.id))
    })
}
