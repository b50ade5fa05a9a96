use gridfit::{
    ErrorKind, Font, Fonts, GlyphId, GlyphImage, GlyphOptions, Rasterizer, Result, ScaledFont,
    Target, Text,
};

use crate::support::{Data, FontBuilder, Glyph};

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
fn outlines() -> FontBuilder {
    let square = Glyph::rectangle(0, 0, 500, 500).advance(500);
    FontBuilder::new(1000)
        .character('a', square.clone())
        .glyphs(vec![square; 8])
}

fn builder(strikes: &[Strike]) -> FontBuilder {
    let (index, data) = tables(strikes);
    outlines().table(b"EBLC", index).table(b"EBDT", data)
}

fn one_range(range: Range) -> Font {
    builder(&[Strike::new(10, 1, [range])]).open()
}

fn bitmap_only(strikes: &[Strike]) -> Font {
    builder(strikes).without(b"glyf").without(b"loca").open()
}

pub fn small(width: u8, height: u8, left: i8, top: i8, advance: u8) -> Data {
    Data::new()
        .u8s([height, width])
        .i8s([left, top])
        .u8(advance)
}

fn big(small: Data) -> Data {
    small.i8s([-1, 1]).u8(9)
}

const SHAPE: [&str; 3] = ["##.", ".##", "#.#"];
const BYTE_ALIGNED: [u8; 3] = [0b1100_0000, 0b0110_0000, 0b1010_0000];
const BIT_ALIGNED: [u8; 2] = [0b1100_1110, 0b1000_0000];

fn shape_metrics() -> Data {
    small(3, 3, 1, 2, 6)
}

fn shape() -> Range {
    Range::new(1, [shape_metrics().bytes(BYTE_ALIGNED)])
}

fn try_draw(
    font: &Font,
    size: f32,
    options: GlyphOptions,
    glyph: u32,
) -> Result<(GlyphImage, f32)> {
    let (font, mut rasterizer) = (ScaledFont::new(font, size, options)?, Rasterizer::default());
    let advance = rasterizer.advance(&font, GlyphId(glyph))?;
    Ok((rasterizer.image(&font, GlyphId(glyph))?.clone(), advance))
}

fn draw(font: &Font, size: f32, glyph: u32) -> (GlyphImage, f32) {
    try_draw(font, size, GlyphOptions::new(), glyph).unwrap()
}

fn art(image: &GlyphImage) -> Vec<String> {
    let symbol = |level: &u8| match level {
        0 => '.',
        255 => '#',
        _ => '+',
    };
    let rows = image.pixels().chunks(image.width().max(1) as usize);
    rows.map(|row| row.iter().map(symbol).collect()).collect()
}

#[track_caller]
fn assert_is_shape(font: &Font, glyph: u32) {
    let (image, advance) = draw(font, 10.0, glyph);
    assert_eq!(art(&image), SHAPE);
    assert_eq!((image.left(), image.top(), advance), (1, 2, 6.0));
}

#[track_caller]
fn assert_is_outline(font: &Font, size: f32, glyph: u32) {
    let (image, advance) = draw(font, size, glyph);
    assert_eq!((image.width() as f32, advance), (size / 2.0, size / 2.0));
}

#[test]
fn each_image_format_decodes() {
    let cases = [
        (1, shape_metrics().bytes(BYTE_ALIGNED)),
        (2, shape_metrics().bytes(BIT_ALIGNED)),
        (6, big(shape_metrics()).bytes(BYTE_ALIGNED)),
        (7, big(shape_metrics()).bytes(BIT_ALIGNED)),
        // Padded rows under a format that has none.
        (2, shape_metrics().bytes(BYTE_ALIGNED)),
    ];
    for (format, data) in cases {
        assert_is_shape(&one_range(Range::new(format, [data])), 1);
    }
}

#[test]
fn each_index_format_finds_its_glyphs() {
    let (shape, solid) = (
        Data::new().bytes(BIT_ALIGNED),
        Data::new().bytes([0xff, 0x80]),
    );
    let own_metrics = |data: &Data| shape_metrics().bytes(data);
    let dense = vec![
        (3, own_metrics(&solid)),
        (4, Data::new()),
        (5, own_metrics(&shape)),
    ];
    let cases = [
        (1, 2, dense.clone()),
        (
            2,
            5,
            vec![(3, solid.clone()), (4, solid.clone()), (5, shape.clone())],
        ),
        (3, 2, dense),
        (
            4,
            2,
            vec![(3, own_metrics(&solid)), (5, own_metrics(&shape))],
        ),
        (5, 5, vec![(3, solid), (5, shape)]),
    ];
    for (index_format, image_format, glyphs) in cases {
        let font = one_range(Range {
            index_format,
            image_format,
            glyphs,
            shared_metrics: big(shape_metrics()),
        });
        assert_eq!(art(&draw(&font, 10.0, 3).0), ["###"; 3]);
        assert_is_shape(&font, 5);
        for missing in [2, 6].into_iter().chain((index_format != 2).then_some(4)) {
            assert_is_outline(&font, 10.0, missing);
        }
        assert_is_outline(&font, 12.0, 5);
    }
}

