//! Variable fonts.

use super::{
    Data, FontBuilder,
    names::{name_table, utf16},
};

/// Weight runs 100, 400, 900 and slant -10, 0, 0. At the heaviest the ascender is 100 units higher.
pub fn variable() -> FontBuilder {
    let axis = |tag: &str, [min, default, max]: [f32; 3], flags, name| {
        let range = Data::new().bytes(tag).fixed(min).fixed(default).fixed(max);
        range.u16s([flags, name])
    };
    let (axes_offset, axis_count, axis_size, instance_count, instance_size) = (16, 2, 20, 1, 12);
    let fvar = (Data::new().u32(0x0001_0000).u16s([axes_offset, 2]))
        .u16s([axis_count, axis_size, instance_count, instance_size])
        .bytes(axis("wght", [100.0, 400.0, 900.0], 0, 256))
        .bytes(axis("slnt", [-10.0, 0.0, 0.0], 1, 999))
        .u16s([257, 0])
        .fixed(700.0)
        .fixed(-5.0);
    let regions = (Data::new().u16s([axis_count, 1]))
        .i16s([0, 0x4000, 0x4000])
        .i16s([0, 0, 0]);
    let one_delta = Data::new().u16s([1, 1, 1, 0]).i16(100);
    let store = (Data::new().u16(1).u32(12).u16(1).size32(12 + regions.len()))
        .bytes(regions)
        .bytes(one_delta);
    let mvar = Data::new().u32(0x0001_0000).u16s([0, 8, 1, 20]);
    let names = [(1, "Test"), (256, "Weight"), (257, "Bold Leaning")];
    FontBuilder::new(1000)
        .table(b"fvar", fvar)
        .table(b"MVAR", mvar.bytes("hasc").u16s([0, 0]).bytes(store))
        .table(
            b"name",
            name_table(&names.map(|(id, text)| ([3, 1, 0x409, id], utf16(text)))),
        )
}

/// Gives a font a weight from 0, its default, to 1000.
pub fn with_weight(font: FontBuilder) -> FontBuilder {
    let axis = Data::new()
        .bytes(b"wght")
        .fixed(0.0)
        .fixed(0.0)
        .fixed(1000.0)
        .u16s([0, 256]);
    font.table(
        b"fvar",
        Data::new().u16s([1, 0, 16, 2, 1, 20, 0, 8]).bytes(axis),
    )
}

/// The same for a font of two glyphs, with the second's packed points and deltas at the heaviest.
pub fn by_weight(font: FontBuilder, deltas: Data) -> FontBuilder {
    let glyph = Data::new()
        .u16s([1, 10])
        .size16(deltas.len())
        .u16s([0xA000, 0x4000])
        .bytes(deltas);
    let header = Data::new()
        .u16s([1, 0, 1, 0])
        .u32(32)
        .u16s([2, 1])
        .u32s([32, 0, 0]);
    with_weight(font).table(b"gvar", header.size32(glyph.len()).bytes(glyph))
}
