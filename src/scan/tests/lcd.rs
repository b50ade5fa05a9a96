//! Stripe coverage and its filter.

use super::{polygons, rectangle};
use crate::{
    outline::Dropout,
    scan::{Converter, Path, Stripes, Window},
};

fn draw(
    path: &Path,
    axis: usize,
    blue_first: bool,
    bi_level: Option<Dropout>,
) -> (Window, Vec<u8>) {
    let (stripes, mut pixels) = (Stripes { axis, blue_first }, Vec::new());
    let window = Converter::default().lcd(path, stripes, bi_level, &mut pixels);
    (window.unwrap(), pixels)
}

fn lcd(
    [left, bottom, right, top]: [f64; 4],
    axis: usize,
    blue_first: bool,
    bi_level: Option<Dropout>,
) -> (Window, Vec<u8>) {
    let path = polygons(&[&rectangle(left, bottom, right, top)]);
    draw(&path, axis, blue_first, bi_level)
}

const THIRD: f64 = 1.0 / 3.0 - 1e-6;

#[test]
fn one_stripe_spreads_over_five_with_a_third_for_each_colour() {
    let window = Window {
        left: -1,
        top: 1,
        width: 2,
        height: 1,
    };
    assert_eq!(
        lcd([0.0, 0.0, THIRD, 1.0], 0, false, None),
        (window, vec![0, 8, 77, 86, 77, 8])
    );
    assert_eq!(
        lcd([0.0, 0.0, THIRD, 1.0], 0, true, None),
        (window, vec![77, 8, 0, 8, 77, 86])
    );
}

#[test]
fn stripes_from_top_to_bottom_are_filtered_down_the_columns() {
    let (window, pixels) = lcd([0.0, -THIRD, 1.6, 0.0], 1, false, None);
    assert_eq!(
        window,
        Window {
            left: 0,
            top: 1,
            width: 2,
            height: 2
        }
    );
    assert_eq!(pixels, [0, 8, 77, 0, 5, 46, 86, 77, 8, 51, 46, 5]);
}

#[test]
fn six_by_one_sampling_does_not_smooth_along_the_stripes() {
    let greens = |bi_level| {
        let (window, pixels) = lcd([0.0, 0.0, 3.0, 1.6], 0, false, bi_level);
        pixels
            .chunks(3 * window.width as usize)
            .map(|row| row[7])
            .collect::<Vec<_>>()
    };
    assert_eq!(greens(None), [153, 255]);
    assert_eq!(greens(Some(Dropout::Off)), [255, 255]);
    // One of a stripe's two samples is inside.
    assert_eq!(
        lcd([0.0, 0.0, 0.2, 1.0], 0, false, Some(Dropout::Off)).1,
        [0, 4, 39, 43, 39, 4]
    );
}

#[test]
fn six_by_one_sampling_reaches_across_the_widest_image() {
    let bi_level = Some(Dropout::SmartWithStubs);
    let (window, pixels) = lcd([0.0, 0.0, 8190.0, 1.0], 0, false, bi_level);
    assert_eq!((window.width, window.height), (8192, 1));
    assert!(pixels[5..pixels.len() - 5].iter().all(|&ink| ink == 255));

    // Each stroke is too thin to hold a sample.
    let strokes = [0.0, 4000.0, 8000.0].map(|x| rectangle(x + 0.1, 0.0, x + 0.15, 1.0));
    let path = polygons(&[&strokes[0], &strokes[1], &strokes[2]]);
    let (_, pixels) = draw(&path, 0, false, bi_level);
    for first in [0, 4000, 8000] {
        assert_eq!(pixels[3 * first..][..6], [0, 4, 39, 43, 39, 4]);
    }
}

#[test]
fn a_path_far_from_the_origin_has_the_same_stripes() {
    for (axis, bi_level) in [(0, None), (1, None), (0, Some(Dropout::Simple))] {
        // Even, so that the middle of each line is exact.
        for length in [18, 20, 22] {
            let at = |start: i32| {
                let place = |along: i32, across: f64| match axis {
                    0 => [f64::from(start + along), across],
                    _ => [across, f64::from(start + along)],
                };
                let bow_tie = [(0, 0.0), (length, 2.0), (length, 0.0), (0, 2.0)];
                let path = polygons(&[&bow_tie.map(|(along, across)| place(along, across))]);
                let (mut window, pixels) = draw(&path, axis, false, bi_level);
                *[&mut window.left, &mut window.top][axis] -= start;
                (window, pixels)
            };
            for start in [16_000_000, 16_000_001, 16_000_003, -16_000_001] {
                assert!(at(start) == at(0), "{axis} {bi_level:?} {length} {start}");
            }
        }
    }
}
