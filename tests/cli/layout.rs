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
#[cfg(not(target_os = "macos"))]
fn installed_fonts_are_found_by_family_and_as_fallbacks() {
    let sandbox = Sandbox::new();
    sandbox.install("serif.ttf", dejavu::serif::regular());
    sandbox.install("serif-bold.ttf", dejavu::serif::bold());
    sandbox.install("flags.ttf", font_test_data::NOTO_COLOR_EMOJI_FLAGS);
    sandbox.install("damaged.ttf", &dejavu::sans::bold()[..2000]);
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

#[test]
fn characters_that_no_font_can_draw_are_named() {
    let sandbox = Sandbox::new();
    let foreign = boxes("Foreign", "b").without(b"glyf").without(b"loca");
    sandbox.write("foreign.ttf", foreign.table(b"hvgl", [0; 24]).build());
    sandbox.write("boxes.ttf", boxes("Boxes", "a").build());
    let warning = |text| {
        let fonts = ["--font", "foreign.ttf", "--font", "boxes.ttf"];
        let args = [&["layout", text, "--no-system-fonts"][..], &fonts].concat();
        let output = sandbox.command(&args).output().unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stderr).unwrap()
    };
    assert_eq!(warning("a\u{200b}\t\n"), "");
    assert_eq!(
        warning("ba\u{301}c"),
        "gridfit: warning: no font can draw U+0062, U+0063, U+0301\n"
    );
    for command in [
        &["render", "--backend", "cpu"][..],
        &["atlas", "--sizes", "9", "-o", "out"],
    ] {
        let fonts = ["--font", "foreign.ttf", "--font", "boxes.ttf"];
        let args = [command, &["ab", "--no-system-fonts"], &fonts].concat();
        let warning = String::from_utf8(sandbox.command(&args).output().unwrap().stderr).unwrap();
        assert!(
            warning.contains("warning: no font") && warning.contains("U+0062"),
            "{warning}"
        );
    }
}

#[cfg(all(unix, not(target_os = "macos")))]
mod installed {
    use super::*;
    use crate::{succeeded, support::strikes};

    /// A system with these rules, and a font for each family with its characters.
    fn system(rules: &str, families: &[(&str, &str)]) -> Sandbox {
        let sandbox = Sandbox::new();
        let folders = r#"<dir prefix="relative">fonts</dir><include>conf.d</include>"#;
        sandbox.write("fonts.conf", format!("<fontconfig>{folders}</fontconfig>"));
        std::fs::create_dir(sandbox.0.join("conf.d")).unwrap();
        sandbox.write("conf.d/10-damaged.conf", "<fontconfig><alias>");
        sandbox.write(
            "conf.d/20.conf",
            format!("<fontconfig>{rules}</fontconfig>"),
        );
        for (family, characters) in families {
            sandbox.write(
                &format!("fonts/{family}.ttf"),
                boxes(family, characters).build(),
            );
        }
        sandbox
    }

    /// The family of the first glyph.
    fn family(sandbox: &Sandbox, locale: &str, args: &[&str]) -> String {
        let mut command = sandbox.command(&[&["layout"], args].concat());
        for name in ["FC_LANG", "LANGUAGE", "LC_MESSAGES", "LANG"] {
            command.env_remove(name);
        }
        let output = succeeded(command.env("LC_ALL", locale).output().unwrap());
        let first: Value = serde_json::from_str(output.lines().next().unwrap()).unwrap();
        first["font"].as_str().unwrap().into()
    }

    fn alias(name: &str, binding: &str, how: &str, families: &[&str]) -> String {
        let families = families.join("</family><family>");
        format!(
            "<alias binding='{binding}'><family>{name}</family>\
             <{how}><family>{families}</family></{how}></alias>"
        )
    }

    #[test]
    fn a_legacy_name_gives_its_own_part_of_a_family() {
        let sandbox = Sandbox::new();
        sandbox.write("fonts/a.ttf", dejavu::sans::regular());
        sandbox.write("fonts/b.ttf", dejavu::sans_condensed::regular());
        sandbox.write("fonts/c.ttf", dejavu::sans_condensed::bold());
        let of = |args: &[&str]| sandbox.layout(&[&["Wm", "--font"], args].concat());
        assert_eq!(of(&["dejavu sans CONDENSED"]), of(&["fonts/b.ttf"]));
        assert_eq!(
            of(&["DejaVu Sans Condensed", "--bold"]),
            of(&["fonts/c.ttf"])
        );
        assert_eq!(of(&["DejaVu Sans"]), of(&["fonts/a.ttf"]));
    }

