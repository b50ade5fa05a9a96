//! What each layer draws of a line, and in which colours.

use std::sync::{Mutex, PoisonError};

use lyon::geom::Vector;
use rustc_hash::FxHashMap;

use super::{Placer, Subject};
use crate::{
    atlas::recipe::Artwork,
    color::Color,
    draw::{lens::Lens, quad::Group, treatment::Treatment},
    font::GlyphId,
    raster::{Exact, GlyphOptions, uses_foreground},
    text::{Glyph, GlyphRun, Line, Rect},
};

/// The ink of one layer.
#[derive(Clone, Copy, PartialEq)]
enum Coat {
    Shadow,
    Outline,
    Fill,
}

impl Placer<'_> {
    #[inline]
    pub(super) fn layer_of(&mut self, line: &Line, layer: usize) {
        match layer {
            0 => self.bars(&line.backgrounds, Group::Backgrounds),
            1 if self.has_shadow() => self.coat(line, Coat::Shadow),
            2 if self.spread() > 0.0 => self.coat(line, Coat::Outline),
            3 => self.coat(line, Coat::Fill),
            4 => self.bars(&line.decorations, Group::Text),
            _ => {}
        }
    }

    fn has_shadow(&self) -> bool {
        let effects = self.effects;
        let mut lengths = effects.shadow_offset.iter().chain([&effects.shadow_blur]);
        effects.shadow_color.a > 0 || self.is_warming && lengths.any(|length| length.get() != 0.0)
    }

    /// The width of the outline, if there is one.
    fn spread(&self) -> f64 {
        match self.effects.outline_color.a > 0 || self.is_warming {
            true => self.effects.outline_width.get().into(),
            false => 0.0,
        }
    }

    /// The coat's colour for text of a colour, unless that would change no pixel.
    fn color(&self, coat: Coat, text: Color) -> Option<Color> {
        let (outline, shadow) = (self.effects.outline_color, self.effects.shadow_color);
        let is_outlined = self.spread() > 0.0;
        let color = match coat {
            Coat::Fill => text,
            Coat::Outline => outline,
            // A shadow is as dark as the most opaque thing that casts it.
            Coat::Shadow => {
                let casting = if is_outlined {
                    text.a.max(outline.a)
                } else {
                    text.a
                };
                let a = (u16::from(shadow.a) * u16::from(casting)).div_ceil(255) as u8;
                Color { a, ..shadow }
            }
        };
        // A transparent fill still cuts its shape out of the outline.
        (color.a > 0 || self.is_warming || coat == Coat::Fill && is_outlined).then_some(color)
    }

    fn coat(&mut self, line: &Line, coat: Coat) {
        let blur = f64::from(self.effects.shadow_blur.get()) / 2.0;
        let (group, effect, offset) = match coat {
            Coat::Fill => (Group::Text, None, Vector::zero()),
            Coat::Outline => (Group::Text, Some([self.spread(), 0.0]), Vector::zero()),
            Coat::Shadow => {
                let offset = self.effects.shadow_offset.map(|shift| shift.get().into());
                (Group::Shadows, Some([self.spread(), blur]), offset.into())
            }
        };
        self.group = group;
        for run in line.runs() {
            let Some(color) = self.color(coat, run.color()) else {
                continue;
            };
            let foreground = match coat == Coat::Fill && follows_text_color(run) {
                true => Color { a: 255, ..color },
                false => Color::BLACK,
            };
            self.subject(&Subject {
                treatment: Treatment {
                    artwork: Artwork::Font(run.font().clone()),
                    em: run.size().into(),
                    options: run.options(),
                    foreground,
                    effect,
                },
                glyphs: run.glyphs(),
                reach: run.reach(self.layout.scale_factor()),
                offset,
                color,
            });
        }
        let icons = line.icons.iter();
        let icons = icons.map(|placed| (placed.rect, placed.color, Some(&placed.icon)));
        let bars = line.decorations.iter().filter(|_| coat != Coat::Fill);
        for (rect, text, icon) in icons.chain(bars.map(|&(rect, color)| (rect, color, None))) {
            let Some(color) = self.color(coat, text).filter(|_| !rect.is_empty()) else {
                continue;
            };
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
                    effect,
                },
                glyphs: &[Glyph::new(GlyphId(0), rect.x, rect.bottom())],
                reach: Rect::new(0.0, -rect.height, rect.width, rect.height),
                offset,
                color,
            });
        }
    }

    /// Backgrounds, or underlines and strikeouts.
    fn bars(&mut self, bars: &[(Rect, Color)], group: Group) {
        self.group = group;
        for &(rect, color) in bars {
            let cuts_outline = group == Group::Text && self.spread() > 0.0;
            if self.is_warming || rect.is_empty() || color.a == 0 && !cuts_outline {
                continue;
            }
            match (self.lens, self.space.linear()) {
                (Lens::Fitted(_), [_, 0.0, 0.0, _] | [0.0, _, _, 0.0]) => {
                    self.fitted_bar(rect, color)
                }
                _ => self.filtered_bar(rect, color),
            }
        }
    }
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
