use gridfit::{ErrorKind, Font, Slant};

use crate::{
    names::{name_table, utf16},
    support::{Data, FontBuilder},
};

/// Weight runs 100, 400, 900 and slant -10, 0, 0. At the heaviest the ascender is 100 units higher.
pub fn variable() -> FontBuilder {
    let axis = |tag: &str, [min, default, max]: [f32; 3], flags, name| {
        let range = Data::new().bytes(tag).fixed(min).fixed(default).fixed(max);
        range.u16s([flags, name])
    };
    let (axes_offset, axis_count, axis_size, instance_count, instance_size) = (16, 2, 20, 1, 12);
    let fvar = (Data::new().u32(0x0001_0000).u16s([axes_offset, 2]))
        .u16s([axis_count, axis_size, instance_count, instance_size])
        .bytes(axis("wght", [100.0, 400.0, 900.0], 0, 256))
        .bytes(axis("slnt", [-10.0, 0.0, 0.0], 1, 999))
        .u16s([257, 0])
        .fixed(700.0)
        .fixed(-5.0);
    let regions = (Data::new().u16s([axis_count, 1]))
        .i16s([0, 0x4000, 0x4000])
        .i16s([0, 0, 0]);
    let one_delta = Data::new().u16s([1, 1, 1, 0]).i16(100);
    let store = (Data::new().u16(1).u32(12).u16(1).size32(12 + regions.len()))
        .bytes(regions)
        .bytes(one_delta);
    let mvar = Data::new().u32(0x0001_0000).u16s([0, 8, 1, 20]);
    let names = [(1, "Test"), (256, "Weight"), (257, "Bold Leaning")];
    FontBuilder::new(1000)
        .table(b"fvar", fvar)
        .table(b"MVAR", mvar.bytes("hasc").u16s([0, 0]).bytes(store))
        .table(
            b"name",
            name_table(&names.map(|(id, text)| ([3, 1, 0x409, id], utf16(text)))),
        )
}

fn ascent_at(font: &Font, weight: f32) -> f32 {
    let font = font.with_variations(&[("wght", weight)]).unwrap();
    font.metrics().line.ascent
}

#[test]
fn axes_are_listed() {
    let axes = variable().open().axes();
    let [weight, slant] = &axes[..] else {
        panic!("{axes:?}")
    };
    assert_eq!(
        (&*weight.tag, &*weight.name, weight.hidden),
        ("wght", "Weight", false)
    );
    assert_eq!(
        [weight.min, weight.default, weight.max, weight.value],
        [100.0, 400.0, 900.0, 400.0]
    );
    assert_eq!((&*slant.name, slant.hidden), ("slnt", true));
}

#[test]
fn settings_add_up_and_are_clamped() {
    let font = variable().open().with_variations(&[("wght", 1e9)]).unwrap();
    assert_eq!((font.weight(), font.slant()), (900.0, Slant::Upright));
    let font = font.with_variations(&[("slnt", -4.0)]).unwrap();
    assert_eq!(
        (font.weight(), font.slant(), font.italic_angle()),
        (900.0, Slant::Oblique, -4.0)
    );
}

#[test]
fn fonts_are_equal_at_the_same_point() {
    let font = variable().open();
    let at = |weight| font.with_variations(&[("wght", weight)]).unwrap();
    assert_eq!((at(400.0), at(650.0)), (font.clone(), at(650.0)));
    assert_ne!(at(650.0), font);
    // Outlines follow the value itself, which is finer than a normalized coordinate.
    assert_ne!(at(650.0), at(650.001));
}

#[test]
fn mvar_moves_metrics_along_avar() {
    assert_eq!(ascent_at(&variable().open(), 650.0), 800.0);
    let weight_map = [-1.0, -1.0, 0.0, 0.0, 0.5, 0.25, 1.0, 1.0];
    let avar = Data::new().u32(0x0001_0000).u16s([0, 2]).u16(4);
    let avar = weight_map.into_iter().fold(avar, Data::f2dot14).u16(0);
    let font = variable().table(b"avar", avar).open();
    assert_eq!(
        [400.0, 650.0, 900.0].map(|weight| ascent_at(&font, weight)),
        [750.0, 775.0, 850.0]
    );
}

#[test]
fn named_instances_set_every_axis() {
    let font = variable().open();
    assert_eq!(font.named_instances()[0].values, [700.0, -5.0]);
    let bold = font.with_named_instance("bold leaning").unwrap();
    assert_eq!((bold.weight(), bold.italic_angle()), (700.0, -5.0));
}

#[test]
fn errors_name_what_the_font_has() {
    let font = variable().open();
    let message = |result: gridfit::Result<Font>| {
        let error = result.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
        error.to_string()
    };
    assert_eq!(
        message(font.with_variations(&[("wdth", 90.0)])),
        r#""Test" has no axis "wdth": it has wght, slnt"#
    );
    assert_eq!(
        message(
            FontBuilder::new(1000)
                .open()
                .with_variations(&[("weight", 1.0)])
        ),
        r#""Test" has no axis "weight": it has none"#
    );
    assert_eq!(
        message(font.with_variations(&[("wght", f32::NAN)])),
        r#"axis "wght" cannot be set to NaN"#
    );
    assert_eq!(
        message(font.with_named_instance("Thin")),
        r#""Test" has no named instance "Thin": it has Bold Leaning"#
    );
}
