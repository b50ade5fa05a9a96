//! What a renderer was last given, as gridfit's layouts.
//!
//! A layout costs little to draw again, but as much to make as dozens of glyphs do. So short pieces
//! that are new share one, and get their own when they come a second time. The picture is the same.

use std::mem;

use gridfit::{Color, Glyph, GlyphRun, Item, Layout};

use crate::{
    area::TextBounds,
    fonts::FontSource,
    history::History,
    piece::{Look, Piece},
};

/// The most glyphs in a piece that may share a layout, and in that layout.
const SHORT: usize = 64;
const MOST_SHARED: usize = 250;

/// Where a layout goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Place {
    /// In quarters of a pixel.
    pub x: i32,
    pub y: i32,
    pub clip: TextBounds,
    pub depth: f32,
    pub alpha: u8,
}

enum Source {
    /// The number of a piece in the history.
    Piece(usize),
    Layout(Layout),
}

#[derive(Default)]
pub(crate) struct Scene {
    placed: Vec<(Source, Place)>,
    history: History,
    /// The glyphs that will share the next layout, and what they have in common.
    shared: Vec<Glyph>,
    common: Option<(Look, Place)>,
    may_share: bool,
    /// The one whose fonts the layouts are in.
    atlas: u64,
}

impl Scene {
    /// gridfit lets an item write depth and stencil once for each pixel, so such text may not share.
    pub fn new(may_share: bool) -> Self {
        Self {
            may_share,
            ..Self::default()
        }
    }

    pub fn begin(&mut self, atlas: u64) {
        self.placed.clear();
        self.shared.clear();
        self.common = None;
        if mem::replace(&mut self.atlas, atlas) != atlas {
            self.history = History::default();
        }
    }

    pub fn add_piece(&mut self, piece: Piece, place: Place, fonts: &mut FontSource) {
        let known = self.history.find(piece);
        // gridfit blends an item's translucent glyphs as one, where separate areas should overlay.
        let look = piece.only_look().filter(|look| look.color.a() == u8::MAX);
        if let Some(look) =
            look.filter(|_| known.is_none() && self.may_share && piece.len() <= SHORT)
        {
            let common = Some((
                look,
                Place {
                    x: 0,
                    y: 0,
                    ..place
                },
            ));
            if self.common != common || self.shared.len() + piece.len() > MOST_SHARED {
                self.end_shared(fonts);
                self.common = common;
            }
            self.shared
                .extend(piece.glyphs(0..piece.len(), [place.x, place.y]));
            self.history.push(piece, None);
        } else {
            self.end_shared(fonts);
            let layout = known.flatten().or_else(|| layout_of(piece.runs(fonts)));
            self.placed
                .push((Source::Piece(self.history.push(piece, layout)), place));
        }
    }

    pub fn add_layout(&mut self, layout: Layout, place: Place, fonts: &mut FontSource) {
        self.end_shared(fonts);
        self.placed.push((Source::Layout(layout), place));
    }

    pub fn finish(&mut self, fonts: &mut FontSource) {
        self.end_shared(fonts);
        self.history.advance();
    }

    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        self.placed.iter().filter_map(|(source, place)| {
            let layout = match source {
                Source::Piece(piece) => self.history.layout(*piece)?,
                Source::Layout(layout) => layout,
            };
            let item = Item::new(layout)
                .at((place.x >> 2) as f32, place.y as f32)
                .with_clip(place.clip.rect())
                .with_depth(place.depth)
                .with_tint(Color {
                    a: place.alpha,
                    ..Color::WHITE
                });
            Some(match place.x & 3 {
                0 => item,
                quarters => item.with_transform([1.0, 0.0, 0.0, 1.0, quarters as f32 / 4.0, 0.0]),
            })
        })
    }

    fn end_shared(&mut self, fonts: &mut FontSource) {
        if let Some((look, place)) = self.common.take() {
            let layout = layout_of(look.run(self.shared.clone(), fonts));
            self.placed
                .extend(layout.map(|layout| (Source::Layout(layout), place)));
            self.shared.clear();
        }
    }
}

fn layout_of(runs: impl IntoIterator<Item = GlyphRun>) -> Option<Layout> {
    Layout::from_runs(runs, 1.0)
        .inspect_err(|error| log::error!("a line is left out: {error}"))
        .ok()
}
