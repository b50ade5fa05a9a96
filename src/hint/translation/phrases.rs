//! Runs of instructions that hinting tools write again and again, each run as one operation.

use crate::hint::opcode::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::hint) enum Word {
    Instruction(u8),
    /// An instruction with any flags. It ends its phrase, whose operation carries the opcode.
    Family(u8),
    /// A push of this value.
    Literal(i16),
    /// A push of any value, which the operation carries in this slot. Two with one slot are equal.
    Constant(usize),
}

#[rustfmt::skip]
macro_rules! word {
    (K) => { Word::Constant(0) };
    (L) => { Word::Constant(1) };
    (M) => { Word::Constant(2) };
    ($value:literal) => { Word::Literal($value) };
    ($opcode:ident) => { Word::Instruction($opcode) };
    (($opcode:ident _)) => { Word::Family($opcode) };
    (($opcode:ident $flags:literal)) => { Word::Instruction($opcode + $flags) };
}

macro_rules! declare_phrases {
    ($($name:ident($takes:tt) = [$($word:tt)+];)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(in crate::hint) enum Kind {
            $($name,)*
            /// Any instruction that goes on to the next.
            Single,
            Jump,
            Else,
            Return,
        }

        pub(in crate::hint) const PHRASES: &[(Kind, &[Word])] = &[$((Kind::$name, &[$(word!($word)),+])),*];
    };
}

