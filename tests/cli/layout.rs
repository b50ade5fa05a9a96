use serde_json::Value;

use crate::{Sandbox, boxes, support};

fn column(glyphs: &[Value], key: &str) -> String {
    let values: Vec<String> = glyphs.iter().map(|glyph| glyph[key].to_string()).collect();
    values.join(" ")
}

fn with_boxes() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("boxes.ttf", boxes("Boxes", "abc …אב").build());
    sandbox
}

#[test]
fn a_glyph_is_one_line_of_json() {
    let line =
        r#"{"line":0,"cluster":0,"font":"DejaVu Sans","glyph":43,"x":0,"y":15,"advance":12}"#;
    assert_eq!(
        Sandbox::new().run(&["layout", "H", "--hinting", "full"]),
        format!("{line}\n")
    );
    assert_eq!(Sandbox::new().run(&["layout", ""]), "");
}

#[test]
fn paragraph_and_style_options_move_glyphs() {
    let sandbox = with_boxes();
    let of = |key, args: &[&str]| {
        column(
            &sandbox.layout(&[args, &["--font", "boxes.ttf", "--size", "20"]].concat()),
            key,
        )
    };
    assert_eq!(of("line", &["ab c", "--width", "30"]), "0 0 0 1");
    assert_eq!(of("cluster", &["aאב"]), "0 3 1");
    assert_eq!(of("cluster", &["aאב", "--direction", "rtl"]), "3 1 0");
    assert_eq!(of("x", &["a", "--width", "50", "--align", "center"]), "20");
    assert_eq!(of("x", &["a\tb", "--tab-stops", "33"]), "0 33");
    assert_eq!(of("x", &["ab", "--letter-spacing", "-2"]), "0 8");
    assert_eq!(of("y", &["a\nb", "--line-height", "2"]), "25 65");
    assert_eq!(of("y", &["ab", "--vertical"]), "0 10");
    assert_eq!(
        of("glyph", &["abcabc", "--width", "30", "--max-lines", "1"]),
        "1 2 5"
    );
    assert_eq!(
        of("advance", &["abc", "--span", "1..2,size=40,underline"]),
        "10 20 10"
    );
    assert_eq!(sandbox.layout(&["fi", "--features", "-liga,kern"]).len(), 2);
}

#[test]
fn a_span_keeps_the_hinting_around_it_unless_it_names_its_own() {
    let spans = ["--span", "1..2,underline", "--span", "2..3,hinting=none"];
    let glyphs = Sandbox::new().layout(&[&["HHH", "--hinting", "full"][..], &spans].concat());
    assert_eq!(column(&glyphs, "advance"), "12 12 12.03125");
}

#[test]
fn fonts_fall_back_in_the_order_given() {
    let sandbox = with_boxes();
    sandbox.write(
        "both.ttc",
        support::collection(&[boxes("First", "x"), boxes("Second", "x")]),
    );
    let fonts = [
        "axz",
        "--font",
        "both.ttc",
        "--face",
        "1",
        "--font",
        "boxes.ttf",
    ];
    assert_eq!(
        column(&sandbox.layout(&fonts), "font"),
        r#""Boxes" "Second" "DejaVu Sans""#
    );
    let alone = sandbox.layout(&[&fonts[..], &["--no-system-fonts"]].concat());
    assert_eq!(
        (column(&alone[2..], "font"), column(&alone[2..], "glyph")),
        (r#""Second""#.into(), "0".into())
    );
}

#[test]
#[cfg(all(unix, not(target_os = "macos")))]
fn installed_fonts_are_found_by_family_and_as_fallbacks() {
    let sandbox = Sandbox::new();
    sandbox.write("fonts/serif.ttf", dejavu::serif::regular());
    sandbox.write("fonts/serif-bold.ttf", dejavu::serif::bold());
    sandbox.write("fonts/flags.ttf", font_test_data::NOTO_COLOR_EMOJI_FLAGS);
    sandbox.write("fonts/damaged.ttf", &dejavu::sans::bold()[..2000]);
    sandbox.write("bold.ttf", dejavu::serif::bold());
    let by_path = sandbox.layout(&["Wm", "--font", "bold.ttf"]);
    assert_eq!(
        sandbox.layout(&["Wm", "--font", "dejavu serif", "--bold"]),
        by_path
    );
    assert_eq!(
        sandbox.layout(&["Wm", "--font", "serif", "--span", "0..2,bold"]),
        by_path
    );

    sandbox.write("boxes.ttf", boxes("Boxes", "a").build());
    let flag = |args: &[&str]| {
        column(
            &sandbox.layout(&[&["\u{1f1f8}", "--font", "boxes.ttf"], args].concat())[..1],
            "font",
        )
    };
    assert_eq!(
        [flag(&[]), flag(&["--no-system-fonts"])],
        [r#""Noto Color Emoji""#, r#""Boxes""#]
    );
}

#[test]
fn a_fonts_name_stays_text() {
    let sandbox = Sandbox::new();
    let name = "a\"b\\\u{1b}[2J\u{9b}\u{202e}\u{2066}\n";
    sandbox.write("odd.ttf", boxes(&format!("{name}z"), "a").build());
    let output = sandbox.run(&["layout", "a", "--font", "odd.ttf"]);
    assert!(
        output.trim_end().chars().all(|c| matches!(c, ' '..='~')),
        "{output:?}"
    );
    assert_eq!(
        serde_json::from_str::<Value>(&output).unwrap()["font"],
        format!("{name}z")
    );
}

#[test]
fn mistakes_are_named_in_one_line() {
    let sandbox = Sandbox::new();
    sandbox.write("text.ttf", "not a font at all");
    for (args, status, cause) in [
        (&["a", "--font", "No Such Family"][..], 1, "No Such Family"),
        (&["a", "--font", "missing.ttf"], 1, "missing.ttf"),
        (&["a", "--font", "text.ttf"], 1, "text.ttf"),
        (&["--text-file", "missing.txt"], 1, "missing.txt"),
        (&["a", "--var", "wght=700"], 1, "wght"),
        (&["a", "--size", "1e9"], 2, "--size"),
        (&["a", "--span", "0..9,bold"], 1, "0..9"),
        (&["a", "--span", "0..1,blinking"], 2, "blinking"),
        (&["a", "--size", "NaN"], 2, "--size"),
        (&["a", "--width", "-5"], 2, "--width"),
        (&["a", "--features", "ligatures"], 2, "--features"),
        (&[], 2, "--text-file"),
    ] {
        let message = sandbox.refusal(&[&["layout"], args].concat(), status);
        assert!(message.contains(cause), "{args:?}: {message}");
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let sandbox = Sandbox::new();
    sandbox.ends_quietly_on_a_closed_pipe(&["layout", &"word ".repeat(5000)]);
}

#[test]
fn a_face_number_needs_a_file() {
    let sandbox = Sandbox::new();
    for args in [
        &["layout", "a", "--face", "3"][..],
        &["layout", "a", "--face", "3", "--font", "DejaVu Sans"],
        &["info", "DejaVu Sans", "--face", "3"],
    ] {
        assert!(sandbox.refusal(args, 1).contains("--face 3 needs the path"));
    }
}
