//! The GPU tests on wgpu 31.

#[path = "mod.rs"]
mod suite;

use suite::{harness, support};

mod major {
    pub use gridfit::{Batch, Renderer, Viewport, wgpu};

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
            texture_binding_view_dimension: None,
        }
    }

    pub fn mapped(buffer: &wgpu::Buffer) -> wgpu::BufferView {
        buffer.get_mapped_range(..).unwrap()
    }
}

#[test]
fn a_surface_gives_its_colour_space() {
    use gridfit::{ColorSpace, Viewport};

    let format = wgpu::TextureFormat::Rgba16Float;
    let surface = wgpu::SurfaceConfiguration {
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        format,
        color_space: wgpu::SurfaceColorSpace::ExtendedSrgb,
        width: 8,
        height: 4,
        present_mode: Default::default(),
        desired_maximum_frame_latency: 2,
        alpha_mode: Default::default(),
        view_formats: Vec::new(),
    };
    let expected = Viewport::new(format, 8, 4).with_color_space(ColorSpace::ExtendedSrgb);
    assert_eq!(Viewport::from(&surface), expected);
}
