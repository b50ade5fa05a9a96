//! Hashes of outlines, images and layouts, which must be the same on every platform.
//!
//! This file needs only gridfit with no features, `dejavu` and `font-test-data`. It opens no file
//! and starts no thread, so a browser can run it too.

use font_test_data as data;
use gridfit::{
    Align, Canvas, Color, Compositor, Direction, Font, Fonts, GlyphId, GlyphOptions, Gradient,
    Hinting, Item, Layout, Markup, Rasterizer, Rect, ScaledFont, Style, Target, Text, Widths,
};

/// What [`listing`] must give.
pub const PINNED: &str = include_str!("hashes.txt");

/// A name and a hash for each group of results.
pub fn hashes() -> Vec<(String, u64)> {
    let mut hashes = Vec::new();
    for (mode, options) in modes() {
        let (outlines, images) = glyphs(&outline_fonts(), options);
        hashes.push((format!("outlines/{mode}"), outlines));
        hashes.push((format!("images/{mode}"), images));
    }
    for (kind, bytes) in [
        ("colr", data::COLRV0V1),
        ("cbdt", data::CBDT),
        ("sbix", data::NOTO_HANDWRITING_SBIX),
        ("strikes", data::EMBEDDED_BITMAPS),
    ] {
        let font = open(bytes);
        let step = 1 + font.glyph_count() / 256;
        let upright = glyphs(&[(font.clone(), step)], GlyphOptions::new());
        let turned = glyphs(
            &[(font, 3 * step)],
            GlyphOptions::new().with_transform(TURN),
        );
        hashes.push((format!("images/{kind}"), upright.1));
        hashes.push((format!("images/{kind}-turned"), turned.1));
    }
    let faces = [
        dejavu::sans::regular(),
        dejavu::sans::bold(),
        data::NOTOSERIFTC_AUTOHINT_METRICS,
    ];
    let mut fonts = Fonts::from_iter(faces.map(open));
    for (name, text) in texts() {
        let layout = fonts.layout(&text).unwrap();
        hashes.push((format!("layout/{name}"), geometry(&layout)));
        hashes.push((format!("canvas/{name}"), picture(&layout)));
    }
    hashes
}

/// Hashes as `hashes.txt` has them.
pub fn listing(hashes: &[(String, u64)]) -> String {
    let line = |(name, hash): &(String, u64)| format!("{name} {hash:016x}\n");
    hashes.iter().map(line).collect()
}

/// FNV-1a, since the standard hasher may change and depends on the width of `usize`.
struct Digest(u64);

impl Digest {
    fn new() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }

    fn bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }

    fn integers<const N: usize>(&mut self, values: [i64; N]) {
        for value in values {
            self.bytes(&value.to_le_bytes());
        }
    }

    /// Adding zero drops the sign of a zero, which `min` and `max` leave to the processor.
    fn floats<const N: usize>(&mut self, values: [f32; N]) {
        self.integers(values.map(|value| (value + 0.0).to_bits().into()));
    }

    fn rect(&mut self, rect: Rect) {
        self.floats([rect.x, rect.y, rect.width, rect.height]);
    }
}

const TURN: [f32; 4] = [0.8, 0.6, -0.6, 0.8];

fn open(bytes: &'static [u8]) -> Font {
    Font::from_bytes(bytes).unwrap()
}

/// Fonts with bytecode, with none, variable and CFF, each with the step between the glyphs taken.
fn outline_fonts() -> Vec<(Font, u32)> {
    let varied = |bytes| open(bytes).with_variations(&[("wght", 630.0)]).unwrap();
    vec![
        (open(dejavu::sans::regular()), 47),
        (open(dejavu::serif::italic()), 83),
        (open(data::TINOS_SUBSET), 1),
        (open(data::TTHINT_SUBSET), 1),
        (open(data::NOTOSERIFTC_AUTOHINT_METRICS), 7),
        (open(data::NOTO_SANS_JP_CFF), 1),
        (varied(data::VAZIRMATN_VAR), 1),
        (varied(data::CANTARELL_VF_TRIMMED), 1),
    ]
}

fn modes() -> Vec<(String, GlyphOptions)> {
    let plain = GlyphOptions::new();
    let clear_type = plain.with_hinting(Hinting::ClearType);
    let mut modes = Vec::new();
    for (hinting, options) in [
        ("auto", plain),
        ("none", plain.with_hinting(Hinting::None)),
        ("full", plain.with_hinting(Hinting::Full)),
        ("vertical", plain.with_hinting(Hinting::Vertical)),
        ("cleartype", clear_type),
        ("natural", clear_type.with_widths(Widths::Natural)),
        ("compatible", clear_type.with_widths(Widths::Compatible)),
    ] {
        for (name, target) in [
            ("gray", Target::Gray),
            ("mono", Target::Mono),
            ("rgb", Target::Lcd),
            ("bgr", Target::LcdBgr),
            ("vrgb", Target::LcdVertical),
            ("vbgr", Target::LcdVerticalBgr),
        ] {
            modes.push((format!("{hinting}-{name}"), options.with_target(target)));
        }
    }
    let full = plain.with_hinting(Hinting::Full);
    let others = [
        ("bold", plain.with_synthetic_bold(true)),
        ("oblique", plain.with_synthetic_oblique(true)),
        ("turned", plain.with_transform(TURN)),
        ("wide-pixels", full.with_pixel_aspect(1.5)),
        ("compensated", full.with_engine_compensation(0.25)),
    ];
    modes.extend(others.map(|(name, options)| (name.to_owned(), options)));
    modes
}

