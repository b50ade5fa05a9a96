//! One program, built on this crate and on glyphon, must draw the same pictures.
//! Each pair is saved in cargo's folder for tests' files, ours above glyphon's.

mod gpu;
mod ours;
mod picture;
mod specimen;
mod theirs;

use std::collections::BTreeSet;

use picture::Picture;

/// The levels by which an edge may differ, for hinting and gamma.
const EDGES: u8 = 100;

fn compare(
    name: &str,
    ours: &[Picture],
    theirs: &[Picture],
    check: impl Fn(&Picture, &Picture) -> Option<String>,
) {
    assert_eq!(ours.len(), theirs.len());
    let mut faults = Vec::new();
    for (index, (ours, theirs)) in ours.iter().zip(theirs).enumerate() {
        let path = ours.save_above(theirs, &format!("{name}-{index}"));
        assert!(theirs.inked() > 50, "{path} is blank");
        faults.extend(check(ours, theirs).map(|fault| format!("{path}: {fault}")));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

fn within_a_pixel(ours: &Picture, theirs: &Picture) -> Option<String> {
    let strays = [ours.strays(theirs, EDGES), theirs.strays(ours, EDGES)].concat();
    strays
        .first()
        .map(|first| format!("{} pixels stray, from {first:?}", strays.len()))
}

fn within_levels<const MOST: u8>(ours: &Picture, theirs: &Picture) -> Option<String> {
    let difference = ours.largest_difference(theirs);
    (difference > MOST).then(|| format!("they differ by {difference} levels"))
}

/// But for rounding.
fn the_same(ours: &Picture, theirs: &Picture) -> Option<String> {
    within_levels::<2>(ours, theirs)
}

fn centred_alike(ours: &Picture, theirs: &Picture) -> Option<String> {
    (0..128)
        .map(|index| [index % 16 * 40, index / 16 * 40])
        .find_map(|corner| {
            let [a, b] = [ours, theirs].map(|picture| picture.centre(corner, 40));
            let is_near = (a[0] - b[0]).abs() < 0.5 && (a[1] - b[1]).abs() < 0.5;
            (!is_near).then(|| format!("a glyph is at {a:?}, not {b:?}"))
        })
}

/// For glyphs whose insides glyphon's rasterizer draws otherwise.
fn boxed_alike(ours: &Picture, theirs: &Picture) -> Option<String> {
    (0..8)
        .map(|index| [index % 4 * 160, index / 4 * 160])
        .find_map(|corner| {
            let [(a, our_hue), (b, their_hue)] =
                [ours, theirs].map(|picture| picture.ink(corner, 160));
            let is_near = (0..4).all(|edge| a[edge].abs_diff(b[edge]) <= 1)
                && (0..3).all(|channel| (our_hue[channel] - their_hue[channel]).abs() < 0.05);
            (!is_near)
                .then(|| format!("a glyph is {a:?} in {our_hue:?}, not {b:?} in {their_hue:?}"))
        })
}

macro_rules! scenes {
    ($($test:ident: $scene:ident, $check:ident;)*) => {$(
        #[test]
        fn $test() {
            compare(stringify!($scene), &ours::$scene(), &theirs::$scene(), $check);
        }
    )*};
}

scenes! {
    fractional_places_come_within_half_a_pixel: grid, centred_alike;
    every_size_and_scale_is_in_place: sizes_and_scales, within_a_pixel;
    bounds_cut_at_the_same_pixels: bounds, the_same;
    long_buffers_show_the_same_lines: clipped_and_scrolled, within_a_pixel;
    variable_fonts_take_their_weight: weights, within_a_pixel;
    synthetic_italics_and_other_flags_are_followed: flags, within_a_pixel;
    emoji_are_in_place: emoji, boxed_alike;
    both_color_modes_agree_on_both_kinds_of_format: color_modes, within_a_pixel;
    each_glyph_has_its_depth: depths, within_a_pixel;
    the_default_depth_is_zero: default_depth, within_a_pixel;
    stencil_is_written_and_tested: stencil, within_a_pixel;
    all_of_the_multisample_state_counts: multisampling, within_a_pixel;
    custom_glyphs_go_under_their_text_at_their_depth: custom_glyphs_with_text, within_a_pixel;
    prepared_text_follows_the_viewport: viewports, within_a_pixel;
    every_change_to_a_buffer_shows: changes, within_a_pixel;
}

#[test]
fn custom_glyphs_are_asked_for_and_drawn_alike() {
    let ((ours, our_requests), (theirs, their_requests)) =
        (ours::custom_glyphs(), theirs::custom_glyphs());
    compare("custom_glyphs", &ours[..2], &theirs[..2], the_same);
    // gridfit stores pictures premultiplied, and linear light shows that rounding near black.
    compare(
        "custom_glyphs_in_linear_light",
        &ours[2..],
        &theirs[2..],
        within_levels::<12>,
    );
    assert_eq!(
        BTreeSet::from_iter(&our_requests),
        BTreeSet::from_iter(&their_requests)
    );
    // glyphon asks again as its atlas grows. We ask once for each of the two atlases.
    let first = &our_requests[0];
    assert_eq!(
        our_requests
            .iter()
            .filter(|&request| request == first)
            .count(),
        2
    );
}

#[test]
fn renderers_share_an_atlas_and_keep_their_text() {
    let always = ours::two_layers(true);
    compare(
        "two_layers",
        &always,
        &theirs::two_layers(true),
        within_a_pixel,
    );
    compare(
        "prepared_once",
        &ours::two_layers(false),
        &always,
        within_levels::<0>,
    );
}

#[test]
fn only_ink_writes_depth_where_glyphon_writes_a_box() {
    let [ours, theirs] = [ours::ring_before_a_block(), theirs::ring_before_a_block()];
    let (ring, hole) = ([255; 4], [60, 120, 220, 255]);
    assert_eq!([ours.at(62, 130), ours.at(100, 130)], [ring, hole]);
    assert_eq!(
        [theirs.at(62, 130), theirs.at(100, 130)],
        [ring, [0, 0, 0, 255]]
    );
}

#[test]
fn moving_labels_are_in_place_whether_new_or_known() {
    let ours = ours::labels();
    compare("labels", &ours, &theirs::labels(), within_a_pixel);
    compare("labels_again", &ours[3..], &ours[..1], within_levels::<0>);
}

#[test]
fn what_fills_glyphons_atlas_is_drawn() {
    assert_eq!(
        theirs::giants().err(),
        Some(glyphon::PrepareError::AtlasFull)
    );
    // The letters' stems coincide, and there is nothing to their left.
    let picture = ours::giants().unwrap();
    assert_eq!(
        [picture.at(100, 100), picture.at(220, 100)],
        [[0, 0, 0, 255], [255; 4]]
    );
}

#[test]
fn bad_input_spoils_nothing_else() {
    let [among_bad, alone] = ours::bad_input();
    compare("bad_input", &[among_bad], &[alone], the_same);
}

#[test]
fn plain_values_are_the_same() {
    assert_eq!(ours::interface(), theirs::interface());
}
