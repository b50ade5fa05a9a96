//! The rules of Microsoft's ClearType paper. `docs/hinting.md` gives our choices where it is silent.
//!
//! The fine grid applies to every font. The rest guard fonts that were hinted for bi-level
//! pixels, and lapse when INSTCTRL declares a font or a glyph native.

use super::{idiom::Idiom, library::Library, machine::Machine, round::Rounding, zone::TOUCHED};

/// Grid lines in a pixel across the stripes.
const FINE_STEPS: i64 = 16;
/// MSIRP takes a shorter original distance for accent placement, not a stroke's weight.
const LEAST_STROKE: u64 = 4;

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    #[inline(always)]
    pub fn is_cleartype_guarded(&self) -> bool {
        CLEARTYPE && self.progress.is_guarded
    }

    #[inline(always)]
    fn is_in(&self, idiom: Idiom) -> bool {
        self.is_cleartype_guarded() && self.idiom == Some(idiom)
    }

    /// Whether distances are measured across the stripes at all.
    #[inline(always)]
    fn measures_finely(&self) -> bool {
        CLEARTYPE && self.vectors.projection[self.settings.fine_axis()] != 0
    }

    #[inline(always)]
    pub fn round(&self, distance: i64, compensation: i64) -> i64 {
        // Old tools align points with SPVTL, RDTG and MDRP, and count on a whole pixel's slack.
        let aligns = || {
            self.is_cleartype_guarded()
                && self.vectors.follows_line
                && self.rounding == Rounding::DOWN
        };
        if self.measures_finely() && !aligns() {
            self.rounding
                .apply(distance.wrapping_mul(FINE_STEPS), compensation * FINE_STEPS)
                / FINE_STEPS
        } else {
            self.rounding.apply(distance, compensation)
        }
    }

    #[inline(always)]
    pub fn cut_in(&self) -> i64 {
        match self.measures_finely() && !self.is_in(Idiom::Diagonal) {
            true => self.graphics.control_value_cut_in / FINE_STEPS,
            false => self.graphics.control_value_cut_in,
        }
    }

    #[inline(always)]
    pub fn minimum_distance(&self) -> i64 {
        self.graphics.minimum_distance >> u32::from(self.measures_finely())
    }

    /// Whether MSIRP sets a stroke's weight, and so obeys the cut-in.
    #[inline(always)]
    pub fn msirp_obeys_cut_in(&self, original: i64) -> bool {
        self.is_cleartype_guarded()
            && self.measures_finely()
            && original.unsigned_abs() >= LEAST_STROKE
    }

    /// Whether DELTAP or SHPIX may move a point that has these flags. Only one that moves a whole
    /// stroke along the stripes does no harm: the rest would dent the outline or spoil spacing.
    #[inline(always)]
    pub fn cleartype_keeps_delta(&self, flags: u32, is_shpix: bool) -> bool {
        if self.is_in(Idiom::DiagonalEnd) {
            return true;
        }
        let coarse_axis = 1 - self.settings.fine_axis();
        let is_late =
            self.interpolated[coarse_axis] && (!is_shpix || self.is_in(Idiom::InlineDelta));
        let moves_stroke = self.is_composite || (flags & TOUCHED[coarse_axis] != 0 && !is_late);
        self.vectors.freedom[1 - coarse_axis] == 0 && moves_stroke
    }

    /// Whether a storage location is the switch of an idiom that has to stay off.
    #[inline(always)]
    pub fn hides_storage(&self, library: &Library, index: i64) -> bool {
        let has_vacuform = || {
            library
                .function(0)
                .is_ok_and(|zero| zero.idiom == Some(Idiom::VacuForm))
        };
        self.is_cleartype_guarded()
            && match index {
                22 => self.is_in(Idiom::Stroke),
                24 => self.is_in(Idiom::Spacing),
                8 => self.interpolated == [true; 2] && has_vacuform(),
                _ => false,
            }
    }

    /// The second kind of VacuFormRound acts on a distance of exactly one pixel.
    #[inline(always)]
    pub fn adjust_measurement(&self, distance: i64) -> i64 {
        let is_trigger =
            self.is_in(Idiom::VacuForm) && self.interpolated == [true; 2] && distance == 64;
        distance + i64::from(is_trigger)
    }
}
