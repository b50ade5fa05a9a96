//! Variable, CFF and unhinted fonts, against skrifa's unhinted outlines where it has them.

use gridfit::PointKind;
use read_fonts::model::glyph::outline::{ControlBoundsSink, DrawMemory};

use crate::{
    support::{Data, FontBuilder, Glyph, variations},
    *,
};

fn open(bytes: &'static [u8]) -> Font {
    Font::from_bytes(bytes).unwrap()
}

#[test]
fn varied_outlines_agree_with_an_independent_reader() {
    for (bytes, weight) in [
        (font_test_data::VAZIRMATN_VAR, 830.0),
        (font_test_data::CANTARELL_VF_TRIMMED, 700.0),
    ] {
        let font = open(bytes).with_variations(&[("wght", weight)]).unwrap();
        let model = read_fonts::model::Font::new(bytes, 0).unwrap();
        let model = model
            .instance_builder()
            .variations([("wght", weight)])
            .build();
        let (theirs, size) = (
            skrifa::ScalerFont::force_unhinted(model, None),
            f32::from(font.units_per_em()),
        );
        for glyph in 1..4 {
            let mut sink = ControlBoundsSink::default();
            theirs
                .outline(glyph.into())
                .unwrap()
                .draw(DrawMemory::Scratch, &mut sink)
                .unwrap();
            let (edges, ours) = (
                sink.bounding_box().unwrap(),
                outline(&font, size, NONE, glyph),
            );
            let expected = [edges.x_min, edges.y_min, edges.x_max, edges.y_max];
            for (ours, theirs) in bounds(&points(&ours)).into_iter().zip(expected) {
                assert!(
                    (ours as f32 / 64.0 - theirs).abs() <= 1.0,
                    "glyph {glyph}: {ours} / 64 for {theirs}"
                );
            }
            assert_ne!(ours, outline(&open(bytes), size, NONE, glyph));
        }
    }
}

/// A font whose one axis runs from 0 to 1000, with one region that peaks at its end.
fn variable(glyph: Glyph) -> FontBuilder {
    variations::with_weight(FontBuilder::new(1024).glyph(glyph))
}

fn halfway(builder: FontBuilder) -> Vec<[i32; 2]> {
    points(&outline(
        &builder.open().with_variations(&[("wght", 500.0)]).unwrap(),
        16.0,
        FULL,
        1,
    ))
}

#[test]
fn gvar_infers_the_deltas_of_points_that_it_does_not_name() {
    // Points 0 and 3 move right by 20 and 100.
    let deltas = Data::new().bytes([2, 1, 0, 3]).bytes([1, 20, 100, 0x81]);
    let shape = Glyph::blank().polygon(&[(0, 0), (100, 300), (500, 300), (400, 0)]);
    assert_eq!(
        halfway(variations::by_weight(
            FontBuilder::new(1024).glyph(shape),
            deltas
        )),
        [[10, 0], [120, 300], [550, 300], [450, 0]]
    );
}

#[test]
fn cvar_and_getvariation_reach_the_program() {
    let cvar = Data::new()
        .u16s([1, 0, 1, 14, 5, 0xA000, 0x4000])
        .bytes([1, 0, 0, 0, 60]);
    // MIAP of point 2 to the control value, then SCFS of point 3 to the coordinate.
    let glyph = Glyph::rectangle(0, 0, 100, 200).program([0xB2, 3, 2, 0, 0x3E, 0x91, 0x48]);
    let points = halfway(variable(glyph).control_values(&[200]).table(b"cvar", cvar));
    assert_eq!([points[2][0], points[3][0]], [230, 8192]);
}

#[test]
fn cff_outlines_have_cubic_points_and_are_hinted_in_y() {
    let font = open(font_test_data::CANTARELL_VF_TRIMMED);
    let (plain, hinted) = (outline(&font, 13.0, NONE, 1), outline(&font, 13.0, AUTO, 1));
    assert!(
        plain
            .points()
            .iter()
            .any(|point| point.kind == PointKind::Cubic)
    );
    let (plain, hinted) = (bounds(&points(&plain)), bounds(&points(&hinted)));
    assert!(plain[0].abs_diff(hinted[0]) <= 1 && plain[3] % 64 != 0 && hinted[3] == 640);
    assert!(
        image(&font, 13.0, AUTO, 1)
            .pixels()
            .iter()
            .any(|&pixel| pixel > 200)
    );
}

#[test]
fn the_autohinter_fits_a_font_without_bytecode_and_keeps_its_own_points() {
    let font = open(font_test_data::NOTOSERIFHEBREW_AUTOHINT_METRICS);
    let mut moved = 0;
    for glyph in 1..font.glyph_count() {
        let (plain, hinted) = (
            outline(&font, 13.0, NONE, glyph),
            outline(&font, 13.0, AUTO, glyph),
        );
        assert_eq!(plain.contours(), hinted.contours());
        for (before, after) in plain.points().iter().zip(hinted.points()) {
            assert!(
                before.kind == after.kind
                    && (before.x - after.x).abs() < 0.05
                    && (before.y - after.y).abs() < 1.5
            );
            moved += usize::from((before.y - after.y).abs() > 0.1);
        }
    }
    assert!(moved > 100, "{moved}");
}
