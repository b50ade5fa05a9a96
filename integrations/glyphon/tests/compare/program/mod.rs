//! A user's program, which knows only glyphon's interface.

mod app;
mod custom;
mod frames;
mod interface;
mod states;
mod text;

pub use self::{custom::*, frames::*, interface::*, states::*, text::*};
use super::glyphon;
