//! The PNG and JPEG files in a font, as premultiplied pixels.

use std::io::Cursor;

use png::{ColorType, Transformations};

use crate::{
    error::{Error, Result},
    raster::{GlyphImage, PixelFormat, limits::MAX_PICTURE_SIDE, premultiplied},
};

/// An image with its top left corner at the origin.
pub(super) fn from_pixels(
    width: u32,
    height: u32,
    pixels: impl Iterator<Item = [u8; 4]>,
) -> GlyphImage {
    GlyphImage {
        width,
        height,
        format: PixelFormat::Rgba,
        pixels: pixels.collect::<Vec<_>>().into_flattened(),
        ..GlyphImage::default()
    }
}

fn check_size(kind: &str, width: usize, height: usize) -> Result<()> {
    if width.max(height) > MAX_PICTURE_SIDE as usize {
        return Err(Error::limit(format!(
            "the glyph's {kind} has {width}×{height} pixels, over the limit of \
             {MAX_PICTURE_SIDE} a side"
        )));
    }
    Ok(())
}

pub(super) fn from_png(data: &[u8]) -> Result<GlyphImage> {
    let damaged = |error| Error::invalid_font(format!("the glyph's PNG is damaged: {error}"));
    let mut decoder = png::Decoder::new(Cursor::new(data));
    decoder.set_transformations(Transformations::normalize_to_color8() | Transformations::ALPHA);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    check_size("PNG", width as usize, height as usize)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let mut samples = vec![0; 4 * (width * height) as usize];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    let pixels = samples[..frame.buffer_size()].chunks_exact(frame.color_type.samples());
    let pixels = pixels.map(|pixel| {
        premultiplied(match frame.color_type {
            ColorType::Grayscale => [pixel[0], pixel[0], pixel[0], 255],
            ColorType::GrayscaleAlpha => [pixel[0], pixel[0], pixel[0], pixel[1]],
            ColorType::Rgb | ColorType::Indexed => [pixel[0], pixel[1], pixel[2], 255],
            ColorType::Rgba => [pixel[0], pixel[1], pixel[2], pixel[3]],
        })
    });
    Ok(from_pixels(frame.width, frame.height, pixels))
}

#[cfg(feature = "jpeg")]
pub(super) fn from_jpeg(data: &[u8]) -> Result<GlyphImage> {
    use zune_jpeg::{
        JpegDecoder,
        errors::DecodeErrors,
        zune_core::{colorspace::ColorSpace, options::DecoderOptions},
    };

    let damaged = |error: DecodeErrors| {
        let cause = error.to_string();
        Error::invalid_font(format!("the glyph's JPEG is damaged: {}", cause.trim()))
    };
    let options = DecoderOptions::default()
        .jpeg_set_out_colorspace(ColorSpace::RGB)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(data), options);
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    check_size("JPEG", width, height)?;
    let samples = decoder.decode().map_err(damaged)?;
    if samples.len() != 3 * width * height {
        return Err(damaged("its size is not the one in its header".into()));
    }
    let pixels = samples
        .as_chunks()
        .0
        .iter()
        .map(|&[r, g, b]| [r, g, b, 255]);
    Ok(from_pixels(width as u32, height as u32, pixels))
}
