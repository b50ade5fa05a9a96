//! A canvas, its device and the renderer: all that a page needs to draw with gridfit.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use gridfit::{Batch, Color, Item, Layout, Rect, Renderer, Viewport};
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;
use wgpu::{Backends, CurrentSurfaceTexture, SurfaceTarget};

use crate::{Result, page::Page, render_options};

/// Draws frames: `begin`, any number of `draw…`, and `present`.
#[wasm_bindgen]
pub struct Screen {
    device: wgpu::Device,
    queue: wgpu::Queue,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    renderer: Renderer,
    pixel_ratio: f32,
    batches: Vec<Batch>,
    is_lost: Arc<AtomicBool>,
}

/// Where a page's top left corner goes, and how the page is zoomed and turned about it.
#[wasm_bindgen]
pub struct Placement {
    x: f32,
    y: f32,
    zoom: f32,
    radians: f32,
}

#[wasm_bindgen]
impl Placement {
    #[wasm_bindgen(constructor)]
    pub fn new(x: f32, y: f32, zoom: f32, radians: f32) -> Self {
        Self {
            x,
            y,
            zoom,
            radians,
        }
    }
}

#[wasm_bindgen]
pub struct AtlasStats {
    pub pages: usize,
    pub images: usize,
    pub bytes: usize,
    pub rasterized: f64,
    pub computed: f64,
    pub evicted: f64,
}

fn rect(numbers: &[f32]) -> Result<Rect> {
    let [x, y, width, height] = numbers.try_into()?;
    Ok(Rect::new(x, y, width, height))
}

#[wasm_bindgen]
impl Screen {
    /// A canvas keeps the first kind of context that it is asked for, so each attempt needs a new one.
    pub async fn open(canvas: HtmlCanvasElement, on_webgl: bool) -> Result<Screen> {
        if !on_webgl && !wgpu::util::is_browser_webgpu_supported().await {
            return Err(JsError::new("there is no WebGPU adapter"));
        }
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
            backends: if on_webgl {
                Backends::GL
            } else {
                Backends::BROWSER_WEBGPU
            },
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        });
        let surface = instance.create_surface(SurfaceTarget::Canvas(canvas))?;
        let wanted = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = instance.request_adapter(&wanted).await?;
        let wanted = wgpu::DeviceDescriptor {
            required_features: adapter.features() & wgpu::Features::DUAL_SOURCE_BLENDING,
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) = adapter.request_device(&wanted).await?;
        let is_lost = Arc::new(AtomicBool::new(false));
        let flag = is_lost.clone();
        device.set_device_lost_callback(move |_, _| {
            flag.store(true, Ordering::Relaxed);
            if let (Some(window), Ok(event)) =
                (web_sys::window(), web_sys::Event::new("devicelost"))
            {
                _ = window.dispatch_event(&event);
            }
        });
        let config = surface.get_default_config(&adapter, 0, 0);
        let mut config =
            config.ok_or_else(|| JsError::new("the adapter cannot draw to a canvas"))?;
        // CSS colours then need no conversion to clear the canvas with.
        config.format = config.format.remove_srgb_suffix();
        Ok(Self {
            renderer: Renderer::with_options(&device, &queue, render_options()),
            device,
            queue,
            surface,
            config,
            pixel_ratio: 1.0,
            batches: Vec::new(),
            is_lost,
        })
    }

    /// Whether the device has gone. The window gets a `devicelost` event when it does.
    #[wasm_bindgen(getter, js_name = isLost)]
    pub fn is_lost(&self) -> bool {
        self.is_lost.load(Ordering::Relaxed)
    }

    /// The most physical pixels on a side of the canvas.
    #[wasm_bindgen(getter, js_name = largestSide)]
    pub fn largest_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    /// The physical size above which glyphs are unhinted, and made in tiles.
    #[wasm_bindgen(getter, js_name = hintingLimit)]
    pub fn hinting_limit(&self) -> f32 {
        self.renderer.options().hinting_limit()
    }

    #[wasm_bindgen(getter, js_name = usesCompute)]
    pub fn uses_compute(&self) -> bool {
        self.renderer.uses_compute()
    }

    /// Starts a frame of so many physical pixels.
    pub fn begin(&mut self, width: u32, height: u32, pixel_ratio: f32) {
        if [width, height] != [self.config.width, self.config.height] {
            (self.config.width, self.config.height) = (width, height);
            self.surface.configure(&self.device, &self.config);
        }
        self.pixel_ratio = pixel_ratio;
        self.batches.clear();
    }

    /// The clip is x, y, width and height. Without `seconds`, animated tags are at rest.
    #[wasm_bindgen(js_name = drawPage)]
    pub fn draw_page(
        &mut self,
        page: &Page,
        at: Placement,
        clip: &[f32],
        seconds: Option<f32>,
    ) -> Result<()> {
        let item = Item::new(&page.layout)
            .with_zoom(at.zoom)
            .with_rotation(at.radians);
        let item = item.at(at.x, at.y).with_clip(rect(clip)?);
        let item = seconds.map_or(item, |seconds| item.with_time(seconds));
        self.batches
            .push(self.renderer.prepare(self.viewport(), [item])?);
        Ok(())
    }

    /// Shows a page of the live atlas on a panel of a colour.
    #[wasm_bindgen(js_name = drawAtlasPage)]
    pub fn draw_atlas_page(&mut self, page: usize, area: &[f32], color: &str) -> Result<()> {
        let (viewport, area) = (self.viewport(), rect(area)?);
        let panel = Layout::from_rects([area], color.parse()?, self.pixel_ratio)?;
        self.batches
            .push(self.renderer.prepare(viewport, [&panel])?);
        self.batches
            .push(self.renderer.prepare_page(viewport, page, area)?);
        Ok(())
    }

    /// Returns whether the canvas took the frame.
    pub fn present(&mut self, paper: &str) -> Result<bool> {
        let (CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame)) =
            self.surface.get_current_texture()
        else {
            return Ok(false);
        };
        let [r, g, b, a] =
            <[u8; 4]>::from(paper.parse::<Color>()?).map(|level| f64::from(level) / 255.0);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &frame.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        });
        self.batches
            .drain(..)
            .for_each(|batch| batch.draw(&mut pass));
        drop(pass);
        self.queue.submit([encoder.finish()]);
        self.queue.present(frame);
        Ok(true)
    }

    /// Empties the atlas of all that no frame needs.
    pub fn trim(&mut self) {
        self.renderer.trim();
    }

    pub fn stats(&self) -> AtlasStats {
        let stats = self.renderer.stats();
        AtlasStats {
            pages: stats.pages,
            images: stats.images,
            bytes: stats.atlas_bytes,
            rasterized: stats.rasterized as f64,
            computed: stats.computed as f64,
            evicted: stats.evicted as f64,
        }
    }

    fn viewport(&self) -> Viewport {
        Viewport::from(&self.config).with_scale_factor(self.pixel_ratio)
    }
}
