//! The renderer on wgpu 29, with the feature `wgpu-29`.
//!
//! Import [`Renderer`], [`Batch`] and [`Viewport`] from here, where examples take them from the
//! root of the crate. Everything else is the same for every version of wgpu.

#[allow(clippy::duplicate_mod, reason = "one source serves every major")]
#[path = "renderer/mod.rs"]
mod renderer;

pub use renderer::{Batch, Renderer, Viewport};
/// wgpu, in the version that the renderer uses.
#[doc(no_inline)]
pub use wgpu_29 as wgpu;

use crate::{draw::color_space::ColorSpace, gpu::wgpu29 as major};

/// The layers that an array texture must have to hold so many pages. On GL, one layer would make a
/// plain texture and a multiple of six a cube map.
fn array_layers(pages: u32) -> u32 {
    pages + u32::from(pages == 1 || pages.is_multiple_of(6))
}

fn texture_descriptor(
    label: &str,
    size: wgpu::Extent3d,
    format: wgpu::TextureFormat,
    usage: wgpu::TextureUsages,
    _view: wgpu::TextureViewDimension,
) -> wgpu::TextureDescriptor<'_> {
    wgpu::TextureDescriptor {
        label: Some(label),
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    }
}

fn mapped_bytes(buffer: &wgpu::Buffer) -> Option<Vec<u8>> {
    Some(buffer.get_mapped_range(..).to_vec())
}

fn color_space(_surface: &wgpu::SurfaceConfiguration) -> ColorSpace {
    ColorSpace::Auto
}
