//! What a quad gives one pixel, on the CPU. `shaders/` does as this file does.

use lyon::geom::{Point, Vector, vector};

use super::{
    gamma::{self, Curve, Curves},
    layer::Group,
    list::Pose,
    quad::Quad,
};
use crate::atlas::{sprite::Kind, texels::Texels};

/// Gives a pixel on the border between two tiles to exactly one of them, in texels.
const NUDGE: f32 = 1.0 / 1024.0;

/// A pixel in mesh space: its centre, and the steps to its neighbours on the right and below.
#[derive(Clone, Copy)]
pub(crate) struct Footprint {
    pub centre: Point<f64>,
    pub steps: [Vector<f64>; 2],
}

/// A premultiplied colour, and how much of what is behind it each channel hides.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stripes {
    pub color: [f32; 4],
    pub alphas: [f32; 4],
}

impl Stripes {
    pub fn faded(self, opacity: f32) -> Self {
        Self {
            color: self.color.map(|value| value * opacity),
            alphas: self.alphas.map(|value| value * opacity),
        }
    }

    /// On top of `below`, of which it takes away `cover`.
    fn replacing(self, below: Self, cover: [f32; 4]) -> Self {
        let sum = |own: [f32; 4], below: [f32; 4]| {
            std::array::from_fn(|index| own[index] + below[index] * (1.0 - cover[index]))
        };
        Self {
            color: sum(self.color, below.color),
            alphas: sum(self.alphas, below.alphas),
        }
    }
}

/// A quad's tinted colour, and how it turns texels into pixels.
#[derive(Clone, Copy)]
pub(crate) struct Ink {
    kind: Kind,
    color: [f32; 3],
    /// The quad's own, without the tint's.
    pub opacity: f32,
    curve: Curve,
    /// For steady text.
    texel_curve: Curve,
}

impl Ink {
    pub fn new(quad: &Quad, pose: &Pose, curves: &Curves) -> Self {
        Self::of_color(quad, quad.color.map(share), pose, curves)
    }

    fn of_color(quad: &Quad, [r, g, b, opacity]: [f32; 4], pose: &Pose, curves: &Curves) -> Self {
        let tint = <[u8; 4]>::from(pose.tint).map(share);
        let color = [r * tint[0], g * tint[1], b * tint[2]];
        let [before_filter, curve] = match quad.kind {
            Kind::Color => Default::default(),
            Kind::Lcd => [Default::default(), curves.lcd],
            _ if pose.is_steady => [curves.before_filter, curves.after_filter],
            _ => [Default::default(), curves.gray],
        };
        Self {
            kind: quad.kind,
            color,
            opacity,
            curve: gamma::curve_for(curve, color),
            texel_curve: gamma::curve_for(before_filter, color),
        }
    }

    /// At full opacity. `texel` is a picture's premultiplied colour, or each channel's coverage.
    #[inline]
    pub fn apply(&self, texel: [f32; 4]) -> Stripes {
        let alpha = |stripe: usize| gamma::alpha(self.curve, texel[stripe]);
        let alphas = match self.kind {
            Kind::Color => {
                let (color, alphas) = (texel, [texel[3]; 4]);
                return Stripes { color, alphas };
            }
            Kind::Lcd => [0, 1, 2, 1].map(alpha),
            _ => [alpha(1); 4],
        };
        let [r, g, b] = self.color;
        let color = [r * alphas[0], g * alphas[1], b * alphas[2], alphas[3]];
        Stripes { color, alphas }
    }
}

#[inline]
pub(crate) fn share(level: u8) -> f32 {
    f32::from(level) / 255.0
}

/// A quad, ready to be asked about many pixels.
pub(crate) struct Sampler<'a> {
    quad: &'a Quad,
    texels: &'a Texels,
    pose: &'a Pose,
    curves: &'a Curves,
    /// At the start of its gradient, if it has one.
    pub ink: Ink,
    /// What a step in mesh space adds to the image's x and to its y.
    rows: [Vector<f64>; 2],
}

impl<'a> Sampler<'a> {
    pub fn new(quad: &'a Quad, texels: &'a Texels, pose: &'a Pose, curves: &'a Curves) -> Self {
        let [across, down] = quad.sides().map(Vector::to_f64);
        let (area, span) = (across.cross(down), quad.texel_edges().size().to_f64());
        Self {
            quad,
            texels,
            pose,
            curves,
            ink: Ink::new(quad, pose, curves),
            rows: [
                vector(down.y, -down.x) * (span.width / area),
                vector(-across.y, across.x) * (span.height / area),
            ],
        }
    }

    /// A texel, counted from the image's corner.
    #[inline]
    pub fn texel(&self, x: usize, y: usize) -> [u8; 4] {
        let Quad { page, texel, .. } = *self.quad;
        let index = self.texels.index(page, texel) + y * self.texels.side() + x;
        match self.quad.kind {
            Kind::Gray => [self.texels.gray(index); 4],
            Kind::Bilevel => {
                [if self.texels.gray(index) >= 128 {
                    255
                } else {
                    0
                }; 4]
            }
            Kind::Color | Kind::Lcd => self.texels.color(index),
            Kind::Solid | Kind::Bar | Kind::Stack => [255; 4],
        }
    }

