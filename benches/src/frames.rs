//! Frames beside glyphon, drawn offscreen at 1920×1080.
//!
//! "CPU" is this thread's processor time from the frame's first call through `queue.submit`.
//! "Frame" is the time on the clock from that call until the GPU has finished. The making of
//! pipelines is left out of both.

use std::{path::Path, time::Instant};

use glyphon::{Buffer, FontSystem, SwashCache, TextArea, TextAtlas, TextRenderer};
use gridfit::{Item, Renderer, Viewport};

use crate::measure::{median, thread_time};

pub const SCREEN: [u32; 2] = [1920, 1080];
pub const ROUNDS: usize = 41;

/// Seconds.
#[derive(Clone, Copy, Default)]
pub struct Times {
    pub cpu: f64,
    pub frame: f64,
}

impl Times {
    pub fn median(rounds: &[Self]) -> Self {
        let of = |part: fn(&Self) -> f64| median(rounds.iter().map(part).collect());
        Self {
            cpu: of(|times| times.cpu),
            frame: of(|times| times.frame),
        }
    }

    pub fn sum(frames: &[Self]) -> Self {
        let of = |part: fn(&Self) -> f64| frames.iter().map(part).sum();
        Self {
            cpu: of(|times| times.cpu),
            frame: of(|times| times.frame),
        }
    }
}

/// The two libraries use different versions of wgpu, whose calls are spelt alike.
macro_rules! screen {
    ($name:ident, $wgpu:ident, $($field:ident)?) => {
        pub struct $name {
            pub device: $wgpu::Device,
            pub queue: $wgpu::Queue,
            view: $wgpu::TextureView,
            pub adapter: $wgpu::AdapterInfo,
        }

        impl $name {
            pub const FORMAT: $wgpu::TextureFormat = $wgpu::TextureFormat::Bgra8UnormSrgb;

            pub fn new() -> Self {
                use $wgpu::*;
                let instance = Instance::new(InstanceDescriptor::new_without_display_handle_from_env());
                let adapter = pollster::block_on(instance.request_adapter(&Default::default())).expect("an adapter");
                let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).expect("a device");
                let texture = device.create_texture(&TextureDescriptor {
                    label: None,
                    size: Extent3d { width: SCREEN[0], height: SCREEN[1], depth_or_array_layers: 1 },
                    mip_level_count: 1,
                    sample_count: 1,
                    dimension: TextureDimension::D2,
                    format: Self::FORMAT,
                    usage: TextureUsages::RENDER_ATTACHMENT,
                    view_formats: &[],
                    $($field: None,)?
                });
                Self { device, queue, view: texture.create_view(&Default::default()), adapter: adapter.get_info() }
            }

            /// Times one frame, unless `text` gives up.
            pub fn frame(&self, text: impl FnOnce(&mut $wgpu::RenderPass) -> Option<()>) -> Option<Times> {
                use $wgpu::*;
                let (start, before) = (Instant::now(), thread_time());
                let mut encoder = self.device.create_command_encoder(&Default::default());
                let mut pass = encoder.begin_render_pass(&RenderPassDescriptor {
                    color_attachments: &[Some(RenderPassColorAttachment {
                        view: &self.view,
                        depth_slice: None,
                        resolve_target: None,
                        ops: Operations { load: LoadOp::Clear(Color::BLACK), store: StoreOp::Store },
                    })],
                    ..Default::default()
                });
                text(&mut pass)?;
                drop(pass);
                self.queue.submit([encoder.finish()]);
                let cpu = thread_time() - before;
                while let Err(PollError::Timeout) = self.device.poll(PollType::wait_indefinitely()) {}
                Some(Times { cpu, frame: start.elapsed().as_secs_f64() })
            }
        }
    };
}

screen!(OurScreen, wgpu, texture_binding_view_dimension);
screen!(TheirScreen, glyphon_wgpu,);

pub struct Ours {
    screen: OurScreen,
    pub renderer: Renderer,
}

impl Ours {
    pub fn new() -> Self {
        let screen = OurScreen::new();
        Self {
            renderer: Renderer::new(&screen.device, &screen.queue),
            screen,
        }
    }

    pub fn frame<'a>(&mut self, items: impl IntoIterator<Item = Item<'a>>) -> Times {
        let viewport = Viewport::new(OurScreen::FORMAT, SCREEN[0], SCREEN[1]);
        let times = self.screen.frame(|pass| {
            self.renderer.prepare(viewport, items).ok()?.draw(pass);
            Some(())
        });
        times.expect("no frame fails")
    }
}

