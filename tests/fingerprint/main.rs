//! The same text on every platform: `tests/platforms` runs this on each.

mod hashes;

use std::{env, fs};

/// After a change that is meant to alter results, `GRIDFIT_PIN=1` writes `hashes.txt` anew.
#[test]
fn outlines_images_and_layouts_have_the_pinned_hashes() {
    let found = hashes::listing(&hashes::hashes());
    if env::var_os("GRIDFIT_PIN").is_some() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fingerprint/hashes.txt");
        return fs::write(path, found).unwrap();
    }
    let pinned = Vec::from_iter(hashes::PINNED.lines());
    let changed = Vec::from_iter(found.lines().filter(|line| !pinned.contains(line)));
    assert!(changed.is_empty(), "not in hashes.txt: {changed:#?}");
    assert_eq!(found.lines().count(), pinned.len());
}
