//! Any sequence of calls to a renderer with a small atlas. Every frame must be a fresh one's.

use gridfit::{Color, Item, Rect, RenderOptions, Stats, Text};

use super::{choices::Choices, collection::with_fonts, scene::Label};

const MAX_LABELS: usize = 4;
const MAX_BATCHES: usize = 4;
/// More calls than any frame here has images.
pub const PATIENCE: usize = 2000;

/// What is drawn on.
#[derive(Clone, Copy, Debug)]
pub struct Screen {
    pub size: [u32; 2],
    pub scale_factor: Option<f32>,
}

/// A reader of the draw list. Only the wgpu renderer can trim, warm and hurry.
pub trait Reader {
    type Batch;
    /// How many levels filtered text may differ by, according to what was drawn before.
    const FILTERED_LEVELS: u8 = 0;
    /// The same for translucent text.
    const TRANSLUCENT_LEVELS: u8 = 0;

    /// One with these options that has drawn nothing.
    fn fresh(&self) -> Self;
    fn stats(&self) -> Stats;
    /// `is_alone` says that no earlier batch will be drawn again.
    fn prepare(&mut self, screen: Screen, items: &[Item], is_alone: bool) -> Self::Batch;
    /// Rows of RGBA.
    fn draw(&mut self, screen: Screen, batch: &Self::Batch) -> Vec<u8>;
    fn trim(&mut self) {}
    fn warm(&mut self, _: Screen, _: &[Item]) {}
    /// Prepares under a time budget, up to so many times, and gives the batch if it is final.
    fn hurry(&mut self, _: Screen, _: &[Item], _times: usize) -> Option<Self::Batch> {
        None
    }
}

pub fn options(choices: &mut Choices) -> RenderOptions {
    RenderOptions::new()
        .with_budget(choices.pick(&[0, 0, 128 << 10, 400 << 10, 1 << 20]))
        .with_hinting_limit(choices.pick(&[64.0, 64.0, 11.0, 200.0]))
        .with_compute(!choices.one_in(4))
}

/// A batch that may still be drawn, and what it must look like.
struct Kept<B> {
    batch: B,
    screen: Screen,
    expected: Vec<u8>,
    levels: u8,
    description: String,
}

struct Sequence<R: Reader> {
    reader: R,
    screen: Screen,
    labels: Vec<Label>,
    kept: Vec<Kept<R::Batch>>,
    inked: usize,
}

/// Returns how many frames with ink were compared.
pub fn run<R: Reader>(reader: R, choices: &mut Choices) -> usize {
    let mut sequence = Sequence {
        reader,
        screen: screen(choices),
        labels: vec![Label::new(choices)],
        kept: Vec::new(),
        inked: 0,
    };
    for _ in 0..choices.below(24) {
        sequence.step(choices);
    }
    (0..sequence.kept.len()).for_each(|index| sequence.check(index));
    sequence.inked
}

fn screen(choices: &mut Choices) -> Screen {
    Screen {
        size: choices.pick(&[[48, 32], [48, 32], [17, 40], [140, 12]]),
        scale_factor: choices.pick(&[None, None, None, Some(1.25)]),
    }
}

impl<R: Reader> Sequence<R> {
    fn step(&mut self, choices: &mut Choices) {
        let (label, screen) = (choices.below(self.labels.len()), self.screen);
        match choices.below(20) {
            0..4 => {
                self.labels[label].change(choices);
                self.frame(None, choices);
            }
            4 | 5 => self.frame(None, choices),
            6 => self.frame(Some(choices.pick(&[1, 3, PATIENCE])), choices),
            7 | 8 => self.labels[label].change(choices),
            9 => self.labels[label] = Label::new(choices),
            10 | 11 if self.labels.len() < MAX_LABELS => {
                self.labels.push(match choices.one_in(3) {
                    true => self.labels[label].clone(),
                    false => Label::new(choices),
                })
            }
            12 => self.screen = self::screen(choices),
            13 if !self.kept.is_empty() => {
                let index = choices.below(self.kept.len());
                self.check(index);
                self.kept.remove(index);
            }
            14 => self.reader.trim(),
            15 => self.reader.warm(screen, &[self.labels[label].item()]),
            // Caches forget after 2, 4, 8, 256 and 600 frames.
            16 => {
                let frames = choices.pick(&[1, 2, 3, 5, 9, 1, 2, 3, 5, 9, 260, 610]);
                (0..frames).for_each(|_| self.unchecked(&[]));
            }
            17 => {
                let labels = self.labels.clone();
                self.unchecked(&Vec::from_iter(labels.iter().map(Label::item)));
            }
            _ => self.crowd(choices),
        }
    }

