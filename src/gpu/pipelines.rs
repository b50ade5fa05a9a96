//! The render pipelines, each made when it is first needed.

use rustc_hash::FxHashMap;
use wgpu::{BlendComponent, BlendFactor, BlendState, ColorWrites};

use super::viewport::Attachments;
use crate::{
    atlas::quad::{FilteredQuad, Kind, Pose, Quad},
    draw::gamma::Curves,
};

const INK: &str = include_str!("../../shaders/ink.wgsl");
const QUADS: &str = include_str!("../../shaders/quads.wgsl");
const DUAL_SOURCE: &str = include_str!("../../shaders/dual_source.wgsl");
const FILTERED: &str = include_str!("../../shaders/filtered.wgsl");

const QUAD_ATTRIBUTES: [wgpu::VertexAttribute; 4] =
    wgpu::vertex_attr_array![0 => Sint32x2, 1 => Uint16x4, 2 => Uint16x2, 3 => Unorm8x4];
const FILTERED_ATTRIBUTES: [wgpu::VertexAttribute; 5] = wgpu::vertex_attr_array![
    0 => Float32x4, 1 => Float32x4, 2 => Float32x2, 3 => Uint16x4, 4 => Unorm8x4
];

/// As in `shaders/ink.wgsl`.
#[derive(Clone, Copy, bytemuck::NoUninit)]
#[repr(C)]
pub(super) struct Uniforms {
    pub pose: Pose,
    pub curves: Curves,
    pub target_size: [f32; 2],
    pub is_linear: u32,
    pub texel_size: f32,
}

/// One way of drawing quads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shading {
    Gray,
    Pictures,
    AllStripes,
    RedStripe,
    GreenStripe,
    BlueStripe,
    Filtered,
}

impl Shading {
    /// The shader's files, its fragment stage, and the channels that it writes.
    fn program(self) -> (&'static [&'static str], &'static str, ColorWrites) {
        match self {
            Self::Gray => (&[INK, QUADS], "gray", ColorWrites::ALL),
            Self::Pictures => (&[INK, QUADS], "any_kind", ColorWrites::ALL),
            Self::AllStripes => (&[DUAL_SOURCE, INK, QUADS], "all_stripes", ColorWrites::ALL),
            Self::RedStripe => (&[INK, QUADS], "red_stripe", ColorWrites::RED),
            Self::GreenStripe => (
                &[INK, QUADS],
                "any_kind",
                ColorWrites::GREEN | ColorWrites::ALPHA,
            ),
            Self::BlueStripe => (&[INK, QUADS], "blue_stripe", ColorWrites::BLUE),
            Self::Filtered => (&[INK, FILTERED], "filtered", ColorWrites::ALL),
        }
    }

    pub fn quad_bytes(self) -> u64 {
        (if self == Self::Filtered {
            size_of::<FilteredQuad>()
        } else {
            size_of::<Quad>()
        }) as u64
    }
}

pub(super) struct Pipelines {
    pub uniforms_layout: wgpu::BindGroupLayout,
    pub pages_layout: wgpu::BindGroupLayout,
    layout: wgpu::PipelineLayout,
    has_dual_source: bool,
    made: FxHashMap<(Attachments, Shading), wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let uniforms_layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some("gridfit uniforms"),
            entries: &[wgpu::BindGroupLayoutEntry {
                binding: 0,
                visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
                ty: wgpu::BindingType::Buffer {
                    ty: wgpu::BufferBindingType::Uniform,
                    has_dynamic_offset: true,
                    min_binding_size: wgpu::BufferSize::new(size_of::<Uniforms>() as u64),
                },
                count: None,
            }],
        });
        let pages = wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: false },
            view_dimension: wgpu::TextureViewDimension::D2Array,
            multisampled: false,
        };
        let nearest = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering);
        let pages_layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some("gridfit pages"),
            entries: &[(0, pages), (1, pages), (2, nearest)].map(|(binding, ty)| {
                wgpu::BindGroupLayoutEntry {
                    binding,
                    visibility: wgpu::ShaderStages::FRAGMENT,
                    ty,
                    count: None,
                }
            }),
        });
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: Some("gridfit text"),
            bind_group_layouts: &[Some(&uniforms_layout), Some(&pages_layout)],
            immediate_size: 0,
        });
        let has_dual_source = device
            .features()
            .contains(wgpu::Features::DUAL_SOURCE_BLENDING);
        Self {
            uniforms_layout,
            pages_layout,
            layout,
            has_dual_source,
            made: FxHashMap::default(),
        }
    }

    /// The draws that plain quads need, given a bit for each [`Kind`] among them.
    pub fn shadings(&self, kinds: u8) -> &'static [Shading] {
        let has = |kind: Kind| kinds & (1 << kind as u8) != 0;
        match (has(Kind::Lcd), has(Kind::Color)) {
            (true, _) if self.has_dual_source => &[Shading::AllStripes],
            // Each channel is blended in order, so overlapping glyphs come out exactly the same.
            (true, _) => &[
                Shading::RedStripe,
                Shading::GreenStripe,
                Shading::BlueStripe,
            ],
            (false, true) => &[Shading::Pictures],
            (false, false) => &[Shading::Gray],
        }
    }

    pub fn get(
        &mut self,
        device: &wgpu::Device,
        attachments: Attachments,
        shading: Shading,
    ) -> &wgpu::RenderPipeline {
        let make = || create(device, &self.layout, attachments, shading);
        self.made.entry((attachments, shading)).or_insert_with(make)
    }
}

