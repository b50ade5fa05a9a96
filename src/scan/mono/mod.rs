//! Bi-level scan conversion, by the specification's six rules.
//!
//! Scan lines pass through pixel centres and meet the curves themselves, not chords of them. Rows
//! decide rules 1 and 2; rows and then columns add dropouts.

mod bits;

use std::hint::select_unpredictable;

use fearless_simd::{Level, dispatch};

use self::bits::{Bits, MAX_SIDE};
use super::{
    Bounds, Curve, Path, Piece, Window,
    area::check_length,
    ceil,
    crossings::too_tangled,
    floor,
    piece::{max, min},
    pieces::{low_bits, set_bits},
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

/// A stretch of a contour that only rises or only falls, and meets at least one scan line.
#[derive(Clone, Copy, Debug)]
struct Run {
    rises: bool,
    /// The scan line on which the run ends.
    last_line: i32,
    /// It goes on for at least half a pixel past that line.
    reaches_pixel_edge: bool,
    /// The run that follows it around the contour.
    next: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Crossing {
    line: i32,
    /// In `UNIT`s. The samples of a wide LCD image need more than 32 bits.
    position: i64,
    run: u32,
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

#[derive(Debug, Default)]
pub(super) struct Sampler {
    pieces: Vec<Piece>,
    runs: Vec<Run>,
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
            _ => self.scan_lines(path, dropout, window, doubtful, pixels),
        }
    }

    /// The plain way. With `doubtful` rows and columns, it only adds their dropouts to the pixels.
    pub fn scan_lines(
        &mut self,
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
        let [left, bottom] = first_centre(window);
        let (origin, up) = ((window.area() - width as usize) as isize, -width as isize);

        self.pieces.clear();
        self.pieces.extend(path.pieces().iter());
        let mut rows = Grid {
            pixels,
            origin,
            line_step: up,
            step: 1,
            lines: height,
            length: width,
        };
        self.lines = doubtful.map(|lines| lines[0]);
        self.scan::<true>(path, |[x, y]| [x - left, y - bottom], &mut rows)?;
        if dropout == Dropout::Off {
            return Ok(());
        }
        self.fill_gaps(dropout, &mut rows);
        let mut columns = Grid {
            line_step: 1,
            step: up,
            lines: width,
            length: height,
            ..rows
        };
        self.lines = doubtful.map(|lines| lines[1]);
        self.scan::<false>(path, |[x, y]| [y - bottom, x - left], &mut columns)?;
        self.fill_gaps(dropout, &mut columns);
        Ok(())
    }

    /// Finds the spans of ink that hold no centre. With `LIGHT`, also applies rules 1 and 2.
    fn scan<const LIGHT: bool>(
        &mut self,
        path: &Path,
        place: impl Fn([f32; 2]) -> [f32; 2],
        grid: &mut Grid,
    ) -> Result<()> {
        self.runs.clear();
        self.found.clear();
        self.gaps.clear();
        if self.lines == Some(0) {
            return Ok(());
        }
        let pieces = std::mem::take(&mut self.pieces);
        let traced = path
            .contours()
            .try_for_each(|contour| self.trace::<LIGHT>(&pieces[contour], &place, grid));
        self.pieces = pieces;
        traced?;
        self.sort(grid.lines as usize);
        let mut winding = 0;
        let mut entry = Crossing::default();
        for &crossing in &self.sorted {
            if winding == 0 {
                entry = crossing;
            }
            winding += if self.runs[crossing.run as usize].rises {
                1
            } else {
                -1
            };
            if winding == 0 {
                let first = (entry.position + UNIT - 1).div_euclid(UNIT) as i32;
                let last = crossing.position.div_euclid(UNIT) as i32;
                if first > last {
                    self.gaps.push([entry, crossing]);
                } else if LIGHT {
                    grid.light(crossing.line, first, last);
                }
            }
        }
        Ok(())
    }

    /// Finds a contour's runs and crossings. A run includes both its ends, so a contour that only
    /// touches a scan line crosses it twice.
    fn trace<const LIGHT: bool>(
        &mut self,
        pieces: &[Piece],
        place: impl Fn([f32; 2]) -> [f32; 2],
        grid: &mut Grid,
    ) -> Result<()> {
        // Start at the lowest point, where a rising run begins.
        let (mut lowest, mut bottom, mut top) = (0, f32::MAX, f32::MIN);
        for (index, height) in pieces.iter().map(|piece| place(piece.from)[1]).enumerate() {
            lowest = select_unpredictable(height < bottom, index, lowest);
            (bottom, top) = (min(bottom, height), max(top, height));
        }
        if self.left_among(ceil(bottom).max(0), floor(top).min(grid.lines - 1)) == Some(0) {
            return Ok(());
        }
        let (before, after) = pieces.split_at(lowest);
        let first_run = self.runs.len();
        let (mut rises, mut last_line, mut tip) = (false, None, 0.0);
        for piece in after.iter().chain(before).map(|piece| piece.map(&place)) {
            let (bottom, top) = piece.span(1);
            let (low, high) = (ceil(bottom).max(0), floor(top).min(grid.lines - 1));
            if piece.is_horizontal() {
                if LIGHT && self.lines.is_none() && low == high {
                    let [first, last] = centres_within([piece.from[0], piece.to[0]]);
                    grid.light(low, first, last);
                }
                continue;
            }
            if piece.rises() != rises {
                self.end_run(rises, last_line.take(), tip);
                rises = piece.rises();
            }
            tip = piece.to[1];
            if low > high {
                continue;
            }
            // The piece before may have ended on the line that this one starts on.
            let low = low + i32::from(rises && last_line == Some(low));
            let high = high - i32::from(!rises && last_line == Some(high));
            if low <= high {
                last_line = Some(if rises { high } else { low });
                if self.left_among(low, high) != Some(0) {
                    self.cross(&piece, low, high)?;
                }
            }
        }
        self.end_run(rises, last_line, tip);
        if let Some(last) = self.runs[first_run..].last_mut() {
            last.next = first_run as u32;
        }
        Ok(())
    }

    /// The scan lines of a range that are left to do, unless all are.
    #[inline]
    fn left_among(&self, low: i32, high: i32) -> Option<u64> {
        let lines = self.lines?;
        Some(lines & low_bits((high + 1).max(0) as usize) & !low_bits(low.min(63) as usize))
    }

    #[inline]
    fn end_run(&mut self, rises: bool, last_line: Option<i32>, tip: f32) {
        if let Some(last_line) = last_line {
            let next = self.runs.len() as u32 + 1;
            self.runs.push(Run {
                rises,
                last_line,
                reaches_pixel_edge: (tip - last_line as f32).abs() >= 0.5,
                next,
            });
        }
    }

    #[inline]
    fn cross(&mut self, piece: &Piece, low: i32, high: i32) -> Result<()> {
        if self.found.len() > MAX_CROSSINGS {
            return Err(too_tangled());
        }
        let (curve, run) = (Curve::from(piece), self.runs.len() as u32);
        let crossing = |line: i32, position| Crossing {
            line,
            position,
            run,
        };
        let on_curve = |line: i32| crossing(line, fixed(curve.across(1, line.into())));
        if let Some(lines) = self.left_among(low, high) {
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
    fn fill_gaps(&self, dropout: Dropout, grid: &mut Grid) {
        for &[entry, exit] in &self.gaps {
            let ends_at = |a: Crossing, b: Crossing| {
                let run = self.runs[a.run as usize];
                // A stub that fills half its pixel each way is too big to leave out.
                let is_solid = run.reaches_pixel_edge && exit.position - entry.position >= UNIT / 2;
                run.next == b.run && run.last_line == a.line && !is_solid
            };
            if !dropout.keeps_stubs() && (ends_at(entry, exit) || ends_at(exit, entry)) {
                continue;
            }
            let (line, lower) = (entry.line, entry.position.div_euclid(UNIT) as i32);
            if grid.is_lit(line, lower) || grid.is_lit(line, lower + 1) {
                continue;
            }
            let is_nearer_upper = entry.position + exit.position > i64::from(2 * lower + 1) * UNIT;
            let chosen = lower + i32::from(dropout.is_smart() && is_nearer_upper);
            // The other pixel stands in for one outside the glyph's box.
            *grid.pixel(line, chosen.clamp(0, grid.length - 1)) = 255;
        }
    }
}
