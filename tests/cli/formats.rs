//! What users keep. `tests/cli/version-1/` holds files as the first release wrote them, and is never
//! rewritten: a later release may add fields, but a reader of those files must still find its own.

use std::{fs, io::Cursor, path::Path};

use serde_json::Value;

use crate::{
    Sandbox,
    support::{Glyph, color, kern, off, on, variations},
};

/// A and V are kerned boxes, `a` has colour, and `o` is curved and in a variable font.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    let kerned = kern::kerned(&[kern::pairs(1, &[[1, 2, -15]])]);
    let colored = color::layered(&[[color::LEFT_HALF, color::ORANGE]]);
    let arch = Glyph::blank().contour(&[on(0, 0), off(100, 300), on(200, 0)]);
    sandbox.write("kerned.ttf", kerned.build());
    sandbox.write("color.ttf", colored.family("Colour").build());
    sandbox.write(
        "variable.ttf",
        variations::variable().character('o', arch).build(),
    );
    sandbox
}

fn run(sandbox: &Sandbox, command: &str) -> String {
    let words = command.split(' ').chain(["--hinting", "none"]);
    sandbox.run(&Vec::from_iter(words))
}

fn stored(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/version-1");
    fs::read(folder.join(name)).expect(name)
}

fn lines(text: &[u8]) -> Vec<&str> {
    str::from_utf8(text).unwrap().lines().collect()
}

/// Whether all that `old` says is in `new` too.
fn extends(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => old
            .iter()
            .all(|(key, old)| new.get(key).is_some_and(|new| extends(new, old))),
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| extends(new, old))
        }
        _ => new == old,
    }
}

#[track_caller]
fn assert_extends(new: &[u8], name: &str) {
    let parsed = |text: &[u8]| {
        let value = |line: &str| serde_json::from_str::<Value>(line).unwrap();
        Value::from_iter(lines(text).into_iter().map(value))
    };
    let (new, old) = (parsed(new), parsed(&stored(name)));
    assert!(extends(&new, &old), "{name} was\n{old}\nand is\n{new}");
}

fn decoded(file: &[u8]) -> (png::OutputInfo, Vec<u8>) {
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    (reader.next_frame(&mut bytes).unwrap(), bytes)
}

#[test]
fn an_atlas_is_as_the_first_release_wrote_it() {
    let sandbox = sandbox();
    let fonts = "--font kerned.ttf --font color.ttf --font variable.ttf --no-system-fonts";
    run(&sandbox, &format!("atlas AVao --sizes 20 -o out {fonts}"));
    let written = |name: &str| fs::read(sandbox.0.join("out").join(name)).expect(name);
    assert_extends(&written("atlas.json"), "atlas.json");
    // Its one correction since: engines divide by the size, and a negative one mirrored their text.
    let corrected = String::from_utf8(stored("atlas-20.fnt"))
        .unwrap()
        .replacen("size=-20", "size=20", 1);
    assert_eq!(lines(&written("atlas-20.fnt")), lines(corrected.as_bytes()));
    let (info, pixels) = decoded(&written("atlas-20-0.png"));
    let (old_info, old_pixels) = decoded(&stored("atlas-20-0.png"));
    assert_eq!(info, old_info);
    // Processors that fuse multiplication and addition may round an area the other way.
    let mut pairs = pixels.iter().zip(old_pixels);
    assert!(pairs.all(|(new, old)| new.abs_diff(old) <= 1));
}

#[test]
fn dumps_and_layouts_are_as_the_first_release_wrote_them() {
    let sandbox = sandbox();
    let dumps = [
        "dump kerned.ttf --sizes 10,12.5 --text A --bitmap --target mono",
        "dump kerned.ttf --sizes 10 --glyphs 0-1 --bitmap",
        "dump variable.ttf --sizes 10 --text o",
    ];
    let dumps = dumps.map(|command| run(&sandbox, command)).concat();
    assert_extends(dumps.as_bytes(), "dump.jsonl");
    let layout = run(&sandbox, "layout AV\nT --font kerned.ttf --size 12.5");
    assert_extends(layout.as_bytes(), "layout.jsonl");
}
