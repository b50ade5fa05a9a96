//! Layout beside cosmic-text and Parley, and how its time and memory grow.
//!
//! All get the same font bytes, text, size and width, do full shaping, and lay out every
//! line from nothing in each round. None caches shaped words. "Warm" keeps the `Fonts` or
//! `FontSystem`, and lets the peers reuse their results' memory; "cold" opens the font anew.

use std::{
    alloc::{GlobalAlloc, Layout as Block, System},
    hint::black_box,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed},
    },
    time::Duration,
};

use cosmic_text::{Attrs, Buffer, Family, FontSystem, Metrics, Shaping, fontdb};
use gridfit::{Font, Fonts, GlyphOptions, Hinting, Layout, Text};

use crate::{corpus, measure::race, report::headline};

const CHARACTERS: usize = 20_000;
const SIZE: f32 = 14.0;
const WIDTH: f32 = 1920.0;
const SPAN: Duration = Duration::from_millis(700);

const ENGLISH: &str = "The harbour office opened at five, before the first ferry. Two clerks weighed \
    every crate (flour, coffee, wire, 40 kg of figs) and wrote it in a ledger that nobody had read \
    since 1987. \"Why keep it?\" a visitor asked. Well-meant questions were rare, so they told him. ";
const ARABIC: &str = "فتح مكتب الميناء في الخامسة، قبل وصول أول سفينة. وزن الموظفان كل صندوق وكتبا ذلك في دفتر قديم. ";
const JAPANESE: &str = "港の事務所は、最初の船が着く前の五時に開いた。二人の係が箱を一つずつ量り、古い帳簿に書き入れた。";
const THAI: &str = "สำนักงานท่าเรือเปิดตอนตีห้าก่อนเรือลำแรกจะมาถึงพนักงานสองคนชั่งน้ำหนักทุกลัง";

const DEJAVU: &str = "DejaVuSans.ttf";
const NOTO: &str = "NotoSans-Regular.ttf";
const NOTO_ARABIC: &str = "NotoNaskhArabic-Regular.ttf";
const NOTO_THAI: &str = "NotoSansThai-Regular.ttf";
const IPA: &str = "ipag.ttf";

type Bytes = &'static [u8];

fn read(file: &str) -> Bytes {
    // The corpus does not list the Thai font, but it comes in the same package as Noto Sans.
    let listed = if file == NOTO_THAI { NOTO } else { file };
    std::fs::read(corpus::font_path(listed).with_file_name(file))
        .expect("a font of the corpus")
        .leak()
}

/// The sample repeated to a length, with a line break after every `paragraph` characters.
fn page(sample: &str, characters: usize, paragraph: usize) -> String {
    let mut text = String::new();
    for (index, character) in sample.chars().cycle().take(characters).enumerate() {
        if index > 0 && index % paragraph == 0 {
            text.push('\n');
        }
        text.push(character);
    }
    text
}

fn our_fonts(bytes: Bytes) -> Fonts {
    Font::from_bytes(bytes).expect("a font").into()
}

fn ours(fonts: &mut Fonts, text: &str, hinting: Hinting) -> Layout {
    let options = GlyphOptions::new().with_hinting(hinting);
    let text = Text::new(text)
        .with_size(SIZE)
        .with_width(WIDTH)
        .with_options(options);
    black_box(fonts.layout(&text).expect("a layout"))
}

struct Cosmic {
    system: FontSystem,
    family: String,
    buffer: Buffer,
}

impl Cosmic {
    fn new(bytes: Bytes) -> Self {
        let mut database = fontdb::Database::new();
        database.load_font_source(fontdb::Source::Binary(Arc::new(bytes)));
        let family = database.faces().next().expect("a face").families[0]
            .0
            .clone();
        let mut buffer = Buffer::new_empty(Metrics::relative(SIZE, 1.2));
        buffer.set_size(Some(WIDTH), None);
        Self {
            system: FontSystem::new_with_locale_and_db("en-US".into(), database),
            family,
            buffer,
        }
    }

