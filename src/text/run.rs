//! Positioned glyphs: what layout makes and renderers draw.

use std::{
    ops::{Deref, DerefMut},
    slice,
};

use super::Rect;
use crate::{
    color::Color,
    font::{Font, GlyphId},
    raster::GlyphOptions,
};

/// A glyph and its place, in logical pixels with y down.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Glyph {
    /// The glyph in its run's font.
    pub id: GlyphId,
    /// The glyph's origin, from the layout's left edge.
    pub x: f32,
    /// The glyph's origin, on its baseline, from the layout's top edge.
    pub y: f32,
    /// The room it takes along the line, kerning and spacing included. Drawing ignores it.
    pub advance: f32,
    /// The byte offset of the first character it stands for. Drawing ignores it.
    pub cluster: usize,
}

impl Glyph {
    /// A glyph whose origin is at (`x`, `y`).
    pub const fn new(id: GlyphId, x: f32, y: f32) -> Self {
        Self {
            id,
            x,
            y,
            advance: 0.0,
            cluster: 0,
        }
    }
}

/// A run's glyphs. Where each letter has its own colour, most runs have one, which needs no memory.
#[derive(Clone, Debug)]
pub(super) enum Glyphs {
    One(Glyph),
    Many(Vec<Glyph>),
}

impl Deref for Glyphs {
    type Target = [Glyph];

    #[inline]
    fn deref(&self) -> &[Glyph] {
        match self {
            Self::One(glyph) => slice::from_ref(glyph),
            Self::Many(glyphs) => glyphs,
        }
    }
}

impl DerefMut for Glyphs {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Glyph] {
        match self {
            Self::One(glyph) => slice::from_mut(glyph),
            Self::Many(glyphs) => glyphs,
        }
    }
}

impl PartialEq for Glyphs {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

/// What a run is to its line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Text,
    /// In the colour of its base.
    Ruby,
    RubyInOwnColor,
}

/// Glyphs of one font, size and colour, positioned by this crate or by any other.
///
/// ```
/// use gridfit::{Color, Glyph, GlyphRun, Layout};
///
/// # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
/// let glyph = Glyph::new(font.glyph('A').unwrap(), 10.0, 20.0);
/// let run = GlyphRun::new(&font, 16.0, vec![glyph]).with_color(Color::WHITE);
/// let layout = Layout::from_runs([run], 1.0)?;
/// assert_eq!(layout.lines().len(), 1);
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct GlyphRun {
    pub(super) font: Font,
    pub(super) size: f32,
    pub(super) options: GlyphOptions,
    pub(super) color: Color,
    pub(super) sideways: bool,
    /// The [`em_reach`] of its font and options.
    pub(super) em_reach: Rect,
    pub(super) role: Role,
    pub(super) glyphs: Glyphs,
}

impl GlyphRun {
    /// Black glyphs at a size in logical pixels per em.
    pub fn new(font: &Font, size: f32, glyphs: Vec<Glyph>) -> Self {
        Self {
            font: font.clone(),
            size,
            options: GlyphOptions::new(),
            color: Color::BLACK,
            sideways: false,
            em_reach: em_reach(font, GlyphOptions::new()),
            role: Role::Text,
            glyphs: Glyphs::Many(glyphs),
        }
    }

    /// Sets hinting and the kind of pixels.
    pub fn with_options(mut self, options: GlyphOptions) -> Self {
        self.options = options;
        self.em_reach = em_reach(&self.font, self.options());
        self
    }

    /// Sets the colour.
    pub fn with_color(mut self, color: Color) -> Self {
        self.color = color;
        self
    }

    /// Turns each glyph a quarter clockwise about its origin, as Latin is in a vertical column.
    pub fn with_sideways(mut self, sideways: bool) -> Self {
        self.sideways = sideways;
        self.em_reach = em_reach(&self.font, self.options());
        self
    }

    /// The font.
    pub fn font(&self) -> &Font {
        &self.font
    }

