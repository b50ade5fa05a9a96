//! The area that a sloping piece adds to each pixel that it visits, eight visits at a time.
//!
//! Each piece is mirrored to run toward greater u and v. Every step to another pixel then adds one
//! to column + row, so visit k is to the pixel in which the piece meets the k-th diagonal. That
//! needs no walk from pixel to pixel, and a vector's lanes can hold visits of different pieces.
//!
//! ```text
//!  ┌──╲──┬──╲──┐
//!  │   ╲ │  ╭●─┼─     ● on a diagonal: gives the pixel
//!  │    ╲│ ╱  ╲│      ○ on the side that two such pixels share
//!  ├─────┼○────┤
//!  │╲  ╭─○╲    │      Between two ○, from t₀ to t₁, the area toward lesser v is
//!  │ ●─╯ │ ╲   │      a trapezoid and a lens: (u₁ − u₀)(v₀ + v₁)/2 + k(t₁ − t₀)³
//!  └╱─╲──┴──╲──┘
//! ```

use fearless_simd::{f32x8, i32x8, prelude::*};

use super::changes::{Areas, Changes, FULL, quantized};
use crate::scan::pieces::{Eight, LANE_INDICES, LANES, previous, set_bits, solve};

/// The most visits that wait.
const CAPACITY: usize = 256;
type Row = [f32; CAPACITY + LANES];

/// Where eight visits' pieces meet the diagonals of their own pixels and of the next ones.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct Steps {
    rows: [[f32; LANES]; 2],
    t: [[f32; LANES]; 2],
    exit: [[f32; LANES]; 4],
}

#[derive(Debug)]
#[repr(C, align(32))]
pub(super) struct Visits {
    /// The start, control and end of each visit's piece in u and then v, and last the column + row
    /// of the pixel that it goes on to.
    queue: [Row; 7],
    steps: [Steps; CAPACITY / LANES],
    areas: [Areas; CAPACITY / LANES],
    /// The last vectors that were worked out: rows and t on diagonals, and t, u and v at exits.
    earlier_steps: [[f32; LANES]; 2],
    earlier_exits: [[f32; LANES]; 3],
    len: usize,
}

impl Default for Visits {
    fn default() -> Self {
        Self {
            queue: [[0.0; CAPACITY + LANES]; 7],
            steps: Default::default(),
            areas: Default::default(),
            earlier_steps: Default::default(),
            earlier_exits: Default::default(),
            len: 0,
        }
    }
}

/// Makes an axis increase. A mirrored one is negative throughout, which tells the two apart.
#[inline(always)]
fn mirrored<S: Simd>([from, control, to]: [f32x8<S>; 3]) -> [f32x8<S>; 3] {
    let sign = f32x8::splat(from.simd, 1.0).copysign(to - from);
    [from * sign, control * sign, to * sign]
}

#[inline(always)]
fn load<S: Simd>(simd: S, row: &Row, first: usize) -> f32x8<S> {
    f32x8::from_slice(simd, &row[first..first + LANES])
}

#[inline(always)]
fn load_all<S: Simd, const N: usize>(simd: S, rows: &[[f32; LANES]; N]) -> [f32x8<S>; N] {
    let mut vectors = [f32x8::splat(simd, 0.0); N];
    for (vector, row) in vectors.iter_mut().zip(rows) {
        *vector = f32x8::load_array(simd, *row);
    }
    vectors
}

