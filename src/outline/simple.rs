//! Decoding a simple glyph's record, eight points at a time.
//!
//! Each coordinate is a change from the last, stored in 0, 1 or 2 bytes as its flag says. Eight
//! of them take at most 16 bytes, so one byte shuffle lines them up as words, with no branch on
//! the flags.

use fearless_simd::{
    Level, dispatch, i16x8, i16x16, i32x8, prelude::*, u8x16, u8x32, u32x8, u64x2, u64x4,
};

use crate::{
    font::Bytes as _,
    hint::{ON_CURVE, Point},
};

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
        let (program, points) = rest.get(2..)?.split_at_checked(rest.u16_at(0)?.into())?;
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
        // Room for the flags and for both axes' bytes, each with a vector to spare.
        let count = self.point_count.next_multiple_of(GROUP);
        if scratch.len() < 5 * count + 32 {
            scratch.resize(5 * count + 32, 0);
        }
        let (flags, data) = scratch.split_at_mut(count + GROUP);
        let stored = expand_flags(self.points, self.point_count, flags)?;
        let (flags, stored) = (
            flags[..count].as_chunks().0,
            &stored[..stored.len().min(4 * count)],
        );
        data[..stored.len()].copy_from_slice(stored);
        let used = dispatch!(Level::new(), simd => read_points(simd, flags, data, factors, points));
        (used <= stored.len()).then_some(())
    }
}

/// Undoes the run lengths of `count` flags, and returns the bytes after them.
#[inline]
fn expand_flags<'a>(mut bytes: &'a [u8], count: usize, flags: &mut [u8]) -> Option<&'a [u8]> {
    let mut done = 0;
    while done < count {
        let plain = match bytes.first_chunk::<GROUP>() {
            Some(ahead) => {
                flags[done..done + GROUP].copy_from_slice(ahead);
                (u64::from_le_bytes(*ahead) & (ONES * u64::from(REPEATS))).trailing_zeros() as usize
                    / 8
            }
            None => {
                flags[done] = *bytes.first()?;
                usize::from(flags[done] & REPEATS == 0)
            }
        }
        .min(count - done);
        (bytes, done) = (&bytes[plain..], done + plain);
        if let ([flag, rest @ ..], true) = (bytes, done < count)
            && flag & REPEATS != 0
        {
            let (&repeats, rest) = rest.split_first()?;
            let end = count.min(done + 1 + usize::from(repeats));
            flags[done..done + GROUP].fill(*flag);
            if end > done + GROUP {
                flags[done..end].fill(*flag);
            }
            (bytes, done) = (rest, end);
        }
    }
    // Points past the last are the same as it, and take no bytes.
    flags[count..count + GROUP].copy_from_slice(&[0x30; GROUP]);
    Some(bytes)
}

/// The bytes that eight flags give to x.
#[inline(always)]
fn x_len(flags: [u8; GROUP]) -> usize {
    let flags = u64::from_le_bytes(flags);
    let (is_byte, is_word) = (flags >> 1 & ONES, !(flags >> 1 | flags >> 4) & ONES);
    ((is_byte + 2 * is_word).wrapping_mul(ONES) >> 56) as usize
}

/// Eight changes in x and then eight in y, and how many bytes each axis took.
#[inline(always)]
fn read_changes<S: Simd>(flags: i16x16<S>, bytes: u8x32<S>) -> (i16x16<S>, [usize; 2]) {
    let simd = flags.simd;
    let (byte_bit, zero) = (
        i16x8::splat(simd, 2).combine(i16x8::splat(simd, 4)),
        i16x16::splat(simd, 0),
    );
    let (is_byte, is_same_or_positive) = (
        (flags & byte_bit).simd_gt(0),
        (flags & (byte_bit << 3)).simd_gt(0),
    );
    let is_word = !(is_byte | is_same_or_positive);
    let mut ends = is_byte.select(zero + 1, zero) | is_word.select(zero + 2, zero);
    ends += zero.slide_within_blocks::<7>(ends);
    ends += zero.slide_within_blocks::<6>(ends);
    ends += zero.slide_within_blocks::<4>(ends);
    // The low byte is the last that a coordinate has, and the high byte is the one before.
    let indices = ((ends - 1) & 0x0F) | (((ends - 2) & 0x0F) << 8);
    let values = bytes
        .swizzle_dyn_within_blocks(indices.bitcast::<u8x32<S>>())
        .bitcast::<i16x16<S>>();
    let byte = is_byte.select(values & 0xFF, zero);
    let changes = is_word.select(values, is_same_or_positive.select(byte, -byte));
    (
        changes,
        [
            ends[GROUP - 1] as u16 as usize,
            ends[2 * GROUP - 1] as u16 as usize,
        ],
    )
}

