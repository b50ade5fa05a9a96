//! Chooses how a run is drawn: hinted or not, whole or in tiles, texel for pixel or filtered.

use super::{
    lens::stretch,
    level::{Level, power_below},
};
use crate::{
    atlas::recipe::{Artwork, Effect, Recipe, Tiling},
    color::Color,
    raster::{Exact, GlyphOptions, Hinting, Target},
};

/// The widest blur, as a standard deviation in texels. Wider ones are made coarser and magnified.
const MAX_BLUR: f64 = 4.0;
/// The widest outline, in texels, that is drawn with a whole image and not in tiles.
const MAX_WHOLE_SPREAD: f64 = 64.0;
/// The largest picture, in texels per em, that is drawn texel for pixel.
const MAX_EXACT_PICTURE: f64 = 512.0;
/// The most texels per em of a filtered picture. Its effects, which cost more, get fewer.
const MAX_PICTURE: f64 = 1024.0;
const MAX_PICTURE_EFFECT: f64 = 256.0;
const MAX_PICTURE_SPREAD: f64 = 12.0;
/// The sizes of shapes go up fourfold in this range, so that a zoom seldom needs new ones. The first
/// serves smooth text of up to 32 pixels.
const SHAPE_SIZES: [f64; 2] = [128.0, 16_384.0];

/// A run, icon or bar, as one layer draws it. Lengths are in the layout's units.
#[derive(Clone, PartialEq)]
pub(crate) struct Treatment {
    pub artwork: Artwork,
    pub em: f64,
    pub options: GlyphOptions,
    pub foreground: Color,
    /// The spread, and the blur's standard deviation, of an outline or a shadow.
    pub effect: Option<[f64; 2]>,
}

/// A [`Treatment`] under a flat transform.
pub(crate) struct FlatTreatment<'a> {
    treatment: &'a Treatment,
    /// Pixels to each unit of the layout, along the axis that is stretched most.
    pub zoom: f64,
    /// With the item's transform, less its zoom.
    options: GlyphOptions,
    /// Pixels per em, with the glyphs' own stretch.
    pub size: f64,
}

impl Treatment {
    /// The treatment under a matrix with y down.
    pub fn under(&self, linear: [f64; 4], allows_lcd: bool) -> FlatTreatment<'_> {
        let zoom = stretch(linear);
        let mut options = self.options;
        let own = options.transform().map(f64::from);
        let [a, b, c, d] = linear.map(|value| value / zoom);
        if [a, b, c, d] != [1.0, 0.0, 0.0, 1.0] {
            // Glyphs have y up, which turns the other way.
            let then = |x: f64, y: f64| [(a * x - c * y) as f32, (d * y - b * x) as f32];
            let ([p, q], [r, s]) = (then(own[0], own[1]), then(own[2], own[3]));
            options = options.with_transform([p, q, r, s]);
            if [b, c] != [0.0; 2] && [a, d] != [0.0; 2] {
                options = unhinted(options);
            }
        }
        let is_turned = own[1] != 0.0 || own[2] != 0.0;
        if options.target().is_lcd() && (is_turned || !allows_lcd) {
            options = options.with_target(Target::Gray);
        }
        FlatTreatment {
            treatment: self,
            zoom,
            options,
            size: self.em * zoom * self.own_stretch(),
        }
    }

    fn own_stretch(&self) -> f64 {
        let aspect = f64::from(self.options.pixel_aspect()).max(1.0);
        stretch(self.options.transform().map(f64::from)) * aspect
    }

    fn spread_and_blur(&self) -> [f64; 2] {
        self.effect.unwrap_or_default()
    }

    /// The level that is worth drawing, of one that the screen could show.
    pub fn limited(&self, level: Level) -> Level {
        level.at_most(power_below(MAX_BLUR / self.spread_and_blur()[1]))
    }

    /// How far a glyph reaches with its outline, roughly, in the layout's units.
    pub fn breadth(&self) -> f64 {
        self.em * self.own_stretch() + 2.0 * self.spread_and_blur()[0]
    }

    /// The texels to each unit on both axes of a picture, which has only so much detail.
    pub fn picture_texels(&self, level: Level) -> f64 {
        let [x, y] = self.limited(level).texels();
        let size = if self.effect.is_some() {
            MAX_PICTURE_EFFECT
        } else {
            MAX_PICTURE
        };
        let most = (size / (self.em * self.own_stretch()))
            .min(MAX_PICTURE_SPREAD / self.spread_and_blur()[0]);
        x.max(y).min(2.0 * x.min(y)).min(power_below(most))
    }

    /// For the filtered tiles of a shape.
    pub fn filtered_tiles(&self, level: Level) -> Recipe {
        Recipe {
            gutter: level.gutter,
            ..self.tiles(self.options, level.texels(), false)
        }
    }

    /// For a filtered picture.
    pub fn filtered_picture(&self, level: Level) -> Recipe {
        let options = unhinted(self.options).with_target(Target::Gray);
        Recipe {
            gutter: level.gutter,
            ..self.whole(options, self.picture_texels(level))
        }
    }

    fn whole(&self, options: GlyphOptions, zoom: f64) -> Recipe {
        let effect = self.effect.map(|[spread, blur]| Effect {
            spread: Exact::new(spread * zoom),
            blur: [Exact::new(blur * zoom); 2],
        });
        Recipe {
            artwork: self.artwork.clone(),
            // In `f32`, as layout has it, so that both hint at the same size.
            size: Exact::new((self.em * zoom) as f32),
            options,
            foreground: self.foreground,
            effect,
            gutter: 0,
            tiling: None,
        }
    }

    fn tiles(&self, options: GlyphOptions, zoom: [f64; 2], bilevel: bool) -> Recipe {
        let [least, most] = SHAPE_SIZES;
        let wanted = self.em * zoom[0].max(zoom[1]);
        let mut size = least;
        while size < wanted && size < most {
            size = (4.0 * size).min(most);
        }
        let effect = self.effect.map(|[spread, blur]| Effect {
            spread: Exact::new(spread / self.em * size),
            blur: zoom.map(|zoom| Exact::new(blur * zoom)),
        });
        let scale = zoom.map(|zoom| Exact::new(self.em * zoom / size));
        Recipe {
            artwork: self.artwork.clone(),
            size: Exact::new(size),
            options: unhinted(options).with_target(Target::Gray),
            foreground: Color::BLACK,
            effect,
            gutter: 0,
            tiling: Some(Tiling { scale, bilevel }),
        }
    }
}

