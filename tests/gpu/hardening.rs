//! Bad values give an error or draw nothing. The device panics at any validation error.

use crate::harness::wgpu::{CompareFunction, TextureFormat};
use gridfit::{
    BillboardSize, Canvas, Color, Compositor, ErrorKind, Glyph, GlyphId, GlyphRun, Item, Layout,
    Rect, RenderOptions, Style, Text,
};

use crate::{harness::*, support::Random};

const SIZE: [u32; 2] = [64, 48];
const NOT_FINITE: [f32; 3] = [f32::NAN, f32::INFINITY, f32::NEG_INFINITY];

fn decorated() -> Layout {
    let style = Style::new()
        .with_background(Color::rgb(0, 0, 255))
        .with_underline(true);
    lay_out(Text::new("Og").with_color(Color::WHITE).with_style(style))
}

#[test]
fn an_item_with_an_impossible_value_draws_nothing_and_spoils_no_other() {
    let gpu = gpu();
    let (mut renderer, layout, empty) = (
        gpu.renderer(RenderOptions::new()),
        decorated(),
        white("", 16.0),
    );
    let item = Item::new(&layout).at(30.0, 20.0);
    let mut items = vec![
        Item::new(&empty),
        item.with_zoom(0.0),
        item.with_transform([1.0, 2.0, 2.0, 4.0, 0.0, 0.0]),
        item.with_matrix([[0.0; 4]; 4]),
        item.with_magnification(0),
        item.with_magnification(u32::MAX),
        item.with_depth(-1.0),
        item.with_clip(Rect::new(0.0, 0.0, f32::NAN, 99.0)),
        item.with_clip(Rect::new(0.0, 0.0, 99.0, f32::NEG_INFINITY)),
        item.with_clip(Rect::new(60.0, 40.0, -50.0, -50.0)),
        item.with_outline(-1.0, Color::WHITE),
        item.with_shadow([0.0; 2], -1.0, Color::WHITE),
    ];
    for bad in NOT_FINITE.into_iter().chain([f32::MAX, f32::MIN]) {
        items.extend([
            item.at(bad, 0.0),
            item.at(0.0, bad),
            item.with_zoom(bad),
            item.with_depth(bad),
        ]);
        items.extend([
            item.with_transform([1.0, 0.0, 0.0, 1.0, bad, 0.0]),
            item.with_clip(Rect::new(bad, 0.0, 9.0, 9.0)),
        ]);
    }
    for bad in NOT_FINITE {
        items.extend([
            item.with_rotation(bad),
            item.with_matrix([[bad; 4]; 4]),
            item.with_outline(bad, Color::WHITE),
        ]);
        items.extend([
            item.with_shadow([bad, 0.0], 0.0, Color::WHITE),
            item.with_shadow([0.0; 2], bad, Color::WHITE),
            item.with_depth_bias(bad),
            item.with_smooth(true).at(bad, 0.0),
            item.with_billboard([[bad; 4]; 4], [0.0; 3], BillboardSize::Screen),
        ]);
        // Flat text does not use the third column, but it is part of the item all the same.
        let mut ortho = [[0.0; 4], [0.0; 4], [bad; 4], [-1.0, 1.0, 0.0, 1.0]];
        (ortho[0][0], ortho[1][1]) = (2.0 / 64.0, -2.0 / 48.0);
        items.push(item.with_matrix(ortho));
    }
    let good = Item::new(&layout);
    let expected = gpu.draw(&mut renderer, SIZE, &[good]);
    items.push(good);
    gpu.draw_checked(RenderOptions::new(), SIZE, &items)
        .assert_near(&expected, 0);
}

#[test]
fn a_blur_of_any_width_takes_little_memory() {
    let (gpu, layout) = (gpu(), decorated());
    let mut renderer = gpu.renderer(RenderOptions::new());
    let item = Item::new(&layout);
    let bare = gpu.draw(&mut renderer, SIZE, &[item]);
    for power in 4..=38 {
        let blurred = item.with_shadow([0.0; 2], 10.0_f32.powi(power), Color::WHITE);
        let picture = gpu.draw(&mut renderer, SIZE, &[blurred]);
        // So wide a shadow is too faint to see, and past 2²⁹ pixels the item is out of range.
        match power {
            ..=8 => picture.assert_near(&bare, 0),
            _ => assert_eq!(picture.ink(), 0.0, "{power}"),
        }
    }
    assert!(renderer.stats().atlas_bytes <= 1 << 20);
}

