//! The fonts and images that renderers share, and how their colours are written.

use std::sync::{
    MutexGuard, PoisonError,
    atomic::{AtomicU64, Ordering},
};

use gridfit::{
    ColorSpace,
    wgpu30::{
        Renderer,
        wgpu::{Device, Queue, TextureFormat},
    },
};

use crate::{
    cache::{Cache, SharedRenderer},
    fonts::OpenFonts,
    pictures::Pictures,
};

/// How sRGB colours are written to the target.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum ColorMode {
    /// As linear light, which suits `Srgb` and float formats.
    Accurate,
    /// As they are, which suits other formats, and blends as browsers do.
    Web,
}

/// The glyphs of any number of [`TextRenderer`](crate::TextRenderer)s. It is never full.
pub struct TextAtlas {
    renderer: SharedRenderer,
    /// Never used twice.
    pub(crate) serial: u64,
    pub(crate) format: TextureFormat,
    pub(crate) color_space: ColorSpace,
    pub(crate) fonts: OpenFonts,
    pub(crate) pictures: Pictures,
}

impl TextAtlas {
    /// An atlas for targets of a format, in [`ColorMode::Accurate`].
    pub fn new(device: &Device, queue: &Queue, cache: &Cache, format: TextureFormat) -> Self {
        Self::with_color_mode(device, queue, cache, format, ColorMode::Accurate)
    }

    /// An atlas for targets of a format, in the given mode.
    pub fn with_color_mode(
        device: &Device,
        queue: &Queue,
        cache: &Cache,
        format: TextureFormat,
        color_mode: ColorMode,
    ) -> Self {
        use TextureFormat::{Rg11b10Ufloat, Rgba16Float, Rgba32Float};
        static NEXT_SERIAL: AtomicU64 = AtomicU64::new(0);
        let blends_light =
            format.is_srgb() || matches!(format, Rgba16Float | Rgba32Float | Rg11b10Ufloat);
        // Where mode and format disagree, there is no telling which gamma the screen will show.
        let corrects = blends_light == (color_mode == ColorMode::Accurate);
        Self {
            renderer: cache.renderer(device, queue, corrects),
            serial: NEXT_SERIAL.fetch_add(1, Ordering::Relaxed),
            format,
            color_space: match color_mode {
                ColorMode::Accurate => ColorSpace::ExtendedSrgbLinear,
                ColorMode::Web => ColorSpace::Unmanaged,
            },
            fonts: OpenFonts::default(),
            pictures: Pictures::default(),
        }
    }

    /// Ends a frame, after which its custom glyphs may be forgotten to make room. Text needs no
    /// trimming, and nothing that is prepared is harmed.
    pub fn trim(&mut self) {
        self.pictures.end_frame();
    }

    pub(crate) fn renderer(&self) -> MutexGuard<'_, Renderer> {
        self.renderer.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
