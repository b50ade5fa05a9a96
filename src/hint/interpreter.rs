//! Runs glyphs' programs, in memory that it reuses.

use super::{
    Dialect, HintError, HintProgram, Point, SizeProgram,
    engine::Frame,
    machine::{Activation, MAX_CALL_DEPTH, Machine, Memory, Progress},
    zone::Zone,
};

/// Scratch memory for hinting glyphs.
#[derive(Debug, Default)]
pub(crate) struct Interpreter {
    stack: Vec<i64>,
    activations: [Activation; MAX_CALL_DEPTH as usize],
    /// The twilight zone, then the glyph's points.
    points: Vec<Point>,
    control_values: Vec<i64>,
    pub(super) storage: Vec<i64>,
    /// The size that these are copies of, but for what `progress` says was written.
    size_id: u64,
    twilight_len: usize,
    glyph_len: usize,
    progress: Progress,
}

impl Interpreter {
    /// Forgets what the last glyph wrote. The components of one glyph share their writes.
    #[inline]
    pub fn begin_glyph(&mut self, size: &SizeProgram) {
        if self.size_id != size.id {
            self.adopt(size);
        }
        let Progress {
            control_values,
            storage,
            ..
        } = &self.progress;
        control_values.restore(&mut self.control_values, &size.control_values);
        storage.restore(&mut self.storage, &size.storage);
        if self.progress.used_twilight {
            self.points[..self.twilight_len].copy_from_slice(&size.twilight);
        }
        self.progress = Progress::new(size.is_guarded());
    }

    fn adopt(&mut self, size: &SizeProgram) {
        self.stack.resize(size.room.stack_len(), 0);
        self.points
            .resize(self.points.len().max(size.twilight.len()), Point::default());
        self.points[..size.twilight.len()].copy_from_slice(&size.twilight);
        self.control_values.clone_from(&size.control_values);
        self.storage.clone_from(&size.storage);
        (self.size_id, self.twilight_len) = (size.id, size.twilight.len());
        self.progress = Progress::default();
    }

    /// A glyph zone of `count` points for the caller to fill, phantom points last.
    #[inline]
    pub fn new_zone(&mut self, count: usize) -> &mut [Point] {
        self.glyph_len = count;
        if self.points.len() < self.twilight_len + count {
            self.points
                .resize(self.twilight_len + count, Point::default());
        }
        self.zone()
    }

    #[inline]
    pub fn zone(&mut self) -> &mut [Point] {
        &mut self.points[self.twilight_len..][..self.glyph_len]
    }

    /// Whether the rules for old fonts are in force. A glyph's program can change that.
    #[inline]
    pub fn is_guarded(&self) -> bool {
        self.progress.is_guarded
    }

    /// The bytes of code that the last glyph ran, and the points that they visited.
    pub fn work(&self) -> u64 {
        self.progress.work()
    }

    /// Runs a program on the glyph zone, and returns its scan state. After a failure the points
    /// stay where the program had put them.
    pub fn run_glyph(
        &mut self,
        size: &SizeProgram,
        code: &[u8],
        contour_ends: &[u32],
        is_composite: bool,
    ) -> ((bool, u16), Option<HintError>) {
        match size.settings.dialect {
            Dialect::ClearType => self.run_glyph_as::<true>(size, code, contour_ends, is_composite),
            _ => self.run_glyph_as::<false>(size, code, contour_ends, is_composite),
        }
    }

    #[inline]
    fn run_glyph_as<const CLEARTYPE: bool>(
        &mut self,
        size: &SizeProgram,
        code: &[u8],
        contour_ends: &[u32],
        is_composite: bool,
    ) -> ((bool, u16), Option<HintError>) {
        let memory = Memory {
            points: &mut self.points,
            glyph: Zone {
                start: self.twilight_len as u32,
                len: self.glyph_len as u32,
            },
            contour_ends,
            control_values: &mut self.control_values,
            storage: &mut self.storage,
            activations: &mut self.activations,
        };
        let (settings, room) = (&size.settings, &size.room);
        let mut machine = Machine::<CLEARTYPE>::new(
            HintProgram::Glyph,
            settings,
            room,
            size.graphics,
            memory,
            self.progress,
        );
        if is_composite {
            machine.treat_as_composite();
        }
        let frame = Frame::top(&size.library, HintProgram::Glyph, code);
        let outcome = match machine.spend(code.len() as u64) {
            Ok(()) => machine.run_bytes(&frame, 0, &mut self.stack, 0),
            Err(fault) => Err(machine.fail(&frame, fault, 0)),
        };
        self.progress = machine.progress;
        if outcome.is_err() {
            // Code that strays past a function's end pays at the next ENDF, which it may never reach.
            self.progress.forfeit(size.library.code_len());
        }
        let scan_state = (machine.graphics.scan_control, machine.graphics.scan_type);
        (scan_state, outcome.err().and(machine.failure))
    }
}
