//! Random commands, beside a plain string with a colour for each byte.

use gridfit::{Align, Color, Cursor, Direction, Movement::*, TextChange};
use icu_segmenter::GraphemeClusterSegmenter;

use super::{support::Random, *};

const LATIN: &str = "a|word |fi|, |  |\n|\r\n|\t|\0|e\u{301}|\u{301}|12|\u{ad}";
const ARABIC: &str = "سلام |لا|ب|\u{64e}|، |١٢|abc|(|)| |\n|\u{200f}|\u{202e}|\u{2067}|\u{600}";
const JAPANESE: &str =
    "日本語|を|話す|。|「|か\u{3099}|葛\u{e0100}|한|\u{1112}|\u{1161}|\u{3000}|\n";
const HINDI: &str = "नमस्ते|क|्|ष|ि|ं|\u{200d}|। | |\n";
const EMOJI: &str = "👩‍👩‍👧|👍|🏽|🇯|🇵|\u{200d}|❤|\u{fe0f}|1|\u{20e3}| |\n";
const MOTIONS: [Movement; 18] = [
    Left,
    Right,
    WordLeft,
    WordRight,
    Previous,
    Next,
    PreviousWord,
    NextWord,
    Up,
    Down,
    PageUp,
    PageDown,
    LineStart,
    LineEnd,
    ParagraphStart,
    ParagraphEnd,
    Start,
    End,
];

#[derive(Clone, Debug, Default, PartialEq)]
struct Model {
    text: String,
    /// 0 is no style.
    colors: Vec<u8>,
}

impl Model {
    fn replace(&mut self, range: Range<usize>, text: &str) {
        let before = range.start.checked_sub(1).map(|at| self.colors[at]);
        let color = before.filter(|color| self.colors.get(range.end) == Some(color));
        self.colors
            .splice(range.clone(), vec![color.unwrap_or(0); text.len()]);
        self.text.replace_range(range, text);
    }

    fn of(editor: &Editor) -> Self {
        let mut colors = vec![0; editor.len()];
        for (range, found) in editor.styles(..) {
            colors[range].fill((1..4).find(|&color| style(color) == *found).unwrap());
        }
        let text = editor.text();
        Self { text, colors }
    }

    fn floor(&self, offset: usize) -> usize {
        (0..=offset)
            .rfind(|&at| self.text.is_char_boundary(at))
            .unwrap()
    }

    fn boundaries(&self) -> Vec<usize> {
        GraphemeClusterSegmenter::new()
            .segment_str(&self.text)
            .collect()
    }
}

fn style(color: u8) -> Style {
    Style::new().with_color(Color::rgb(color, 0, 0))
}

struct Trial {
    field: Field,
    random: Random,
    parts: Vec<&'static str>,
    is_single_line: bool,
    is_password: bool,
    model: Model,
    /// Every text since the start that has not been undone, and those that have.
    past: Vec<String>,
    future: Vec<String>,
}

