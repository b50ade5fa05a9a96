//! A box in which a merchant's words are typed out, with a link to click.

use gridfit::{Color, Fonts, Item, Layout, Markup, Rect, Style};
use winit::event::WindowEvent;

use crate::game::{Frame, Game, Label, Part, Result};

const SPEECH: &str = "<b>Merchant:</b> Welcome, {player}!\n\
    This <color=gold>Brass Key</color> opens <wave>any door</wave> in the old town.\n\
    <link=buy><color=#9cf>Buy one for 50 gold</color></link>";

#[derive(Default)]
pub struct Dialogue {
    speech: Label,
    /// Whom the merchant speaks to, and since when.
    player: String,
    began: f32,
    is_over_buy: bool,
}

impl Part for Dialogue {
    fn event(&mut self, event: &WindowEvent, game: &mut Game, _: &mut Fonts) -> Result {
        let is_click = matches!(event, WindowEvent::MouseInput { state, .. } if state.is_pressed());
        if is_click && self.is_over_buy && game.gold >= 50 {
            game.gold -= 50;
        }
        Ok(())
    }

    fn draw(&mut self, game: &Game, fonts: &mut Fonts, frame: &mut Frame) -> Result {
        if self.player != game.player {
            (self.player, self.began) = (game.player.clone(), game.seconds);
        }
        let width = (game.size[0] - 72.0).max(1.0);
        let text = Markup::new()
            .fill(SPEECH, &[("player", &game.player)])?
            .with_size(20.0)
            .with_color(Color::WHITE)
            .with_line_height(1.5)
            .with_width(width)
            .with_scale_factor(game.scale_factor);
        let mut speech = self.speech.set(fonts, text)?.clone();

        // The box grows upward to hold the text.
        let [x, y] = [36.0, game.size[1] - 92.0 - speech.height()];
        let panel = Rect::new(x, y, width, speech.height()).inflate(16.0);
        let panel = Layout::from_rects([panel], Color::rgb(8, 10, 24), game.scale_factor)?;

        let shown = 40.0 * (game.seconds - self.began);
        let link = speech.link_at(game.pointer[0] - x, game.pointer[1] - y);
        let link = link.filter(|_| shown >= speech.grapheme_count() as f32);
        self.is_over_buy = link.is_some_and(|link| link.value() == Some("buy"));
        if let Some(link) = link {
            speech = speech.restyled(link.range(), &Style::new().with_underline(true))?;
        }

        let words = Item::new(&speech)
            .at(x, y)
            .with_reveal(shown)
            .with_time(game.seconds);
        frame.draw([Item::new(&panel), words])
    }
}
