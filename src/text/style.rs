//! What a span of text looks like.

use std::sync::Arc;

use super::{gradient::Gradient, limits::TAG_SIZES, look::Look};
use crate::{
    color::Color,
    font::Font,
    raster::{GlyphOptions, Hinting, Icon, Target, Widths},
};

pub(super) const DEFAULT_SIZE: f32 = 16.0;

/// Where a span sits against its line's baseline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Baseline {
    /// On it.
    #[default]
    Normal,
    /// Smaller and lower, as the font asks.
    Subscript,
    /// Smaller and higher, as the font asks.
    Superscript,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Typeface {
    Family(Arc<str>),
    Font(Font),
}

/// A change that markup makes to what a span inherits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Relative {
    SizeTimes(f32),
    SizePlus(f32),
    Hinting(Hinting),
    Target(Target),
    Widths(Widths),
}

/// The part of a style that moves no glyph.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Paint {
    pub color: Color,
    pub background: Option<Color>,
    pub underline: bool,
    pub strikeout: bool,
}

impl Paint {
    pub const PLAIN: Self = Self {
        color: Color::BLACK,
        background: None,
        underline: false,
        strikeout: false,
    };

    /// The paint with what a style sets laid over it.
    pub fn under(self, style: &Style) -> Self {
        Self {
            color: style.color.unwrap_or(self.color),
            background: style
                .background
                .or(self.background)
                .filter(|color| color.a > 0),
            underline: style.underline.unwrap_or(self.underline),
            strikeout: style.strikeout.unwrap_or(self.strikeout),
        }
    }
}

/// Changes to the look of text. What a style does not set, it inherits.
///
/// ```
/// use gridfit::{Color, Style, Text};
///
/// let warning = Style::new().with_weight(700.0).with_color(Color::rgb(200, 0, 0));
/// let text = Text::new("Do not press").with_span(3..6, warning);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Style {
    pub(super) typeface: Option<Typeface>,
    pub(super) size: Option<f32>,
    pub(super) weight: Option<f32>,
    pub(super) stretch: Option<f32>,
    pub(super) italic: Option<bool>,
    pub(super) baseline: Option<Baseline>,
    pub(super) letter_spacing: Option<f32>,
    pub(super) language: Option<Arc<str>>,
    pub(super) features: Vec<(Arc<str>, u32)>,
    pub(super) options: Option<GlyphOptions>,
    pub(crate) color: Option<Color>,
    pub(super) background: Option<Color>,
    pub(super) underline: Option<bool>,
    pub(super) strikeout: Option<bool>,
    pub(super) icon: Option<Icon>,
    pub(super) relative: Option<Relative>,
    pub(super) look: Option<Arc<Look>>,
}

impl Style {
    /// A style that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Picks a family by name, in any letter case. With system fonts, `serif`, `sans-serif` and
    /// `monospace` are names too.
    pub fn with_family(mut self, family: &str) -> Self {
        self.typeface = Some(Typeface::Family(family.into()));
        self
    }

    /// Picks one face, which need not be in the collection. It is used as it is, unless a weight,
    /// stretch or slant asks for a relative.
    pub fn with_font(mut self, font: &Font) -> Self {
        self.typeface = Some(Typeface::Font(font.clone()));
        self
    }

    /// Sets the size in logical pixels per em; 16 by default.
    pub fn with_size(mut self, size: f32) -> Self {
        self.size = Some(size);
        self
    }

    /// Sets the weight, from 1 to 1,000: 400 is regular and 700 bold. A family with nothing near
    /// 600 or more is thickened.
    pub fn with_weight(mut self, weight: f32) -> Self {
        self.weight = Some(weight);
        self
    }

    /// Asks for a narrower or wider face, as a percentage of the normal width.
    pub fn with_stretch(mut self, percent: f32) -> Self {
        self.stretch = Some(percent);
        self
    }

    /// Asks for an italic or oblique face. A family with neither is slanted.
    pub fn with_italic(mut self, italic: bool) -> Self {
        self.italic = Some(italic);
        self
    }

    /// Makes the text a subscript or superscript.
    pub fn with_baseline(mut self, baseline: Baseline) -> Self {
        self.baseline = Some(baseline);
        self
    }

    /// Adds logical pixels after each character, and turns off optional ligatures. Scripts whose
    /// letters join are not spaced.
    pub fn with_letter_spacing(mut self, pixels: f32) -> Self {
        self.letter_spacing = Some(pixels);
        self
    }

    /// Sets the language as a BCP 47 tag, such as `sr` or `zh-Hant`. It picks local letter forms
    /// and the system's font for Chinese characters.
    pub fn with_language(mut self, language: &str) -> Self {
        self.language = Some(language.into());
        self
    }

    /// Sets an OpenType feature, such as `tnum`: 0 is off, 1 on, and more picks an alternate.
    pub fn with_feature(mut self, tag: &str, value: u32) -> Self {
        self.set_feature(tag.into(), value);
        self
    }

    /// Sets hinting and the kind of pixels. They change advances, so they belong to the layout.
    pub fn with_options(mut self, options: GlyphOptions) -> Self {
        self.options = Some(options);
        self
    }

