//! The settings that decide what a glyph looks like.

use super::Exact;

/// How outlines are fitted to the pixel grid.
///
/// A named mode always runs the font's bytecode, whatever its `gasp` table says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hinting {
    /// Follows `gasp`: [`Full`](Self::Full) for mono, [`Vertical`](Self::Vertical) for gray and
    /// [`ClearType`](Self::ClearType) for LCD; strikes where they exist; the autohinter for fonts
    /// with no bytecode; unhinted when large or freely transformed.
    #[default]
    Auto,
    /// The scaled outline, unrounded. Fonts that assemble their strokes in bytecode stay hinted.
    None,
    /// Both axes on the pixel grid, as the TrueType specification has it.
    Full,
    /// Only y moves, so spacing stays linear.
    Vertical,
    /// Microsoft's ClearType rules: a 1/16-pixel grid across the stripes.
    ClearType,
}

/// The kind of pixels to make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// The area of each pixel that the outline covers.
    #[default]
    Gray,
    /// Each pixel on or off, with dropout control.
    Mono,
    /// Coverage for each stripe of a panel with red, green and blue from left to right.
    Lcd,
    /// Blue, green and red from left to right.
    LcdBgr,
    /// Red, green and blue from top to bottom.
    LcdVertical,
    /// Blue, green and red from top to bottom.
    LcdVerticalBgr,
}

impl Target {
    /// Whether this is one of the four stripe orders.
    pub const fn is_lcd(self) -> bool {
        !matches!(self, Self::Gray | Self::Mono)
    }
}

/// How [`Hinting::ClearType`] spaces glyphs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Widths {
    /// Exactly the advances of bi-level text, with each glyph fitted to its advance.
    Compatible,
    /// Advances rounded to whole pixels.
    Natural,
    /// Advances rounded to 1/16 pixel, with glyphs at fractional positions.
    #[default]
    Subpixel,
}

/// Everything but the font and the size that decides a glyph's outline and image.
///
/// ```
/// use gridfit::{GlyphOptions, Hinting, Target};
///
/// let crisp = GlyphOptions::new().with_hinting(Hinting::Full).with_target(Target::Mono);
/// assert_eq!(crisp.target(), Target::Mono);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct GlyphOptions {
    hinting: Hinting,
    target: Target,
    widths: Widths,
    strikes: Option<bool>,
    color: bool,
    synthetic_bold: bool,
    synthetic_oblique: bool,
    pixel_aspect: Exact<f32>,
    transform: [Exact<f32>; 4],
    compensation: Exact<f32>,
}

impl Default for GlyphOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl GlyphOptions {
    /// Automatic hinting into gray pixels.
    pub const fn new() -> Self {
        let (zero, one) = (Exact::single(0.0), Exact::single(1.0));
        Self {
            hinting: Hinting::Auto,
            target: Target::Gray,
            widths: Widths::Subpixel,
            strikes: None,
            color: true,
            synthetic_bold: false,
            synthetic_oblique: false,
            pixel_aspect: one,
            transform: [one, zero, zero, one],
            compensation: zero,
        }
    }

    /// Sets the hinting mode.
    pub const fn with_hinting(mut self, hinting: Hinting) -> Self {
        self.hinting = hinting;
        self
    }

    /// Sets the kind of pixels.
    pub const fn with_target(mut self, target: Target) -> Self {
        self.target = target;
        self
    }

    /// Sets the spacing of [`Hinting::ClearType`].
    pub const fn with_widths(mut self, widths: Widths) -> Self {
        self.widths = widths;
        self
    }

    /// Lets or forbids embedded bitmaps to replace outlines. By default only [`Hinting::Auto`]
    /// uses them. A font that has nothing else always does.
    pub const fn with_strikes(mut self, strikes: bool) -> Self {
        self.strikes = Some(strikes);
        self
    }

    /// Lets or forbids colour glyphs to replace outlines. They are allowed by default.
    pub const fn with_color_glyphs(mut self, color: bool) -> Self {
        self.color = color;
        self
    }

    /// Thickens strokes and widens advances, in place of a missing bold face.
    pub const fn with_synthetic_bold(mut self, bold: bool) -> Self {
        self.synthetic_bold = bold;
        self
    }

    /// Slants glyphs after hinting, in place of a missing italic face.
    pub const fn with_synthetic_oblique(mut self, oblique: bool) -> Self {
        self.synthetic_oblique = oblique;
        self
    }

    /// Sets the device's horizontal resolution over its vertical one, for pixels that are not
    /// square. The size stays the vertical pixels per em.
    pub const fn with_pixel_aspect(mut self, aspect: f32) -> Self {
        self.pixel_aspect = Exact::single(aspect);
        self
    }

    /// Sets a matrix `[a, b, c, d]` that takes (x, y) to (ax + cy, bx + dy), with y up.
    /// Stretches, mirrors and quarter turns keep the glyph on the pixel grid.
    pub const fn with_transform(mut self, [a, b, c, d]: [f32; 4]) -> Self {
        self.transform = [
            Exact::single(a),
            Exact::single(b),
            Exact::single(c),
            Exact::single(d),
        ];
        self
    }

    /// Sets engine compensation: the pixels that hinting adds to black distances and takes from
    /// white ones, from -1 to 1. Make it negative for a device whose dots spread.
    pub const fn with_engine_compensation(mut self, pixels: f32) -> Self {
        self.compensation = Exact::single(pixels);
        self
    }

    /// The hinting mode.
    pub const fn hinting(&self) -> Hinting {
        self.hinting
    }

    /// The kind of pixels.
    pub const fn target(&self) -> Target {
        self.target
    }

    /// The spacing of [`Hinting::ClearType`].
    pub const fn widths(&self) -> Widths {
        self.widths
    }

    /// Whether embedded bitmaps may replace outlines.
    pub const fn strikes(&self) -> bool {
        match self.strikes {
            Some(strikes) => strikes,
            None => matches!(self.hinting, Hinting::Auto),
        }
    }

    /// Whether colour glyphs may replace outlines.
    pub const fn color_glyphs(&self) -> bool {
        self.color
    }

    /// Whether strokes are thickened.
    pub const fn synthetic_bold(&self) -> bool {
        self.synthetic_bold
    }

    /// Whether glyphs are slanted.
    pub const fn synthetic_oblique(&self) -> bool {
        self.synthetic_oblique
    }

    /// The horizontal resolution over the vertical one.
    pub const fn pixel_aspect(&self) -> f32 {
        self.pixel_aspect.get()
    }

    /// The matrix.
    pub const fn transform(&self) -> [f32; 4] {
        let [a, b, c, d] = self.transform;
        [a.get(), b.get(), c.get(), d.get()]
    }

    /// The engine compensation in pixels.
    pub const fn engine_compensation(&self) -> f32 {
        self.compensation.get()
    }
}