    /// The size in logical pixels per em.
    pub fn size(&self) -> f32 {
        self.size
    }

    /// The options to draw with. Their transform includes the turn of a sideways run.
    pub fn options(&self) -> GlyphOptions {
        turned(self.options, self.sideways)
    }

    /// The colour.
    pub fn color(&self) -> Color {
        self.color
    }

    /// Whether the glyphs are turned a quarter clockwise.
    pub fn is_sideways(&self) -> bool {
        self.sideways
    }

    /// Whether the glyphs are [ruby](super::Text::with_ruby), whose clusters point into its base.
    pub fn is_ruby(&self) -> bool {
        self.role != Role::Text
    }

    /// The glyphs. Those from this crate's layout run left to right, or top to bottom.
    pub fn glyphs(&self) -> &[Glyph] {
        &self.glyphs
    }

    /// The smallest rectangle through the glyphs' origins.
    fn origins(&self) -> Option<Rect> {
        let first = self.glyphs.first()?;
        let (mut left, mut top, mut right, mut bottom) = (first.x, first.y, first.x, first.y);
        for glyph in &self.glyphs[1..] {
            (left, right) = (left.min(glyph.x), right.max(glyph.x));
            (top, bottom) = (top.min(glyph.y), bottom.max(glyph.y));
        }
        Some(Rect::from_edges(left, top, right, bottom))
    }

    /// A rectangle that holds all the ink, found without loading a glyph.
    pub(super) fn ink(&self, scale_factor: f32) -> Rect {
        let reach = self.reach(scale_factor);
        self.origins().map_or_else(Rect::default, |origins| {
            let (width, height) = (origins.width + reach.width, origins.height + reach.height);
            Rect::new(origins.x + reach.x, origins.y + reach.y, width, height)
        })
    }

    /// A rectangle that holds the ink of any one glyph whose origin is at (0, 0).
    pub(crate) fn reach(&self, scale_factor: f32) -> Rect {
        // Hinting, the LCD filter and subpixel positions each add up to a pixel.
        const SLACK_PIXELS: f32 = 3.0;
        let (em, size) = (self.em_reach, self.size);
        Rect::new(em.x * size, em.y * size, em.width * size, em.height * size)
            .inflate(SLACK_PIXELS / scale_factor)
    }
}

/// A rectangle, in ems about its origin, that holds any glyph of a font.
pub(super) fn em_reach(font: &Font, options: GlyphOptions) -> Rect {
    // The font's box leaves out variations, emboldening and often colour glyphs.
    const SLACK_EM: f32 = 0.5;
    let bounds = font.model().metrics().bounds;
    let [x_min, y_min, x_max, y_max] = [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max]
        .map(|units| units.to_f64() as f32 / f32::from(font.units_per_em()));
    let (low, high) = (y_min.min(0.0) - SLACK_EM, y_max.max(1.0) + SLACK_EM);
    let lean = if options.synthetic_oblique() {
        0.25 * (high - low)
    } else {
        0.0
    };
    let (back, front) = (
        x_min.min(0.0) - SLACK_EM - lean,
        x_max.max(1.0) + SLACK_EM + lean,
    );
    let [a, b, c, d] = options.transform();
    // The least and the most that one row of the matrix gives over the box.
    let ends = |of_x: f32, of_y: f32| {
        let (x, y) = (of_x * options.pixel_aspect(), of_y);
        let ((x0, x1), (y0, y1)) = ((x * back, x * front), (y * low, y * high));
        (x0.min(x1) + y0.min(y1), x0.max(x1) + y0.max(y1))
    };
    let ((left, right), (top, bottom)) = (ends(a, c), ends(-b, -d));
    Rect::from_edges(left, top, right, bottom)
}

/// The options with a quarter turn clockwise after their own transform, if `sideways`.
pub(super) fn turned(options: GlyphOptions, sideways: bool) -> GlyphOptions {
    let [a, b, c, d] = options.transform();
    if sideways {
        options.with_transform([b, -a, d, -c])
    } else {
        options
    }
}