pub struct Theirs {
    screen: TheirScreen,
    cache: glyphon::Cache,
    viewport: glyphon::Viewport,
    state: (TextAtlas, TextRenderer, SwashCache),
}

impl Theirs {
    pub fn new() -> Self {
        let screen = TheirScreen::new();
        let cache = glyphon::Cache::new(&screen.device);
        let mut viewport = glyphon::Viewport::new(&screen.device, &cache);
        viewport.update(
            &screen.queue,
            glyphon::Resolution {
                width: SCREEN[0],
                height: SCREEN[1],
            },
        );
        Self {
            state: Self::cold(&screen, &cache),
            screen,
            cache,
            viewport,
        }
    }

    fn cold(screen: &TheirScreen, cache: &glyphon::Cache) -> (TextAtlas, TextRenderer, SwashCache) {
        let mut atlas = TextAtlas::new(&screen.device, &screen.queue, cache, TheirScreen::FORMAT);
        let renderer = TextRenderer::new(&mut atlas, &screen.device, Default::default(), None);
        (atlas, renderer, SwashCache::new())
    }

    pub fn forget(&mut self) {
        self.state = Self::cold(&self.screen, &self.cache);
    }

    /// Nothing, if its atlas is full.
    pub fn frame<'a>(
        &mut self,
        fonts: &mut FontSystem,
        areas: impl IntoIterator<Item = TextArea<'a>>,
    ) -> Option<Times> {
        let ((atlas, renderer, swash), TheirScreen { device, queue, .. }) =
            (&mut self.state, &self.screen);
        self.screen.frame(|pass| {
            renderer
                .prepare(device, queue, fonts, atlas, &self.viewport, areas, swash)
                .ok()?;
            renderer.render(atlas, &self.viewport, pass).ok()?;
            atlas.trim();
            Some(())
        })
    }
}

/// A buffer in white, clipped only by the screen.
pub fn area(buffer: &Buffer, scale: f32, [left, top]: [f32; 2]) -> TextArea<'_> {
    TextArea {
        buffer,
        left,
        top,
        scale,
        bounds: glyphon::TextBounds {
            left: 0,
            top: 0,
            right: SCREEN[0] as i32,
            bottom: SCREEN[1] as i32,
        },
        default_color: glyphon::Color::rgb(255, 255, 255),
        custom_glyphs: &[],
    }
}

/// One font for cosmic-text, and its family.
pub fn font_system(path: &Path) -> (FontSystem, String) {
    let mut database = glyphon::fontdb::Database::new();
    database.load_font_data(std::fs::read(path).expect("a font"));
    let family = database.faces().next().expect("a face").families[0]
        .0
        .clone();
    (
        FontSystem::new_with_locale_and_db("en-US".into(), database),
        family,
    )
}

pub fn print_head(subject: &str, ours: &Ours, theirs: &Theirs) {
    let adapter = &ours.screen.adapter;
    assert_eq!(adapter.name, theirs.screen.adapter.name);
    let kind = if adapter.device_type == wgpu::DeviceType::Cpu {
        "a software GPU"
    } else {
        "a hardware GPU"
    };
    println!(
        "\n{subject} against glyphon, in milliseconds on {kind}: {}, {:?}.",
        adapter.name, adapter.backend
    );
    if cfg!(feature = "parallel") {
        println!(
            "gridfit rasterizes on several threads, and its CPU time is only the calling one's."
        );
    }
    println!("\n| Work | CPU: gridfit | glyphon | Ratio | Frame: gridfit | glyphon | Ratio |");
    println!("|---|---|---|---|---|---|---|");
}

pub fn print_row(work: &str, ours: Times, theirs: Times) {
    let pair = |ours: f64, theirs: f64| {
        format!(
            "{:.3} | {:.3} | {:.2}×",
            ours * 1e3,
            theirs * 1e3,
            theirs / ours
        )
    };
    println!(
        "| {work} | {} | {} |",
        pair(ours.cpu, theirs.cpu),
        pair(ours.frame, theirs.frame)
    );
}

/// Prints the medians of rounds in which the two take turns.
pub fn compare(work: &str, rounds: usize, mut round: impl FnMut(usize) -> (Times, Option<Times>)) {
    let rounds = (0..rounds)
        .map(&mut round)
        .map(|(ours, theirs)| (ours, theirs.expect("glyphon draws a page")));
    let (ours, theirs): (Vec<_>, Vec<_>) = rounds.unzip();
    print_row(work, Times::median(&ours), Times::median(&theirs));
}
