//! Interprets bytecode as it stands in the font.

use std::slice;

use super::{Exit, Frame, calls::jump_distance};
use crate::hint::{
    HintFault, HintProgram,
    machine::Machine,
    opcode::{self, *},
    stack::{Stack, Step},
};

impl Frame<'_> {
    #[inline(always)]
    fn code_from(&self, offset: usize) -> slice::Iter<'_, u8> {
        self.code.get(offset..).unwrap_or_default().iter()
    }

    /// The offset of the opcode just before the code that is `ahead`.
    #[inline(always)]
    fn offset_before(&self, ahead: &slice::Iter<u8>) -> usize {
        self.code.len() - ahead.len() - 1
    }
}

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// Runs from `offset` to the frame's end, on a stack that holds `depth` values.
    #[inline(never)]
    pub(in crate::hint) fn run_bytes(
        &mut self,
        frame: &Frame,
        offset: usize,
        cells: &mut [i64],
        depth: u32,
    ) -> Step<Exit> {
        let (mut stack, mut ahead) = (Stack { cells, len: depth }, frame.code_from(offset));
        while let Some(&opcode) = ahead.next() {
            match self.step(frame, opcode, &mut ahead, &mut stack) {
                Ok(None) => {}
                Ok(Some(exit)) => return Ok(exit),
                Err(fault) => return Err(self.fail(frame, fault, frame.offset_before(&ahead))),
            }
        }
        match frame.end {
            None => Ok(Exit {
                depth: stack.len,
                definition: None,
            }),
            Some(_) => Err(self.fail(frame, HintFault::TruncatedCode, frame.code.len())),
        }
    }

    /// Runs one instruction. If it fails, `ahead` is as it was.
    #[inline(always)]
    fn step<'f>(
        &mut self,
        frame: &'f Frame,
        opcode: u8,
        ahead: &mut slice::Iter<'f, u8>,
        stack: &mut Stack,
    ) -> Step<Option<Exit>> {
        if self.execute(frame.library, opcode, stack)? {
            return Ok(None);
        }
        match opcode {
            PUSHB => {
                stack.push((*ahead.as_slice().first().ok_or(HintFault::TruncatedCode)?).into())?;
                ahead.next();
            }
            _ if is_push(opcode) => {
                let (operands, rest) =
                    opcode::operands(opcode, ahead.as_slice()).ok_or(HintFault::TruncatedCode)?;
                match operands {
                    Operands::Bytes(bytes) => stack.push_bytes(bytes)?,
                    Operands::Words(words) => {
                        stack.push_all(words.iter().map(|&word| i16::from_be_bytes(word).into()))?
                    }
                }
                *ahead = rest.iter();
            }
            IF if stack.pop() != 0 => {}
            IF | ELSE => {
                *ahead = skip_branch(ahead.as_slice(), opcode == IF)
                    .ok_or(HintFault::TruncatedCode)?
                    .iter();
            }
            EIF => {}
            JMPR | JROT | JROF => {
                if let Some(distance) = jump_distance(opcode, stack) {
                    *ahead = frame.code_from(self.jump(
                        frame.offset_before(ahead),
                        distance,
                        frame.end,
                    )?);
                }
            }
            ENDF => {
                // Code that strays past its function's end has not paid for that yet.
                let end = frame.end.ok_or(HintFault::MisplacedDefinition)?;
                self.spend(frame.offset_before(ahead).saturating_sub(end) as u64)?;
                return Ok(Some(Exit {
                    depth: stack.len,
                    definition: None,
                }));
            }
            FDEF | IDEF if frame.end.is_none() && frame.program != HintProgram::Glyph => {
                return Ok(Some(Exit {
                    depth: stack.len,
                    definition: Some(frame.offset_before(ahead)),
                }));
            }
            FDEF | IDEF => return Err(HintFault::MisplacedDefinition),
            _ => self.call_instruction(frame.library, opcode, stack)?,
        }
        Ok(None)
    }
}
