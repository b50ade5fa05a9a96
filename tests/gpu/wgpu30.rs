//! The GPU tests on wgpu 30.

#[path = "mod.rs"]
mod suite;

use suite::{harness, support};

mod major {
    pub use gridfit::wgpu30::{Batch, Renderer, Viewport, wgpu};

    pub fn texture(
        size: wgpu::Extent3d,
        format: wgpu::TextureFormat,
        usage: wgpu::TextureUsages,
    ) -> wgpu::TextureDescriptor<'static> {
        wgpu::TextureDescriptor {
            label: None,
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: &[],
        }
    }

    pub fn mapped(buffer: &wgpu::Buffer) -> wgpu::BufferView {
        buffer.get_mapped_range(..).unwrap()
    }
}
