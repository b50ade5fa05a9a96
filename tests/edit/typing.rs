//! Typing, deleting, undo, the clipboard, rules and styles.

use gridfit::{Color, Direction, ErrorKind, Movement::*};

use super::*;

#[test]
fn backspace_takes_what_desktop_systems_take() {
    let cases: [(&str, &[&str]); 13] = [
        ("é", &[""]),
        ("e\u{323}\u{302}", &["e\u{323}", "e", ""]),
        ("\u{628}\u{64e}\u{651}", &["\u{628}\u{64e}", "\u{628}", ""]),
        ("क्षि", &["क्ष", "क्", "क", ""]),
        ("น้ำ", &["น้", "น", ""]),
        ("한글", &["한", ""]),
        (
            "\u{1112}\u{1161}\u{11ab}\u{1100}\u{1173}",
            &["\u{1112}\u{1161}\u{11ab}", ""],
        ),
        ("👩‍👩‍👧👍🏽", &["👩‍👩‍👧", ""]),
        ("🇯🇵🇫🇷🇩", &["🇯🇵🇫🇷", "🇯🇵", ""]),
        ("1\u{fe0f}\u{20e3}❤\u{fe0f}", &["1\u{fe0f}\u{20e3}", ""]),
        (
            "🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}",
            &[""],
        ),
        ("葛\u{e0100}", &[""]),
        ("a\n\u{301}", &["a\n", "a", ""]),
    ];
    for (text, expected) in cases {
        let mut field = Field::new(text);
        field.apply(Move(End));
        assert_eq!(field.texts(Backspace), expected);
    }
}

#[test]
fn delete_takes_a_whole_grapheme_or_goes_as_far_as_a_motion() {
    let texts = Field::new("क्षिe\u{301}\n👍🏽").texts(Delete(Next));
    assert_eq!(texts, ["e\u{301}\n👍🏽", "\n👍🏽", "👍🏽", ""]);
    let mut field = Field::new("one, two\nthree");
    field.apply(Move(End));
    let texts = field.texts(Delete(PreviousWord));
    assert_eq!(texts, ["one, two\n", "one, two", "one, ", ""]);
}

#[test]
fn letters_stay_in_the_order_typed_when_they_join_the_text_after_them() {
    let mut field = Field::new("ष");
    field.type_in("क्या ");
    assert_eq!(field.text(), "क्या ष");
}

#[test]
fn undo_goes_by_words_and_runs_of_deletion() {
    let mut field = Field::new("");
    field.type_in("one  two\nend");
    field.apply(Backspace);
    field.apply(Backspace);
    field.apply(Paste("XY".into()));
    field.type_in("a");
    field.apply(EndUndoStep);
    field.type_in("b");
    field.apply(Move(Start));
    field.type_in("c");
    let last = field.text();
    let tails = ["eXYab", "eXYa", "eXY", "e", "end", ""].map(|tail| format!("one  two\n{tail}"));
    let undone = field.texts(Undo);
    assert_eq!(undone[..6], tails);
    assert_eq!(undone[6..], ["one  two", "one  ", ""]);
    assert!(field.editor.can_redo() && !field.editor.can_undo());
    assert_eq!(field.texts(Redo).last(), Some(&last));
}

#[test]
fn undo_brings_back_the_selection_and_a_new_edit_ends_redo() {
    let mut field = Field::new("one two");
    field.select(7, 4);
    field.type_in("six");
    let change = field.apply(Undo).change.unwrap();
    assert_eq!((change.removed, change.inserted), (4..7, 4..7));
    assert_eq!(field.editor.selection(), Selection::new(7, 4));
    assert_eq!(field.apply(Cut).copied.as_deref(), Some("two"));
    assert_eq!(field.apply(Redo).change, None);
    assert_eq!(field.apply(Copy).copied, None);
    assert_eq!(field.text(), "one ");
}

#[test]
fn pasted_line_breaks_and_controls_are_cleaned() {
    let pasted = "a\r\nb\rc\u{2028}d\0\u{1b}\u{7f}\u{9b}\te\r\n";
    let mut field = Field::new("");
    field.apply(Paste(pasted.into()));
    assert_eq!(field.text(), "a\nb\nc\nd\te\n");

    let mut field = Field::with("", options().with_single_line(true));
    field.apply(Paste(pasted.into()));
    field.apply(SelectAll);
    assert_eq!(field.apply(Insert("\n".into())).change, None);
    assert_eq!(field.selected(), "a b c d e");
}

#[test]
fn the_length_limit_cuts_between_graphemes() {
    let mut field = Field::with("日本", options().with_max_length(6));
    field.apply(Move(End));
    field.apply(Paste("ab👩‍👩‍👧".into()));
    field.type_in("cde");
    assert_eq!(field.text(), "日本abcd");
    field.select(0, 3);
    field.apply(Paste("xyz".into()));
    assert_eq!(field.text(), "x本abcd");
}

#[test]
fn a_read_only_editor_copies_and_only_the_program_changes_it() {
    let mut field = Field::with("log", options().with_read_only(true));
    field.apply(SelectAll);
    field.editor.replace(3.., "\r\nmore");
    let text = || "x".to_owned();
    for command in [
        Insert(text()),
        Paste(text()),
        Commit(text()),
        Backspace,
        Delete(Next),
        Undo,
    ] {
        assert_eq!(field.apply(command), EditOutcome::default());
    }
    assert_eq!(field.apply(Cut).copied.as_deref(), Some("log"));
    assert_eq!(field.text(), "log\nmore");
}

