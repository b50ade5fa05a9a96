//! The state of one run of a program.

use super::{
    Capacities, Dialect, HintError, HintFault, HintProgram, Point, Settings, idiom::Idiom,
    math::ONE, round::Rounding, settings::Inherited, stack::Step, vectors::Vectors, zone::Zone,
};

/// Bytes of code that `fpgm`, `prep` or a glyph with all its components may go through. A function
/// counts whole each time that it runs, so that no instruction needs counting.
const MAX_CODE: u64 = 4_000_000;
pub(super) const MAX_CALL_DEPTH: u32 = 32;
/// Points or values that the same may visit in single instructions, such as IUP.
const MAX_VISITS: u32 = 32_000_000;

/// How many of a table's entries, from the first, may have been written.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Written(usize);

impl Written {
    #[inline(always)]
    pub fn include(&mut self, index: usize) {
        if index >= self.0 {
            self.0 = index + 1;
        }
    }

    #[inline]
    pub fn restore(self, table: &mut [i64], original: &[i64]) {
        if self.0 > 0 {
            table[..self.0].copy_from_slice(&original[..self.0]);
        }
    }
}

/// What passes from one program of a composite glyph to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    pub control_values: Written,
    pub storage: Written,
    pub used_twilight: bool,
    /// The dialect's rules for old fonts are in force.
    pub is_guarded: bool,
    code_left: u64,
    visits_left: u32,
}

impl Progress {
    #[inline]
    pub fn new(is_guarded: bool) -> Self {
        Self {
            is_guarded,
            code_left: MAX_CODE,
            visits_left: MAX_VISITS,
            ..Self::default()
        }
    }

    /// The bytes of code run and the points visited so far.
    pub fn work(&self) -> u64 {
        MAX_CODE - self.code_left + u64::from(MAX_VISITS - self.visits_left)
    }

    /// Takes bytes of code from the budget, as far as it has any.
    pub fn forfeit(&mut self, bytes: usize) {
        self.code_left = self.code_left.saturating_sub(bytes as u64);
    }
}

/// What to do at the end of a translated function that is running.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Activation {
    /// Runs still to come, with this one.
    pub times: u32,
    /// The caller's next operation. Zero, which follows no call, leaves the loop.
    pub resume: u32,
}

pub(super) struct Memory<'a> {
    pub points: &'a mut [Point],
    pub glyph: Zone,
    /// The last point of each contour, counted from the glyph zone's start.
    pub contour_ends: &'a [u32],
    pub control_values: &'a mut [i64],
    pub storage: &'a mut [i64],
    /// One for each depth of call.
    pub activations: &'a mut [Activation; MAX_CALL_DEPTH as usize],
}

/// `CLEARTYPE` compiles ClearType's rules in, so that the other dialects never test for them.
pub(super) struct Machine<'a, const CLEARTYPE: bool> {
    pub program: HintProgram,
    pub settings: &'a Settings,
    pub memory: Memory<'a>,
    pub progress: Progress,
    pub failure: Option<HintError>,

    pub graphics: Inherited,
    pub vectors: Vectors,
    pub rounding: Rounding,
    pub twilight: Zone,
    pub zp: [Zone; 3],
    pub rp: [u16; 3],
    pub repeats: u16,

    pub is_composite: bool,
    /// By the colour of a distance: gray, black, white and none.
    pub compensations: [i64; 4],
    pub is_square: bool,
    /// On the axis that has more.
    pub ppem: i64,
    /// From a point's unscaled position to its original one.
    pub unit_scale: [i64; 2],
    /// Whether IUP has run on each axis.
    pub interpolated: [bool; 2],
    /// All ones on an axis along which points may move.
    pub mobility: [i32; 2],
    /// The recognised function that is running.
    pub idiom: Option<Idiom>,

    pub call_depth: u32,
    pub loop_calls_left: u32,
    pub backward_jumps_left: u32,
}

impl<'a, const CLEARTYPE: bool> Machine<'a, CLEARTYPE> {
    #[inline(always)]
    pub fn new(
        program: HintProgram,
        settings: &'a Settings,
        room: &Capacities,
        graphics: Inherited,
        memory: Memory<'a>,
        progress: Progress,
    ) -> Self {
        // Loops and twilight points are limited by how much there is to work on.
        let (points, values) = (
            u64::from(memory.glyph.len),
            memory.control_values.len() as u64,
        );
        let loops = match points {
            0 => 300 + 22 * values,
            _ => (10 * points).max(50) + (values / 10).max(50),
        };
        let loops = loops.min(100 * room.glyphs as u64) as u32;
        let twilight_len = u64::from(memory.glyph.start).min((2 * (points + values)).max(30));
        let mut machine = Self {
            program,
            settings,
            progress,
            failure: None,
            graphics,
            vectors: Vectors::X_AXIS,
            rounding: Rounding::TO_GRID,
            twilight: Zone {
                start: 0,
                len: twilight_len as u32,
            },
            zp: [memory.glyph; 3],
            rp: [0; 3],
            repeats: 1,
            memory,
            is_composite: false,
            compensations: [0, settings.compensation, -settings.compensation, 0],
            is_square: settings.ppem[0] == settings.ppem[1],
            ppem: settings.ppem[0].max(settings.ppem[1]),
            unit_scale: settings.scale,
            interpolated: [false; 2],
            mobility: [-1; 2],
            idiom: None,
            call_depth: 0,
            loop_calls_left: loops,
            backward_jumps_left: loops,
        };
        machine.update_mobility();
        machine
    }

    /// A composite's points are already scaled and hinted when its program starts.
    pub fn treat_as_composite(&mut self) {
        (self.is_composite, self.unit_scale) = (true, [ONE; 2]);
    }

    /// Whether version 40 is holding x still.
    #[inline(always)]
    pub fn freezes_x(&self) -> bool {
        !CLEARTYPE && self.progress.is_guarded
    }

    /// Whether version 40 regards the outline as finished: any later move would dent it.
    #[inline(always)]
    pub fn is_frozen(&self) -> bool {
        self.mobility[1] == 0
    }

    #[inline(always)]
    pub fn update_mobility(&mut self) {
        debug_assert!(!self.freezes_x() || self.settings.dialect == Dialect::Vertical);
        let is_finished = self.interpolated[0] & self.interpolated[1];
        self.mobility =
            [self.freezes_x(), self.freezes_x() & is_finished].map(|frozen| i32::from(frozen) - 1);
    }

    /// Counts bytes of code against the budget.
    #[inline(always)]
    pub fn spend(&mut self, bytes: u64) -> Step {
        let left = self.progress.code_left.checked_sub(bytes);
        self.progress.code_left = left.ok_or(HintFault::OutOfBudget)?;
        Ok(())
    }

    /// Counts the points or values that one instruction visits against the budget.
    #[inline(always)]
    pub fn charge(&mut self, visits: usize) -> Step {
        let left = self.progress.visits_left.checked_sub(visits as u32);
        self.progress.visits_left = left.ok_or(HintFault::OutOfBudget)?;
        Ok(())
    }
}