impl Trial {
    fn new(parts: &[&'static str], seed: u64) -> Self {
        let mut random = Random(seed);
        let (is_single_line, is_password) = (seed % 4 == 3, seed % 8 == 7);
        let options = options()
            .with_box(
                [5.0, 60.0, 200.0][random.below(3)],
                [9.0, 50.0, 200.0][random.below(3)],
            )
            .with_scale_factor([1.0, 1.25, 2.0][random.below(3)])
            .with_align([Align::Start, Align::Center, Align::Justify][random.below(3)])
            .with_direction([Direction::Auto, Direction::RightToLeft][random.below(4) / 3])
            .with_wrap(random.below(4) > 0)
            .with_placeholder("Type")
            .with_single_line(is_single_line)
            .with_password(is_password);
        let mut field = Field::with("", options);
        field.fonts = Font::from_bytes(dejavu::sans::regular()).unwrap().into();
        Self {
            field,
            random,
            parts: parts.iter().flat_map(|parts| parts.split('|')).collect(),
            is_single_line,
            is_password,
            model: Model::default(),
            past: Vec::new(),
            future: Vec::new(),
        }
    }

    fn text(&mut self, most: usize) -> String {
        let count = 1 + self.random.below(most);
        (0..count)
            .map(|_| self.parts[self.random.below(self.parts.len())])
            .collect()
    }

    fn offset(&mut self) -> usize {
        self.random.below(self.model.text.len() + 3)
    }

    fn cleaned(&self, text: &str) -> String {
        let text = text.replace("\r\n", "\n");
        let text = match self.is_single_line {
            true => text.trim_matches('\n').replace(['\n', '\t'], " "),
            false => text,
        };
        text.replace('\0', "")
    }

    fn command(&mut self) -> EditCommand {
        let motion = MOTIONS[self.random.below(MOTIONS.len())];
        let at = [(); 2].map(|_| self.random.below(300) as f32 - 50.0);
        match self.random.below(26) {
            0..4 => Insert(self.text(1)),
            4 | 5 => Paste(self.text(14)),
            6 => Commit(self.text(2)),
            7 | 8 => Backspace,
            9 => Delete(Next),
            10 => Delete(motion),
            11..15 => Move(motion),
            15 => Select(motion),
            16 => SetSelection(Selection::new(
                self.offset(),
                Cursor::trailing(self.offset()),
            )),
            17 => Click {
                at,
                count: self.random.below(5) as u32,
                extend: self.random.below(4) == 0,
            },
            18 => Drag(at),
            19 => [ScrollBy(at), ScrollTo(at[0] / 200.0)][self.random.below(2)].clone(),
            20 => [Cut, Copy, SelectAll, EndUndoStep][self.random.below(4)].clone(),
            21 | 22 => Undo,
            23 => Redo,
            _ => Preedit {
                text: self.text(3),
                cursor: Some(self.random.below(9)..self.random.below(9)),
            },
        }
    }

    fn edit(&mut self, range: Range<usize>, text: &str) {
        if !(range.is_empty() && text.is_empty()) {
            self.past.push(self.model.text.clone());
            self.future.clear();
            self.model.replace(range, text);
        }
    }

    fn program_step(&mut self) {
        let [a, b] = [self.offset(), self.offset()];
        let range = self.model.floor(a.min(b))..self.model.floor(a.max(b));
        match self.random.below(5) as u8 {
            0 => {
                self.field.editor.clear_styles(a..b);
                self.model.colors[range].fill(0);
            }
            4 => {
                let text = self.text(6);
                self.field.editor.replace(a..b, &text);
                self.edit(range, &self.cleaned(&text));
            }
            color => {
                self.field.editor.add_style(a..b, style(color));
                self.model.colors[range].fill(color);
            }
        }
    }

    fn user_step(&mut self) {
        let (command, selected) = (self.command(), self.field.range());
        let (mut old, boundaries) = (self.model.text.clone(), self.model.boundaries());
        let mut probe = self.field.editor.clone();
        let outcome = self.field.apply(command.clone());
        let caret = selected.start;
        let previous = boundaries
            .iter()
            .copied()
            .rfind(|&at| at < caret)
            .unwrap_or(0);
        let next = boundaries
            .iter()
            .copied()
            .find(|&at| at > caret)
            .unwrap_or(caret);
        let copies = matches!(command, Cut | Copy) && !selected.is_empty() && !self.is_password;
        assert_eq!(
            outcome.copied.as_deref(),
            copies.then(|| &old[selected.clone()])
        );
        match &command {
            Insert(text) | Paste(text) | Commit(text) if !self.cleaned(text).is_empty() => {
                self.edit(selected, &self.cleaned(text));
            }
            Cut if copies => self.edit(selected, ""),
            Backspace | Delete(_) if !selected.is_empty() => self.edit(selected, ""),
            Backspace => {
                let start = self.field.range().start;
                assert!((previous..caret.max(1)).contains(&start));
                self.edit(start..caret, "");
            }
            Delete(Next) => self.edit(caret..next, ""),
            Delete(motion) => {
                probe.apply(&mut self.field.fonts, Select(*motion)).unwrap();
                self.edit(probe.selection().range(), "");
            }
            Undo | Redo if outcome.change.is_some() => self.travel(command == Undo),
            Undo => assert!(self.past.is_empty()),
            Redo => assert!(self.future.is_empty()),
            Move(motion @ (Next | Previous)) if selected.is_empty() => {
                let expected = if *motion == Next { next } else { previous };
                assert_eq!(self.field.range(), expected..expected);
            }
            Move(_) | Click { .. } if boundaries.contains(&caret) && selected.is_empty() => {
                let Range { start, end } = self.field.range();
                assert!(
                    boundaries.contains(&start) && boundaries.contains(&end),
                    "{command:?}"
                );
            }
            _ => {}
        }
        if let Some(TextChange {
            removed, inserted, ..
        }) = outcome.change.clone()
        {
            old.replace_range(removed, &self.model.text[inserted]);
        }
        assert_eq!(old, self.model.text, "{command:?}");
        if outcome.change.is_some() || matches!(command, Move(_) | Select(_)) {
            assert!(
                self.field.view().caret().is_some(),
                "{command:?} in {old:?}"
            );
        }
    }

    /// An undo must give back a text that there was, and a redo the one that it took away.
    fn travel(&mut self, is_undo: bool) {
        let now = Model::of(&self.field.editor);
        if is_undo {
            self.future.push(self.model.text.clone());
            let at = self
                .past
                .iter()
                .rposition(|text| *text == now.text)
                .unwrap();
            self.past.truncate(at);
        } else {
            assert_eq!(self.future.pop().unwrap(), now.text);
            self.past.push(self.model.text.clone());
        }
        self.model = now;
    }

    /// Layouts that were kept must be those that would be made now.
    fn check_view(&mut self) {
        let summary = |view: EditorView| {
            let paragraphs = view.paragraphs().iter();
            let parts = paragraphs.map(|p| (&p.range, p.index, p.position, p.layout.lines()));
            format!(
                "{:?}",
                (parts.collect::<Vec<_>>(), view.selection(), view.caret())
            )
        };
        let kept = summary(self.field.view());
        let Field { editor, fonts } = &mut self.field;
        let mut fresh = editor.clone();
        // Other fonts make it drop every layout.
        fresh.view(&mut Fonts::empty()).unwrap_err();
        assert!(kept == summary(fresh.view(fonts).unwrap().clone()));

        let spoken = editor.accessible_text(fonts, ..).unwrap();
        for run in &spoken.runs {
            let lengths = run.characters.iter().map(|c| usize::from(c.len));
            assert_eq!(lengths.sum::<usize>(), run.text.len());
        }
        if !(self.is_password || editor.is_composing()) {
            let text: String = spoken.runs.iter().map(|run| &*run.text).collect();
            assert_eq!(text, self.model.text);
            let (caret, (run, index)) = (editor.selection().caret.offset, spoken.caret);
            let start = self.model.boundaries().into_iter().rfind(|&at| at <= caret);
            assert_eq!(Some(spoken.runs[run].offset(index)), start);
        }
    }
}

fn run(parts: &[&'static str]) {
    for seed in 0..24 {
        println!("seed {seed}");
        let mut trial = Trial::new(parts, seed);
        for _ in 0..400 {
            match trial.random.below(8) {
                0 => trial.program_step(),
                _ => trial.user_step(),
            }
            assert_eq!(Model::of(&trial.field.editor), trial.model);
            let range = trial.field.range();
            assert!(trial.model.text.get(range).is_some());
            if trial.random.below(4) == 0 {
                trial.check_view();
            }
        }
        trial.field.texts(Redo);
        let last = trial.field.text();
        trial.field.texts(Undo);
        assert_eq!(trial.field.text(), "");
        trial.field.texts(Redo);
        assert_eq!(trial.field.text(), last);
    }
}

#[test]
fn random_commands_in_latin() {
    run(&[LATIN]);
}

#[test]
fn random_commands_in_arabic() {
    run(&[ARABIC]);
}

#[test]
fn random_commands_in_japanese_and_korean() {
    run(&[JAPANESE]);
}

#[test]
fn random_commands_in_hindi() {
    run(&[HINDI]);
}

#[test]
fn random_commands_in_emoji() {
    run(&[EMOJI]);
}

#[test]
fn random_commands_in_every_script_at_once() {
    run(&[LATIN, ARABIC, JAPANESE, HINDI, EMOJI]);
}
