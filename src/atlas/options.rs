//! The settings of a renderer, and the figures that it reports.

/// The settings of a renderer or a [`Compositor`](crate::Compositor).
///
/// A number outside its range is brought into it, and NaN leaves the setting as it was.
///
/// ```
/// use gridfit::{Compositor, RenderOptions};
///
/// let options = RenderOptions::new().with_budget(8 << 20).with_hinting_limit(40.0);
/// let compositor = Compositor::with_options(options);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct RenderOptions {
    budget: usize,
    hinting_limit: f32,
    compute: bool,
    correction: bool,
    gamma: f32,
    contrast: f32,
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl RenderOptions {
    /// The defaults, which each setter states.
    pub const fn new() -> Self {
        Self {
            budget: 32 << 20,
            hinting_limit: 64.0,
            compute: true,
            correction: true,
            gamma: 2.3,
            contrast: 0.2,
        }
    }

    /// Sets the bytes that the atlas may take: 32 MiB by default, and at least 64 KiB.
    ///
    /// If the batches in use need more, the atlas grows for them and shrinks again afterwards.
    pub fn with_budget(mut self, bytes: usize) -> Self {
        self.budget = bytes.max(64 << 10);
        self
    }

    /// Sets the size in physical pixels per em, from 0 to 1,024, above which glyphs are unhinted
    /// and come from the compute shader. The default is 64.
    pub fn with_hinting_limit(mut self, size: f32) -> Self {
        set(&mut self.hinting_limit, size.clamp(0.0, 1024.0));
        self
    }

    /// Lets or forbids the compute shader, which by default is used wherever the device has one.
    /// Without it, the CPU makes the same picture.
    pub fn with_compute(mut self, compute: bool) -> Self {
        self.compute = compute;
        self
    }

    /// Turns gamma and contrast on, as they are by default, or off. When they are off, a pixel's
    /// alpha is exactly its coverage.
    pub fn with_correction(mut self, correction: bool) -> Self {
        self.correction = correction;
        self
    }

    /// Sets the gamma, from 1 to 3, in which edges seem to be blended on every kind of target.
    /// The default of 2.3 gives light and dark text the same weight to the eye. Lower values
    /// thicken light text and thin dark text; 1 is blending in linear light.
    pub fn with_gamma(mut self, gamma: f32) -> Self {
        set(&mut self.gamma, gamma.clamp(1.0, 3.0));
        self
    }

    /// Sets how much partly covered pixels are strengthened, from 0 to 1. The default is 0.2.
    pub fn with_contrast(mut self, contrast: f32) -> Self {
        set(&mut self.contrast, contrast.clamp(0.0, 1.0));
        self
    }

    /// The bytes that the atlas may take.
    pub const fn budget(&self) -> usize {
        self.budget
    }

    /// The largest size that is hinted.
    pub const fn hinting_limit(&self) -> f32 {
        self.hinting_limit
    }

    /// Whether the compute shader may be used.
    pub const fn compute(&self) -> bool {
        self.compute
    }

    /// Whether gamma and contrast are applied.
    pub const fn correction(&self) -> bool {
        self.correction
    }

    /// The gamma in which edges seem to be blended.
    pub const fn gamma(&self) -> f32 {
        self.gamma
    }

    /// How much partly covered pixels are strengthened.
    pub const fn contrast(&self) -> f32 {
        self.contrast
    }
}

fn set(setting: &mut f32, value: f32) {
    if !value.is_nan() {
        *setting = value;
    }
}

/// What a renderer holds now, and counts of what it has done since it was made.
///
/// ```
/// use gridfit::{Canvas, Color, Compositor, Text};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let layout = fonts.layout(&Text::new("Kept"))?;
/// let (mut compositor, mut canvas) = (Compositor::new(), Canvas::new(60, 20, Color::WHITE)?);
/// for _frame in 0..3 {
///     compositor.draw(&mut canvas, [&layout])?;
/// }
/// assert_eq!((compositor.stats().placed, compositor.stats().failed), (4, 0));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The memory of the atlas's pages.
    pub atlas_bytes: usize,
    /// The number of those pages, gray and colour.
    pub pages: usize,
    /// The glyph images and tiles that are cached, blank ones included.
    pub images: usize,
    /// The memory of the quads that are kept for retained text.
    pub retained_bytes: usize,
    /// Images and tiles that the CPU has drawn.
    pub rasterized: u64,
    /// Tiles that the compute shader has drawn.
    pub computed: u64,
    /// Glyphs that the CPU has positioned. Retained text adds none.
    pub placed: u64,
    /// Bytes sent to the GPU: images, curves, quads, and each item's place and colour.
    pub uploaded_bytes: u64,
    /// Images and tiles that were dropped to make room or to give memory back.
    pub evicted: u64,
    /// Glyphs that were left out because they are damaged, too large, not in their font, or past
    /// the millions that one batch can hold.
    pub failed: u64,
    /// Batches whose new images were too many, and were made with less detail.
    pub degraded: u64,
}
