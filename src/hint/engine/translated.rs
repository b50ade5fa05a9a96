//! Runs translated functions. Calls among them stay within one loop.

use super::{Frame, calls::jump_distance, operations::Next};
use crate::hint::{
    HintFault,
    library::Library,
    machine::{Activation, MAX_CALL_DEPTH, Machine},
    opcode::{CALL, EIF, ENDF, IF, LOOPCALL},
    stack::{Stack, Step},
    translation::{Entry, Operation, PHRASES, Translated, Word},
};

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    #[inline(always)]
    fn activation(&mut self) -> &mut Activation {
        &mut self.memory.activations[(self.call_depth % MAX_CALL_DEPTH) as usize]
    }

    /// Begins at least one run of a function.
    #[inline(always)]
    pub(super) fn enter_translated(
        &mut self,
        entry: Entry,
        times: u32,
        resume: Option<usize>,
    ) -> Step {
        self.enter(entry.len.into(), times)?;
        *self.activation() = Activation {
            times,
            resume: resume.unwrap_or(0) as u32,
        };
        Ok(())
    }

    /// Runs the function that has just been entered, and returns the stack's new depth.
    #[inline(never)]
    pub(super) fn run_translated(
        &mut self,
        library: &Library,
        start: u16,
        cells: &mut [i64],
        depth: u32,
    ) -> Step<u32> {
        let translated = library
            .translation
            .ready()
            .ok_or(HintFault::UndefinedFunction)?;
        let (operations, mut stack) = (&translated.operations[..], Stack { cells, len: depth });
        let mut ahead = operations[start.into()..].iter();
        loop {
            macro_rules! check {
                ($step:expr) => {
                    match $step {
                        Ok(value) => value,
                        Err(fault) => {
                            return Err(self.fail_before(
                                library,
                                operations.len() - ahead.len(),
                                fault,
                            ))
                        }
                    }
                };
            }
            macro_rules! call {
                ($number:expr, $times:expr) => {
                    match translated.entry($number) {
                        Some(entry) if $times > 0 && !(CLEARTYPE && entry.is_idiom) => {
                            check!(self.enter_translated(
                                entry,
                                $times,
                                Some(operations.len() - ahead.len())
                            ));
                            usize::from(entry.start)
                        }
                        Some(entry) if $times == 0 => {
                            check!(self.enter(entry.len.into(), 0));
                            self.call_depth -= 1;
                            continue;
                        }
                        _ => {
                            stack.len = check!(self.call_unusually(
                                library,
                                $number,
                                $times,
                                stack.cells,
                                stack.len
                            ));
                            continue;
                        }
                    }
                };
            }
            let next =
                match check!(self.run_operations(library, operations, &mut ahead, &mut stack)) {
                    Next::Continue | Next::Branch => continue,
                    Next::Call(number) => call!(number, 1),
                    Next::LoopCall([rounds, number]) => {
                        let times = check!(self.rounds(rounds));
                        call!(number, times)
                    }
                    Next::Jump(opcode) => {
                        let Some(distance) = jump_distance(opcode, &mut stack) else {
                            continue;
                        };
                        let from = operations.len() - ahead.len() - 1;
                        let next;
                        (next, stack.len) = check!(self.jump_translated(
                            library,
                            translated,
                            from,
                            distance,
                            (stack.cells, stack.len)
                        ));
                        next
                    }
                    Next::Return(start) => {
                        let activation = self.activation();
                        activation.times -= 1;
                        let Activation { times, resume } = *activation;
                        self.call_depth -= u32::from(times == 0);
                        match (times, resume) {
                            (0, 0) => return Ok(stack.len),
                            (0, _) => resume as usize,
                            _ => start.into(),
                        }
                    }
                };
            ahead = operations[next..].iter();
        }
    }

    /// Notes a fault in the operation before `next`.
    #[cold]
    #[inline(never)]
    fn fail_before(&mut self, library: &Library, next: usize, fault: HintFault) -> HintFault {
        let Some(translated) = library.translation.ready() else {
            return fault;
        };
        let (source, offset) = translated.source(next - 1);
        self.fail(&Frame::of(library, &source.function), fault, offset)
    }

    /// Returns the operation that a jump leads to, and the stack's depth. After a jump into the
    /// middle of an operation, the rest of the function runs in bytes.
    #[inline(never)]
    fn jump_translated(
        &mut self,
        library: &Library,
        translated: &Translated,
        from: usize,
        distance: i64,
        (cells, depth): (&mut [i64], u32),
    ) -> Step<(usize, u32)> {
        let (source, offset) = translated.source(from);
        let to = self.jump(offset, distance, Some(source.function.body.end))?;
        Ok(match source.operation_at(to) {
            Some(operation) => (operation, depth),
            None => {
                let exit =
                    self.run_bytes(&Frame::of(library, &source.function), to, cells, depth)?;
                (source.last_operation(), exit.depth)
            }
        })
    }

    /// For a stack that is too nearly empty or full to give a phrase its window. Any push may then
    /// fail, so a fault is placed at its own word.
    #[cold]
    #[inline(never)]
    pub(super) fn run_words_plainly(
        &mut self,
        library: &Library,
        operation: &Operation,
        cells: &mut [i64],
        len: u32,
    ) -> Step<(u32, Next)> {
        let (mut stack, mut next) = (Stack { cells, len }, Next::Continue);
        for (index, &word) in PHRASES[operation.kind as usize].1.iter().enumerate() {
            if matches!(next, Next::Branch) && word != Word::Instruction(EIF) {
                continue;
            }
            next = self
                .run_word(library, operation, word, &mut stack)
                .inspect_err(|&fault| {
                    if let Some(translated) = library.translation.ready()
                        && let Some((source, offset)) =
                            translated.word_source(&library.code, operation, index)
                    {
                        self.fail(&Frame::of(library, &source.function), fault, offset);
                    }
                })?;
        }
        Ok((stack.len, next))
    }

    fn run_word(
        &mut self,
        library: &Library,
        operation: &Operation,
        word: Word,
        stack: &mut Stack,
    ) -> Step<Next> {
        match word {
            Word::Instruction(IF) if stack.pop() == 0 => return Ok(Next::Branch),
            Word::Instruction(IF | EIF) => {}
            Word::Instruction(ENDF) => return Ok(Next::Return(operation.target)),
            Word::Instruction(CALL) => return Ok(Next::Call(stack.pop())),
            Word::Instruction(LOOPCALL) => return Ok(Next::LoopCall(stack.pop_array())),
            Word::Instruction(opcode) => {
                stack.len = self.run_single(library, opcode, stack.cells, stack.len)?
            }
            Word::Family(_) => {
                stack.len = self.run_single(library, operation.opcode, stack.cells, stack.len)?
            }
            Word::Literal(value) => stack.push(value.into())?,
            Word::Constant(slot) => stack.push(operation.constants[slot].into())?,
        }
        Ok(Next::Continue)
    }

    #[inline(never)]
    pub(super) fn run_single(
        &mut self,
        library: &Library,
        opcode: u8,
        cells: &mut [i64],
        len: u32,
    ) -> Step<u32> {
        let mut stack = Stack { cells, len };
        if !self.execute(library, opcode, &mut stack)? {
            self.call_instruction(library, opcode, &mut stack)?;
        }
        Ok(stack.len)
    }
}
