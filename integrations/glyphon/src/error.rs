//! glyphon's errors, which are here so that programs that name them compile.

use std::{error::Error, fmt};

/// Never returned. What cannot be drawn is left out, and the cause goes to the `log` crate.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum PrepareError {
    /// In glyphon, the atlas has no room. gridfit's evicts, grows or lowers detail.
    AtlasFull,
}

/// Never returned.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum RenderError {
    /// In glyphon, a prepared glyph has gone. Here a renderer keeps its glyphs.
    RemovedFromAtlas,
    /// In glyphon, the resolution is not the one prepared for. Here the text follows it.
    ScreenResolutionChanged,
}

impl fmt::Display for PrepareError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the atlas is full")
    }
}

impl fmt::Display for RenderError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::RemovedFromAtlas => "a prepared glyph is no longer in the atlas",
            Self::ScreenResolutionChanged => {
                "the resolution has changed since the text was prepared"
            }
        })
    }
}

impl Error for PrepareError {}

impl Error for RenderError {}
