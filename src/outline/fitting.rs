//! The ways to fit an outline to the grid.

use crate::hint::Settings;

/// How outlines are fitted to the grid.
#[derive(Clone, Debug)]
pub(crate) enum Fitting {
    None,
    /// By the font's own hints. The scaler fills in the size.
    Hints(Settings),
    /// By the autohinter, for these settings' kind of pixels.
    Automatic(Settings),
}
