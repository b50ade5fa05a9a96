//! gridfit's text in a macroquad window. Escape closes it.
//!
//! With a number of seconds as its argument, the motion stops at that time.

mod painter;
mod scene;

use std::error::Error;

use macroquad::prelude::*;
use painter::TextPainter;
use scene::{BACKGROUND, SIZE, Scene};

fn window() -> Conf {
    Conf {
        window_title: "gridfit in macroquad".into(),
        window_width: SIZE[0] as i32,
        window_height: SIZE[1] as i32,
        high_dpi: true,
        ..Conf::default()
    }
}

#[macroquad::main(window)]
async fn main() {
    if let Err(error) = run().await {
        eprintln!("gridfit-macroquad: {error}");
        std::process::exit(1);
    }
}

async fn run() -> Result<(), Box<dyn Error>> {
    let end = match std::env::args().nth(1) {
        Some(end) => (end.parse()).map_err(|_| format!("{end:?} is not a number of seconds"))?,
        None => f32::INFINITY,
    };
    let (mut painter, mut scene) = (TextPainter::new(), Scene::new(screen_dpi_scale())?);
    while !is_key_pressed(KeyCode::Escape) {
        if scene.scale_factor() != screen_dpi_scale() {
            scene = Scene::new(screen_dpi_scale())?;
        }
        clear_background(<[u8; 4]>::from(BACKGROUND).into());
        painter.draw(&scene.items(end.min(get_time() as f32))?)?;
        next_frame().await;
    }
    Ok(())
}
