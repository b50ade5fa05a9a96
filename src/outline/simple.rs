//! Decoding a simple glyph's record, eight points at a time.
//!
//! Each coordinate is a change from the last, stored in 0, 1 or 2 bytes as its flag says. Eight
//! of them take at most 16 bytes, so one byte shuffle lines them up as words, with no branch on
//! the flags.

use fearless_simd::{Level, dispatch, i16x8, i32x8, prelude::*, u8x16, u32x8, u64x2};

use super::tables::word;
use crate::hint::{ON_CURVE, Point};

/// How many points past a glyph's own `decode` may overwrite.
pub(super) const GROUP: usize = 8;
const REPEATS: u8 = 8;
/// A one in each byte.
const ONES: u64 = u64::from_le_bytes([1; GROUP]);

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
        let mut point_count = 0;
        contour_ends.clear();
        for &end in ends.as_chunks().0 {
            let last = u32::from(u16::from_be_bytes(end));
            if last < point_count {
                return None;
            }
            contour_ends.push(last);
            point_count = last + 1;
        }
        let (program, points) = rest.get(2..)?.split_at_checked(word(rest, 0)?.into())?;
        Some(Self {
            program,
            point_count: point_count as usize,
            points,
        })
    }

    /// Fills `points`, scaled by 16.16 factors. `None` if the record ends early.
    pub fn decode(
        &self,
        points: &mut [Point],
        factors: [i64; 2],
        scratch: &mut Vec<u8>,
    ) -> Option<()> {
        // Room for the flags, and for both axes' bytes with a vector to spare.
        let count = self.point_count.next_multiple_of(GROUP);
        if scratch.len() < 5 * count + 16 {
            scratch.resize(5 * count + 16, 0);
        }
        let (flags, data) = scratch.split_at_mut(count);
        // Points past the last are the same as it, and take no bytes.
        *flags.last_chunk_mut()? = [0x30; GROUP];
        let stored = expand_flags(self.points, &mut flags[..self.point_count])?;
        let flags = flags.as_chunks().0;
        let len = |axis| {
            flags
                .iter()
                .map(|&flags| Storage::new(flags, axis).len())
                .sum::<usize>()
        };
        let (x_len, y_len) = (len(0), len(1));
        data[..x_len + y_len].copy_from_slice(stored.get(..x_len + y_len)?);
        let axes = [(&data[..], factors[0]), (&data[x_len..], factors[1])];
        dispatch!(Level::new(), simd => read_points(simd, flags, axes, points));
        Some(())
    }
}

/// Undoes the flags' run lengths, and returns the bytes after them.
#[inline]
fn expand_flags<'a>(bytes: &'a [u8], flags: &mut [u8]) -> Option<&'a [u8]> {
    let (mut bytes, mut slots) = (bytes.iter(), flags.iter_mut());
    while let Some(slot) = slots.next() {
        let flag = *bytes.next()?;
        *slot = flag;
        if flag & REPEATS != 0 {
            slots
                .by_ref()
                .take((*bytes.next()?).into())
                .for_each(|slot| *slot = flag);
        }
    }
    Some(bytes.as_slice())
}

/// How eight flags say that one axis is stored: a byte for each, which is 1 or 0.
#[derive(Clone, Copy)]
struct Storage {
    is_byte: u64,
    is_word: u64,
    is_negative_byte: u64,
}

impl Storage {
    #[inline(always)]
    fn new(flags: [u8; GROUP], axis: usize) -> Self {
        let flags = u64::from_le_bytes(flags) >> axis;
        let (is_byte, is_same_or_positive) = (flags >> 1 & ONES, flags >> 4);
        Self {
            is_byte,
            is_word: !is_byte & !is_same_or_positive & ONES,
            is_negative_byte: is_byte & !is_same_or_positive,
        }
    }

    /// The offset after each coordinate.
    #[inline(always)]
    fn ends(self) -> u64 {
        (self.is_byte + 2 * self.is_word).wrapping_mul(ONES)
    }

    #[inline(always)]
    fn len(self) -> usize {
        (self.ends() >> 56) as usize
    }
}

/// Reads one axis's coordinates.
struct Reader<'a, S: Simd> {
    data: &'a [u8],
    factor: u32,
    last: i32x8<S>,
}

