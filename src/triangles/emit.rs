//! Patches under a pose, as quads on the target.

use std::array;

use lyon::geom::{Box2D, Point, Vector, point, vector};

use super::{
    bake::{Baker, Grid, Ingredients},
    filter::{AT_REST, Rung},
    output::{Geometry, TexturedVertex},
    pages::{ImageKey, Pages, Slot},
    patches::{Fill, Patch, Picture, Source, seen_color},
};
use crate::color::multiply;

/// One white texel with clear ones around it.
const DOT: ImageKey = (0, None);
/// How far a texture may slide, in pixels, because triangles know nothing of perspective.
const MAX_SLIDE: f32 = 0.1;
const MAX_HALVINGS: u32 = 14;

/// A point of the target as (x, y, depth, 1), times its distance from the camera.
type Projected = [f32; 4];

pub(super) struct Emitter<'a> {
    pub from: Ingredients<'a>,
    pub baker: &'a mut Baker,
    pub pages: &'a mut Pages,
    pub geometry: &'a mut Geometry,
}

/// A part of a patch that is flat enough for two triangles.
struct Facet<'a, P> {
    patch: &'a Patch,
    window: Box2D<f32>,
    /// What the patch's sides come to here, in pixels.
    sides: [Vector<f32>; 2],
    /// From shares of the sides to the target.
    place: P,
}

