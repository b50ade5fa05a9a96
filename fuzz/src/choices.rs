//! A fuzzer's bytes, read as a series of decisions.

use gridfit::{GlyphOptions, Hinting, Target, Widths};

use super::support::Random;

/// Ends the text at the start of an input. No UTF-8 has this byte.
pub const END_OF_TEXT: u8 = 0xff;

/// The same inputs each time, of fewer than `bound` bytes.
pub fn random_inputs(count: usize, bound: usize) -> Vec<Vec<u8>> {
    let mut random = Random(1);
    let mut input = || Vec::from_iter((0..random.below(bound)).map(|_| random.below(256) as u8));
    (0..count).map(|_| input()).collect()
}

/// Random inputs that start with a text of some of the words.
pub fn random_texts(count: usize, words: &[&str]) -> Vec<Vec<u8>> {
    let with_text = |input: Vec<u8>| {
        let mut choices = Choices(&input);
        let text = choices.list(8, |choices| choices.pick(words)).concat();
        [text.as_bytes(), &[END_OF_TEXT], choices.0].concat()
    };
    let inputs = random_inputs(count, 300);
    inputs.into_iter().map(with_text).collect()
}

/// Gives zeros once the bytes run out, so zero is always the plainest choice.
pub struct Choices<'a>(pub &'a [u8]);

impl Choices<'_> {
    /// Text as it stands in the input, where a fuzzer's dictionary can add to it.
    pub fn text(&mut self) -> String {
        let mut parts = self.0.splitn(2, |&byte| byte == END_OF_TEXT);
        let text = parts.next().unwrap_or_default();
        self.0 = parts.next().unwrap_or_default();
        text.utf8_chunks().map(|chunk| chunk.valid()).collect()
    }

    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn word(&mut self) -> i16 {
        i16::from_be_bytes([self.byte(), self.byte()])
    }

    /// A number below `bound`, which is at most 256.
    pub fn below(&mut self, bound: usize) -> usize {
        usize::from(self.byte()) % bound
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub fn pick<T: Clone>(&mut self, values: &[T]) -> T {
        values[self.below(values.len())].clone()
    }

    /// Fewer than `bound` things.
    pub fn list<T>(&mut self, bound: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.below(bound)).map(|_| make(self)).collect()
    }

    /// Usually a multiple of `step` on a coarse grid, where edges meet and overlap exactly.
    pub fn coordinate(&mut self, step: i16) -> i16 {
        match self.byte() {
            byte @ ..200 => i16::from(byte % 9) * step,
            200..240 => self.word() % (8 * step),
            240..254 => self.pick(&[1, -1]) + self.below(9) as i16 * step,
            254 => self.pick(&[i16::MIN, i16::MAX]),
            255 => self.word(),
        }
    }

    /// Usually one of `usual`; otherwise an extreme, or any bits at all.
    pub fn float(&mut self, usual: &[f32]) -> f32 {
        const EXTREMES: [f32; 7] = [
            0.0,
            1e-30,
            1.0 / 64.0,
            65535.0,
            16e6,
            f32::MAX,
            f32::INFINITY,
        ];
        match self.byte() {
            byte @ ..232 => usual[usize::from(byte) % usual.len()],
            232..250 => self.pick(usual) + f32::from(self.word()) / 32768.0,
            250..254 => self.pick(&EXTREMES) * self.pick(&[1.0, -1.0]),
            254 => f32::NAN,
            255 => f32::from_be_bytes([(); 4].map(|()| self.byte())),
        }
    }

    pub fn matrix(&mut self) -> [f32; 4] {
        match self.below(8) {
            0..5 => [1.0, 0.0, 0.0, 1.0],
            5 => self.pick(&[[0.8, 0.6, -0.6, 0.8], [0.0, 1.0, -1.0, 0.0]]),
            _ => [(); 4].map(|()| self.float(&[1.0, 0.0, -1.0, 0.5, 1.75, 1e-3])),
        }
    }

    pub fn options(&mut self) -> GlyphOptions {
        GlyphOptions::new()
            .with_hinting(self.pick(&HINTINGS))
            .with_target(self.pick(&TARGETS))
            .with_widths(self.pick(&[Widths::Subpixel, Widths::Natural, Widths::Compatible]))
            .with_synthetic_bold(self.one_in(6))
            .with_synthetic_oblique(self.one_in(6))
            .with_pixel_aspect(self.float(&[1.0, 1.0, 1.0, 2.0, 0.75]))
            .with_engine_compensation(self.float(&[0.0, 0.0, 0.25]))
            .with_transform(self.matrix())
    }
}

const HINTINGS: [Hinting; 5] = [
    Hinting::Full,
    Hinting::Vertical,
    Hinting::ClearType,
    Hinting::None,
    Hinting::Auto,
];

const TARGETS: [Target; 6] = [
    Target::Gray,
    Target::Mono,
    Target::Lcd,
    Target::LcdBgr,
    Target::LcdVertical,
    Target::LcdVerticalBgr,
];
