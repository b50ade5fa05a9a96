//! The round state.

/// Every round state is a grid of some period and phase, and a threshold for moving up to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rounding {
    period: i32,
    phase: i32,
    /// The threshold less the phase.
    lift: i32,
    /// S45ROUND's periods are not powers of two.
    is_diagonal: bool,
}

impl Rounding {
    pub const TO_GRID: Self = Self::new(64, 0, 32);
    pub const TO_HALF_GRID: Self = Self::new(64, 32, 32);
    pub const TO_DOUBLE_GRID: Self = Self::new(32, 0, 16);
    pub const DOWN: Self = Self::new(64, 0, 0);
    pub const UP: Self = Self::new(64, 0, 63);
    pub const OFF: Self = Self::new(1, 0, 0);

    const fn new(period: i32, phase: i32, threshold: i32) -> Self {
        Self {
            period,
            phase,
            lift: threshold - phase,
            is_diagonal: false,
        }
    }

    /// The state that SROUND or, on a grid of √2/2, S45ROUND selects.
    pub fn from_selector(selector: i64, is_diagonal: bool) -> Self {
        let grid: i64 = if is_diagonal { 0x2D41 } else { 0x4000 };
        let period = [grid / 2, grid, grid * 2, grid][(selector >> 6 & 3) as usize];
        let phase = period * (selector >> 4 & 3) / 4;
        let threshold = match selector & 15 {
            0 => period - 1,
            eighths => (eighths - 4) * period / 8,
        };
        let [period, phase, threshold] =
            [period, phase, threshold].map(|value| (value >> 8) as i32);
        Self {
            is_diagonal,
            ..Self::new(period, phase, threshold)
        }
    }

    /// Rounds the magnitude, plus the engine's compensation, and keeps the sign.
    #[inline(always)]
    pub fn apply(&self, distance: i64, compensation: i64) -> i64 {
        let (period, phase) = (i64::from(self.period), i64::from(self.phase));
        let raised = distance
            .wrapping_abs()
            .wrapping_add(compensation + i64::from(self.lift));
        let on_grid = if self.is_diagonal {
            raised / period * period
        } else {
            raised & -period
        };
        let magnitude = on_grid.wrapping_add(phase);
        let magnitude = if magnitude < 0 { phase } else { magnitude };
        if distance < 0 { -magnitude } else { magnitude }
    }
}
