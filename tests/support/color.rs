//! Colour glyphs, in an em of 100 units.

use gridfit::Font;

use super::{Data, FontBuilder, Glyph};

pub const SQUARE: u16 = 2;
pub const LEFT_HALF: u16 = 3;
pub const BOTTOM_HALF: u16 = 4;

pub const RED: u16 = 0;
pub const BLUE: u16 = 1;
pub const ORANGE: u16 = 2;
pub const TEAL: u16 = 3;
pub const FOREGROUND: u16 = 0xffff;
pub const PALETTE: [[u8; 3]; 4] = [[255, 0, 0], [0, 0, 255], [204, 102, 51], [51, 153, 204]];

/// Glyph 1 is the one that gets colour.
pub fn shapes() -> FontBuilder {
    let count = PALETTE.len() as u16;
    let cpal = Data::new().u16s([0, count, 1, count]).u32(14).u16(0);
    FontBuilder::new(100)
        .character('a', Glyph::blank())
        .glyph(Glyph::rectangle(0, 0, 100, 100))
        .glyph(Glyph::rectangle(0, 0, 50, 100))
        .glyph(Glyph::rectangle(0, 0, 100, 50))
        .table(
            b"CPAL",
            cpal.u8s(PALETTE.iter().flat_map(|&[r, g, b]| [b, g, r, 255])),
        )
}

/// `COLR` version 0, from glyph and colour.
pub fn layered(layers: &[[u16; 2]]) -> FontBuilder {
    let count = layers.len() as u16;
    let header = Data::new().u16s([0, 1]).u32s([14, 20]).u16(count);
    shapes().table(b"COLR", header.u16s([1, 0, count]).u16s(layers.concat()))
}

/// `COLR` version 1.
pub fn painted(root: Data) -> Font {
    let header = Data::new().u16(1).zeros(12).u32(34).zeros(16);
    shapes()
        .table(b"COLR", header.u32(1).u16(1).u32(10).bytes(root))
        .open()
}

/// A paint whose first field is the offset of a child.
pub fn paint(format: u8, fields: Data, child: Data) -> Data {
    Data::new()
        .u8(format)
        .size24(4 + fields.len())
        .bytes(fields)
        .bytes(child)
}

pub fn solid(color: u16, alpha: f32) -> Data {
    Data::new().u8(2).u16(color).f2dot14(alpha)
}

pub fn clipped(glyph: u16, child: Data) -> Data {
    paint(10, Data::new().u16(glyph), child)
}

pub fn composite(source: Data, mode: u8, backdrop: Data) -> Data {
    paint(
        32,
        Data::new().u8(mode).size24(8 + source.len()),
        source.bytes(backdrop),
    )
}

pub fn png(side: u32, color: png::ColorType, samples: impl Fn(u32, u32) -> Vec<u8>) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, side, side);
    encoder.set_color(color);
    let data =
        Vec::from_iter((0..side * side).flat_map(|index| samples(index % side, index / side)));
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&data)
        .unwrap();
    file
}

pub fn plain_png(side: u32, color: [u8; 4]) -> Vec<u8> {
    png(side, png::ColorType::Rgba, |_, _| color.into())
}

/// One strike of 20 pixels, with the data of glyphs 1 and up.
pub fn sbix(glyphs: [Data; 4]) -> FontBuilder {
    let ends = glyphs.iter().scan(28, |end, data| {
        *end += data.len() as u32;
        Some(*end)
    });
    let strike = Data::new().u16s([20, 72]).u32s([28, 28]).u32s(ends);
    let strike = glyphs.iter().fold(strike, Data::bytes);
    shapes().table(
        b"sbix",
        Data::new().u16s([1, 1]).u32s([1, 12]).bytes(strike),
    )
}

pub fn sbix_picture() -> Data {
    Data::new()
        .i16s([2, -4])
        .bytes("png ")
        .bytes(plain_png(8, [255, 0, 0, 255]))
}

/// A JPEG of 8×8 pixels, all with a luma of 64 and chromas of -64 and 64: about (154, 40, 0).
pub fn brown_jpeg(claimed_side: u16) -> Vec<u8> {
    let segment = |marker, body: Data| {
        Data::new()
            .u8s([0xff, marker])
            .size16(2 + body.len())
            .bytes(body)
    };
    let one_code = |class, symbol| segment(0xc4, Data::new().u8s([class, 1]).zeros(15).u8(symbol));
    let frame = Data::new()
        .u8(8)
        .u16s([claimed_side; 2])
        .u8s([3, 1, 0x11, 0, 2, 0x11, 0, 3, 0x11, 0]);
    // Each block is the code for seven bits, those bits, and the code for its end.
    let blocks = [63, 63, 64]
        .iter()
        .fold(0, |bits, level| bits << 9 | level << 1);
    Data::new()
        .u16(0xffd8)
        .bytes(segment(0xdb, Data::new().u8(0).bytes([8; 64])))
        .bytes(segment(0xc0, frame))
        .bytes(one_code(0, 7))
        .bytes(one_code(0x10, 0))
        .bytes(segment(
            0xda,
            Data::new().u8s([3, 1, 0, 2, 0, 3, 0, 0, 63, 0]),
        ))
        .u32(blocks << 5 | 31)
        .u16(0xffd9)
        .0
}

/// One SVG document for glyphs 1 to 4.
pub fn svg_table(document: impl AsRef<[u8]>) -> FontBuilder {
    let record = Data::new()
        .u16s([1, 1, 4])
        .u32(14)
        .size32(document.as_ref().len());
    shapes().table(
        b"SVG ",
        Data::new()
            .u16(0)
            .u32s([10, 0])
            .bytes(record)
            .bytes(document),
    )
}

/// The same, from what its root holds.
pub fn svg(contents: &str) -> FontBuilder {
    let namespaces =
        "xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink'";
    svg_table(format!("<svg {namespaces}>{contents}</svg>"))
}
