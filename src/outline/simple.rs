//! Decoding a simple glyph's record.

use super::tables::word;
use crate::hint::{ON_CURVE, Point, math::scale};

const REPEATS: u8 = 8;

/// How a flag says a coordinate is stored. Arithmetic on this spares a branch that no processor
/// can predict.
#[derive(Clone, Copy)]
struct Storage {
    /// Picks the bytes out of the next two, read as a signed word.
    mask: i32,
    /// Brings them to 1/256 units, with their sign.
    factor: i32,
}

/// Each flag's storage of x and of y, and their lengths in bytes.
static STORAGE: [([Storage; 2], [u32; 2]); 64] = {
    let mut table = [(
        [Storage {
            mask: -1,
            factor: 256,
        }; 2],
        [2; 2],
    ); 64];
    let mut index = 0;
    while index < 128 {
        let (flag, axis) = (index / 2, index % 2);
        let (is_short, is_same_or_positive) =
            (flag >> (1 + axis) & 1 != 0, flag >> (4 + axis) & 1 != 0);
        if is_short {
            table[flag].0[axis] = Storage {
                mask: 0xFF00,
                factor: if is_same_or_positive { 1 } else { -1 },
            };
            table[flag].1[axis] = 1;
        } else if is_same_or_positive {
            table[flag].0[axis] = Storage { mask: 0, factor: 0 };
            table[flag].1[axis] = 0;
        }
        index += 1;
    }
    table
};

/// Reads one axis's coordinates, each of which is stored as a change from the last.
struct Coordinates {
    offset: u32,
    /// In 1/256 units.
    position: i32,
}

impl Coordinates {
    #[inline(always)]
    fn next(&mut self, data: &[u8], storage: &Storage, len: u32) -> i32 {
        let offset = self.offset as usize;
        let word = match data.get(offset..offset + 2) {
            Some(&[high, low]) => i16::from_be_bytes([high, low]),
            _ => last_word(data, offset),
        };
        self.offset += len;
        self.position = self
            .position
            .wrapping_add((i32::from(word) & storage.mask) * storage.factor);
        self.position >> 8
    }
}

#[cold]
#[inline(always)]
fn last_word(data: &[u8], offset: usize) -> i16 {
    i16::from_be_bytes([data.get(offset).copied().unwrap_or(0), 0])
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

    /// Fills `points`, scaled by 16.16 factors. `None` if the record ends early.
    #[inline(never)]
    pub fn decode(&self, points: &mut [Point], factors: [i64; 2]) -> Option<()> {
        let (mut bytes, mut x_len) = (self.points.iter(), 0);
        let mut unflagged = points.iter_mut();
        while let Some(point) = unflagged.next() {
            let flag = *bytes.next()?;
            let len = STORAGE[usize::from(flag & 63)].1[0];
            (point.flags, x_len) = (flag.into(), x_len + len);
            if flag & REPEATS != 0 {
                for point in unflagged.by_ref().take((*bytes.next()?).into()) {
                    (point.flags, x_len) = (flag.into(), x_len + len);
                }
            }
        }
        let data = bytes.as_slice();
        let (mut xs, mut ys) = (
            Coordinates {
                offset: 0,
                position: 0,
            },
            Coordinates {
                offset: x_len,
                position: 0,
            },
        );
        for point in points {
            let ([x, y], lens) = &STORAGE[point.flags as usize & 63];
            let (x, y) = (xs.next(data, x, lens[0]), ys.next(data, y, lens[1]));
            let scaled = [
                scale(x.into(), factors[0]) as i32,
                scale(y.into(), factors[1]) as i32,
            ];
            *point = Point {
                current: scaled,
                original: scaled,
                unscaled: [x, y],
                flags: point.flags & ON_CURVE,
            };
        }
        (ys.offset as usize <= data.len()).then_some(())
    }
}
