//! Frames, and what they are held against.

use bevy::prelude::*;
use bevy_gridfit::gridfit::{self, Canvas, Compositor, Fonts, Item, Layout};

pub const SIZE: UVec2 = UVec2::new(320, 200);
pub const PANGRAM: &str = "The quick brown fox jumps over the lazy dog";

#[derive(Clone, PartialEq)]
pub struct Picture(pub Vec<[u8; 4]>);

pub fn lay_out(text: gridfit::Text) -> Layout {
    Fonts::from(gridfit::Font::embedded())
        .layout(&text)
        .unwrap()
}

pub fn white(markup: &str, size: f32) -> gridfit::Text {
    let text = gridfit::Markup::new().parse(markup).unwrap();
    text.with_size(size).with_color(gridfit::Color::WHITE)
}

impl Picture {
    pub fn new(bytes: &[u8]) -> Self {
        Self(bytes.as_chunks().0.to_vec())
    }

    /// What `gridfit render` draws.
    pub fn of<'a>(background: gridfit::Color, items: impl IntoIterator<Item = Item<'a>>) -> Self {
        let mut canvas = Canvas::new(SIZE.x, SIZE.y, background).unwrap();
        Compositor::new().draw(&mut canvas, items).unwrap();
        Self::new(canvas.pixels())
    }

    pub fn on_black<'a>(items: impl IntoIterator<Item = Item<'a>>) -> Self {
        Self::of(gridfit::Color::BLACK, items)
    }

    pub fn at(&self, x: u32, y: u32) -> [u8; 3] {
        let [r, g, b, _] = self.0[(y * SIZE.x + x) as usize];
        [r, g, b]
    }

    /// The places of the pixels that pass a test.
    pub fn find(&self, test: impl Fn([u8; 3]) -> bool) -> Vec<UVec2> {
        let places = (0..SIZE.y).flat_map(|y| (0..SIZE.x).map(move |x| UVec2::new(x, y)));
        places.filter(|at| test(self.at(at.x, at.y))).collect()
    }

    pub fn count(&self, color: [u8; 3]) -> usize {
        let is_near = |pixel: [u8; 3]| (0..3).all(|part| pixel[part].abs_diff(color[part]) < 8);
        self.find(is_near).len()
    }

    /// The box around all that is not black.
    pub fn bounds(&self) -> URect {
        let ink = self.find(|pixel| pixel.into_iter().any(|part| part > 24));
        assert!(!ink.is_empty(), "the frame is black");
        let corner = |pick: fn(UVec2, UVec2) -> UVec2| ink.iter().copied().reduce(pick).unwrap();
        URect::from_corners(corner(UVec2::min), corner(UVec2::max) + 1)
    }

    pub fn is_black(&self) -> bool {
        self.find(|pixel| pixel != [0; 3]).is_empty()
    }

    /// How far all pixels are from the background, which the last one shows, in whole pixels.
    pub fn ink(&self) -> f32 {
        let background = self.0[self.0.len() - 1];
        let distance = |pixel: &[u8; 4]| {
            (0..3)
                .map(|part| f32::from(pixel[part].abs_diff(background[part])))
                .sum::<f32>()
        };
        self.0.iter().map(distance).sum::<f32>() / 765.0
    }

    #[track_caller]
    pub fn assert_ink(&self, expected: &Self, tolerance: f32) {
        let (ink, expected) = (self.ink(), expected.ink());

        assert!(
            expected > 10.0 && (ink / expected - 1.0).abs() <= tolerance,
            "{ink} of ink, and not {expected}"
        );
    }

    /// Bevy blends in linear light. The gamma curves make up for that, but not where two glyphs share a pixel.
    #[track_caller]
    pub fn assert_like(&self, expected: &Self) {
        self.assert_ink(expected, 0.02);
        self.assert_within(expected, 24);
    }

    #[track_caller]
    pub fn assert_within(&self, expected: &Self, levels: u8) {
        for (index, (a, b)) in (0..).zip(self.0.iter().zip(&expected.0)) {
            let is_near = (0..3).all(|part| a[part].abs_diff(b[part]) <= levels);
            assert!(
                is_near,
                "{a:?} and not {b:?} at {}, {}",
                index % SIZE.x,
                index / SIZE.x
            );
        }
    }

    /// The same, moved so that its ink starts where another's does.
    pub fn aligned_with(&self, other: &Self) -> Self {
        let index = |picture: &Self| picture.bounds().min.dot(UVec2::new(1, SIZE.x)) as usize;
        let mut moved = self.clone();
        moved
            .0
            .rotate_right((self.0.len() + index(other) - index(self)) % self.0.len());
        moved
    }
}
