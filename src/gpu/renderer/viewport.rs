//! The render pass that a batch is prepared for.

use super::{
    attachments::{Attachments, DepthStencil},
    major,
    wgpu::{self, CompareFunction, TextureFormat},
};
use crate::{
    draw::{
        color_space::{ColorSpace, Encoding, Transfer},
        screen::{MAX_TARGET_SIDE, Screen},
    },
    error::{Error, Result},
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
    color_space: ColorSpace,
    white_nits: Option<f32>,
    black_level: f32,
    pub(super) mid_gray: f32,
}

impl Viewport {
    /// An opaque target of so many physical pixels, with one sample and no depth buffer.
    /// `format` is that of the view that is drawn to.
    pub fn new(format: TextureFormat, width: u32, height: u32) -> Self {
        Self {
            attachments: Attachments {
                color: format,
                depth: None,
                multisample: Default::default(),
            },
            screen: Screen::new(width, height),
            color_space: ColorSpace::Auto,
            white_nits: None,
            black_level: 0.0,
            mid_gray: 0.5,
        }
    }

    /// Sets the physical pixels to each logical one. By default each layout's own is used.
    /// A layout that was made for another is still sharp, but is not spaced for its hinting.
    pub fn with_scale_factor(mut self, scale_factor: f32) -> Self {
        self.screen.scale_factor = Some(scale_factor);
        self
    }

    /// Sets the number of samples of a multisampled pass. A count that the device does not allow
    /// is an error in `prepare`.
    pub fn with_samples(mut self, count: u32) -> Self {
        self.attachments.multisample.count = count;
        self
    }

    /// Like [`with_samples`](Self::with_samples), but with a sample mask and alpha to coverage too.
    pub fn with_multisample(mut self, state: wgpu::MultisampleState) -> Self {
        self.attachments.multisample = state;
        self
    }

    /// Says that the pass has a depth or stencil buffer. Text is drawn where `compare` holds for
    /// its depth, and writes to neither.
    pub fn with_depth(self, format: TextureFormat, compare: CompareFunction) -> Self {
        self.with_depth_stencil(&wgpu::DepthStencilState {
            format,
            depth_write_enabled: format.has_depth_aspect().then_some(false),
            depth_compare: format.has_depth_aspect().then_some(compare),
            stencil: Default::default(),
            bias: Default::default(),
        })
    }

    /// Like [`with_depth`](Self::with_depth), but with all of a pipeline's depth and stencil state.
    ///
    /// Only pixels with ink write depth or stencil, and each item writes a pixel once, so that an
    /// outline cannot hide its own glyphs. The stencil reference is the pass's.
    pub fn with_depth_stencil(mut self, state: &wgpu::DepthStencilState) -> Self {
        use CompareFunction::{Greater, GreaterEqual, Less, LessEqual};
        let depth = DepthStencil::new(state);
        let step = match depth.format {
            TextureFormat::Depth16Unorm => 1.0 / 65_535.0,
            TextureFormat::Depth32Float | TextureFormat::Depth32FloatStencil8 => 0.0,
            _ => 1.0 / 16_777_215.0,
        };
        let has_order = matches!(
            depth.compare,
            Some(Less | LessEqual | Greater | GreaterEqual)
        );
        self.attachments.depth = Some(depth);
        self.screen.is_reversed = matches!(depth.compare, Some(Greater | GreaterEqual));
        self.screen.depth_step = has_order.then_some(step);
        self.screen.touches_once = depth.writes();
        self
    }

    /// Sets what the target's numbers mean, which a surface's configuration does by itself. It
    /// takes a [`ColorSpace`] or, from wgpu 30 on, a `SurfaceColorSpace`.
    pub fn with_color_space(mut self, space: impl Into<ColorSpace>) -> Self {
        self.color_space = space.into();
        self
    }

    /// Sets the brightness of white text on an HDR target, from 1 to 10,000 nits. By default it is
    /// 203 in PQ and HLG, and 80, which is written as 1, in float and extended targets.
    pub fn with_reference_white(mut self, nits: f32) -> Self {
        self.white_nits = (!nits.is_nan()).then(|| nits.clamp(1.0, 10_000.0));
        self
    }

    /// Says how light the darker of the text and its background is, as an sRGB level from 0, the
    /// default, to 0.5. Text that is gray on white, or white on gray, then has the same weight on a
    /// target that blends in linear light as on any other.
    pub fn with_black_level(mut self, level: f32) -> Self {
        self.black_level = if level > 0.0 { level.min(0.5) } else { 0.0 };
        self
    }

    /// Sets the lightness that parts dark text from light, from 0.1 to 0.9. It is 0.5 by default. Where the
    /// target blends in linear light, 0.25 gives red or gray text its weight on a dark background, and
    /// 0.75 on a light one.
    pub fn with_mid_gray(mut self, lightness: f32) -> Self {
        self.mid_gray = if lightness.is_nan() {
            0.5
        } else {
            lightness.clamp(0.1, 0.9)
        };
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

    pub(super) fn encoding(&self) -> Encoding {
        use TextureFormat::*;
        let format = self.format();
        let is_float = matches!(
            format,
            R16Float | Rg16Float | Rgba16Float | R32Float | Rg32Float | Rgba32Float | Rg11b10Ufloat
        );
        let encodes = format != format.remove_srgb_suffix();
        let mut encoding = Encoding::new(self.color_space, self.white_nits, is_float, encodes);
        encoding.black = self.black_level;
        encoding
    }

    /// What a pipeline depends on.
    pub(super) fn pass(&self) -> (Attachments, Transfer) {
        (self.attachments, self.encoding().transfer)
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

/// The texture's format, size and number of samples.
impl From<&wgpu::Texture> for Viewport {
    fn from(texture: &wgpu::Texture) -> Self {
        Self::new(texture.format(), texture.width(), texture.height())
            .with_samples(texture.sample_count())
    }
}

/// The surface's format, size and colour space, and whether its alpha is used.
impl From<&wgpu::SurfaceConfiguration> for Viewport {
    fn from(surface: &wgpu::SurfaceConfiguration) -> Self {
        use wgpu::CompositeAlphaMode::{PostMultiplied, PreMultiplied};
        let space = match major::color_space(surface) {
            // A browser's canvas is sRGB even if it is of floats.
            ColorSpace::Auto if cfg!(target_arch = "wasm32") => ColorSpace::Srgb,
            space => space,
        };
        Self::new(surface.format, surface.width, surface.height)
            .with_color_space(space)
            .with_transparent(matches!(surface.alpha_mode, PreMultiplied | PostMultiplied))
    }
}

impl From<&Viewport> for Viewport {
    fn from(viewport: &Self) -> Self {
        *viewport
    }
}
