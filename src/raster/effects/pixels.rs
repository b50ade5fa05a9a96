//! Grows and blurs images.

use crate::{
    error::{Error, Result},
    raster::{GlyphImage, PixelFormat},
};

/// The most pixels times offsets in growing an image.
const MAX_IMAGE_WORK: f64 = 1e9;

/// The image's coverage or alpha, with `margin` blank pixels around it.
fn silhouette(image: &GlyphImage, margin: [u32; 2]) -> GlyphImage {
    let (width, height) = (image.width + 2 * margin[0], image.height + 2 * margin[1]);
    let mut pixels = vec![0; width as usize * height as usize];
    let step = image.format.bytes_per_pixel();
    let channel = match image.format {
        PixelFormat::Gray => 0,
        PixelFormat::Lcd => 1,
        PixelFormat::Rgba => 3,
    };
    let rows = pixels
        .chunks_exact_mut(width.max(1) as usize)
        .skip(margin[1] as usize);
    for (row, source) in rows.zip(
        image
            .pixels
            .chunks_exact(image.width.max(1) as usize * step),
    ) {
        for (pixel, source) in row[margin[0] as usize..]
            .iter_mut()
            .zip(source.chunks_exact(step))
        {
            *pixel = source[channel];
        }
    }
    let (left, top) = (image.left - margin[0] as i32, image.top + margin[1] as i32);
    GlyphImage {
        left,
        top,
        width,
        height,
        format: PixelFormat::Gray,
        pixels,
    }
}

/// The silhouette of an image that has no path, grown by `distance`. A bi-level one stays so.
pub(crate) fn grow_image(image: &GlyphImage, distance: f64, bilevel: bool) -> Result<GlyphImage> {
    let span = 2.0 * distance.ceil() + 1.0;
    if (f64::from(image.width) + span) * (f64::from(image.height) + span) * span * span
        > MAX_IMAGE_WORK
    {
        return Err(Error::limit(
            "the glyph's image is too large for so wide an outline",
        ));
    }
    let reach = distance.ceil() as isize;
    let rows = silhouette(image, [reach as u32, 0]);
    let mut grown = silhouette(image, [reach as u32; 2]);
    let weight = |dx: isize, dy: isize| {
        let inside = (distance + 1.0 - ((dx * dx + dy * dy) as f64).sqrt()).clamp(0.0, 1.0);
        (256.0 * if bilevel { inside.round() } else { inside }) as u16
    };
    // These are the rows smeared by `dx` each way, so only the disc's rim needs a pass.
    let mut widened = rows.pixels.clone();
    for dx in 0..=reach {
        // The margin is blank, so nothing that wraps round to another row has ink.
        let shift = (dx as usize).min(widened.len());
        overlay(&mut widened[shift..], &rows.pixels, 256);
        overlay(&mut widened, &rows.pixels[shift..], 256);
        for dy in (-reach..=reach).filter(|&dy| weight(dx, dy) > weight(dx + 1, dy)) {
            let start = (reach + dy) as usize * rows.width as usize;
            overlay(&mut grown.pixels[start..], &widened, weight(dx, dy));
        }
    }
    Ok(grown)
}

/// Keeps the higher of each pixel and `weight` 256ths of another.
fn overlay(to: &mut [u8], from: &[u8], weight: u16) {
    for (to, &from) in to.iter_mut().zip(from) {
        *to = (*to).max(((u16::from(from) * weight) >> 8) as u8);
    }
}

/// How far a blur of standard deviation `sigma` reaches, in pixels.
pub(crate) fn blur_margin(sigma: f64) -> u32 {
    (3.0 * sigma).ceil() as u32
}

/// A gray image blurred, and larger by the blur's margin.
pub(crate) fn blur_image(image: GlyphImage, sigma: [f64; 2]) -> GlyphImage {
    if sigma == [0.0; 2] {
        return image;
    }
    let margin = sigma.map(blur_margin);
    let padded = silhouette(&image, margin.map(|margin| 2 * margin));
    let pixels = blur(&padded.pixels, padded.width as usize, sigma);
    GlyphImage {
        pixels,
        ..silhouette(&image, margin)
    }
}