fn create(
    device: &wgpu::Device,
    layout: &wgpu::PipelineLayout,
    attachments: Attachments,
    shading: Shading,
) -> wgpu::RenderPipeline {
    let (files, fragment_stage, write_mask) = shading.program();
    let label = format!("gridfit {shading:?}");
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: Some(&label),
        source: wgpu::ShaderSource::Wgsl(files.concat().into()),
    });
    let mut blend = BlendState::PREMULTIPLIED_ALPHA_BLENDING;
    if shading == Shading::AllStripes {
        blend.color = BlendComponent {
            dst_factor: BlendFactor::OneMinusSrc1,
            ..blend.color
        };
    }
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(&label),
        layout: Some(layout),
        vertex: wgpu::VertexState {
            module: &module,
            entry_point: Some("place"),
            compilation_options: Default::default(),
            buffers: &[Some(wgpu::VertexBufferLayout {
                array_stride: shading.quad_bytes(),
                step_mode: wgpu::VertexStepMode::Instance,
                attributes: if shading == Shading::Filtered {
                    &FILTERED_ATTRIBUTES
                } else {
                    &QUAD_ATTRIBUTES
                },
            })],
        },
        primitive: wgpu::PrimitiveState {
            topology: wgpu::PrimitiveTopology::TriangleStrip,
            ..Default::default()
        },
        depth_stencil: attachments
            .depth
            .map(|(format, compare)| wgpu::DepthStencilState {
                format,
                depth_write_enabled: format.has_depth_aspect().then_some(false),
                depth_compare: format.has_depth_aspect().then_some(compare),
                stencil: Default::default(),
                bias: Default::default(),
            }),
        multisample: wgpu::MultisampleState {
            count: attachments.samples,
            ..Default::default()
        },
        fragment: Some(wgpu::FragmentState {
            module: &module,
            entry_point: Some(fragment_stage),
            compilation_options: Default::default(),
            targets: &[Some(wgpu::ColorTargetState {
                format: attachments.color,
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

    use wgpu::naga;

    use super::*;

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

    #[test]
    fn the_uniforms_are_laid_out_as_the_shader_reads_them() {
        let pose = [
            offset_of!(Pose, matrix),
            offset_of!(Pose, clip),
            offset_of!(Pose, tint),
            offset_of!(Pose, origin),
            offset_of!(Pose, magnification),
            offset_of!(Pose, depth),
            size_of::<Pose>(),
        ];
        assert_eq!(wgsl_layout(INK, "Pose"), pose);
        let uniforms = [
            offset_of!(Uniforms, pose),
            offset_of!(Uniforms, curves),
            offset_of!(Uniforms, curves) + size_of::<Curves>() / 2,
            offset_of!(Uniforms, target_size),
            offset_of!(Uniforms, is_linear),
            offset_of!(Uniforms, texel_size),
            size_of::<Uniforms>(),
        ];
        assert_eq!(wgsl_layout(INK, "Uniforms"), uniforms);
    }

    #[test]
    fn the_vertex_attributes_match_the_quads() {
        let plain = [
            offset_of!(Quad, corner),
            offset_of!(Quad, size),
            offset_of!(Quad, page),
            offset_of!(Quad, color),
        ];
        assert_eq!(
            QUAD_ATTRIBUTES.map(|attribute| attribute.offset as usize),
            plain
        );
        let filtered = [
            offset_of!(FilteredQuad, edges),
            offset_of!(FilteredQuad, texel_edges),
            offset_of!(FilteredQuad, size),
            offset_of!(FilteredQuad, texel),
            offset_of!(FilteredQuad, color),
        ];
        assert_eq!(
            FILTERED_ATTRIBUTES.map(|attribute| attribute.offset as usize),
            filtered
        );
    }
}