    fn lay_out(&mut self, text: &str) {
        let attributes = Attrs::new().family(Family::Name(&self.family));
        self.buffer
            .set_text(text, &attributes, Shaping::Advanced, None);
        self.buffer.shape_until_scroll(&mut self.system, false);
        black_box(&self.buffer);
    }
}

struct Parley {
    fonts: parley::FontContext,
    context: parley::LayoutContext<()>,
    family: String,
    layout: parley::Layout<()>,
}

impl Parley {
    fn new(bytes: Bytes) -> Self {
        let mut fonts = parley::FontContext::new();
        let data = parley::fontique::Blob::new(Arc::new(bytes));
        let family = fonts.collection.register_fonts(data, None)[0].0;
        Self {
            family: fonts.collection.family_name(family).expect("a name").into(),
            fonts,
            context: parley::LayoutContext::new(),
            layout: parley::Layout::new(),
        }
    }

    fn lay_out(&mut self, text: &str) {
        let mut builder = (self.context).ranged_builder(&mut self.fonts, text, 1.0, true);
        builder.push_default(parley::FontFamily::named(&self.family));
        builder.push_default(parley::StyleProperty::FontSize(SIZE));
        builder.build_into(&mut self.layout, text);
        self.layout.break_all_lines(Some(WIDTH));
        (self.layout).align(parley::Alignment::Start, Default::default());
        black_box(&self.layout);
    }
}

pub fn run() {
    compare();
    compare_thai();
    grow();
}

fn compare() {
    println!(
        "\nLayout of {CHARACTERS} characters at {SIZE} px, {WIDTH} px wide, in milliseconds\n"
    );
    println!(
        "| Text | Warm: gridfit | cosmic-text | Parley | Cold: gridfit | cosmic-text | Parley |"
    );
    println!("|---|---|---|---|---|---|---|");
    for (name, file, sample, hinting) in [
        ("English, DejaVu Sans", DEJAVU, ENGLISH, Hinting::Auto),
        (
            "English, DejaVu Sans, `full` hinting",
            DEJAVU,
            ENGLISH,
            Hinting::Full,
        ),
        ("English, Noto Sans", NOTO, ENGLISH, Hinting::Auto),
        (
            "Arabic, Noto Naskh Arabic",
            NOTO_ARABIC,
            ARABIC,
            Hinting::Auto,
        ),
        ("Japanese, IPA Gothic", IPA, JAPANESE, Hinting::Auto),
    ] {
        let (bytes, text) = (read(file), page(sample, CHARACTERS, 800));
        let (mut fonts, mut cosmic) = (our_fonts(bytes), Cosmic::new(bytes));
        let layout = ours(&mut fonts, &text, hinting);
        let glyphs: usize = layout
            .lines()
            .iter()
            .flat_map(|line| line.runs())
            .map(|run| run.glyphs().len())
            .sum();
        cosmic.lay_out(&text);
        let theirs: usize = cosmic
            .buffer
            .layout_runs()
            .map(|line| line.glyphs.len())
            .sum();
        // cosmic-text drops the space at each wrap.
        assert!(
            glyphs.abs_diff(theirs) <= layout.lines().len(),
            "{name}: {glyphs} glyphs against {theirs}"
        );

        let mut parley = Parley::new(bytes);
        parley.lay_out(&text);
        let (lines, theirs) = (layout.lines().len(), parley.layout.len());
        assert!(
            lines.abs_diff(theirs) <= lines / 10,
            "{name}: {lines} lines against {theirs}"
        );

        let times = race(
            SPAN,
            &mut [
                &mut || drop(ours(&mut fonts, &text, hinting)),
                &mut || cosmic.lay_out(&text),
                &mut || parley.lay_out(&text),
                &mut || drop(ours(&mut our_fonts(bytes), &text, hinting)),
                &mut || Cosmic::new(bytes).lay_out(&text),
                &mut || Parley::new(bytes).lay_out(&text),
            ],
        );
        print!("| {name} |");
        for times in times.chunks(3) {
            print!(" {:.2} |", times[0] * 1e3);
            for theirs in &times[1..] {
                print!(" {:.2}, {:.1}× |", theirs * 1e3, theirs / times[0]);
            }
        }
        println!();
        if file != NOTO && hinting == Hinting::Auto {
            for (peer, theirs) in [("cosmic-text", times[1]), ("Parley", times[2])] {
                headline(
                    "Layout",
                    &format!("{name}, against {peer}"),
                    theirs / times[0],
                );
            }
        }
    }
}

