//! One layer of one line: its runs, icons and bars, in the pieces that look and move alike.

use std::{
    ops::Range,
    sync::{Mutex, PoisonError},
};

use rustc_hash::FxHashMap;

use super::{
    Placer, Subject,
    coats::{Coat, Coats},
};
use crate::{
    atlas::recipe::Artwork,
    color::Color,
    draw::{layer::Layer, lens::Lens, level::Level, treatment::Treatment},
    font::GlyphId,
    raster::{Exact, GlyphOptions, Icon, uses_foreground},
    text::{Glyph, GlyphRun, GradientScope, Line, Rect, look::Looked},
};

/// A line, with its number in the layout.
type Numbered<'l> = (usize, &'l Line);

/// What a piece of a line has in common.
#[derive(Clone, Copy, Default)]
struct Piece<'l> {
    letter: usize,
    looked: Option<&'l Looked>,
}

impl<'a> Placer<'a> {
    #[inline]
    pub(super) fn layer_of(&mut self, numbered @ (_, line): Numbered, layer: Layer) {
        let is_plain = self.layout.looks().is_empty();
        self.group = layer.group();
        let area = self.area;
        let is_near = |rect: Rect| area.is_none_or(|area| rect.intersects(area));
        let bars = match layer {
            Layer::Backgrounds => &line.backgrounds[..],
            Layer::Glyphs => &[],
            _ => &line.decorations,
        };
        if !matches!(layer, Layer::Backgrounds | Layer::Decorations) {
            line.runs()
                .iter()
                .for_each(|run| self.run(numbered, run, layer));
            for icon in line.icons.iter().filter(|icon| is_near(icon.rect)) {
                let piece = match is_plain && !self.is_by_letter {
                    true => Piece::default(),
                    false => self.piece(numbered.0, icon.cluster),
                };
                self.rect(
                    numbered,
                    piece,
                    (icon.rect, icon.color),
                    Some(&icon.icon),
                    layer,
                );
            }
        }
        for &(rect, color) in bars.iter().filter(|bar| is_near(bar.0)) {
            if is_plain && !self.is_by_letter {
                self.rect(numbered, Piece::default(), (rect, color), None, layer);
                continue;
            }
            for (piece, part) in self.cut(numbered, rect) {
                self.rect(numbered, piece, (part, color), None, layer);
            }
        }
    }

    fn coat(&self, piece: Piece, layer: Layer, text: Color) -> Option<Coat> {
        let look = piece.looked.map(|looked| &*looked.look);
        let gradient = look
            .and_then(|look| look.gradient)
            .filter(|_| layer != Layer::Backgrounds);
        let text = gradient.map_or(text, |gradient| {
            let [from, to] = gradient.colors;
            if from.a >= to.a { from } else { to }
        });
        Coats::new(self.effects, look, self.is_warming).of(layer, text)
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

    fn run(&mut self, numbered: Numbered, run: &GlyphRun, layer: Layer) {
        let mut rest = run.glyphs();
        let is_plain = self.layout.looks().is_empty() && !self.is_by_letter;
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
        let Some(coat) = self.coat(piece, layer, text).filter(|_| !rect.is_empty()) else {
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
            }
        }
        self.finish(numbered, piece, layer, first, |_| rect);
    }

    /// A rectangle of a line, cut between the letters that are not alike.
    fn cut(&self, (index, _): Numbered, rect: Rect) -> Vec<(Piece<'a>, Rect)> {
        let (letters, scale) = (self.layout.letters(), self.layout.scale_factor());
        let is_vertical = self.layout.is_vertical();
        let along = |rect: Rect| {
            if is_vertical {
                rect.y..rect.bottom()
            } else {
                rect.x..rect.right()
            }
        };
        let Range { start, end } = along(rect);
        // Each letter that it touches, by where that starts on a whole pixel.
        let mut cuts: Vec<(f32, Piece)> = (letters.list[letters.of_lines(index..index + 1)].iter())
            .map(|letter| (along(letter.bounds), letter.text.start))
            .filter(|(own, _)| {
                !own.is_empty() && (start..end).contains(&own.start.midpoint(own.end))
            })
            .map(|(own, cluster)| {
                (
                    (own.start * scale).round() / scale,
                    self.piece(index, cluster),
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
                self.area_of(start.max(line.range().start)..end.min(line.range().end))
            }
            _ => self.area_of(start..end),
        };
        let Some(from_mesh) = self.space.to_mesh.inverse() else {
            return;
        };
        for quad in &mut self.scratch.quads[first..] {
            quad.shade(gradient.colors, gradient.plane(area), &from_mesh);
        }
    }

    /// The box around a range of the text. Many pieces in a row ask for the same.
    fn area_of(&mut self, range: Range<usize>) -> Rect {
        self.last_area.take_if(|(known, _)| *known != range);
        let around = || {
            self.layout
                .rects(range.clone())
                .into_iter()
                .fold(Rect::default(), Rect::union)
        };
        self.last_area
            .get_or_insert_with(|| (range.clone(), around()))
            .1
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
