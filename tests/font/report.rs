use gridfit::Font;
use serde_json::{Value, json};

use crate::{
    metrics::pclt,
    support::{
        Data, FontBuilder, Glyph, Os2, collection,
        strikes::{self, Range, Strike, small},
    },
};

fn json_of(font: &Font) -> Value {
    serde_json::from_str(&font.report().to_json()).unwrap()
}

#[test]
fn the_report_holds_what_the_tables_say() {
    let os2 = Os2 {
        version: 3,
        fs_type: 0x104,
        family_class: [8, 1],
        unicode_ranges: [1 << 9, 1 << 27, 0, 1 << 26],
        code_pages: [1 << 17 | 1 << 2, 1 << 31],
        ..Os2::default()
    };
    let (index, data) =
        strikes::tables(&[Strike::new(12, 2, [Range::new(1, [small(0, 0, 0, 0, 0)])])]);
    let font = FontBuilder::new(1000)
        .character('Ж', Glyph::rectangle(0, 0, 10, 10))
        .table(b"OS/2", os2.encode())
        .table(b"PCLT", pclt(480, 700))
        .table(b"EBLC", index)
        .table(b"EBDT", data)
        .table(
            b"hdmx",
            Data::new()
                .u16s([0, 2])
                .u32(4)
                .u8s([11, 5, 5, 5, 13, 6, 6, 6]),
        )
        .control_values(&[1, 2, 3]);
    let report = json_of(&font.open());
    let expected = [
        ("/outlines", json!("TrueType")),
        (
            "/style/family_class",
            json!({"class": 8, "subclass": 1, "name": "sans serif"}),
        ),
        (
            "/metrics/line",
            json!({"ascent": 750, "descent": 250, "gap": 0}),
        ),
        (
            "/coverage/scripts",
            json!([{"script": "Cyrillic", "characters": 1}]),
        ),
        (
            "/coverage/unicode_ranges",
            json!(["Cyrillic", "CJK Unified Ideographs", "Domino Tiles"]),
        ),
        ("/coverage/code_pages", json!(["1251", "932", "437"])),
        (
            "/coverage/maps",
            json!([{"platform": 3, "encoding": 10, "format": 12}]),
        ),
        ("/embedding/rights", json!("preview and print")),
        ("/embedding/no_subsetting", json!(true)),
        ("/hinting/control_values", json!(3)),
        ("/hinting/hdmx_sizes", json!([11, 13])),
        (
            "/strikes",
            json!([{"table": "EBDT", "x_ppem": 12, "y_ppem": 12, "bits": 2}]),
        ),
        ("/pclt/typeface", json!("Test        Bd")),
        ("/pclt/symbol_set", json!("19U")),
        ("/pclt/width_type", json!(-2)),
        ("/warnings", json!([])),
    ];
    for (path, value) in expected {
        assert_eq!(report.pointer(path), Some(&value), "{path}");
    }
}

#[test]
fn bad_checksums_are_warnings() {
    let font = FontBuilder::new(1000).table(b"zzzz", [0, 0, 0, 5]);
    let mut file = font.build();
    *file.last_mut().unwrap() = 7;
    let table = "the 'zzzz' table's checksum is 00000007, but the directory says 00000005";
    let report = Font::from_bytes(file.clone()).unwrap().report();
    assert_eq!(
        report.warnings(),
        [table, "the checksum of the whole file is wrong"]
    );

    file.truncate(file.len() - 4);
    let report = Font::from_bytes(file).unwrap().report();
    assert_eq!(
        report.warnings()[0],
        "the 'zzzz' table passes the end of the file"
    );

    let second = Font::from_bytes_at(collection(&[font.clone(), font]), 1).unwrap();
    assert_eq!(second.report().warnings(), [""; 0]);
}

#[test]
fn names_stay_text() {
    let name = "A\"\\\n\x1b[2J\u{9b}\u{202e}é";
    let font = FontBuilder::new(1000).family(name).open();
    assert_eq!(json_of(&font)["family"], name);
    let report = font.report();
    let text = report.to_string();
    assert_eq!(
        text.lines().next(),
        Some(r#"family                  A"\\n\u{1b}[2J\u{9b}\u{202e}é"#)
    );
    for output in [text, report.to_json()] {
        assert!(!output.contains(['\x1b', '\u{9b}', '\u{202e}']));
    }
}
