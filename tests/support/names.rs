//! `name` tables.

use super::Data;

pub fn utf16(text: &str) -> Data {
    Data::new().u16s(text.encode_utf16())
}

/// From platform, encoding, language and ID, and the string.
pub fn name_table(names: &[([u16; 4], Data)]) -> Data {
    let mut records = Data::new()
        .u16(0)
        .size16(names.len())
        .size16(6 + 12 * names.len());
    let mut strings = Data::new();
    for (key, text) in names {
        records = records.u16s(*key).size16(text.len()).size16(strings.len());
        strings = strings.bytes(text);
    }
    records.bytes(strings)
}
