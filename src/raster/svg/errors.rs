//! Why an SVG glyph is refused.

use std::fmt::Display;

use crate::{error::Error, font::printable};

/// The most characters of a parser's message, which may quote the font.
const MAX_CAUSE_LEN: usize = 200;

pub(super) fn damaged(cause: impl Display) -> Error {
    let cause = String::from_iter(cause.to_string().chars().take(MAX_CAUSE_LEN));
    Error::invalid_font(format!(
        "the SVG document is damaged: {}",
        printable(&cause)
    ))
}

pub(super) fn over_limit(what: impl Display) -> Error {
    Error::limit(format!("the SVG glyph has {what}"))
}
