//! The readers of the draw list that need no GPU. `tests/gpu/sequences.rs` has the third.

#[path = "../../tests/triangles/rasterizer.rs"]
mod rasterizer;

use std::collections::BTreeMap;

use gridfit::{Canvas, Color, Compositor, Item, PageChange, Stats, TriangleViewport, Triangulator};

use self::rasterizer::{Blend, Corner, Surface, Texture};
use super::{
    choices::Choices,
    frames::{self, Reader, Screen},
};

const BACKGROUND: Color = Color::rgb(40, 40, 40);

/// Returns how many frames with ink were compared.
pub fn exercise(bytes: &[u8]) -> usize {
    let choices = &mut Choices(bytes);
    let options = frames::options(choices);
    match choices.one_in(3) {
        true => frames::run(Engine::new(Triangulator::with_options(options)), choices),
        false => frames::run(Compositor::with_options(options), choices),
    }
}

impl Reader for Compositor {
    type Batch = Canvas;

    fn fresh(&self) -> Self {
        Self::with_options(self.options())
    }

    fn stats(&self) -> Stats {
        self.stats()
    }

    fn prepare(&mut self, screen: Screen, items: &[Item], _: bool) -> Canvas {
        let mut canvas = Canvas::new(screen.size[0], screen.size[1], BACKGROUND).unwrap();
        if let Some(factor) = screen.scale_factor {
            canvas = canvas.with_scale_factor(factor);
        }
        self.draw(&mut canvas, items).unwrap();
        canvas
    }

    fn draw(&mut self, _: Screen, canvas: &Canvas) -> Vec<u8> {
        canvas.pixels().to_vec()
    }
}

/// Knows only what the triangles tell it.
struct Engine {
    triangulator: Triangulator,
    textures: BTreeMap<usize, Texture>,
}

impl Engine {
    fn new(triangulator: Triangulator) -> Self {
        let textures = BTreeMap::new();
        Self {
            triangulator,
            textures,
        }
    }
}

impl Reader for Engine {
    /// Each range's page, clip and corners.
    type Batch = Vec<(usize, [u32; 4], Vec<Corner>)>;
    /// A smooth glyph is sharpest at the size that it first had, and from a ladder at others.
    const FILTERED_LEVELS: u8 = 96;
    /// Its strips are cut by all the glyphs that were built, and each is rounded to 8 bits.
    const TRANSLUCENT_LEVELS: u8 = 3;

    fn fresh(&self) -> Self {
        Self::new(Triangulator::with_options(self.triangulator.options()))
    }

    fn stats(&self) -> Stats {
        self.triangulator.stats()
    }

    fn prepare(&mut self, screen: Screen, items: &[Item], is_alone: bool) -> Self::Batch {
        let mut target = TriangleViewport::from(screen.size);
        if let Some(factor) = screen.scale_factor {
            target = target.with_scale_factor(factor);
        }
        let triangles = match is_alone {
            true => self.triangulator.prepare(target, items).unwrap(),
            false => self.triangulator.prepare_more(target, items).unwrap(),
        };
        for change in triangles.changes() {
            match change {
                PageChange::New { page, size, pixels } => {
                    let (width, texels) = (size[0] as usize, pixels.as_chunks().0.to_vec());
                    let old = self.textures.insert(page, Texture { width, texels });
                    assert!(old.is_none());
                }
                PageChange::Dirty {
                    page,
                    origin,
                    size,
                    pixels,
                } => {
                    let texture = self.textures.get_mut(&page).unwrap();
                    let origin = origin.map(|at| at as usize);
                    texture.write(origin, size[0] as usize, pixels.as_chunks().0);
                }
                PageChange::Freed { page } => assert!(self.textures.remove(&page).is_some()),
            }
        }
        Vec::from_iter(triangles.ranges().map(|range| {
            let vertices = (range.indices.iter()).map(|&at| range.vertices[usize::from(at)]);
            let corners = vertices.map(|vertex| (vertex.position, vertex.uv, vertex.color));
            (range.page, range.clip, corners.collect())
        }))
    }

    fn draw(&mut self, screen: Screen, batch: &Self::Batch) -> Vec<u8> {
        let [width, height] = screen.size.map(|side| side as usize);
        let mut pixels = vec![BACKGROUND.into(); width * height];
        let mut surface = Surface {
            pixels: &mut pixels,
            width,
            blend: Blend {
                is_premultiplied: false,
                is_linear: false,
            },
        };
        for (page, clip, corners) in batch {
            for &triangle in corners.as_chunks().0 {
                surface.triangle(triangle, &self.textures[page], *clip);
            }
        }
        pixels.into_flattened()
    }
}