#[test]
fn random_extreme_values_never_panic_hang_or_harm_the_renderer() {
    const VALUES: [f32; 16] = [
        0.0,
        1.0,
        -1.0,
        0.5,
        3.0,
        1e-3,
        1e-9,
        1e-38,
        40.0,
        700.0,
        -2e4,
        1e6,
        4e8,
        -3e9,
        1e20,
        f32::MAX,
    ];
    let (gpu, options) = (gpu(), RenderOptions::new().with_budget(1 << 20));
    let (mut renderer, mut compositor) = (gpu.renderer(options), Compositor::with_options(options));
    let (layout, target, mut random) = (decorated(), gpu.target(SIZE[0], SIZE[1]), Random(11));
    for _ in 0..1500 {
        let (mut item, mut viewport) = (Item::new(&layout), Viewport::from(&target));
        for _ in 0..1 + random.below(3) {
            let choice = random.below(13);
            let mut value = || VALUES[random.below(VALUES.len())];
            match choice {
                0 => item = item.at(value(), value()),
                1 => item = item.with_zoom(value()),
                2 => item = item.with_transform(std::array::from_fn(|_| value())),
                3 => {
                    item =
                        item.with_matrix(std::array::from_fn(|_| std::array::from_fn(|_| value())))
                }
                4 => item = item.with_outline(value(), Color::WHITE),
                5 => item = item.with_shadow([value(), value()], value(), Color::WHITE),
                6 => item = item.with_clip(Rect::new(value(), value(), value(), value())),
                7 => {
                    item = item
                        .with_magnification(value() as u32)
                        .with_rotation(value())
                }
                8 | 9 => item = item.with_smooth(true),
                10 => item = item.with_tint(Color::rgba(255, 255, 255, 99)),
                11 => {
                    let (camera, size) = (
                        std::array::from_fn(|_| std::array::from_fn(|_| value())),
                        BillboardSize::World(value()),
                    );
                    item = item.with_billboard(camera, [value(), value(), value()], size)
                }
                _ => viewport = viewport.with_scale_factor(value()),
            }
        }
        let mut canvas = Canvas::new(SIZE[0], SIZE[1], Color::BLACK).unwrap();
        renderer.warm(viewport, [item]).unwrap();
        compositor.draw(&mut canvas, [item]).unwrap();
        gpu.pass(&target, Color::BLACK, |pass| {
            renderer.prepare(viewport, [item]).unwrap().draw(pass)
        });
    }
    let items = [Item::new(&layout)];
    gpu.draw(&mut renderer, SIZE, &items)
        .assert_near(&composite(options, SIZE, Color::BLACK, &items), 2);
}

#[test]
fn an_empty_viewport_or_an_impossible_scale_factor_gives_an_empty_batch() {
    let gpu = gpu();
    let (mut renderer, layout) = (gpu.renderer(RenderOptions::new()), decorated());
    let scaled = NOT_FINITE
        .into_iter()
        .chain([0.0, -1.0, 1e30])
        .map(|scale| Viewport::new(PLAIN, 9, 9).with_scale_factor(scale));
    for viewport in scaled.chain([Viewport::new(PLAIN, 0, 0), Viewport::new(PLAIN, 9, 0)]) {
        let item = Item::new(&layout).at(-5.0, -5.0).with_rotation(3.0);
        assert!(
            renderer
                .prepare(viewport, [item, Item::new(&layout)])
                .unwrap()
                .is_empty(),
            "{viewport:?}"
        );
    }
    renderer
        .warm(Viewport::new(PLAIN, 9, 9), [&layout])
        .unwrap();
    let mut shows_page = |scale| {
        let viewport = Viewport::new(PLAIN, 9, 9).with_scale_factor(scale);
        let batch = renderer.prepare_page(viewport, 0, Rect::new(-9.0, -9.0, 18.0, 18.0));
        !batch.unwrap().is_empty()
    };
    assert_eq!(
        [1.0, 0.0, -1.0, f32::NAN].map(&mut shows_page),
        [true, false, false, false]
    );
    Compositor::new()
        .draw(&mut Canvas::new(0, 7, Color::BLACK).unwrap(), [&layout])
        .unwrap();
    assert_eq!(
        Canvas::new(u32::MAX, 1, Color::BLACK).unwrap_err().kind(),
        ErrorKind::LimitExceeded
    );
    assert_eq!(
        Canvas::new(1 << 19, 1 << 19, Color::BLACK)
            .unwrap_err()
            .kind(),
        ErrorKind::LimitExceeded
    );
}

