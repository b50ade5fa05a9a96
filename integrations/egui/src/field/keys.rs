//! egui's events as the editor's commands, with the keys of Windows and Linux, or of macOS.

use egui::{Event, ImeEvent, Key, Modifiers};
use gridfit::{EditCommand, Movement};

pub(super) enum Request {
    Edit(EditCommand),
    Enter,
    /// So many `char`s before the selection, and after it.
    DeleteAround([usize; 2]),
}

pub(super) fn request(event: Event, is_mac: bool) -> Option<Request> {
    // Enter comes as a key, and from some back ends as text too.
    let is_typed = |text: &str| !matches!(text, "" | "\n" | "\r");
    Some(Request::Edit(match event {
        Event::Copy => EditCommand::Copy,
        Event::Cut => EditCommand::Cut,
        Event::Paste(text) if !text.is_empty() => EditCommand::Paste(text),
        Event::Text(text) if is_typed(&text) => EditCommand::Insert(text),
        Event::Key {
            key: Key::Enter,
            pressed: true,
            modifiers,
            ..
        } if !modifiers.command => {
            return Some(Request::Enter);
        }
        Event::Key {
            key,
            pressed: true,
            modifiers,
            ..
        } => command(key, modifiers, is_mac)?,
        Event::Ime(ImeEvent::Preedit {
            text,
            active_range_chars,
        }) => {
            let offset = |chars| {
                text.char_indices()
                    .nth(chars)
                    .map_or(text.len(), |(at, _)| at)
            };
            let cursor = active_range_chars.map(|chars| offset(chars.start)..offset(chars.end));
            EditCommand::Preedit { text, cursor }
        }
        Event::Ime(ImeEvent::Commit(text)) if is_typed(&text) => EditCommand::Commit(text),
        Event::Ime(ImeEvent::Commit(_)) => EditCommand::CancelPreedit,
        Event::Ime(ImeEvent::DeleteSurrounding {
            before_chars,
            after_chars,
        }) => {
            return Some(Request::DeleteAround([before_chars, after_chars]));
        }
        _ => return None,
    }))
}

fn command(key: Key, held: Modifiers, is_mac: bool) -> Option<EditCommand> {
    let by_word = if is_mac { held.alt } else { held.ctrl };
    // Windows gives AltGr, which types, as Ctrl with Alt.
    let is_shortcut = held.command && !held.alt;
    let go = |movement| match held.shift {
        true => EditCommand::Select(movement),
        false => EditCommand::Move(movement),
    };
    Some(match key {
        Key::ArrowLeft if by_word => go(Movement::WordLeft),
        Key::ArrowRight if by_word => go(Movement::WordRight),
        Key::ArrowLeft if held.mac_cmd => go(Movement::LineStart),
        Key::ArrowRight if held.mac_cmd => go(Movement::LineEnd),
        Key::ArrowUp if held.mac_cmd => go(Movement::Start),
        Key::ArrowDown if held.mac_cmd => go(Movement::End),
        Key::ArrowLeft => go(Movement::Left),
        Key::ArrowRight => go(Movement::Right),
        Key::ArrowUp => go(Movement::Up),
        Key::ArrowDown => go(Movement::Down),
        Key::PageUp => go(Movement::PageUp),
        Key::PageDown => go(Movement::PageDown),
        Key::Home if held.command => go(Movement::Start),
        Key::End if held.command => go(Movement::End),
        Key::Home => go(Movement::LineStart),
        Key::End => go(Movement::LineEnd),
        Key::Backspace if held.mac_cmd => EditCommand::Delete(Movement::LineStart),
        Key::Backspace if by_word => EditCommand::Delete(Movement::PreviousWord),
        Key::Delete if by_word => EditCommand::Delete(Movement::NextWord),
        Key::Backspace => EditCommand::Backspace,
        Key::Delete => EditCommand::Delete(Movement::Next),
        Key::A if is_shortcut => EditCommand::SelectAll,
        Key::Z if is_shortcut && !held.shift => EditCommand::Undo,
        Key::Z | Key::Y if is_shortcut => EditCommand::Redo,
        _ => return None,
    })
}
