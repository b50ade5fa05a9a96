//! Translates a font's functions, once, into phrases with their branches resolved.

use std::sync::{
    OnceLock,
    atomic::{AtomicU32, Ordering},
};

use super::{
    choose::{Choice, choose, tokenize},
    phrases::Kind,
};
use crate::hint::{
    function::{Code, Function},
    opcode::{ELSE, IF, skip_branch},
};

/// Calls after which translating pays. A font that draws a few glyphs never does it.
const CALLS_BEFORE_TRANSLATING: u32 = 1500;
/// Resolving branches takes time in proportion to the square of a function's length.
const LONGEST_FUNCTION: u32 = 4096;
/// Operations are numbered in 16 bits, and there is at most one for each byte.
const MOST_CODE: u32 = u16::MAX as u32;

#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
pub(in crate::hint) struct Operation {
    pub kind: Kind,
    /// The last instruction, its offset in the function, and the function's place in `sources`.
    pub opcode: u8,
    offset: u16,
    source: u16,
    /// Its first word's place among the function's tokens.
    first_token: u16,
    pub constants: [i16; 3],
    /// Where a false IF or an ELSE leads, or the function's next run starts.
    pub target: u16,
}

/// What a call needs to know of a translated function.
#[derive(Clone, Copy, Debug)]
#[repr(align(8))]
pub(in crate::hint) struct Entry {
    pub start: u16,
    pub len: u16,
    pub is_idiom: bool,
}

/// What a jump or a fault needs to know of one.
#[derive(Debug)]
pub(in crate::hint) struct FunctionMap {
    pub function: Function,
    /// The operation that starts at each byte, as far as the ENDF.
    operations: Vec<Option<u16>>,
}

impl FunctionMap {
    pub fn operation_at(&self, offset: usize) -> Option<usize> {
        let operation = self
            .operations
            .get(offset.checked_sub(self.function.body.start)?)?;
        operation.map(usize::from)
    }

    pub fn last_operation(&self) -> usize {
        self.operation_at(self.function.body.end)
            .unwrap_or_default()
    }
}

#[derive(Debug, Default)]
pub(in crate::hint) struct Translated {
    pub operations: Vec<Operation>,
    /// By function number.
    entries: Vec<Option<Entry>>,
    sources: Vec<FunctionMap>,
}

impl Translated {
    #[inline(always)]
    pub fn entry(&self, number: i64) -> Option<Entry> {
        *self.entries.get(usize::try_from(number as u64).ok()?)?
    }

    /// An operation's function, and the offset of its last instruction in that function's program.
    #[inline]
    pub fn source(&self, operation: usize) -> (&FunctionMap, usize) {
        let Operation { source, offset, .. } = self.operations[operation];
        let source = &self.sources[usize::from(source)];
        (source, source.function.body.start + usize::from(offset))
    }

    /// The same for one word of a phrase.
    pub fn word_source(
        &self,
        code: &Code,
        operation: &Operation,
        word: usize,
    ) -> Option<(&FunctionMap, usize)> {
        let source = &self.sources[usize::from(operation.source)];
        let Function { program, body, .. } = &source.function;
        let tokens = tokenize(&code.of(*program)[body.clone()])?;
        let token = tokens.get(usize::from(operation.first_token) + word)?;
        Some((source, body.start + token.offset))
    }

    fn new(functions: &[Option<Function>], code: &Code) -> Self {
        let (mut translated, mut room) = (Self::default(), MOST_CODE);
        for function in functions {
            let fits = |function: &&Function| function.len() <= LONGEST_FUNCTION.min(room);
            let entry = function.as_ref().filter(fits).and_then(|function| {
                room -= function.len();
                translated.add(
                    function,
                    &code.of(function.program)[function.body.start..=function.body.end],
                )
            });
            translated.entries.push(entry);
        }
        translated
    }

    /// `body` has its ENDF. `None` for a function with a branch that leaves it.
    fn add(&mut self, function: &Function, body: &[u8]) -> Option<Entry> {
        let tokens = tokenize(body)?;
        let choices = choose(&tokens);
        let (start, source) = (self.operations.len(), self.sources.len() as u16);
        let (mut operations, mut starts) = (Vec::new(), vec![None; body.len()]);
        let mut index = 0;
        while let Some(first) = tokens.get(index) {
            let Choice {
                kind,
                constants,
                tokens: count,
                ..
            } = choices[index];
            let first_token = index as u16;
            index += count;
            if first.starts_instruction {
                starts[first.offset] = Some((start + operations.len()) as u16);
            }
            let offset = tokens[index - 1].offset;
            operations.extend(kind.map(|kind| Operation {
                kind,
                opcode: body[offset],
                offset: offset as u16,
                source,
                first_token,
                constants,
                target: start as u16,
            }));
        }
        // Where a phrase has taken in the ENDF, branches and jumps need one of their own.
        let last = *operations.last()?;
        if last.kind != Kind::Return {
            starts[body.len() - 1] = Some((start + operations.len()) as u16);
            operations.push(Operation {
                kind: Kind::Return,
                ..last
            });
        }
        for operation in &mut operations {
            if let opcode @ (IF | ELSE) = operation.opcode {
                let rest = skip_branch(&body[usize::from(operation.offset) + 1..], opcode == IF)?;
                operation.target = starts[body.len() - rest.len()]?;
            }
        }
        self.operations.extend(operations);
        self.sources.push(FunctionMap {
            function: function.clone(),
            operations: starts,
        });
        Some(Entry {
            start: start as u16,
            len: function.len() as u16,
            is_idiom: function.idiom.is_some(),
        })
    }
}

/// A library's translation, made when its functions have proved to be busy.
#[derive(Debug, Default)]
pub(in crate::hint) struct Translation {
    calls: AtomicU32,
    translated: OnceLock<Translated>,
    /// No second one is made, or a program could define and call by turns to waste time.
    was_discarded: bool,
}

/// A library is cloned only to be changed, so the translation stays behind.
impl Clone for Translation {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Translation {
    #[inline(always)]
    pub(in crate::hint) fn ready(&self) -> Option<&Translated> {
        self.translated.get()
    }

    pub(in crate::hint) fn count_calls(
        &self,
        functions: &[Option<Function>],
        code: &Code,
        times: u32,
    ) {
        if self.ready().is_none()
            && !self.was_discarded
            && self.calls.fetch_add(times, Ordering::Relaxed) >= CALLS_BEFORE_TRANSLATING
        {
            self.make(functions, code);
        }
    }

    /// For when a definition changes.
    pub(in crate::hint) fn discard(&mut self) {
        self.was_discarded |= self.translated.take().is_some();
    }

    pub(in crate::hint) fn make(&self, functions: &[Option<Function>], code: &Code) {
        self.translated
            .get_or_init(|| Translated::new(functions, code));
    }
}
