//! From a drawn picture's pixels to a PNG.

use std::iter::repeat_n;

pub fn magnified(pixels: Vec<u8>, width: usize, factor: usize) -> Vec<u8> {
    if factor == 1 {
        return pixels;
    }
    let widened = |row: &[[u8; 4]]| {
        row.iter()
            .flat_map(|&pixel| repeat_n(pixel, factor))
            .collect::<Vec<_>>()
    };
    let rows = pixels
        .as_chunks()
        .0
        .chunks(width)
        .flat_map(|row| widened(row).repeat(factor));
    rows.collect::<Vec<_>>().into_flattened()
}

pub fn encode(mut pixels: Vec<u8>, width: u32, height: u32) -> Result<Vec<u8>, png::EncodingError> {
    // PNG's alpha is straight.
    for pixel in pixels
        .chunks_exact_mut(4)
        .filter(|pixel| matches!(pixel[3], 1..=254))
    {
        let alpha = u32::from(pixel[3]);
        for value in &mut pixel[..3] {
            *value = ((u32::from(*value) * 255 + alpha / 2) / alpha).min(255) as u8;
        }
    }
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish()?;
    Ok(file)
}
