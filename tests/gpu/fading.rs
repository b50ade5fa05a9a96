//! An item fades as one picture, and one translucent colour covers each pixel once.

use gridfit::{
    Canvas, Color, Compositor, GlyphOptions, Item, Layout, Rect, RenderOptions, Style, Target, Text,
};

use crate::harness::*;

const SIZE: [u32; 2] = [260, 130];
const HALF: Color = Color::rgba(255, 255, 255, 128);

/// Halfway between a picture and its background.
fn halved(picture: &Picture, background: [u8; 4]) -> Picture {
    let mut faded = picture.clone();
    for (value, behind) in faded
        .pixels
        .as_flattened_mut()
        .iter_mut()
        .zip(background.iter().cycle())
    {
        *value = ((u32::from(*value) * 128 + u32::from(*behind) * 127 + 127) / 255) as u8;
    }
    faded
}

#[test]
fn an_outlined_number_at_half_alpha_has_the_right_levels() {
    let layout = white("1280", 44.0);
    let item = Item::new(&layout)
        .at(9.0, 9.0)
        .with_outline(4.0, Color::BLACK)
        .with_tint(HALF);
    let mut canvas = Canvas::new(140, 70, Color::rgb(153, 153, 153)).unwrap();
    Compositor::new().draw(&mut canvas, [item]).unwrap();
    let greens = || canvas.pixels().iter().skip(1).step_by(4);
    assert_eq!((greens().min(), greens().max()), (Some(&76), Some(&204)));
}

#[test]
fn a_faded_item_is_the_opaque_one_mixed_with_the_background() {
    let (gpu, options) = (gpu(), RenderOptions::new());
    let mut renderer = gpu.renderer(options);
    let marked = Style::new()
        .with_background(Color::rgb(0, 0, 200))
        .with_underline(true);
    let lcd = GlyphOptions::new().with_target(Target::Lcd);
    let layouts = [
        lay_out(
            Text::new("1280 gold")
                .with_size(44.0)
                .with_color(Color::WHITE)
                .with_span(2..6, marked),
        ),
        // Its lines overlap, also from one mesh to the next.
        lay_out(
            Text::new("WMjgÉ\n".repeat(20))
                .with_line_height(0.35)
                .with_color(Color::WHITE),
        ),
        lay_out(
            Text::new("Stripes")
                .with_options(lcd)
                .with_color(Color::WHITE),
        ),
        white("AV", 150.0),
    ];
    let slanted = [
        [0.008, 0.001, 0.0, 0.001],
        [0.0, -0.016, 0.0, 0.0],
        [0.0; 4],
        [-0.9, 0.8, 0.5, 1.0],
    ];
    for layout in &layouts {
        let item = Item::new(layout).at(9.0, 2.0).with_outline(3.0, RED_INK);
        let item = item.with_shadow([3.0, 3.0], 2.0, Color::rgb(0, 160, 0));
        for item in [
            item,
            item.with_magnification(2),
            item.with_rotation(0.2)
                .with_shadow([5.0, 5.0], 14.0, Color::rgb(0, 160, 0)),
            item.with_smooth(true).with_rotation(0.2).with_zoom(1.1),
            item.with_matrix(slanted),
        ] {
            let opaque = gpu.draw(&mut renderer, SIZE, &[item]);
            let before = renderer.stats().images;
            let faded = [item.with_tint(HALF)];
            let picture = gpu.draw(&mut renderer, SIZE, &faded);
            picture.assert_near(&halved(&opaque, BLACK), 3);
            picture.assert_near(&composite(options, SIZE, Color::BLACK, &faded), 2);
            assert!(opaque.ink() > 40.0 && renderer.stats().images == before);
        }
    }
}

#[test]
fn translucent_arabic_has_no_seams() {
    let gpu = gpu();
    let arabic = |color| lay_out(Text::new("مستشفى السلام").with_size(36.0).with_color(color));
    let [opaque, translucent] = [Color::WHITE, HALF]
        .map(|color| gpu.draw_checked(RenderOptions::new(), SIZE, &[(&arabic(color)).into()]));
    assert!(opaque.count(WHITE) > 500);
    translucent.assert_near(&halved(&opaque, BLACK), 1);
}

#[test]
fn translucent_outlines_shadows_and_selections_are_no_darker_where_they_overlap() {
    let gpu = gpu();
    let layout = lay_out(Text::new("MMWM").with_size(40.0));
    let item = Item::new(&layout).at(12.0, 12.0);
    let rects = [
        Rect::new(0.0, 0.0, 30.0, 30.0),
        Rect::new(20.0, 20.0, 30.0, 30.0),
    ];
    let selection = Layout::from_rects(rects, HALF, 1.0).unwrap();
    for item in [
        item.with_outline(8.0, HALF),
        item.with_outline(8.0, Color::BLACK)
            .with_shadow([0.0, 60.0], 3.0, HALF),
        Item::new(&selection),
    ] {
        let picture = gpu.draw_checked(RenderOptions::new(), SIZE, &[item]);
        assert_eq!(picture.pixels.iter().map(|pixel| pixel[1]).max(), Some(128));
        assert!(picture.count([128, 128, 128, 255]) > 1000);
    }
}

#[test]
fn transparent_text_with_an_outline_is_a_ring() {
    let gpu = gpu();
    for (alpha, inside) in [(0, BLACK), (51, [51, 51, 51, 255])] {
        let layout =
            of_runs([square(6.0, [4.0, 4.0]).with_color(Color::rgba(255, 255, 255, alpha))]);
        let item = Item::new(&layout).with_outline(2.0, RED_INK);
        for item in [item, item.with_smooth(true)] {
            let picture = gpu.draw_checked(uncorrected(), [14, 14], &[item]);
            assert_eq!(
                [1, 2, 3, 4, 9, 10, 12].map(|x| picture.at(x, 7)),
                [BLACK, RED, RED, inside, inside, RED, BLACK]
            );
        }
    }
}

#[test]
fn a_fade_does_its_work_once_and_keeps_the_one_draw() {
    let gpu = gpu();
    let (mut renderer, target) = (
        gpu.renderer(RenderOptions::new()),
        gpu.target(SIZE[0], SIZE[1]),
    );
    let layouts = Vec::from_iter((0..200).map(|number| white(&format!("{number}"), 14.0)));
    let mut stats = Vec::new();
    for alpha in [255, 254, 200, 90, 1] {
        let items = layouts.iter().map(|layout| {
            Item::new(layout)
                .with_outline(2.0, Color::BLACK)
                .with_tint(Color::rgba(255, 255, 255, alpha))
        });
        let batch = renderer.prepare(&target, items).unwrap();
        assert_eq!(batch.draws(), 1);
        let now = renderer.stats();
        stats.push((now.images, now.placed, now.retained_bytes));
    }
    assert_eq!((stats[0].0, stats[0].1), (stats[1].0, stats[1].1));
    assert!(stats[1..].iter().all(|later| *later == stats[1]));
}

#[test]
fn a_heap_of_marks_fades_in_bounded_memory() {
    let (gpu, layout) = (gpu(), of_runs([(); 2000].map(|()| square(6.0, [1.0, 1.0]))));
    let mut renderer = gpu.renderer(uncorrected());
    let picture = gpu.draw(&mut renderer, [8, 8], &[Item::new(&layout).with_tint(HALF)]);
    assert!(picture.at(3, 3)[1] >= 128 && renderer.stats().retained_bytes < 2000 * 200);
}
