//! The render pass that a batch is prepared for.

use wgpu::{CompareFunction, Features, TextureFormat, TextureFormatFeatureFlags, TextureUsages};

use crate::{
    draw::view::{MAX_TARGET_SIDE, Screen},
    error::{Error, ErrorKind, Result},
};

/// The size and attachments of the render pass that text will be drawn in.
///
/// A `&wgpu::Texture` or a `&wgpu::SurfaceConfiguration` converts into one.
///
/// ```
/// use gridfit::Viewport;
///
/// let viewport = Viewport::new(wgpu::TextureFormat::Bgra8UnormSrgb, 1600, 900)
///     .with_scale_factor(1.25)
///     .with_samples(4)
///     .with_depth(wgpu::TextureFormat::Depth32Float, wgpu::CompareFunction::LessEqual);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Viewport {
    pub(super) attachments: Attachments,
    pub(super) screen: Screen,
}

/// What a pipeline must agree with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Attachments {
    pub color: TextureFormat,
    pub depth: Option<(TextureFormat, CompareFunction)>,
    pub samples: u32,
}

impl Viewport {
    /// An opaque target of so many physical pixels, with one sample and no depth buffer.
    /// `format` is that of the view that is drawn to.
    pub fn new(format: TextureFormat, width: u32, height: u32) -> Self {
        Self {
            attachments: Attachments {
                color: format,
                depth: None,
                samples: 1,
            },
            screen: Screen {
                size: [width, height],
                scale_factor: None,
                transparent: false,
            },
        }
    }

    /// Sets the physical pixels to each logical one. By default each layout's own is used.
    /// A layout that was made for another is still sharp, but is not spaced for its hinting.
    pub fn with_scale_factor(mut self, scale_factor: f32) -> Self {
        self.screen.scale_factor = Some(scale_factor);
        self
    }

    /// Sets the number of samples of a multisampled pass. A count that the device does not allow
    /// is an error in `prepare`, unless it has `TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES`: only
    /// its adapter then knows which of 2, 4, 8 and 16 are.
    pub fn with_samples(mut self, count: u32) -> Self {
        self.attachments.samples = count;
        self
    }

    /// Says that the pass has a depth or stencil buffer. Text is drawn where `compare` holds for
    /// its depth. Being blended, it never writes to either.
    pub fn with_depth(mut self, format: TextureFormat, compare: CompareFunction) -> Self {
        self.attachments.depth = Some((format, compare));
        self
    }

    /// Says that the target's alpha will be used, so that LCD text must be drawn in gray.
    /// The output is premultiplied either way.
    pub fn with_transparent(mut self, transparent: bool) -> Self {
        self.screen.transparent = transparent;
        self
    }

    /// The colour format.
    pub fn format(&self) -> TextureFormat {
        self.attachments.color
    }

    /// The width in physical pixels.
    pub fn width(&self) -> u32 {
        self.screen.size[0]
    }

    /// The height in physical pixels.
    pub fn height(&self) -> u32 {
        self.screen.size[1]
    }

    /// Whether the target holds linear light, or decodes to it for blending.
    pub(super) fn is_linear(&self) -> bool {
        use TextureFormat::*;
        self.format().has_srgb_suffix()
            || matches!(
                self.format(),
                R16Float
                    | Rg16Float
                    | Rgba16Float
                    | R32Float
                    | Rg32Float
                    | Rgba32Float
                    | Rg11b10Ufloat
            )
    }

    pub(super) fn check_size(&self) -> Result<()> {
        if self.width().max(self.height()) > MAX_TARGET_SIDE {
            return Err(Error::invalid_argument(format!(
                "a viewport cannot be {} by {} pixels: a side is at most {MAX_TARGET_SIDE}",
                self.width(),
                self.height()
            )));
        }
        Ok(())
    }
}

impl Attachments {
    /// Refuses whatever wgpu would, so that a mistake is an error and not a panic.
    pub fn check(self, features: Features) -> Result<()> {
        let Self {
            color,
            depth,
            samples,
        } = self;
        let refuse = |message: String| Err(Error::new(ErrorKind::Gpu, message));
        // With this feature the adapter decides, and a device cannot be asked what it allows.
        let is_open_ended = features.contains(Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES);
        for format in [Some(color), depth.map(|(format, _)| format)]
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
            let may_be_allowed = is_open_ended && matches!(samples, 2 | 4 | 8 | 16);
            if !may_be_allowed && !allowed.flags.sample_count_supported(samples) {
                return refuse(format!(
                    "this device cannot render to {format:?} with {samples} samples"
                ));
            }
        }
        let flags = color.guaranteed_format_features(features).flags;
        if !color.has_color_aspect() || !flags.contains(TextureFormatFeatureFlags::BLENDABLE) {
            return refuse(format!("text cannot be blended into {color:?}"));
        }
        match depth {
            Some((format, _)) if !format.is_depth_stencil_format() => {
                refuse(format!("{format:?} is not a depth or stencil format"))
            }
            _ => Ok(()),
        }
    }
}

/// The texture's format, size and number of samples.
impl From<&wgpu::Texture> for Viewport {
    fn from(texture: &wgpu::Texture) -> Self {
        Self::new(texture.format(), texture.width(), texture.height())
            .with_samples(texture.sample_count())
    }
}

/// The surface's format and size, and whether its alpha is used.
impl From<&wgpu::SurfaceConfiguration> for Viewport {
    fn from(surface: &wgpu::SurfaceConfiguration) -> Self {
        use wgpu::CompositeAlphaMode::{PostMultiplied, PreMultiplied};
        Self::new(surface.format, surface.width, surface.height)
            .with_transparent(matches!(surface.alpha_mode, PreMultiplied | PostMultiplied))
    }
}

impl From<&Viewport> for Viewport {
    fn from(viewport: &Self) -> Self {
        *viewport
    }
}
