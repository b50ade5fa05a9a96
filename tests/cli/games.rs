//! `--markup` and `--fit`.

use std::{fs, io::Cursor};

use crate::{Sandbox, boxes};

const BOXES: [&str; 5] = ["--font", "boxes.ttf", "--hinting", "none", "--size=20"];

fn with_boxes() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("boxes.ttf", boxes("Boxes", "abc <>…").build());
    sandbox
}

/// One field of every glyph.
fn field(sandbox: &Sandbox, key: &str, args: &[&str]) -> String {
    let glyphs = sandbox.layout(&[args, &BOXES].concat());
    Vec::from_iter(glyphs.iter().map(|glyph| glyph[key].to_string())).join(" ")
}

#[test]
fn markup_draws_what_spans_draw() {
    let sandbox = Sandbox::new();
    let picture = |args: &[&str]| {
        sandbox.run(&[&["render", "--backend", "cpu"], args].concat());
        fs::read(sandbox.0.join("out.png")).unwrap()
    };
    let marked = picture(&["--markup", "I <3 <B><color=#f80>R&D</b></color> &lt;"]);
    assert!(marked == picture(&["I <3 R&D <", "--span", "5..8,bold,color=#f80"]));
}

#[test]
fn tags_are_read_only_with_the_flag() {
    let sandbox = with_boxes();
    let source = "a<size=200%><wave>b</wave></size>c";
    assert_eq!(field(&sandbox, "x", &["--markup", source]), "0 10 30");
    assert_eq!(field(&sandbox, "cluster", &["--markup", source]), "0 1 2");
    assert_eq!(field(&sandbox, "x", &["<b>"]), "0 10 20");
    assert_eq!(
        field(&sandbox, "x", &["--markup", "--lenient", "<c>"]),
        "0 10 20"
    );
    let filled = field(
        &sandbox,
        "advance",
        &["--markup", "{a}", "--value", "a=<b>"],
    );
    assert_eq!(filled, "0 10 10 10 0");
}

#[test]
fn a_bad_tag_is_named_with_its_place() {
    let sandbox = Sandbox::new();
    for command in ["layout", "render"] {
        for tag in ["<blink>", "</b>", "<size=big>", "<font=Nope>"] {
            let message = sandbox.refusal(&[command, "--markup", &format!("ab {tag}c")], 1);
            assert!(
                message.contains(&format!("{tag} at line 1, column 4")),
                "{message}"
            );
        }
    }
}

#[test]
fn a_png_file_is_an_icon() {
    let sandbox = with_boxes();
    let wide = [
        "render",
        "aaaa",
        "--margin=0",
        "--backend=cpu",
        "-o",
        "wide.png",
    ];
    sandbox.run(&[&wide[..], &BOXES].concat());
    let args = ["--markup", "a<icon=key>b", "--icon", "key=wide.png"];
    assert_eq!(field(&sandbox, "x", &args), "0 50");
    let message = sandbox.refusal(&["layout", "--markup", "a", "--icon", "key=boxes.ttf"], 1);
    assert!(message.contains("boxes.ttf"), "{message}");
}

#[test]
fn fit_shrinks_aligns_and_cuts() {
    let sandbox = with_boxes();
    let of = |key, args: &[&str]| field(&sandbox, key, args);
    assert_eq!(of("advance", &["ab", "--fit", "99,99"]), "10 10");
    assert_eq!(of("advance", &["ab", "--fit", "12.5,99"]), "6.25 6.25");
    assert_eq!(
        of("advance", &["ab", "--fit", "12.5,99", "--fit-step=4"]),
        "6 6"
    );
    assert_eq!(
        of("y", &["a", "--fit", "99,60", "--vertical-align=middle"]),
        "35"
    );
    let cut = ["abcabc", "--fit", "30,20", "--min-size=20", "--ellipsis=>"];
    assert_eq!(of("glyph", &cut), "1 2 6");
    for bad in [
        &["--fit", "9"][..],
        &["--fit", "-1,9"],
        &["--fit=9,9", "--width=9"],
    ] {
        let message = sandbox.refusal(&[&["layout", "a"], bad].concat(), 2);
        assert!(message.contains("--fit"), "{message}");
    }
}

#[test]
fn the_picture_of_fitted_text_is_its_box() {
    let sandbox = with_boxes();
    let args = ["render", "abc abc", "--fit=50,70", "--backend=cpu"];
    sandbox.run(&[&args[..], &BOXES].concat());
    let file = Cursor::new(fs::read(sandbox.0.join("out.png")).unwrap());
    let reader = png::Decoder::new(file).read_info().unwrap();
    assert_eq!(reader.info().size(), (58, 78));
}

#[test]
fn ruby_is_marked_among_the_glyphs() {
    let glyphs = Sandbox::new().layout(&["--markup", "a<ruby=x>b</ruby>"]);
    let read = |glyph: &serde_json::Value| (glyph["cluster"].as_u64(), glyph["ruby"].as_bool());
    let expected = [(Some(0), None), (Some(1), None), (Some(1), Some(true))];
    assert_eq!(Vec::from_iter(glyphs.iter().map(read)), expected);
}

#[test]
fn a_span_that_names_the_family_in_use_keeps_the_kerning() {
    let sandbox = Sandbox::new();
    sandbox.write("fonts/DejaVuSans.ttf", dejavu::sans::regular());
    assert_eq!(
        sandbox.layout(&["AV", "--span", "1..2,font=DejaVu Sans"]),
        sandbox.layout(&["AV"])
    );
}
