//! Text from another player, drawn in a clip by each renderer.

use gridfit::{Canvas, Color, Compositor, Item, Layout, Rect, Triangulator};

use crate::{
    cap::capped,
    chat_lines::{ChatBox, LINES},
};

const SIZE: [u32; 2] = [256, 128];
const CLIP: Rect = Rect::new(60.0, 40.0, 120.0, 48.0);

fn each_line(mut draw: impl FnMut(&str, Item)) {
    let mut chat = ChatBox::new(CLIP);
    for line in LINES {
        println!("{}", line.name);
        let layout = chat.lay_out(&line.markup(4096));
        draw(line.name, chat.item(&layout, 0.2));
    }
}

/// Fails if a pixel outside the clip has ink, and says whether one inside has.
fn has_ink(name: &str, pixels: &[u8]) -> bool {
    let pixels = (0..).zip(pixels.chunks(4));
    let inked = pixels.filter(|(_, pixel)| *pixel != [0; 4]);
    let inside = inked.inspect(|(at, _)| {
        let [x, y] = [at % SIZE[0], at / SIZE[0]].map(|at| at as f32 + 0.5);
        assert!(CLIP.contains(x, y), "{name}: ink at {x}, {y}");
    });
    inside.count() > 0
}

fn composite(item: Item) -> Vec<u8> {
    let mut canvas = Canvas::new(SIZE[0], SIZE[1], Color::TRANSPARENT).unwrap();
    Compositor::new().draw(&mut canvas, [item]).unwrap();
    canvas.into_pixels()
}

#[test]
fn the_compositor_keeps_every_line_in_its_clip() {
    capped(|| each_line(|name, item| assert!(has_ink(name, &composite(item)), "{name}")));
}

#[cfg(feature = "gpu")]
#[test]
fn the_renderer_keeps_every_line_in_its_clip() {
    // Not capped: a software GPU reserves more address space than the cap allows.
    let mut screen = crate::device::Screen::new(SIZE, Default::default());
    each_line(|name, item| {
        screen.draw(&[item]);
        assert!(has_ink(name, &screen.pixels()), "{name}");
    });
}

#[test]
fn triangles_keep_every_line_in_its_clip_and_cover_it_only_so_often() {
    capped(|| {
        each_line(|name, item| {
            let mut triangulator = Triangulator::new();
            let (triangles, mut area) = (triangulator.prepare(SIZE, [item]).unwrap(), 0.0);
            for range in triangles.ranges() {
                let [x, y, width, height] = range.clip.map(|length| length as f32);
                for quad in range.vertices.chunks(4) {
                    let ends = |axis: usize, start: f32, length: f32| {
                        let along = quad.iter().map(|vertex| vertex.position[axis]);
                        let ends = [along.clone().reduce(f32::min), along.reduce(f32::max)];
                        ends.map(|end| end.unwrap().clamp(start, start + length))
                    };
                    let ([left, right], [top, bottom]) = (ends(0, x, width), ends(1, y, height));
                    let painted = Rect::new(left, top, right - left, bottom - top);
                    assert_eq!(CLIP.union(painted), CLIP, "{name}");
                    area += painted.width * painted.height;
                }
            }
            let coats = area / (CLIP.width * CLIP.height);
            assert!(0.0 < coats && coats <= 128.0, "{name}: {coats} coats");
        });
    });
}

fn lay_out(markup: &str) -> Layout {
    let mut chat = ChatBox::new(CLIP);
    let text = chat.text(markup).with_width(None);
    chat.fonts.layout(&text).unwrap()
}

fn quad_count(item: Item) -> usize {
    let mut triangulator = Triangulator::new();
    let triangles = triangulator.prepare([4000, 200], [item.at(100.0, 100.0)]);
    triangles.unwrap().vertices().len() / 4
}

#[test]
fn a_pile_is_64_deep_and_buries_no_neighbour() {
    let quads = |markup: String| quad_count(Item::new(&lay_out(&markup)));
    let marked = |marks: usize| quads(format!("Hx{}llo", "\u{334}".repeat(marks)));
    assert_eq!([0, 64, 65, 2000].map(marked), [5, 69, 69, 69]);
    let piled = |count: usize| quads(format!("<spacing=-10.17>{}", "0".repeat(count)));
    assert_eq!([64, 65, 500].map(piled), [64; 3]);
}

#[test]
fn ordinary_effects_are_never_thinned_even_beside_a_wide_one() {
    let quads = |markup: &str| quad_count(Item::new(&lay_out(markup)));
    let narrow = "il".repeat(100);
    let effects = "<outline=1><outline=2><outline=3><shadow=2,2,2,#000><glow=6>";
    assert_eq!(quads(&format!("{effects}{narrow}")), 6 * 200);
    let wide = format!("<glow=64>{narrow}</glow>");
    assert_eq!(
        quads(&format!("{wide}<outline=1>{narrow}")),
        quads(&wide) + 2 * 200
    );
}

#[test]
fn pulses_at_most_double_a_letter() {
    let peak = |tags: &str| {
        let layout = lay_out(&format!("{tags}W"));
        composite(Item::new(&layout).at(100.0, 50.0).with_time(0.25))
    };
    assert!(peak("<pulse=4096><pulse=9>") == peak("<pulse=1>"));
    assert!(peak("<pulse=0.9>") != peak("<pulse=1>"));
}
