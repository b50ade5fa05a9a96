use std::ops::Range;

use gridfit::{Baseline, Color, ErrorKind, Icon, Markup, Style, Target, Widths};

use crate::*;

const RED: Color = Color::rgb(255, 0, 0);

fn game() -> Markup {
    Markup::new()
        .with_style("Loot", Style::new().with_color(RED))
        .with_icon("A", &Icon::from_rgba(&[255; 8], 2, 1).unwrap())
        .with_tag("Speed")
        .with_point_tag("pause")
}

fn parse(source: &str) -> Text {
    game().parse(source).unwrap()
}

fn boxed(text: Text) -> Layout {
    lay_out(text.with_size(20.0).with_options(UNHINTED))
}

fn tags(text: &Text) -> Vec<(&str, Range<usize>, Option<&str>)> {
    let tags = text.tags().iter();
    tags.map(|tag| (tag.name(), tag.range(), tag.value()))
        .collect()
}

#[test]
fn each_tag_sets_its_part_of_a_style() {
    let new = Style::new;
    for (tag, style) in [
        ("b", new().with_weight(700.0)),
        ("B=off", new().with_weight(400.0)),
        ("i", new().with_italic(true)),
        ("i=OFF", new().with_italic(false)),
        ("u", new().with_underline(true)),
        ("s ", new().with_strikeout(true)),
        ("sub", new().with_baseline(Baseline::Subscript)),
        ("sup", new().with_baseline(Baseline::Superscript)),
        ("sup=off", new().with_baseline(Baseline::Normal)),
        ("color=#f80", new().with_color(Color::rgb(255, 136, 0))),
        ("COLOR='Red'", new().with_color(RED)),
        ("mark=#f00", new().with_background(RED)),
        ("mark", new().with_background(Color::rgba(255, 255, 0, 128))),
        ("size=24", new().with_size(24.0)),
        ("size=9.5px", new().with_size(9.5)),
        ("weight=350", new().with_weight(350.0)),
        ("stretch=75%", new().with_stretch(75.0)),
        ("cspace=-1.5", new().with_letter_spacing(-1.5)),
        ("lang=zh-Hant", new().with_language("zh-Hant")),
        (
            "features=tnum,-liga",
            new().with_feature("tnum", 1).with_feature("liga", 0),
        ),
        ("feature=salt=2", new().with_feature("salt", 2)),
        ("loot", new().with_color(RED)),
        ("style=LOOT", new().with_color(RED)),
    ] {
        let name = tag.split('=').next().unwrap().to_lowercase();
        let parsed = parse(&format!("é<{tag}>b</{name}>c"));
        assert_eq!(parsed, Text::new("ébc").with_span(2..3, style), "{tag}");
    }
}

#[test]
fn tags_nest_overlap_and_last_to_the_end() {
    let color = |color| Style::new().with_color(color);
    let expected = Text::new("abcde")
        .with_span(0..3, color(RED))
        .with_span(1..2, color(Color::WHITE))
        .with_span(1..4, Style::new().with_underline(true))
        .with_span(4..5, Style::new().with_italic(true));
    let source = "<color=red>a<color=white><u>b</color>c</color>d</u><i>e";
    assert_eq!(parse(source), expected);
}

#[test]
fn relative_sizes_and_modes_change_what_is_inherited() {
    let layout = boxed(parse(
        "<size=150%>a<size=+4>b</size></size><size=0.5em>c<size=-99>d",
    ));
    let sizes = Vec::from_iter(runs(&layout).iter().map(|run| run.size()));
    assert_eq!(sizes, [30.0, 34.0, 10.0, 1.0]);

    let layout = boxed(parse("<target=mono>a<hinting=full><widths=natural>b"));
    let mono = UNHINTED.with_target(Target::Mono);
    let full = mono
        .with_hinting(Hinting::Full)
        .with_widths(Widths::Natural);
    let options = Vec::from_iter(runs(&layout).iter().map(|run| run.options()));
    assert_eq!(options, [mono, full]);
}

#[test]
fn icons_and_line_breaks_stand_alone() {
    let layout = boxed(parse("a<icon=a>b<sprite=A/>c<br>d<br/>e"));
    assert_eq!(lines(&layout), ["a\u{fffc}b\u{fffc}c", "d", "e"]);
    assert_eq!(xs(&layout), [0.0, 50.0, 100.0, 0.0, 0.0]);
}

