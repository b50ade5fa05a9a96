//! A font's busy functions, rewritten as operations that the engine runs faster than bytes.

mod choose;
mod phrases;
mod translate;

pub(super) use phrases::{Kind, PHRASES, Word, with_phrases};
pub(super) use translate::{Entry, Operation, Translated, Translation};
