//! Why a `COLR` glyph is refused.

use read_fonts::model;

use crate::error::Error;

pub(super) fn graph_error(error: model::Error) -> Error {
    match error {
        model::Error::LimitExceeded => {
            Error::limit("the colour glyph contains itself, or has over 64 levels or 16384 paints")
        }
        error => Error::invalid_font(format!("the colour glyph is damaged: {error}")),
    }
}

pub(super) fn too_complex() -> Error {
    Error::limit("the colour glyph has too many layers or curves to paint")
}