#[test]
fn links_effects_and_own_tags_come_back() {
    let text = parse(
        "<url=https://a.example/?b=c&amp;d/>日<pause=0.5/></link><SPEED=2 who=\"Old Tom\">a\
         <wave=3 Freq=2>b</wave><pause></speed><shake><pulse><rainbow sat=0.5>c",
    );
    assert_eq!(text.as_str(), "日abc");
    let expected = [
        ("link", 0..3, Some("https://a.example/?b=c&d/")),
        ("pause", 3..3, Some("0.5")),
        ("Speed", 3..5, Some("2")),
        ("wave", 4..5, None),
        ("pause", 5..5, None),
        ("shake", 5..6, None),
        ("pulse", 5..6, None),
        ("rainbow", 5..6, None),
    ];
    assert_eq!(tags(&text), expected);
    assert_eq!(text.tags()[2].argument("who"), Some("Old Tom"));
    let wave = ["amp", "freq", "length"].map(|key| text.tags()[3].argument(key));
    assert_eq!(wave, [Some("3"), Some("2"), None]);
    assert_eq!(boxed(text.clone()).tags(), text.tags());
}

#[test]
fn the_programs_names_win_over_built_in_ones() {
    let text = Markup::new().with_tag("b").parse("<b=1>a</b>").unwrap();
    assert_eq!(tags(&text), [("b", 0..1, Some("1"))]);
}

#[test]
fn what_starts_no_tag_or_entity_is_text() {
    for source in [
        "I <3 R&D",
        "a < b > c",
        "a<b",
        "a<b and c>d",
        "x<y=3",
        "<>",
        "</>",
        "<<",
        "<日本>",
        "<",
        "&",
        "&lt",
        "&nbsp;",
        "&#;",
        "&#xd800;",
        "&#99999999999;",
        "{name} {{",
        "a<b, c>d",
    ] {
        assert_eq!(parse(source), Text::new(source));
    }
    let entities = "&lt;b&GT; &amp;lt; &quot;&#233;&#x65e5;";
    assert_eq!(parse(entities), Text::new("<b> &lt; \"é日"));
    assert_eq!(parse("<<b>a").as_str(), "<a");
}

#[test]
fn a_bad_tag_is_named_with_its_place_or_shown() {
    for (tag, cause) in [
        ("<blink>", "there is no such tag"),
        ("</b>", "no such tag is open"),
        ("</pause>", "no such tag is open"),
        ("</b=1>", "only its name"),
        ("<color>", "needs a value"),
        ("<color=#ff>", "\"#ff\" is not a colour"),
        ("<color=rouge>", "\"rouge\" is not one of black"),
        ("<color=#f00 and so on", "<name=value"),
        ("<font=Noto Serif>", "quotes"),
        ("<font=\"Noto>", "quotes"),
        ("<size 24>", "<name=value"),
        ("<size=0>", "from 1 to 4096"),
        ("<size=NaN>", "from 1 to 4096"),
        ("<weight=2000>", "from 1 to 1000"),
        ("<b=1>", "on, off"),
        ("<b x=1>", "no argument named x"),
        ("<lang=é>", "language tag"),
        ("<features=abc>", "four characters"),
        ("<icon=b>", "no icon named \"b\""),
        ("<style=b>", "no style named \"b\""),
        ("<loot=1>", "takes no value"),
        ("<link>", "needs a value"),
        ("<wave height=1>", "amp, freq, length"),
        ("<shake amp=inf>", "not a number"),
    ] {
        let source = format!("one\n日本 {tag}");
        let error = game().parse(&source).unwrap_err();
        let message = error.to_string();
        let start = format!("{tag} at line 2, column 4 (byte 11): ");
        assert!(
            message.starts_with(&start) && message.contains(cause),
            "{message}"
        );
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
        assert_eq!(
            game().with_lenient(true).parse(&source),
            Ok(Text::new(source))
        );
    }
}

#[test]
fn a_shown_tag_does_not_end_the_one_around_it() {
    let lenient = game().with_lenient(true);
    let text = lenient.parse("<color=red><color=x>a</color>b</color>c");
    let red = Style::new().with_color(RED);
    assert_eq!(
        text,
        Ok(Text::new("<color=x>a</color>bc").with_span(0..19, red))
    );
}

#[test]
fn an_unknown_font_is_named_with_its_place_or_ignored() {
    let other = boxes("Other Face", 'a'..='c').open();
    let mut fonts = Fonts::from_iter([usual_boxes().open(), other]);
    let source = "a<font=\"Other Face\">b<font=Nope>c";
    let error = fonts.layout(&parse(source)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::FontNotFound);
    assert!(
        error
            .to_string()
            .starts_with("<font=Nope> at line 1, column 22"),
        "{error}"
    );

    let text = game().with_lenient(true).parse(source).unwrap();
    let layout = fonts.layout(&text).unwrap();
    let families = Vec::from_iter(runs(&layout).iter().map(|run| run.font().family_name()));
    assert_eq!(families, ["Boxes", "Other Face"]);
    assert!(fonts.layout(&text.with_family("Missing")).is_err());
}

