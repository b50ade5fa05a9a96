//! Stripe coverage and its filter.

use super::{polygons, rectangle};
use crate::{
    outline::Dropout,
    scan::{Converter, Stripes, Window},
};

fn lcd(
    sides: [f64; 4],
    axis: usize,
    blue_first: bool,
    bi_level: Option<Dropout>,
) -> (Window, Vec<u8>) {
    let (path, mut pixels) = (
        polygons(&[&rectangle(sides[0], sides[1], sides[2], sides[3])]),
        Vec::new(),
    );
    (
        Converter::default()
            .lcd(&path, Stripes { axis, blue_first }, bi_level, &mut pixels)
            .unwrap(),
        pixels,
    )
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
