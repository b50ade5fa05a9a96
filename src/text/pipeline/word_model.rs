//! Where words end in Thai, Lao, Khmer and Burmese, which put no spaces between them.
//!
//! The weights are ICU4X's, as `build/main.rs` packs them. Each script has two LSTMs, which read
//! the letters in opposite directions and vote on whether each begins, continues, ends or is a word.
//! Nothing here is fused or reordered, so every processor finds the same words.

use std::{ops::Range, sync::OnceLock};

use fearless_simd::{Level, dispatch, f32x16, prelude::*};

/// The numbers that stand for a letter.
const FEATURES: usize = 40;
/// The cells of memory in one LSTM.
const CELLS: usize = 27;
const LANES: usize = 16;
const BLOCKS: usize = CELLS.div_ceil(LANES);

/// For blocks of cells, the sums at the input, forget, candidate and output gates.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Gates([[[f32; LANES]; 4]; BLOCKS]);

/// For the beginning, the inside, the end and the whole of a word.
type Votes = [f32; 4];

/// [`Script::word_ends`], if words are to be found. The linker drops the weights from a program
/// that never names it.
pub(in crate::text) type WordFinder = Option<fn(Script, &[char], Range<usize>) -> Vec<usize>>;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::text) enum Script {
    Thai,
    Lao,
    Khmer,
    Burmese,
}

impl Script {
    pub fn of(letter: char) -> Option<Self> {
        match letter {
            '\u{e00}'..='\u{e7f}' => Some(Self::Thai),
            '\u{e80}'..='\u{eff}' => Some(Self::Lao),
            '\u{1780}'..='\u{17ff}' => Some(Self::Khmer),
            '\u{1000}'..='\u{109f}' | '\u{a9e0}'..='\u{a9ff}' | '\u{aa60}'..='\u{aa7f}' => {
                Some(Self::Burmese)
            }
            _ => None,
        }
    }

    /// The indices, of those `wanted`, of the letters in an unbroken run that end a word.
    pub fn word_ends(self, run: &[char], wanted: Range<usize>) -> Vec<usize> {
        let votes = self.model().votes(Level::new(), run, wanted.clone());
        let ends = |[begins, continues, ends, is]: Votes| ends > begins.max(continues).max(is);
        (wanted.zip(votes))
            .filter_map(move |(index, votes)| ends(votes).then_some(index))
            .collect()
    }

    fn model(self) -> &'static Model {
        static MODELS: [OnceLock<Box<Model>>; 4] = [const { OnceLock::new() }; 4];
        MODELS[self as usize].get_or_init(|| {
            Box::new(Model::unpack(match self {
                Self::Thai => include_bytes!(concat!(env!("OUT_DIR"), "/th")),
                Self::Lao => include_bytes!(concat!(env!("OUT_DIR"), "/lo")),
                Self::Khmer => include_bytes!(concat!(env!("OUT_DIR"), "/km")),
                Self::Burmese => include_bytes!(concat!(env!("OUT_DIR"), "/my")),
            }))
        })
    }
}

struct Model {
    /// In order. Any other letter has the index after the last.
    letters: Vec<u16>,
    forward: Lstm,
    backward: Lstm,
    bias: Votes,
}

struct Lstm {
    /// What each letter adds to the gates, with their bias.
    from_letters: Vec<Gates>,
    /// What the last output of each cell is multiplied by.
    from_cells: Vec<Gates>,
    to_votes: [Votes; CELLS],
}

impl Model {
    fn unpack(bytes: &[u8]) -> Self {
        let (letters, weights) = bytes[1..].split_at(2 * usize::from(bytes[0]));
        let letters = letters.as_chunks().0.iter().copied();
        let letters = Vec::from_iter(letters.map(u16::from_le_bytes));
        let (low, high) = weights.split_at(weights.len() / 2);
        let weights = Vec::from_iter(low.iter().zip(high).map(|(&low, &high)| {
            let size = f32::from(u16::from_le_bytes([low, high]) / 2) / 256.0;
            if low % 2 == 1 { -size } else { size }
        }));

        let (embedding, rest) = weights.split_at((letters.len() + 1) * FEATURES);
        let (forward, rest) = rest.split_at(4 * CELLS * (FEATURES + CELLS + 1));
        let (backward, rest) = rest.split_at(forward.len());
        let (to_votes, bias) = rest.split_at(2 * 4 * CELLS);
        Self {
            letters,
            forward: Lstm::new(embedding, forward, &to_votes[..4 * CELLS]),
            backward: Lstm::new(embedding, backward, &to_votes[4 * CELLS..]),
            bias: std::array::from_fn(|kind| bias[kind]),
        }
    }

