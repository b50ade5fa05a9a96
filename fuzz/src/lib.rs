//! What the fuzz targets do with their input. `tests/hostile` runs the same code on seeded input.
//!
//! Each `exercise` panics if gridfit breaks a promise, and otherwise returns how much it got done,
//! so that a test can tell that its input was not all refused at the door.

#[path = "../../tests/support/mod.rs"]
pub mod support;

pub mod bytecode;
mod choices;
mod draw;
pub mod font;
pub mod layout;
pub mod markup;
pub mod outline;
pub mod samples;