    #[test]
    fn names_are_substituted_as_fontconfig_is_told_to() {
        let rules = [
            alias("Helvetica", "weak", "accept", &["Arial"]),
            alias("Arial", "same", "accept", &["Absent", "Twin"]),
            alias("Tahoma", "weak", "default", &["sans-serif"]),
            alias("Old", "strong", "prefer", &["Twin"]),
            alias("Kept", "weak", "prefer", &["Twin"]),
            alias("system-ui", "weak", "prefer", &["Hidden", "Kept"]),
            alias("sans-serif", "weak", "prefer", &["Absent", "Greek", "Liked"]),
            alias("sans-serif", "weak", "prefer", &["FreeSans"]),
            "<match><test name='family'><string>ui</string></test>\
             <edit name='family' mode='assign' binding='same'><string>Kept</string></edit></match>\
             <match><test name='spacing'><int>100</int></test>\
             <edit name='family' mode='prepend' binding='strong'><string>Old</string></edit></match>\
             <match><edit name='family' mode='append_last'><string>Liked</string></edit></match>\
             <selectfont><rejectfont><glob>*/Hid?en.*</glob></rejectfont></selectfont>"
                .into(),
        ];
        let latin = ["Twin", "Old", "Kept", "Hidden", "Liked", "FreeSans"].map(|name| (name, "a!"));
        let sandbox = system(&rules.concat(), &[&latin[..], &[("Greek", "α!")]].concat());
        for (name, expected) in [
            ("arial", "Twin"),
            ("Helvetica", "Twin"),
            ("Tahoma", "Liked"),
            ("Old", "Twin"),
            ("Kept", "Kept"),
            ("UI", "Kept"),
            ("system-ui", "Kept"),
            ("sans-serif", "Liked"),
        ] {
            assert_eq!(
                family(&sandbox, "C", &["!", "--font", name]),
                expected,
                "{name}"
            );
        }
        assert_eq!(
            family(&sandbox, "el_GR.UTF-8", &["!", "--font", "sans-serif"]),
            "Greek"
        );
        for unknown in ["Helvetika", "Hidden"] {
            assert!(
                sandbox
                    .refusal(&["layout", "a", "--font", unknown], 1)
                    .contains(unknown)
            );
        }
    }

    #[test]
    fn emoji_and_math_are_families_that_have_such_symbols() {
        let rules = [
            alias("Apple Color Emoji", "weak", "default", &["emoji"]),
            alias("emoji", "weak", "prefer", &["Plain", "Faces"]),
            alias("math", "weak", "prefer", &["Plain"]),
        ];
        let families = [("Plain", "1"), ("Faces", "1😀"), ("Noto Sans Math", "1𝐀")];
        let sandbox = system(&rules.concat(), &families);
        for (name, expected) in [("Apple Color Emoji", "Faces"), ("math", "Noto Sans Math")] {
            assert_eq!(family(&sandbox, "C", &["1", "--font", name]), expected);
        }
    }

    #[test]
    fn common_names_need_no_rules() {
        let families =
            ["Arial", "Segoe UI", "Liberation Serif", "Aardvark"].map(|name| (name, "a"));
        let sandbox = system("", &families);
        for (name, expected) in [
            ("sans-serif", "Segoe UI"),
            ("system-ui", "Segoe UI"),
            ("Helvetica", "Arial"),
            ("Times New Roman", "Liberation Serif"),
        ] {
            assert_eq!(
                family(&sandbox, "C", &["a", "--font", name]),
                expected,
                "{name}"
            );
        }
    }

    #[test]
    fn chinese_characters_follow_the_language_then_kana_then_the_locale() {
        let [jp, kr, sc, tc] = ["JP", "KR", "SC", "TC"].map(|end| format!("Noto Sans CJK {end}"));
        let rule = "<match><test name='lang' compare='contains'><string>ko</string></test>\
            <edit name='family' mode='prepend'><string>Chosen</string></edit></match>";
        let families = [&jp, &kr, &sc, &tc, "Chosen"].map(|name| (name, "直の"));
        let sandbox = system(rule, &families);
        for (locale, args, expected) in [
            ("C", &["直"][..], &*sc),
            ("ja_JP.UTF-8", &["直"], &jp),
            ("ja_JP.UTF-8", &["直", "--language", "en"], &jp),
            ("zh_TW.UTF-8", &["直"], &tc),
            ("ko_KR.UTF-8", &["直"], "Chosen"),
            ("zh_TW.UTF-8", &["直\u{2028}の"], &jp),
            ("ja_JP.UTF-8", &["直の", "--language", "zh-Hans"], &sc),
        ] {
            assert_eq!(
                family(&sandbox, locale, args),
                expected,
                "{locale} {args:?}"
            );
        }
    }

