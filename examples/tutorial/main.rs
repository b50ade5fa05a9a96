//! A HUD, a dialogue box and a text field.

mod dialogue;
mod field;
mod game;
mod hud;
mod window;

fn main() -> game::Result {
    window::run(vec![
        Box::new(hud::Hud::default()),
        Box::new(dialogue::Dialogue::default()),
        Box::new(field::Field::default()),
    ])
}
