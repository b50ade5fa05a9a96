//! A glyph's pixels.

use crate::{color::multiply, scan::Window};

/// What the bytes of a [`GlyphImage`] mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PixelFormat {
    /// One byte of coverage, with no gamma. Bi-level images hold only 0 and 255.
    #[default]
    Gray,
    /// Coverage of the red, green and blue stripes, in that order whatever the panel's.
    Lcd,
    /// Red, green, blue and alpha: sRGB values, premultiplied.
    Rgba,
}

impl PixelFormat {
    /// The number of bytes in one pixel.
    pub const fn bytes_per_pixel(self) -> usize {
        match self {
            Self::Gray => 1,
            Self::Lcd => 3,
            Self::Rgba => 4,
        }
    }
}

/// A pixel with straight alpha, as [`PixelFormat::Rgba`] holds it.
pub(crate) fn premultiplied([r, g, b, alpha]: [u8; 4]) -> [u8; 4] {
    [r, g, b, 255].map(|value| multiply(value, alpha))
}

/// A glyph's pixels and their place beside its origin.
///
/// On a surface with y down, the image of a glyph whose origin is at (x, y) has its top left
/// corner at (x + [`left`](Self::left), y − [`top`](Self::top)).
///
/// ```
/// use gridfit::{GlyphOptions, Rasterizer, ScaledFont, Target};
///
/// # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
/// let scaled = ScaledFont::new(&font, 16.0, GlyphOptions::new().with_target(Target::Lcd))?;
/// let mut rasterizer = Rasterizer::new();
/// let image = rasterizer.image(&scaled, font.glyph('H').unwrap())?;
/// assert_eq!(image.rows().len(), 12);
/// assert!(image.rows().all(|row| row.len() == 3 * image.width() as usize));
///
/// let space = rasterizer.image(&scaled, font.glyph(' ').unwrap())?;
/// assert_eq!(space.rows().len(), 0);
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct GlyphImage {
    pub(crate) left: i32,
    pub(crate) top: i32,
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) format: PixelFormat,
    pub(crate) pixels: Vec<u8>,
}

impl GlyphImage {
    pub(crate) fn new(window: Window, format: PixelFormat, pixels: Vec<u8>) -> Self {
        let mut image = Self {
            format,
            pixels,
            ..Self::default()
        };
        image.place(window);
        image
    }

    #[inline]
    pub(crate) fn place(&mut self, window: Window) {
        Window {
            left: self.left,
            top: self.top,
            width: self.width,
            height: self.height,
        } = window;
    }

    /// Turns a gray image into an LCD one, in which each stripe has its pixel's value.
    pub(super) fn spread_to_stripes(&mut self) {
        let count = self.pixels.len();
        self.pixels.resize(3 * count, 0);
        for index in (0..count).rev() {
            let value = self.pixels[index];
            self.pixels[3 * index..][..3].fill(value);
        }
        self.format = PixelFormat::Lcd;
    }

    /// Pixels from the origin rightward to the image's left edge.
    pub fn left(&self) -> i32 {
        self.left
    }

    /// Pixels from the origin upward to the image's top edge.
    pub fn top(&self) -> i32 {
        self.top
    }

    /// The width in pixels; zero for a blank glyph.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels; zero for a blank glyph.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// What the bytes mean.
    pub fn format(&self) -> PixelFormat {
        self.format
    }

    /// The rows from the top, with no padding.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    /// The bytes of each row, from the top. A blank glyph has no rows.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[u8]> + DoubleEndedIterator {
        let stride = self.width as usize * self.format.bytes_per_pixel();
        self.pixels.chunks_exact(stride.max(1))
    }
}
