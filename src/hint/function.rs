//! Where a function's code is.

use std::{ops::Range, sync::Arc};

use super::{HintProgram, idiom::Idiom};

/// A function, or an instruction that the font defines.
#[derive(Clone, Debug)]
pub(super) struct Function {
    pub program: HintProgram,
    /// Its place in the program, without the ENDF.
    pub body: Range<usize>,
    pub idiom: Option<Idiom>,
}

impl Function {
    /// Its length in bytes, with the ENDF.
    pub fn len(&self) -> u32 {
        self.body.len() as u32 + 1
    }
}

/// `fpgm` and `prep`, which hold the functions.
#[derive(Clone, Debug, Default)]
pub(super) struct Code {
    pub font: Arc<[u8]>,
    pub control_value: Arc<[u8]>,
}

impl Code {
    #[inline]
    pub fn of(&self, program: HintProgram) -> &[u8] {
        match program {
            HintProgram::Font => &self.font,
            _ => &self.control_value,
        }
    }
}
