//! Walks lines of a layout, and turns their glyphs into quads.

mod coats;
mod filtered;
mod fitted;
mod lines;
mod piles;
mod stand_in;
mod tiles;

use std::ops::Range;

use lyon::geom::{Box2D, Vector, point, vector};

use self::{
    coats::Coats,
    fitted::{LastWhole, Memo},
    tiles::RecentTilers,
};
use super::{
    effects::Effects,
    layer::{Group, LAYERS, Layer},
    lens::{Lens, MeshSpace, everywhere},
    letters::MovingLetters,
    mesh::Block,
    quad::Quad,
    treatment::Treatment,
};
use crate::{
    atlas::{sprite::Part, store::Store},
    color::Color,
    text::{Glyph, Layout, Rect},
};

/// What a placer makes, and the memory that it reuses.
#[derive(Default)]
pub(super) struct Scratch {
    pub quads: Vec<Quad>,
    /// Each quad's letter, if the block is by letter.
    pub letters: Vec<u32>,
    /// The sprites that the quads use, once each, and a number for that list.
    pub sprites: Vec<u32>,
    list: u64,
    memo: Memo,
    last_whole: Option<LastWhole>,
    tilers: RecentTilers,
}

impl Scratch {
    /// For when the store has forgotten sprites that this batch asked for.
    pub fn forget_sprites(&mut self) {
        self.memo = Memo::default();
    }

    pub fn shrink(&mut self) {
        (self.quads, self.letters, self.sprites, self.last_whole) = Default::default();
        self.tilers = RecentTilers::default();
    }
}

#[derive(Default)]
pub(super) struct Placed {
    pub layer_ends: [u32; LAYERS],
    /// Whether every sprite existed. If not, the missing ones have been asked for.
    pub is_complete: bool,
    /// Whether any was missing, though the placer may have made do without it.
    pub is_provisional: bool,
    pub glyphs: u64,
    /// With one for each missing sprite.
    pub quads: usize,
    /// The most texels across a glyph, had its detail not been limited.
    pub broadest: f64,
    /// A bit for each group with a colour that is not opaque. What lies outside the region counts
    /// too, so that no pixel depends on how much was built.
    pub translucent: u8,
}

/// Glyphs that share a treatment.
struct Subject<'a> {
    treatment: Treatment,
    glyphs: &'a [Glyph],
    /// Holds any one glyph's ink, about its origin.
    reach: Rect,
    offset: Vector<f64>,
    color: Color,
}

pub(super) struct Placer<'a> {
    store: &'a mut Store,
    scratch: &'a mut Scratch,
    layout: &'a Layout,
    lens: &'a Lens,
    effects: &'a Effects,
    space: MeshSpace,
    /// The part of mesh space to fill.
    region: Box2D<f64>,
    /// The part of the layout whose ink can reach that, unless it is all of it.
    area: Option<Rect>,
    hinting_limit: f32,
    /// Whether to ask for every subpixel position and for text that cannot be seen.
    is_warming: bool,
    /// Whether missing sprites will not come in time for this batch.
    makes_do: bool,
    /// The most texels across a glyph, and the most quads.
    detail: Option<f64>,
    room: usize,
    /// That of the layer being placed.
    group: Group,
    /// Whether the line being placed can reach the region.
    is_line_near: bool,
    is_by_letter: bool,
    is_for_moving_letters: bool,
    /// Those letters, once the lines are known.
    moving: Option<MovingLetters>,
    placed: Placed,
}

impl<'a> Placer<'a> {
    pub fn new(
        store: &'a mut Store,
        scratch: &'a mut Scratch,
        layout: &'a Layout,
        block: &'a Block,
        region: Box2D<f64>,
    ) -> Self {
        scratch.quads.clear();
        scratch.letters.clear();
        scratch.sprites.clear();
        scratch.list += 1;
        let space = MeshSpace::new(&block.lens, &block.effects);
        Self {
            store,
            scratch,
            layout,
            lens: &block.lens,
            effects: &block.effects,
            space,
            area: (region != everywhere()).then(|| space.reaching(&region)),
            region,
            hinting_limit: 0.0,
            is_warming: false,
            makes_do: false,
            detail: None,
            room: usize::MAX,
            group: Group::Backgrounds,
            is_line_near: true,
            is_by_letter: block.is_by_letter,
            is_for_moving_letters: block.is_for_moving_letters,
            moving: None,
            placed: Placed {
                is_complete: true,
                ..Placed::default()
            },
        }
    }

