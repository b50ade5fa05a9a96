//! Commands that would fill an editor's memory, or keep it searching.

use gridfit::{EditCommand, Editor, EditorOptions, Font, Fonts, Movement};

use crate::{assert_over_limit, cap::capped};

fn fonts() -> Fonts {
    Fonts::from(Font::from_bytes(dejavu::sans::regular()).unwrap())
}

fn undo_all(editor: &mut Editor) -> usize {
    let mut fonts = fonts();
    let mut undo = || editor.apply(&mut fonts, EditCommand::Undo).unwrap().change;
    std::iter::from_fn(&mut undo).count()
}

#[test]
fn undo_keeps_64_mib_besides_the_latest_step() {
    capped(|| {
        let text = "a\n".repeat(5 << 20);
        let mut editor = Editor::new(&text, EditorOptions::new());
        (0..9).for_each(|_| _ = editor.replace(.., &text));
        assert_eq!(undo_all(&mut editor), 7);

        let mut editor = Editor::new(&text.repeat(7), EditorOptions::new());
        editor.replace(.., "");
        assert_eq!((undo_all(&mut editor), editor.len()), (1, 70 << 20));
    });
}

#[test]
fn undo_keeps_a_thousand_steps() {
    let mut editor = Editor::default();
    (0..1005).for_each(|_| _ = editor.replace(0..0, "a"));
    assert_eq!((undo_all(&mut editor), editor.len()), (1000, 5));
}

#[test]
fn an_endless_preedit_is_refused_and_the_last_one_stays() {
    capped(|| {
        let (mut editor, mut fonts) = (Editor::default(), fonts());
        let mut compose = |bytes: usize| {
            let (text, cursor) = ("a".repeat(bytes), None);
            editor.apply(&mut fonts, EditCommand::Preedit { text, cursor })
        };
        compose(65_536).unwrap();
        assert_over_limit(compose(65_537), "at most 65536 bytes");
        let view = editor.view(&mut fonts).unwrap();
        assert_eq!(view.paragraphs()[0].layout.text().len(), 65_536);
    });
}

#[test]
fn a_move_by_words_through_thousands_of_lines_with_none_takes_linear_time() {
    capped(|| {
        let text = "!".repeat(120_000) + "word!";
        let mut editor = Editor::new(&text, EditorOptions::new().with_box(60.0, 100.0));
        let command = EditCommand::Move(Movement::WordRight);
        editor.apply(&mut fonts(), command).unwrap();
        assert_eq!(editor.selection().caret.offset, 120_004);
    });
}
