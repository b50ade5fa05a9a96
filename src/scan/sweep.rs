//! Keeps only the parts of a path that divide ink from paper.
//!
//! Pieces are joined into chains that only rise or only fall. Between two cuts no chain starts,
//! ends or crosses another, so one sort at mid-height orders a whole slab. Walking it with a
//! winding count finds the chains at which the count leaves or reaches zero. Those always
//! alternate, so a wrong order among nearly coincident chains costs only the sliver between them.

use super::{Curve, Path, Piece, crossings::too_tangled};
use crate::Result;

/// Chains times slabs that one outline may take: a few tenths of a second.
const MAX_STEPS: usize = 10_000_000;

#[derive(Debug)]
struct Chain {
    bottom: f32,
    top: f32,
    winding: i32,
    /// The edge at the current slab, and where it is there.
    edge: usize,
    x: f64,
    /// The chain's part in the boundary (1 entering ink, -1 leaving, 0 none) since a height.
    role: i32,
    role_since: f32,
    role_edge: usize,
}

#[derive(Debug, Default)]
pub(super) struct Sweep {
    /// Each chain's pieces, rising and from the bottom up.
    edges: Vec<Piece>,
    /// Chains that have yet to start, the lowest last.
    waiting: Vec<Chain>,
    active: Vec<Chain>,
    boundary: Vec<Piece>,
}

impl Sweep {
    /// The boundary of the ink, given the heights at which the path's pieces meet.
    pub fn boundary(&mut self, path: &Path, cuts: &mut Vec<f32>) -> Result<&[Piece]> {
        self.join_chains(path);
        cuts.extend(
            self.waiting
                .iter()
                .flat_map(|chain| [chain.bottom, chain.top]),
        );
        cuts.sort_unstable_by(f32::total_cmp);
        cuts.dedup();
        self.waiting
            .sort_unstable_by(|a, b| b.bottom.total_cmp(&a.bottom));
        self.active.clear();
        self.boundary.clear();
        let mut steps = 0;
        for slab in cuts.windows(2) {
            while let Some(chain) = self.waiting.pop_if(|chain| chain.bottom <= slab[0]) {
                self.active.push(chain);
            }
            steps += self.active.len();
            if steps > MAX_STEPS {
                return Err(too_tangled());
            }
            self.cross_slab(slab[0], slab[1]);
        }
        Ok(&self.boundary)
    }

    fn join_chains(&mut self, path: &Path) {
        self.edges.clear();
        self.waiting.clear();
        for contour in path.contours() {
            let sloped = path.pieces()[contour]
                .iter()
                .filter(|piece| !piece.is_horizontal());
            let mut sloped = sloped.peekable();
            while let Some(rises) = sloped.peek().map(|piece| piece.rises()) {
                let edge = self.edges.len();
                while let Some(piece) = sloped.next_if(|piece| piece.rises() == rises) {
                    self.edges
                        .push(if rises { *piece } else { piece.reversed() });
                }
                let edges = &mut self.edges[edge..];
                if !rises {
                    edges.reverse();
                }
                let (bottom, top) = (edges[0].from[1], edges[edges.len() - 1].to[1]);
                self.waiting.push(Chain {
                    bottom,
                    top,
                    winding: if rises { 1 } else { -1 },
                    edge,
                    x: 0.0,
                    role: 0,
                    role_since: bottom,
                    role_edge: edge,
                });
            }
        }
    }

    fn cross_slab(&mut self, bottom: f32, top: f32) {
        let Self {
            edges,
            active,
            boundary,
            ..
        } = self;
        let middle = (f64::from(bottom) + f64::from(top)) / 2.0;
        for chain in active.iter_mut() {
            while f64::from(edges[chain.edge].to[1]) < middle {
                chain.edge += 1;
            }
            chain.x = Curve::from(&edges[chain.edge]).across(1, middle);
        }
        active.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
        let mut winding = 0;
        active.retain_mut(|chain| {
            let was_inside = winding != 0;
            winding += chain.winding;
            let role = i32::from(winding != 0) - i32::from(was_inside);
            if role != chain.role {
                chain.end_role(bottom, edges, boundary);
                chain.role = role;
            }
            if chain.top <= top {
                chain.end_role(top, edges, boundary);
            }
            chain.top > top
        });
    }
}

impl Chain {
    /// Adds the stretch below `until` to the boundary, if it is part of it.
    fn end_role(&mut self, until: f32, edges: &[Piece], boundary: &mut Vec<Piece>) {
        while self.role_since < until {
            let edge = &edges[self.role_edge];
            let (bottom, top) = (self.role_since, until.min(edge.to[1]));
            if self.role != 0 {
                let part = match (bottom, top) == edge.span(1) {
                    true => *edge,
                    false => Curve::from(edge)
                        .between(1, bottom.into(), top.into())
                        .narrowed(),
                };
                boundary.push(if self.role > 0 { part } else { part.reversed() });
            }
            self.role_since = top;
            self.role_edge += usize::from(top == edge.to[1]);
        }
    }
}