/// Adds up four changes, each an x and a y, after the last of `earlier`.
#[inline(always)]
fn add_up<S: Simd>(earlier: i32x8<S>, mut sums: i32x8<S>) -> i32x8<S> {
    sums += sums.shift_elements_right::<2>(0);
    sums += sums.shift_elements_right::<4>(0);
    sums + u64x4::splat(sums.simd, earlier.bitcast::<u64x4<S>>()[3]).bitcast::<i32x8<S>>()
}

/// As `scale` does, for the coordinates that the format allows. Taking the factors' whole parts and
/// fractions apart keeps the products within 32 bits.
#[inline(always)]
fn scaled<S: Simd>(units: i32x8<S>, [wholes, fractions]: [u32x8<S>; 2]) -> i32x8<S> {
    let (size, sign): (u32x8<S>, _) = (units.abs().bitcast(), units >> 31);
    let scaled = size * wholes + ((size * fractions + 0x8000) >> 16);
    (scaled.bitcast::<i32x8<S>>() ^ sign) - sign
}

#[inline(always)]
fn in_turn<S: Simd>(simd: S, x: u32, y: u32) -> u32x8<S> {
    u32x8::load_array(simd, [x, y, x, y, x, y, x, y])
}

/// Returns how many bytes of `data` the points took.
#[inline(always)]
fn read_points<S: Simd>(
    simd: S,
    flags: &[[u8; GROUP]],
    data: &[u8],
    [x, y]: [i64; 2],
    points: &mut [Point],
) -> usize {
    let mut starts = [0, 0];
    for &flags in flags {
        starts[1] += x_len(flags) as u32;
    }
    let factors = [
        in_turn(simd, (x >> 16) as u32, (y >> 16) as u32),
        in_turn(simd, x as u32, y as u32) & 0xFFFF,
    ];
    let mut units = i32x8::splat(simd, 0);
    for (points, &flags) in points.as_chunks_mut::<GROUP>().0.iter_mut().zip(flags) {
        let [x, y] = [starts[0] as usize, starts[1] as usize];
        let bytes = u8x16::from_slice(simd, &data[x..x + 16])
            .combine(u8x16::from_slice(simd, &data[y..y + 16]));
        let twice = u64x2::splat(simd, u64::from_le_bytes(flags))
            .bitcast::<u8x16<S>>()
            .widen()
            .0;
        let (changes, lens) = read_changes(twice.combine(twice).bitcast(), bytes);
        starts = [starts[0] + lens[0] as u32, starts[1] + lens[1] as u32];
        let (xs, ys) = changes.split();
        let (first, second) = xs.interleave(ys);
        let (first, second) = first.combine(second).widen();
        for (half, changes) in [first, second].into_iter().enumerate() {
            units = add_up(units, changes);
            let (unscaled, scaled) = (units.to_array(), scaled(units, factors).to_array());
            for index in 0..GROUP / 2 {
                let scaled = scaled.as_chunks().0[index];
                let flags = u32::from(flags[4 * half + index]) & ON_CURVE;
                points[4 * half + index] = Point {
                    current: scaled,
                    original: scaled,
                    unscaled: unscaled.as_chunks().0[index],
                    flags,
                };
            }
        }
    }
    starts[1] as usize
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
        let (mut scratch, mut checked) = (Vec::new(), 0);
        for id in 0..1500u32 {
            // The second pair is for 16 units to the em at the largest sizes.
            let factors = [[0x6543, 0x12_8000], [0x1_0000_4000, 0x3_FFFC_0000]][id as usize % 2];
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
