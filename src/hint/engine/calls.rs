//! Calls and jumps, and what they cost. Both ways of running code count alike, so a result never
//! depends on whether the functions have been translated.

use super::Frame;
use crate::hint::{
    HintFault,
    function::Function,
    library::Library,
    machine::{MAX_CALL_DEPTH, Machine},
    opcode::{JMPR, JROF},
    stack::{Stack, Step},
};

/// Takes the arguments of JMPR, JROT or JROF, and returns the distance if the jump is taken.
#[inline(always)]
pub(super) fn jump_distance(opcode: u8, stack: &mut Stack) -> Option<i64> {
    let [distance, condition] = if opcode == JMPR {
        [stack.pop(), 1]
    } else {
        stack.pop_array()
    };
    ((condition == 0) == (opcode == JROF)).then_some(distance)
}

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// Counts LOOPCALL's rounds against their budget.
    #[inline(always)]
    pub(super) fn rounds(&mut self, asked: i64) -> Step<u32> {
        let rounds = asked.clamp(0, u32::MAX.into()) as u32;
        let left = self.loop_calls_left.checked_sub(rounds);
        self.loop_calls_left = left.ok_or(HintFault::OutOfBudget)?;
        Ok(rounds)
    }

    /// Goes one call deeper, and pays for every run of a function of `len` bytes.
    #[inline(always)]
    pub(super) fn enter(&mut self, len: u32, times: u32) -> Step {
        if self.call_depth >= MAX_CALL_DEPTH {
            return Err(HintFault::CallsTooDeep);
        }
        self.spend(u64::from(len) * u64::from(times))?;
        self.call_depth += 1;
        Ok(())
    }

    /// Runs a function some times over.
    #[inline(always)]
    pub(super) fn call(
        &mut self,
        library: &Library,
        number: i64,
        times: u32,
        stack: &mut Stack,
    ) -> Step {
        let entry = library
            .translation
            .ready()
            .and_then(|translated| translated.entry(number));
        stack.len = match entry {
            Some(entry) if times > 0 && !(CLEARTYPE && entry.is_idiom) => {
                self.enter_translated(entry, times, None)?;
                self.run_translated(library, entry.start, stack.cells, stack.len)?
            }
            _ => self.call_unusually(library, number, times, stack.cells, stack.len)?,
        };
        Ok(())
    }

    /// For a function that is not translated, or that ClearType's rules have to know of.
    #[inline(never)]
    pub(super) fn call_unusually(
        &mut self,
        library: &Library,
        number: i64,
        times: u32,
        cells: &mut [i64],
        depth: u32,
    ) -> Step<u32> {
        let (function, outer_idiom) = (library.function(number)?, self.idiom);
        library
            .translation
            .count_calls(&library.functions, &library.code, times);
        self.idiom = function.idiom.or(outer_idiom);
        let depth = match library
            .translation
            .ready()
            .and_then(|translated| translated.entry(number))
        {
            Some(entry) if times > 0 => {
                self.enter_translated(entry, times, None)?;
                self.run_translated(library, entry.start, cells, depth)?
            }
            _ => self.call_in_bytes(library, function, times, cells, depth)?,
        };
        self.idiom = outer_idiom;
        Ok(depth)
    }

    #[inline(never)]
    fn call_in_bytes(
        &mut self,
        library: &Library,
        function: &Function,
        times: u32,
        cells: &mut [i64],
        mut depth: u32,
    ) -> Step<u32> {
        self.enter(function.len(), times)?;
        let frame = Frame::of(library, function);
        for _ in 0..times {
            depth = self
                .run_bytes(&frame, function.body.start, cells, depth)?
                .depth;
        }
        self.call_depth -= 1;
        Ok(depth)
    }

    /// Runs an instruction that the font has defined.
    #[inline(always)]
    pub(super) fn call_instruction(
        &mut self,
        library: &Library,
        opcode: u8,
        stack: &mut Stack,
    ) -> Step {
        stack.len = self.call_in_bytes(
            library,
            library.instruction(opcode)?,
            1,
            stack.cells,
            stack.len,
        )?;
        Ok(())
    }

    /// The offset that a jump at `offset` leads to, in a function that ends at `end`.
    #[inline(always)]
    pub(super) fn jump(&mut self, offset: usize, distance: i64, end: Option<usize>) -> Step<usize> {
        let target = usize::try_from(distance.saturating_add(offset as i64))
            .or(Err(HintFault::InvalidJump))?;
        if distance == 0 || end.is_some_and(|end| target > end) {
            return Err(HintFault::InvalidJump);
        }
        if distance < 0 {
            let left = self.backward_jumps_left.checked_sub(1);
            self.backward_jumps_left = left.ok_or(HintFault::OutOfBudget)?;
            self.spend(distance.unsigned_abs())?;
        }
        Ok(target)
    }
}