/// Blurs gray pixels, and leaves out the margin whose blur would need pixels from outside.
pub(crate) fn blur(pixels: &[u8], width: usize, sigma: [f64; 2]) -> Vec<u8> {
    let [across, down] = sigma.map(gaussian);
    let inner_width = width + 1 - across.len();
    let inner_height = pixels.len() / width + 1 - down.len();
    let mut blurred = Vec::with_capacity(inner_width * inner_height);
    let (mut columns, mut sums) = (vec![0.0; width], vec![0.0; inner_width]);
    for top in 0..inner_height {
        columns.fill(0.0);
        for (weight, row) in down.iter().zip(pixels[top * width..].chunks_exact(width)) {
            columns
                .iter_mut()
                .zip(row)
                .for_each(|(sum, &value)| *sum += weight * f32::from(value));
        }
        sums.fill(0.5);
        for (shift, weight) in across.iter().enumerate() {
            sums.iter_mut()
                .zip(&columns[shift..])
                .for_each(|(sum, value)| *sum += weight * value);
        }
        blurred.extend(sums.iter().map(|&sum| sum as u8));
    }
    blurred
}

fn gaussian(sigma: f64) -> Vec<f32> {
    let margin = blur_margin(sigma) as i32;
    let weight = |at: i32| {
        let deviations = f64::from(at) / sigma.max(1e-3);
        libm::exp(-0.5 * deviations * deviations)
    };
    let total: f64 = (-margin..=margin).map(weight).sum();
    (-margin..=margin)
        .map(|at| (weight(at) / total) as f32)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bilevel_dot_grows_into_a_crisp_disc() {
        let dot = GlyphImage {
            width: 1,
            height: 1,
            pixels: vec![255],
            ..GlyphImage::default()
        };
        assert!(grow_image(&dot, 1000.0, true).is_err());
        let grown = grow_image(&dot, 2.0, true).unwrap();
        assert_eq!((grown.left, grown.top, grown.width), (-2, 2, 5));
        assert_eq!(
            grown.pixels[..10],
            [0, 255, 255, 255, 0, 255, 255, 255, 255, 255]
        );
    }

    #[test]
    fn each_grown_pixel_is_the_highest_within_the_disc() {
        let mut random = crate::random::Random(1);
        let level = |_| (random.below(256) * (random.below(4) / 3)) as u8;
        let image = GlyphImage {
            width: 7,
            height: 5,
            pixels: Vec::from_iter((0..35).map(level)),
            ..GlyphImage::default()
        };
        for distance in [0.0, 0.4, 1.0, 2.5, 9.3] {
            let grown = grow_image(&image, distance, false).unwrap();
            for (at, &level) in (0..).zip(&grown.pixels) {
                let (x, y) = (
                    at % grown.width as i32 + grown.left,
                    at / grown.width as i32 - grown.top,
                );
                let reached = (0..).zip(&image.pixels).map(|(from, &level)| {
                    let apart = f64::from((x - from % 7).pow(2) + (y - from / 7).pow(2)).sqrt();
                    let weight = (256.0 * (distance + 1.0 - apart).clamp(0.0, 1.0)) as u16;
                    ((u16::from(level) * weight) >> 8) as u8
                });
                assert_eq!(Some(level), reached.max(), "{distance} at {x}, {y}");
            }
        }
    }

    #[test]
    fn a_blurred_edge_follows_the_normal_distribution() {
        let edge: Vec<u8> = (0..60).map(|x| if x < 30 { 0 } else { 255 }).collect();
        let blurred = blur(&edge, 60, [4.0, 0.0]);
        // Pixel centres that are 0.125 and 1.125 deviations inside the edge.
        assert_eq!((blurred.len(), blurred[18], blurred[22]), (36, 140, 222));
    }
}