impl Visits {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Queues the visits of the pieces in `lanes`.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, batch: Eight<S>, lanes: u64, changes: &mut Changes) {
        let (simd, u, v) = (batch.x[0].simd, mirrored(batch.x), mirrored(batch.y));
        let first = u[0].floor() + v[0].floor() + 1.0;
        let counts = (u[2].ceil() + v[2].ceil() - first).to_int::<i32x8<S>>();
        let long = lanes & counts.simd_gt(LANES as i32).to_bitmask();
        let pieces = [u[0], u[1], u[2], v[0], v[1], v[2]];
        self.make_room(simd, LANES * LANES, changes);
        let mut len = self.len;
        for lane in set_bits(lanes & !long).map(|lane| lane % LANES) {
            self.put(
                len,
                &pieces,
                lane,
                f32x8::load_array(simd, LANE_INDICES) + first[lane],
            );
            len += counts[lane] as u32 as usize;
        }
        self.len = len;
        for lane in set_bits(long).map(|lane| lane % LANES) {
            let (mut diagonals, mut left) = (
                f32x8::load_array(simd, LANE_INDICES) + first[lane],
                counts[lane] as u32 as usize,
            );
            while left > 0 {
                self.make_room(simd, LANES, changes);
                self.put(self.len, &pieces, lane, diagonals);
                self.len += left.min(LANES);
                (diagonals, left) = (diagonals + LANES as f32, left.saturating_sub(LANES));
            }
        }
    }

    /// Writes eight visits of one piece. Those past its end are overwritten by the next.
    #[inline(always)]
    fn put<S: Simd>(
        &mut self,
        at: usize,
        pieces: &[f32x8<S>; 6],
        lane: usize,
        diagonals: f32x8<S>,
    ) {
        let at = at % CAPACITY;
        for (row, values) in self.queue.iter_mut().zip(pieces) {
            row[at..at + LANES].fill(values[lane]);
        }
        diagonals.store_slice(&mut self.queue[6][at..at + LANES]);
    }

    /// Carries out whole vectors of visits, if `count` more would fill the queue.
    #[inline(always)]
    fn make_room<S: Simd>(&mut self, simd: S, count: usize, changes: &mut Changes) {
        if self.len + count >= CAPACITY {
            let whole = self.len % CAPACITY / LANES * LANES;
            self.carry_out(simd, whole, changes);
            for row in &mut self.queue {
                row.copy_within(whole..whole + LANES, 0);
            }
            self.len -= whole;
        }
    }

    /// Carries out the visits that still wait.
    #[inline(always)]
    pub fn finish<S: Simd>(&mut self, simd: S, changes: &mut Changes) {
        // The spare lanes get a piece of no length in the first pixel.
        let len = self.len % CAPACITY;
        for (row, value) in self
            .queue
            .iter_mut()
            .zip([0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 1.0])
        {
            row[len..len + LANES].fill(value);
        }
        self.carry_out(simd, len, changes);
    }

    #[inline(always)]
    fn carry_out<S: Simd>(&mut self, simd: S, count: usize, changes: &mut Changes) {
        simd.vectorize(
            #[inline(always)]
            || {
                let vectors = count.div_ceil(LANES).min(CAPACITY / LANES);
                self.find_diagonals(simd, vectors);
                self.find_pixels(simd, vectors);
                self.find_exit_times(simd, vectors);
                self.find_exits(simd, vectors);
                self.find_areas(simd, vectors, changes);
                self.areas[..vectors]
                    .iter()
                    .for_each(|areas| changes.add(areas));
            },
        );
    }

    #[inline(always)]
    fn pieces<S: Simd>(&self, simd: S, vector: usize) -> ([f32x8<S>; 3], [f32x8<S>; 3], f32x8<S>) {
        let first = vector * LANES;
        let [u0, u1, u2, v0, v1, v2, diagonal] = &self.queue;
        (
            [
                load(simd, u0, first),
                load(simd, u1, first),
                load(simd, u2, first),
            ],
            [
                load(simd, v0, first),
                load(simd, v1, first),
                load(simd, v2, first),
            ],
            load(simd, diagonal, first),
        )
    }

    /// Finds where each visit's piece meets the diagonal of the next pixel.
    #[inline(always)]
    fn find_diagonals<S: Simd>(&mut self, simd: S, vectors: usize) {
        for vector in 0..vectors {
            let ([u0, u1, u2], [v0, v1, v2], diagonal) = self.pieces(simd, vector);
            // A slope that is never quite zero keeps this from dividing zero by zero.
            let slope = (u1 - u0) + (v1 - v0) + 1e-12;
            let bend = (u2 - u1) + (v2 - v1) - slope;
            let t = solve(slope, bend, diagonal + 1.0 - u0 - v0).min(1.0);
            self.steps[vector].t[1] = t.to_array();
        }
    }

    /// Finds each visit's pixel and the next, which for a piece's last is the one past it in v.
    #[inline(always)]
    fn find_pixels<S: Simd>(&mut self, simd: S, vectors: usize) {
        let mut earlier = load_all(simd, &self.earlier_steps);
        for vector in 0..vectors {
            let ([u0, _, u2], [v0, v1, v2], diagonal) = self.pieces(simd, vector);
            let steps = &mut self.steps[vector];
            let [_, t] = load_all(simd, &steps.t);
            // Written so that v never falls, even by rounding, which would skip a column.
            let v = v1 + ((v2 - v1) * (t * t) - (v1 - v0) * ((1.0 - t) * (1.0 - t)));
            let (first_row, highest) = (v0.floor(), diagonal - u0.floor());
            let next = v
                .floor()
                .min(highest.min(v2.ceil() - 1.0))
                .max(first_row.max(diagonal + 1.0 - u2.ceil()));
            let is_first = highest.simd_eq(first_row + 1.0);
            let row = is_first.select(first_row, previous(earlier[0], next));
            let own_t = is_first.select(f32x8::splat(simd, 0.0), previous(earlier[1], t));
            steps.rows = [row.to_array(), next.to_array()];
            steps.t[0] = own_t.to_array();
            earlier = [next, t];
        }
        self.earlier_steps = [earlier[0].to_array(), earlier[1].to_array()];
    }

    /// Finds when each visit's piece leaves the pixel.
    #[inline(always)]
    fn find_exit_times<S: Simd>(&mut self, simd: S, vectors: usize) {
        for vector in 0..vectors {
            let ([u0, u1, u2], [v0, v1, v2], diagonal) = self.pieces(simd, vector);
            let steps = &mut self.steps[vector];
            let ([row, next_row], [least, most]) =
                (load_all(simd, &steps.rows), load_all(simd, &steps.t));
            let (run, rise, changes_row) = (u1 - u0, v1 - v0, next_row.simd_gt(row));
            let t = solve(
                changes_row.select(rise, run),
                changes_row.select(v2 - v1 - rise, u2 - u1 - run),
                changes_row.select(next_row - v0, diagonal - next_row - u0),
            );
            // A piece that grazes the side could meet it anywhere, by rounding.
            steps.t[0] = t.max(least).min(most).to_array();
        }
    }

    /// Finds the width of each visit, and the area on its side of lesser v.
    #[inline(always)]
    fn find_exits<S: Simd>(&mut self, simd: S, vectors: usize) {
        for vector in 0..vectors {
            let ([u0, u1, u2], [v0, v1, v2], diagonal) = self.pieces(simd, vector);
            let steps = &mut self.steps[vector];
            let ([row, next_row], [t, _]) = (load_all(simd, &steps.rows), load_all(simd, &steps.t));
            let (column, next_column) = (diagonal - 1.0 - row, diagonal - next_row);
            let (run, rise) = (u1 - u0, v1 - v0);
            let (u_bend, v_bend) = (u2 - u1 - run, v2 - v1 - rise);
            let (changes_row, is_last) = (next_row.simd_gt(row), next_row.simd_ge(v2));
            // It can step back a column, and must then leave by that side for widths to cancel.
            let u = (u0 + t * (t * u_bend + (run + run)))
                .max(column)
                .min(next_column + 1.0);
            steps.exit = [
                is_last.select(f32x8::splat(simd, 1.0), t).to_array(),
                quantized(is_last.select(u2, changes_row.select(u, next_column))).to_array(),
                is_last
                    .select(v2, v0 + t * (t * v_bend + (rise + rise)))
                    .to_array(),
                ((rise * u_bend - run * v_bend) * (FULL / 3.0)).to_array(),
            ];
        }
    }

    #[inline(always)]
    fn find_areas<S: Simd>(&mut self, simd: S, vectors: usize, changes: &Changes) {
        let mut earlier = load_all(simd, &self.earlier_exits);
        for vector in 0..vectors {
            let ([u0, ..], [v0, ..], diagonal) = self.pieces(simd, vector);
            let [row, _] = load_all(simd, &self.steps[vector].rows);
            let [t, u, v, curvature] = load_all(simd, &self.steps[vector].exit);
            let (column, exit) = (diagonal - 1.0 - row, [t, u, v]);
            let is_first = row.simd_le(v0) & column.simd_le(u0);
            let entry = [
                is_first.select(f32x8::splat(simd, 0.0), previous(earlier[0], exit[0])),
                is_first.select(quantized(u0), previous(earlier[1], exit[1])),
                is_first.select(v0, previous(earlier[2], exit[2])),
            ];
            earlier = exit;

            let (dt, width) = (exit[0] - entry[0], exit[1] - entry[1]);
            let lens = curvature * dt * (dt * dt);
            let lesser =
                (width * ((entry[2] - row) + (exit[2] - row)) * 0.5 + lens).round_ties_even();
            let (lesser, greater) = (
                lesser.to_int::<i32x8<S>>(),
                (width - lesser).to_int::<i32x8<S>>(),
            );

            // Mirrored back: pixel -1 - n is pixel n.
            let (column, row) = (column.to_int::<i32x8<S>>(), row.to_int::<i32x8<S>>());
            let (leftward, upward) = (column >> 31, row >> 31);
            let swap = (lesser ^ greater) & upward;
            self.areas[vector] = changes.areas(
                [column ^ leftward, row ^ upward],
                (greater ^ swap ^ leftward) - leftward,
                (lesser ^ swap ^ leftward) - leftward,
            );
        }
        for (carried, earlier) in self.earlier_exits.iter_mut().zip(earlier) {
            *carried = earlier.to_array();
        }
    }
}
