use gridfit::{ErrorKind, Style};

use crate::{support::Data, *};

fn dejavu_family() -> Fonts {
    use dejavu::{sans, sans_condensed, serif};
    let files = [
        sans::regular(),
        sans::bold(),
        sans::oblique(),
        sans_condensed::regular(),
        serif::regular(),
    ];
    files
        .into_iter()
        .map(|file| Font::from_bytes(file).unwrap())
        .collect()
}

/// Each run's family and text.
pub fn families(fonts: &[&FontBuilder], text: Text) -> String {
    let layout = fonts
        .iter()
        .map(|font| font.open())
        .collect::<Fonts>()
        .layout(&text)
        .unwrap();
    let names: Vec<_> = runs(&layout)
        .iter()
        .map(|run| run.font().family_name())
        .collect();
    names.join(" ")
}

pub fn colored(family: &str, characters: &str) -> FontBuilder {
    let no_layers = Data::new().u16s([0, 0]).u32s([14, 14]).u16(0);
    boxes(family, characters.chars()).table(b"COLR", no_layers)
}

#[test]
fn faces_are_found_by_family_weight_stretch_and_slant() {
    let fonts = dejavu_family();
    let style = |weight, stretch, italic| {
        let style = Style::new().with_family("dejavu SANS").with_weight(weight);
        let font = fonts.find(&style.with_stretch(stretch).with_italic(italic));
        font.unwrap().style_name().to_owned()
    };
    assert_eq!(style(400.0, 100.0, false), "Book");
    assert_eq!(style(600.0, 100.0, false), "Bold");
    assert_eq!(style(400.0, 100.0, true), "Oblique");
    assert_eq!(style(400.0, 75.0, false), "Condensed");
}

#[test]
fn the_face_found_for_a_style_is_the_one_that_layout_uses() {
    let mut fonts = dejavu_family();
    let bold = Style::new().with_weight(700.0);
    for (style, name) in [(Style::new(), "Book"), (bold, "Bold")] {
        let font = fonts.find(&style).unwrap();
        assert_eq!(font.style_name(), name);
        let layout = fonts.layout(&text("a").with_style(style)).unwrap();
        assert_eq!(runs(&layout)[0].font(), &font);
    }
    let kind = |fonts: Fonts, style| fonts.find(&style).unwrap_err().kind();
    assert_eq!(kind(Fonts::empty(), Style::new()), ErrorKind::FontNotFound);
    assert_eq!(
        kind(fonts, Style::new().with_weight(f32::NAN)),
        ErrorKind::InvalidArgument
    );
}

#[test]
fn an_unknown_family_is_an_error_that_names_it() {
    let error = dejavu_family()
        .layout(&text("a").with_family("Helvetika"))
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::FontNotFound);
    assert!(error.to_string().contains("\"Helvetika\""), "{error}");
}

#[test]
fn only_missing_faces_are_faked() {
    let faked = |family| {
        let style = Style::new().with_family(family).with_weight(700.0);
        [style.clone(), style.with_weight(400.0).with_italic(true)].map(|style| {
            let layout = dejavu_family()
                .layout(&text("a").with_style(style))
                .unwrap();
            let options = runs(&layout)[0].options();
            (options.synthetic_bold(), options.synthetic_oblique())
        })
    };
    assert_eq!(faked("DejaVu Sans"), [(false, false), (false, false)]);
    assert_eq!(faked("DejaVu Serif"), [(true, false), (false, true)]);
}

#[test]
fn a_face_is_used_as_it_is_until_a_span_asks_for_a_relative() {
    let bold = Font::from_bytes(dejavu::sans::bold()).unwrap();
    let text = text("ab")
        .with_font(&bold)
        .with_span(1..2, Style::new().with_weight(400.0));
    let layout = dejavu_family().layout(&text).unwrap();
    assert_eq!(
        (
            runs(&layout)[0].font(),
            runs(&layout)[1].font().style_name()
        ),
        (&bold, "Book")
    );
}

pub fn variable(axes: &[(&str, [f32; 3])]) -> Font {
    with_axes(boxes("Variable", ['a']), axes).open()
}

pub fn with_axes(font: FontBuilder, axes: &[(&str, [f32; 3])]) -> FontBuilder {
    let count = axes.len() as u16;
    let header = Data::new()
        .u32(0x0001_0000)
        .u16s([16, 2, count, 20, 0, 4 + 4 * count]);
    let fvar = axes
        .iter()
        .fold(header, |data, &(tag, [min, default, max])| {
            data.bytes(tag)
                .fixed(min)
                .fixed(default)
                .fixed(max)
                .u16s([0, 256])
        });
    font.table(b"fvar", fvar)
}

