//! The renderer: turns items into batches.

use std::{
    fmt,
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use super::{
    Batch, Viewport,
    arena::{Arena, Lease},
    batch::{Draw, Pins, Prepared, Storage},
    coverage,
    pipelines::{Pipelines, Shading, Uniforms},
    textures::Textures,
};
use crate::{
    Error, ErrorKind, GlyphId, GlyphImage, Item, Rasterizer, Rect, RenderOptions, Result,
    ScaledFont, Stats,
    atlas::{
        FilteredQuad, Kind, Limits, Mesh, Plan, Plane, Pose, Stage, WeightCurves, weight_curves,
    },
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
    features: wgpu::Features,
    has_compute: bool,
    stage: Stage<Storage>,
    textures: Textures,
    pipelines: Pipelines,
    arena: Arena,
    /// For targets that blend encoded values, and for linear ones.
    curves: [WeightCurves; 2],
    /// Whether a batch has been finished with since the last was prepared.
    released: Arc<AtomicBool>,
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
        let stage = Stage::new(
            options,
            Limits {
                max_side: limits.max_texture_dimension_2d,
                max_pages: limits.max_texture_array_layers.min(2048) as usize,
                compute: has_compute && options.compute(),
            },
        );
        let pipelines = Pipelines::new(device);
        Self {
            device: device.clone(),
            queue: queue.clone(),
            features: device.features(),
            has_compute,
            textures: Textures::new(device, &pipelines.pages_layout, &stage.store.pages),
            stage,
            pipelines,
            arena: Arena::new(&limits),
            curves: [false, true].map(|is_linear| weight_curves(&options, is_linear)),
            released: Arc::default(),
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
        self.batch(&viewport, plan)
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
        self.pipelines
            .get(&self.device, viewport.attachments, Shading::Gray);
        Ok(())
    }

    /// Makes a picture of one page of the atlas, for debugging, in a rectangle of logical pixels.
    /// Coverage is shown in white. A page past [`Stats::pages`] gives an empty batch.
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
        viewport.check(self.features)?;
        let pages = &self.stage.store.pages;
        let scale = viewport.screen.scale_factor.unwrap_or(1.0);
        let edges = [area.x, area.y, area.right(), area.bottom()].map(|edge| edge * scale);
        let is_visible = !area.is_empty() && viewport.width().min(viewport.height()) > 0;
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

        let poses = [Pose::covering(&viewport.screen)];
        let lease = self.write(&viewport, &poses, &[bytemuck::bytes_of(&quad)])?;
        let mut draws = Vec::new();
        let bytes = lease.range.start + self.arena.alignment..lease.range.end;
        self.add_draw(
            &mut draws,
            (&viewport, Shading::Filtered),
            lease.range.start,
            &lease,
            bytes,
        );
        Ok(self.finish(draws, Vec::new(), lease))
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
        self.stage.trim();
        self.textures
            .resize(&self.device, &self.queue, &self.stage.store.pages);
        self.textures.coverage.drop_buffers();
        self.arena.drop_idle(0);
    }

    /// What the renderer holds, and what it has done.
    pub fn stats(&self) -> Stats {
        self.stage.stats()
    }

    /// The options that the renderer was made with.
    pub fn options(&self) -> RenderOptions {
        self.stage.options
    }

    /// Whether large glyphs come from the compute shader, and not from the CPU.
    pub fn uses_compute(&self) -> bool {
        self.has_compute && self.options().compute()
    }

    fn plan(
        &mut self,
        viewport: &Viewport,
        items: &mut dyn Iterator<Item = Item>,
        warming: bool,
    ) -> Result<Plan<Storage>> {
        viewport.check(self.features)?;
        if self.released.swap(false, Ordering::Relaxed) {
            self.stage.end_frame();
            self.arena.end_frame();
        }
        let plan = self.stage.plan(&viewport.screen, items, warming);
        self.textures
            .resize(&self.device, &self.queue, &self.stage.store.pages);
        let (uploads, output) = self.stage.store.work();
        self.textures
            .upload(&self.device, &self.queue, uploads, output);
        plan
    }

    fn batch(&mut self, viewport: &Viewport, plan: Plan<Storage>) -> Result<Batch> {
        if plan.items.is_empty() {
            // Frames with no text count too, so that the atlas can shrink during them.
            self.released.store(true, Ordering::Relaxed);
            return Ok(Batch::default());
        }
        let quads = std::mem::take(&mut self.stage.quads);
        let poses: Vec<Pose> = plan.items.iter().map(|(pose, _)| *pose).collect();
        let shares: Vec<[&[u8]; 2]> = (plan.fresh.iter())
            .map(|fresh| {
                let (plain, filtered) = (
                    &quads.plain[fresh.plain.clone()],
                    &quads.filtered[fresh.filtered.clone()],
                );
                [bytemuck::cast_slice(plain), bytemuck::cast_slice(filtered)]
            })
            .collect();
        let mut lease = self
            .write(viewport, &poses, shares.as_flattened())
            .inspect_err(|_| self.trim())?;
        let uniforms = lease.take(poses.len() as u64 * self.arena.alignment);
        for (fresh, share) in plan.fresh.iter().zip(shares) {
            fresh
                .mesh
                .storage
                .get_or_init(|| share.map(|bytes| lease.take(bytes.len() as u64)));
        }
        self.stage.quads = quads;

        let mut draws = Vec::new();
        for (item, [plain, filtered], layer) in plan.layers() {
            let offset = uniforms.range.start + item as u64 * self.arena.alignment;
            let plain = self
                .pipelines
                .shadings(layer.kinds)
                .iter()
                .map(|&shading| (shading, plain, &layer.quads));
            for (shading, lease, quads) in
                plain.chain([(Shading::Filtered, filtered, &layer.filtered)])
            {
                if !quads.is_empty() {
                    let byte =
                        |quad: u32| lease.range.start + u64::from(quad) * shading.quad_bytes();
                    self.add_draw(
                        &mut draws,
                        (viewport, shading),
                        offset,
                        lease,
                        byte(quads.start)..byte(quads.end),
                    );
                }
            }
        }
        Ok(self.finish(draws, plan.meshes, uniforms))
    }

    /// Leases a range, and writes each pose's uniforms and then the quads to it.
    fn write(&mut self, viewport: &Viewport, poses: &[Pose], quads: &[&[u8]]) -> Result<Lease> {
        let step = self.arena.alignment as usize;
        let len = poses.len() * step + quads.iter().map(|bytes| bytes.len()).sum::<usize>();
        let lease = self
            .arena
            .lease(len as u64, &self.device, &self.pipelines.uniforms_layout)?;
        let buffer = &self.arena.block(&lease).buffer;
        let size = wgpu::BufferSize::new(len as u64);
        // A lost device gives no view. It reports that itself, and draws nothing.
        if let Some(mut view) = size.and_then(|size| {
            self.queue
                .write_buffer_with(buffer, lease.range.start, size)
        }) {
            let (is_linear, mut at) = (viewport.is_linear(), 0);
            for &pose in poses {
                let uniforms = Uniforms {
                    pose,
                    curves: self.curves[usize::from(is_linear)],
                    target_size: viewport.screen.size.map(|side| side as f32),
                    is_linear: is_linear.into(),
                    padding: 0,
                };
                view.slice(at..at + size_of::<Uniforms>())
                    .copy_from_slice(bytemuck::bytes_of(&uniforms));
                at += step;
            }
            for bytes in quads {
                view.slice(at..at + bytes.len()).copy_from_slice(bytes);
                at += bytes.len();
            }
        }
        Ok(lease)
    }

    /// Adds a draw of some bytes of a lease's block, or lengthens the last draw if they follow it.
    fn add_draw(
        &mut self,
        draws: &mut Vec<Draw>,
        (viewport, shading): (&Viewport, Shading),
        uniforms_offset: u64,
        lease: &Lease,
        bytes: Range<u64>,
    ) {
        let pipeline = self
            .pipelines
            .get(&self.device, viewport.attachments, shading);
        let (buffer, uniforms_offset) = (&self.arena.block(lease).buffer, uniforms_offset as u32);
        let count = ((bytes.end - bytes.start) / shading.quad_bytes()) as u32;
        match draws.last_mut() {
            Some(last)
                if (
                    &last.pipeline,
                    &last.buffer,
                    last.uniforms_offset,
                    last.bytes.end,
                ) == (pipeline, buffer, uniforms_offset, bytes.start) =>
            {
                (last.bytes.end, last.count) = (bytes.end, last.count + count);
            }
            _ => draws.push(Draw {
                pipeline: pipeline.clone(),
                uniforms_offset,
                buffer: buffer.clone(),
                bytes,
                count,
            }),
        }
    }

    fn finish(&self, draws: Vec<Draw>, meshes: Vec<Arc<Mesh<Storage>>>, uniforms: Lease) -> Batch {
        Batch(Some(Prepared {
            pages: self.textures.bind_group.clone(),
            uniforms: self.arena.block(&uniforms).uniforms.clone(),
            draws,
            pins: Arc::new(Pins {
                _meshes: meshes,
                _uniforms: uniforms,
                released: self.released.clone(),
            }),
        }))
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
