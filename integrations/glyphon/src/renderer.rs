//! Preparing text areas, and drawing them into the caller's pass.

use std::sync::{Mutex, PoisonError};

use cosmic_text::{FontSystem, SwashCache};
use gridfit::{
    Item,
    wgpu30::{
        self, Batch,
        wgpu::{DepthStencilState, Device, MultisampleState, Queue, RenderPass},
    },
};

use crate::{
    area::{AREAS_AT_ONCE, TextArea, fetch_glyphs},
    atlas::TextAtlas,
    builder::Builder,
    custom::{RasterizeCustomGlyphRequest, RasterizedCustomGlyph},
    error::{PrepareError, RenderError},
    scene::Scene,
    viewport::{Resolution, Viewport},
};

/// One layer of text: what was last prepared, which can be drawn any number of times.
pub struct TextRenderer {
    multisample: MultisampleState,
    depth_stencil: Option<DepthStencilState>,
    scene: Scene,
    /// The scene, and the resolution that it is ready for.
    batch: Mutex<Option<(Resolution, Batch)>>,
}

#[allow(clippy::too_many_arguments, reason = "the signatures are glyphon's")]
impl TextRenderer {
    /// A renderer for passes with the atlas's format and these states.
    ///
    /// Only pixels with ink write depth or stencil.
    pub fn new(
        atlas: &mut TextAtlas,
        _device: &Device,
        multisample: MultisampleState,
        depth_stencil: Option<DepthStencilState>,
    ) -> Self {
        let is_read_only = depth_stencil
            .as_ref()
            .is_none_or(|state| state.is_read_only(None));
        let renderer = Self {
            multisample,
            depth_stencil,
            scene: Scene::new(is_read_only),
            batch: Mutex::default(),
        };
        // This makes the pipeline, which the first frame then need not wait for.
        let target = renderer.target(
            atlas,
            Resolution {
                width: 1,
                height: 1,
            },
        );
        if let Err(error) = atlas.renderer().warm(target, None::<Item>) {
            log::error!("text cannot be drawn: {error}");
        }
        renderer
    }

    /// Makes the areas ready to be drawn in order, at depth 0, in place of those before.
    /// It never fails, and does not use the `SwashCache`.
    pub fn prepare<'a>(
        &mut self,
        device: &Device,
        queue: &Queue,
        font_system: &mut FontSystem,
        atlas: &mut TextAtlas,
        viewport: &Viewport,
        text_areas: impl IntoIterator<Item = TextArea<'a>>,
        cache: &mut SwashCache,
    ) -> Result<(), PrepareError> {
        self.prepare_with_depth(
            device,
            queue,
            font_system,
            atlas,
            viewport,
            text_areas,
            cache,
            |_| 0.0,
        )
    }

    /// Like [`prepare`](Self::prepare), with a depth from 0 to 1 for each glyph's metadata.
    pub fn prepare_with_depth<'a>(
        &mut self,
        device: &Device,
        queue: &Queue,
        font_system: &mut FontSystem,
        atlas: &mut TextAtlas,
        viewport: &Viewport,
        text_areas: impl IntoIterator<Item = TextArea<'a>>,
        cache: &mut SwashCache,
        metadata_to_depth: impl FnMut(usize) -> f32,
    ) -> Result<(), PrepareError> {
        self.prepare_with_depth_and_custom(
            device,
            queue,
            font_system,
            atlas,
            viewport,
            text_areas,
            cache,
            metadata_to_depth,
            |_| None,
        )
    }

    /// Like [`prepare`](Self::prepare), with a function that draws the custom glyphs that the atlas
    /// lacks. One for which it gives nothing, or the wrong number of bytes, is left out.
    pub fn prepare_with_custom<'a>(
        &mut self,
        device: &Device,
        queue: &Queue,
        font_system: &mut FontSystem,
        atlas: &mut TextAtlas,
        viewport: &Viewport,
        text_areas: impl IntoIterator<Item = TextArea<'a>>,
        cache: &mut SwashCache,
        rasterize_custom_glyph: impl FnMut(RasterizeCustomGlyphRequest) -> Option<RasterizedCustomGlyph>,
    ) -> Result<(), PrepareError> {
        self.prepare_with_depth_and_custom(
            device,
            queue,
            font_system,
            atlas,
            viewport,
            text_areas,
            cache,
            |_| 0.0,
            rasterize_custom_glyph,
        )
    }

    /// [`prepare_with_depth`](Self::prepare_with_depth) and
    /// [`prepare_with_custom`](Self::prepare_with_custom) in one.
    pub fn prepare_with_depth_and_custom<'a>(
        &mut self,
        _device: &Device,
        _queue: &Queue,
        font_system: &mut FontSystem,
        atlas: &mut TextAtlas,
        viewport: &Viewport,
        text_areas: impl IntoIterator<Item = TextArea<'a>>,
        _cache: &mut SwashCache,
        mut metadata_to_depth: impl FnMut(usize) -> f32,
        mut rasterize_custom_glyph: impl FnMut(
            RasterizeCustomGlyphRequest,
        ) -> Option<RasterizedCustomGlyph>,
    ) -> Result<(), PrepareError> {
        // The old batch goes first, so that its glyphs can make room.
        self.batch = Mutex::default();
        let screen = viewport.resolution();
        let mut builder = Builder::new(&mut self.scene, atlas, font_system, screen);
        let (mut text_areas, mut next) = (text_areas.into_iter().peekable(), Vec::new());
        while text_areas.peek().is_some() {
            next.extend(text_areas.by_ref().take(AREAS_AT_ONCE));
            fetch_glyphs(&next);
            for area in next.drain(..) {
                builder.add(&area, &mut metadata_to_depth, &mut rasterize_custom_glyph);
            }
        }
        builder.finish();
        self.batch = Mutex::new(Some((screen, self.batch_for(atlas, screen))));
        Ok(())
    }

    /// Records what was last prepared, in one draw call. This sets the pass's pipeline and its bind
    /// groups 0 and 1, and never fails.
    pub fn render(
        &self,
        atlas: &TextAtlas,
        viewport: &Viewport,
        pass: &mut RenderPass<'_>,
    ) -> Result<(), RenderError> {
        let mut batch = self.batch.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((made_for, batch)) = &mut *batch {
            let screen = viewport.resolution();
            if *made_for != screen {
                (*made_for, *batch) = (screen, self.batch_for(atlas, screen));
            }
            batch.draw(pass);
        }
        Ok(())
    }

    fn batch_for(&self, atlas: &TextAtlas, screen: Resolution) -> Batch {
        let batch = atlas
            .renderer()
            .prepare(self.target(atlas, screen), self.scene.items());
        // glyphon's only error is a full atlas, which this is not.
        batch
            .inspect_err(|error| log::error!("text cannot be drawn: {error}"))
            .unwrap_or_default()
    }

    fn target(&self, atlas: &TextAtlas, screen: Resolution) -> wgpu30::Viewport {
        let target = wgpu30::Viewport::new(atlas.format, screen.width, screen.height)
            .with_color_space(atlas.color_space)
            .with_multisample(self.multisample);
        self.depth_stencil
            .as_ref()
            .map_or(target, |state| target.with_depth_stencil(state))
    }
}
