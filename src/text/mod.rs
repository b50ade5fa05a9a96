//! Font collections, fallback, shaping and lines.
