//! Inputs that only a new process reads. Their time is measured, but not their memory.

use std::{fs, path::Path, process::Command};

use crate::{inputs::Input, support::FontBuilder};

#[rustfmt::skip]
pub const COMMANDS: &[Input] = &[
    ("command: installed fonts", 1000, |n| installed(n, "")),
    ("command: fontconfig rules", 4000, |n| installed(1, &ALIAS.repeat(n))),
    ("command: --value", 3000, |n| repeated("--markup", n, |at| format!("--value=v{at}=a"))),
    ("command: --span", 300, |n| repeated("--bold", n, |at| format!("--span={at}..{},italic", at + 1))),
];

const ALIAS: &str = "<alias><family>f0</family><prefer><family>other</family></prefer></alias>";

fn run(command: &mut Command) {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{output:?}");
}

fn installed(fonts: usize, rules: &str) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("installed-fonts");
    fs::create_dir_all(&folder).unwrap();
    for index in 0..fonts {
        let font = FontBuilder::new(1000).family(&format!("f{index}"));
        fs::write(folder.join(format!("{index}.ttf")), font.build()).unwrap();
    }
    let (file, path) = (folder.join("fonts.conf"), folder.display());
    fs::write(
        &file,
        format!("<fontconfig><dir>{path}</dir>{rules}</fontconfig>"),
    )
    .unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_gridfit"));
    run(command
        .args(["layout", "\u{20000}", "--font", "f0"])
        .env("FONTCONFIG_FILE", file));
    fs::remove_dir_all(folder).unwrap();
}

fn repeated(flag: &str, count: usize, option: fn(usize) -> String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gridfit"));
    run(command
        .args(["layout", &"a".repeat(count), flag])
        .args((0..count).map(option)));
}
