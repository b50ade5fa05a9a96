//! Whole pages beside glyphon, drawn offscreen at 1920×1080.
//!
//! "CPU" is this thread's processor time in the library's own calls: preparing, recording into an
//! open pass and, for glyphon, trimming. "Frame" is the time on the clock from the first of those
//! until the GPU has finished. Layout and the making of pipelines are left out of both.

use std::time::Instant;

use glyphon::{
    Attrs, Buffer, Family, FontSystem, Metrics, Shaping, SwashCache, TextAtlas, TextRenderer,
};
use gridfit::{Color, Font, Fonts, Item, Layout, Renderer, Text};

use crate::{
    corpus::font_path,
    measure::{median, thread_time},
};

const SCREEN: [u32; 2] = [1920, 1080];
const ROUNDS: usize = 41;
const ZOOM_STEP: f32 = 1.06;
const LARGEST: f32 = 20_000.0;
const PROSE: &str = "The 5 boxing wizards jump quickly, and \"Sphinx of black quartz, judge my vow!\" says Jackdaw. \
    How vexingly quick daft zebras run (1,234 km in 67.89 hours); Mr. Jock, TV quiz PhD, bags few lynx: 100% true? ";

/// Seconds.
#[derive(Clone, Copy, Default)]
struct Times {
    cpu: f64,
    frame: f64,
}

impl Times {
    fn median(rounds: &[Self]) -> Self {
        let of = |part: fn(&Self) -> f64| median(rounds.iter().map(part).collect());
        Self {
            cpu: of(|times| times.cpu),
            frame: of(|times| times.frame),
        }
    }

    fn sum(frames: &[Self]) -> Self {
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
        struct $name {
            device: $wgpu::Device,
            queue: $wgpu::Queue,
            view: $wgpu::TextureView,
            adapter: $wgpu::AdapterInfo,
        }

        impl $name {
            const FORMAT: $wgpu::TextureFormat = $wgpu::TextureFormat::Bgra8UnormSrgb;

            fn new() -> Self {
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
            fn frame(&self, text: impl FnOnce(&mut $wgpu::RenderPass) -> Option<()>) -> Option<Times> {
                use $wgpu::*;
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
                let (start, before) = (Instant::now(), thread_time());
                text(&mut pass)?;
                let cpu = thread_time() - before;
                drop(pass);
                self.queue.submit([encoder.finish()]);
                while let Err(PollError::Timeout) = self.device.poll(PollType::wait_indefinitely()) {}
                Some(Times { cpu, frame: start.elapsed().as_secs_f64() })
            }
        }
    };
}

screen!(OurScreen, wgpu, texture_binding_view_dimension);
screen!(TheirScreen, glyphon_wgpu,);

/// The same text in the same font, laid out by each library.
struct Page {
    size: f32,
    layout: Layout,
    font_system: FontSystem,
    buffer: Buffer,
}

impl Page {
    fn new(
        file_name: &str,
        size: f32,
        columns: usize,
        characters: impl Iterator<Item = char>,
    ) -> Self {
        const LINE_HEIGHT: f32 = 7.0 / 6.0;
        let characters: Vec<char> = characters.collect();
        let lines: Vec<String> = characters.chunks(columns).map(String::from_iter).collect();
        let (text, path) = (lines.join("\n"), font_path(file_name));

        let ours = Text::new(&text)
            .with_size(size)
            .with_line_height(LINE_HEIGHT)
            .with_color(Color::WHITE);
        let layout = Fonts::from(Font::open(&path).expect("a font"))
            .layout(&ours)
            .expect("a layout");
        assert!(layout.width() <= SCREEN[0] as f32 && layout.height() <= SCREEN[1] as f32);

        let mut database = glyphon::fontdb::Database::new();
        database.load_font_data(std::fs::read(path).expect("a font"));
        let family = database.faces().next().expect("a face").families[0]
            .0
            .clone();
        let mut font_system = FontSystem::new_with_locale_and_db("en-US".into(), database);
        let mut buffer = Buffer::new(&mut font_system, Metrics::relative(size, LINE_HEIGHT));
        buffer.set_text(
            &text,
            &Attrs::new().family(Family::Name(&family)),
            Shaping::Advanced,
            None,
        );
        buffer.shape_until_scroll(&mut font_system, false);
        Self {
            size,
            layout,
            font_system,
            buffer,
        }
    }

    /// The same glyphs, as a layout that no renderer has seen.
    fn copy(&self) -> Layout {
        let runs = self
            .layout
            .lines()
            .iter()
            .flat_map(|line| line.runs())
            .cloned();
        Layout::from_runs(runs, 1.0).expect("the runs of a layout are valid")
    }
}

/// Where the page's corner goes when it is zoomed about the middle of the screen.
fn corner(zoom: f32) -> [f32; 2] {
    SCREEN.map(|side| side as f32 / 2.0 * (1.0 - zoom))
}

struct Ours {
    screen: OurScreen,
    renderer: Renderer,
}

impl Ours {
    fn new() -> Self {
        let screen = OurScreen::new();
        Self {
            renderer: Renderer::new(&screen.device, &screen.queue),
            screen,
        }
    }

