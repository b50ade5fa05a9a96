//! The TrueType instructions that programs are framed with.

pub const ELSE: u8 = 0x1b;
pub const JMPR: u8 = 0x1c;
pub const LOOPCALL: u8 = 0x2a;
pub const CALL: u8 = 0x2b;
pub const FDEF: u8 = 0x2c;
pub const ENDF: u8 = 0x2d;
pub const SHZ: u8 = 0x36;
pub const IF: u8 = 0x58;
pub const EIF: u8 = 0x59;
pub const MUL: u8 = 0x63;
pub const SCANCTRL: u8 = 0x85;
pub const IDEF: u8 = 0x89;
pub const SCANTYPE: u8 = 0x8d;
pub const PUSHB: u8 = 0xb0;
pub const PUSHW: u8 = 0xb8;

/// A function's definition.
pub fn function(number: u8, body: &[u8]) -> Vec<u8> {
    [&[PUSHB, number, FDEF], body, &[ENDF]].concat()
}
