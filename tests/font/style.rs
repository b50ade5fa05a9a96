use gridfit::{EmbeddingRights, Font, Slant};

use crate::{
    metrics::post,
    support::{FontBuilder, Os2},
};

fn font(change: impl FnOnce(&mut Os2)) -> Font {
    let mut os2 = Os2 {
        version: 4,
        ..Os2::default()
    };
    change(&mut os2);
    let bold_and_italic = 3;
    let font = FontBuilder::new(1000).mac_style(bold_and_italic);
    font.table(b"OS/2", os2.encode()).open()
}

fn style(font: &Font) -> (f32, f32, Slant) {
    (font.weight(), font.stretch(), font.slant())
}

#[test]
fn os2_overrules_mac_style() {
    let light = font(|os2| (os2.weight_class, os2.width_class) = (300, 3));
    assert_eq!(style(&light), (300.0, 75.0, Slant::Upright));
    assert_eq!(
        font(|os2| os2.selection = Os2::ITALIC).slant(),
        Slant::Italic
    );
    let oblique = font(|os2| os2.selection = Os2::ITALIC | Os2::OBLIQUE);
    assert_eq!(oblique.slant(), Slant::Oblique);
}

#[test]
fn mac_style_serves_without_os2() {
    let with = |bits| FontBuilder::new(1000).mac_style(bits).open();
    assert_eq!(style(&with(0)), (400.0, 100.0, Slant::Upright));
    assert_eq!(style(&with(0x23)), (700.0, 75.0, Slant::Italic));
    assert_eq!(with(0).classification(), None);
    assert_eq!(with(0).embedding().rights, EmbeddingRights::Installable);
}

#[test]
fn odd_weight_classes_are_understood() {
    assert_eq!(style(&font(|_| {})), (400.0, 100.0, Slant::Upright));
    assert_eq!(font(|os2| os2.weight_class = 6).weight(), 600.0);
    assert_eq!(font(|os2| os2.weight_class = 60_000).weight(), 1000.0);
    let bold = font(|os2| (os2.weight_class, os2.selection) = (400, Os2::BOLD));
    assert_eq!(bold.weight(), 700.0);
}

#[test]
fn an_os2_table_without_line_metrics_is_read() {
    let os2 = Os2 {
        weight_class: 900,
        ..Os2::default()
    };
    let font = FontBuilder::new(1000)
        .table(b"OS/2", &os2.encode()[..68])
        .open();
    assert_eq!((font.weight(), font.metrics().windows_line), (900.0, None));
}

#[test]
fn the_most_generous_embedding_right_holds() {
    let rights = |bits| font(|os2| os2.fs_type = bits).embedding().rights;
    assert_eq!(rights(0), EmbeddingRights::Installable);
    assert_eq!(rights(2), EmbeddingRights::Restricted);
    assert_eq!(rights(4), EmbeddingRights::PreviewAndPrint);
    assert_eq!(rights(2 | 4), EmbeddingRights::PreviewAndPrint);
    assert_eq!(rights(2 | 4 | 8), EmbeddingRights::Editable);
}

#[test]
fn subsetting_and_bitmap_flags_count_from_version_2() {
    let flags = |version, bits| {
        let embedding = font(|os2| (os2.version, os2.fs_type) = (version, bits)).embedding();
        (embedding.no_subsetting, embedding.bitmaps_only)
    };
    assert_eq!(flags(2, 0x100), (true, false));
    assert_eq!(flags(2, 0x200), (false, true));
    assert_eq!(flags(1, 0x300), (false, false));
}

#[test]
fn classification_joins_the_range_words() {
    let font = font(|os2| {
        os2.family_class = [8, 2];
        os2.panose = [2, 11, 6, 9, 3, 8, 4, 2, 2, 4];
        os2.unicode_ranges = [1, 2, 0, 1 << 26];
        os2.code_pages = [4, 1 << 31];
        os2.vendor = *b"MS  ";
    });
    let class = font.classification().unwrap();
    assert_eq!(
        (class.family_class, class.panose[1], &*class.vendor),
        ((8, 2), 11, "MS")
    );
    assert_eq!(class.unicode_ranges, 1 | 1 << 33 | 1 << 122);
    assert_eq!(class.code_pages, 4 | 1 << 63);
    assert!(font.is_monospaced());
}

#[test]
fn post_gives_angle_and_pitch() {
    let plain = FontBuilder::new(1000);
    assert_eq!(
        (plain.open().italic_angle(), plain.open().is_monospaced()),
        (0.0, false)
    );
    let font = plain
        .table(b"post", post(0x0003_0000, -12.5, [0, 0], true))
        .open();
    assert_eq!((font.italic_angle(), font.is_monospaced()), (-12.5, true));
}
