//! Packs images into pages, and encodes a page as PNG.
//!
//! Unlike the renderer's atlas, this knows all its glyphs beforehand and never frees one. Sorted by
//! height they fill plain shelves, which is tighter than what a general allocator can do.

use std::cmp::Reverse;

use crate::{
    error::{Error, ErrorKind, Result},
    raster::{GlyphImage, PixelFormat},
};

/// The top left corner of an image on a page.
#[derive(Clone, Copy, Default)]
pub(super) struct Spot {
    pub page: usize,
    pub x: u32,
    pub y: u32,
}

pub(super) struct Packing {
    /// The width and height of every page.
    pub page_size: [u32; 2],
    pub page_count: usize,
    /// One for each image. A blank image takes no room.
    pub spots: Vec<Spot>,
}

/// Uses the smallest page that holds everything, or else as many of the largest as it takes.
/// Each image must fit the largest page.
pub(super) fn pack(images: &[GlyphImage], longest_side: u32, padding: u32) -> Packing {
    let mut order = Vec::from_iter((0..images.len()).filter(|&index| images[index].width > 0));
    order.sort_by_key(|&index| Reverse((images[index].height, images[index].width)));
    let shelve = |page_size @ [width, height]: [u32; 2]| {
        let corner = |page| Spot {
            page,
            x: padding,
            y: padding,
        };
        let (mut next, mut shelf_height) = (corner(0), 0);
        let mut spots = vec![Spot::default(); images.len()];
        for &index in &order {
            let (across, down) = (
                images[index].width + padding,
                images[index].height + padding,
            );
            if next.x + across > width {
                (next.x, next.y, shelf_height) = (padding, next.y + shelf_height, 0);
            }
            if next.y + down > height || next.x + across > width {
                (next, shelf_height) = (corner(next.page + 1), 0);
            }
            spots[index] = next;
            (next.x, shelf_height) = (next.x + across, shelf_height.max(down));
        }
        Packing {
            page_size,
            page_count: next.page + 1,
            spots,
        }
    };
    let sides = (4..)
        .map(|power| 1 << power)
        .take_while(|&side| side <= longest_side);
    let mut smaller = sides
        .flat_map(|side| [[side, side / 2], [side, side]])
        .map(shelve);
    let single = smaller.find(|packing| packing.page_count == 1);
    single.unwrap_or_else(|| shelve([longest_side; 2]))
}

/// An RGBA image with straight alpha.
pub(super) struct Page {
    size: [u32; 2],
    pixels: Vec<[u8; 4]>,
}

impl Page {
    pub fn new(size: [u32; 2], is_lcd: bool) -> Self {
        // A filtered sample mixes in the colour of transparent pixels, so that is the glyphs' white.
        let paper = if is_lcd { [0; 4] } else { [255, 255, 255, 0] };
        let pixels = vec![paper; (size[0] * size[1]) as usize];
        Self { size, pixels }
    }

    pub fn put(&mut self, image: &GlyphImage, spot: Spot, padding: u32) {
        let sources = image.pixels.chunks(image.format.bytes_per_pixel());
        for (index, source) in (0..).zip(sources) {
            let (x, y) = (spot.x + index % image.width, spot.y + index / image.width);
            self.pixels[(y * self.size[0] + x) as usize] = match *source {
                [coverage] => [255, 255, 255, coverage],
                [r, g, b] => [r, g, b, r.max(g).max(b)],
                [r, g, b, alpha @ 1..=255] => {
                    let wide = u32::from(alpha);
                    let [r, g, b] =
                        [r, g, b].map(|c| ((u32::from(c) * 255 + wide / 2) / wide) as u8);
                    [r, g, b, alpha]
                }
                _ => continue,
            };
        }
        if image.format == PixelFormat::Rgba && image.width > 0 {
            self.bleed(image, spot, padding.min(1));
        }
    }

    /// Gives the transparent pixels beside a colour glyph its colours, against a fringe of white.
    fn bleed(&mut self, image: &GlyphImage, spot: Spot, margin: u32) {
        let index = |x: u32, y: u32| (y * self.size[0] + x) as usize;
        let near = |at: u32, start: u32, length: u32| {
            at.saturating_sub(1).max(start)..(at + 2).min(start + length)
        };
        for y in spot.y - margin..spot.y + image.height + margin {
            for x in spot.x - margin..spot.x + image.width + margin {
                if self.pixels[index(x, y)][3] > 0 {
                    continue;
                }
                let rows = near(y, spot.y, image.height);
                let around =
                    rows.flat_map(|y| near(x, spot.x, image.width).map(move |x| index(x, y)));
                let strongest = around
                    .map(|index| self.pixels[index])
                    .max_by_key(|pixel| pixel[3]);
                if let Some([r, g, b, 1..=255]) = strongest {
                    self.pixels[index(x, y)] = [r, g, b, 0];
                }
            }
        }
    }

    pub fn encode(&self) -> Result<Vec<u8>> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgba);
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(self.pixels.as_flattened())?;
            writer.finish()
        });
        written.map_err(|error| Error::new(ErrorKind::Io, format!("encoding a page: {error}")))?;
        Ok(file)
    }
}
