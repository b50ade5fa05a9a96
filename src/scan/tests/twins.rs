//! Two ways to the same pixels: in parts or whole, and quickly or plainly.

use fearless_simd::Level;

use super::{gray, polygons, tangle};
use crate::{
    font::{Font, GlyphId},
    random::Random,
    raster::{GlyphOptions, Rasterizer, ScaledFont},
    scan::{Converter, Path, Window},
};

#[test]
fn strips_of_a_large_image_join_up() {
    let mut random = Random(9);
    for _ in 0..4 {
        let mut path = polygons(&[&[[0.0, 0.0], [0.5, 900.0], [1001.0, 0.25]]]);
        path.move_to([300.0, 20.0]);
        let mut point = || {
            [
                random.below(4000) as f64 / 4.0,
                random.below(3600) as f64 / 4.0,
            ]
        };
        (0..3).for_each(|_| path.quad_to(point(), point()));
        path.close();
        let (whole, pixels) = gray(&path);
        let (mut converter, mut band) = (Converter::default(), Vec::new());
        let curves = converter.boundary(&path).unwrap().to_vec();
        // Bands this low are filled in one go.
        for (number, rows) in pixels.chunks(100 * whole.width as usize).enumerate() {
            let (top, height) = (
                whole.top - 100 * number as i32,
                rows.len() as u32 / whole.width,
            );
            converter.cover(
                &curves,
                Window {
                    top,
                    height,
                    ..whole
                },
                &mut band,
            );
            assert_eq!(band.len(), rows.len());
            assert!(rows.iter().zip(&band).all(|(a, b)| a.abs_diff(*b) <= 1));
        }
    }
}

#[test]
fn windows_onto_a_boundary_join_up() {
    let mut random = Random(5);
    let (mut converter, mut tile) = (Converter::default(), Vec::new());
    for _ in 0..60 {
        let path = tangle(&mut random, 500, 0.125);
        let (whole, pixels) = gray(&path);
        let curves = converter.boundary(&path).unwrap().to_vec();
        let (x, y) = (
            random.below(whole.width as usize),
            random.below(whole.height as usize),
        );
        let window = Window {
            left: whole.left + x as i32,
            top: whole.top - y as i32,
            width: 13,
            height: 9,
        };
        converter.cover(&curves, window, &mut tile);
        for (index, &ours) in tile.iter().enumerate() {
            let (x, y) = (x + index % 13, y + index / 13);
            let inside = x < whole.width as usize && y < whole.height as usize;
            assert!(
                ours.abs_diff(if inside {
                    pixels[y * whole.width as usize + x]
                } else {
                    0
                }) <= 1
            );
        }
    }
}

#[test]
fn every_instruction_set_gives_the_same_pixels() {
    let mut random = Random(4);
    let (mut plain, mut pixels) = (
        Converter {
            level: Level::baseline(),
            ..Converter::default()
        },
        Vec::new(),
    );
    for step in [0.01, 0.1].repeat(100) {
        let path = tangle(&mut random, 999, step);
        let window = plain.gray(&path, &mut pixels).unwrap();
        assert_eq!((window, pixels.clone()), gray(&path));
    }
}

#[test]
fn the_quick_way_from_points_to_pieces_matches_the_plain_one() {
    let font = Font::from_bytes(dejavu::serif::italic()).unwrap();
    let scaled = ScaledFont::new(&font, 13.0, GlyphOptions::new()).unwrap();
    let mut rasterizer = Rasterizer::new();
    for glyph in (0..600).map(GlyphId) {
        let outline = rasterizer.outline(&scaled, glyph).unwrap();
        let (mut quick, mut plain) = (Path::default(), Path::default());
        quick.add_outline(Level::new(), outline, [0.25, 0.0]);
        plain.add_segments(outline, [0.25, 0.0]);
        let sorted = |path: &Path| {
            let mut pieces: Vec<_> = path
                .pieces()
                .iter()
                .map(|piece| [piece.from, piece.control, piece.to])
                .collect();
            pieces.sort_by(|a, b| a.partial_cmp(b).unwrap());
            pieces
        };
        assert_eq!(sorted(&quick), sorted(&plain));
        assert_eq!(gray(&quick).0, gray(&plain).0);
    }
}
