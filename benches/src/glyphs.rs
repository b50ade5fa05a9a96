//! The time to fill a new size: its set-up, then each glyph once, on one thread.

use std::{
    hint::black_box,
    path::PathBuf,
    process::{Command, Stdio},
    time::Duration,
};

use gridfit::{Font, GlyphId, GlyphOptions, Hinting, Rasterizer, ScaledFont, Target};
use swash::scale::{Render, ScaleContext, Source, image::Image};

use crate::{
    corpus::{font_path, setting},
    freetype::{FreeType, NO_HINTING, RENDER, TARGET_LCD, TARGET_MONO},
    measure::{geometric_mean, race},
    report::{headline, is_wanted},
    vello::Vello,
};

const FONTS: [&str; 4] = [
    "DejaVuSans.ttf",
    "LiberationSerif-Regular.ttf",
    "NotoSans-Regular.ttf",
    "ipag.ttf",
];
/// Fonts that nothing was tuned on, for runs too long for a processor to learn their branches.
const OTHER_FONTS: [&str; 6] = [
    "OpenSans-Regular.ttf",
    "Ubuntu_400Regular.ttf",
    "NotoSansDevanagari-Regular.ttf",
    "Cousine-Regular.ttf",
    "FreeSerif.ttf",
    "wqy-microhei.ttc",
];
const LONG_RUN: u32 = 3000;
const TEXT_SIZES: &[u32] = &[12, 16, 32];
const TEN_SIZES: &[u32] = &[10, 11, 12, 13, 14, 16, 18, 20, 24, 32];
const CHARTED: [&str; 6] = [
    "Hint + gray, against FreeType",
    "Hint + gray, against swash",
    "Hint + gray, against skrifa and vello_cpu",
    "Hint + mono, against FreeType",
    "Unhinted gray, drawn at another size, against an open fontdue",
    "Unhinted gray, never drawn before, against an open fontdue",
];
const SPAN: Duration = Duration::from_millis(250);

struct Subject {
    name: &'static str,
    path: PathBuf,
    bytes: Vec<u8>,
    font: Font,
    characters: Vec<char>,
    glyphs: Vec<u32>,
}

impl Subject {
    /// Printable ASCII, or 280 ideographs from across the block.
    fn new(name: &'static str) -> Self {
        let path = font_path(name);
        let font = Font::open(&path).unwrap();
        let characters: Vec<char> = match name {
            "ipag.ttf" => ('\u{4E00}'..='\u{9FA0}')
                .filter(|&c| font.glyph(c).is_some())
                .step_by(32)
                .take(280)
                .collect(),
            _ => (' '..='~').collect(),
        };
        let glyphs = characters
            .iter()
            .filter_map(|&c| Some(font.glyph(c)?.0))
            .collect();
        Self {
            name,
            bytes: std::fs::read(&path).unwrap(),
            path,
            font,
            characters,
            glyphs,
        }
    }

    fn per_glyph_of_ten_sizes(&self, times: &[f64]) -> [f64; 2] {
        [0, 1].map(|side| times[side] / (TEN_SIZES.len() * self.glyphs.len()) as f64)
    }

    fn long_run(name: &'static str) -> Self {
        let subject = Self::new(name);
        Self {
            glyphs: (0..subject.font.glyph_count().min(LONG_RUN)).collect(),
            ..subject
        }
    }
}

#[derive(Clone, Copy)]
struct Work {
    hinting: Hinting,
    /// `None` stops at the outline.
    target: Option<Target>,
}

const HINTED_GRAY: Work = Work {
    hinting: Hinting::Vertical,
    target: Some(Target::Gray),
};
const UNHINTED_GRAY: Work = Work {
    hinting: Hinting::None,
    ..HINTED_GRAY
};

#[derive(Clone, Copy)]
enum Peer {
    FreeType,
    Swash,
    Vello,
    Fontdue,
}

type Round<'a> = Box<dyn FnMut() + 'a>;

