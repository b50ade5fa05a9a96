#![doc = include_str!("../README.md")]

mod field;
mod label;
mod memory;
mod painter;
mod plugin;
mod pointer;
mod theme;

pub use field::TextField;
/// gridfit, in the version that this crate takes and gives.
#[doc(no_inline)]
pub use gridfit;
pub use label::{Label, LabelOutput};
pub use painter::GridfitPainter;
pub use plugin::GridfitPlugin;
