//! Makers: everything but the glyph and its subpixel position that decides an image.

use std::sync::Arc;

use lyon::geom::{Box2D, point};
use rustc_hash::FxHashMap;

use crate::{
    color::Color,
    font::{Font, GlyphId},
    raster::{Exact, GlyphOptions, Icon, ScaledFont},
    scan::Curve,
};

/// The makers that are kept beyond those of the current batch.
const MAX_MAKERS: usize = 512;

/// What a maker draws. Icons and bars are fonts of one glyph, whose origin is at the bottom left.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Artwork {
    Font(Font),
    /// With its width and height in ems.
    Icon(Icon, [Exact; 2]),
    /// An underline or strikeout, which needs images only for its effects.
    Bar([Exact; 2]),
}

/// What turns a glyph into its outline or its shadow, in texels.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Effect {
    pub spread: Exact,
    /// Standard deviations along x and y.
    pub blur: [Exact; 2],
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Recipe {
    pub artwork: Artwork,
    /// Texels per em.
    pub size: Exact,
    pub options: GlyphOptions,
    /// The colour of those parts of colour glyphs that follow the text's.
    pub foreground: Color,
    pub effect: Option<Effect>,
    /// For filtered quads, the texels around each tile that repeat its neighbours: half the widest
    /// filter. Otherwise none.
    pub gutter: u8,
    /// Set for makers that draw tiles of a [`Shape`], and not whole images.
    pub tiling: Option<Tiling>,
}

impl Recipe {
    pub fn spread(&self) -> f64 {
        self.effect.map_or(0.0, |effect| effect.spread.get())
    }

    pub fn blur(&self) -> [f64; 2] {
        self.effect
            .map_or([0.0; 2], |effect| effect.blur.map(Exact::get))
    }

    /// For the shapes that this recipe's tiles are cut from.
    pub fn master(&self) -> Self {
        let spread = self
            .effect
            .map(|effect| effect.spread)
            .filter(|spread| spread.get() > 0.0);
        let effect = spread.map(|spread| Effect {
            spread,
            blur: [Exact::ZERO; 2],
        });
        Self {
            effect,
            gutter: 0,
            tiling: None,
            ..self.clone()
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Tiling {
    /// From the shape, which is made at the recipe's size, to texels. The blur comes after it.
    pub scale: [Exact; 2],
    pub bilevel: bool,
}

pub(crate) struct Maker {
    /// Never reused, so images outlive their maker harmlessly.
    pub id: u64,
    pub recipe: Recipe,
    /// Missing for icons and bars, and for a size or transform that the scaler refuses.
    pub font: Option<ScaledFont>,
    /// Whether its glyphs are blurred by any fraction of a pixel.
    pub needs_whole_pixels: bool,
}

impl Maker {
    pub fn is_picture(&self, glyph: GlyphId) -> bool {
        match &self.recipe.artwork {
            Artwork::Font(_) => self
                .font
                .as_ref()
                .is_some_and(|font| font.is_picture(glyph)),
            Artwork::Icon(icon, _) => icon.is_color(),
            Artwork::Bar(_) => false,
        }
    }
}

#[derive(Default)]
pub(crate) struct Makers {
    /// With the time of last use.
    cache: FxHashMap<Recipe, (Arc<Maker>, u64)>,
    next_id: u64,
}

impl Makers {
    pub fn get(&mut self, recipe: Recipe, now: u64) -> Arc<Maker> {
        let (maker, last_used) = self.cache.entry(recipe).or_insert_with_key(|recipe| {
            let font = match &recipe.artwork {
                Artwork::Font(font) if recipe.tiling.is_none() => {
                    ScaledFont::new(font, recipe.size.get() as f32, recipe.options).ok()
                }
                _ => None,
            };
            self.next_id += 1;
            (
                Arc::new(Maker {
                    id: self.next_id,
                    recipe: recipe.clone(),
                    needs_whole_pixels: font
                        .as_ref()
                        .is_some_and(|font| !font.subpixel_positions() || font.is_pixel_art()),
                    font,
                }),
                now,
            )
        });
        *last_used = now;
        maker.clone()
    }

    /// Drops the older half if there are too many, but none that was used since `recent`.
    pub fn limit(&mut self, recent: u64) {
        if self.cache.len() > MAX_MAKERS {
            let mut times: Vec<u64> = self.cache.values().map(|(_, time)| *time).collect();
            let median = *times.select_nth_unstable(self.cache.len() / 2).1;
            self.drop_unused_since(median.min(recent));
        }
    }

    pub fn drop_unused_since(&mut self, time: u64) {
        self.cache.retain(|_, (_, last_used)| *last_used >= time);
    }
}

/// The edge of an unhinted glyph's ink, free of overlaps, from which tiles are cut at many sizes.
pub(crate) struct Shape {
    /// With y up.
    curves: Box<[Curve]>,
    bounds: Box2D<f64>,
}

impl Shape {
    pub fn new(curves: &[Curve]) -> Self {
        // The curves are monotone, so their ends bound them.
        let ends = curves.iter().flat_map(|curve| [curve.from, curve.to]);
        Self {
            curves: curves.into(),
            bounds: Box2D::from_points(ends.map(|[x, y]| point(x, -y))),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.curves.len()
    }

    /// With y down.
    pub fn bounds(&self) -> Box2D<f64> {
        self.bounds
    }

    /// The curves, scaled and then shifted, with y up.
    pub(crate) fn placed(&self, scale: [f64; 2], shift: [f64; 2]) -> impl Iterator<Item = Curve> {
        let place = move |[x, y]: [f64; 2]| [x * scale[0] + shift[0], y * scale[1] + shift[1]];
        self.curves.iter().map(move |curve| Curve {
            from: place(curve.from),
            control: place(curve.control),
            to: place(curve.to),
        })
    }
}