    /// Prepares some of the labels. The batch is either drawn at once, or kept for later.
    fn frame(&mut self, hurried_times: Option<usize>, choices: &mut Choices) {
        let (screen, is_kept) = (self.screen, choices.one_in(3));
        let labels = &self.labels[choices.below(self.labels.len())..];
        let items = Vec::from_iter(labels.iter().map(Label::item));
        let hurried = hurried_times.map(|times| self.reader.hurry(screen, &items, times));
        let batch = match hurried {
            None => self.reader.prepare(screen, &items, self.kept.is_empty()),
            Some(Some(batch)) => batch,
            Some(None) => return,
        };
        let mut fresh = self.reader.fresh();
        let expected = fresh.prepare(screen, &items, true);
        let expected = fresh.draw(screen, &expected);
        // Past the limits of a batch, detail depends on what the atlas already has.
        if self.reader.stats().degraded + fresh.stats().degraded > 0 {
            return;
        }
        let levels = |label: &Label| match label {
            _ if label.may_be_filtered() => R::FILTERED_LEVELS,
            _ if label.is_translucent() => R::TRANSLUCENT_LEVELS,
            _ => 0,
        };
        self.kept.push(Kept {
            batch,
            screen,
            expected,
            levels: labels.iter().map(levels).max().unwrap_or(0),
            description: format!("{labels:?} on {screen:?}"),
        });
        if !is_kept || self.kept.len() > MAX_BATCHES {
            self.check(self.kept.len() - 1);
            self.kept.pop();
        }
    }

    fn check(&mut self, index: usize) {
        let kept = &self.kept[index];
        let pixels = self.reader.draw(kept.screen, &kept.batch);
        assert_eq!(pixels.len(), kept.expected.len());
        let is_wrong = |(a, b): (&u8, &u8)| a.abs_diff(*b) > kept.levels;
        if pixels != kept.expected
            && let Some(at) = pixels.iter().zip(&kept.expected).position(is_wrong)
        {
            let width = kept.screen.size[0] as usize;
            let [found, expected] = [&pixels, &kept.expected].map(|all| &all[at / 4 * 4..][..4]);
            let (x, y, description) = (at / 4 % width, at / 4 / width, &kept.description);
            panic!("({x}, {y}) is {found:?}, not {expected:?}, in {description}");
        }
        self.inked += usize::from(pixels[4..] != pixels[..pixels.len() - 4]);
    }

    fn unchecked(&mut self, items: &[Item]) {
        let screen = Screen {
            size: if items.is_empty() {
                [1, 1]
            } else {
                self.screen.size
            },
            ..self.screen
        };
        let batch = self.reader.prepare(screen, items, self.kept.is_empty());
        self.reader.draw(screen, &batch);
    }

    /// Fills about a page of the atlas, with glyphs that are quick to make and mostly clipped.
    fn crowd(&mut self, choices: &mut Choices) {
        let (family, string) = choices.pick(&[
            ("DejaVu Sans", "HEMNWKZXATVYLF#"),
            ("DejaVu Sans", "█▓■▲▼◆"),
            ("layers", "a"),
        ]);
        let size = 48.0 + choices.below(64) as f32 / 4.0;
        let text = Text::new(string).with_family(family).with_size(size);
        let layout = with_fonts(|fonts| fonts.layout(&text.with_color(Color::WHITE))).unwrap();
        let item = Item::new(&layout).at(-9.0, -30.0);
        self.unchecked(&[item.with_clip(Rect::new(0.0, 0.0, 2.0, 2.0))]);
    }
}
