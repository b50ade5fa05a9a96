//! Which face of a family best meets a weight, stretch, slant and size.

use std::sync::Arc;

use crate::{
    error::Result,
    font::{Font, Slant, StrikeKind},
    text::{
        limits::checked,
        style::{Style, Typeface},
    },
};

/// Text this heavy or more counts as bold.
const BOLD: f32 = 600.0;

/// A family's name without what does not tell names apart: letter case and spaces.
pub(super) fn family_key(name: &str) -> String {
    if name.is_ascii() {
        let mut key = name.to_ascii_lowercase();
        key.retain(|c| c != ' ');
        return key;
    }
    // By way of capitals, ß meets SS and ς meets σ.
    let capitals = name.chars().flat_map(char::to_uppercase);
    let letters = capitals.filter(|c| !c.is_whitespace());
    letters.flat_map(char::to_lowercase).collect()
}

/// The keys of all the names of a font's family, that of [`Font::family_name`] first.
pub(super) fn family_keys(font: &Font) -> Vec<String> {
    let main = family_key(font.family_name());
    let mut keys: Vec<_> = font.family_names().map(|name| family_key(&name)).collect();
    keys.retain(|key| !key.is_empty());
    keys.sort_unstable_by(|a, b| (*a != main, a).cmp(&(*b != main, b)));
    keys.dedup();
    keys
}

/// Everything in a style that decides which fonts draw it.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::text) struct Request {
    /// The physical size, which picks among strikes.
    pub pixels: f32,
    /// The logical size, which is the optical one.
    pub size: f32,
    pub typeface: Option<Typeface>,
    pub wish: Wish,
    pub language: Option<Arc<str>>,
    pub allows_color: bool,
}

impl Request {
    pub fn new(style: &Style, size: f32, scale_factor: f32) -> Result<Self> {
        Ok(Self {
            pixels: size * scale_factor,
            size,
            typeface: style.typeface.clone(),
            wish: Wish::of(style)?,
            language: style.language.clone(),
            allows_color: style.options.unwrap_or_default().color_glyphs(),
        })
    }

    /// A font as it is drawn: at the optical size, unless it has been given one.
    pub(super) fn choice(&self, font: &Font) -> Choice {
        let optical = (!is_set(font, b"opsz")).then_some((*b"opsz", self.size));
        Choice::new(with_axes(font, optical), self.wish)
    }
}

fn is_set(font: &Font, axis: &[u8; 4]) -> bool {
    font.set_axes().any(|(tag, _)| tag == *axis)
}

/// The font with those of the axes set that it has.
pub(super) fn with_axes(font: &Font, axes: impl IntoIterator<Item = ([u8; 4], f32)>) -> Font {
    let has = |(tag, _): &([u8; 4], f32)| font.axis_range(tag).is_some();
    let axes: Vec<_> = axes.into_iter().filter(has).collect();
    let named = (axes.iter()).filter_map(|(tag, value)| Some((str::from_utf8(tag).ok()?, *value)));
    font.with_variations(&named.collect::<Vec<_>>())
        .unwrap_or_else(|_| font.clone())
}

/// What a face is chosen to be like.
#[derive(Clone, Copy, Debug)]
pub(in crate::text) struct Goal {
    pub look: Look,
    /// Physical pixels per em.
    pub pixels: f32,
}

/// All that a face can be, which is enough to choose among faces with their files closed.
#[derive(Clone, Debug)]
pub(super) struct Traits {
    look: Look,
    /// The ends of the axes that it has.
    weights: Option<[f32; 2]>,
    stretches: Option<[f32; 2]>,
    /// Whether it leans when it is asked not to, and when it is asked to.
    leans: [bool; 2],
    /// Pixels per em, if it has nothing but strikes.
    strikes: Vec<u8>,
}

impl Traits {
    pub fn of(font: &Font) -> Self {
        let look = Look::of(font);
        let can_lean = font.axis_range(b"ital").or(font.axis_range(b"slnt"));
        let leans = |italic| {
            let wish = Wish {
                italic: Some(italic),
                ..Wish::default()
            };
            can_lean.map_or(look.italic, |_| wish.vary(font).slant() != Slant::Upright)
        };
        let strikes = match font.has_outlines() {
            true => Vec::new(),
            false => font.strikes(StrikeKind::Coverage),
        };
        Self {
            look,
            weights: font.axis_range(b"wght"),
            stretches: font.axis_range(b"wdth"),
            leans: [leans(false), leans(true)],
            strikes: strikes.iter().map(|strike| strike.size.ppem[1]).collect(),
        }
    }

    #[cfg(feature = "system-fonts")]
    pub fn is_only_bitmaps(&self) -> bool {
        !self.strikes.is_empty()
    }

    /// The look that the face has once it is varied toward a wish.
    pub fn nearest(&self, wish: Wish) -> Look {
        let within = |wanted: Option<f32>, ends: Option<[f32; 2]>| {
            (wanted.zip(ends)).map(|(wanted, [low, high])| wanted.min(high).max(low))
        };
        let reached = Wish {
            weight: within(wish.weight, self.weights),
            stretch: within(wish.stretch, self.stretches),
            italic: wish.italic.map(|italic| self.leans[usize::from(italic)]),
        };
        reached.over(self.look)
    }

    /// How much its best strike suffers at a size, in the order in which the rasterizer prefers
    /// them: not at all, magnified by a whole number, shrunk, and enlarged.
    pub fn scaling(&self, pixels: f32) -> (u8, i16) {
        let harm = |&ppem: &u8| match pixels / f32::from(ppem) {
            1.0 => (0, 0),
            factor if factor.fract() == 0.0 => (1, -i16::from(ppem)),
            ..1.0 => (2, i16::from(ppem)),
            _ => (3, -i16::from(ppem)),
        };
        self.strikes.iter().map(harm).min().unwrap_or_default()
    }

    /// Lower is nearer.
    pub fn distance(&self, wish: Wish, goal: Goal) -> impl Ord + use<> {
        let look = self.nearest(wish).distance(goal.look);
        (look, self.scaling(goal.pixels))
    }
}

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
    fn of(style: &Style) -> Result<Self> {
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

    /// The wish for a fallback: what this one leaves open follows a look, except on axes that the
    /// font has been given a value for.
    pub fn following(self, look: Look, font: &Font) -> Self {
        let is_free = |axis| !is_set(font, axis);
        Self {
            weight: self.weight.or(is_free(b"wght").then_some(look.weight)),
            stretch: self.stretch.or(is_free(b"wdth").then_some(look.stretch)),
            italic: (self.italic).or((is_free(b"ital") && is_free(b"slnt")).then_some(look.italic)),
        }
    }

    /// The font moved along its variation axes as far toward the wish as they go.
    pub fn vary(self, font: &Font) -> Font {
        const OBLIQUE_DEGREES: f32 = -14.0;
        let (lean, full) = match font.axis_range(b"ital") {
            Some(_) => (*b"ital", 1.0),
            None => (*b"slnt", OBLIQUE_DEGREES),
        };
        let axes = [
            self.weight.map(|weight| (*b"wght", weight)),
            self.stretch.map(|stretch| (*b"wdth", stretch)),
            (self.italic).map(|italic| (lean, if italic { full } else { 0.0 })),
        ];
        with_axes(font, axes.into_iter().flatten())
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
