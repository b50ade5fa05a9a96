//! Pixels that were drawn, and their comparison with the compositor's.

use gridfit::{Canvas, Color, Compositor, Item, RenderOptions};
use wasm_bindgen::prelude::*;

/// The size of every target.
pub const SIZE: [u32; 2] = [384, 192];

#[wasm_bindgen]
extern "C" {
    /// Puts a picture on the page, whose screenshot the test keeps.
    #[wasm_bindgen(js_name = showPicture)]
    fn show_picture(name: &str, width: u32, rgba: &[u8]);
}

pub struct Picture(pub Vec<[u8; 4]>);

impl Picture {
    pub fn new(rgba: &[u8]) -> Self {
        Self(rgba.as_chunks().0.to_vec())
    }

    /// What a fresh compositor draws.
    pub fn composite(options: RenderOptions, background: Color, items: &[Item]) -> Self {
        let mut canvas = Canvas::new(SIZE[0], SIZE[1], background).unwrap();
        let mut compositor = Compositor::with_options(options);
        compositor.draw(&mut canvas, items).unwrap();
        assert_eq!(compositor.stats().failed, 0);
        Self::new(canvas.pixels())
    }

    pub fn at(&self, x: u32, y: u32) -> [u8; 4] {
        self.0[(y * SIZE[0] + x) as usize]
    }

    pub fn count(&self, color: Color) -> usize {
        let pixel = <[u8; 4]>::from(color);
        self.0.iter().filter(|&&other| other == pixel).count()
    }

    pub fn show(&self, name: &str) {
        show_picture(name, SIZE[0], self.0.as_flattened());
    }

    /// Fails if a channel differs by more than `levels`, or if there is nothing to compare.
    pub fn assert_near(&self, name: &str, expected: &Self, levels: u8) {
        self.show(name);
        let marked = expected.0.iter().filter(|&&pixel| pixel != expected.0[0]);
        assert!(marked.take(100).count() == 100, "{name}: nothing is drawn");
        let (ours, theirs) = (self.0.as_flattened(), expected.0.as_flattened());
        assert_eq!(ours.len(), theirs.len());
        let differs = |(a, b): (&u8, &u8)| a.abs_diff(*b) > levels;
        if let Some(byte) = ours.iter().zip(theirs).position(differs) {
            expected.show(&format!("{name}, as it should be"));
            let (x, y) = (byte as u32 / 4 % SIZE[0], byte as u32 / 4 / SIZE[0]);
            let (found, wanted) = (self.at(x, y), expected.at(x, y));
            let count = ours
                .iter()
                .zip(theirs)
                .filter(|&pair| differs(pair))
                .count();
            panic!("{name}: ({x}, {y}) is {found:?}, not {wanted:?}; {count} values differ");
        }
    }
}
