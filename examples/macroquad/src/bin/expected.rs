//! Prints the scene at a time in seconds as the compositor draws it, as rows of RGBA bytes.
//! `test.sh` holds the window against that.

#[path = "../scene.rs"]
mod scene;

use std::{error::Error, io::Write};

use gridfit::{Canvas, Compositor};
use scene::{BACKGROUND, SIZE, Scene};

fn main() -> Result<(), Box<dyn Error>> {
    let time = std::env::args().nth(1).ok_or("give a time in seconds")?;
    let mut canvas = Canvas::new(SIZE[0], SIZE[1], BACKGROUND)?;
    Compositor::new().draw(&mut canvas, Scene::new(1.0)?.items(time.parse()?)?)?;
    Ok(std::io::stdout().write_all(canvas.pixels())?)
}
