//! The six scan rules, on outlines whose pixels follow from them by hand.

use super::{polygons, rectangle};
use crate::{
    font::{Font, GlyphId},
    outline::Dropout::{self, *},
    random::Random,
    raster::{GlyphOptions, Hinting, Rasterizer, ScaledFont},
    scan::{Converter, Path, Window},
};

/// The pixels from (0, 0) to (4, 4), in rows from the top.
fn picture(path: &Path, dropout: Dropout) -> String {
    let (mut converter, mut pixels, mut plain) = (Converter::default(), Vec::new(), Vec::new());
    let (mono, window) = (&mut converter.mono, Window::from_edges([0, 0], [4, 4]));
    mono.fill(converter.level, path, dropout, window, &mut pixels)
        .unwrap();
    mono.scan_lines(converter.level, path, dropout, window, None, &mut plain)
        .unwrap();
    assert_eq!(pixels, plain);
    let row = |row: &[u8]| {
        row.iter()
            .map(|&pixel| if pixel == 255 { '#' } else { '.' })
            .collect::<String>()
    };
    pixels.chunks(4).map(row).collect::<Vec<_>>().join(" ")
}

#[test]
fn rule_1_lights_centres_inside_by_the_non_zero_rule() {
    let (outer, hole) = (rectangle(0.4, 0.4, 3.4, 3.4), rectangle(2.0, 1.0, 1.0, 2.0));
    assert_eq!(
        picture(&polygons(&[&outer, &hole]), Off),
        ".... ###. #.#. ###."
    );
    assert_eq!(
        picture(&polygons(&[&outer, &outer, &hole]), Off),
        ".... ###. ###. ###."
    );
}

#[test]
fn rule_1_follows_the_curve_and_not_its_chords() {
    // The parabola's peak is a thousandth of a pixel above or below the centre (1.5, 1.5).
    for (peak, expected) in [
        (1.501, ".... .... .#.. ###."),
        (1.499, ".... .... .... ###."),
    ] {
        let mut path = Path::default();
        path.quad_to([1.5, 2.0 * peak], [3.0, 0.0]);
        path.close();
        assert_eq!(picture(&path, Off), expected);
    }
}

#[test]
fn rule_2_lights_centres_on_the_contour() {
    assert_eq!(
        picture(&polygons(&[&rectangle(0.5, 0.5, 2.5, 1.5)]), Off),
        ".... .... ###. ###."
    );
    let diamond = [[1.5, 0.5], [0.5, 1.5], [1.5, 2.5], [2.5, 1.5]];
    assert_eq!(picture(&polygons(&[&diamond]), Off), ".... .#.. ###. .#..");
    let frame = polygons(&[
        &rectangle(0.0, 0.0, 4.0, 4.0),
        &rectangle(3.0, 0.5, 1.0, 3.5),
    ]);
    assert_eq!(picture(&frame, Off), "#### #..# #..# ####");
}

/// A stem and a bar, each between two lines of centres and nearer the higher.
fn thin_strokes() -> [Path; 2] {
    [rectangle(2.1, 0.2, 2.3, 3.8), rectangle(0.2, 2.1, 3.8, 2.3)]
        .map(|stroke| polygons(&[&stroke]))
}

#[test]
fn without_dropout_control_thin_strokes_vanish() {
    assert_eq!(
        thin_strokes().map(|path| picture(&path, Off)),
        [".... .... .... ...."; 2]
    );
}

#[test]
fn rule_3_lights_the_left_or_lower_pixel() {
    assert_eq!(
        thin_strokes().map(|path| picture(&path, SimpleWithStubs)),
        [".#.. .#.. .#.. .#..", ".... .... #### ...."]
    );
}

#[test]
fn rule_4_leaves_out_stubs() {
    assert_eq!(
        thin_strokes().map(|path| picture(&path, Simple)),
        [".... .#.. .#.. ....", ".... .... .##. ...."]
    );
}

#[test]
fn rule_5_lights_the_nearer_pixel() {
    assert_eq!(
        thin_strokes().map(|path| picture(&path, SmartWithStubs)),
        ["..#. ..#. ..#. ..#.", ".... #### .... ...."]
    );
    let midway = polygons(&[&rectangle(1.75, 0.2, 2.25, 0.8)]);
    assert_eq!(picture(&midway, SmartWithStubs), ".... .... .... .#..");
}

