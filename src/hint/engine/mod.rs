//! Running code: dispatch, calls and jumps.
//!
//! Glyph programs run about once each, so `bytes` interprets them as they are. It is also the
//! reference for `translated`, which runs a font's functions once they have proved to be busy.

mod bytes;
mod calls;
mod dispatch;
mod frame;
mod operations;
mod translated;

pub(super) use frame::{Exit, Frame};
