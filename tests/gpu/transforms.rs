//! Rotated, scaled and skewed text.

use std::f32::consts::FRAC_PI_2;

use gridfit::{Color, Direction, GlyphOptions, Hinting, Item, RenderOptions, Style, Target, Text};

use crate::harness::*;

#[test]
fn a_transformed_square_has_its_exact_area_and_place_and_a_sharp_edge() {
    let gpu = gpu();
    let (sin, cos) = 0.4_f32.sin_cos();
    for side in [30.0, 150.0] {
        let layout = of_runs([square(side, [0.0; 2])]);
        for [a, b, c, d] in [
            [cos, sin, -sin, cos],
            [1.0, 0.0, 0.6, 1.0],
            [-0.5, 0.2, 0.3, 1.2],
        ] {
            let item = Item::new(&layout).with_transform([a, b, c, d, 90.25, 10.0]);
            let picture = gpu.draw_checked(uncorrected(), [340, 240], &[item]);
            let area = f64::from((a * d - b * c).abs() * side * side);
            assert!(
                (picture.ink() / area - 1.0).abs() < 0.001,
                "{} against {area}",
                picture.ink()
            );
            let centre = [90.25 + (a + c) * side / 2.0, 10.0 + (b + d) * side / 2.0];
            assert!((0..2).all(|axis| {
                (picture.centre_of_ink()[axis] - f64::from(centre[axis])).abs() < 0.26
            }));
            // No more pixels are gray than the edges pass through, as more would be if resampled.
            let crossed = 2.0 * side * (a.abs() + b.abs() + c.abs() + d.abs()) + 4.0;
            assert!(340 * 240 - picture.count(WHITE) - picture.count(BLACK) <= crossed as usize);
        }
    }
}

#[test]
fn quarter_turns_keep_their_hinting() {
    let gpu = gpu();
    let mut renderer = gpu.renderer(RenderOptions::new());
    for (hinting, target) in [
        (Hinting::Vertical, Target::Gray),
        (Hinting::Full, Target::Gray),
        (Hinting::Full, Target::Mono),
    ] {
        let options = GlyphOptions::new()
            .with_hinting(hinting)
            .with_target(target);
        let layout = lay_out(
            Text::new("HELIFT")
                .with_size(13.0)
                .with_color(Color::WHITE)
                .with_options(options),
        );
        let upright = gpu.draw(&mut renderer, [64, 64], &[(&layout).into()]);
        let mut expected = upright.clone();
        for (turns, [x, y]) in [(1.0, [64.0, 0.0]), (2.0, [64.0, 64.0]), (3.0, [0.0, 64.0])] {
            expected = Picture::from_fn([64, 64], |x, y| expected.at(y, 63 - x));
            let item = Item::new(&layout).with_rotation(turns * FRAC_PI_2).at(x, y);
            gpu.draw(&mut renderer, [64, 64], &[item])
                .assert_near(&expected, 2);
        }
    }
}

#[test]
fn backgrounds_and_underlines_turn_with_their_text() {
    let gpu = gpu();
    let spaces = |style: Style| {
        lay_out(
            Text::new("\u{a0}\u{a0}\u{a0}\u{a0}")
                .with_size(60.0)
                .with_color(Color::WHITE)
                .with_style(style),
        )
    };
    for layout in [
        spaces(Style::new().with_background(Color::WHITE)),
        spaces(Style::new().with_underline(true)),
    ] {
        let level = gpu.draw_checked(uncorrected(), [160, 160], &[(&layout).into()]);
        let turned = gpu.draw_checked(
            uncorrected(),
            [160, 160],
            &[Item::new(&layout).with_rotation(0.5).at(60.0, 10.0)],
        );
        assert!(level.ink() > 100.0 && (turned.ink() / level.ink() - 1.0).abs() < 0.005);
        let ([x, y], (sin, cos)) = (level.centre_of_ink(), 0.5_f64.sin_cos());
        let expected = [60.0 + x * cos - y * sin, 10.0 + x * sin + y * cos];
        assert!((0..2).all(|axis| (turned.centre_of_ink()[axis] - expected[axis]).abs() < 0.1));
    }
}

#[test]
fn columns_and_their_sideways_glyphs_are_whole_wherever_the_edge_of_the_target_falls() {
    let gpu = gpu();
    let text = Text::new("Sideways text\n".repeat(40)).with_color(Color::WHITE);
    let layout = lay_out(text.with_direction(Direction::Vertical));
    let mut renderer = gpu.renderer(RenderOptions::new());
    for zoom in [1.0, 5.0] {
        let item = Item::new(&layout).with_zoom(zoom);
        let whole = gpu.draw_checked(RenderOptions::new(), [800, 200], &[item]);
        let part = gpu.draw(&mut renderer, [101, 77], &[item.at(-409.0, -23.0)]);
        part.assert_near(
            &Picture::from_fn([101, 77], |x, y| whole.at(x + 409, y + 23)),
            0,
        );
        assert!(part.ink() > 300.0);
    }
}
