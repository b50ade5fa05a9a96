//! The render pipelines, each made when it is first needed.

use rustc_hash::FxHashMap;

use super::{
    attachments::{Attachments, DepthStencil},
    context::{Context, Fault},
    wgpu::{self, BindingType, BlendComponent, BlendFactor, BlendState, ColorWrites, ShaderStages},
};
use crate::draw::{color_space::Transfer, gamma::Curves, mesh::Needs};

const DRAWING: &str = concat!(
    include_str!("../../../shaders/data.wgsl"),
    include_str!("../../../shaders/ink.wgsl"),
    include_str!("../../../shaders/sampling.wgsl"),
    include_str!("../../../shaders/quads.wgsl"),
);
const DUAL_SOURCE: &str = include_str!("../../../shaders/dual_source.wgsl");

/// The size of a row in the table of shifts, and the bytes from one to the next.
pub(super) const SHIFT_BYTES: usize = 16;
pub(super) const SHIFT_STRIDE: u32 = 256;

/// As in `shaders/data.wgsl`.
#[derive(Clone, Copy, PartialEq, bytemuck::NoUninit)]
#[repr(C)]
pub(super) struct Uniforms {
    pub curves: Curves,
    pub to_target: [[f32; 4]; 3],
    pub target_size: [f32; 2],
    pub texel_size: f32,
    pub mid_gray: f32,
}

/// The channels that one draw blends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Channels {
    /// All, by one alpha.
    Together,
    /// All, each by its own alpha.
    DualSource,
    Red,
    GreenAndAlpha,
    Blue,
}

/// All that tells one pipeline from another. A shader leaves out what a batch does not need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Variant {
    attachments: Attachments,
    transfer: Transfer,
    has_color: bool,
    has_sampling: bool,
    channels: Channels,
}

impl Variant {
    fn source(&self) -> String {
        // Only ink may write depth or stencil. A `discard` that never runs still slows some GPUs.
        let blank = match self.attachments.depth.is_some_and(DepthStencil::writes) {
            true => "if all(ink.alphas < vec4(0.5 / 255.0)) { discard; }",
            false => "",
        };
        let first = if self.channels == Channels::DualSource {
            DUAL_SOURCE
        } else {
            ""
        };
        format!(
            "{first}{DRAWING}
            const HAS_COLOR = {};
            const HAS_SAMPLING = {};
            const TRANSFER = {}u;
            fn shown(ink: Stripes) -> Stripes {{ {blank} return ink; }}",
            self.has_color, self.has_sampling, self.transfer as u32,
        )
    }
}

pub(super) struct Pipelines {
    pub sheet_layout: wgpu::BindGroupLayout,
    pub pages_layout: wgpu::BindGroupLayout,
    pub has_dual_source: bool,
    layout: wgpu::PipelineLayout,
    made: FxHashMap<Variant, wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let group = |label, bindings: &[(ShaderStages, BindingType)]| {
            let entry = |(binding, &(visibility, ty))| wgpu::BindGroupLayoutEntry {
                binding,
                visibility,
                ty,
                count: None,
            };
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: Some(label),
                entries: &Vec::from_iter((0..).zip(bindings).map(entry)),
            })
        };
        let (both, fragment) = (ShaderStages::VERTEX_FRAGMENT, ShaderStages::FRAGMENT);
        let uniform = |size: usize, has_dynamic_offset| BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset,
            min_binding_size: wgpu::BufferSize::new(size as u64),
        };
        let (uniforms, shift) = (
            uniform(size_of::<Uniforms>(), false),
            uniform(SHIFT_BYTES, true),
        );
        let records = BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Uint,
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let pages = BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: false },
            view_dimension: wgpu::TextureViewDimension::D2Array,
            multisampled: false,
        };
        let nearest = BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering);
        let sheet_layout = group(
            "gridfit sheet",
            &[
                (both, uniforms),
                (both, records),
                (both, shift),
                (both, shift),
            ],
        );
        let pages_layout = group(
            "gridfit pages",
            &[
                (fragment, pages),
                (fragment, pages),
                (fragment, nearest),
                (both, records),
            ],
        );
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: Some("gridfit text"),
            bind_group_layouts: &[Some(&sheet_layout), Some(&pages_layout)],
            immediate_size: 0,
        });
        Self {
            sheet_layout,
            pages_layout,
            has_dual_source: device
                .features()
                .contains(wgpu::Features::DUAL_SOURCE_BLENDING),
            layout,
            made: FxHashMap::default(),
        }
    }

    /// The pipelines of a batch's draws.
    pub fn get(
        &mut self,
        context: &Context,
        (attachments, transfer): (Attachments, Transfer),
        needs: Needs,
    ) -> Result<Vec<wgpu::RenderPipeline>, Fault> {
        let draws: &[Channels] = match needs.lcd {
            false => &[Channels::Together],
            true if self.has_dual_source => &[Channels::DualSource],
            // Each channel is blended in order, so overlapping glyphs come out exactly the same.
            true => &[Channels::Red, Channels::GreenAndAlpha, Channels::Blue],
        };
        let pipeline = |&channels| {
            let variant = Variant {
                attachments,
                transfer,
                has_color: needs.pictures || needs.lcd,
                has_sampling: needs.sampling,
                channels,
            };
            if let Some(pipeline) = self.made.get(&variant) {
                return Ok(pipeline.clone());
            }
            let attempt = context.attempt();
            let pipeline = create(&context.device, &self.layout, variant);
            context.finish(attempt)?;
            self.made.insert(variant, pipeline.clone());
            Ok(pipeline)
        };
        draws.iter().map(pipeline).collect()
    }
}

