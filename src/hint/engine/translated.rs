//! Runs a translated function.

use super::{
    Frame,
    phrases::Next,
    translate::{Operation, Translated},
};
use crate::hint::{
    HintFault,
    machine::Machine,
    opcode::is_push,
    program::{Function, Library},
    stack::{Stack, Step},
};

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// Runs the function at least once, and returns the stack's new depth.
    #[inline(never)]
    pub(super) fn run_translated(
        &mut self,
        library: &Library,
        (function, translated): (&Function, &Translated),
        mut times: u64,
        cells: &mut [i64],
        depth: usize,
    ) -> Step<usize> {
        let mut stack = Stack { cells, len: depth };
        let mut ahead = translated.operations.iter();
        while let Some(operation) = ahead.next() {
            let target = match self.run_operation(library, operation, &mut stack) {
                Ok(Next::Continue) => continue,
                Ok(Next::Branch) => operation.target.into(),
                Ok(Next::ReadBytes) => {
                    let target;
                    (stack.len, target) = self.run_from_bytes(
                        library,
                        (function, translated),
                        operation,
                        stack.cells,
                        stack.len,
                    )?;
                    target.unwrap_or(translated.operations.len() - ahead.len())
                }
                Ok(Next::Return) => {
                    if let Err(fault) = self.spend(translated.operations.len() as u32) {
                        return Err(self.fail_at(library, function, operation, fault));
                    }
                    times -= 1;
                    if times == 0 {
                        break;
                    }
                    0
                }
                Err(fault) => return Err(self.fail_at(library, function, operation, fault)),
            };
            ahead = translated.operations[target..].iter();
        }
        Ok(stack.len)
    }

    #[cold]
    #[inline(never)]
    fn fail_at(
        &mut self,
        library: &Library,
        function: &Function,
        operation: &Operation,
        fault: HintFault,
    ) -> HintFault {
        self.fail(
            &Frame::of(library, function),
            fault,
            function.body.start + usize::from(operation.offset),
        )
    }

    /// Runs a long push or a jump. Returns the stack's depth, and where a jump leads.
    #[inline(never)]
    fn run_from_bytes(
        &mut self,
        library: &Library,
        (function, translated): (&Function, &Translated),
        operation: &Operation,
        cells: &mut [i64],
        len: usize,
    ) -> Step<(usize, Option<usize>)> {
        let (frame, offset) = (
            Frame::of(library, function),
            function.body.start + usize::from(operation.offset),
        );
        let mut stack = Stack { cells, len };
        if is_push(operation.opcode) {
            let pushed = self.push_operands(frame.code, offset, operation.opcode, &mut stack);
            return pushed
                .map(|_| (stack.len, None))
                .map_err(|fault| self.fail(&frame, fault, offset));
        }
        // A loop spends about as many instructions as it jumps back over bytes.
        let jumped = self.jump(operation.opcode, offset, frame.end, &mut stack);
        let jumped = jumped.and_then(|to| {
            self.spend(offset.saturating_sub(to) as u32 / 2 + 1)
                .map(|()| to)
        });
        let to = jumped.map_err(|fault| self.fail(&frame, fault, offset))?;
        match translated.entries.get(to.wrapping_sub(function.body.start)) {
            Some(&Some(entry)) => Ok((stack.len, Some(entry.into()))),
            _ => Ok((
                self.run_bytes(&frame, to, stack.cells, stack.len)?.depth,
                Some(translated.operations.len() - 1),
            )),
        }
    }

    #[inline(never)]
    pub(super) fn run_single(
        &mut self,
        library: &Library,
        opcode: u8,
        cells: &mut [i64],
        len: usize,
    ) -> Step<usize> {
        let mut stack = Stack { cells, len };
        if !self.execute(library, opcode, &mut stack)? {
            self.call_instruction(library, opcode, &mut stack)?;
        }
        Ok(stack.len)
    }
}
