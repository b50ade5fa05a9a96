//! Running code: dispatch, calls and jumps.
//!
//! Glyph programs run about once each, so `bytes` interprets them as they are. It is also the
//! reference for `translated`, which runs a font's functions once they have proved to be busy.

mod bytes;
mod calls;
mod choose;
mod dispatch;
mod phrases;
mod translate;
mod translated;

use super::{
    HintError, HintFault, HintProgram,
    machine::Machine,
    program::{Function, Library},
};
#[cfg(test)]
pub(super) use phrases::{PHRASES, Word};
pub(super) use translate::Translation;
pub(super) use translated::Activation;

/// A program or a function that is running.
pub(super) struct Frame<'a> {
    library: &'a Library,
    program: HintProgram,
    code: &'a [u8],
    /// The offset of a function's ENDF.
    end: Option<usize>,
}

impl<'a> Frame<'a> {
    #[inline]
    pub fn top(library: &'a Library, program: HintProgram, code: &'a [u8]) -> Self {
        Self {
            library,
            program,
            code,
            end: None,
        }
    }

    fn of(library: &'a Library, function: &Function) -> Self {
        let program = function.program;
        Self {
            library,
            program,
            code: library.code(program),
            end: Some(function.body.end),
        }
    }

    pub fn error(&self, fault: HintFault, offset: usize) -> HintError {
        HintError {
            fault,
            program: self.program,
            offset,
            opcode: self.code.get(offset).copied(),
        }
    }
}

/// How a frame ended.
pub(super) struct Exit {
    /// The number of values on the stack.
    pub depth: u32,
    /// The offset of a definition that the caller must carry out before it goes on.
    pub definition: Option<usize>,
}

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// Notes where a fault arose, unless a function further in already has.
    #[cold]
    pub(super) fn fail(&mut self, frame: &Frame, fault: HintFault, offset: usize) -> HintFault {
        self.failure.get_or_insert(frame.error(fault, offset));
        fault
    }
}
