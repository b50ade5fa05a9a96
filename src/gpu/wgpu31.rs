//! The renderer on wgpu 31, which the root of the crate exports.

#[allow(clippy::duplicate_mod, reason = "one source serves every major")]
#[path = "renderer/mod.rs"]
mod renderer;

/// wgpu, in the version that the renderer uses.
#[doc(no_inline)]
pub use ::wgpu;
pub use renderer::{Batch, Renderer, Viewport};

use crate::{draw::color_space::ColorSpace, gpu::wgpu31 as major};

/// The layers that an array texture must have to hold so many pages.
fn array_layers(pages: u32) -> u32 {
    pages
}

fn texture_descriptor(
    label: &str,
    size: wgpu::Extent3d,
    format: wgpu::TextureFormat,
    usage: wgpu::TextureUsages,
    view: wgpu::TextureViewDimension,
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
        texture_binding_view_dimension: Some(view),
    }
}

fn mapped_bytes(buffer: &wgpu::Buffer) -> Option<Vec<u8>> {
    Some(buffer.get_mapped_range(..).ok()?.to_vec())
}

fn color_space(surface: &wgpu::SurfaceConfiguration) -> ColorSpace {
    surface.color_space.into()
}

impl From<wgpu::SurfaceColorSpace> for ColorSpace {
    fn from(space: wgpu::SurfaceColorSpace) -> Self {
        use wgpu::SurfaceColorSpace as Surface;
        match space {
            Surface::Auto | Surface::PassThrough => Self::Auto,
            Surface::Srgb => Self::Srgb,
            Surface::ExtendedSrgbLinear => Self::ExtendedSrgbLinear,
            Surface::ExtendedSrgb => Self::ExtendedSrgb,
            Surface::DisplayP3 => Self::DisplayP3,
            Surface::ExtendedDisplayP3 => Self::ExtendedDisplayP3,
            Surface::Bt2100Pq => Self::Bt2100Pq,
            Surface::Bt2100Hlg => Self::Bt2100Hlg,
        }
    }
}