/// The hashes of outlines and of images. An error counts as a result.
fn glyphs(fonts: &[(Font, u32)], options: GlyphOptions) -> (u64, u64) {
    let (mut outlines, mut images) = (Digest::new(), Digest::new());
    let mut rasterizer = Rasterizer::new();
    for (font, step) in fonts {
        for (size, offset) in [(9.0, 0.0), (13.0, 0.25), (17.5, 0.0), (41.0, 0.625)] {
            let scaled = ScaledFont::new(font, size, options).unwrap();
            for glyph in (0..font.glyph_count()).step_by(*step as usize).map(GlyphId) {
                match rasterizer.outline(&scaled, glyph) {
                    Ok(outline) => {
                        outlines.floats([outline.advance()]);
                        for point in outline.points() {
                            outlines.floats([point.x, point.y]);
                        }
                    }
                    Err(_) => outlines.bytes(b"error"),
                }
                match rasterizer.image_at(&scaled, glyph, [offset, 0.0]) {
                    Ok(image) => {
                        images.integers([image.left().into(), image.top().into()]);
                        images.integers([image.width().into()]);
                        images.bytes(image.pixels());
                    }
                    Err(_) => images.bytes(b"error"),
                }
            }
        }
    }
    (outlines.0, images.0)
}

fn texts() -> Vec<(&'static str, Text)> {
    let prose = "The office’s AVATAR, “so-called”, weighs 3.5 kg.\r\nΤο κείμενο\tи ещё текст. ";
    let mixed = "He said «مرحبا بالعالم 123» and שָׁלוֹם (עולם) to e\u{301}\u{323}veryone. ";
    let unspaced = "ภาษาไทยเขียนติดกันโดยไม่เว้นวรรคระหว่างคำ ພາສາລາວບໍ່ມີການຍະຫວ່າງລະຫວ່າງຄຳ \
        ភាសាខ្មែរមិនដកឃ្លារវាងពាក្យទេ မြန်မာဘာသာစကားသည်ရုံးသုံးဘာသာဖြစ်သည်";
    let japanese = "日本語の文章は、「縦」にも書く。Latin 12";
    let markup =
        "[b]Bold[/b] [i]slanted[/i] [u]lined[/u] [wave]waving[/wave] [shake]shaking[/shake]";
    let wrapped = |text: &str| Text::new(text).with_size(15.0).with_width(170.0);
    let hinted = |hinting, target| {
        wrapped(prose).with_options(
            GlyphOptions::new()
                .with_hinting(hinting)
                .with_target(target),
        )
    };
    let (red, blue) = (Color::rgb(200, 30, 0), Color::rgb(0, 60, 220));
    let look = Style::new()
        .with_size(30.0)
        .with_gradient(Gradient::new(red, blue).with_angle(0.7))
        .with_outline(1.5, Color::BLACK)
        .with_shadow([1.0, 2.0], 2.5, blue)
        .with_glow(3.0, red);
    vec![
        ("prose", wrapped(prose)),
        ("justified", wrapped(prose).with_align(Align::Justify)),
        ("scaled", wrapped(prose).with_scale_factor(1.25)),
        ("truncated", wrapped(prose).with_max_lines(2)),
        ("mono", hinted(Hinting::Full, Target::Mono)),
        ("lcd", hinted(Hinting::ClearType, Target::Lcd)),
        ("bidi", wrapped(mixed)),
        ("unspaced", wrapped(unspaced).with_width(90.0)),
        ("ruby", wrapped(japanese).with_ruby(0..9, "にほんご")),
        (
            "vertical",
            wrapped(japanese).with_direction(Direction::Vertical),
        ),
        (
            "cells",
            wrapped("╭─┬╮ ╱╲╳ ░▒▓ \u{e0b0}\u{e0b1} ls").with_cell_width(9.0),
        ),
        (
            "markup",
            Markup::new().parse(markup).unwrap().with_width(170.0),
        ),
        ("effects", wrapped("Game over &@").with_style(look)),
    ]
}

fn geometry(layout: &Layout) -> u64 {
    let mut digest = Digest::new();
    for line in layout.lines() {
        digest.integers([line.range().start as i64, line.range().end as i64]);
        digest.rect(line.bounds());
        for glyph in line.runs().iter().flat_map(|run| run.glyphs()) {
            digest.integers([glyph.id.0.into(), glyph.cluster as i64]);
            digest.floats([glyph.x, glyph.y, glyph.advance]);
        }
    }
    for (offset, _) in layout.text().char_indices() {
        digest.rect(layout.caret(offset));
    }
    digest.0
}

/// The hash of the compositor's pixels for a layout at rest, in motion, turned and zoomed.
fn picture(layout: &Layout) -> u64 {
    let item = |x, y| Item::new(layout).at(x, y).with_time(0.37);
    let items = [
        item(4.0, 4.0),
        item(200.3, 4.6).with_smooth(true).with_zoom(1.1),
        item(60.0, 120.0).with_rotation(0.4),
        item(220.0, 150.0).with_zoom(9.0),
    ];
    let mut canvas = Canvas::new(400, 300, Color::rgb(250, 240, 220)).unwrap();
    Compositor::new().draw(&mut canvas, items).unwrap();
    let mut digest = Digest::new();
    digest.bytes(canvas.pixels());
    digest.0
}
