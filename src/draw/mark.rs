//! Marks, which say what goes where, and the quads that they become once their sprites exist.

use std::ops::Range;

use lyon::geom::Box2D;

use super::projection::{Level, texels_per_unit};
use crate::{
    atlas::{
        quad::{FilteredQuad, GUTTER, Kind, Quad},
        store::{Part, Sprite},
    },
    color::Color,
};

/// Backgrounds, shadows, outlines, glyphs and decorations. Each is drawn for a whole item before
/// the next, so that no outline covers a neighbour.
pub(crate) const LAYERS: usize = 5;

/// Something to draw, before the sprites that it needs exist.
pub(crate) enum Mark {
    Sprite {
        sprite: u32,
        origin: [i32; 2],
        color: Color,
    },
    Bar {
        pixels: Box2D<i32>,
        color: Color,
    },
    /// `texel` is the size of one in the layout's units.
    Filtered {
        sprite: u32,
        origin: [f32; 2],
        texel: [f32; 2],
        color: Color,
    },
    FilteredBar {
        edges: Box2D<f32>,
        level: Level,
        color: Color,
    },
}

/// One layer of a mesh, as indices into its quads.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layer {
    pub quads: Range<u32>,
    pub filtered: Range<u32>,
    /// A bit for each [`Kind`] among `quads`.
    #[cfg_attr(
        not(feature = "gpu"),
        expect(dead_code, reason = "only pipelines are chosen by it")
    )]
    pub kinds: u8,
}

/// The quads of a batch's new meshes.
#[derive(Default)]
pub(crate) struct Quads {
    pub plain: Vec<Quad>,
    pub filtered: Vec<FilteredQuad>,
}

impl Quads {
    /// Adds the quads for the marks of each layer, now that their sprites exist.
    pub(crate) fn add(&mut self, layers: [&[Mark]; LAYERS], sprites: &[Sprite]) -> [Layer; LAYERS] {
        let (plain, filtered) = (self.plain.len(), self.filtered.len());
        layers.map(|marks| {
            let counts = |quads: &Self| {
                [quads.plain.len() - plain, quads.filtered.len() - filtered]
                    .map(|count| count as u32)
            };
            let start = counts(self);
            self.plain.reserve(marks.len());
            let kinds = marks
                .iter()
                .fold(0, |kinds, mark| kinds | self.add_mark(mark, sprites));
            let end = counts(self);
            Layer {
                quads: start[0]..end[0],
                filtered: start[1]..end[1],
                kinds,
            }
        })
    }

    #[inline]
    fn add_mark(&mut self, mark: &Mark, sprites: &[Sprite]) -> u8 {
        let mut kinds = 0;
        match *mark {
            Mark::Sprite {
                sprite,
                origin: [x, y],
                color,
            } => {
                for Part { quad, .. } in &sprites[sprite as usize].parts {
                    kinds |= 1 << quad.kind as u8;
                    let corner = [x + quad.corner[0], y + quad.corner[1]];
                    self.plain.push(Quad {
                        corner,
                        color: color.into(),
                        ..*quad
                    });
                }
            }
            Mark::Bar { pixels, color } => self.plain.push(Quad {
                corner: pixels.min.to_array(),
                size: [pixels.width() as u16, pixels.height() as u16],
                texel: [0; 2],
                page: 0,
                kind: Kind::Solid,
                color: color.into(),
            }),
            Mark::Filtered {
                sprite,
                origin,
                texel: [x, y],
                color,
            } => {
                for part in &sprites[sprite as usize].parts {
                    let (
                        Quad {
                            page, texel, kind, ..
                        },
                        area,
                    ) = (part.quad, part.area);
                    let inside = area.drawn.translate(-area.stored.min.to_vector());
                    self.filtered.push(FilteredQuad {
                        edges: edges(area.drawn.to_f32().scale(x, y).translate(origin.into())),
                        texel_edges: edges(inside.to_f32()),
                        size: area.stored.size().to_f32().to_array(),
                        texel,
                        page,
                        kind,
                        color: color.into(),
                    });
                }
            }
            Mark::FilteredBar {
                edges: bar,
                level,
                color,
            } => {
                let [x, y] = level.map(|level| (f64::from(GUTTER) / texels_per_unit(level)) as f32);
                let drawn = bar.inflate(x, y);
                self.filtered.push(FilteredQuad {
                    edges: edges(drawn),
                    texel_edges: edges(drawn.translate(-bar.min.to_vector())),
                    size: bar.size().to_array(),
                    texel: [0; 2],
                    page: 0,
                    kind: Kind::Bar,
                    color: color.into(),
                });
            }
        }
        kinds
    }
}

fn edges(area: Box2D<f32>) -> [f32; 4] {
    [area.min.x, area.min.y, area.max.x, area.max.y]
}
