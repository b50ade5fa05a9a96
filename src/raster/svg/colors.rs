//! Writes in the colours that OpenType hands to an SVG glyph, which resvg knows nothing of.

use crate::{color::Color, font::Font};

/// Stand for the text's colour. The last two are from the format's first version.
const FOREGROUND: [&str; 4] = [
    "currentColor",
    "currentcolor",
    "context-fill",
    "context-stroke",
];

pub(super) fn uses_foreground(text: &str) -> bool {
    FOREGROUND.iter().any(|name| text.contains(name))
}

fn css(Color { r, g, b, a }: Color) -> String {
    format!("#{r:02x}{g:02x}{b:02x}{a:02x}")
}

/// A cut-out glyph with the text's colour on its root, and its variables replaced.
pub(super) fn resolve(text: &str, font: &Font, foreground: Color) -> String {
    let mut text = with_palette(text, font);
    if uses_foreground(&text) {
        for name in ["context-fill-opacity", "context-stroke-opacity"] {
            text = text.replace(name, "1");
        }
        for name in &FOREGROUND[1..] {
            text = text.replace(name, FOREGROUND[0]);
        }
        let root = text.split('>').next().unwrap_or_default();
        if let (Some(name_end), false) = (root.find(' '), root.contains(" color=")) {
            text.insert_str(name_end, &format!(" color='{}'", css(foreground)));
        }
    }
    text
}

/// Replaces each `var(--colorN, fallback)` by an entry of the first palette, or by its fallback.
fn with_palette(mut rest: &str, font: &Font) -> String {
    let palette = font.model().palettes().get(0);
    let colors = palette.map_or(&[][..], |palette| palette.colors());
    let mut text = String::with_capacity(rest.len());
    // Each open parenthesis; for a variable's, where its fallback starts and what replaces it.
    let mut open = Vec::new();
    while let Some(at) = rest.find(['(', ')']) {
        let (before, is_opening) = (&rest[..at], rest[at..].starts_with('('));
        rest = &rest[at + 1..];
        match before.strip_suffix("var").filter(|_| is_opening) {
            Some(before) => {
                text += before;
                let (name, after) = rest.split_at(rest.find([',', ')']).unwrap_or(rest.len()));
                let index = name.trim().strip_prefix("--color");
                let color = index.and_then(|index| colors.get(index.parse::<usize>().ok()?));
                let color = color.map(|c| Color::rgba(c.red, c.green, c.blue, c.alpha));
                open.push(Some((text.len(), color)));
                rest = after.trim_start_matches([',', ' ']);
            }
            None if is_opening => {
                text.extend([before, "("]);
                open.push(None);
            }
            None => {
                text += before;
                match open.pop().flatten() {
                    Some((start, Some(color))) => text.replace_range(start.., &css(color)),
                    Some(_) => {}
                    None => text.push(')'),
                }
            }
        }
    }
    text + rest
}
