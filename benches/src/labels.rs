//! A game's frames: thousands of short labels at 12 px, beside glyphon where it can draw them.

use std::time::Instant;

use glyphon::{Attrs, Buffer, Family, FontSystem, Metrics, Shaping};
use gridfit::{Color, Font, Fonts, Item, Layout, Markup, Text};

use crate::{
    corpus::{cjk_font, ideographs},
    frames::{Ours, ROUNDS, SCREEN, Table, Theirs, Times, alone, area, font_system},
    measure::thread_time,
};

const LABELS: usize = 2000;
const TAGS_IN_3D: usize = 5000;
const SIZE: f32 = 12.0;
/// For frames that take a software GPU seconds.
const SLOW_ROUNDS: usize = 7;

/// A number from 0 to 1 that is the same in every run.
fn chance(label: usize, aspect: u32) -> f32 {
    let mixed = (label as u32 * 8 + aspect + 1).wrapping_mul(0x9e37_79b9);
    ((mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b) >> 8) as f32 / (1 << 24) as f32
}

/// Where each label is in a frame. Each goes its own way.
pub fn places(frame: usize) -> Vec<[f32; 2]> {
    let along = |label, axis: usize| {
        let (room, aspect) = (SCREEN[axis] as f32 - 100.0, axis as u32);
        let speed = 6.0 * chance(label, 2 + aspect) - 3.0;
        (room * chance(label, aspect) + speed * frame as f32).rem_euclid(room)
    };
    Vec::from_iter((0..LABELS).map(|label| [along(label, 0), along(label, 1)]))
}

pub fn names() -> Vec<String> {
    Vec::from_iter((0..LABELS).map(|label| format!("Goblin {}", 1000 + label)))
}

pub fn numbers(frame: usize) -> Vec<String> {
    let number = |label| 10_000 + (89_999.0 * chance(label + LABELS * frame, 4)) as u32;
    Vec::from_iter((0..LABELS).map(|label| number(label).to_string()))
}

pub fn lay_out(fonts: &mut Fonts, string: &str) -> Layout {
    let text = Text::new(string).with_size(SIZE).with_color(Color::WHITE);
    fonts.layout(&text).expect("a layout")
}

pub fn at<'a>(layouts: &'a [Layout], places: &'a [[f32; 2]]) -> impl Iterator<Item = Item<'a>> {
    let placed = layouts.iter().zip(places);
    placed.map(|(layout, &[x, y])| Item::new(layout).at(x, y))
}

/// Runs a frame after the layout that it needs, and counts both.
pub fn with_layout<T>(
    state: &mut T,
    layout: impl FnOnce(&mut T),
    frame: impl FnOnce(&mut T) -> Times,
) -> Times {
    let (start, before) = (Instant::now(), thread_time());
    layout(state);
    let (cpu, clock) = (thread_time() - before, start.elapsed().as_secs_f64());
    let times = frame(state);
    Times {
        cpu: cpu + times.cpu,
        frame: clock + times.frame,
        ..times
    }
}

/// The peer's labels, which keep their buffers as a game would.
pub struct Buffers {
    pub fonts: FontSystem,
    family: String,
    pub buffers: Vec<Buffer>,
}

impl Buffers {
    pub fn new() -> Self {
        let (mut fonts, family) = font_system(dejavu::sans::regular());
        let buffer = |_| Buffer::new(&mut fonts, Metrics::new(SIZE, 14.0));
        Self {
            buffers: Vec::from_iter((0..LABELS).map(buffer)),
            fonts,
            family,
        }
    }

    pub fn set(&mut self, strings: &[String]) {
        let attrs = Attrs::new().family(Family::Name(&self.family));
        for (buffer, string) in self.buffers.iter_mut().zip(strings) {
            buffer.set_text(string, &attrs, Shaping::Advanced, None);
            buffer.shape_until_scroll(&mut self.fonts, false);
        }
    }

    fn frame(&mut self, theirs: &mut Theirs, places: &[[f32; 2]]) -> Option<Times> {
        let placed = self.buffers.iter().zip(places);
        theirs.frame(
            &mut self.fonts,
            placed.map(|(buffer, &place)| area(buffer, 1.0, place)),
        )
    }
}

/// A sign that stands somewhere before a camera that drifts sideways, turned its own way.
pub fn sign(label: usize, frame: usize) -> [[f32; 4]; 4] {
    const METRES_PER_PIXEL: f32 = 0.03;
    let distance = 12.0 + 40.0 * chance(label, 0);
    let x = distance * (1.7 * chance(label, 1) - 0.9) + 0.02 * frame as f32;
    let y = distance * (chance(label, 2) - 0.5);
    let (sin, cos) = (2.0 * chance(label, 3) - 1.0).sin_cos();
    let project = |[x, y, z]: [f32; 3], near: f32| [x, y * 16.0 / 9.0, z - near, z];
    [
        project([cos * METRES_PER_PIXEL, 0.0, sin * METRES_PER_PIXEL], 0.0),
        project([0.0, -METRES_PER_PIXEL, 0.0], 0.0),
        [0.0; 4],
        project([x, y, distance], 0.1),
    ]
}

