//! Text that appears, moves or bends letter by letter.
//!
//! Such an item's meshes say which letter each quad belongs to. Each frame copies the quads into a
//! mesh of its own, moving and fading them on the way, so nothing is placed or rasterized again.
//! In fitted text the letters that move come from a second, smooth set of meshes.

pub(super) mod motion;
pub(super) mod path;
pub(super) mod script;
mod tags;

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    ops::Range,
};

use lyon::geom::{Transform, Vector};

use self::{
    motion::{Grapheme, Motion},
    script::Script,
    tags::Animated,
};
use super::{
    layer::Layer,
    lens::to_box,
    mesh::{Key, MeshId, Meshes},
    quad::Quad,
};
use crate::text::{Layout, Rect, letters::Letter};

/// The most that tags may scale a letter by. Grown without end, each would cover the whole view.
const MAX_TAG_SCALE: f32 = 2.0;

/// An item that has a script.
pub(super) struct Scripted<'a> {
    pub layout: &'a Layout,
    pub script: Script<'a>,
    /// The lines that its meshes hold.
    pub lines: Range<usize>,
    pub to_mesh: Transform<f64>,
    /// How many of its meshes are its own. Any others are the smooth ones for letters that move.
    pub own_meshes: usize,
    /// From the space of the meshes that moving letters come from, to the layout.
    pub from_moving: Transform<f64>,
    /// Whether its own meshes are on the pixel grid, and a letter that only shifts must stay there.
    pub is_fitted: bool,
    pub shifts_by_pixels: bool,
}

/// Which letters of some lines animated tags can move.
pub(super) struct MovingLetters {
    first: usize,
    moves: Vec<bool>,
}

impl MovingLetters {
    pub fn new(layout: &Layout, lines: Range<usize>) -> Self {
        let places = layout.letters().of_lines(lines);
        let letters = &layout.letters().list[places.clone()];
        let mut moves = vec![false; letters.len()];
        for (own, _) in animated(layout, letters).filter(|(_, animated)| animated.moves()) {
            moves[own].fill(true);
        }
        let mut rest = &mut moves[..];
        for group in letters.chunk_by(|_, next| next.is_joined) {
            let own;
            (own, rest) = rest.split_at_mut(group.len());
            own.fill(own.contains(&true));
        }
        let first = places.start;
        Self { first, moves }
    }

    pub fn has(&self, letter: usize) -> bool {
        self.moves.get(letter.saturating_sub(self.first)) == Some(&true)
    }
}

/// Each animated tag that covers some of the letters, with their places.
fn animated(layout: &Layout, letters: &[Letter]) -> impl Iterator<Item = (Range<usize>, Animated)> {
    layout.tags().iter().filter_map(|tag| {
        let [first, end] = [tag.range().start, tag.range().end]
            .map(|at| letters.partition_point(|letter| letter.text.start < at));
        Some((first..end, (first < end).then(|| Animated::of(tag))??))
    })
}

/// Where a letter's quads come from, and where they go.
#[derive(Clone, Copy)]
enum Way {
    Still,
    Shifted(Vector<f32>),
    Moved(Transform<f64>),
}

#[derive(Clone, Copy)]
struct State {
    motion: Motion,
    way: Way,
    /// A background follows a path, but no motion.
    background_way: Way,
}

#[derive(Default)]
pub(super) struct Animator {
    states: Vec<State>,
    quads: Vec<Quad>,
    sprites: Vec<u32>,
}

impl Animator {
    /// The item's mesh for this frame.
    pub fn mesh(
        &mut self,
        meshes: &mut Meshes,
        ids: &[MeshId],
        item: &Scripted,
        now: u64,
    ) -> MeshId {
        let Script {
            reveal,
            time,
            animation,
            path,
        } = item.script;
        // A reveal often rests, and is then the same from frame to frame.
        let key = (time.is_none() && animation.is_none() && path.is_none()).then(|| {
            let mut hasher = DefaultHasher::new();
            ids.iter()
                .for_each(|&id| meshes[id].serial.hash(&mut hasher));
            reveal.map(f32::to_bits).hash(&mut hasher);
            Key::Revealed(hasher.finish())
        });
        if let Some(id) = key.as_ref().and_then(|key| meshes.find(key, now)) {
            return id;
        }
        let places = item.layout.letters().of_lines(item.lines.clone());
        self.set_motions(item, places.clone());
        self.set_ways(item, places.clone());

        self.quads.clear();
        let layer_ends = std::array::from_fn(|layer| {
            for (index, mesh) in ids.iter().map(|&id| &meshes[id]).enumerate() {
                let takes_moved = !item.is_fitted || index >= item.own_meshes;
                let quads = mesh.layer(layer);
                let quads = quads.start as usize..quads.end as usize;
                for (quad, &letter) in mesh.quads[quads.clone()].iter().zip(&mesh.letters[quads]) {
                    let place = (letter as usize).saturating_sub(places.start);
                    let state = &self.states[place.min(places.len())];
                    let sources = [index < item.own_meshes, takes_moved];
                    self.quads
                        .extend(state.apply(quad, Layer::ALL[layer], sources));
                }
            }
            self.quads.len() as u32
        });
        self.sprites.clear();
        self.sprites
            .extend(ids.iter().flat_map(|&id| &meshes[id].sprites));
        let id = meshes.insert(key, meshes[ids[0]].layout, now);
        meshes.fill(id, &self.quads, layer_ends, &self.sprites);
        // Where one bare letter appears, plain blending is right, and a long text is spared stacks.
        let is_bare = layer_ends[Layer::Glyphs as usize - 1] == layer_ends[0];
        if animation.is_none() && is_bare {
            meshes[id].translucent = ids
                .iter()
                .fold(0, |bits, &id| bits | meshes[id].translucent);
        }
        id
    }

