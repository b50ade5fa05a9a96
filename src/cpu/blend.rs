//! Blends quads into a canvas, as the shaders do into a target.

use lyon::geom::{Box2D, Point, point, vector};

use super::canvas::Canvas;
use crate::{
    atlas::{sprite::Kind, texels::Texels},
    draw::{
        gamma::Curves,
        list::Pose,
        quad::Quad,
        shade::{Footprint, Sampler, Stripes, compose, share},
    },
};

/// Draws under one pose.
pub(super) struct Brush<'a> {
    texels: &'a Texels,
    curves: &'a Curves,
    pose: &'a Pose,
    canvas: &'a mut Canvas,
    /// The rows that take a pixel to mesh space's x, y and one, each over its distance.
    inverse: [[f64; 3]; 3],
}

impl<'a> Brush<'a> {
    pub fn new(
        texels: &'a Texels,
        curves: &'a Curves,
        pose: &'a Pose,
        canvas: &'a mut Canvas,
    ) -> Self {
        let columns = pose.columns.map(|[x, y, _, w]| [x, y, w].map(f64::from));
        let cross = |a: [f64; 3], b: [f64; 3]| -> [f64; 3] {
            [0, 1, 2].map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
        };
        let adjugate = [0, 1, 2].map(|row| cross(columns[(row + 1) % 3], columns[(row + 2) % 3]));
        let determinant = dot(adjugate[0], columns[0]);
        Self {
            texels,
            curves,
            pose,
            canvas,
            inverse: adjugate.map(|row| row.map(|value| value / determinant)),
        }
    }

    /// Draws one of a mesh's quads.
    pub fn draw(&mut self, quads: &[Quad], index: usize) {
        let (quad, pose) = (&quads[index], self.pose);
        let (texels, curves) = (self.texels, self.curves);
        let sampler = |quad| Sampler::new(quad, texels, pose, curves);
        if quad.kind == Kind::Stack {
            let members: Vec<_> = quads[quad.members(index)].iter().map(sampler).collect();
            let [first, .., last] = quad.corners();
            let cell = Box2D::new(first, last).to_f64();
            self.fill(quad, |pixel| {
                cell.contains(pixel.centre)
                    .then(|| compose(&members, pixel))
            });
        } else if quad.is_filtered() || quad.is_shaded {
            let sampler = sampler(quad);
            self.fill(quad, |pixel| {
                sampler
                    .shade(pixel)
                    .map(|(opaque, opacity)| opaque.faded(opacity))
            });
        } else {
            self.plain(quad, &sampler(quad));
        }
    }

    fn plain(&mut self, quad: &Quad, sampler: &Sampler) {
        let opacity = sampler.ink.opacity * share(self.pose.tint.a);
        let (magnification, clip) = (i64::from(self.pose.magnification), self.pose.clip);
        let [(left, columns), (top, rows)] = [0, 1].map(|axis| {
            let start =
                quad.corner[axis] as i64 * magnification + self.pose.columns[2][axis] as i64;
            let end = start + quad.extent[axis] as i64 * magnification;
            (
                start,
                start.max(clip[axis].into())..end.min(clip[axis + 2].into()),
            )
        });
        // Division is slow, and seldom needed.
        let texels = |pixels: i64| match magnification {
            1 => pixels as usize,
            _ => (pixels / magnification) as usize,
        };
        for y in rows {
            for x in columns.clone() {
                let texel = sampler.texel(texels(x - left), texels(y - top));
                if texel != [0; 4] {
                    self.blend(x, y, sampler.ink.apply(texel.map(share)).faded(opacity));
                }
            }
        }
    }

    /// Blends what `shade` gives for each pixel about a quad.
    fn fill(&mut self, quad: &Quad, shade: impl Fn(&Footprint) -> Option<Stripes>) {
        let [left, top, right, bottom] = self.pose.clip.map(f64::from);
        let clip = Box2D::new(point(left, top), point(right, bottom));
        let corners = quad.corners().map(|corner| self.project(corner.to_f64()));
        // A quad that reaches behind the camera can be anywhere.
        let area = match corners.iter().all(|corner| corner[3] > 0.0) {
            true => Box2D::from_points(corners.map(|[x, y, _, w]| point(x / w, y / w))),
            false => clip,
        };
        let Some(area) = area
            .round_out()
            .intersection(&clip)
            .map(|area| area.to_i64())
        else {
            return;
        };
        for (y, x) in area
            .y_range()
            .flat_map(|y| area.x_range().map(move |x| (y, x)))
        {
            if let Some(stripes) = self.footprint(x, y).and_then(|pixel| shade(&pixel)) {
                self.blend(x, y, stripes.faded(share(self.pose.tint.a)));
            }
        }
    }

    fn project(&self, at: Point<f64>) -> [f64; 4] {
        let [x, y, one] = self.pose.columns.map(|column| column.map(f64::from));
        std::array::from_fn(|row| x[row] * at.x + y[row] * at.y + one[row])
    }

    /// Nothing, if what the pixel shows is behind the camera or outside the range of depths.
    fn footprint(&self, x: i64, y: i64) -> Option<Footprint> {
        let pixel = [x as f64 + 0.5, y as f64 + 0.5, 1.0];
        let [s, t, nearness] = self.inverse.map(|row| dot(row, pixel));
        let centre = point(s, t) / nearness;
        let depth = self.project(centre)[2] * nearness;
        let step = |axis: usize| {
            let [s, t, nearer] = self.inverse.map(|row| row[axis]);
            vector(s - centre.x * nearer, t - centre.y * nearer) / nearness
        };
        (nearness > 0.0 && (-1e-9..=1.0 + 1e-9).contains(&depth)).then(|| Footprint {
            centre,
            steps: [step(0), step(1)],
        })
    }

    #[inline]
    fn blend(&mut self, x: i64, y: i64, Stripes { color, alphas }: Stripes) {
        let width = self.canvas.width() as usize;
        let pixel = &mut self.canvas.pixels[y as usize * width + x as usize];
        // A GPU may round a shader's output to the target's precision before it blends.
        let level = |value: f32| u16::from((255.0 * value + 0.5) as u8);
        for ((value, source), alpha) in pixel.iter_mut().zip(color).zip(alphas) {
            let behind = (u16::from(*value) * (255 - level(alpha)) + 127) / 255;
            *value = (level(source) + behind).min(255) as u8;
        }
    }
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
