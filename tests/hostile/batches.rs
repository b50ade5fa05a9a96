//! Frames with more to place than they should, or than they can hold.

use gridfit::{
    Canvas, Color, Compositor, Font, Glyph, GlyphRun, Item, Layout, Rect, RenderOptions,
    Triangulator,
};

use crate::{cap::capped, chat_lines::ChatBox};

fn lay_out(markup: &str, width: f32) -> Layout {
    ChatBox::new(Rect::new(0.0, 0.0, width, 1.0)).lay_out(markup)
}

fn canvas(width: u32, height: u32) -> Canvas {
    Canvas::new(width, height, Color::BLACK).unwrap()
}

#[test]
fn text_past_four_million_new_quads_is_left_out_until_the_next_frame() {
    capped(|| {
        let font = Font::from_bytes(dejavu::sans::regular()).unwrap();
        let dots = vec![Glyph::new(font.glyph('.').unwrap(), 0.0, 4.0); 1 << 16];
        let dots = GlyphRun::new(&font, 4.0, dots).with_color(Color::WHITE);
        let (dots, last) = (
            Layout::from_runs([dots], 1.0).unwrap(),
            lay_out("Last", 99.0),
        );
        // Each unseen outline makes it another mesh.
        let copies =
            (0..64_u8).map(|n| Item::new(&dots).with_outline(n.into(), Color::TRANSPARENT));
        let items = Vec::from_iter(copies.chain([Item::new(&last).at(10.0, 0.0)]));
        let mut compositor = Compositor::with_options(RenderOptions::new().with_budget(1 << 20));
        let has_last = [(); 2].map(|()| {
            let mut canvas = canvas(50, 20);
            compositor.draw(&mut canvas, &items).unwrap();
            assert_eq!(compositor.stats().failed, 4);
            canvas
                .pixels()
                .chunks(200)
                .any(|row| row[40..].chunks(4).any(|pixel| pixel[0] > 0))
        });
        assert_eq!(has_last, [false, true]);
    });
}

#[test]
fn one_waving_word_makes_smooth_images_of_its_own_letters_alone() {
    let images = |markup: &str| {
        let (layout, mut compositor) = (lay_out(markup, 900.0), Compositor::new());
        let item = Item::new(&layout).with_time(0.1);
        compositor.draw(&mut canvas(900, 40), [item]).unwrap();
        compositor.stats().images
    };
    let text = |tag: &str| format!("The quick brown fox <{tag}>jumps</{tag}> over a lazy dog");
    assert_eq!(images(&text("wave")), images(&text("rainbow")) + 5);
}

#[test]
fn a_wave_on_one_joined_letter_still_moves_its_whole_word() {
    let draw = |markup: &str| {
        let (layout, mut canvas) = (lay_out(markup, 90.0), canvas(90, 40));
        let item = Item::new(&layout).with_time(0.2);
        Compositor::new().draw(&mut canvas, [item]).unwrap();
        canvas.into_pixels()
    };
    let whole = draw("<wave=3 length=0>سمسم</wave>");
    assert!(whole == draw("سم<wave=3 length=0>س</wave>م") && whole != draw("سمسم"));
}

#[test]
fn a_line_of_thousands_of_gradients_or_underlines_is_placed_in_linear_time() {
    capped(|| {
        for (piece, quads) in [
            ("<gradient=red,blue>i</gradient>", 1),
            ("<u><outline=1>i</outline></u>i", 5),
        ] {
            let layout = lay_out(&format!("<size=8>{}", piece.repeat(30_000)), 1e6);
            let mut triangulator = Triangulator::new();
            let triangles = triangulator.prepare([1 << 18, 20], [&layout]).unwrap();
            assert!(triangles.vertices().len() >= 4 * quads * 30_000, "{piece}");
        }
    });
}
