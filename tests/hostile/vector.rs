//! Glyphs whose paths and meshes would fill the memory.

use gridfit::{Fonts, Layout, Text, TriangleMesh};

use crate::{
    assert_over_limit,
    cap::capped,
    outlines::thicket,
    support::{FontBuilder, Glyph},
};

fn repeated(glyph: Glyph, count: usize) -> Layout {
    let font = FontBuilder::new(1000).character('a', glyph).open();
    let text = Text::new("a".repeat(count)).with_size(1000.0);
    Fonts::from(font).layout(&text).unwrap()
}

#[test]
fn a_path_of_many_crowded_glyphs_is_refused() {
    capped(|| {
        let layout = repeated(thicket(8000), 10_000);
        assert_over_limit(layout.to_path(), "at most 8388608 segments");
    });
}

#[test]
fn a_fill_of_thousands_of_crossing_contours_is_refused() {
    capped(|| {
        let path = repeated(thicket(2000), 1).to_path().unwrap();
        assert_over_limit(TriangleMesh::fill(&path, 0.1), "cross too many times");
    });
}

#[test]
fn a_stroke_with_thousands_of_fine_joins_is_refused() {
    capped(|| {
        let path = repeated(thicket(8000), 1).to_path().unwrap();
        let mesh = TriangleMesh::stroke(&path, 1000.0, 0.001);
        assert_over_limit(mesh, "over 8388608 vertices");
    });
}
