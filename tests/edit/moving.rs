//! The caret and the selection, by keys and by the pointer.

use gridfit::{Align, Movement::*, Rect};

use super::*;

fn xs(places: Vec<[f32; 2]>) -> Vec<f32> {
    places.into_iter().map(|[x, _]| x).collect()
}

#[test]
fn arrows_move_a_glyph_at_a_time_through_mixed_directions() {
    let mut field = Field::new("abאבגcd");
    assert_eq!(field.stops(Right, 8), [1, 2, 6, 4, 2, 9, 10, 10]);
    assert_eq!(
        xs(field.places(Left, 7)),
        [60.0, 50.0, 40.0, 30.0, 20.0, 10.0, 0.0]
    );
    assert_eq!(
        xs(field.places(Right, 7)),
        [10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0]
    );
    assert_eq!(field.stops(Previous, 7), [9, 8, 6, 4, 2, 1, 0]);

    let mut field = Field::new("אב12ג\nד");
    assert_eq!(field.caret(), [100.0, 0.0]);
    assert_eq!(xs(field.places(Left, 5)), [90.0, 80.0, 70.0, 60.0, 50.0]);
    assert_eq!(field.places(Left, 1), [[100.0, 20.0]]);
    assert_eq!(field.places(Right, 1), [[50.0, 0.0]]);
}

#[test]
fn a_wrap_is_one_stop_with_two_places() {
    let mut field = Field::new("one two three");
    field.select(6, 6);
    assert_eq!(
        field.places(Right, 3),
        [[70.0, 0.0], [0.0, 20.0], [10.0, 20.0]]
    );
    assert_eq!(field.stops(Left, 3), [8, 7, 6]);
    assert_eq!(field.places(LineEnd, 2), [[80.0, 0.0]; 2]);
    assert_eq!(field.stops(Right, 1), [9]);
    assert_eq!(field.stops(LineStart, 2), [8, 8]);
    assert_eq!(field.stops(ParagraphEnd, 1), [13]);
    assert_eq!(field.stops(ParagraphStart, 1), [0]);
}

#[test]
fn words_are_found_in_every_script() {
    let text = "don't, stop 3.14\n}\nx";
    let forward = [5, 11, 16, 17, 18, 19, 20];
    assert_eq!(Field::new(text).stops(NextWord, 7), forward);
    let mut field = Field::new(text);
    assert_eq!(field.stops(WordRight, 7), forward);
    assert_eq!(field.stops(WordLeft, 7), [19, 18, 17, 16, 12, 7, 0]);
    assert_eq!(Field::new("日本語を話す").stops(NextWord, 3), [9, 12, 18]);
    assert_eq!(Field::new("नमस्ते दुनिया").stops(NextWord, 2), [18, 37]);
    assert_eq!(Field::new("مرحبا، عالم").stops(WordLeft, 2), [10, 21]);
    let mut field = Field::new("a אב גד b");
    assert_eq!(xs(field.places(WordRight, 4)), [10.0, 40.0, 70.0, 90.0]);
}

#[test]
fn the_column_is_remembered_across_short_lines() {
    let mut field = Field::new("abcdefg\nab\n\nabcdefgh");
    field.select(5, 5);
    assert_eq!(xs(field.places(Down, 4)), [20.0, 0.0, 50.0, 80.0]);
    assert_eq!(field.stops(Up, 4), [11, 10, 5, 0]);
    field.apply(Move(Right));
    assert_eq!(field.stops(Down, 1), [9]);
}

#[test]
fn shift_extends_and_an_arrow_goes_to_that_side_of_the_selection() {
    let mut field = Field::new("ab\ncd");
    for motion in [Right, Down] {
        field.apply(Select(motion));
    }
    let rects = [[0.0, 0.0, 20.0], [20.0, 0.0, 5.0], [0.0, 20.0, 10.0]];
    assert_eq!(
        field.view().selection(),
        rects.map(|[x, y, w]| Rect::new(x, y, w, 20.0))
    );
    assert_eq!(field.stops(Left, 1), [0]);

    let mut field = Field::new("אבגד");
    field.select(2, 6);
    assert_eq!(field.stops(Right, 1), [2]);
}

#[test]
fn clicks_and_drags_select_graphemes_words_and_paragraphs() {
    let mut field = Field::new("ab cd ef\ngh ij\nkl");
    field.click([14.0, 5.0], 1);
    field.apply(Drag([36.0, 25.0]));
    assert_eq!(field.selected(), "b cd ef\ngh i");
    let (at, count, extend) = ([0.0, 0.0], 1, true);
    field.apply(Click { at, count, extend });
    assert_eq!(field.editor.selection(), Selection::new(1, 0));

    field.click([49.0, 5.0], 2);
    assert_eq!(field.selected(), "cd");
    field.apply(Drag([1.0, 25.0]));
    assert_eq!(field.selected(), "cd ef\ngh");
    field.apply(Drag([11.0, 5.0]));
    assert_eq!(field.editor.selection(), Selection::new(5, 0));

    field.click([90.0, 25.0], 3);
    assert_eq!(field.selected(), "gh ij\n");
    field.apply(Drag([5.0, 5.0]));
    assert_eq!(field.selected(), "ab cd ef\ngh ij\n");
}

#[test]
fn a_single_line_is_aligned_in_its_box() {
    for (text, align, x) in [
        ("ab", Align::Center, 40.0),
        ("ab", Align::End, 80.0),
        ("אב", Align::Start, 100.0),
        ("", Align::Right, 100.0),
    ] {
        let mut field = Field::with(text, options().with_single_line(true).with_align(align));
        assert_eq!(field.caret(), [x, 0.0]);
    }
}
