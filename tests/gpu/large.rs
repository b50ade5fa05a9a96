//! The compute path, tiles, and the CPU's stand-in for them.

use gridfit::{
    Color, ErrorKind, Font, GlyphOptions, Hinting, Item, Rasterizer, RenderOptions, ScaledFont,
};

use crate::{
    harness::*,
    support::{FontBuilder, Glyph, off, on},
};

fn unhinted(font: &Font, size: f32) -> ScaledFont {
    ScaledFont::new(font, size, GlyphOptions::new().with_hinting(Hinting::None)).unwrap()
}

#[test]
fn the_compute_shader_agrees_with_the_cpu_to_one_level() {
    let gpu = gpu();
    let (mut renderer, mut rasterizer) =
        (gpu.renderer(RenderOptions::new()), Rasterizer::default());
    let overlapping = Glyph::rectangle(0, 0, 503, 507)
        .polygon(&[(0, 0), (0, 507), (503, 507), (503, 0)])
        .polygon(&[(100, 900), (900, 100), (900, 900), (100, 100)])
        .contour(&[on(0, 300), off(500, 1400), on(1000, 300), off(500, -300)]);
    let built = FontBuilder::new(1000).character('&', overlapping).open();
    let cases = [
        (font(), "@&gÅ%ç~_i", [5.0, 21.5, 300.0]),
        (font(), "@", [1000.0, 2500.0, 64.0]),
        (built, "&", [9.0, 77.7, 640.0]),
    ];
    for (font, characters, sizes) in cases {
        for (size, character) in sizes
            .into_iter()
            .flat_map(|size| characters.chars().map(move |c| (size, c)))
        {
            let (scaled, glyph) = (unhinted(&font, size), font.glyph(character).unwrap());
            let expected = rasterizer.image(&scaled, glyph).unwrap();
            let (frame, origin) = (
                [expected.width() + 4, expected.height() + 4],
                [2 - expected.left(), 2 + expected.top()],
            );
            let computed = renderer.coverage(&scaled, glyph).unwrap();
            Picture::of_glyph(&computed, frame, origin)
                .assert_near(&Picture::of_glyph(expected, frame, origin), 1);
        }
    }
    assert_eq!(
        renderer
            .coverage(&unhinted(&font(), 99.0), font().glyph(' ').unwrap())
            .unwrap()
            .width(),
        0
    );
}

#[test]
fn tiles_join_without_seams() {
    let (gpu, font) = (gpu(), font());
    let mut renderer = gpu.renderer(uncorrected());
    let layout = of_runs([one_glyph(&font, '@', 700.0, [0.0, 520.0])]);
    let picture = gpu.draw(&mut renderer, [700, 680], &[(&layout).into()]);
    let mut rasterizer = Rasterizer::default();
    let whole = rasterizer
        .image(&unhinted(&font, 700.0), font.glyph('@').unwrap())
        .unwrap();
    picture.assert_near(&Picture::of_glyph(whole, [700, 680], [0, 520]), 1);
    assert!(renderer.stats().computed > 20);
    assert_eq!(renderer.stats().rasterized, 0);
}

#[test]
fn only_visible_tiles_are_made_and_those_with_no_edge_take_no_room() {
    let gpu = gpu();
    let (mut renderer, layout) = (
        gpu.renderer(uncorrected()),
        of_runs([square(20_000.0, [0.0; 2])]),
    );
    let inside = gpu.draw(
        &mut renderer,
        [512, 512],
        &[Item::new(&layout).at(-9000.0, -9000.0)],
    );
    assert_eq!(inside.count(WHITE), 512 * 512);
    assert!(renderer.stats().images <= 25);
    assert_eq!(renderer.stats().atlas_bytes, 0);

    let hole = of_runs([one_glyph(&font(), 'O', 20_000.0, [-7600.0, 7500.0])]);
    assert_eq!(
        gpu.draw(&mut renderer, [512, 512], &[(&hole).into()])
            .count(BLACK),
        512 * 512
    );
    assert!((26..=50).contains(&renderer.stats().images));
    assert_eq!(renderer.stats().atlas_bytes, 0);
}

