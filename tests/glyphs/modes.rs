use gridfit::{ErrorKind, HintFault, HintProgram, PixelFormat};

use crate::{
    support::{Data, FontBuilder, Glyph},
    *,
};

fn builder() -> FontBuilder {
    FontBuilder::new(1024)
        .font_program([0x18])
        .glyph(Glyph::rectangle(0, 0, 101, 200).program(ROUND_CORNER))
}

fn corner(font: &Font, options: GlyphOptions) -> [i32; 2] {
    points(&outline(font, 16.0, options, 1))[2]
}

#[test]
fn each_mode_fits_its_own_axes() {
    let font = builder().open();
    let corners = [NONE, FULL, VERTICAL, CLEARTYPE].map(|options| corner(&font, options));
    assert_eq!(corners, [[101, 200], [128, 192], [101, 192], [100, 192]]);
    assert_eq!(
        corner(&font, CLEARTYPE.with_target(Target::LcdVertical)),
        [128, 200]
    );
}

#[test]
fn auto_follows_the_target_the_size_and_the_transform() {
    let font = builder().open();
    let mode = |size, options| scaled(&font, size, options).hinting();
    let targets = [Target::Gray, Target::Mono, Target::Lcd]
        .map(|target| mode(16.0, AUTO.with_target(target)));
    assert_eq!(
        targets,
        [Hinting::Vertical, Hinting::Full, Hinting::ClearType]
    );
    assert_eq!(
        [96.0, 97.0].map(|size| mode(size, AUTO)),
        [Hinting::Vertical, Hinting::None]
    );
    assert_eq!(
        mode(16.0, AUTO.with_transform([0.0, 1.0, -1.0, 0.0])),
        Hinting::Vertical
    );
    assert_eq!(
        mode(16.0, AUTO.with_transform([0.8, 0.6, -0.6, 0.8])),
        Hinting::None
    );
}

#[test]
fn gasp_steers_auto_but_not_a_named_mode() {
    // Up to 8 smoothing alone; up to 20 grid-fitting for ClearType alone; then both kinds.
    let font = builder()
        .table(
            b"gasp",
            Data::new().u16s([1, 3, 8, 0xA, 20, 0x4, 0xFFFF, 0xF]),
        )
        .open();
    let modes = |options| [8.0, 16.0, 24.0].map(|size| scaled(&font, size, options).hinting());
    assert_eq!(
        modes(AUTO),
        [Hinting::None, Hinting::Vertical, Hinting::Vertical]
    );
    assert_eq!(
        modes(AUTO.with_target(Target::Mono)),
        [Hinting::None, Hinting::None, Hinting::Full]
    );
    assert_eq!(modes(FULL), [Hinting::Full; 3]);
}

#[test]
fn gasp_chooses_between_the_two_lcd_samplings() {
    let top_green = |flags| {
        let font = FontBuilder::new(1024)
            .glyph(Glyph::rectangle(0, 0, 320, 102))
            .table(b"gasp", Data::new().u16s([1, 1, 0xFFFF, flags]));
        let image = image(&font.open(), 16.0, CLEARTYPE, 1);
        assert_eq!(image.format(), PixelFormat::Lcd);
        image.pixels()[10]
    };
    assert_eq!([0xF, 0x7].map(top_green), [151, 255]);
}

#[test]
fn fonts_that_assemble_strokes_are_always_fully_hinted() {
    let font = builder().family("MingLiU").open();
    for options in [NONE, VERTICAL, CLEARTYPE, AUTO] {
        assert_eq!(
            (
                corner(&font, options),
                scaled(&font, 200.0, options).hinting()
            ),
            ([128, 192], Hinting::Full)
        );
    }
}

#[test]
fn a_failing_fpgm_or_prep_leaves_glyphs_unhinted_and_says_why() {
    for (font, program) in [
        (builder().font_program([0x18, 0x4F]), HintProgram::Font),
        (
            builder().size_program([0x18, 0x4F]),
            HintProgram::ControlValue,
        ),
    ] {
        let font = font.open();
        let error = scaled(&font, 16.0, FULL).hint_error().unwrap();
        assert_eq!(
            (error.fault, error.program, error.offset, error.opcode),
            (HintFault::Debug, program, 1, Some(0x4F))
        );
        assert_eq!(corner(&font, FULL), [101, 200]);
    }
}

