//! What `render` draws when it is given no text.

use gridfit::{Baseline, Color, Font, Style, Text};

const SIZES: [f32; 12] = [
    9.0, 10.0, 11.0, 12.0, 13.0, 14.0, 16.0, 18.0, 20.0, 24.0, 32.0, 48.0,
];
const PANGRAM: &str = "Sphinx of black quartz, judge my vow. 0123456789";
const SHORT: &str = "Sphinx of black quartz";
/// Each is shown if the font has it.
const SCRIPTS: [&str; 9] = [
    "Grüße",
    "Ελληνικά",
    "Кириллица",
    "ქართული",
    "עברית",
    "العربية",
    "हिन्दी",
    "ภาษาไทย",
    "日本語",
];

/// The font at many sizes, `extra_size` among them, and then in each style.
pub fn specimen(font: &Font, extra_size: Option<f32>) -> Text {
    let sized = |size| Style::new().with_size(size);
    let label = || sized(11.0).with_color(Color::rgb(0x80, 0x80, 0x80));
    let mut text = Text::default();
    let name = format!("{} {}", font.family_name(), font.style_name());
    text.push(
        &format!("{}\n", name.replace(char::is_control, " ")),
        sized(24.0),
    );

    let [long, short] = match has(font, SHORT) {
        true => [PANGRAM, SHORT].map(String::from),
        false => [20, 10].map(|count| sample(font, count)),
    };
    let mut sizes: Vec<f32> = SIZES.into_iter().chain(extra_size).collect();
    sizes.sort_by(f32::total_cmp);
    sizes.dedup();
    for size in sizes {
        text.push(&format!("\n{size}\t"), label());
        text.push(if size <= 24.0 { &long } else { &short }, sized(size));
    }

    let body = || sized(18.0);
    text.push("\n\n\t", label());
    for (words, style) in [
        ("bold", body().with_weight(700.0)),
        ("italic", body().with_italic(true)),
        ("underlined", body().with_underline(true)),
        ("struck", body().with_strikeout(true)),
        ("coloured", body().with_color(Color::rgb(0xd0, 0x40, 0x30))),
        (
            "marked",
            body().with_background(Color::rgba(0xff, 0xd0, 0x00, 0x70)),
        ),
    ] {
        text.push(words, style);
        text.push("  ", body());
    }
    text.push("H", body());
    text.push("2", body().with_baseline(Baseline::Subscript));
    text.push("O  mc", body());
    text.push("2", body().with_baseline(Baseline::Superscript));

    let words: Vec<&str> = SCRIPTS.into_iter().filter(|word| has(font, word)).collect();
    if !words.is_empty() {
        text.push("\n\t", label());
        // The mark keeps the line left to right, whichever word comes first.
        text.push(&format!("\u{200e}{}", words.join("  ")), body());
    }
    text
}

fn has(font: &Font, text: &str) -> bool {
    text.chars()
        .all(|character| character == ' ' || font.glyph(character).is_some())
}

/// Characters from all over a font, where the pangram would show only its fallback.
fn sample(font: &Font, count: usize) -> String {
    let mut all = font.characters();
    all.retain(|(character, _)| !character.is_control() && !character.is_whitespace());
    let spread = all.iter().step_by(all.len().div_ceil(count).max(1));
    // The marks keep the row, and the characters in it, left to right.
    spread
        .flat_map(|&(character, _)| ['\u{200e}', character, ' '])
        .collect()
}
