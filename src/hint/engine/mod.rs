//! Running code: dispatch, calls and jumps.
//!
//! Glyph programs run about once each, so `bytes` interprets them as they are. It is also the
//! reference for `translated`, which runs the functions that a font calls again and again.

mod bytes;
mod dispatch;
mod phrases;
mod translate;
mod translated;

use super::{
    HintError, HintFault, HintProgram,
    machine::Machine,
    opcode::{self, CALL, JMPR, JROF, Operands},
    program::{Function, Library},
    stack::{Stack, Step},
};
#[cfg(test)]
pub(super) use phrases::{PHRASES, Word};
pub(super) use translate::Translation;

const MAX_CALL_DEPTH: u32 = 32;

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
    pub depth: usize,
    /// The offset of a definition that the caller must carry out before it goes on.
    pub definition: Option<usize>,
}

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// Notes where a fault arose, unless a function further in already has.
    #[cold]
    fn fail(&mut self, frame: &Frame, fault: HintFault, offset: usize) -> HintFault {
        self.failure.get_or_insert(frame.error(fault, offset));
        fault
    }

    /// Takes the arguments of CALL or LOOPCALL: a function, and how many times to run it.
    #[inline(always)]
    fn begin_call<'l>(
        &mut self,
        library: &'l Library,
        opcode: u8,
        stack: &mut Stack,
    ) -> Step<(&'l Function, u64)> {
        if opcode == CALL {
            return Ok((library.function(stack.pop())?, 1));
        }
        let [times, number] = stack.pop_array();
        let (function, times) = (library.function(number)?, times.max(0) as u64);
        self.loop_calls_left = self
            .loop_calls_left
            .checked_sub(times)
            .ok_or(HintFault::OutOfBudget)?;
        Ok((function, times))
    }

    /// Runs a function some times over, and returns the stack's new depth.
    #[inline(always)]
    fn call(
        &mut self,
        library: &Library,
        function: &Function,
        mut times: u64,
        cells: &mut [i64],
        mut depth: usize,
    ) -> Step<usize> {
        if self.call_depth == MAX_CALL_DEPTH {
            return Err(HintFault::CallsTooDeep);
        }
        self.call_depth += 1;
        let outer_idiom = self.idiom;
        if CLEARTYPE {
            self.idiom = function.idiom.or(outer_idiom);
        }
        while times > 0 {
            if let Some(translated) = function.translation.get(library, function) {
                depth =
                    self.run_translated(library, (function, translated), times, cells, depth)?;
                break;
            }
            depth = self
                .run_bytes(
                    &Frame::of(library, function),
                    function.body.start,
                    cells,
                    depth,
                )?
                .depth;
            times -= 1;
        }
        self.call_depth -= 1;
        if CLEARTYPE {
            self.idiom = outer_idiom;
        }
        Ok(depth)
    }

    /// Runs an instruction that the font has defined.
    #[inline(always)]
    fn call_instruction(&mut self, library: &Library, opcode: u8, stack: &mut Stack) -> Step {
        stack.len = self.call(
            library,
            library.instruction(opcode)?,
            1,
            stack.cells,
            stack.len,
        )?;
        Ok(())
    }

    /// Runs the JMPR, JROT or JROF at `offset`, and returns the offset to go on from.
    #[inline(always)]
    fn jump(
        &mut self,
        opcode: u8,
        offset: usize,
        end: Option<usize>,
        stack: &mut Stack,
    ) -> Step<usize> {
        let [distance, condition] = if opcode == JMPR {
            [stack.pop(), 1]
        } else {
            stack.pop_array()
        };
        if (condition == 0) != (opcode == JROF) {
            return Ok(offset + 1);
        }
        let target = usize::try_from(distance.saturating_add(offset as i64))
            .or(Err(HintFault::InvalidJump))?;
        if distance == 0 || end.is_some_and(|end| target > end) {
            return Err(HintFault::InvalidJump);
        }
        if distance < 0 {
            self.backward_jumps_left = self
                .backward_jumps_left
                .checked_sub(1)
                .ok_or(HintFault::OutOfBudget)?;
        }
        Ok(target)
    }

    /// Runs the push instruction at `offset`, and returns the offset after it.
    #[inline(always)]
    fn push_operands(
        &mut self,
        code: &[u8],
        offset: usize,
        opcode: u8,
        stack: &mut Stack,
    ) -> Step<usize> {
        let (operands, next) =
            opcode::operands(code, offset, opcode).ok_or(HintFault::TruncatedCode)?;
        self.charge(next - offset)?;
        match operands {
            Operands::Bytes(bytes) => stack.push_all(bytes.iter().map(|&byte| byte.into()))?,
            Operands::Words(words) => {
                stack.push_all(words.iter().map(|&word| i16::from_be_bytes(word).into()))?
            }
        }
        Ok(next)
    }
}
