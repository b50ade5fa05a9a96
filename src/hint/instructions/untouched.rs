//! IUP's work: placing each untouched point by the touched ones on either side of it.

use std::hint::select_unpredictable;

use crate::hint::zone::{Point, TOUCHED};

/// The most points whose flags are gathered at once.
const STRETCH: usize = 60;

/// `points` has its four phantom points after the last contour.
#[inline(never)]
pub(super) fn interpolate_untouched<const AXIS: usize>(points: &mut [Point], contour_ends: &[u32]) {
    let mut start = 0;
    for &last in contour_ends {
        let (points, len) = (&mut points[start..], last as usize + 1 - start);
        start = last as usize + 1;
        match len {
            ..=STRETCH => {
                let touched = touched_bits::<AXIS>(points, len);
                interpolate_short::<AXIS>(&mut points[..len], touched)
            }
            _ => interpolate_long::<AXIS>(points, len),
        }
    }
}

/// A branch on each point's flag would be unpredictable.
#[inline(always)]
fn touched_bits<const AXIS: usize>(points: &[Point], len: usize) -> u64 {
    let mut bits = 0;
    for four in points.as_chunks::<4>().0[..len.div_ceil(4)].iter().rev() {
        let flags = four
            .iter()
            .rev()
            .fold(0, |bits, point| 2 * bits + (point.flags & TOUCHED[AXIS]));
        bits = bits << 4 | u64::from(flags);
    }
    (bits / u64::from(TOUCHED[AXIS])) & ((1 << len) - 1)
}

#[inline(always)]
fn interpolate_short<const AXIS: usize>(contour: &mut [Point], touched: u64) {
    if let Some(last) = touched.checked_ilog2() {
        fill_gaps::<AXIS>(contour, touched);
        close_loop::<AXIS>(contour, touched.trailing_zeros() as usize, last as usize);
    }
}

#[inline(never)]
fn interpolate_long<const AXIS: usize>(points: &mut [Point], len: usize) {
    let mut ends = None;
    for start in (0..len).step_by(STRETCH) {
        let touched = touched_bits::<AXIS>(&points[start..], STRETCH.min(len - start));
        let Some(highest) = touched.checked_ilog2() else {
            continue;
        };
        fill_gaps::<AXIS>(&mut points[start..], touched);
        let lowest = start + touched.trailing_zeros() as usize;
        let (first, last) = ends.unwrap_or((lowest, lowest));
        fill_gap::<AXIS>(&mut points[last..=lowest]);
        ends = Some((first, start + highest as usize));
    }
    if let Some((first, last)) = ends {
        close_loop::<AXIS>(&mut points[..len], first, last);
    }
}

/// Places the points that lie between two of the `touched`.
#[inline(always)]
fn fill_gaps<const AXIS: usize>(points: &mut [Point], touched: u64) {
    let (mut starts, mut ends) = (touched & !(touched >> 1), touched & !(touched << 1));
    ends &= ends - 1;
    while ends != 0 {
        fill_gap::<AXIS>(
            &mut points[starts.trailing_zeros() as usize..ends.trailing_zeros() as usize + 1],
        );
        (starts, ends) = (starts & (starts - 1), ends & (ends - 1));
    }
}

#[inline(always)]
fn fill_gap<const AXIS: usize>(points: &mut [Point]) {
    if let [before, between @ .., after] = points {
        Span::<AXIS>::new(before, after).place(between);
    }
}

/// Places the points after the last touched one and before the first.
#[inline(always)]
fn close_loop<const AXIS: usize>(contour: &mut [Point], first: usize, last: usize) {
    if first == last {
        let kept = contour[first].current[AXIS];
        let shift = kept.wrapping_sub(contour[first].original[AXIS]);
        for point in contour.iter_mut() {
            point.current[AXIS] = point.current[AXIS].wrapping_add(shift);
        }
        contour[first].current[AXIS] = kept;
    } else if last - first + 1 < contour.len() {
        let span = Span::<AXIS>::new(&contour[last], &contour[first]);
        span.place(&mut contour[last + 1..]);
        span.place(&mut contour[..first]);
    }
}

/// Two touched points on one axis, the lower first.
struct Span<const AXIS: usize> {
    original: [i32; 2],
    shift: [i32; 2],
    /// The line from unscaled to current positions, in 16.16.
    slope: i64,
    intercept: i64,
}

