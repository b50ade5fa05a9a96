//! Pixels in memory, for the compositor to draw on.

use std::fmt;

use crate::{
    color::Color,
    draw::screen::{MAX_TARGET_SIDE, Screen},
    error::{Error, Result},
    raster::premultiplied,
};

const MAX_PIXELS: usize = 1 << 29;

/// Rows of RGBA pixels with sRGB values and premultiplied alpha, like an `Rgba8Unorm` texture.
///
/// ```
/// use gridfit::{Canvas, Color};
///
/// let canvas = Canvas::new(2, 1, Color::rgba(255, 0, 0, 128))?;
/// assert_eq!(canvas.pixels(), [128, 0, 0, 128, 128, 0, 0, 128]);
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone)]
pub struct Canvas {
    pub(super) screen: Screen,
    pub(super) pixels: Vec<[u8; 4]>,
}

impl Canvas {
    /// A canvas filled with one colour. Unless that is opaque, LCD text is drawn in gray.
    ///
    /// # Errors
    ///
    /// If a side is over 2²⁰ pixels, the whole is over 2²⁹, or the memory cannot be had.
    pub fn new(width: u32, height: u32, background: Color) -> Result<Self> {
        let screen = Screen {
            transparent: background.a < 255,
            ..Screen::new(width, height)
        };
        let (count, mut pixels) = ((width as usize).saturating_mul(height as usize), Vec::new());
        let is_allowed = width.max(height) <= MAX_TARGET_SIDE && count <= MAX_PIXELS;
        if !is_allowed || pixels.try_reserve_exact(count).is_err() {
            return Err(Error::limit(format!(
                "a canvas of {width} by {height} pixels is too large"
            )));
        }
        pixels.resize(count, premultiplied(background.into()));
        Ok(Self { screen, pixels })
    }

    /// Sets the physical pixels to each logical one. By default each layout's own is used.
    #[must_use]
    pub fn with_scale_factor(mut self, scale_factor: f32) -> Self {
        self.screen.scale_factor = Some(scale_factor);
        self
    }

    /// The width in physical pixels.
    pub fn width(&self) -> u32 {
        self.screen.size[0]
    }

    /// The height in physical pixels.
    pub fn height(&self) -> u32 {
        self.screen.size[1]
    }

    /// Four bytes for each pixel, the top row first.
    pub fn pixels(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    /// The same bytes, to put a picture under the text.
    pub fn pixels_mut(&mut self) -> &mut [u8] {
        self.pixels.as_flattened_mut()
    }

    /// The same bytes, without a copy.
    pub fn into_pixels(self) -> Vec<u8> {
        self.pixels.into_flattened()
    }
}

impl fmt::Debug for Canvas {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Canvas")
            .field("width", &self.width())
            .field("height", &self.height())
            .finish_non_exhaustive()
    }
}
