//! Runs of instructions that hinting tools write again and again, each run as one operation.
//!
//! A phrase's handler is its words' own handlers, one after another, so the two cannot disagree.
//! The gain comes from the stack that they get: a window of known length onto the real one, which
//! lets the compiler drop every check and keep the values in registers.

use super::translate::Operation;
use crate::hint::{
    machine::Machine,
    opcode::*,
    program::Library,
    stack::{Stack, Step},
};

/// The most that a phrase raises the stack.
const HEADROOM: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::hint) enum Word {
    Instruction(u8),
    /// A push of this value.
    Literal(i16),
    /// A push of any value, which the operation carries in this slot.
    Constant(usize),
}

macro_rules! word {
    (K) => {
        Word::Constant(0)
    };
    (L) => {
        Word::Constant(1)
    };
    ($value:literal) => {
        Word::Literal($value)
    };
    ($opcode:ident) => {
        Word::Instruction($opcode)
    };
    (($opcode:ident $flags:literal)) => {
        Word::Instruction($opcode + $flags)
    };
}

/// Runs a word unless a false IF came before it, and gives whether that still holds. It names the
/// word's own handler, since inlining all of `execute` for each word takes minutes to compile.
macro_rules! run_word {
    ($m:ident $library:ident $constants:ident $stack:ident $is_live:ident: EIF) => {{
        let _ = $is_live;
        true
    }};
    ($m:ident $library:ident $constants:ident $stack:ident $is_live:ident: IF) => {
        $is_live && $stack.pop() != 0
    };
    ($m:ident $library:ident $constants:ident $stack:ident $is_live:ident: $word:tt) => {{
        if $is_live {
            run_word!($m $library $constants $stack $word)?;
        }
        $is_live
    }};
    ($m:ident $library:ident $constants:ident $stack:ident K) => { $stack.push($constants[0].into()) };
    ($m:ident $library:ident $constants:ident $stack:ident L) => { $stack.push($constants[1].into()) };
    ($m:ident $library:ident $constants:ident $stack:ident $value:literal) => { $stack.push($value) };
    ($m:ident $library:ident $constants:ident $stack:ident $opcode:ident) => { $m.$opcode($library, $opcode, $stack) };
    ($m:ident $library:ident $constants:ident $stack:ident ($opcode:ident $flags:literal)) => {
        $m.$opcode($library, $opcode + $flags, $stack)
    };
}

/// What to do after an operation.
pub(super) enum Next {
    Continue,
    Branch,
    ReadBytes,
    Return,
}

/// A name, the number of values taken from the stack, and the words. `*` marks a phrase that
/// works on the whole stack; `(GC 1)` is an opcode with flags.
/// An IF that is left open ends the phrase, and branches.
macro_rules! phrases {
    ($($name:ident($takes:tt) = [$($word:tt)+];)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(in crate::hint) enum Kind {
            $($name,)*
            /// A long push or a jump, which need the code itself.
            Bytes,
            /// Any instruction that goes on to the next.
            Single,
            Else,
            Return,
        }

        pub(in crate::hint) const PHRASES: &[(Kind, &[Word])] = &[$((Kind::$name, &[$(word!($word)),+])),*];

        impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
                        #[inline(always)]
            pub(super) fn run_operation(&mut self, library: &Library, operation: &Operation, stack: &mut Stack) -> Step<Next> {
                let (kind, constants) = (operation.kind, &operation.constants);
                let is_live = match kind {
                    $(Kind::$name => phrase!(self library kind constants stack $takes $($word)+),)*
                    Kind::Single => {
                        stack.len = self.run_single(library, operation.opcode, stack.cells, stack.len)?;
                        true
                    }
                    Kind::Else => false,
                    Kind::Bytes => return Ok(Next::ReadBytes),
                    Kind::Return => return Ok(Next::Return),
                };
                Ok(if is_live { Next::Continue } else { Next::Branch })
            }
        }
    };
}

macro_rules! phrase {
    ($machine:ident $library:ident $kind:ident $constants:ident $stack:ident * $($word:tt)+) => {{
        let is_live = true;
        $(let is_live = run_word!($machine $library $constants $stack is_live: $word);)+
        is_live
    }};
    ($machine:ident $library:ident $kind:ident $constants:ident $stack:ident $takes:tt $($word:tt)+) => {{
        let base = $stack.len.wrapping_sub($takes);
        let cells = $stack.window::<{ $takes + HEADROOM }>(base);
        let is_live;
        ($stack.len, is_live) = match cells {
            Some(cells) => {
                let window = &mut Stack { cells, len: $takes };
                let is_live = phrase!($machine $library $kind $constants window * $($word)+);
                (base + window.len, is_live)
            }
            None => $machine.run_words_plainly($library, $kind, $constants, $stack.cells, $stack.len)?,
        };
        is_live
    }};
}

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// For a stack that is too nearly empty or full to give a phrase its window.
    #[cold]
    #[inline(never)]
    fn run_words_plainly(
        &mut self,
        library: &Library,
        kind: Kind,
        constants: &[i16; 2],
        cells: &mut [i64],
        len: usize,
    ) -> Step<(usize, bool)> {
        let (mut stack, mut is_live) = (Stack { cells, len }, true);
        for &word in PHRASES[kind as usize].1 {
            match word {
                Word::Instruction(EIF) => is_live = true,
                _ if !is_live => {}
                Word::Instruction(IF) => is_live = stack.pop() != 0,
                Word::Instruction(opcode) => {
                    stack.len = self.run_single(library, opcode, stack.cells, stack.len)?
                }
                Word::Literal(value) => stack.push(value.into())?,
                Word::Constant(slot) => stack.push(constants[slot].into())?,
            }
        }
        Ok((stack.len, is_live))
    }
}

