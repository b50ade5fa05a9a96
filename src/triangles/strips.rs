//! Stacks as patches.
//!
//! An engine cannot compose a stack's members, so we do. A picture of each whole stack would be
//! one for every label. Instead a stack is cut into strips at its members' sides, and each strip
//! shows part of one glyph, or of two where they meet. Thousands of numbers then share the strips
//! of ten digits and a hundred pairs.

use std::ops::Range;

use lyon::geom::{Box2D, Point, Vector, point, vector};

use super::patches::{Cutter, Fill, Layer, Patch, Picture, Source, WHOLE, mix, seen_color, tinted};
use crate::{
    atlas::sprite::Kind,
    color::Color,
    draw::{layer::Group, quad::Quad},
};

/// The most texels along a side of a strip. Its image fits the smallest page.
const MAX_TEXELS: f32 = 240.0;
/// Edges that are closer than this many texels are one.
pub(super) const SLIVER: f32 = 1.0 / 32.0;
/// The texels that a filter can reach beyond a bar, which are in its quad.
const BAR_GUTTER: u8 = 4;

/// A top and a bottom in mesh space.
type Band = Option<[f32; 2]>;

impl Cutter<'_> {
    /// For one short line of filtered stacks, the height that all its strips take. They then meet
    /// corner to corner, and no pixel falls between two when they are turned.
    pub(super) fn band(&self, span: Range<usize>) -> Band {
        let is_filtered_stack = |&index: &usize| {
            self.quads[index].kind == Kind::Stack && self.quads[index].is_filtered()
        };
        let (all, density) = span
            .filter(is_filtered_stack)
            .flat_map(|index| &self.quads[self.quads[index].members(index)])
            .map(|member| (bounds(member), density(member).y))
            .reduce(|a, b| (a.0.union(&b.0), a.1.max(b.1)))?;
        // Rounded, so that labels with other letters still share strips.
        let step = 8.0 / density;
        let [top, bottom] = [
            (all.min.y / step).floor() * step,
            (all.max.y / step).ceil() * step,
        ];
        ((bottom - top) * density <= MAX_TEXELS).then_some([top, bottom])
    }

    pub(super) fn add_stack(&mut self, index: usize, band: Band) {
        let (quads, stack) = (self.quads, &self.quads[index]);
        let members: Vec<_> = (stack.members(index))
            .map(|member| (member, bounds(&quads[member])))
            .collect();
        let density_of = |members: &[(usize, Box2D<f32>)]| match stack.is_filtered() {
            true => (members.iter().map(|&(member, _)| density(&quads[member])))
                .fold(Vector::zero(), Vector::max),
            false => vector(1.0, 1.0),
        };
        let (cell, finest) = (bounds(stack), density_of(&members));
        let sliver = vector(SLIVER / finest.x, SLIVER / finest.y);
        let sides = members
            .iter()
            .flat_map(|(_, area)| [area.min.x, area.max.x]);
        let mut cuts: Vec<f32> = sides
            .map(|x| if stack.is_filtered() { x } else { x.round() })
            .filter(|&x| cell.min.x + sliver.x < x && x < cell.max.x - sliver.x)
            .chain([cell.min.x, cell.max.x])
            .collect();
        cuts.sort_unstable_by(f32::total_cmp);
        cuts.dedup_by(|next, kept| *next - *kept < sliver.x);

        let mut inside = Vec::new();
        for pair in cuts.windows(2) {
            let strip = Box2D::new(point(pair[0], cell.min.y), point(pair[1], cell.max.y));
            let touching = |area: Box2D<f32>| {
                let core = area.inflate(-sliver.x / 2.0, -sliver.y / 2.0);
                (members.iter()).filter(move |(_, bounds)| bounds.intersects(&core))
            };
            let reach = touching(strip).map(|&(_, bounds)| bounds);
            let Some(mut reach) = reach.reduce(|a, b| a.union(&b)) else {
                continue;
            };
            if !stack.is_filtered() {
                reach = reach.round_out();
            }
            // Where the cell does not cut the members short, there is nothing beyond it to see.
            let [top, bottom] = band.unwrap_or([reach.min.y, reach.max.y]);
            let is_cut = [
                reach.min.y < cell.min.y - sliver.y,
                reach.max.y > cell.max.y + sliver.y,
            ];
            let strip = Box2D::new(
                point(pair[0], if is_cut[0] { cell.min.y } else { top }),
                point(pair[1], if is_cut[1] { cell.max.y } else { bottom }),
            );
            for area in pieces(strip, finest) {
                inside.clear();
                inside.extend(touching(area));
                match inside[..] {
                    [] => {}
                    [(member, bounds)] if band.is_none() && is_upright(&quads[member]) => {
                        self.add_part(member, &bounds, &area)
                    }
                    _ => self.add_composed(&inside, area, density_of(&inside), stack.is_filtered()),
                }
            }
        }
    }

    /// A member that is alone needs no picture but its own.
    fn add_part(&mut self, member: usize, bounds: &Box2D<f32>, area: &Box2D<f32>) {
        let window = area.translate(-bounds.min.to_vector());
        let window = window.scale(1.0 / bounds.width(), 1.0 / bounds.height());
        self.add_quad(member, window.intersection_unchecked(&WHOLE));
    }

    fn add_composed(
        &mut self,
        members: &[(usize, Box2D<f32>)],
        area: Box2D<f32>,
        density: Vector<f32>,
        is_filtered: bool,
    ) {
        let first = self.sheet.layers.len();
        for &(member, _) in members {
            let quad = self.quads[member];
            let weight = self
                .palette
                .weight_of(seen_color(&quad, WHOLE.center(), self.tint));
            self.sheet.layers.push(Layer { quad, weight });
        }
        let layers = &mut self.sheet.layers[first..];
        let color = take_common_color(layers, self.tint);
        let gutter = layers.iter().map(|layer| match layer.quad.kind {
            Kind::Bar => BAR_GUTTER,
            _ => layer.quad.gutter,
        });
        let gutter = gutter.min().filter(|_| is_filtered).unwrap_or(0);

        let word = |at: Point<f32>| {
            let sixteenths = (at - area.min).component_mul(density) * 16.0;
            let [x, y] = sixteenths
                .to_array()
                .map(|at| (at + 0.5_f32.copysign(at)) as i32);
            u64::from(x.cast_unsigned()) << 32 | u64::from(y.cast_unsigned())
        };
        let reach = 2.0 * f32::from(BAR_GUTTER);
        let near = area.inflate(reach / density.x, reach / density.y);
        let mut name = mix(
            u64::from(gutter) << 1 | u64::from(self.is_steady),
            word(area.max),
        );
        for Layer { quad, weight } in &*layers {
            let inking = u64::from(u32::from_le_bytes([
                *weight,
                quad.group as u8,
                quad.presence,
                0,
            ]));
            name = mix(
                name,
                inking << 32 | u64::from(u32::from_le_bytes(quad.color)),
            );
            if quad.is_shaded {
                let ramp = quad
                    .ramp
                    .map(|share| ((share * 512.0) as i64).cast_unsigned());
                name = ramp
                    .into_iter()
                    .fold(mix(name, u32::from_le_bytes(quad.end_color).into()), mix);
            }
            let is_rectangle = quad.kind == Kind::Bar || quad.size == [0; 2];
            if is_rectangle && is_upright(quad) && !quad.is_shaded {
                // However long a bar is, it looks the same along the way.
                let seen = inked(quad).intersection_unchecked(&near);
                name = mix(mix(name, word(seen.min)), word(seen.max));
            } else {
                name = mix(name, self.contents.name(quad, self.texels));
                name = quad.corners()[..3]
                    .iter()
                    .map(|&at| word(at))
                    .fold(name, mix);
            }
        }
        let is_shadow = layers
            .iter()
            .all(|layer| layer.quad.group == Group::Shadows);
        self.sheet.patches.push(Patch {
            corner: area.min,
            sides: [vector(area.width(), 0.0), vector(0.0, area.height())],
            window: WHOLE,
            color,
            gradient: None,
            fill: Fill::Picture(Picture {
                name,
                source: Source::Layers(first as u32..self.sheet.layers.len() as u32),
                texels: [area.width() * density.x, area.height() * density.y],
                gutter,
                is_shadow,
            }),
        });
    }
}

