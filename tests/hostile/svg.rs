//! SVG glyphs that are endless or enormous.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use gridfit::GlyphOptions;

use crate::{
    assert_over_limit,
    cap::capped,
    draw,
    support::color::{brown_jpeg, svg, svg_table},
};

const SQUARE: &str = "width='100' height='100'";

#[track_caller]
fn assert_refused(contents: &str, words: &str) {
    assert_over_limit(
        draw(&svg(contents).open(), 1, 100.0, GlyphOptions::new()),
        words,
    );
}

#[test]
fn a_document_that_unpacks_or_nests_without_end_is_refused() {
    capped(|| {
        let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
        (0..65).for_each(|_| packed.write_all(&[b' '; 1 << 20]).unwrap());
        let font = svg_table(packed.finish().unwrap()).open();
        assert_over_limit(draw(&font, 1, 10.0, GlyphOptions::new()), "over 64 MiB");
        assert_refused(&"<g>".repeat(100_000), "over 64 levels");
        assert_refused(&"<g/>".repeat(1 << 20), "over 1048576 elements");
        assert_refused(
            &format!("<g{}/>", " a=''".repeat(200)),
            "over 128 attributes",
        );
    });
}

#[test]
fn references_that_multiply_or_circle_are_refused() {
    capped(|| {
        assert_refused(
            "<g id='glyph1'><use href='#glyph1'/></g>",
            "contains itself",
        );
        for (container, part) in [
            ("g", "use href='#NEXT'"),
            ("mask", "rect width='9' height='9' mask='url(#NEXT)'"),
            ("pattern", "rect width='9' height='9' fill='url(#NEXT)'"),
        ] {
            let parts =
                |next: u32| format!("<{}/>", part.replace("NEXT", &format!("n{next}"))).repeat(10);
            let level = |n: u32| format!("<{container} id='n{n}'>{}</{container}>", parts(n + 1));
            let levels = String::from_iter((0..12).map(level));
            assert_refused(
                &format!("<g id='glyph1'>{}</g>{levels}", parts(0)),
                "written out",
            );
        }
        let level = |n: u32| {
            let parts = format!("<rect class='c{}' {SQUARE}/>", n + 1).repeat(10);
            format!("<style>.c{n} {{ mask: url(#n{n}) }}</style><mask id='n{n}'>{parts}</mask>")
        };
        let levels = String::from_iter((0..12).map(level));
        assert_refused(
            &format!("<rect id='glyph1' class='c0' {SQUARE}/>{levels}"),
            "written out",
        );
    });
}

#[test]
fn arcs_that_become_millions_of_curves_are_refused() {
    capped(|| {
        for shape in [
            "<path d='M0 0A3e38 3e38 0 1 0 3e38 0'/>",
            "<path d='M0 0a1e-4 1e19 0 1 0 1e19 0'/>",
            "<circle r='3e38'/>",
            "<circle r='1e9em' font-size='1e29'/>",
            "<svg viewBox='0 0 3e38 3e38'><circle r='50%'/></svg>",
        ] {
            assert_refused(&format!("<g id='glyph1'>{shape}</g>"), "arcs written out");
        }
        let scallops = "a9 3 0 0 0 9 0a9 3 0 0 0-9 0".repeat(500);
        let ordinary = format!("<g id='glyph1'><circle r='5%'/><path d='M0 0{scallops}'/></g>");
        let image = draw(&svg(&ordinary).open(), 1, 100.0, GlyphOptions::new()).unwrap();
        assert!(image.pixels().contains(&255));
    });
}

#[test]
fn strokes_that_would_be_halved_without_end_are_refused() {
    capped(|| {
        let rounded = "<rect x='40' y='-40' width='40' height='40' rx='1' stroke='red'/>";
        let far = "<path d='M0 0C9e7 1e7 2e7 8e7 7e7 6e7' stroke='red' stroke-width='9e6'/>";
        let clipped = |inside: &str| {
            format!(
                "<svg width='40' height='40' viewBox='0 0 40 40'>{inside}<rect {SQUARE}/></svg>"
            )
        };
        for shape in [
            clipped(&format!(
                "<g transform='matrix(0.1 -1e9 255 -1 0 0)'>{rounded}</g>"
            )),
            format!("<g transform='scale(1e-6)'>{far}</g>"),
            "<circle r='9' stroke='red' stroke-width='1e9'/>".into(),
            format!("<mask id='m'>{far}</mask><rect {SQUARE} mask='url(#m)'/>"),
            format!(
                "<pattern id='p' width='1' height='1'>{far}</pattern><rect {SQUARE} fill='url(#p)'/>"
            ),
        ] {
            assert_refused(
                &format!("<g id='glyph1'>{shape}</g>"),
                "stroked curve that is too large",
            );
        }
        let loops = |count| {
            let curves = "c900 0 900-900 0-900s-900 900 0 900".repeat(count);
            format!("<path id='glyph1' d='M0 0{curves}' stroke='red' stroke-width='9'/>")
        };
        assert_refused(&loops(50_000), "too many stroked curves");
        let image = draw(&svg(&loops(200)).open(), 1, 10.0, GlyphOptions::new()).unwrap();
        assert!(image.pixels().contains(&255));
    });
}

#[test]
fn painting_that_would_take_too_long_is_refused() {
    capped(|| {
        let blurs = "<feGaussianBlur stdDeviation='9'/>".repeat(2000);
        let layers = format!("<rect {SQUARE}/>").repeat(5000);
        for contents in [
            format!("<g id='glyph1'>{layers}</g>"),
            format!("<filter id='f'>{blurs}</filter><rect id='glyph1' {SQUARE} filter='url(#f)'/>"),
            format!("<rect id='glyph1' {SQUARE} stroke='red' stroke-dasharray='0.001'/>"),
            format!(
                "<pattern id='p' width='900' height='900'><rect {SQUARE}/></pattern>\
                 <rect id='glyph1' {SQUARE} fill='url(#p)'/>"
            ),
        ] {
            assert_refused(&contents, "too many layers or curves");
        }
        assert_refused("<circle id='glyph1' r='9000'/>", "4096 a side");
        let jpeg = String::from_iter(brown_jpeg(16000).iter().map(|byte| format!("%{byte:02x}")));
        assert_refused(
            &format!("<image id='glyph1' {SQUARE} href='data:image/jpeg,{jpeg}'/>"),
            "over 2048 pixels",
        );
    });
}
