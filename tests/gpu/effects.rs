//! Outlines, shadows, backgrounds and decorations.

use std::f64::consts::PI;

use gridfit::{Color, GlyphOptions, Item, RenderOptions, Style, Target, Text};

use crate::harness::*;

#[test]
fn an_outline_is_the_glyph_grown_with_round_corners_at_any_size() {
    let gpu = gpu();
    for (side, width) in [(20.0, 3.0), (20.0, 0.5), (200.0, 30.0), (20.0, 80.0)] {
        let layout = of_runs([square(side, [90.0, 90.0])]);
        let picture = gpu.draw_checked(
            uncorrected(),
            [330, 330],
            &[Item::new(&layout).with_outline(width, Color::WHITE)],
        );
        let (side, width) = (f64::from(side), f64::from(width));
        let area = side * side + 4.0 * side * width + PI * width * width;
        assert!(
            (picture.ink() / area - 1.0).abs() < 0.001,
            "{} against {area}",
            picture.ink()
        );
        assert!(
            picture
                .centre_of_ink()
                .iter()
                .all(|centre| (centre - 90.0 - side / 2.0).abs() < 0.01)
        );
    }
}

#[test]
fn an_outline_never_covers_a_neighbours_fill() {
    let gpu = gpu();
    // Enough lines, and close enough, that outlines cross from one mesh to the next.
    let text = Text::new("WMWjgÉÅ\n".repeat(20))
        .with_size(24.0)
        .with_line_height(0.7)
        .with_color(Color::WHITE);
    let layout = lay_out(text);
    let plain = Item::new(&layout).at(10.0, 10.0);
    let bare = gpu.draw_checked(RenderOptions::new(), [160, 370], &[plain]);
    let item = plain
        .with_outline(5.0, RED_INK)
        .with_shadow([3.0, 3.0], 2.0, Color::rgb(0, 0, 255));
    let outlined = gpu.draw_checked(RenderOptions::new(), [160, 370], &[item]);
    assert!(outlined.count(RED) > 10_000 && bare.count(WHITE) > 3000);
    // Only the fill has any green.
    assert!(outlined.greens().eq(bare.greens()));
}

#[test]
fn a_shadow_is_a_gaussian_blur_of_the_glyph_however_wide() {
    let gpu = gpu();
    for (side, blur) in [
        (40.0, 0.0),
        (40.0, 6.0),
        (40.0, 30.0),
        (150.0, 6.0),
        (150.0, 40.0),
    ] {
        // The glyph itself is out of sight.
        let layout = of_runs([square(side, [-300.0, 75.0])]);
        let item = Item::new(&layout).with_shadow([380.0, 5.0], blur, Color::WHITE);
        let picture = gpu.draw_checked(uncorrected(), [310, 310], &[item]);
        let (side, sigma, [x, y]) = (
            f64::from(side),
            f64::from(blur) / 2.0,
            picture.centre_of_ink(),
        );
        assert!(
            (picture.ink() / (side * side) - 1.0).abs() < 0.01,
            "{side} {blur}: {}",
            picture.ink()
        );
        assert!(
            (x - 80.0 - side / 2.0).abs() < 0.1 && (y - 80.0 - side / 2.0).abs() < 0.1,
            "{x} {y}"
        );
        let moment: f64 = picture
            .greens()
            .map(|(column, _, ink)| ink * (column as f64 + 0.5 - x).powi(2))
            .sum();
        let added = moment / picture.ink() - (side * side - 1.0) / 12.0;
        assert!(
            (added - sigma * sigma).abs() <= 0.1 * sigma * sigma + 0.01,
            "{side} {blur}: {added}"
        );
    }
}

#[test]
fn a_shadow_fades_with_the_text_that_casts_it() {
    let layout = of_runs([square(4.0, [4.0, 4.0]).with_color(Color::rgba(255, 255, 255, 51))]);
    let item = Item::new(&layout).with_shadow([-4.0, 0.0], 0.0, RED_INK);
    let picture = gpu().draw_checked(uncorrected(), [12, 12], &[item]);
    assert_eq!(picture.at(2, 5), [51, 0, 0, 255]);
}

#[test]
fn the_outline_of_mono_text_is_crisp() {
    let mono = GlyphOptions::new().with_target(Target::Mono);
    let layout = lay_out(
        Text::new("Score")
            .with_size(12.0)
            .with_color(Color::WHITE)
            .with_options(mono),
    );
    let item = Item::new(&layout)
        .at(4.0, 4.0)
        .with_outline(1.0, RED_INK)
        .with_magnification(2);
    let picture = gpu().draw_checked(RenderOptions::new(), [90, 40], &[item]);
    assert!(picture.count(RED) > picture.count(WHITE));
    assert_eq!(
        picture.count(RED) + picture.count(WHITE) + picture.count(BLACK),
        90 * 40
    );
}

#[test]
fn backgrounds_lie_under_everything_and_decorations_get_effects() {
    let gpu = gpu();
    let blue = [0, 0, 255, 255];
    let style = Style::new()
        .with_background(Color::rgb(0, 0, 255))
        .with_underline(true);
    let layout = lay_out(
        Text::new("a      b")
            .with_size(40.0)
            .with_color(Color::WHITE)
            .with_style(style),
    );
    let item = Item::new(&layout).with_outline(2.0, RED_INK);
    let picture = gpu.draw_checked(RenderOptions::new(), [140, 60], &[item]);
    let mut column: Vec<_> = (0..60).map(|y| picture.at(60, y)).collect();
    assert_eq!(column.iter().filter(|&&pixel| pixel == RED).count(), 4);
    assert_eq!(
        column.iter().filter(|&&pixel| pixel != BLACK).count(),
        layout.height() as usize
    );
    column.dedup();
    assert_eq!(column, [blue, RED, WHITE, RED, blue, BLACK]);
}
