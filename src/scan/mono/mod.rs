//! Bi-level scan conversion, by the specification's six rules.
//!
//! Scan lines pass through pixel centres and meet the curves themselves, not chords of them. Rows
//! decide rules 1 and 2; rows and then columns add dropouts.

mod bits;
mod contour;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use self::{
    bits::{Bits, MAX_SIDE},
    contour::Contour,
};
use super::{
    Bounds, Curve, Path, Pieces, Window,
    area::check_length,
    ceil,
    crossings::too_tangled,
    floor,
    pieces::{LANES, low_bits, set_bits},
};
use crate::{error::Result, outline::Dropout};

/// Crossings are kept in these parts of a pixel. One that rounds to a centre lies on it.
const UNIT: i64 = 1 << 16;
/// The most crossings of edges with scan lines in one direction.
const MAX_CROSSINGS: usize = 4_000_000;

/// The pixels whose centres lie within `bounds`; on an axis with none, the nearest.
pub(super) fn window(bounds: Bounds) -> Window {
    let [(left, right), (bottom, top)] = [0, 1].map(|axis| {
        let (low, high) = (bounds.min[axis], bounds.max[axis]);
        let (start, end) = (ceil(low - 0.5), floor(high + 0.5));
        let nearest = floor((low + high) / 2.0);
        if start < end {
            (start, end)
        } else {
            (nearest, nearest + 1)
        }
    });
    Window::from_edges([left, bottom], [right, top])
}

/// The centre of the lowest pixel on the left.
fn first_centre(window: Window) -> [f32; 2] {
    [window.left, window.top - window.height as i32].map(|edge| edge as f32 + 0.5)
}

/// A place along a scan line in `UNIT`s.
#[inline]
fn fixed(place: f64) -> i64 {
    // Shifted to be positive, so that the cast rounds.
    (place * UNIT as f64 + ((2 * UNIT) as f64 + 0.5)) as i64 - 2 * UNIT
}

/// The first and the last centre on an edge that lies along a scan line.
#[inline]
fn centres_within([from, to]: [f32; 2]) -> [i32; 2] {
    let (low, high) = (fixed(from.min(to).into()), fixed(from.max(to).into()));
    [low + UNIT - 1, high].map(|place| place.div_euclid(UNIT) as i32)
}

#[derive(Clone, Copy, Debug, Default)]
struct Crossing {
    line: i32,
    /// In `UNIT`s. The samples of a wide LCD image need more than 32 bits.
    position: i64,
    piece: u32,
    rises: bool,
}

/// The pixels as scan lines see them: centres lie on whole coordinates, and lines are horizontal.
struct Grid<'a> {
    pixels: &'a mut [u8],
    origin: isize,
    line_step: isize,
    step: isize,
    lines: i32,
    length: i32,
}

impl Grid<'_> {
    /// The contour that has a piece.
    #[inline]
    fn contour<'a, const ROWS: bool>(
        &self,
        path: &'a Path,
        corner: [f32; 2],
        piece: u32,
    ) -> Contour<'a, ROWS> {
        Contour {
            pieces: path.pieces(),
            range: path.contour_of(piece as usize),
            corner,
            lines: self.lines,
        }
    }

    #[inline]
    fn pixel(&mut self, line: i32, position: i32) -> &mut u8 {
        let index = self.origin + line as isize * self.line_step + position as isize * self.step;
        &mut self.pixels[index as usize]
    }

    #[inline]
    fn light(&mut self, line: i32, first: i32, last: i32) {
        for position in first.max(0)..(last + 1).min(self.length) {
            *self.pixel(line, position) = 255;
        }
    }

    #[inline]
    fn is_lit(&mut self, line: i32, position: i32) -> bool {
        (0..self.length).contains(&position) && *self.pixel(line, position) != 0
    }
}

/// Lists the pieces that rise or fall through any of `lines`.
#[inline(always)]
fn find_met<S: Simd, const ROWS: bool>(
    simd: S,
    pieces: &Pieces,
    corner: [f32; 2],
    lines: u64,
    met: &mut Vec<u32>,
) {
    for number in 0..pieces.batch_count() {
        let batch = pieces.batch(simd, number);
        let [from, _, to]: [f32x8<S>; 3] = if ROWS { batch.y } else { batch.x };
        let (from, to) = (
            from - corner[usize::from(ROWS)],
            to - corner[usize::from(ROWS)],
        );
        let (bottom, top, mut lanes) = (from.min(to), from.max(to), 0);
        for line in set_bits(lines).map(|line| line as i32 as f32) {
            lanes |= (bottom.simd_le(line) & top.simd_ge(line)).to_bitmask();
        }
        lanes &= (pieces.is_present(simd, number) & bottom.simd_lt(top)).to_bitmask();
        set_bits(lanes).for_each(|lane| met.push((number * LANES + lane) as u32));
    }
}