/// Hands the list of phrases to another macro.
///
/// Each entry is a name, the number of values that it takes from the stack, and the words. The
/// number is `*` if it varies, and in brackets if it holds only when SLOOP has not been used.
/// `(GC 1)` is an opcode with flags. A call, or an IF that is left open, ends its phrase; so does
/// any other word that can fail with room on the stack, since that fault is placed at the last.
macro_rules! with_phrases {
    ($then:ident) => { $then! {
        // The stack
        Push(0) = [K];
        PushTwo(0) = [K L];
        PushThree(0) = [K L M];
        Replace(1) = [POP K];
        PushUnder(1) = [K SWAP];
        PushNegative(0) = [K NEG];
        Dup(1) = [DUP];
        DupDup(1) = [DUP DUP];
        DupRoll(2) = [DUP ROLL];
        Pop(1) = [POP];
        PopPop(2) = [POP POP];
        Swap(2) = [SWAP];
        SwapDup(2) = [SWAP DUP];
        SwapPop(2) = [SWAP POP];
        KeepTop(3) = [SWAP POP SWAP POP];
        Roll(3) = [ROLL];
        RollRoll(3) = [ROLL ROLL];
        CopySecond(2) = [2 CINDEX];
        CopyThird(3) = [3 CINDEX];
        CopyFourth(4) = [4 CINDEX];
        Copy(*) = [K CINDEX];
        CopyAny(*) = [CINDEX];
        MoveFourth(4) = [4 MINDEX];
        Move(*) = [K MINDEX];

        // Arithmetic
        Add(2) = [ADD];
        AddConstant(1) = [K ADD];
        AddKeepingTop(2) = [DUP ROLL ADD];
        Sub(2) = [SUB];
        SubConstant(1) = [K SUB];
        SubSecond(2) = [2 CINDEX SUB];
        SubFrom(2) = [SWAP SUB];
        SubFromThird(3) = [ROLL SWAP SUB];
        Double(1) = [DUP ADD];
        Mul(2) = [MUL];
        MulConstant(1) = [K MUL];
        Div(2) = [DIV];
        DivConstant(1) = [K DIV];
        Abs(1) = [ABS];
        Difference(2) = [SUB ABS];
        DupAbs(1) = [DUP ABS];
        Neg(1) = [NEG];
        Floor(1) = [FLOOR];
        AddFloor(1) = [K ADD FLOOR];
        And(2) = [AND];
        Less(2) = [LT];
        LessStored(1) = [K RS LT];
        Greater(2) = [GT];
        Equal(2) = [EQ];
        EqualStored(1) = [K RS EQ];
        IsDeeperThan(*) = [K DEPTH LT];
        IsStoredAlike(0) = [K RS L RS EQ];
        Round(1) = [(ROUND _)];
        LessConstant(1) = [K LT];
        CopySign(2) = [SWAP 0 LT IF NEG EIF];

        // Branches
        If(1) = [IF];
        IfTop(1) = [DUP IF];
        IfLess(2) = [LT IF];
        IfGreater(2) = [GT IF];
        IfEqual(2) = [EQ IF];
        IfUnequal(2) = [NEQ IF];
        IfAtMost(2) = [LTEQ IF];
        IfAtLeast(2) = [GTEQ IF];
        IfEither(2) = [OR IF];
        IfLessConstant(1) = [K LT IF];
        IfGreaterConstant(1) = [K GT IF];
        IfEqualConstant(1) = [K EQ IF];
        IfTopLessConstant(1) = [DUP K LT IF];
        IfRising(2) = [SWAP DUP 3 CINDEX LT IF];
        IfStored(0) = [K RS IF];
        IfStoredEqual(1) = [K RS EQ IF];
        IfStoredUnequal(0) = [K L RS NEQ IF];
        IfControlValue(0) = [K RCVT IF];
        IfControlValueEqual(0) = [K L RCVT EQ IF];
        IfSize(1) = [MPPEM EQ IF];
        IfSizeOver(1) = [MPPEM LT IF];
        IfSizeUnder(1) = [MPPEM GT IF];
        IfSizeAtMost(1) = [MPPEM GTEQ IF];
        IfSizeAtLeast(1) = [MPPEM LTEQ IF];
        IfSizeBelow(0) = [MPPEM K LT IF];
        IfSizeBetween(2) = [MPPEM GTEQ SWAP MPPEM LTEQ AND IF];

        // Storage and control values
        Read(1) = [RS];
        ReadAt(0) = [K RS];
        ReadIndirect(0) = [K RS RS];
        AddStored(1) = [K RS ADD];
        SubStored(1) = [K RS SUB];
        MulStored(1) = [K RS MUL];
        OffsetStored(0) = [K L RS ADD];
        Write(2) = [WS];
        WriteAt(1) = [K SWAP WS];
        WriteIndirect(1) = [K RS SWAP WS];
        WriteCopyAt(1) = [DUP K SWAP WS];
        WriteTopAt(1) = [K 2 CINDEX WS];
        WriteSecond(2) = [2 CINDEX WS];
        WriteTopIndirect(1) = [K RS 2 CINDEX WS];
        WriteConstant(0) = [K L WS];
        CountUp(0) = [K L M RS ADD WS];
        CountDown(0) = [K L RS M SUB WS];
        ReadControlValue(1) = [RCVT];
        ReadControlValueAt(0) = [K RCVT];
        ReadControlValueOfTop(1) = [DUP RCVT];
        ReadControlValueIndirect(0) = [K RS RCVT];
        WriteControlValue(2) = [WCVTP];
        CopyControlValue(2) = [RCVT WCVTP];
        Size(0) = [MPPEM];

        // Measuring and moving
        Current(1) = [GC];
        CurrentOfTop(1) = [DUP GC];
        SubCurrentOfSecond(2) = [SWAP GC SUB];
        Original(1) = [(GC 1)];
        OriginalOfTop(1) = [DUP (GC 1)];
        OriginalOfSecond(2) = [SWAP (GC 1)];
        OriginalOfStored(0) = [K RS (GC 1)];
        OriginalGap(2) = [(GC 1) SWAP (GC 1) SWAP SUB];
        Distance(2) = [MD];
        ToGrid(0) = [RTG];
        SetMinimum(0) = [K SMD];
        AlongY(0) = [SVTCA];
        AlongX(0) = [(SVTCA 1)];
        SetZones(0) = [K SZPS];
        SetZone2(0) = [K SZP2];
        SetZone1(1) = [SZP1];
        SetRp0(1) = [SRP0];
        SetRp1AndRp2(2) = [SRP1 SRP2];
        SetLoop(1) = [SLOOP];
        SetRpsAndLoop(3) = [SRP1 SRP2 SLOOP];
        Touch(1) = [MDAP];
        TouchTop(1) = [DUP MDAP];
        TouchSecond(2) = [SWAP DUP MDAP];
        GapToTop(2) = [DUP GC ROLL SWAP SUB];
        MoveDirect(1) = [(MDRP _)];
        MoveDirectFrom(2) = [SRP0 (MDRP _)];
        MoveIndirect(2) = [(MIRP _)];
        MoveIndirectFrom(3) = [SRP0 (MIRP _)];
        Interpolate([1]) = [IP];
        InterpolateBetween([3]) = [SRP1 SRP2 IP];
        SetRp0AndLoop(2) = [SRP0 SLOOP];
        TouchRounded(1) = [(MDAP 1)];
        Align([1]) = [ALIGNRP];
        AlignTop([1]) = [DUP ALIGNRP];
        AlignAndTouchTop([1]) = [DUP ALIGNRP DUP MDAP];
        TouchAndAlign(*) = [(MDAP 1) ALIGNRP ENDF];
        Shift([2]) = [SHPIX];
        Place(2) = [(MIAP 1)];

        // Calls
        Call(1) = [CALL];
        CallConstant(0) = [K CALL];
        CallStored(0) = [K RS CALL];
        CallInZone(0) = [K L SZP1 CALL];
        LoopCall(2) = [LOOPCALL];
        LoopCallConstant(1) = [K LOOPCALL];

        // The ends of functions
        PopAndEnd(1) = [POP ENDF];
        PopPopAndEnd(2) = [POP POP ENDF];
        CountUpAndEnd(0) = [K L M RS ADD WS ENDF];
        InterpolateAndEnd([1]) = [IP ENDF];
        InterpolateBetweenAndEnd([3]) = [SRP1 SRP2 IP ENDF];
        AlignAndEnd([1]) = [ALIGNRP ENDF];

        // ttfautohint's arithmetic, and the loops in which it measures and aligns segments
        Truncate(1) = [DUP 0 LT IF 64 ADD EIF FLOOR 1 MUL];
        Mean(2) = [ADD 2 DIV DUP 0 LT IF 64 ADD EIF FLOOR 1 MUL];
        Rescale(1) = [DUP K RS MUL 1024 DIV DUP 0 LT IF 64 ADD EIF FLOOR 1 MUL ADD];
        Middle(0) = [K RS (GC 1) L RS (GC 1) ADD 2 DIV DUP 0 LT IF 64 ADD EIF FLOOR 1 MUL];
        HighNibble(1) = [DUP 16 DIV FLOOR 1 MUL];
        NoteExtremes(1) = [
            1 ADD DUP DUP K RS (MD 1) 0 LT IF DUP K SWAP WS EIF L RS (MD 1) 0 GT IF DUP L SWAP WS EIF
            ENDF
        ];
        BeginSegment(1) = [K RS 2 CINDEX WS L 2 CINDEX WS M 2 CINDEX WS];
        NoteSegmentEnd(2) = [K L RS ADD 2 CINDEX WS 2 CINDEX SUB];
        ReadNibbles(1) = [DUP 16 DIV FLOOR 1 MUL DUP 1024 MUL ROLL SWAP SUB K RS ADD DUP ROLL ADD DUP K SWAP WS SWAP ENDF];
        PlaceSegment(1) = [0 0 SZP0 SWAP WCVTP K RS 0 MIAP];
        IfRisingInZone(2) = [K SZPS SWAP DUP 3 CINDEX LT IF];
        ShiftInZone([2]) = [SHPIX K L SZP1 CALL];
        GapToControlValue(2) = [K SZPS RCVT SWAP DUP MDAP DUP GC ROLL SWAP SUB];
        LoopOverSegment(1) = [DUP ADD K ADD DUP RS SWAP 1 ADD RS 2 CINDEX SUB 1 ADD L LOOPCALL];
        ReadStandardWidth(0) = [K L RS RCVT MUL RCVT];
        AlignAndStep([1]) = [DUP ALIGNRP 1 ADD ENDF];
        BeginAction(1) = [0 SZPS K SWAP WS];
    }};
}
pub(in crate::hint) use with_phrases;

with_phrases!(declare_phrases);
