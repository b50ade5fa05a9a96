//! The colour of a solid fill or a gradient at each point.
//!
//! `COLR` interpolates premultiplied colours, and lets a circle's radius pass through zero. General
//! graphics libraries do neither, so gradients are worked out here.

use read_fonts::{
    model::glyph::color::{self, Brush, ColorGlyph, CompositeMode, Extend, PaintSink},
    types::{BoundingBox, GlyphId, Matrix, Point},
};

use crate::color::Color;

/// The palette index that stands for the colour of the text.
const FOREGROUND: u16 = 0xffff;

/// Red, green, blue and alpha from 0 to 255, premultiplied.
pub(super) type Premultiplied = [f32; 4];

pub(super) struct Palette<'a> {
    pub colors: &'a [color::Color],
    pub foreground: Color,
}

impl Palette<'_> {
    fn get(&self, index: u16, alpha: f32) -> Premultiplied {
        let Color { r, g, b, a } = match self.colors.get(usize::from(index)) {
            _ if index == FOREGROUND => self.foreground,
            Some(color) => Color::rgba(color.red, color.green, color.blue, color.alpha),
            None => Color::TRANSPARENT,
        };
        let alpha = alpha.clamp(0.0, 1.0) * f32::from(a) / 255.0;
        [r, g, b, 255].map(|value| f32::from(value) * alpha)
    }
}

/// A brush with its colours looked up.
pub(super) struct Shader<'a> {
    brush: Brush<'a>,
    /// Offsets in rising order, from 0 to 1.
    stops: Vec<(f32, Premultiplied)>,
    extend: Extend,
}

impl<'a> Shader<'a> {
    pub fn new(brush: Brush<'a>, palette: &Palette<'_>) -> Self {
        let (stops, extend) = stops(&brush);
        let stops = stops.map(|stop| (stop.offset, palette.get(stop.palette_index, stop.alpha)));
        Self {
            stops: stops.collect(),
            brush,
            extend,
        }
    }

    pub fn stop_count(&self) -> usize {
        self.stops.len()
    }

    /// The colour, if it is the same everywhere.
    pub fn solid(&self) -> Option<Premultiplied> {
        matches!(self.brush, Brush::Solid { .. }).then(|| self.stops[0].1)
    }

    /// The colour at a point in the brush's own coordinates.
    pub fn at(&self, point: [f64; 2]) -> Premultiplied {
        let Some(position) = self.position(point).filter(|_| !self.stops.is_empty()) else {
            return [0.0; 4];
        };
        let position = match self.extend {
            Extend::Repeat => position - position.floor(),
            Extend::Reflect => 1.0 - (position.rem_euclid(2.0) - 1.0).abs(),
            _ => position,
        } as f32;
        let next = self.stops.partition_point(|stop| stop.0 <= position);
        let (from, first) = self.stops[next.saturating_sub(1)];
        let (to, second) = self.stops[next.min(self.stops.len() - 1)];
        let share = if to > from {
            (position - from) / (to - from)
        } else {
            0.0
        };
        std::array::from_fn(|channel| first[channel] + (second[channel] - first[channel]) * share)
    }

    /// How far along the colour line a point is, if the gradient reaches it.
    fn position(&self, point: [f64; 2]) -> Option<f64> {
        let wide = |point: Point<f32>| [f64::from(point.x), f64::from(point.y)];
        let from =
            |origin: Point<f32>, [x, y]: [f64; 2]| [x - wide(origin)[0], y - wide(origin)[1]];
        let dot = |a: [f64; 2], b: [f64; 2]| a[0] * b[0] + a[1] * b[1];
        match self.brush {
            Brush::Solid { .. } => Some(0.0),
            Brush::LinearGradient { p0, p1, .. } => {
                let direction = from(p0, wide(p1));
                Some(dot(from(p0, point), direction) / dot(direction, direction))
            }
            Brush::RadialGradient { c0, r0, c1, r1, .. } => {
                // The last circle through the point: |point - t·travel| = r0 + t·growth, which is
                // a·t² - 2b·t + c = 0, with a radius that is not negative.
                let (point, travel) = (from(c0, point), from(c0, wide(c1)));
                let (r0, growth) = (f64::from(r0), f64::from(r1) - f64::from(r0));
                let a = dot(travel, travel) - growth * growth;
                let b = dot(point, travel) + r0 * growth;
                let c = dot(point, point) - r0 * r0;
                // This form of the roots holds up as `a` goes to zero.
                let q = b + (b * b - a * c).sqrt().copysign(b);
                let roots = [q / a, c / q].into_iter();
                roots
                    .filter(|t| t.is_finite() && r0 + t * growth >= 0.0)
                    .reduce(f64::max)
            }
            Brush::SweepGradient {
                c0,
                start_angle,
                end_angle,
                ..
            } => {
                let [x, y] = from(c0, point);
                let clockwise = 360.0 - libm::atan2(y, x).to_degrees().rem_euclid(360.0);
                Some((clockwise - f64::from(start_angle)) / f64::from(end_angle - start_angle))
            }
        }
    }
}

fn stops<'a>(brush: &Brush<'a>) -> (impl Iterator<Item = color::ColorStop> + use<'a>, Extend) {
    let (solid, stops, extend) = match *brush {
        Brush::Solid {
            palette_index,
            alpha,
        } => {
            let stop = color::ColorStop {
                offset: 0.0,
                palette_index,
                alpha,
            };
            (Some(stop), &[][..], Extend::Pad)
        }
        Brush::LinearGradient {
            color_stops,
            extend,
            ..
        }
        | Brush::RadialGradient {
            color_stops,
            extend,
            ..
        }
        | Brush::SweepGradient {
            color_stops,
            extend,
            ..
        } => (None, color_stops, extend),
    };
    (solid.into_iter().chain(stops.iter().copied()), extend)
}

pub(super) fn uses_foreground(graph: &ColorGlyph<'_>) -> bool {
    struct Search(bool);

    impl PaintSink for Search {
        fn fill(&mut self, brush: Brush<'_>) {
            self.0 |= stops(&brush).0.any(|stop| stop.palette_index == FOREGROUND);
        }

        fn push_transform(&mut self, _: Matrix<f32>) {}
        fn pop_transform(&mut self) {}
        fn push_clip_glyph(&mut self, _: GlyphId) {}
        fn push_clip_box(&mut self, _: BoundingBox<f32>) {}
        fn pop_clip(&mut self) {}
        fn push_layer(&mut self, _: CompositeMode) {}
    }

    let mut search = Search(false);
    graph.paint(&mut search).is_ok() && search.0
}
