//! Keeps only the parts of a path that divide ink from paper.
//!
//! Pieces are joined into chains that only rise or only fall, and a line sweeps upward past them.
//! Their order from left to right changes only at a cut; a chain that starts elsewhere is just put
//! in its place. Walking that order with a winding count finds the chains at which the count
//! leaves or reaches zero. Those always alternate, so a wrong order among nearly coincident chains
//! costs only the sliver between them.

use super::{
    Curve, Path, Piece,
    crossings::{CLEARANCE, Cut, too_tangled},
    piece::{from_ordered, max, min, ordered},
};
use crate::error::Result;

/// Chains times stops of the line that one outline may take: a few tenths of a second.
const MAX_STEPS: usize = 10_000_000;

#[derive(Clone, Copy, Debug)]
struct Chain {
    bottom: f32,
    top: f32,
    winding: i32,
    /// The edge that the line last met, and where.
    edge: u32,
    x: f64,
    /// How many times the chain is wanted since a height: rising if positive, falling if negative.
    role: i32,
    role_since: f32,
    role_edge: u32,
}

#[derive(Debug, Default)]
pub(super) struct Sweep {
    /// Each chain's pieces, rising and from the bottom up.
    edges: Vec<Piece>,
    chains: Vec<Chain>,
    /// Where the line stops: a height's place in order, then a chain that starts there or a cut.
    stops: Vec<u64>,
    /// The chains that the line meets, from the left.
    active: Vec<u32>,
    /// The winding number that ink is to have. `None` takes it from the first chain.
    ink: Option<i32>,
    /// The path's own pieces are drawn as well, so only what differs from them is wanted.
    is_correcting: bool,
    output: Vec<Piece>,
    pub steps: usize,
}

/// Marks the index of a cut, so that it sorts after those of chains.
const CUT: u32 = 1 << 31;

fn stop(height: f32, what: u32) -> u64 {
    u64::from(ordered(height)) << 32 | u64::from(what)
}

fn height_of(stop: u64) -> f32 {
    from_ordered((stop >> 32) as u32)
}

impl Sweep {
    /// The boundary of the ink, given the heights at which the path's pieces meet.
    pub fn boundary(&mut self, path: &Path, cuts: &[Cut]) -> Result<&[Piece]> {
        (self.ink, self.is_correcting) = (Some(1), false);
        self.run(path, cuts)
    }

    /// What turns the path's own pieces into its boundary, which is far less where most are in it.
    pub fn corrections(&mut self, path: &Path, cuts: &[Cut]) -> Result<&[Piece]> {
        (self.ink, self.is_correcting) = (None, true);
        self.run(path, cuts)
    }

    fn run(&mut self, path: &Path, cuts: &[Cut]) -> Result<&[Piece]> {
        self.join_chains(path);
        let mut stops = std::mem::take(&mut self.stops);
        stops.clear();
        stops.extend(
            cuts.iter()
                .zip(CUT..)
                .map(|(cut, index)| stop(cut.height, index)),
        );
        stops.extend(
            self.chains
                .iter()
                .zip(0..)
                .map(|(chain, index)| stop(chain.bottom, index)),
        );
        stops.sort_unstable();
        self.active.clear();
        self.output.clear();
        let swept = self.sweep(&stops, cuts);
        self.stops = stops;
        swept.map(|()| &self.output[..])
    }

    fn sweep(&mut self, stops: &[u64], cuts: &[Cut]) -> Result<()> {
        let (mut is_in_doubt, mut close_until) = (false, f32::NEG_INFINITY);
        self.steps = 0;
        let mut levels = stops.chunk_by(|a, b| a >> 32 == b >> 32).peekable();
        while let Some(level) = levels.next() {
            let mut height = height_of(level[0]);
            let next = levels
                .peek()
                .map_or(f32::INFINITY, |level| height_of(level[0]));
            let (mut starting, here) =
                level.split_at(level.partition_point(|&stop| (stop as u32) < CUT));
            for &stop in here {
                close_until = max(close_until, cuts[(stop as u32 - CUT) as usize].close_until);
                is_in_doubt = true;
            }
            loop {
                let tops = starting
                    .iter()
                    .map(|&stop| self.chains[stop as u32 as usize].top);
                let ceiling = min(tops.fold(next, min), self.retire(height));
                let middle = (f64::from(height) + f64::from(ceiling)) / 2.0;
                self.steps += (self.active.len() + 1) * (starting.len() / 8 + 1) + starting.len();
                if self.steps > MAX_STEPS {
                    return Err(too_tangled());
                }
                is_in_doubt = match is_in_doubt || starting.len() > 8 {
                    true => self.sort(starting, middle),
                    false => self.insert(starting, middle),
                };
                is_in_doubt |= ceiling < close_until;
                self.assign_roles(height);
                // Chains too close to order get another look as soon as anything ends.
                if !is_in_doubt || ceiling == next {
                    break;
                }
                (height, starting) = (ceiling, &[]);
            }
        }
        self.retire(f32::INFINITY);
        Ok(())
    }