/// Takes out of the layers all that the vertices can carry, so that changing it bakes nothing.
fn take_common_color(layers: &mut [Layer], tint: Color) -> [u8; 4] {
    let mut common = [tint.r, tint.g, tint.b, 255];
    let all = |layers: &[Layer], holds: &dyn Fn(&Quad) -> bool| {
        layers.iter().all(|layer| holds(&layer.quad))
    };
    if !all(layers, &|quad| quad.kind != Kind::Color) {
        for Layer { quad, .. } in &mut *layers {
            [quad.color, quad.end_color] =
                [quad.color, quad.end_color].map(|color| tinted(quad, color, tint));
        }
        common = [255; 4];
    }
    let first = layers[0].quad;
    let has_one_hue = all(layers, &|quad| {
        !quad.is_shaded && quad.color[..3] == first.color[..3]
    });
    let has_one_alpha = all(layers, &|quad| {
        !quad.is_shaded
            && (quad.group, quad.color[3], quad.presence)
                == (first.group, first.color[3], first.presence)
    });
    if has_one_hue {
        common = tinted(&first, first.color, common.into());
    }
    common[3] = if has_one_alpha { first.color[3] } else { 255 };
    for Layer { quad, .. } in layers {
        if has_one_hue {
            quad.color[..3].fill(255);
        }
        if has_one_alpha {
            (quad.color[3], quad.presence) = (255, 255);
        }
    }
    common
}

