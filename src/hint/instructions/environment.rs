//! Zone pointers, and the instructions that ask about or steer the rasterizer.

use std::ops::Range;

use crate::hint::{Dialect, HintProgram, machine::Machine, settings::control};

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// SZP0, SZP1, SZP2 and SZPS.
    #[inline(always)]
    pub fn szp(&mut self, pointers: Range<usize>, zone: i64) {
        match zone as i32 {
            0 => {
                self.zp[pointers].fill(self.twilight);
                self.progress.used_twilight = true;
            }
            1 => self.zp[pointers].fill(self.memory.glyph),
            _ => {}
        }
    }

    /// Whether any zone pointer is on the twilight zone.
    #[inline(always)]
    pub(super) fn points_at_twilight(&self) -> bool {
        self.zp[0].is_twilight() | self.zp[1].is_twilight() | self.zp[2].is_twilight()
    }

    pub fn mps(&self) -> i64 {
        match self.settings.dialect {
            Dialect::Vertical => self.settings.ppem[self.settings.major_axis()] * 64,
            _ => self.mppem(),
        }
    }

    pub fn getinfo(&self, selector: i64) -> i64 {
        let s = self.settings;
        let version = match s.dialect {
            Dialect::Classic => 35,
            Dialect::Vertical => 40,
            Dialect::ClearType => 42,
        };
        let is_paper = s.dialect == Dialect::ClearType;
        let is_cleartype = is_paper || (s.dialect == Dialect::Vertical && !s.is_bi_level);
        // The answer to selector bit n is result bit n + 7.
        let answers = [
            s.is_rotated,
            s.is_stretched,
            !s.coordinates.is_empty(),
            is_paper, // vertical phantom points
            s.dialect == Dialect::Classic && !s.is_bi_level,
            is_cleartype,
            is_paper && s.has_compatible_widths,
            is_cleartype && s.stripe_axis == Some(1),
            is_paper && s.is_bgr,
            is_cleartype && (s.has_subpixel_positions || !is_paper),
            is_cleartype && (s.is_symmetric || !is_paper),
            is_cleartype && s.stripe_axis.is_none(),
        ];
        let flags = answers
            .iter()
            .rev()
            .fold(0, |flags, &answer| flags << 1 | i64::from(answer));
        ((selector & 1) * version) | ((flags & (selector >> 1)) << 8)
    }

    pub fn instctrl(&mut self, [value, selector]: [i64; 2]) {
        if !(1..=3).contains(&selector) {
            return;
        }
        let flag = 1 << (selector - 1);
        if value != 0 && value != i64::from(flag) {
            return;
        }
        if self.program == HintProgram::ControlValue {
            self.graphics.control = self.graphics.control & !flag | value as u8;
        } else if self.program == HintProgram::Glyph && flag == control::NATIVE_CLEARTYPE {
            self.progress.is_guarded = value == 0 && self.settings.dialect != Dialect::Classic;
            self.interpolated = [false; 2];
            self.update_mobility();
        }
    }

    pub fn scanctrl(&mut self, flags: i64) {
        let (s, threshold) = (self.settings, flags & 0xFF);
        let conditions = [
            s.ppem[s.major_axis()] <= threshold,
            s.is_rotated,
            s.is_stretched,
        ];
        let any = |first_bit: usize, wanted: bool| {
            (0..3).any(|n| flags >> (first_bit + n) & 1 != 0 && conditions[n] == wanted)
        };
        self.graphics.scan_control = match threshold {
            0xFF => true,
            0 => false,
            _ => (self.graphics.scan_control || any(8, true)) && !any(11, false),
        };
    }
}
