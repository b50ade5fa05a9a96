//! Input methods.

use gridfit::Rect;

use super::*;

fn preedit(text: &str, cursor: Option<Range<usize>>) -> EditCommand {
    let text = text.into();
    Preedit { text, cursor }
}

#[test]
fn a_preedit_is_underlined_and_has_its_own_cursor() {
    let mut field = Field::new("ab");
    field.select(1, 1);
    assert_eq!(field.apply(preedit("にほんご", Some(6..6))).change, None);
    assert_eq!(
        (field.shown(), field.text()),
        (vec!["aにほんごb".into()], "ab".into())
    );
    let view = field.view();
    let (underline, _) = view.paragraphs()[0].layout.lines()[0]
        .decorations()
        .next()
        .unwrap();
    assert_eq!((underline.x, underline.width), (10.0, 40.0));
    assert_eq!(field.caret(), [30.0, 0.0]);
    assert_eq!(view.candidate_area(), Rect::new(10.0, 0.0, 40.0, 20.0));

    field.apply(preedit("日本語", Some(6..9)));
    let (view, clause) = (field.view(), Rect::new(30.0, 0.0, 10.0, 20.0));
    assert_eq!(
        (view.selection(), view.candidate_area()),
        (&[clause][..], clause)
    );
    field.apply(preedit("日本語", None));
    assert_eq!(field.view().caret(), None);
}

#[test]
fn each_committed_phrase_is_an_undo_step() {
    let mut field = Field::new("");
    for phrase in ["日本語を", "話す"] {
        field.apply(preedit("にほ", None));
        field.apply(Commit(phrase.into()));
    }
    assert!(!field.editor.is_composing());
    assert_eq!(field.shown(), ["日本語を話す"]);
    assert_eq!(field.texts(Undo), ["日本語を", ""]);
}

#[test]
fn cancelling_leaves_the_selected_text_and_committing_replaces_it() {
    let mut field = Field::new("abc");
    field.select(2, 1);
    for cancel in [CancelPreedit, preedit("", None)] {
        field.apply(preedit("にほ", Some(6..6)));
        assert_eq!(field.view().selection(), [Rect::new(30.0, 0.0, 10.0, 20.0)]);
        field.apply(cancel);
        assert_eq!((field.shown(), field.range()), (vec!["abc".into()], 1..2));
    }
    field.apply(Commit("日".into()));
    assert_eq!(field.text(), "a日c");
}

#[test]
fn a_preedit_wraps_scrolls_into_view_and_is_masked() {
    let mut field = Field::with("abcdefgh", options().with_box(101.0, 20.0));
    field.apply(Move(Movement::End));
    field.apply(preedit("にほんご", Some(12..12)));
    assert_eq!(
        field.view().candidate_area(),
        Rect::new(0.0, 0.0, 20.0, 20.0)
    );

    let mut field = Field::with("a", options().with_password(true));
    field.apply(preedit("にほ", Some(3..3)));
    assert_eq!(
        (field.shown(), field.caret()),
        (vec!["•••".into()], [10.0, 0.0])
    );
}
