//! What is in view, and how little is laid out.

use gridfit::{Canvas, Color, Compositor, Movement::*};

use super::*;

fn numbered(lines: usize) -> String {
    let lines: Vec<String> = (0..lines).map(|line| line.to_string()).collect();
    lines.join("\n")
}

/// The first paragraph in view, and its y.
fn top(field: &mut Field) -> (usize, f32) {
    let first = field.view().paragraphs()[0].clone();
    (first.index, first.position[1])
}

#[test]
fn the_view_follows_the_caret_as_little_as_it_can() {
    let mut field = Field::new(&numbered(30));
    let ys: Vec<f32> = field.places(Down, 6).iter().map(|at| at[1]).collect();
    assert_eq!(ys, [20.0, 40.0, 60.0, 80.0, 80.0, 80.0]);
    field.stops(Up, 2);
    assert_eq!(top(&mut field), (2, 0.0));
    assert_eq!(field.places(PageDown, 2), [[0.0, 40.0]; 2]);
    assert_eq!(top(&mut field), (12, 0.0));
    assert_eq!(field.places(PageUp, 1), [[0.0, 40.0]]);
    field.apply(Move(End));
    assert_eq!(field.shown(), ["25", "26", "27", "28", "29"]);
    field.apply(Select(Up));
    field.apply(Backspace);
    assert_eq!(top(&mut field), (24, 0.0));
}

#[test]
fn the_wheel_leaves_the_caret_and_typing_comes_back_to_it() {
    let mut field = Field::new(&numbered(1000));
    field.apply(ScrollBy([50.0, 207.0]));
    assert_eq!((top(&mut field), field.view().caret()), ((10, -7.0), None));
    field.editor.replace(0..0, "new\n");
    assert_eq!(top(&mut field), (11, -7.0));
    let share = field.view().scroll_range().start;
    field.apply(ScrollBy([0.0, f32::MAX]));
    assert_eq!(
        (top(&mut field), field.view().scroll_range().end),
        ((996, 0.0), 1.0)
    );
    field.apply(ScrollTo(share));
    assert_eq!(top(&mut field), (11, -7.0));
    field.type_in("x");
    assert_eq!(field.caret(), [10.0, 0.0]);
}

#[test]
fn dragging_outside_the_box_scrolls() {
    let mut field = Field::new(&numbered(30));
    field.click([0.0, 5.0], 1);
    for _ in 0..3 {
        field.apply(Drag([0.0, 110.0]));
    }
    assert_eq!((top(&mut field), field.range()), ((3, 0.0), 0..14));
}

#[test]
fn a_single_line_scrolls_sideways_in_either_direction() {
    for (letter, edge, origin) in [("a", 100.0, -50.0), ("א", 0.0, 0.0)] {
        let mut field = Field::with("", options().with_single_line(true));
        field.type_in(&letter.repeat(15));
        assert_eq!(field.caret(), [edge, 0.0]);
        assert_eq!(field.view().paragraphs()[0].position, [origin, 0.0]);
        field.click([50.0, 5.0], 1);
        assert_eq!(field.range().start, 10 * letter.len());
        assert_eq!(field.places(Start, 1), [[100.0 - edge, 0.0]]);
    }
}

#[test]
fn the_same_text_stays_at_the_top_when_the_width_changes() {
    let mut field = Field::new(&"abcd ".repeat(100));
    field.apply(ScrollBy([0.0, 200.0]));
    field.view();
    field.editor.set_options(options().with_box(51.0, 100.0));
    assert_eq!(top(&mut field), (0, -400.0));
}

#[test]
fn a_field_can_grow_with_its_text() {
    let mut field = Field::with("a", options().with_box(101.0, f32::INFINITY));
    field.apply(Paste("\n".repeat(9)));
    assert_eq!((field.view().height(), top(&mut field)), (200.0, (0, 0.0)));
}

#[test]
fn only_what_is_seen_is_laid_out() {
    // Laying out any line between the first and last few would be an error.
    let mut field = Field::new(&numbered(100_000));
    let [start, end] = [6, 99_994].map(|index| field.editor.paragraph(index).unwrap().start);
    field
        .editor
        .add_style(start..end, Style::new().with_family("None"));
    field.type_in("x");
    assert_eq!(field.shown(), ["x0", "1", "2", "3", "4"]);
    field.apply(SelectAll);
    assert_eq!(field.view().selection().len(), 10);
    field.apply(Move(End));
    field.type_in("y");
    assert_eq!(field.shown()[4], "99999y");
    assert_eq!(
        field
            .editor
            .accessible_text(&mut field.fonts, ..100)
            .unwrap()
            .runs
            .len(),
        37
    );
    assert!(field.editor.apply(&mut field.fonts, ScrollTo(0.5)).is_err());
}

#[test]
fn a_keystroke_keeps_the_layouts_of_other_paragraphs() {
    let mut field = Field::new("a\nb\nc");
    let before = field.view();
    field.select(2, 2);
    field.type_in("x");
    let after = field.view();
    let is_kept = |at: usize| {
        let [old, new] = [&before, &after].map(|view| view.paragraphs()[at].layout.lines());
        std::ptr::eq(old, new)
    };
    assert_eq!([0, 1, 2].map(is_kept), [true, false, true]);
}

#[test]
fn a_paragraph_too_long_for_one_layout_can_be_edited() {
    let text = "日本語e\u{301} ".repeat(400_000);
    let mut field = Field::new(&text);
    let seam = field.view().range().end;
    assert!(seam <= 128 << 10 && text[..seam].ends_with(' '));
    field.select(seam - 1, seam - 1);
    assert_eq!(field.stops(Next, 2), [seam, seam + 3]);
    assert_eq!(field.stops(Previous, 2), [seam, seam - 1]);
    assert_eq!(field.stops(Right, 2), [seam, seam + 3]);
    assert_eq!(field.stops(Left, 2), [seam, seam - 1]);
    field.apply(Move(End));
    field.type_in("x");
    assert!(field.view().caret().is_some());
    assert!(field.text() == text + "x");
}

#[test]
fn items_draw_the_selection_the_text_and_the_caret_inside_the_box() {
    let (blue, red) = (Color::rgb(0, 0, 255), Color::rgb(255, 0, 0));
    let options = options()
        .with_box(41.0, 30.0)
        .with_wrap(false)
        .with_scale_factor(2.0);
    let options = options.with_selection_color(blue).with_caret_color(red);
    let mut field = Field::with("a bcdefg\nhijklmn", options);
    field.select(1, 2);
    let (view, mut canvas) = (field.view(), Canvas::new(200, 100, Color::WHITE).unwrap());
    let items = view.items(5.0, 5.0).chain(view.caret_item(5.0, 5.0));
    Compositor::new().draw(&mut canvas, items).unwrap();
    let pixel = |x: usize, y: usize| &canvas.pixels()[4 * (200 * y + x)..][..3];
    assert_eq!([pixel(20, 30), pixel(40, 11)], [[0, 0, 0], [0, 0, 255]]);
    assert_eq!(
        [pixel(50, 11), pixel(51, 11), pixel(52, 11)],
        [[255, 0, 0], [255, 0, 0], [255; 3]]
    );
    assert_eq!(
        [pixel(20, 69), pixel(20, 70), pixel(100, 30)],
        [[0; 3], [255; 3], [255; 3]]
    );
}
