//! Which font draws what the first one lacks, and how it is set.

use gridfit::Style;

use crate::{
    fonts::{colored, families, variable, with_axes},
    support::{Data, cmap, names, strikes},
    *,
};

const WEIGHT: (&str, [f32; 3]) = ("wght", [100.0, 100.0, 900.0]);
const OPTICAL: (&str, [f32; 3]) = ("opsz", [8.0, 14.0, 72.0]);

/// The axes of the font of each run.
fn axes(fonts: impl IntoIterator<Item = Font>, text: Text) -> Vec<Vec<f32>> {
    let layout = Fonts::from_iter(fonts).layout(&text).unwrap();
    let values = |run: &&GlyphRun| run.font().axes().iter().map(|axis| axis.value).collect();
    runs(&layout).iter().map(values).collect()
}

#[test]
fn a_variable_fallback_follows_the_style_on_every_axis() {
    let (width, slant) = (("wdth", [50.0, 60.0, 100.0]), ("slnt", [-20.0, 0.0, 0.0]));
    let fallback = variable(&[WEIGHT, width, slant, OPTICAL]);
    let after = |first: &[u8], style| {
        let first = Font::from_bytes(first.to_vec()).unwrap();
        let fallback = fallback.clone();
        axes([first, fallback], text("a").with_style(style)).remove(0)
    };
    let first = |style| boxes("First", ['x']).mac_style(style).build();
    assert_eq!(after(&first(0), Style::new()), [400.0, 100.0, 0.0, 20.0]);
    let (bold, italic, condensed) = (1, 2, 32);
    assert_eq!(
        after(&first(bold | italic | condensed), Style::new()),
        [700.0, 75.0, -14.0, 20.0]
    );
    let asked = Style::new().with_family("First").with_weight(300.0);
    assert_eq!(after(&first(0), asked), [300.0, 100.0, 0.0, 20.0]);
}

#[test]
fn axes_that_are_set_on_the_first_font_reach_its_fallbacks() {
    let all = [WEIGHT, ("GRAD", [-50.0, 0.0, 50.0]), OPTICAL];
    let fallback = variable(&all);
    let first = with_axes(boxes("First", ['x']), &all).open();
    let first = first.with_variations(&[("wght", 550.0), ("GRAD", 25.0), ("opsz", 40.0)]);
    assert_eq!(
        axes([first.unwrap(), fallback], text("xa")),
        [[550.0, 25.0, 40.0]; 2]
    );
}

#[test]
fn a_fallback_keeps_an_axis_that_it_was_given_until_a_style_asks() {
    let medium = variable(&[WEIGHT]).with_variations(&[("wght", 500.0)]);
    let fonts = [boxes("First", ['x']).open(), medium.unwrap()];
    let text = text("aa").with_span(1..2, Style::new().with_weight(800.0));
    assert_eq!(axes(fonts, text), [[500.0], [800.0]]);
}

#[test]
fn the_optical_size_is_the_logical_size() {
    let text = text("aaa")
        .with_scale_factor(2.0)
        .with_span(1..2, Style::new().with_size(9.5))
        .with_span(2..3, Style::new().with_size(200.0));
    assert_eq!(axes([variable(&[OPTICAL])], text), [[20.0], [9.5], [72.0]]);
    let at_default = variable(&[OPTICAL]).with_variations(&[("opsz", 14.0)]);
    assert_eq!(axes([at_default.unwrap()], crate::text("a")), [[14.0]]);
}

#[test]
fn a_font_that_cannot_draw_a_glyph_is_passed_over() {
    let ascii = || boxes("Foreign", (' '..='~').chain(['é']));
    let foreign = ascii()
        .without(b"glyf")
        .without(b"loca")
        .table(b"hvgl", [0; 24]);
    let (first, plain) = (boxes("First", ['x']), boxes("Plain", "aé".chars()));
    assert_eq!(families(&[&first, &foreign, &plain], text("aé")), "Plain");
    assert_eq!(
        families(&[&foreign, &plain], text("a é")),
        "Plain Foreign Plain"
    );
    let ids = glyphs(&in_font(foreign.open(), text("a ")));
    assert_eq!([ids[0].id.0, ids[1].id.0], [0, 1]);
}

#[test]
fn joiners_and_separators_stay_with_their_text() {
    let first = boxes("First", "x \u{202f}\u{200d}".chars());
    let second = boxes("Second", "ᠬᠠᠷ\u{180e}\u{202f} سم".chars());
    for (string, expected) in [
        ("ᠬᠠᠷ\u{180e}ᠠ", "Second"),
        ("ᠬᠠᠷ\u{202f}ᠠ", "Second"),
        ("x\u{202f}ᠠ", "First Second"),
        ("x\u{202f}x", "First"),
        ("س\u{2060}\u{ad}\u{200b}م", "Second"),
        ("\u{200d}س", "Second"),
    ] {
        assert_eq!(
            families(&[&first, &second], text(string)),
            expected,
            "{string:?}"
        );
    }
    let mut fonts = Fonts::from_iter([first.open(), second.open()]);
    for (string, lengths) in [("x\u{202f}ᠠ", [1, 2]), ("ᠷ\u{180e} ", [2, 1])] {
        let layout = fonts.layout(&text(string)).unwrap();
        assert_eq!(
            Vec::from_iter(runs(&layout).iter().map(|run| run.glyphs().len())),
            lengths
        );
    }
}

