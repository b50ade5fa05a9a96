//! Runs a translated function.

use std::{mem, slice};

use super::{
    Frame, MAX_CALL_DEPTH,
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

/// Calls that nest this deep stay within one loop, which spares its set-up.
const NEAR_CALLS: usize = 4;

/// A function that is running.
#[derive(Clone)]
struct Activation<'a> {
    function: &'a Function,
    translated: &'a Translated,
    ahead: slice::Iter<'a, Operation>,
    /// Runs still to come, with this one.
    times: u64,
}

impl<'a> Activation<'a> {
    #[inline(always)]
    fn new(function: &'a Function, translated: &'a Translated, times: u64) -> Self {
        Self {
            function,
            translated,
            ahead: translated.operations.iter(),
            times,
        }
    }
}

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// Runs the function at least once, and returns the stack's new depth.
    #[inline(never)]
    pub(super) fn run_translated(
        &mut self,
        library: &Library,
        (function, translated): (&Function, &Translated),
        times: u64,
        cells: &mut [i64],
        depth: usize,
    ) -> Step<usize> {
        let mut stack = Stack { cells, len: depth };
        let mut now = Activation::new(function, translated, times);
        let (mut callers, mut caller_count) = ([const { None }; NEAR_CALLS], 0);
        while let Some(operation) = now.ahead.next() {
            macro_rules! check {
                ($step:expr) => {
                    match $step {
                        Ok(value) => value,
                        Err(fault) => {
                            return Err(self.fail_at(library, now.function, operation, fault))
                        }
                    }
                };
            }
            let target = match check!(self.run_operation(library, operation, &mut stack)) {
                Next::Continue => continue,
                Next::Branch => operation.target.into(),
                Next::Call => {
                    let (function, times) =
                        check!(self.begin_call(library, operation.opcode, &mut stack));
                    let is_near = caller_count < NEAR_CALLS
                        && self.call_depth < MAX_CALL_DEPTH
                        && !(CLEARTYPE && function.idiom.is_some());
                    match function.translation.ready() {
                        Some(_) if times == 0 && is_near => {}
                        Some(translated) if is_near => {
                            callers[caller_count] = Some(mem::replace(
                                &mut now,
                                Activation::new(function, translated, times),
                            ));
                            caller_count += 1;
                            self.call_depth += 1;
                        }
                        _ => {
                            stack.len =
                                check!(self.call(library, function, times, stack.cells, stack.len))
                        }
                    }
                    continue;
                }
                Next::ReadBytes => {
                    let target;
                    (stack.len, target) = self.run_from_bytes(
                        library,
                        (now.function, now.translated),
                        operation,
                        stack.cells,
                        stack.len,
                    )?;
                    let Some(target) = target else { continue };
                    target
                }
                Next::Return => {
                    check!(self.spend(now.translated.operations.len() as u32));
                    now.times -= 1;
                    if now.times == 0 {
                        caller_count = caller_count.wrapping_sub(1);
                        let Some(Some(caller)) = callers.get(caller_count) else {
                            break;
                        };
                        now = Activation::clone(caller);
                        self.call_depth -= 1;
                        continue;
                    }
                    0
                }
            };
            now.ahead = now.translated.operations[target..].iter();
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
