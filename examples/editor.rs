//! A text editor: `cargo run --release --example editor [FILE]`
//!
//! It takes keys, the pointer and input methods from winit, uses the system's clipboard, and tells
//! screen readers of its text. Ctrl+S saves to the file, as UTF-8 with `\n` for line breaks.

#[path = "editor/access.rs"]
mod access;
mod common;
#[path = "editor/input.rs"]
mod input;

use std::{
    fs,
    io::ErrorKind,
    path::PathBuf,
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use access::ScreenReader;
use arboard::Clipboard;
use common::{Demo, Frame, Gpu, Result};
use gridfit::{
    Align, Color, EditCommand, Editor, EditorOptions, EditorView, Fonts, Item, Layout, Rect,
    Renderer, Style, Text,
};
use input::{Input, Request};
use winit::{
    dpi::{LogicalPosition, LogicalSize},
    event::WindowEvent,
    event_loop::ActiveEventLoop,
};

/// The top left corner of the editor's box. Line numbers are to the left of it.
const CORNER: [f32; 2] = [72.0, 12.0];
const MARGIN: f32 = 16.0;
const BLINK: Duration = Duration::from_millis(530);
const PAPER: Color = Color::rgb(0x1c, 0x1f, 0x26);
const INK: Color = Color::rgb(0xe8, 0xe8, 0xe8);
const FAINT: Color = Color::rgb(0x70, 0x78, 0x88);
const DIGITS: Color = Color::rgb(0xff, 0xb8, 0x60);

const SAMPLE: &str = "Type here. Shift and the pointer select, and Ctrl+Z takes back a word.\n\
    Numbers such as 2048 are highlighted as you type them.\n\n\
    The arrows follow the screen through שלום עולם and back.\n\
    فتح مكتب الميناء في الساعة 5 قبل وصول أول سفينة.\n";

struct Notepad {
    editor: Editor,
    fonts: Fonts,
    renderer: Renderer,
    input: Input,
    clipboard: Option<Clipboard>,
    screen_reader: Option<ScreenReader>,
    path: Option<PathBuf>,
    has_focus: bool,
    /// The caret stays lit while the user is at work.
    last_command: Instant,
    candidate_area: Option<Rect>,
}

impl Notepad {
    fn apply(&mut self, command: EditCommand) -> Result<()> {
        self.last_command = Instant::now();
        let outcome = self.editor.apply(&mut self.fonts, command)?;
        if let Some(change) = outcome.change {
            highlight(&mut self.editor, change.inserted);
        }
        if let Some(text) = outcome.copied {
            self.clipboard()?.set_text(text)?;
        }
        Ok(())
    }

    fn clipboard(&mut self) -> Result<&mut Clipboard> {
        Ok(self.clipboard.as_mut().ok_or("there is no clipboard")?)
    }

    fn serve(&mut self, request: Request, gpu: &Gpu) -> Result<()> {
        match request {
            Request::Edit(command @ EditCommand::Click { .. }) if self.editor.is_composing() => {
                // The click drops the pre-edit, so the input method must forget it too.
                gpu.window.set_ime_allowed(false);
                gpu.window.set_ime_allowed(true);
                self.apply(command)
            }
            Request::Edit(command) => self.apply(command),
            Request::Paste => {
                let text = self.clipboard()?.get_text()?;
                self.apply(EditCommand::Paste(text))
            }
            Request::Save => {
                let path = self
                    .path
                    .as_ref()
                    .ok_or("start with a file's name to save")?;
                Ok(fs::write(path, self.editor.text())?)
            }
        }
    }

    /// The line numbers and the scroll bar, each with its place.
    fn margins(&mut self, view: &EditorView, gpu: &Gpu) -> Result<Vec<(Layout, [f32; 2])>> {
        let (scale_factor, [width, height]) = (gpu.scale_factor(), gpu.size());
        let mut parts = Vec::new();
        for paragraph in view.paragraphs() {
            let number = Text::new((paragraph.index + 1).to_string())
                .with_size(12.0)
                .with_color(FAINT)
                .with_width(CORNER[0] - MARGIN)
                .with_align(Align::Right)
                .with_scale_factor(scale_factor);
            let number = self.fonts.layout(&number)?;
            let drop = paragraph.layout.lines()[0].baseline() - number.lines()[0].baseline();
            parts.push((number, [0.0, CORNER[1] + paragraph.position[1] + drop]));
        }
        let seen = view.scroll_range();
        if seen != (0.0..1.0) {
            let track = (height - MARGIN).max(0.0);
            let length = MARGIN + (seen.end - seen.start) * track;
            let thumb = Rect::new(width - 8.0, seen.start * track, 4.0, length);
            parts.push((Layout::from_rects([thumb], FAINT, scale_factor)?, [0.0; 2]));
        }
        Ok(parts)
    }
}

/// Colours the digits in a range. The rest of the text keeps its styles.
fn highlight(editor: &mut Editor, range: std::ops::Range<usize>) {
    editor.clear_styles(range.clone());
    for (at, digit) in editor.slice(range.clone()).match_indices(char::is_numeric) {
        let start = range.start + at;
        editor.add_style(start..start + digit.len(), Style::new().with_color(DIGITS));
    }
}

fn options(gpu: &Gpu) -> EditorOptions {
    let [width, height] = gpu.size();
    EditorOptions::new()
        .with_box(width - CORNER[0] - MARGIN, height - 2.0 * CORNER[1])
        .with_scale_factor(gpu.scale_factor())
        .with_style(Style::new().with_color(INK))
        .with_line_height(1.5)
        .with_placeholder("Type something")
}

impl Demo for Notepad {
    const TITLE: &str = "gridfit editor";
    const SIZE: [u32; 2] = [720, 408];

    fn new(gpu: &Gpu) -> Result<Self> {
        let path = std::env::args_os().nth(1).map(PathBuf::from);
        let text = match path.as_ref().map(fs::read_to_string) {
            Some(Err(error)) if error.kind() == ErrorKind::NotFound => String::new(),
            Some(text) => text?,
            None => SAMPLE.into(),
        };
        let mut editor = Editor::new(&text, options(gpu));
        highlight(&mut editor, 0..text.len());
        gpu.window.set_ime_allowed(true);
        gpu.window.set_cursor(winit::window::CursorIcon::Text);
        let window = Arc::downgrade(&gpu.window);
        thread::spawn(move || {
            while window
                .upgrade()
                .map(|window| window.request_redraw())
                .is_some()
            {
                thread::sleep(BLINK);
            }
        });
        Ok(Self {
            editor,
            fonts: Fonts::new(),
            renderer: Renderer::new(&gpu.device, &gpu.queue),
            input: Input::default(),
            clipboard: Clipboard::new().ok(),
            screen_reader: None,
            path,
            has_focus: false,
            last_command: Instant::now(),
            candidate_area: None,
        })
    }

    fn before_showing(&mut self, event_loop: &ActiveEventLoop, gpu: &Gpu) {
        self.screen_reader = Some(ScreenReader::new(event_loop, &gpu.window));
    }

    fn event(&mut self, event: &WindowEvent, gpu: &Gpu) {
        if let Some(screen_reader) = &mut self.screen_reader {
            screen_reader.event(&gpu.window, event);
        }
        if let WindowEvent::Focused(has_focus) = *event {
            self.has_focus = has_focus;
        }
        let pointer = [0, 1].map(|axis| gpu.cursor[axis] - CORNER[axis]);
        if let Some(request) = self.input.read(event, pointer, gpu.scale_factor())
            && let Err(error) = self.serve(request, gpu)
        {
            eprintln!("{}: {error}", Self::TITLE);
        }
    }

    fn draw(&mut self, gpu: &Gpu, frame: &mut Frame) -> Result<()> {
        let [x, y] = CORNER;
        self.editor.set_options(options(gpu));
        let asked = self.screen_reader.as_ref().map(ScreenReader::commands);
        for command in asked.unwrap_or_default() {
            self.apply(command)?;
        }
        // A pointer that is held above or below the box goes on scrolling.
        if self.input.is_dragging && !(y..gpu.size()[1] - y).contains(&gpu.cursor[1]) {
            self.apply(EditCommand::Drag([gpu.cursor[0] - x, gpu.cursor[1] - y]))?;
            gpu.window.request_redraw();
        }
        if let Some(screen_reader) = &mut self.screen_reader {
            screen_reader.update(&mut self.editor, &mut self.fonts, gpu)?;
        }

        let view = self.editor.view(&mut self.fonts)?.clone();
        let area = view.candidate_area();
        if self.candidate_area.replace(area) != Some(area) {
            let position = LogicalPosition::new(x + area.x, y + area.y);
            let size = LogicalSize::new(area.width, area.height);
            gpu.window.set_ime_cursor_area(position, size);
        }
        let margins = self.margins(&view, gpu)?;
        let margins = margins
            .iter()
            .map(|(part, [x, y])| Item::new(part).at(*x, *y));
        let blinks = self.last_command.elapsed().as_millis() / BLINK.as_millis();
        let caret = view.caret_item(x, y);
        let caret = caret.filter(|_| self.has_focus && blinks.is_multiple_of(2));
        let items = view.items(x, y).chain(caret).chain(margins);
        let batch = self.renderer.prepare(frame.viewport, items)?;
        batch.draw(&mut frame.pass(PAPER));
        Ok(())
    }
}

fn main() -> std::process::ExitCode {
    common::run::<Notepad>()
}
