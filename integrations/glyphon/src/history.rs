//! The pieces of the last scene, among which those of the next are looked for.
//!
//! Text mostly comes in the order that it did before. Following that order through one block of
//! memory is several times as fast as a hash map, which serves only where the order breaks.

use std::{hash::BuildHasher, mem};

use gridfit::Layout;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::piece::{Piece, PieceList};

#[derive(Default)]
struct Record {
    pieces: PieceList,
    /// For each piece, its layout if it has one to itself.
    layouts: Vec<Option<Layout>>,
}

#[derive(Default)]
pub(crate) struct History {
    last: Record,
    next: Record,
    /// Where in the last scene the next piece is expected.
    cursor: usize,
    /// The last scene's pieces that have layouts, by their hashes. It is made when first needed.
    index: Option<FxHashMap<u64, usize>>,
}

impl History {
    /// If the last scene had the piece, gives its layout, which may be missing.
    pub fn find(&mut self, piece: Piece) -> Option<Option<Layout>> {
        let Record { pieces, layouts } = &mut self.last;
        self.cursor += 1;
        if pieces.get(self.cursor - 1) != Some(piece) {
            let index = self.index.get_or_insert_with(|| {
                let owners = (0..layouts.len()).filter(|&at| layouts[at].is_some());
                owners
                    .filter_map(|at| Some((FxBuildHasher.hash_one(pieces.get(at)?), at)))
                    .collect()
            });
            if index.is_empty() {
                return None;
            }
            let found = index.get(&FxBuildHasher.hash_one(piece));
            self.cursor = found.filter(|&&at| pieces.get(at) == Some(piece))? + 1;
            // Equal pieces share one entry, so others may come for this layout.
            return Some(layouts[self.cursor - 1].clone());
        }
        Some(layouts[self.cursor - 1].take())
    }

    /// Adds a piece to the next scene, and returns its number there.
    pub fn push(&mut self, piece: Piece, layout: Option<Layout>) -> usize {
        self.next.pieces.push(piece);
        self.next.layouts.push(layout);
        self.next.layouts.len() - 1
    }

    /// Makes the next scene the last.
    pub fn advance(&mut self) {
        mem::swap(&mut self.last, &mut self.next);
        self.next.pieces.clear();
        self.next.layouts.clear();
        (self.cursor, self.index) = (0, None);
    }

    /// That of a piece of the last scene.
    pub fn layout(&self, piece: usize) -> Option<&Layout> {
        self.last.layouts.get(piece)?.as_ref()
    }
}
