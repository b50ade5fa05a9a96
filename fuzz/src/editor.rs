//! Any commands into an editor, among the changes that its program can make.

use std::{cell::RefCell, ops::Range};

use gridfit::{
    Align, Cursor, Direction, EditCommand, Editor, EditorOptions, EditorView, Fonts, Movement,
    Selection, Style, TextChange,
};

use super::{
    choices::Choices,
    collection::{FONTS, with_fonts},
    layout::{assert_same, is_finite, piece, style},
};

#[rustfmt::skip]
const MOVEMENTS: [Movement; 18] = {
    use Movement::*;
    [
        Left, Right, WordLeft, WordRight, Previous, Next, PreviousWord, NextWord, Up, Down, PageUp,
        PageDown, LineStart, LineEnd, ParagraphStart, ParagraphEnd, Start, End,
    ]
};

thread_local! {
    /// Given another collection, an editor drops all its layouts.
    static OTHER_FONTS: RefCell<Fonts> = RefCell::new(Fonts::from_iter(FONTS.clone()));
}

/// Returns how many steps changed the text.
pub fn exercise(bytes: &[u8]) -> usize {
    let choices = &mut Choices(bytes);
    let mut editor = Editor::new(&choices.text(), options(choices));
    let (first, mut changes) = (editor.text(), 0);
    with_fonts(|fonts| {
        for _ in 0..choices.below(32) {
            let mut text = editor.text();
            if let Some(change) = step(&mut editor, fonts, choices) {
                text.replace_range(change.removed, &editor.slice(change.inserted));
                changes += 1;
            }
            assert_eq!(editor.text(), text, "the change is not what was reported");
            assert!(text.get(editor.selection().range()).is_some());
        }
        check_view(&mut editor, fonts);
        check_history(editor, fonts, &first);
    });
    changes
}

fn options(choices: &mut Choices) -> EditorOptions {
    let [width, height] = [(); 2].map(|()| choices.float(&[100.0, 45.0, 5.0]));
    let mut options = EditorOptions::new().with_box(width, height);
    for _ in 0..choices.below(4) {
        options = match choices.below(12) {
            0 => options.with_wrap(false),
            1 => options.with_single_line(true),
            2 => options.with_password(true),
            3 => options.with_read_only(true),
            4 => options.with_max_length(choices.below(20)),
            5 => options.with_placeholder(&piece(choices)),
            6 => options.with_scale_factor(choices.float(&[1.25, 2.0])),
            7 => options.with_align(choices.pick(&[Align::End, Align::Center, Align::Justify])),
            8 => options.with_direction(Direction::RightToLeft),
            9 => options.with_line_height(choices.float(&[1.5, 0.1])),
            10 => options.with_tab_stops(&[choices.float(&[30.0, 0.5])]),
            _ => options.with_style(style(choices)),
        };
    }
    options
}

fn offsets(editor: &Editor, choices: &mut Choices) -> Range<usize> {
    let [start, end] = [(); 2].map(|()| match choices.byte() {
        255 => usize::MAX,
        byte => usize::from(byte) % (editor.len() + 2),
    });
    start..end
}

fn step(editor: &mut Editor, fonts: &mut Fonts, choices: &mut Choices) -> Option<TextChange> {
    match choices.below(32) {
        0..23 => {
            let (command, selection) = (command(editor, choices), editor.selection());
            match editor.apply(fonts, command) {
                Ok(outcome) => return outcome.change,
                Err(_) => assert_eq!(editor.selection(), selection),
            }
        }
        23 => return editor.replace(offsets(editor, choices), &piece(choices)),
        24 => editor.add_style(offsets(editor, choices), style(choices)),
        25 => editor.clear_styles(offsets(editor, choices)),
        26 => editor.set_options(options(choices)),
        27 => check_undo(editor.clone(), fonts, choices),
        28 => check_spoken(editor, fonts),
        29 => check_view(editor, fonts),
        _ => _ = editor.view(fonts),
    }
    None
}

fn command(editor: &Editor, choices: &mut Choices) -> EditCommand {
    use EditCommand::*;
    let point = |choices: &mut Choices| {
        [(); 2].map(|()| choices.float(&[3.0, 11.0, 24.0, 40.0, 90.0, -20.0, 300.0]))
    };
    match choices.below(24) {
        0..3 => Insert(piece(choices)),
        3 | 4 => Paste(choices.list(10, piece).concat()),
        5 => Commit(piece(choices)),
        6 | 7 => Backspace,
        8 => Delete(choices.pick(&MOVEMENTS)),
        9..12 => Move(choices.pick(&MOVEMENTS)),
        12 | 13 => Select(choices.pick(&MOVEMENTS)),
        14 => {
            let Range { start, end } = offsets(editor, choices);
            let caret = choices.pick(&[end.into(), Cursor::trailing(end)]);
            SetSelection(Selection::new(start, caret))
        }
        15 => Click {
            at: point(choices),
            count: choices.below(4) as u32,
            extend: choices.one_in(4),
        },
        16 => Drag(point(choices)),
        17 => ScrollBy(point(choices)),
        18 => ScrollTo(choices.float(&[0.0, 0.5, 1.0])),
        19 => choices.pick(&[Cut, Copy, SelectAll, EndUndoStep, CancelPreedit]),
        20 | 21 => Undo,
        22 => Redo,
        _ => Preedit {
            text: choices.list(4, piece).concat(),
            cursor: (!choices.one_in(4)).then(|| choices.below(9)..choices.below(9)),
        },
    }
}

