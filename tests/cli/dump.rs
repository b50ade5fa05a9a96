use crate::{
    Sandbox,
    support::{FontBuilder, Glyph},
};

/// Glyph 1 is A, a box of 1.5 by 1 pixels at 16; glyph 2 is damaged when `damaged`.
fn sandbox(damaged: bool) -> Sandbox {
    let last = match damaged {
        true => Glyph::composite([crate::support::Component::at(9, 0, 0)]),
        false => Glyph::blank().advance(128),
    };
    let font = FontBuilder::new(1024)
        .character('A', Glyph::rectangle(0, 0, 96, 64).advance(160))
        .glyphs([last, Glyph::blank()]);
    let sandbox = Sandbox::new();
    sandbox.write("f.ttf", font.build());
    sandbox
}

#[test]
fn a_record_has_the_documented_form() {
    let record = |options: &[&str]| {
        sandbox(false).run(
            &[
                &["dump", "f.ttf", "--sizes", "16", "--text", "A", "--bitmap"],
                options,
            ]
            .concat(),
        )
    };
    let line = |advance, bitmap| {
        format!(
            r#"{{"glyph":1,"size":16,"advance":{advance},"points":[[0,0,1],[0,64,1],[96,64,1],[96,0,1]],"contours":[3],"bitmap":{{"left":0,"top":1,"width":2,"height":1,"pixels":"{bitmap}"}}}}"#
        ) + "\n"
    };
    assert_eq!(record(&["--hinting", "none"]), line(160, "ff80"));
    assert_eq!(
        record(&["--hinting", "full", "--target", "mono"]),
        line(192, "ffff")
    );
    let from_shader = record(&["--hinting", "none", "--coverage", "gpu"]);
    assert!(
        [line(160, "ff80"), line(160, "ff7f")].contains(&from_shader),
        "{from_shader}"
    );
}

#[test]
fn every_size_and_glyph_gets_a_line_blank_ones_too() {
    let pairs = |options: &[&str]| {
        let output =
            sandbox(false).run(&[&["dump", "f.ttf", "--sizes", "9,12.5"], options].concat());
        let records = output
            .lines()
            .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        records
            .map(|record| format!("{}:{}", record["size"], record["glyph"]))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(pairs(&[]), "9:0 9:1 9:2 9:3 12.5:0 12.5:1 12.5:2 12.5:3");
    assert_eq!(
        pairs(&["--glyphs", "3,0-1"]),
        "9:3 9:0 9:1 12.5:3 12.5:0 12.5:1"
    );
}

#[test]
fn the_digest_changes_with_points_and_pixels_only() {
    let digest = |options: &[&str]| {
        sandbox(false).run(&[&["dump", "f.ttf", "--digest", "--hinting", "full"], options].concat())
    };
    let plain = digest(&["--sizes", "16", "--bitmap"]);
    assert_eq!(
        (plain.len(), &plain),
        (17, &digest(&["--sizes", "16", "--bitmap"]))
    );
    assert_ne!(
        plain,
        digest(&["--sizes", "16", "--bitmap", "--target", "mono"])
    );
    assert_ne!(digest(&["--sizes", "16"]), digest(&["--sizes", "17"]));
}

#[test]
fn a_damaged_glyph_is_named_and_hides_no_other() {
    let output = sandbox(true)
        .command(&["dump", "f.ttf", "--sizes", "16"])
        .output()
        .unwrap();
    assert_eq!(
        (
            output.status.code(),
            output.stdout.iter().filter(|&&byte| byte == b'\n').count()
        ),
        (Some(1), 3)
    );
    assert_eq!(
        String::from_utf8(output.stderr).unwrap(),
        "gridfit: size 16: glyph 2: its component 9 does not exist\n"
    );
}

#[test]
fn bad_requests_are_refused_in_one_line() {
    let sandbox = sandbox(false);
    assert!(
        sandbox
            .refusal(&["dump", "f.ttf", "--sizes", "0"], 2)
            .contains("1/64 to 65535")
    );
    assert!(
        sandbox
            .refusal(&["dump", "f.ttf", "--sizes", "9", "--glyphs", "3-1"], 2)
            .contains("rising range")
    );
    assert!(
        sandbox
            .refusal(&["dump", "f.ttf", "--sizes", "9", "--glyphs", "2-4"], 1)
            .contains("no glyph 4")
    );
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let (sandbox, sizes) = (sandbox(false), ["300"; 200].join(","));
    sandbox.ends_quietly_on_a_closed_pipe(&["dump", "f.ttf", "--bitmap", "--sizes", &sizes]);
}
