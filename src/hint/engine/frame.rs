//! The code that is running, and where in it a fault arose.

use crate::hint::{
    HintError, HintFault, HintProgram, function::Function, library::Library, machine::Machine,
};

/// A program or a function that is running.
pub(in crate::hint) struct Frame<'a> {
    pub(super) library: &'a Library,
    pub(super) program: HintProgram,
    pub(super) code: &'a [u8],
    /// The offset of a function's ENDF.
    pub(super) end: Option<usize>,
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

    pub(super) fn of(library: &'a Library, function: &Function) -> Self {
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
pub(in crate::hint) struct Exit {
    /// The number of values on the stack.
    pub depth: u32,
    /// The offset of a definition that the caller must carry out before it goes on.
    pub definition: Option<usize>,
}

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// Notes where a fault arose, unless a function further in already has.
    #[cold]
    pub(in crate::hint) fn fail(
        &mut self,
        frame: &Frame,
        fault: HintFault,
        offset: usize,
    ) -> HintFault {
        self.failure.get_or_insert(frame.error(fault, offset));
        fault
    }
}
