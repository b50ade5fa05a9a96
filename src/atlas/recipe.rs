//! Makers: everything but the glyph and its subpixel position that decides an image.

use std::{
    hash::BuildHasher,
    sync::{Arc, OnceLock},
};

use lyon::geom::{Box2D, point};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{
    color::Color,
    font::{Font, GlyphId},
    raster::{Exact, GlyphOptions, Icon, ScaledFont},
    scan::{Converter, Curve, Master, Rows},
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
    /// Whole images of DejaVu Sans at 20 px.
    #[cfg(test)]
    pub fn sample() -> Self {
        Self {
            artwork: Artwork::Font(Font::from_bytes(dejavu::sans::regular()).unwrap()),
            size: Exact::new(20.0),
            options: GlyphOptions::new(),
            foreground: Color::BLACK,
            effect: None,
            gutter: 0,
            tiling: None,
        }
    }

    pub fn spread(&self) -> f64 {
        self.effect.map_or(0.0, |effect| effect.spread.get())
    }

    pub fn blur(&self) -> [f64; 2] {
        self.effect
            .map_or([0.0; 2], |effect| effect.blur.map(Exact::get))
    }

    pub fn texels_per_em(&self) -> [f64; 2] {
        let scale = self
            .tiling
            .map_or([1.0; 2], |tiling| tiling.scale.map(Exact::get));
        scale.map(|scale| scale * self.size.get())
    }

    /// A hash of what the glyphs look like, whatever their size, hinting and target.
    fn kinship(&self) -> u64 {
        let Self {
            artwork, options, ..
        } = self;
        let ems = [
            self.spread() / self.size.get(),
            self.blur()[0] / self.texels_per_em()[0],
        ];
        // Exponents, so that effects of about the same width pass for each other.
        let effect = self.effect.map(|_| ems.map(|ems| ems.to_bits() >> 52));
        let look = GlyphOptions::new()
            .with_transform(options.transform())
            .with_pixel_aspect(options.pixel_aspect())
            .with_synthetic_bold(options.synthetic_bold())
            .with_synthetic_oblique(options.synthetic_oblique())
            .with_color_glyphs(options.color_glyphs());
        FxBuildHasher.hash_one((artwork, look, self.foreground, effect))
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
    /// The same for makers whose images can stand in for each other.
    pub kinship: u64,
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
                    kinship: recipe.kinship(),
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
    /// For tiles that hold all of it.
    master: OnceLock<(Master, Vec<Rows>)>,
}

impl Shape {
    pub fn new(curves: &[Curve]) -> Self {
        // The curves are monotone, so their ends bound them.
        let ends = curves.iter().flat_map(|curve| [curve.from, curve.to]);
        Self {
            curves: curves.into(),
            bounds: Box2D::from_points(ends.map(|[x, y]| point(x, -y))),
            master: OnceLock::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.curves.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.curves)
    }

    /// With y down.
    pub fn bounds(&self) -> Box2D<f64> {
        self.bounds
    }

    pub(crate) fn master(&self, converter: &mut Converter) -> (&Master, &[Rows]) {
        let (master, rows) = self.master.get_or_init(|| {
            let mut rows = Vec::new();
            (converter.master_of_boundary(&self.curves, &mut rows), rows)
        });
        (master, rows)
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
