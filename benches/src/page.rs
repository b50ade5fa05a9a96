//! Whole pages beside glyphon. Layout is left out.

use std::time::Duration;

use glyphon::{Attrs, Buffer, Family, FontSystem, Metrics, Shaping};
use gridfit::{Color, Font, Fonts, Item, Layout, Text};

use crate::{
    corpus::{cjk_font, ideographs},
    frames::{Ours, ROUNDS, SCREEN, Table, Theirs, Times, area, font_system, print_row},
    measure::median,
    report::is_wanted,
};

const ZOOM_STEP: f32 = 1.06;
const LARGEST: f32 = 20_000.0;
const PROSE: &str = "The 5 boxing wizards jump quickly, and \"Sphinx of black quartz, judge my vow!\" says Jackdaw. \
    How vexingly quick daft zebras run (1,234 km in 67.89 hours); Mr. Jock, TV quiz PhD, bags few lynx: 100% true? ";

/// The same text in the same font, laid out by each library.
pub struct Page {
    size: f32,
    layout: Layout,
    pub font_system: FontSystem,
    pub buffer: Buffer,
}

impl Page {
    fn new(
        font: &'static [u8],
        size: f32,
        columns: usize,
        characters: impl Iterator<Item = char>,
    ) -> Self {
        const LINE_HEIGHT: f32 = 7.0 / 6.0;
        let characters: Vec<char> = characters.collect();
        let lines: Vec<String> = characters.chunks(columns).map(String::from_iter).collect();
        let text = lines.join("\n");

        let ours = Text::new(&text)
            .with_size(size)
            .with_line_height(LINE_HEIGHT)
            .with_color(Color::WHITE);
        let layout = Fonts::from(Font::from_bytes(font).expect("a font"))
            .layout(&ours)
            .expect("a layout");
        assert!(layout.width() <= SCREEN[0] as f32 && layout.height() <= SCREEN[1] as f32);

        let (mut font_system, family) = font_system(font);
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

    fn theirs(&mut self, theirs: &mut Theirs, zoom: f32, position: [f32; 2]) -> Option<Times> {
        theirs.frame(&mut self.font_system, [area(&self.buffer, zoom, position)])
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

fn placed(layout: &Layout, zoom: f32, [x, y]: [f32; 2]) -> [Item<'_>; 1] {
    [Item::new(layout).with_zoom(zoom).at(x, y)]
}

/// Where the page's corner goes when it is zoomed about the middle of the screen.
fn corner(zoom: f32) -> [f32; 2] {
    SCREEN.map(|side| side as f32 / 2.0 * (1.0 - zoom))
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
        our_frames.push(ours.frame(placed(&page.layout, zoom, corner(zoom))));
        peak = peak.max(ours.renderer.stats().atlas_bytes);
        if their_frames.len() == step {
            their_frames.extend(page.theirs(theirs, zoom, corner(zoom)));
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

/// Opens a page from cold, again and again, with a budget for each frame.
fn open_within_budget(ours: &mut Ours, page: &Page) {
    const BUDGET: Duration = Duration::from_millis(2);
    let (mut longest, mut counts) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS / 4 {
        ours.renderer.trim();
        let (layout, mut frames, mut is_final) = (page.copy(), Vec::new(), false);
        while !is_final {
            let times;
            (times, is_final) = ours.frame_within(BUDGET, Item::new(&layout));
            frames.push(times.cpu * 1e3);
        }
        counts.push(frames.len() as f64);
        longest.push(frames.into_iter().fold(0.0, f64::max));
    }
    println!(
        "\nWith a budget of {BUDGET:?}, the page of ideographs opens in {} frames. The longest takes {:.2} ms of CPU \
         in the median opening, and {:.2} ms in the worst of {}.",
        median(counts),
        median(longest.clone()),
        longest.iter().copied().fold(0.0, f64::max),
        longest.len(),
    );
}

/// 20,000 glyphs of prose, and 3,000 distinct ideographs if a font has them.
pub fn pages() -> (Page, Option<Page>) {
    let prose = PROSE.chars().cycle().take(20_000);
    let cjk = cjk_font().map(|bytes| {
        let font = Font::from_bytes(bytes).expect("a font");
        Page::new(bytes, 16.0, 100, ideographs(&font).take(3000))
    });
    (Page::new(dejavu::sans::regular(), 12.0, 260, prose), cjk)
}

pub fn run() {
    let (mut ours, mut theirs) = (Ours::new(), Theirs::new());
    let (mut prose, mut ideographs) = pages();

    let table = Table::beside("Pages", &ours, &theirs);
    // The first frames make the pipelines, the compute shader's among them.
    ours.frame(placed(&prose.layout, 10.0, [0.0; 2]));
    prose.theirs(&mut theirs, 1.0, [0.0; 2]);
    for (work, page) in [
        (
            "Cold page of 3,000 distinct ideographs",
            ideographs.as_mut(),
        ),
        ("Cold page of 20,000 glyphs", Some(&mut prose)),
    ] {
        let Some(page) = page else { continue };
        table
            .compare(work, ROUNDS / 2, |_| {
                ours.renderer.trim();
                theirs.forget();
                (
                    ours.frame(placed(&page.layout, 1.0, [0.0; 2])),
                    page.theirs(&mut theirs, 1.0, [0.0; 2]),
                )
            })
            .add_to_chart();
    }
    table.compare("Every glyph submitted again", ROUNDS, |_| {
        (
            ours.frame(placed(&prose.copy(), 1.0, [0.0; 2])),
            prose.theirs(&mut theirs, 1.0, [0.0; 2]),
        )
    });
    table
        .compare("A page of 20,000 glyphs, moving", ROUNDS, |round| {
            let position = [0.0, round as f32 - 20.0];
            (
                ours.frame(placed(&prose.layout, 1.0, position)),
                prose.theirs(&mut theirs, 1.0, position),
            )
        })
        .add_to_chart();
    if is_wanted("Zoom") {
        compare_zoom(&mut ours, &mut theirs, &mut prose);
    }
    if let Some(page) = ideographs.filter(|_| is_wanted("With a budget")) {
        open_within_budget(&mut ours, &page);
    }
    // On GL each version of wgpu would close the display that they share.
    std::mem::forget(theirs);
}
