//! Text on the pixel grid.

use gridfit::{
    Color, ErrorKind, GlyphOptions, Item, Rect, RenderOptions, Target, Text, TriangleViewport,
    Triangulator,
};

use crate::{engine::*, rasterizer::Blend};

#[test]
fn gray_text_is_within_two_levels_of_the_compositor_in_any_colour() {
    let layout = white(PANGRAM, 13.0);
    let grays = (60..200)
        .step_by(9)
        .map(|level| Color::rgb(level, level, level));
    let colors = [
        Color::BLACK,
        Color::WHITE,
        Color::rgb(255, 0, 0),
        Color::rgb(0, 170, 255),
    ];
    let items = Vec::from_iter(grays.chain(colors).zip(0_u8..).map(|(color, row)| {
        Item::new(&layout)
            .at(2.0, 16.0 * f32::from(row))
            .with_tint(color)
    }));
    let harsh = RenderOptions::new().with_gamma(1.0).with_contrast(1.0);
    for options in [RenderOptions::new(), uncorrected(), harsh] {
        for mut engine in both_engines(options) {
            for background in [Color::BLACK, Color::WHITE, Color::rgb(0, 255, 255)] {
                engine.check([360, 320], background, &items, 2);
            }
        }
    }
}

#[test]
fn pictures_bars_and_effects_match_the_compositor() {
    let layout = rich(22.0);
    let item = Item::new(&layout).at(9.0, 7.0);
    let outlined = item.with_outline(2.0, Color::rgb(120, 0, 0));
    for mut engine in both_engines(RenderOptions::new()) {
        for item in [
            item,
            item.with_tint(Color::rgb(40, 255, 90)),
            item.with_rotation(std::f32::consts::FRAC_PI_2)
                .at(60.0, 3.0),
            outlined,
            outlined.with_shadow([2.0, 3.0], 4.0, Color::rgba(0, 0, 0, 180)),
        ] {
            engine.check([300, 120], GRAY, &[item], 3);
        }
        // This blur is made coarsely, and magnified.
        let glow = item.with_shadow([0.0; 2], 30.0, Color::BLACK);
        engine.check([300, 120], GRAY, &[glow], 6);
    }
}

#[test]
fn large_text_has_no_seams_between_its_tiles() {
    let layout = white("&g", 16.0);
    let mut engine = Engine::new(RenderOptions::new());
    for (zoom, [x, y]) in [(20.0, [0.0, -30.0]), (900.0, [-1500.0, -9000.0])] {
        let item = Item::new(&layout).with_zoom(zoom).at(x, y);
        engine.check([480, 400], Color::BLACK, &[item], 2);
    }
}

#[test]
fn magnified_pixels_stay_square() {
    let layout = rich(11.0);
    let item = Item::new(&layout).with_magnification(5).at(-7.0, 3.0);
    let faded = item
        .with_outline(1.0, Color::BLACK)
        .with_tint(Color::rgba(255, 255, 255, 99));
    for mut engine in both_engines(RenderOptions::new()) {
        engine.check([560, 80], GRAY, &[item], 2);
        engine.check([560, 80], GRAY, &[faded], 3);
    }
}

#[test]
fn lcd_text_is_drawn_in_gray() {
    let text = Text::new(PANGRAM).with_color(Color::WHITE);
    let layout = lay_out(text.with_options(GlyphOptions::new().with_target(Target::Lcd)));
    let picture = Engine::new(RenderOptions::new()).draw([440, 24], &[(&layout).into()]);
    assert!(picture.ink() > 500.0);
    assert!(picture.pixels.iter().all(|&[r, g, b, _]| r == g && g == b));
}

#[test]
fn text_keeps_its_weight_where_the_engine_blends_in_linear_light() {
    let layout = white(PANGRAM, 13.0);
    for is_premultiplied in [false, true] {
        let blend = Blend {
            is_premultiplied,
            is_linear: true,
        };
        let mut engine = Engine::with_blend(RenderOptions::new(), blend);
        for (tint, background) in [(Color::WHITE, Color::BLACK), (Color::BLACK, Color::WHITE)] {
            let items = [Item::new(&layout).with_tint(tint)];
            // Near black, one level of alpha is many of sRGB.
            let picture = engine.check([360, 20], background, &items, 16);
            let expected = composite(RenderOptions::new(), [360, 20], background, &items);
            assert!((picture.ink() - expected.ink()).abs() < 10.0);
        }
    }
}

#[test]
fn only_clips_that_cut_something_start_a_range() {
    let layout = white("Cell", 14.0);
    let cells = |width: f32| {
        Vec::from_iter((0..10_u8).map(f32::from).map(|row| {
            let clip = Rect::new(2.0, 20.0 * row, width, 20.0);
            Item::new(&layout).at(4.0, 20.0 * row).with_clip(clip)
        }))
    };
    let mut engine = Engine::new(RenderOptions::new());
    assert_eq!(engine.skip([80, 200], &cells(70.0)).ranges().len(), 1);
    assert_eq!(engine.skip([80, 200], &cells(6.0)).ranges().len(), 10);
    engine.check([80, 200], GRAY, &cells(15.0), 2);
}

#[test]
fn ranges_fit_sixteen_bit_indices_and_small_batches() {
    let layout = white(&format!("{}\n", "x".repeat(200)).repeat(100), 4.0);
    for (limit, most) in [(usize::MAX, 16_383), (800, 800), (0, 1)] {
        let mut triangulator = Triangulator::new().with_max_quads(limit);
        let triangles = triangulator.prepare([900, 900], [&layout]).unwrap();
        assert_eq!(triangles.vertices().len(), 80_000);
        assert_eq!(triangles.ranges().len(), 20_000_usize.div_ceil(most));
        for range in triangles.ranges() {
            let last = range.indices.iter().max().copied().map(usize::from);
            assert!(last == Some(range.vertices.len() - 1) && range.vertices.len() <= 4 * most);
            assert!(triangles.vertices()[range.first_vertex..].starts_with(range.vertices));
            assert!(triangles.indices().starts_with(range.indices));
        }
    }
}

#[test]
fn a_target_scales_text_and_an_impossible_one_draws_nothing() {
    let (layout, mut triangulator) = (white("H", 16.0), Triangulator::new());
    let mut left = |target: TriangleViewport| {
        let triangles = triangulator.prepare(target, [Item::new(&layout).at(40.0, 0.0)]);
        triangles.map(|triangles| {
            triangles
                .vertices()
                .first()
                .map(|vertex| vertex.position[0])
        })
    };
    let target = TriangleViewport::new(200, 200);
    assert!(matches!(left(target), Ok(Some(40.0..43.0))));
    assert!(matches!(
        left(target.with_scale_factor(2.0)),
        Ok(Some(80.0..85.0))
    ));
    assert_eq!(left(target.with_scale_factor(f32::NAN)), Ok(None));
    assert_eq!(left([0, 200].into()), Ok(None));
    let error = left([u32::MAX, 1].into()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
}