    fn frame(&mut self, layout: &Layout, zoom: f32, [x, y]: [f32; 2]) -> Times {
        let viewport = gridfit::Viewport::new(OurScreen::FORMAT, SCREEN[0], SCREEN[1]);
        let times = self.screen.frame(|pass| {
            self.renderer
                .prepare(viewport, [Item::new(layout).with_zoom(zoom).at(x, y)])
                .ok()?
                .draw(pass);
            Some(())
        });
        times.expect("no frame fails")
    }
}

struct Theirs {
    screen: TheirScreen,
    cache: glyphon::Cache,
    viewport: glyphon::Viewport,
    state: (TextAtlas, TextRenderer, SwashCache),
}

impl Theirs {
    fn new() -> Self {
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

    fn forget(&mut self) {
        self.state = Self::cold(&self.screen, &self.cache);
    }

    /// Nothing, if its atlas is full.
    fn frame(&mut self, page: &mut Page, scale: f32, [left, top]: [f32; 2]) -> Option<Times> {
        let ((atlas, renderer, swash), TheirScreen { device, queue, .. }) =
            (&mut self.state, &self.screen);
        let area = glyphon::TextArea {
            buffer: &page.buffer,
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
        };
        self.screen.frame(|pass| {
            renderer
                .prepare(
                    device,
                    queue,
                    &mut page.font_system,
                    atlas,
                    &self.viewport,
                    [area],
                    swash,
                )
                .ok()?;
            renderer.render(atlas, &self.viewport, pass).ok()?;
            atlas.trim();
            Some(())
        })
    }
}

fn print_row(work: &str, ours: Times, theirs: Times) {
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
fn compare(work: &str, rounds: usize, mut round: impl FnMut(usize) -> (Times, Option<Times>)) {
    let rounds = (0..rounds)
        .map(&mut round)
        .map(|(ours, theirs)| (ours, theirs.expect("glyphon draws a page")));
    let (ours, theirs): (Vec<_>, Vec<_>) = rounds.unzip();
    print_row(work, Times::median(&ours), Times::median(&theirs));
}

fn compare_zoom(ours: &mut Ours, theirs: &mut Theirs, page: &mut Page) {
    ours.renderer.trim();
    theirs.forget();
    let (mut our_frames, mut their_frames, mut peak) = (Vec::new(), Vec::new(), 0);
    let size = page.size;
    let zooms = (0..)
        .map(|step| ZOOM_STEP.powi(step))
        .take_while(|zoom| zoom * size <= LARGEST * ZOOM_STEP);
    for (step, zoom) in zooms.enumerate() {
        our_frames.push(ours.frame(&page.layout, zoom, corner(zoom)));
        peak = peak.max(ours.renderer.stats().atlas_bytes);
        if their_frames.len() == step {
            their_frames.extend(theirs.frame(page, zoom, corner(zoom)));
        }
    }
    let count = their_frames.len();
    let reached = size * ZOOM_STEP.powi(count as i32 - 1);
    let work = format!("Zoom from {size} to {reached:.0} px, sum of {count} frames");
    print_row(
        &work,
        Times::sum(&our_frames[..count]),
        Times::sum(&their_frames),
    );
    let whole = Times::sum(&our_frames);
    println!(
        "\nThe zoom stops where glyphon's atlas is full. gridfit goes on to {LARGEST} px: {} frames, {:.1} ms of CPU \
         and {:.0} ms of frames in all, with an atlas of at most {} MiB.\n",
        our_frames.len(),
        whole.cpu * 1e3,
        whole.frame * 1e3,
        peak >> 20,
    );
}

pub fn run() {
    let (mut ours, mut theirs) = (Ours::new(), Theirs::new());
    let mut prose = Page::new(
        "DejaVuSans.ttf",
        12.0,
        260,
        PROSE.chars().cycle().take(20_000),
    );
    let japanese = Font::open(font_path("ipag.ttf")).expect("a font");
    let ideographs = ('\u{4e00}'..).filter(|&character| japanese.glyph(character).is_some());
    let mut ideographs = Page::new("ipag.ttf", 16.0, 100, ideographs.take(3000));

    let adapter = &ours.screen.adapter;
    assert_eq!(adapter.name, theirs.screen.adapter.name);
    let kind = if adapter.device_type == wgpu::DeviceType::Cpu {
        "a software GPU"
    } else {
        "a hardware GPU"
    };
    println!(
        "\nPages against glyphon, in milliseconds on {kind}: {}, {:?}.",
        adapter.name, adapter.backend
    );
    if cfg!(feature = "parallel") {
        println!(
            "gridfit rasterizes on several threads, and its CPU time is only the calling one's."
        );
    }
    println!("\n| Work | CPU: gridfit | glyphon | Ratio | Frame: gridfit | glyphon | Ratio |");
    println!("|---|---|---|---|---|---|---|");

    // The first frames make the pipelines, the compute shader's among them.
    ours.frame(&prose.layout, 10.0, [0.0; 2]);
    theirs.frame(&mut prose, 1.0, [0.0; 2]);
    for (work, page) in [
        ("Cold page of 3,000 distinct ideographs", &mut ideographs),
        ("Cold page of 20,000 glyphs", &mut prose),
    ] {
        compare(work, ROUNDS / 2, |_| {
            ours.renderer.trim();
            theirs.forget();
            (
                ours.frame(&page.layout, 1.0, [0.0; 2]),
                theirs.frame(page, 1.0, [0.0; 2]),
            )
        });
    }
    compare("Every glyph submitted again", ROUNDS, |_| {
        (
            ours.frame(&prose.copy(), 1.0, [0.0; 2]),
            theirs.frame(&mut prose, 1.0, [0.0; 2]),
        )
    });
    compare("Retained and scrolled", ROUNDS, |round| {
        let position = [0.0, round as f32 % 11.0];
        (
            ours.frame(&prose.layout, 1.0, position),
            theirs.frame(&mut prose, 1.0, position),
        )
    });
    compare_zoom(&mut ours, &mut theirs, &mut prose);
    // On GL each version of wgpu would close the display that they share.
    std::mem::forget(theirs);
}
