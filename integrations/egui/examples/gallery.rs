//! Draws egui's own text beside this crate's into a PNG file: `gallery.png`, or the one named.
//! In a window, `gallery` is what you would call from `eframe::App::ui`.

#[path = "../../../tests/triangles/rasterizer.rs"]
mod rasterizer;
#[path = "../tests/widgets/screen.rs"]
mod screen;

use egui::{Align2, Color32, FontId, Frame, RichText, TextEdit, Ui, vec2};
use egui_gridfit::{GridfitPainter, Label, TextField};

const PANGRAM: &str = "Sphinx of black quartz, judge my vow: 0123456789";
const SCRIPTS: &str = "مرحبا بالعالم, שלום עולם, Привет, 日本語 😀";

fn gallery(ui: &mut Ui, message: &mut String) {
    ui.columns_const(|[stock, ours]| {
        stock.heading("egui");
        ours.add(Label::new("egui_gridfit").font(egui::TextStyle::Heading));
        for size in [9.0, 11.0, 13.0] {
            stock.label(RichText::new(PANGRAM).size(size));
            ours.add(Label::new(PANGRAM).font(FontId::proportional(size)));
        }
        stock.label(RichText::new(SCRIPTS).size(16.0));
        ours.add(Label::new(SCRIPTS).font(FontId::proportional(16.0)));
        stock.add(TextEdit::singleline(message));
        ours.add(TextField::singleline(message));
        ours.add(Label::new(
            "Markup is <b>bold</b>, <i>slanted</i> or <color=orange>coloured</color>. It wraps, and \
             it has <link='https://example.com'>links</link> and H<sub>2</sub>O.",
        ));
        let (_, space) = ours.allocate_space(vec2(300.0, 50.0));
        for (x, angle) in [(-110.0, -0.4), (0.0, 0.15), (110.0, 3.0)] {
            let (at, font) = (space.center() + vec2(x, 0.0), FontId::proportional(16.0));
            let painter = ours.painter();
            let drawn = painter.gridfit_text(at, Align2::CENTER_CENTER, angle, "Any angle", font, Color32::GOLD);
            drawn.expect("the markup is valid");
        }
    });
}

fn main() {
    let (mut screen, mut message) = (
        screen::Screen::new([780, 240]),
        "Typed: سلام, שלום".to_owned(),
    );
    for _ in 0..2 {
        screen.frame(Vec::new(), |ui| {
            Frame::NONE
                .inner_margin(10)
                .show(ui, |ui| gallery(ui, &mut message));
        });
    }
    let path = std::env::args().nth(1).unwrap_or("gallery.png".into());
    screen.save(path, egui::Visuals::dark().panel_fill.to_array());
}
