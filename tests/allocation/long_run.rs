//! A game whose text never repeats and never rests, for many frames.

use std::collections::VecDeque;

use gridfit::{
    Color, EditCommand, Editor, EditorOptions, Font, Fonts, Item, Layout, Markup, Movement,
    RenderOptions, Triangulator,
};

use crate::{meter, support::Random};

const SIZE: [u32; 2] = [128, 64];
const LABELS: usize = 6;

struct Game {
    fonts: Fonts,
    random: Random,
    /// With the frames in which they appeared.
    labels: VecDeque<(usize, Layout)>,
    editor: Editor,
}

impl Game {
    fn new() -> Self {
        Self {
            fonts: Fonts::from(Font::from_bytes(dejavu::sans::regular()).unwrap()),
            random: Random(1),
            labels: VecDeque::new(),
            editor: Editor::new("", EditorOptions::new().with_box(120.0, 24.0)),
        }
    }

    fn letter(&mut self) -> char {
        let first = [0x41, 0x100, 0x410, 0x628, 0x2190, 0x4e00][self.random.below(6)];
        char::from_u32(first + self.random.below(26) as u32).unwrap()
    }

    /// A new string, in a size, colour and effect that have hardly been seen before.
    fn label(&mut self, frame: usize) -> Layout {
        let [size, width] = [12.0, 2.0].map(|most| most * self.random.below(9999) as f32 / 9999.0);
        let color = format!("#{:06x}", self.random.below(1 << 24));
        let effect = match self.random.below(8) {
            0 => format!("<outline={width},{color}>"),
            1 => format!("<shadow=1,1,{width}>"),
            2 => format!("<glow={width}><u>"),
            3 => format!("<gradient=red,{color}>"),
            4 => format!("<wave={width}>"),
            5 => "<pulse><rainbow>".into(),
            6 => format!("<ruby={frame}><lang=x{frame}>"),
            _ => format!("<link={frame}><weight={}>", 1 + frame % 999),
        };
        let source = format!("<size={}><color={color}>{effect}{{name}}", 6.0 + size);
        let name = format!("{}{}", self.letter(), frame % 100);
        let text = Markup::new().fill(&source, &[("name", &name)]).unwrap();
        self.fonts.layout(&text).unwrap()
    }

    fn type_a_key(&mut self) {
        let command = match self.random.below(16) {
            _ if self.editor.len() > 200 => EditCommand::Delete(Movement::Start),
            0 => EditCommand::Backspace,
            1 => EditCommand::Undo,
            2 => EditCommand::Select(Movement::Left),
            3 => EditCommand::Move(Movement::End),
            4 => EditCommand::Preedit {
                text: self.letter().into(),
                cursor: None,
            },
            5 => EditCommand::Insert("\n".into()),
            _ => EditCommand::Paste(self.letter().into()),
        };
        self.editor.apply(&mut self.fonts, command).unwrap();
    }

    fn frame(&mut self, frame: usize, draw: &mut impl FnMut(&[Item])) {
        let label = self.label(frame);
        self.labels.push_front((frame, label));
        self.labels.truncate(LABELS);
        self.type_a_key();
        let view = self.editor.view(&mut self.fonts).unwrap();
        let labels = self.labels.iter().map(|(born, layout)| {
            let age = (frame - born) as f32;
            let item = Item::new(layout).with_time(frame as f32 / 60.0);
            let item = match born % 4 {
                0 => item
                    .with_smooth(true)
                    .with_zoom(1.0 + 0.05 * age)
                    .with_rotation(0.1 * age),
                1 => item.with_tint(Color::rgba(255, 255, 255, 255 - 30 * age as u8)),
                2 => item.with_reveal(0.7 * age),
                _ => item,
            };
            item.at((born % 90) as f32, 30.0 - 1.3 * age)
        });
        let editor = view.items(4.0, 40.0).chain(view.caret_item(4.0, 40.0));
        draw(&Vec::from_iter(labels.chain(editor)));
    }
}

/// Plays ten rounds, and fails if the last four hold more memory than the four before them. Caches
/// fill and empty, so it compares means.
fn play(frames: usize, mut draw: impl FnMut(&[Item]), after_round: impl Fn(usize, usize)) {
    let (mut game, before, mut means) = (Game::new(), meter::live_bytes(), [0; 10]);
    for (round, mean) in means.iter_mut().enumerate() {
        let (end, mut peak) = ((round + 1) * frames / 10, 0);
        for frame in round * frames / 10..end {
            game.frame(frame, &mut draw);
            let held = meter::live_bytes().saturating_sub(before);
            (*mean, peak) = (*mean + held / (frames / 10), peak.max(held));
        }
        after_round(end, peak);
    }
    let [early, late] = [&means[2..6], &means[6..]].map(|part| part.iter().sum::<usize>());
    assert!(late <= early + early / 10, "{means:?}");
}

fn on_triangles(frames: usize, options: RenderOptions, after_round: impl Fn(usize, usize)) {
    let _turn = meter::turn();
    let mut triangulator = Triangulator::with_options(options);
    let draw =
        |items: &[Item]| assert!(triangulator.prepare(SIZE, items).unwrap().ranges().len() > 0);
    play(frames, draw, after_round);
    assert_eq!(triangulator.stats().failed, 0);
}

#[cfg(feature = "gpu")]
fn on_the_renderer(frames: usize, options: RenderOptions, after_round: impl Fn(usize, usize)) {
    let _turn = meter::turn();
    let mut screen = crate::device::Screen::new(SIZE, options);
    play(frames, |items| screen.draw(items), after_round);
    assert_eq!(screen.renderer.stats().failed, 0);
    assert!(screen.pixels().iter().any(|&level| level > 0));
}

/// An atlas that fills within a short run.
fn small() -> RenderOptions {
    RenderOptions::new().with_budget(256 << 10)
}

fn report(frames: usize, peak: usize) {
    let [heap, resident] = [peak as f64, meter::resident_bytes()].map(|bytes| bytes / 1048576.0);
    println!("{frames:7} frames: at most {heap:6.2} MiB on the heap, {resident:6.1} MiB resident");
}

#[test]
fn the_heap_levels_off_on_triangles() {
    on_triangles(4000, small(), |_, _| ());
}

#[cfg(feature = "gpu")]
#[test]
fn the_heap_levels_off_on_the_renderer() {
    on_the_renderer(3000, small(), |_, _| ());
}

#[test]
#[ignore = "it takes minutes"]
fn hundred_thousand_frames_on_triangles() {
    on_triangles(100_000, RenderOptions::new(), report);
}

#[cfg(feature = "gpu")]
#[test]
#[ignore = "it takes minutes"]
fn hundred_thousand_frames_on_the_renderer() {
    on_the_renderer(100_000, RenderOptions::new(), report);
}
