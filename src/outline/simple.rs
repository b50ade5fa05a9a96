//! Decoding a simple glyph's record.

use super::tables::word;
use crate::hint::{ON_CURVE, Point};

const REPEATS: u8 = 8;

/// How a flag says one coordinate is stored: its length in bytes, and what to multiply its first
/// byte and its first word by. Looking this up spares a branch that no processor can predict.
#[derive(Clone, Copy)]
struct Storage {
    len: u8,
    byte: i8,
    word: i8,
}

/// Indexed by a flag's "short" bit, and its "same or positive" bit three places up.
const STORAGE: [Storage; 16] = {
    let mut table = [Storage {
        len: 2,
        byte: 0,
        word: 1,
    }; 16];
    table[1] = Storage {
        len: 1,
        byte: -1,
        word: 0,
    };
    table[8] = Storage {
        len: 0,
        byte: 0,
        word: 0,
    };
    table[9] = Storage {
        len: 1,
        byte: 1,
        word: 0,
    };
    table
};

#[inline(always)]
fn storage(flag: u8, axis: usize) -> Storage {
    STORAGE[usize::from(flag >> (1 + axis) & 9)]
}

/// A simple glyph, read as far as its flags.
pub(super) struct Simple<'a> {
    pub program: &'a [u8],
    pub point_count: usize,
    points: &'a [u8],
}

impl<'a> Simple<'a> {
    /// Reads what follows the header, and puts the last point of each contour in `contour_ends`.
    #[inline]
    pub fn new(body: &'a [u8], contour_count: usize, contour_ends: &mut Vec<u32>) -> Option<Self> {
        let (ends, rest) = body.split_at_checked(2 * contour_count)?;
        contour_ends.clear();
        contour_ends.extend(
            ends.as_chunks()
                .0
                .iter()
                .map(|&end| u32::from(u16::from_be_bytes(end))),
        );
        if !contour_ends.is_sorted_by(|a, b| a < b) {
            return None;
        }
        let (program, points) = rest.get(2..)?.split_at_checked(word(rest, 0)?.into())?;
        Some(Self {
            program,
            point_count: *contour_ends.last()? as usize + 1,
            points,
        })
    }

    /// Fills `points`, scaling with `place`. `None` if the record ends early.
    #[inline]
    pub fn decode(&self, points: &mut [Point], place: impl Fn([i32; 2]) -> [i32; 2]) -> Option<()> {
        let data = self.points;
        let (mut offset, mut x_len) = (0, 0);
        let (mut flag, mut repeats) = (0, 0);
        for point in points.iter_mut() {
            if repeats > 0 {
                repeats -= 1;
            } else {
                flag = *data.get(offset)?;
                offset += 1;
                if flag & REPEATS != 0 {
                    repeats = *data.get(offset)?;
                    offset += 1;
                }
            }
            point.flags = flag.into();
            x_len += usize::from(storage(flag, 0).len);
        }

        let mut offsets = [offset, offset + x_len];
        let mut position = [0i32; 2];
        for point in points {
            for axis in 0..2 {
                let Storage {
                    len,
                    byte,
                    word: word_factor,
                } = storage(point.flags as u8, axis);
                let last_byte = || u16::from(data.get(offsets[axis]).copied().unwrap_or(0)) << 8;
                let next = word(data, offsets[axis]).unwrap_or_else(last_byte);
                let change = i32::from(next >> 8) * i32::from(byte)
                    + i32::from(next as i16) * i32::from(word_factor);
                position[axis] = position[axis].wrapping_add(change);
                offsets[axis] += usize::from(len);
            }
            let scaled = place(position);
            *point = Point {
                current: scaled,
                original: scaled,
                unscaled: position,
                flags: point.flags & ON_CURVE,
            };
        }
        (offsets[1] <= data.len()).then_some(())
    }
}
