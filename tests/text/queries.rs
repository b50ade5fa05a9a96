use gridfit::{Cursor, Rect};

use crate::*;

fn trailing(offset: usize) -> Cursor {
    Cursor {
        offset,
        trailing: true,
    }
}

#[test]
fn a_point_goes_to_the_nearest_edge() {
    let layout = lay_out(text("abc\n\nde"));
    let offset = |x, y| layout.hit(x, y).offset;
    assert_eq!(
        [
            offset(-9.0, -9.0),
            offset(4.0, 5.0),
            offset(6.0, 5.0),
            offset(99.0, 5.0)
        ],
        [0, 0, 1, 3]
    );
    assert_eq!(
        [offset(15.0, 25.0), offset(14.0, 45.0), offset(99.0, 999.0)],
        [4, 6, 7]
    );
}

#[test]
fn a_wrap_has_a_caret_on_either_line() {
    let layout = lay_out(text("abcdef").with_width(30.0));
    assert_eq!(layout.caret(3), Rect::new(0.0, 20.0, 0.0, 20.0));
    assert_eq!(layout.caret(trailing(3)), Rect::new(30.0, 0.0, 0.0, 20.0));
    assert_eq!(layout.hit(99.0, 5.0), trailing(3));
    assert_eq!(layout.caret(usize::MAX), Rect::new(30.0, 20.0, 0.0, 20.0));
}

#[test]
fn a_change_of_direction_has_a_caret_on_either_side() {
    let layout = lay_out(text("abאבגc"));
    assert_eq!(
        [layout.caret(trailing(2)).x, layout.caret(2).x],
        [20.0, 50.0]
    );
    assert_eq!(
        [
            layout.caret(4).x,
            layout.caret(trailing(8)).x,
            layout.caret(8).x
        ],
        [40.0, 20.0, 50.0]
    );
    assert_eq!(
        [layout.hit(21.0, 5.0), layout.hit(49.0, 5.0)],
        [trailing(8), 2.into()]
    );
}

#[test]
fn a_selection_over_mixed_directions_comes_in_pieces() {
    let layout = lay_out(text("abאבגc"));
    let piece = |x, width| Rect::new(x, 0.0, width, 20.0);
    assert_eq!(
        layout.selection(1..4),
        [piece(10.0, 10.0), piece(40.0, 10.0)]
    );
    assert_eq!(layout.selection(1..9), [piece(10.0, 50.0)]);
    assert_eq!(layout.selection(4..4), []);
}

#[test]
fn a_selection_shows_line_breaks_and_tabs() {
    let rects = lay_out(text("ab\n\n\tc")).selection(1..5);
    let spans: Vec<_> = rects
        .iter()
        .map(|rect| (rect.x, rect.right(), rect.y))
        .collect();
    assert_eq!(
        spans,
        [(10.0, 25.0, 0.0), (0.0, 5.0, 20.0), (0.0, 80.0, 40.0)]
    );
}

#[test]
fn a_ligature_is_shared_among_its_letters() {
    let layout = in_font(dejavu(), text("fi"));
    assert_eq!(glyphs(&layout).len(), 1);
    assert_eq!(layout.caret(1).x, layout.width() / 2.0);
    assert_eq!(layout.hit(layout.width() * 0.55, 5.0).offset, 1);
}

#[test]
fn nothing_lands_inside_a_grapheme() {
    let layout = lay_out(text("x\u{301}y\r\nz"));
    assert_eq!(
        [
            layout.caret(1).x,
            layout.caret(2).x,
            layout.hit(9.0, 5.0).offset as f32
        ],
        [0.0, 0.0, 3.0]
    );
    assert_eq!(layout.selection(1..2), [Rect::new(0.0, 0.0, 10.0, 20.0)]);
    assert_eq!(
        [0, 3, 4, 6, 7, 99].map(|at| layout.next_boundary(at)),
        [3, 4, 6, 7, 7, 7]
    );
    assert_eq!(
        [0, 2, 3, 4, 6, 7, 99].map(|at| layout.previous_boundary(at)),
        [0, 0, 0, 3, 4, 6, 7]
    );
}

#[test]
fn queries_are_in_logical_pixels() {
    let layout = lay_out(text("abc").with_scale_factor(2.0));
    assert_eq!(
        (layout.caret(2), layout.hit(19.0, 5.0).offset),
        (Rect::new(20.0, 0.0, 0.0, 20.0), 2)
    );
}
