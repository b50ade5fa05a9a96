use gridfit::{Direction, Rect};

use crate::*;

fn columns(text: Text) -> Layout {
    let ideograph = support::Glyph::rectangle(0, -100, 1000, 800).vertical(1200, 100);
    let font = boxes("Columns", 'a'..='b')
        .character('日', ideograph)
        .open();
    in_font(font, text.with_direction(Direction::Vertical))
}

#[test]
fn ideographs_run_down_by_their_vertical_metrics_and_columns_run_left() {
    let layout = columns(text("日日日").with_width(50.0));
    let places: Vec<_> = glyphs(&layout)
        .iter()
        .map(|glyph| (glyph.x, glyph.y, glyph.advance))
        .collect();
    assert_eq!(
        places,
        [(20.0, 18.0, 24.0), (20.0, 42.0, 24.0), (0.0, 18.0, 24.0)]
    );
    assert_eq!(layout.bounds(), Rect::new(0.0, 0.0, 40.0, 48.0));
    assert_eq!(layout.lines()[0].baseline(), 30.0);
}

#[test]
fn latin_lies_on_its_side_in_the_middle_of_the_column() {
    let layout = columns(text("日ab"));
    let [upright, latin] = runs(&layout)[..] else {
        panic!("{layout:?}")
    };
    assert_eq!((upright.is_sideways(), latin.is_sideways()), (false, true));
    assert_eq!(latin.options().transform(), [0.0, -1.0, 1.0, 0.0]);
    let places: Vec<_> = latin
        .glyphs()
        .iter()
        .map(|glyph| (glyph.x, glyph.y))
        .collect();
    assert_eq!(places, [(5.0, 24.0), (5.0, 34.0)]);
}

#[test]
fn queries_follow_the_columns() {
    let layout = columns(text("日日\n日"));
    assert_eq!(layout.caret(3), Rect::new(20.0, 24.0, 20.0, 0.0));
    assert_eq!(
        [layout.hit(30.0, 30.0).offset, layout.hit(5.0, 2.0).offset],
        [3, 7]
    );
    assert_eq!(layout.selection(7..10), [Rect::new(0.0, 0.0, 20.0, 24.0)]);
}
