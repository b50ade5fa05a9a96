//! The record of one component of a composite glyph.

use crate::font::Bytes;

const ARGUMENTS_ARE_WORDS: u16 = 0x0001;
pub(super) const ARGUMENTS_ARE_OFFSETS: u16 = 0x0002;
pub(super) const ROUND_XY_TO_GRID: u16 = 0x0004;
const HAS_SCALE: u16 = 0x0008;
pub(super) const MORE_COMPONENTS: u16 = 0x0020;
const HAS_X_AND_Y_SCALE: u16 = 0x0040;
const HAS_TWO_BY_TWO: u16 = 0x0080;
pub(super) const HAS_PROGRAM: u16 = 0x0100;
pub(super) const USE_MY_METRICS: u16 = 0x0200;
pub(super) const SCALED_OFFSET: u16 = 0x0800;

#[derive(Clone, Copy, Debug)]
pub(super) struct Component {
    pub flags: u16,
    pub glyph: u16,
    /// An offset, or a point of the glyph so far and the component's point to lay on it.
    pub arguments: [i32; 2],
    /// The rows of the matrix, in 16.16.
    pub matrix: Option<[[i64; 2]; 2]>,
}

impl Component {
    /// Reads a component from the front of `data`.
    pub fn read(data: &mut &[u8]) -> Option<Self> {
        let mut next = || {
            let value = data.u16_at(0)?;
            *data = &data[2..];
            Some(value)
        };
        let (flags, glyph) = (next()?, next()?);
        let arguments = match (
            flags & ARGUMENTS_ARE_WORDS != 0,
            flags & ARGUMENTS_ARE_OFFSETS != 0,
        ) {
            (true, true) => [next()?, next()?].map(|value| (value as i16).into()),
            (true, false) => [next()?, next()?].map(i32::from),
            (false, true) => next()?.to_be_bytes().map(|value| (value as i8).into()),
            (false, false) => next()?.to_be_bytes().map(i32::from),
        };
        let mut factor = || Some(i64::from(next()? as i16) * 4);
        let matrix = if flags & HAS_SCALE != 0 {
            let both = factor()?;
            Some([[both, 0], [0, both]])
        } else if flags & HAS_X_AND_Y_SCALE != 0 {
            Some([[factor()?, 0], [0, factor()?]])
        } else if flags & HAS_TWO_BY_TWO != 0 {
            let [xx, yx, xy, yy] = [factor()?, factor()?, factor()?, factor()?];
            Some([[xx, xy], [yx, yy]])
        } else {
            None
        };
        Some(Self {
            flags,
            glyph,
            arguments,
            matrix,
        })
    }

    pub fn has(&self, flag: u16) -> bool {
        self.flags & flag != 0
    }
}