/// Parts a list of pieces, which is in order.
#[inline]
fn split_before(indices: &[u32], index: usize) -> (&[u32], &[u32]) {
    indices.split_at(indices.partition_point(|&other| (other as usize) < index))
}

#[derive(Debug, Default)]
pub(super) struct Sampler {
    /// The pieces that meet a scan line that is left to do.
    met: Vec<u32>,
    found: Vec<Crossing>,
    sorted: Vec<Crossing>,
    /// Where each scan line's crossings end in `sorted`.
    line_ends: Vec<usize>,
    gaps: Vec<[Crossing; 2]>,
    bits: Box<Bits>,
    /// The scan lines that are left to do, unless all are.
    lines: Option<u64>,
}

impl Sampler {
    pub fn fill(
        &mut self,
        level: Level,
        path: &Path,
        dropout: Dropout,
        window: Window,
        pixels: &mut Vec<u8>,
    ) -> Result<()> {
        // An edge that lies along a scan line crosses none, but lights every pixel that it passes.
        check_length(&[path.pieces()], window)?;
        let (size, corner) = (
            [window.width as usize, window.height as usize],
            first_centre(window),
        );
        let (bits, pieces) = (&mut *self.bits, path.pieces());
        let doubtful = match window.width.max(window.height) <= MAX_SIDE {
            true => dispatch!(level, simd => {
                match (bits.light(simd, pieces, corner, size, pixels), dropout) {
                    (None, _) => None,
                    (_, Dropout::Off) => Some([0; 2]),
                    (Some(rows), _) => Some([rows, bits.doubtful_columns(simd, pieces, corner, size[0])]),
                }
            }),
            false => None,
        };
        match doubtful {
            Some([0, 0]) => Ok(()),
            _ => self.scan_lines(level, path, dropout, window, doubtful, pixels),
        }
    }

    /// The plain way. With `doubtful` rows and columns, it only adds their dropouts to the pixels.
    pub fn scan_lines(
        &mut self,
        level: Level,
        path: &Path,
        dropout: Dropout,
        window: Window,
        doubtful: Option<[u64; 2]>,
        pixels: &mut Vec<u8>,
    ) -> Result<()> {
        if doubtful.is_none() {
            pixels.clear();
            pixels.resize(window.area(), 0);
        }
        let (width, height) = (window.width as i32, window.height as i32);
        let corner = first_centre(window);
        let (origin, up) = ((window.area() - width as usize) as isize, -width as isize);

        let mut rows = Grid {
            pixels,
            origin,
            line_step: up,
            step: 1,
            lines: height,
            length: width,
        };
        self.lines = doubtful.map(|lines| lines[0]);
        self.scan::<true>(level, path, corner, &mut rows)?;
        if dropout == Dropout::Off {
            return Ok(());
        }
        self.fill_gaps::<true>(path, corner, dropout, &mut rows);
        let mut columns = Grid {
            line_step: 1,
            step: up,
            lines: width,
            length: height,
            ..rows
        };
        self.lines = doubtful.map(|lines| lines[1]);
        self.scan::<false>(level, path, corner, &mut columns)?;
        self.fill_gaps::<false>(path, corner, dropout, &mut columns);
        Ok(())
    }

    /// Finds the spans of ink that hold no centre. For rows, also applies rules 1 and 2.
    fn scan<const ROWS: bool>(
        &mut self,
        level: Level,
        path: &Path,
        corner: [f32; 2],
        grid: &mut Grid,
    ) -> Result<()> {
        self.found.clear();
        self.gaps.clear();
        if self.lines == Some(0) {
            return Ok(());
        }
        let (pieces, mut met) = (path.pieces(), std::mem::take(&mut self.met));
        met.clear();
        match self.lines {
            Some(lines) => {
                dispatch!(level, simd => find_met::<_, ROWS>(simd, pieces, corner, lines, &mut met))
            }
            None => met.extend(0..pieces.len() as u32),
        }
        let mut rest = &met[..];
        while let Some(&first) = rest.first() {
            let contour = grid.contour::<ROWS>(path, corner, first);
            let own;
            (own, rest) = split_before(rest, contour.range.end);
            // Crossings in one place stay in this order, which must not depend on the first point.
            let (before, after) = split_before(own, contour.lowest());
            for &index in after.iter().chain(before) {
                self.cross(&contour, index, grid)?;
            }
        }
        self.met = met;
        self.sort(grid.lines as usize);
        let mut winding = 0;
        let mut entry = Crossing::default();
        for &crossing in &self.sorted {
            if winding == 0 {
                entry = crossing;
            }
            winding += if crossing.rises { 1 } else { -1 };
            if winding == 0 {
                let first = (entry.position + UNIT - 1).div_euclid(UNIT) as i32;
                let last = crossing.position.div_euclid(UNIT) as i32;
                if first > last {
                    self.gaps.push([entry, crossing]);
                } else if ROWS && self.lines.is_none() {
                    grid.light(crossing.line, first, last);
                }
            }
        }
        Ok(())
    }

