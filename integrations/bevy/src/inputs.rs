//! The components that a rich text's layout depends on.

use bevy::{
    camera::visibility::RenderLayers,
    ecs::query::QueryData,
    prelude::*,
    text::{LetterSpacing, LineHeight, RemSize, TextBounds},
    ui::ComputedUiRenderTargetInfo,
};

use crate::{
    components::{TextFit, TextSetup, TextValues},
    drawing::Shown3d,
};

/// The inputs that are cheap to compare in each frame, in logical pixels.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Settings {
    pub generation: u32,
    pub scale: f32,
    pub size: f32,
    /// Opaque: a fade needs no layout.
    pub color: Color,
    pub justify: Justify,
    pub wraps: bool,
    pub line_height: Option<LineHeight>,
    pub letter_spacing: f32,
    pub bounds: [Option<f32>; 2],
    pub fit: Option<TextFit>,
    pub has_setup: bool,
}

#[derive(QueryData)]
pub(crate) struct Inputs {
    pub font: Ref<'static, TextFont>,
    pub color: &'static TextColor,
    pub values: Option<Ref<'static, TextValues>>,
    pub setup: Option<Ref<'static, TextSetup>>,
    pub block: Option<&'static TextLayout>,
    pub line_height: Option<&'static LineHeight>,
    pub letter_spacing: Option<&'static LetterSpacing>,
    pub bounds: Option<&'static TextBounds>,
    pub fit: Option<&'static TextFit>,
    pub target: Option<&'static ComputedUiRenderTargetInfo>,
    pub layers: Option<&'static RenderLayers>,
    pub is_3d: Has<Shown3d>,
}

impl InputsItem<'_, '_> {
    /// The scale factor and the logical size of what shows the text. Of several cameras, the finest.
    pub fn target(&self, cameras: &[(f32, Vec2, &RenderLayers, bool)]) -> (f32, Vec2) {
        if let Some(target) = self.target {
            return (target.scale_factor(), target.logical_size());
        }
        let layers = self.layers.unwrap_or_default();
        (cameras.iter())
            .find(|camera| camera.3 == self.is_3d && camera.2.intersects(layers))
            .map_or((1.0, Vec2::splat(1000.0)), |camera| (camera.0, camera.1))
    }

    pub fn settings(
        &self,
        (scale, viewport): (f32, Vec2),
        rem: RemSize,
        generation: u32,
    ) -> Settings {
        Settings {
            generation,
            scale,
            size: self.font.font_size.eval(viewport, rem),
            color: self.color.0.with_alpha(1.0),
            justify: self.block.map_or(Justify::Start, |block| block.justify),
            wraps: (self.block).is_none_or(|block| block.linebreak != LineBreak::NoWrap),
            line_height: self.line_height.copied(),
            letter_spacing: match self.letter_spacing {
                Some(LetterSpacing::Px(pixels)) => *pixels,
                Some(LetterSpacing::Rem(share)) => share * rem.0,
                None => 0.0,
            },
            bounds: (self.bounds).map_or([None; 2], |bounds| [bounds.width, bounds.height]),
            fit: self.fit.copied(),
            has_setup: self.setup.is_some(),
        }
    }
}