/// Thai has no spaces, so its words must be found before it can be wrapped.
fn compare_thai() {
    let [mut english, mut thai] = [(NOTO, ENGLISH), (NOTO_THAI, THAI)].map(|(file, sample)| {
        let (mut fonts, text) = (our_fonts(read(file)), page(sample, CHARACTERS, 800));
        move || drop(ours(&mut fonts, &text, Hinting::Auto))
    });
    let times = race(SPAN, &mut [&mut english, &mut thai]);
    println!(
        "\nThai takes {:.1} times as long as English, both in Noto Sans.",
        times[1] / times[0]
    );
}

fn grow() {
    println!("\ngridfit on {CHARACTERS} characters and on ten times as many, warm\n");
    println!(
        "| Text | Time, ms | Ten times the text | Growth | Peak memory, KiB | Ten times the text | Growth |"
    );
    println!("|---|---|---|---|---|---|---|");
    let letters: String = ENGLISH.chars().filter(char::is_ascii_alphabetic).collect();
    let mixed = [ENGLISH, ARABIC].concat();
    for (name, file, sample, paragraph) in [
        ("English", DEJAVU, ENGLISH, 800),
        ("English, one paragraph", DEJAVU, ENGLISH, usize::MAX),
        (
            "Letters, one paragraph with no spaces",
            DEJAVU,
            &letters,
            usize::MAX,
        ),
        (
            "English and Arabic, one paragraph",
            DEJAVU,
            &mixed,
            usize::MAX,
        ),
        ("Japanese, one paragraph", IPA, JAPANESE, usize::MAX),
        (
            "Thai, one paragraph with no spaces",
            NOTO_THAI,
            THAI,
            usize::MAX,
        ),
    ] {
        let [short, long] = [1, 10].map(|times| page(sample, times * CHARACTERS, paragraph));
        let mut fonts = our_fonts(read(file));
        let mut other_fonts = fonts.clone();
        let times = race(
            SPAN,
            &mut [
                &mut || drop(ours(&mut fonts, &short, Hinting::Auto)),
                &mut || drop(ours(&mut other_fonts, &long, Hinting::Auto)),
            ],
        );
        let [less, more] =
            [&short, &long].map(|text| peak_bytes(|| drop(ours(&mut fonts, text, Hinting::Auto))));
        print!(
            "| {name} | {:.2} | {:.1} | {:.1}× |",
            times[0] * 1e3,
            times[1] * 1e3,
            times[1] / times[0]
        );
        println!(
            " {} | {} | {:.1}× |",
            less >> 10,
            more >> 10,
            more as f64 / less as f64
        );
    }
}

static IS_COUNTING: AtomicBool = AtomicBool::new(false);
static HELD: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// The most heap that some work holds at once.
fn peak_bytes(work: impl FnOnce()) -> isize {
    HELD.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    IS_COUNTING.store(true, Relaxed);
    work();
    IS_COUNTING.store(false, Relaxed);
    PEAK.load(Relaxed)
}

fn count(bytes: isize) {
    if IS_COUNTING.load(Relaxed) {
        PEAK.fetch_max(HELD.fetch_add(bytes, Relaxed) + bytes, Relaxed);
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call is passed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, block: Block) -> *mut u8 {
        count(block.size() as isize);
        unsafe { System.alloc(block) }
    }

    unsafe fn alloc_zeroed(&self, block: Block) -> *mut u8 {
        count(block.size() as isize);
        unsafe { System.alloc_zeroed(block) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, block: Block, size: usize) -> *mut u8 {
        count(size as isize - block.size() as isize);
        unsafe { System.realloc(pointer, block, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, block: Block) {
        count(-(block.size() as isize));
        unsafe { System.dealloc(pointer, block) }
    }
}