impl<const AXIS: usize> Span<AXIS> {
    #[inline(always)]
    fn new(a: &Point, b: &Point) -> Self {
        let (low, high) = select_unpredictable(a.unscaled[AXIS] > b.unscaled[AXIS], (b, a), (a, b));
        let shift = |end: &Point| end.current[AXIS].wrapping_sub(end.original[AXIS]);
        let rise = i64::from(high.current[AXIS]) - i64::from(low.current[AXIS]);
        let run = u64::from(high.unscaled[AXIS].wrapping_sub(low.unscaled[AXIS]) as u32);
        // Rounded as `ratio` and `scale` do, but knowing that no run is negative.
        let (size, sign) = ((rise.unsigned_abs() << 16) + run / 2, rise >> 63);
        let slope = (size.checked_div(run).unwrap_or(0) as i64 ^ sign) - sign;
        let start = (i64::from(low.current[AXIS]) << 16) + 0x8000 + sign;
        Self {
            original: [low.original[AXIS], high.original[AXIS]],
            shift: [shift(low), shift(high)],
            slope,
            intercept: start.wrapping_sub(slope.wrapping_mul(low.unscaled[AXIS].into())),
        }
    }

    /// Points between the two keep their proportion; those outside move with the nearer.
    #[inline(always)]
    fn place(&self, points: &mut [Point]) {
        for point in points {
            let original = point.original[AXIS];
            let on_line = self.slope.wrapping_mul(point.unscaled[AXIS].into());
            let between = (on_line.wrapping_add(self.intercept) >> 16) as i32;
            let above = select_unpredictable(
                original >= self.original[1],
                original.wrapping_add(self.shift[1]),
                between,
            );
            point.current[AXIS] = select_unpredictable(
                original <= self.original[0],
                original.wrapping_add(self.shift[0]),
                above,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        hint::math::{ratio, scale},
        random::Random,
    };

    /// One point's y, found by looking each way round its contour.
    fn plainly(contour: &[Point], index: usize) -> i32 {
        let (point, len) = (contour[index], contour.len());
        let mut touched = (0..len)
            .map(|step| contour[(index + step) % len])
            .filter(|point| point.flags & TOUCHED[1] != 0);
        let (Some(after), 0) = (touched.next(), point.flags & TOUCHED[1]) else {
            return point.current[1];
        };
        let before = touched.next_back().unwrap_or(after);
        let (low, high) = if before.unscaled[1] > after.unscaled[1] {
            (after, before)
        } else {
            (before, after)
        };
        if point.original[1] <= low.original[1] {
            return point.original[1] + low.current[1] - low.original[1];
        } else if point.original[1] >= high.original[1] {
            return point.original[1] + high.current[1] - high.original[1];
        }
        let slope = ratio(
            (high.current[1] - low.current[1]).into(),
            (high.unscaled[1] - low.unscaled[1]).into(),
        );
        low.current[1] + scale((point.unscaled[1] - low.unscaled[1]).into(), slope) as i32
    }

    #[test]
    fn contours_of_any_length_are_placed_as_a_plain_search_places_them() {
        let mut random = Random(1);
        for _ in 0..1000 {
            let (lens, rarity) = (
                [1 + random.below(200), 1 + random.below(9)],
                1 + random.below(12).pow(2),
            );
            let mut point = |_| {
                let (unscaled, is_touched) =
                    (random.below(64) as i32 * 8 - 200, random.below(rarity) == 0);
                let original = scale(unscaled.into(), 0x6000) as i32;
                let current = original + i32::from(is_touched) * (random.below(200) as i32 - 100);
                Point {
                    current: [0, current],
                    original: [0, original],
                    unscaled: [0, unscaled],
                    flags: u32::from(is_touched) * TOUCHED[1],
                }
            };
            let mut points: Vec<_> = (0..lens[0] + lens[1] + 4).map(&mut point).collect();
            let contours = [&points[..lens[0]], &points[lens[0]..][..lens[1]]];
            let placed = contours
                .iter()
                .flat_map(|contour| (0..contour.len()).map(|index| plainly(contour, index)));
            let phantoms = points[lens[0] + lens[1]..]
                .iter()
                .map(|point| point.current[1]);
            let expected: Vec<_> = placed.chain(phantoms).collect();
            interpolate_untouched::<1>(
                &mut points,
                &[lens[0] as u32 - 1, (lens[0] + lens[1]) as u32 - 1],
            );
            assert_eq!(
                points
                    .iter()
                    .map(|point| point.current[1])
                    .collect::<Vec<_>>(),
                expected
            );
        }
    }
}
