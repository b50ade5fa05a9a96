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
        let left = self.progress.instructions_left.checked_sub(1);
        self.progress.instructions_left = left.ok_or(HintFault::OutOfBudget)?;
        let next = match opcode {
            PUSHB => {
                stack
                    .push((*frame.code.get(offset + 1).ok_or(HintFault::TruncatedCode)?).into())?;
                offset + 2
            }
            NPUSHB | NPUSHW | 0xB1..=PUSHW_LAST => {
                let (operands, next) =
                    opcode::operands(frame.code, offset, opcode).ok_or(HintFault::TruncatedCode)?;
                self.charge(next - offset)?;
                match operands {
                    Operands::Bytes(bytes) => {
                        stack.push_all(bytes.iter().map(|&byte| byte.into()))?
                    }
                    Operands::Words(words) => {
                        stack.push_all(words.iter().map(|&word| i16::from_be_bytes(word).into()))?
                    }
                }
                next
            }
            IF if stack.pop() != 0 => offset + 1,
            IF | ELSE => {
                let next = opcode::skip_branch(frame.code, offset + 1, opcode == IF)
                    .ok_or(HintFault::TruncatedCode)?;
                self.charge(next - offset)?;
                next
            }
            EIF => offset + 1,
            JMPR => self.jump(offset, stack.pop(), frame.end)?,
            JROT | JROF => match stack.pop_array() {
                [distance, condition] if (condition != 0) == (opcode == JROT) => {
                    self.jump(offset, distance, frame.end)?
                }
                _ => offset + 1,
            },
            ENDF if frame.end.is_some() => return Ok(Flow::Leave),
            FDEF | IDEF if frame.end.is_none() && frame.program != HintProgram::Glyph => {
                return Ok(Flow::Define);
            }
            ENDF | FDEF | IDEF => return Err(HintFault::MisplacedDefinition),
            _ => {
                self.execute(frame.library, opcode, stack)?;
                offset + 1
            }
        };
        Ok(Flow::To(next))
    }
}
