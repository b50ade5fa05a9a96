//! Names, line endings and replaced files, which differ most between systems.

use std::{collections::BTreeMap, fs, io::Write, path::Path, process::Stdio};

use crate::{Sandbox, boxes, succeeded};

fn files_in(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let read = |entry: fs::DirEntry| {
        (
            entry.file_name().into_string().unwrap(),
            fs::read(entry.path()).unwrap(),
        )
    };
    entries.map(read).collect()
}

#[test]
fn every_command_takes_paths_with_spaces_and_in_any_script() {
    let sandbox = Sandbox::new();
    let folder = sandbox.0.join("Мои шрифты (2) 🦀");
    fs::create_dir(&folder).unwrap();
    let [font, text, picture, atlas] = ["明朝 体.TTF", "نص 1.txt", "größe 1.png", "a tlas é"]
        .map(|name| folder.join(name).into_os_string().into_string().unwrap());
    for (path, plain, bytes) in [
        (&font, "font.ttf", dejavu::serif::regular()),
        (&text, "text.txt", "Größe".as_bytes()),
    ] {
        fs::write(path, bytes).unwrap();
        sandbox.write(plain, bytes);
    }
    let span = format!("0..2,font={font}");
    let odd = ["--font", &font, "--text-file", &text];
    let plain = ["--font", "font.ttf", "--text-file", "text.txt"];

    let expected = sandbox.layout(&["Größe", "--font", "font.ttf"]);
    assert_eq!(sandbox.layout(&odd), expected);
    assert_eq!(
        sandbox.layout(&["Größe", "--span", &span])[0]["font"],
        "DejaVu Serif"
    );
    assert!(sandbox.run(&["info", &font]).contains("DejaVu Serif"));
    let dump = |font| sandbox.run(&["dump", font, "--sizes", "12", "--glyphs", "36"]);
    assert_eq!(dump(&font), dump("font.ttf"));

    for (input, picture, atlas) in [(odd, &*picture, &*atlas), (plain, "out.png", "out")] {
        sandbox.run(&[&["render", "-o", picture], &input[..]].concat());
        sandbox.run(&[&["atlas", "--sizes", "12", "-o", atlas], &input[..]].concat());
    }
    assert!(fs::read(picture).unwrap() == fs::read(sandbox.0.join("out.png")).unwrap());
    assert!(files_in(atlas.as_ref()) == files_in(&sandbox.0.join("out")));

    let missing = folder
        .join("없음.ttf")
        .into_os_string()
        .into_string()
        .unwrap();
    assert!(sandbox.refusal(&["info", &missing], 1).contains(&missing));
}

#[test]
fn lines_that_end_in_crlf_are_drawn_like_any_others() {
    let sandbox = Sandbox::new();
    let drawn = |bytes: &[u8]| {
        let mut command = sandbox.command(&["render", "--markup", "--text-file", "-"]);
        let command = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(bytes).unwrap();
        succeeded(child.wait_with_output().unwrap());
        fs::read(sandbox.0.join("out.png")).unwrap()
    };
    let text = "one <u>two\n\nthree</u>\n";
    let crlf = text.replace('\n', "\r\n");
    // As Notepad and PowerShell write it.
    let marked = format!("\u{feff}{crlf}");
    let utf16 = Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes));
    let expected = drawn(text.as_bytes());
    for bytes in [crlf.as_bytes(), marked.as_bytes(), &utf16] {
        assert!(drawn(bytes) == expected);
    }

    sandbox.write("crlf.txt", "a\r\nb\r\n");
    let warnings = sandbox
        .command(&[
            "atlas",
            "--text-file",
            "crlf.txt",
            "--sizes",
            "9",
            "-o",
            "a",
        ])
        .output();
    assert!(
        !String::from_utf8(warnings.unwrap().stderr)
            .unwrap()
            .contains("U+000D")
    );
}

#[test]
fn exports_replace_earlier_files() {
    let sandbox = Sandbox::new();
    let export = |text, folder| {
        sandbox.run(&["atlas", text, "--sizes", "12", "-o", folder]);
        sandbox.run(&["render", text, "-o", &format!("{folder}/text.png")]);
    };
    export("old", "used");
    // Wine refuses to replace a file that is open in any way, as Windows does on some file systems.
    #[cfg(unix)]
    let _open = ["used/atlas.json", "used/text.png"]
        .map(|name| fs::File::open(sandbox.0.join(name)).unwrap());
    export("newer", "used");
    export("newer", "fresh");
    assert!(files_in(&sandbox.0.join("used")) == files_in(&sandbox.0.join("fresh")));
}

/// Only Windows can forbid replacing a file while it is open.
#[test]
#[cfg(windows)]
fn an_export_over_a_locked_file_names_it_and_changes_nothing() {
    use std::os::windows::fs::OpenOptionsExt;

    const SHARE_READING: u32 = 1;
    let sandbox = Sandbox::new();
    sandbox.run(&["atlas", "old", "--sizes", "12", "-o", "out"]);
    let before = files_in(&sandbox.0.join("out"));
    let mut options = fs::File::options();
    let lock = options
        .read(true)
        .share_mode(SHARE_READING)
        .open(sandbox.0.join("out/atlas.json"))
        .unwrap();
    let refusal = sandbox.refusal(&["atlas", "newer", "--sizes", "12", "-o", "out"], 1);
    assert!(refusal.contains("atlas.json"), "{refusal}");
    let names = fs::read_dir(sandbox.0.join("out")).unwrap().count();
    assert_eq!(names, before.len());
    drop(lock);
    assert!(files_in(&sandbox.0.join("out")) == before);
}

#[test]
#[cfg(not(target_os = "macos"))]
fn an_installed_font_may_have_any_name() {
    let sandbox = Sandbox::new();
    sandbox.install("私の 字.TTF", boxes("Mön Serif", "a字").build());
    assert_eq!(
        sandbox.layout(&["a", "--font", "Mön Serif"])[0]["font"],
        "Mön Serif"
    );
    assert_eq!(sandbox.layout(&["字"])[0]["font"], "Mön Serif");
}
