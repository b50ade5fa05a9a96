//! A fill that goes from one colour to another.

use super::rect::Rect;
use crate::color::Color;

/// A fill for [`Style::with_gradient`](crate::Style::with_gradient). The colours are mixed in sRGB.
///
/// ```
/// use gridfit::{Color, Gradient, GradientScope, Style};
///
/// let gold = Gradient::new(Color::rgb(255, 240, 150), Color::rgb(200, 120, 0))
///     .with_angle(std::f32::consts::FRAC_PI_2)
///     .with_scope(GradientScope::Glyph);
/// let title = Style::new().with_gradient(gold);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Gradient {
    pub(crate) colors: [Color; 2],
    angle: f32,
    pub(crate) scope: GradientScope,
}

/// What a [`Gradient`] runs across.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GradientScope {
    /// The ink of each glyph.
    Glyph,
    /// The part of each line that has the gradient.
    Line,
    /// All of the span that has it, over any number of lines.
    #[default]
    Text,
}

impl Gradient {
    /// From left to right, across all the text that has it.
    pub fn new(from: Color, to: Color) -> Self {
        Self {
            colors: [from, to],
            angle: 0.0,
            scope: GradientScope::Text,
        }
    }

    /// Turns it clockwise: a quarter turn runs downward, and an eighth from corner to corner.
    /// An angle that is not finite counts as none.
    pub fn with_angle(mut self, radians: f32) -> Self {
        self.angle = if radians.is_finite() { radians } else { 0.0 };
        self
    }

    /// Sets what it runs across.
    pub fn with_scope(mut self, scope: GradientScope) -> Self {
        self.scope = scope;
        self
    }

    /// The a, b and c for which `ax + by + c` goes from 0 to 1 across an area.
    pub(crate) fn plane(&self, area: Rect) -> [f64; 3] {
        let (sin, cos) = libm::sincos(self.angle.into());
        let slope =
            |part: f64, side: f32| part / (sin.abs() + cos.abs()) / f64::from(side.max(1e-3));
        let [a, b] = [slope(cos, area.width), slope(sin, area.height)];
        let [x, y] = [area.x + area.width / 2.0, area.y + area.height / 2.0].map(f64::from);
        [a, b, 0.5 - a * x - b * y]
    }
}
