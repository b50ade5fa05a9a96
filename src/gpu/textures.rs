//! The atlas on the GPU: an array texture for each plane, with a layer for each page.

use std::cmp::Reverse;

use super::coverage::{self, Coverage, PITCH};
use crate::atlas::{
    output::{Content, Output, Upload},
    pages::{Pages, Plane},
};

pub(super) struct Textures {
    pub bind_group: wgpu::BindGroup,
    pub coverage: Coverage,
    pub uploaded_bytes: u64,
    layout: wgpu::BindGroupLayout,
    planes: [wgpu::Texture; 2],
    /// The values of [`Pages::resizes`] that the textures were made for.
    resizes: [u64; 2],
    strip: Vec<u8>,
}

impl Textures {
    pub fn new(device: &wgpu::Device, layout: &wgpu::BindGroupLayout, pages: &Pages) -> Self {
        let planes = Plane::BOTH.map(|plane| create_texture(device, pages, plane));
        Self {
            bind_group: bind(device, layout, &planes),
            coverage: Coverage::default(),
            uploaded_bytes: 0,
            layout: layout.clone(),
            planes,
            resizes: pages.resizes,
            strip: Vec::new(),
        }
    }

    /// Follows the pages as they grow and shrink, by copying into new textures. The old ones are
    /// never written again, so batches that were prepared with them stay right.
    pub fn resize(&mut self, device: &wgpu::Device, queue: &wgpu::Queue, pages: &Pages) {
        if self.resizes == pages.resizes {
            return;
        }
        for plane in Plane::BOTH {
            if self.resizes[plane as usize] == pages.resizes[plane as usize] {
                continue;
            }
            let new = create_texture(device, pages, plane);
            let old = std::mem::replace(&mut self.planes[plane as usize], new.clone());
            if old.width() == pages.side && new.width() == pages.side {
                let depth_or_array_layers =
                    old.depth_or_array_layers().min(new.depth_or_array_layers());
                let shared = wgpu::Extent3d {
                    depth_or_array_layers,
                    ..new.size()
                };
                let mut encoder = encoder(device, "gridfit atlas resize");
                encoder.copy_texture_to_texture(old.as_image_copy(), new.as_image_copy(), shared);
                queue.submit([encoder.finish()]);
            }
        }
        self.resizes = pages.resizes;
        self.bind_group = bind(device, &self.layout, &self.planes);
    }

    /// Writes a batch's new images. Neighbours on a shelf go together, as one strip.
    pub fn upload(
        &mut self,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        uploads: &mut [Upload],
        output: &mut Output,
    ) {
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
                Content::Pixels { .. } => self.write(queue, &strip, output),
                Content::Cells(_) => computed.push(strip),
            }
        }
        if !computed.is_empty() {
            self.compute(device, queue, computed, output);
        }
    }

    fn write(&mut self, queue: &wgpu::Queue, strip: &Strip, output: &Output) {
        let texel = strip.images[0].spot.plane.bytes_per_texel();
        let pitch = strip.width * texel;
        self.strip.clear();
        self.strip.resize(pitch * strip.height, 0);
        for (left, image) in strip.placed() {
            image.write(output, &mut self.strip[left * texel..], pitch);
        }
        self.uploaded_bytes += self.strip.len() as u64;
        queue.write_texture(
            self.destination(strip),
            &self.strip,
            rows(0, pitch),
            strip.extent(),
        );
    }

    /// Makes all the strips in one dispatch. Storage textures of one byte a texel are an optional
    /// feature, so the shader fills a buffer and the strips are copied from there.
    fn compute(
        &mut self,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        mut strips: Vec<Strip>,
        output: &mut Output,
    ) {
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
        self.uploaded_bytes +=
            (size_of_val(&*output.bins.cells) + size_of_val(&*output.bins.pieces)) as u64;
        let mut encoder = encoder(device, "gridfit coverage");
        let buffer = &self
            .coverage
            .dispatch((device, queue), &mut encoder, &output.bins, bottom);
        for (strip, offset) in strips.iter().zip(offsets) {
            let source = wgpu::TexelCopyBufferInfo {
                buffer,
                layout: rows(offset, PITCH),
            };
            encoder.copy_buffer_to_texture(source, self.destination(strip), strip.extent());
        }
        queue.submit([encoder.finish()]);
    }

    fn destination(&self, strip: &Strip) -> wgpu::TexelCopyTextureInfo<'_> {
        let spot = strip.images[0].spot;
        let origin = wgpu::Origin3d {
            x: spot.texel[0].into(),
            y: spot.texel[1].into(),
            z: spot.page.into(),
        };
        wgpu::TexelCopyTextureInfo {
            origin,
            ..self.planes[spot.plane as usize].as_image_copy()
        }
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

    fn extent(&self) -> wgpu::Extent3d {
        wgpu::Extent3d {
            width: self.width as u32,
            height: self.height as u32,
            depth_or_array_layers: 1,
        }
    }
}

fn rows(offset: usize, pitch: usize) -> wgpu::TexelCopyBufferLayout {
    wgpu::TexelCopyBufferLayout {
        offset: offset as u64,
        bytes_per_row: Some(pitch as u32),
        rows_per_image: None,
    }
}

fn encoder(device: &wgpu::Device, label: &str) -> wgpu::CommandEncoder {
    device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(label) })
}

/// A plane with no pages gets a single texel, since something must be bound.
fn create_texture(device: &wgpu::Device, pages: &Pages, plane: Plane) -> wgpu::Texture {
    let count = pages.count(plane) as u32;
    let side = if count == 0 { 1 } else { pages.side };
    let (label, format) = match plane {
        Plane::Gray => ("gridfit gray pages", wgpu::TextureFormat::R8Unorm),
        Plane::Color => ("gridfit colour pages", wgpu::TextureFormat::Rgba8Unorm),
    };
    device.create_texture(&wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d {
            width: side,
            height: side,
            depth_or_array_layers: count.max(1),
        },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::TEXTURE_BINDING
            | wgpu::TextureUsages::COPY_DST
            | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[],
        texture_binding_view_dimension: Some(wgpu::TextureViewDimension::D2Array),
    })
}

fn bind(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    planes: &[wgpu::Texture; 2],
) -> wgpu::BindGroup {
    let dimension = Some(wgpu::TextureViewDimension::D2Array);
    let views = planes.each_ref().map(|texture| {
        texture.create_view(&wgpu::TextureViewDescriptor {
            dimension,
            ..Default::default()
        })
    });
    let nearest = device.create_sampler(&Default::default());
    device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some("gridfit pages"),
        layout,
        entries: &[
            (0, wgpu::BindingResource::TextureView(&views[0])),
            (1, wgpu::BindingResource::TextureView(&views[1])),
            (2, wgpu::BindingResource::Sampler(&nearest)),
        ]
        .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }),
    })
}