    /// Adds a piece's crossings with the scan lines that are left to do.
    #[inline(always)]
    fn cross<const ROWS: bool>(
        &mut self,
        contour: &Contour<ROWS>,
        index: u32,
        grid: &mut Grid,
    ) -> Result<()> {
        let piece = contour.piece(index as usize);
        if piece.is_horizontal() {
            let line = floor(piece.from[1]);
            if ROWS && line as f32 == piece.from[1] && (0..grid.lines).contains(&line) {
                let [first, last] = centres_within([piece.from[0], piece.to[0]]);
                grid.light(line, first, last);
            }
            return Ok(());
        }
        let [low, high] = contour.crossed(index as usize, &piece);
        if low > high {
            return Ok(());
        } else if self.found.len() > MAX_CROSSINGS {
            return Err(too_tangled());
        }
        let curve = Curve::from(&piece);
        let crossing = |line: i32, position| Crossing {
            line,
            position,
            piece: index,
            rises: piece.rises(),
        };
        let on_curve = |line: i32| crossing(line, fixed(curve.across(1, line.into())));
        if let Some(lines) = self.lines {
            let lines = lines & low_bits(high as usize + 1) & !low_bits(low as usize);
            set_bits(lines).for_each(|line| self.found.push(on_curve(line as i32)));
        } else if piece.from[0] == piece.to[0] {
            let position = fixed(curve.from[0]);
            self.found
                .extend((low..high + 1).map(|line| crossing(line, position)));
        } else {
            self.found.extend((low..high + 1).map(on_curve));
        }
        Ok(())
    }

    /// Orders the crossings by scan line, then along it.
    fn sort(&mut self, lines: usize) {
        self.line_ends.clear();
        self.line_ends.resize(lines, 0);
        for crossing in &self.found {
            self.line_ends[crossing.line as usize] += 1;
        }
        let mut total = 0;
        for end in &mut self.line_ends {
            total += std::mem::replace(end, total);
        }
        self.sorted.resize(total, Crossing::default());
        for &crossing in &self.found {
            let end = &mut self.line_ends[crossing.line as usize];
            self.sorted[*end] = crossing;
            *end += 1;
        }
        let mut start = 0;
        for &end in &self.line_ends {
            let line = &mut self.sorted[std::mem::replace(&mut start, end)..end];
            line.sort_unstable_by_key(|crossing| crossing.position);
        }
    }

    /// Rules 3 to 6.
    fn fill_gaps<const ROWS: bool>(
        &self,
        path: &Path,
        corner: [f32; 2],
        dropout: Dropout,
        grid: &mut Grid,
    ) {
        for &[entry, exit] in &self.gaps {
            let (line, lower) = (entry.line, entry.position.div_euclid(UNIT) as i32);
            if grid.is_lit(line, lower) || grid.is_lit(line, lower + 1) {
                continue;
            }
            let is_stub = |a: Crossing, b: Crossing| {
                let contour = grid.contour::<ROWS>(path, corner, a.piece);
                let length = contour.stub(a.piece as usize, line, b.piece as usize);
                // A stub that fills half its pixel each way is too big to leave out.
                length
                    .is_some_and(|length| length < 0.5 || exit.position - entry.position < UNIT / 2)
            };
            if !dropout.keeps_stubs() && (is_stub(entry, exit) || is_stub(exit, entry)) {
                continue;
            }
            let is_nearer_upper = entry.position + exit.position > i64::from(2 * lower + 1) * UNIT;
            let chosen = lower + i32::from(dropout.is_smart() && is_nearer_upper);
            // The other pixel stands in for one outside the glyph's box.
            *grid.pixel(line, chosen.clamp(0, grid.length - 1)) = 255;
        }
    }
}
