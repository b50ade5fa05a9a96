//! Pictures as RGBA images: filtered, weighted and composed as [`shade`](crate::draw::shade) does.

use std::{array, mem, ops::Range};

use lyon::geom::{Box2D, Point, Vector, point, vector};

use super::{
    filter::Rung,
    palette::{Blending, Palette, level},
    patches::{Layer, Patch, Picture, Source},
    strips::{SLIVER, inked, is_upright},
};
use crate::{
    atlas::{sprite::Kind, texels::Texels},
    color::Color,
    draw::{
        gamma::{self, Curve},
        list::Pose,
        quad::Quad,
        shade::{Footprint, Sampler, share},
    },
};

/// The points that become an image's texels. Those of a filtered image lie on the picture's edges
/// too, so that neighbours agree there.
pub(super) struct Grid {
    pub size: [usize; 2],
    /// How many steps the picture's sides are long. The last node may lie beyond a blank edge.
    pub steps: [f32; 2],
    area: Box2D<f32>,
    first: Point<f32>,
    step: Vector<f32>,
    pixel: Vector<f32>,
}

impl Grid {
    /// Over a patch's layers in mesh space, or else over its quad's texels.
    pub fn new(patch: &Patch, picture: &Picture, rungs: Option<[Rung; 2]>, quads: &[Quad]) -> Self {
        let texels = Vector::from(picture.texels);
        let (corner, sides, ends_blank) = match picture.source {
            Source::Quad { index, .. } => {
                let [.., right, bottom] = quads[index as usize].insets;
                let is_blank = |inset: i8| inset == -(picture.gutter as i8);
                (Point::zero(), texels, [right, bottom].map(is_blank))
            }
            Source::Layers(_) => (patch.corner, patch.sides[0] + patch.sides[1], [false; 2]),
        };
        let steps = [0, 1].map(|axis| match rungs {
            None => picture.texels[axis].round().max(1.0),
            Some(rungs) if ends_blank[axis] => picture.texels[axis] / rungs[axis].spacing(),
            Some(rungs) => ((picture.texels[axis] - SLIVER) / rungs[axis].spacing())
                .ceil()
                .max(1.0),
        });
        let (texel, step) = (
            sides.component_div(texels),
            sides.component_div(steps.into()),
        );
        Self {
            size: steps.map(|steps| steps.ceil() as usize + usize::from(rungs.is_some())),
            steps,
            area: Box2D::new(corner, corner + sides),
            first: if rungs.is_some() {
                corner
            } else {
                corner + step / 2.0
            },
            step,
            pixel: rungs.map_or(texel, |rungs| {
                texel.component_mul(rungs.map(Rung::pixel).into())
            }),
        }
    }

    fn node(&self, x: usize, y: usize) -> Point<f32> {
        self.first + self.step.component_mul(vector(x as f32, y as f32))
    }
}

/// What baking reads.
#[derive(Clone, Copy)]
pub(super) struct Ingredients<'a> {
    pub quads: &'a [Quad],
    pub layers: &'a [Layer],
    pub pose: &'a Pose,
    pub texels: &'a Texels,
    pub palette: &'a Palette,
}

/// A group's colour at a node, and how far what is there has appeared.
#[derive(Clone, Copy, Default)]
struct Coat {
    color: [f32; 4],
    presence: f32,
}

impl Coat {
    /// A layer takes the place of what it covers, unless that has appeared further than it has.
    #[inline]
    fn paint(&mut self, opaque: [f32; 4], opacity: f32, presence: f32) {
        let cover = opaque[3] * presence / self.presence.max(presence).max(1e-9);
        self.color = add(opaque.map(|value| value * opacity), self.color, 1.0 - cover);
        self.presence += opaque[3] * (presence - self.presence).max(0.0);
    }
}

/// The memory that baking reuses.
#[derive(Default)]
pub(super) struct Baker {
    image: Vec<[u8; 4]>,
    /// For each node, premultiplied: the groups so far, and the one that is being composed.
    below: Vec<[f32; 4]>,
    current: Vec<Coat>,
    coverage: Means<1>,
    colors: Means<4>,
}

impl Baker {
    pub fn bake(&mut self, picture: &Picture, grid: &Grid, from: Ingredients) -> &[[u8; 4]] {
        self.image.clear();
        match picture.source {
            Source::Quad { index, weight } => {
                let mut quad = from.quads[index as usize];
                (quad.corner, quad.extent, quad.skew) = ([0.0; 2], picture.texels, [0.0; 2]);
                (quad.color, quad.is_shaded, quad.presence) = ([255; 4], false, 255);
                self.compose(&[Layer { quad, weight }], grid, from);
            }
            Source::Layers(Range { start, end }) => {
                self.compose(&from.layers[start as usize..end as usize], grid, from)
            }
        }
        &self.image
    }

