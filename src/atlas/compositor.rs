//! Draws quads on the CPU, as the shaders do on the GPU.

use std::fmt;

use lyon::geom::{Box2D, point};

use super::{
    Canvas, Item, RenderOptions, Stats,
    pages::Plane,
    quad::{FilteredQuad, GUTTER, Kind, Pose, Quad},
    stage::Stage,
    store::Limits,
    weight::{self, Curve, Curves},
};
use crate::Result;

/// Draws text into a [`Canvas`] with no GPU.
///
/// The picture is the renderer's to within two levels, and glyphs and retained text are cached in
/// the same way. There is no depth buffer.
///
/// ```
/// use gridfit::{Canvas, Color, Compositor, Font, Fonts, Item, Text};
///
/// let mut fonts = Fonts::from(Font::from_bytes(dejavu::sans::regular())?);
/// let layout = fonts.layout(&Text::new("Hello").with_size(24.0))?;
/// let mut canvas = Canvas::new(100, 40, Color::WHITE)?;
/// Compositor::new().draw(&mut canvas, [Item::new(&layout).at(8.0, 4.0)])?;
/// assert!(canvas.pixels().chunks(4).any(|pixel| pixel == [0, 0, 0, 255]));
/// # Ok::<(), gridfit::Error>(())
/// ```
pub struct Compositor {
    stage: Stage<(Vec<Quad>, Vec<FilteredQuad>)>,
    /// The pages of each plane, one after another.
    planes: [Vec<u8>; 2],
}

impl Default for Compositor {
    fn default() -> Self {
        Self::new()
    }
}

impl Compositor {
    /// A compositor with the default options.
    pub fn new() -> Self {
        Self::with_options(RenderOptions::new())
    }

    /// A compositor with the given options.
    pub fn with_options(options: RenderOptions) -> Self {
        let limits = Limits {
            max_side: u32::MAX,
            max_pages: 4096,
            compute: false,
        };
        Self {
            stage: Stage::new(options, limits),
            planes: Default::default(),
        }
    }

    /// Draws the items, or bare layouts, in order.
    ///
    /// # Errors
    ///
    /// Only if they need millions of glyphs, or hundreds of megabytes of new images, at once.
    /// A damaged glyph is left out, and counted in [`Stats::failed`].
    pub fn draw<'a>(
        &mut self,
        canvas: &mut Canvas,
        items: impl IntoIterator<Item = impl Into<Item<'a>>>,
    ) -> Result<()> {
        self.draw_items(canvas, &mut items.into_iter().map(Into::into))
    }

    /// What the compositor holds, and what it has done.
    pub fn stats(&self) -> Stats {
        self.stage.stats()
    }

    fn draw_items(
        &mut self,
        canvas: &mut Canvas,
        items: &mut dyn Iterator<Item = Item>,
    ) -> Result<()> {
        self.stage.end_frame();
        let plan = self.stage.plan(&canvas.screen, items, false);
        self.upload();
        let plan = plan?;
        for fresh in &plan.fresh {
            let quads = &self.stage.quads;
            fresh.mesh.storage.get_or_init(|| {
                (
                    quads.plain[fresh.plain.clone()].to_vec(),
                    quads.filtered[fresh.filtered.clone()].to_vec(),
                )
            });
        }
        let curves = weight::curves(&self.stage.options, false);
        let side = self.stage.store.pages.side as usize;
        for (item, (plain, filtered), layer) in plan.layers() {
            let mut brush = Brush {
                planes: &self.planes,
                side,
                curves,
                pose: &plan.items[item].0,
                canvas,
            };
            layer
                .quads
                .clone()
                .for_each(|index| brush.plain(&plain[index as usize]));
            layer
                .filtered
                .clone()
                .for_each(|index| brush.filtered(&filtered[index as usize]));
        }
        Ok(())
    }

    fn upload(&mut self) {
        let store = &self.stage.store;
        for (plane, texels) in Plane::BOTH.into_iter().zip(&mut self.planes) {
            texels.resize(store.pages.count(plane) * store.pages.page_bytes(plane), 0);
            texels.shrink_to_fit();
        }
        let side = store.pages.side as usize;
        for upload in &store.uploads {
            let (spot, bytes) = (upload.spot, upload.spot.plane.bytes_per_texel());
            let start = first_texel(spot.page, spot.texel, side) * bytes;
            upload.write(
                store.output(),
                &mut self.planes[spot.plane as usize][start..],
                side * bytes,
            );
        }
    }
}

impl fmt::Debug for Compositor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compositor")
            .field("options", &self.stage.options)
            .field("stats", &self.stats())
            .finish_non_exhaustive()
    }
}

fn first_texel(page: u16, [x, y]: [u16; 2], side: usize) -> usize {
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
            let alphas =
                [0, 1, 2, 1].map(|stripe| weight::alpha(self.curve, texel[stripe]) * opacity);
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

struct Brush<'a> {
    planes: &'a [Vec<u8>; 2],
    side: usize,
    curves: Curves,
    pose: &'a Pose,
    canvas: &'a mut Canvas,
}

impl Brush<'_> {
    fn ink(&self, kind: Kind, color: [u8; 4]) -> Ink {
        let color: [f32; 4] =
            std::array::from_fn(|index| f32::from(color[index]) / 255.0 * self.pose.tint[index]);
        Ink {
            kind,
            color,
            curve: weight::curve_for(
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

    fn plain(&mut self, quad: &Quad) {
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
        for y in rows {
            let row = first + ((y - top) / magnification) as usize * self.side;
            for x in columns.clone() {
                let texel = self.texel(quad.kind, row + ((x - left) / magnification) as usize);
                if texel != [0; 4] {
                    ink.blend(
                        texel.map(|value| f32::from(value) / 255.0),
                        self.pixel(x, y),
                    );
                }
            }
        }
    }

    fn filtered(&mut self, quad: &FilteredQuad) {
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
