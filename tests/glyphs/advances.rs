use gridfit::Widths;

use crate::{
    support::{Data, FontBuilder, Glyph},
    *,
};

/// Glyph 1 is 4.7 pixels wide at 16, and its program adds a pixel to the rounded advance.
fn builder() -> FontBuilder {
    FontBuilder::new(1024).glyph(
        Glyph::rectangle(40, 0, 260, 200)
            .advance(301)
            .program([0xB1, 5, 64, 0x38]),
    )
}

#[test]
fn each_mode_has_its_own_advance() {
    let font = builder().open();
    let widths = |widths| CLEARTYPE.with_widths(widths);
    for (options, expected, is_subpixel) in [
        (NONE, 301.0 / 64.0, true),
        (NONE.with_target(Target::Mono), 5.0, false),
        (VERTICAL, 301.0 / 64.0, true),
        (FULL, 6.0, false),
        (widths(Widths::Subpixel), 300.0 / 64.0, true),
        (widths(Widths::Natural), 5.0, false),
        (widths(Widths::Compatible), 6.0, false),
    ] {
        let found = (
            advance(&font, 16.0, options, 1),
            scaled(&font, 16.0, options).subpixel_positions(),
        );
        assert_eq!(found, (expected, is_subpixel), "{options:?}");
    }
}

#[test]
fn compatible_widths_stretch_a_glyph_a_little_and_centre_it() {
    let fitted = outline(
        &builder().open(),
        16.0,
        CLEARTYPE.with_widths(Widths::Compatible),
        1,
    );
    // A sixteenth wider, with what remains of the 384 shared between the sides.
    assert_eq!(bounds(&points(&fitted)), [75, 0, 308, 200]);
}

#[test]
fn hdmx_replaces_fully_hinted_advances_at_its_sizes() {
    let hdmx = Data::new().u16s([0, 1]).u32(4).bytes([16, 9, 0, 9]);
    let font = builder().table(b"hdmx", hdmx).open();
    assert_eq!(
        [
            advance(&font, 16.0, FULL, 1),
            outline(&font, 16.0, FULL, 1).advance()
        ],
        [9.0; 2]
    );
    assert_eq!(advance(&font, 32.0, FULL, 1), 10.0);
    assert_eq!(outline(&font, 16.0, VERTICAL, 1).advance(), 5.0);
}

#[test]
fn ltsh_spares_the_program_from_its_threshold_on() {
    let font = builder()
        .table(b"LTSH", Data::new().u16s([0, 2]).bytes([1, 32]))
        .open();
    assert_eq!(
        [16.0, 32.0].map(|size| advance(&font, size, FULL, 1)),
        [6.0, 9.0]
    );
    let compatible = CLEARTYPE.with_widths(Widths::Compatible);
    assert_eq!(advance(&font, 32.0, compatible, 1), 9.0);
    assert_eq!(
        [FULL, compatible].map(|options| outline(&font, 32.0, options, 1).advance()),
        [10.0; 2]
    );
}

#[test]
fn the_origin_follows_the_left_bearing_and_its_rounding() {
    let font = FontBuilder::new(1024)
        .glyph(
            Glyph::rectangle(100, 0, 200, 200)
                .left_bearing(60)
                .advance(300),
        )
        .open();
    let left = |options| bounds(&points(&outline(&font, 16.0, options, 1)))[0];
    assert_eq!([NONE, VERTICAL, FULL].map(left), [60, 60, 36]);
}

#[test]
fn programs_see_the_vertical_phantom_points() {
    // Aligns point 0 with the bottom of the cell and point 2 with its top.
    let program = [0xB3, 2, 6, 0, 7, 0x00, 0x10, 0x3C, 0x10, 0x3C];
    let glyph = Glyph::rectangle(0, 0, 100, 200).program(program);
    let heights = |glyph| {
        let points = points(&outline(
            &FontBuilder::new(1024).glyph(glyph).open(),
            16.0,
            FULL,
            1,
        ));
        [points[0][1], points[2][1]]
    };
    assert_eq!(heights(glyph.clone()), [-256, 768]);
    assert_eq!(heights(glyph.vertical(640, 120)), [-320, 320]);
}

#[test]
fn a_font_can_insist_on_whole_sizes() {
    let top = |flags, options| {
        let font = FontBuilder::new(1024)
            .head_flags(flags)
            .glyph(Glyph::rectangle(0, 0, 100, 1024))
            .open();
        bounds(&points(&outline(&font, 12.5, options, 1)))[3]
    };
    assert_eq!([top(0, FULL), top(8, FULL), top(8, NONE)], [800, 832, 800]);
}
