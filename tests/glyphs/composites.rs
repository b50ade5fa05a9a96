use gridfit::{ErrorKind, GlyphId, GlyphOptions, Rasterizer};

use crate::{
    support::{Component, FontBuilder, Glyph},
    *,
};

const ROUND_XY_TO_GRID: u16 = 0x0004;
const USE_MY_METRICS: u16 = 0x0200;
const SCALED_OFFSET: u16 = 0x0800;

/// Glyph 1 is a plain box, 2 one whose far corner is hinted, and 3 the composite.
fn font(composite: Glyph) -> Font {
    let plain = Glyph::rectangle(0, 0, 100, 200).advance(320);
    FontBuilder::new(1024)
        .glyphs([
            plain.clone(),
            plain.program(ROUND_CORNER),
            composite.advance(640).left_bearing(0),
        ])
        .open()
}

/// The bounds of the last component, beside a first one at the origin.
fn placed(component: Component, options: GlyphOptions) -> [i32; 4] {
    let font = font(Glyph::composite([Component::at(1, 0, 0), component]));
    let outline = outline(&font, 16.0, options, 3);
    assert_eq!(outline.contours(), [3, 7]);
    bounds(&points(&outline)[4..])
}

#[test]
fn offsets_are_rounded_only_when_asked_and_only_on_hinted_axes() {
    let rounded = || Component::at(1, 300, -40).flags(ROUND_XY_TO_GRID);
    assert_eq!(
        placed(Component::at(1, 300, -40), FULL),
        [300, -40, 400, 160]
    );
    assert_eq!(placed(rounded(), NONE), [300, -40, 400, 160]);
    assert_eq!(placed(rounded(), FULL), [320, -64, 420, 136]);
    assert_eq!(placed(rounded(), VERTICAL), [300, -64, 400, 136]);
    assert_eq!(
        placed(Component::at(1, 301, 0).flags(ROUND_XY_TO_GRID), CLEARTYPE)[0],
        300
    );
}

#[test]
fn each_kind_of_matrix_applies_before_the_offset() {
    let at = || Component::at(1, 400, 40);
    assert_eq!(placed(at().transform(&[0.5]), FULL), [400, 40, 450, 140]);
    assert_eq!(
        placed(at().transform(&[-1.0, 1.5]), FULL),
        [300, 40, 400, 340]
    );
    assert_eq!(
        placed(at().transform(&[0.0, 1.0, -1.0, 0.0]), FULL),
        [200, 40, 400, 140]
    );
    assert_eq!(
        placed(at().transform(&[0.5]).flags(SCALED_OFFSET), FULL),
        [200, 20, 250, 120]
    );
}

#[test]
fn a_component_is_hinted_before_it_is_scaled() {
    assert_eq!(
        placed(Component::at(2, 0, 0).transform(&[0.5]), FULL),
        [0, 0, 64, 100]
    );
}

#[test]
fn matching_lays_one_hinted_point_on_another() {
    assert_eq!(
        placed(Component::matching(1, 2, 0), NONE),
        [100, 200, 200, 400]
    );
    let on_hinted = font(Glyph::composite([
        Component::at(2, 0, 0),
        Component::matching(1, 2, 0),
    ]));
    assert_eq!(points(&outline(&on_hinted, 16.0, FULL, 3))[4], [128, 192]);

    let missing = font(Glyph::composite([
        Component::at(1, 0, 0),
        Component::matching(1, 4, 0),
    ]));
    let error = Rasterizer::new()
        .outline(&scaled(&missing, 16.0, FULL), GlyphId(3))
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidFont);
    assert_eq!(
        error.to_string(),
        "glyph 3: a component is attached by a point that does not exist"
    );
}

#[test]
fn a_composite_can_take_a_components_advance() {
    for (flags, expected) in [(0, 10.0), (USE_MY_METRICS, 5.0)] {
        let font = font(Glyph::composite([Component::at(1, 0, 0).flags(flags)]));
        assert_eq!(outline(&font, 16.0, FULL, 3).advance(), expected);
    }
}

#[test]
fn a_composites_own_program_sees_the_assembled_points() {
    let parts = [Component::at(1, 0, 0), Component::at(1, 200, 0)];
    // MDAP with rounding, of point 6.
    let font = font(Glyph::composite(parts).program([0xB0, 6, 0x2F]));
    assert_eq!(points(&outline(&font, 16.0, FULL, 3))[6], [320, 200]);
}
