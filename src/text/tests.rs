//! Tests of what only renderers see: rectangles, icons and ink bounds.

use super::*;
use crate::{
    color::Color,
    font::Font,
    raster::{GlyphOptions, Hinting, Icon, Rasterizer, ScaledFont},
};

const RED: Color = Color::rgb(255, 0, 0);

/// At this size the font's advance of 1,233 units is 10 pixels once hinted, and a line is 20.
fn monospaced(string: &str) -> Text {
    Text::new(string)
        .with_size(17.0)
        .with_options(GlyphOptions::new().with_hinting(Hinting::Full))
}

fn lay_out(text: Text) -> Layout {
    let files = [dejavu::sans_mono::regular(), dejavu::sans::regular()];
    let mut fonts: Fonts = files
        .into_iter()
        .map(|file| Font::from_bytes(file).unwrap())
        .collect();
    fonts.layout(&text).unwrap()
}

#[test]
fn decorations_are_where_the_font_puts_them() {
    let style = Style::new()
        .with_size(204.8)
        .with_underline(true)
        .with_strikeout(true);
    let layout = lay_out(Text::new("a").with_style(style));
    let line = &layout.lines()[0];
    let metrics = line.runs[0].font().metrics();
    for ((rect, _), stated) in line
        .decorations
        .iter()
        .zip([metrics.underline, metrics.strikeout])
    {
        assert_eq!(rect.height, (stated.thickness / 10.0).round());
        assert!(
            (line.baseline - rect.y - stated.position / 10.0).abs() <= 0.75,
            "{rect:?}"
        );
    }
    assert_eq!(line.decorations.len(), 2);
}

#[test]
fn an_underline_is_one_whole_pixel_stroke_across_fonts_but_not_under_hanging_spaces() {
    let text = monospaced("aאb\tc  dddddddddd")
        .with_width(100.0)
        .with_color(RED);
    let layout = lay_out(text.with_style(Style::new().with_underline(true)));
    assert_eq!(
        layout.lines()[0].decorations,
        [(Rect::new(0.0, 17.0, 90.0, 1.0), RED)]
    );
}

#[test]
fn a_background_fills_the_line_behind_its_span() {
    let text = monospaced("a\nbcde").with_span(3..5, Style::new().with_background(RED));
    let layout = lay_out(text.with_width(50.0).with_align(Align::Right));
    assert_eq!(layout.lines()[0].backgrounds, []);
    assert_eq!(
        layout.lines()[1].backgrounds,
        [(Rect::new(20.0, 20.0, 20.0, 20.0), RED)]
    );
}

#[test]
fn an_icon_is_an_em_tall_and_centred_on_the_capitals() {
    let icon = Icon::from_rgba(&[255; 8], 2, 1).unwrap();
    let mut text = monospaced("H");
    text.push_icon(&icon, Style::new().with_color(RED));
    let layout = lay_out(text);
    let [placed] = &layout.lines()[0].icons[..] else {
        panic!("{layout:?}")
    };
    assert_eq!(
        (&placed.icon, placed.rect, placed.color),
        (&icon, Rect::new(10.0, 1.0, 34.0, 17.0), RED)
    );
}

#[test]
fn a_lines_ink_holds_every_glyph_image() {
    let leaning = Style::new()
        .with_italic(true)
        .with_weight(700.0)
        .with_size(40.0);
    let mut rasterizer = Rasterizer::default();
    for direction in [Direction::Auto, Direction::Vertical] {
        let text = Text::new("ƒjÅǺ\u{301}\u{301}⸻ﷲ")
            .with_style(leaning.clone())
            .with_direction(direction);
        let layout = lay_out(text);
        let line = &layout.lines()[0];
        for run in line.runs() {
            let font = ScaledFont::new(run.font(), run.size(), run.options()).unwrap();
            for glyph in run.glyphs() {
                let image = rasterizer.image(&font, glyph.id).unwrap();
                let (left, top) = (glyph.x + image.left() as f32, glyph.y - image.top() as f32);
                let (right, bottom) = (left + image.width() as f32, top + image.height() as f32);
                assert!(
                    line.ink.contains(left, top) && line.ink.contains(right, bottom),
                    "{glyph:?}"
                );
            }
        }
    }
}

#[test]
fn the_lines_near_an_area_are_found_in_rows_and_in_columns() {
    for direction in [Direction::Auto, Direction::Vertical] {
        let layout = lay_out(monospaced(&"ab\n\n".repeat(500)).with_direction(direction));
        let area = layout.lines()[400].bounds();
        let found = layout.lines_touching(area);
        for (index, line) in layout.lines().iter().enumerate() {
            assert!(found.contains(&index) || !line.ink.intersects(area));
        }
        assert!(found.contains(&400) && found.len() <= 5, "{found:?}");
    }
}

#[test]
fn an_icon_by_itself_fills_its_layout_in_whole_physical_pixels() {
    let icon = Icon::from_rgba(&[255; 8], 2, 1).unwrap();
    let layout = Layout::from_icon(&icon, 10.2, RED, 2.0).unwrap();
    let whole = Rect::new(0.0, 0.0, 20.0, 10.0);
    assert_eq!(
        [
            layout.bounds(),
            layout.ink(),
            layout.lines()[0].icons[0].rect
        ],
        [whole; 3]
    );
    assert!(Layout::from_icon(&icon, f32::NAN, RED, 1.0).is_err());
}