/// A style with a NaN in it equals nothing, so what it prints stands in for it.
type Comparable = Result<Style, String>;

fn styles(editor: &Editor) -> Vec<(Range<usize>, Comparable)> {
    let mut parts: Vec<(Range<usize>, Comparable)> = Vec::new();
    for (range, style) in editor.styles(..) {
        let copy = Some(style.clone()).filter(|copy| copy == style);
        let style = copy.ok_or_else(|| format!("{style:?}"));
        match parts.last_mut() {
            Some((last, same)) if last.end == range.start && *same == style => last.end = range.end,
            _ => parts.push((range, style)),
        }
    }
    parts
}

/// Whatever a command changes, an undo brings back the text, its styles and the selection.
fn check_undo(mut editor: Editor, fonts: &mut Fonts, choices: &mut Choices) {
    let state = |editor: &Editor| (editor.text(), styles(editor), editor.selection());
    editor.apply(fonts, EditCommand::EndUndoStep).unwrap();
    let (command, before) = (command(&editor, choices), state(&editor));
    let is_edit = !matches!(command, EditCommand::Undo | EditCommand::Redo);
    if is_edit && (editor.apply(fonts, command)).is_ok_and(|outcome| outcome.change.is_some()) {
        let after = state(&editor);
        editor.apply(fonts, EditCommand::Undo).unwrap();
        assert_eq!(state(&editor), before);
        editor.apply(fonts, EditCommand::Redo).unwrap();
        assert_eq!(state(&editor), after);
    }
}

/// Undoing every step gives the first text, and redoing as many gives the last.
fn check_history(mut editor: Editor, fonts: &mut Fonts, first: &str) {
    editor.set_options(EditorOptions::new());
    let (last, mut steps) = (editor.text(), 0);
    while editor.can_undo() {
        editor.apply(fonts, EditCommand::Undo).unwrap();
        assert!(editor.text().get(editor.selection().range()).is_some());
        steps += 1;
    }
    assert_eq!(editor.text(), first);
    for _ in 0..steps {
        editor.apply(fonts, EditCommand::Redo).unwrap();
    }
    assert_eq!(editor.text(), last);
}

fn check_spoken(editor: &mut Editor, fonts: &mut Fonts) {
    let Ok(spoken) = editor.accessible_text(fonts, ..) else {
        return;
    };
    for run in &spoken.runs {
        let lengths = run.characters.iter().map(|at| usize::from(at.len));
        assert_eq!(lengths.sum::<usize>(), run.text.len());
    }
    let text = editor.text();
    for (run, index) in [spoken.anchor, spoken.caret] {
        assert!(text.is_char_boundary(spoken.runs[run].offset(index)));
    }
}

/// What was kept from step to step is what would be made now.
fn check_view(editor: &mut Editor, fonts: &mut Fonts) {
    let Ok(view) = editor.view(fonts).cloned() else {
        return;
    };
    let rects = view.selection().iter().copied().chain(view.caret());
    assert!(rects.chain([view.candidate_area()]).all(is_finite));

    let mut twin = editor.clone();
    let refreshed = &OTHER_FONTS.with_borrow_mut(|other| twin.view(other).unwrap().clone());
    let places = |view: &EditorView| {
        let paragraphs = view.paragraphs().iter();
        let paragraphs = paragraphs.map(|part| (part.range.clone(), part.index, part.position));
        let selection = view.selection().to_vec();
        (Vec::from_iter(paragraphs), selection, view.caret())
    };
    assert_eq!(places(&view), places(refreshed));

    // A new editor cannot be scrolled to the same place, so it starts at the first paragraph seen.
    let (seen, text) = (view.range(), editor.slice(view.range()));
    let mut fresh = Editor::new(&text, editor.options().clone());
    for (range, style) in editor.styles(seen.clone()) {
        let range = range.start - seen.start..range.end - seen.start;
        fresh.add_style(range, style.clone());
    }
    // It would lack a pre-edit, clean line breaks from a single line, or show the placeholder.
    let is_comparable = !editor.is_composing() && fresh.text() == text && !text.is_empty();
    let expected = match is_comparable {
        true => fresh.view(fonts).unwrap(),
        false => refreshed,
    };
    for (kept, made) in view.paragraphs().iter().zip(expected.paragraphs()) {
        assert_same(&kept.layout, &made.layout);
    }
}