fn effects(ours: &mut Ours, fonts: &mut Fonts) {
    let layouts = Vec::from_iter(numbers(0).iter().map(|number| lay_out(fonts, number)));
    type Change = for<'a> fn(Item<'a>, f32) -> Item<'a>;
    let changes: [(&str, Change); 3] = [
        ("still", |item, _| item),
        ("smooth, popping and tilted", |item, age| {
            item.with_smooth(true)
                .with_zoom(0.6 + age)
                .with_rotation(age - 0.5)
        }),
        ("fading", |item, age| {
            item.with_tint(Color::rgba(255, 255, 255, (254.0 * age) as u8))
        }),
    ];
    let places = places(0);
    for (name, change) in changes {
        alone(
            &format!("2,000 outlined numbers, {name}"),
            SLOW_ROUNDS,
            |frame| {
                let ages =
                    (0..LABELS).map(|label| (chance(label, 5) + frame as f32 / 60.0).fract());
                let ages = Vec::from_iter(ages);
                let items = at(&layouts, &places).map(|item| item.with_outline(1.0, Color::BLACK));
                ours.frame(items.zip(ages).map(|(item, age)| change(item, age)))
            },
        );
    }
}

fn animation(ours: &mut Ours, fonts: &mut Fonts) {
    let source = format!(
        "<wave><pulse><rainbow>{}",
        "Abracadabra, hocus-pocus!".repeat(87)
    );
    let text = Markup::new()
        .parse(&source)
        .expect("markup")
        .with_size(SIZE)
        .with_width(1800.0);
    let layout = fonts.layout(&text).expect("a layout");
    let item = |frame: usize| Item::new(&layout).at(20.0, 20.0 + frame as f32);
    alone("2,000 glyphs in one text, moving", ROUNDS, |frame| {
        ours.frame([item(frame)])
    });
    alone(
        "The same, each with a wave, a pulse and a rainbow",
        ROUNDS,
        |frame| ours.frame([item(frame).with_time(frame as f32 / 60.0)]),
    );
}

fn scenes(ours: &mut Ours, fonts: &mut Fonts) {
    let frame = |ours: &mut Ours, layouts: &[Layout], frame: usize, width: f32| {
        let matrices = Vec::from_iter((0..layouts.len()).map(|label| sign(label, frame)));
        let signs = layouts.iter().zip(&matrices);
        ours.frame(signs.map(|(layout, &matrix)| {
            Item::new(layout)
                .with_outline(width, Color::BLACK)
                .with_matrix(matrix)
        }))
    };
    let names = (0..TAGS_IN_3D).map(|label| lay_out(fonts, &format!("Goblin {label}")));
    let names = Vec::from_iter(names);
    alone("5,000 name tags in 3D", SLOW_ROUNDS, |round| {
        frame(ours, &names, round, 0.0)
    });

    let Some(signs) = cjk_font().map(cjk_signs) else {
        return;
    };
    alone("5,000 outlined CJK tags in 3D, first frame", 5, |_| {
        ours.renderer.trim();
        frame(ours, &signs, 0, 1.0)
    });
}

/// Tags of four ideographs, from among 2,000.
pub fn cjk_signs(font: &'static [u8]) -> Vec<Layout> {
    let font = Font::from_bytes(font).expect("a font");
    let ideographs = Vec::from_iter(ideographs(&font).take(2000));
    let mut fonts = Fonts::from(font);
    Vec::from_iter((0..TAGS_IN_3D).map(|label| {
        let ideograph = |aspect| ideographs[(2000.0 * chance(label, aspect)) as usize];
        lay_out(&mut fonts, &String::from_iter((4..8).map(ideograph)))
    }))
}

pub fn run() {
    let (mut ours, mut theirs) = (Ours::new(), Theirs::new());
    let mut fonts = Fonts::from(Font::embedded());
    let mut buffers = Buffers::new();
    let table = Table::beside("Labels", &ours, &theirs);

    let names = names();
    let mut layouts = Vec::from_iter(names.iter().map(|name| lay_out(&mut fonts, name)));
    buffers.set(&names);
    table
        .compare("2,000 name tags, moving", ROUNDS, |frame| {
            let places = places(frame);
            (
                ours.frame(at(&layouts, &places)),
                buffers.frame(&mut theirs, &places),
            )
        })
        .add_to_chart();
    table
        .compare("2,000 new numbers, with layout", ROUNDS, |frame| {
            let (places, numbers) = (places(frame), numbers(frame));
            let lay_out_all = |layouts: &mut Vec<Layout>| {
                for (layout, number) in layouts.iter_mut().zip(&numbers) {
                    *layout = lay_out(&mut fonts, number);
                }
            };
            let draw_theirs =
                |buffers: &mut Buffers| buffers.frame(&mut theirs, &places).expect("room");
            (
                with_layout(&mut layouts, lay_out_all, |layouts| {
                    ours.frame(at(layouts, &places))
                }),
                Some(with_layout(
                    &mut buffers,
                    |buffers| buffers.set(&numbers),
                    draw_theirs,
                )),
            )
        })
        .add_to_chart();
    effects(&mut ours, &mut fonts);
    animation(&mut ours, &mut fonts);
    scenes(&mut ours, &mut fonts);
    // On GL each version of wgpu would close the display that they share.
    std::mem::forget(theirs);
}
