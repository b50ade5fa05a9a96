//! Fixed-point arithmetic. "Rounded" means to the nearest, with halves away from zero.

/// 1 in 16.16.
pub(crate) const ONE: i64 = 1 << 16;
/// 1 in 2.14.
pub(super) const UNIT: i32 = 1 << 14;

/// `value / 2^BITS`, rounded.
#[inline(always)]
pub(crate) fn shift_rounded<const BITS: u32>(value: i64) -> i64 {
    value.wrapping_add((1 << (BITS - 1)) + (value >> 63)) >> BITS
}

/// `value` times a 16.16 factor, rounded.
#[inline(always)]
pub(crate) fn scale(value: i64, factor: i64) -> i64 {
    shift_rounded::<16>(value.wrapping_mul(factor))
}

/// `a·b/c`, rounded; the largest 32-bit magnitude if `c` is zero.
#[inline]
pub(crate) fn mul_div(a: i64, b: i64, c: i64) -> i64 {
    let (product, divisor) = (
        a.unsigned_abs().wrapping_mul(b.unsigned_abs()),
        c.unsigned_abs(),
    );
    let quotient = product
        .wrapping_add(divisor / 2)
        .checked_div(divisor)
        .unwrap_or(0x7FFF_FFFF);
    if (a ^ b ^ c) < 0 {
        (quotient as i64).wrapping_neg()
    } else {
        quotient as i64
    }
}

/// `a/b` in 16.16, rounded.
#[inline]
pub(crate) fn ratio(a: i64, b: i64) -> i64 {
    mul_div(a, ONE, b)
}

/// To the nearest multiple of `step`, a power of two, with halves up.
#[inline(always)]
pub(crate) fn snap(value: i32, step: i32) -> i32 {
    value.wrapping_add(step / 2) & -step
}

/// The length of a vector, rounded.
pub(crate) fn length(x: i64, y: i64) -> i64 {
    let (x, y) = (x as f64, y as f64);
    ((x * x + y * y).sqrt() + 0.5) as i64
}

/// The length of `vector` along a unit vector, rounded once.
#[inline(always)]
pub(super) fn dot(vector: [i32; 2], unit: [i32; 2]) -> i64 {
    let product = |axis: usize| i64::from(vector[axis]) * i64::from(unit[axis]);
    shift_rounded::<14>(product(0) + product(1))
}

#[inline(always)]
pub(super) fn minus(a: [i32; 2], b: [i32; 2]) -> [i32; 2] {
    [a[0].wrapping_sub(b[0]), a[1].wrapping_sub(b[1])]
}

#[inline(always)]
pub(crate) fn plus(a: [i32; 2], b: [i32; 2]) -> [i32; 2] {
    [a[0].wrapping_add(b[0]), a[1].wrapping_add(b[1])]
}

/// A unit vector times a distance, rounded.
#[inline(always)]
pub(super) fn along(unit: [i32; 2], distance: i64) -> [i32; 2] {
    let scaled =
        |part: i32| shift_rounded::<14>(i64::from(distance as i32) * i64::from(part)) as i32;
    [scaled(unit[0]), scaled(unit[1])]
}

/// The unit vector in a direction, or `None` for the zero vector.
///
/// This is FreeType's recurrence: Newton's method for the reciprocal length, stopped early. We keep
/// it because outlines equal to FreeType's need its last bit, which exact rounding would change
/// two times in three.
pub(super) fn normalize(vector: [i32; 2]) -> Option<[i32; 2]> {
    let signs = vector.map(i32::signum);
    if vector.contains(&0) {
        return (vector != [0, 0]).then(|| signs.map(|sign| sign * UNIT));
    }
    let estimate = |[x, y]: [u32; 2]| x.max(y) + x.min(y) / 2;
    let mut parts = vector.map(i32::unsigned_abs);
    let mut length = estimate(parts);
    // Bring the estimate to between 2/3 and 4/3 in 16.16.
    let zeros = length.leading_zeros();
    let shift = zeros as i32 - 15 - i32::from(length >= 0xAAAA_AAAA >> zeros);
    if shift > 0 {
        parts = parts.map(|part| part << shift);
        length = estimate(parts);
    } else {
        parts = parts.map(|part| part >> -shift);
        length >>= -shift;
    }
    let mut excess = ONE - i64::from(length);
    loop {
        let [x, y] = parts
            .map(i64::from)
            .map(|part| part + ((part * excess) >> 16));
        let shortfall = ((1 << 32) - x * x - y * y) >> 9;
        let correction = (shortfall * ((ONE + excess) >> 8)) >> 16;
        if correction <= 0 {
            return Some([(x >> 2) as i32 * signs[0], (y >> 2) as i32 * signs[1]]);
        }
        excess += correction;
    }
}