#[test]
fn a_viewport_that_cannot_be_drawn_to_is_an_error_that_says_why() {
    let gpu = gpu();
    let (mut renderer, layout) = (gpu.renderer(RenderOptions::new()), decorated());
    let of = |format| Viewport::new(format, 9, 9);
    for (viewport, cause) in [
        (Viewport::new(PLAIN, u32::MAX, 9), "4294967295 by 9"),
        (of(TextureFormat::Rgba8Uint), "blended into Rgba8Uint"),
        (of(TextureFormat::Rgba32Float), "blended into Rgba32Float"),
        (of(TextureFormat::Depth32Float), "blended into Depth32Float"),
        (of(TextureFormat::Bc1RgbaUnorm), "render to Bc1RgbaUnorm"),
        (of(PLAIN).with_samples(0), "0 samples"),
        (of(PLAIN).with_samples(3), "3 samples"),
        (
            of(PLAIN).with_depth(PLAIN, CompareFunction::Less),
            "not a depth",
        ),
    ] {
        let message = renderer
            .prepare(viewport, [&layout])
            .unwrap_err()
            .to_string();
        assert!(message.contains(cause), "{message}");
    }
    let stencil = of(PLAIN).with_depth(TextureFormat::Stencil8, CompareFunction::Less);
    assert!(!renderer.prepare(stencil, [&layout]).unwrap().is_empty());
}

#[test]
fn one_bad_glyph_does_not_spoil_a_frame() {
    let (gpu, font) = (gpu(), font());
    for size in [20.0, 80.0] {
        let run = |ids: &[GlyphId]| {
            let glyphs = ids.iter().map(|&id| Glyph::new(id, 2.0, 40.0)).collect();
            of_runs([GlyphRun::new(&font, size, glyphs).with_color(Color::WHITE)])
        };
        let (mut renderer, good) = (gpu.renderer(RenderOptions::new()), font.glyph('a').unwrap());
        let expected = gpu.draw(&mut renderer, SIZE, &[(&run(&[good])).into()]);
        let mixed = run(&[GlyphId(font.glyph_count()), good, GlyphId(u32::MAX)]);
        gpu.draw(&mut renderer, SIZE, &[(&mixed).into()])
            .assert_near(&expected, 0);
        assert_eq!(renderer.stats().failed, 2);
    }
}

#[test]
fn options_are_brought_into_range() {
    let options = RenderOptions::new()
        .with_budget(0)
        .with_gamma(f32::NAN)
        .with_contrast(-3.0)
        .with_hinting_limit(f32::INFINITY);
    assert_eq!(
        (
            options.budget(),
            options.gamma(),
            options.contrast(),
            options.hinting_limit()
        ),
        (65_536, 2.3, 0.0, 1024.0)
    );
    let picture = gpu().draw_checked(
        options.with_budget(usize::MAX),
        SIZE,
        &[(&decorated()).into()],
    );
    assert!(picture.ink() > 30.0);
}

#[test]
fn renderers_and_batches_can_go_to_other_threads() {
    fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(Renderer, Batch, Compositor, Canvas, Item)>();
    let gpu = gpu();
    let (mut renderer, target, layout) = (
        gpu.renderer(uncorrected()),
        gpu.target(4, 4),
        of_runs([square(4.0, [0.0; 2])]),
    );
    let viewport = Viewport::from(&target);
    let batch = std::thread::spawn(move || renderer.prepare(viewport, [&layout]))
        .join()
        .unwrap()
        .unwrap();
    assert_eq!(gpu.show(&target, Color::BLACK, &[&batch]).count(WHITE), 16);
}