#[test]
fn limits_are_exact() {
    let link = |len| format!("<link={}>", "a".repeat(len));
    for (within, past) in [
        ("<b>".repeat(32), "<b>".repeat(33)),
        ("<pause>".repeat(65_536), "<pause>".repeat(65_537)),
        (link(1024), link(1025)),
        ("a".repeat(4 << 20), "a".repeat((4 << 20) + 1)),
    ] {
        assert!(game().parse(&within).is_ok());
        let error = game().parse(&past).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded);
        assert!(error.to_string().len() < 200, "{error}");
    }
    let text = game().with_lenient(true).parse(&"<b>".repeat(33)).unwrap();
    assert_eq!(lines(&boxed(text)), ["<b>"]);
    let error = game().fill(&"{a}".repeat(100_000), &[("a", &"a".repeat(1 << 20))]);
    assert_eq!(error.unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn a_value_is_never_markup() {
    let value = "</b><size=99>&lt;{n}\" x=\"1\">";
    let source = "<link={v}>{v}</link> {{{n}}}{none}";
    let values: [(&str, &dyn std::fmt::Display); 3] = [("v", &value), ("n", &3), ("none", &"")];
    let text = game().fill(source, &values).unwrap();
    let string = format!("\u{2068}{value}\u{2069} {{\u{2068}3\u{2069}}}");
    assert_eq!(text, Text::new(string).with_link(0..value.len() + 6, value));

    // Nor does it finish a tag that the sentence starts.
    let text = game().fill("<{v}>", &[("v", &"b")]).unwrap();
    assert_eq!(text, Text::new("<\u{2068}b\u{2069}>"));
}

#[test]
fn a_missing_value_is_named_or_shown() {
    let error = game().fill("Hi {nmae}", &[("name", &1)]).unwrap_err();
    assert!(
        error.to_string().starts_with("{nmae} at line 1, column 4"),
        "{error}"
    );
    let text = game().with_lenient(true).fill("Hi {nmae}", &[("name", &1)]);
    assert_eq!(text, Ok(Text::new("Hi {nmae}")));
}

#[test]
fn a_value_cannot_reorder_its_sentence() {
    let deep = "\u{2067}\u{202e}".repeat(200);
    let values = [
        "x",
        "טח",
        "\u{202e}xy",
        "\u{2069}\u{202e}x",
        "\u{2067}ט",
        "\u{202c}\u{202c}x",
        "x\nט",
        "ט\u{2029}\u{202e}x",
        "x\u{2028}ט",
        "x\r\ny",
        "x\ty",
        "x\u{1c}ט",
        "x\u{85}\u{b}\u{c}ט",
        "(ט",
        &deep,
    ];
    for (source, order) in [
        ("{v}: 1 ab, 2!", ":1ab,2!"),
        ("ab {v} 12 cd!", "ab12cd!"),
        ("{v}: אב 1!", "!1בא:"),
        ("אב {v} 12 גד!", "!דג12בא"),
        ("a אב {v} גד b", "aדגבאb"),
    ] {
        for value in values {
            let mut shown = shown(&boxed(game().fill(source, &[("v", &value)]).unwrap()));
            shown[0].retain(|c| !" xyטח()?".contains(c));
            assert_eq!(shown, [order], "{source} with {value:?}");
        }
    }
}

#[test]
fn a_value_reads_in_its_own_direction_and_takes_no_more_room() {
    let layout = boxed(game().fill("a{v}b", &[("v", &"אב!")]).unwrap());
    assert_eq!(shown(&layout)[0].replace(' ', ""), "a!באb");
    assert_eq!(layout.width(), 50.0);
}

#[test]
fn a_value_wraps_as_its_letters_would() {
    for (source, expected) in [("abc {v}", [10.0, 20.0]), ("語語語語{v}", [0.0, 20.0])] {
        let text = game().fill(source, &[("v", &"日本")]).unwrap();
        let layout = boxed(text.with_width(40.0).with_align(gridfit::Align::Right));
        let starts = Vec::from_iter(layout.lines().iter().map(|line| line.bounds().x));
        assert_eq!(starts, expected, "{source}");
    }
}

#[test]
fn escaped_text_reads_as_itself() {
    let value = "<b>&amp; {name} }} \"it's\"";
    let escaped = Markup::escape(value);
    let source = format!("<link='{escaped}'>{escaped}");
    let expected = Ok(Text::new(value).with_link(0..value.len(), value));
    assert_eq!(game().parse(&source), expected);
    assert_eq!(game().fill(&source, &[("name", &1)]), expected);
}
