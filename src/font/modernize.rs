//! Hands tables to read-fonts and the shaper, with the forms that they do not know rewritten.

use std::sync::Arc;

use read_fonts::{model::Blob, types::Tag};

use super::{charmap, kern, source::Source};

/// Apple's first `OS/2` tables end before the line metrics.
const OS2_WITHOUT_LINE_METRICS: usize = 68;
const OS2_VERSION_0: usize = 78;

pub(super) fn table(source: &Arc<Source>, tag: Tag) -> Option<Blob> {
    let Some(table) = source.table(tag) else {
        // Apple's bitmap-only fonts call their header `bhed`.
        return (tag == Tag::new(b"head")).then(|| source.blob(Tag::new(b"bhed")))?;
    };
    let rewritten = match &tag.to_be_bytes() {
        b"cmap" => charmap::in_unicode(table),
        b"kern" => kern::for_shaper(table),
        b"OS/2" if (OS2_WITHOUT_LINE_METRICS..OS2_VERSION_0).contains(&table.len()) => {
            let mut table = table.to_vec();
            table.resize(OS2_VERSION_0, 0);
            Some(table)
        }
        _ => None,
    };
    match rewritten {
        Some(table) => Some(Blob::Shared(Arc::new(table))),
        None => source.blob(tag),
    }
}
