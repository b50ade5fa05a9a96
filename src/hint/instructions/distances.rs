//! Measuring distances, and moving a point to one: GC, SCFS, MD, MDAP, MIAP, MDRP, MIRP, MSIRP.

use crate::hint::{
    machine::Machine,
    math::{along, minus, plus, scale},
    round::Rounding,
};

const ORIGIN: [i32; 2] = [0, 0];

/// Flags in the opcodes of MDRP and MIRP.
const SETS_RP0: u8 = 16;
const KEEPS_MINIMUM: u8 = 8;
const ROUNDS: u8 = 4;

#[inline(always)]
fn differ_by_over(a: i64, b: i64, limit: i64) -> bool {
    a.wrapping_sub(b).wrapping_abs() > limit
}

impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
    /// The engine's compensation for the colour of distance in an opcode's low bits.
    #[inline(always)]
    pub fn compensation(&self, opcode: u8) -> i64 {
        self.compensations[usize::from(opcode & 3)]
    }

    #[inline(always)]
    pub(super) fn reference(&self, zone: usize, number: usize) -> Option<usize> {
        self.zp[zone].find(self.rp[number].into())
    }

    #[inline(always)]
    pub(super) fn current_distance(&self, to: usize, from: usize) -> i64 {
        self.vectors.project(
            &self.memory.points[to].current,
            &self.memory.points[from].current,
        )
    }

    #[inline(always)]
    pub(super) fn original_distance(&self, to: usize, from: usize) -> i64 {
        self.vectors.project_original(
            &self.memory.points[to].original,
            &self.memory.points[from].original,
        )
    }

    #[inline(always)]
    pub(super) fn unscaled_distance(&self, to: usize, from: usize) -> i64 {
        self.vectors.project_original(
            &self.memory.points[to].unscaled,
            &self.memory.points[from].unscaled,
        )
    }

    /// The distance as designed, scaled on each axis and then projected.
    pub(super) fn stretched_distance(&self, to: usize, from: usize) -> i64 {
        let units = minus(
            self.memory.points[to].unscaled,
            self.memory.points[from].unscaled,
        );
        let scaled = [0, 1].map(|axis| scale(units[axis].into(), self.unit_scale[axis]) as i32);
        self.vectors.project_original(&scaled, &ORIGIN)
    }

    /// The distance as designed, which is free of the rounding in the points' scaled positions.
    #[inline(always)]
    fn designed_distance(&self, to: usize, from: usize) -> i64 {
        if self.zp[0].is_twilight() || self.zp[1].is_twilight() {
            self.original_distance(to, from)
        } else if self.unit_scale[0] == self.unit_scale[1] {
            scale(self.unscaled_distance(to, from), self.unit_scale[0])
        } else {
            self.stretched_distance(to, from)
        }
    }

    /// Twilight points have no design, so the instructions that place them set both positions.
    #[inline(always)]
    fn create_point(&mut self, index: usize, position: [i32; 2]) {
        let point = &mut self.memory.points[index];
        (point.original, point.current) = (position, position);
    }

    #[inline(always)]
    pub fn gc(&self, opcode: u8, point: i64) -> Option<i64> {
        let point = &self.memory.points[self.zp[2].find_uncut(point)?];
        Some(match opcode & 1 {
            0 => self.vectors.project(&point.current, &ORIGIN),
            _ => self.vectors.project_original(&point.original, &ORIGIN),
        })
    }

    pub fn scfs(&mut self, [point, value]: [i64; 2]) -> Option<()> {
        let index = self.zp[2].find(point)?;
        let now = self
            .vectors
            .project(&self.memory.points[index].current, &ORIGIN);
        self.move_point(index, value.wrapping_sub(now));
        if self.zp[2].is_twilight() {
            self.create_point(index, self.memory.points[index].current);
        }
        Some(())
    }

    #[inline(always)]
    pub fn md(&self, opcode: u8, [to, from]: [i64; 2]) -> Option<i64> {
        let (to, from) = (self.zp[0].find(to)?, self.zp[1].find(from)?);
        Some(self.adjust_measurement(match opcode & 1 {
            0 => self.designed_distance(to, from),
            _ => self.current_distance(to, from),
        }))
    }

    #[inline]
    pub fn mdap(&mut self, opcode: u8, point: i64) -> Option<()> {
        let index = self.zp[0].find(point)?;
        (self.rp[0], self.rp[1]) = (point as u16, point as u16);
        if opcode & 1 == 0 || self.only_touches() {
            self.touch(index);
        } else {
            let now = self
                .vectors
                .project(&self.memory.points[index].current, &ORIGIN);
            self.move_point(index, self.round(now, 0) - now);
        }
        Some(())
    }

    pub fn miap(&mut self, opcode: u8, [point, entry]: [i64; 2]) -> Option<()> {
        (self.rp[0], self.rp[1]) = (point as u16, point as u16);
        let (index, mut target) = (self.zp[0].find(point)?, self.rcvt(entry)?);
        if self.zp[0].is_twilight() {
            self.create_point(index, along(self.vectors.freedom, target));
        }
        let now = self
            .vectors
            .project(&self.memory.points[index].current, &ORIGIN);
        if opcode & 1 != 0 {
            target = self.round(
                if differ_by_over(target, now, self.cut_in()) {
                    now
                } else {
                    target
                },
                0,
            );
        }
        self.move_point(index, target.wrapping_sub(now));
        Some(())
    }

    /// The point in zp1 and rp0 in zp0, which then become the reference points.
    #[inline(always)]
    fn begin_relative_move(&mut self, point: i64, sets_rp0: bool) -> Option<(usize, usize)> {
        let from = self.reference(0, 0);
        self.rp = [
            if sets_rp0 { point as u16 } else { self.rp[0] },
            self.rp[0],
            point as u16,
        ];
        Some((self.zp[1].find(point)?, from?))
    }

    #[inline(always)]
    fn single_width_or(&self, distance: i64) -> i64 {
        let (width, cut_in) = (
            self.graphics.single_width,
            self.graphics.single_width_cut_in,
        );
        match cut_in > 0 && distance.wrapping_sub(width).wrapping_abs() < cut_in {
            true if distance < 0 => width.wrapping_neg(),
            true => width,
            false => distance,
        }
    }

    /// Rounds a distance, keeps it from shrinking away, and moves the point to it.
    #[inline(always)]
    fn end_relative_move(
        &mut self,
        opcode: u8,
        (to, from): (usize, usize),
        distance: i64,
        original: i64,
    ) {
        let mut distance = match opcode & ROUNDS {
            0 if self.compensation(opcode) == 0 => distance,
            0 => Rounding::OFF.apply(distance, self.compensation(opcode)),
            _ => self.round(distance, self.compensation(opcode)),
        };
        if opcode & KEEPS_MINIMUM != 0 {
            let least = self.minimum_distance();
            distance = if original < 0 {
                distance.min(least.wrapping_neg())
            } else {
                distance.max(least)
            };
        }
        self.move_point(to, distance.wrapping_sub(self.current_distance(to, from)));
    }

    #[inline(always)]
    pub fn mdrp(&mut self, opcode: u8, point: i64) -> Option<()> {
        let (to, from) = self.begin_relative_move(point, opcode & SETS_RP0 != 0)?;
        match self.only_touches() {
            true => self.touch(to),
            false => self.move_directly(opcode, (to, from)),
        }
        Some(())
    }

    #[inline(never)]
    fn move_directly(&mut self, opcode: u8, (to, from): (usize, usize)) {
        let distance = self.single_width_or(self.designed_distance(to, from));
        self.end_relative_move(opcode, (to, from), distance, distance);
    }

    #[inline(always)]
    pub fn mirp(&mut self, opcode: u8, point: i64, entry: i64) -> Option<()> {
        let (to, from) = self.begin_relative_move(point, opcode & SETS_RP0 != 0)?;
        let distance = if entry == -1 { 0 } else { self.rcvt(entry)? };
        match self.only_touches() && !self.zp[1].is_twilight() {
            true => self.touch(to),
            false => self.move_indirectly(opcode, (to, from), distance),
        }
        Some(())
    }

    #[inline(never)]
    fn move_indirectly(&mut self, opcode: u8, (to, from): (usize, usize), distance: i64) {
        let mut distance = self.single_width_or(distance);
        if self.zp[1].is_twilight() {
            self.create_point(
                to,
                plus(
                    self.memory.points[from].original,
                    along(self.vectors.freedom, distance),
                ),
            );
        }
        let original = self.original_distance(to, from);
        if self.graphics.auto_flip && (original ^ distance) < 0 {
            distance = distance.wrapping_neg();
        }
        let obeys_cut_in =
            (opcode & ROUNDS != 0 || self.is_cleartype_guarded()) && self.zp[0] == self.zp[1];
        if obeys_cut_in && differ_by_over(distance, original, self.cut_in()) {
            distance = original;
        }
        self.end_relative_move(opcode, (to, from), distance, original);
    }

    pub fn msirp(&mut self, opcode: u8, [point, mut distance]: [i64; 2]) -> Option<()> {
        self.zp[1].find(point).and(self.reference(0, 0))?;
        let (to, from) = self.begin_relative_move(point, opcode & 1 != 0)?;
        if self.zp[1].is_twilight() {
            self.create_point(
                to,
                plus(
                    self.memory.points[from].original,
                    self.vectors.displacement(distance),
                ),
            );
        } else if CLEARTYPE && self.zp[0] == self.zp[1] {
            let original = self.original_distance(to, from);
            if self.msirp_obeys_cut_in(original)
                && differ_by_over(distance, original, self.cut_in())
            {
                distance = original;
            }
        }
        self.move_point(to, distance.wrapping_sub(self.current_distance(to, from)));
        Some(())
    }
}