    #[test]
    fn a_fallback_is_the_users_choice_or_the_scripts_own_and_can_draw() {
        let rule = alias(
            "sans-serif",
            "weak",
            "prefer",
            &["Foreign", "Liked", "Noto Sans", "Wide"],
        );
        let families = [
            ("Liked", "ก"),
            ("Wide", "กขक"),
            ("Noto Sans Thai", "กข"),
            ("Any", "क"),
        ];
        let sandbox = system(&rule, &families);
        let foreign = boxes("Foreign", "กขक").without(b"glyf").without(b"loca");
        sandbox.write("fonts/foreign.ttf", foreign.table(b"hvgl", [0; 24]).build());
        for (text, expected) in [("ก", "Liked"), ("ข", "Noto Sans Thai"), ("क", "Wide")] {
            assert_eq!(family(&sandbox, "C", &[text]), expected);
        }
    }

    #[test]
    fn bitmap_files_are_found_and_the_size_picks_among_them() {
        let sandbox = Sandbox::new();
        for ppem in [12, 16, 24] {
            let glyph = strikes::small(1, 1, 0, 1, ppem / 4 + 1).u8(0x80);
            let strike = strikes::Strike::new(ppem, 1, [strikes::Range::new(1, [glyph])]);
            let font = strikes::builder(&[strike])
                .without(b"glyf")
                .without(b"loca");
            sandbox.write(&format!("fonts/test-{ppem}.otb"), font.build());
        }
        let advances = |args: &[&str]| {
            let glyphs = sandbox.layout(&[&["aa", "--font", "Test"], args].concat());
            column(&glyphs, "advance")
        };
        assert_eq!(advances(&["--size", "16", "--span", "1..2,size=24"]), "5 7");
        assert_eq!(advances(&["--size", "12", "--scale", "2"]), "3.5 3.5");
    }
}

#[test]
fn a_span_in_the_file_of_the_text_keeps_its_kerning() {
    let sandbox = Sandbox::new();
    sandbox.write("sans.ttf", dejavu::sans::regular());
    let plain = ["AVAV", "--font", "sans.ttf"];
    let spans = [
        "--span",
        "1..2,font=./sans.ttf",
        "--span",
        "2..3,font=sans.ttf",
    ];
    assert_eq!(
        sandbox.layout(&[&plain[..], &spans].concat()),
        sandbox.layout(&plain)
    );
}

#[test]
fn hyphenation_needs_a_language_and_indents_move_lines() {
    let sandbox = Sandbox::new();
    sandbox.write("boxes.ttf", boxes("Boxes", "extnsiv-").build());
    let base = [
        "extensive",
        "--font",
        "boxes.ttf",
        "--size",
        "20",
        "--width",
        "75",
        "--hyphenate",
    ];
    let more = ["--language", "en", "--indent", "7", "--hanging-indent", "3"];
    let glyphs = sandbox.layout(&[&base[..], &more].concat());
    let place = |at: usize| (glyphs[at]["line"].as_u64(), glyphs[at]["x"].as_f64());
    assert_eq!(
        [place(5), place(6)],
        [(Some(0), Some(57.0)), (Some(1), Some(3.0))]
    );
    assert!(
        sandbox
            .refusal(&[&["layout"], &base[..]].concat(), 2)
            .contains("--language")
    );
    let unknown = [&["layout"], &base[..], &["--language", "ja"]].concat();
    let warning = sandbox.command(&unknown).output().unwrap().stderr;
    assert!(
        String::from_utf8(warning)
            .unwrap()
            .contains("no hyphenation rules for \"ja\"")
    );
}

#[test]
fn a_grid_starts_each_grapheme_on_a_cell() {
    let sandbox = Sandbox::new();
    let glyphs = sandbox.layout(&["iW│😀i", "--cell", "9.5"]);
    let xs = Vec::from_iter(glyphs.iter().map(|glyph| glyph["x"].as_f64().unwrap()));
    assert_eq!(xs, [0.0, 9.5, 28.5, 47.5]);
    assert!(
        sandbox
            .refusal(&["layout", "a", "--cell", "0"], 2)
            .contains("--cell")
    );
}
