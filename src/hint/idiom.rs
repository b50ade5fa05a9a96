//! Functions of old hinting tools that ClearType's rules single out.

use super::opcode::*;

/// A function of an old hinting tool, known by how it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Idiom {
    /// A delta built from SHPIX.
    InlineDelta,
    /// DiagEndCtrl, whose deltas undo crossed strokes.
    DiagonalEnd,
    /// DStroke and IStroke, which storage 22 switches on.
    Stroke,
    /// Spacing, which storage 24 switches on.
    Spacing,
    /// Function 58, which sets the weight of diagonals.
    Diagonal,
    /// VacuFormRound, which storage 8 switches on.
    VacuForm,
}

impl Idiom {
    pub fn recognize(number: i64, body: &[u8]) -> Option<Self> {
        const SVTCA_X: u8 = SVTCA + 1;
        Some(match (number, body) {
            (
                _,
                [
                    MPPEM,
                    GTEQ,
                    SWAP,
                    MPPEM,
                    LTEQ,
                    AND,
                    IF,
                    SHPIX,
                    ELSE,
                    POP,
                    POP,
                    EIF,
                    ..,
                ],
            )
            | (_, [MPPEM, EQ, IF, SHPIX, ELSE, POP, POP, EIF, ..]) => Self::InlineDelta,
            (_, [SVTCA_X, DUP, PUSHB, 3, CINDEX, ..]) => Self::DiagonalEnd,
            (64..=66, [PUSHB, 22, RS, IF, ..]) => Self::Stroke,
            (
                0..=2 | 4 | 7 | 8,
                [SVTCA_X, PUSHB, 24, RS, IF, ..] | [SVTCA_X, RTG, PUSHB, 24, RS, IF, ..],
            ) => Self::Spacing,
            (58, [DUP, DUP, PUSHB, 1, ADD, GC, PUSHB, 64, SWAP, WS, ..]) => Self::Diagonal,
            (0, [RCVT, SWAP, GC, ADD, DUP, PUSHB, 38, ..]) => Self::VacuForm,
            _ => return None,
        })
    }
}