impl FlatTreatment<'_> {
    /// The level for whatever must be filtered.
    pub fn level(&self) -> Level {
        Level::even(self.zoom)
    }

    pub fn is_too_blurred(&self) -> bool {
        self.treatment.spread_and_blur()[1] * self.zoom > MAX_BLUR
    }

    pub fn needs_tiles(&self, hinting_limit: f32) -> bool {
        self.size as f32 > hinting_limit
            || self.treatment.spread_and_blur()[0] * self.zoom > MAX_WHOLE_SPREAD
    }

    /// Whether a picture can be drawn texel for pixel.
    pub fn suits_pictures(&self) -> bool {
        let is_upright = self.options.transform() == [1.0, 0.0, 0.0, 1.0];
        let largest = if self.treatment.effect.is_some() {
            MAX_PICTURE_EFFECT
        } else {
            MAX_EXACT_PICTURE
        };
        self.size <= largest
            && self.treatment.spread_and_blur()[0] * self.zoom <= MAX_PICTURE_SPREAD
            && (is_upright || matches!(self.treatment.artwork, Artwork::Font(_)))
    }

    pub fn whole(&self) -> Recipe {
        self.treatment.whole(self.options, self.zoom)
    }

    pub fn tiles(&self) -> Recipe {
        let is_sharp = self.treatment.spread_and_blur()[1] == 0.0;
        self.treatment.tiles(
            self.options,
            [self.zoom; 2],
            is_sharp && self.options.target() == Target::Mono,
        )
    }

    /// The bits of subpixel position along x and y, for glyphs that may have any.
    ///
    /// Level and upright baselines stay on whole pixels. Past the sizes where half a pixel shows,
    /// fewer positions spare the atlas.
    pub fn subpixel_bits(&self) -> [u8; 2] {
        let bits = match self.size {
            ..=96.0 => 2,
            ..=192.0 => 1,
            _ => 0,
        };
        let [a, b, ..] = self.options.transform();
        let is_text = matches!(self.treatment.artwork, Artwork::Font(_));
        match (a == 0.0, b == 0.0) {
            _ if self.options.target() == Target::Mono => [0, 0],
            (false, false) => [bits, bits],
            _ if !is_text => [0, 0],
            (true, _) => [0, bits],
            (_, true) => [bits, 0],
        }
    }
}

fn unhinted(options: GlyphOptions) -> GlyphOptions {
    options.with_hinting(Hinting::None).with_strikes(false)
}
