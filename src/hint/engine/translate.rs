//! Translates a function, once for each font, into phrases with their branches resolved.

use std::sync::{
    OnceLock,
    atomic::{AtomicU32, Ordering},
};

use super::phrases::{Kind, PHRASES, Word};
use crate::hint::{
    opcode::{self, *},
    program::{Function, Library},
};

/// Calls after which translating a function pays. A font that draws one glyph never does it.
const CALLS_BEFORE_TRANSLATING: u32 = 48;
/// Longer pushes stay in the code.
const LONGEST_SPLIT_PUSH: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Operation {
    pub kind: Kind,
    /// The last instruction, and its offset in the function.
    pub opcode: u8,
    pub offset: u16,
    pub constants: [i16; 3],
    /// Where a false IF or an ELSE leads.
    pub target: u16,
}

#[derive(Debug)]
pub(super) struct Translated {
    pub operations: Vec<Operation>,
    /// The operation that starts at each offset. A jump to any other goes on in the bytecode.
    pub entries: Vec<Option<u16>>,
}

/// A function's translation, made when it has proved to be busy.
#[derive(Debug, Default)]
pub(in crate::hint) struct Translation {
    calls: AtomicU32,
    translated: OnceLock<Option<Translated>>,
}

impl Clone for Translation {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Translation {
    #[inline(always)]
    pub(super) fn get(&self, library: &Library, function: &Function) -> Option<&Translated> {
        match self.translated.get() {
            Some(translated) => translated.as_ref(),
            None => self.count_call(library, function),
        }
    }

    #[inline(always)]
    pub(super) fn ready(&self) -> Option<&Translated> {
        self.translated.get()?.as_ref()
    }

    #[inline(never)]
    fn count_call(&self, library: &Library, function: &Function) -> Option<&Translated> {
        let body = &library.code(function.program)[function.body.clone()];
        let is_busy = self.calls.fetch_add(1, Ordering::Relaxed) >= CALLS_BEFORE_TRANSLATING;
        is_busy.then(|| self.translated.get_or_init(|| translate(body)).as_ref())?
    }