#[test]
fn a_password_shows_bullets_and_gives_nothing_away() {
    let secret = "my e\u{301}👍🏽";
    let mut field = Field::with(secret, options().with_password(true));
    assert_eq!(field.shown(), ["•••••"]);
    assert_eq!(field.stops(Right, 5), [1, 2, 3, 6, 14]);
    assert_eq!(field.stops(WordLeft, 1), [0]);
    field.click([5.0, 5.0], 2);
    assert_eq!(field.range(), 0..14);
    assert_eq!(
        [Copy, Cut].map(|c| field.apply(c)),
        [(); 2].map(|_| EditOutcome::default())
    );
    let spoken = field.editor.accessible_text(&mut field.fonts, ..).unwrap();
    assert_eq!(spoken.runs[0].text, "•••••");
    assert!(!format!("{:?}", field.editor).contains("my"));
    field.apply(Move(End));
    assert_eq!(field.texts(Backspace)[..2], ["my e\u{301}", "my "]);
}

#[test]
fn the_placeholder_is_faint_and_shows_only_while_there_is_no_text() {
    let mut field = Field::with("", options().with_placeholder("Name"));
    let layout = field.view().paragraphs()[0].layout.clone();
    assert_eq!(layout.text(), "Name");
    assert_eq!(layout.lines()[0].runs()[0].color().a, 127);
    field.click([35.0, 5.0], 1);
    assert_eq!(field.caret(), [0.0, 0.0]);
    field.type_in("x");
    assert_eq!(field.shown(), ["x"]);
}

#[test]
fn styles_follow_edits_lie_over_each_other_and_come_back_with_undo() {
    let red = Color::rgb(255, 0, 0);
    let mut field = Field::new("let x");
    field.editor.add_style(0..3, Style::new().with_color(red));
    field
        .editor
        .add_style(2..5, Style::new().with_underline(true));
    let ranges = |field: &Field| -> Vec<_> { field.editor.styles(..).map(|s| s.0).collect() };
    field.type_in("\n");
    field.select(2, 2);
    field.type_in("ab");
    assert_eq!(ranges(&field), [1..5, 5..6, 6..8]);
    let line = field.view().paragraphs()[1].layout.lines()[0].clone();
    let reds = line.runs().iter().filter(|run| run.color() == red);
    assert_eq!(reds.map(|run| run.glyphs().len()).sum::<usize>(), 5);
    assert_eq!(line.decorations().next().unwrap().0.x, 40.0);
    field.select(4, 7);
    field.apply(Backspace);
    assert_eq!(ranges(&field), [1..4, 4..5]);
    field.apply(Undo);
    assert_eq!(ranges(&field), [1..5, 5..6, 6..8]);
}

#[test]
fn bad_numbers_and_options_are_errors_that_lose_nothing() {
    let mut field = Field::new("text");
    let error = field
        .editor
        .apply(&mut field.fonts, Drag([f32::NAN, 0.0]))
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "Drag([NaN, 0.0]) has a number that is not finite"
    );
    for (bad, kind) in [
        (
            options().with_direction(Direction::Vertical),
            ErrorKind::InvalidArgument,
        ),
        (options().with_scale_factor(0.0), ErrorKind::InvalidArgument),
        (
            options().with_box(f32::NAN, 10.0),
            ErrorKind::InvalidArgument,
        ),
        (
            options().with_box(10.0, f32::NAN),
            ErrorKind::InvalidArgument,
        ),
        (
            options().with_style(Style::new().with_family("None")),
            ErrorKind::FontNotFound,
        ),
    ] {
        field.editor.set_options(bad);
        assert_eq!(
            field.editor.view(&mut field.fonts).unwrap_err().kind(),
            kind
        );
        assert!(field.editor.apply(&mut field.fonts, Move(Down)).is_err());
    }
    field.editor.set_options(options());
    assert_eq!(field.shown(), ["text"]);
}

#[test]
fn a_style_with_a_nan_is_named_and_follows_undo_until_it_is_cleared() {
    let Field { editor, fonts } = &mut Field::new("text");
    editor.add_style(1..3, Style::new().with_stretch(f32::NAN));
    let error = editor.view(fonts).unwrap_err();
    assert!(error.to_string().contains("stretch"), "{error}");
    editor.replace(.., "other");
    editor.apply(fonts, Undo).unwrap();
    let styled = Vec::from_iter(editor.styles(..).map(|(range, _)| editor.slice(range)));
    assert_eq!(styled, ["ex"]);
    editor.clear_styles(..);
    assert_eq!(editor.view(fonts).unwrap().range(), 0..4);
}

#[test]
fn a_font_that_is_added_is_used_at_once() {
    let mut field = Field::new("Ж");
    let glyph =
        |field: &mut Field| field.view().paragraphs()[0].layout.lines()[0].runs()[0].glyphs()[0].id;
    assert_eq!(glyph(&mut field).0, 0);
    let font = Font::from_bytes(dejavu::sans::regular()).unwrap();
    field.fonts.add(font.clone());
    assert_eq!(Some(glyph(&mut field)), font.glyph('Ж'));
}
