//! The player's gold, and a clock.

use gridfit::{Color, Fonts, Item, Text};

use crate::game::{Frame, Game, Label, Part, Result};

#[derive(Default)]
pub struct Hud {
    gold: Label,
    clock: Label,
}

impl Part for Hud {
    fn draw(&mut self, game: &Game, fonts: &mut Fonts, frame: &mut Frame) -> Result {
        let text = |string: String| {
            Text::new(string)
                .with_size(24.0)
                .with_color(Color::WHITE)
                .with_scale_factor(game.scale_factor)
        };
        let seconds = game.seconds as u32;
        let clock = format!("{}:{:02}", seconds / 60, seconds % 60);
        let clock = self.clock.set(fonts, text(clock))?;
        let gold = self.gold.set(fonts, text(format!("{} gold", game.gold)))?;

        let items = [
            Item::new(gold)
                .at(20.0, 16.0)
                .with_tint(Color::rgb(255, 215, 0)),
            Item::new(clock).at(game.size[0] - 20.0 - clock.width(), 16.0),
        ];
        frame.draw(items.map(|item| item.with_outline(2.0, Color::BLACK)))
    }
}
