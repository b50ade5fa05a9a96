//! Covers a function's code with as few phrases as possible.

use super::phrases::{Kind, PHRASES, Word};
use crate::hint::opcode::{self, *};

/// An instruction, or one value of a push.
#[derive(Clone, Copy)]
pub(super) struct Token {
    word: Word,
    pub offset: usize,
    pub starts_instruction: bool,
}

pub(super) fn tokenize(body: &[u8]) -> Option<Vec<Token>> {
    let (mut tokens, mut ahead) = (Vec::with_capacity(body.len()), body);
    while let [opcode, rest @ ..] = ahead {
        let (offset, first) = (body.len() - ahead.len(), tokens.len());
        let mut add = |word| {
            tokens.push(Token {
                word,
                offset,
                starts_instruction: false,
            })
        };
        ahead = rest;
        if is_push(*opcode) {
            let values;
            (values, ahead) = opcode::operands(*opcode, rest)?;
            match values {
                Operands::Bytes(bytes) => bytes
                    .iter()
                    .for_each(|&byte| add(Word::Literal(byte.into()))),
                Operands::Words(words) => words
                    .iter()
                    .for_each(|&word| add(Word::Literal(i16::from_be_bytes(word)))),
            }
        } else {
            add(Word::Instruction(*opcode));
        }
        if let Some(token) = tokens.get_mut(first) {
            token.starts_instruction = true;
        }
    }
    Some(tokens)
}

/// Stands for the instruction of a phrase that only pushes.
const NO_INSTRUCTION: usize = 256;
/// The most pushes that come before a phrase's first instruction.
const LEADING_PUSHES: usize = 3;

const fn key(word: Word) -> usize {
    match word {
        Word::Instruction(opcode) | Word::Family(opcode) => family(opcode) as usize,
        _ => NO_INSTRUCTION,
    }
}

/// The phrases whose first instruction has this key.
fn phrases_with(instruction: usize) -> impl Iterator<Item = (Kind, &'static [Word])> {
    /// For each phrase, the next with the same key; and the first with each key.
    static CHAINS: ([u8; PHRASES.len()], [u8; 257]) = {
        let (mut next, mut first, mut index) = ([0; PHRASES.len()], [u8::MAX; 257], PHRASES.len());
        while index > 0 {
            index -= 1;
            let (words, mut word) = (PHRASES[index].1, 0);
            while word + 1 < words.len() && key(words[word]) == NO_INSTRUCTION {
                word += 1;
            }
            assert!(word <= LEADING_PUSHES);
            next[index] = first[key(words[word])];
            first[key(words[word])] = index as u8;
        }
        (next, first)
    };
    let mut index = CHAINS.1[instruction];
    std::iter::from_fn(move || {
        let phrase = *PHRASES.get(usize::from(index))?;
        index = CHAINS.0[usize::from(index)];
        Some(phrase)
    })
}

/// The phrase's constants, if `tokens` start with it.
fn match_phrase(words: &[Word], tokens: &[Token]) -> Option<[i16; 3]> {
    let mut constants = [None; 3];
    for (&word, token) in words.iter().zip(tokens.get(..words.len())?) {
        match (word, token.word) {
            (Word::Constant(slot), Word::Literal(value))
                if constants[slot].is_none_or(|earlier| earlier == value) =>
            {
                constants[slot] = Some(value)
            }
            (Word::Family(first), Word::Instruction(opcode)) if family(opcode) == first => {}
            (word, found) if word == found => {}
            _ => return None,
        }
    }
    Some(constants.map(Option::unwrap_or_default))
}

/// The best way to cover the tokens from one of them on.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    /// `None` for an EIF, which needs no operation.
    pub kind: Option<Kind>,
    pub constants: [i16; 3],
    pub tokens: usize,
    operations: usize,
}

/// Chooses phrases, from the end backward, so that there are as few operations as possible.
pub(super) fn choose(tokens: &[Token]) -> Vec<Choice> {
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
            Word::Instruction(ENDF) => Some(Kind::Return),
            Word::Instruction(ELSE) => Some(Kind::Else),
            Word::Instruction(JMPR | JROT | JROF) => Some(Kind::Jump),
            _ => Some(Kind::Single),
        };
        let mut keys = tokens[index..]
            .iter()
            .take(LEADING_PUSHES + 1)
            .map(|token| key(token.word));
        let instruction = keys.find(|&key| key != NO_INSTRUCTION);
        let phrases = instruction
            .into_iter()
            .chain([NO_INSTRUCTION])
            .flat_map(phrases_with)
            .filter_map(|(kind, words)| {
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
