//! The one table of every instruction that goes on to the next.

use crate::hint::{
    HintFault,
    library::Library,
    machine::Machine,
    math::shift_rounded,
    opcode::*,
    round::Rounding,
    stack::{Stack, Step},
    zone::ON_CURVE,
};

/// An instruction's opcodes. Ranges would be tested one after another, where single values all go in
/// one jump table.
#[rustfmt::skip]
macro_rules! with_flags {
    (ROUND) => { 0x68 | 0x69 | 0x6A | 0x6B };
    (NROUND) => { 0x6C | 0x6D | 0x6E | 0x6F };
    (MDRP) => {
        0xC0 | 0xC1 | 0xC2 | 0xC3 | 0xC4 | 0xC5 | 0xC6 | 0xC7
            | 0xC8 | 0xC9 | 0xCA | 0xCB | 0xCC | 0xCD | 0xCE | 0xCF
            | 0xD0 | 0xD1 | 0xD2 | 0xD3 | 0xD4 | 0xD5 | 0xD6 | 0xD7
            | 0xD8 | 0xD9 | 0xDA | 0xDB | 0xDC | 0xDD | 0xDE | 0xDF
    };
    (MIRP) => {
        0xE0 | 0xE1 | 0xE2 | 0xE3 | 0xE4 | 0xE5 | 0xE6 | 0xE7
            | 0xE8 | 0xE9 | 0xEA | 0xEB | 0xEC | 0xED | 0xEE | 0xEF
            | 0xF0 | 0xF1 | 0xF2 | 0xF3 | 0xF4 | 0xF5 | 0xF6 | 0xF7
            | 0xF8 | 0xF9 | 0xFA | 0xFB | 0xFC | 0xFD | 0xFE | 0xFF
    };
    ($name:ident) => { $name };
}

/// Makes a method of each entry, named after its opcode so that phrases can call it alone, and
/// `execute`, which picks among them.
macro_rules! instructions {
    (
        |$self:ident, $library:ident, $opcode:ident, $stack:ident|
        $($name:ident $(| $other:ident)* => $effect:expr,)*
    ) => {
        #[allow(non_snake_case, unused_variables, reason = "the methods are alike, and named as opcodes")]
        impl<const CLEARTYPE: bool> Machine<'_, CLEARTYPE> {
            $(
                #[inline(always)]
                pub(super) fn $name(&mut $self, $library: &Library, $opcode: u8, $stack: &mut Stack) -> Step {
                    $effect;
                    Ok(())
                }
            )*

            /// Runs one of these instructions, or returns false for any other.
            #[inline(always)]
            #[expect(clippy::manual_range_patterns, reason = "see `with_flags`")]
            pub(super) fn execute(&mut self, library: &Library, opcode: u8, stack: &mut Stack) -> Step<bool> {
                match opcode {
                    $(with_flags!($name) $(| $other)* => self.$name(library, opcode, stack)?,)*
                    _ => return Ok(false),
                }
                Ok(true)
            }
        }
    };
}

