//! What users keep. `tests/cli/version-1/` holds each format as it was first released, and is never
//! rewritten: a later release may add fields, but a reader of those files must still find its own.

use std::{fs, io::Cursor, path::Path};

use serde_json::Value;

use crate::{
    Sandbox,
    support::{Data, Glyph, Os2, color, kern, off, on, strikes, variations},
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

#[test]
fn an_xml_descriptor_is_as_it_was_first_written() {
    let sandbox = sandbox();
    let fonts = "--font kerned.ttf --font color.ttf --font variable.ttf --no-system-fonts";
    run(
        &sandbox,
        &format!("atlas AVao --sizes 20 --bmfont xml -o out {fonts}"),
    );
    let written = fs::read(sandbox.0.join("out/atlas-20.fnt")).unwrap();
    assert_eq!(lines(&written), lines(&stored("atlas-20.xml")));
}

/// A font with what the others lack, so that every field of a report has a value somewhere.
fn described() -> Vec<u8> {
    let os2 = Os2 {
        version: 4,
        weight_class: 700,
        width_class: 3,
        fs_type: 0x0104,
        subscript: [600, 610, 10, 140],
        superscript: [620, 630, 20, 480],
        strikeout: [50, 260],
        family_class: [8, 1],
        panose: [2, 11, 8, 6, 3, 5, 4, 2, 2, 4],
        unicode_ranges: [3, 0, 0, 0],
        vendor: *b"GRID",
        selection: Os2::ITALIC | Os2::USE_TYPO_METRICS,
        typographic: [780, -220, 90],
        windows: [910, 240],
        code_pages: [5, 0],
        x_height: 520,
        cap_height: 710,
    };
    let pclt = Data::new()
        .u32s([0x1_0000, 1])
        .u16s([280, 520, 1, 4148, 710, 629]);
    let pclt = pclt.bytes("Described Bold  ").zeros(14).u8s([3, 2, 64, 0]);
    let vdmx = Data::new()
        .u16s([1, 1, 1])
        .u8s([1, 1, 1, 1])
        .u16s([12, 2])
        .u8s([9, 10]);
    let font = strikes::builder(&[strikes::Strike::new(10, 1, [strikes::shape()])]);
    let glyphs = font.open().glyph_count() as usize;
    let hdmx = Data::new()
        .u16s([0, 1])
        .size32(2 + glyphs)
        .u8s([12, 9])
        .zeros(glyphs);
    let vhea = font.metrics_header([500, -500, 30]);
    let font = (font.family("Described").head_flags(0x18))
        .font_program([0xb0, 0, 0x2c, 0x2d])
        .size_program([0xb0, 0, 0x21])
        .control_values(&[10, 20])
        .table(b"OS/2", os2.encode())
        .table(b"PCLT", pclt)
        .table(b"VDMX", vdmx.i16s([9, 8, -2, 10, 9, -2]))
        .table(b"gasp", Data::new().u16s([1, 2, 8, 2, 0xffff, 15]))
        .table(b"hdmx", hdmx)
        .table(b"vhea", vhea);
    // A changed byte gives a warning about a checksum.
    let mut file = font.build();
    let typeface = file.windows(4).position(|bytes| bytes == b"Bold").unwrap();
    file[typeface] = b'C';
    file
}

#[test]
fn reports_are_as_the_first_release_wrote_them() {
    let sandbox = sandbox();
    sandbox.write("described.ttf", described());
    let fonts = ["described.ttf", "kerned.ttf", "color.ttf", "variable.ttf"];
    let reports = fonts.map(|font| sandbox.run(&["info", font, "--json"]));
    assert_extends(reports.concat().as_bytes(), "info.jsonl");
}