#[test]
fn rule_6_leaves_out_stubs() {
    assert_eq!(
        thin_strokes().map(|path| picture(&path, Smart)),
        [".... ..#. ..#. ....", ".... .##. .... ...."]
    );
}

#[test]
fn a_stub_half_a_pixel_wide_that_reaches_the_pixels_edge_is_kept() {
    let stem = polygons(&[&rectangle(1.6, 0.2, 2.2, 4.0)]);
    assert_eq!(picture(&stem, Simple), ".#.. .#.. .#.. ....");
}

#[test]
fn a_dropout_beside_a_lit_pixel_adds_nothing() {
    let beside = polygons(&[
        &rectangle(2.1, 0.2, 2.3, 0.8),
        &rectangle(2.4, 0.2, 2.8, 0.8),
    ]);
    assert_eq!(picture(&beside, SimpleWithStubs), ".... .... .... ..#.");
}

#[test]
fn a_dropout_stays_within_the_glyphs_box() {
    let mut pixels = Vec::new();
    let window = Converter::default()
        .mono(&thin_strokes()[0], SimpleWithStubs, &mut pixels)
        .unwrap();
    assert_eq!(
        (window, pixels),
        (
            Window {
                left: 2,
                top: 4,
                width: 1,
                height: 4
            },
            vec![255; 4]
        )
    );
}

#[test]
fn edges_along_a_scan_line_count_toward_the_limit_on_length() {
    let path = polygons(&[&[[0.0, 0.5], [8000.0, 0.5]].repeat(3500)]);
    let error = Converter::default()
        .mono(&path, Off, &mut Vec::new())
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the outline's edges are over 50000000 pixels long"
    );
}

#[track_caller]
fn assert_as_the_plain_way(converter: &mut Converter, path: &Path) {
    let (mut pixels, mut plain) = (Vec::new(), Vec::new());
    for dropout in [Off, Simple, SimpleWithStubs, Smart, SmartWithStubs] {
        let window = converter.mono(path, dropout, &mut pixels).unwrap();
        if window.area() > 0 {
            (converter.mono)
                .scan_lines(converter.level, path, dropout, window, None, &mut plain)
                .unwrap();
            assert_eq!(pixels, plain, "{dropout:?} in {window:?}");
        }
    }
}

#[test]
fn words_of_bits_light_what_sorted_crossings_do() {
    let (mut converter, mut random) = (Converter::default(), Random(1));
    for round in 0..6000 {
        // Coarse grids put ends, turns and level edges on centres.
        let (steps, side) = ([2, 4, 64, 4096][round % 4], [2, 5, 20, 63][round / 4 % 4]);
        let mut point = || [(); 2].map(|()| random.below(steps * side) as f64 / steps as f64 - 1.0);
        let mut path = Path::default();
        for _ in 0..=round % 3 {
            path.move_to(point());
            for piece in 0..2 + round % 7 {
                match (piece + round / 16) % 3 {
                    0 => path.quad_to(point(), point()),
                    _ => path.line_to(point()),
                }
            }
        }
        path.close();
        assert_as_the_plain_way(&mut converter, &path);
    }
    let square = rectangle(0.0, 0.0, 3.0, 3.0);
    for copies in [15, 16, 17] {
        assert_as_the_plain_way(&mut converter, &polygons(&vec![&square[..]; copies]));
    }
}

#[test]
fn words_of_bits_light_real_glyphs_as_sorted_crossings_do() {
    let font = Font::from_bytes(dejavu::serif::italic()).unwrap();
    let (mut rasterizer, mut converter) = (Rasterizer::new(), Converter::default());
    for (size, hinting) in [
        (7.0, Hinting::None),
        (11.0, Hinting::Full),
        (24.0, Hinting::Full),
        (60.0, Hinting::None),
    ] {
        let scaled =
            ScaledFont::new(&font, size, GlyphOptions::new().with_hinting(hinting)).unwrap();
        for glyph in (0..600).map(GlyphId) {
            let mut path = Path::default();
            path.add_outline(
                converter.level,
                rasterizer.outline(&scaled, glyph).unwrap(),
                [0.0; 2],
            );
            assert_as_the_plain_way(&mut converter, &path);
        }
    }
}
