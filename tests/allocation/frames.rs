//! What a frame costs with the worst chat lines in it.

use gridfit::{Canvas, Color, Compositor, Rect, RenderOptions, Triangulator};

use crate::{
    chat_lines::{ChatBox, LINES},
    device::Screen,
    meter::{self, all_milliseconds, milliseconds},
};

const SIZE: [u32; 2] = [1280, 720];

#[test]
#[ignore = "it measures time"]
fn chat_frames() {
    let _turn = meter::turn();
    let mut chat = ChatBox::new(Rect::new(400.0, 300.0, 400.0, 200.0));
    let mut screen = Screen::new(SIZE, RenderOptions::new());
    let mut canvas = Canvas::new(SIZE[0], SIZE[1], Color::BLACK).unwrap();
    // Lists the installed fonts, and compiles the shaders.
    for markup in ["\u{10ffff}", "<wave><size=99>a", "<size=99>a"] {
        let layout = chat.lay_out(markup);
        screen.draw(&[chat.item(&layout, 0.0)]);
    }
    println!("\nMilliseconds for 4 KiB of markup: the first frame, and the next");
    println!(
        "{:36} {:>7} {:>15} {:>15} {:>15} {:>15}",
        "", "layout", "compositor", "triangles", "renderer", "with its GPU"
    );
    for line in LINES.iter().filter(|line| meter::is_wanted(line.name)) {
        let (markup, mut layout) = (line.markup(4096), None);
        print!("{:36}", line.name);
        print!(
            " {:7.1}",
            milliseconds(|| layout = Some(chat.lay_out(&markup)))
        );
        let items = [0.2, 0.22].map(|seconds| chat.item(layout.as_ref().unwrap(), seconds));
        let (mut compositor, mut triangulator) = (Compositor::new(), Triangulator::new());
        screen.renderer.trim();
        let composited =
            items.map(|item| milliseconds(|| compositor.draw(&mut canvas, [item]).unwrap()));
        let triangles =
            items.map(|item| milliseconds(|| _ = triangulator.prepare(SIZE, [item]).unwrap()));
        let rendered = items.map(|item| {
            let mut own = 0.0;
            let all = all_milliseconds(|| own = milliseconds(|| screen.draw(&[item])));
            [own, all]
        });
        let [own, all] = [0, 1].map(|kind| rendered.map(|times| times[kind]));
        for [first, next] in [composited, triangles, own, all] {
            print!(" {first:8.1} {next:6.1}");
        }
        println!();
    }
}