#[test]
fn text_does_not_jump_in_weight_or_position_at_the_hinting_limit() {
    let gpu = gpu();
    let limit = RenderOptions::new().hinting_limit();
    let layout = white("Sphinx of black quartz", 16.0);
    let [(hinted, before), (computed, after)] = [1.0, 1.000_01].map(|nudge| {
        let mut renderer = gpu.renderer(RenderOptions::new());
        let picture = gpu.draw(
            &mut renderer,
            [760, 90],
            &[Item::new(&layout).with_zoom(limit / 16.0 * nudge)],
        );
        (picture, renderer.stats())
    });
    assert_eq!((before.computed, after.rasterized), (0, 0));
    let ratio = computed.ink() / hinted.ink();
    assert!((ratio - 1.0).abs() < 0.03, "{ratio}");
    let [from, to] = [&hinted, &computed].map(Picture::centre_of_ink);
    assert!(
        (from[1] - to[1]).abs() < 0.5 && (from[0] - to[0]).abs() < 0.002 * from[0],
        "{from:?} {to:?}"
    );
}

#[test]
fn nothing_is_hinted_above_the_limit() {
    let (gpu, font) = (gpu(), font());
    let full = one_glyph(&font, 'E', 13.0, [1.0, 12.0])
        .with_options(GlyphOptions::new().with_hinting(Hinting::Full));
    let picture = gpu.draw_checked(
        uncorrected().with_hinting_limit(12.0),
        [12, 14],
        &[(&of_runs([full])).into()],
    );
    let mut rasterizer = Rasterizer::default();
    let image = rasterizer
        .image(&unhinted(&font, 13.0), font.glyph('E').unwrap())
        .unwrap();
    picture.assert_near(&Picture::of_glyph(image, [12, 14], [1, 12]), 1);
}

#[test]
fn a_device_with_webgl2_limits_draws_the_same_picture() {
    let gpu = gpu();
    let webgl = Device::new(
        wgpu::Features::empty(),
        wgpu::Limits::downlevel_webgl2_defaults(),
    );
    let options = RenderOptions::new().with_budget(1 << 20);
    let (mut with, mut without) = (gpu.renderer(options), webgl.renderer(options));
    assert!(with.uses_compute() && !without.uses_compute());
    let layout = white("Quartz & glyph", 16.0);
    let plain = Item::new(&layout);
    let effects = plain.with_outline(0.5, Color::rgb(255, 0, 0)).with_shadow(
        [1.0, 1.0],
        2.0,
        Color::rgb(0, 0, 255),
    );
    for item in [
        plain,
        plain.with_zoom(9.0).with_rotation(0.3),
        plain.with_zoom(300.0).at(-300.0, -1400.0),
        effects.with_zoom(8.0),
    ] {
        let picture = webgl.draw(&mut without, [600, 400], &[item]);
        picture.assert_near(&gpu.draw(&mut with, [600, 400], &[item]), 2);
        assert!(picture.ink() > 100.0);
    }
    assert!(with.stats().computed > 0 && without.stats().computed == 0);
    let refusal = without
        .coverage(&unhinted(&font(), 20.0), font().glyph('a').unwrap())
        .unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Gpu);
}

#[test]
fn a_page_zooms_from_12_to_20000_pixels_and_back_in_bounded_memory() {
    let (gpu, options) = (gpu(), RenderOptions::new());
    let (mut renderer, target, layout) =
        (gpu.renderer(options), gpu.target(1920, 1080), page(77, 260));
    let glyphs = || {
        layout
            .lines()
            .iter()
            .flat_map(|line| line.runs())
            .flat_map(|run| run.glyphs())
    };
    assert!(glyphs().count() >= 20_000);
    // A point on the edge of a stroke, so that there is something to see all the way.
    let focus = glyphs()
        .skip(10_100)
        .find(|glyph| Some(glyph.id) == font().glyph('O'))
        .unwrap();
    let focus = [focus.x + 2.0, focus.y - 1.0];

    let steps = 128;
    for (frame, step) in (0..=steps).chain((0..steps).rev()).enumerate() {
        let zoom = (20_000.0_f32 / 12.0).powf(step as f32 / steps as f32);
        let items = [Item::new(&layout)
            .with_zoom(zoom)
            .at(960.0 - focus[0] * zoom, 540.0 - focus[1] * zoom)];
        gpu.frame(&mut renderer, &target, &items);
        // An old texture lives on for a moment beside the new one, and both must fit 64 MiB.
        assert!(renderer.stats().atlas_bytes <= 32 << 20);
        if frame % 32 == 0 || frame % 50 == 25 {
            let picture = gpu.read(&target);
            picture.assert_near(&composite(options, [1920, 1080], Color::BLACK, &items), 2);
            assert!(
                picture.ink() > 50_000.0 && picture.count(BLACK) > 50_000,
                "frame {frame}"
            );
        }
    }
    let stats = renderer.stats();
    assert!(
        stats.computed > 5000 && stats.evicted > 5000 && stats.failed == 0,
        "{stats:?}"
    );
}
