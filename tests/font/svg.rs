//! Glyphs in the `SVG ` table. The em is 100 units and drawn at 10 pixels.

use std::{fs, io::Write};

use flate2::{Compression, write::GzEncoder};
use gridfit::{
    AtlasExport, Canvas, Color, Compositor, ErrorKind, Fonts, GlyphId, GlyphOptions, Item,
    PixelFormat, Rasterizer, ScaledFont, Style, Text,
};

use crate::{
    color::{assert_near, bounds, draw, pixel, try_draw},
    opening::scratch,
    support::color::{brown_jpeg, plain_png, svg, svg_table},
};

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
/// From 2 to 8 pixels across, and from 1 below the baseline to 7 above.
const BOX: &str = "x='20' y='-70' width='60' height='80'";

/// The colour of a glyph that fills `BOX`.
#[track_caller]
fn color_of(contents: &str) -> [u8; 4] {
    let image = draw(&svg(contents).open());
    assert_eq!(bounds(&image), (2, 7, 6, 8));
    pixel(&image, 4, 3)
}

#[test]
fn a_glyph_is_cut_out_with_what_it_refers_to_and_nothing_of_its_ancestors() {
    let contents = format!(
        "<defs><linearGradient id='a'><stop stop-color='red'/></linearGradient>\
         <linearGradient id='b' xlink:href='#a'/><rect id='box' {BOX}/></defs>\
         <rect id='glyph2' width='500' height='500'/>\
         <g transform='scale(3)' opacity='0.5'><g id='glyph1' fill='url(#b)'>\
         <use xlink:href='#box'/><text>no <tspan>text</tspan></text></g></g>"
    );
    assert_eq!(color_of(&contents), RED);
    let styled = format!(
        "<style><![CDATA[.a {{ fill: url(#g) }}]]></style><rect id='glyph1' class='a' {BOX}/>\
         <linearGradient id='g'><stop stop-color='blue'/></linearGradient>"
    );
    assert_eq!(color_of(&styled), BLUE);
}

#[test]
fn the_root_may_be_the_glyph_be_packed_and_have_a_view_box() {
    for (root, rect) in [
        ("", BOX),
        (
            "viewBox='0 50 50 50'",
            "x='10' y='15' width='30' height='40'",
        ),
        (
            "width='200px' height='200'",
            "x='40' y='-140' width='120' height='160'",
        ),
    ] {
        let text = format!(
            "\u{feff}<?xml version='1.0'?><!-- é --><svg id='glyph1' {root} \
             xmlns='http://www.w3.org/2000/svg'><rect {rect}/></svg>"
        );
        let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
        packed.write_all(text.as_bytes()).unwrap();
        for document in [packed.finish().unwrap(), text.into_bytes()] {
            assert_eq!(
                bounds(&draw(&svg_table(document).open())),
                (2, 7, 6, 8),
                "{root}"
            );
        }
    }
}

#[test]
fn variables_take_the_palette_or_their_fallback() {
    for (fill, color) in [
        ("var(--color1, red)", BLUE),
        ("var( --color0 )", RED),
        ("var(--color1,rgb(0, 255, 0))", BLUE),
        ("var(--color9, rgb(0, 255, 0))", [0, 255, 0, 255]),
        ("var(--other, var(--color0, blue))", RED),
    ] {
        assert_eq!(
            color_of(&format!("<rect id='glyph1' fill='{fill}' {BOX}/>")),
            color,
            "{fill}"
        );
    }
}

#[test]
fn clips_filters_and_transforms_place_the_image() {
    let clipped = format!(
        "<clipPath id='c'><rect {BOX}/></clipPath>\
         <circle id='glyph1' r='90000' fill='red' clip-path='url(#c)'/>"
    );
    assert_eq!(color_of(&clipped), RED);
    let flooded = format!(
        "<filter id='f' filterUnits='userSpaceOnUse' {BOX}><feFlood flood-color='blue'/></filter>\
         <circle id='glyph1' r='1' filter='url(#f)'/>"
    );
    assert_eq!(color_of(&flooded), BLUE);
    let font = svg(&format!("<rect id='glyph1' {BOX}/>")).open();
    let turned = GlyphOptions::new().with_transform([0.0, 1.0, -1.0, 0.0]);
    assert_eq!(
        bounds(&try_draw(&font, 10.0, turned).unwrap()),
        (-7, 8, 8, 6)
    );
    let large = try_draw(&font, 1000.0, GlyphOptions::new()).unwrap();
    assert_eq!(bounds(&large), (200, 700, 600, 800));
}

#[test]
fn only_pictures_within_the_document_are_loaded() {
    let image =
        |href: &str| format!("<image id='glyph1' preserveAspectRatio='none' {BOX} href='{href}'/>");
    let inline = |bytes: &[u8]| {
        let escaped = String::from_iter(bytes.iter().map(|byte| format!("%{byte:02x}")));
        image(&format!("data:image/png,{escaped}"))
    };
    assert_eq!(color_of(&inline(&plain_png(4, BLUE))), BLUE);
    assert_near(color_of(&inline(&brown_jpeg(8))), [154, 40, 0, 255]);

    let file = scratch("svg").join("outside.png");
    fs::write(&file, plain_png(4, BLUE)).unwrap();
    assert_eq!(
        draw(&svg(&image(file.to_str().unwrap())).open()).pixels(),
        [0; 0]
    );
}

#[test]
fn a_glyph_that_the_document_lacks_has_its_outline_and_a_damaged_one_an_error() {
    let font = svg(&format!("<rect id='glyph1' {BOX}/>")).open();
    let scaled = ScaledFont::new(&font, 10.0, GlyphOptions::new()).unwrap();
    assert_eq!(
        [1, 2].map(|glyph| scaled.is_picture(GlyphId(glyph))),
        [true, false]
    );
    let square = Rasterizer::new()
        .image(&scaled, GlyphId(2))
        .unwrap()
        .clone();
    assert_eq!(
        (square.format(), square.pixels()),
        (PixelFormat::Gray, &[255; 100][..])
    );
    for document in [
        &b"<svg><g id='glyph1'>"[..],
        b"<html/>",
        b"\x1f\x8b\xff",
        b"",
    ] {
        let error = try_draw(&svg_table(document).open(), 10.0, GlyphOptions::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidFont, "{error}");
    }
}

#[test]
fn the_compositor_gives_each_text_its_colour_and_an_export_holds_the_picture() {
    let font = svg(&format!("<rect id='glyph1' fill='currentColor' {BOX}/>")).open();
    let (mut fonts, mut compositor) = (Fonts::from(font.clone()), Compositor::new());
    for [r, g, b, a] in [RED, BLUE] {
        let style = Style::new()
            .with_size(10.0)
            .with_color(Color::rgba(r, g, b, a));
        let layout = fonts.layout(&Text::new("a").with_style(style)).unwrap();
        let mut canvas = Canvas::new(10, 12, Color::TRANSPARENT).unwrap();
        compositor.draw(&mut canvas, [Item::new(&layout)]).unwrap();
        let inked = canvas.pixels().chunks(4).filter(|pixel| pixel[3] > 0);
        assert_eq!(Vec::from_iter(inked), [[r, g, b, a]; 48]);
    }
    let files = AtlasExport::new(&font, &[10.0]).build().unwrap();
    let index: serde_json::Value = serde_json::from_slice(files.iter().last().unwrap().1).unwrap();
    let glyph = &index["sizes"][0]["glyphs"][0];
    assert_eq!(
        (&glyph["pixels"], &glyph["height"]),
        (&"color".into(), &8.into())
    );
}