    #[cfg(test)]
    pub(in crate::hint) fn hurry(&self) {
        self.calls
            .store(CALLS_BEFORE_TRANSLATING, Ordering::Relaxed);
    }
}

/// An instruction, or one value of a push.
#[derive(Clone, Copy)]
struct Token {
    word: Word,
    offset: usize,
    starts_instruction: bool,
}

fn tokenize(body: &[u8]) -> Option<Vec<Token>> {
    let (mut tokens, mut offset) = (Vec::with_capacity(body.len()), 0);
    while offset < body.len() {
        let (opcode, next) = opcode::read(body, offset)?;
        let values: Vec<i16> = match is_push(opcode)
            .then(|| opcode::operands(body, offset, opcode))
            .flatten()
        {
            Some((Operands::Bytes(bytes), _)) => bytes.iter().map(|&byte| byte.into()).collect(),
            Some((Operands::Words(words), _)) => {
                words.iter().map(|&word| i16::from_be_bytes(word)).collect()
            }
            None => Vec::new(),
        };
        if (1..=LONGEST_SPLIT_PUSH).contains(&values.len()) {
            let token = |(index, &value)| Token {
                word: Word::Literal(value),
                offset,
                starts_instruction: index == 0,
            };
            tokens.extend(values.iter().enumerate().map(token));
        } else {
            tokens.push(Token {
                word: Word::Instruction(opcode),
                offset,
                starts_instruction: true,
            });
        }
        offset = next;
    }
    Some(tokens)
}

/// The phrases that may start with a word.
fn phrases_from(word: Word) -> impl Iterator<Item = (Kind, &'static [Word])> {
    const fn key(word: Word) -> usize {
        match word {
            Word::Instruction(opcode) | Word::Family(opcode) => family(opcode) as usize,
            _ => 256,
        }
    }
    /// For each phrase, the next with the same first word; and the first with each word.
    static CHAINS: ([u8; PHRASES.len()], [u8; 257]) = {
        let (mut next, mut first, mut index) = ([0; PHRASES.len()], [u8::MAX; 257], PHRASES.len());
        while index > 0 {
            index -= 1;
            next[index] = first[key(PHRASES[index].1[0])];
            first[key(PHRASES[index].1[0])] = index as u8;
        }
        (next, first)
    };
    let mut index = CHAINS.1[key(word)];
    std::iter::from_fn(move || {
        let phrase = *PHRASES.get(usize::from(index))?;
        index = CHAINS.0[usize::from(index)];
        Some(phrase)
    })
}

/// The phrase's constants, if `tokens` start with it.
fn match_phrase(words: &[Word], tokens: &[Token]) -> Option<[i16; 3]> {
    let mut constants = [0; 3];
    for (&word, token) in words.iter().zip(tokens.get(..words.len())?) {
        match (word, token.word) {
            (Word::Constant(slot), Word::Literal(value)) => constants[slot] = value,
            (Word::Family(first), Word::Instruction(opcode)) if family(opcode) == first => {}
            (word, found) if word == found => {}
            _ => return None,
        }
    }
    Some(constants)
}

/// The best way to cover the tokens from one of them on.
#[derive(Clone, Copy)]
struct Choice {
    /// `None` for an EIF, which needs no operation.
    kind: Option<Kind>,
    constants: [i16; 3],
    tokens: usize,
    operations: usize,
}

/// Chooses phrases, from the end backward, so that there are as few operations as possible.
fn choose(tokens: &[Token]) -> Vec<Choice> {
    let end = Choice {
        kind: None,
        constants: [0; 3],
        tokens: 1,
        operations: 0,
    };
    let mut choices = vec![end; tokens.len() + 1];
    for (index, token) in tokens.iter().enumerate().rev() {
        let alone = match token.word {
            Word::Instruction(EIF) => None,
            Word::Instruction(ELSE) => Some(Kind::Else),
            Word::Instruction(JMPR | JROT | JROF) => Some(Kind::Bytes),
            Word::Instruction(opcode) if is_push(opcode) => Some(Kind::Bytes),
            _ => Some(Kind::Single),
        };
        let phrases = phrases_from(token.word).filter_map(|(kind, words)| {
            Some((
                Some(kind),
                match_phrase(words, &tokens[index..])?,
                words.len(),
            ))
        });
        let candidates = phrases
            .chain([(alone, [0; 3], 1)])
            .map(|(kind, constants, tokens)| {
                let operations = choices[index + tokens].operations + usize::from(kind.is_some());
                Choice {
                    kind,
                    constants,
                    tokens,
                    operations,
                }
            });
        // The first of equals is kept, so a phrase is preferred to a lone instruction.
        choices[index] = candidates
            .min_by_key(|choice| choice.operations)
            .unwrap_or(end);
    }
    choices
}

/// `None` for a function too long to number, or with a branch that leaves it.
fn translate(body: &[u8]) -> Option<Translated> {
    // Skipping a branch takes time in proportion to the function's length.
    const LONGEST_BODY: usize = 4096;
    let tokens = tokenize(body).filter(|_| body.len() <= LONGEST_BODY)?;
    let choices = choose(&tokens);
    let (mut operations, mut entries) = (Vec::new(), vec![None; body.len() + 1]);
    let mut index = 0;
    while let Some(first) = tokens.get(index) {
        let Choice {
            kind,
            constants,
            tokens: count,
            ..
        } = choices[index];
        index += count;
        if first.starts_instruction {
            entries[first.offset] = Some(operations.len() as u16);
        }
        let offset = tokens[index - 1].offset;
        operations.extend(kind.map(|kind| Operation {
            kind,
            opcode: body[offset],
            offset: offset as u16,
            constants,
            target: 0,
        }));
    }
    entries[body.len()] = Some(operations.len() as u16);
    operations.push(Operation {
        kind: Kind::Return,
        opcode: ENDF,
        offset: body.len() as u16,
        constants: [0; 3],
        target: 0,
    });
    for operation in &mut operations {
        if let opcode @ (IF | ELSE) = operation.opcode {
            operation.target =
                entries[skip_branch(body, usize::from(operation.offset) + 1, opcode == IF)?]?;
        }
    }
    Some(Translated {
        operations,
        entries,
    })
}
