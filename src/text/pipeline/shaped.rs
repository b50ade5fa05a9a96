//! What shaping makes, and wrapping reads.

/// A glyph before it has a line. Lengths are physical pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Shaped {
    pub id: u32,
    pub cluster: u32,
    pub advance: f32,
    /// From the pen to the glyph's origin: along the line, and up.
    pub offset: [f32; 2],
    /// Whether the glyphs on either side would change if the text were cut before this one.
    pub is_bound: bool,
    /// Whether this is a space or tab, which may hang past the end of a line.
    pub is_space: bool,
    pub is_tab: bool,
    /// Whether the pen moves to a whole pixel before this glyph.
    pub snaps: bool,
}
