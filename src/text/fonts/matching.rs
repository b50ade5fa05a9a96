//! Which face of a family best meets a weight, stretch and slant.

use crate::{
    error::Result,
    font::{Font, Slant},
    text::{Style, limits::checked},
};

/// Text this heavy or more counts as bold.
const BOLD: f32 = 600.0;

/// Where a face lies in its family.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::text) struct Look {
    pub weight: f32,
    pub stretch: f32,
    pub italic: bool,
}

impl Look {
    pub const REGULAR: Self = Self {
        weight: 400.0,
        stretch: 100.0,
        italic: false,
    };

    pub fn of(font: &Font) -> Self {
        Self {
            weight: font.weight(),
            stretch: font.stretch(),
            italic: font.slant() != Slant::Upright,
        }
    }

    /// Orders faces as CSS does: by stretch, then slant, then weight. Lower is nearer.
    pub fn distance(self, wanted: Self) -> (Miss, bool, Miss) {
        let stretch = Miss::new(self.stretch, wanted.stretch, wanted.stretch > 100.0);
        let mut weight = Miss::new(self.weight, wanted.weight, wanted.weight > 500.0);
        if wanted.weight >= 400.0 && (wanted.weight..=500.0).contains(&self.weight) {
            // Regular text takes a medium face before a light one.
            weight.tier = 0;
        }
        (stretch, self.italic != wanted.italic, weight)
    }
}

/// How far a value is from the one wanted. Any miss on the preferred side beats any on the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::text) struct Miss {
    /// 0 for a match, 1 on the preferred side and 2 on the other.
    tier: u8,
    /// In hundredths.
    by: u32,
}

impl Miss {
    fn new(value: f32, wanted: f32, prefer_more: bool) -> Self {
        let is_preferred = (value > wanted) == prefer_more;
        Self {
            tier: if value == wanted {
                0
            } else {
                2 - u8::from(is_preferred)
            },
            by: ((value - wanted).abs() * 100.0) as u32,
        }
    }
}

/// The parts of a look that were asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::text) struct Wish {
    pub weight: Option<f32>,
    pub stretch: Option<f32>,
    pub italic: Option<bool>,
}

impl Wish {
    pub fn of(style: &Style) -> Result<Self> {
        let wish = Self {
            weight: style.weight,
            stretch: style.stretch,
            italic: style.italic,
        };
        let look = wish.over(Look::REGULAR);
        checked("weight", look.weight, 1.0..=1000.0)?;
        checked("stretch", look.stretch, 1.0..=1000.0)?;
        Ok(wish)
    }

    /// The look with this wish laid over it.
    pub fn over(self, look: Look) -> Look {
        Look {
            weight: self.weight.unwrap_or(look.weight),
            stretch: self.stretch.unwrap_or(look.stretch),
            italic: self.italic.unwrap_or(look.italic),
        }
    }

    /// The font moved along its variation axes as far toward the wish as they go.
    pub fn vary(self, font: &Font) -> Font {
        const OBLIQUE_DEGREES: f32 = -14.0;
        let axis = |tag: &[u8; 4]| {
            font.model()
                .axes()
                .iter()
                .any(|axis| axis.tag().to_be_bytes() == *tag)
        };
        let lean = |full: f32| self.italic.map(|italic| if italic { full } else { 0.0 });
        let settings = [
            ("wght", self.weight.filter(|_| axis(b"wght"))),
            ("wdth", self.stretch.filter(|_| axis(b"wdth"))),
            ("ital", lean(1.0).filter(|_| axis(b"ital"))),
            (
                "slnt",
                lean(OBLIQUE_DEGREES).filter(|_| axis(b"slnt") && !axis(b"ital")),
            ),
        ];
        let settings: Vec<_> = settings
            .into_iter()
            .filter_map(|(tag, value)| Some((tag, value?)))
            .collect();
        font.with_variations(&settings)
            .unwrap_or_else(|_| font.clone())
    }

    /// The place of the font that, once varied, is nearest to `look`; the first of equals.
    pub fn nearest<'a>(
        self,
        fonts: impl IntoIterator<Item = &'a Font>,
        look: Look,
    ) -> Option<usize> {
        let distances = fonts
            .into_iter()
            .map(|font| Look::of(&self.vary(font)).distance(look));
        Some(
            distances
                .enumerate()
                .min_by_key(|&(_, distance)| distance)?
                .0,
        )
    }
}

impl From<Look> for Wish {
    fn from(look: Look) -> Self {
        Self {
            weight: Some(look.weight),
            stretch: Some(look.stretch),
            italic: Some(look.italic),
        }
    }
}

/// A face, and what must be faked on it to meet a wish.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::text) struct Choice {
    pub font: Font,
    pub bold: bool,
    pub oblique: bool,
}

impl Choice {
    pub fn new(font: Font, wish: Wish) -> Self {
        let plain = !font.has_color_glyphs();
        Self {
            bold: plain
                && wish
                    .weight
                    .is_some_and(|weight| weight >= BOLD && font.weight() < BOLD),
            oblique: plain && wish.italic == Some(true) && font.slant() == Slant::Upright,
            font,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn nearest_weight(wanted: f32, weights: &[f32]) -> f32 {
        let look = |weight| Look {
            weight,
            ..Look::REGULAR
        };
        *weights
            .iter()
            .min_by_key(|&&weight| look(weight).distance(look(wanted)))
            .unwrap()
    }

    #[test]
    fn weights_are_tried_in_the_order_of_css() {
        assert_eq!(nearest_weight(400.0, &[390.0, 500.0, 600.0]), 500.0);
        assert_eq!(nearest_weight(400.0, &[100.0, 510.0]), 100.0);
        assert_eq!(nearest_weight(500.0, &[300.0, 400.0, 510.0]), 400.0);
        assert_eq!(nearest_weight(300.0, &[100.0, 310.0]), 100.0);
        assert_eq!(nearest_weight(300.0, &[200.0, 300.0]), 300.0);
        assert_eq!(nearest_weight(600.0, &[590.0, 900.0]), 900.0);
        assert_eq!(nearest_weight(900.0, &[400.0, 700.0]), 700.0);
    }

    #[test]
    fn stretch_matters_more_than_slant_and_slant_more_than_weight() {
        let wanted = Look {
            weight: 700.0,
            stretch: 100.0,
            italic: true,
        };
        let distance = |look: Look| look.distance(wanted);
        let narrow = distance(Look {
            stretch: 75.0,
            ..wanted
        });
        let upright = distance(Look {
            italic: false,
            ..wanted
        });
        let light = distance(Look {
            weight: 100.0,
            ..wanted
        });
        assert!(light < upright && upright < narrow);
    }
}
