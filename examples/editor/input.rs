//! winit's events as commands, with the keys of Windows and Linux, or of macOS.

use std::time::{Duration, Instant};

use gridfit::{EditCommand, Movement};
use winit::{
    event::{Ime, KeyEvent, MouseButton, MouseScrollDelta, WindowEvent},
    keyboard::{Key, KeyCode, ModifiersState, NamedKey, PhysicalKey},
};

const IS_MAC: bool = cfg!(target_os = "macos");
const DOUBLE_CLICK: Duration = Duration::from_millis(400);
/// In logical pixels.
const DOUBLE_CLICK_DISTANCE: f32 = 4.0;
const WHEEL_STEP: f32 = 72.0;

pub enum Request {
    Edit(EditCommand),
    Paste,
    Save,
}

#[derive(Default)]
pub struct Input {
    pub is_dragging: bool,
    modifiers: ModifiersState,
    /// Its time, its place, and how many came in a row.
    last_click: Option<(Instant, [f32; 2], u32)>,
}

impl Input {
    /// `pointer` is from the corner of the editor's box.
    pub fn read(&mut self, event: &WindowEvent, pointer: [f32; 2], scale: f32) -> Option<Request> {
        let command = match event {
            WindowEvent::ModifiersChanged(modifiers) => {
                self.modifiers = modifiers.state();
                return None;
            }
            // Synthetic presses are keys that were already down when the window got the focus.
            WindowEvent::KeyboardInput {
                event,
                is_synthetic: false,
                ..
            } if event.state.is_pressed() => return self.key(event),
            WindowEvent::Ime(Ime::Preedit(text, cursor)) => EditCommand::Preedit {
                text: text.clone(),
                cursor: cursor.map(|(start, end)| start..end),
            },
            WindowEvent::Ime(Ime::Commit(text)) => EditCommand::Commit(text.clone()),
            WindowEvent::Ime(Ime::Disabled) => EditCommand::CancelPreedit,
            WindowEvent::MouseInput {
                state,
                button: MouseButton::Left,
                ..
            } => {
                self.is_dragging = state.is_pressed();
                state.is_pressed().then(|| self.click(pointer))?
            }
            WindowEvent::CursorMoved { .. } if self.is_dragging => EditCommand::Drag(pointer),
            WindowEvent::MouseWheel { delta, .. } => EditCommand::ScrollBy(match *delta {
                MouseScrollDelta::LineDelta(x, y) => [x, y].map(|steps| -steps * WHEEL_STEP),
                MouseScrollDelta::PixelDelta(by) => [by.x, by.y].map(|by| -by as f32 / scale),
            }),
            _ => return None,
        };
        Some(Request::Edit(command))
    }

    fn click(&mut self, at: [f32; 2]) -> EditCommand {
        let earlier = self.last_click.filter(|(time, [x, y], _)| {
            time.elapsed() < DOUBLE_CLICK && (at[0] - x).hypot(at[1] - y) < DOUBLE_CLICK_DISTANCE
        });
        let count = earlier.map_or(1, |(.., count)| count + 1);
        self.last_click = Some((Instant::now(), at, count));
        let extend = self.modifiers.shift_key();
        EditCommand::Click { at, count, extend }
    }

    fn key(&self, event: &KeyEvent) -> Option<Request> {
        use NamedKey::*;
        let held = self.modifiers;
        // Windows gives AltGr, which types, as Ctrl with Alt.
        let (is_shortcut, by_word) = match IS_MAC {
            true => (held.super_key(), held.alt_key()),
            false => (held.control_key() && !held.alt_key(), held.control_key()),
        };
        let go = |motion| match held.shift_key() {
            true => EditCommand::Select(motion),
            false => EditCommand::Move(motion),
        };
        let command = match event.logical_key {
            Key::Named(ArrowLeft) if by_word => go(Movement::WordLeft),
            Key::Named(ArrowRight) if by_word => go(Movement::WordRight),
            Key::Named(ArrowLeft) if is_shortcut => go(Movement::LineStart),
            Key::Named(ArrowRight) if is_shortcut => go(Movement::LineEnd),
            Key::Named(ArrowUp) if is_shortcut && IS_MAC => go(Movement::Start),
            Key::Named(ArrowDown) if is_shortcut && IS_MAC => go(Movement::End),
            Key::Named(ArrowLeft) => go(Movement::Left),
            Key::Named(ArrowRight) => go(Movement::Right),
            Key::Named(ArrowUp) => go(Movement::Up),
            Key::Named(ArrowDown) => go(Movement::Down),
            Key::Named(PageUp) => go(Movement::PageUp),
            Key::Named(PageDown) => go(Movement::PageDown),
            Key::Named(Home) if is_shortcut => go(Movement::Start),
            Key::Named(End) if is_shortcut => go(Movement::End),
            Key::Named(Home) => go(Movement::LineStart),
            Key::Named(End) => go(Movement::LineEnd),
            Key::Named(Backspace) if by_word => EditCommand::Delete(Movement::PreviousWord),
            Key::Named(Delete) if by_word => EditCommand::Delete(Movement::NextWord),
            Key::Named(Backspace) => EditCommand::Backspace,
            Key::Named(Delete) => EditCommand::Delete(Movement::Next),
            Key::Named(Enter) => EditCommand::Insert("\n".into()),
            _ if is_shortcut => match letter(event)? {
                'a' => EditCommand::SelectAll,
                'c' => EditCommand::Copy,
                'x' => EditCommand::Cut,
                'z' if !held.shift_key() => EditCommand::Undo,
                'z' | 'y' => EditCommand::Redo,
                'v' => return Some(Request::Paste),
                's' => return Some(Request::Save),
                _ => return None,
            },
            _ => EditCommand::Insert(event.text.as_ref()?.to_string()),
        };
        Some(Request::Edit(command))
    }
}

/// A shortcut's letter. On a keyboard with no Latin letters, it goes by the key's place.
fn letter(event: &KeyEvent) -> Option<char> {
    use KeyCode::*;
    let typed = event.logical_key.to_text()?.chars().next()?;
    if typed.is_ascii() {
        return Some(typed.to_ascii_lowercase());
    }
    let places = [KeyA, KeyC, KeyS, KeyV, KeyX, KeyY, KeyZ].map(PhysicalKey::Code);
    let index = places.iter().position(|&key| key == event.physical_key)?;
    "acsvxyz".chars().nth(index)
}