    fn compose(&mut self, layers: &[Layer], grid: &Grid, from: Ingredients) {
        if let [layer] = layers
            && layer.quad.kind != Kind::Color
            && layer.quad.color == [255; 4]
            && !layer.quad.is_shaded
        {
            let curve = self.coverage.take(layer, grid, from);
            let alphas = self
                .coverage
                .nodes
                .iter()
                .map(|&[mean]| gamma::alpha(curve, mean));
            let whites = alphas.map(|alpha| from.palette.whites[usize::from(level(alpha))]);
            return self.image.extend(whites);
        }
        let blending = from.palette.blending;
        self.below.clear();
        self.below.resize(grid.size[0] * grid.size[1], [0.0; 4]);
        self.current.resize(self.below.len(), Coat::default());
        for group in layers.chunk_by(|a, b| a.quad.group == b.quad.group) {
            for layer in group {
                self.paint(layer, grid, from);
            }
            for (below, current) in self.below.iter_mut().zip(&mut self.current) {
                let Coat { color, .. } = mem::take(current);
                *below = add(color, *below, 1.0 - color[3]);
            }
        }
        let [width, height] = grid.size;
        for (y, x) in (0..height).flat_map(|y| (0..width).map(move |x| (y, x))) {
            let mut color = self.below[y * width + x];
            let alpha = level(color[3]);
            if !blending.is_premultiplied {
                // Straight colours are interpolated whatever their alpha, so even a blank texel
                // must have the colour of its neighbours.
                if alpha == 0 {
                    let around = |at: usize, end: usize| at.saturating_sub(1)..end.min(at + 2);
                    let rows = around(y, height).map(|y| &self.below[y * width..]);
                    let neighbours = rows.flat_map(|row| &row[around(x, width)]);
                    color = neighbours.fold([0.0; 4], |sum, color| add(sum, *color, 1.0));
                }
                color = color.map(|value| value / color[3].max(1e-9));
            }
            let [r, g, b] = [0, 1, 2].map(|channel| blending.encode(color[channel]));
            self.image.push([r, g, b, alpha]);
        }
    }

    fn paint(&mut self, layer @ Layer { quad, .. }: &Layer, grid: &Grid, from: Ingredients) {
        let (blending, presence) = (from.palette.blending, share(quad.presence));
        if quad.kind == Kind::Color {
            self.colors.take(layer, grid, from);
            for (node, &color) in self.current.iter_mut().zip(&self.colors.nodes) {
                node.paint(decoded(color, blending), share(quad.color[3]), presence);
            }
            return;
        }
        let curve = self.coverage.take(layer, grid, from);
        let ink = |[r, g, b, a]: [f32; 4]| ([r, g, b].map(|value| blending.decode(value)), a);
        let (plain, [across, down]) = (ink(quad.color.map(share)), quad.sides());
        let nodes = self
            .current
            .iter_mut()
            .zip(&self.coverage.nodes)
            .enumerate();
        for (index, (node, &[mean])) in nodes.filter(|(_, (_, [mean]))| *mean > 0.0) {
            let ([r, g, b], opacity) = match quad.is_shaded {
                true => {
                    let at = grid.node(index % grid.size[0], index / grid.size[0]);
                    let offset = at - Point::from(quad.corner);
                    let areas = [offset.cross(down), across.cross(offset)];
                    ink(quad.color_at(areas.map(|area| area / across.cross(down))))
                }
                false => plain,
            };
            let alpha = gamma::alpha(curve, mean);
            node.paint([r * alpha, g * alpha, b * alpha, alpha], opacity, presence);
        }
    }
}

#[inline]
fn add<const N: usize>(sum: [f32; N], value: [f32; N], weight: f32) -> [f32; N] {
    array::from_fn(|channel| sum[channel] + weight * value[channel])
}

fn decoded(color @ [r, g, b, alpha]: [f32; 4], blending: Blending) -> [f32; 4] {
    if !blending.is_linear || alpha == 0.0 {
        return color;
    }
    let [r, g, b] = [r, g, b].map(|value| blending.decode(value / alpha) * alpha);
    [r, g, b, alpha]
}

/// One layer at each node of a grid: its coverage, or a picture's four channels.
#[derive(Default)]
struct Means<const N: usize> {
    nodes: Vec<[f32; N]>,
    /// The image's texels, and their means down one row of nodes.
    source: Vec<[f32; N]>,
    row: Vec<[f32; N]>,
    /// For each column of nodes, its first texel and where its weights are.
    columns: Vec<(usize, Range<usize>)>,
    weights: Vec<f32>,
}

