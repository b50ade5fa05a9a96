use crate::Sandbox;

const TEXT: &str = "Grüße, мир 😀\nשלום";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_unicode_encoding_gives_the_same_layout() {
    let sandbox = Sandbox::new();
    let expected = sandbox.layout(&[TEXT]);
    let marked = format!("\u{feff}{TEXT}");
    for bytes in [
        TEXT.into(),
        format!("{TEXT}\n").into(),
        format!("{marked}\r\n").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(TEXT, u16::to_le_bytes),
        utf16(TEXT, u16::to_be_bytes),
        marked
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect(),
    ] {
        sandbox.write("text", &bytes);
        assert_eq!(
            sandbox.layout(&["--text-file", "text"]),
            expected,
            "{bytes:x?}"
        );
    }
}

#[test]
fn a_code_page_is_refused_until_it_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("text", b"ok\ncaf\xe9 \x80");
    let message = sandbox.refusal(&["layout", "--text-file", "text"], 1);
    assert!(
        message.contains("--encoding") && message.contains("0xe9 on line 2"),
        "{message}"
    );
    for name in ["windows-1252", "latin-1", "CP1252"] {
        let named = sandbox.layout(&["--text-file", "text", "--encoding", name]);
        assert_eq!(named, sandbox.layout(&["ok\ncafé €"]));
    }
    assert!(
        sandbox
            .refusal(&["layout", "--text-file", "text", "--encoding", "utf-8"], 1)
            .contains("UTF-8")
    );
    assert!(
        sandbox
            .refusal(
                &["layout", "--text-file", "text", "--encoding", "klingon"],
                2
            )
            .contains("klingon")
    );
}

#[test]
fn files_that_only_pass_for_utf8_are_refused() {
    let sandbox = Sandbox::new();
    for bytes in [
        &b"a\0\0\0b\0\0\0"[..],
        b"\x1b$BF|K\\\x1b(B",
        b"\xff\xfea\0b",
    ] {
        sandbox.write("text", bytes);
        assert!(
            sandbox
                .refusal(&["layout", "--text-file", "text"], 1)
                .contains("--encoding")
        );
    }
}

#[test]
fn a_stray_zero_byte_does_not_make_a_file_utf16() {
    let sandbox = Sandbox::new();
    sandbox.write("text", "abc\0de");
    assert_eq!(sandbox.layout(&["--text-file", "text"]).len(), 5);
}
