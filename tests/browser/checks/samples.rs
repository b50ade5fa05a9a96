//! Text to draw.

use gridfit::{Color, Font, Fonts, Icon, Item, Layout, Markup, Text};

pub const PANGRAM: &str = "Sphinx of black quartz, judge my vow: مرحبا 0123456789";

pub fn lay_out(text: Text) -> Layout {
    Fonts::from(Font::embedded()).layout(&text).unwrap()
}

pub fn white_text(string: &str, size: f32) -> Text {
    Text::new(string).with_size(size).with_color(Color::WHITE)
}

pub fn white(string: &str, size: f32) -> Layout {
    lay_out(white_text(string, size))
}

/// White text, in which `<icon=flag>` is a picture with clear parts.
pub fn marked(source: &str, size: f32) -> Layout {
    let pixel = |at: u32| match (at % 16, at / 16) {
        (..3, _) | (_, 13..) => [0; 4],
        (..9, _) => [250, 160, 0, 255],
        _ => [90, 200, 250, 200],
    };
    let flag = Icon::from_rgba(&Vec::from_iter((0..256).flat_map(pixel)), 16, 16).unwrap();
    let text = Markup::new()
        .with_icon("flag", &flag)
        .parse(source)
        .unwrap();
    lay_out(text.with_size(size).with_color(Color::WHITE))
}

/// Text with a background, a picture, an underline and two colours.
pub fn rich(size: f32) -> Layout {
    marked(
        "Wave <mark=#03a>high</mark><icon=flag> <u><color=gold>مرحبا jump",
        size,
    )
}

/// Lines of 12 px text, each a different rotation of printable ASCII.
pub fn page(lines: usize) -> Layout {
    let character = |index: usize| char::from(b'!' + (index * 7 % 94) as u8);
    let line = |line: usize| {
        (0..50)
            .map(move |column| character(line * 3 + column))
            .chain(['\n'])
    };
    white(&(0..lines).flat_map(line).collect::<String>(), 12.0)
}

/// The layouts, one under the other.
pub fn column(layouts: &[Layout]) -> Vec<Item<'_>> {
    let place = |y: &mut f32, layout| {
        let item = Item::new(layout).at(8.0, *y);
        *y += layout.height();
        Some(item)
    };
    layouts.iter().scan(4.0, place).collect()
}
