//! A batch's new images, on their way from the workers to the pages.

use std::ops::Range;

use lyon::geom::{Box2D, point, vector};

use super::{
    area::{Area, grid},
    cells::Bins,
    pages::Spot,
    sprite::Kind,
};
use crate::raster::{GlyphImage, PixelFormat};

/// Where in the [`Output`] an image's texels are.
#[derive(Clone, Debug)]
pub(crate) enum Content {
    Pixels {
        start: usize,
        stride: usize,
        format: PixelFormat,
    },
    Cells(Range<usize>),
}

/// One rectangle of a job's result. A blank glyph has none, and one larger than a page several.
pub(crate) struct Made {
    pub sprite: u32,
    pub kind: Kind,
    pub area: Area,
    /// Missing for a solid tile.
    pub content: Option<Content>,
}

#[derive(Default)]
pub(crate) struct Output {
    pub pixels: Vec<u8>,
    pub bins: Bins,
    pub(crate) made: Vec<Made>,
    pub(crate) failed: u64,
}

impl Output {
    pub(crate) fn bytes(&self) -> usize {
        self.pixels.len() + size_of_val(&*self.bins.cells) + size_of_val(&*self.bins.pieces)
    }

    pub(crate) fn clear(&mut self) {
        self.pixels.clear();
        self.bins.clear();
        self.made.clear();
        self.failed = 0;
    }

    pub(crate) fn append(&mut self, other: &mut Self) {
        let (bytes, cells) = (self.pixels.len(), self.bins.cells.len());
        for mut made in other.made.drain(..) {
            match &mut made.content {
                Some(Content::Pixels { start, .. }) => *start += bytes,
                Some(Content::Cells(range)) => *range = range.start + cells..range.end + cells,
                None => {}
            }
            self.made.push(made);
        }
        self.pixels.append(&mut other.pixels);
        self.bins.append(&mut other.bins);
        self.failed += std::mem::take(&mut other.failed);
    }

    /// Adds an image, in as many parts as pages of `side` texels call for.
    pub(crate) fn add_image(&mut self, sprite: u32, image: &GlyphImage, gutter: i32, side: u32) {
        let kind = match image.format {
            PixelFormat::Gray => Kind::Gray,
            PixelFormat::Lcd => Kind::Lcd,
            PixelFormat::Rgba => Kind::Color,
        };
        let corner = point(image.left, -image.top);
        let bounds = Box2D::new(corner, corner + vector(image.width, image.height).to_i32());
        let (extent, step) = (bounds.inflate(gutter, gutter), side as i32 - 2 * gutter);
        let (format, texel) = (image.format, image.format.bytes_per_pixel());
        let stride = image.width as usize * texel;
        for area in grid(extent, step).filter_map(|drawn| Area::new(drawn, &bounds, gutter)) {
            let skip = (area.stored.min - corner).to_usize();
            let start = self.pixels.len() + skip.y * stride + skip.x * texel;
            let content = Some(Content::Pixels {
                start,
                stride,
                format,
            });
            self.made.push(Made {
                sprite,
                kind,
                area,
                content,
            });
        }
        self.pixels.extend_from_slice(&image.pixels);
    }
}

/// New texels for a page.
pub(crate) struct Upload {
    pub spot: Spot,
    pub size: [usize; 2],
    pub content: Content,
}

impl Upload {
    /// Copies the CPU's pixels to the start of `rows`, as texels of their plane.
    pub fn write(&self, output: &Output, rows: &mut [u8], pitch: usize) {
        let Content::Pixels {
            start,
            stride,
            format,
        } = self.content
        else {
            return;
        };
        let [width, height] = self.size;
        let sources = output.pixels[start..].chunks(stride).take(height);
        for (row, source) in rows.chunks_mut(pitch).zip(sources) {
            let source = &source[..width * format.bytes_per_pixel()];
            if format == PixelFormat::Lcd {
                for (texel, &[r, g, b]) in
                    row.as_chunks_mut().0.iter_mut().zip(source.as_chunks().0)
                {
                    *texel = [r, g, b, g];
                }
            } else {
                row[..source.len()].copy_from_slice(source);
            }
        }
    }
}
