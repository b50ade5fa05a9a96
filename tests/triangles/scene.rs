//! Text in a 3D scene.

use gridfit::{BillboardSize, Color, Item, RenderOptions};

use crate::engine::*;

/// A floor that recedes up the layout, and passes behind the camera at a y of 150.
const FLOOR: [[f32; 4]; 4] = [
    [0.008, 0.0, 0.0, 0.0],
    [0.0, -0.002, -0.01, -0.01],
    [0.0; 4],
    [-0.9, -0.1, 1.4, 1.5],
];

#[test]
fn text_on_a_floor_follows_the_perspective_up_to_the_camera() {
    let (wave, crawl) = (
        rich(20.0),
        white(&"Long ago and far away\n".repeat(9), 20.0),
    );
    let mut engine = Engine::new(RenderOptions::new());
    for layout in [&wave, &crawl] {
        let items = [Item::new(layout).with_matrix(FLOOR)];
        // Where text leans, the shaders lean their filter too, and baked images cannot.
        let picture = engine.check([500, 900], Color::BLACK, &items, 80);
        let exact = composite(RenderOptions::new(), [500, 900], Color::BLACK, &items);
        assert!((picture.ink() / exact.ink() - 1.0).abs() < 0.02);
    }
}

#[test]
fn a_billboard_stands_at_its_point() {
    let layout = white("Guard", 16.0);
    let mut engine = Engine::new(RenderOptions::new());
    for (size, levels) in [(BillboardSize::Screen, 2), (BillboardSize::World(0.02), 48)] {
        let camera = [
            [1.0, 0.0, 0.0, 0.0],
            [0.0, 1.5, 0.0, 0.0],
            [0.0, 0.0, 1.0, 1.0],
            [0.0, 0.0, -0.1, 0.0],
        ];
        let item = Item::new(&layout).with_billboard(camera, [-0.5, 0.3, 2.0], size);
        engine.check([300, 200], Color::BLACK, &[item], levels);
    }
}
