use crate::{
    support::{FontBuilder, Glyph},
    *,
};

const QUARTER_TURN: [f32; 4] = [0.0, 1.0, -1.0, 0.0];

#[test]
fn a_quarter_turn_gives_the_same_hinted_pixels_turned() {
    let font = dejavu();
    let glyph = font.glyph('E').unwrap().0;
    let options = FULL.with_target(Target::Mono);
    let (sine, cosine) = std::f32::consts::FRAC_PI_2.sin_cos();
    let (upright, turned) = (
        image(&font, 13.0, options, glyph),
        image(
            &font,
            13.0,
            options.with_transform([cosine, sine, -sine, cosine]),
            glyph,
        ),
    );
    let columns = (0..upright.width() as usize).rev();
    let expected: Vec<u8> = columns
        .flat_map(|x| upright.rows().map(move |row| row[x]))
        .collect();
    assert_eq!(
        (turned.pixels(), turned.left()),
        (&expected[..], -upright.top())
    );
}

#[test]
fn programs_learn_of_turns_and_stretches_but_not_of_the_devices_pixels() {
    // Shifts point 0 by GETINFO's answer to "rotated or stretched", and returns that shift.
    let font = FontBuilder::new(1024)
        .glyph(Glyph::rectangle(0, 0, 64, 64).program([0xB1, 0, 6, 0x88, 0x38]))
        .open();
    let answer = |options| {
        points(&outline(&font, 16.0, options, 1))[0]
            .map(i32::abs)
            .into_iter()
            .max()
            .unwrap()
    };
    assert_eq!(answer(FULL.with_transform([2.0, 0.0, 0.0, 2.0])), 0);
    assert_eq!(answer(FULL.with_pixel_aspect(2.0)), 0);
    assert_eq!(answer(FULL.with_transform(QUARTER_TURN)), 256);
    assert_eq!(answer(FULL.with_transform([2.0, 0.0, 0.0, 1.0])), 512);
}

#[test]
fn pixels_that_are_not_square_are_hinted_on_their_own_grid() {
    let font = FontBuilder::new(1024)
        .glyph(
            Glyph::rectangle(0, 0, 101, 200)
                .advance(300)
                .program(ROUND_CORNER),
        )
        .open();
    let wide = outline(&font, 16.0, FULL.with_pixel_aspect(2.0), 1);
    assert_eq!((points(&wide)[2], wide.advance()), ([192, 192], 9.0));
}

#[test]
fn engine_compensation_reaches_the_program() {
    // MDRP of point 2, as a black distance.
    let font = FontBuilder::new(1024)
        .glyph(Glyph::rectangle(0, 0, 100, 200).program([0xB0, 2, 0xC1]))
        .open();
    assert_eq!(
        points(&outline(
            &font,
            16.0,
            FULL.with_engine_compensation(-0.25),
            1
        ))[2],
        [84, 200]
    );
}

#[test]
fn synthetic_styles_keep_heights() {
    let font = FontBuilder::new(1024)
        .glyph(Glyph::rectangle(64, 0, 128, 640).advance(256))
        .open();
    let bold = outline(&font, 48.0, NONE.with_synthetic_bold(true), 1);
    assert_eq!(
        (bounds(&points(&bold)), bold.advance()),
        ([192, 0, 512, 1920], 14.0)
    );
    assert_eq!(
        bounds(&points(&outline(
            &font,
            16.0,
            FULL.with_synthetic_bold(true),
            1
        ))),
        [64, 0, 192, 640]
    );
    assert_eq!(
        bounds(&points(&outline(
            &font,
            16.0,
            NONE.with_synthetic_oblique(true),
            1
        ))),
        [64, 0, 264, 640]
    );
}

#[test]
fn an_offset_moves_the_coverage() {
    let font = FontBuilder::new(1024)
        .glyph(Glyph::rectangle(0, 0, 64, 64))
        .open();
    let mut rasterizer = Rasterizer::new();
    let moved = rasterizer
        .image_at(&scaled(&font, 16.0, NONE), GlyphId(1), [0.25, 0.0])
        .unwrap();
    assert_eq!(moved.pixels(), [191, 64]);
}
