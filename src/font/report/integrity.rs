//! Checks a font's tables against the checksums in its directory.

use std::ops::Range;

use read_fonts::types::Tag;

use crate::font::{Bytes, file::FontFile};

/// What all the words of a font file add up to.
const FILE_SUM: u32 = 0xb1b0_afba;
/// Where `head` keeps the value that makes that so.
const ADJUSTMENT: usize = 8;

/// A sentence for each fault.
pub(super) fn warnings(file: &FontFile) -> Vec<String> {
    let file_len = file.storage.len();
    let mut warnings = Vec::new();
    let mut bytes_left = 2 * file_len;
    for table in &file.tables {
        let tag = table.tag;
        if table.range.end > file_len {
            warnings.push(format!("the '{tag}' table passes the end of the file"));
            continue;
        }
        let Some(left) = bytes_left.checked_sub(table.range.len()) else {
            warnings.push("the tables overlap, so not all checksums were checked".into());
            break;
        };
        bytes_left = left;
        let Some(sum) = checksum(file, table.range.clone()) else {
            warnings.push(format!("the '{tag}' table cannot be read"));
            continue;
        };
        let is_header = [b"head", b"bhed"].map(Tag::new).contains(&tag);
        let adjustment = || file.table(file.find(tag)?)?.u32_at(ADJUSTMENT);
        let expected = sum.wrapping_sub(is_header.then(adjustment).flatten().unwrap_or(0));
        // The adjustment means nothing in a collection, and some leave it in the sum.
        if table.checksum != expected && !(file.is_collection && table.checksum == sum) {
            warnings.push(format!(
                "the '{tag}' table's checksum is {expected:08x}, but the directory says {:08x}",
                table.checksum
            ));
        }
    }
    let is_plain = !file.is_collection && file.packing.is_none();
    if is_plain && checksum(file, 0..file_len) != Some(FILE_SUM) {
        warnings.push("the checksum of the whole file is wrong".into());
    }
    warnings
}

fn checksum(file: &FontFile, range: Range<usize>) -> Option<u32> {
    const BLOCK: usize = 1 << 16;
    let (mut sum, buffer) = (0_u32, &mut Vec::new());
    for start in range.clone().step_by(BLOCK) {
        let block = start..range.end.min(start + BLOCK);
        let (words, rest) = file.storage.read(block, buffer).ok()?.as_chunks();
        let last = std::array::from_fn(|index| rest.u8_at(index).unwrap_or(0));
        let words = words.iter().copied().chain([last]).map(u32::from_be_bytes);
        sum = words.fold(sum, u32::wrapping_add);
    }
    Some(sum)
}