#[test]
fn ranges_need_not_be_sorted() {
    let at = |glyph| Range {
        glyphs: vec![(glyph, shape().glyphs[0].1.clone())],
        ..shape()
    };
    let font = builder(&[Strike::new(10, 1, [at(7), at(5), at(2)])]).open();
    [2, 5, 7]
        .into_iter()
        .for_each(|glyph| assert_is_shape(&font, glyph));
}

#[test]
fn deeper_pixels_span_all_levels() {
    let cases: [(u8, &[u8], _); 3] = [
        (2, &[0b0001_1011], [0, 85, 170, 255]),
        (4, &[0x07, 0x8f], [0, 119, 136, 255]),
        (8, &[0, 127, 128, 255], [0, 127, 128, 255]),
    ];
    for (depth, bits, levels) in cases {
        let range = Range::new(2, [small(2, 2, 0, 2, 3).bytes(bits)]);
        let font = builder(&[Strike::new(10, depth, [range])]).open();
        assert_eq!(draw(&font, 10.0, 1).0.pixels(), levels);
        let mono = GlyphOptions::new().with_target(Target::Mono);
        assert_eq!(
            try_draw(&font, 10.0, mono, 1).unwrap().0.pixels(),
            [0, 0, 255, 255]
        );
    }
}

fn components(parts: &[(u16, i8, i8)]) -> Data {
    let count = Data::new().size16(parts.len());
    parts
        .iter()
        .fold(count, |data, &(glyph, x, y)| data.u16(glyph).i8s([x, y]))
}