    fn join_chains(&mut self, path: &Path) {
        self.edges.clear();
        self.chains.clear();
        for contour in path.contours() {
            let (mut first, mut rises) = (self.edges.len(), false);
            for piece in contour
                .map(|index| path.pieces().get(index))
                .filter(|piece| !piece.is_horizontal())
            {
                if piece.rises() != rises {
                    self.end_chain(first, rises);
                    (first, rises) = (self.edges.len(), piece.rises());
                }
                self.edges.push(piece.rising());
            }
            self.end_chain(first, rises);
        }
    }

    #[inline]
    fn end_chain(&mut self, first: usize, rises: bool) {
        let edges = &mut self.edges[first..];
        if !rises {
            edges.reverse();
        }
        if let (Some(lowest), Some(highest)) = (edges.first(), edges.last()) {
            let (bottom, top, edge) = (lowest.from[1], highest.to[1], first as u32);
            let winding = if rises { 1 } else { -1 };
            self.chains.push(Chain {
                bottom,
                top,
                winding,
                edge,
                x: 0.0,
                role: 0,
                role_since: bottom,
                role_edge: edge,
            });
        }
    }

    /// Drops the chains that end at or below `height`, and returns the lowest end of the rest.
    fn retire(&mut self, height: f32) -> f32 {
        let (mut lowest, mut kept) = (f32::INFINITY, 0);
        for position in 0..self.active.len() {
            let index = self.active[position];
            let chain = &mut self.chains[index as usize];
            if chain.top <= height {
                if chain.role != 0 {
                    chain.end_role(chain.top, &self.edges, &mut self.output);
                }
            } else {
                lowest = min(lowest, chain.top);
                self.active[kept] = index;
                kept += 1;
            }
        }
        self.active.truncate(kept);
        lowest
    }

    /// Orders all chains afresh, and returns whether any two are too close to be sure of.
    fn sort(&mut self, starting: &[u64], y: f64) -> bool {
        self.active.extend(starting.iter().map(|&stop| stop as u32));
        for &index in &self.active {
            self.chains[index as usize].meet(&self.edges, y);
        }
        let x = |index: &u32| self.chains[*index as usize].x;
        if !self.active.is_sorted_by_key(x) {
            self.active.sort_unstable_by(|a, b| x(a).total_cmp(&x(b)));
        }
        !self.active.is_sorted_by(|a, b| x(a) + CLEARANCE < x(b))
    }

    /// Puts new chains among the ordered ones, and returns whether any is too close to be sure of.
    fn insert(&mut self, starting: &[u64], y: f64) -> bool {
        let mut is_in_doubt = false;
        for index in starting.iter().map(|&stop| stop as u32) {
            let x = self.chains[index as usize].meet(&self.edges, y);
            let (mut low, mut high) = (0, self.active.len());
            while low < high {
                let middle = (low + high) / 2;
                let other = self.chains[self.active[middle] as usize].meet(&self.edges, y);
                is_in_doubt |= (other - x).abs() <= CLEARANCE;
                (low, high) = if other < x {
                    (middle + 1, high)
                } else {
                    (low, middle)
                };
            }
            self.active.insert(low, index);
        }
        is_in_doubt
    }

    fn assign_roles(&mut self, height: f32) {
        let mut winding = 0;
        for &index in &self.active {
            let chain = &mut self.chains[index as usize];
            let was_inside = winding != 0;
            winding += chain.winding;
            let entering = i32::from(winding != 0) - i32::from(was_inside);
            let role = entering * *self.ink.get_or_insert(chain.winding)
                - i32::from(self.is_correcting) * chain.winding;
            if role != chain.role {
                chain.end_role(height, &self.edges, &mut self.output);
                chain.role = role;
            }
        }
    }
}

impl Chain {
    /// Where the chain is at a height no lower than the last one asked for.
    #[inline(always)]
    fn meet(&mut self, edges: &[Piece], y: f64) -> f64 {
        while f64::from(edges[self.edge as usize].to[1]) < y {
            self.edge += 1;
        }
        let edge = &edges[self.edge as usize];
        self.x = if edge.from[0] == edge.to[0] {
            edge.from[0].into()
        } else {
            Curve::from(edge).across(1, y)
        };
        self.x
    }

    /// Adds the stretch below `until` as many times as its role says.
    #[inline(never)]
    fn end_role(&mut self, until: f32, edges: &[Piece], output: &mut Vec<Piece>) {
        while self.role_since < until {
            let edge = &edges[self.role_edge as usize];
            let (bottom, top) = (self.role_since, min(until, edge.to[1]));
            if self.role != 0 {
                let is_whole = bottom == edge.from[1] && top == edge.to[1];
                let part = if is_whole {
                    *edge
                } else {
                    Curve::from(edge)
                        .between(1, bottom.into(), top.into())
                        .narrowed()
                };
                let part = if self.role > 0 { part } else { part.reversed() };
                output.extend(std::iter::repeat_n(part, self.role.unsigned_abs() as usize));
            }
            self.role_since = top;
            self.role_edge += u32::from(top == edge.to[1]);
        }
    }
}
