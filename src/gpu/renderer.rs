//! The renderer: turns items into batches.

use std::fmt;

use super::{
    Batch, Viewport, batch::Storage, builder::Builder, coverage, pipelines::Shading,
    textures::Textures, viewport::Attachments,
};
use crate::{
    atlas::{
        options::{RenderOptions, Stats},
        pages::Plane,
        quad::{FilteredQuad, Kind},
        store::Limits,
    },
    draw::{
        item::Item,
        planner::{Plan, Planner},
    },
    error::{Error, ErrorKind, Result},
    font::GlyphId,
    raster::{GlyphImage, Rasterizer, ScaledFont},
    text::Rect,
};

/// Draws text into the caller's render passes, from one atlas.
///
/// One renderer serves every target and window of a device. There is nothing to call between
/// frames. It keeps the quads of each [`Layout`](crate::Layout) that it has drawn, so preparing
/// the same layout again costs no work for each glyph.
///
/// ```
/// use gridfit::{Item, Layout, Renderer};
///
/// fn draw_label(
///     renderer: &mut Renderer,
///     label: &Layout,
///     target: &wgpu::Texture,
///     pass: &mut wgpu::RenderPass,
/// ) -> gridfit::Result<()> {
///     renderer.prepare(target, [Item::new(label).at(20.0, 20.0)])?.draw(pass);
///     Ok(())
/// }
/// ```
pub struct Renderer {
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// The last attachments that were found to be good.
    checked: Option<Attachments>,
    has_compute: bool,
    planner: Planner<Storage>,
    textures: Textures,
    builder: Builder,
}