fn fill(rasterizer: &mut Rasterizer, font: &Font, size: u32, glyphs: &[u32], work: Work) {
    let options = GlyphOptions::new()
        .with_hinting(work.hinting)
        .with_target(work.target.unwrap_or_default());
    let scaled = ScaledFont::new(font, size as f32, options).unwrap();
    for glyph in glyphs.iter().copied().map(GlyphId) {
        match work.target {
            Some(_) => _ = black_box(rasterizer.image(&scaled, glyph).unwrap()),
            None => _ = black_box(rasterizer.outline(&scaled, glyph).unwrap()),
        }
    }
}

fn fill_ten_sizes(subject: &Subject, work: Work) {
    let (font, mut rasterizer) = (Font::open(&subject.path).unwrap(), Rasterizer::new());
    for &size in TEN_SIZES {
        fill(&mut rasterizer, &font, size, &subject.glyphs, work);
    }
}

fn open_fontdue(subject: &Subject) -> fontdue::Font {
    fontdue::Font::from_bytes(&subject.bytes[..], Default::default()).unwrap()
}

fn fill_fontdue(font: &fontdue::Font, size: u32, glyphs: &[u32]) {
    for &glyph in glyphs {
        black_box(font.rasterize_indexed(glyph as u16, size as f32));
    }
}

struct Bench {
    subjects: Vec<Subject>,
    classic: FreeType,
    vertical: FreeType,
}

impl Bench {
    /// Prints the table's head.
    fn new(subjects: Vec<Subject>) -> Self {
        let names: Vec<_> = subjects.iter().map(|subject| subject.name).collect();
        println!("\nGlyphs: how many times as fast, and our microseconds a glyph\n");
        println!(
            "| Work | Typical | Worst | {} |\n|{}",
            names.join(" | "),
            "---|".repeat(3 + names.len())
        );
        Self {
            subjects,
            classic: FreeType::new(35),
            vertical: FreeType::new(40),
        }
    }

