//! The caller's device and queue, used so that nothing panics and nothing piles up.

use std::{
    pin::pin,
    task::{self, Poll, Waker},
};

use super::{major, wgpu};

/// The writes, and their bytes, that may wait for the caller's next submit.
const MAX_BACKLOG: [usize; 2] = [256, 8 << 20];

/// Why the device did not do something.
pub(super) enum Fault {
    Lost,
    Refused(String),
}

pub(super) struct Context {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub uploaded_bytes: u64,
    backlog: [usize; 2],
    /// A browser's WebGPU reports errors later, and never by a panic.
    pub reports_at_once: bool,
}

/// Catches wgpu's errors, which by default are panics, until [`Context::finish`].
pub(super) struct Attempt(Option<[wgpu::ErrorScopeGuard; 3]>);

impl Attempt {
    fn first_error(self) -> Option<wgpu::Error> {
        let [outer, middle, inner] = self.0?;
        let [inner, middle, outer] = [inner, middle, outer].map(|scope| {
            match pin!(scope.pop()).poll(&mut task::Context::from_waker(Waker::noop())) {
                Poll::Ready(error) => error,
                Poll::Pending => None,
            }
        });
        inner.or(middle).or(outer)
    }
}

impl Context {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self {
            device: device.clone(),
            queue: queue.clone(),
            uploaded_bytes: 0,
            backlog: [0; 2],
            reports_at_once: !cfg!(target_arch = "wasm32")
                || device.adapter_info().backend == wgpu::Backend::Gl,
        }
    }

    pub fn attempt(&self) -> Attempt {
        let filters = [
            wgpu::ErrorFilter::Validation,
            wgpu::ErrorFilter::Internal,
            wgpu::ErrorFilter::OutOfMemory,
        ];
        let scopes = || filters.map(|filter| self.device.push_error_scope(filter));
        Attempt(self.reports_at_once.then(scopes))
    }

    pub fn finish(&self, attempt: Attempt) -> Result<(), Fault> {
        match attempt.first_error() {
            None => Ok(()),
            Some(error) if is_of_lost_context(&error) || self.is_lost() => Err(Fault::Lost),
            Some(error) => {
                let message = error.to_string();
                Err(Fault::Refused(
                    Vec::from_iter(message.split_whitespace()).join(" "),
                ))
            }
        }
    }

    /// A device cannot be asked, but a lost one makes only buffers that cannot be written.
    pub fn is_lost(&self) -> bool {
        let attempt = self.attempt();
        let buffer = self.buffer("gridfit probe", 4, wgpu::BufferUsages::COPY_DST);
        self.queue.write_buffer(&buffer, 0, &[0; 4]);
        matches!(attempt.first_error(), Some(wgpu::Error::Validation { .. }))
    }

    pub fn buffer(&self, label: &str, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// A texture for shaders to read: an array if it has `layers`.
    pub fn texture(
        &self,
        label: &str,
        format: wgpu::TextureFormat,
        [width, height]: [u32; 2],
        layers: Option<u32>,
    ) -> wgpu::TextureView {
        use wgpu::{TextureUsages as Usages, TextureViewDimension as Dimension};
        let size = wgpu::Extent3d {
            width,
            height,
            depth_or_array_layers: layers.map_or(1, major::array_layers),
        };
        let usage = Usages::TEXTURE_BINDING | Usages::COPY_DST | Usages::COPY_SRC;
        let dimension = layers.map_or(Dimension::D2, |_| Dimension::D2Array);
        let descriptor = major::texture_descriptor(label, size, format, usage, dimension);
        let view = wgpu::TextureViewDescriptor {
            dimension: Some(dimension),
            ..Default::default()
        };
        self.device.create_texture(&descriptor).create_view(&view)
    }

    pub fn bind<const N: usize>(
        &self,
        label: &str,
        layout: &wgpu::BindGroupLayout,
        resources: [wgpu::BindingResource; N],
    ) -> wgpu::BindGroup {
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some(label),
            layout,
            entries: &Vec::from_iter((0..).zip(resources).map(entry)),
        })
    }

    pub fn encoder(&self, label: &str) -> wgpu::CommandEncoder {
        let label = Some(label);
        self.device
            .create_command_encoder(&wgpu::CommandEncoderDescriptor { label })
    }

    pub fn write_buffer(&mut self, buffer: &wgpu::Buffer, bytes: &[u8]) {
        self.count(bytes);
        self.queue.write_buffer(buffer, 0, bytes);
    }

    /// Writes whole rows of `size[0]` texels, from a texel of a layer.
    pub fn write_texture(
        &mut self,
        texture: &wgpu::Texture,
        at: [u32; 3],
        size: [u32; 2],
        bytes: &[u8],
    ) {
        self.count(bytes);
        let layout = rows(0, bytes.len() / size[1] as usize);
        self.queue
            .write_texture(texel_of(texture, at), bytes, layout, extent(size));
    }

    fn count(&mut self, bytes: &[u8]) {
        self.uploaded_bytes += bytes.len() as u64;
        self.backlog = [self.backlog[0] + 1, self.backlog[1] + bytes.len()];
    }

    /// Also calls back for all the work that the GPU has finished. `Device::poll` would do that
    /// too, but panics if it finds the device lost.
    pub fn submit(&mut self, encoder: Option<wgpu::CommandEncoder>) {
        _ = self.queue.submit(encoder.map(wgpu::CommandEncoder::finish));
        self.note_submit();
    }

    pub fn note_submit(&mut self) {
        self.backlog = [0; 2];
    }

    /// wgpu keeps a copy of every write until the next submit, which a program whose window is
    /// hidden may never make.
    pub fn limit_backlog(&mut self) {
        if self.backlog[0] > MAX_BACKLOG[0] || self.backlog[1] > MAX_BACKLOG[1] {
            self.submit(None);
        }
    }
}

/// wgpu does not know when a WebGL context is lost. Shaders then fail to compile, with no log.
fn is_of_lost_context(error: &wgpu::Error) -> bool {
    cfg!(target_arch = "wasm32")
        && matches!(error, wgpu::Error::Internal { description, .. }
            if description.trim_end().ends_with("shader:"))
}

pub(super) fn texel_of(
    texture: &wgpu::Texture,
    [x, y, z]: [u32; 3],
) -> wgpu::TexelCopyTextureInfo<'_> {
    wgpu::TexelCopyTextureInfo {
        origin: wgpu::Origin3d { x, y, z },
        ..texture.as_image_copy()
    }
}

pub(super) fn extent([width, height]: [u32; 2]) -> wgpu::Extent3d {
    wgpu::Extent3d {
        width,
        height,
        depth_or_array_layers: 1,
    }
}

pub(super) fn rows(offset: usize, pitch: usize) -> wgpu::TexelCopyBufferLayout {
    wgpu::TexelCopyBufferLayout {
        offset: offset as u64,
        bytes_per_row: Some(pitch as u32),
        rows_per_image: None,
    }
}
