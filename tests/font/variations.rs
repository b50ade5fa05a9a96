use gridfit::{ErrorKind, Font, Slant};

use crate::support::{Data, FontBuilder, variations::variable};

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
