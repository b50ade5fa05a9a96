use std::ops::Range;

use gridfit::{Canvas, Color, Compositor, Cursor, ErrorKind, Item, Rect};

use crate::*;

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
    assert_eq!(
        layout.caret(Cursor::trailing(3)),
        Rect::new(30.0, 0.0, 0.0, 20.0)
    );
    assert_eq!(layout.hit(99.0, 5.0), Cursor::trailing(3));
    assert_eq!(layout.caret(usize::MAX), Rect::new(30.0, 20.0, 0.0, 20.0));
}

#[test]
fn a_change_of_direction_has_a_caret_on_either_side() {
    let layout = lay_out(text("abאבגc"));
    assert_eq!(
        [layout.caret(Cursor::trailing(2)).x, layout.caret(2).x],
        [20.0, 50.0]
    );
    assert_eq!(
        [
            layout.caret(4).x,
            layout.caret(Cursor::trailing(8)).x,
            layout.caret(8).x
        ],
        [40.0, 20.0, 50.0]
    );
    assert_eq!(
        [layout.hit(21.0, 5.0), layout.hit(49.0, 5.0)],
        [Cursor::trailing(8), 2.into()]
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

#[test]
fn a_cursor_knows_its_line() {
    let layout = lay_out(text("ab cd\n\ne").with_width(30.0));
    assert_eq!(lines(&layout), ["ab ", "cd", "", "e"]);
    let offsets = [0, 2, 3, 5, 6, 7, 8, usize::MAX];
    assert_eq!(
        offsets.map(|at| layout.line_index(at)),
        [0, 0, 1, 1, 2, 3, 3, 3]
    );
    assert_eq!(
        offsets.map(|at| layout.line_index(Cursor::trailing(at))),
        [0, 0, 0, 1, 2, 3, 3, 3]
    );
}

#[test]
fn a_layout_without_text_has_every_cursor_on_its_first_line() {
    let font = dejavu();
    let run = |y| {
        GlyphRun::new(
            &font,
            16.0,
            vec![Glyph::new(font.glyph('a').unwrap(), 0.0, y)],
        )
    };
    for (runs, count) in [(vec![], 1), (vec![run(20.0), run(40.0)], 2)] {
        let layout = Layout::from_runs(runs, 1.0).unwrap();
        assert_eq!((layout.lines().len(), layout.line_index(3)), (count, 0));
        assert_eq!(layout.caret(3).y, layout.lines()[0].bounds().y);
    }
}

#[test]
fn selections_and_carets_are_drawn_on_whole_pixels() {
    let layout = lay_out(text("abc\nde").with_scale_factor(1.5));
    let covered = |rects: Vec<Rect>| {
        let rects = Layout::from_rects(rects, Color::BLACK, 1.5).unwrap();
        let mut canvas = Canvas::new(60, 70, Color::TRANSPARENT).unwrap();
        let item = Item::new(&rects).at(2.0, 2.0);
        Compositor::new().draw(&mut canvas, [item]).unwrap();
        let pixels = (0..).zip(canvas.pixels().chunks(4));
        let inked = pixels.filter(|(_, pixel)| pixel[3] > 0).map(|(at, pixel)| {
            assert_eq!(pixel, [0, 0, 0, 255]);
            (at % 60, at / 60)
        });
        inked.collect::<Vec<_>>()
    };
    let block = |xs: Range<u32>, ys: Range<u32>| {
        let rows = ys.flat_map(|y| xs.clone().map(move |x| (x, y)));
        rows.collect::<Vec<_>>()
    };
    let line = (layout.lines()[0].bounds().height * 1.5).round() as u32;
    assert_eq!(covered(layout.selection(1..3)), block(18..48, 3..3 + line));
    assert_eq!(
        covered(vec![layout.caret(5)]),
        block(18..19, 3 + line..3 + 2 * line)
    );
    assert_eq!(covered(layout.selection(1..1)), []);
}

#[test]
fn rectangles_out_of_range_are_refused() {
    let refusal = |[x, y, width, height]: [f32; 4], scale_factor| {
        let rects = [Rect::new(x, y, width, height)];
        Layout::from_rects(rects, Color::BLACK, scale_factor)
            .err()
            .map(|error| error.kind())
    };
    let invalid = Some(ErrorKind::InvalidArgument);
    for bad in [f32::NAN, f32::INFINITY, -1e30, 1e30] {
        for part in 0..4 {
            let mut rect = [1.0; 4];
            rect[part] = bad;
            assert_eq!(refusal(rect, 1.0), invalid, "{rect:?}");
        }
        assert_eq!(refusal([1.0; 4], bad), invalid);
    }
    assert_eq!(refusal([0.0, 0.0, -1.0, 1.0], 1.0), invalid);
    assert_eq!(refusal([-1.0, -1.0, 0.0, 0.0], 1.0), None);
    let endless = Layout::from_rects(std::iter::repeat(Rect::default()), Color::BLACK, 1.0);
    assert_eq!(endless.unwrap_err().kind(), ErrorKind::LimitExceeded);
}
