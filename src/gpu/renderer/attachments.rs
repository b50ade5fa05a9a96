//! What a pipeline must agree with in a render pass.

use super::wgpu::{self, Features, TextureFormat, TextureFormatFeatureFlags, TextureUsages};
use crate::error::{Error, ErrorKind, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Attachments {
    pub color: TextureFormat,
    pub depth: Option<DepthStencil>,
    pub multisample: wgpu::MultisampleState,
}

/// wgpu's `DepthStencilState`, but `Copy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct DepthStencil {
    pub format: TextureFormat,
    pub compare: Option<wgpu::CompareFunction>,
    write: Option<bool>,
    faces: [wgpu::StencilFaceState; 2],
    masks: [u32; 2],
    bias: wgpu::DepthBiasState,
}

impl DepthStencil {
    pub fn new(state: &wgpu::DepthStencilState) -> Self {
        Self {
            format: state.format,
            compare: state.depth_compare,
            write: state.depth_write_enabled,
            faces: [state.stencil.front, state.stencil.back],
            masks: [state.stencil.read_mask, state.stencil.write_mask],
            bias: state.bias,
        }
    }

    pub fn state(self) -> wgpu::DepthStencilState {
        let ([front, back], [read_mask, write_mask]) = (self.faces, self.masks);
        wgpu::DepthStencilState {
            format: self.format,
            depth_write_enabled: self.write,
            depth_compare: self.compare,
            stencil: wgpu::StencilState {
                front,
                back,
                read_mask,
                write_mask,
            },
            bias: self.bias,
        }
    }

    /// Whether drawing changes depth or stencil.
    pub fn writes(self) -> bool {
        self.write == Some(true) || !self.state().stencil.is_read_only(None)
    }
}

impl Attachments {
    /// Refuses what no device takes. Returns whether every device with these features takes the
    /// rest: if not, only making a pipeline can tell. Where that cannot be tried, as on a browser's
    /// WebGPU, there is no more than what every device takes.
    pub fn check(self, features: Features, can_try: bool) -> Result<bool> {
        let Self {
            color,
            depth,
            multisample,
        } = self;
        let samples = multisample.count;
        let refuse = |message: String| Err(Error::new(ErrorKind::Gpu, message));
        let mut is_certain = true;
        for format in [Some(color), depth.map(|depth| depth.format)]
            .into_iter()
            .flatten()
        {
            let allowed = format.guaranteed_format_features(features);
            if !features.contains(format.required_features())
                || !allowed
                    .allowed_usages
                    .contains(TextureUsages::RENDER_ATTACHMENT)
            {
                return refuse(format!("this device cannot render to {format:?}"));
            }
            let is_guaranteed = allowed.flags.sample_count_supported(samples);
            if !(is_guaranteed || can_try && matches!(samples, 2 | 4 | 8 | 16)) {
                return refuse(format!(
                    "this device cannot render to {format:?} with {samples} samples"
                ));
            }
            is_certain &= is_guaranteed;
        }
        let flags = color.guaranteed_format_features(features).flags;
        if !color.has_color_aspect() || !flags.contains(TextureFormatFeatureFlags::BLENDABLE) {
            return refuse(format!("text cannot be blended into {color:?}"));
        }
        match depth.map(|depth| depth.format) {
            Some(format) if !format.is_depth_stencil_format() => {
                refuse(format!("{format:?} is not a depth or stencil format"))
            }
            _ => Ok(is_certain),
        }
    }
}
