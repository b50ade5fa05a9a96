//! Blends quads into a canvas, as the shaders do into a target.

use lyon::geom::{Box2D, point};

use super::canvas::Canvas;
use crate::{
    atlas::quad::{FilteredQuad, GUTTER, Kind, Pose, Quad},
    draw::gamma::{self, Curve, Curves},
};

/// The index of a texel in a plane whose pages follow one another.
pub(super) fn first_texel(page: u16, [x, y]: [u16; 2], side: usize) -> usize {
    (usize::from(page) * side + usize::from(y)) * side + usize::from(x)
}

/// A quad's colour, and how it turns texels into pixels.
struct Ink {
    kind: Kind,
    color: [f32; 4],
    curve: Curve,
}

impl Ink {
    /// `texel` is a picture's premultiplied colour, or each channel's coverage.
    fn blend(&self, texel: [f32; 4], pixel: &mut [u8; 4]) {
        let [r, g, b, opacity] = self.color;
        let (source, alphas) = if self.kind == Kind::Color {
            (texel.map(|value| value * opacity), [texel[3] * opacity; 4])
        } else {
            let alpha = |stripe: usize| gamma::alpha(self.curve, texel[stripe]) * opacity;
            let alphas = if self.kind == Kind::Lcd {
                [0, 1, 2, 1].map(alpha)
            } else {
                [alpha(1); 4]
            };
            (
                [r * alphas[0], g * alphas[1], b * alphas[2], alphas[3]],
                alphas,
            )
        };
        // A GPU may round a shader's output to the target's precision before it blends.
        let level = |value: f32| u16::from((255.0 * value + 0.5) as u8);
        for ((value, source), alpha) in pixel.iter_mut().zip(source).zip(alphas) {
            let behind = (u16::from(*value) * (255 - level(alpha)) + 127) / 255;
            *value = (level(source) + behind).min(255) as u8;
        }
    }
}

pub(super) struct Brush<'a> {
    pub planes: &'a [Vec<u8>; 2],
    /// The side of a page.
    pub side: usize,
    pub curves: Curves,
    pub pose: &'a Pose,
    pub canvas: &'a mut Canvas,
}

impl Brush<'_> {
    fn ink(&self, kind: Kind, color: [u8; 4]) -> Ink {
        let color: [f32; 4] =
            std::array::from_fn(|index| f32::from(color[index]) / 255.0 * self.pose.tint[index]);
        Ink {
            kind,
            color,
            curve: gamma::curve_for(
                self.curves[usize::from(kind == Kind::Lcd)],
                [color[0], color[1], color[2]],
            ),
        }
    }

    fn texel(&self, kind: Kind, index: usize) -> [u8; 4] {
        let [gray, color] = self.planes;
        match kind {
            Kind::Gray => [gray[index]; 4],
            Kind::Bilevel => [if gray[index] >= 128 { 255 } else { 0 }; 4],
            Kind::Solid | Kind::Bar => [255; 4],
            Kind::Color | Kind::Lcd => color.as_chunks().0[index],
        }
    }

    fn pixel(&mut self, x: i64, y: i64) -> &mut [u8; 4] {
        let width = self.canvas.width() as usize;
        &mut self.canvas.pixels[y as usize * width + x as usize]
    }

    pub fn plain(&mut self, quad: &Quad) {
        let (ink, first) = (
            self.ink(quad.kind, quad.color),
            first_texel(quad.page, quad.texel, self.side),
        );
        let magnification = i64::from(self.pose.magnification);
        let [(left, columns), (top, rows)] = [0, 1].map(|axis| {
            let start =
                i64::from(quad.corner[axis]) * magnification + i64::from(self.pose.origin[axis]);
            let end = start + i64::from(quad.size[axis]) * magnification;
            (
                start,
                start.max(self.pose.clip[axis].into())..end.min(self.pose.clip[axis + 2].into()),
            )
        });
        // Division is slow, and seldom needed.
        let texels = |pixels: i64| {
            (if magnification == 1 {
                pixels
            } else {
                pixels / magnification
            }) as usize
        };
        for y in rows {
            let row = first + texels(y - top) * self.side;
            for x in columns.clone() {
                let texel = self.texel(quad.kind, row + texels(x - left));
                if texel != [0; 4] {
                    ink.blend(
                        texel.map(|value| f32::from(value) / 255.0),
                        self.pixel(x, y),
                    );
                }
            }
        }
    }

    pub fn filtered(&mut self, quad: &FilteredQuad) {
        let ink = self.ink(quad.kind, quad.color);
        let lens = Unprojection::new(self.pose, quad, self.canvas.screen.size);
        let [left, top, right, bottom] = self.pose.clip.map(f64::from);
        let clip = Box2D::new(point(left, top), point(right, bottom));
        let Some(area) = lens
            .bounds()
            .map_or(Some(clip), |bounds| bounds.intersection(&clip))
        else {
            return;
        };
        let area = area.round_out().to_i64();
        let edges = quad.texel_edges.map(f64::from);
        for (y, x) in area
            .y_range()
            .flat_map(|y| area.x_range().map(move |x| (y, x)))
        {
            let Some((share, slopes)) = lens.at(x as f64 + 0.5, y as f64 + 0.5) else {
                continue;
            };
            let [across, down] = [0, 1].map(|axis| {
                let length = edges[axis + 2] - edges[axis];
                let mut width = slopes[axis] * length;
                if quad.kind != Kind::Bar {
                    width = width.clamp(1.0, f64::from(2 * GUTTER));
                }
                let centre = edges[axis] + share[axis] * length;
                let size = f64::from(quad.size[axis]);
                [
                    (centre - width / 2.0).clamp(0.0, size),
                    (centre + width / 2.0).clamp(0.0, size),
                    width,
                ]
            });
            let mean = self.mean(
                quad,
                across.map(|value| value as f32),
                down.map(|value| value as f32),
            );
            ink.blend(mean, self.pixel(x, y));
        }
    }

    /// The mean of a box, given on each axis by its ends inside the image and its whole width.
    fn mean(
        &self,
        quad: &FilteredQuad,
        [left, right, width]: [f32; 3],
        [top, bottom, height]: [f32; 3],
    ) -> [f32; 4] {
        if matches!(quad.kind, Kind::Solid | Kind::Bar) {
            return [(right - left) / width * (bottom - top) / height; 4];
        }
        let overlaps = |start: f32, end: f32| {
            let overlap = move |at: usize| end.min(at as f32 + 1.0) - start.max(at as f32);
            (start as usize..end.ceil() as usize).map(move |at| (at, overlap(at)))
        };
        let (first, mut sum) = (first_texel(quad.page, quad.texel, self.side), [0.0; 4]);
        for (y, tall) in overlaps(top, bottom) {
            for (x, wide) in overlaps(left, right) {
                let texel = self.texel(quad.kind, first + y * self.side + x);
                sum =
                    std::array::from_fn(|index| sum[index] + tall * wide * f32::from(texel[index]));
            }
        }
        sum.map(|sum| sum / (255.0 * width * height))
    }
}

