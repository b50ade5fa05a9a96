//! The renderer: turns items into batches.

mod attachments;
mod batch;
mod batches;
mod context;
mod coverage;
mod pipelines;
mod sheets;
mod textures;
mod viewport;

use std::{fmt, sync::LazyLock, time::Duration};

use lyon::geom::{Box2D, point};
use web_time::Instant;

use self::{
    attachments::Attachments,
    batches::Batches,
    context::{Context, Fault},
};
pub use self::{batch::Batch, viewport::Viewport};
use super::{major, wgpu};
use crate::{
    atlas::{
        options::{RenderOptions, Stats},
        pages::Plane,
        sprite::Kind,
        store::{Limits, TimeBudget},
    },
    draw::{item::Item, mesh::Needs, planner::Planner, quad::Quad, screen::Screen},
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
    context: Context,
    /// The last attachments that were found to be good.
    checked: Option<Attachments>,
    has_compute: bool,
    planner: Planner,
    batches: Batches,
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
                max_pages: (1..=limits.max_texture_array_layers.min(2048))
                    .rfind(|&pages| major::array_layers(pages) <= limits.max_texture_array_layers)
                    .unwrap_or(0) as usize,
                compute: has_compute && options.compute(),
            },
        );
        let context = Context::new(device, queue);
        let attempt = context.attempt();
        let batches = Batches::new(&context, &planner);
        // Whatever went wrong goes wrong again in `prepare`, which can report it.
        _ = context.finish(attempt);
        Self {
            context,
            checked: None,
            has_compute,
            planner,
            batches,
        }
    }

    /// Makes items, or bare layouts, ready to be drawn in order.
    ///
    /// It may be called at any time, also while a pass is open. It writes to the queue, and
    /// submits to it when the atlas changes size, when large glyphs are computed, and when many
    /// writes have waited for a submit of yours.
    ///
    /// # Errors
    ///
    /// If the device cannot blend into the viewport's attachments, or is out of memory. No amount
    /// of text is an error: past the limits of a batch it gets less detail. A damaged glyph is left
    /// out and counted in [`Stats::failed`], and on a lost device nothing is drawn.
    pub fn prepare<'a>(
        &mut self,
        viewport: impl Into<Viewport>,
        items: impl IntoIterator<Item = impl Into<Item<'a>>>,
    ) -> Result<Batch> {
        let viewport = viewport.into();
        let screen = self.begin(&viewport)?;
        self.planner
            .plan(&screen, items.into_iter().map(Into::into));
        self.finish(&viewport)
    }

    /// Makes a batch of each part, for text that is drawn between many other things. All of them
    /// together cost about as much as one [`prepare`](Self::prepare), and share its limits. Their
    /// glyphs are kept until the last of them is dropped.
    ///
    /// # Errors
    ///
    /// As for [`prepare`](Self::prepare).
    pub fn prepare_parts<'a>(
        &mut self,
        viewport: impl Into<Viewport>,
        parts: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Item<'a>>>>,
    ) -> Result<Vec<Batch>> {
        let viewport = viewport.into();
        let screen = self.begin(&viewport)?;
        let parts = (parts.into_iter()).map(|items| items.into_iter().map(Into::into));
        let ends = self.planner.plan_parts(&screen, parts);
        let whole = self.finish(&viewport)?;
        Ok(self.batches.divide(whole, &self.planner, &ends))
    }

    /// Sets about how long each later call to [`prepare`](Self::prepare) may spend on making new
    /// glyph images. By default there is no limit.
    ///
    /// Past it, a glyph is drawn from an image of another size if the atlas has one, and is left out
    /// if not. The batch is then not [final](Batch::is_final): prepare the items again in each frame
    /// until it is, and they end as they would have been with no limit. Each call makes at least one
    /// image. With the `parallel` feature, other threads make the rest in the meantime.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// /// Returns whether another frame is needed.
    /// fn draw_page(
    ///     renderer: &mut gridfit::Renderer,
    ///     page: &gridfit::Layout,
    ///     target: &wgpu::Texture,
    ///     pass: &mut wgpu::RenderPass,
    /// ) -> gridfit::Result<bool> {
    ///     renderer.set_time_budget(Some(Duration::from_millis(2)));
    ///     let batch = renderer.prepare(target, [page])?;
    ///     batch.draw(pass);
    ///     Ok(!batch.is_final())
    /// }
    /// ```
    pub fn set_time_budget(&mut self, budget: Option<Duration>) {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        self.planner.time_budget = budget.map(|time| TimeBudget {
            time,
            clock: || START.elapsed(),
        });
    }

    /// Puts the items' glyphs into the atlas ahead of time, at every subpixel position, whether
    /// they can be seen or not. It stops at the budget, and they are evicted like any others.
    ///
    /// # Errors
    ///
    /// As for [`prepare`](Self::prepare).
    pub fn warm<'a>(
        &mut self,
        viewport: impl Into<Viewport>,
        items: impl IntoIterator<Item = impl Into<Item<'a>>>,
    ) -> Result<()> {
        self.warm_items(&viewport.into(), &mut items.into_iter().map(Into::into))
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
        let area = Box2D::new(point(edges[0], edges[1]), point(edges[2], edges[3]));
        let quad = Quad::page(area, kind, page, pages.side as u16);
        self.on_device(&viewport, |batches, context, planner| {
            batches.single(context, &viewport, planner, quad)
        })
    }

    /// One glyph's exact coverage, as the compute shader makes it. This is for tests and tools:
    /// it waits for the GPU.
    ///
    /// # Errors
    ///
    /// If the device is lost or has no compute shaders, the glyph is damaged or not in the font, or a side of
    /// its image is over 16,384 pixels; and in a browser, where nothing may wait.
    pub fn coverage(&mut self, font: &ScaledFont, glyph: GlyphId) -> Result<GlyphImage> {
        if !self.has_compute {
            return Err(Error::new(
                ErrorKind::Gpu,
                "the device has no compute shaders",
            ));
        }
        let mut rasterizer = Rasterizer::default();
        let curves = rasterizer.boundary(font, glyph)?;
        let attempt = self.context.attempt();
        let image = self
            .batches
            .textures
            .coverage
            .image(&mut self.context, curves);
        match self.context.finish(attempt) {
            Err(Fault::Refused(cause)) => Err(Error::new(ErrorKind::Gpu, cause)),
            Ok(()) | Err(Fault::Lost) => image,
        }
    }

    /// Frees all the memory that no batch needs, now. Calling it is never necessary.
    pub fn trim(&mut self) {
        let attempt = self.context.attempt();
        self.context.submit(None);
        self.batches.collect(&mut self.context, &mut self.planner);
        self.planner.trim();
        self.batches.trim(&mut self.context, &mut self.planner);
        if let Err(Fault::Refused(_)) = self.context.finish(attempt) {
            self.start_afresh();
        }
    }

    /// What the renderer holds, and what it has done.
    pub fn stats(&self) -> Stats {
        Stats {
            uploaded_bytes: self.context.uploaded_bytes,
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

    fn begin(&mut self, viewport: &Viewport) -> Result<Screen> {
        self.check(viewport)?;
        self.batches.collect(&mut self.context, &mut self.planner);
        let mut screen = viewport.screen;
        // The first of LCD text's three draws would hide the other two.
        screen.transparent |= screen.touches_once && !self.batches.pipelines.has_dual_source;
        Ok(screen)
    }

    fn finish(&mut self, viewport: &Viewport) -> Result<Batch> {
        self.on_device(viewport, |batches, context, planner| {
            Ok(Batch {
                is_provisional: planner.list.is_provisional,
                ..batches.build(context, viewport, planner)?
            })
        })
    }

    fn warm_items(
        &mut self,
        viewport: &Viewport,
        items: &mut dyn Iterator<Item = Item>,
    ) -> Result<()> {
        let screen = self.begin(viewport)?;
        self.planner.warm(&screen, items);
        let needs = self.planner.list.needs;
        self.on_device(viewport, |batches, context, planner| {
            batches.upload(context, planner);
            batches
                .pipelines
                .get(context, viewport.pass(), needs)
                .map(drop)
        })
    }

    fn check(&mut self, viewport: &Viewport) -> Result<()> {
        if self.checked != Some(viewport.attachments) {
            let (features, can_try) =
                (self.context.device.features(), self.context.reports_at_once);
            if !viewport.attachments.check(features, can_try)? {
                self.on_device(viewport, |batches, context, _| {
                    batches
                        .pipelines
                        .get(context, viewport.pass(), Needs::default())
                        .map(drop)
                })?;
            }
            self.checked = Some(viewport.attachments);
        }
        viewport.check_size()
    }

    /// Does work whose own fault is that of a pipeline. A lost device gives the default.
    fn on_device<T: Default>(
        &mut self,
        viewport: &Viewport,
        work: impl FnOnce(&mut Batches, &mut Context, &mut Planner) -> Result<T, Fault>,
    ) -> Result<T> {
        let attempt = self.context.attempt();
        self.context.limit_backlog();
        let outcome = work(&mut self.batches, &mut self.context, &mut self.planner);
        let message = match (self.context.finish(attempt), outcome) {
            (Ok(()), Ok(value)) => return Ok(value),
            (Err(Fault::Lost), _) | (_, Err(Fault::Lost)) => return Ok(T::default()),
            (Err(Fault::Refused(cause)), _) => {
                self.start_afresh();
                format!("the device cannot hold the text: {cause}")
            }
            (_, Err(Fault::Refused(cause))) => {
                let (color, samples) = (viewport.format(), viewport.attachments.multisample.count);
                format!(
                    "this device cannot render to {color:?} with {samples} samples as asked: {cause}"
                )
            }
        };
        Err(Error::new(ErrorKind::Gpu, message))
    }

    /// For when a texture could not be made or written. Batches keep the old ones.
    fn start_afresh(&mut self) {
        let (stats, time_budget) = (self.stats(), self.planner.time_budget);
        *self = Self::with_options(&self.context.device, &self.context.queue, self.options());
        (self.planner.store.counts, self.context.uploaded_bytes) = (stats, stats.uploaded_bytes);
        self.planner.time_budget = time_budget;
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
