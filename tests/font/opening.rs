use std::{fs, path::PathBuf};

use gridfit::{ErrorKind, Font, GlyphId};

use crate::support::{
    FontBuilder, Glyph, collection,
    woff::{woff, woff2},
};

/// An empty folder for one test.
pub fn scratch(name: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR"))
        .join("font")
        .join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    fs::create_dir_all(&folder).unwrap();
    folder
}

fn sample() -> FontBuilder {
    FontBuilder::new(1000).character('I', Glyph::rectangle(100, 0, 200, 700))
}

fn refusal(bytes: impl AsRef<[u8]>) -> (ErrorKind, String) {
    let error = Font::from_bytes(bytes.as_ref().to_vec()).unwrap_err();
    (error.kind(), error.to_string())
}

#[test]
fn a_file_reads_like_its_bytes() {
    let path = scratch("file").join("font.ttf");
    fs::write(&path, dejavu::sans::regular()).unwrap();
    let file = Font::open(path).unwrap();
    let memory = Font::from_bytes(dejavu::sans::regular()).unwrap();
    assert_eq!(file.characters(), memory.characters());
    assert_eq!(
        (file.metrics(), file.names()),
        (memory.metrics(), memory.names())
    );
}

#[test]
fn errors_name_the_file() {
    let folder = scratch("missing");
    for path in [folder.join("missing.ttf"), folder] {
        let error = Font::open(&path).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Io);
        assert!(error.to_string().starts_with(path.to_str().unwrap()));
    }
}

#[test]
fn collections_open_by_face() {
    let file = collection(&[sample().family("One"), sample().family("Two")]);
    let second = Font::from_bytes_at(file.clone(), 1).unwrap();
    assert_eq!((second.family_name(), second.faces_in_file()), ("Two", 2));
    let error = Font::from_bytes_at(file, 2).unwrap_err();
    assert_eq!(error.to_string(), "there is no face 2: the file has 2");
}

#[test]
fn a_collection_with_an_impossible_count_is_damaged() {
    let mut file = collection(&[sample(), sample()]);
    for (count, message) in [
        (0, "the collection has no faces"),
        (u32::MAX, "the font is truncated"),
    ] {
        file[8..12].copy_from_slice(&count.to_be_bytes());
        assert_eq!(refusal(&file), (ErrorKind::InvalidFont, message.into()));
    }
}

#[test]
fn other_files_are_refused_by_name() {
    let not_a_font = "not a TrueType or OpenType font";
    assert_eq!(refusal(""), (ErrorKind::InvalidFont, not_a_font.into()));
    assert_eq!(refusal("<html>Not found</html>").1, not_a_font);
    assert_eq!(
        refusal("STARTFONT 2.1\n"),
        (
            ErrorKind::Unsupported,
            format!("{not_a_font}, but a BDF file")
        )
    );
}

#[test]
fn damaged_headers_are_named() {
    let message = |font: FontBuilder| refusal(font.build()).1;
    assert_eq!(
        message(sample().without(b"head")),
        "the head table is missing or damaged"
    );
    assert_eq!(
        message(sample().table(b"maxp", [0])),
        "the maxp table is missing or damaged"
    );
    assert_eq!(
        message(FontBuilder::new(8)),
        "the em has 8 units, and not from 16 to 16384"
    );
}

#[test]
fn a_truncated_font_is_refused_unless_only_extras_are_lost() {
    let file = dejavu::sans::regular();
    assert_eq!(refusal(&file[..100]).1, "the font is truncated");
    assert_eq!(
        refusal(&file[..200_000]).1,
        "the font is truncated in its 'glyf' table"
    );
    let file = sample().build();
    let without_names = Font::from_bytes(file[..file.len() - 8].to_vec()).unwrap();
    assert_eq!(
        (without_names.family_name(), without_names.glyph('I')),
        ("", Some(GlyphId(1)))
    );
}

#[test]
#[cfg(feature = "woff")]
fn web_fonts_open() {
    for (file, format) in [
        (woff(&sample(), |len| len), "WOFF"),
        (woff2(&sample()), "WOFF2"),
    ] {
        let message = format!("the {format} file is truncated or damaged");
        assert_eq!(
            refusal(&file[..file.len() - 40]),
            (ErrorKind::InvalidFont, message)
        );
        let font = Font::from_bytes(file).unwrap();
        assert_eq!(font.family_name(), "Test");
        assert_eq!(font.glyph('I'), Some(GlyphId(1)));
    }
}

#[test]
#[cfg(feature = "woff")]
fn a_woff_file_cannot_claim_gigabytes() {
    let message = "the WOFF file would unpack to more than 128 MiB";
    assert_eq!(
        refusal(woff(&sample(), |_| 1 << 30)),
        (ErrorKind::LimitExceeded, message.into())
    );
}

#[test]
#[cfg(not(feature = "woff"))]
fn web_fonts_are_refused_by_name_without_the_feature() {
    for (file, format) in [
        (woff(&sample(), |len| len), "WOFF"),
        (woff2(&sample()), "WOFF2"),
    ] {
        let (kind, message) = refusal(file);
        assert_eq!(kind, ErrorKind::Unsupported);
        assert!(
            message.contains(&format!("a {format} file")) && message.contains("`woff` feature")
        );
    }
}