    /// What it gives a pixel of its own at full opacity, and its opacity there.
    pub fn shade(&self, pixel: &Footprint) -> Option<(Stripes, f32)> {
        let mut ink = self.ink;
        if self.quad.is_shaded {
            let offset = pixel.centre - Point::from(self.quad.corner).to_f64();
            let [across, down] = self.quad.sides().map(Vector::to_f64);
            let shares = [offset.cross(down), across.cross(offset)]
                .map(|area| (area / across.cross(down)) as f32);
            ink = Ink::of_color(
                self.quad,
                self.quad.color_at(shares),
                self.pose,
                self.curves,
            );
        }
        Some((ink.apply(self.sample(pixel, &ink)?), ink.opacity))
    }

    /// The texel at a pixel or the mean under it, if the pixel is the quad's.
    pub fn sample(&self, pixel: &Footprint, ink: &Ink) -> Option<[f32; 4]> {
        let offset = pixel.centre - Point::from(self.quad.corner).to_f64();
        if !self.quad.is_filtered() {
            let [width, height] = self.quad.extent.map(f64::from);
            let is_inside = (0.0..width).contains(&offset.x) && (0.0..height).contains(&offset.y);
            return is_inside.then(|| self.texel(offset.x as usize, offset.y as usize).map(share));
        }
        let edges = self.quad.texel_edges();
        let [x, y] = self.rows.map(|row| row.dot(offset) as f32);
        let is_inside = |at: f32, length: f32| (0.0..length).contains(&(at + NUDGE));
        (is_inside(x, edges.width()) && is_inside(y, edges.height())).then(|| {
            let slopes = self
                .rows
                .map(|row| Vector::from(pixel.steps.map(|step| row.dot(step) as f32)));
            self.mean(edges.min + vector(x, y), slopes, ink)
        })
    }

    /// The mean over a square pixel that is turned to lie along the image's rows. In the image
    /// that is a box, which leans if the pixel sees the axes askew.
    fn mean(&self, centre: Point<f32>, [across, down]: [Vector<f32>; 2], ink: &Ink) -> [f32; 4] {
        // A box one texel wide is linear interpolation, which suits magnified images.
        let (least, most) = match self.quad.kind {
            Kind::Bar => (1e-6, 1e30),
            _ => (1.0, 2.0 * f32::from(self.quad.gutter)),
        };
        let tall = down.length().max(1e-12);
        let height = tall.clamp(least, most);
        let width = (across.cross(down).abs() / tall).clamp(least, most);
        if (width * height).is_nan() {
            return [0.0; 4];
        }
        let lean = (across.dot(down) / tall).clamp(width - most, most - width) / height;
        let size = self.quad.size.map(f32::from);
        let ends = |middle: f32, length: f32, size: f32| {
            [middle - length / 2.0, middle + length / 2.0].map(|end| end.clamp(0.0, size))
        };
        let row_at = |y: f32| ends(centre.x + lean * (y - centre.y), width, size[0]);
        let [top, bottom] = ends(centre.y, height, size[1]);
        if matches!(self.quad.kind, Kind::Solid | Kind::Bar) {
            let rows =
                [0.125, 0.375, 0.625, 0.875].map(|share| row_at(top + share * (bottom - top)));
            let length: f32 = rows.iter().map(|[left, right]| right - left).sum();
            return [length / 4.0 / width * (bottom - top) / height; 4];
        }
        let overlaps = |[start, end]: [f32; 2]| {
            let inside = move |at: usize| (at, start.max(at as f32), end.min(at as f32 + 1.0));
            (start as usize..end.ceil() as usize).map(inside)
        };
        // An edge is one texel wide and not one pixel, so it needs that much more to gain as much.
        let curve = ink.texel_curve.map(|term| term * width.min(height));
        let mut sum = [0.0; 4];
        for (y, low, high) in overlaps([top, bottom]) {
            for (x, left, right) in overlaps(row_at((low + high) / 2.0)) {
                let (texel, area) = (self.texel(x, y), (high - low) * (right - left));
                let mut texel = texel.map(share);
                texel[1] = gamma::alpha(curve, texel[1]);
                sum = std::array::from_fn(|index| sum[index] + area * texel[index]);
            }
        }
        sum.map(|sum| sum / (width * height))
    }
}

/// The members of a stack as one picture. Within a group, each takes the place of what it covers,
/// unless that has appeared further than it has itself.
pub(crate) fn compose(members: &[Sampler], pixel: &Footprint) -> Stripes {
    let (mut below, mut current) = (Stripes::default(), Stripes::default());
    let (mut group, mut present) = (Group::Backgrounds, 0.0_f32);
    for member in members {
        let Some((opaque, opacity)) = member.shade(pixel) else {
            continue;
        };
        if member.quad.group != group {
            below = current.replacing(below, current.alphas);
            (current, group, present) = (Stripes::default(), member.quad.group, 0.0);
        }
        let presence = share(member.quad.presence);
        let taken = presence / present.max(presence);
        current = opaque
            .faded(opacity)
            .replacing(current, opaque.faded(taken).alphas);
        present += opaque.alphas[3] * (presence - present).max(0.0);
    }
    current.replacing(below, current.alphas)
}
