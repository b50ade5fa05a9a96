//! Runs the operations of a translated function.
//!
//! A phrase's handler is its words' own handlers, one after another, so the two cannot disagree.
//! The gain comes from the stack that they get: a window of known length onto the real one, which
//! lets the compiler drop every check and keep the values in registers.

use std::slice::Iter;

use crate::hint::{
    HintFault,
    library::Library,
    machine::Machine,
    opcode::*,
    stack::{Stack, Step},
    translation::{Kind, Operation, with_phrases},
};

/// The most cells that a phrase works in.
const WINDOW: usize = 8;

/// Runs a word unless a false IF came before it, and gives what to do next. It names the word's
/// own handler, since inlining all of `execute` for each word takes minutes to compile.
#[rustfmt::skip]
macro_rules! run_word {
    ($m:ident $library:ident $operation:ident $stack:ident $next:ident: EIF) => {{ let _ = $next; Next::Continue }};
    ($m:ident $library:ident $operation:ident $stack:ident $next:ident: ENDF) => {{ let _ = $next; Next::Return($operation.target) }};
    ($m:ident $library:ident $operation:ident $stack:ident $next:ident: CALL) => {{ let _ = $next; Next::Call($stack.pop()) }};
    ($m:ident $library:ident $operation:ident $stack:ident $next:ident: LOOPCALL) => {{ let _ = $next; Next::LoopCall($stack.pop_array()) }};
    ($m:ident $library:ident $operation:ident $stack:ident $next:ident: IF) => {
        if $stack.pop() != 0 { $next } else { Next::Branch }
    };
    ($m:ident $library:ident $operation:ident $stack:ident $next:ident: $word:tt) => {{
        if let Next::Continue = $next {
            run_word!($m $library $operation $stack $word)?;
        }
        $next
    }};
    ($m:ident $library:ident $operation:ident $stack:ident K) => { $stack.push($operation.constants[0].into()) };
    ($m:ident $library:ident $operation:ident $stack:ident L) => { $stack.push($operation.constants[1].into()) };
    ($m:ident $library:ident $operation:ident $stack:ident M) => { $stack.push($operation.constants[2].into()) };
    ($m:ident $library:ident $operation:ident $stack:ident $value:literal) => { $stack.push($value) };
    ($m:ident $library:ident $operation:ident $stack:ident $opcode:ident) => { $m.$opcode($library, $opcode, $stack) };
    ($m:ident $library:ident $operation:ident $stack:ident ($opcode:ident _)) => {
        $m.$opcode($library, $operation.opcode, $stack)
    };
    ($m:ident $library:ident $operation:ident $stack:ident ($opcode:ident $flags:literal)) => {
        $m.$opcode($library, $opcode + $flags, $stack)
    };
}

/// What to do after an operation.
#[derive(Clone, Copy)]
pub(super) enum Next {
    Continue,
    Branch,
    Call(i64),
    /// With its count and its function.
    LoopCall([i64; 2]),
    /// With its opcode.
    Jump(u8),
    /// With the operation at which the function starts.
    Return(u16),
}

/// Runs a phrase's words and hands what comes next to `$then!`, or does nothing if the stack has no
/// window for it.
macro_rules! phrase {
    ($machine:ident $library:ident $operation:ident $stack:ident $then:ident * $($word:tt)+) => {
        if $stack.window::<WINDOW>($stack.len as usize).is_some() {
            let next = Next::Continue;
            $(let next = run_word!($machine $library $operation $stack next: $word);)+
            $then!(next)
        }
    };
    ($machine:ident $library:ident $operation:ident $stack:ident $then:ident [$takes:tt] $($word:tt)+) => {
        if $machine.repeats == 1 {
            phrase!($machine $library $operation $stack $then $takes $($word)+)
        } else {
            phrase!($machine $library $operation $stack $then * $($word)+)
        }
    };
    ($machine:ident $library:ident $operation:ident $stack:ident $then:ident $takes:tt $($word:tt)+) => {{
        let base = $stack.below($takes);
        if let Some(cells) = $stack.window::<WINDOW>(base) {
            let window = &mut Stack { cells, len: $takes };
            let next = Next::Continue;
            $(let next = run_word!($machine $library $operation window next: $word);)+
            $stack.len = base as u32 + window.len;
            $then!(next)
        }
    }};
}

macro_rules! run_phrases {
    ($($name:ident($takes:tt) = [$($word:tt)+];)*) => {
        impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
            /// Runs operations up to a call, a jump or a return, and says which. `ahead` is the rest
            /// of `operations`.
            #[inline(always)]
            pub(super) fn run_operations<'o>(
                &mut self,
                library: &Library,
                operations: &'o [Operation],
                ahead: &mut Iter<'o, Operation>,
                stack: &mut Stack,
            ) -> Step<Next> {
                while let Some(operation) = ahead.next() {
                    macro_rules! follow {
                        ($next:expr) => {{
                            match $next {
                                Next::Continue => {}
                                Next::Branch => *ahead = operations[operation.target.into()..].iter(),
                                next => return Ok(next),
                            }
                            continue;
                        }};
                    }
                    match operation.kind {
                        $(Kind::$name => phrase!(self library operation stack follow $takes $($word)+),)*
                        Kind::Single => {
                            stack.len = self.run_single(library, operation.opcode, stack.cells, stack.len)?;
                            continue;
                        }
                        Kind::Jump => return Ok(Next::Jump(operation.opcode)),
                        Kind::Else => follow!(Next::Branch),
                        Kind::Return => return Ok(Next::Return(operation.target)),
                    }
                    let next;
                    (stack.len, next) = self.run_words_plainly(library, operation, stack.cells, stack.len)?;
                    follow!(next)
                }
                Err(HintFault::TruncatedCode)
            }
        }
    };
}

with_phrases!(run_phrases);