phrases! {
    Push(0) = [K];
    PushTwo(0) = [K L];
    Dup(1) = [DUP];
    DupDup(1) = [DUP DUP];
    DupRoll(2) = [DUP ROLL];
    Pop(1) = [POP];
    PopPop(2) = [POP POP];
    Swap(2) = [SWAP];
    SwapDup(2) = [SWAP DUP];
    SwapPop(2) = [SWAP POP];
    Roll(3) = [ROLL];
    RollRoll(3) = [ROLL ROLL];
    CopySecond(2) = [2 CINDEX];
    Copy(*) = [K CINDEX];
    MoveFourth(4) = [4 MINDEX];
    Move(*) = [K MINDEX];

    Add(2) = [ADD];
    AddConstant(1) = [K ADD];
    Sub(2) = [SUB];
    SubConstant(1) = [K SUB];
    SubFrom(2) = [SWAP SUB];
    SubFromThird(3) = [ROLL SWAP SUB];
    Double(1) = [DUP ADD];
    Mul(2) = [MUL];
    MulConstant(1) = [K MUL];
    MulStored(1) = [K RS MUL];
    Div(2) = [DIV];
    DivConstant(1) = [K DIV];
    Abs(1) = [ABS];
    DupAbs(1) = [DUP ABS];
    Neg(1) = [NEG];
    Floor(1) = [FLOOR];
    AddFloor(1) = [K ADD FLOOR];
    And(2) = [AND];
    Less(2) = [LT];
    LessConstant(1) = [K LT];
    // ttfautohint's integer division, its product with a 16.16 number, and its sign transfer.
    Truncate(1) = [DUP 0 LT IF 64 ADD EIF FLOOR 1 MUL];
    Rescale(1) = [DUP K RS MUL 1024 DIV DUP 0 LT IF 64 ADD EIF FLOOR 1 MUL ADD];
    HighNibble(1) = [DUP 16 DIV FLOOR 1 MUL];
    CopySign(2) = [SWAP 0 LT IF NEG EIF];

    If(1) = [IF];
    IfLess(2) = [LT IF];
    IfGreater(2) = [GT IF];
    IfEqual(2) = [EQ IF];
    IfAtMost(2) = [LTEQ IF];
    IfAtLeast(2) = [GTEQ IF];
    IfLessConstant(1) = [K LT IF];
    IfGreaterConstant(1) = [K GT IF];
    IfEqualConstant(1) = [K EQ IF];
    IfTopLessConstant(1) = [DUP K LT IF];
    IfStored(0) = [K RS IF];
    IfStoredEqual(1) = [K RS EQ IF];
    IfControlValue(0) = [K RCVT IF];
    IfSize(1) = [MPPEM EQ IF];
    IfSizeBetween(2) = [MPPEM GTEQ SWAP MPPEM LTEQ AND IF];

    Read(1) = [RS];
    ReadAt(0) = [K RS];
    ReadIndirect(0) = [K RS RS];
    AddStored(1) = [K RS ADD];
    SubStored(1) = [K RS SUB];
    Write(2) = [WS];
    WriteAt(1) = [K SWAP WS];
    WriteCopyAt(1) = [DUP K SWAP WS];
    WriteConstant(0) = [K L WS];
    Count(1) = [K L RS ADD WS];
    ReadControlValue(1) = [RCVT];
    ReadControlValueAt(0) = [K RCVT];
    ReadControlValueOfTop(1) = [DUP RCVT];
    ReadControlValueIndirect(0) = [K RS RCVT];
    WriteControlValue(2) = [WCVTP];
    Size(0) = [MPPEM];

    Current(1) = [GC];
    CurrentOfTop(1) = [DUP GC];
    Original(1) = [(GC 1)];
    OriginalOfTop(1) = [DUP (GC 1)];
    OriginalGap(2) = [(GC 1) SWAP (GC 1) SWAP SUB];
    IfBelowStored(1) = [K RS (MD 1) 0 LT IF];
    IfAboveStored(1) = [K RS (MD 1) 0 GT IF];
    AlongY(0) = [SVTCA];
    AlongX(0) = [(SVTCA 1)];
    SetZones(0) = [K SZPS];
    SetZone1(0) = [K SZP1];
    SetZone2(0) = [K SZP2];
    SetRp0(1) = [SRP0];
    SetRp1AndRp2(2) = [SRP1 SRP2];
    SetLoop(1) = [SLOOP];
    Touch(1) = [MDAP];
    TouchTop(1) = [DUP MDAP];
    Align(*) = [ALIGNRP];
    AlignTop(*) = [DUP ALIGNRP];
    Shift(*) = [SHPIX];
    CopyThird(3) = [3 CINDEX];
    CopyFourth(4) = [4 CINDEX];
    ReadAndDouble(0) = [K RS DUP ADD];
    IfUnequal(2) = [NEQ IF];
    IfTop(1) = [DUP IF];
    Place(2) = [MIAP];

    Call(*) = [CALL];
    CallConstant(*) = [K CALL];
    LoopCallConstant(*) = [K LOOPCALL];
}
