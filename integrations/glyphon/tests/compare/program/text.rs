//! Scenes of glyphs: their places, shapes and colours.

use super::{
    app::*,
    glyphon::{cosmic_text::CacheKeyFlags, *},
};
use crate::{
    gpu::{Target, wgpu::TextureFormat},
    picture::Picture,
};

/// One glyph in each square of 40 pixels, at many fractions of a pixel and several scales.
pub fn grid() -> Vec<Picture> {
    let mut app = App::new();
    let buffers = ["H", "o", "x\u{301}", "+", "ש"].map(|text| app.plain(13.0, text));
    let areas = (0..128).map(|index| {
        let (left, top) = ((index % 16 * 40 + 8) as f32, (index / 16 * 40 + 2) as f32);
        let fraction = |step: f32| (index as f32 * step).fract();
        TextArea {
            scale: [1.0, 1.25, 1.5, 1.75][index % 4],
            ..area(
                &buffers[index % 5],
                left + fraction(0.13),
                top + fraction(0.37),
            )
        }
    });
    vec![app.show(areas)]
}

pub fn sizes_and_scales() -> Vec<Picture> {
    let mut app = App::new();
    let (prose, large) = (app.plain(12.0, PROSE), app.plain(150.0, "Rag"));
    let scales = [
        (1.0, -4.6),
        (1.25, 14.5),
        (1.5, 36.0),
        (2.0, 62.7),
        (3.0, 92.2),
    ];
    let lines = scales.map(|(scale, top)| TextArea {
        scale,
        ..area(&prose, top / 3.0 - 2.0, top)
    });
    let huge = TextArea {
        scale: 2.5,
        ..colored(&large, 330.4, 60.0, BLUE)
    };
    vec![app.show(lines.into_iter().chain([area(&large, 10.3, 130.0), huge]))]
}

/// Solid blocks, whose edges are those of the bounds.
pub fn bounds() -> Vec<Picture> {
    let mut app = App::new();
    let block = app.plain(400.0, "█");
    let edges = [
        [10, 20, 110, 70],
        [-50, 100, 33, 151],
        [600, 290, 900, 900],
        [200, 90, 150, 95],
        [300, 7, 301, 8],
    ];
    let areas = edges.map(|[left, top, right, bottom]| TextArea {
        bounds: TextBounds {
            left,
            top,
            right,
            bottom,
        },
        ..colored(&block, left as f32 - 30.5, top as f32 - 150.0, ORANGE)
    });
    vec![app.show(areas)]
}

pub fn clipped_and_scrolled() -> Vec<Picture> {
    let mut app = App::new();
    let lines = String::from_iter((0..300).map(|line| format!("{line} {PROSE}\n")));
    let mut buffer = app.plain(15.0, &lines);
    let whole = buffer.clone();
    buffer.set_size(Some(280.0), Some(250.0));
    buffer.set_scroll(cosmic_text::Scroll::new(40, 7.5, 0.0));
    buffer.shape_until_scroll(&mut app.fonts, false);
    let bounds = TextBounds {
        left: 25,
        top: 31,
        right: 301,
        bottom: 283,
    };
    vec![app.show([
        TextArea {
            bounds,
            ..area(&whole, 10.0, -3000.0)
        },
        area(&buffer, 340.0, 30.0),
    ])]
}

pub fn weights() -> Vec<Picture> {
    let mut app = App::new();
    let at = |weight| ("ijkl ", family("Cantarell").weight(Weight(weight)));
    let variable = app.rich(90.0, &[100, 400, 650, 900].map(at));
    let bold = ("bold", sans().weight(Weight::BOLD).color(ORANGE));
    let fixed = app.rich(40.0, &[("regular ", sans()), bold]);
    vec![app.show([area(&variable, 10.0, 10.0), area(&fixed, 10.0, 200.0)])]
}

pub fn flags() -> Vec<Picture> {
    use CacheKeyFlags as Flags;
    let mut app = App::new();
    let flagged = |flags| sans().cache_key_flags(flags);
    let lines = [
        (12.0, sans().style(Style::Italic), 0.0),
        (16.0, flagged(Flags::FAKE_ITALIC), 20.0),
        (24.0, flagged(Flags::FAKE_ITALIC), 44.0),
        (17.0, flagged(Flags::DISABLE_HINTING), 80.0),
        (17.0, flagged(Flags::PIXEL_FONT), 104.0),
        (140.0, flagged(Flags::FAKE_ITALIC), 130.0),
    ];
    let lines = lines.map(|(size, attrs, top)| (app.rich(size, &[(PROSE, attrs)]), top));
    vec![app.show(lines.iter().map(|(buffer, top)| area(buffer, 10.6, *top)))]
}

/// A bitmap and a glyph of layers, upright and among italics, each in a square of 160 pixels.
pub fn emoji() -> Vec<Picture> {
    let mut app = App::new();
    let kinds = [
        ("\u{270d}", "noto_handwriting-sbix"),
        ("\u{f0e00}", "COLRv1 Static Test Glyphs"),
    ];
    let mut show = |(text, name)| {
        let buffers = Vec::from_iter((0..8).map(|index| {
            let flags = [CacheKeyFlags::empty(), CacheKeyFlags::FAKE_ITALIC][index / 4];
            app.rich(
                [16.0, 20.0, 45.0, 100.0][index % 4],
                &[(text, family(name).cache_key_flags(flags))],
            )
        }));
        app.show(buffers.iter().enumerate().map(|(index, buffer)| {
            let (left, top) = ((index % 4 * 160) as f32, (index / 4 * 160) as f32);
            colored(buffer, left + 5.6 + 0.2 * index as f32, top + 5.0, BLUE)
        }))
    };
    kinds.map(&mut show).into()
}

/// Each mode on each kind of format.
pub fn color_modes() -> Vec<Picture> {
    let formats = [TextureFormat::Rgba8Unorm, TextureFormat::Rgba8UnormSrgb];
    let show = |format, mode| {
        let mut app = App::on(
            Target {
                format,
                ..Target::PLAIN
            },
            mode,
        );
        let emoji = ("\u{270d}", family("noto_handwriting-sbix"));
        let text = app.rich(109.0, &[("  Ink ", sans()), emoji]);
        let (block, veil) = (app.plain(100.0, "█"), Color::rgba(40, 200, 90, 128));
        app.show([
            colored(&text, 10.0, 10.0, ORANGE),
            colored(&block, 10.0, 120.0, BLUE),
            colored(&block, 40.0, 140.0, veil),
            colored(&block, 60.0, 160.0, veil),
        ])
    };
    let both = |format| [ColorMode::Accurate, ColorMode::Web].map(|mode| show(format, mode));
    formats.into_iter().flat_map(both).collect()
}
