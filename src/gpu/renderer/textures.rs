//! The atlas on the GPU: an array texture for each plane, with a layer for each page.

use std::cmp::Reverse;

use super::{
    context::{Context, extent, rows, texel_of},
    coverage::{self, Coverage, PITCH},
    wgpu,
};
use crate::atlas::{
    output::{Content, Output, Upload},
    pages::{Pages, Plane},
};

pub(super) struct Textures {
    pub planes: [wgpu::TextureView; 2],
    pub coverage: Coverage,
    /// The values of [`Pages::resizes`] that the textures were made for.
    resizes: [u64; 2],
    strip: Vec<u8>,
}

impl Textures {
    pub fn new(context: &Context, pages: &Pages) -> Self {
        Self {
            planes: Plane::BOTH.map(|plane| create_texture(context, pages, plane)),
            coverage: Coverage::default(),
            resizes: pages.resizes,
            strip: Vec::new(),
        }
    }

    /// Follows the pages as they grow and shrink, and returns whether that took a new texture. The
    /// old ones are never written again, so batches that were prepared with them stay right.
    pub fn resize(&mut self, context: &mut Context, pages: &Pages) -> bool {
        for plane in Plane::BOTH {
            if self.resizes[plane as usize] == pages.resizes[plane as usize] {
                continue;
            }
            let new = create_texture(context, pages, plane);
            let old = std::mem::replace(&mut self.planes[plane as usize], new.clone());
            let (old, new) = (old.texture(), new.texture());
            if old.width() == pages.side && new.width() == pages.side {
                let depth_or_array_layers =
                    old.depth_or_array_layers().min(new.depth_or_array_layers());
                let shared = wgpu::Extent3d {
                    depth_or_array_layers,
                    ..new.size()
                };
                let mut encoder = context.encoder("gridfit atlas resize");
                encoder.copy_texture_to_texture(old.as_image_copy(), new.as_image_copy(), shared);
                context.submit(Some(encoder));
            }
        }
        std::mem::replace(&mut self.resizes, pages.resizes) != pages.resizes
    }

    /// Writes a batch's new images. Neighbours on a shelf go together, as one strip.
    pub fn upload(&mut self, context: &mut Context, uploads: &mut [Upload], output: &mut Output) {
        let shelf = |upload: &Upload| {
            (
                matches!(upload.content, Content::Cells(_)),
                upload.spot.plane,
                upload.spot.page,
                upload.spot.texel[1],
            )
        };
        uploads.sort_unstable_by_key(|upload| (shelf(upload), upload.spot.texel[0]));
        let are_neighbours = |a: &Upload, b: &Upload| {
            shelf(a) == shelf(b)
                && a.spot.texel[0] + a.spot.width == b.spot.texel[0]
                // A strip is as tall as its tallest image, and the output of a dispatch is limited.
                && (!shelf(a).0 || a.size[1].div_ceil(16) == b.size[1].div_ceil(16))
        };
        let mut computed = Vec::new();
        for strip in uploads.chunk_by(are_neighbours).map(Strip::new) {
            match strip.images[0].content {
                Content::Pixels { .. } => self.write(context, &strip, output),
                Content::Cells(_) => computed.push(strip),
            }
        }
        if !computed.is_empty() {
            self.compute(context, computed, output);
        }
    }

    fn write(&mut self, context: &mut Context, strip: &Strip, output: &Output) {
        let texel = strip.images[0].spot.plane.bytes_per_texel();
        let pitch = strip.width * texel;
        self.strip.clear();
        self.strip.resize(pitch * strip.height, 0);
        for (left, image) in strip.placed() {
            image.write(output, &mut self.strip[left * texel..], pitch);
        }
        context.write_texture(
            self.texture(strip),
            strip.origin(),
            strip.size(),
            &self.strip,
        );
    }

    /// Makes all the strips in one dispatch. Storage textures of one byte a texel are an optional
    /// feature, so the shader fills a buffer and the strips are copied from there.
    fn compute(&mut self, context: &mut Context, mut strips: Vec<Strip>, output: &mut Output) {
        strips.sort_by_key(|strip| Reverse(strip.height));
        let (mut left, mut top, mut bottom) = (0, 0, 0);
        let mut offsets = Vec::with_capacity(strips.len());
        for strip in &strips {
            if left + strip.width > PITCH {
                (left, top) = (0, bottom);
            }
            let offset = top * PITCH + left;
            for (within, image) in strip.placed() {
                if let Content::Cells(cells) = &image.content {
                    coverage::aim(
                        &mut output.bins,
                        cells.clone(),
                        image.size[0],
                        offset + within,
                    );
                }
            }
            offsets.push(offset);
            (left, bottom) = (left + strip.width, bottom.max(top + strip.height));
        }
        let mut encoder = context.encoder("gridfit coverage");
        let buffer = &self
            .coverage
            .dispatch(context, &mut encoder, &output.bins, bottom);
        for (strip, offset) in strips.iter().zip(offsets) {
            let source = wgpu::TexelCopyBufferInfo {
                buffer,
                layout: rows(offset, PITCH),
            };
            let destination = texel_of(self.texture(strip), strip.origin());
            encoder.copy_buffer_to_texture(source, destination, extent(strip.size()));
        }
        context.submit(Some(encoder));
    }

    fn texture(&self, strip: &Strip) -> &wgpu::Texture {
        self.planes[strip.images[0].spot.plane as usize].texture()
    }
}

/// New images that lie side by side on a shelf.
struct Strip<'a> {
    images: &'a [Upload],
    width: usize,
    height: usize,
}

impl<'a> Strip<'a> {
    fn new(images: &'a [Upload]) -> Self {
        let width = images
            .iter()
            .map(|image| usize::from(image.spot.width))
            .sum();
        Self {
            images,
            width,
            height: images.iter().map(|image| image.size[1]).max().unwrap_or(0),
        }
    }

    /// Each image, with its distance from the strip's left edge.
    fn placed(&self) -> impl Iterator<Item = (usize, &'a Upload)> {
        let start = self.images[0].spot.texel[0];
        self.images
            .iter()
            .map(move |image| (usize::from(image.spot.texel[0] - start), image))
    }

    fn origin(&self) -> [u32; 3] {
        let spot = self.images[0].spot;
        [spot.texel[0], spot.texel[1], spot.page].map(u32::from)
    }

    fn size(&self) -> [u32; 2] {
        [self.width as u32, self.height as u32]
    }
}

/// A plane with no pages gets a single texel, since something must be bound.
fn create_texture(context: &Context, pages: &Pages, plane: Plane) -> wgpu::TextureView {
    let count = pages.count(plane) as u32;
    let side = if count == 0 { 1 } else { pages.side };
    let (label, format) = match plane {
        Plane::Gray => ("gridfit gray pages", wgpu::TextureFormat::R8Unorm),
        Plane::Color => ("gridfit colour pages", wgpu::TextureFormat::Rgba8Unorm),
    };
    context.texture(label, format, [side; 2], Some(count.max(1)))
}