#[test]
fn a_variation_sequence_goes_to_a_font_that_has_it() {
    let plain = boxes("Plain", "葛∩ᠠ".chars());
    let variants = [('∩', '\u{fe00}', 1), ('葛', '\u{e0100}', 3)];
    let varied = cmap::with_variants(boxes("Varied", "葛∩ᠠ\u{180b}".chars()), &variants);
    for (string, expected) in [
        ("葛葛\u{e0100}", "Plain Varied"),
        ("∩\u{fe00}", "Varied"),
        ("ᠠ\u{180b}", "Varied"),
        ("葛\u{e0101}", "Plain"),
    ] {
        assert_eq!(
            families(&[&plain, &varied], text(string)),
            expected,
            "{string:?}"
        );
    }
    let layout = Fonts::from_iter([plain.open(), varied.open()]).layout(&text("葛\u{e0100}"));
    assert_eq!(
        Vec::from_iter(glyphs(&layout.unwrap()).iter().map(|g| g.id.0)),
        [3]
    );
}

/// A `GSUB` table whose `liga` feature makes one glyph of several.
fn ligature(parts: &[u16], whole: u16) -> Data {
    let scripts = Data::new()
        .u16(1)
        .bytes("DFLT")
        .u16s([8, 4, 0, 0, 0xffff, 1, 0]);
    let features = Data::new().u16(1).bytes("liga").u16s([8, 0, 1, 0]);
    let lookup = Data::new().u16s([1, 4, 4, 0, 1, 8]);
    let coverage = Data::new().u16s([1, 8, 1, 14, 1, 1, parts[0]]);
    let set = Data::new().u16s([1, 4, whole]).size16(parts.len());
    let header = Data::new()
        .u32(0x0001_0000)
        .u16(10)
        .size16(10 + scripts.len());
    (header.size16(10 + scripts.len() + features.len()))
        .bytes(scripts)
        .bytes(features)
        .bytes(lookup.bytes(coverage).bytes(set))
        .u16s(parts[1..].iter().copied())
}

#[test]
fn an_emoji_sequence_is_one_picture_without_its_selector() {
    let plain = boxes("Plain", "❤🔥 ".chars()).open();
    let without = colored("Color", "❤\u{200d}🔥\u{e000}").table(b"GSUB", ligature(&[1, 2, 3], 4));
    let with = colored("Color", "❤\u{200d}🔥\u{e000}\u{fe0f}");
    for font in [without, with.table(b"GSUB", ligature(&[1, 5, 2, 3], 4))] {
        let mut fonts = Fonts::from_iter([plain.clone(), font.open()]);
        for style in [Style::new(), Style::new().with_letter_spacing(2.0)] {
            let layout = fonts.layout(&text("❤\u{200d}🔥").with_style(style));
            assert_eq!(shown(&layout.unwrap()), ["\u{e000}"]);
        }
        let after_khmer = fonts.layout(&text("ក❤\u{200d}🔥")).unwrap();
        assert_eq!(shown(&after_khmer), ["?\u{e000}"]);
    }
}

#[test]
fn a_family_goes_by_its_legacy_and_localized_names_in_any_case() {
    let records = [
        (0x409, 16, "Wide"),
        (0x409, 1, "Wide Light"),
        (0x408, 1, "Πλατύς"),
    ];
    let records = records.map(|(language, id, name)| ([3, 1, language, id], names::utf16(name)));
    let named = boxes("", ['a'])
        .table(b"name", names::name_table(&records))
        .open();
    let fonts = Fonts::from_iter([dejavu(), named.clone()]);
    for name in ["wide", "WIDE LIGHT", "WideLight", "ΠΛΑΤΎΣ"] {
        assert_eq!(fonts.find(&Style::new().with_family(name)).unwrap(), named);
    }
}

#[test]
fn a_family_with_a_file_for_each_strike_gives_the_one_for_the_physical_size() {
    let files = [12, 16, 20]
        .map(|ppem| strikes::bitmap_only(&[strikes::Strike::new(ppem, 1, [strikes::shape()])]));
    for (size, scale, expected) in [
        (16.0, 1.0, 1),
        (10.0, 2.0, 2),
        (32.0, 1.0, 1),
        (17.0, 1.0, 2),
    ] {
        let text = Text::new("a").with_size(size).with_scale_factor(scale);
        let as_fallback = [vec![boxes("First", ['x']).open()], files.to_vec()].concat();
        for (fonts, text) in [
            (files.to_vec(), text.clone()),
            (files.to_vec(), text.clone().with_family("Test")),
            (as_fallback, text),
        ] {
            let layout = Fonts::from_iter(fonts).layout(&text).unwrap();
            assert_eq!(runs(&layout)[0].font(), &files[expected], "{size} {scale}");
        }
    }
}
