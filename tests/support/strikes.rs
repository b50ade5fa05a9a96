//! Embedded bitmaps: `EBLC` and `EBDT`, or `CBLC` and `CBDT`.

use gridfit::Font;

use super::{Data, FontBuilder, Glyph};

/// Glyphs that share an index format and an image format.
#[derive(Clone)]
pub struct Range {
    pub index_format: u16,
    pub image_format: u16,
    /// Ids in rising order with their data, which is empty for a missing glyph.
    pub glyphs: Vec<(u16, Data)>,
    /// For index formats 2 and 5.
    pub shared_metrics: Data,
}

#[derive(Clone)]
pub struct Strike {
    pub ppem: [u8; 2],
    pub depth: u8,
    pub flags: u8,
    pub ranges: Vec<Range>,
}

impl Range {
    /// Glyphs 1 and up under index format 1.
    pub fn new(image_format: u16, glyphs: impl IntoIterator<Item = Data>) -> Self {
        Self {
            index_format: 1,
            image_format,
            glyphs: (1..).zip(glyphs).collect(),
            shared_metrics: Data::new(),
        }
    }

    fn subtable(&self, data_offset: usize) -> Data {
        let header = Data::new()
            .u16s([self.index_format, self.image_format])
            .size32(data_offset);
        let ends = self.glyphs.iter().scan(0, |end, (_, data)| {
            *end += data.len() as u16;
            Some(*end)
        });
        let offsets = [0].into_iter().chain(ends);
        let ids = self.glyphs.iter().map(|&(id, _)| id);
        let equal_sizes = header
            .clone()
            .size32(self.glyphs[0].1.len())
            .bytes(&self.shared_metrics);
        let subtable = match self.index_format {
            1 => header.u32s(offsets.map(u32::from)),
            2 => equal_sizes,
            3 => header.u16s(offsets),
            4 => {
                let pairs = ids.chain([0]).zip(offsets).flat_map(<[u16; 2]>::from);
                header.size32(self.glyphs.len()).u16s(pairs)
            }
            _ => equal_sizes.size32(self.glyphs.len()).u16s(ids),
        };
        subtable.aligned()
    }
}

impl Strike {
    pub fn new(ppem: u8, depth: u8, ranges: impl IntoIterator<Item = Range>) -> Self {
        Self {
            ppem: [ppem; 2],
            depth,
            flags: 1,
            ranges: ranges.into_iter().collect(),
        }
    }
}

/// The index table and the data table. Each strike's lines reach 7 pixels up and 4 down.
pub fn tables(strikes: &[Strike]) -> (Data, Data) {
    let mut sizes = Data::new().u32(0x0002_0000).size32(strikes.len());
    let (mut indices, mut data) = (Data::new(), Data::new().u32(0x0002_0000));
    for strike in strikes {
        let (mut array, mut subtables) = (Data::new(), Data::new());
        for range in &strike.ranges {
            let (first, last) = (range.glyphs[0].0, range.glyphs[range.glyphs.len() - 1].0);
            array = array
                .u16s([first, last])
                .size32(8 * strike.ranges.len() + subtables.len());
            subtables = subtables.bytes(range.subtable(data.len()));
            data = range
                .glyphs
                .iter()
                .fold(data, |data, (_, glyph)| data.bytes(glyph));
        }
        sizes = (sizes.size32(8 + 48 * strikes.len() + indices.len()))
            .size32(array.len() + subtables.len())
            .size32(strike.ranges.len())
            .u32(0)
            .i8s([7, -4])
            .zeros(22)
            .u16s([0, 0xffff])
            .bytes(strike.ppem)
            .u8s([strike.depth, strike.flags]);
        indices = indices.bytes(array).bytes(subtables);
    }
    (sizes.bytes(indices), data)
}

/// Ten glyphs, half an em wide, whose outlines are squares of half an em.
pub fn outlines() -> FontBuilder {
    let square = Glyph::rectangle(0, 0, 500, 500).advance(500);
    FontBuilder::new(1000)
        .character('a', square.clone())
        .glyphs(vec![square; 8])
}

pub fn builder(strikes: &[Strike]) -> FontBuilder {
    let (index, data) = tables(strikes);
    outlines().table(b"EBLC", index).table(b"EBDT", data)
}

pub fn bitmap_only(strikes: &[Strike]) -> Font {
    builder(strikes).without(b"glyf").without(b"loca").open()
}

pub fn small(width: u8, height: u8, left: i8, top: i8, advance: u8) -> Data {
    Data::new()
        .u8s([height, width])
        .i8s([left, top])
        .u8(advance)
}

pub fn big(small: Data) -> Data {
    small.i8s([-1, 1]).u8(9)
}

pub const SHAPE: [&str; 3] = ["##.", ".##", "#.#"];
pub const BYTE_ALIGNED: [u8; 3] = [0b1100_0000, 0b0110_0000, 0b1010_0000];
pub const BIT_ALIGNED: [u8; 2] = [0b1100_1110, 0b1000_0000];

pub fn shape_metrics() -> Data {
    small(3, 3, 1, 2, 6)
}

pub fn shape() -> Range {
    Range::new(1, [shape_metrics().bytes(BYTE_ALIGNED)])
}

pub fn components(parts: &[(u16, i8, i8)]) -> Data {
    let count = Data::new().size16(parts.len());
    parts
        .iter()
        .fold(count, |data, &(glyph, x, y)| data.u16(glyph).i8s([x, y]))
}

pub fn composite(glyph: u16, format: u16, data: Data) -> Range {
    Range {
        glyphs: vec![(glyph, data)],
        ..Range::new(format, [])
    }
}

/// A font without outlines whose strike has each index format, and a composite.
pub fn every_format() -> FontBuilder {
    let indexed = |index_format: u16| Range {
        index_format,
        shared_metrics: big(shape_metrics()),
        ..match index_format {
            2 | 5 => composite(index_format, 5, Data::new().bytes(BIT_ALIGNED)),
            4 => composite(
                4,
                9,
                big(shape_metrics()).bytes(components(&[(1, 1, 1), (2, -1, 0)])),
            ),
            _ => composite(index_format, 2, shape_metrics().bytes(BIT_ALIGNED)),
        }
    };
    builder(&[Strike::new(7, 1, (1..=5).map(indexed))])
        .without(b"glyf")
        .without(b"loca")
}
