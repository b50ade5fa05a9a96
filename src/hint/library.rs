//! The functions and instructions that a font has defined.

use super::{
    Capacities, HintFault, HintProgram,
    function::{Code, Function},
    idiom::Idiom,
    opcode::{self, ENDF, FDEF, IDEF},
    stack::Step,
    translation::Translation,
};

/// The functions, and the code that holds them.
#[derive(Clone, Debug, Default)]
pub(super) struct Library {
    pub code: Code,
    pub functions: Vec<Option<Function>>,
    function_count: usize,
    instructions: Vec<(u8, Function)>,
    pub translation: Translation,
}

impl Library {
    /// A library in which nothing is defined yet.
    pub fn new(fpgm: &[u8], prep: &[u8], room: &Capacities) -> Self {
        Self {
            code: Code {
                font: fpgm.into(),
                control_value: prep.into(),
            },
            functions: Vec::with_capacity(room.functions.min(256)),
            ..Self::default()
        }
    }

    #[inline]
    pub fn code(&self, program: HintProgram) -> &[u8] {
        self.code.of(program)
    }

    /// The length of both programs together.
    pub fn code_len(&self) -> usize {
        self.code.font.len() + self.code.control_value.len()
    }

    #[inline(always)]
    pub fn function(&self, number: i64) -> Step<&Function> {
        let slot = usize::try_from(number)
            .ok()
            .and_then(|number| self.functions.get(number));
        slot.and_then(Option::as_ref)
            .ok_or(HintFault::UndefinedFunction)
    }

    pub fn instruction(&self, opcode: u8) -> Step<&Function> {
        let found = self
            .instructions
            .iter()
            .find(|(defined, _)| *defined == opcode);
        found
            .map(|(_, function)| function)
            .ok_or(HintFault::UndefinedOpcode)
    }

    /// Carries out the FDEF or IDEF at `offset`, and returns the offset after its ENDF.
    pub fn define(
        &mut self,
        program: HintProgram,
        offset: usize,
        number: i64,
        room: &Capacities,
    ) -> Step<usize> {
        let code = self.code(program);
        let mut body = offset + 1..offset + 1;
        loop {
            match opcode::read(&code[body.end..]).ok_or(HintFault::TruncatedCode)? {
                (ENDF, _) => break,
                (FDEF | IDEF, _) => return Err(HintFault::MisplacedDefinition),
                (_, rest) => body.end = code.len() - rest.len(),
            }
        }
        let (is_function, next) = (code[offset] == FDEF, body.end + 1);
        let idiom = Idiom::recognize(number, &code[body.clone()]).filter(|_| is_function);
        let function = Function {
            program,
            body,
            idiom,
        };
        self.translation.discard();
        let fits = if is_function {
            let number = usize::from(u16::try_from(number).or(Err(HintFault::TooManyDefinitions))?);
            if self.functions.len() <= number {
                self.functions.resize(number + 1, None);
            }
            self.function_count += usize::from(self.functions[number].replace(function).is_none());
            self.function_count <= room.functions.max(64)
        } else {
            let opcode = u8::try_from(number).or(Err(HintFault::TooManyDefinitions))?;
            self.instructions.retain(|(defined, _)| *defined != opcode);
            self.instructions.push((opcode, function));
            self.instructions.len() <= room.instructions
        };
        if fits {
            Ok(next)
        } else {
            Err(HintFault::TooManyDefinitions)
        }
    }
}
