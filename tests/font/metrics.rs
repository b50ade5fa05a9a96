use gridfit::{Font, LineSpacing};

use crate::support::{Data, FontBuilder, Glyph, Os2};

fn parts(line: LineSpacing) -> [f32; 3] {
    [line.ascent, line.descent, line.gap]
}

fn font(hhea: [i16; 3], os2: &Os2) -> Font {
    let font = FontBuilder::new(1000).line(hhea[0], hhea[1], hhea[2]);
    font.table(b"OS/2", os2.encode()).open()
}

pub fn post(version: u32, angle: f32, underline: [i16; 2], fixed_pitch: bool) -> Data {
    let header = Data::new().u32(version).fixed(angle).i16s(underline);
    header.u32(fixed_pitch.into()).zeros(16)
}

pub fn pclt(x_height: u16, cap_height: u16) -> Data {
    let (pitch, style, family, symbol_set) = (250, 1, 0x4005, 629);
    let (stroke_weight, width_type, serif_style) = (3, -2, 0x46);
    Data::new()
        .u32s([0x0001_0000, 0])
        .u16s([pitch, x_height, style, family, cap_height, symbol_set])
        .bytes(b"Test        Bd  ")
        .zeros(14)
        .i8s([stroke_weight, width_type, serif_style, 0])
}

#[test]
fn line_spacing_is_chosen_in_order() {
    let mut os2 = Os2 {
        version: 4,
        typographic: [700, -300, 90],
        windows: [900, 250],
        ..Os2::default()
    };
    let hhea = [800, -200, 170];
    let metrics = font(hhea, &os2).metrics();
    assert_eq!(parts(metrics.line), [800.0, 200.0, 170.0]);
    assert_eq!(
        metrics.typographic_line.map(parts),
        Some([700.0, 300.0, 90.0])
    );
    assert_eq!(metrics.windows_line.map(parts), Some([900.0, 250.0, 20.0]));
    assert_eq!(
        parts(font([0; 3], &os2).metrics().line),
        [700.0, 300.0, 90.0]
    );

    os2.selection = Os2::USE_TYPO_METRICS;
    assert_eq!(parts(font(hhea, &os2).metrics().line), [700.0, 300.0, 90.0]);

    os2.typographic = [0; 3];
    assert_eq!(
        parts(font(hhea, &os2).metrics().line),
        [800.0, 200.0, 170.0]
    );
    assert_eq!(
        parts(font([0; 3], &os2).metrics().line),
        [900.0, 250.0, 0.0]
    );
}

#[test]
fn a_font_with_no_line_metrics_uses_its_box() {
    let font = FontBuilder::new(1000).line(0, 0, 0);
    assert_eq!(parts(font.open().metrics().line), [800.0, 200.0, 0.0]);
    let font = font.glyph(Glyph::rectangle(0, -120, 10, 640)).open();
    assert_eq!(parts(font.metrics().line), [640.0, 120.0, 0.0]);
}

#[test]
fn wrong_signs_are_put_right() {
    let os2 = Os2 {
        windows: [900, -250_i16 as u16],
        subscript: [600, 600, 0, -140],
        ..Os2::default()
    };
    let metrics = font([800, 200, -50], &os2).metrics();
    assert_eq!(parts(metrics.line), [800.0, 200.0, 0.0]);
    assert_eq!(metrics.windows_line.map(parts), Some([900.0, 250.0, 0.0]));
    assert_eq!(metrics.subscript.y_offset, -140.0);
}

#[test]
fn every_os2_version_gives_decorations_and_scripts() {
    for version in 0..=5 {
        let os2 = Os2 {
            version,
            subscript: [610, 620, -10, 140],
            superscript: [630, 640, 30, 480],
            strikeout: [45, 260],
            x_height: 510,
            cap_height: 720,
            ..Os2::default()
        };
        let font = FontBuilder::new(1000)
            .table(b"OS/2", os2.encode())
            .table(b"post", post(0x0003_0000, 0.0, [-75, 60], false))
            .open();
        let metrics = font.metrics();
        let lines = [metrics.underline, metrics.strikeout];
        let scripts = [metrics.subscript, metrics.superscript];
        assert_eq!(
            lines.map(|line| [line.position, line.thickness]),
            [[-75.0, 60.0], [260.0, 45.0]]
        );
        assert_eq!(
            scripts.map(|script| [script.size, script.x_offset, script.y_offset]),
            [[620.0, -10.0, -140.0], [640.0, 30.0, 480.0]]
        );
        assert_eq!(font.x_height(), (version >= 2).then_some(510.0));
        assert_eq!(font.cap_height(), (version >= 2).then_some(720.0));
    }
}

#[test]
fn missing_values_get_common_proportions() {
    let metrics = FontBuilder::new(1000).open().metrics();
    assert_eq!(
        (metrics.underline.position, metrics.underline.thickness),
        (-100.0, 50.0)
    );
    assert_eq!(
        (metrics.strikeout.position, metrics.strikeout.thickness),
        (275.0, 50.0)
    );
    assert_eq!(
        (metrics.subscript.size, metrics.subscript.y_offset),
        (650.0, -150.0)
    );
    assert_eq!(metrics.superscript.y_offset, 350.0);
    assert_eq!(parts(metrics.vertical), [500.0, 500.0, 0.0]);
    assert_eq!(
        (metrics.typographic_line, metrics.windows_line),
        (None, None)
    );
}

#[test]
fn letter_heights_come_from_pclt_and_then_from_the_letters() {
    let font = FontBuilder::new(1000)
        .character('x', Glyph::rectangle(0, 0, 400, 470))
        .character('H', Glyph::rectangle(0, 0, 400, 690));
    let heights = |font: Font| (font.x_height(), font.cap_height());
    assert_eq!(heights(font.open()), (Some(470.0), Some(690.0)));
    let font = font.table(b"PCLT", pclt(480, 700));
    assert_eq!(heights(font.open()), (Some(480.0), Some(700.0)));
}

#[test]
fn columns_are_spaced_by_vhea() {
    let font = FontBuilder::new(1000).glyph(Glyph::blank().vertical(1000, 0));
    let vhea = font.metrics_header([560, -440, 100]);
    let metrics = font.table(b"vhea", vhea).open().metrics();
    assert_eq!(parts(metrics.vertical), [560.0, 440.0, 100.0]);
}
