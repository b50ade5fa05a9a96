//! Runs `fpgm` and `prep`.

use std::sync::Arc;

use super::{
    Capacities, Dialect, HintError, HintProgram, Settings, SizeProgram,
    engine::{Exit, Frame},
    library::Library,
    machine::{Machine, Memory, Progress},
    math::shift_rounded,
    settings::{Inherited, control},
    stack::Stack,
    zone::Zone,
};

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
        let library = Arc::new(Library::new(fpgm, prep, &room));
        let settings = Settings::without_size(dialect);
        let mut size = SizeProgram::blank(library, room, settings, vec![0; control_values]);
        run_setup(&mut size, HintProgram::Font)?;
        Ok(Self {
            library: size.library,
            room,
        })
    }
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
        run_setup(&mut size, HintProgram::ControlValue)?;
        size.fits_glyphs = size.graphics.control & control::NO_GRID_FITTING == 0;
        if size.graphics.control & control::DEFAULT_STATE != 0 {
            size.graphics = Inherited::DEFAULT;
        }
        Ok(size)
    }
}

/// Runs `fpgm` or `prep`, which write straight to the size's state. They round to whole pixels
/// and are never guarded, so ClearType's rules have nothing to add.
fn run_setup(size: &mut SizeProgram, program: HintProgram) -> Result<(), HintError> {
    if size.library.code(program).is_empty() {
        return Ok(());
    }
    let memory = Memory {
        glyph: Zone {
            start: size.twilight.len() as u32,
            len: 0,
        },
        points: &mut size.twilight,
        contour_ends: &[],
        control_values: &mut size.control_values,
        storage: &mut size.storage,
        activations: &mut Default::default(),
    };
    let (settings, room) = (&size.settings, &size.room);
    let mut machine = Machine::<false>::new(
        program,
        settings,
        room,
        size.graphics,
        memory,
        Progress::new(false),
    );
    let mut stack = Stack {
        cells: &mut vec![0; room.stack_len()],
        len: 0,
    };
    let code = size.library.code(program);
    machine
        .spend(code.len() as u64)
        .map_err(|fault| Frame::top(&size.library, program, code).error(fault, 0))?;
    let mut offset = 0;
    loop {
        let frame = Frame::top(&size.library, program, size.library.code(program));
        match machine.run_bytes(&frame, offset, stack.cells, stack.len) {
            Ok(Exit {
                depth,
                definition: Some(at),
            }) => (stack.len, offset) = (depth, at),
            Ok(_) => break,
            Err(fault) => return Err(machine.failure.unwrap_or(frame.error(fault, offset))),
        }
        let library: &mut Library = Arc::make_mut(&mut size.library);
        let defined = library.define(program, offset, stack.pop(), room);
        offset = defined.map_err(|fault| {
            Frame::top(library, program, library.code(program)).error(fault, offset)
        })?;
    }
    size.graphics = machine.graphics;
    Ok(())
}