fn create(
    device: &wgpu::Device,
    layout: &wgpu::PipelineLayout,
    variant: Variant,
) -> wgpu::RenderPipeline {
    let (fragment_stage, write_mask) = match variant.channels {
        Channels::Together => ("any_kind", ColorWrites::ALL),
        Channels::DualSource => ("all_stripes", ColorWrites::ALL),
        Channels::Red => ("red_stripe", ColorWrites::RED),
        Channels::GreenAndAlpha => ("any_kind", ColorWrites::GREEN | ColorWrites::ALPHA),
        Channels::Blue => ("blue_stripe", ColorWrites::BLUE),
    };
    let label = Some("gridfit text");
    let source = wgpu::ShaderSource::Wgsl(variant.source().into());
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
    let mut blend = BlendState::PREMULTIPLIED_ALPHA_BLENDING;
    if variant.channels == Channels::DualSource {
        blend.color = BlendComponent {
            dst_factor: BlendFactor::OneMinusSrc1,
            ..blend.color
        };
    }
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: Some(layout),
        vertex: wgpu::VertexState {
            module: &module,
            entry_point: Some("place"),
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: Default::default(),
        depth_stencil: variant.attachments.depth.map(DepthStencil::state),
        multisample: variant.attachments.multisample,
        fragment: Some(wgpu::FragmentState {
            module: &module,
            entry_point: Some(fragment_stage),
            compilation_options: Default::default(),
            targets: &[Some(wgpu::ColorTargetState {
                format: variant.attachments.color,
                blend: Some(blend),
                write_mask,
            })],
        }),
        multiview_mask: None,
        cache: None,
    })
}

#[cfg(test)]
pub(super) mod tests {
    use std::mem::offset_of;

    use super::{wgpu::naga, *};

    /// The offsets of a WGSL struct's members, and then its size.
    pub fn wgsl_layout(source: &str, name: &str) -> Vec<usize> {
        let module = naga::front::wgsl::parse_str(source).unwrap();
        let (_, found) = module
            .types
            .iter()
            .find(|(_, ty)| ty.name.as_deref() == Some(name))
            .unwrap();
        let naga::TypeInner::Struct { members, span } = &found.inner else {
            panic!("{name} is no struct")
        };
        members
            .iter()
            .map(|member| member.offset as usize)
            .chain([*span as usize])
            .collect()
    }

    fn fullest() -> Variant {
        Variant {
            attachments: Attachments {
                color: wgpu::TextureFormat::Rgba8Unorm,
                depth: None,
                multisample: Default::default(),
            },
            transfer: Transfer::Unchanged,
            has_color: true,
            has_sampling: true,
            channels: Channels::Together,
        }
    }

    /// Each piece of the source is in at least one of these, and out of another.
    #[test]
    fn the_drawing_shaders_translate_to_metal_hlsl_and_glsl_es() {
        use Transfer::*;
        let writing = DepthStencil::new(&wgpu::DepthStencilState {
            format: wgpu::TextureFormat::Depth32Float,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::Less),
            stencil: Default::default(),
            bias: Default::default(),
        });
        for (transfer, has_color, has_sampling, depth, channels) in [
            (Unchanged, true, true, None, Channels::Together),
            (Linear, false, false, Some(writing), Channels::Together),
            (Srgb, true, false, None, Channels::DualSource),
            (Pq, false, true, None, Channels::Together),
            (Hlg, true, true, Some(writing), Channels::DualSource),
        ] {
            let attachments = Attachments {
                depth,
                ..fullest().attachments
            };
            let variant = Variant {
                attachments,
                transfer,
                has_color,
                has_sampling,
                channels,
            };
            let stages = crate::gpu::translation::check(&variant.source());
            assert_eq!(stages, 4 + usize::from(channels == Channels::DualSource));
        }
    }

    #[test]
    fn the_uniforms_are_laid_out_as_the_shader_reads_them() {
        let uniforms = [
            offset_of!(Uniforms, curves),
            offset_of!(Uniforms, curves.lcd),
            offset_of!(Uniforms, curves.before_filter),
            offset_of!(Uniforms, curves.after_filter),
            offset_of!(Uniforms, to_target),
            offset_of!(Uniforms, target_size),
            offset_of!(Uniforms, texel_size),
            offset_of!(Uniforms, mid_gray),
            size_of::<Uniforms>(),
        ];
        assert_eq!(wgsl_layout(&fullest().source(), "Uniforms"), uniforms);
    }
}