    fn peer_round<'a>(
        &'a self,
        peer: Peer,
        subject: &'a Subject,
        size: u32,
        work: Work,
    ) -> Round<'a> {
        match peer {
            Peer::FreeType => {
                let library = if work.hinting == Hinting::Full {
                    &self.classic
                } else {
                    &self.vertical
                };
                let face = library.open(&subject.path);
                let flags = match work.target {
                    None => 0,
                    Some(Target::Gray) => RENDER,
                    Some(Target::Mono) => RENDER | TARGET_MONO,
                    Some(_) => RENDER | TARGET_LCD,
                };
                let flags = flags
                    | if work.hinting == Hinting::None {
                        NO_HINTING
                    } else {
                        0
                    };
                Box::new(move || face.fill(size, &subject.glyphs, flags))
            }
            Peer::Swash => {
                let (mut context, mut image) = (ScaleContext::new(), Image::new());
                Box::new(move || {
                    // A new key each round, or swash would keep the last round's `prep`.
                    let font = swash::FontRef::from_index(&subject.bytes, 0).unwrap();
                    let mut scaler = context
                        .builder(font)
                        .size(size as f32)
                        .hint(work.hinting != Hinting::None)
                        .build();
                    for &glyph in &subject.glyphs {
                        image.clear();
                        Render::new(&[Source::Outline]).render_into(
                            &mut scaler,
                            glyph as u16,
                            &mut image,
                        );
                        black_box(&image);
                    }
                })
            }
            Peer::Vello => {
                let mut vello = Vello::new();
                Box::new(move || vello.fill(&subject.bytes, size, &subject.glyphs))
            }
            Peer::Fontdue => {
                let font = open_fontdue(subject);
                Box::new(move || fill_fontdue(&font, size, &subject.glyphs))
            }
        }
    }

    /// Prints a row. `times` gives our time and the peer's for each of a font's cases.
    fn row(&self, name: &str, times: impl Fn(&Subject) -> Vec<[f64; 2]>) {
        if !is_wanted(name) {
            return;
        }
        let (mut ratios, mut by_font, mut cells) = (Vec::new(), Vec::new(), String::new());
        for subject in &self.subjects {
            let cases = times(subject);
            ratios.extend(cases.iter().map(|[ours, theirs]| theirs / ours));
            let [ours, theirs] = [0, 1].map(|side| {
                geometric_mean(
                    &cases
                        .iter()
                        .map(|case| case[side] * 1e6)
                        .collect::<Vec<_>>(),
                )
            });
            by_font.push(theirs / ours);
            cells += &format!(" {:.2}×, {ours:.2} |", theirs / ours);
        }
        by_font.sort_by(f64::total_cmp);
        let typical = by_font[(by_font.len() - 1) / 2];
        if CHARTED.contains(&name) {
            headline("Glyphs: the typical font", name, typical);
        }
        let worst = ratios.iter().copied().fold(f64::MAX, f64::min);
        println!("| {name} | {typical:.2}× | {worst:.2}× |{cells}");
    }

    /// A row against the fastest of `peers` in each case.
    fn compare(&self, name: &str, work: Work, sizes: &[u32], peers: &[Peer]) {
        self.row(name, |subject| {
            let case = |&size: &u32| {
                let mut rasterizer = Rasterizer::new();
                let mut rounds: Vec<Round> = vec![Box::new(move || {
                    // It would keep the last round's unhinted glyphs, which these peers do not.
                    if work.hinting == Hinting::None {
                        rasterizer = Rasterizer::new();
                    }
                    fill(&mut rasterizer, &subject.font, size, &subject.glyphs, work)
                })];
                rounds.extend(
                    peers
                        .iter()
                        .map(|&peer| self.peer_round(peer, subject, size, work)),
                );
                let mut rounds: Vec<_> = rounds
                    .iter_mut()
                    .map(|round| &mut **round as &mut dyn FnMut())
                    .collect();
                let times = race(SPAN, &mut rounds);
                [
                    times[0],
                    times[1..].iter().copied().fold(f64::MAX, f64::min),
                ]
                .map(|time| time / subject.glyphs.len() as f64)
            };
            sizes.iter().map(case).collect()
        });
    }

    /// Rows for the command as a whole process, beside others that also start from the file.
    fn compare_command(&self) {
        let command = |subject: &Subject| {
            let sizes: Vec<_> = TEN_SIZES.iter().map(u32::to_string).collect();
            let status = Command::new(setting("GRIDFIT_COMMAND"))
                .arg("dump")
                .arg(&subject.path)
                .args(["--sizes", &sizes.join(",")])
                .args(["--glyphs", &format!("0-{}", subject.glyphs.len() - 1)])
                .args(["--hinting", "vertical", "--bitmap", "--digest"])
                .stdout(Stdio::null())
                .status();
            assert!(status.unwrap().success());
        };
        let freetype = |subject: &Subject| {
            let face = self.vertical.open(&subject.path);
            TEN_SIZES
                .iter()
                .for_each(|&size| face.fill(size, &subject.glyphs, RENDER));
        };
        let library = |subject: &Subject| fill_ten_sizes(subject, HINTED_GRAY);
        type Peer<'a> = &'a dyn Fn(&Subject);
        let peers: [(_, Peer); 2] = [("FreeType", &freetype), ("the library", &library)];
        for (name, peer) in peers {
            self.row(
                &format!("`dump --bitmap --digest`, against {name}"),
                |subject| {
                    let times = race(
                        4 * SPAN,
                        &mut [&mut || command(subject), &mut || peer(subject)],
                    );
                    vec![subject.per_glyph_of_ten_sizes(&times)]
                },
            );
        }
    }

    /// fontdue has flattened every glyph by the time that it has opened a font.
    fn compare_fontdue(&self) {
        for (name, is_known) in [(CHARTED[4], true), (CHARTED[5], false)] {
            self.row(name, |subject @ Subject { font, glyphs, .. }| {
                let case = |&size: &u32| {
                    let mut rasterizer = Rasterizer::new();
                    fill(&mut rasterizer, font, size + 1, glyphs, UNHINTED_GRAY);
                    let mut ours = || {
                        if !is_known {
                            rasterizer = Rasterizer::new();
                        }
                        fill(&mut rasterizer, font, size, glyphs, UNHINTED_GRAY);
                    };
                    let mut theirs = self.peer_round(Peer::Fontdue, subject, size, UNHINTED_GRAY);
                    let times = race(SPAN, &mut [&mut ours, &mut theirs]);
                    [0, 1].map(|side| times[side] / glyphs.len() as f64)
                };
                TEXT_SIZES.iter().map(case).collect()
            });
        }
    }

    fn compare_opening(&self) {
        self.row(
            "Unhinted gray, opening and 10 sizes, against fontdue",
            |subject| {
                let mut ours = || fill_ten_sizes(subject, UNHINTED_GRAY);
                let mut theirs = || {
                    let font = open_fontdue(subject);
                    TEN_SIZES
                        .iter()
                        .for_each(|&size| fill_fontdue(&font, size, &subject.glyphs));
                };
                let times = race(SPAN, &mut [&mut ours, &mut theirs]);
                vec![subject.per_glyph_of_ten_sizes(&times)]
            },
        );
        self.row(
            "Opening a file and drawing a first glyph, against FreeType",
            |subject| {
                let character = subject.characters[subject.characters.len() * 3 / 4];
                let mut ours = || {
                    let font = Font::open(&subject.path).unwrap();
                    let glyph = font.glyph(character).unwrap().0;
                    fill(&mut Rasterizer::new(), &font, 16, &[glyph], HINTED_GRAY);
                };
                let mut theirs = || {
                    let face = self.vertical.open(&subject.path);
                    face.fill(16, &[face.glyph(character)], RENDER);
                };
                let times = race(SPAN, &mut [&mut ours, &mut theirs]);
                vec![[times[0], times[1]]]
            },
        );
    }
}

