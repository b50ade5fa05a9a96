//! A field for the player's name.

use gridfit::{
    Color, EditCommand, Editor, EditorOptions, Fonts, Item, Layout, Movement, Rect, Style,
};
use winit::{
    event::{Ime, WindowEvent},
    keyboard::{Key, NamedKey},
};

use crate::game::{Frame, Game, Part, Result};

pub struct Field(Editor);

impl Default for Field {
    fn default() -> Self {
        Self(Editor::new("", EditorOptions::new()))
    }
}

fn area(game: &Game) -> Rect {
    let [width, height] = game.size;
    Rect::new(28.0, height - 52.0, (width - 56.0).max(1.0), 24.0)
}

impl Part for Field {
    fn event(&mut self, event: &WindowEvent, game: &mut Game, fonts: &mut Fonts) -> Result {
        let ([x, y], area) = (game.pointer, area(game));
        let command = match event {
            WindowEvent::KeyboardInput {
                event,
                is_synthetic: false,
                ..
            } if event.state.is_pressed() => match (&event.logical_key, &event.text) {
                (Key::Named(NamedKey::Enter), _) if !self.0.is_empty() => {
                    game.player = self.0.text();
                    self.0.set_text("");
                    return Ok(());
                }
                (Key::Named(NamedKey::Backspace), _) => EditCommand::Backspace,
                (Key::Named(NamedKey::Delete), _) => EditCommand::Delete(Movement::Next),
                (Key::Named(NamedKey::ArrowLeft), _) => EditCommand::Move(Movement::Left),
                (Key::Named(NamedKey::ArrowRight), _) => EditCommand::Move(Movement::Right),
                (_, Some(text)) => EditCommand::Insert(text.to_string()),
                _ => return Ok(()),
            },
            WindowEvent::Ime(Ime::Preedit(text, cursor)) => EditCommand::Preedit {
                text: text.clone(),
                cursor: cursor.map(|(start, end)| start..end),
            },
            WindowEvent::Ime(Ime::Commit(text)) => EditCommand::Commit(text.clone()),
            WindowEvent::MouseInput { state, .. } if state.is_pressed() && area.contains(x, y) => {
                let (at, count, extend) = ([x - area.x, y - area.y], 1, false);
                EditCommand::Click { at, count, extend }
            }
            _ => return Ok(()),
        };
        self.0.apply(fonts, command)?;
        Ok(())
    }

    fn draw(&mut self, game: &Game, fonts: &mut Fonts, frame: &mut Frame) -> Result {
        let area = area(game);
        let options = EditorOptions::new()
            .with_box(area.width, area.height)
            .with_style(Style::new().with_size(20.0))
            .with_single_line(true)
            .with_max_length(24)
            .with_placeholder("Type your name, and press Enter")
            .with_scale_factor(game.scale_factor);
        self.0.set_options(options);

        let panel = Layout::from_rects([area.inflate(8.0)], Color::WHITE, game.scale_factor)?;
        let view = self.0.view(fonts)?;
        let mut items = vec![Item::new(&panel)];
        items.extend(view.items(area.x, area.y));
        if game.seconds.fract() < 0.5 {
            items.extend(view.caret_item(area.x, area.y));
        }
        frame.draw(items)
    }
}
