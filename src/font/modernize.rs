//! Hands tables to read-fonts and the shaper, with the forms that they do not know rewritten.

use std::sync::Arc;

use read_fonts::{model::Blob, types::Tag};

use super::{encoding::Decoder, file::FontFile, kern, legacy_cmap};

/// Apple's first `OS/2` tables end before the line metrics.
const OS2_WITHOUT_LINE_METRICS: usize = 68;
const OS2_VERSION_0: usize = 78;

pub(super) fn table(file: &Arc<FontFile>, tag: Tag, decoder: Decoder) -> Option<Blob> {
    let index = file.find(tag)?;
    let table = file.table(index)?;
    let rewritten = match &tag.to_be_bytes() {
        b"cmap" => legacy_cmap::in_unicode(table, decoder),
        b"kern" => kern::for_shaper(table),
        b"OS/2" if (OS2_WITHOUT_LINE_METRICS..OS2_VERSION_0).contains(&table.len()) => {
            let mut table = table.to_vec();
            table.resize(OS2_VERSION_0, 0);
            Some(table)
        }
        _ => None,
    };
    Some(match rewritten {
        Some(table) => Blob::Shared(Arc::new(table)),
        None => file.blob(index),
    })
}
