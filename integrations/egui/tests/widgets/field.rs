//! Text fields.

use egui::{
    ImeEvent,
    accesskit::{Action, ActionData, ActionRequest, TextPosition, TextSelection, TreeId},
    pos2,
};
use egui_gridfit::{
    TextField,
    gridfit::{Editor, EditorOptions},
};

use crate::*;

struct Form {
    screen: Screen,
    text: String,
    make: fn(&mut String) -> TextField<'_>,
}

impl Form {
    /// After a click past the end of the first line.
    fn focused(text: &str, make: fn(&mut String) -> TextField<'_>) -> Self {
        let mut form = Self {
            screen: screen(),
            text: text.into(),
            make,
        };
        let at = pos2(250.0, 9.0);
        for events in [vec![], button(at, true), button(at, false), vec![]] {
            form.send(events);
        }
        form
    }

    fn send(&mut self, events: Vec<Event>) -> egui::Response {
        let mut response = None;
        self.screen.frame(events, |ui| {
            response = Some(ui.add((self.make)(&mut self.text)))
        });
        response.unwrap()
    }
}

fn typed(text: &str) -> Event {
    Event::Text(text.into())
}

#[test]
fn typing_cutting_and_undo_reach_the_string() {
    let mut form = Form::focused("good", |text| TextField::singleline(text));
    assert!(form.send(vec![typed(" "), typed("game")]).changed());
    let word_left = key(Key::ArrowLeft, Modifiers::CTRL | Modifiers::SHIFT);
    assert!(!form.send(vec![word_left]).changed());
    form.send(vec![Event::Cut]);
    assert_eq!(
        (form.text.as_str(), form.screen.copied()),
        ("good ", Some("game"))
    );
    form.send(vec![key(Key::Z, Modifiers::COMMAND)]);
    assert_eq!(form.text, "good game");
    form.send(vec![Event::Paste("a\r\nb".into())]);
    assert_eq!(form.text, "good a b");

    form.text = "set".into();
    form.send(vec![typed("!")]);
    assert!(
        form.send(vec![key(Key::Enter, Modifiers::NONE)])
            .lost_focus()
    );
    form.send(vec![typed("unheard")]);
    assert_eq!(form.text, "set!");
}

#[test]
fn a_field_of_many_lines_grows_up_to_its_limit() {
    let mut form = Form::focused("", |text| {
        TextField::multiline(text).desired_rows(2).max_rows(4)
    });
    let enter = || vec![typed("x"), key(Key::Enter, Modifiers::NONE)];
    let heights = [(); 5].map(|()| form.send(enter()).rect.height());
    assert!(
        heights[0] < heights[1] && heights[1] < heights[2] && heights[2] == heights[4],
        "{heights:?}"
    );
    assert_eq!(form.text, "x\n".repeat(5));
    assert!(form.screen.inked()[3] as f32 <= heights[4] + 1.0);
}

#[test]
fn an_input_method_composes_and_commits() {
    let mut form = Form::focused("ab", |text| TextField::singleline(text));
    let before = form.screen.pixels(BLACK);
    let preedit = ImeEvent::Preedit {
        text: "éè".into(),
        active_range_chars: Some(2..2),
    };
    form.send(vec![
        Event::Ime(preedit),
        key(Key::Backspace, Modifiers::NONE),
    ]);
    let ime = form.screen.output.ime.unwrap();
    assert!(form.text == "ab" && form.screen.pixels(BLACK) != before);
    assert!(ime.rect.expand(1.0).contains_rect(ime.cursor_rect) && ime.cursor_rect.left() > 15.0);
    form.send(vec![Event::Ime(ImeEvent::Commit("日本".into()))]);
    form.send(vec![Event::Ime(ImeEvent::DeleteSurrounding {
        before_chars: 1,
        after_chars: 9,
    })]);
    assert_eq!(form.text, "ab日");
}

#[test]
fn a_password_is_never_given_out_and_limits_hold() {
    let mut form = Form::focused("", |text| {
        TextField::singleline(text).password(true).char_limit(6)
    });
    form.send(vec![typed("secrets")]);
    form.send(vec![key(Key::A, Modifiers::COMMAND), Event::Copy]);
    assert_eq!((form.text.as_str(), form.screen.copied()), ("secret", None));
    assert_eq!(form.screen.nodes(Role::PasswordInput).len(), 1);
    assert!(!format!("{:?}", form.screen.output.accesskit_update).contains("secret"));

    let mut form = Form::focused("fixed", |text| TextField::multiline(text).read_only(true));
    form.send(vec![
        typed("x"),
        key(Key::A, Modifiers::COMMAND),
        Event::Copy,
    ]);
    assert_eq!(
        (form.text.as_str(), form.screen.copied()),
        ("fixed", Some("fixed"))
    );
}

#[test]
fn a_screen_reader_gets_runs_and_can_select_and_replace() {
    let mut form = Form::focused("one שלום", |text| TextField::multiline(text));
    let (target_node, field) = form.screen.nodes(Role::MultilineTextInput)[0].clone();
    let runs = form.screen.nodes(Role::TextRun);
    let value = |id: &NodeId| {
        runs.iter()
            .find(|(run, _)| run == id)
            .and_then(|(_, run)| run.value())
    };
    assert_eq!(
        Vec::from_iter(field.children().iter().filter_map(value)),
        ["one ", "שלום"]
    );

    let at = |character_index| TextPosition {
        node: field.children()[1],
        character_index,
    };
    let request = |action, data| {
        Event::AccessKitActionRequest(ActionRequest {
            action,
            target_tree: TreeId::ROOT,
            target_node,
            data: Some(data),
        })
    };
    let selection = TextSelection {
        anchor: at(0),
        focus: at(4),
    };
    form.send(vec![request(
        Action::SetTextSelection,
        ActionData::SetTextSelection(selection),
    )]);
    form.send(vec![request(
        Action::ReplaceSelectedText,
        ActionData::Value("two".into()),
    )]);
    assert_eq!(form.text, "one two");
}

#[test]
fn a_long_document_scrolls_by_the_wheel() {
    let (mut screen, mut editor) = (
        screen(),
        Editor::new(&"line\n".repeat(100_000), EditorOptions::new()),
    );
    let wheel = Event::MouseWheel {
        unit: egui::MouseWheelUnit::Point,
        delta: egui::vec2(0.0, -7.0),
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Unknown,
        modifiers: Modifiers::NONE,
    };
    for _ in 0..12 {
        let events = vec![Event::PointerMoved(pos2(50.0, 30.0)), wheel.clone()];
        screen.frame(events, |ui| {
            drop(ui.add(TextField::editor(&mut editor).max_rows(6)))
        });
    }
    let paragraphs = editor.view(&mut fonts()).unwrap().paragraphs();
    assert!(paragraphs[0].index > 1 && paragraphs.len() <= 8);
}