impl<S: Simd> Reader<'_, S> {
    /// The next eight, unscaled and scaled.
    #[inline(always)]
    fn next(&mut self, storage: Storage) -> (i32x8<S>, i32x8<S>) {
        let simd = self.last.simd;
        // An index with its top bit set picks zero.
        let pick = |is_present: u64, index: u64| index | (is_present ^ ONES) << 7;
        let ends = storage.ends();
        let low = pick(
            storage.is_byte | storage.is_word,
            ends - (storage.is_byte | storage.is_word),
        );
        let high = pick(storage.is_word, ends - 2 * storage.is_word);
        let bytes =
            u8x16::from_slice(simd, &self.data[..16]).swizzle_dyn_precise(pair_up(simd, low, high));
        self.data = &self.data[storage.len()..];
        let minus = storage.is_negative_byte * 0xFF;
        let minus: i16x8<S> = pair_up(simd, minus, minus).bitcast();
        let (first, second) = ((bytes.bitcast::<i16x8<S>>() ^ minus) - minus).widen();

        let mut sums = first.combine(second);
        sums += sums.shift_elements_right::<1>(0);
        sums += sums.shift_elements_right::<2>(0);
        sums += sums.shift_elements_right::<4>(0) + self.last;
        self.last = i32x8::splat(simd, sums[GROUP - 1]);

        // The two halves of the factor keep the products within 32 bits.
        let size: u32x8<S> = sums.abs().bitcast();
        let scaled = size * (self.factor >> 16) + ((size * (self.factor & 0xFFFF) + 0x8000) >> 16);
        let sign = sums >> 31;
        (sums, (scaled.bitcast::<i32x8<S>>() ^ sign) - sign)
    }
}

/// Alternates the bytes of two numbers.
#[inline(always)]
fn pair_up<S: Simd>(simd: S, even: u64, odd: u64) -> u8x16<S> {
    u64x2::splat(simd, even)
        .bitcast::<u8x16<S>>()
        .zip_low(u64x2::splat(simd, odd).bitcast::<u8x16<S>>())
}

#[inline(always)]
fn positions<S: Simd>(x: i32x8<S>, y: i32x8<S>) -> [i32; 2 * GROUP] {
    let (first, second) = x.interleave(y);
    first.combine(second).to_array()
}

#[inline(always)]
fn read_points<S: Simd>(
    simd: S,
    flags: &[[u8; GROUP]],
    [x, y]: [(&[u8], i64); 2],
    points: &mut [Point],
) {
    let last = i32x8::splat(simd, 0);
    let mut xs = Reader {
        data: x.0,
        factor: x.1 as u32,
        last,
    };
    let mut ys = Reader {
        data: y.0,
        factor: y.1 as u32,
        last,
    };
    for (points, &flags) in points.as_chunks_mut::<GROUP>().0.iter_mut().zip(flags) {
        let ((x, scaled_x), (y, scaled_y)) = (
            xs.next(Storage::new(flags, 0)),
            ys.next(Storage::new(flags, 1)),
        );
        let (unscaled, scaled) = (positions(x, y), positions(scaled_x, scaled_y));
        for (index, point) in points.iter_mut().enumerate() {
            let (unscaled, scaled) = (unscaled.as_chunks().0[index], scaled.as_chunks().0[index]);
            *point = Point {
                current: scaled,
                original: scaled,
                unscaled,
                flags: u32::from(flags[index]) & ON_CURVE,
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use read_fonts::{FontRef, TableProvider, tables::glyf::Glyph};

    use super::*;
    use crate::hint::math::scale;

    #[test]
    fn points_are_those_that_a_plain_reader_finds() {
        let font = FontRef::new(dejavu::serif::regular()).unwrap();
        let (loca, glyf) = (font.loca(None).unwrap(), font.glyf().unwrap());
        let (factors, mut scratch, mut checked) = ([0x6543, 0x12_8000], Vec::new(), 0);
        for id in 0..1500u32 {
            let Ok(Some(Glyph::Simple(glyph))) = loca.get_glyf(id.into(), &glyf) else {
                continue;
            };
            let body = &glyph.offset_data().as_bytes()[10..];
            let simple =
                Simple::new(body, glyph.number_of_contours() as usize, &mut Vec::new()).unwrap();
            let mut points = vec![Point::default(); simple.point_count + GROUP];
            simple.decode(&mut points, factors, &mut scratch).unwrap();
            for (ours, plain) in points.iter().zip(glyph.points()) {
                let unscaled = [plain.x, plain.y].map(i32::from);
                let scaled = [0, 1].map(|axis| scale(unscaled[axis].into(), factors[axis]) as i32);
                assert_eq!(
                    *ours,
                    Point {
                        current: scaled,
                        original: scaled,
                        unscaled,
                        flags: plain.on_curve.into()
                    }
                );
                checked += 1;
            }
            let cut = Simple {
                points: &simple.points[..simple.points.len() / 2],
                ..simple
            };
            assert_eq!(cut.decode(&mut points, factors, &mut scratch), None);
        }
        assert!(checked > 10_000);
    }
}