/// Finds the point of a filtered quad that a pixel shows.
struct Unprojection {
    /// The quad's two sides and first corner, as homogeneous pixels.
    columns: [[f64; 3]; 3],
    /// The inverse, as rows.
    inverse: [[f64; 3]; 3],
    /// The depths, in clip space, that go with `columns`.
    depths: [f64; 3],
}

impl Unprojection {
    fn new(pose: &Pose, quad: &FilteredQuad, target: [u32; 2]) -> Self {
        let [left, top, right, bottom] = quad.edges.map(f64::from);
        let [x, y, _, one] = pose.matrix.map(|column| column.map(f64::from));
        let clip: [[f64; 4]; 3] = [
            x.map(|value| value * (right - left)),
            y.map(|value| value * (bottom - top)),
            std::array::from_fn(|row| x[row] * left + y[row] * top + one[row]),
        ];
        let [width, height] = target.map(f64::from);
        let columns = clip.map(|[x, y, _, w]| [(w + x) * width / 2.0, (w - y) * height / 2.0, w]);
        let cross = |a: [f64; 3], b: [f64; 3]| -> [f64; 3] {
            std::array::from_fn(|i| {
                a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]
            })
        };
        let adjugate = [0, 1, 2].map(|row| cross(columns[(row + 1) % 3], columns[(row + 2) % 3]));
        let determinant = dot(adjugate[0], columns[0]);
        let inverse = adjugate.map(|row| row.map(|value| value / determinant));
        Self {
            columns,
            inverse,
            depths: clip.map(|column| column[2]),
        }
    }

    /// The pixels around the quad, unless it reaches behind the camera.
    fn bounds(&self) -> Option<Box2D<f64>> {
        let [across, down, first] = self.columns;
        let corners = [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)]
            .map(|(s, t)| [0, 1, 2].map(|row| first[row] + s * across[row] + t * down[row]));
        let is_in_front = corners.iter().all(|corner| corner[2] > 0.0);
        is_in_front.then(|| Box2D::from_points(corners.map(|[x, y, w]| point(x / w, y / w))))
    }

    /// How far along each side of the quad a pixel is, and how much of that side it spans.
    fn at(&self, x: f64, y: f64) -> Option<([f64; 2], [f64; 2])> {
        let [s, t, nearness] = self.inverse.map(|row| dot(row, [x, y, 1.0]));
        let share = [s / nearness, t / nearness];
        let is_seen =
            nearness > 0.0 && (-1e-9..=1.0 + 1e-9).contains(&dot(self.depths, [s, t, nearness]));
        // The nudge gives a pixel on the border between two tiles to exactly one of them.
        let is_inside = share
            .iter()
            .all(|share| (0.0..1.0).contains(&(share + 1e-7)));
        (is_seen && is_inside).then(|| {
            let slope = |axis: usize, along: usize| {
                self.inverse[axis][along] - share[axis] * self.inverse[2][along]
            };
            (
                share,
                [0, 1].map(|axis| slope(axis, 0).hypot(slope(axis, 1)) / nearness),
            )
        })
    }
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
