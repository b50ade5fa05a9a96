//! What counts against an outline's limits, and what is refused.

use super::{gray, polygons, rectangle};
use crate::{
    error::ErrorKind,
    random::Random,
    scan::{Converter, Path},
};

#[test]
fn fine_teeth_that_never_cross_are_not_refused() {
    let teeth = (0..=100_000).map(|index| [f64::from(index) / 8192.0, f64::from(index % 2)]);
    let saw = Vec::from_iter(teeth.chain([[100_000.0 / 8192.0, -1.0], [0.0, -1.0]]));
    let (window, pixels) = gray(&polygons(&[&saw]));
    assert_eq!((window.width, window.height), (13, 2));
    assert!(pixels[..12].iter().all(|pixel| (127..=128).contains(pixel)));
    assert_eq!(pixels[13..25], [255; 12]);
}

#[test]
fn an_empty_boundary_takes_no_steps() {
    let mut converter = Converter::default();
    converter
        .boundary(&polygons(&[&rectangle(0.0, 0.0, 1.0, 1.0)]))
        .unwrap();
    assert!(converter.steps() > 0);
    converter.boundary(&Path::default()).unwrap();
    assert_eq!(converter.steps(), 0);
}

#[test]
fn wild_paths_are_refused() {
    let refusal = |path: &Path| {
        Converter::default()
            .gray(path, &mut Vec::new())
            .unwrap_err()
    };
    for far in [f64::NAN, f64::INFINITY, 1e30, 9000.0] {
        assert_eq!(
            refusal(&polygons(&[&rectangle(0.0, 0.0, far, 1.0)])).kind(),
            ErrorKind::LimitExceeded
        );
    }
    let mut random = Random(6);
    let scribble: Vec<_> = (0..20_000)
        .map(|_| [0; 2].map(|_| random.below(6400) as f64 / 64.0))
        .collect();
    assert_eq!(
        refusal(&polygons(&[&scribble])).to_string(),
        "the outline's edges cross too many times"
    );
    let zigzag: Vec<_> = (0..7000)
        .map(|index| [f64::from(index), f64::from(index % 2) * 8000.0])
        .chain([[7000.0, -1.0], [0.0, -1.0]])
        .collect();
    assert_eq!(
        refusal(&polygons(&[&zigzag])).to_string(),
        "the outline's edges are over 50000000 pixels long"
    );
}
