//! WOFF and WOFF2, the compressed forms of a font for the web.

use crate::error::{Error, Result};

/// The name of the web font format that a file starts with.
pub(super) fn format(header: &[u8]) -> Option<&'static str> {
    match header.first_chunk()? {
        b"wOFF" => Some("WOFF"),
        b"wOF2" => Some("WOFF2"),
        _ => None,
    }
}

#[cfg(feature = "woff")]
pub(super) fn unpack(format: &str, file: &[u8]) -> Result<Vec<u8>> {
    use super::Bytes;

    /// The largest unpacked font. The decoder has the same limit for WOFF2.
    const MAX_UNPACKED_BYTES: u64 = 128 << 20;

    let unpacked = if format == "WOFF" {
        let tables = file.records::<20>(44, file.size16_at(12).unwrap_or(0));
        // A table is copied as stored if that is longer than it claims to be unpacked.
        let size = |table: &[u8; 20]| table.u32_at(8).max(table.u32_at(12)).map(u64::from);
        if tables.iter().filter_map(size).sum::<u64>() > MAX_UNPACKED_BYTES {
            let limit = MAX_UNPACKED_BYTES >> 20;
            let message = format!("the WOFF file would unpack to more than {limit} MiB");
            return Err(Error::limit(message));
        }
        wuff::decompress_woff1(file)
    } else {
        wuff::decompress_woff2(file)
    };
    unpacked.map_err(|_| Error::invalid_font(format!("the {format} file is truncated or damaged")))
}

#[cfg(not(feature = "woff"))]
pub(super) fn unpack(format: &str, _: &[u8]) -> Result<Vec<u8>> {
    let message = format!(
        "this is a {format} file: build gridfit with its `woff` feature, \
         or convert the font to TTF or OTF"
    );
    Err(Error::new(crate::error::ErrorKind::Unsupported, message))
}
