//! Frames beside glyphon, drawn offscreen at 1920×1080.
//!
//! "CPU" is this thread's processor time from the frame's first call through `queue.submit`.
//! "Frame" is the time on the clock from that call until the GPU has finished. "Pass" is the
//! time between the GPU's own timestamps around the render pass, if it has them. The making of
//! pipelines is left out of all.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use glyphon::{Buffer, FontSystem, SwashCache, TextArea, TextAtlas, TextRenderer};
use gridfit::{Item, Renderer, Viewport};

use crate::{
    measure::{median, thread_time},
    report::{headline, is_wanted},
};

pub const SCREEN: [u32; 2] = [1920, 1080];
pub const ROUNDS: usize = 41;

/// Seconds.
#[derive(Clone, Copy, Default)]
pub struct Times {
    pub cpu: f64,
    pub frame: f64,
    /// Zero without timestamps.
    pub pass: f64,
}

impl Times {
    pub fn median(rounds: &[Self]) -> Self {
        let of = |part: fn(&Self) -> f64| median(rounds.iter().map(part).collect());
        Self {
            cpu: of(|times| times.cpu),
            frame: of(|times| times.frame),
            pass: of(|times| times.pass),
        }
    }

    pub fn sum(frames: &[Self]) -> Self {
        let of = |part: fn(&Self) -> f64| frames.iter().map(part).sum();
        Self {
            cpu: of(|times| times.cpu),
            frame: of(|times| times.frame),
            pass: of(|times| times.pass),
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
            /// A pass's two timestamps, and the buffers that they are resolved in and read from.
            stamps: Option<($wgpu::QuerySet, [$wgpu::Buffer; 2])>,
        }

        impl $name {
            pub const FORMAT: $wgpu::TextureFormat = $wgpu::TextureFormat::Bgra8UnormSrgb;

            pub fn new() -> Self {
                use $wgpu::*;
                let instance = Instance::new(InstanceDescriptor::new_without_display_handle_from_env());
                let power_preference = PowerPreference::from_env().unwrap_or(PowerPreference::HighPerformance);
                let options = RequestAdapterOptions { power_preference, ..Default::default() };
                let adapter = pollster::block_on(instance.request_adapter(&options)).expect("an adapter");
                let required_features = adapter.features() & Features::TIMESTAMP_QUERY;
                let descriptor = DeviceDescriptor { required_features, ..Default::default() };
                let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).expect("a device");
                let stamps = (!required_features.is_empty()).then(|| {
                    let queries = QuerySetDescriptor { label: None, ty: QueryType::Timestamp, count: 2 };
                    let usages = [
                        BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC,
                        BufferUsages::COPY_DST | BufferUsages::MAP_READ,
                    ];
                    let buffer = |usage| BufferDescriptor { label: None, size: 16, usage, mapped_at_creation: false };
                    (device.create_query_set(&queries), usages.map(|usage| device.create_buffer(&buffer(usage))))
                });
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
                Self { device, queue, view: texture.create_view(&Default::default()), adapter: adapter.get_info(), stamps }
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
                    timestamp_writes: self.stamps.as_ref().map(|(query_set, _)| RenderPassTimestampWrites {
                        query_set,
                        beginning_of_pass_write_index: Some(0),
                        end_of_pass_write_index: Some(1),
                    }),
                    ..Default::default()
                });
                text(&mut pass)?;
                drop(pass);
                self.queue.submit([encoder.finish()]);
                let cpu = thread_time() - before;
                self.wait();
                let frame = start.elapsed().as_secs_f64();
                Some(Times { cpu, frame, pass: self.last_pass().unwrap_or_default() })
            }

            fn wait(&self) {
                while let Err($wgpu::PollError::Timeout) = self.device.poll($wgpu::PollType::wait_indefinitely()) {}
            }

            fn last_pass(&self) -> Option<f64> {
                let (queries, [resolved, read]) = self.stamps.as_ref()?;
                let mut encoder = self.device.create_command_encoder(&Default::default());
                encoder.resolve_query_set(queries, 0..2, resolved, 0);
                encoder.copy_buffer_to_buffer(resolved, 0, read, 0, 16);
                encoder.map_buffer_on_submit(read, $wgpu::MapMode::Read, .., drop);
                self.queue.submit([encoder.finish()]);
                self.wait();
                let bytes = read.get_mapped_range(..).expect("the timestamps are mapped").to_vec();
                read.unmap();
                let [start, end] = [0, 1].map(|index| u64::from_ne_bytes(bytes.as_chunks().0[index]));
                Some(end.saturating_sub(start) as f64 * f64::from(self.queue.get_timestamp_period()) * 1e-9)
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

    /// Also returns whether the frame is final.
    pub fn frame_within(&mut self, budget: Duration, item: Item) -> (Times, bool) {
        let viewport = Viewport::new(OurScreen::FORMAT, SCREEN[0], SCREEN[1]);
        let mut is_final = false;
        self.renderer.set_time_budget(Some(budget));
        let times = self.screen.frame(|pass| {
            let batch = self.renderer.prepare(viewport, [item]).ok()?;
            is_final = batch.is_final();
            batch.draw(pass);
            Some(())
        });
        self.renderer.set_time_budget(None);
        (times.expect("no frame fails"), is_final)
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
pub fn font_system(bytes: &'static [u8]) -> (FontSystem, String) {
    let mut database = glyphon::fontdb::Database::new();
    database.load_font_source(glyphon::fontdb::Source::Binary(Arc::new(bytes)));
    let family = database.faces().next().expect("a face").families[0]
        .0
        .clone();
    (
        FontSystem::new_with_locale_and_db("en-US".into(), database),
        family,
    )
}

/// A table of work beside glyphon.
pub struct Table {
    /// Its heading in the chart.
    group: String,
}

impl Table {
    pub fn new(subject: &str, theirs: &TheirScreen) -> Self {
        let adapter = &theirs.adapter;
        let kind = match adapter.device_type {
            glyphon_wgpu::DeviceType::Cpu => "a software GPU",
            _ => "a hardware GPU",
        };
        let group = format!("{subject} against glyphon, on {kind}");
        println!(
            "\n{group}, in milliseconds: {}, {:?}.",
            adapter.name, adapter.backend
        );
        if cfg!(feature = "parallel") {
            println!(
                "gridfit rasterizes on several threads, and its CPU time is only the calling one's."
            );
        }
        println!(
            "\n| Work | CPU: ours | glyphon | Ratio | Frame: ours | glyphon | Ratio | Pass: ours | glyphon | Ratio |"
        );
        println!("|{}", "---|".repeat(10));
        Self { group }
    }

    /// For two renderers with a device each.
    pub fn beside(subject: &str, ours: &Ours, theirs: &Theirs) -> Self {
        assert_eq!(ours.screen.adapter.name, theirs.screen.adapter.name);
        Self::new(subject, &theirs.screen)
    }

    /// Prints the medians of rounds in which the two take turns.
    pub fn compare(
        &self,
        work: &str,
        rounds: usize,
        round: impl FnMut(usize) -> (Times, Option<Times>),
    ) -> Row<'_> {
        let ratios = is_wanted(work).then(|| {
            let rounds = (0..rounds).map(round);
            let rounds = rounds.map(|(ours, theirs)| (ours, theirs.expect("glyphon draws a page")));
            let (ours, theirs): (Vec<_>, Vec<_>) = rounds.unzip();
            let (ours, theirs) = (Times::median(&ours), Times::median(&theirs));
            print_row(work, ours, theirs);
            [theirs.cpu / ours.cpu, theirs.frame / ours.frame]
        });
        Row {
            group: &self.group,
            work: work.into(),
            ratios,
        }
    }
}

pub struct Row<'a> {
    group: &'a str,
    work: String,
    /// For the CPU's time and for the frame's, unless the row was left out.
    ratios: Option<[f64; 2]>,
}

impl Row<'_> {
    pub fn add_to_chart(self) {
        for (ratio, time) in self
            .ratios
            .into_iter()
            .flatten()
            .zip(["CPU", "whole frame"])
        {
            headline(self.group, &format!("{}: {time}", self.work), ratio);
        }
    }
}

/// Prints the median of frames that the peer cannot draw.
pub fn alone(work: &str, rounds: usize, frame: impl FnMut(usize) -> Times) {
    if is_wanted(work) {
        let frames = Vec::from_iter((0..rounds).map(frame));
        print_row(work, Times::median(&frames), Times::default());
    }
}

/// A time of zero is one that was not measured.
pub fn print_row(work: &str, ours: Times, theirs: Times) {
    let cells = |ours: f64, theirs: f64| match (ours * 1e3, theirs * 1e3) {
        (0.0, _) => "- | - | -".into(),
        (ours, 0.0) => format!("{ours:.3} | - | -"),
        (ours, theirs) => format!("{ours:.3} | {theirs:.3} | {:.2}×", theirs / ours),
    };
    println!(
        "| {work} | {} | {} | {} |",
        cells(ours.cpu, theirs.cpu),
        cells(ours.frame, theirs.frame),
        cells(ours.pass, theirs.pass)
    );
}