pub fn run() {
    let bench = Bench::new(FONTS.map(Subject::new).into());
    let work = |hinting, target| Work { hinting, target };
    let (mono, lcd) = (Some(Target::Mono), Some(Target::Lcd));
    let freetype = &[Peer::FreeType];
    bench.compare(
        "Hint + gray, against FreeType",
        HINTED_GRAY,
        TEXT_SIZES,
        freetype,
    );
    bench.compare(
        "Hint + gray, against swash",
        HINTED_GRAY,
        TEXT_SIZES,
        &[Peer::Swash],
    );
    bench.compare(
        "Hint + gray, against skrifa and vello_cpu",
        HINTED_GRAY,
        TEXT_SIZES,
        &[Peer::Vello],
    );
    bench.compare(
        "Hinting alone, against FreeType",
        work(Hinting::Vertical, None),
        TEXT_SIZES,
        freetype,
    );
    bench.compare(
        "Hint + mono, against FreeType",
        work(Hinting::Full, mono),
        TEXT_SIZES,
        freetype,
    );
    bench.compare(
        "Hint + LCD, against FreeType",
        work(Hinting::Vertical, lcd),
        TEXT_SIZES,
        freetype,
    );
    bench.compare(
        "ClearType + LCD, against FreeType's LCD",
        work(Hinting::ClearType, lcd),
        TEXT_SIZES,
        freetype,
    );
    bench.compare_fontdue();
    let both = &[Peer::FreeType, Peer::Swash];
    bench.compare(
        "Unhinted gray at 96 and 512 px, against the faster of FreeType and swash",
        UNHINTED_GRAY,
        &[96, 512],
        both,
    );
    bench.compare_opening();

    let bench = Bench::new(OTHER_FONTS.map(Subject::long_run).into());
    bench.compare(
        "Hint + gray, long runs, against FreeType",
        HINTED_GRAY,
        TEXT_SIZES,
        freetype,
    );
    bench.compare_command();
}
