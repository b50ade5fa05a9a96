//! Packed font files.

use super::{Data, FontBuilder};

/// A WOFF file whose tables are stored uncompressed.
pub fn woff(font: &FontBuilder, claimed_length: impl Fn(usize) -> usize) -> Data {
    let tables = font.tables();
    let (mut directory, mut contents) = (Data::new(), Data::new());
    let start = 44 + 20 * tables.len();
    for (tag, table) in &tables {
        directory = (directory.bytes(tag).size32(start + contents.len()))
            .size32(table.len())
            .size32(claimed_length(table.len()))
            .u32(0);
        contents = contents.bytes(table).aligned();
    }
    (Data::new()
        .bytes("wOFF")
        .u32(0x0001_0000)
        .size32(start + contents.len()))
    .size16(tables.len())
    .u16(0)
    .size32(font.build().len())
    .zeros(24)
    .bytes(directory)
    .bytes(contents)
}

/// A WOFF2 file with untransformed tables in one uncompressed Brotli block.
pub fn woff2(font: &FontBuilder) -> Data {
    let tables = font.tables();
    let (mut directory, mut contents) = (Data::new(), Data::new());
    for (tag, table) in &tables {
        let (own_tag, untransformed) = (63, 0xc0 * u8::from(matches!(tag, b"glyf" | b"loca")));
        assert!(table.len() < 128, "the length fits one base-128 digit");
        directory = directory
            .u8(own_tag | untransformed)
            .bytes(tag)
            .u8(table.len() as u8);
        contents = contents.bytes(table);
    }
    let (is_uncompressed, empty_last_block) = (1 << 20, 3);
    let block_header = ((contents.len() - 1) << 4 | is_uncompressed).to_le_bytes();
    let brotli = Data::new()
        .bytes(&block_header[..3])
        .bytes(contents)
        .u8(empty_last_block);
    let length = (48 + directory.len() + brotli.len()).next_multiple_of(4);
    (Data::new().bytes("wOF2").u32(0x0001_0000).size32(length))
        .size16(tables.len())
        .u16(0)
        .size32(font.build().len())
        .size32(brotli.len())
        .zeros(24)
        .bytes(directory)
        .bytes(brotli)
        .aligned()
}
