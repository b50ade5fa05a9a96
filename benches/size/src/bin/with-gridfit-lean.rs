use gridfit::{Color, Font, Fonts, Item, Text, wgpu30::Renderer};

fn main() {
    gridfit_size::run(|mut frame| {
        let mut fonts = Fonts::lean(Font::from_bytes_lean(frame.font).expect("a font"));
        let mut renderer = Renderer::new(frame.device, frame.queue);
        let text = Text::new(frame.text)
            .with_color(Color::WHITE)
            .with_width(760.0);
        let layout = fonts.layout(&text).expect("a layout");
        let batch = renderer.prepare(frame.target, [Item::new(&layout).at(20.0, 20.0)]);
        batch.expect("a batch").draw(&mut frame.pass);
    });
}
