//! The crate's one error type.

use std::fmt;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, broadly. [`Error`]'s message names the exact cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The data is not a font, or a part of the font that was needed is damaged.
    InvalidFont,
    /// The data is in a format that this build does not read.
    Unsupported,
    /// A size, position, glyph id or other argument is out of range.
    InvalidArgument,
    /// No font matches the request.
    FontNotFound,
    /// The work would pass one of the documented limits.
    LimitExceeded,
    /// The device cannot do what was asked.
    Gpu,
}

/// A failure, with a one-line message that names its cause.
///
/// ```
/// use gridfit::{ErrorKind, Font};
///
/// let error = Font::from_bytes(b"These bytes are not a font.").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::InvalidFont);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<(ErrorKind, String)>);

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new((kind, message.into())))
    }

    pub(crate) fn invalid_font(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidFont, message)
    }

    pub(crate) fn invalid_argument(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::LimitExceeded, message)
    }

    /// The same error, with what was being worked on put in front of its message.
    pub(crate) fn within(self, subject: impl fmt::Display) -> Self {
        Self::new(self.kind(), format!("{subject}: {self}"))
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.1)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind())
            .field("message", &self.0.1)
            .finish()
    }
}

impl std::error::Error for Error {}
