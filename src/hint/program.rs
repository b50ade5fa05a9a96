//! What `prep` leaves behind.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

use super::{
    Capacities, Point, Settings,
    library::Library,
    settings::{Inherited, control},
};

/// The state in which each glyph of one size starts: what `prep` left.
#[derive(Debug)]
pub(crate) struct SizeProgram {
    /// Tells an [`Interpreter`](super::Interpreter) whether its copy of the state is this size's.
    pub(super) id: u64,
    pub(super) library: Arc<Library>,
    pub(super) room: Capacities,
    pub(super) settings: Settings,
    pub(super) graphics: Inherited,
    pub(super) control_values: Vec<i64>,
    pub(super) storage: Vec<i64>,
    pub(super) twilight: Vec<Point>,
    pub(super) fits_glyphs: bool,
}

impl SizeProgram {
    pub(super) fn blank(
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
