//! Installed fonts: where they are, what the system calls them, and which of them has a character.
//!
//! The system's settings are read from its files and no library of its own is loaded, so all of
//! this compiles, and can be tested, on every platform.

mod face;
mod fontconfig;
mod language;
mod platform;
mod rules;
pub(super) mod system;
mod usual;