    /// Leaves a state for each letter, and one more for what is on no letter.
    fn set_motions(&mut self, item: &Scripted, places: Range<usize>) {
        let (layout, script) = (item.layout, &item.script);
        let letters = &layout.letters().list[places];
        let state = |grapheme: usize| State {
            motion: Motion::new().with_opacity(
                script
                    .reveal
                    .map_or(1.0, |count| (count - grapheme as f32).clamp(0.0, 1.0)),
            ),
            way: Way::Still,
            background_way: Way::Still,
        };
        self.states.clear();
        self.states
            .extend(letters.iter().map(|letter| state(letter.grapheme)));
        self.states
            .push(state(letters.last().map_or(0, |last| last.grapheme)));

        if let Some(seconds) = script.time {
            for (own, animated) in animated(layout, letters) {
                for (state, letter) in self.states[own.clone()].iter_mut().zip(&letters[own]) {
                    let motion = animated.at(letter, layout.is_vertical(), seconds);
                    state.motion.add(motion);
                    state.motion.limit_scale(MAX_TAG_SCALE);
                }
            }
        }
        if let Some(animation) = script.animation {
            for (state, letter) in self.states.iter_mut().zip(letters) {
                state.motion.add(animation(&Grapheme {
                    index: letter.grapheme,
                    range: letter.text.clone(),
                    bounds: letter.bounds,
                }));
            }
        }
    }

    /// Joined letters move as one, as the first of them that moves does.
    fn set_ways(&mut self, item: &Scripted, places: Range<usize>) {
        let (layout, letters) = (item.layout, &item.layout.letters().list[places]);
        let (mut states, is_vertical) = (&mut self.states[..], layout.is_vertical());
        for group in letters.chunk_by(|_, next| next.is_joined) {
            let own;
            (own, states) = states.split_at_mut(group.len());
            let motion = own
                .iter()
                .map(|state| state.motion)
                .find(|motion| motion.moves);
            let moved = motion.map(|motion| {
                motion.about(to_box(bounds_of(group)).center(), group.len(), is_vertical)
            });
            let way = |in_layout: &Transform<f64>| {
                Way::Moved(item.from_moving.then(in_layout).then(&item.to_mesh))
            };
            for (state, letter) in own.iter_mut().zip(group) {
                if let Some((path, start)) = item.script.path {
                    let baseline = layout.lines()[0].baseline();
                    let carry = |heights| {
                        path.carry(letter.bounds, start, (baseline, is_vertical), heights)
                    };
                    let bounds = letter.bounds;
                    let [top, bottom, own] = match is_vertical {
                        true => [bounds.right(), bounds.x, letter.baseline].map(|x| x - baseline),
                        false => [bounds.y, bounds.bottom(), letter.baseline].map(|y| baseline - y),
                    };
                    let carried = carry(
                        [if group.len() > 1 {
                            own + letter.join_height
                        } else {
                            0.0
                        }; 2],
                    );
                    state.background_way = way(&carry([top, bottom]));
                    state.way = way(&moved.map_or(carried, |moved| moved.then(&carried)));
                } else if let Some((motion, moved)) = motion.zip(moved) {
                    state.way =
                        match item.is_fitted && item.shifts_by_pixels && motion.only_shifts() {
                            true => Way::Shifted(
                                item.to_mesh
                                    .transform_vector(Vector::from(motion.offset).to_f64())
                                    .round()
                                    .to_f32(),
                            ),
                            false => way(&moved),
                        };
                }
            }
        }
    }
}

impl State {
    /// A quad as it is in this frame, if it is drawn from this source: the one for letters in their
    /// places, or for those that have moved.
    #[inline]
    fn apply(
        &self,
        quad: &Quad,
        layer: Layer,
        [takes_still, takes_moved]: [bool; 2],
    ) -> Option<Quad> {
        let presence = (255.0 * self.motion.opacity + 0.5) as u8;
        let way = if layer == Layer::Backgrounds {
            &self.background_way
        } else {
            &self.way
        };
        let mut quad = match way {
            _ if presence == 0 => return None,
            Way::Still if takes_still => *quad,
            Way::Shifted(shift) if takes_still => quad.shifted(*shift)?,
            Way::Moved(transform) if takes_moved => quad.transformed(transform)?,
            _ => return None,
        };
        if let Some(color) = self.motion.color.filter(|_| layer >= Layer::Glyphs) {
            quad.recolor(color);
        }
        if presence < 255 {
            quad.fade(presence);
        }
        Some(quad)
    }
}

fn bounds_of(letters: &[Letter]) -> Rect {
    letters[1..]
        .iter()
        .fold(letters[0].bounds, |all, letter| all.span(letter.bounds))
}