#[test]
fn a_failing_glyph_program_keeps_its_work_and_says_why() {
    let font = FontBuilder::new(1024)
        .glyph(Glyph::rectangle(0, 0, 101, 200).program([0xB0, 2, 0x2F, 0x28]))
        .open();
    let outline = outline(&font, 16.0, FULL, 1);
    assert_eq!(
        (points(&outline)[2], outline.hint_error().unwrap().fault),
        ([128, 200], HintFault::UndefinedOpcode)
    );
}

#[test]
fn dropout_control_is_set_for_the_font_and_overridden_by_a_glyph() {
    // SCANCTRL 511, and SCANTYPE 0, 1 or 2.
    let (on, stem) = ([0xB8, 1, 255, 0x85], Glyph::rectangle(70, 10, 80, 250));
    let glyphs = [
        stem.clone(),
        stem.clone().program([0xB0, 1, 0x8D]),
        stem.clone().program([0xB0, 2, 0x8D]),
        stem.program([0xB0, 0, 0x85]),
    ];
    let lit = |font: &Font, options: GlyphOptions, glyph| {
        image(font, 16.0, options.with_target(Target::Mono), glyph)
            .pixels()
            .iter()
            .filter(|&&pixel| pixel == 255)
            .count()
    };
    let builder = FontBuilder::new(1024).glyphs(glyphs);
    let (without, with) = (builder.open(), builder.size_program(on).open());
    assert_eq!(
        [1, 2, 3, 4].map(|glyph| lit(&with, FULL, glyph)),
        [4, 2, 0, 0]
    );
    assert_eq!(
        [FULL, NONE].map(|options| lit(&without, options, 1)),
        [0, 2]
    );
}

#[test]
fn a_glyph_does_not_depend_on_what_was_drawn_before() {
    let font = dejavu();
    let sizes = [
        scaled(&font, 11.0, FULL),
        scaled(&font, 17.0, CLEARTYPE),
        scaled(&font, 13.0, VERTICAL),
    ];
    let mut used = Rasterizer::new();
    for glyph in (0..400).map(GlyphId) {
        for size in sizes.iter().chain(&sizes[2..]) {
            used.advance(size, GlyphId(glyph.0 + 1)).unwrap();
            assert_eq!(
                used.image(size, glyph),
                Rasterizer::new().image(size, glyph)
            );
        }
    }
}

#[test]
fn bad_arguments_are_refused_by_name() {
    let font = dejavu();
    let refusal = |size, options| {
        ScaledFont::new(&font, size, options)
            .unwrap_err()
            .to_string()
    };
    for size in [0.0, -3.0, f32::NAN, f32::INFINITY, 1e9] {
        assert_eq!(
            refusal(size, AUTO),
            format!("size {size} is not from 1/64 to 65535 pixels")
        );
    }
    assert!(refusal(9.0, AUTO.with_transform([1.0, 2.0, 2.0, 4.0])).contains("singular"));
    assert!(refusal(9.0, AUTO.with_transform([1e6, 0.0, 0.0, 1.0])).contains("transformed size"));
    let squeezed = AUTO.with_transform([1e-25, 0.0, 0.0, 1.0]);
    assert!(refusal(9.0, squeezed.with_pixel_aspect(1e25)).contains("singular"));
    assert!(refusal(9.0, AUTO.with_pixel_aspect(0.0)).contains("pixel aspect"));
    assert!(refusal(9.0, AUTO.with_engine_compensation(f32::NAN)).contains("engine compensation"));

    let (mut rasterizer, size) = (Rasterizer::new(), scaled(&font, 9.0, AUTO));
    let beyond = GlyphId(font.glyph_count());
    assert_eq!(
        rasterizer.image(&size, beyond).unwrap_err().kind(),
        ErrorKind::InvalidArgument
    );
    assert_eq!(
        rasterizer.advance(&size, beyond).unwrap_err().kind(),
        ErrorKind::InvalidArgument
    );
    assert!(
        rasterizer
            .image_at(&size, GlyphId(36), [f32::NAN, 0.0])
            .is_err()
    );
    assert_eq!(
        rasterizer
            .image(&scaled(&font, 60_000.0, AUTO), GlyphId(36))
            .unwrap_err()
            .kind(),
        ErrorKind::LimitExceeded
    );
}