instructions! {
    |self, library, opcode, stack|

    // The stack
    DUP => stack.dup()?,
    POP | SANGW | AA => _ = stack.pop(),
    CLEAR => stack.len = 0,
    SWAP => stack.swap()?,
    DEPTH => stack.push(stack.len.into())?,
    ROLL => stack.roll()?,
    CINDEX => {
        let depth = stack.pop();
        stack.cindex(depth)?;
    },
    MINDEX => {
        let depth = stack.pop();
        self.charge(depth.clamp(0, stack.len.into()) as usize)?;
        stack.mindex(depth);
    },

    // Logic and arithmetic
    LT => stack.binary(|a, b| a < b)?,
    LTEQ => stack.binary(|a, b| a <= b)?,
    GT => stack.binary(|a, b| a > b)?,
    GTEQ => stack.binary(|a, b| a >= b)?,
    EQ => stack.binary(|a, b| a == b)?,
    NEQ => stack.binary(|a, b| a != b)?,
    AND => stack.binary(|a, b| (a != 0) & (b != 0))?,
    OR => stack.binary(|a, b| (a != 0) | (b != 0))?,
    NOT => stack.unary(|a| (a == 0).into())?,
    ODD => stack.unary(|a| self.round(a, 0) >> 6 & 1)?,
    EVEN => stack.unary(|a| !self.round(a, 0) >> 6 & 1)?,
    ADD => stack.binary(i64::wrapping_add)?,
    SUB => stack.binary(i64::wrapping_sub)?,
    MUL => stack.binary(|a, b| shift_rounded::<6>(a.wrapping_mul(b)))?,
    DIV => match stack.pop_array() {
        [_, 0] => return Err(HintFault::DivisionByZero),
        [a, b] => stack.push(a.wrapping_mul(64).wrapping_div(b))?,
    },
    ABS => stack.unary(i64::wrapping_abs)?,
    NEG => stack.unary(i64::wrapping_neg)?,
    FLOOR => stack.unary(|a| a & -64)?,
    CEILING => stack.unary(|a| a.wrapping_add(63) & -64)?,
    MAX => stack.binary(i64::max)?,
    MIN => stack.binary(i64::min)?,
    ROUND => stack.unary(|a| self.round(a, self.compensation(opcode)))?,
    NROUND => {
        stack.unary(|a| Rounding::OFF.apply(a, self.compensation(opcode)))?
    },

    // Storage and control values
    RS => stack.unary(|index| self.rs(library, index))?,
    WS => self.ws(stack.pop_array()),
    RCVT => stack.unary(|index| self.rcvt(index).unwrap_or(0))?,
    WCVTP => _ = self.wcvtp(stack.pop_array()),
    WCVTF => _ = self.wcvtf(stack.pop_array()),

    // Vectors
    SVTCA | SVTCA_LAST => self.svtca(opcode),
    SPVTCA | SPVTCA_LAST => self.spvtca(opcode),
    SFVTCA | SFVTCA_LAST => self.sfvtca(opcode),
    SPVTL | SPVTL_LAST => _ = self.spvtl(opcode, stack.pop_array()),
    SFVTL | SFVTL_LAST => _ = self.sfvtl(opcode, stack.pop_array()),
    SDPVTL | SDPVTL_LAST => _ = self.sdpvtl(opcode, stack.pop_array()),
    SPVFS => self.spvfs(stack.pop_array()),
    SFVFS => self.sfvfs(stack.pop_array()),
    SFVTPV => self.sfvtpv(),
    GPV => stack.push_all(self.vectors.projection.into_iter().map(i64::from))?,
    GFV => stack.push_all(self.vectors.freedom.into_iter().map(i64::from))?,

    // The rest of the graphics state
    SRP0 => self.rp[0] = stack.pop() as u16,
    SRP1 => self.rp[1] = stack.pop() as u16,
    SRP2 => self.rp[2] = stack.pop() as u16,
    SZP0 => self.szp(0..1, stack.pop()),
    SZP1 => self.szp(1..2, stack.pop()),
    SZP2 => self.szp(2..3, stack.pop()),
    SZPS => self.szp(0..3, stack.pop()),
    RTG => self.rounding = Rounding::TO_GRID,
    RTHG => self.rounding = Rounding::TO_HALF_GRID,
    RTDG => self.rounding = Rounding::TO_DOUBLE_GRID,
    RDTG => self.rounding = Rounding::DOWN,
    RUTG => self.rounding = Rounding::UP,
    ROFF => self.rounding = Rounding::OFF,
    SROUND => self.rounding = Rounding::from_selector(stack.pop(), false),
    S45ROUND => self.rounding = Rounding::from_selector(stack.pop(), true),
    SLOOP => match stack.pop() {
        ..0 => return Err(HintFault::InvalidArgument),
        count => self.repeats = count.min(0xFFFF) as u16,
    },
    SMD => self.graphics.minimum_distance = stack.pop(),
    SCVTCI => self.graphics.control_value_cut_in = stack.pop(),
    SSWCI => self.graphics.single_width_cut_in = stack.pop(),
    SSW => self.graphics.single_width = self.scale_units(stack.pop()),
    FLIPON => self.graphics.auto_flip = true,
    FLIPOFF => self.graphics.auto_flip = false,
    SDB => self.graphics.delta_base = stack.pop() as u16,
    SDS => match stack.pop() {
        shift @ 0..=6 => self.graphics.delta_shift = shift as u8,
        _ => return Err(HintFault::InvalidArgument),
    },
    SCANCTRL => self.scanctrl(stack.pop()),
    SCANTYPE => match stack.pop() {
        ..0 => {}
        rules => self.graphics.scan_type = rules as u16,
    },
    INSTCTRL => self.instctrl(stack.pop_array()),

    // Measuring
    GC | GC_LAST => {
        let point = stack.pop();
        stack.push(self.gc(opcode, point).unwrap_or(0))?;
    },
    MD | MD_LAST => {
        let ends = stack.pop_array();
        stack.push(self.md(opcode, ends).unwrap_or(0))?;
    },
    MPPEM => stack.push(self.mppem())?,
    MPS => stack.push(self.mps())?,
    GETINFO => stack.unary(|selector| self.getinfo(selector))?,
    GETVARIATION | GETDATA => match &self.settings.coordinates[..] {
        [] => self.call_instruction(library, opcode, stack)?,
        // Apple's variation fonts ask this first, and expect 17.
        _ if opcode == GETDATA => stack.push(17)?,
        coordinates => {
            self.charge(coordinates.len())?;
            stack.push_all(coordinates.iter().map(|&value| value.into()))?;
        }
    },

    // Moving points
    MDAP | MDAP_LAST => _ = self.mdap(opcode, stack.pop()),
    MIAP | MIAP_LAST => _ = self.miap(opcode, stack.pop_array()),
    MDRP => _ = self.mdrp(opcode, stack.pop()),
    MIRP => {
        let [point, entry] = stack.pop_array();
        self.mirp(opcode, point, entry);
    },
    MSIRP | MSIRP_LAST => _ = self.msirp(opcode, stack.pop_array()),
    SCFS => _ = self.scfs(stack.pop_array()),
    ALIGNPTS => _ = self.alignpts(stack.pop_array()),
    ISECT => _ = self.isect(stack.pop_array()),
    SHC | SHC_LAST => self.shc(opcode, stack.pop())?,
    SHZ | SHZ_LAST => self.shz(opcode, stack.pop())?,
    IUP | IUP_LAST => self.iup(opcode)?,
    UTP => _ = self.utp(stack.pop()),
    FLIPRGON => self.fliprg(stack.pop_array(), ON_CURVE)?,
    FLIPRGOFF => self.fliprg(stack.pop_array(), 0)?,
    SHP | SHP_LAST => {
        let points = self.looped(stack);
        self.shp(opcode, points);
    },
    SHPIX => {
        let (distance, points) = (stack.pop(), self.looped(stack));
        self.shpix(distance, points);
    },
    IP => {
        let points = self.looped(stack);
        self.ip(points);
    },
    ALIGNRP => {
        let points = self.looped(stack);
        self.alignrp(points);
    },
    FLIPPT => {
        let points = self.looped(stack);
        self.flippt(points);
    },
    DELTAP1 => self.deltap(0, stack),
    DELTAP2 => self.deltap(1, stack),
    DELTAP3 => self.deltap(2, stack),
    DELTAC1 | DELTAC2 | DELTAC3 => self.deltac(opcode - DELTAC1, stack),

    // Functions
    CALL => {
        let number = stack.pop();
        self.call(library, number, 1, stack)?;
    },
    LOOPCALL => {
        let [rounds, number] = stack.pop_array();
        let times = self.rounds(rounds)?;
        self.call(library, number, times, stack)?;
    },
    DEBUG => Err(HintFault::Debug)?,
}