#[test]
fn variation_axes_meet_a_request_with_nothing_faked() {
    let weight = ("wght", [100.0, 100.0, 900.0]);
    let style = Style::new()
        .with_weight(650.0)
        .with_stretch(80.0)
        .with_italic(true);
    for (lean, value) in [
        (("slnt", [-10.0, 0.0, 0.0]), -10.0),
        (("ital", [0.0, 0.0, 1.0]), 1.0),
    ] {
        let font = variable(&[weight, ("wdth", [75.0, 100.0, 100.0]), lean]);
        let layout = in_font(font, text("a").with_style(style.clone()));
        let values: Vec<_> = runs(&layout)[0]
            .font()
            .axes()
            .iter()
            .map(|axis| axis.value)
            .collect();
        assert_eq!(
            (values, runs(&layout)[0].options()),
            (vec![650.0, 80.0, value], UNHINTED)
        );
    }
    let by_family = in_font(variable(&[weight]), text("a").with_family("Variable"));
    assert_eq!(runs(&by_family)[0].font().weight(), 400.0);
    let as_given = variable(&[weight])
        .with_variations(&[("wght", 250.0)])
        .unwrap();
    assert_eq!(
        runs(&in_font(as_given, text("a")))[0].font().weight(),
        250.0
    );
}

#[test]
fn fallback_goes_in_order_and_keeps_graphemes_whole() {
    let [a, b, c] = [
        boxes("A", "xy".chars()),
        boxes("B", "yz".chars()),
        boxes("C", "xz\u{301}".chars()),
    ];
    assert_eq!(families(&[&a, &b, &c], text("yzx")), "A B A");
    assert_eq!(families(&[&a, &b, &c], text("xx\u{301}x")), "A C A");
    assert_eq!(families(&[&a, &b], text("z\u{301}")), "B");
}

#[test]
fn punctuation_stays_in_the_fallback_font_of_its_script() {
    let [a, b, c] = [
        boxes("A", ['x']),
        boxes("B", ['。']),
        boxes("C", "日。".chars()),
    ];
    assert_eq!(families(&[&a, &b, &c], text("日。x。")), "C A C");
}

#[test]
fn a_character_that_no_font_has_is_the_first_fonts_missing_glyph() {
    let layout = lay_out(text("a\u{10ffff}b"));
    assert_eq!(
        (shown(&layout), glyphs(&layout)[1].id.0),
        (vec!["a?b".into()], 0)
    );
}

#[test]
fn emoji_presentation_chooses_between_plain_and_colour_fonts() {
    let (plain, color) = (
        boxes("Plain", "1☺😀".chars()),
        colored("Color", "1☺😀\u{20e3}"),
    );
    for (string, expected) in [
        ("😀", "Color"),
        ("😀\u{fe0e}", "Plain"),
        ("☺", "Plain"),
        ("☺\u{fe0f}", "Color"),
        ("11\u{fe0f}\u{20e3}", "Plain Color"),
    ] {
        assert_eq!(
            families(&[&plain, &color], text(string)),
            expected,
            "{string}"
        );
    }
    assert_eq!(
        families(&[&boxes("First", ['x']), &color, &plain], text("☺")),
        "Plain"
    );
    assert_eq!(families(&[&plain], text("😀")), "Plain");
    assert_eq!(
        families(
            &[&plain, &color],
            text("😀").with_options(UNHINTED.with_color_glyphs(false))
        ),
        "Plain"
    );
}

#[test]
fn a_tall_fallback_makes_room_unless_the_line_height_is_set() {
    let tall = boxes("Tall", ['z']).line(1500, -500, 0).open();
    let mut fonts = Fonts::from_iter([boxes("A", ['x']).open(), tall]);
    assert_eq!(fonts.layout(&text("xz")).unwrap().height(), 40.0);
    assert_eq!(
        fonts
            .layout(&text("xz").with_line_height(1.0))
            .unwrap()
            .height(),
        20.0
    );
}

#[test]
fn a_font_added_later_is_used() {
    let mut fonts = Fonts::from(boxes("A", ['x']).open());
    assert_eq!(shown(&fonts.layout(&text("xz")).unwrap()), ["x?"]);
    fonts.add(boxes("B", ['z']).open());
    assert_eq!(shown(&fonts.layout(&text("xz")).unwrap()), ["xz"]);
}

#[test]
fn japanese_is_shaped_as_one_script() {
    let layout = in_font(
        boxes("Japanese", "日のカ。".chars()).open(),
        text("日のカ日。"),
    );
    assert_eq!(runs(&layout).len(), 1);
}

#[test]
fn one_style_is_laid_out_afresh_for_another_scale_or_direction() {
    let mut fonts = Fonts::from(dejavu());
    let plain = Text::new("AV1").with_options(GlyphOptions::new().with_hinting(Hinting::Full));
    for text in [
        plain.clone(),
        plain.clone().with_scale_factor(1.5),
        plain.with_direction(gridfit::Direction::Vertical),
    ] {
        let used = fonts.layout(&text).unwrap();
        assert_eq!(runs(&used), runs(&fonts.clone().layout(&text).unwrap()));
    }
}