impl<const N: usize> Means<N> {
    /// Returns the curve that turns the means into alpha.
    fn take(&mut self, Layer { quad, weight }: &Layer, grid: &Grid, from: Ingredients) -> Curve {
        let curves = from.palette.curves(*weight);
        let pose = Pose {
            tint: Color::WHITE,
            ..*from.pose
        };
        let sampler = Sampler::new(quad, from.texels, &pose, curves);
        let [before, after] = match pose.is_steady {
            true => [curves.before_filter[0], curves.after_filter[0]],
            false => [Curve::default(), curves.gray[0]],
        };
        self.nodes.clear();
        if quad.is_filtered() && quad.kind != Kind::Bar && is_upright(quad) {
            let is_weighted = matches!(quad.kind, Kind::Gray | Kind::Bilevel);
            let before = if is_weighted {
                before
            } else {
                Curve::default()
            };
            self.by_rows(quad, &sampler, before, grid);
            return after;
        }
        let steps = [vector(grid.pixel.x, 0.0), vector(0.0, grid.pixel.y)].map(Vector::to_f64);
        for (y, x) in (0..grid.size[1]).flat_map(|y| (0..grid.size[0]).map(move |x| (y, x))) {
            let centre = grid.node(x, y).to_f64();
            let mean = sampler.sample(&Footprint { centre, steps }, &sampler.ink);
            self.nodes.push(channels(mean.unwrap_or_default()));
        }
        after
    }

    /// The same means as a [`Sampler`] takes of an upright image, an axis at a time.
    fn by_rows(&mut self, quad: &Quad, sampler: &Sampler, curve: Curve, grid: &Grid) {
        let ([width, height], image) = (quad.size.map(usize::from), inked(quad));
        let density = vector(width as f32 / image.width(), height as f32 / image.height());
        let in_image = |at: Point<f32>| (at - image.min).component_mul(density).to_point();
        let filter = grid.pixel.component_mul(density).to_array();
        let filter = filter.map(|side| side.clamp(1.0, 2.0 * f32::from(quad.gutter)));
        let nodes = Box2D::new(
            in_image(grid.first),
            in_image(grid.node(grid.size[0] - 1, grid.size[1] - 1)),
        );
        let whole = Box2D::new(point(0.0, 0.0), point(width as f32, height as f32));
        let read = nodes.inflate(filter[0] / 2.0, filter[1] / 2.0).round_out();
        let read = read.intersection(&whole).unwrap_or_default().to_usize();

        let curve = curve.map(|term| term * filter[0].min(filter[1]));
        let weighted: [f32; 256] = array::from_fn(|level| gamma::alpha(curve, share(level as u8)));
        self.source.clear();
        for y in read.y_range() {
            let texels = read.x_range().map(|x| sampler.texel(x, y));
            let values = texels.map(|texel| channels(texel).map(|at| weighted[usize::from(at)]));
            self.source.extend(values);
        }

        // Of two tiles that meet, each has the nodes on its own side.
        let area = Box2D::new(in_image(grid.area.min), in_image(grid.area.max));
        let (edges, core) = (quad.texel_edges(), area.inflate(-SLIVER, -SLIVER));
        let taps = |axis: usize, node: Point<f32>| {
            let along = |at: Point<f32>| at.to_array()[axis];
            let (at, half) = (along(in_image(node)), filter[axis] / 2.0);
            let inside = at.min(along(core.max)).max(along(core.min)) + SLIVER / 4.0;
            let is_own = (along(edges.min)..along(edges.max)).contains(&inside);
            let [least, most] = [read.min, read.max].map(|end| along(end.to_f32()));
            let [start, end] = [at - half, at + half].map(|end| end.clamp(least, most) - least);
            let texels = start as usize..if is_own { end.ceil() as usize } else { 0 };
            let overlap = move |texel: f32| end.min(texel + 1.0) - start.max(texel);
            (
                start as usize,
                texels.map(move |texel| overlap(texel as f32) / (2.0 * half)),
            )
        };
        self.columns.clear();
        self.weights.clear();
        for x in 0..grid.size[0] {
            let (start, (first, weights)) = (self.weights.len(), taps(0, grid.node(x, 0)));
            self.weights.extend(weights);
            self.columns.push((first, start..self.weights.len()));
        }
        for y in 0..grid.size[1] {
            self.row.clear();
            self.row.resize(read.width(), [0.0; N]);
            let (first, weights) = taps(1, grid.node(0, y));
            for (row, weight) in (first..).zip(weights) {
                for (sum, &texel) in self.row.iter_mut().zip(&self.source[row * read.width()..]) {
                    *sum = add(*sum, texel, weight);
                }
            }
            self.nodes
                .extend(self.columns.iter().map(|(first, weights)| {
                    let terms = self.row[*first..]
                        .iter()
                        .zip(&self.weights[weights.clone()]);
                    terms.fold([0.0; N], |sum, (&value, &weight)| add(sum, value, weight))
                }));
        }
    }
}

/// A texel's four channels, or its coverage, which is in green.
#[inline]
fn channels<T: Copy, const N: usize>(texel: [T; 4]) -> [T; N] {
    array::from_fn(|channel| texel[if N == 1 { 1 } else { channel }])
}
