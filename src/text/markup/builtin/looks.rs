//! The tags of gradients, outlines, shadows and glows. Their values are lists with commas between.

use std::ops::RangeInclusive;

use super::{color, needed, number, one_of};
use crate::{
    color::Color,
    error::{Error, Result},
    text::{Gradient, GradientScope, Style},
};

/// Far less than a style allows, as a blur or an outline costs by its area.
const MAX_LENGTH: f32 = 64.0;

const SCOPES: &[(&str, GradientScope)] = &[
    ("glyph", GradientScope::Glyph),
    ("line", GradientScope::Line),
    ("text", GradientScope::Text),
];

pub(super) fn gradient(style: Style, value: &str) -> Result<Style> {
    let parts = Vec::from_iter(needed(value)?.splitn(4, ',').map(str::trim));
    let [from, to, rest @ ..] = &parts[..] else {
        return Err(Error::invalid_argument(
            "write two colours, as in #fe8,#c70,90,glyph",
        ));
    };
    let mut gradient = Gradient::new(color(from)?, color(to)?);
    for part in rest {
        gradient = match part.starts_with(char::is_alphabetic) {
            true => gradient.with_scope(one_of(part, SCOPES)?),
            false => gradient.with_angle(number(part, "deg", -360.0..=360.0)?.to_radians()),
        };
    }
    Ok(style.with_gradient(gradient))
}

pub(super) fn outline(style: Style, value: &str) -> Result<Style> {
    let ([width], color) = lengths_and_color(value, [1.0], Color::BLACK)?;
    Ok(style.with_outline(width, color))
}

pub(super) fn shadow(style: Style, value: &str) -> Result<Style> {
    let ([x, y, blur], color) =
        lengths_and_color(value, [1.0, 1.0, 0.0], Color::rgba(0, 0, 0, 0x88))?;
    Ok(style.with_shadow([x, y], blur, color))
}

pub(super) fn glow(style: Style, value: &str) -> Result<Style> {
    let ([radius], color) = lengths_and_color(value, [6.0], Color::rgb(255, 215, 0))?;
    Ok(style.with_glow(radius, color))
}

/// Up to `N` lengths, of which only the last cannot be negative, and a colour. Any may be left out.
fn lengths_and_color<const N: usize>(
    value: &str,
    mut lengths: [f32; N],
    mut own: Color,
) -> Result<([f32; N], Color)> {
    let range = |index: usize| -> RangeInclusive<f32> {
        (if index + 1 < N { -MAX_LENGTH } else { 0.0 })..=MAX_LENGTH
    };
    let mut count = 0;
    for part in value
        .split(',')
        .map(str::trim)
        .filter(|part| !part.is_empty())
    {
        if part.starts_with(|c: char| c == '#' || c.is_alphabetic()) {
            own = color(part)?;
        } else if count < N {
            lengths[count] = number(part, "px", range(count))?;
            count += 1;
        } else {
            return Err(Error::invalid_argument(format!(
                "{part:?} is one number too many"
            )));
        }
    }
    Ok((lengths, own))
}
