//! What the interpreter is told about the size and the device, and what `prep` hands to glyphs.

/// The set of rules that a program runs under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// The specification; version 35.
    Classic,
    /// Version 40, in which fonts that do not opt out move only in y.
    Vertical,
    /// Microsoft's ClearType paper; version 42.
    ClearType,
}

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub dialect: Dialect,
    /// From font units to 26.6 pixels on each axis, in 16.16.
    pub scale: [i64; 2],
    pub ppem: [i64; 2],
    pub is_rotated: bool,
    pub is_stretched: bool,
    /// Pixels are only on or off.
    pub is_bi_level: bool,
    /// The axis along which an LCD's colours change.
    pub stripe_axis: Option<usize>,
    pub is_bgr: bool,
    pub is_symmetric: bool,
    pub has_compatible_widths: bool,
    pub has_subpixel_positions: bool,
    /// Whether to apply the dialect's rules for fonts made before it.
    pub guards_old_fonts: bool,
    /// What to add to black distances and take from white ones.
    pub compensation: i64,
    /// A variable font's normalized coordinates, one for each axis.
    pub coordinates: Vec<i16>,
}

impl Settings {
    /// The settings under which `fpgm` runs, which is before there is a size.
    pub fn without_size(dialect: Dialect) -> Self {
        Self {
            dialect,
            scale: [0; 2],
            ppem: [0; 2],
            is_rotated: false,
            is_stretched: false,
            is_bi_level: true,
            stripe_axis: None,
            is_bgr: false,
            is_symmetric: false,
            has_compatible_widths: false,
            has_subpixel_positions: false,
            guards_old_fonts: false,
            compensation: 0,
            coordinates: Vec::new(),
        }
    }

    /// The axis with more pixels to the em, which scales control values.
    #[inline]
    pub(super) fn major_axis(&self) -> usize {
        usize::from(self.ppem[0] < self.ppem[1])
    }

    /// The axis on which ClearType has its fine grid.
    #[inline]
    pub fn fine_axis(&self) -> usize {
        self.stripe_axis.unwrap_or(0)
    }
}

/// INSTCTRL's flags.
pub(super) mod control {
    pub const NO_GRID_FITTING: u8 = 1;
    pub const DEFAULT_STATE: u8 = 2;
    pub const NATIVE_CLEARTYPE: u8 = 4;
}

/// The part of the graphics state that glyphs inherit from `prep`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Inherited {
    pub minimum_distance: i64,
    pub control_value_cut_in: i64,
    pub single_width_cut_in: i64,
    pub single_width: i64,
    pub delta_base: u16,
    pub delta_shift: u8,
    pub auto_flip: bool,
    pub control: u8,
    pub scan_control: bool,
    pub scan_type: u16,
}

impl Inherited {
    pub const DEFAULT: Self = Self {
        minimum_distance: 64,
        control_value_cut_in: 68,
        single_width_cut_in: 0,
        single_width: 0,
        delta_base: 9,
        delta_shift: 3,
        auto_flip: true,
        control: 0,
        scan_control: false,
        scan_type: 0,
    };
}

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

impl Capacities {
    /// Real fonts understate their need, so the stack has a margin.
    pub(super) fn stack_len(&self) -> usize {
        self.stack + (self.stack / 2).max(128)
    }
}
