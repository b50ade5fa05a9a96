//! What is drawn for an entity, whether its text is rich or stock.

use bevy::{
    camera::visibility::{VisibilityClass, add_visibility_class},
    prelude::*,
};
use gridfit::{Layout, wgpu30::Viewport};

/// Layouts that share an origin, in logical pixels with y down.
#[derive(Component, Clone, Default)]
pub(crate) struct Drawing {
    /// Nothing is drawn without it.
    pub text: Option<Layout>,
    /// Stock text's backgrounds and strokes.
    pub under: Vec<Layout>,
    pub over: Vec<Layout>,
    /// The box that an anchor refers to.
    pub size: Vec2,
    pub brightness: Brightness,
    /// The text's main one.
    pub color: Srgba,
    /// From 0, which is opaque, to 255.
    pub transparency: u8,
    pub is_mono: bool,
}

/// Has Bevy list the entity for each 2D camera that sees it.
#[derive(Component, Default)]
#[require(Drawing, Transform, Visibility, VisibilityClass)]
#[component(on_add = add_visibility_class::<Shown2d>)]
pub(crate) struct Shown2d;

/// The same for 3D cameras.
#[derive(Component, Default)]
#[require(Drawing, Transform, Visibility, VisibilityClass)]
#[component(on_add = add_visibility_class::<Shown3d>)]
pub(crate) struct Shown3d;

/// gridfit's colours end at white, so brighter text is drawn with a brighter white. This is in eighths
/// of a doubling, since each level takes a batch.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Brightness(u8);

impl Brightness {
    /// Just under the most that a viewport takes.
    const MAX: Self = Self(55);

    /// The least that has room for a colour.
    pub fn of(color: Color) -> Self {
        let light = color.to_linear().to_vec3().max_element();
        Self((8.0 * light.log2() - 0.01).ceil() as u8).min(Self::MAX)
    }

    pub fn factor(self) -> f32 {
        (f32::from(self.0) / 8.0).exp2()
    }

    /// What comes out as `color` at this brightness.
    pub fn color(self, color: Color) -> gridfit::Color {
        let color = match self.0 {
            0 => color.to_srgba(),
            _ => (color.to_linear() / self.factor())
                .with_alpha(color.alpha())
                .into(),
        };
        color.to_u8_array().into()
    }
}

/// Bevy blends in linear light, where the weight of text depends on what lies behind it. This is what
/// gridfit needs to know of that, in steps, since each value takes a batch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Contrast {
    /// In 32nds.
    black: u8,
    /// In quarters.
    middle: u8,
}

impl Contrast {
    /// For text of a colour, over what probably lies behind it.
    pub fn new(text: Srgba, behind: Srgba) -> Self {
        const LUMINANCE: Vec3 = Vec3::new(0.2126, 0.7152, 0.0722);
        let [text, behind] =
            [text, behind].map(|color| color.to_vec3().clamp(Vec3::ZERO, Vec3::ONE));
        let [lightness, beside] = [text, behind].map(|color| (color * color).dot(LUMINANCE).sqrt());
        // With so little contrast, the text must lie on something else.
        if (lightness - beside).abs() < 0.25 {
            return Self {
                black: 0,
                middle: 2,
            };
        }
        // In each channel, the gray that is to white as the one is to the other, by sRGB's offset power law.
        let blacks = 1.055 * (text.min(behind) + 0.055) / (text.max(behind) + 0.055) - 0.055;
        let shares = (text - behind).abs() * LUMINANCE;
        Self {
            black: (32.0 * blacks.dot(shares) / shares.element_sum())
                .round()
                .min(16.0) as u8,
            middle: match lightness {
                ..=0.25 | 0.75.. => 2,
                _ if beside < lightness => 1,
                _ => 3,
            },
        }
    }

    pub fn apply(self, viewport: Viewport) -> Viewport {
        viewport
            .with_black_level(f32::from(self.black) / 32.0)
            .with_mid_gray(f32::from(self.middle) / 4.0)
    }
}
