//! A keystroke beside cosmic-text's editor.
//!
//! Both get the same font, text and box, with the caret in the middle of the text. A keystroke is
//! a letter or a Backspace, and then all that a frame needs before drawing: the layout of what is
//! in view, the scroll position and the caret's place.

use std::{hint::black_box, sync::Arc, time::Duration};

use cosmic_text::{
    Action, Attrs, Buffer, Cursor, Edit, Family, FontSystem, Metrics, Shaping, fontdb,
};
use gridfit::{Color, EditCommand, Editor, EditorOptions, Font, Fonts, Selection, Style};

use crate::{corpus::font_path, measure::race};

const SIZE: f32 = 14.0;
const LINE_HEIGHT: f32 = 1.25;
const BOX: [f32; 2] = [800.0, 600.0];
const SPAN: Duration = Duration::from_millis(1000);
/// Each is typed and then deleted, so every round starts from the same text.
const LETTERS: usize = 8;

const ENGLISH: &str = "Two clerks weighed every crate and wrote it in a ledger that nobody read. ";
const ARABIC: &str = "فتح مكتب الميناء في الخامسة، قبل وصول أول سفينة. ";
const JAPANESE: &str = "港の事務所は、最初の船が着く前の五時に開いた。";

struct Ours {
    editor: Editor,
    fonts: Fonts,
}

impl Ours {
    fn new(bytes: &'static [u8]) -> Self {
        let options = EditorOptions::new()
            .with_box(BOX[0], BOX[1])
            .with_style(Style::new().with_size(SIZE))
            .with_line_height(LINE_HEIGHT);
        Self {
            editor: Editor::new("", options),
            fonts: Font::from_bytes(bytes).expect("a font").into(),
        }
    }

    fn open(&mut self, text: &str) {
        self.editor.set_text(text);
        self.frame();
    }

    fn press(&mut self, command: EditCommand) {
        self.editor
            .apply(&mut self.fonts, command)
            .expect("a command");
        self.frame();
    }

    fn frame(&mut self) {
        let view = self.editor.view(&mut self.fonts).expect("a view");
        black_box((view.items(0.0, 0.0).count(), view.caret().expect("a caret")));
    }

    fn type_and_delete(&mut self, letter: char) {
        (0..LETTERS).for_each(|_| self.press(EditCommand::Insert(letter.into())));
        (0..LETTERS).for_each(|_| self.press(EditCommand::Backspace));
    }
}

struct Theirs {
    editor: cosmic_text::Editor<'static>,
    system: FontSystem,
    family: String,
}

impl Theirs {
    fn new(bytes: &'static [u8]) -> Self {
        let mut database = fontdb::Database::new();
        database.load_font_source(fontdb::Source::Binary(Arc::new(bytes)));
        let face = database.faces().next().expect("a face");
        let family = face.families[0].0.clone();
        let mut buffer = Buffer::new_empty(Metrics::relative(SIZE, LINE_HEIGHT));
        buffer.set_size(Some(BOX[0]), Some(BOX[1]));
        Self {
            editor: cosmic_text::Editor::new(buffer),
            system: FontSystem::new_with_locale_and_db("en-US".into(), database),
            family,
        }
    }

    fn open(&mut self, text: &str) {
        let attributes = Attrs::new().family(Family::Name(&self.family));
        let set = |buffer: &mut Buffer| buffer.set_text(text, &attributes, Shaping::Advanced, None);
        self.editor.with_buffer_mut(set);
        self.frame();
    }

    fn frame(&mut self) {
        self.editor.shape_as_needed(&mut self.system, false);
        let lines = self
            .editor
            .with_buffer(|buffer| buffer.layout_runs().count());
        black_box((lines, self.editor.cursor_position()));
    }

    fn type_and_delete(&mut self, letter: char) {
        for action in [Action::Insert(letter), Action::Backspace] {
            for _ in 0..LETTERS {
                self.editor.action(&mut self.system, action);
                self.frame();
            }
        }
    }
}

fn compare(name: &str, font: &str, text: &str, letter: char, is_highlighted: bool) {
    let bytes = std::fs::read(font_path(font)).expect("a font").leak();
    let (mut ours, mut theirs) = (Ours::new(bytes), Theirs::new(bytes));
    let opening = race(
        SPAN,
        &mut [&mut || ours.open(text), &mut || theirs.open(text)],
    );

    let middle = (text.len() / 2..).find(|&at| text.is_char_boundary(at));
    let middle = middle.expect("the text ends");
    let line = ours.editor.paragraph_index(middle);
    let start = ours.editor.paragraph(line).expect("a line").start;
    if is_highlighted {
        for (at, word) in text.match_indices("crate") {
            let red = Style::new().with_color(Color::rgb(200, 0, 0));
            ours.editor.add_style(at..at + word.len(), red);
        }
    }
    ours.press(EditCommand::SetSelection(Selection::at(middle)));
    theirs.editor.set_cursor(Cursor::new(line, middle - start));
    theirs.frame();
    let typing = race(
        SPAN,
        &mut [&mut || ours.type_and_delete(letter), &mut || {
            theirs.type_and_delete(letter)
        }],
    );
    assert!(ours.editor.text() == text);

    let columns = |times: &[f64], unit: f64| {
        let (ours, theirs) = (times[0] * unit, times[1] * unit);
        format!("{ours:.1} | {theirs:.1} | {:.1}×", theirs / ours)
    };
    let keystroke = columns(&typing, 1e6 / (2 * LETTERS) as f64);
    println!("| {name} | {keystroke} | {} |", columns(&opening, 1e3));
}

pub fn run() {
    const DEJAVU: &str = "DejaVuSans.ttf";
    println!(
        "| Text | Keystroke, µs: gridfit | cosmic-text | Ratio | Opening, ms: gridfit | cosmic-text | Ratio |"
    );
    println!("|---|---|---|---|---|---|---|");
    let lines = |count| vec![ENGLISH; count].join("\n");
    let (short, long) = (lines(100), lines(100_000));
    compare("100 lines", DEJAVU, &short, 'x', false);
    compare("100,000 lines", DEJAVU, &long, 'x', false);
    compare(
        "100,000 lines, ours with a style on each",
        DEJAVU,
        &long,
        'x',
        true,
    );
    for (name, font, sample, letter) in [
        ("One paragraph of 20,000 characters", DEJAVU, ENGLISH, 'x'),
        (
            "The same in Arabic",
            "NotoNaskhArabic-Regular.ttf",
            ARABIC,
            'ب',
        ),
        ("The same in Japanese", "ipag.ttf", JAPANESE, 'の'),
    ] {
        let paragraph: String = sample.chars().cycle().take(20_000).collect();
        compare(name, font, &paragraph, letter, false);
    }
}