impl Renderer {
    /// A renderer with the default options.
    ///
    /// It needs no optional feature and works within WebGL2's limits. If the device has
    /// `DUAL_SOURCE_BLENDING`, LCD text takes one draw and not three.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self::with_options(device, queue, RenderOptions::new())
    }

    /// A renderer with the given options.
    pub fn with_options(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        options: RenderOptions,
    ) -> Self {
        let limits = device.limits();
        let has_compute = coverage::is_supported(&limits);
        let planner = Planner::new(
            options,
            Limits {
                max_side: limits.max_texture_dimension_2d,
                max_pages: limits.max_texture_array_layers.min(2048) as usize,
                compute: has_compute && options.compute(),
            },
        );
        let builder = Builder::new(device, queue, &options, planner.store.pages.side);
        Self {
            device: device.clone(),
            queue: queue.clone(),
            checked: None,
            has_compute,
            textures: Textures::new(
                device,
                &builder.pipelines.pages_layout,
                &planner.store.pages,
            ),
            planner,
            builder,
        }
    }

    /// Makes items, or bare layouts, ready to be drawn in order.
    ///
    /// It may be called at any time, also while a pass is open. It writes to the queue, and
    /// submits to it when the atlas changes size or large glyphs are computed.
    ///
    /// # Errors
    ///
    /// If the device cannot blend into the viewport's attachments, or the items need millions of
    /// glyphs or hundreds of megabytes of new images at once. A full atlas is no error, and a
    /// damaged glyph is only left out and counted in [`Stats::failed`].
    pub fn prepare<'a>(
        &mut self,
        viewport: impl Into<Viewport>,
        items: impl IntoIterator<Item = impl Into<Item<'a>>>,
    ) -> Result<Batch> {
        let viewport = viewport.into();
        let plan = self.plan(&viewport, &mut items.into_iter().map(Into::into), false)?;
        let batch = self.builder.build(
            &viewport,
            plan,
            &self.planner.quads,
            &self.textures.bind_group,
        );
        // The new meshes have no storage then, and must not be kept.
        batch.inspect_err(|_| self.trim())
    }

    /// Puts the items' glyphs into the atlas ahead of time, at every subpixel position, whether
    /// they are in view or not. They are evicted like any others.
    ///
    /// # Errors
    ///
    /// As for [`prepare`](Self::prepare).
    pub fn warm<'a>(
        &mut self,
        viewport: impl Into<Viewport>,
        items: impl IntoIterator<Item = impl Into<Item<'a>>>,
    ) -> Result<()> {
        let viewport = viewport.into();
        self.plan(&viewport, &mut items.into_iter().map(Into::into), true)?;
        self.builder
            .pipelines
            .get(&self.device, viewport.attachments, Shading::Gray);
        Ok(())
    }

    /// Makes a picture of one page of the atlas, for debugging, in a rectangle of logical pixels.
    /// Coverage is shown in white. A page past [`Stats::pages`] gives an empty batch. Unlike any
    /// other batch, this one may show glyphs that come and go after it was prepared.
    ///
    /// # Errors
    ///
    /// If the device cannot blend into the viewport's attachments.
    pub fn prepare_page(
        &mut self,
        viewport: impl Into<Viewport>,
        page: usize,
        area: Rect,
    ) -> Result<Batch> {
        let viewport = viewport.into();
        self.check(&viewport)?;
        let pages = &self.planner.store.pages;
        let scale = viewport.screen.scale_factor.unwrap_or(1.0);
        let edges = [area.x, area.y, area.right(), area.bottom()].map(|edge| edge * scale);
        let is_visible = !area.is_empty() && viewport.screen.is_drawable();
        let (kind, page) = match page.checked_sub(pages.count(Plane::Gray)) {
            _ if !is_visible || !edges.iter().all(|edge| edge.is_finite()) => {
                return Ok(Batch::default());
            }
            None => (Kind::Gray, page as u16),
            Some(page) if page < pages.count(Plane::Color) => (Kind::Color, page as u16),
            Some(_) => return Ok(Batch::default()),
        };
        let side = pages.side as f32;
        let texel_edges = [0.0, 0.0, side, side];
        let quad = FilteredQuad {
            edges,
            texel_edges,
            size: [side; 2],
            texel: [0; 2],
            page,
            kind,
            color: [255; 4],
        };

        self.builder
            .single(&viewport, quad, &self.textures.bind_group)
    }

    /// One glyph's exact coverage, as the compute shader makes it. This is for tests and tools:
    /// it waits for the GPU.
    ///
    /// # Errors
    ///
    /// If the device has no compute shaders, the glyph is damaged or not in the font, or a side of
    /// its image is over 16,384 pixels.
    pub fn coverage(&mut self, font: &ScaledFont, glyph: GlyphId) -> Result<GlyphImage> {
        if !self.has_compute {
            return Err(Error::new(
                ErrorKind::Gpu,
                "the device has no compute shaders",
            ));
        }
        let mut rasterizer = Rasterizer::default();
        self.textures.coverage.image(
            (&self.device, &self.queue),
            rasterizer.boundary(font, glyph)?,
        )
    }

    /// Frees all the memory that no batch needs, now. Calling it is never necessary.
    pub fn trim(&mut self) {
        self.planner.trim();
        self.textures
            .resize(&self.device, &self.queue, &self.planner.store.pages);
        self.textures.coverage.drop_buffers();
        self.builder.trim();
    }

    /// What the renderer holds, and what it has done.
    pub fn stats(&self) -> Stats {
        Stats {
            uploaded_bytes: self.builder.uploaded_bytes + self.textures.uploaded_bytes,
            ..self.planner.stats()
        }
    }

    /// The options that the renderer was made with.
    pub fn options(&self) -> RenderOptions {
        self.planner.options
    }

    /// Whether large glyphs come from the compute shader, and not from the CPU.
    pub fn uses_compute(&self) -> bool {
        self.has_compute && self.options().compute()
    }

    fn check(&mut self, viewport: &Viewport) -> Result<()> {
        if self.checked != Some(viewport.attachments) {
            viewport.attachments.check(self.device.features())?;
            self.checked = Some(viewport.attachments);
        }
        viewport.check_size()
    }

    fn plan(
        &mut self,
        viewport: &Viewport,
        items: &mut dyn Iterator<Item = Item>,
        warming: bool,
    ) -> Result<Plan<Storage>> {
        self.check(viewport)?;
        if self.builder.frame_has_ended() {
            self.planner.end_frame();
            self.builder.end_frame();
        }
        let plan = self.planner.plan(&viewport.screen, items, warming);
        self.textures
            .resize(&self.device, &self.queue, &self.planner.store.pages);
        let (uploads, output) = self.planner.store.work();
        self.textures
            .upload(&self.device, &self.queue, uploads, output);
        plan
    }
}

impl fmt::Debug for Renderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Renderer")
            .field("options", &self.options())
            .field("stats", &self.stats())
            .finish_non_exhaustive()
    }
}
