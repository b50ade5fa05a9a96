//! The built-in tags. A new one is a row of [`TAGS`], and a row of the table in `docs/games.md`.

mod looks;

use std::ops::RangeInclusive;

use crate::{
    color::Color,
    error::{Error, Result},
    raster::{Hinting, Target, Widths},
    text::{Baseline, Style, limits::TAG_SIZES, style::Relative, tag::LINK},
};

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// Styles its text. The function gets an empty style and the tag's value, which may be empty.
    Styles(fn(Style, &str) -> Result<Style>),
    /// Comes back as a `Tag`, whose arguments are numbers with these names. A value after the tag's
    /// name is short for the first.
    Effect(&'static [&'static str]),
    /// Comes back as a `Tag`, with any arguments.
    Link,
    NamedStyle,
    Icon,
    Ruby,
    LineBreak,
}

use Meaning::{Effect, Styles};

/// Each tag's name, then any that TextMeshPro, Godot or the command's options have for it.
#[rustfmt::skip]
const TAGS: &[(&[&str], Meaning)] = &[
    (&["b"], Styles(|s, v| Ok(s.with_weight(if switch(v)? { 700.0 } else { 400.0 })))),
    (&["i"], Styles(|s, v| Ok(s.with_italic(switch(v)?)))),
    (&["u"], Styles(|s, v| Ok(s.with_underline(switch(v)?)))),
    (&["s"], Styles(|s, v| Ok(s.with_strikeout(switch(v)?)))),
    (&["sub"], Styles(|s, v| baseline(s, v, Baseline::Subscript))),
    (&["sup"], Styles(|s, v| baseline(s, v, Baseline::Superscript))),
    (&["color"], Styles(|s, v| Ok(s.with_color(color(v)?)))),
    (&["mark", "background", "bgcolor", "highlight"], Styles(mark)),
    (&["size", "font_size"], Styles(size)),
    (&["font"], Styles(|s, v| Ok(s.with_family(needed(v)?)))),
    (&["weight", "font-weight"], Styles(|s, v| Ok(s.with_weight(number(v, "", 1.0..=1e3)?)))),
    (&["stretch"], Styles(|s, v| Ok(s.with_stretch(number(v, "%", 1.0..=1e3)?)))),
    (&["spacing", "letter-spacing", "cspace"],
        Styles(|s, v| Ok(s.with_letter_spacing(number(v, "px", -4096.0..=4096.0)?)))),
    (&["lang", "language"], Styles(language)),
    (&["features", "feature"], Styles(features)),
    (&["hinting"], Styles(|s, v| Ok(s.with_relative(Relative::Hinting(one_of(v, HINTINGS)?))))),
    (&["target"], Styles(|s, v| Ok(s.with_relative(Relative::Target(one_of(v, TARGETS)?))))),
    (&["widths"], Styles(|s, v| Ok(s.with_relative(Relative::Widths(one_of(v, WIDTHS)?))))),
    (&["gradient"], Styles(looks::gradient)),
    (&["outline"], Styles(looks::outline)),
    (&["shadow"], Styles(looks::shadow)),
    (&["glow"], Styles(looks::glow)),
    (&["style"], Meaning::NamedStyle),
    (&["icon", "sprite"], Meaning::Icon),
    (&["ruby"], Meaning::Ruby),
    (&["br"], Meaning::LineBreak),
    (&[LINK, "url"], Meaning::Link),
    (&["wave"], Effect(&["amp", "freq", "length"])),
    (&["shake"], Effect(&["amp", "freq"])),
    (&["pulse"], Effect(&["amp", "freq"])),
    (&["rainbow"], Effect(&["freq", "length", "sat", "val"])),
];

/// The values are those of CSS.
const COLORS: &[(&str, Color)] = &[
    ("black", Color::BLACK),
    ("white", Color::WHITE),
    ("gray", Color::rgb(128, 128, 128)),
    ("grey", Color::rgb(128, 128, 128)),
    ("silver", Color::rgb(192, 192, 192)),
    ("red", Color::rgb(255, 0, 0)),
    ("orange", Color::rgb(255, 165, 0)),
    ("gold", Color::rgb(255, 215, 0)),
    ("yellow", Color::rgb(255, 255, 0)),
    ("lime", Color::rgb(0, 255, 0)),
    ("green", Color::rgb(0, 128, 0)),
    ("cyan", Color::rgb(0, 255, 255)),
    ("blue", Color::rgb(0, 0, 255)),
    ("purple", Color::rgb(128, 0, 128)),
    ("magenta", Color::rgb(255, 0, 255)),
    ("pink", Color::rgb(255, 192, 203)),
    ("brown", Color::rgb(165, 42, 42)),
    ("transparent", Color::TRANSPARENT),
];

const HINTINGS: &[(&str, Hinting)] = &[
    ("auto", Hinting::Auto),
    ("none", Hinting::None),
    ("full", Hinting::Full),
    ("vertical", Hinting::Vertical),
    ("cleartype", Hinting::ClearType),
];

