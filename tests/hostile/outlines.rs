//! Outlines that are endless, enormous or tangled.

use std::{fs, path::Path};

use gridfit::{Font, GlyphId, GlyphOptions, Hinting, Rasterizer, ScaledFont, Target};

use crate::{
    assert_over_limit,
    cap::capped,
    draw,
    support::{Component, FontBuilder, Glyph, Random},
};

/// Checks the refusal of glyph 1 by each converter, with each source of outlines.
fn assert_refused(glyphs: impl IntoIterator<Item = Glyph>, size: f32, words: &str) {
    let font = FontBuilder::new(1000).glyphs(glyphs).open();
    for hinting in [Hinting::None, Hinting::Full, Hinting::Auto] {
        for target in [Target::Gray, Target::Mono, Target::Lcd] {
            let options = GlyphOptions::new().with_hinting(hinting);
            println!("{hinting:?} {target:?}");
            assert_over_limit(draw(&font, 1, size, options.with_target(target)), words);
        }
    }
}

pub fn made_of(glyph: u16, copies: usize) -> Glyph {
    Glyph::composite(vec![Component::at(glyph, 1, 1); copies])
}

#[test]
fn a_composite_that_contains_itself_is_refused() {
    capped(|| {
        assert_refused([made_of(1, 1)], 16.0, "contains itself");
        assert_refused([made_of(2, 2), made_of(1, 2)], 16.0, "contains itself");
    });
}

#[test]
fn a_composite_that_doubles_at_each_level_is_refused() {
    capped(|| {
        for leaf in [Glyph::blank(), Glyph::rectangle(0, 0, 500, 500)] {
            let levels = (2..=30).map(|next| made_of(next, 2));
            assert_refused(levels.chain([leaf]), 16.0, "over 4096 components");
        }
    });
}

#[test]
fn a_record_with_no_stated_end_is_not_read_to_the_end_of_the_table() {
    capped(|| {
        let font = FontBuilder::new(1000).glyphs([made_of(2, 4000), Glyph::rectangle(0, 0, 9, 9)]);
        let mut tables = font.tables();
        let [glyf, mut loca] = [b"glyf", b"loca"].map(|tag| tables.remove(tag).unwrap());
        loca.0[12..].fill(0);
        let font = font
            .table(b"glyf", glyf.zeros(48 << 20))
            .table(b"loca", loca);
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("endless-record.ttf");
        fs::write(&path, font.build()).unwrap();
        let options = GlyphOptions::new().with_hinting(Hinting::None);
        let font = ScaledFont::new(&Font::open(&path).unwrap(), 16.0, options).unwrap();
        let mut rasterizer = Rasterizer::new();
        let outline = rasterizer.outline(&font, GlyphId(1)).unwrap();
        assert_eq!(outline.points().len(), 16_000);
        fs::remove_file(path).unwrap();
    });
}

#[test]
fn too_many_points_are_refused() {
    capped(|| {
        let crowded = Glyph::blank().polygon(&[(0, 0); 30_000]);
        assert_refused([made_of(2, 1000), crowded], 16.0, "over 65536 points");
    });
}

/// Thin triangles from the bottom of the em to its top, of which about half of all pairs cross.
pub fn thicket(contours: usize) -> Glyph {
    let mut random = Random(1);
    (0..contours).fold(Glyph::blank(), |glyph, _| {
        let [foot, tip] = [(); 2].map(|()| random.below(1000) as i16);
        glyph.polygon(&[(foot, 0), (tip, 1000), (foot + 3, 1)])
    })
}

#[test]
fn thousands_of_crossing_contours_are_refused() {
    capped(|| assert_refused([thicket(8000)], 400.0, "edges cross too many times"));
}

#[test]
fn mono_draws_crossing_contours_while_their_scan_lines_are_few() {
    capped(|| {
        let font = FontBuilder::new(1000).glyph(thicket(8000)).open();
        let gray = GlyphOptions::new();
        assert_over_limit(draw(&font, 1, 16.0, gray), "edges cross too many times");
        let image = draw(&font, 1, 16.0, gray.with_target(Target::Mono)).unwrap();
        assert!(image.pixels().contains(&255));
    });
}

#[test]
fn an_enormous_image_is_refused() {
    capped(|| {
        let square = Glyph::rectangle(0, 0, 1000, 1000);
        assert_refused([square], 65_535.0, "over the limit of 8192 a side");
    });
}

#[test]
fn the_autohinter_takes_the_most_points_that_a_glyph_may_have() {
    capped(|| {
        let bar = |y| [(0, y), (0, y + 1), (900, y + 1), (900, y)];
        let bars = (0..16_000).fold(Glyph::blank(), |glyph, y| glyph.polygon(&bar(2 * y)));
        let font = FontBuilder::new(16_384).character('o', bars).open();
        let image = draw(
            &font,
            1,
            16.0,
            GlyphOptions::new().with_target(Target::Mono),
        );
        assert!(image.unwrap().height() > 16);
    });
}
