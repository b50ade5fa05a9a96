//! Why a program stopped, and where.

use std::fmt;

/// One of a font's programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HintProgram {
    /// `fpgm`, which defines functions.
    Font,
    /// `prep`, which runs for each size.
    ControlValue,
    /// A glyph's own instructions.
    Glyph,
}

/// What stopped a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HintFault {
    /// The stack outgrew what the font asked for, and a margin.
    StackOverflow,
    /// DIV had a divisor of zero.
    DivisionByZero,
    /// The opcode is neither built in nor defined by the font.
    UndefinedOpcode,
    /// The function was never defined.
    UndefinedFunction,
    /// The DEBUG instruction.
    Debug,
    /// A negative loop count, or a delta shift above 6.
    InvalidArgument,
    /// A definition inside another or in a glyph, or an ENDF outside one.
    MisplacedDefinition,
    /// More definitions than the font asked for, or one with a number out of range.
    TooManyDefinitions,
    /// The code ends inside an instruction, a branch or a function.
    TruncatedCode,
    /// A jump to itself, or out of its program or function.
    InvalidJump,
    /// Calls nested over 32 deep.
    CallsTooDeep,
    /// The program used up its budget of instructions or loops.
    OutOfBudget,
}

/// A failure in a font's bytecode. It never fails a glyph: see
/// [`ScaledFont::hint_error`](crate::ScaledFont::hint_error) and
/// [`Outline::hint_error`](crate::Outline::hint_error).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct HintError {
    /// What went wrong.
    pub fault: HintFault,
    /// The program that holds the instruction. For a function, the one that defined it.
    pub program: HintProgram,
    /// The instruction's offset in that program, in bytes.
    pub offset: usize,
    /// The instruction, or `None` past the end of the code.
    pub opcode: Option<u8>,
}

impl fmt::Display for HintError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fault = match self.fault {
            HintFault::StackOverflow => "stack overflow",
            HintFault::DivisionByZero => "division by zero",
            HintFault::UndefinedOpcode => "undefined opcode",
            HintFault::UndefinedFunction => "call of an undefined function",
            HintFault::Debug => "DEBUG instruction",
            HintFault::InvalidArgument => "argument out of range",
            HintFault::MisplacedDefinition => "misplaced definition",
            HintFault::TooManyDefinitions => "too many definitions",
            HintFault::TruncatedCode => "truncated code",
            HintFault::InvalidJump => "invalid jump",
            HintFault::CallsTooDeep => "calls nested too deep",
            HintFault::OutOfBudget => "work budget used up",
        };
        let program = match self.program {
            HintProgram::Font => "fpgm",
            HintProgram::ControlValue => "prep",
            HintProgram::Glyph => "the glyph's program",
        };
        write!(f, "{fault} in {program} at offset {}", self.offset)?;
        self.opcode
            .map_or(Ok(()), |opcode| write!(f, " (opcode {opcode:#04x})"))
    }
}

impl std::error::Error for HintError {}