fn composite(glyph: u16, format: u16, data: Data) -> Range {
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

#[test]
fn composites_nest_and_are_clipped_to_their_box() {
    let pair = small(5, 4, 0, 4, 7)
        .u8(0)
        .bytes(components(&[(1, 0, 0), (1, 2, 1)]));
    let nested = big(small(4, 4, -1, 3, 8)).bytes(components(&[(2, -1, 1)]));
    let ranges = [shape(), composite(2, 8, pair), composite(3, 9, nested)];
    let font = builder(&[Strike::new(10, 1, ranges)]).open();
    assert_eq!(
        art(&draw(&font, 10.0, 2).0),
        ["##...", ".###.", "#.###", "..#.#"]
    );
    let (image, advance) = draw(&font, 10.0, 3);
    assert_eq!(art(&image), ["....", "#...", "###.", ".###"]);
    assert_eq!((image.left(), image.top(), advance), (-1, 3, 8.0));
}

#[test]
fn runaway_composites_are_refused() {
    let made_of =
        |glyph, parts: &[_]| composite(glyph, 9, big(shape_metrics()).bytes(components(parts)));
    let refusal = |ranges: Vec<Range>, glyph| {
        let font = builder(&[Strike::new(10, 1, ranges)]).open();
        try_draw(&font, 10.0, GlyphOptions::new(), glyph)
            .unwrap_err()
            .kind()
    };
    assert_eq!(
        refusal(vec![made_of(1, &[(1, 0, 0)])], 1),
        ErrorKind::LimitExceeded
    );
    let doubling = (2..=9).map(|glyph| made_of(glyph, &[(glyph - 1, 0, 0); 2]));
    assert_eq!(
        refusal(doubling.chain([shape()]).collect(), 9),
        ErrorKind::LimitExceeded
    );
    assert_eq!(
        refusal(vec![made_of(1, &[(2, 0, 0)])], 1),
        ErrorKind::InvalidFont
    );
}

#[test]
fn a_bitmap_of_no_width_keeps_its_advance() {
    let (image, advance) = draw(&one_range(Range::new(1, [small(0, 4, 0, 0, 8)])), 10.0, 1);
    assert_eq!((image.width(), image.height(), advance), (0, 0, 8.0));
}

#[test]
fn unusable_bitmaps_leave_the_outline() {
    let cut_short = shape_metrics().bytes(&BYTE_ALIGNED[..2]);
    assert_is_outline(&one_range(Range::new(1, [cut_short])), 10.0, 1);
    let compressed = Range {
        image_format: 4,
        ..shape()
    };
    assert_is_outline(&one_range(compressed), 10.0, 1);
    assert_is_outline(&builder(&[Strike::new(10, 3, [shape()])]).open(), 10.0, 1);
}

#[test]
fn vertical_metrics_are_turned_into_horizontal_ones() {
    let range = Range::new(1, [small(3, 3, -1, 2, 9).bytes(BYTE_ALIGNED)]);
    let strike = Strike {
        flags: 2,
        ..Strike::new(12, 1, [range])
    };
    let (image, advance) = draw(&builder(&[strike]).open(), 12.0, 1);
    assert_eq!((image.left(), image.top(), advance), (2, 5, 6.0));
}

#[test]
fn a_strike_for_wide_pixels_needs_their_aspect() {
    let font = builder(&[Strike {
        ppem: [20, 10],
        ..Strike::new(10, 1, [shape()])
    }])
    .open();
    assert_is_outline(&font, 10.0, 1);
    let wide = GlyphOptions::new().with_pixel_aspect(2.0);
    assert_eq!(art(&try_draw(&font, 10.0, wide, 1).unwrap().0), SHAPE);
}

#[test]
fn ebsc_scales_each_axis_and_rounds_the_metrics() {
    let scaled = |x, y| Data::new().i8s([15, -6]).zeros(22).u8s([x, y, 10, 10]);
    let ebsc = Data::new()
        .u32s([0x0002_0000, 2])
        .bytes(scaled(20, 10))
        .bytes(scaled(14, 14));
    let font = builder(&[Strike::new(10, 1, [shape()])])
        .table(b"EBSC", ebsc)
        .open();

    let wide = GlyphOptions::new().with_pixel_aspect(2.0);
    let (image, advance) = try_draw(&font, 10.0, wide, 1).unwrap();
    assert_eq!(art(&image), ["####..", "..####", "##..##"]);
    assert_eq!((image.left(), image.top(), advance), (2, 2, 12.0));

    // 1.4 times the box of 3 at (1, 2) and the advance of 6.
    let (image, advance) = draw(&font, 14.0, 1);
    let metrics = (
        image.width(),
        image.height(),
        image.left(),
        image.top(),
        advance,
    );
    assert_eq!(metrics, (4, 4, 1, 3, 8.0));
    assert_eq!(image.pixels()[..4], [255, 255, 170, 0]);
    assert_is_outline(&font, 16.0, 1);
}

#[test]
fn a_font_without_outlines_scales_the_best_strike() {
    let dot = Range::new(1, [small(1, 1, 0, 1, 2).u8(0x80)]);
    let font = bitmap_only(&[Strike::new(10, 1, [shape()]), Strike::new(16, 1, [dot])]);
    assert_is_shape(&font, 1);
    let (doubled, advance) = draw(&font, 20.0, 1);
    assert_eq!(
        art(&doubled),
        ["####..", "####..", "..####", "..####", "##..##", "##..##"]
    );
    assert_eq!((doubled.left(), doubled.top(), advance), (2, 4, 12.0));
    // Three quarters of the larger strike's dot each way.
    assert_eq!(draw(&font, 12.0, 1).0.pixels(), [143]);
    let (missing, advance) = draw(&font, 10.0, 2);
    assert_eq!((missing.width(), advance), (0, 5.0));
}

#[test]
fn a_shrunken_bi_level_dot_survives() {
    // At three quarters it spans 1.5 to 2.25 each way, a quarter of a pixel at most.
    let dot = Range::new(1, [small(1, 1, 2, 3, 4).u8(0x80)]);
    let font = bitmap_only(&[Strike::new(16, 1, [dot])]);
    let mono = GlyphOptions::new().with_target(Target::Mono);
    let (image, _) = try_draw(&font, 12.0, mono, 1).unwrap();
    assert_eq!((image.left(), image.top()), (1, 3));
    assert_eq!(art(&image), ["..", "#."]);
}

#[test]
fn a_huge_size_of_a_strike_is_refused() {
    let font = bitmap_only(&[Strike::new(10, 1, [shape()])]);
    let error = try_draw(&font, 65_535.0, GlyphOptions::new(), 1).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
}

#[test]
fn a_font_without_outlines_turns_and_thickens_exactly() {
    let font = bitmap_only(&[Strike::new(10, 1, [shape()])]);
    let with = |options| try_draw(&font, 10.0, options, 1).unwrap().0;
    let turned = with(GlyphOptions::new().with_transform([0.0, -1.0, 1.0, 0.0]));
    assert_eq!(art(&turned), ["#.#", ".##", "##."]);
    assert_eq!((turned.left(), turned.top()), (-1, -1));
    let bold = with(GlyphOptions::new().with_synthetic_bold(true));
    assert_eq!(art(&bold), ["###.", ".###", "####"]);
}

#[test]
fn apple_names_for_the_tables_work() {
    let (index, data) = tables(&[Strike::new(10, 1, [shape()])]);
    let header = outlines().tables()[b"head"].clone();
    let font = outlines()
        .without(b"glyf")
        .without(b"loca")
        .without(b"head");
    assert_is_shape(
        &font
            .table(b"bhed", header)
            .table(b"bloc", index)
            .table(b"bdat", data)
            .open(),
        1,
    );
}

#[test]
fn a_layout_takes_advances_and_extents_from_the_strike() {
    let layout = Fonts::from(one_range(shape()))
        .layout(&Text::new("aa").with_size(10.0))
        .unwrap();
    assert_eq!((layout.width(), layout.height()), (12.0, 11.0));
}
