//! Small tables that stand for enormous ones.

use gridfit::{Fonts, Text};

use crate::{
    assert_over_limit,
    cap::capped,
    support::{Data, cmap, kern},
};

#[test]
fn ranges_that_each_map_every_character_are_listed_quickly() {
    capped(|| {
        let (count, last) = (30_000, u32::from(char::MAX));
        for (format, glyph, mapped) in [(12, 1, 99), (13, 0, 0)] {
            // Ranges that fall back in between defeat a reader that only skips what it just passed.
            let ranges = [0, last, glyph, 0, 0, glyph].repeat(count / 2);
            let header = Data::new().u16s([format, 0]).size32(16 + 12 * count).u32(0);
            let font = cmap::font_with(&[(3, 10, header.size32(count).u32s(ranges))]);
            assert!(font.characters().len() <= mapped);
        }
    });
}

#[test]
fn substitutions_that_multiply_glyphs_are_stopped() {
    capped(|| {
        let lookups = 20;
        let scripts = Data::new()
            .u16(1)
            .bytes("DFLT")
            .u16s([8, 4, 0, 0, 0xffff, 1, 0]);
        let features = Data::new()
            .u16(1)
            .bytes("ccmp")
            .u16s([8, 0, lookups])
            .u16s(0..lookups);
        // Each lookup is the same one, which turns glyph 1 into a hundred of itself.
        let list = (Data::new().u16(lookups)).u16s(vec![2 + 2 * lookups; lookups.into()]);
        let lookup = Data::new()
            .u16s([2, 0, 1, 8, 1, 8, 1, 14, 1, 1, 1, 100])
            .u16s([1; 100]);
        let gsub = (Data::new().u16s([1, 0, 10]).size16(10 + scripts.len()))
            .size16(10 + scripts.len() + features.len());
        let gsub = [scripts, features, list, lookup]
            .iter()
            .fold(gsub, Data::bytes);
        let mut fonts = Fonts::from(kern::letters().table(b"GSUB", gsub).open());
        let layout = fonts.layout(&Text::new("A")).unwrap();
        assert!((100..=65_536).contains(&layout.lines()[0].runs()[0].glyphs().len()));
        let long = Text::new("A ".repeat(100_000));
        assert_over_limit(fonts.layout(&long), "at most 8388608 glyphs");
    });
}
