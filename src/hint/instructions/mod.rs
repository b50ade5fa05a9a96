//! What each instruction does, one family to a file.
//!
//! An instruction that names a point, contour, zone or entry that does not exist does nothing,
//! and reads zero. Real fonts depend on that. Handlers that return `Option` use it for `?` alone.

mod deltas;
mod directions;
mod distances;
mod environment;
mod interpolation;
mod shifts;
mod tables;
mod untouched;
