//! Scenes of custom glyphs.

use super::{app::*, glyphon::*};
use crate::{
    gpu::{
        DEPTH, GPU, Target,
        wgpu::{CompareFunction, DepthStencilState, TextureFormat},
    },
    picture::Picture,
};

const MASK: CustomGlyphId = 0;
const PICTURE: CustomGlyphId = 1;
const UNKNOWN: CustomGlyphId = 2;

/// Every pixel differs from its neighbours, and each subpixel position from the others.
fn rasterize(request: RasterizeCustomGlyphRequest) -> Option<RasterizedCustomGlyph> {
    let shift = (100.0 * request.x_bin.as_float() + 36.0 * request.y_bin.as_float()) as u16;
    let places = (0..request.height).flat_map(|y| (0..request.width).map(move |x| (x, y)));
    let level = |(x, y): (u16, u16)| (7 * x + 13 * y + shift) as u8;
    let (data, content_type) = match request.id {
        MASK => (places.map(level).collect(), ContentType::Mask),
        PICTURE => {
            let pixel = |(x, y)| [x as u8, 200, (5 * y) as u8, level((x, y)) | 128];
            (places.flat_map(pixel).collect(), ContentType::Color)
        }
        _ => return None,
    };
    Some(RasterizedCustomGlyph { data, content_type })
}

fn glyph(id: CustomGlyphId, [left, top, width, height]: [f32; 4]) -> CustomGlyph {
    CustomGlyph {
        id,
        left,
        top,
        width,
        height,
        ..Default::default()
    }
}

/// Two frames in each colour mode, and what was asked for.
pub fn custom_glyphs() -> (Vec<Picture>, Vec<String>) {
    let glyphs = [
        glyph(MASK, [0.0, 0.0, 30.0, 20.0]),
        glyph(MASK, [40.3, 0.6, 30.4, 20.5]),
        CustomGlyph {
            snap_to_physical_pixel: true,
            ..glyph(MASK, [80.6, 0.4, 31.0, 20.0])
        },
        CustomGlyph {
            color: Some(Color::rgba(0, 255, 90, 150)),
            ..glyph(MASK, [120.0, 0.0, 30.0, 20.0])
        },
        CustomGlyph {
            color: Some(Color::rgba(255, 0, 0, 90)),
            ..glyph(PICTURE, [160.0, 0.0, 30.0, 20.0])
        },
        glyph(PICTURE, [-20.7, 30.0, 560.0, 40.0]),
        glyph(MASK, [0.0, 75.0, 600.0, 1.0]),
        glyph(UNKNOWN, [200.0, 0.0, 30.0, 20.0]),
        glyph(MASK, [240.0, 0.0, 0.0, 20.0]),
    ];
    let (mut pictures, mut requests) = (Vec::new(), Vec::new());
    for (format, mode) in [
        (TextureFormat::Rgba8Unorm, ColorMode::Web),
        (TextureFormat::Rgba8UnormSrgb, ColorMode::Accurate),
    ] {
        let mut app = App::on(
            Target {
                format,
                ..Target::PLAIN
            },
            mode,
        );
        let (mut renderer, empty) = (app.renderer(None), app.plain(10.0, ""));
        for color in [ORANGE, BLUE] {
            let first = TextArea {
                custom_glyphs: &glyphs,
                ..colored(&empty, 10.0, 10.0, color)
            };
            let bounds = TextBounds {
                left: 20,
                top: 125,
                right: 500,
                bottom: 240,
            };
            let second = TextArea {
                scale: 1.5,
                top: 120.25,
                bounds,
                ..first.clone()
            };
            let logged = |request| {
                requests.push(format!("{request:?}"));
                rasterize(request)
            };
            let App {
                fonts,
                atlas,
                viewport,
                swash,
                ..
            } = &mut app;
            renderer
                .prepare_with_custom(
                    &GPU.0,
                    &GPU.1,
                    fonts,
                    atlas,
                    viewport,
                    [first, second],
                    swash,
                    logged,
                )
                .unwrap();
            pictures.push(app.render(&[&renderer]));
        }
    }
    (pictures, requests)
}

/// Custom glyphs among text: their order, and their depths.
pub fn custom_glyphs_with_text() -> Vec<Picture> {
    let mut app = App::on(
        Target {
            has_depth: true,
            ..Target::PLAIN
        },
        ColorMode::Web,
    );
    let mut renderer = app.renderer(Some(DepthStencilState {
        format: DEPTH,
        depth_write_enabled: Some(false),
        depth_compare: Some(CompareFunction::Less),
        stencil: Default::default(),
        bias: Default::default(),
    }));
    let text = app.plain(60.0, "██ over");
    let glyphs = [
        glyph(PICTURE, [20.0, 20.0, 200.0, 100.0]),
        CustomGlyph {
            metadata: 1,
            ..glyph(PICTURE, [300.0, 20.0, 100.0, 100.0])
        },
    ];
    let areas = [10.0, 50.0].map(|at| TextArea {
        custom_glyphs: &glyphs,
        ..area(&text, at, at)
    });
    let App {
        fonts,
        atlas,
        viewport,
        swash,
        ..
    } = &mut app;
    let depth = |metadata| metadata as f32 * 0.9;
    renderer
        .prepare_with_depth_and_custom(
            &GPU.0, &GPU.1, fonts, atlas, viewport, areas, swash, depth, rasterize,
        )
        .unwrap();
    vec![app.render(&[&renderer])]
}

/// A word, with nothing else that can be drawn and then alone. glyphon would panic.
#[allow(dead_code, reason = "it is run on one crate")]
pub fn bad_input() -> [Picture; 2] {
    let mut app = App::new();
    let (mut renderer, word) = (app.renderer(None), app.plain(30.0, "Sound"));
    let values = [f32::NAN, f32::INFINITY, -1e30, 1e30, 3e9];
    let mut areas = Vec::new();
    for value in values {
        areas.extend([
            area(&word, value, 0.0),
            area(&word, 0.0, value),
            TextArea {
                scale: value,
                ..area(&word, 0.0, 0.0)
            },
        ]);
    }
    areas.extend([0.0, -1.0].map(|scale| TextArea {
        scale,
        ..area(&word, 200.0, 200.0)
    }));
    let mut glyphs = Vec::from(values.map(|value| glyph(MASK, [value, value, 10.0, 10.0])));
    glyphs.extend(values.map(|value| glyph(PICTURE, [0.0, 0.0, value, value])));
    areas.push(TextArea {
        custom_glyphs: &glyphs,
        ..area(&word, 10.0, 10.0)
    });
    let too_few = |_| {
        Some(RasterizedCustomGlyph {
            data: vec![255; 7],
            content_type: ContentType::Color,
        })
    };
    let App {
        fonts,
        atlas,
        viewport,
        swash,
        ..
    } = &mut app;
    renderer
        .prepare_with_custom(
            &GPU.0, &GPU.1, fonts, atlas, viewport, areas, swash, too_few,
        )
        .unwrap();
    [
        app.render(&[&renderer]),
        app.show([area(&word, 10.0, 10.0)]),
    ]
}