const TARGETS: &[(&str, Target)] = &[
    ("gray", Target::Gray),
    ("mono", Target::Mono),
    ("lcd", Target::Lcd),
    ("lcd-bgr", Target::LcdBgr),
    ("lcd-vertical", Target::LcdVertical),
    ("lcd-vertical-bgr", Target::LcdVerticalBgr),
];

const WIDTHS: &[(&str, Widths)] = &[
    ("compatible", Widths::Compatible),
    ("natural", Widths::Natural),
    ("subpixel", Widths::Subpixel),
];

/// A tag's first name and its meaning, by any of its names in lower case.
pub(super) fn find(name: &str) -> Option<(&'static str, Meaning)> {
    let row = TAGS.iter().find(|(names, _)| names.contains(&name));
    row.map(|(names, meaning)| (names[0], *meaning))
}

/// Checks an effect's arguments, and gives the value after its name the key that it is short for.
pub(super) fn check_effect(keys: &[&str], arguments: &mut [(String, String)]) -> Result<()> {
    for (key, value) in arguments {
        if key.is_empty() {
            *key = keys[0].into();
        }
        if !keys.iter().any(|known| known.eq_ignore_ascii_case(key)) {
            let message = format!("its arguments are {}", keys.join(", "));
            return Err(Error::invalid_argument(message));
        }
        number(value, "", -4096.0..=4096.0)?;
    }
    Ok(())
}

pub(super) fn needed(value: &str) -> Result<&str> {
    match value {
        "" => Err(Error::invalid_argument("it needs a value after =")),
        _ => Ok(value),
    }
}

fn one_of<T: Copy>(value: &str, choices: &[(&str, T)]) -> Result<T> {
    let names = || choices.iter().map(|choice| choice.0);
    let found = names().position(|name| name.eq_ignore_ascii_case(value));
    found.map(|at| choices[at].1).ok_or_else(|| {
        let names = Vec::from_iter(names()).join(", ");
        Error::invalid_argument(format!("{value:?} is not one of {names}"))
    })
}

fn switch(value: &str) -> Result<bool> {
    Ok(value.is_empty() || one_of(value, &[("on", true), ("off", false)])?)
}

/// A number, which its unit may follow.
fn number(value: &str, unit: &str, range: RangeInclusive<f32>) -> Result<f32> {
    let number = value.strip_suffix(unit).unwrap_or(value).parse().ok();
    number.filter(|n| range.contains(n)).ok_or_else(|| {
        let (low, high) = range.into_inner();
        Error::invalid_argument(format!("{value:?} is not a number from {low} to {high}"))
    })
}

fn color(value: &str) -> Result<Color> {
    match needed(value)?.starts_with('#') {
        true => value.parse(),
        false => one_of(value, COLORS).map_err(|error| error.within("write #rrggbb or a name")),
    }
}

fn mark(style: Style, value: &str) -> Result<Style> {
    const HIGHLIGHTER: Color = Color::rgba(255, 255, 0, 128);
    Ok(style.with_background(match value {
        "" => HIGHLIGHTER,
        _ => color(value)?,
    }))
}

fn baseline(style: Style, value: &str, on: Baseline) -> Result<Style> {
    Ok(style.with_baseline(if switch(value)? { on } else { Baseline::Normal }))
}

fn size(style: Style, value: &str) -> Result<Style> {
    let value = &needed(value)?.to_ascii_lowercase();
    let most = *TAG_SIZES.end();
    Ok(style.with_relative(if value.starts_with(['+', '-']) {
        Relative::SizePlus(number(value, "px", -most..=most)?)
    } else if value.ends_with('%') {
        Relative::SizeTimes(number(value, "%", 1.0..=1e4)? / 100.0)
    } else if value.ends_with("em") {
        Relative::SizeTimes(number(value, "em", 0.01..=100.0)?)
    } else {
        return Ok(Style::new().with_size(number(value, "px", TAG_SIZES)?));
    }))
}

fn language(style: Style, value: &str) -> Result<Style> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    match needed(value)?.chars().all(is_allowed) {
        true => Ok(style.with_language(value)),
        false => Err(Error::invalid_argument(
            "write a language tag such as sr or zh-Hant",
        )),
    }
}

fn features(mut style: Style, value: &str) -> Result<Style> {
    const MAX_FEATURES: usize = 8;
    for (index, feature) in value.split(',').map(str::trim).enumerate() {
        let (tag, value) = match (feature.split_once('='), feature.strip_prefix('-')) {
            (Some((tag, value)), _) => (tag, value.parse().ok()),
            (None, Some(tag)) => (tag, Some(0)),
            (None, None) => (feature.trim_start_matches('+'), Some(1)),
        };
        let is_tag = tag.len() == 4 && tag.bytes().all(|byte| byte.is_ascii_graphic());
        let Some(value) = value.filter(|_| is_tag && index < MAX_FEATURES) else {
            return Err(Error::invalid_argument(format!(
                "write up to {MAX_FEATURES} tags of four characters, as in tnum,-liga,salt=2"
            )));
        };
        style = style.with_feature(tag, value);
    }
    Ok(style)
}
