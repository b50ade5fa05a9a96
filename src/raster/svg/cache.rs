//! Keeps a face's indexed documents.

use std::{
    ops::Range,
    sync::{Arc, Mutex, PoisonError},
};

use rustc_hash::FxHashMap;

use super::{
    document::{Document, MAX_DOCUMENT_BYTES},
    errors::damaged,
};
use crate::{
    error::Result,
    font::{Font, GlyphId},
};

#[derive(Default)]
struct Documents {
    /// By their place in the table. A damaged one is remembered too.
    known: FxHashMap<Range<usize>, Result<Arc<Document>>>,
    bytes: usize,
}

/// The document that lists a glyph, if one does.
pub(super) fn document(font: &Font, glyph: GlyphId) -> Option<Result<Arc<Document>>> {
    let (place, table) = (font.svg_document(glyph)?, font.table_index(b"SVG ")?);
    let documents = font.attachment(Mutex::<Documents>::default);
    // The lock is held while indexing, as other threads mostly want the same document.
    let mut documents = documents.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = documents.known.get(&place) {
        return Some(known.clone());
    }
    let document = match font.table_part(table, place.clone(), &mut Vec::new()) {
        Some(data) => Document::new(data).map(Arc::new),
        None => Err(damaged("it lies outside its table")),
    };
    if documents.bytes > MAX_DOCUMENT_BYTES {
        *documents = Documents::default();
    }
    documents.bytes += document.as_ref().map_or(0, |document| document.bytes());
    documents.known.insert(place, document.clone());
    Some(document)
}
