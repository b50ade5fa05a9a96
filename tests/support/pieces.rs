//! Text to build random input from.

/// Pieces that shaping, bidi, line breaking or font fallback treat specially.
#[rustfmt::skip]
pub const PIECES: &[&str] = &[
    "word", "AV", "ffi", " ", " ", "  ", "-", "\u{ad}", "\t", "\n", "\r\n", "\u{2028}", "\0",
    "\u{1c}", "שלום", "لا", "سلم", "(", ")", "12", "\u{301}", "\u{200d}", "\u{200b}", "\u{202e}",
    "\u{202c}", "\u{2067}", "\u{2069}", "\u{600}", "日本", "。", "\u{3000}", "ภาษา", "क्षि", "😀",
    "\u{fe0f}", "🇳🇱",
];