impl Emitter<'_> {
    pub fn emit(&mut self, patches: &[Patch]) {
        let pose = self.from.pose;
        let [x, y, origin] = pose.columns;
        if [x[2], x[3], y[2], y[3]] != [0.0; 4] {
            return (patches.iter()).for_each(|patch| self.in_perspective(patch, patch.window, 0));
        }
        let [x, y, origin] = [x, y, origin].map(|column| vector(column[0], column[1]) / origin[3]);
        let (linear, clip) = (|by: Vector<f32>| x * by.x + y * by.y, to_box(pose.clip));
        for patch in patches {
            let corner = (origin + linear(patch.corner.to_vector())).to_point();
            let sides = [linear(patch.sides[0]), linear(patch.sides[1])];
            let centre = corner + (sides[0] + sides[1]) * 0.5;
            let half = (sides[0].abs() + sides[1].abs()) * 0.5;
            if Box2D::new(centre - half, centre + half).intersects(&clip) {
                self.fill(&Facet {
                    patch,
                    window: patch.window,
                    sides,
                    place: |at: Point<f32>| corner + sides[0] * at.x + sides[1] * at.y,
                });
            }
        }
    }

    /// Bakes what the patches would need if they moved or zoomed, and returns whether the budget
    /// had room for all. What is composed for a fleeting mesh may never be seen again.
    pub fn stock(&mut self, patches: &[Patch], is_fleeting: bool) -> bool {
        patches.iter().all(|patch| match &patch.fill {
            Fill::Picture(Picture {
                source: Source::Layers(_),
                ..
            }) if is_fleeting => true,
            Fill::Picture(Picture { gutter: 0, .. }) => true,
            Fill::Picture(picture) if self.pages.stocked.contains(&picture.name) => true,
            Fill::Picture(picture) => {
                // One that is out of view must not ask for a rung of its own when it slides in.
                self.pages
                    .first_rungs
                    .entry(picture.name)
                    .or_insert(Rung::exact(AT_REST));
                let fits = picture.rungs_in_motion().all(|rung| {
                    let key = (picture.name, Some([rung; 2]));
                    self.pages.holds(&key) || self.bake(patch, picture, key, false).is_some()
                });
                fits && self.pages.stocked.insert(picture.name)
            }
            _ => self.dot().is_some(),
        })
    }

    /// Halves the window until each part is nearly flat, and wholly within the range of depths.
    fn in_perspective(&mut self, patch: &Patch, window: Box2D<f32>, halvings: u32) {
        let pose = self.from.pose;
        let project = |at: Point<f32>| -> Projected {
            let at = patch.corner + patch.sides[0] * at.x + patch.sides[1] * at.y;
            let [x, y, origin] = pose.columns;
            array::from_fn(|row| x[row] * at.x + y[row] * at.y + origin[row])
        };
        let (corners, clip) = (corners_of(&window).map(project), to_box(pose.clip));
        let outside = corners.map(|[x, y, depth, w]| {
            let sides = [x - clip.min.x * w, clip.max.x * w - x];
            let ends = [y - clip.min.y * w, clip.max.y * w - y];
            let margins = [sides, ends, [depth, w - depth]];
            (margins.as_flattened().iter()).fold(0_u8, |bits, &by| bits << 1 | u8::from(by < 0.0))
        });
        if outside.iter().fold(u8::MAX, |all, bits| all & bits) != 0 {
            return;
        }
        let is_in_depth = outside.iter().all(|bits| bits & 0b11 == 0);
        let is_in_front = is_in_depth && corners.iter().all(|corner| corner[3] > 0.0);
        let [first, right, below, last] = corners.map(on_target);
        let sides = [
            right - first + (last - below),
            below - first + (last - right),
        ];
        let sides = sides.map(|twice| twice / 2.0);
        let nearest = corners.iter().fold(f32::MAX, |w, corner| w.min(corner[3]));
        let recession = [1, 2].map(|to| (corners[to][3] - corners[0][3]).abs() / nearest);
        let lengths = sides.map(Vector::length);
        let slide = (recession[0] + recession[1]) * (lengths[0] + lengths[1]) / 4.0;
        if halvings < MAX_HALVINGS && !(is_in_front && slide <= MAX_SLIDE) {
            let is_across = match is_in_front {
                true => recession[0] * lengths[0] > recession[1] * lengths[1],
                false => halvings.is_multiple_of(2),
            };
            let (mut before, mut after, middle) = (window, window, window.center());
            match is_across {
                true => (before.max.x, after.min.x) = (middle.x, middle.x),
                false => (before.max.y, after.min.y) = (middle.y, middle.y),
            }
            self.in_perspective(patch, before, halvings + 1);
            self.in_perspective(patch, after, halvings + 1);
        } else if is_in_front {
            self.fill(&Facet {
                patch,
                window,
                sides: [sides[0] / window.width(), sides[1] / window.height()],
                place: |at| on_target(project(at)),
            });
        }
    }

    #[inline]
    fn fill(&mut self, facet: &Facet<impl Fn(Point<f32>) -> Point<f32>>) {
        // The shares of the sides that a pixel spans.
        let pixel = || {
            let [across, down] = facet.sides;
            vector(down.length(), across.length()) / across.cross(down).abs()
        };
        let picture = match &facet.patch.fill {
            Fill::Flat => return self.flat(facet),
            Fill::Bar(edges) => return self.bar(facet, edges, pixel()),
            Fill::Picture(picture) => picture,
        };
        let rungs = (picture.gutter > 0).then(|| {
            let texels = pixel().component_mul(picture.texels.into());
            self.rungs(picture, texels)
        });
        let key = (picture.name, rungs);
        let slot = self.pages.find(&key);
        let Some(slot) = slot.or_else(|| self.bake(facet.patch, picture, key, true)) else {
            self.pages.counts.failed += 1;
            return;
        };
        if rungs.is_none() && self.from.pose.magnification > 1 {
            return self.magnified(facet, slot);
        }
        let inset = if rungs.is_some() { 0.5 } else { 0.0 };

        let texels = facet
            .window
            .scale(slot.shown[0], slot.shown[1])
            .translate(Vector::splat(inset));
        self.push(facet, &facet.window, slot, &texels);
    }

    /// Text often keeps the size at which it first appears, so that size gets a rung of its own.
    #[inline]
    fn rungs(&mut self, picture: &Picture, texels: Vector<f32>) -> [Rung; 2] {
        if texels.x.max(texels.y) > 1.2 * texels.x.min(texels.y) {
            return texels.to_array().map(|texels| picture.rung(texels));
        }
        let texels = ((texels.x + texels.y) / 2.0).min(picture.widest()).max(1.0);
        let first = self.pages.first_rungs.entry(picture.name);
        match *first.or_insert_with(|| Rung::exact(texels)) {
            first if first.is_near(texels) => [first; 2],
            _ => [picture.rung(texels); 2],
        }
    }

    #[cold]
    fn bake(
        &mut self,
        patch: &Patch,
        picture: &Picture,
        key: ImageKey,
        is_needed: bool,
    ) -> Option<Slot> {
        let grid = Grid::new(patch, picture, key.1, self.from.quads);
        let slot = self.pages.reserve(key, grid.size, grid.steps, is_needed)?;
        let image = self.baker.bake(picture, &grid, self.from);
        self.pages.write(slot, image);
        Some(slot)
    }

    fn dot(&mut self) -> Option<Slot> {
        self.pages.find(&DOT).or_else(|| {
            let slot = self.pages.reserve(DOT, [3; 2], [3.0; 2], true)?;
            let alphas = [0, 0, 0, 0, 255, 0, 0, 0, 0];
            let image = alphas.map(|alpha| self.from.palette.whites[alpha]);
            self.pages.write(slot, &image);
            Some(slot)
        })
    }

    fn flat(&mut self, facet: &Facet<impl Fn(Point<f32>) -> Point<f32>>) {
        if let Some(dot) = self.dot() {
            self.push(facet, &facet.window, dot, &centre_of(1, 1));
        }
    }

    /// Along each axis, the mean of a bar under a pixel rises, stays and falls. Interpolating
    /// towards the dot does the same.
    fn bar(
        &mut self,
        facet: &Facet<impl Fn(Point<f32>) -> Point<f32>>,
        edges: &Box2D<f32>,
        pixel: Vector<f32>,
    ) {
        let Some(dot) = self.dot() else { return };
        let [columns, rows] = [0, 1].map(|axis| {
            let along = |at: Point<f32>| at.to_array()[axis];
            let (start, end, pixel) = (along(edges.min), along(edges.max), along(pixel.to_point()));
            let (first, last) = (start - pixel / 2.0, end + pixel / 2.0);
            let slope = pixel.min(end - start);
            [first, first + slope, last - slope, last].map(|at| {
                let at = at.max(along(facet.window.min)).min(along(facet.window.max));
                (
                    at,
                    0.5 + (at - first).min(last - at).min(slope).max(0.0) / pixel,
                )
            })
        });
        for (y, x) in (0..3).flat_map(|y| (0..3).map(move |x| (y, x))) {
            let [(left, u0), (right, u1)] = [columns[x], columns[x + 1]];
            let [(top, v0), (bottom, v1)] = [rows[y], rows[y + 1]];
            let part = Box2D::new(point(left, top), point(right, bottom));
            if !part.is_empty() {
                self.push(facet, &part, dot, &Box2D::new(point(u0, v0), point(u1, v1)));
            }
        }
    }

    /// Interpolation would blur pixel art, so each run of like texels is a quad of one colour.
    fn magnified(&mut self, facet: &Facet<impl Fn(Point<f32>) -> Point<f32>>, slot: Slot) {
        let [width, height] = slot.shown;
        let shown = facet.window.scale(width, height).round().to_usize();
        let clip = to_box(self.from.pose.clip);
        for y in shown.y_range() {
            let mut x = shown.min.x;
            while x < shown.max.x {
                let row = self.pages.row(slot, y);
                let end = (x..shown.max.x).find(|&end| row[end] != row[x]);
                let run = Box2D::new(point(x, y), point(end.unwrap_or(shown.max.x), y + 1));
                let part = run.to_f32().scale(1.0 / width, 1.0 / height);
                let is_seen =
                    Box2D::new((facet.place)(part.min), (facet.place)(part.max)).intersects(&clip);
                if row[x][3] > 0 && is_seen {
                    self.push(facet, &part, slot, &centre_of(x, y));
                }
                x = run.max.x;
            }
        }
    }

    /// Shows some of an image's texels on a part of a patch.
    #[inline]
    fn push(
        &mut self,
        facet: &Facet<impl Fn(Point<f32>) -> Point<f32>>,
        part: &Box2D<f32>,
        slot: Slot,
        texels: &Box2D<f32>,
    ) {
        let (pose, blending) = (self.from.pose, self.from.palette.blending);
        let stored = |[r, g, b, a]: [u8; 4]| blending.stored([r, g, b, multiply(a, pose.tint.a)]);
        let colors = match facet.patch.gradient {
            None => [stored(facet.patch.color); 4],
            Some(quad) => corners_of(part)
                .map(|at| stored(seen_color(&self.from.quads[quad as usize], at, pose.tint))),
        };
        let texel = 1.0 / f32::from(slot.side);
        let uv = texels.translate(slot.corner.map(f32::from).into());
        let (part, uv) = (corners_of(part), corners_of(&uv.scale(texel, texel)));
        let vertex = |corner: usize| TexturedVertex {
            position: (facet.place)(part[corner]).to_array(),
            uv: uv[corner].to_array(),
            color: colors[corner],
        };
        let vertices = [vertex(0), vertex(1), vertex(2), vertex(3)];
        self.geometry.push(vertices, slot.page, pose.clip);
    }
}

#[inline]
fn corners_of(&Box2D { min, max }: &Box2D<f32>) -> [Point<f32>; 4] {
    [min, point(max.x, min.y), point(min.x, max.y), max]
}

fn centre_of(x: usize, y: usize) -> Box2D<f32> {
    let centre = point(x as f32 + 0.5, y as f32 + 0.5);
    Box2D::new(centre, centre)
}

fn on_target([x, y, _, w]: Projected) -> Point<f32> {
    point(x / w, y / w)
}

fn to_box([left, top, right, bottom]: [i32; 4]) -> Box2D<f32> {
    Box2D::new(point(left, top), point(right, bottom)).to_f32()
}