    /// Sets the colour; black by default.
    pub fn with_color(mut self, color: Color) -> Self {
        self.color = Some(color);
        self
    }

    /// Fills the height of the line behind the text.
    pub fn with_background(mut self, color: Color) -> Self {
        self.background = Some(color);
        self
    }

    /// Draws a line under the text.
    pub fn with_underline(mut self, underline: bool) -> Self {
        self.underline = Some(underline);
        self
    }

    /// Draws a line through the text.
    pub fn with_strikeout(mut self, strikeout: bool) -> Self {
        self.strikeout = Some(strikeout);
        self
    }

    /// Fills the glyphs and their underlines with a gradient, in place of the colour. A span inside
    /// that sets a colour has none.
    pub fn with_gradient(mut self, gradient: Gradient) -> Self {
        self.look_mut().gradient = Some(gradient);
        self
    }

    /// Adds an outline that reaches `width` logical pixels beyond the glyphs' edges. A span has the
    /// last three that it and the spans around it add, and the item's. Wider ones lie under
    /// narrower ones.
    pub fn with_outline(mut self, width: f32, color: Color) -> Self {
        self.look_mut().add_outline((width, color));
        self
    }

    /// Gives the span a shadow in place of the [item's](crate::Item::with_shadow).
    pub fn with_shadow(mut self, offset: [f32; 2], blur: f32, color: Color) -> Self {
        self.look_mut().shadow = Some((offset, blur, color));
        self
    }

    /// Surrounds the glyphs and their outlines with light that dies away over `radius` logical
    /// pixels.
    pub fn with_glow(mut self, radius: f32, color: Color) -> Self {
        self.look_mut().glow = Some((radius, color));
        self
    }

    fn look_mut(&mut self) -> &mut Look {
        Arc::make_mut(self.look.get_or_insert_default())
    }

    pub(super) fn with_relative(mut self, relative: Relative) -> Self {
        self.relative = Some(relative);
        self
    }

    fn set_feature(&mut self, tag: Arc<str>, value: u32) {
        self.features.retain(|(other, _)| *other != tag);
        self.features.push((tag, value));
    }

    /// Whether it sets nothing that [`Paint`] lacks.
    pub(super) fn is_only_paint(&self) -> bool {
        *self
            == Self {
                color: self.color,
                background: self.background,
                underline: self.underline,
                strikeout: self.strikeout,
                ..Self::new()
            }
    }

    /// Whether both give the same glyphs in the same places.
    pub(super) fn is_shaped_like(&self, other: &Self) -> bool {
        // Every field is named, so that a new one must be put on one side or the other.
        macro_rules! same {
            ($($field:ident),*; $($ignored:ident),*) => {{
                let Self { $($field,)* $($ignored: _,)* } = self;
                $(*$field == other.$field)&&*
            }};
        }
        same!(
            size, typeface, weight, stretch, italic, baseline, letter_spacing, language, features,
            options, icon, relative;
            color, background, underline, strikeout, look
        )
    }

    /// Multiplies its lengths, but takes no size below `smallest`.
    pub(super) fn scale(&mut self, factor: f32, smallest: f32) {
        self.size = self.size.map(|size| (size * factor).max(smallest));
        self.letter_spacing = self.letter_spacing.map(|pixels| pixels * factor);
        if self.look.is_some() {
            self.look_mut()
                .lengths()
                .for_each(|length| *length *= factor);
        }
        if let Some(Relative::SizePlus(pixels)) = &mut self.relative {
            *pixels *= factor;
        }
    }

    /// Takes everything that `other` sets.
    pub(crate) fn apply(&mut self, other: &Self) {
        macro_rules! take {
            ($($field:ident),*) => {$(
                if other.$field.is_some() {
                    self.$field.clone_from(&other.$field);
                }
            )*};
        }
        take!(
            typeface,
            size,
            weight,
            stretch,
            italic,
            baseline,
            letter_spacing,
            language
        );
        take!(options, color, background, underline, strikeout, icon);
        if other.color.is_some() && self.look.is_some() {
            self.look_mut().gradient = None;
        }
        if let Some(look) = &other.look {
            self.look_mut().apply(look);
        }
        for (tag, value) in &other.features {
            self.set_feature(tag.clone(), *value);
        }
        if let Some(relative) = other.relative {
            self.change(relative);
        }
    }

    fn change(&mut self, relative: Relative) {
        let (size, options) = (
            self.size.unwrap_or(DEFAULT_SIZE),
            self.options.unwrap_or_default(),
        );
        // However tags nest, they lead to no size that layout would refuse.
        let bounded = |new: f32| new.clamp(TAG_SIZES.start().min(size), TAG_SIZES.end().max(size));
        match relative {
            Relative::SizeTimes(factor) => self.size = Some(bounded(size * factor)),
            Relative::SizePlus(pixels) => self.size = Some(bounded(size + pixels)),
            Relative::Hinting(hinting) => self.options = Some(options.with_hinting(hinting)),
            Relative::Target(target) => self.options = Some(options.with_target(target)),
            Relative::Widths(widths) => self.options = Some(options.with_widths(widths)),
        }
    }
}