    pub fn warming(mut self) -> Self {
        (self.is_warming, self.placed.is_complete) = (true, false);
        self
    }

    pub fn making_do(mut self, makes_do: bool) -> Self {
        self.makes_do = makes_do;
        self
    }

    pub fn limited(mut self, detail: Option<f64>, room: usize) -> Self {
        (self.detail, self.room) = (detail, room);
        self
    }

    /// Whether at this detail even small text is filtered, so that all its angles and subpixel
    /// positions share their images.
    pub fn is_coarse(detail: f64) -> bool {
        detail <= 32.0
    }

    /// Leaves the quads of each layer, from the bottom up, in the scratch.
    pub fn place(mut self, lines: Range<usize>, hinting_limit: f32) -> Placed {
        self.hinting_limit = hinting_limit;
        if self.is_for_moving_letters {
            self.moving = Some(MovingLetters::new(self.layout, lines.clone()));
        }
        let lines = lines.clone().zip(&self.layout.lines()[lines]);
        let item_coats = Coats::new(self.effects, None, self.is_warming);
        for layer in Layer::ALL {
            let may_have_ink =
                !self.layout.looks().is_empty() || item_coats.of(layer, Color::WHITE).is_some();
            for line in lines.clone().take_while(|_| may_have_ink) {
                if self.must_stop() {
                    break;
                }
                self.layer_of(line, layer);
            }
            self.placed.layer_ends[layer as usize] = self.scratch.quads.len() as u32;
        }
        self.placed
    }

    /// Past a limit, there is no use in going on. Text that needs nothing new is spared.
    fn must_stop(&self) -> bool {
        self.placed.quads > self.room || !self.placed.is_complete && self.store.is_overloaded()
    }

    fn subject(&mut self, subject: &Subject) {
        self.placed.glyphs += subject.glyphs.len() as u64;
        let to_mesh = self.space.to_mesh;
        let ink = self.space.extent(subject.reach);
        let ink = ink.translate(-vector(to_mesh.m31, to_mesh.m32));
        let origins = Box2D::new(
            self.region.min - ink.max.to_vector(),
            self.region.max - ink.min.to_vector(),
        )
        .intersection_unchecked(&everywhere());
        let near = subject.glyphs.iter().filter_map(move |glyph| {
            let origin = to_mesh.transform_point(point(glyph.x.into(), glyph.y.into()));
            origins.contains(origin).then_some((glyph, origin))
        });
        match self.lens {
            Lens::Fitted(fitted) => self.fitted(subject, near, fitted.allows_lcd),
            Lens::Level { level, .. } => {
                self.filtered(subject, near.map(|near| near.0), Some(*level))
            }
            Lens::Perspective(_) => self.filtered(subject, near.map(|near| near.0), None),
        }
    }

    /// Adds a quad for each part of a sprite, and returns whether the sprite has been made.
    #[inline]
    fn add_sprite(&mut self, index: u32, quad_of: impl Fn(&Part) -> Quad) -> bool {
        let sprite = &mut self.store.sprites[index as usize];
        if sprite.is_pending {
            self.placed.quads += 1;
            self.note_missing();
            return false;
        }
        if sprite.last_list != self.scratch.list {
            (sprite.last_list, sprite.last_used) = (self.scratch.list, self.store.now);
            self.scratch.sprites.push(index);
        }
        self.placed.quads += sprite.parts.len();
        if self.placed.is_complete && self.placed.quads <= self.room {
            for part in &sprite.parts {
                self.scratch.quads.push(quad_of(part));
            }
        }
        true
    }

    fn add_quad(&mut self, quad: Quad) {
        self.placed.quads += 1;
        self.scratch.quads.push(quad);
    }
}
