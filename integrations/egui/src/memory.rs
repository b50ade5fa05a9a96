//! What widgets remember between frames.

use egui::Id;
use gridfit::{AccessibleRun, Editor};

/// What a field keeps from frame to frame.
#[derive(Default)]
pub(crate) struct FieldState {
    pub last_frame: u64,
    /// The editor of a string, and the string as it was last seen.
    pub own: Option<(Editor, String)>,
    /// Whether the caret has been placed in this text.
    pub has_caret: bool,
    /// When the caret last moved, from which it blinks.
    pub last_action: f64,
    /// The nodes that a screen reader was last given.
    pub runs: Vec<(Id, AccessibleRun)>,
}

/// The one label that has a selection.
pub(crate) struct Selected {
    pub id: Id,
    pub text: String,
    pub anchor: usize,
    pub caret: usize,
}