    /// Each LSTM stops where it leaves the letters that are wanted.
    fn votes(&self, level: Level, run: &[char], wanted: Range<usize>) -> Vec<Votes> {
        let mut votes = vec![self.bias; wanted.len()];
        let row = |at: usize| {
            let found = self.letters.binary_search(&(run[at] as u16));
            found.unwrap_or(self.letters.len())
        };
        let rows = Vec::from_iter((0..wanted.end).map(row));
        self.forward.read(level, &rows, &mut votes);
        votes.reverse();
        let rows = Vec::from_iter((wanted.start..run.len()).rev().map(row));
        self.backward.read(level, &rows, &mut votes);
        votes.reverse();
        votes
    }
}

impl Lstm {
    /// Each tensor has a row for each cell of each gate.
    fn new(embedding: &[f32], tensors: &[f32], to_votes: &[f32]) -> Self {
        let (from_features, rest) = tensors.split_at(4 * CELLS * FEATURES);
        let (from_cells, bias) = rest.split_at(4 * CELLS * CELLS);
        let gates = |value: &dyn Fn(usize) -> f32| {
            let mut gates = Gates::default();
            for row in 0..4 * CELLS {
                let (gate, cell) = (row / CELLS, row % CELLS);
                gates.0[cell / LANES][gate][cell % LANES] = value(row);
            }
            gates
        };
        let letter = |features: &[f32]| {
            gates(&|row| {
                let terms = features.iter().zip(&from_features[row * FEATURES..]);
                terms.fold(bias[row], |sum, (feature, weight)| sum + feature * weight)
            })
        };
        let cell = |cell| gates(&|row| from_cells[row * CELLS + cell]);
        Self {
            from_letters: embedding.chunks(FEATURES).map(letter).collect(),
            from_cells: (0..CELLS).map(cell).collect(),
            to_votes: std::array::from_fn(|cell| {
                [0, 1, 2, 3].map(|kind| to_votes[kind * CELLS + cell])
            }),
        }
    }

    /// Reads letters, and adds its votes on the last of them.
    fn read(&self, level: Level, letters: &[usize], votes: &mut [Votes]) {
        let context = letters.len() - votes.len();
        let (mut memory, mut output) = ([[0.0; LANES]; BLOCKS], [[0.0; LANES]; BLOCKS]);
        for (index, &letter) in letters.iter().enumerate() {
            dispatch!(level, simd => self.step(simd, letter, &mut memory, &mut output));
            if let Some(index) = index.checked_sub(context) {
                for (output, weights) in output.as_flattened().iter().zip(&self.to_votes) {
                    for (vote, weight) in votes[index].iter_mut().zip(weights) {
                        *vote += output * weight;
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn step<S: Simd>(
        &self,
        simd: S,
        letter: usize,
        memory: &mut [[f32; LANES]; BLOCKS],
        output: &mut [[f32; LANES]; BLOCKS],
    ) {
        let last = *output;
        for block in 0..BLOCKS {
            let [a, b, c, d] = &self.from_letters[letter].0[block];
            let mut input = f32x16::load_array_ref(simd, a);
            let mut forget = f32x16::load_array_ref(simd, b);
            let mut candidate = f32x16::load_array_ref(simd, c);
            let mut shown = f32x16::load_array_ref(simd, d);
            for (&cell, weights) in last.as_flattened().iter().zip(&self.from_cells) {
                let [a, b, c, d] = &weights.0[block];
                input += f32x16::load_array_ref(simd, a) * cell;
                forget += f32x16::load_array_ref(simd, b) * cell;
                candidate += f32x16::load_array_ref(simd, c) * cell;
                shown += f32x16::load_array_ref(simd, d) * cell;
            }
            let kept = sigmoid(forget) * f32x16::load_array(simd, memory[block]);
            let held = kept + sigmoid(input) * tanh(candidate);
            memory[block] = held.to_array();
            output[block] = (sigmoid(shown) * tanh(held)).to_array();
        }
    }
}

/// A Padé approximant, cut off where it reaches 1. It is right to 1/10,000.
#[inline(always)]
fn tanh<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    let x = x.max(-4.97).min(4.97);
    let square = x * x;
    let above = ((square + 378.0) * square + 17_325.0) * square + 135_135.0;
    let below = ((square * 28.0 + 3150.0) * square + 62_370.0) * square + 135_135.0;
    x * above / below
}

#[inline(always)]
fn sigmoid<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    tanh(x * 0.5) * 0.5 + 0.5
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn votes_are_the_same_without_simd_and_for_any_part_of_a_run() {
        let run = Vec::from_iter("ภาษาไทยเขียนติดกันโดยไม่เว้นวรรคระหว่างคำ".chars());
        let model = Script::Thai.model();
        let all = model.votes(Level::baseline(), &run, 0..run.len());
        assert_eq!(model.votes(Level::new(), &run, 9..20), all[9..20]);
        let ends = Script::Thai.word_ends(&run, 0..18);
        assert_eq!(ends, [3, 6, 11, 17]);
    }
}
