//! The TrueType bytecode interpreter. It knows points and programs, not tables or pixels.
//!
//! State is split three ways. [`FontProgram`] holds what `fpgm` defined and [`SizeProgram`] what
//! `prep` left; both are immutable and shared. [`Interpreter`] is scratch memory that is put back
//! to `prep`'s state before each glyph, so no glyph can affect another.
//!
//! Distances are 26.6 pixels, unit vectors 2.14 and scales 16.16. Arithmetic on values that a
//! font chose wraps.

mod cleartype;
mod engine;
mod error;
mod function;
mod idiom;
mod instructions;
mod interpreter;
mod library;
mod machine;
pub(crate) mod math;
mod opcode;
mod program;
mod round;
mod settings;
mod setup;
mod stack;
#[cfg(test)]
mod tests;
mod translation;
mod vectors;
mod zone;

pub use error::{HintError, HintFault, HintProgram};
pub(crate) use interpreter::Interpreter;
pub(crate) use program::SizeProgram;
pub(crate) use settings::{Capacities, Dialect, Settings};
pub(crate) use setup::FontProgram;
pub(crate) use zone::{ON_CURVE, Point};
