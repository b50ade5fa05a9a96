//! `gridfit info` and `gridfit atlas`.

use std::{fs, path::Path, process::Command};

use serde_json::Value;

use crate::{
    export::bmfont,
    opening::scratch,
    support::{Os2, kern},
};

/// The exit status, standard output and standard error.
fn gridfit(folder: &Path, arguments: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gridfit"));
    let output = command
        .current_dir(folder)
        .args(arguments.split(' '))
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

#[test]
fn info_warns_of_bad_checksums_and_still_reports() {
    let folder = scratch("info");
    let mut file = kern::letters().table(b"zzzz", [0; 4]).build();
    *file.last_mut().unwrap() = 1;
    fs::write(folder.join("font.ttf"), file).unwrap();
    let (status, text, errors) = gridfit(&folder, "info font.ttf");
    assert!(
        status == 0 && text.contains("\n  units per em          100\n"),
        "{text}"
    );
    assert!(
        errors.starts_with("gridfit: warning: the 'zzzz' table's checksum"),
        "{errors}"
    );
    let json: Value = serde_json::from_str(&gridfit(&folder, "info font.ttf --json").1).unwrap();
    assert_eq!(
        (&json["glyphs"], json["warnings"].as_array().unwrap().len()),
        (&4.into(), 2)
    );

    let (status, text, errors) = gridfit(&folder, "info font.ttf --face 1");
    assert_eq!((status, &*text, errors.lines().count()), (1, "", 1));
    assert!(errors.contains("there is no face 1"), "{errors}");
}

#[test]
fn atlas_falls_back_and_warns_of_the_licence() {
    let folder = scratch("atlas");
    let os2 = Os2 {
        fs_type: 2,
        ..Os2::default()
    };
    fs::write(
        folder.join("first.ttf"),
        kern::letters().table(b"OS/2", os2.encode()).build(),
    )
    .unwrap();
    fs::write(folder.join("second.ttf"), dejavu::sans::regular()).unwrap();
    let arguments =
        "atlas AVfi --sizes 12 -o out --font first.ttf --font second.ttf --no-system-fonts";
    let (status, text, errors) = gridfit(&folder, arguments);
    assert_eq!(
        (status, text.lines().count(), errors.lines().count()),
        (0, 3, 1)
    );
    assert!(
        errors.starts_with("gridfit: warning: \"Test\" forbids embedding"),
        "{errors}"
    );
    let written = Vec::from_iter(
        text.lines()
            .map(|path| fs::read(folder.join(path)).unwrap()),
    );
    assert_eq!(bmfont(&written[1]).chars.len(), 4);
    let index: Value = serde_json::from_slice(&written[2]).unwrap();
    assert_eq!(
        index["sizes"][0]["glyphs"].as_array().unwrap().len(),
        5,
        "with the ligature"
    );
}

#[test]
fn atlas_shows_progress_on_a_whole_font() {
    let (status, _, errors) = gridfit(
        &scratch("progress"),
        "atlas --sizes 8 --hinting none -o out",
    );
    let expected = Vec::from_iter((1..=10).map(|tenth| format!("exporting: {tenth}0%")));
    assert_eq!((status, errors), (0, expected.join("\n") + "\n"));
}
