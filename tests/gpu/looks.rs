//! Gradients, and the outlines, shadows and glows of spans.

use std::f32::consts::FRAC_PI_2;

use gridfit::{
    Color, ErrorKind, Fonts, Gradient, GradientScope, Item, Layout, Markup, Style, Text,
};

use crate::{
    harness::*,
    support::{self, FontBuilder},
};

const SIZE: [u32; 2] = [200, 120];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];

/// Each `#` is a square of 20 pixels that fills its advance and its line.
fn squares(text: Text) -> Layout {
    let square = support::Glyph::rectangle(0, 0, 1000, 1000).advance(1000);
    let space = support::Glyph::blank().advance(1000);
    let font = FontBuilder::new(1000)
        .line(1000, 0, 0)
        .character('#', square)
        .character(' ', space);
    Fonts::from(font.open())
        .layout(&text.with_size(20.0))
        .unwrap()
}

fn marked(source: &str) -> Layout {
    squares(
        Markup::new()
            .parse(source)
            .unwrap()
            .with_color(Color::WHITE),
    )
}

#[test]
fn a_gradient_runs_across_a_glyph_a_line_or_the_whole_text() {
    let gpu = gpu();
    let gradient = Gradient::new(Color::BLACK, Color::WHITE);
    type Share = fn(f32, f32) -> f32;
    let cases: [(Gradient, Share); 5] = [
        (gradient, |x, _| x / 80.0),
        (gradient.with_angle(FRAC_PI_2), |_, y| y / 40.0),
        (gradient.with_angle(FRAC_PI_2 / 2.0), |x, y| {
            x / 160.0 + y / 80.0
        }),
        (gradient.with_scope(GradientScope::Line), |x, y| {
            x / if y < 20.0 { 80.0 } else { 40.0 }
        }),
        (gradient.with_scope(GradientScope::Glyph), |x, _| {
            x % 20.0 / 20.0
        }),
    ];
    for (gradient, share) in cases {
        let layout =
            squares(Text::new("####\n##").with_style(Style::new().with_gradient(gradient)));
        let expected = |zoom: f32| {
            Picture::from_fn([400, 200], move |x, y| {
                let [x, y] = [x, y].map(|at| (at as f32 + 0.5) / zoom);
                let is_inside = x < 80.0 && y < 20.0 || x < 40.0 && y < 40.0;
                let level = if is_inside {
                    (255.0 * share(x, y)).round() as u8
                } else {
                    0
                };
                [level, level, level, 255]
            })
        };
        let item = Item::new(&layout);
        for (item, zoom) in [
            (item, 1.0),
            (item.with_smooth(true), 1.0),
            (item.with_zoom(5.0), 5.0),
        ] {
            gpu.draw_checked(uncorrected(), [400, 200], &[item])
                .assert_near(&expected(zoom), 1);
        }
    }
}

#[test]
fn a_spans_gradient_keeps_to_its_span_and_gives_way_to_a_colour() {
    let gpu = gpu();
    let layout = marked(
        "#<gradient=red,blue>#<outline=1,black>#</outline></gradient><gradient=red,blue><color=lime>#",
    );
    let picture = gpu.draw_checked(uncorrected(), SIZE, &[(&layout).into()]);
    assert_eq!(
        [10, 20, 40, 59, 70].map(|x| picture.at(x, 10)),
        [
            WHITE,
            [252, 0, 3, 255],
            [124, 0, 131, 255],
            [3, 0, 252, 255],
            GREEN
        ]
    );
    let hovered = layout
        .restyled(1..2, &Style::new().with_color(Color::WHITE))
        .unwrap();
    let hovered = gpu.draw_checked(uncorrected(), SIZE, &[(&hovered).into()]);
    assert_eq!(
        [hovered.at(30, 10), hovered.at(40, 10)],
        [WHITE, picture.at(40, 10)]
    );
}

#[test]
fn outlines_of_a_span_and_of_the_item_lie_widest_lowest() {
    let gpu = gpu();
    let layout = marked("<outline=6,blue><outline=2,red>##</outline></outline>  #");
    let item = Item::new(&layout)
        .at(20.0, 20.0)
        .with_outline(4.0, Color::rgb(0, 255, 0));
    let picture = gpu.draw_checked(uncorrected(), SIZE, &[item]);
    let column = |x: usize| Vec::from_iter((13..21).map(|y| picture.at(x, y)));
    assert_eq!(
        column(40),
        [BLACK, BLUE, BLUE, GREEN, GREEN, RED, RED, WHITE]
    );
    assert_eq!(
        column(110),
        [BLACK, BLACK, BLACK, GREEN, GREEN, GREEN, GREEN, WHITE]
    );
    assert_eq!(layout.overhang(), 6.0);
}

#[test]
fn a_span_has_its_own_shadow_and_a_glow_that_dies_away() {
    let gpu = gpu();
    let layout = marked("<shadow=0,40,0,red>#</shadow> #  <glow=12,lime>#");
    let item =
        Item::new(&layout)
            .at(20.0, 20.0)
            .with_shadow([0.0, 70.0], 0.0, Color::rgb(0, 0, 255));
    let picture = gpu.draw_checked(uncorrected(), SIZE, &[item]);
    assert_eq!(
        [(30, 70), (30, 100), (70, 70), (70, 100)].map(|(x, y)| picture.at(x, y)),
        [RED, BLACK, BLACK, BLUE]
    );
    let glow = [140, 143, 147, 156].map(|x| picture.at(x, 30)[1]);
    assert!(
        glow[0] > 160 && glow[0] > glow[1] && glow[1] > glow[2] && glow[3] == 0,
        "{glow:?}"
    );
    // The glyph is out of view, and its shadow is not.
    let above = gpu.draw_checked(uncorrected(), SIZE, &[Item::new(&layout).at(0.0, -45.0)]);
    assert_eq!(above.count(RED), 20 * 15);
}

#[test]
fn a_look_out_of_range_is_an_error_that_names_it() {
    for (style, cause) in [
        (
            Style::new().with_outline(-1.0, Color::BLACK),
            "width of an outline",
        ),
        (
            Style::new().with_shadow([f32::NAN, 0.0], 0.0, Color::BLACK),
            "offset of a shadow",
        ),
        (
            Style::new().with_glow(1e9, Color::BLACK),
            "radius of a glow",
        ),
    ] {
        let error = Fonts::from(font())
            .layout(&Text::new("x").with_style(style))
            .unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidArgument && error.to_string().contains(cause),
            "{error}"
        );
    }
    for source in [
        "<gradient=red>x",
        "<outline=999>x",
        "<glow=1,2>x",
        "<shadow=1,1,-1>x",
        "<gradient=red,blue,word>x",
    ] {
        assert!(Markup::new().parse(source).is_err(), "{source}");
    }
}

#[test]
fn a_gradient_is_one_ramp_for_each_span_that_sets_it() {
    let gpu = gpu();
    let reds = |source| {
        let picture = gpu.draw_checked(uncorrected(), SIZE, &[(&marked(source)).into()]);
        [0, 40, 79].map(|x| picture.at(x, 10)[0])
    };
    assert_eq!(
        reds("<gradient=red,blue>#<color=lime>#</color>##"),
        [253, 126, 2]
    );
    assert_eq!(
        reds("<gradient=red,blue>##</gradient><gradient=red,blue>##"),
        [252, 252, 3]
    );
}
