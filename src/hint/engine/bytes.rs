//! Interprets bytecode as it stands in the font.

use super::{Exit, Frame};
use crate::hint::{
    HintFault, HintProgram,
    machine::Machine,
    opcode::{self, *},
    stack::{Stack, Step},
};

/// Where to go after an instruction.
enum Flow {
    To(usize),
    Leave,
    Define,
}

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// Runs from `offset` to the frame's end, on a stack that holds `depth` values.
    #[inline(never)]
    pub(in crate::hint) fn run_bytes(
        &mut self,
        frame: &Frame,
        mut offset: usize,
        cells: &mut [i64],
        depth: usize,
    ) -> Step<Exit> {
        let mut stack = Stack { cells, len: depth };
        loop {
            match self.step(frame, offset, &mut stack) {
                Ok(Flow::To(next)) => offset = next,
                Ok(Flow::Leave) => {
                    return Ok(Exit {
                        depth: stack.len,
                        definition: None,
                    });
                }
                Ok(Flow::Define) => {
                    return Ok(Exit {
                        depth: stack.len,
                        definition: Some(offset),
                    });
                }
                Err(fault) => return Err(self.fail(frame, fault, offset)),
            }
        }
    }

    #[inline(always)]
    fn step(&mut self, frame: &Frame, offset: usize, stack: &mut Stack) -> Step<Flow> {
        let Some(&opcode) = frame.code.get(offset) else {
            return frame
                .end
                .map_or(Ok(Flow::Leave), |_| Err(HintFault::TruncatedCode));
        };
        self.spend(1)?;
        if self.execute(frame.library, opcode, stack)? {
            return Ok(Flow::To(offset + 1));
        }
        let next = match opcode {
            PUSHB => {
                stack
                    .push((*frame.code.get(offset + 1).ok_or(HintFault::TruncatedCode)?).into())?;
                offset + 2
            }
            _ if is_push(opcode) => self.push_operands(frame.code, offset, opcode, stack)?,
            IF if stack.pop() != 0 => offset + 1,
            IF | ELSE => {
                let next = opcode::skip_branch(frame.code, offset + 1, opcode == IF)
                    .ok_or(HintFault::TruncatedCode)?;
                self.charge(next - offset)?;
                next
            }
            EIF => offset + 1,
            JMPR | JROT | JROF => self.jump(opcode, offset, frame.end, stack)?,
            ENDF if frame.end.is_some() => return Ok(Flow::Leave),
            FDEF | IDEF if frame.end.is_none() && frame.program != HintProgram::Glyph => {
                return Ok(Flow::Define);
            }
            ENDF | FDEF | IDEF => return Err(HintFault::MisplacedDefinition),
            _ => {
                self.call_instruction(frame.library, opcode, stack)?;
                offset + 1
            }
        };
        Ok(Flow::To(next))
    }
}
