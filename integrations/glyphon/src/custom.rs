//! Images that the caller draws on request.

use cosmic_text::{Color, SubpixelBin};

/// The caller's name for an image. In one atlas, an id must always mean the same image.
pub type CustomGlyphId = u16;

/// An image in a [`TextArea`](crate::TextArea). Lengths are in the buffer's units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CustomGlyph {
    /// Which image it is.
    pub id: CustomGlyphId,
    /// From the area's left edge to the image's.
    pub left: f32,
    /// From the area's top edge to the image's.
    pub top: f32,
    /// Its width, which is rounded to physical pixels.
    pub width: f32,
    /// Its height, which is rounded likewise.
    pub height: f32,
    /// The colour of a [mask](ContentType::Mask), if not the area's default.
    pub color: Option<Color>,
    /// Whether its corner goes to the nearest whole pixel, and not to the nearest quarter.
    pub snap_to_physical_pixel: bool,
    /// What the function that gives depths is called with.
    pub metadata: usize,
}

/// Asks for the pixels of a [`CustomGlyph`] that the atlas lacks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RasterizeCustomGlyphRequest {
    /// Which image is wanted.
    pub id: CustomGlyphId,
    /// The pixels in each row.
    pub width: u16,
    /// The number of rows.
    pub height: u16,
    /// How far right to shift the image within its pixels. Zero for a glyph that snaps.
    pub x_bin: SubpixelBin,
    /// How far down to shift it. Zero for a glyph that snaps.
    pub y_bin: SubpixelBin,
    /// The area's scale, which `width` and `height` already include.
    pub scale: f32,
}

/// The answer to a [`RasterizeCustomGlyphRequest`].
#[derive(Clone, Debug)]
pub struct RasterizedCustomGlyph {
    /// Rows from the top, of exactly the size that was asked for.
    pub data: Vec<u8>,
    /// What each pixel is.
    pub content_type: ContentType,
}

/// The kind of pixels in a [`RasterizedCustomGlyph`].
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum ContentType {
    /// Red, green, blue and straight alpha.
    Color,
    /// Coverage, to be filled with the glyph's colour.
    Mask,
}

impl ContentType {
    /// Four for colour, and one for a mask.
    pub fn bytes_per_pixel(&self) -> usize {
        match self {
            Self::Color => 4,
            Self::Mask => 1,
        }
    }
}
