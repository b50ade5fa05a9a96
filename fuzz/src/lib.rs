//! What the fuzz targets do with their input. `tests/hostile` runs the same code on seeded input.
//!
//! Each `exercise` panics if gridfit breaks a promise, and otherwise returns how much it got done,
//! so that a test can tell that its input was not all refused at the door.

#[path = "../../tests/support/mod.rs"]
pub mod support;

mod bytecode;
mod choices;
mod collection;
mod donors;
mod draw;
mod editor;
mod font;
mod frames;
mod layout;
mod markup;
mod outline;
mod readers;
mod samples;
mod scene;
mod svg;

use choices::random_inputs;
use support::pieces::PIECES;

pub struct Target {
    pub name: &'static str,
    pub exercise: fn(&[u8]) -> usize,
    /// Inputs to start from.
    pub seeds: fn() -> Vec<Vec<u8>>,
    /// What is worth inserting into an input.
    pub words: &'static [&'static [&'static str]],
}

pub const TARGETS: [Target; 8] = [
    Target {
        name: "font",
        exercise: font::exercise,
        seeds: font::seeds,
        words: &[font::TAGS],
    },
    Target {
        name: "bytecode",
        exercise: bytecode::exercise,
        seeds: bytecode::seeds,
        words: &[],
    },
    Target {
        name: "outline",
        exercise: outline::exercise,
        seeds: || random_inputs(200, 300),
        words: &[],
    },
    Target {
        name: "svg",
        exercise: svg::exercise,
        seeds: svg::seeds,
        words: &[svg::SCRAPS, svg::NUMBERS],
    },
    Target {
        name: "layout",
        exercise: layout::exercise,
        seeds: || choices::random_texts(200, PIECES),
        words: &[PIECES, layout::WORDS],
    },
    Target {
        name: "markup",
        exercise: markup::exercise,
        seeds: || choices::random_texts(200, markup::SCRAPS),
        words: &[PIECES, markup::TAGS, markup::SCRAPS, markup::CONTROLS],
    },
    Target {
        name: "editor",
        exercise: editor::exercise,
        seeds: || choices::random_texts(200, PIECES),
        words: &[PIECES, layout::WORDS],
    },
    Target {
        name: "frames",
        exercise: readers::exercise,
        seeds: || random_inputs(100, 300),
        words: &[],
    },
];
