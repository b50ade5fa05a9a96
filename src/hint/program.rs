//! What `fpgm` and `prep` leave behind.

use std::{
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use super::{
    Dialect, HintError, HintFault, HintProgram, Interpreter, Point, Settings,
    cleartype::Idiom,
    engine::Translation,
    math::shift_rounded,
    opcode::{self, ENDF, FDEF, IDEF},
    settings::{Inherited, control},
    stack::Step,
};

/// The room that a font asks for in `maxp`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Capacities {
    pub stack: usize,
    pub storage: usize,
    pub twilight_points: usize,
    pub functions: usize,
    pub instructions: usize,
    pub glyphs: usize,
}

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

/// The functions, and the code that holds them.
#[derive(Clone, Debug, Default)]
pub(super) struct Library {
    font_code: Arc<[u8]>,
    control_value_code: Arc<[u8]>,
    pub functions: Vec<Option<Function>>,
    function_count: usize,
    instructions: Vec<(u8, Function)>,
    pub translation: Translation,
}

impl Library {
    #[inline]
    pub fn code(&self, program: HintProgram) -> &[u8] {
        match program {
            HintProgram::Font => &self.font_code,
            _ => &self.control_value_code,
        }
    }

    /// The length of both programs together.
    pub fn code_len(&self) -> usize {
        self.font_code.len() + self.control_value_code.len()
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

/// A font's programs, after `fpgm` has run.
#[derive(Debug)]
pub(crate) struct FontProgram {
    library: Arc<Library>,
    room: Capacities,
}

impl FontProgram {
    pub fn new(
        fpgm: &[u8],
        prep: &[u8],
        control_values: usize,
        room: Capacities,
        dialect: Dialect,
    ) -> Result<Self, HintError> {
        let library = Arc::new(Library {
            font_code: fpgm.into(),
            control_value_code: prep.into(),
            functions: Vec::with_capacity(room.functions.min(256)),
            ..Library::default()
        });
        let settings = Settings::without_size(dialect);
        let mut size = SizeProgram::blank(library, room, settings, vec![0; control_values]);
        Interpreter::run_setup(&mut size, HintProgram::Font)?;
        Ok(Self {
            library: size.library,
            room,
        })
    }
}

/// The state in which each glyph of one size starts: what `prep` left.
#[derive(Debug)]
pub(crate) struct SizeProgram {
    /// Tells an [`Interpreter`] whether its copy of the state is this size's.
    pub(super) id: u64,
    pub(super) library: Arc<Library>,
    pub(super) room: Capacities,
    pub(super) settings: Settings,
    pub(super) graphics: Inherited,
    pub(super) control_values: Vec<i64>,
    pub(super) storage: Vec<i64>,
    pub(super) twilight: Vec<Point>,
    fits_glyphs: bool,
}

impl SizeProgram {
    /// Runs `prep`, on control values in 26.6 font units.
    pub fn new(
        font: &FontProgram,
        settings: Settings,
        mut control_values: Vec<i64>,
    ) -> Result<Self, HintError> {
        let factor = settings.scale[settings.major_axis()];
        for value in &mut control_values {
            *value = shift_rounded::<22>(*value * factor);
        }
        let mut size = Self::blank(font.library.clone(), font.room, settings, control_values);
        Interpreter::run_setup(&mut size, HintProgram::ControlValue)?;
        size.fits_glyphs = size.graphics.control & control::NO_GRID_FITTING == 0;
        if size.graphics.control & control::DEFAULT_STATE != 0 {
            size.graphics = Inherited::DEFAULT;
        }
        Ok(size)
    }

    fn blank(
        library: Arc<Library>,
        room: Capacities,
        settings: Settings,
        control_values: Vec<i64>,
    ) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        Self {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            library,
            room,
            settings,
            graphics: Inherited::DEFAULT,
            control_values,
            storage: vec![0; room.storage],
            twilight: vec![Point::default(); room.twilight_points + 4],
            fits_glyphs: true,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// False if `prep` switched glyph programs off at this size.
    pub fn fits_glyphs(&self) -> bool {
        self.fits_glyphs
    }

    /// Whether glyphs start under the dialect's rules for old fonts.
    pub fn is_guarded(&self) -> bool {
        self.settings.guards_old_fonts && self.graphics.control & control::NATIVE_CLEARTYPE == 0
    }

    /// SCANCTRL's verdict and SCANTYPE's value, for glyphs that set neither.
    pub fn scan_state(&self) -> (bool, u16) {
        (self.graphics.scan_control, self.graphics.scan_type)
    }
}
