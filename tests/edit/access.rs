//! What a screen reader gets.

use gridfit::{AccessibleText, Rect};

use super::*;

fn spoken(field: &mut Field) -> AccessibleText {
    field.editor.accessible_text(&mut field.fonts, ..).unwrap()
}

#[test]
fn runs_end_at_lines_and_changes_of_direction() {
    let mut field = Field::new("e\u{301}b אבג cd efg\n");
    field.select(3, 9);
    let text = spoken(&mut field);
    let runs = text.runs.iter();
    let runs: Vec<_> = runs
        .map(|run| (&*run.text, run.continues_line, &*run.word_starts))
        .collect();
    let expected: [(&str, bool, &[u8]); 5] = [
        ("e\u{301}b ", false, &[0]),
        ("אבג", true, &[0]),
        (" cd ", true, &[1]),
        ("efg\n", false, &[0]),
        ("", false, &[]),
    ];
    assert_eq!(runs, expected);
    let hebrew = &text.runs[1];
    assert!(hebrew.is_right_to_left);
    assert_eq!(hebrew.bounds, Some(Rect::new(30.0, 0.0, 30.0, 20.0)));
    let characters = hebrew.characters.iter();
    let characters: Vec<_> = characters
        .map(|c| (c.offset, c.len, c.position, c.width))
        .collect();
    assert_eq!(
        characters,
        [(5, 2, 0.0, 10.0), (7, 2, 10.0, 10.0), (9, 2, 20.0, 10.0)]
    );
    assert_eq!((text.anchor, text.caret), ((0, 1), (1, 2)));

    field.apply(Move(Movement::LineEnd));
    assert_eq!(spoken(&mut field).caret, (2, 4));
    field.apply(Move(Movement::ParagraphEnd));
    assert_eq!(spoken(&mut field).caret, (3, 3));
    field.apply(Move(Movement::End));
    assert_eq!(spoken(&mut field).caret, (4, 0));
}

#[test]
fn runs_and_characters_keep_to_what_a_byte_can_count() {
    let text = format!("{}e{}", "a".repeat(300), "\u{301}".repeat(200));
    let runs = spoken(&mut Field::with(&text, options().with_wrap(false))).runs;
    assert_eq!(
        (runs[0].characters.len(), runs[1].characters.len()),
        (255, 47)
    );
    assert_eq!(
        (runs[1].characters[45].len, runs[1].characters[46].len),
        (255, 146)
    );
}

#[test]
fn text_out_of_view_has_no_place() {
    let runs = spoken(&mut Field::new("1\n2\n3\n4\n5\nsix 7")).runs;
    assert_eq!(runs[4].bounds, Some(Rect::new(0.0, 80.0, 10.0, 20.0)));
    assert_eq!((runs[5].bounds, &*runs[5].word_starts), (None, &[0, 4][..]));
}
