//! The device tables, which have no public interface of their own.

use super::{Font, GlyphId, device::Gasp};

/// A font of three glyphs with one more table.
fn font_with(tag: &[u8; 4], words: &[u16]) -> Font {
    let mut head = [0; 27];
    head[9] = 1000;
    let tables = [
        (b"head", &head[..]),
        (b"maxp", &[0, 0x5000, 3]),
        (tag, words),
    ];
    let mut directory = vec![0, 1, 0, 0, 0, 3, 0, 0, 0, 0, 0, 0];
    let mut contents = Vec::new();
    for (tag, words) in tables {
        let record = [0, 60 + contents.len() as u32, 2 * words.len() as u32];
        directory.extend(
            tag.iter()
                .copied()
                .chain(record.into_iter().flat_map(u32::to_be_bytes)),
        );
        contents.extend(words.iter().flat_map(|word| word.to_be_bytes()));
    }
    Font::from_bytes([directory, contents].concat()).unwrap()
}

fn flags(gasp: Gasp) -> [bool; 4] {
    [
        gasp.gridfit,
        gasp.gray,
        gasp.symmetric_gridfit,
        gasp.symmetric_smoothing,
    ]
}

#[test]
fn gasp_ranges_include_their_largest_size() {
    let font = font_with(b"gasp", &[1, 2, 8, 0b1010, 16, 0b0001]);
    assert_eq!(font.gasp(8).map(flags), Some([false, true, false, true]));
    assert_eq!(font.gasp(9).map(flags), Some([true, false, false, false]));
    assert_eq!(font.gasp(17), None);
}

#[test]
fn gasp_version_0_repeats_its_flags_for_cleartype() {
    let font = font_with(b"gasp", &[0, 1, 0xffff, 0b1001]);
    assert_eq!(
        font.gasp(0xffff).map(flags),
        Some([true, false, true, false])
    );
}

#[test]
fn hdmx_records_are_padded_and_may_be_cut_short() {
    for upper_half in [0, 0xffff] {
        let records = [0x0c07, 0x0506, 0x0700, 0, 0x0e09, 0x0708];
        let font = font_with(b"hdmx", &[&[0, 2, upper_half, 8][..], &records].concat());
        assert_eq!(font.hdmx_advances(12), Some(&[5, 6, 7][..]));
        assert_eq!(
            [13, 14, 256 + 12].map(|ppem| font.hdmx_advances(ppem)),
            [None; 3]
        );
    }
}

#[test]
fn ltsh_thresholds_hold_from_their_size_up() {
    let font = font_with(b"LTSH", &[0, 3, 0x0132, 0xff00]);
    let linear = |ppem| [0, 1, 2, 3].map(|glyph| font.is_linear_at(GlyphId(glyph), ppem));
    assert_eq!(linear(49), [true, false, false, false]);
    assert_eq!(linear(50), [true, true, false, false]);
    assert_eq!(linear(300), [true, true, false, false]);
}

#[test]
fn vdmx_uses_the_first_ratio_that_matches() {
    let below = |pixels: i16| -pixels as u16;
    let (four_to_three, two_to_one_or_two, any) = ([0x0104, 0x0303], [0x0102, 0x0102], [0, 0]);
    let table = [
        &[1, 3, 3][..],
        &four_to_three,
        &two_to_one_or_two,
        &any,
        &[24, 34, 50],
        &[1, 0x0c0c, 12, 10, below(1)],
        &[2, 0x0c0e, 12, 11, below(2), 14, 13, below(3)],
        &[1, 0x0c0c, 12, 12, below(4)],
    ];
    let font = font_with(b"VDMX", &table.concat());
    let extents = [16, 12, 24, 25].map(|x_ppem| font.vdmx_extents(x_ppem, 12));
    assert_eq!(extents, [(10, -1), (11, -2), (11, -2), (12, -4)].map(Some));
    assert_eq!(
        [13, 14].map(|ppem| font.vdmx_extents(ppem, ppem)),
        [None, Some((13, -3))]
    );
}
