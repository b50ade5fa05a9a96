//! The editor through the public interface, in a font whose every glyph is 10 by 20 pixels.

#[path = "../support/mod.rs"]
mod support;

mod access;
mod composing;
mod model;
mod moving;
mod scrolling;
mod typing;

use std::ops::Range;

use gridfit::{
    EditCommand::{self, *},
    EditOutcome, Editor, EditorOptions, EditorView, Font, Fonts, GlyphOptions, Hinting, Movement,
    Selection, Style,
};
use support::{FontBuilder, Glyph};

fn boxes() -> Font {
    let glyph = || Glyph::rectangle(50, 0, 450, 700).advance(500);
    let characters = (' '..='~').chain("•אבגדהו日本語にほんごを話す".chars());
    let font = characters.fold(FontBuilder::new(1000), |font, c| font.character(c, glyph()));
    let mark = Glyph::rectangle(-300, 750, -200, 800).advance(0);
    font.character('\u{301}', mark).open()
}

/// A box of ten glyphs and a caret by five lines.
fn options() -> EditorOptions {
    let unhinted = GlyphOptions::new().with_hinting(Hinting::None);
    EditorOptions::new()
        .with_box(101.0, 100.0)
        .with_style(Style::new().with_size(20.0).with_options(unhinted))
}

struct Field {
    editor: Editor,
    fonts: Fonts,
}

impl Field {
    fn new(text: &str) -> Self {
        Self::with(text, options())
    }

    fn with(text: &str, options: EditorOptions) -> Self {
        Self {
            editor: Editor::new(text, options),
            fonts: boxes().into(),
        }
    }

    fn apply(&mut self, command: EditCommand) -> EditOutcome {
        self.editor.apply(&mut self.fonts, command).unwrap()
    }

    fn type_in(&mut self, text: &str) {
        for character in text.chars() {
            self.apply(Insert(character.into()));
        }
    }

    fn select(&mut self, anchor: usize, caret: usize) {
        self.apply(SetSelection(Selection::new(anchor, caret)));
    }

    fn click(&mut self, at: [f32; 2], count: u32) {
        let extend = false;
        self.apply(Click { at, count, extend });
    }

    fn view(&mut self) -> EditorView {
        self.editor.view(&mut self.fonts).unwrap().clone()
    }

    fn text(&self) -> String {
        self.editor.text()
    }

    fn range(&self) -> Range<usize> {
        self.editor.selection().range()
    }

    fn selected(&self) -> String {
        self.editor.slice(self.range())
    }

    fn caret(&mut self) -> [f32; 2] {
        let caret = self.view().caret().expect("the caret is in view");
        [caret.x, caret.y]
    }

    /// What is shown, a paragraph at a time.
    fn shown(&mut self) -> Vec<String> {
        let view = self.view();
        let paragraphs = view.paragraphs().iter();
        paragraphs.map(|p| p.layout.text().into()).collect()
    }

    /// The caret's offset after each of some moves.
    fn stops(&mut self, motion: Movement, count: usize) -> Vec<usize> {
        let stop = |_| {
            self.apply(Move(motion));
            self.editor.selection().caret.offset
        };
        (0..count).map(stop).collect()
    }

    /// The caret's place after each of some moves.
    fn places(&mut self, motion: Movement, count: usize) -> Vec<[f32; 2]> {
        let place = |_| {
            self.apply(Move(motion));
            self.caret()
        };
        (0..count).map(place).collect()
    }

    /// The text after each repeat of a command, until it changes nothing.
    fn texts(&mut self, command: EditCommand) -> Vec<String> {
        std::iter::from_fn(|| self.apply(command.clone()).change.map(|_| self.text())).collect()
    }
}