/// A strip in pieces that are small enough to bake. Whole pixels stay whole.
fn pieces(strip: Box2D<f32>, density: Vector<f32>) -> impl Iterator<Item = Box2D<f32>> {
    let along = |start: f32, end: f32, density: f32| {
        let count = (((end - start) * density - SLIVER) / MAX_TEXELS)
            .ceil()
            .max(1.0) as u32;
        let edge = move |index: u32| match index == count {
            true => end,
            false => start + index as f32 * MAX_TEXELS / density,
        };
        (0..count).map(move |index| (edge(index), edge(index + 1)))
    };
    along(strip.min.y, strip.max.y, density.y).flat_map(move |(top, bottom)| {
        along(strip.min.x, strip.max.x, density.x)
            .map(move |(left, right)| Box2D::new(point(left, top), point(right, bottom)))
    })
}

pub(super) fn is_upright(quad: &Quad) -> bool {
    quad.skew == [0.0; 2] && quad.extent.iter().all(|&side| side > 0.0)
}

fn bounds(quad: &Quad) -> Box2D<f32> {
    Box2D::from_points(quad.corners())
}

/// Where an upright quad's image is, without the margin for the filter.
pub(super) fn inked(quad: &Quad) -> Box2D<f32> {
    if !quad.is_filtered() {
        return bounds(quad);
    }
    let edges = quad.texel_edges();
    let image = Box2D::new(Point::zero(), quad.size.map(f32::from).into());
    image
        .translate(-edges.min.to_vector())
        .scale(
            quad.extent[0] / edges.width(),
            quad.extent[1] / edges.height(),
        )
        .translate(quad.corner.into())
}

/// The texels of a filtered quad to each unit of mesh space.
fn density(quad: &Quad) -> Vector<f32> {
    let ([across, down], edges) = (quad.sides(), quad.texel_edges());
    let mut density = vector(
        edges.width() / across.length(),
        edges.height() / down.length(),
    );
    if quad.kind == Kind::Bar {
        // Its own texels are far finer than those of the text, which its margin tells of.
        density = density.component_div(-edges.min.to_vector()) * f32::from(BAR_GUTTER);
    }
    match quad.skew == [0.0; 2] {
        true => density,
        false => Vector::splat(density.x.max(density.y)),
    }
}
